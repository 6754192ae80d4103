//! Whether rules are convergent and reduced, and what they imply.

use hashbrown::HashSet;
use unfail_proof::Ordering;
use unfail_term::{Deadline, Equation, Signature, Term, TermExt, replace, shifted};

use crate::ordering::Order;
use crate::rewriting::System;
use crate::sorts::Scope;
use crate::substitution::{Match, TooLarge, Unifier, clash};

fn is_well_sorted(signature: &Signature, equation: &Equation) -> bool {
    Scope::new(signature).admit_equation(equation).is_ok()
}

fn joins(system: &mut System, s: &Term, t: &Term) -> bool {
    system.normalize(s) == system.normalize(t)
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
            || !deadline.expired() && joins(&mut system, &input.lhs, &input.rhs)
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
    let mut system = System::new(signature, &order, rules.iter().enumerate(), deadline);
    rules.iter().enumerate().all(|(index, rule)| {
        rule.rhs.subterms().all(|(_, subterm)| system.contract(subterm, false).is_none())
            && overlaps_join(&mut system, index, rule).unwrap_or(false)
    })
}

/// Whether all overlaps into the left side of a rule join, and none of them rewrites it.
fn overlaps_join(system: &mut System, index: usize, rule: &Equation) -> Result<bool, TooLarge> {
    let offset = rule.var_bound();
    for (position, subterm) in rule.lhs.subterms().filter(|(_, subterm)| subterm.root().is_some()) {
        let others = system.candidates(subterm).filter(|d| (d.clause, position) != (index, 0));
        for inner in others.filter(|d| !clash(subterm, d.l)).copied().collect::<Vec<_>>() {
            if system.deadline.expired() || Match::default().extend(inner.l, subterm) {
                return Ok(false);
            }
            let Some(unifier) = Unifier::of(subterm, &shifted(inner.l, offset))? else { continue };
            let rewritten = replace(&rule.lhs, position, &shifted(inner.r, offset));
            if !joins(system, &unifier.apply(&rewritten)?, &unifier.apply(&rule.rhs)?) {
                return Ok(false);
            }
        }
    }
    Ok(!system.deadline.expired())
}
