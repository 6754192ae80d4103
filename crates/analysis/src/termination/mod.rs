//! Whether every sequence of rewrite steps ends.

mod argument;
mod constraints;
mod frozen;
mod graph;
mod loops;
mod measure;
mod pairs;
mod prover;
mod refine;
mod replay;
mod schedule;
mod stated;

use unfail_term::RewriteSystem;

pub(crate) use argument::write_system;
pub(crate) use constraints::Constraints;
pub(crate) use frozen::Frozen;
pub(crate) use measure::{Filter, Filtering, Measure};
pub(crate) use pairs::SubtermCriterion;
pub(crate) use prover::{Effort, Outcome, prove, prove_frozen};
pub(crate) use replay::Loop;
pub(crate) use stated::{decreases, write_judgement, write_search};
pub use stated::{judge, search_in, symbols};

use crate::Meter;
use crate::report::{Notation, Report, Writer, within_limits};

/// Searches for a proof of termination and for a loop, until one is found, every method has
/// failed, or the meter has expired.
pub fn analyse(system: &RewriteSystem, notation: Notation, meter: &Meter) -> Report {
    within_limits(&system.rules, || {
        let effort = Effort { meter, rounds: u32::MAX, proofs: true, loops: Some(&|_| true) };
        let outcome = prove(system, effort);
        let mut out = Writer::new(outcome.signature(system), notation);
        outcome.write(&mut out, system);
        out.finish(outcome.answer())
    })
}
