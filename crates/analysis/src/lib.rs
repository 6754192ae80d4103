//! Internal to Unfail: termination and confluence of rewrite systems.
//!
//! Search proposes and plain code checks. An ordering from the SAT solver is evaluated on the
//! rules again, and a loop is replayed, before either becomes part of an answer.

pub mod confluence;
pub mod module;
mod report;
mod rewriting;
mod search;
pub mod termination;

pub use report::{Answer, Notation, Report};
pub use search::orient;
