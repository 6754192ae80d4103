//! The user's hints, as all strategies share them.

use std::sync::Arc;

use hashbrown::HashSet;
use unfail_completion::HintSet;
use unfail_proof::{Chain, Proof, Refutation};
use unfail_term::{Clause, Deadline, Signature};

use super::input::Lemma;
use super::rederive::{Rederived, rederive};

/// So many of the smallest lemmas are hints too, and so are given as soon as they are added.
const FEW_LEMMAS: usize = 300;

#[derive(Debug, Default)]
pub(crate) struct Hints {
    pub count: usize,
    /// How many were derived without a search.
    pub derived: usize,
    /// Those that were not.
    pub set: Arc<HintSet>,
    /// What was derived, smallest first, and the proofs of it.
    pub lemmas: Vec<Lemma>,
    pub chains: Vec<Chain>,
    refutation: Option<Refutation>,
}

impl Hints {
    /// With `derives` off, the hints only steer.
    pub fn new(
        signature: &Signature,
        clauses: &[Clause],
        hints: &[Clause],
        derives: bool,
        deadline: &Deadline,
    ) -> Hints {
        let Rederived { lemmas: chains, open, refutation } = match derives && !hints.is_empty() {
            true => rederive(signature, clauses, hints, deadline),
            false => Rederived { open: hints.to_vec(), ..Rederived::default() },
        };
        // One step without conditions gives only an instance of what is known.
        let is_new = |chain: &&Chain| chain.all_steps().nth(1).is_some();
        let mut seen = HashSet::new();
        let equations = chains.iter().filter(is_new).map(Chain::equation);
        let mut lemmas: Vec<Lemma> = (equations.filter(|equation| seen.insert(equation.clone())))
            .map(|equation| Lemma { cost: equation.size() as u32, equation, origin: None })
            .collect();
        lemmas.sort_by_key(|lemma| lemma.cost);
        let derived = hints.len() - open.len();
        let favoured = lemmas.iter().take(FEW_LEMMAS).map(|it| Clause::unit(it.equation.clone()));
        let set = Arc::new(HintSet::new(open, favoured));
        Hints { count: hints.len(), derived, set, lemmas, chains, refutation }
    }

    /// The proof, if the hints hold all of it.
    pub fn proof(&self) -> Option<Proof> {
        let refutation = Some(self.refutation.clone()?);
        let mut proof = Proof { lemmas: self.chains.clone(), refutation, ..Proof::default() };
        proof.prune();
        Some(proof)
    }
}
