//! Internal to Unfail: first-order formulas, problems and clausification.

mod clausification;
mod clausify;
mod dialect;
mod distinct;
mod distribute;
mod focus;
mod formula;
mod hints;
mod naming;
mod normal_form;
mod paper;
mod problem;
mod skolem;
mod skolem_steps;
mod verbatim;

pub use clausification::{Clausification, Derived, Interrupted, Origin, Premise, Rule, Witness};
pub use clausify::clausify;
pub use dialect::{Dialect, Fixity, Operator, Settings};
pub use distribute::clause_of;
pub use focus::Focus;
pub use formula::{Binder, Connective, Formula, MAX_FORMULA_DEPTH, Quantifier, with_stack};
pub use hints::{counterpart, hint_clauses};
pub use paper::{Letter, Paper, Presented};
pub use problem::{InputFormula, Language, Notation, Problem, Role};
pub use skolem_steps::Rectified;
pub use skolem_steps::distinct_names;
pub use verbatim::{Declaration, Verbatim};
