//! What a run has found.

use hashbrown::HashMap;
use unfail_order::Order;
use unfail_proof::Proof;
use unfail_term::{Clause, Equation, Term, TermBuf};

use super::Completion;
use crate::active::Stage;
use crate::fact::{Fact, FactId};
use crate::meter::Counters;
use crate::network::Features;
use crate::replay::{Facts, Replay};
use crate::rewriting::{Mode, Orientation};
use crate::trace::Inference;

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
    pub surprisal: Option<u32>,
}

impl Completion {
    /// The work spent so far. It is the same on every machine and for any number of threads.
    pub fn work(&self) -> u64 {
        self.scratch.meter.work()
    }

    pub fn counters(&self) -> Counters {
        let counters = self.scratch.meter.counters;
        Counters { rewrites: counters.rewrites + self.scratch.normalizer.steps, ..counters }
    }

    /// The living clauses with conditions, goals among them.
    pub fn conditionals(&self) -> Vec<Clause> {
        let facts = self.active.living().map(|slot| self.active.fact(slot));
        facts.filter(|fact| !fact.is_unit()).map(|fact| fact.to_clause(&self.signature)).collect()
    }

    /// Whether some input, or some clause that a new rule has changed, is yet to be taken in.
    pub fn is_taking_in(&self) -> bool {
        !self.pending.is_empty()
    }

    pub fn passive_pairs(&self) -> usize {
        self.passive.len()
    }

    pub fn order(&self) -> &Order {
        self.active.order()
    }

    /// The rules and equations that rewrite now, oldest first. After saturation they are ground
    /// convergent; before, they may not yet imply every input.
    pub fn system(&self) -> Vec<Unit> {
        let slots =
            self.active.living().filter(|&slot| self.active.entry(slot).stage != Stage::Retired);
        let units = slots.filter_map(|slot| {
            let (entry, fact) = (self.active.entry(slot), self.active.fact(slot));
            let equation =
                fact.is_unit().then(|| fact.to_clause(&self.signature))?.conclusions.pop()?;
            Some(Unit {
                id: entry.fact,
                equation,
                oriented: entry.orientation == Orientation::Strict,
                depth: fact.depth,
                surprisal: self.config.network.as_ref().map(|_| entry.surprisal),
            })
        });
        units.collect()
    }

    /// The normal form of a term in the current system, unless it is beyond the limits.
    pub fn normal_form(&mut self, term: &Term) -> Option<TermBuf> {
        let normalizer = &mut self.scratch.normalizer;
        let finished =
            normalizer.normalize(self.active.system(), term, Mode { record: false, ..Mode::FULL });
        finished.then(|| normalizer.out.clone())
    }

    /// The proof of the contradiction, once the run is refuted.
    pub fn refutation(&self) -> Option<Proof> {
        let root = self.goals.contradiction()?;
        let facts = |id: FactId| &self.active.facts[id];
        let mut replay = Replay::new(&facts, self.goals.inputs(), &[root]);
        replay.refute(root);
        Some(replay.proof)
    }

    /// One proof of several units, and the lemma that states each, from left to right.
    pub fn prove(&self, units: &[FactId]) -> (Proof, Vec<usize>) {
        prove(&|id| &self.active.facts[id], self.goals.inputs(), units)
    }

    /// A copy of the derivations of some units, which outlives the run.
    pub fn excerpt(&self, units: &[FactId]) -> Excerpt {
        let needed = self.active.facts.ancestors(units).into_iter();
        Excerpt { facts: needed.map(|id| (id, self.active.facts[id].clone())).collect() }
    }

    /// The inferences since the last call, if the run is traced.
    pub fn take_inferences(&mut self) -> Vec<Inference> {
        self.active.facts.take_inferences()
    }

    /// From now on, remembers the features of each kept clause for [`examples`](Self::examples).
    pub fn collect_examples(&mut self) {
        self.scorer.collect_examples();
    }

    /// After a refutation: the features of each given clause, and whether the proof overlaps it.
    pub fn examples(&self) -> Vec<(Features, bool)> {
        self.scorer.examples(self.goals.contradiction().as_slice(), &self.active)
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
