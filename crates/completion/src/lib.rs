//! Internal to Unfail: the given-clause loop of ordered completion.
//!
//! A [`Completion`] is one strategy on one set of Horn clauses. It runs for a budget of counted
//! work and can be resumed. A clause passes through three sets:
//!
//! 1. *passive*: a critical pair, stored as its score and its overlap;
//! 2. *waiting*: simplified, tested for redundancy and oriented; it rewrites but does not overlap;
//! 3. *active*: it has been the given clause, and overlaps with every later one.

mod active;
mod config;
mod critical_pair;
mod engine;
mod fact;
mod inference;
mod learning;
mod memory;
mod passive;
mod redundancy;
mod replay;
mod results;
mod rewriter;
mod rewriting;
mod score;
mod second_pass;
mod selection;
#[cfg(test)]
mod tests;
mod trace;

pub use config::{Config, Hint, Joinability, Scoring, Sums};
pub use engine::{Completion, Counters, Status};
pub use fact::FactId;
pub use learning::{FEATURES, Features, HIDDEN, Network};
pub use results::{Excerpt, Unit};
pub use rewriter::{RewriteStep, Rewriter};
pub use trace::{Inference, InferenceRule};
