//! Ground instances of the clauses that conclude what a goal asks for.
//!
//! A goal may be stated through a predicate: `f(X) = g(X) => p(X)`, and `p(a)`. Its equation
//! `f(a) = g(a)` then occurs nowhere, and nothing steers the search towards it.

use unfail_term::{Clause, Equation, Matcher, TermExt};

use super::input::Input;

/// More would not be a goal in disguise.
const MOST: usize = 4;

/// The instances that have a ground equation between compound terms as a condition.
pub(super) fn instances(inputs: &[Input]) -> Vec<Input> {
    let goals = inputs.iter().map(|input| &input.clause).filter(|clause| clause.is_goal());
    let wanted = goals.flat_map(|goal| &goal.conditions);
    let wanted = wanted.filter(|it| it.lhs.is_ground() && it.rhs.is_ground()).take(MOST);
    let all = wanted.flat_map(|wanted| inputs.iter().filter_map(|input| instance(input, wanted)));
    Some(Vec::from_iter(all.take(MOST + 1))).filter(|all| all.len() <= MOST).unwrap_or_default()
}

fn instance(input: &Input, wanted: &Equation) -> Option<Input> {
    let Clause { conditions, conclusions } = &input.clause;
    let [head] = &conclusions[..] else { return None };
    let is_compound = |it: &Equation| it.lhs.len() > 1 && it.rhs.len() > 1;
    if !conditions.iter().any(is_compound) || head.sort != wanted.sort || head.lhs.is_ground() {
        return None;
    }
    let [s, t] = wanted.sides();
    let matcher = [[s, t], [t, s]].into_iter().find_map(|[s, t]| {
        let mut matcher = Matcher::default();
        (matcher.extend(&head.lhs, s) && matcher.extend(&head.rhs, t)).then_some(matcher)
    })?;
    let apply = |it: &Equation| Equation {
        lhs: matcher.apply(&it.lhs),
        rhs: matcher.apply(&it.rhs),
        sort: it.sort,
    };
    let is_ground = input.clause.terms().flat_map(TermExt::vars).all(|x| matcher.get(x).is_some());
    is_ground.then(|| {
        let conditions = conditions.iter().map(apply).collect();
        Input { clause: Clause { conditions, conclusions: vec![apply(head)] }, ..input.clone() }
    })
}
