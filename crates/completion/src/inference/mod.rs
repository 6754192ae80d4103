//! The rules of ordered completion, after Bachmair, Dershowitz and Plaisted, and the rules for
//! conditions. Each is a function whose signature says which parts of a run it reads and changes.

mod conditions;
mod deduction;
mod deletion;
mod generation;
mod goal_search;
mod interreduction;
mod orientation;
mod simplification;
mod transposition;

pub(crate) use conditions::{conditions, resolve_given};
pub(crate) use deduction::{activate, deduction};
pub(crate) use deletion::deletion;
pub(crate) use generation::generate;
pub(crate) use goal_search::search_goals;
pub(crate) use interreduction::{Effect, affected, collapse, composition, subsumption};
pub(crate) use orientation::{Conclusion, orientation};
pub(crate) use simplification::simplification;
pub(crate) use transposition::transposition;
