//! Writing proofs and saturations, and checking the proofs that were written.

mod check;
mod clauses;
mod dot;
mod human;
mod labels;
mod preamble;
mod replay;
mod saturation;
mod tstp;

use unfail_logic::{Clausification, Problem};
use unfail_proof::{Proof, Refutation};
use unfail_term::Signature;

pub(crate) use check::check_format;
pub use check::{Accepted, Block, blocks, check_refutation};
pub use human::write_lemmas;
pub use saturation::SaturatedSystem;

use crate::Printer;

/// The version of the TSTP proofs. `check_refutation` must accept every earlier one.
pub(crate) const FORMAT: u32 = 1;
pub(crate) const FORMAT_HEADING: &str = "% Unfail proof format ";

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

    pub fn refutation(&self) -> &'a Refutation {
        self.proof.refutation.as_ref().expect("a derivation ends in a refutation")
    }
}
