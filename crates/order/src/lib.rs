//! Internal to Unfail: reduction orderings.

mod comparer;
mod kbo;
mod lpo;
mod order;
#[cfg(test)]
mod simplification_tests;
mod var_order;

pub use comparer::Comparer;
pub use order::{Order, OrderError, OrderKind};
pub use var_order::VarOrder;
