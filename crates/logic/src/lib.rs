//! Internal to Unfail: first-order formulas, problems and clausification.

mod clausification;
mod formula;
mod problem;

pub use clausification::{Clausification, Derived, Interrupted, Origin, Premise, Rule};
pub use formula::{Binder, Connective, Formula, MAX_FORMULA_DEPTH, Quantifier, with_stack};
pub use problem::{InputFormula, Language, Notation, Problem, Role};
