//! What a run has found.

use hashbrown::HashMap;
use unfail_order::Order;
use unfail_proof::Proof;
use unfail_term::{Clause, Equation, Term, TermBuf};

use crate::active::Stage;
use crate::engine::Completion;
use crate::fact::{Fact, FactId};
use crate::replay::{Facts, Replay, ancestors};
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
    /// How unlikely the network finds it, in thousandths, if there is a network.
    pub doubt: Option<u32>,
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
                doubt: self.config.network.as_ref().map(|_| entry.doubt),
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
        let facts = |id: FactId| &self.kept.facts[id.index()];
        let mut replay = Replay::new(&facts, &self.inputs, &[root]);
        replay.refute(root);
        Some(replay.proof)
    }

    /// One proof of several units, and the lemma that states each, from left to right.
    pub fn prove(&self, units: &[FactId]) -> (Proof, Vec<usize>) {
        prove(&|id| &self.kept.facts[id.index()], &self.inputs, units)
    }

    /// A copy of the derivations of some units, which outlives the run.
    pub fn excerpt(&self, units: &[FactId]) -> Excerpt {
        let facts = |id: FactId| &self.kept.facts[id.index()];
        let needed = ancestors(&facts, units).into_iter();
        Excerpt { facts: needed.map(|id| (id, facts(id).clone())).collect() }
    }
}

fn prove<'a>(facts: Facts<'a>, inputs: &'a [Clause], units: &[FactId]) -> (Proof, Vec<usize>) {
    let replay = Replay::new(facts, inputs, units);
    let lemmas = units.iter().map(|&id| replay.lemma_of(id)).collect();
    (replay.proof, lemmas)
}

#[derive(Clone, Debug)]
pub struct Excerpt {
    facts: HashMap<FactId, Fact>,
}

impl Excerpt {
    /// As [`Completion::prove`], given the clauses that were added to the run.
    pub fn prove(&self, inputs: &[Clause], units: &[FactId]) -> (Proof, Vec<usize>) {
        prove(&|id| &self.facts[&id], inputs, units)
    }
}
