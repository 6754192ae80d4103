//! Ordered rewriting: the rules, and the machine that applies them.

mod code;
mod matching;
mod normalizer;
mod rule;

pub(crate) use code::{Op, compile};
pub(crate) use matching::match_at;
pub(crate) use normalizer::{Mode, Normalizer};
pub(crate) use rule::{GuardScratch, Orientation, RewriteSystem, Rule};
