//! Deduction: the ordered critical pairs between the given clause and the active ones.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use unfail_term::Unifier;

use crate::active::Slot;
use crate::critical_pair::{Assessment, Overlapper, Scratch};
use crate::engine::Completion;
use crate::passive::{Overlap, Pair};

/// A thread takes this many overlaps at a time.
const PIECE: usize = 12;

/// How many overlaps that were put off are taken up at once, if there are so many.
const RESUMED: usize = 2048;

/// Overlaps that wait to be assessed, in batches of one given clause each.
#[derive(Default)]
struct Round {
    overlaps: Vec<Overlap>,
    /// The given clause of each batch, and where its overlaps end.
    batches: Vec<(Slot, usize)>,
    /// How many overlaps the threads have taken.
    taken: AtomicUsize,
}

/// What came of one batch, or of one thread's part in it.
#[derive(Clone, Default)]
struct Scored {
    pairs: Vec<Pair>,
    deferred: Vec<Pair>,
}

impl Completion {
    pub(crate) fn deduction(&mut self, given: Slot) {
        self.activate(given);
        self.resume_deduction(self.priority(given));
        self.resolve_condition(given);
    }

    /// Takes up the overlaps that were put off until `front`.
    pub(crate) fn resume_deduction(&mut self, front: u32) {
        let mut round = Round::default();
        while round.overlaps.len() < RESUMED {
            let (overlaps, start) =
                (&mut round.overlaps, round.batches.last().map_or(0, |last| last.1));
            let deferred =
                self.deferred.take_best(front, |slot| self.kept.overlaps(slot), overlaps);
            let Some(given) = deferred.or_else(|| self.next_band(front, overlaps)) else { break };
            self.ticks += 40;
            if overlaps.len() > start {
                round.batches.pop_if(|last| last.0 == given);
                round.batches.push((given, overlaps.len()));
            }
        }
        self.ticks += 4 * round.overlaps.len() as u64;
        let results = if self.config.parallel && round.overlaps.len() > 2 * PIECE {
            self.assess_in_parallel(&round, front)
        } else {
            let mut scratch = std::mem::take(&mut self.scratch);
            let results = self.assess(&round, front, &mut scratch);
            self.scratch = scratch;
            results
        };
        self.complete &= !self.scratch.normalizer.deadline.expired();
        for ((given, _), Scored { pairs, deferred }) in round.batches.into_iter().zip(results) {
            self.ticks += 60 + 12 * (pairs.len() + deferred.len()) as u64;
            self.passive.add(given, pairs);
            self.deferred.add(given, deferred);
        }
    }

    /// Takes pieces of a round until none is left. Returns a sorted result for each batch.
    fn assess(&self, round: &Round, front: u32, scratch: &mut Scratch) -> Vec<Scored> {
        let [ceiling, deferred_ceiling] =
            [&self.passive, &self.deferred].map(|pairs| pairs.ceiling().unwrap_or(u32::MAX));
        let (kept, config, laws) = (&self.kept, &self.config, &self.laws);
        let mut overlapper =
            Overlapper { kept, config, laws, scratch, unifier: Unifier::default() };
        let (mut results, mut batch) = (vec![Scored::default(); round.batches.len()], 0);
        for pieces in 1usize.. {
            let start = round.taken.fetch_add(PIECE, Ordering::Relaxed);
            if start >= round.overlaps.len()
                || pieces % 16 == 0 && overlapper.scratch.normalizer.deadline.expired()
            {
                break;
            }
            for (at, &overlap) in (start..).zip(&round.overlaps[start..]).take(PIECE) {
                while at >= round.batches[batch].1 {
                    batch += 1;
                }
                let (given, Scored { pairs, deferred }) =
                    (round.batches[batch].0, &mut results[batch]);
                match overlapper.assess(overlap, front) {
                    Assessment::Scored(score) if score < ceiling => {
                        pairs.push(Pair::new(score, given, overlap))
                    }
                    Assessment::Deferred(score) if score < deferred_ceiling => {
                        deferred.push(Pair::new(score, given, overlap))
                    }
                    _ => {}
                }
            }
        }
        for Scored { pairs, deferred } in &mut results {
            pairs.sort_unstable_by_key(Pair::rank);
            deferred.sort_unstable_by_key(Pair::rank);
        }
        results
    }

    /// The workers share nothing that changes, so the result and the work are those of one thread.
    fn assess_in_parallel(&mut self, round: &Round, front: u32) -> Vec<Scored> {
        let mut helpers = std::mem::take(&mut self.helpers);
        let threads = rayon::current_num_threads();
        helpers.resize_with(threads, Scratch::default);
        let busy = &mut helpers[..threads.min(round.overlaps.len() / PIECE)];
        let assess = |scratch: &mut Scratch| {
            scratch.normalizer.deadline = self.scratch.normalizer.deadline.clone();
            self.assess(round, front, scratch)
        };
        let merge = |mut results: Vec<Scored>, others: Vec<Scored>| {
            for (result, other) in results.iter_mut().zip(others) {
                for (own, more) in
                    [(&mut result.pairs, other.pairs), (&mut result.deferred, other.deferred)]
                {
                    // The stable sort merges two sorted runs in one pass.
                    own.extend(more);
                    own.sort_by_key(Pair::rank);
                }
            }
            results
        };
        let results = busy.par_iter_mut().map(assess).reduce_with(merge);
        for scratch in busy {
            self.ticks += scratch.take_work();
            self.scratch.pairs += std::mem::take(&mut scratch.pairs);
            self.scratch.normalizer.steps += std::mem::take(&mut scratch.normalizer.steps);
        }
        self.helpers = helpers;
        results.expect("some thread is busy")
    }
}
