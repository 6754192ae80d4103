//! One answer to one goal, and its text.

use std::io::{self, IsTerminal, Write};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use unfail::{
    Answer, Error, ErrorKind, Model, Operation, ProofFormat, Statistics, Status, Warning,
};

use crate::allowance::{Allowance, Cut};
use crate::output::Exit;
use crate::results::Outcome;
use crate::watchdog::Cause;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Style {
    /// Chains of equalities, or operation tables
    Human,
    /// TPTP's format for solutions
    Tstp,
    /// The graph of lemmas, for Graphviz
    Dot,
    /// A Lean 4 file
    Lean,
    /// Only the status
    None,
    #[value(skip)]
    Highlighted,
}

impl Style {
    fn format(self) -> Option<ProofFormat> {
        match self {
            Style::Human => Some(ProofFormat::Human),
            Style::Highlighted => Some(ProofFormat::Highlighted),
            Style::Tstp => Some(ProofFormat::Tstp),
            Style::Dot => Some(ProofFormat::Dot),
            Style::Lean => Some(ProofFormat::Lean),
            Style::None => None,
        }
    }

    /// The style for standard output, which may be a terminal that takes colours.
    pub fn for_output(self) -> Style {
        let is = |name, test: fn(&str) -> bool| std::env::var(name).is_ok_and(|value| test(&value));
        let is_plain =
            is("NO_COLOR", |value| !value.is_empty()) || is("TERM", |value| value == "dumb");
        if self == Style::Human && !is_plain && io::stdout().is_terminal() {
            Style::Highlighted
        } else {
            self
        }
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Reply {
    /// If it has a certificate, which is still to be written.
    #[serde(skip)]
    pub answer: Option<Answer>,
    /// Why the certificate is not whole.
    #[serde(skip)]
    pub cut: Option<Cut>,
    /// What the status line calls the problem.
    #[serde(rename = "problem")]
    pub name: String,
    pub status: String,
    pub message: String,
    pub strategy: Option<String>,
    /// The proof, model or saturation, for JSON.
    pub proof: Option<String>,
    /// The finite model, if the answer rests on one and it was asked for.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "tables")]
    pub model: Option<Model>,
    #[serde(serialize_with = "counters")]
    pub statistics: Statistics,
    /// The whole diagnostic, of which `message` is the first line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<WarningRecord>,
}

/// A [`Warning`] in JSON.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct WarningRecord {
    pub message: String,
    pub help: Option<String>,
    pub file: Option<String>,
    pub line: Option<usize>,
    pub column: Option<usize>,
}

impl WarningRecord {
    pub fn of(warning: &Warning) -> WarningRecord {
        WarningRecord {
            message: warning.message().to_owned(),
            help: warning.help().map(str::to_owned),
            file: warning.file().map(str::to_owned),
            line: warning.line(),
            column: warning.column(),
        }
    }
}

fn counters<S: serde::Serializer>(statistics: &Statistics, out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(statistics.counters())
}

fn tables<S: serde::Serializer>(model: &Option<Model>, out: S) -> Result<S::Ok, S::Error> {
    model.as_ref().map(model_json).serialize(out)
}

pub fn model_json(model: &Model) -> Value {
    let numbers = |(name, number): (&str, usize)| (name.to_owned(), Value::from(number));
    let operation = |Operation { name, argument_sizes, values, .. }| json!({ "name": name, "argument_sizes": argument_sizes, "values": values });
    json!({
        "sizes": Value::from_iter(model.sorts().map(numbers)),
        "operations": Value::from_iter(model.operations().map(operation)),
        "assignment": Value::from_iter(model.assignment().map(numbers)),
    })
}

/// What follows the sentence of an answer.
pub fn warning_count(count: usize) -> String {
    match count {
        0 => String::new(),
        1 => " The input got 1 warning.".to_owned(),
        _ => format!(" The input got {count} warnings."),
    }
}

impl Reply {
    pub fn of_answer(name: &str, answer: Answer) -> Reply {
        let is_decided = answer.status().is_decided();
        Reply {
            name: name.to_owned(),
            status: answer.status().to_string(),
            message: answer.summary(),
            strategy: is_decided.then(|| answer.strategy().to_owned()),
            statistics: answer.statistics(),
            answer: is_decided.then_some(answer),
            ..Reply::default()
        }
    }

    pub fn of_unchecked_proof(name: &str, cause: Cause, statistics: Statistics) -> Reply {
        let message =
            "A proof was found, but it could not be checked within the limits.".to_owned();
        Reply { message, ..Reply::of_interruption(name, cause, statistics) }
    }

    pub fn of_error(name: &str, error: &Error) -> Reply {
        let (status, meaning) = match error.kind() {
            ErrorKind::Syntax => ("SyntaxError", "The problem is malformed"),
            ErrorKind::Inappropriate => ("Inappropriate", "The problem is beyond Unfail"),
            ErrorKind::Internal => ("Error", "This is a bug in Unfail"),
            _ => ("InputError", "The input cannot be used"),
        };
        Reply {
            name: name.to_owned(),
            status: status.to_owned(),
            message: format!("{meaning}: {}.", error.message().replace(char::is_control, " ")),
            error: Some(error.to_string()),
            ..Reply::default()
        }
    }

    /// The panic has already said its cause on standard error.
    pub fn of_panic(name: &str) -> Reply {
        let message = "This is a bug in Unfail: the search crashed.".to_owned();
        Reply { name: name.to_owned(), status: "Error".to_owned(), message, ..Reply::default() }
    }

    pub fn of_interruption(name: &str, cause: Cause, statistics: Statistics) -> Reply {
        let status = match cause {
            Cause::Timeout => Status::Timeout,
            Cause::User => Status::User,
            Cause::MemoryOut => Status::MemoryOut,
        };
        let (name, message) = (name.to_owned(), format!("{}.", status.meaning()));
        Reply { name, status: status.to_string(), message, statistics, ..Reply::default() }
    }

    /// The reply that stands for several: all goals hold only if each does.
    pub fn decisive(replies: &[Reply]) -> Option<&Reply> {
        replies.iter().min_by_key(|reply| match Outcome::of(&reply.status) {
            Outcome::Failed => 0,
            Outcome::Disproved => 1,
            Outcome::Undecided => 2,
            Outcome::Proved => 3,
        })
    }

    pub fn exit(&self) -> Exit {
        match Outcome::of(&self.status) {
            Outcome::Proved | Outcome::Disproved if self.cut.is_none() => Exit::Decided,
            Outcome::Failed if self.status != "Error" => Exit::BadInput,
            _ => Exit::Undecided,
        }
    }

    /// Makes the certificate a part of the reply's JSON.
    pub fn hold_certificate(&mut self, style: Style, allowance: &mut Allowance) {
        let (Some(answer), Some(format)) = (self.answer.take(), style.format()) else { return };
        let mut text = Vec::new();
        self.cut = allowance.write(&answer, format, &mut text).expect("a vector takes any text");
        self.model = answer.model();
        match self.cut {
            None => self.proof = String::from_utf8(text).ok(),
            Some(cut) => self.message = format!("{} {}", self.message, cut.sentence()),
        }
    }

    /// The status comes at once. After it, everything but the certificate is a comment in its language.
    pub fn write(
        &mut self,
        style: Style,
        with_statistics: bool,
        allowance: &mut Allowance,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let comment = match style {
            Style::Tstp => "% ",
            Style::Dot => "// ",
            Style::Lean => "-- ",
            Style::Human | Style::Highlighted | Style::None => "",
        };
        let Reply { status, name, message, .. } = &self;
        let warnings = warning_count(self.warnings.len());
        let mark = if style == Style::Lean { comment } else { "" };
        write!(out, "{mark}% SZS status {status} for {name}\n{comment}{message}{warnings}\n")?;
        if let (Some(answer), Some(format)) = (self.answer.take(), style.format()) {
            writeln!(out).and_then(|()| out.flush())?;
            self.cut = allowance.write(&answer, format, out)?;
            writeln!(out)?;
        }
        if let Some(cut) = self.cut {
            writeln!(out, "{comment}{}", cut.sentence())?;
        }
        if let Some(strategy) = &self.strategy {
            writeln!(out, "{comment}Strategy: {strategy}")?;
        }
        if with_statistics && self.error.is_none() {
            let seconds = crate::limits::elapsed().as_secs_f64();
            writeln!(out, "{comment}{:<14} {seconds:>12.3}", "seconds")?;
            for (name, count) in self.statistics.counters() {
                writeln!(out, "{comment}{name:<14} {count:>12}")?;
            }
        }
        out.flush()
    }
}
