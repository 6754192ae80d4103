//! Tests of reading, printing and clausifying problems.

mod clausification;
mod dialects;
mod encodings;
mod errors;
mod fragments;
mod includes;
mod limits;
mod paper;
mod plain;
mod quantifiers;
mod random;
mod read_back;
mod semantics;
mod slips;
mod tptp;
mod tptp_corners;

use unfail_logic::{Clausification, Notation, Problem, clausify};
use unfail_syntax::{Diagnostic, Printer, ReadOptions, Reading, Source, read_problem};
use unfail_term::Deadline;

fn try_read(text: &str) -> Result<Reading, Diagnostic> {
    read_problem(&Source::new("test", text), &ReadOptions::default())
}

fn read(text: &str) -> Problem {
    try_read(text).unwrap_or_else(|fault| panic!("{fault}")).problem
}

fn refusal(text: &str) -> Diagnostic {
    try_read(text).map(drop).expect_err(text)
}

fn clausified(problem: &Problem) -> Clausification {
    clausify(problem, &problem.conjectures(), &Deadline::never()).unwrap()
}

/// The clauses of a problem, in its own notation.
fn clauses(text: &str) -> Vec<String> {
    let problem = read(text);
    let result = clausified(&problem);
    let printer = Printer::for_problem(&problem, &result.signature);
    let pairs = result.clauses.iter().zip(&result.origins);
    pairs.map(|(clause, origin)| printer.named(&origin.variables).clause(clause)).collect()
}

/// The formulas of a problem in TPTP, which shows how they were grouped.
fn structure(problem: &Problem) -> Vec<String> {
    let printer = Printer::new(&problem.signature, Notation::Tptp);
    problem.formulas.iter().map(|f| printer.named(&f.variables).formula(&f.formula)).collect()
}
