//! Looking for a proof with fewer steps and smaller terms. As in Krympa, each lemma is proved again
//! in other ways, and the cheapest choice among them is kept.

mod again;
mod pool;
mod shortcuts;
#[cfg(test)]
mod tests;

use fastrand::Rng;
use unfail_proof::{Chain, Proof};
use unfail_term::{Clause, Deadline, Signature};

use pool::{Pool, ROOT, STEP};
use shortcuts::Rules;

/// Of more clauses, only those that the proof cites are used.
const MAX_CLAUSES: usize = 400;
/// A pool of more symbols starts afresh from the best proof.
const MAX_CELLS: usize = 4_000_000;
/// The least work for the shortcuts of one lemma, and the work of taking in a symbol of a proof.
const LEAST_EFFORT: u64 = 1_000;
const WORK_PER_CELL: u64 = 12;
/// After so much work without a gain, for each pair of steps, nothing is expected any more.
const PATIENCE: u64 = 2_000_000;
/// In a shortened proof, a lemma that is used once is inlined up to so many steps.
const INLINED: usize = 16;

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

/// A tidy refutation that the kernel has accepted, on its way to a shorter one.
pub struct Shortening<'a> {
    pub signature: &'a Signature,
    pub clauses: &'a [Clause],
    pub proof: &'a mut Proof,
    pub deadline: &'a Deadline,
}

impl<'a> Shortening<'a> {
    fn inputs(&self) -> Vec<(usize, &'a Clause)> {
        let all = if self.clauses.len() > MAX_CLAUSES {
            self.proof.cited_clauses()
        } else {
            (0..self.clauses.len()).collect()
        };
        all.into_iter()
            .map(|at| (at, &self.clauses[at]))
            .filter(|(_, clause)| clause.is_horn())
            .collect()
    }

    /// Takes the pool's choice if it is better and the kernel accepts it. Returns it in any case.
    fn offer(&mut self, pool: &mut Pool, inlined: Option<usize>) -> (Proof, bool) {
        let mut proof = pool.proof();
        inlined.into_iter().for_each(|most| proof.inline(self.clauses, most));
        proof.tidy(self.clauses);
        pool.work += WORK_PER_CELL * cells(&proof) as u64 / 2;
        let cost = |proof: &Proof| STEP as usize * steps(proof) + cells(proof);
        let is_better = cost(&proof) < cost(self.proof) && {
            let verdict = unfail_check::proof(self.signature, self.clauses, &proof);
            debug_assert_eq!(verdict, Ok(()));
            verdict.is_ok()
        };
        if is_better {
            self.proof.clone_from(&proof);
        }
        (proof, is_better)
    }

    fn take_shortcuts(&self, pool: &mut Pool, effort: u64, end: u64, rng: &mut Rng) {
        let rules = Rules::new(self.signature, &self.inputs(), pool);
        for node in pool.selected.clone().into_iter().rev().filter(|&node| node != ROOT) {
            if pool.work < end && !self.deadline.expired() && pool.selected.contains(&node) {
                rules.shorten(node, self.signature, pool, effort, rng);
            }
        }
    }

    /// One look for shortcuts, if `work` allows for it.
    pub fn briefly(&mut self, work: u64) {
        let Some(left) = work.checked_sub(WORK_PER_CELL * cells(self.proof) as u64) else { return };
        if is_plain(self.proof) && left >= 4 * LEAST_EFFORT {
            let mut pool = Pool::new(self.proof.clone());
            let effort =
                (left / pool.selected.len() as u64).clamp(LEAST_EFFORT, 100 * LEAST_EFFORT);
            self.take_shortcuts(&mut pool, effort, left, &mut Rng::with_seed(0));
            self.offer(&mut pool, None);
        }
    }

    /// Goes on until the deadline, the end of `work`, or a long time without a gain. The proof took
    /// `search` units of work to find.
    pub fn thoroughly(&mut self, search: u64, work: u64) {
        if !is_plain(self.proof) {
            return;
        }
        let (mut pool, mut rng, inputs) =
            (Pool::new(self.proof.clone()), Rng::with_seed(0), self.inputs());
        let mut gained_at = 0;
        for round in 0u64.. {
            let (start, count) = (pool.work, steps(self.proof) as u64);
            let patience = PATIENCE.saturating_mul(count.saturating_sub(1).pow(2));
            if self.deadline.expired()
                || start >= work
                || start - gained_at > patience.saturating_add(gained_at)
            {
                break;
            }
            self.take_shortcuts(&mut pool, LEAST_EFFORT << rng.u32(2..6), work, &mut rng);
            let share = pool.work - start + 200_000;
            let end = work.min(pool.work + 2 * share * u64::from(round > 0));
            while pool.work < end && !self.deadline.expired() {
                let node = if rng.u8(..4) == 0 {
                    ROOT
                } else {
                    pool.selected[rng.usize(..pool.selected.len())]
                };
                // Each halving of the effort doubles how often it is tried.
                let effort =
                    (100_000u64 << rng.u32(..).trailing_zeros()).min(3_000_000 + 2 * search);
                again::prove(
                    node,
                    (self.signature, &inputs),
                    &mut pool,
                    effort,
                    &mut rng,
                    self.deadline,
                );
            }
            pool.refresh();
            let (start, length) = (pool.work, share / 2);
            while let Some(left) =
                (start + length).checked_sub(pool.work).filter(|_| !self.deadline.expired())
            {
                // Simulated annealing.
                let slack = -rng.f64().max(1e-9).log2() * (STEP * left / length) as f64 / 3.0;
                pool.wander(&mut rng, slack as u64);
            }
            let (proof, is_better) = self.offer(&mut pool, Some(INLINED));
            if is_better {
                log::info!("a proof of {} steps", steps(self.proof));
                gained_at = pool.work;
            }
            if pool.cells > MAX_CELLS {
                let work = pool.work;
                pool = Pool::new(self.proof.clone());
                pool.work = work;
            } else {
                // Inlined lemmas are instances, which may have shortcuts of their own.
                let proof = if round % 8 == 7 { self.proof.clone() } else { proof };
                let choices = pool.absorb(proof, &|source| source, true);
                pool.attempt(&choices, if round % 8 == 7 { u64::MAX } else { STEP });
            }
        }
    }
}
