//! Clauses with conditions, goals among them, by the unit strategy of Dershowitz for Horn clauses.
//!
//! Equations overlap the first condition, which goes when its sides unify. With none left, the
//! clause is a new equation or the contradiction.

use std::cmp::Ordering::{Greater, Less};

use unfail_term::{Term, TermExt, Unifier};

use crate::active::{Active, Slot};
use crate::config::Config;
use crate::cost;
use crate::fact::{Edit, Fact, FactId, Origin, literals, sides};
use crate::goals::Goals;
use crate::laws::Laws;
use crate::pending::{Candidate, Pending};
use crate::redundancy::Tester;
use crate::rewriting::{Mode, Orientation};
use crate::scratch::Scratch;
use crate::trace::{InferenceRule, Redundancy};

/// The conditions, each with its number.
fn numbered(fact: &Fact) -> impl Iterator<Item = (u32, (&Term, &Term))> {
    (0..fact.conditions).zip(literals(&fact.cells))
}

/// Whether a condition says `x = t` for a term without `x`. Unifying them loses nothing.
fn is_assignment(s: &Term, t: &Term) -> bool {
    [(s, t), (t, s)].iter().any(|(x, t)| x.as_var().is_some_and(|x| !t.has_var(x)))
}

/// Returns a simplified clause with conditions, ready to keep, unless it is redundant or solved.
pub(crate) fn conditions(
    mut candidate: Candidate,
    active: &mut Active,
    pending: &mut Pending,
    goals: &mut Goals,
    laws: &Laws,
    config: &Config,
    scratch: &mut Scratch,
) -> Option<(Fact, Orientation)> {
    let fact = &mut candidate.fact;
    let trivial: Vec<u32> =
        numbered(fact).filter(|(_, (s, t))| s == t).map(|(index, _)| index).collect();
    if let Some(&first) = trivial.first() {
        let joined = fact.cells.at(fact.span(first).start).to_vec();
        trivial.iter().rev().for_each(|&index| fact.edit(Edit::Drop(index)));
        active.facts.note(InferenceRule::Deletion, fact, Some(&joined));
    }
    let mut unifier = Unifier::default();
    let is_refuted = fact.sort.is_none() && literals(&fact.cells).all(|(s, t)| unifier.unify(s, t));
    let solved =
        numbered(fact).find(|(_, (s, t))| is_refuted || is_assignment(s, t)).map(|it| it.0);
    if fact.is_unit() {
        pending.push_front(candidate);
    } else if fact.conditions == 0 {
        goals.refute(active.facts.record(candidate.fact, None));
    } else if is_tautology(fact, active, laws, scratch) {
        active.facts.note_deletion(fact, Redundancy::Subsumed);
    } else if let Some(index) = solved {
        fact.edit(Edit::Select(index));
        let id = active.facts.record(candidate.fact, None);
        resolution(id, candidate.max_score, active, pending);
    } else {
        let orientation = arrange(fact, active, config, scratch);
        if !fact.canonicalize() {
            pending.lose();
        } else if active.subsumes_conditional(fact, &mut scratch.normalizer.cursor) {
            scratch.meter.counters.subsumed += 1;
            active.facts.note_deletion(fact, Redundancy::Subsumed);
        } else {
            return Some((candidate.fact, orientation));
        }
    }
    None
}

/// Whether the conclusion holds anyway, or is one of the conditions.
fn is_tautology(fact: &Fact, active: &Active, laws: &Laws, scratch: &mut Scratch) -> bool {
    let Some(sort) = fact.sort else { return false };
    let conclusion = &fact.cells[fact.span(fact.conditions)];
    let (l, r) = sides(conclusion);
    laws.is_collapsed(sort)
        || numbered(fact).any(|(_, sides)| sides == (l, r) || sides == (r, l))
        || Tester::new(active, scratch, fact.sort).is_subsumed(conclusion)
}

/// Puts the greater side of each literal first, and the condition to narrow in front.
/// Returns how that condition's sides compare.
fn arrange(
    fact: &mut Fact,
    active: &Active,
    config: &Config,
    scratch: &mut Scratch,
) -> Orientation {
    scratch.meter.charge(cost::ARRANGE, fact.cells.len());
    let (order, comparer) = (active.order(), scratch.comparer());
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
        let rank = match config.lightest_condition {
            true => -(s.vars().count() as isize + t.vars().count() as isize) * 1000 + symbols,
            false => symbols,
        };
        (s.is_ground() && t.is_ground(), rank, std::cmp::Reverse(index))
    };
    if let Some((index @ 1.., _)) = numbered(fact).max_by_key(preference) {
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
pub(crate) fn resolve_given(given: Slot, active: &mut Active, pending: &mut Pending) {
    if !active.fact(given).is_unit() {
        let entry = active.entry(given);
        resolution(entry.fact, if entry.score == 0 { 0 } else { u32::MAX }, active, pending);
    }
}

fn resolution(id: FactId, max_score: u32, active: &mut Active, pending: &mut Pending) {
    let fact = &active.facts[id];
    let ((s, t), mut unifier, mut cells) = (fact.directed(false), Unifier::default(), Vec::new());
    let rest = &fact.cells[s.len() + t.len()..];
    if !unifier.unify(s, t) {
        return;
    } else if !unifier.apply_into(rest, &mut cells, Mode::FULL.max_cells) {
        return pending.lose();
    }
    let mut fact =
        Fact { conditions: fact.conditions - 1, ..fact.derive(cells, Origin::Resolution(id)) };
    active.facts.note(InferenceRule::Narrowing, &mut fact, None);
    pending.push_front(Candidate::new(fact, max_score));
}
