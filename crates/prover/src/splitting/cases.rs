//! The parts of a clause that share no variable, and what must be ground for there to be several.

use hashbrown::{HashMap, HashSet};
use unfail_term::{Clause, Equation, Signature, Sort, TermExt, Var};

/// A clause that is not Horn.
pub(super) struct Disjunction {
    /// How proofs cite it.
    pub number: usize,
    pub clause: Clause,
    /// The variables that need ground values before it can be split, and their sorts.
    pub shared: Vec<Var>,
    pub sorts: Vec<Sort>,
}

fn variables(equation: &Equation) -> impl Iterator<Item = Var> {
    equation.lhs.vars().chain(equation.rhs.vars())
}

impl Disjunction {
    pub fn new(signature: &Signature, number: usize, clause: Clause) -> Disjunction {
        let (mut shared, mut sorts) = (Vec::new(), Vec::new());
        if components(&clause).len() == 1 {
            let mut literals: HashMap<Var, usize> = HashMap::new();
            for equation in clause.equations() {
                let own: HashSet<Var> = variables(equation).collect();
                own.into_iter().for_each(|var| *literals.entry(var).or_default() += 1);
            }
            // The conditions may go on sharing variables, since narrowing finds their values.
            for equation in &clause.conclusions {
                let mut expected = vec![equation.sort; 2];
                for cell in equation.lhs.iter().chain(&equation.rhs) {
                    let sort = expected.pop().expect("the clause is well formed");
                    if let Some(symbol) = cell.as_symbol() {
                        expected.extend(signature.info(symbol).args.iter().rev());
                    } else if let Some(var) = cell.as_var()
                        && literals.remove(&var).is_some_and(|count| count > 1)
                    {
                        shared.push(var);
                        sorts.push(sort);
                    }
                }
            }
        }
        Disjunction { number, clause, shared, sorts }
    }
}

/// The finest parts that share no variable, each once, in the order of their first literals.
pub(super) fn components(clause: &Clause) -> Vec<Clause> {
    let literals: Vec<&Equation> = clause.equations().collect();
    // Each literal points to an earlier one of its part, or to itself if it is the first.
    let mut earlier: Vec<usize> = (0..literals.len()).collect();
    let first = |earlier: &[usize], mut at: usize| {
        while earlier[at] != at {
            at = earlier[at];
        }
        at
    };
    let mut met: HashMap<Var, usize> = HashMap::new();
    for (at, literal) in literals.iter().enumerate() {
        for var in variables(literal) {
            let [a, b] = [*met.entry(var).or_insert(at), at].map(|at| first(&earlier, at));
            earlier[a.max(b)] = a.min(b);
        }
    }
    let mut parts = vec![Clause::default(); literals.len()];
    for (at, &literal) in literals.iter().enumerate() {
        let Clause { conditions, conclusions } = &mut parts[first(&earlier, at)];
        if at < clause.conditions.len() { conditions } else { conclusions }.push(literal.clone());
    }
    let mut seen = HashSet::new();
    parts.retain(|part| *part != Clause::default() && seen.insert(part.clone()));
    parts
}
