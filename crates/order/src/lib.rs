//! Internal to Unfail: reduction orderings.

mod comparer;
mod comparison;
mod derivation;
pub mod embedding;
mod interpretation;
mod kbo;
mod lpo;
mod matrix;
pub mod multiset;
mod order;
mod partial_kbo;
mod polynomial;
mod precedence;
mod rpo;
#[cfg(test)]
mod simplification_tests;
mod stated;
mod var_order;

pub use comparer::Comparer;
pub use comparison::{Explainer, MultisetExtension};
pub use derivation::{Derivation, ShowTerm, TooLarge};
pub use interpretation::{Interpretation, InterpretationError};
pub use matrix::{Affine, Entries, MatrixInterpretation};
pub use order::{Order, OrderError, OrderKind};
pub use partial_kbo::PartialKbo;
pub use polynomial::Polynomial;
pub use precedence::{Cycle, Precedence};
pub use rpo::{Rpo, RpoError, Status};
pub use stated::{Decrease, OrderingKind, StatedOrder};
pub use var_order::VarOrder;
