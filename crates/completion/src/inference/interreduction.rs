//! Composition and Collapse: a new rule simplifies the clauses that were kept before it.

use unfail_index::Relation;
use unfail_term::{TermExt, instantiate, replace};

use crate::active::{Slot, size_rank};
use crate::engine::{Candidate, Completion};
use crate::fact::{Fact, Origin, sides};
use crate::learning::Impact;
use crate::rewriting::{Orientation, Rule, match_at};
use crate::trace::InferenceRule;

/// What a new rule does to a kept clause, the strongest effect first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    Subsumes,
    RewritesLeft,
    RewritesRight,
}

impl Completion {
    pub(crate) fn interreduce(&mut self, new: Slot) -> Impact {
        let mut affected = Vec::new();
        for rule in self.kept.rules(new) {
            self.find_affected(new, &rule, &mut affected);
        }
        affected.sort_unstable();
        affected.dedup_by_key(|(slot, _)| *slot);
        // Composition comes last, so that it uses no rule that is about to go.
        affected.sort_by_key(|&(_, effect)| effect);
        let composed =
            affected.iter().filter(|(_, effect)| *effect == Effect::RewritesRight).count() as u32;
        let impact = Impact { removed: affected.len() as u32 - composed, composed };
        for (slot, effect) in affected {
            match effect {
                Effect::Subsumes => {
                    let fact = self.copy(slot);
                    self.note_deletion(&fact);
                    self.kept.remove(slot);
                }
                Effect::RewritesLeft => self.collapse(slot),
                Effect::RewritesRight => self.composition(slot),
            }
        }
        impact
    }

    fn find_affected(&mut self, new: Slot, rule: &Rule, affected: &mut Vec<(Slot, Effect)>) {
        let Completion { kept, scratch, .. } = self;
        let mut tried = 0;
        let looked = kept.subterms.search(
            &rule.lhs,
            Relation::Instance,
            size_rank(&rule.lhs)..=u8::MAX,
            |(id, position)| {
                let Some(slot) = kept.owner(id).filter(|&slot| slot != new) else { return };
                let (fact, position) = (&kept.facts[id.index()], position as usize);
                let (subject, bindings) = (fact.cells.at(position), &mut scratch.bindings);
                tried += 1;
                bindings.clear();
                if !match_at(&rule.lhs, subject, 0, bindings) {
                    return;
                }
                let is_rule = fact.is_unit() && kept.entry(slot).orientation != Orientation::None;
                if rule.applies(&kept.system, subject, bindings, &mut scratch.normalizer.guards) {
                    let on_right = is_rule && position >= fact.cells[0].size();
                    affected.push((
                        slot,
                        if on_right { Effect::RewritesRight } else { Effect::RewritesLeft },
                    ));
                } else if fact.is_unit() && !is_rule && rule.orientation == Orientation::None {
                    let result = instantiate(&rule.rhs, |var| {
                        Some(subject.at(bindings[var.index()] as usize))
                    });
                    let run = replace(&fact.cells, position, &result);
                    let (lhs, rhs) = sides(&run);
                    affected.extend((lhs == rhs).then_some((slot, Effect::Subsumes)));
                    tried += 4;
                }
            },
        );
        self.ticks += 200 + looked / 2 + 12 * tried;
    }

    fn copy(&mut self, slot: Slot) -> Fact {
        let fact = self.kept.fact(slot);
        self.ticks += 400 + 40 * fact.cells.len() as u64;
        fact.derive(fact.cells.clone(), Origin::Fact(self.kept.entry(slot).fact))
    }

    /// A clause whose left side the new rule rewrites is considered anew. That side strictly
    /// encompasses the rule's: had they been variants, the old rule would have rewritten the new.
    fn collapse(&mut self, slot: Slot) {
        let (entry, mut fact) = (*self.kept.entry(slot), self.copy(slot));
        self.kept.remove(slot);
        self.counters.collapsed += 1;
        let was_rule = fact.is_unit() && entry.orientation != Orientation::None;
        self.complete &= self.normalize_from(&mut fact, 0);
        self.note(
            if was_rule { InferenceRule::Collapse } else { InferenceRule::Simplification },
            &mut fact,
            None,
        );
        self.pending.push_back(Candidate::new(fact, entry.score));
    }

    /// A rule's right side is normalised. It keeps its slot, and so its pairs.
    fn composition(&mut self, slot: Slot) {
        let mut fact = self.copy(slot);
        let start = fact.cells[0].size();
        if !self.normalize_from(&mut fact, start) {
            return;
        }
        let (lhs, rhs) = sides(&fact.cells);
        if self.kept.entry(slot).orientation == Orientation::Strict {
            let score = self.score(&fact);
            let id = self.record(fact, Some(InferenceRule::Composition));
            self.kept.replace(slot, id);
            let entry = self.kept.entry_mut(slot);
            entry.score = entry.score.min(score);
            self.enqueue(slot);
        } else if self.kept.system.order.greater(lhs, rhs) {
            // A weak rule must keep its shape, unless it can become a strict one.
            self.collapse(slot);
        }
    }
}
