//! Clauses that have been derived, and are considered before anything is selected.

use std::collections::VecDeque;

use unfail_term::TermBuf;

use crate::fact::{Fact, FactId};

/// A clause on its way to being kept.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub fact: Fact,
    /// The top of the overlap, for a critical pair between equations.
    pub peak: Option<TermBuf>,
    /// Its score will be at most this.
    pub max_score: u32,
    /// Whether the second pass found it missing, so that only its own tests may delete it.
    pub demanded: bool,
    /// Whether it is a part of a sum that was separated, and so may be known in another form.
    pub is_part: bool,
}

impl Candidate {
    pub fn new(fact: Fact, max_score: u32) -> Candidate {
        Candidate { fact, peak: None, max_score, demanded: false, is_part: false }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Pending {
    queue: VecDeque<Candidate>,
    has_lost: bool,
}

impl Pending {
    pub fn push_front(&mut self, candidate: Candidate) {
        self.queue.push_front(candidate);
    }

    pub fn push_back(&mut self, candidate: Candidate) {
        self.queue.push_back(candidate);
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn pop(&mut self) -> Option<Candidate> {
        self.queue.pop_front()
    }

    /// The facts that the proofs of these clauses cite.
    pub fn parents(&self) -> impl Iterator<Item = FactId> {
        self.queue.iter().flat_map(|candidate| candidate.fact.parents())
    }

    /// Notes that a clause was dropped though it was not redundant, which forfeits saturation.
    pub fn lose(&mut self) {
        self.has_lost = true;
    }

    pub fn has_lost(&self) -> bool {
        self.has_lost
    }
}
