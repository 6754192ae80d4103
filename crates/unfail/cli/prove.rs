//! `unfail prove`.

use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use serde::Serialize;
use unfail::{Problem, Prover, Statistics};

use crate::allowance::Allowance;
use crate::goals::{Goals, Recipient};
use crate::input::{self, ProblemFormat};
use crate::limits::{self, Limits};
use crate::ordering::OrderingOptions;
use crate::output::{self, Exit};
use crate::reply::{Reply, Style, WarningRecord};
use crate::results::{Outcome, SCHEMA};
use crate::trace::Trace;
use crate::watchdog::Watchdog;

#[derive(clap::Args)]
pub struct Args {
    /// The problem, in the plain notation, TPTP or Prover9's; - for standard input
    #[arg(required = true)]
    file: Option<PathBuf>,

    /// The problem's format [default: recognised from the content]
    #[arg(long)]
    format: Option<ProblemFormat>,

    /// How to print the proof or model
    #[arg(long, value_name = "STYLE", default_value = "human")]
    proof: Style,

    /// Spend up to the time limit on a shorter proof
    #[arg(long)]
    shorten: bool,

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

    /// Steer the search by these equations or this earlier proof, which are never assumed
    #[arg(long, value_name = "FILE")]
    hints: Vec<PathBuf>,

    #[command(flatten)]
    trace: Trace,

    /// Print the counters of the search
    #[arg(long)]
    stats: bool,

    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

impl Args {
    fn prover(&self) -> Result<Prover, unfail::Error> {
        let prover = Prover::new().threads(self.limits.threads()).shorten(self.shorten);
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

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let path = args.file.as_deref().expect("the argument is required");
    let (prover, deadline, memory) = (args.prover()?, args.limits.deadline(), args.limits.memory());
    let name = Problem::name_of(if path == "-" { Path::new("stdin") } else { path });
    let goals = Goals::new(&name, Transcript::new(args, &name));
    let watchdog = Watchdog::start(&deadline, memory, goals.last_words());

    let problem = input::read(path, args.format).and_then(|it| input::add_hints(it, &args.hints));
    let problem = problem.unwrap_or_else(|error| {
        watchdog.stand_down();
        let transcript = &mut goals.lock().recipient;
        transcript.take(Reply::of_error(&name, &error));
        transcript.finish().now()
    });
    problem.warnings().iter().for_each(|warning| _ = output::note(warning));
    input::note_ignored_settings(&problem);
    let deadline = args.limits.deadline_for(&problem, deadline);
    goals.lock().recipient.input = Some(problem.clone());
    goals.lock().recipient.allowance =
        Allowance::until(&deadline).in_memory(memory.filter(|_| args.json));
    goals.answer(&problem, &deadline.bind(prover, memory), &deadline, &watchdog, args.trace);
    // Returning would free the problem first.
    goals.lock().recipient.finish().now()
}

/// Prints the replies.
struct Transcript {
    style: Style,
    stats: bool,
    json: bool,
    own_search: Option<String>,
    allowance: Allowance,
    problem: String,
    /// Once it has been read.
    input: Option<Problem>,
    any_proved: bool,
    replies: Vec<Reply>,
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
    fn new(args: &Args, problem: &str) -> Transcript {
        Transcript {
            style: if args.json { args.proof } else { args.proof.for_output() },
            stats: args.stats,
            json: args.json,
            own_search: args.own_search(),
            allowance: Allowance::until(&args.limits.deadline()),
            problem: problem.to_owned(),
            input: None,
            any_proved: false,
            replies: Vec::new(),
            progress_line: None,
        }
    }

    fn warnings(&self) -> impl Iterator<Item = &unfail::Warning> {
        self.input.iter().flat_map(|problem| problem.warnings_after(self.any_proved))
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
            output::print_with(|out| {
                serde_json::to_writer(&mut *out, &json)?;
                writeln!(out)
            });
        }
        self.replies.iter().map(Reply::exit).max().unwrap_or(Exit::Undecided)
    }
}

impl Recipient for Transcript {
    fn take(&mut self, mut reply: Reply) {
        self.any_proved |= Outcome::of(&reply.status) == Outcome::Proved;
        reply.warnings = self.warnings().map(WarningRecord::of).collect();
        reply.strategy = reply.strategy.map(|spec| self.own_search.clone().unwrap_or(spec));
        if let Some(line) = self.progress_line.take() {
            line.finish_and_clear();
        }
        match self.json {
            true => reply.hold_certificate(self.style, &mut self.allowance),
            false => output::print_with(|out| {
                out.write_all(if self.replies.is_empty() { b"" } else { b"\n" })?;
                reply.write(self.style, self.stats, &mut self.allowance, out)
            }),
        }
        reply.error.iter().for_each(output::error);
        // In JSON they stand once, for the whole problem.
        self.replies.push(Reply { warnings: Vec::new(), ..reply });
    }

    fn progress(&mut self, statistics: &Statistics) {
        if log::log_enabled!(log::Level::Info) {
            return;
        }
        let counts: Vec<String> = (statistics.counters())
            .filter(|(name, _)| ["given", "generated", "passive"].contains(name))
            .map(|(name, count)| format!("{} {name}", indicatif::HumanCount(count)))
            .collect();
        // This draws nothing unless standard error is a terminal.
        let line = self.progress_line.get_or_insert_with(ProgressBar::new_spinner);
        line.set_message(format!(
            "{:.1} s: {}",
            limits::elapsed().as_secs_f64(),
            counts.join(", ")
        ));
        line.tick();
    }

    fn last_words(&mut self) {
        self.finish().now()
    }
}
