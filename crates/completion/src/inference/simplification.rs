//! Simplification: an equation is rewritten by the active rules and equations.
//!
//! A step at the root by an unorientable `l = r` needs the side to strictly encompass `l`. That
//! holds by itself: if the side were a variant of `l`, the step would not be decreasing.

use crate::active::Active;
use crate::cost;
use crate::fact::{Edit, Fact, Rewrite};
use crate::rewriting::Mode;
use crate::scratch::Scratch;
use crate::trace::InferenceRule;

/// Brings every term of a clause to normal form. Returns false if that is beyond the limits.
pub(crate) fn simplification(fact: &mut Fact, active: &mut Active, scratch: &mut Scratch) -> bool {
    let edits = fact.edits.len();
    let finished = normalize_from(fact, 0, active, scratch);
    if fact.edits.len() > edits {
        active.facts.note(InferenceRule::Simplification, fact, None);
    }
    finished
}

/// Normalises the terms of a clause that start at `start` or later, and records the steps.
pub(super) fn normalize_from(
    fact: &mut Fact,
    start: usize,
    active: &Active,
    Scratch { normalizer, meter, .. }: &mut Scratch,
) -> bool {
    meter.charge(cost::SIMPLIFY, fact.cells.len());
    // A derived clause that grows this much will never be of use; the goal may need to.
    let max_cells = if fact.sort.is_some() { 20_000 + 20 * fact.cells.len() } else { usize::MAX };
    let max_cells = max_cells.min(Mode::FULL.max_cells);
    let mode = Mode { max_cells, ordered_steps: 100_000, ..Mode::FULL };
    if !normalizer.normalize(active.system(), &fact.cells[start..], mode) {
        return false;
    }
    fact.cells.truncate(start);
    fact.cells.extend_from_slice(&normalizer.out);
    let shifted =
        |step: &Rewrite| Edit::Rewrite(Rewrite { position: step.position + start as u32, ..*step });
    fact.edits.extend(normalizer.trail.iter().map(shifted));
    true
}
