//! Making a problem without text.

use unfail_logic::{
    Binder, Connective, Formula, InputFormula, Language, Notation, Quantifier, Role,
};
use unfail_term::{Equation, Sort, Var};

use crate::{Problem, Term};

/// Collects the equations of a [`Problem`]. Each holds for all values of its variables.
///
/// ```
/// use unfail::{Problem, Prover, Term};
///
/// let f = |term| Term::apply("f", [term]);
/// let (x, y) = (|| Term::variable("x"), || Term::variable("y"));
/// let problem = Problem::builder()
///     .implication("injective", [(f(x()), f(y()))], (x(), y()))
///     .axiom("idempotent", f(f(x())), f(x()))
///     .goal("identity", f(x()), x())
///     .build();
/// assert!(Prover::new().prove(&problem)?.status().is_proved());
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ProblemBuilder(unfail_logic::Problem);

impl ProblemBuilder {
    /// Assumes `left = right`.
    pub fn axiom(self, name: &str, left: Term, right: Term) -> ProblemBuilder {
        self.add(name, Role::Axiom, [], (left, right))
    }

    /// Assumes that the sides of `conclusion` are equal whenever those of each condition are.
    pub fn implication(
        self,
        name: &str,
        conditions: impl IntoIterator<Item = (Term, Term)>,
        conclusion: (Term, Term),
    ) -> ProblemBuilder {
        self.add(name, Role::Axiom, conditions, conclusion)
    }

    /// Asks whether `left = right` follows.
    pub fn goal(self, name: &str, left: Term, right: Term) -> ProblemBuilder {
        self.add(name, Role::Conjecture, [], (left, right))
    }

    /// The problem. Its proofs are written in the plain notation.
    pub fn build(self) -> Problem {
        Problem::new(unfail_logic::Problem { notation: Notation::Plain, ..self.0 })
    }

    fn add(
        mut self,
        name: &str,
        role: Role,
        conditions: impl IntoIterator<Item = (Term, Term)>,
        conclusion: (Term, Term),
    ) -> ProblemBuilder {
        let mut variables = Vec::new();
        let mut atom = |(left, right): (Term, Term)| {
            let [lhs, rhs] =
                [left, right].map(|side| side.to_cells(&mut self.0.signature, &mut variables));
            Formula::Atom(Equation::new(lhs, rhs))
        };
        let conditions: Vec<Formula> = conditions.into_iter().map(&mut atom).collect();
        let mut body = atom(conclusion);
        if !conditions.is_empty() {
            body = Formula::binary(Connective::Implies, Formula::all(conditions), body);
        }
        let binders =
            (0..variables.len() as u32).map(|var| Binder { var: Var(var), sort: Sort::INDIVIDUAL });
        self.0.formulas.push(InputFormula {
            name: name.to_owned(),
            role,
            language: Language::Plain,
            formula: Formula::quantified(Quantifier::Forall, binders.collect(), body),
            variables,
            file: "<built>".into(),
            line: self.0.formulas.len() + 1,
        });
        self
    }
}
