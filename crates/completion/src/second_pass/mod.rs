//! The second pass, which confirms a saturation by plain means that share nothing with the search.
//!
//! It shows that the equations are ground confluent, so that the ground normal forms make a model,
//! and that every input clause holds there. What it finds missing goes back to the engine.

mod clauses;
mod joinability;
mod system;

pub(crate) use clauses::{Gap, find_gaps};
