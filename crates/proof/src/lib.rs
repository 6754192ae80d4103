//! Internal to Unfail: proof objects and the kernel that checks them.
//!
//! Only [`check`] is trusted. The transformations that tidy a proof run before it.

mod inline;
mod kernel;
#[cfg(test)]
mod kernel_tests;
mod proof;
mod prune;
mod rejection;
mod sorts;
mod tidy;
mod unfold;

pub use kernel::check;
pub use proof::{Chain, Definition, Proof, Refutation, Source, Step};
pub use rejection::{Fault, Place, Rejection};
