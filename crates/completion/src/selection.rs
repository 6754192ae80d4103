//! Which pair is considered next, and which clause is given next.
//!
//! Selection is fair: scores grow with size, so finitely many clauses come before any one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use unfail_term::Unifier;

use crate::active::{Kept, Slot, Stage};
use crate::critical_pair::{Overlapper, Verdict};
use crate::engine::{Candidate, Completion};
use crate::fact::{Fact, FactId};
use crate::passive::Overlap;
use crate::rewriting::{Mode, Orientation};
use crate::score::Scored;
use crate::trace::InferenceRule;

/// The clauses that rewrite and wait to be given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Waiting {
    queue: BinaryHeap<Reverse<(u32, Slot)>>,
    /// How many clauses had been kept when the last one was given.
    kept_before: u64,
    /// Whether the oldest pair that survives is to be given next.
    wants_oldest: bool,
}

impl Waiting {
    fn best(&mut self, kept: &Kept) -> Option<(u32, Slot)> {
        while kept.entry(self.queue.peek()?.0.1).stage != Stage::Waiting {
            self.queue.pop();
        }
        self.queue.peek().map(|best| best.0)
    }
}

impl Completion {
    pub(crate) fn score(&mut self, fact: &Fact) -> u32 {
        let clause = Scored {
            run: &fact.cells,
            conditions: fact.conditions,
            is_goal: fact.sort.is_none(),
            depth: fact.depth,
        };
        self.config.scoring.score(
            clause,
            &self.kept.system.order,
            &mut self.scratch.normalizer.guards.comparer,
        )
    }

    /// Adds a recorded fact to the waiting clauses.
    pub(crate) fn keep(&mut self, id: FactId, orientation: Orientation, score: u32) -> Slot {
        let slot = self.kept.insert(id, orientation, score);
        self.waiting.queue.push(Reverse((score, slot)));
        self.counters.kept += 1;
        self.ticks += 600 + 80 * self.kept.fact(slot).cells.len() as u64;
        slot
    }

    /// Moves a clause forward in the queue, if it still waits and `score` is better.
    pub(crate) fn improve(&mut self, slot: Slot, score: u32) {
        let entry = self.kept.entry_mut(slot);
        if entry.stage == Stage::Waiting && score < entry.score {
            self.waiting.queue.push(Reverse((score, slot)));
        }
        entry.score = entry.score.min(score);
    }

    /// The next pair, unless a waiting clause should be given first.
    pub(crate) fn select_pair(&mut self) -> Option<Candidate> {
        let newly_kept = self.counters.kept - self.waiting.kept_before;
        let best_waiting = self.waiting.best(&self.kept).map(|(score, _)| score);
        // Pairs are dismissed in runs of bounded length, so that the clock is looked at.
        for _ in 0..1 << 12 {
            let overlaps = |slot| self.kept.overlaps(slot);
            let best = self.passive.best_score(overlaps)?;
            let by_age = self.waiting.wants_oldest && newly_kept == 0 && best > 0;
            let looks_ahead = newly_kept < u64::from(self.config.lookahead);
            let overlap = match best_waiting {
                Some(0) if best > 0 => return None,
                _ if by_age => self.passive.pop_oldest(overlaps)?,
                Some(waiting) if waiting <= best && !looks_ahead => return None,
                _ => self.passive.pop_best(overlaps)?,
            };
            self.counters.selected += 1;
            self.ticks += 100;
            if let Some(mut candidate) = self.rebuild(overlap, self.config.prime) {
                candidate.max_score = if by_age || best == 0 { 0 } else { u32::MAX };
                return Some(candidate);
            }
        }
        None
    }

    /// The critical pair of an overlap, unless it has become needless.
    pub(crate) fn rebuild(&mut self, overlap: Overlap, prime: bool) -> Option<Candidate> {
        let Completion { kept, config, laws, scratch, .. } = self;
        let mut overlapper =
            Overlapper { kept, config, laws, scratch, unifier: Unifier::default() };
        let built = match overlapper.examine(overlap, prime, Mode::FULL.max_cells) {
            Verdict::Needless => return None,
            Verdict::TooLarge => None,
            Verdict::Critical => overlapper.materialize(overlap),
        };
        self.complete &= built.is_some();
        let (mut fact, peak) = built?;
        let rule = if fact.is_unit() { InferenceRule::Deduction } else { InferenceRule::Narrowing };
        self.note(rule, &mut fact, Some(&peak));
        let peak = fact.is_unit().then_some(peak);
        Some(Candidate { peak, ..Candidate::new(fact, u32::MAX) })
    }

    pub(crate) fn select_given(&mut self) -> Option<Slot> {
        let (_, slot) = self.waiting.best(&self.kept)?;
        self.counters.given += 1;
        self.waiting.kept_before = self.counters.kept;
        self.waiting.wants_oldest = self.counters.given.is_multiple_of(u64::from(self.config.age));
        Some(slot)
    }
}
