//! Internal to Unfail: certificates as data, and the tidying of proofs.
//!
//! Nothing here is trusted: a proof is checked after it has been tidied.

mod cases;
mod inline;
mod model;
mod proof;
mod prune;
mod saturation;
mod tidy;
pub mod tuples;
mod unfold;

pub use cases::{Case, Split};
pub use model::{Element, Model, Table};
pub use proof::{Chain, Definition, Proof, Refutation, Source, Step};
pub use saturation::{Ordering, Saturation};
pub use tuples::Tuples;
