//! Internal to Unfail: termination and confluence of rewrite systems.
//!
//! Search proposes and plain code checks. An ordering from the SAT solver is evaluated on the
//! rules again, and a loop is replayed, before either becomes part of an answer.

pub mod confluence;
mod meter;
pub mod module;
mod report;
mod rewriting;
mod search;
pub mod termination;

pub use meter::Meter;
pub use report::{Notation, Report, Verdict};
pub use search::orient;
