//! Every lemma of every proof so far, each with all the chains that are known to prove it, and the
//! choice of one chain for each that makes the whole shortest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use hashbrown::{HashMap, HashSet};
use unfail_proof::{Chain, Proof, Refutation, Source, Step};
use unfail_term::Equation;

use crate::preprocess::mix;

/// A step costs as much as so many symbols.
pub(super) const STEP: u64 = 400;
/// The node of the refutation itself.
pub(super) const ROOT: usize = 0;

pub(super) struct Derivation {
    node: usize,
    /// They cite nodes as lemmas. The root has one for each condition of its clause.
    pub chains: Vec<Chain>,
    clause: usize,
    /// With repetitions.
    pub cited: Vec<usize>,
    cost: u64,
}

#[derive(Default)]
pub(super) struct Pool {
    numbers: HashMap<Equation, usize>,
    pub derivations: Vec<Derivation>,
    seen: HashSet<u64>,
    /// For each node its derivations, and the one that is chosen.
    alternatives: Vec<Vec<usize>>,
    pub chosen: Vec<usize>,
    /// The nodes that the root rests on, each after those that it cites, and their cost.
    pub selected: Vec<usize>,
    pub cost: u64,
    pub cells: usize,
    pub work: u64,
}

/// Stands for the uses of a node while a walk is below it.
const OPEN: u32 = u32::MAX;

impl Pool {
    pub fn new(proof: Proof) -> Pool {
        let mut pool = Pool {
            alternatives: vec![Vec::new()],
            chosen: vec![0],
            cost: u64::MAX,
            ..Pool::default()
        };
        let choices = pool.absorb(proof, &|source| source, true);
        pool.attempt(&choices, u64::MAX);
        pool
    }

    pub fn derivation(&self, node: usize) -> &Derivation {
        &self.derivations[self.chosen[node]]
    }

    /// Files a proof of a lemma. Returns its derivation, and whether the node is the other way round.
    pub fn add(&mut self, chain: Chain) -> (usize, bool) {
        let mut forms = [chain.equation(), chain.equation().flipped()];
        forms.iter_mut().for_each(Equation::canonicalize);
        let [forward, backward] = forms;
        let is_turned =
            !self.numbers.contains_key(&forward) && self.numbers.contains_key(&backward);
        let node = *self
            .numbers
            .entry(if is_turned { backward } else { forward })
            .or_insert(self.chosen.len());
        (self.file(node, vec![if is_turned { chain.reversed() } else { chain }], 0), is_turned)
    }

    fn file(&mut self, node: usize, chains: Vec<Chain>, clause: usize) -> usize {
        let steps = || chains.iter().flat_map(Chain::all_steps);
        let lemma = |step: &Step| if let Source::Lemma(node) = step.by { Some(node) } else { None };
        let cited: Vec<usize> = steps().filter_map(lemma).collect();
        let cells: usize = steps().map(|step| step.result.len()).sum();
        let cost = STEP * steps().count() as u64 + cells as u64;
        self.work += 30 + 2 * cells as u64;
        if node == self.chosen.len() {
            self.alternatives.push(Vec::new());
            self.chosen.push(self.derivations.len());
        }
        if !self
            .seen
            .insert(cited.iter().fold(mix(node as u64, cost), |hash, &it| mix(hash, it as u64)))
        {
            let is_it = |at: &usize| {
                self.derivations[*at].cost == cost && self.derivations[*at].cited == cited
            };
            if let Some(known) = self.alternatives[node].iter().copied().find(is_it) {
                return known;
            }
        }
        self.cells += cells + 16 * steps().count();
        self.alternatives[node].push(self.derivations.len());
        self.derivations.push(Derivation { node, chains, clause, cited, cost });
        self.derivations.len() - 1
    }

    /// Files all chains of a proof whose clauses are `source` here, and its end if `is_whole`.
    /// Returns a derivation for each node that the proof has.
    pub fn absorb(
        &mut self,
        proof: Proof,
        source: &dyn Fn(Source) -> Source,
        is_whole: bool,
    ) -> Vec<usize> {
        let (mut filed, mut choices) = (Vec::<(usize, bool)>::new(), Vec::new());
        let Refutation { clause, conditions, .. } = proof.refutation.expect("it is a refutation");
        let (count, mut ends) = (proof.lemmas.len(), Vec::new());
        for (at, mut chain) in proof.lemmas.into_iter().chain(conditions).enumerate() {
            chain.edit_steps(&mut |step| match step.by {
                Source::Lemma(at) => {
                    (step.by, step.reversed) =
                        (Source::Lemma(filed[at].0), step.reversed != filed[at].1)
                }
                other => step.by = source(other),
            });
            let Equation { lhs, rhs, sort } = chain.equation();
            let (derivation, reversed) = self.add(chain);
            let node = self.derivations[derivation].node;
            if filed.iter().all(|it| it.0 != node) {
                choices.push(derivation);
            }
            filed.push((node, reversed));
            if at >= count {
                let step = Step {
                    by: Source::Lemma(node),
                    reversed,
                    position: 0,
                    result: rhs,
                    conditions: Vec::new(),
                };
                ends.push(Chain { sort, start: lhs, steps: vec![step] });
            }
        }
        if let (true, Source::Clause(clause)) = (is_whole, source(Source::Clause(clause))) {
            choices.push(self.file(ROOT, ends, clause));
        }
        choices
    }

    /// The nodes that the root rests on without the chain of `cut`, and their cost. There are none
    /// if they form a cycle.
    pub fn reach(&mut self, cut: Option<usize>) -> Option<(Vec<usize>, u64)> {
        let (mut uses, mut order, mut path) =
            (vec![0; self.chosen.len()], Vec::new(), vec![(ROOT, 0)]);
        while let Some((node, at)) = path.pop() {
            self.work += 1;
            uses[node] = OPEN;
            match self.derivation(node).cited.get(at).filter(|_| Some(node) != cut) {
                Some(&next) if uses[next] == OPEN => return None,
                Some(&next) if uses[next] == 0 => path.extend([(node, at + 1), (next, 0)]),
                Some(&next) => {
                    uses[next] += 1;
                    path.push((node, at + 1));
                }
                None => {
                    uses[node] = 1;
                    order.push(node);
                }
            }
        }
        self.work += 10 + self.chosen.len() as u64 / 100;
        // A lemma that is used once, or has one step, takes the place of the steps that cite it.
        let cost = |&node: &usize| {
            let Derivation { cost, chains, .. } = self.derivation(node);
            let is_inlined = uses[node] == 1 || chains.iter().all(|chain| chain.steps.len() == 1);
            cost.saturating_sub(if is_inlined { STEP * 9 / 10 } else { 0 })
        };
        let cost = order.iter().map(cost).sum();
        Some((order, cost))
    }

    /// Chooses these derivations, unless that costs more than `slack` extra.
    pub fn attempt(&mut self, choices: &[usize], slack: u64) -> bool {
        let mut swap =
            |&at: &usize| std::mem::replace(&mut self.chosen[self.derivations[at].node], at);
        let old: Vec<usize> = choices.iter().map(&mut swap).collect();
        let better = self.reach(None).filter(|it| it.1 <= self.cost.saturating_add(slack));
        let Some(better) = better else {
            old.into_iter().rev().for_each(|at| self.chosen[self.derivations[at].node] = at);
            return false;
        };
        (self.selected, self.cost) = better;
        true
    }

    /// Gives each node that is not selected its cheapest derivation from those that are, by Knuth's
    /// form of Dijkstra's algorithm.
    pub fn refresh(&mut self) {
        let (mut users, mut queue) = (vec![Vec::new(); self.chosen.len()], BinaryHeap::new());
        let mut waiting =
            Vec::from_iter(self.derivations.iter().map(|it| (it.cited.len(), it.cost)));
        for (at, derivation) in self.derivations.iter().enumerate() {
            derivation.cited.iter().for_each(|&node| users[node].push(at));
            queue.extend(derivation.cited.is_empty().then_some(Reverse((derivation.cost, at))));
            self.work += 10 + 2 * derivation.cited.len() as u64;
        }
        queue.extend(self.selected.iter().map(|&node| Reverse((0, self.chosen[node]))));
        let mut is_settled = vec![false; self.chosen.len()];
        while let Some(Reverse((cost, at))) = queue.pop() {
            let node = self.derivations[at].node;
            if std::mem::replace(&mut is_settled[node], true) {
                continue;
            }
            self.chosen[node] = at;
            for &user in &users[node] {
                waiting[user] = (waiting[user].0 - 1, waiting[user].1.saturating_add(cost));
                queue.extend(
                    (waiting[user].0 == 0).then_some(Reverse((waiting[user].1.max(1), user))),
                );
            }
        }
    }

    /// Tries another derivation for some selected node.
    pub fn wander(&mut self, rng: &mut Rng, slack: u64) {
        let node = self.selected[rng.usize(..self.selected.len())];
        let other = self.alternatives[node][rng.usize(..self.alternatives[node].len())];
        self.work += 2;
        if other != self.chosen[node] {
            self.attempt(&[other], slack);
        }
    }

    /// For each node, whether it is selected and does not rest on `node`.
    pub fn independent_of(&self, node: usize) -> Vec<bool> {
        let mut is_free = vec![false; self.chosen.len()];
        for &other in self.selected.iter().filter(|&&other| other != node && other != ROOT) {
            is_free[other] = self.derivation(other).cited.iter().all(|&cited| is_free[cited]);
        }
        is_free
    }

    pub fn proof(&self) -> Proof {
        let numbers: HashMap<usize, usize> = self.selected.iter().copied().zip(0..).collect();
        let chains = |node: usize| {
            let mut chains = self.derivation(node).chains.clone();
            let renumber = &mut |step: &mut Step| {
                if let Source::Lemma(node) = &mut step.by {
                    *node = numbers[node];
                }
            };
            chains.iter_mut().for_each(|chain| chain.edit_steps(renumber));
            chains
        };
        let lemmas = self
            .selected
            .iter()
            .filter(|&&node| node != ROOT)
            .flat_map(|&node| chains(node))
            .collect();
        let refutation = Refutation {
            clause: self.derivation(ROOT).clause,
            conditions: chains(ROOT),
            split: None,
        };
        Proof { lemmas, refutation: Some(refutation), ..Proof::default() }
    }
}
