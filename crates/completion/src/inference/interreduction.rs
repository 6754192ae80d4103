//! Composition and Collapse: a new rule simplifies the clauses that were kept before it.

use unfail_term::{TermExt, rewrite_at};

use super::simplification::normalize_from;
use crate::active::{Active, Slot};
use crate::cost;
use crate::fact::{Fact, sides};
use crate::meter::Meter;
use crate::pending::{Candidate, Pending};
use crate::rewriting::{Orientation, match_at};
use crate::scratch::Scratch;
use crate::trace::{InferenceRule, Redundancy};

/// What a new rule does to a kept clause, the strongest effect first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    Subsumes,
    RewritesLeft,
    RewritesRight,
}

/// The clauses that `new` simplifies. Composition comes last, so that it uses no rule that is
/// about to go.
pub(crate) fn affected(new: Slot, active: &Active, scratch: &mut Scratch) -> Vec<(Slot, Effect)> {
    let (Scratch { normalizer, bindings, meter, .. }, mut affected) = (scratch, Vec::new());
    for rule in active.rules(new) {
        let looked = active.possible_instances(&rule.lhs, new, |slot, fact, position| {
            let subject = fact.cells.at(position);
            meter.charge(cost::TRY_INSTANCE, 0);
            bindings.clear();
            if !match_at(&rule.lhs, subject, 0, bindings) {
                return;
            }
            let is_rule = fact.is_unit() && active.entry(slot).orientation != Orientation::None;
            if rule.applies(active.system(), subject, bindings, &mut normalizer.guards) {
                let on_right = is_rule && position >= fact.cells[0].size();
                let effect = if on_right { Effect::RewritesRight } else { Effect::RewritesLeft };
                affected.push((slot, effect));
            } else if fact.is_unit() && !is_rule && rule.orientation == Orientation::None {
                let run = rewrite_at(&fact.cells, position, (&rule.lhs, &rule.rhs));
                let is_trivial = run.as_deref().map(sides).is_some_and(|(lhs, rhs)| lhs == rhs);
                affected.extend(is_trivial.then_some((slot, Effect::Subsumes)));
                meter.charge(cost::TRY_SUBSUMING, 0);
            }
        });
        meter.charge(cost::FIND_INSTANCES, looked as usize / 2);
    }
    affected.sort_unstable();
    affected.dedup_by_key(|(slot, _)| *slot);
    affected.sort_by_key(|&(_, effect)| effect);
    affected
}

fn copy(slot: Slot, active: &Active, meter: &mut Meter) -> Fact {
    meter.charge(cost::COPY, active.fact(slot).cells.len());
    active.copy(slot)
}

/// An equation that is an instance of the new one goes.
pub(crate) fn subsumption(slot: Slot, active: &mut Active, meter: &mut Meter) {
    meter.charge(cost::COPY, active.fact(slot).cells.len());
    active.delete(slot, Redundancy::Subsumed);
}

/// A clause whose left side the new rule rewrites is considered anew. That side strictly
/// encompasses the rule's: had they been variants, the old rule would have rewritten the new.
pub(crate) fn collapse(
    slot: Slot,
    active: &mut Active,
    pending: &mut Pending,
    scratch: &mut Scratch,
) {
    let (entry, mut fact) = (*active.entry(slot), copy(slot, active, &mut scratch.meter));
    active.remove(slot);
    scratch.meter.counters.collapsed += 1;
    if !normalize_from(&mut fact, 0, active, scratch) && !scratch.is_late() {
        pending.lose();
    }
    let was_rule = fact.is_unit() && entry.orientation != Orientation::None;
    let rule = if was_rule { InferenceRule::Collapse } else { InferenceRule::Simplification };
    active.facts.note(rule, &mut fact, None);
    pending.push_back(Candidate::new(fact, entry.score));
}

/// A rule's right side is normalised. It keeps its slot, and so its pairs. Returns whether the slot
/// holds a new rule.
pub(crate) fn composition(
    slot: Slot,
    active: &mut Active,
    pending: &mut Pending,
    scratch: &mut Scratch,
) -> bool {
    let mut fact = copy(slot, active, &mut scratch.meter);
    let start = fact.cells[0].size();
    if !normalize_from(&mut fact, start, active, scratch) {
        return false;
    }
    let (lhs, rhs) = sides(&fact.cells);
    let is_strict = active.entry(slot).orientation == Orientation::Strict;
    if is_strict {
        let id = active.facts.record(fact, Some(InferenceRule::Composition));
        active.replace(slot, id);
    } else if active.order().greater(lhs, rhs) {
        // A weak rule must keep its shape, unless it can become a strict one.
        collapse(slot, active, pending, scratch);
    }
    is_strict
}
