//! Looking for a proof with fewer steps and smaller terms. As in Krympa, each lemma is proved again
//! in other ways, and the cheapest choice among them is kept.

mod again;
mod annealing;
mod bridges;
mod graph;
mod pairs;
mod parts;
mod pool;
mod selection;
mod shortcuts;
#[cfg(test)]
mod tests;

use std::time::Duration;

use fastrand::Rng;
use unfail_proof::{Chain, Proof, Source};
use unfail_term::platform::Instant;
use unfail_term::{Clause, Deadline, Signature};

use annealing::Annealing;
use pool::{Pool, ROOT, STEP};
use selection::Selection;
use shortcuts::{Reach, Rules};

/// Of more clauses, only those that the proof cites are used.
const MAX_CLAUSES: usize = 400;
/// The least work for the shortcuts of one lemma, and the work of taking in a symbol of a proof.
const LEAST_EFFORT: u64 = 1_000;
const WORK_PER_CELL: u64 = 12;
/// After so much work without a gain, for each pair of steps, nothing is expected any more.
const PATIENCE: u64 = 2_000_000;
const MAX_CELLS: usize = 4_000_000;
/// Under a memory limit, each symbol that the pool may hold is granted so many bytes.
const BYTES_PER_CELL: usize = 200;
/// What is kept in hand for checking and printing.
const TIME_PER_CELL: Duration = Duration::from_nanos(400);
/// After a signal there is no time to check a proof of more symbols.
const MAX_CELLS_LATE: usize = 1_000_000;
/// The most rounds from hot to cold.
const COOLING: u64 = 16;
/// After so many rounds without a gain, and as many as led to the last, annealing starts afresh.
const STALE: u64 = 3 * COOLING;

/// Whether it has neither cases nor names, and states every term.
fn is_plain(proof: &Proof) -> bool {
    proof.cases.is_empty()
        && proof.definitions.is_empty()
        && !proof.chains().any(Chain::is_abridged)
}

fn steps(proof: &Proof) -> usize {
    proof.chains().flat_map(Chain::all_steps).count()
}

fn cells(proof: &Proof) -> usize {
    proof.chains().flat_map(Chain::all_terms).map(<[_]>::len).sum()
}

/// What a plain proof may use.
struct Task<'a> {
    signature: &'a Signature,
    clauses: &'a [Clause],
    /// The Horn clauses that are offered.
    inputs: Vec<usize>,
    /// Whether another goal may be refuted, or another instance of it.
    is_end_free: bool,
    /// The work that the first proof took.
    search: u64,
    /// The symbols that the pool may hold, and the bridges beside it.
    max_cells: usize,
    deadline: &'a Deadline,
}

impl Task<'_> {
    fn axioms(&self) -> Vec<Source> {
        let units = self.inputs.iter().filter(|&&at| self.clauses[at].as_unit().is_some());
        units.map(|&at| Source::Clause(at)).collect()
    }

    fn pool(&self, is_binary: bool) -> Pool<'_> {
        Pool::new(self.signature, self.clauses, is_binary, self.deadline)
    }
}

/// A tidy refutation that the kernel has accepted, on its way to a shorter one.
pub struct Shortening<'a> {
    pub signature: &'a Signature,
    pub clauses: &'a [Clause],
    pub proof: &'a mut Proof,
    pub deadline: &'a Deadline,
}

impl<'a> Shortening<'a> {
    fn task(&self, search: u64, is_end_free: bool) -> Task<'a> {
        let Shortening { signature, clauses, deadline, .. } = *self;
        let mut inputs = match clauses.len() > MAX_CLAUSES {
            true => self.proof.cited_clauses(),
            false => (0..clauses.len()).collect(),
        };
        inputs.retain(|&at| clauses.get(at).is_some_and(Clause::is_horn));
        Task { signature, clauses, inputs, is_end_free, search, max_cells: MAX_CELLS, deadline }
    }

    /// Takes `proof` if it is better and the kernel accepts it.
    fn offer(&mut self, mut proof: Proof) -> bool {
        if self.deadline.is_cancelled() && cells(&proof) > MAX_CELLS_LATE {
            return false;
        }
        proof.tidy(self.clauses);
        let cost = |proof: &Proof| STEP as usize * steps(proof) + cells(proof);
        let is_better = cost(&proof) < cost(self.proof) && {
            let verdict = unfail_check::proof(self.signature, self.clauses, &proof);
            debug_assert_eq!(verdict, Ok(()));
            verdict.is_ok()
        };
        if is_better {
            *self.proof = proof;
        }
        is_better
    }

    /// One look for shortcuts, if `work` allows for it.
    pub fn briefly(&mut self, work: u64) {
        let Some(left) = work.checked_sub(WORK_PER_CELL * cells(self.proof) as u64) else { return };
        if !is_plain(self.proof) || left < 4 * LEAST_EFFORT {
            return;
        }
        let (task, rng) = (self.task(0, true), &mut Rng::with_seed(0));
        let mut selection = Selection::new(task.pool(false), self.proof.clone(), rng);
        let (lemmas, mut equations) = (Vec::from_iter(selection.lemmas()), task.axioms());
        equations.extend(lemmas.iter().map(|&node| Source::Lemma(node)));
        let rules = Rules::new(&equations, &mut selection.pool);
        let effort = (left / selection.order.len() as u64).clamp(LEAST_EFFORT, 100 * LEAST_EFFORT);
        let reach = Reach { effort, slack: 0, growth: 6, distance: 6, paths: 1, bridges: None };
        for node in lemmas.into_iter().rev() {
            if selection.pool.work < left && !self.deadline.expired() && selection.uses(node) > 0 {
                rules.shorten(node, &mut selection, &reach, rng);
            }
        }
        self.offer(selection.proof(&selection.best.1));
    }

    /// Goes on until the deadline, the end of `work`, or a long time without a gain. The proof took
    /// `search` units of work to find.
    pub fn thoroughly(&mut self, search: u64, work: u64, memory: Option<usize>) {
        let reserve =
            TIME_PER_CELL.saturating_mul(cells(self.proof).try_into().unwrap_or(u32::MAX));
        let at = self.deadline.at.map(|at| at.checked_sub(reserve).unwrap_or_else(Instant::now));
        let deadline = &Deadline { at, ..self.deadline.clone() };
        let mut early = Shortening { deadline, proof: self.proof, ..*self };
        let max_cells = memory.map_or(MAX_CELLS, |bytes| MAX_CELLS.min(bytes / BYTES_PER_CELL));
        let (task, rng) = (Task { max_cells, ..early.task(search, true) }, &mut Rng::with_seed(0));
        log::info!("shortening a proof of {} steps", steps(early.proof));
        if is_plain(early.proof) {
            early.anneal(&task, work, log::Level::Info, rng);
        } else if early.proof.chains().any(Chain::is_abridged) {
            log::info!("it leaves terms out, so it stays as it is");
        } else {
            early.by_parts(&task, work, rng);
        }
    }

    /// Gives each part in turn work for each of its steps, and more in each pass.
    fn by_parts(&mut self, task: &Task, mut left: u64, rng: &mut Rng) {
        let (mut share, mut is_done) = (20 * LEAST_EFFORT, false);
        while !is_done && left > 0 && !self.deadline.expired() {
            is_done = true;
            let proof = parts::rebuild(self.proof, self.clauses, &task.inputs, &mut |part| {
                let (clauses, proof) = (&part.clauses[..], &mut part.proof);
                let work = share.saturating_mul(steps(proof) as u64).min(left);
                let mut shortening = Shortening { clauses, proof, ..*self };
                let task = Task {
                    max_cells: task.max_cells,
                    ..shortening.task(task.search, part.is_leaf)
                };
                let spent = shortening.anneal(&task, work, log::Level::Debug, rng);
                (left, is_done) = (left.saturating_sub(spent), is_done && spent < work.max(1));
            });
            if self.offer(proof) {
                log::info!("a proof of {} steps", steps(self.proof));
            }
            share = share.saturating_mul(4);
        }
    }

    /// Anneals again and again, from the best proof or from a new one. Returns the work spent.
    fn anneal(&mut self, task: &Task, work: u64, level: log::Level, rng: &mut Rng) -> u64 {
        let (mut spent, mut gained_at, mut starts_anew) = (0, 0, false);
        let is_hopeful = |proof: &Proof, spent: u64, gained_at: u64| {
            let pairs = (steps(proof) as u64).saturating_sub(1).pow(2);
            spent - gained_at <= PATIENCE.saturating_mul(pairs).saturating_add(gained_at)
        };
        while spent < work && !self.deadline.expired() && is_hopeful(self.proof, spent, gained_at) {
            let mut annealing = Annealing::new(task, self.proof.clone(), work - spent, rng);
            if starts_anew {
                let slack = 8 * annealing.selection.cost;
                annealing.prove_again(ROOT, 1_000 * LEAST_EFFORT, slack, rng);
                annealing.selection.best.0 = u64::MAX;
            }
            // The first coolings are short, so that a large proof soon gains.
            let lengths = (0..).map(|n: u32| COOLING.min(1 << n.min(8)));
            let heats = lengths.flat_map(|it| (0..it).rev().map(|at| at as f64 / COOLING as f64));
            let (mut offered, mut improved_in) = (u64::MAX, 0);
            for (heat, round) in heats.zip(0u64..) {
                annealing.round(heat, rng);
                let (cost, choices) = annealing.selection.best.clone();
                if cost < offered {
                    improved_in = if cost + STEP / 2 < offered { round } else { improved_in };
                    offered = cost;
                    if self.offer(annealing.proof(&choices)) {
                        log::log!(level, "a proof of {} steps", steps(self.proof));
                        gained_at = spent + annealing.work();
                    }
                }
                if !annealing.is_going()
                    || annealing.is_full()
                    || round > 2 * improved_in + STALE
                    || !is_hopeful(self.proof, spent + annealing.work(), gained_at)
                {
                    break;
                }
            }
            (spent, starts_anew) = (spent + annealing.work(), !annealing.is_full() && rng.bool());
        }
        spent
    }
}
