//! Internal to Unfail: the given-clause loop of ordered completion.
//!
//! A [`Completion`] is one strategy on one set of Horn clauses. It runs for a budget of counted
//! work and can be resumed. A critical pair is *passive* until it is selected. If it is then not
//! redundant it becomes *active*: it rewrites at once, and *waits* to be the *given* clause, from
//! when it overlaps too.

mod active;
mod config;
mod cost;
mod critical_pair;
mod derivations;
mod engine;
mod fact;
mod goals;
mod guidance;
mod hints;
mod inference;
mod laws;
mod meter;
mod network;
mod passive;
mod pending;
mod redundancy;
mod replay;
mod rewriter;
mod rewriting;
mod score;
mod scratch;
mod subsumption;
#[cfg(test)]
mod tests;
mod trace;
mod waiting;

pub use config::{Config, Joinability, Scoring, Sums, SymbolTraits};
pub use engine::parameters;
pub use engine::{Completion, Excerpt, Status, Unit};
pub use fact::FactId;
pub use hints::HintSet;
pub use meter::Counters;
pub use network::{FEATURES, Features, HIDDEN, Network};
pub use rewriter::{RewriteStep, Rewriter};
pub use trace::{Inference, InferenceRule, Redundancy};
