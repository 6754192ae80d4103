//! Internal to Unfail: proof objects and the kernel that checks them.

mod proof;

pub use proof::{Chain, Definition, Proof, Refutation, Source, Step};
