//! Lemma exchange: strategies hand their most promising equations to each other.
//!
//! What is deep under one ordering is often shallow under another. Lemmas change hands only between
//! the steps of a schedule, so a run on one thread can still be repeated.

use hashbrown::HashSet;
use unfail_term::{Equation, TermExt};

use crate::preprocess::Lemma;

/// A strategy offers its best lemmas: one in this many of its rules, up to a limit.
pub(crate) const OFFER_SHARE: usize = 5;
pub(crate) const MAX_OFFER: usize = 200;

/// The lemmas on offer, each once.
#[derive(Debug, Default)]
pub(crate) struct Exchange {
    lemmas: Vec<Lemma>,
    known: HashSet<Equation>,
}

/// The same for both directions of an equation.
pub(crate) fn key(equation: &Equation) -> Equation {
    let mut flipped = equation.flipped();
    flipped.canonicalize();
    flipped.min(equation.clone())
}

impl Exchange {
    pub fn offer(&mut self, lemmas: Vec<Lemma>) {
        self.lemmas
            .extend(lemmas.into_iter().filter(|lemma| self.known.insert(key(&lemma.equation))));
        self.lemmas.sort_by_key(|lemma| lemma.cost);
    }

    /// The best lemmas over the first `symbols` symbols that are not among `seen`, which they join.
    pub fn take(&self, most: usize, symbols: usize, seen: &mut HashSet<Equation>) -> Vec<Lemma> {
        let fits = |lemma: &&Lemma| {
            lemma.equation.sides().iter().all(|side| side.symbols().all(|f| f.index() < symbols))
        };
        self.lemmas
            .iter()
            .filter(fits)
            .filter(|lemma| seen.insert(key(&lemma.equation)))
            .take(most)
            .cloned()
            .collect()
    }
}
