//! Whether a finite structure is a model.

mod evaluate;
mod formulas;

pub use evaluate::Evaluator;
pub use formulas::{Counterexample, Judgement, falsify, judge};
