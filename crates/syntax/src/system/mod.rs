//! Equations in any format, and completed systems saved in any format.
//!
//! A saved system is an ordinary file of its format, under a heading of comments that gives the
//! format's version, the kind of system and its ordering. The heading is never believed: it only
//! says which ordering to check the system with.

mod read;
mod words;
mod write;

pub use read::{EquationSet, SavedOrdering, read_equations};
pub use words::Alphabet;
pub use write::{SystemKind, SystemText};

/// The version of the heading. `read_equations` must accept every earlier one.
const FORMAT: u32 = 1;
pub(crate) const FORMAT_HEADING: &str = "Unfail system format ";
