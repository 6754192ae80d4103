//! Negation normal form.

use crate::{Connective, Formula, Quantifier, with_stack};

/// What [`normalize`] does with an equivalence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equivalences {
    Keep,
    /// Writes both sides twice, so the nesting must have been limited first.
    Expand,
}

/// An equivalent of `formula`, or of its negation if not `positive`, that is a constant or else is
/// made of literals, `&`, `|`, quantifiers and the equivalences that are kept.
pub fn normalize(formula: &Formula, positive: bool, mode: Equivalences) -> Formula {
    let part = |formula, positive| normalize(formula, positive, mode);
    with_stack(|| match formula {
        Formula::Constant(value) => Formula::Constant(*value == positive),
        Formula::Atom(_) if positive => formula.clone(),
        Formula::Atom(_) => formula.clone().negated(),
        Formula::Not(body) => part(body, !positive),
        Formula::And(parts) => join(positive, parts.iter().map(|p| part(p, positive))),
        Formula::Or(parts) => join(!positive, parts.iter().map(|p| part(p, positive))),
        Formula::Binary(connective, left, right) => {
            // Each of these is a disjunction of its sides with signs, or the negation of one.
            let (left_sign, right_sign, positive) = match connective {
                Connective::Implies => (false, true, positive),
                Connective::ImpliedBy => (true, false, positive),
                Connective::Nand => (false, false, positive),
                Connective::Nor => (true, true, !positive),
                Connective::Iff => return equivalence(left, right, positive, mode),
                Connective::Xor => return equivalence(left, right, !positive, mode),
            };
            join(
                !positive,
                [part(left, left_sign == positive), part(right, right_sign == positive)],
            )
        }
        Formula::Quantified(quantifier, binders, body) => match part(body, positive) {
            constant @ Formula::Constant(_) => constant,
            body => {
                let universal = (*quantifier == Quantifier::Forall) == positive;
                let quantifier = if universal { Quantifier::Forall } else { Quantifier::Exists };
                Formula::quantified(quantifier, binders.clone(), body)
            }
        },
    })
}

fn equivalence(left: &Formula, right: &Formula, positive: bool, mode: Equivalences) -> Formula {
    let part = |formula, positive| normalize(formula, positive, mode);
    if mode == Equivalences::Expand {
        let forwards = join(false, [part(left, false), part(right, positive)]);
        let backwards = join(false, [part(left, true), part(right, !positive)]);
        return join(true, [forwards, backwards]);
    }
    match (part(left, true), part(right, positive)) {
        (Formula::Constant(true), other) | (other, Formula::Constant(true)) => other,
        (Formula::Constant(false), other) | (other, Formula::Constant(false)) => {
            normalize(&other, false, mode)
        }
        (left, right) => Formula::binary(Connective::Iff, left, right),
    }
}

/// The flat conjunction or disjunction of normal formulas.
fn join(conjunction: bool, parts: impl IntoIterator<Item = Formula>) -> Formula {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Formula::Constant(value) if value == conjunction => {}
            Formula::Constant(_) => return part,
            Formula::And(inner) if conjunction => flat.extend(inner),
            Formula::Or(inner) if !conjunction => flat.extend(inner),
            _ => flat.push(part),
        }
    }
    if conjunction { Formula::all(flat) } else { Formula::any(flat) }
}
