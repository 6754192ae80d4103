//! `unfail batch`: many problems, one line of JSON each.
//!
//! Problems run in long-lived worker processes, so that one costs no start-up and a crash or a
//! memory hog takes no other with it. Only this process writes the results.

mod digest;
mod journal;
mod laws;
mod ledger;
mod pairs;
mod plan;
mod pool;
pub mod sources;
mod tally;
pub mod worker;

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, ensure};
use indicatif::{ProgressBar, ProgressStyle};

use self::digest::Digester;
use self::laws::Laws;
use self::ledger::Ledger;
use self::plan::{Entry, Plan, Shard};
use self::pool::Slot;
use self::worker::{Job, Settings};
use crate::limits::Limits;
use crate::output::{self, Exit, Inputs};
use crate::results::Record;
use crate::watchdog::Signals;

const EXAMPLES: &str = "\
Examples:
  unfail batch problems --time-limit 10 --out results.jsonl --proofs proofs
  unfail batch --pairs laws.txt pairs.tsv --time-limit 1 --out results.jsonl
  unfail batch problems --time-limit 600 --out results.jsonl --retry
  unfail batch problems --shard 3/8 --out shard-3.jsonl";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("time_limit", |arg| arg.help("Wall seconds for each problem; 0 for no limit [default: 60, or the file's max_seconds]")))]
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

    /// The results, one line of JSON a problem; a problem that has one is skipped unless it changed
    #[arg(long, value_name = "FILE")]
    out: PathBuf,

    /// Also run the problems whose line is undecided or failed, and replace that line
    #[arg(long)]
    retry: bool,

    /// Keep each proof and model in this folder
    #[arg(long, value_name = "DIR")]
    proofs: Option<PathBuf>,

    /// How to write those files
    #[arg(long, value_name = "STYLE", default_value = "tstp", requires = "proofs")]
    proof: worker::Language,

    /// Spend up to each problem's time limit on a shorter proof
    #[arg(long, requires = "proofs")]
    shorten: bool,

    /// Do only part I of N
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,

    /// Run one strategy instead of the portfolio
    #[arg(long, value_name = "NAME_OR_SPEC")]
    strategy: Option<String>,

    /// Steer each search by these equations or this earlier proof
    #[arg(long, value_name = "FILE")]
    hints: Vec<PathBuf>,

    #[command(flatten)]
    limits: Limits,
}

impl Args {
    fn settings(&self) -> anyhow::Result<Settings> {
        let sharers = if self.limits.memory_limit.is_some() { 1 } else { self.limits.threads() };
        let settings = Settings {
            time: self.limits.time_limit,
            hints: self.hints.clone(),
            memory: self.limits.memory().map(|bytes| bytes / sharers),
            strategy: self.strategy.clone(),
            proofs: self.proofs.clone(),
            language: self.proof,
            shorten: self.shorten,
        };
        // A bad spec or a missing file is to fail here, and not in every worker.
        self.hints.iter().try_for_each(|path| unfail::TextFile::read(path).map(drop))?;
        drop(settings.prover()?);
        Ok(settings)
    }

    /// The options that decide whether another try can end otherwise.
    fn effort(&self) -> String {
        let time = format!("--time-limit {}", self.limits.time().unwrap_or_default().as_secs_f64());
        let memory = self.limits.memory_limit.map(|limit| format!(" --memory-limit {limit}"));
        let strategy = self.strategy.as_ref().map(|spec| format!(" --strategy {spec}"));
        let hints = self.hints.iter().map(|path| format!(" --hints {}", path.display()));
        [Some(time), memory, strategy].into_iter().flatten().chain(hints).collect()
    }

    /// The problems of the shard, and every file that the batch reads.
    fn plan(&self, laws: Option<&Laws>) -> anyhow::Result<(Plan, Inputs)> {
        let (mut plan, mut digester) = (Plan::new(self.shard), Digester::default());
        let mut inputs: Inputs = self.paths.iter().chain(&self.pairs).chain(&self.hints).collect();
        if let Some(laws) = laws {
            laws.plan(&self.pairs[1], &mut plan)?;
        }
        for path in &self.paths {
            ensure!(
                !sources::would_hold(path, &self.out),
                "--out {} would be one of the problems in {}; end its name with .jsonl",
                self.out.display(),
                path.display()
            );
            sources::visit(path, &mut |name| {
                inputs.add(Path::new(name));
                plan.add(name, None, || digester.of_file(Path::new(name)));
            })?;
        }
        digester.included().for_each(|path| inputs.add(path));
        Ok((plan, inputs))
    }
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let settings = args.settings()?;
    let laws = args.pairs.first().map(|path| Laws::read(path)).transpose()?;
    let (mut plan, mut inputs) = args.plan(laws.as_ref())?;
    inputs.protect_from("--out", &args.out)?;
    if let Some(folder) = &args.proofs {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
    }
    let mut ledger = Ledger::resume(&args.out, &mut plan, args.retry.then(|| args.effort()))?;
    inputs.add(&args.out);
    let pending = plan.pending().count();
    log::info!("{} problems have a line, {pending} are to do", ledger.tally().total());

    let job = |(name, entry): (&str, &Entry)| {
        let job = Job {
            problem: name.to_owned(),
            text: laws.as_ref().map(|laws| laws.problem(name)),
            expected: entry.expected.map(|holds| laws::status(holds).to_owned()),
            digest: entry.digest.to_string(),
        };
        if let Some((proof, problem)) =
            args.proofs.as_ref().map(|folder| job.outputs(folder, args.proof))
        {
            problem.iter().chain([&proof]).try_for_each(|p| inputs.protect_from("--proofs", p))?;
        }
        anyhow::Ok(job)
    };
    let queue = Mutex::new(plan.pending());
    let take = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let (sender, records) = mpsc::sync_channel(64);
    thread::scope(|scope| {
        for _ in 0..args.limits.threads().min(pending) {
            let (sender, mut slot) = (sender.clone(), Slot::new(&settings));
            scope.spawn(move || {
                while let Some(job) = take().map(job) {
                    let _ = sender.send(job.and_then(|job| slot.solve(&job)));
                }
            });
        }
        drop(sender);
        // Leaving the scope would wait for the problems in hand. Workers end with this process.
        match collect(&records, &mut ledger, pending) {
            Ok(Ending::Finished) => {}
            Ok(Ending::Interrupted) => {
                let tally = ledger.tally();
                output::note(format_args!("Interrupted at {tally}. The same command resumes."));
                Exit::Interrupted.now();
            }
            Err(error) => {
                output::error(format_args!("{error:#}"));
                Exit::BadInput.now();
            }
        }
    });
    Ok(ledger.close()?.announce(&args.out))
}

enum Ending {
    Finished,
    Interrupted,
}

fn collect(
    records: &mpsc::Receiver<anyhow::Result<Record>>,
    ledger: &mut Ledger,
    pending: usize,
) -> anyhow::Result<Ending> {
    let signals = Signals::catch();
    let style = ProgressStyle::with_template("{bar:12} {pos}/{len}, {eta} left: {wide_msg}")?;
    let bar = ProgressBar::new(pending as u64).with_style(style);
    let ending = loop {
        let received = records.recv_timeout(Duration::from_millis(50));
        // The signal has probably reached the workers too, so this may be no true result.
        if signals.caught().is_some() {
            break Ending::Interrupted;
        }
        match received {
            Ok(record) => {
                let record = record?;
                if let Some(complaint) = complaint(&record) {
                    bar.suspend(|| output::note(format_args!("{}: {complaint}", record.problem)));
                }
                ledger.append(record)?;
                bar.set_message(ledger.tally().to_string());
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
