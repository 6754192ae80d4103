//! `unfail batch`: many problems, one line of JSON each.
//!
//! Problems run in long-lived worker processes, so that one costs no start-up and a crash or a
//! memory hog takes no other with it. Only this process writes the results.

mod journal;
mod pairs;
mod plan;
mod pool;
pub mod sources;
pub mod worker;

use std::fmt;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::Context;
use indicatif::{ProgressBar, ProgressStyle};

use self::journal::Journal;
use self::pairs::Laws;
use self::plan::{Plan, Planner, Shard};
use self::pool::Slot;
use self::worker::{Job, Settings};
use crate::limits::Limits;
use crate::output::{self, Exit};
use crate::results::{Outcome, Record};
use crate::watchdog::Signals;

const EXAMPLES: &str = "\
Examples:
  unfail batch problems --time-limit 10 --out results.jsonl --proofs proofs
  unfail batch --pairs laws.txt pairs.tsv --time-limit 1 --out results.jsonl
  unfail batch problems --shard 3/8 --out shard-3.jsonl";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("time_limit", |arg| arg.help("Wall seconds for each problem; 0 for no limit")))]
#[command(mut_arg("memory_limit", |arg| {
    arg.help("Megabytes for each problem [default: an equal share of 80% of what there is]")
}))]
#[command(mut_arg("threads", |arg| {
    arg.visible_alias("jobs").help("Problems at once, each on one thread [default: all cores]")
}))]
pub struct Args {
    /// Problem files, folders of them, or lists (.txt, .list) of paths or TPTP names
    #[arg(value_name = "PATH", required_unless_present = "pairs", conflicts_with = "pairs")]
    paths: Vec<PathBuf>,

    /// Decide implications: LAWS has an equation a line, PAIRS two line numbers a row
    #[arg(long, num_args = 2, value_names = ["LAWS", "PAIRS"], action = clap::ArgAction::Set)]
    pairs: Vec<PathBuf>,

    /// The results, one line of JSON a problem; problems that it already has are skipped
    #[arg(long, value_name = "FILE")]
    out: PathBuf,

    /// Keep each proof and model in this folder, in TSTP
    #[arg(long, value_name = "DIR")]
    proofs: Option<PathBuf>,

    /// Do only part I of N
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,

    /// Run one strategy instead of the portfolio
    #[arg(long, value_name = "NAME_OR_SPEC")]
    strategy: Option<String>,

    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let settings = settings(args)?;
    let (mut planner, mut tally) = (Planner::new(args.shard), Tally::default());
    let mut journal = Journal::open(&args.out, |record| {
        planner.mark_done(&record.problem);
        tally.count(&record);
    })?;
    let laws = args.pairs.first().map(|path| Laws::read(path)).transpose()?;
    if let Some(laws) = &laws {
        laws.visit(&args.pairs[1], &mut |name, expected| planner.add(name, expected))?;
    }
    for path in &args.paths {
        sources::visit(path, &mut |name| planner.add(name, None))?;
    }
    let plan = planner.finish();
    log::info!("{} problems are done, {} to do", tally.total(), plan.len());

    let queue = Queue { plan, laws, next: AtomicUsize::new(0) };
    let (sender, records) = mpsc::sync_channel(64);
    thread::scope(|scope| {
        for _ in 0..args.limits.threads().min(queue.plan.len()) {
            let (sender, queue, mut slot) = (sender.clone(), &queue, Slot::new(&settings));
            scope.spawn(move || {
                while let Some(job) = queue.take() {
                    let _ = sender.send(job.and_then(|job| slot.solve(&job)));
                }
            });
        }
        drop(sender);
        // Leaving the scope would wait for the problems in hand. Workers end with this process.
        match collect(&records, &mut journal, &mut tally, queue.plan.len()) {
            Ok(Ending::Finished) => {}
            Ok(Ending::Interrupted) => {
                output::note(format_args!("Interrupted at {tally}. The same command resumes."));
                Exit::Interrupted.now();
            }
            Err(error) => {
                output::error(format_args!("{error:#}"));
                Exit::BadInput.now();
            }
        }
    });
    output::note(format_args!("{} problems in {}: {tally}.", tally.total(), args.out.display()));
    if let Some(first) = &tally.first_contradiction {
        let count = tally.contradictions;
        output::error(format_args!(
            "{count} answers contradict the expected status, first {first}"
        ));
        return Ok(Exit::Undecided);
    }
    Ok(Exit::Decided)
}

fn settings(args: &Args) -> anyhow::Result<Settings> {
    if let Some(folder) = &args.proofs {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
    }
    let sharers = if args.limits.memory_limit.is_some() { 1 } else { args.limits.threads() };
    let settings = Settings {
        time: args.limits.time(),
        memory: args.limits.memory().map(|bytes| bytes / sharers),
        strategy: args.strategy.clone(),
        proofs: args.proofs.clone(),
    };
    // A bad spec is to fail here, and not in every worker.
    drop(settings.prover()?);
    Ok(settings)
}

struct Queue {
    plan: Plan,
    laws: Option<Laws>,
    next: AtomicUsize,
}

impl Queue {
    fn take(&self) -> Option<anyhow::Result<Job>> {
        let (name, expected) = self.plan.get(self.next.fetch_add(1, Ordering::Relaxed))?;
        Some(match &self.laws {
            Some(laws) => laws.job(name, expected),
            None => Ok(Job { problem: name.to_owned(), text: None, expected: None }),
        })
    }
}

enum Ending {
    Finished,
    Interrupted,
}

fn collect(
    records: &mpsc::Receiver<anyhow::Result<Record>>,
    journal: &mut Journal,
    tally: &mut Tally,
    pending: usize,
) -> anyhow::Result<Ending> {
    let signals = Signals::catch();
    let style = ProgressStyle::with_template("{bar:12} {pos}/{len}, {eta} left: {wide_msg}")?;
    let bar = ProgressBar::new((tally.total() + pending) as u64).with_style(style);
    bar.set_position(tally.total() as u64);
    bar.reset_eta();
    let ending = loop {
        let received = records.recv_timeout(Duration::from_millis(50));
        // The signal has probably reached the workers too, so this may be no true result.
        if signals.caught().is_some() {
            break Ending::Interrupted;
        }
        match received {
            Ok(record) => {
                let record = record?;
                journal.append(&record)?;
                tally.count(&record);
                if let Some(complaint) = complaint(&record) {
                    bar.suspend(|| output::note(format_args!("{}: {complaint}", record.problem)));
                }
                bar.set_message(tally.to_string());
                bar.inc(1);
            }
            Err(RecvTimeoutError::Timeout) => bar.tick(),
            Err(RecvTimeoutError::Disconnected) => break Ending::Finished,
        }
    };
    bar.finish_and_clear();
    Ok(ending)
}

fn complaint(record: &Record) -> Option<String> {
    match (&record.expected, &record.error) {
        (Some(expected), _) if record.contradicts_expected => {
            Some(format!("{} CONTRADICTS the expected status {expected}", record.status))
        }
        (_, Some(error)) => Some(format!("{}: {}", record.status, error.lines().next()?)),
        _ => None,
    }
}

#[derive(Default)]
struct Tally {
    /// By [`Outcome`].
    outcomes: [usize; 4],
    contradictions: usize,
    first_contradiction: Option<String>,
}

impl Tally {
    fn count(&mut self, record: &Record) {
        self.outcomes[record.outcome() as usize] += 1;
        if record.contradicts_expected {
            self.contradictions += 1;
            self.first_contradiction.get_or_insert_with(|| record.problem.clone());
        }
    }

    fn total(&self) -> usize {
        self.outcomes.iter().sum()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [proved, disproved, undecided, failed] =
            [Outcome::Proved, Outcome::Disproved, Outcome::Undecided, Outcome::Failed]
                .map(|outcome| self.outcomes[outcome as usize]);
        write!(f, "{proved} proved, {disproved} disproved, {undecided} undecided, {failed} failed")
    }
}
