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
    /// Moving averages over the given clauses, times [`Waiting::MEMORY`].
    sizes: usize,
    depths: usize,
    /// How many clauses had been kept when the last one was given.
    kept_before: u64,
    /// Whether the oldest pair that survives is to be given next.
    wants_oldest: bool,
}

impl Waiting {
    const MEMORY: usize = 16;

    fn best(&mut self, kept: &Kept) -> Option<(u32, Slot)> {
        while kept.entry(self.queue.peek()?.0.1).stage != Stage::Waiting {
            self.queue.pop();
        }
        self.queue.peek().map(|best| best.0)
    }

    pub fn usual_size(&self) -> usize {
        (self.sizes / Waiting::MEMORY).max(8)
    }

    pub fn usual_depth(&self) -> usize {
        self.depths / Waiting::MEMORY
    }
}

impl Completion {
    pub(crate) fn score(&mut self, fact: &Fact) -> u32 {
        let mut clause = Scored {
            run: &fact.cells,
            conditions: fact.conditions,
            is_goal: fact.sort.is_none(),
            depth: fact.depth,
            penalty: fact.penalty,
        };
        let (mut summands, mut sketch) = (Vec::new(), Vec::new());
        if let Some(group) = self.laws.abelian.group
            && fact.is_unit()
            && group.summands(&fact.cells, &mut summands)
        {
            clause.penalty += group.sketch(&fact.cells, &summands, &mut sketch);
            clause.run = &sketch;
        }
        self.config.scoring.score(
            clause,
            &self.kept.system.order,
            &mut self.scratch.normalizer.guards.comparer,
        )
    }

    /// Adds a recorded fact to the waiting clauses.
    pub(crate) fn keep(&mut self, id: FactId, orientation: Orientation, score: u32) -> Slot {
        let slot = self.kept.insert(id, orientation, score);
        self.counters.kept += 1;
        self.ticks += 600 + 80 * self.kept.fact(slot).cells.len() as u64;
        slot
    }

    /// Puts a waiting clause in line, again if its score has improved.
    pub(crate) fn enqueue(&mut self, slot: Slot) {
        let entry = self.kept.entry(slot);
        if entry.stage == Stage::Waiting {
            self.waiting.queue.push(Reverse((self.priority(slot), slot)));
        }
    }

    pub(crate) fn priority(&self, slot: Slot) -> u32 {
        let entry = self.kept.entry(slot);
        let delay = u64::from(entry.doubt) * u64::from(self.config.own) / 1000;
        if entry.score == 0 {
            0
        } else {
            entry.score.saturating_add(delay as u32).min(u32::MAX - 1)
        }
    }

    /// If an overlap that was put off may now beat every clause in line, the score up to which to resume.
    pub(crate) fn reaches_deferred(&mut self) -> Option<u32> {
        let overlaps = |slot| self.kept.overlaps(slot);
        let deferred =
            self.deferred.best_score(overlaps).into_iter().chain(self.bands.next()).min()?;
        let rivals = self
            .passive
            .best_score(overlaps)
            .into_iter()
            .chain(self.waiting.best(&self.kept).map(|best| best.0));
        (deferred < rivals.min().unwrap_or(u32::MAX))
            .then(|| deferred.saturating_add(deferred / 32))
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
        let verdict = match overlapper.unify(overlap, Mode::FULL.max_cells) {
            Verdict::Critical => overlapper.examine(overlap, prime, Mode::FULL.max_cells),
            other => other,
        };
        let built = match verdict {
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
        let (fact, Waiting { sizes, depths, .. }) = (self.kept.fact(slot), &mut self.waiting);
        *sizes = *sizes - *sizes / Waiting::MEMORY + fact.cells.len();
        *depths = *depths - *depths / Waiting::MEMORY + fact.depth as usize;
        self.counters.given += 1;
        self.waiting.kept_before = self.counters.kept;
        self.waiting.wants_oldest = self.counters.given.is_multiple_of(u64::from(self.config.age));
        Some(slot)
    }
}
