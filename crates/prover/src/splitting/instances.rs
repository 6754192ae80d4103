//! Choosing what to split: an instance that the branch does not satisfy yet, with light terms and
//! few cases that stay open.

use std::ops::ControlFlow;

use hashbrown::HashSet;
use unfail_completion::Completion;
use unfail_term::{Clause, Deadline, Equation, Term, TermBuf, instantiate};

use super::cases::{Disjunction, components};
use super::terms::{Evaluator, Value, Values, Vocabulary};

/// What an instance pays, beside the weight of its terms, for each condition that is not known to
/// hold. Most such instances of a clause with shared variables are idle.
const OPEN_CONDITION: usize = 2;
const OPEN_GUESSED_CONDITION: usize = 8;
/// It pays 1 for each open conclusion, up to this many.
const MOST_OPEN: usize = 4;

pub(super) struct Instance {
    pub clause: usize,
    pub instance: Clause,
    /// Those that close at once come first, and then those with conditions.
    pub cases: Vec<Clause>,
    /// Whether ground terms were put in.
    pub is_guess: bool,
}

pub(super) enum Choice {
    Split(Instance),
    /// Every instance holds in the branch.
    AllHold,
    /// The work did not reach one that fails.
    NoneYet,
}

/// What a branch says of equations.
struct Knowledge {
    /// Normal forms that must differ, the lesser first.
    apart: HashSet<[TermBuf; 2]>,
    assumed: HashSet<Clause>,
}

pub(super) struct Search<'a> {
    evaluator: Evaluator<'a>,
    knowledge: Knowledge,
}

fn normal_sides(equation: &Equation, evaluator: &mut Evaluator) -> [TermBuf; 2] {
    let mut sides = equation.sides().map(|side| evaluator.normal_form(side));
    sides.sort_unstable();
    sides
}

fn canonical(mut clause: Clause) -> Clause {
    clause.canonicalize();
    clause
}

/// The equation with the `shared` variables replaced by a part of each of the `values`.
fn substitute(
    equation: &Equation,
    of: &Disjunction,
    values: &[&Value],
    part: fn(&Value) -> &Term,
) -> Equation {
    let value = |var| Some(part(values[of.shared.iter().position(|&shared| shared == var)?]));
    let [lhs, rhs] = equation.sides().map(|side| instantiate(side, value));
    Equation { lhs, rhs, sort: equation.sort }
}

impl Knowledge {
    /// Replaces `best` if this instance fails and is cheaper. Its values weigh `weight`.
    fn consider(
        &self,
        of: &Disjunction,
        values: &[&Value],
        weight: usize,
        best: &mut Option<(usize, Instance)>,
        evaluator: &mut Evaluator,
    ) {
        let bound = best.as_ref().map_or(usize::MAX, |(cost, _)| *cost);
        let (mut cost, mut open, mut is_open) = (weight, HashSet::new(), Vec::new());
        let mut normal = |e| normal_sides(&substitute(e, of, values, |v| &v.normal), evaluator);
        for condition in &of.clause.conditions {
            let sides = normal(condition);
            is_open.push(sides[0] != sides[1]);
            if sides[0] != sides[1] {
                cost += if values.is_empty() { OPEN_CONDITION } else { OPEN_GUESSED_CONDITION };
                if cost >= bound || self.apart.contains(&sides) {
                    return;
                }
                open.insert(sides);
            }
        }
        let mut conclusions = HashSet::new();
        for conclusion in &of.clause.conclusions {
            let sides = normal(conclusion);
            if sides[0] == sides[1] || open.contains(&sides) {
                return;
            }
            let is_refuted = self.apart.contains(&sides);
            is_open.push(!is_refuted);
            conclusions.extend((!is_refuted).then_some(sides));
        }
        cost += conclusions.len().min(MOST_OPEN);
        if cost >= bound {
            return;
        }
        let all = |list: &[Equation]| {
            list.iter().map(|equation| substitute(equation, of, values, |v| &v.term)).collect()
        };
        let instance = Clause {
            conditions: all(&of.clause.conditions),
            conclusions: all(&of.clause.conclusions),
        };
        let mut cases = components(&instance);
        if cases.iter().any(|case| self.assumed.contains(&canonical(case.clone()))) {
            return;
        }
        let open: HashSet<&Equation> =
            instance.equations().zip(is_open).filter(|&(_, is)| is).map(|(e, _)| e).collect();
        cases.sort_by_cached_key(|case| case.equations().any(|equation| open.contains(equation)));
        drop(open);
        let is_guess = !values.is_empty();
        *best = Some((cost, Instance { clause: of.number, instance, cases, is_guess }));
    }
}

impl<'a> Search<'a> {
    /// Trying ground terms may take `effort` units of work.
    pub fn new<'e>(
        completion: &'a mut Completion,
        denied: impl Iterator<Item = &'e Equation>,
        assumed: &[&Clause],
        effort: u64,
        deadline: &'a Deadline,
    ) -> Search<'a> {
        let mut evaluator = Evaluator { completion, work: 0, limit: effort, deadline };
        let apart = denied.map(|equation| normal_sides(equation, &mut evaluator)).collect();
        let assumed = assumed.iter().map(|&clause| canonical(clause.clone())).collect();
        Search { evaluator, knowledge: Knowledge { apart, assumed } }
    }

    /// The choice, and the work that it took.
    pub fn choose(self, disjunctions: &[&Disjunction], vocabulary: &Vocabulary) -> (Choice, u64) {
        let (Search { mut evaluator, knowledge }, mut best) = (self, None);
        let (ready, shared): (Vec<&Disjunction>, Vec<&Disjunction>) =
            disjunctions.iter().partition(|disjunction| disjunction.shared.is_empty());
        ready.iter().for_each(|of| knowledge.consider(of, &[], 0, &mut best, &mut evaluator));
        evaluator.limit = evaluator.limit.saturating_add(evaluator.work);
        let most = shared.iter().map(|disjunction| disjunction.shared.len()).max().unwrap_or(0);
        let mut values = Values::default();
        let end = (1..).try_for_each(|weight| {
            let is_beaten = best.as_ref().is_some_and(|&(cost, _)| cost <= weight);
            let is_past =
                values.greatest(vocabulary).is_some_and(|heaviest| weight > most * heaviest);
            if most == 0 || is_beaten || is_past {
                return ControlFlow::Break(Choice::AllHold);
            }
            values.grow(vocabulary, &mut evaluator).map_break(|()| Choice::NoneYet)?;
            let tried = shared.iter().try_for_each(|of| {
                values.tuples(&of.sorts, weight, &mut evaluator, &mut |tuple, evaluator| {
                    knowledge.consider(of, tuple, weight, &mut best, evaluator);
                    ControlFlow::Continue(())
                })
            });
            tried.map_break(|()| Choice::NoneYet)
        });
        let choice = best.map(|(_, instance)| Choice::Split(instance)).or(end.break_value());
        (choice.unwrap_or(Choice::NoneYet), evaluator.work)
    }
}
