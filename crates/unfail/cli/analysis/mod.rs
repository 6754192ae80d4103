//! `unfail compare`, `unfail terminate` and `unfail confluence`.

pub mod compare;
pub mod confluence;
mod input;
mod metadata;
mod ordering;
mod polynomial;
pub mod terminate;

use std::path::PathBuf;

use unfail_analysis::{Answer, Report};
use unfail_syntax::{Diagnostic, DiagnosticKind};
use unfail_term::Deadline;

use crate::limits::{self, Limits};
use crate::output::{self, Exit};
use crate::results::SCHEMA;
use crate::watchdog::{Cause, Watchdog};
use input::{Input, RuleFormat};

/// What `terminate` and `confluence` both take.
#[derive(clap::Args)]
struct SystemArgs {
    /// The rules, in ARI, WST, the plain notation or Maude; - for standard input
    file: PathBuf,

    /// The file's format [default: recognised from the content]
    #[arg(long)]
    format: Option<RuleFormat>,

    /// The Maude module to analyse [default: the last one]
    #[arg(long, value_name = "NAME")]
    module: Option<String>,

    #[command(flatten)]
    limits: Limits,

    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

impl SystemArgs {
    /// Reads the file and prints what `analyse` makes of it, or `MAYBE` if a limit strikes first.
    fn answer(
        &self,
        analyse: impl FnOnce(Input, &Deadline) -> anyhow::Result<Report>,
    ) -> anyhow::Result<Exit> {
        let (deadline, json) = (self.limits.deadline(), self.json);
        let watchdog = Watchdog::start(&deadline, self.limits.memory(), move |cause| {
            _ = print(&stopped(cause), json)
        });
        let input = Input::read(&self.file, self.format, self.module.as_deref(), &deadline);
        let result = input.map_err(anyhow::Error::from).and_then(|input| analyse(input, &deadline));
        watchdog.stand_down();
        let cause = watchdog.signal().unwrap_or(Cause::Timeout);
        let interrupted = |error: &Diagnostic| error.kind == DiagnosticKind::Interrupted;
        let report = match result {
            Err(error) if error.downcast_ref().is_some_and(interrupted) => stopped(cause),
            Ok(report) if report.answer == Answer::Maybe && deadline.expired() => {
                Report { argument: report.argument + &stopped(cause).argument, ..report }
            }
            other => other?,
        };
        Ok(print(&report, json))
    }
}

fn stopped(cause: Cause) -> Report {
    let argument = match cause {
        Cause::Timeout => "The time limit was reached.\n",
        Cause::User => "The search was interrupted.\n",
        Cause::MemoryOut => "The memory limit was reached.\n",
    };
    Report { answer: Answer::Maybe, argument: argument.to_owned() }
}

fn print(report: &Report, json: bool) -> Exit {
    print_answer(&report.answer.to_string(), &report.argument, json);
    if report.answer == Answer::Maybe { Exit::Undecided } else { Exit::Decided }
}

fn print_answer(answer: &str, argument: &str, json: bool) {
    let seconds = limits::elapsed().as_secs_f64();
    output::print(&match json {
        true => {
            let object = serde_json::json!({"schema": SCHEMA, "answer": answer, "argument": argument, "seconds": seconds});
            format!("{object}\n")
        }
        false => format!("{answer}\n{argument}"),
    });
}
