//! Simplification: an equation is rewritten by the kept rules and equations.
//!
//! A step at the root by an unorientable `l = r` needs the side to strictly encompass `l`. That
//! holds by itself: if the side were a variant of `l`, the step would not be decreasing.

use crate::engine::Completion;
use crate::fact::{Edit, Fact, Rewrite};
use crate::rewriting::Mode;
use crate::trace::InferenceRule;

impl Completion {
    /// Brings every term of a clause to normal form. Returns false if that is beyond the limits.
    pub(crate) fn simplification(&mut self, fact: &mut Fact) -> bool {
        let edits = fact.edits.len();
        let finished = self.normalize_from(fact, 0);
        if fact.edits.len() > edits {
            self.note(InferenceRule::Simplification, fact, None);
        }
        finished
    }

    /// Normalises the terms of a clause that start at `start` or later, and records the steps.
    pub(crate) fn normalize_from(&mut self, fact: &mut Fact, start: usize) -> bool {
        let normalizer = &mut self.scratch.normalizer;
        self.ticks += 100 + 2 * fact.cells.len() as u64;
        // A derived clause that grows this much will never be of use; the goal may need to.
        let max_cells =
            if fact.sort.is_some() { 20_000 + 20 * fact.cells.len() } else { usize::MAX };
        let mode = Mode { max_cells: max_cells.min(Mode::FULL.max_cells), ..Mode::FULL };
        if !normalizer.normalize(&self.kept.system, &fact.cells[start..], mode) {
            return false;
        }
        fact.cells.truncate(start);
        fact.cells.extend_from_slice(&normalizer.out);
        let shifted = |step: &Rewrite| {
            Edit::Rewrite(Rewrite { position: step.position + start as u32, ..*step })
        };
        fact.edits.extend(normalizer.trail.iter().map(shifted));
        true
    }
}
