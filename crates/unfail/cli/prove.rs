//! `unfail prove`.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indicatif::ProgressBar;
use serde::Serialize;
use unfail::{Canceller, Format, Observer, Problem, Prover, Statistics, Status};

use crate::limits::{self, Limits};
use crate::ordering::OrderingOptions;
use crate::output::{self, Exit};
use crate::reply::{Reply, Style, WarningRecord};
use crate::results::{Outcome, SCHEMA};
use crate::watchdog::{Cause, Watchdog};

#[derive(clap::Args)]
pub struct Args {
    /// The problem, in TPTP or the plain notation; - for standard input
    #[arg(required = true)]
    file: Option<PathBuf>,

    /// The problem's format [default: recognised from the content]
    #[arg(long)]
    format: Option<ProblemFormat>,

    /// How to print the proof or model
    #[arg(long, value_name = "STYLE", default_value = "human")]
    proof: Style,

    #[command(flatten)]
    limits: Limits,

    /// Run one strategy instead of the portfolio: `default`, or the spec that an answer printed
    #[arg(long, value_name = "NAME_OR_SPEC")]
    #[arg(conflicts_with_all = ["ordering", "precedence", "weights", "model_size"])]
    strategy: Option<String>,

    #[command(flatten)]
    ordering: OrderingOptions,

    /// Look only for a model with N elements
    #[arg(long, value_name = "N", conflicts_with_all = ["ordering", "precedence", "weights", "trace"])]
    model_size: Option<std::num::NonZeroUsize>,

    /// Show each inference on standard error, as it is applied
    #[arg(long)]
    trace: bool,

    /// Print the counters of the search
    #[arg(long)]
    stats: bool,

    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum ProblemFormat {
    Tptp,
    Plain,
}

impl Args {
    fn prover(&self) -> Result<Prover, unfail::Error> {
        let prover = Prover::new().threads(self.limits.threads());
        match (self.ordering.ordering(), &self.strategy, self.model_size) {
            (_, Some(spec), _) => prover.strategy(spec),
            (_, _, Some(size)) => Ok(prover.model_size(size.get())),
            (Some(ordering), ..) => Ok(prover.ordering(ordering)),
            _ => Ok(prover),
        }
    }

    /// The options that chose the search, where no spec can stand for them.
    fn own_search(&self) -> Option<String> {
        let size = self.model_size.map(|size| format!("--model-size {size}"));
        let options: Vec<String> = self.ordering.words().chain(size).collect();
        (!options.is_empty()).then(|| options.join(" "))
    }
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path, format: Option<ProblemFormat>) -> Result<Problem, unfail::Error> {
    let format = format.map(|format| match format {
        ProblemFormat::Tptp => Format::Tptp,
        ProblemFormat::Plain => Format::Plain,
    });
    match path == "-" {
        true => Problem::from_reader("stdin", std::io::stdin().lock(), format),
        false => Problem::read_as(path, format),
    }
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let path = args.file.as_deref().expect("the argument is required");
    let (prover, deadline) = (args.prover()?, args.limits.deadline());
    let name = Problem::name_of(if path == "-" { Path::new("stdin") } else { path });
    let transcript = Transcript::new(args, name.clone());
    let watchdog = Watchdog::start(&deadline, args.limits.memory(), transcript.last_words());

    let problem = read(path, args.format).unwrap_or_else(|error| {
        watchdog.stand_down();
        transcript.lock().add(Reply::of_error(&name, &error));
        transcript.lock().finish().now()
    });
    problem.warnings().iter().for_each(|warning| _ = output::note(warning));
    transcript.lock().input = Some(problem.clone());
    let parts = problem.split();
    transcript.lock().names = parts.iter().map(|part| part.name().to_owned()).collect();

    let prover = prover.canceller(Canceller::from(deadline.cancelled.clone()));
    for (index, part) in parts.iter().enumerate() {
        watchdog.arm(&deadline, transcript.last_words());
        let prover =
            limits::share(prover.clone(), &deadline, parts.len() - index, args.limits.memory());
        let mut watcher =
            Watcher { trace: args.trace, transcript: &transcript, watchdog: &watchdog };
        let result = catch_unwind(AssertUnwindSafe(|| prover.prove_observed(part, &mut watcher)));
        watchdog.stand_down();
        let Ok(result) = result else {
            transcript.lock().add(Reply::of_panic(part.name()));
            continue;
        };
        let reply = match (&result, watchdog.signal()) {
            (Ok(answer), Some(cause)) if answer.status() == Status::User => {
                Reply::of_interruption(part.name(), cause, answer.statistics())
            }
            (Ok(answer), _) => {
                let reply = Reply::of_answer(part, answer, args.proof);
                Reply {
                    strategy: reply.strategy.map(|spec| args.own_search().unwrap_or(spec)),
                    ..reply
                }
            }
            (Err(error), _) => Reply::of_error(part.name(), error),
        };
        transcript.lock().add(reply);
    }
    // Returning would free the problem first.
    transcript.lock().finish().now()
}

/// What has been answered and what is still owed, shared with the watchdog.
#[derive(Clone)]
struct Transcript(Arc<Mutex<State>>);

struct State {
    style: Style,
    stats: bool,
    json: bool,
    problem: String,
    /// Once it has been read.
    input: Option<Problem>,
    any_proved: bool,
    /// One for each reply that is owed.
    names: Vec<String>,
    replies: Vec<Reply>,
    /// The latest of the search in hand.
    statistics: Statistics,
    progress_line: Option<ProgressBar>,
}

#[derive(Serialize)]
struct Json<'a> {
    schema: u32,
    #[serde(flatten)]
    reply: Reply,
    seconds: f64,
    #[serde(skip_serializing_if = "<[Reply]>::is_empty")]
    goals: &'a [Reply],
}

impl Transcript {
    fn new(args: &Args, problem: String) -> Transcript {
        Transcript(Arc::new(Mutex::new(State {
            style: args.proof,
            stats: args.stats,
            json: args.json,
            names: vec![problem.clone()],
            problem,
            input: None,
            any_proved: false,
            replies: Vec::new(),
            statistics: Statistics::default(),
            progress_line: None,
        })))
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn last_words(&self) -> impl FnOnce(Cause) + Send + 'static {
        let transcript = self.clone();
        move |cause| {
            let mut state = transcript.lock();
            while let Some(name) = state.names.get(state.replies.len()) {
                let reply = Reply::of_interruption(name, cause, state.statistics.clone());
                state.add(reply);
            }
            state.finish().now()
        }
    }
}

impl State {
    fn warnings(&self) -> impl Iterator<Item = &unfail::Warning> {
        self.input.iter().flat_map(|problem| problem.warnings_after(self.any_proved))
    }

    fn add(&mut self, mut reply: Reply) {
        self.any_proved |= Outcome::of(&reply.status) == Outcome::Proved;
        reply.warnings = self.warnings().map(WarningRecord::of).collect();
        if let Some(line) = self.progress_line.take() {
            line.finish_and_clear();
        }
        if !self.json {
            let gap = if self.replies.is_empty() { "" } else { "\n" };
            output::print(&(gap.to_owned() + &reply.text(self.style, self.stats)));
        }
        reply.error.iter().for_each(output::error);
        self.statistics = Statistics::default();
        // In JSON they stand once, for the whole problem.
        self.replies.push(Reply { warnings: Vec::new(), ..reply });
    }

    fn finish(&self) -> Exit {
        // The others were shown before the search.
        let shown = self.input.as_ref().map_or(&[][..], Problem::warnings);
        let late = self.warnings().map(ToString::to_string).filter(|text| !shown.contains(text));
        late.for_each(|warning| _ = output::note(warning));
        if self.json {
            let mut reply = Reply::decisive(&self.replies).cloned().unwrap_or_default();
            reply.warnings = self.warnings().map(WarningRecord::of).collect();
            let goals = if self.replies.len() > 1 { &self.replies[..] } else { &[] };
            if !goals.is_empty() {
                reply = Reply { name: self.problem.clone(), proof: None, model: None, ..reply };
            }
            let json =
                Json { schema: SCHEMA, reply, seconds: limits::elapsed().as_secs_f64(), goals };
            output::print(&(serde_json::to_string(&json).expect("all keys are strings") + "\n"));
        }
        self.replies.iter().map(Reply::exit).max().unwrap_or(Exit::Undecided)
    }
}

struct Watcher<'a> {
    trace: bool,
    transcript: &'a Transcript,
    watchdog: &'a Watchdog,
}

impl Observer for Watcher<'_> {
    fn wants_inferences(&self) -> bool {
        self.trace
    }

    fn inference(&mut self, line: &str) {
        if !output::note(line) {
            Exit::ClosedPipe.now();
        }
    }

    fn progress(&mut self, statistics: &Statistics) {
        let mut state = self.transcript.lock();
        state.statistics = statistics.clone();
        if self.trace || log::log_enabled!(log::Level::Info) {
            return;
        }
        let counts: Vec<String> = (statistics.counters())
            .filter(|(name, _)| ["given", "generated", "passive"].contains(name))
            .map(|(name, count)| format!("{} {name}", indicatif::HumanCount(count)))
            .collect();
        // This draws nothing unless standard error is a terminal.
        let line = state.progress_line.get_or_insert_with(ProgressBar::new_spinner);
        line.set_message(format!(
            "{:.1} s: {}",
            limits::elapsed().as_secs_f64(),
            counts.join(", ")
        ));
        line.tick();
    }

    fn proof_found(&mut self) {
        self.watchdog.stand_down();
    }
}
