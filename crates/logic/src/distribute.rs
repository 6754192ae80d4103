//! From a universal formula in negation normal form to clauses.

use hashbrown::HashSet;
use unfail_term::{Clause, Equation};

use crate::{Formula, with_stack};

/// An atom, and whether it is asserted.
pub type Literal<'a> = (&'a Equation, bool);

/// The disjunctions of the conjunctive normal form.
pub fn distribute(formula: &Formula) -> Vec<Vec<Literal<'_>>> {
    with_stack(|| match formula {
        Formula::Constant(true) => Vec::new(),
        Formula::Constant(false) => vec![Vec::new()],
        Formula::Atom(atom) => vec![vec![(atom, true)]],
        Formula::Not(atom) => vec![atom.atoms().map(|atom| (atom, false)).collect()],
        Formula::Quantified(_, _, body) => distribute(body),
        Formula::And(parts) => parts.iter().flat_map(distribute).collect(),
        Formula::Or(parts) => parts.iter().map(distribute).fold(vec![Vec::new()], multiply),
        Formula::Binary(..) => unreachable!("the formula is in negation normal form"),
    })
}

fn multiply<'a>(
    mut left: Vec<Vec<Literal<'a>>>,
    right: Vec<Vec<Literal<'a>>>,
) -> Vec<Vec<Literal<'a>>> {
    // Extending in place keeps a long clause linear.
    if let [only] = &right[..] {
        left.iter_mut().for_each(|clause| clause.extend(only));
        return left;
    }
    left.iter().flat_map(|l| right.iter().map(move |r| [&l[..], &r[..]].concat())).collect()
}

/// The clause without repeated literals, or nothing for a tautology. A unit always stays.
pub fn clause_of(literals: &[Literal]) -> Option<Clause> {
    let mut clause = Clause::default();
    let mut seen = HashSet::new();
    for &(atom, positive) in literals {
        if literals.len() > 1 {
            let sides = ((&atom.lhs).min(&atom.rhs), (&atom.lhs).max(&atom.rhs));
            if (positive && atom.lhs == atom.rhs) || seen.contains(&(sides, !positive)) {
                return None;
            }
            if !seen.insert((sides, positive)) {
                continue;
            }
        }
        if positive { &mut clause.conclusions } else { &mut clause.conditions }.push(atom.clone());
    }
    Some(clause)
}
