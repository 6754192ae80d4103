//! What the ways of looking for a model have in common.

use unfail_term::{Deadline, Symbol};

use crate::preparation::Prepared;
use crate::sizes::Refuted;
use crate::theory::Theory;
use crate::{Element, Model};

/// What a finder works with during one turn.
pub(crate) struct Turn<'a> {
    pub original: &'a Theory,
    pub prepared: &'a Prepared,
    pub deadline: &'a Deadline,
    /// The work after which the turn should end.
    pub quantum: u64,
    /// The work done in this turn so far.
    pub work: u64,
    /// The bytes that this finder may hold.
    pub memory: u64,
    pub refuted: &'a mut Refuted,
}

impl Turn<'_> {
    pub fn is_over(&self) -> bool {
        self.work >= self.quantum
    }

    pub fn found(&self, size: u32, value: impl Fn(Symbol, &[Element]) -> Element) -> Outcome {
        Outcome::Found(self.prepared.restore(self.original, size, value))
    }
}

pub(crate) enum Outcome {
    Found(Model),
    Unfinished,
    /// The finder has nothing left to try.
    Finished,
}

pub(crate) trait Finder: Send {
    fn advance(&mut self, turn: &mut Turn) -> Outcome;
}
