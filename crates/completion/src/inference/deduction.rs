//! Deduction: the ordered critical pairs between the given clause and the active ones.

use rayon::prelude::*;
use unfail_term::Unifier;

use crate::active::Slot;
use crate::critical_pair::{Assessment, Overlapper, Scratch};
use crate::engine::Completion;
use crate::passive::{Overlap, Pair};

/// A batch is cut into pieces of this many overlaps for the threads.
const PIECE: usize = 24;

/// How many overlaps that were put off are taken up at once, if there are so many.
const RESUMED: usize = 2048;

/// The pairs of one given clause.
struct Scored {
    given: Slot,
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
        let (mut overlaps, mut runs) = (Vec::new(), Vec::new());
        while overlaps.len() < RESUMED {
            let start = overlaps.len();
            let deferred =
                self.deferred.take_best(front, |slot| self.kept.overlaps(slot), &mut overlaps);
            let Some(given) = deferred.or_else(|| self.next_band(front, &mut overlaps)) else {
                break;
            };
            runs.push((given, start..overlaps.len()));
        }
        self.ticks += 40 * runs.len() as u64 + 4 * overlaps.len() as u64;
        let pieces = runs
            .into_iter()
            .flat_map(|(given, run)| overlaps[run].chunks(PIECE).map(move |piece| (given, piece)));
        self.assess_all(&pieces.collect::<Vec<_>>(), front);
    }

    fn assess_all(&mut self, pieces: &[(Slot, &[Overlap])], front: u32) {
        let is_large = || pieces.iter().map(|(_, piece)| piece.len()).sum::<usize>() >= 8 * PIECE;
        let mut results = Vec::new();
        if self.config.parallel && is_large() {
            self.assess_in_parallel(pieces, front, &mut results);
        } else {
            let mut scratch = std::mem::take(&mut self.scratch);
            self.assess_pieces(pieces, front, &mut scratch, &mut results);
            self.scratch = scratch;
        }
        self.complete &= !self.scratch.normalizer.deadline.expired();
        for Scored { given, pairs, deferred } in results {
            self.ticks += 60 + 12 * (pairs.len() + deferred.len()) as u64;
            self.passive.add(given, pairs);
            self.deferred.add(given, deferred);
        }
    }

    fn assess_pieces(
        &self,
        pieces: &[(Slot, &[Overlap])],
        front: u32,
        scratch: &mut Scratch,
        results: &mut Vec<Scored>,
    ) {
        let deadline = scratch.normalizer.deadline.clone();
        let [ceiling, deferred_ceiling] =
            [&self.passive, &self.deferred].map(|pairs| pairs.ceiling().unwrap_or(u32::MAX));
        let (kept, config, laws) = (&self.kept, &self.config, &self.laws);
        let mut overlapper =
            Overlapper { kept, config, laws, scratch, unifier: Unifier::default() };
        for &(given, piece) in pieces.chunks(8).take_while(|_| !deadline.expired()).flatten() {
            let Scored { pairs, deferred, .. } = batch_of(results, given);
            for &overlap in piece {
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
    }

    /// The workers share nothing that changes, so the result and the work are those of one thread.
    fn assess_in_parallel(
        &mut self,
        pieces: &[(Slot, &[Overlap])],
        front: u32,
        results: &mut Vec<Scored>,
    ) {
        let work = |pieces| {
            let (mut scratch, mut results) = (Scratch::default(), Vec::new());
            scratch.normalizer.deadline = self.scratch.normalizer.deadline.clone();
            self.assess_pieces(pieces, front, &mut scratch, &mut results);
            (scratch, results)
        };
        let shares = pieces.len().div_ceil(8 * rayon::current_num_threads());
        for (mut scratch, parts) in pieces.par_chunks(shares).map(work).collect::<Vec<_>>() {
            self.ticks += scratch.take_work();
            self.scratch.pairs += scratch.pairs;
            self.scratch.normalizer.steps += scratch.normalizer.steps;
            for part in parts {
                let batch = batch_of(results, part.given);
                batch.pairs.extend(part.pairs);
                batch.deferred.extend(part.deferred);
            }
        }
    }
}

/// The last batch if it is of this given clause, and else a new one.
fn batch_of(results: &mut Vec<Scored>, given: Slot) -> &mut Scored {
    if results.last().is_none_or(|last| last.given != given) {
        results.push(Scored { given, pairs: Vec::new(), deferred: Vec::new() });
    }
    results.last_mut().expect("there is a batch")
}
