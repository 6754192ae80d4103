//! Whether rules are convergent and reduced, straight from the definitions.

use std::time::Duration;

use unfail_completion::Rewriter;
use unfail_order::Order;
use unfail_term::{
    Cell, Deadline, Equation, Shifted, Signature, Term, TermBuf, TermExt, Unifier, Var,
    is_instance, replace,
};

/// The time for what must still be done after the deadline.
pub(super) const GRACE: Duration = Duration::from_millis(50);
/// A critical pair with a larger side counts as not joinable.
const MAX_CELLS: usize = 1 << 22;

pub(super) fn rewriter<'a>(
    signature: &Signature,
    order: &Order,
    equations: impl IntoIterator<Item = &'a Equation>,
) -> Rewriter {
    let mut rewriter = Rewriter::new(signature, order.clone());
    equations.into_iter().for_each(|e| rewriter.add(e, order.greater(&e.lhs, &e.rhs)));
    rewriter
}

fn joins(rewriter: &mut Rewriter, sides: [&Term; 2], deadline: &Deadline) -> bool {
    let [s, t] = sides.map(|side| rewriter.normalize(side, false, deadline));
    s.is_some() && s == t
}

/// The indices of the `inputs` that `system` is not seen to imply.
pub(super) fn unjoined(
    signature: &Signature,
    order: &Order,
    system: &[Equation],
    inputs: &[Equation],
    deadline: &Deadline,
) -> Vec<usize> {
    let mut rewriter = rewriter(signature, order, system);
    let mut is_implied = |input: &Equation| {
        let mut flipped = input.flipped();
        flipped.canonicalize();
        system.contains(input)
            || system.contains(&flipped)
            || joins(&mut rewriter, input.sides(), deadline)
    };
    (0..inputs.len()).filter(|&index| !is_implied(&inputs[index])).collect()
}

/// Whether every rule decreases, no rule rewrites another, and every critical pair joins.
pub(super) fn is_reduced_convergent(
    signature: &Signature,
    order: &Order,
    rules: &[Equation],
    deadline: &Deadline,
) -> bool {
    if !rules.iter().all(|rule| order.greater(&rule.lhs, &rule.rhs)) {
        return false;
    }
    let mut rewriter = rewriter(signature, order, rules);
    let mut by_root = vec![Vec::new(); signature.len()];
    (0..rules.len()).for_each(|index| by_root[rules[index].lhs[0].head() as usize].push(index));
    for (outer, rule) in rules.iter().enumerate() {
        if deadline.expired()
            || rewriter.normalize(&rule.rhs, false, deadline).as_ref() != Some(&rule.rhs)
        {
            return false;
        }
        for (position, subterm) in rule.lhs.subterms() {
            let Some(root) = subterm.root() else { continue };
            for &inner in by_root[root.index()].iter().filter(|&&i| (i, position) != (outer, 0)) {
                let mut unifier = Unifier::default();
                let (other, shift) = (&rules[inner], rule.var_bound());
                if !unifier.unify(subterm, Shifted::new(&other.lhs, shift)) {
                    continue;
                }
                let rename =
                    |cell: &Cell| cell.as_var().map_or(*cell, |v| Cell::var(Var(v.0 + shift)));
                let contractum: TermBuf = other.rhs.iter().map(rename).collect();
                let rewritten = replace(&rule.lhs, position, &contractum);
                let (mut s, mut t) = (TermBuf::new(), TermBuf::new());
                if is_instance(subterm, &other.lhs)
                    || !unifier.apply_into(&rewritten, &mut s, MAX_CELLS)
                    || !unifier.apply_into(&rule.rhs, &mut t, MAX_CELLS)
                    || !joins(&mut rewriter, [&s, &t], deadline)
                {
                    return false;
                }
            }
        }
    }
    true
}
