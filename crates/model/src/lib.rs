//! Internal to Unfail: finite model search.
//!
//! A [`Search`] prepares the clauses once and shares its work among several finders. Whatever
//! they find is evaluated against the original clauses before it is returned, so a fault in a
//! finder can lose a model but cannot invent one.

mod affine;
mod check;
mod conditionals;
mod direct;
pub mod enumeration;
mod finder;
mod naming;
mod preparation;
mod relativization;
mod sat;
mod search;
mod sizes;
mod sorts;
mod symmetry;
mod theory;

#[cfg(test)]
mod tests;

use unfail_proof::{Element, Model, Table, Tuples, tuples};

pub use search::{Config, Progress, Search};
