//! Internal to Unfail: finite model search.
//!
//! A [`Search`] prepares the clauses once and shares its work among several finders. Whatever
//! they find is evaluated against the original clauses before it is returned, so a fault in a
//! finder can lose a model but cannot invent one.

mod affine;
mod check;
mod conditionals;
mod direct;
mod evaluate;
mod finder;
mod formulas;
mod model;
mod naming;
mod preparation;
mod relativization;
mod sat;
mod search;
mod sizes;
mod sorts;
mod symmetry;
mod theory;
mod tuples;

#[cfg(test)]
mod tests;

pub use evaluate::Evaluator;
pub use formulas::{Counterexample, Judgement};
pub use model::{Element, Model, Table};
pub use search::{Config, Progress, Search};
pub use tuples::Tuples;
