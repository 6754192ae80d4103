//! Writing proofs and saturations, and reading back those that were saved.

mod clauses;
mod dot;
mod human;
mod labels;
mod layout;
mod outline;
mod page;
mod preamble;
mod read;
mod saturation;
mod tstp;

use std::fmt::{self, Write};

use unfail_logic::{Clausification, Problem};
use unfail_proof::{Proof, Refutation};
use unfail_term::Signature;

pub use human::write_lemmas;
pub use read::{Block, Statements, blocks};
pub use saturation::SaturatedSystem;

use crate::Printer;

/// The version of the TSTP certificates. The checker must accept every earlier one.
const FORMAT: u32 = 2;
const FORMAT_HEADING: &str = "% Unfail proof format ";
/// Names the goal that a model or a saturation refutes, since a problem may ask about several.
const GOAL_HEADING: &str = "% Refuted goal: ";

fn write_heading(problem: &Problem, refuted: Option<usize>, out: &mut dyn Write) -> fmt::Result {
    write_heading_of(FORMAT, problem, refuted, out)
}

/// Models are written as in format 1, and say so.
pub(crate) fn write_heading_of(
    format: u32,
    problem: &Problem,
    refuted: Option<usize>,
    out: &mut dyn Write,
) -> fmt::Result {
    writeln!(out, "{FORMAT_HEADING}{format}")?;
    let Some(goal) = refuted else { return Ok(()) };
    writeln!(out, "{GOAL_HEADING}{}", problem.formulas[goal].name.replace(char::is_control, " "))
}

/// A refutation that the kernel has accepted, with what it refers to.
#[derive(Clone, Copy)]
pub struct Derivation<'a> {
    pub problem: &'a Problem,
    pub clausification: &'a Clausification,
    /// Extends that of the clausification.
    pub signature: &'a Signature,
    pub proof: &'a Proof,
}

impl<'a> Derivation<'a> {
    fn printer(&self) -> Printer<'a> {
        Printer::for_problem(self.problem, self.signature)
    }

    /// The clauses of the problem that the proof cites, in order.
    pub fn cited_clauses(&self) -> Vec<usize> {
        let mut cited = self.proof.cited_clauses();
        cited.retain(|&clause| clause < self.first_case());
        cited
    }

    /// The number by which the proof cites the assumption of its first case.
    pub fn first_case(&self) -> usize {
        self.clausification.clauses.len()
    }

    pub fn refutation(&self) -> &'a Refutation {
        self.proof.refutation.as_ref().expect("a derivation ends in a refutation")
    }
}
