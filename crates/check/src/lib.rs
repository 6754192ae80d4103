//! Internal to Unfail: whether a certificate settles a problem. This is all that is trusted,
//! besides the readers and the clausifier.
//!
//! Matching, unification, rewriting and the orderings are written here once more, from their
//! definitions, so that a fault in a search cannot vouch for itself.

mod cases;
mod convergence;
mod joinability;
mod kernel;
pub mod model;
mod ordering;
mod rejection;
mod rewriting;
mod saturation;
mod sorts;
mod substitution;
#[cfg(test)]
mod tests;
pub mod tstp;

pub use convergence::{is_reduced_convergent, unjoined};
pub use kernel::{proof, proof_within};
pub use rejection::{Fault, Place, Rejection};
pub use saturation::{Flaw, Gap, find_gaps, saturation};
