//! Deduction: the ordered critical pairs between the given clause and the active ones.

use rayon::prelude::*;
use unfail_index::Relation;
use unfail_term::{TermExt, Unifier};

use crate::active::{Entry, Slot, Stage};
use crate::critical_pair::{Overlapper, Scratch};
use crate::engine::Completion;
use crate::passive::{Overlap, Pair};
use crate::rewriting::Orientation;

/// A batch is cut into pieces of this many overlaps for the threads.
const PIECE: usize = 96;

impl Completion {
    pub(crate) fn deduction(&mut self, given: Slot) {
        let overlaps = self.activate(given);
        let pairs = if self.config.parallel && overlaps.len() >= 3 * PIECE {
            self.score_in_parallel(given, &overlaps)
        } else {
            let mut scratch = std::mem::take(&mut self.scratch);
            let pairs = self.score_pairs(given, &overlaps, &mut scratch);
            self.scratch = scratch;
            pairs
        };
        self.complete &= !self.scratch.normalizer.deadline.expired();
        self.ticks += 300 + 12 * pairs.len() as u64;
        self.passive.add(given, pairs);
        self.resolve_condition(given);
    }

    /// Makes a clause active, and lists the overlaps that may exist between it and the active ones.
    fn activate(&mut self, given: Slot) -> Vec<Overlap> {
        self.kept.entry_mut(given).stage = Stage::Active;
        let Entry { fact, orientation, .. } = *self.kept.entry(given);
        let directions: Vec<bool> =
            self.kept.rules(given).iter().map(|rule| rule.reversed).collect();
        let kept = &mut self.kept;
        let fact = &kept.facts[fact.index()];
        let (lhs, rhs) = fact.directed(false);
        let is_symmetric = fact.is_unit() && directions.len() == 1;
        let end = lhs.len()
            + if orientation == Orientation::None && !is_symmetric { rhs.len() } else { 0 };
        let targets = || fact.cells[..end].subterms().filter(|(_, subterm)| !subterm[0].is_var());
        let sources = || directions.iter().map(|&reversed| (reversed, fact.directed(reversed).0));
        let is_active = |slot: Slot| kept.entries[slot.0 as usize].stage == Stage::Active;
        let (mut overlaps, mut looked) = (Vec::new(), 0);
        // A variable as a left side has rewritten every term of its sort, and overlaps nothing.
        for (reversed, side) in sources().filter(|(_, side)| !side[0].is_var()) {
            looked += kept.into.search(side, Relation::Unifiable, |(outer, position)| {
                overlaps.extend(is_active(outer).then_some(Overlap {
                    outer,
                    position,
                    inner: given,
                    reversed,
                }));
            });
            kept.from.insert(side, (given, reversed));
        }
        for (position, subterm) in targets() {
            let position = position as u32;
            looked += kept.from.search(subterm, Relation::Unifiable, |(inner, reversed)| {
                overlaps.extend(is_active(inner).then_some(Overlap {
                    outer: given,
                    position,
                    inner,
                    reversed,
                }));
            });
            // Two equations that overlap at their roots are found once, from the later one.
            if !fact.is_unit() || position != 0 && position as usize != lhs.len() {
                kept.into.insert(subterm, (given, position));
            }
        }
        self.ticks += looked / 2 + 3 * overlaps.len() as u64 + 100 * end as u64;
        overlaps
    }

    fn score_pairs(&self, given: Slot, overlaps: &[Overlap], scratch: &mut Scratch) -> Vec<Pair> {
        let (deadline, ceiling) =
            (scratch.normalizer.deadline.clone(), self.passive.ceiling().unwrap_or(u32::MAX));
        let (kept, config, laws) = (&self.kept, &self.config, &self.laws);
        let mut overlapper =
            Overlapper { kept, config, laws, scratch, unifier: Unifier::default() };
        let mut pairs = Vec::with_capacity(overlaps.len() / 2);
        for &overlap in overlaps.chunks(4 * PIECE).take_while(|_| !deadline.expired()).flatten() {
            let score = overlapper.score(overlap).filter(|&score| score < ceiling);
            pairs.extend(score.map(|score| Pair::new(score, given, overlap)));
        }
        pairs
    }

    /// The workers share nothing that changes, so the result and the work are those of one thread.
    fn score_in_parallel(&mut self, given: Slot, overlaps: &[Overlap]) -> Vec<Pair> {
        let fresh = || {
            let mut scratch = Scratch::default();
            scratch.normalizer.deadline = self.scratch.normalizer.deadline.clone();
            (scratch, Vec::new())
        };
        let work = |(mut scratch, mut pairs): (Scratch, Vec<Pair>), piece| {
            pairs.extend(self.score_pairs(given, piece, &mut scratch));
            (scratch, pairs)
        };
        let results: Vec<_> =
            overlaps.par_chunks(PIECE).with_max_len(8).fold(fresh, work).collect();
        let mut all = Vec::with_capacity(results.iter().map(|(_, pairs)| pairs.len()).sum());
        for (mut scratch, pairs) in results {
            self.ticks += scratch.take_work();
            self.scratch.pairs += scratch.pairs;
            self.scratch.normalizer.steps += scratch.normalizer.steps;
            all.extend(pairs);
        }
        all
    }
}
