//! A model against the user's own formulas. This does not rely on the clauses.

use hashbrown::HashSet;
use unfail_logic::{Binder, Formula, Interrupted, Problem, Quantifier, with_stack};
use unfail_proof::{Element, Model};
use unfail_term::{Deadline, Equation, TermExt};

use super::Evaluator;

/// What a model says of a problem. Formulas are given by their index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Judgement {
    /// The assumptions hold and nothing was asked.
    Satisfies,
    /// The assumptions hold and this goal fails.
    Refutes(Counterexample),
    BreaksAssumption(Counterexample),
    SatisfiesGoal,
}

/// A formula that is false.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub formula: usize,
    /// Values for its leading universal variables, at which the rest of it is false.
    pub assignment: Vec<(Binder, Element)>,
}

/// Evaluates every assumption of `problem`, and then the conjectures in `question`.
pub fn judge(
    model: &Model,
    problem: &Problem,
    question: &[usize],
    deadline: &Deadline,
) -> Result<Judgement, Interrupted> {
    let formulas = &problem.formulas;
    let assumptions = (0..formulas.len()).filter(|&at| !formulas[at].role.is_conjecture());
    for formula in assumptions.chain(question.iter().copied()) {
        let Some(assignment) = falsify(model, &formulas[formula].formula, deadline)? else {
            continue;
        };
        let counterexample = Counterexample { formula, assignment };
        return Ok(match formulas[formula].role.is_conjecture() {
            true => Judgement::Refutes(counterexample),
            false => Judgement::BreaksAssumption(counterexample),
        });
    }
    Ok(if question.is_empty() { Judgement::Satisfies } else { Judgement::SatisfiesGoal })
}

/// If a closed formula is false, values for its leading universal variables that show it.
pub fn falsify(
    model: &Model,
    formula: &Formula,
    deadline: &Deadline,
) -> Result<Option<Vec<(Binder, Element)>>, Interrupted> {
    let (mut binders, mut matrix) = (Vec::new(), formula);
    while let Formula::Quantified(Quantifier::Forall, more, body) = matrix {
        binders.extend(more);
        matrix = body;
    }
    let vars = formula.binders().map(|binder| binder.var.index() + 1).max().unwrap_or(0);
    let (evaluator, assignment) = (Evaluator::default(), vec![None; vars]);
    let mut evaluation = Evaluation { model, deadline, evaluator, assignment, steps: 0 };
    let is_false = evaluation.can_be(false, &binders, matrix)?;
    let value = |binder: Binder| (binder, evaluation.assignment[binder.var.index()].unwrap_or(0));
    Ok(is_false.then(|| binders.into_iter().map(value).collect()))
}

struct Evaluation<'a> {
    model: &'a Model,
    deadline: &'a Deadline,
    evaluator: Evaluator,
    assignment: Vec<Option<Element>>,
    steps: u64,
}

impl Evaluation<'_> {
    /// Whether some values of `binders` give `body` the truth value `wanted`. If so they stay
    /// assigned. Variables get values one by one, until the body's is known.
    fn can_be(
        &mut self,
        wanted: bool,
        binders: &[Binder],
        body: &Formula,
    ) -> Result<bool, Interrupted> {
        let mut order = Vec::new();
        let mut unseen: HashSet<_> = binders.iter().map(|binder| binder.var).collect();
        for var in body.atoms().flat_map(Equation::sides).flat_map(TermExt::vars) {
            if unseen.remove(&var) {
                order.extend(binders.iter().find(|binder| binder.var == var));
            }
            if unseen.is_empty() {
                break;
            }
        }
        binders.iter().for_each(|binder| self.assignment[binder.var.index()] = None);
        let mut depth = 0;
        loop {
            self.steps += 1;
            if self.steps.is_multiple_of(1024) && self.deadline.expired() {
                return Err(Interrupted);
            }
            match self.value(body, depth == order.len())? {
                Some(value) if value == wanted => return Ok(true),
                Some(_) => loop {
                    let Some(last) = depth.checked_sub(1) else { return Ok(false) };
                    let Binder { var, sort } = order[last];
                    let value = &mut self.assignment[var.index()];
                    *value = value.map(|v| v + 1).filter(|&v| v < self.model.size(sort));
                    if value.is_some() {
                        break;
                    }
                    depth = last;
                },
                None => {
                    let Binder { var, .. } = order[depth];
                    self.assignment[var.index()] = Some(0);
                    depth += 1;
                }
            }
        }
    }

    /// The truth value in Kleene's logic. It is known if every free variable `is_assigned`.
    fn value(&mut self, formula: &Formula, is_assigned: bool) -> Result<Option<bool>, Interrupted> {
        with_stack(|| match formula {
            Formula::Constant(value) => Ok(Some(*value)),
            Formula::Atom(atom) => Ok(self.evaluator.holds(self.model, atom, &self.assignment)),
            Formula::Not(body) => Ok(self.value(body, is_assigned)?.map(|value| !value)),
            Formula::And(parts) | Formula::Or(parts) => {
                let decisive = matches!(formula, Formula::Or(_));
                let mut result = Some(!decisive);
                for part in parts {
                    match self.value(part, is_assigned)? {
                        Some(value) if value == decisive => return Ok(Some(decisive)),
                        Some(_) => {}
                        None => result = None,
                    }
                }
                Ok(result)
            }
            Formula::Binary(connective, left, right) => {
                let agreed = |[a, b]: [Option<bool>; 2]| a.filter(|_| a == b);
                let left = self.value(left, is_assigned)?;
                let given_right = |right| match left {
                    Some(left) => Some(connective.apply(left, right)),
                    None => agreed([false, true].map(|left| Some(connective.apply(left, right)))),
                };
                match agreed([false, true].map(given_right)) {
                    Some(value) => Ok(Some(value)),
                    None => Ok(self.value(right, is_assigned)?.and_then(given_right)),
                }
            }
            Formula::Quantified(..) if !is_assigned => Ok(None),
            Formula::Quantified(quantifier, binders, body) => {
                let decisive = *quantifier == Quantifier::Exists;
                Ok(Some(self.can_be(decisive, binders, body)? == decisive))
            }
        })
    }
}
