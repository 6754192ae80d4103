//! Reading a problem in whichever format it has.

use std::path::PathBuf;

use unfail_logic::{MAX_FORMULA_DEPTH, Notation, Problem};
use unfail_term::Deadline;

use crate::{Diagnostic, DiagnosticKind, Format, Source, plain, prover9, tptp};

/// Terms nested deeper than this are refused.
pub const MAX_TERM_DEPTH: usize = 50_000;

#[derive(Clone, Debug)]
pub struct ReadOptions {
    /// Recognised from the content if absent.
    pub format: Option<Format>,
    /// Where an include is sought when it is not beside the file. By default, `$TPTP`.
    pub library: Option<PathBuf>,
    /// Without this, an include is an error, and no file is opened.
    pub includes: bool,
    /// Whether a Prover9 file is read as Mace4 reads it: numerals are distinct elements.
    pub mace4: bool,
    pub deadline: Deadline,
}

impl Default for ReadOptions {
    fn default() -> ReadOptions {
        ReadOptions {
            format: None,
            library: std::env::var_os("TPTP").filter(|root| !root.is_empty()).map(PathBuf::from),
            includes: true,
            mace4: false,
            deadline: Deadline::never(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Reading {
    pub problem: Problem,
    pub warnings: Vec<Diagnostic>,
}

/// Reads TPTP, the plain notation or Prover9's.
pub fn read_problem(source: &Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let reading = match options.format.unwrap_or_else(|| Format::recognize(source.text())) {
        Format::Tptp => tptp::read(source, options)?,
        Format::Plain => plain::read(source, &options.deadline)?,
        Format::Prover9 => prover9::read(source, options)?,
        other => {
            let message = format!("{} is a rewrite system in the {other} format", source.name());
            return Err(Diagnostic::new(DiagnosticKind::Inappropriate, message).with_help(
                "`complete`, `terminate` and `confluence` take it; it has no goal to prove",
            ));
        }
    };
    if reading.problem.formulas.is_empty() && reading.problem.paper.is_none() {
        // More likely a failed download or pipe than a question about the empty theory.
        let message = format!("{} holds no formula", source.name());
        let help = match reading.problem.notation {
            Notation::Prover9 => "put them between `formulas(assumptions).` and `end_of_list.`",
            _ => "write one equation a line, such as `x * e = x`, and a line `goal: …`",
        };
        return Err(Diagnostic::new(DiagnosticKind::InputError, message).with_help(help));
    }
    Ok(reading)
}

pub(crate) fn term_too_deep(source: &Source, offset: usize) -> Diagnostic {
    source
        .input_error(offset, format!("the nesting is deeper than the limit of {MAX_TERM_DEPTH}"))
        .with_help("name an inner term by a new symbol, with an equation that defines it")
}

pub(crate) fn formula_too_deep(source: &Source, offset: usize) -> Diagnostic {
    let message = format!("the formula is nested deeper than the limit of {MAX_FORMULA_DEPTH}");
    source.input_error(offset, message).with_help("split it into several formulas")
}
