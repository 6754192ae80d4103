//! Whether rules are convergent and reduced, and what they imply.

use hashbrown::HashSet;
use unfail_proof::Ordering;
use unfail_term::{Cell, Deadline, Equation, Signature, Term, TermBuf, TermExt, replace, shifted};

use crate::ordering::Order;
use crate::rewriting::System;
use crate::sorts::Scope;
use crate::substitution::{MAX_CELLS, Match, TooLarge, Unifier, clash, splice};

fn is_well_sorted(signature: &Signature, equation: &Equation) -> bool {
    Scope::new(signature).admit_equation(equation).is_ok()
}

/// The indices of the `inputs` that `equations` are not seen to imply before the deadline.
pub fn unjoined(
    signature: &Signature,
    ordering: &Ordering,
    equations: &[Equation],
    inputs: &[Equation],
    deadline: &Deadline,
) -> Vec<usize> {
    let Some(order) = Order::new(signature, ordering) else { return (0..inputs.len()).collect() };
    let usable = equations.iter().filter(|equation| is_well_sorted(signature, equation));
    let mut system = System::new(signature, &order, usable.enumerate(), deadline);
    let members: HashSet<&Equation> = equations.iter().collect();
    let mut is_implied = |input: &Equation| {
        let mut flipped = input.flipped();
        flipped.canonicalize();
        members.contains(input)
            || members.contains(&flipped)
            || !deadline.expired() && system.normalize(&input.lhs) == system.normalize(&input.rhs)
    };
    (0..inputs.len()).filter(|&index| !is_implied(&inputs[index])).collect()
}

/// Whether every rule decreases, no rule rewrites another, and every critical pair joins. It is
/// false if that cannot be seen before the deadline.
pub fn is_reduced_convergent(
    signature: &Signature,
    ordering: &Ordering,
    rules: &[Equation],
    deadline: &Deadline,
) -> bool {
    let Some(order) = Order::new(signature, ordering) else { return false };
    let is_rule =
        |rule: &Equation| is_well_sorted(signature, rule) && order.greater(&rule.lhs, &rule.rhs);
    if !rules.iter().all(is_rule) {
        return false;
    }
    let mut sorted: Vec<&Equation> = rules.iter().collect();
    sorted.sort_by_cached_key(|rule| rule.lhs.iter().map(|cell| cell.head()).collect::<Vec<_>>());
    let system = Rules { sorted, deadline };
    rules.iter().all(|rule| {
        rule.rhs.subterms().all(|(_, subterm)| system.contract(subterm).is_none())
            && system.overlaps_join(rule).unwrap_or(false)
    })
}

/// Rules in the order of their left sides, as in a dictionary. Variables come after all symbols.
struct Rules<'a> {
    sorted: Vec<&'a Equation>,
    deadline: &'a Deadline,
}

impl<'a> Rules<'a> {
    /// The rules whose left side agrees with `term` up to the first variable of either. If that is
    /// the term's alone, the rule may unify with it but cannot match it.
    fn candidates(&self, term: &Term, may_unify: bool) -> Vec<&'a Equation> {
        let (mut found, mut range) = (Vec::new(), &self.sorted[..]);
        for (at, cell) in term.iter().enumerate() {
            if range.is_empty() || cell.is_var() && may_unify {
                break;
            }
            let (symbols, variables) =
                range.split_at(range.partition_point(|r| !r.lhs[at].is_var()));
            found.extend(variables);
            range = &symbols[symbols.partition_point(|rule| rule.lhs[at].head() < cell.head())..];
            range = &range[..range.partition_point(|rule| rule.lhs[at].head() == cell.head())];
        }
        found.extend(range);
        found
    }

    /// The result of a step at the root.
    fn contract(&self, term: &Term) -> Option<TermBuf> {
        self.candidates(term, false).into_iter().find_map(|rule| {
            let mut matched = Match::default();
            matched.extend(&rule.lhs, term).then(|| matched.apply(&rule.rhs))?
        })
    }

    /// Rewrites from the last position to the first. If it is cut short, the result is still a reduct.
    fn normalize(&self, mut term: TermBuf) -> TermBuf {
        let (mut position, mut steps) = (term.len(), 0u32);
        while position > 0 && term.len() < MAX_CELLS {
            position -= 1;
            if let Some(result) = self.contract(term.at(position)) {
                splice(&mut term, position, &result);
                (position, steps) = (position + result.len(), steps + 1);
                if steps.is_multiple_of(256) && self.deadline.expired() {
                    break;
                }
            }
        }
        term
    }

    /// Whether all overlaps into the left side of a rule join, and none of them rewrites it.
    fn overlaps_join(&self, rule: &Equation) -> Result<bool, TooLarge> {
        let offset = rule.var_bound();
        for (position, subterm) in rule.lhs.subterms().filter(|(_, term)| term.root().is_some()) {
            for inner in self.candidates(subterm, true) {
                if position == 0 && std::ptr::eq(inner, rule) || clash(subterm, &inner.lhs) {
                    continue;
                } else if self.deadline.expired() || Match::default().extend(&inner.lhs, subterm) {
                    return Ok(false);
                }
                let Some(unifier) = Unifier::of(subterm, &shifted(&inner.lhs, offset))? else {
                    continue;
                };
                if self.has_redex_above(&rule.lhs, position, &unifier.apply(&rule.lhs)?) {
                    continue;
                }
                let rewritten = replace(&rule.lhs, position, &shifted(&inner.rhs, offset));
                if self.normalize(unifier.apply(&rewritten)?)
                    != self.normalize(unifier.apply(&rule.rhs)?)
                {
                    return Ok(false);
                }
            }
        }
        Ok(!self.deadline.expired())
    }

    /// Whether `peak`, an instance of `lhs`, has a redex strictly between its root and `position`.
    /// The overlap then needs no test (Küchlin's criterion): that redex makes a higher overlap with
    /// the root, and meets the lower one within a smaller term.
    fn has_redex_above(&self, lhs: &Term, position: usize, peak: &Term) -> bool {
        let pass = |at: usize, cell: &Cell| at + if cell.is_var() { peak[at].size() } else { 1 };
        let position = lhs[..position].iter().fold(0, pass);
        let mut above = (1..position).filter(|&at| at + peak[at].size() > position);
        above.any(|at| self.contract(peak.at(at)).is_some())
    }
}
