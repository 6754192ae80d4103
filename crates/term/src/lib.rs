//! Internal to Unfail: symbols, flat terms, clauses, matching and unification.
//!
//! A term is a slice of [`Cell`]s in preorder, and a position is an index into that slice.
//! Nothing here recurses, so the depth of a term is limited only by memory.

mod builder;
mod cell;
mod clause;
mod deadline;
mod laws;
mod matching;
pub mod platform;
mod renaming;
mod signature;
mod system;
mod term;
pub mod testing;
mod unification;

pub use builder::{Builder, app, instantiate, instantiate_into, replace, replace_into, shifted};
pub use cell::{Cell, Symbol, Var};
pub use clause::{Clause, Equation};
pub use deadline::Deadline;
pub use matching::{Matcher, is_instance, rewrite_at, rewrite_within};
pub use renaming::Renaming;
pub use signature::{Signature, Sort, SymbolInfo, SymbolKind};
pub use system::{RewriteSystem, Rule, Theories, Theory};
pub use term::{Args, Term, TermBuf, TermExt};
pub use unification::{Shifted, Unifier};
