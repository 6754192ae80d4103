//! Replacing a dependency pair by more special ones, after Giesl, Thiemann, Schneider-Kamp and
//! Falke. Every infinite chain of the old pairs gives one of the new.

use unfail_term::{Renaming, Rule, Shifted, Term, TermBuf, TermExt, Unifier, replace};

use super::graph::Estimate;
use crate::rewriting::{is_linear, shifted, unifiable};

const MAX_NEW_PAIRS: usize = 10;
const MAX_SIZE: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refinement {
    Instantiation,
    ForwardInstantiation,
    Narrowing,
}

impl Refinement {
    pub const ALL: [Refinement; 3] =
        [Refinement::Instantiation, Refinement::ForwardInstantiation, Refinement::Narrowing];

    pub fn reason(self) -> &'static str {
        match self {
            Refinement::Instantiation => "its instances that can follow one of these pairs",
            Refinement::ForwardInstantiation => "its instances that one of these pairs can follow",
            Refinement::Narrowing => {
                "its narrowings: its right side is linear and must be rewritten before a pair fits"
            }
        }
    }

    /// What may take the place of `pair` in `component`, if that is a change and a small one.
    pub fn apply(self, pair: &Rule, component: &[&Rule], estimate: &Estimate) -> Option<Vec<Rule>> {
        let mut new: Vec<Rule> = Vec::new();
        // Unifies `own` with a renamed `other`, and puts a renamed `plug` into the right side.
        let mut add = |own: &Term, other: &Term, plug: Option<(usize, &Term)>| {
            let (mut unifier, shift) = (Unifier::default(), pair.var_bound());
            let rhs = match plug {
                Some((position, term)) => replace(&pair.rhs, position, &shifted(term, shift)),
                None => pair.rhs.clone(),
            };
            if unifier.unify(own, Shifted::new(other, shift)) {
                let mut sides = [TermBuf::new(), TermBuf::new()];
                let fits = unifier.apply_into(&pair.lhs, &mut sides[0], MAX_SIZE)
                    && unifier.apply_into(&rhs, &mut sides[1], MAX_SIZE);
                let rule = fits.then(|| canonical(sides))?;
                if !new.contains(&rule) {
                    new.push(rule);
                }
            }
            (new.len() <= MAX_NEW_PAIRS).then_some(())
        };
        match self {
            Refinement::Instantiation => {
                for other in component {
                    add(&pair.lhs, &estimate.forwards.cap(&other.rhs), None)?;
                }
            }
            Refinement::ForwardInstantiation => {
                for other in component {
                    add(&pair.rhs, &estimate.backward_cap(other), None)?;
                }
            }
            Refinement::Narrowing => {
                if !is_linear(&pair.rhs) || component.iter().any(|p| unifiable(&pair.rhs, &p.lhs)) {
                    return None;
                }
                for (position, subterm) in pair.rhs.subterms().filter(|(_, t)| t.root().is_some()) {
                    for &at in estimate.forwards.with_root(subterm.root()) {
                        let rule = &estimate.forwards.rules[at];
                        add(subterm, &rule.lhs, Some((position, &rule.rhs)))?;
                    }
                }
            }
        }
        let same = canonical([pair.lhs.clone(), pair.rhs.clone()]);
        (!new.contains(&same)).then_some(new)
    }
}

fn canonical([mut lhs, mut rhs]: [TermBuf; 2]) -> Rule {
    let mut renaming = Renaming::default();
    renaming.apply(&mut lhs);
    renaming.apply(&mut rhs);
    Rule::new(lhs, rhs)
}
