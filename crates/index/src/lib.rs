//! Internal to Unfail: discrimination trees.
//!
//! A discrimination tree is a trie over the cells of terms. Two kinds serve the engine:
//!
//! - A [`MatchTree`] finds the keys that generalise a term. It is asked millions of times a second,
//!   so it is *perfect*: it stores whole keys, binds variables as it descends, and every answer is
//!   a match. Keys number their variables in order of occurrence, so that variants share one path
//!   and the path alone says whether a variable is new.
//! - A [`ShallowTree`] finds candidates for unification and for instances. It is asked a few times
//!   for each new rule, and many of its keys are answers, so it stores only the top of each term
//!   and leaves the last word to the caller.

mod match_tree;
mod retrieval;
mod shallow_tree;

pub use match_tree::MatchTree;
pub use retrieval::Cursor;
pub use shallow_tree::{Relation, ShallowTree};
