//! What a caller asks for.

use unfail_completion::Inference;
use unfail_order::OrderKind;
use unfail_term::{Clause, Deadline, Signature, Symbol};

use crate::outcome::Statistics;
use crate::strategy::Strategy;

#[derive(Clone, Debug)]
pub struct Options {
    pub deadline: Deadline,
    /// In units of counted work.
    pub work: Option<u64>,
    /// At least 1. Threads start only when a problem turns out not to be easy.
    pub threads: usize,
    /// Bytes, for the search's own data.
    pub memory_limit: Option<usize>,
    pub search: Search,
    /// Well-sorted Horn clauses, none of them empty. They need not be true.
    pub hints: Vec<Clause>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            deadline: Deadline::never(),
            work: None,
            threads: 1,
            memory_limit: None,
            search: Search::Portfolio,
            hints: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Search {
    Portfolio,
    Strategy(Strategy),
    /// One run on the user's symbols alone.
    Ordering(UserOrdering),
    /// A model of this size, and nothing else.
    ModelSize(usize),
}

#[derive(Clone, Debug)]
pub struct UserOrdering {
    pub kind: OrderKind,
    /// Greatest first. The other symbols go below, in an order that is chosen automatically.
    pub precedence: Vec<Symbol>,
    /// The other symbols weigh 1.
    pub weights: Vec<(Symbol, u32)>,
}

/// Watches a search from the calling thread.
pub trait Observer {
    /// Whether to report inferences. The default strategy then stands in for the portfolio.
    fn traces(&self) -> bool {
        false
    }

    fn inference(&mut self, _signature: &Signature, _inference: &Inference) {}

    /// Called a few times a second.
    fn progress(&mut self, _statistics: &Statistics) {}

    /// A refutation is found. Freeing the search's memory comes after this, and may take a while.
    fn refuted(&mut self) {}
}

impl Observer for () {}
