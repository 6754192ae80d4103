//! Internal to Unfail: preprocessing, strategies and the portfolio.

mod attempt;
mod board;
pub mod convergence;
mod direct;
mod exchange;
mod member;
mod networks;
mod options;
mod ordering;
mod outcome;
mod parameters;
mod portfolio;
mod preprocess;
mod schedule;
mod shortening;
mod splitting;
mod standby;
mod strategy;
#[cfg(test)]
mod tests;

pub use attempt::Attempt;
pub use networks::{NETWORK_NAMES, Networks};
pub use options::{Observer, Options, Search, UserOrdering};
pub use outcome::{Outcome, Statistics, Stop, Verdict};
pub use portfolio::{Portfolio, prove, rehearse};
pub use preprocess::{Class, Prepared};
pub use schedule::Schedule;
pub use shortening::Shortening;
pub use strategy::{SpecError, Strategy};
pub use unfail_completion::{Inference, InferenceRule, Redundancy};
