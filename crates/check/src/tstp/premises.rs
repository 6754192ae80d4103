//! The steps from a problem to its clauses, which a refutation may take for granted.

use hashbrown::{HashMap, HashSet};
use unfail_logic::{
    Clausification, Derived, Formula, Premise, Problem, Rectified, Role, Rule, with_stack,
};
use unfail_term::{Cell, Var};

use super::{Inference, Justification, Line};

/// The number of a formula in a role, whatever its variables are called.
type Claim = usize;

/// A source, apart from the names of its parents and its file.
#[derive(PartialEq, Eq, Hash)]
enum Reason {
    File(String),
    Introduced,
    Inference { rule: String, status: String, parents: Vec<Claim> },
}

fn inference(rule: &str, status: &str, parents: &[Claim]) -> Reason {
    Reason::Inference { rule: rule.to_owned(), status: status.to_owned(), parents: parents.into() }
}

#[derive(Default)]
pub struct Premises {
    claims: HashMap<(String, Formula), Claim>,
    steps: HashSet<(Claim, Reason)>,
    by_name: HashMap<String, Claim>,
}

impl Premises {
    pub fn new(problem: &Problem, clausification: &Clausification) -> Premises {
        let mut premises = Premises::default();
        let mut known: HashMap<Premise, Claim> = HashMap::new();
        for premise in clausification.ancestors(0..clausification.clauses.len()) {
            let claim = match premise {
                Premise::Input(index) => {
                    let input = &problem.formulas[index];
                    premises.add(
                        input.role.name(),
                        &input.formula,
                        Reason::File(input.name.clone()),
                    )
                }
                Premise::Derived(index) => {
                    let step = &clausification.derivation[index];
                    let parents: Vec<Claim> = step.parents.iter().map(|p| known[p]).collect();
                    if let Rule::Skolemize(witnesses) = &step.rule {
                        let parent = clausification.formula(problem, step.parents[0]);
                        let parent = Rectified::new(parent, &step.variables, witnesses);
                        premises.add_skolem_steps(&parent, parents[0]);
                    }
                    premises.add_derived(step, &parents)
                }
            };
            known.insert(premise, claim);
        }
        for (clause, origin) in clausification.clauses.iter().zip(&clausification.origins) {
            let reason = match origin.premise {
                Some(premise) => inference("clausify", "thm", &[known[&premise]]),
                None => inference("distinct_objects", "thm", &[]),
            };
            premises.add("plain", &Formula::from_clause(&clausification.signature, clause), reason);
        }
        premises
    }

    fn add_derived(&mut self, step: &Derived, parents: &[Claim]) -> Claim {
        let (role, reason) = match step.rule {
            Rule::NegateConjecture => {
                ("negated_conjecture", inference("negate_conjecture", "cth", parents))
            }
            Rule::Define(_) => ("definition", Reason::Introduced),
            Rule::Normalize => ("plain", inference("normalize", "thm", parents)),
            Rule::Skolemize(_) => ("plain", inference("skolemize", "esa", parents)),
        };
        self.add(role, &step.formula, reason)
    }

    fn add_skolem_steps(&mut self, parent: &Rectified, claim: Claim) {
        let renamed =
            self.add("plain", &parent.formula, inference("variable_rename", "thm", &[claim]));
        let mut parents = vec![claim, renamed];
        for (_, _, formula) in parent.skolem_steps() {
            let step = |&parent: &Claim| {
                self.add("plain", &formula, inference("skolemize", "esa", &[parent]))
            };
            parents = parents.iter().map(step).collect();
        }
    }

    fn add(&mut self, role: &str, formula: &Formula, reason: Reason) -> Claim {
        let claim = self.claim(role, formula);
        self.steps.insert((claim, reason));
        claim
    }

    fn claim(&mut self, role: &str, formula: &Formula) -> Claim {
        let role = Role::from_name(role).map_or(role, |role| role.in_proofs().name());
        let mut matrix = formula.matrix().clone();
        renumber(&mut matrix, &mut HashMap::new(), &mut 0);
        let next = self.claims.len();
        *self.claims.entry((role.to_owned(), matrix)).or_insert(next)
    }

    /// Takes the next line of a refutation, and says whether it is one of the steps.
    pub fn admit(&mut self, line: &Line) -> Result<bool, String> {
        let reason = match &line.source {
            Justification::Missing => return Err("it has no source".to_owned()),
            Justification::Unknown | Justification::Ordering(_) => {
                return Err("its source is not `file`, `introduced` or `inference`".to_owned());
            }
            Justification::File(name) => Reason::File(name.clone()),
            Justification::Introduced => Reason::Introduced,
            Justification::Inference(Inference { rule, status, parents, .. }) => {
                let claim = |parent: &String| {
                    (self.by_name.get(parent).copied()).ok_or_else(|| {
                        format!("it cites `{parent}`, which does not stand above it")
                    })
                };
                inference(rule, status, &parents.iter().map(claim).collect::<Result<Vec<_>, _>>()?)
            }
        };
        let claim = self.claim(&line.role, &line.formula);
        match self.by_name.insert(line.name.clone(), claim) {
            None => Ok(self.steps.contains(&(claim, reason))),
            Some(_) => Err("an earlier step has the same name".to_owned()),
        }
    }
}

/// Numbers each variable where it is bound, or first occurs if it is free.
fn renumber(formula: &mut Formula, numbers: &mut HashMap<Var, Var>, count: &mut u32) {
    let mut next = || Var(std::mem::replace(count, *count + 1));
    match formula {
        Formula::Atom(atom) => {
            for cell in atom.lhs.iter_mut().chain(&mut atom.rhs) {
                if let Some(var) = cell.as_var() {
                    *cell = Cell::var(*numbers.entry(var).or_insert_with(&mut next));
                }
            }
        }
        Formula::Quantified(_, binders, _) => {
            for binder in binders {
                let var = next();
                numbers.insert(std::mem::replace(&mut binder.var, var), var);
            }
        }
        _ => {}
    }
    with_stack(|| formula.parts_mut().for_each(|part| renumber(part, numbers, count)));
}
