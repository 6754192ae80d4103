//! Simulated annealing over the ways to prove each lemma. A round seeks new derivations, by
//! shortcuts and by other strategies, and then wanders among all that are known.

use std::collections::BTreeSet;

use fastrand::Rng;
use unfail_proof::{Chain, Proof, Source};

use super::bridges::Bridges;
use super::pool::{ROOT, STEP};
use super::selection::Selection;
use super::shortcuts::{Reach, Rules};
use super::{LEAST_EFFORT, Task, WORK_PER_CELL, again, cells};

/// The percentage of the work that goes to other strategies.
const AGAIN: u64 = 25;
/// They are tried on a lemma that has more steps than this to itself.
const WORTH_AGAIN: u64 = 5;
/// A search may work so long for each symbol that the pool may hold, which bounds its memory.
const WORK_PER_ROOM: u64 = 100;
/// A lemma that is used once is inlined up to so many steps, and beyond if the terms hardly grow.
const INLINED: usize = 16;

pub(super) struct Annealing<'a> {
    task: &'a Task<'a>,
    pub selection: Selection<'a>,
    bridges: Bridges,
    /// The work at which it stops.
    end: u64,
    again_work: u64,
}

/// What a change may cost at a temperature, which is in steps. A few symbols always pass.
fn slack(temperature: f64, rng: &mut Rng) -> u64 {
    (-rng.f64().max(1e-9).ln() * temperature * STEP as f64) as u64 + STEP / 20
}

impl<'a> Annealing<'a> {
    pub fn new(task: &'a Task<'a>, proof: Proof, end: u64, rng: &mut Rng) -> Annealing<'a> {
        let selection = Selection::new(task.pool(true), proof, rng);
        let bridges = Bridges::new(&task.axioms(), &selection.pool);
        Annealing { task, selection, bridges, end, again_work: 0 }
    }

    pub fn work(&self) -> u64 {
        self.selection.pool.work
    }

    pub fn is_going(&self) -> bool {
        self.work() < self.end && !self.task.deadline.expired()
    }

    pub fn is_full(&self) -> bool {
        self.selection.pool.cells > self.task.max_cells
    }

    /// The proof that has these derivations, with its pairs of steps joined into chains.
    pub fn proof(&mut self, choices: &[usize]) -> Proof {
        let mut proof = self.selection.proof(choices);
        proof.inline(self.task.clauses, INLINED, STEP as usize);
        self.selection.pool.work += WORK_PER_CELL * cells(&proof) as u64;
        proof
    }

    fn size(&self, source: Source) -> u64 {
        self.selection.pool.equation(source).size() as u64
    }

    /// What shortcuts may use: the axioms, the selected lemmas, and `others` that are small and
    /// cheap. Small and much used ones come first.
    fn equations(&self, others: usize, rng: &mut Rng) -> Vec<Source> {
        let selection = &self.selection;
        let rated = (1..selection.pool.alternatives.len())
            .filter(|&node| selection.uses(node) == 0 && selection.price(node) < 8 * STEP)
            .map(|node| (Source::Lemma(node), selection.price(node)))
            .map(|(by, price)| (self.size(by) * rng.u64(100..200) + price, by));
        let mut rated = Vec::from_iter(rated);
        rated.sort_unstable();
        let chains = selection.order.iter().flat_map(|&node| &selection.derivation(node).chains);
        let cited: BTreeSet<Source> = chains.flat_map(Chain::all_steps).map(|it| it.by).collect();
        let mut all = self.task.axioms();
        all.extend(selection.lemmas().map(Source::Lemma));
        all.extend(rated.iter().take(others).map(|it| it.1));
        all.sort_by_cached_key(|&by| {
            let weight = match by {
                Source::Lemma(node) => 4 / selection.uses(node).clamp(1, 2),
                _ if cited.contains(&by) => 1,
                _ => 4,
            };
            self.size(by) * u64::from(weight) * rng.u64(50..100)
        });
        all
    }

    fn take_shortcuts(&mut self, temperature: f64, rng: &mut Rng) {
        let (mut lemmas, effort) = (Vec::from_iter(self.selection.lemmas()), 8 * LEAST_EFFORT);
        let mut sizes = Vec::from_iter(lemmas.iter().map(|&it| self.size(Source::Lemma(it))));
        sizes.sort_unstable();
        let most = sizes.get(sizes.len() * 9 / 10).map_or(0, |&size| size as usize + 4);
        let equations = self.equations(rng.usize(..=lemmas.len()), rng);
        let pool = &mut self.selection.pool;
        self.bridges.extend(&equations, most, effort * lemmas.len() as u64, pool);
        let rules = Rules::new(&equations, pool);
        self.selection.reprice();
        rng.shuffle(&mut lemmas);
        for node in lemmas {
            if self.is_going() && self.selection.uses(node) > 0 {
                let reach = Reach {
                    effort: effort << rng.u32(..3),
                    slack: slack(temperature, rng),
                    growth: rng.usize(4..=10),
                    distance: rng.u64(2..=6),
                    paths: 8,
                    bridges: Some(&self.bridges),
                };
                rules.shorten(node, &mut self.selection, &reach, rng);
            }
        }
    }

    /// Has another strategy prove `node`, and takes that proof unless it costs `slack` more.
    pub fn prove_again(&mut self, node: usize, least_effort: u64, slack: u64, rng: &mut Rng) {
        let before = self.work();
        let saved = self.selection.cut(node);
        let is_tried =
            if node == ROOT { self.task.is_end_free } else { saved > WORTH_AGAIN * STEP };
        if is_tried {
            // Each halving of the effort doubles how often it is tried.
            let effort = least_effort << rng.u32(..).trailing_zeros();
            let most =
                (3_000_000 + 2 * self.task.search).min(WORK_PER_ROOM * self.task.max_cells as u64);
            let effort = effort.min(most);
            again::prove(node, self.task, &mut self.selection, effort, rng);
        }
        self.selection.mend(node, &[], slack, rng);
        self.again_work += self.work() - before + 1_000;
    }

    /// `heat` is between 0 and 1.
    pub fn round(&mut self, heat: f64, rng: &mut Rng) {
        let start = self.work();
        self.take_shortcuts(2.0 * heat, rng);
        let length = (self.work() - start) / 2 + 1;
        while self.again_work < self.work() / 100 * AGAIN && self.is_going() {
            let order = &self.selection.order;
            let node = if rng.u8(..4) == 0 { ROOT } else { order[rng.usize(..order.len())] };
            self.prove_again(node, 100 * LEAST_EFFORT, STEP, rng);
        }
        self.selection.reprice();
        let end = self.work() + length;
        while let Some(left) = end.checked_sub(self.work()).filter(|_| self.is_going()) {
            let temperature = (heat + 0.5) * left as f64 / length as f64;
            self.selection.wander(slack(temperature, rng), rng);
        }
        if self.is_going() {
            // Taken apart anew, the chains fall into other pairs.
            let proof = self.proof(&self.selection.choices());
            self.selection.take(proof, rng);
        }
        if self.bridges.cells > self.task.max_cells + self.selection.pool.cells {
            self.bridges = Bridges::new(&self.task.axioms(), &self.selection.pool);
        }
    }
}
