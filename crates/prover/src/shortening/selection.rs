//! The choice of one derivation for each node of the pool, and its cost in steps. A lemma that is
//! used once takes the place of the step that cites it, so it costs a step less than a shared one.
//!
//! A change has two halves. [`Selection::cut`] takes a node's derivation away, with all that only
//! this needs. [`Selection::mend`] gives it another, or the same again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use hashbrown::HashMap;
use unfail_proof::{Chain, Proof, Refutation, Source, Step};

use super::pool::{Derivation, Pool, ROOT, STEP};

/// Of more derivations of a node, a sample is compared.
const COMPARED: usize = 12;

/// The last three fields hold the number of the cut during which they are true.
#[derive(Clone, Copy, Default)]
struct Node {
    chosen: usize,
    uses: u32,
    /// About what a step by it costs, with all that the selection lacks for it.
    price: u64,
    /// The same exactly, if it `is_charged`.
    charge: Option<u64>,
    is_charged: u64,
    /// It rests on the node that is cut, or is on the way there.
    is_blocked: u64,
    /// It takes the derivation `chosen` if it comes into use.
    is_decided: u64,
}

pub(super) struct Selection<'a> {
    pub pool: Pool<'a>,
    nodes: Vec<Node>,
    /// The nodes that the root rests on, each after those that it cites.
    pub order: Vec<usize>,
    pub cost: u64,
    /// The lowest cost so far, and the derivations that had it.
    pub best: (u64, Vec<usize>),
    cuts: u64,
    /// The cost before the cut.
    whole: u64,
    /// The nodes whose uses have been raised since the cut.
    raised: Vec<usize>,
    path: Vec<(usize, usize)>,
}

impl<'a> Selection<'a> {
    pub fn new(pool: Pool<'a>, proof: Proof, rng: &mut Rng) -> Selection<'a> {
        let (nodes, order, raised, path) = Default::default();
        let best = (u64::MAX, Vec::new());
        let mut selection =
            Selection { pool, nodes, order, cost: 0, best, cuts: 0, whole: 0, raised, path };
        selection.take(proof, rng);
        selection
    }

    /// Selects a whole proof.
    pub fn take(&mut self, proof: Proof, rng: &mut Rng) {
        self.pool.filed.clear();
        self.pool.absorb(proof, &|source| source, true, rng);
        self.nodes.iter_mut().for_each(|node| node.uses = 0);
        self.pool.work += self.nodes.len() as u64 / 4;
        (self.cost, self.cuts) = (0, self.cuts + 1);
        let root = self.decide(ROOT)[0];
        assert!(self.build(root, u64::MAX, rng), "a proof has no cycle");
        self.commit(root);
    }

    pub fn derivation(&self, node: usize) -> &Derivation {
        &self.pool.derivations[self.nodes[node].chosen]
    }

    pub fn lemmas(&self) -> impl Iterator<Item = usize> {
        self.order.iter().copied().filter(|&node| node != ROOT)
    }

    pub fn uses(&self, node: usize) -> u32 {
        self.nodes.get(node).map_or(0, |node| node.uses)
    }

    /// Whether a selected node does not rest on the one that is cut.
    pub fn is_free(&self, node: usize) -> bool {
        self.nodes[node].is_blocked != self.cuts
    }

    /// Returns what the cut saves.
    pub fn cut(&mut self, target: usize) -> u64 {
        (self.cuts, self.whole) = (self.cuts + 1, self.cost);
        let (nodes, derivations, cuts) = (&mut self.nodes, &self.pool.derivations, self.cuts);
        let at = self.order.iter().position(|&it| it == target).expect("it is selected");
        nodes[target].is_blocked = cuts;
        for &node in &self.order[at + 1..] {
            let cited = &derivations[nodes[node].chosen].cited;
            if cited.iter().any(|&it| nodes[it].is_blocked == cuts) {
                nodes[node].is_blocked = cuts;
            }
        }
        let mut unused = vec![target];
        while let Some(node) = unused.pop() {
            let derivation = &derivations[nodes[node].chosen];
            self.cost -= derivation.cost - if node == target { 0 } else { STEP };
            nodes[node].is_decided = cuts;
            for &cited in &derivation.cited {
                nodes[cited].uses -= 1;
                match nodes[cited].uses {
                    0 => unused.push(cited),
                    1 => self.cost -= STEP,
                    _ => {}
                }
            }
            self.pool.work += 4;
        }
        self.pool.work += 10 + self.order.len() as u64;
        self.whole - self.cost
    }

    /// Lets the nodes that have just been filed take those derivations. Returns those of `target`.
    fn decide(&mut self, target: usize) -> Vec<usize> {
        let mut own = Vec::new();
        for at in std::mem::take(&mut self.pool.filed) {
            let derivation = &self.pool.derivations[at];
            if derivation.node >= self.nodes.len() {
                let price = self.estimate(derivation).unwrap_or(u64::MAX);
                self.nodes.resize(derivation.node + 1, Node { price, ..Node::default() });
            }
            let node = &mut self.nodes[derivation.node];
            if derivation.node == target {
                own.push(at);
            } else if node.uses == 0 && node.is_decided != self.cuts {
                (node.chosen, node.is_decided) = (at, self.cuts);
            }
        }
        own
    }

    fn estimate(&self, derivation: &Derivation) -> Option<u64> {
        derivation.cited.iter().try_fold(derivation.cost, |sum, &cited| {
            let node = self.nodes.get(cited).filter(|node| node.is_blocked != self.cuts)?;
            let price = [node.price, 2 * STEP, STEP][node.uses.min(2) as usize];
            Some(sum.saturating_add(price.saturating_sub(STEP)))
        })
    }

    /// A derivation that looks cheap.
    fn guess(&mut self, node: usize, rng: &mut Rng) -> Option<usize> {
        let all = &self.pool.alternatives[node];
        let first = if all.len() > COMPARED { rng.usize(..all.len()) } else { 0 };
        let sample = all[first..].iter().chain(&all[..first]).take(COMPARED);
        let rated = sample.chain([&self.nodes[node].chosen]).filter_map(|&at| {
            let derivation = Some(&self.pool.derivations[at]).filter(|it| it.node == node)?;
            Some((self.estimate(derivation)?.saturating_add(rng.u64(..STEP)), at))
        });
        let best = rated.min().map(|it| it.1);
        self.pool.work += 4 * all.len().min(COMPARED) as u64;
        best
    }

    /// Uses `node` once more. False if it has no derivation to take.
    fn raise(&mut self, node: usize, rng: &mut Rng) -> bool {
        if self.nodes[node].is_blocked == self.cuts {
            return false;
        }
        if self.nodes[node].uses == 0 {
            if self.nodes[node].is_decided != self.cuts {
                let Some(chosen) = self.guess(node, rng) else { return false };
                (self.nodes[node].chosen, self.nodes[node].is_decided) = (chosen, self.cuts);
            }
            self.cost += self.derivation(node).cost - STEP;
            self.nodes[node].is_blocked = self.cuts;
            self.path.push((node, 0));
        } else if self.nodes[node].uses == 1 {
            self.cost += STEP;
        }
        self.nodes[node].uses += 1;
        self.raised.push(node);
        true
    }

    /// Uses `node` with all that it rests on. False if that leads to a cycle, or past `bound`.
    fn require(&mut self, node: usize, bound: u64, rng: &mut Rng) -> bool {
        let mut is_fine = self.raise(node, rng);
        while let Some((node, at)) = self.path.pop() {
            self.pool.work += 2;
            is_fine &= self.cost <= bound;
            match self.derivation(node).cited.get(at).filter(|_| is_fine) {
                Some(&next) => {
                    self.path.push((node, at + 1));
                    is_fine = self.raise(next, rng);
                }
                None => self.nodes[node].is_blocked = 0,
            }
        }
        is_fine && self.cost <= bound
    }

    fn build(&mut self, derivation: usize, bound: u64, rng: &mut Rng) -> bool {
        self.cost += self.pool.derivations[derivation].cost;
        (0..self.pool.derivations[derivation].cited.len())
            .all(|at| self.require(self.pool.derivations[derivation].cited[at], bound, rng))
    }

    /// What the whole would cost after `change`, if that succeeds.
    fn trial(&mut self, change: impl FnOnce(&mut Self) -> bool) -> Option<u64> {
        let before = self.cost;
        let after = change(self).then_some(self.cost);
        self.raised.drain(..).for_each(|node| self.nodes[node].uses -= 1);
        self.cost = before;
        after
    }

    /// What a step by `source` adds during a cut, unless it cannot pay.
    pub fn charge(&mut self, source: Source, rng: &mut Rng) -> Option<u64> {
        let Source::Lemma(node) = source else { return Some(STEP) };
        if self.nodes.get(node)?.is_charged != self.cuts {
            let cost = self.trial(|it| it.require(node, it.whole + 2 * STEP, rng));
            let (charge, node) = (cost.map(|it| it + STEP - self.cost), &mut self.nodes[node]);
            (node.charge, node.is_charged) = (charge, self.cuts);
        }
        self.nodes[node].charge
    }

    /// Ends a cut with the best other derivation among `others` and those just filed, unless that
    /// costs more than `slack` extra.
    pub fn mend(&mut self, target: usize, others: &[usize], slack: u64, rng: &mut Rng) {
        let (old, filed) = (self.nodes[target].chosen, self.decide(target));
        let mut best = (self.whole.saturating_add(slack), old);
        for &other in filed.iter().chain(others).filter(|&&it| it != old) {
            if let Some(cost) = self.trial(|it| it.build(other, best.0, rng) && it.cost <= best.0) {
                best = (cost, other);
            }
        }
        assert!(self.build(best.1, u64::MAX, rng), "it was built before");
        if best.1 == old { self.raised.clear() } else { self.commit(best.1) }
    }

    fn commit(&mut self, derivation: usize) {
        self.nodes[self.pool.derivations[derivation].node].chosen = derivation;
        self.raised.clear();
        self.order.clear();
        self.cuts += 1;
        self.path.push((ROOT, 0));
        while let Some((node, at)) = self.path.pop() {
            match self.derivation(node).cited.get(at) {
                Some(&next) => {
                    self.path.push((node, at + 1));
                    if std::mem::replace(&mut self.nodes[next].is_decided, self.cuts) != self.cuts {
                        self.path.push((next, 0));
                    }
                }
                None => self.order.push(node),
            }
        }
        self.pool.work += 3 * self.order.len() as u64;
        if self.cost < self.best.0 {
            self.best = (self.cost, self.choices());
        }
    }

    pub fn choices(&self) -> Vec<usize> {
        self.order.iter().map(|&node| self.nodes[node].chosen).collect()
    }

    /// Prices the nodes that are not selected, by Knuth's form of Dijkstra's algorithm.
    pub fn reprice(&mut self) {
        self.cuts += 1;
        self.decide(usize::MAX);
        let (derivations, mut queue) = (&self.pool.derivations, BinaryHeap::new());
        let (mut users, mut waiting) = (vec![Vec::new(); self.nodes.len()], Vec::new());
        for (at, derivation) in derivations.iter().enumerate() {
            let (mut missing, mut cost) = (0, derivation.cost);
            if self.nodes[derivation.node].uses == 0 && derivation.node != ROOT {
                for &cited in &derivation.cited {
                    match self.nodes[cited].uses {
                        0 => {
                            users[cited].push(at);
                            missing += 1;
                        }
                        1 => cost += STEP,
                        _ => {}
                    }
                }
                queue.extend((missing == 0).then_some(Reverse((cost, at))));
            }
            waiting.push((missing, cost));
        }
        self.pool.work += 30 * derivations.len() as u64;
        self.nodes
            .iter_mut()
            .for_each(|it| it.price = if it.uses > 0 { 3 * STEP } else { u64::MAX });
        while let Some(Reverse((cost, at))) = queue.pop() {
            let node = &mut self.nodes[derivations[at].node];
            if node.price == u64::MAX {
                (node.price, node.chosen) = (cost, at);
            }
            for user in std::mem::take(&mut users[derivations[at].node]) {
                waiting[user] = (waiting[user].0 - 1, waiting[user].1.saturating_add(cost - STEP));
                queue.extend((waiting[user].0 == 0).then_some(Reverse((waiting[user].1, user))));
            }
        }
    }

    pub fn price(&self, node: usize) -> u64 {
        self.nodes.get(node).map_or(u64::MAX, |it| it.price)
    }

    /// Tries other derivations for some selected node.
    pub fn wander(&mut self, slack: u64, rng: &mut Rng) {
        let node = self.order[rng.usize(..self.order.len())];
        let all = &self.pool.alternatives[node];
        self.pool.work += 2;
        if all.len() > 1 {
            let others = [(); 3].map(|()| all[rng.usize(..all.len())]);
            self.cut(node);
            self.mend(node, &others, slack, rng);
        }
    }

    /// The proof that has these derivations, the root's last.
    pub fn proof(&self, choices: &[usize]) -> Proof {
        let all = || choices.iter().map(|&at| &self.pool.derivations[at]);
        let numbers: HashMap<usize, usize> = all().map(|it| it.node).zip(0..).collect();
        let chains = |derivation: &Derivation| -> Vec<Chain> {
            let mut chains = derivation.chains.clone();
            let renumber = &mut |step: &mut Step| {
                if let Source::Lemma(node) = &mut step.by {
                    *node = numbers[node];
                }
            };
            chains.iter_mut().for_each(|chain| chain.edit_steps(renumber));
            chains
        };
        let lemmas = all().filter(|it| it.node != ROOT).flat_map(chains).collect();
        let refutation = all().next_back().map(|root| Refutation {
            clause: root.clause,
            conditions: chains(root),
            split: None,
        });
        Proof { lemmas, refutation, ..Proof::default() }
    }
}
