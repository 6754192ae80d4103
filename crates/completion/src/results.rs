//! What a run has found.

use unfail_order::Order;
use unfail_proof::Proof;
use unfail_term::{Equation, Term, TermBuf};

use crate::active::Stage;
use crate::engine::Completion;
use crate::fact::FactId;
use crate::replay::Replay;
use crate::rewriting::{Mode, Orientation};

/// A rule or an equation of the current system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    pub id: FactId,
    pub equation: Equation,
    /// Whether the left side is greater.
    pub oriented: bool,
    /// The height of its derivation.
    pub depth: u32,
}

impl Completion {
    pub fn order(&self) -> &Order {
        &self.kept.system.order
    }

    /// The rules and equations that rewrite now, oldest first. After saturation they are ground
    /// convergent; before, they may not yet imply every input.
    pub fn system(&self) -> Vec<Unit> {
        let slots =
            self.kept.living().filter(|&slot| self.kept.entry(slot).stage != Stage::Retired);
        let units = slots.filter_map(|slot| {
            let (entry, fact) = (self.kept.entry(slot), self.kept.fact(slot));
            let equation =
                fact.is_unit().then(|| fact.to_clause(&self.signature))?.conclusions.pop()?;
            Some(Unit {
                id: entry.fact,
                equation,
                oriented: entry.orientation == Orientation::Strict,
                depth: fact.depth,
            })
        });
        units.collect()
    }

    /// The normal form of a term in the current system, unless it is beyond the limits.
    pub fn normal_form(&mut self, term: &Term) -> Option<TermBuf> {
        let normalizer = &mut self.scratch.normalizer;
        let finished =
            normalizer.normalize(&self.kept.system, term, Mode { record: false, ..Mode::FULL });
        finished.then(|| normalizer.out.clone())
    }

    /// The proof of the contradiction, once the run is refuted.
    pub fn refutation(&self) -> Option<Proof> {
        let root = self.contradiction?;
        let mut replay = Replay::new(&self.kept.facts, &self.inputs, &[root]);
        replay.refute(root);
        Some(replay.proof)
    }

    /// One proof of several units, and the lemma that states each, from left to right.
    pub fn prove(&self, units: &[FactId]) -> (Proof, Vec<usize>) {
        let replay = Replay::new(&self.kept.facts, &self.inputs, units);
        let lemmas = units.iter().map(|&id| replay.lemma_of(id)).collect();
        (replay.proof, lemmas)
    }
}
