//! Clauses with conditions, goals among them.
//!
//! Equations overlap the first condition, which goes when its sides unify. With none left, the
//! clause is a new equation or the contradiction.

use std::cmp::Ordering::{Greater, Less};

use unfail_term::{Term, TermExt, Unifier};

use crate::active::Slot;
use crate::engine::{Candidate, Completion};
use crate::fact::{Edit, Fact, FactId, Origin, literals};
use crate::learning::Impact;
use crate::redundancy::Tester;
use crate::rewriting::{Mode, Orientation};
use crate::trace::InferenceRule;

fn conditions(fact: &Fact) -> impl Iterator<Item = (u32, (&Term, &Term))> {
    (0..fact.conditions).zip(literals(&fact.cells))
}

/// Whether a condition says `x = t` for a term without `x`. Unifying them loses nothing.
fn is_assignment(s: &Term, t: &Term) -> bool {
    [(s, t), (t, s)].iter().any(|(x, t)| x.as_var().is_some_and(|x| !t.has_var(x)))
}

impl Completion {
    pub(crate) fn keep_conditional(&mut self, mut candidate: Candidate) {
        let fact = &mut candidate.fact;
        let trivial: Vec<u32> =
            conditions(fact).filter(|(_, (s, t))| s == t).map(|(index, _)| index).collect();
        trivial.iter().rev().for_each(|&index| fact.edit(Edit::Drop(index)));
        if !trivial.is_empty() {
            self.note(InferenceRule::Deletion, fact, None);
        }
        if fact.is_unit() {
            return self.pending.push_front(candidate);
        } else if fact.conditions == 0 {
            self.contradiction = Some(self.record(candidate.fact, None));
            return;
        } else if self.is_tautology(fact) {
            return self.note_deletion(fact);
        }
        let Candidate { mut fact, max_score, .. } = candidate;
        let mut unifier = Unifier::default();
        let is_refuted =
            fact.sort.is_none() && literals(&fact.cells).all(|(s, t)| unifier.unify(s, t));
        let solved = conditions(&fact)
            .find(|(_, (s, t))| is_refuted || is_assignment(s, t))
            .map(|(index, _)| index);
        if let Some(index) = solved {
            fact.edit(Edit::Select(index));
            let id = self.record(fact, None);
            return self.resolve(id, max_score);
        }
        let orientation = self.arrange(&mut fact);
        if !self.canonicalize(&mut fact) {
            return;
        }
        let (same_shape, cursor) = (
            self.kept.conditionals.get(&(fact.conditions, fact.sort)),
            &mut self.scratch.normalizer.cursor,
        );
        if same_shape.is_some_and(|tree| tree.find(&fact.cells, cursor, |_, _| true).is_some()) {
            self.counters.subsumed += 1;
            return self.note_deletion(&fact);
        }
        let score = self.score(&fact).min(max_score);
        let id = self.record(fact, None);
        let slot = self.keep(id, orientation, score);
        self.appraise(slot, Impact::default());
        self.enqueue(slot);
    }

    /// Whether the conclusion holds anyway, or is one of the conditions.
    fn is_tautology(&mut self, fact: &Fact) -> bool {
        let Some(sort) = fact.sort else { return false };
        let conclusion = &fact.cells[fact.span(fact.conditions)];
        let (l, r) = crate::fact::sides(conclusion);
        let (kept, scratch) = (&self.kept, &mut self.scratch);
        self.collapsed_sorts[sort.index()]
            || conditions(fact).any(|(_, sides)| sides == (l, r) || sides == (r, l))
            || Tester { kept, scratch, joinable: None, without: None, sort: fact.sort }
                .is_subsumed(conclusion)
    }

    /// Puts the greater side of each literal first, and the condition to narrow in front.
    /// Returns how that condition's sides compare.
    fn arrange(&mut self, fact: &mut Fact) -> Orientation {
        let (order, comparer) =
            (&self.kept.system.order, &mut self.scratch.normalizer.guards.comparer);
        self.ticks += 200 + 10 * fact.cells.len() as u64;
        let is_turned = |(s, t): (&Term, &Term)| {
            comparer.compare(order, s, t).map_or(s.len() < t.len(), |o| o == Less)
        };
        let turned: Vec<bool> = literals(&fact.cells).map(is_turned).collect();
        (0..)
            .zip(turned)
            .filter(|&(_, turned)| turned)
            .for_each(|(index, _)| fact.edit(Edit::Swap(index)));
        // A ground condition is settled by rewriting alone, so it holds the clause back for free.
        let preference = |&(index, (s, t)): &(u32, (&Term, &Term))| {
            let symbols = (s.symbols().count() + t.symbols().count()) as isize;
            let rank = match self.config.lightest_condition {
                true => -(s.vars().count() as isize + t.vars().count() as isize) * 1000 + symbols,
                false => symbols,
            };
            (s.is_ground() && t.is_ground(), rank, std::cmp::Reverse(index))
        };
        if let Some((index @ 1.., _)) = conditions(fact).max_by_key(preference) {
            fact.edit(Edit::Select(index));
        }
        let (s, t) = fact.directed(false);
        if comparer.compare(order, s, t) == Some(Greater) {
            Orientation::Strict
        } else {
            Orientation::None
        }
    }

    /// Tries to meet the first condition of a given clause by unifying its sides.
    pub(crate) fn resolve_condition(&mut self, given: Slot) {
        if !self.kept.fact(given).is_unit() {
            let entry = self.kept.entry(given);
            self.resolve(entry.fact, if entry.score == 0 { 0 } else { u32::MAX });
        }
    }

    fn resolve(&mut self, id: FactId, max_score: u32) {
        let fact = &self.kept.facts[id.index()];
        let ((s, t), mut unifier, mut cells) =
            (fact.directed(false), Unifier::default(), Vec::new());
        if !unifier.unify(s, t) {
            return;
        } else if !unifier.apply_into(
            &fact.cells[s.len() + t.len()..],
            &mut cells,
            Mode::FULL.max_cells,
        ) {
            self.complete = false;
            return;
        }
        let mut fact =
            Fact { conditions: fact.conditions - 1, ..fact.derive(cells, Origin::Resolution(id)) };
        self.note(InferenceRule::Narrowing, &mut fact, None);
        self.pending.push_front(Candidate::new(fact, max_score));
    }
}
