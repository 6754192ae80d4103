//! Orientation: an equation becomes a rule if one side is greater, and is kept as it is otherwise.

use std::cmp::Ordering::{Greater, Less};

use unfail_proof::Chain;
use unfail_term::Term;

use crate::active::Active;
use crate::config::Config;
use crate::fact::{Edit, Fact, sides, step};
use crate::laws::Laws;
use crate::rewriting::Orientation;
use crate::scratch::Scratch;
use crate::trace::InferenceRule;

/// What takes the place of an equation.
pub(crate) enum Conclusion {
    Keep(Fact, Orientation),
    Consider(Fact, InferenceRule),
}

/// There is no conclusion for an equation that cannot be used.
pub(crate) fn orientation(
    mut fact: Fact,
    demanded: bool,
    active: &mut Active,
    laws: &Laws,
    config: &Config,
    scratch: &mut Scratch,
) -> Option<Vec<Conclusion>> {
    let (lhs, rhs) = sides(&fact.cells);
    if !demanded && laws.cancellation.cancel_all(lhs, rhs).is_some() {
        let (depth, id) = (fact.depth, active.facts.record(fact, None));
        let chain = laws.cancellation.derive(&active.facts, id).expect("the equation cancels");
        let fact = Fact::from_chain(chain, depth);
        return Some(vec![Conclusion::Consider(fact, InferenceRule::Cancellation)]);
    }
    // A variable overlaps nothing, so an equation with one for a side cannot stay whole.
    let may_split = !config.keeps_extra_vars || demanded || lhs[0].is_var() || rhs[0].is_var();
    let orientation = match scratch.comparer().compare(active.order(), lhs, rhs) {
        Some(Greater) => Orientation::Strict,
        Some(Less) => {
            fact.edit(Edit::Swap(0));
            Orientation::Strict
        }
        _ if may_split && fact.has_extra_vars() => return splitting(fact, active, laws),
        _ => Orientation::None,
    };
    Some(vec![Conclusion::Keep(fact, orientation)])
}

/// An equation with a variable on one side only cannot rewrite towards that side. It says that the
/// value does not depend on the variable, so it gives way to `l → l'`, `r → r'` and `l' = r'`, where
/// `l'` and `r'` have least constants for such variables. The idea is from Smallbone's Twee.
fn splitting(fact: Fact, active: &mut Active, laws: &Laws) -> Option<Vec<Conclusion>> {
    let (depth, sort) = (fact.depth, fact.sort.expect("a unit has a sort"));
    let id = active.facts.record(fact, None);
    let (l, r) = sides(&active.facts[id].cells);
    let (l0, r0) = (&laws.ground_extra_vars(l, r, sort)?, &laws.ground_extra_vars(r, l, sort)?);
    let derive = |start: &Term, steps: &[(bool, &Term)]| {
        let steps = steps.iter().map(|&(reversed, result)| step(id, reversed, 0, result.to_vec()));
        Fact::from_chain(Chain { sort, start: start.to_vec(), steps: steps.collect() }, depth)
    };
    let consider = |fact| Conclusion::Consider(fact, InferenceRule::Splitting);
    let mut conclusions = vec![consider(derive(l0, &[(false, r0)]))];
    for (side, own, other, reversed) in [(l, l0, r0, false), (r, r0, l0, true)] {
        if side == own {
        } else if active.order().greater(side, other) {
            conclusions.push(consider(derive(side, &[(reversed, other)])));
        } else {
            let weak = derive(side, &[(reversed, other), (!reversed, own)]);
            // The first weak rule may rewrite the second, which then goes the usual way.
            conclusions.push(match conclusions.last() {
                Some(Conclusion::Keep(..)) => consider(weak),
                _ => Conclusion::Keep(weak, Orientation::Weak),
            });
        }
    }
    Some(conclusions)
}
