//! The result of completion.

use std::fmt;

use unfail_prover::convergence::{self, Completed, CompletionError, Convergence, Limits};
use unfail_prover::{Stop, UserOrdering};
use unfail_syntax::certificate::write_lemmas;
use unfail_syntax::system::{self, SystemText};
use unfail_term::Equation;

use crate::{Equations, Error, ErrorKind, Ordering, SystemFormat, Term};

/// Rules, and perhaps unorientable equations, that are equivalent to the completed
/// [`Equations`]. The kernel has checked a proof of each.
///
/// ```
/// use unfail::{Equations, Ordering, Prover, SystemKind};
///
/// let groups = Equations::parse("(x * y) * z = x * (y * z) \n e * x = x \n i(x) * x = e")?;
/// let prover = Prover::new().ordering(Ordering::lpo().precedence("i > * > e"));
/// let system = prover.complete(&groups)?;
/// assert_eq!(system.kind(), SystemKind::Convergent);
/// assert_eq!(system.rules().count(), 10);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone)]
pub struct System {
    pub(crate) input: Equations,
    pub(crate) completed: Completed,
}

/// What a [`System`] can be relied on for. It displays as in a saved system.
///
/// ```
/// use unfail::{Equations, Prover, SystemKind};
///
/// let system = Prover::new().complete(&Equations::parse("x * y = y * x")?)?;
/// assert_eq!(system.kind(), SystemKind::GroundConvergent);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SystemKind {
    /// Every equation is oriented, the rules are reduced, and equal terms have one normal form.
    Convergent,
    /// Equal terms have one normal form if unorientable equations are used wherever they make a
    /// term smaller, with its variables taken as constants.
    GroundConvergent,
    /// A limit was reached. Terms with one normal form are equal, but equal terms may have two.
    Incomplete,
}

impl SystemKind {
    fn internal(self) -> system::SystemKind {
        match self {
            SystemKind::Convergent => system::SystemKind::Convergent,
            SystemKind::GroundConvergent => system::SystemKind::GroundConvergent,
            SystemKind::Incomplete => system::SystemKind::Incomplete,
        }
    }
}

impl fmt::Display for SystemKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.internal().name())
    }
}

impl System {
    pub(crate) fn new(
        input: &Equations,
        ordering: Option<&Ordering>,
        limits: &Limits,
    ) -> Result<System, Error> {
        let (signature, equations) = (&input.0.context.signature, &input.0.equations);
        let saved = input.0.ordering.clone().map(|saved| UserOrdering {
            kind: saved.kind,
            precedence: saved.precedence,
            weights: saved.weights,
        });
        let ordering = ordering.map(|ordering| ordering.resolve(signature)).transpose()?.or(saved);
        match convergence::complete(signature, equations, ordering.as_ref(), limits) {
            Ok(completed) => Ok(System { input: input.clone(), completed }),
            Err(CompletionError::Order(cause)) => {
                Err(Error::new(ErrorKind::Usage, cause.to_string()))
            }
            Err(cause) => Err(Error::new(ErrorKind::Internal, cause.to_string())),
        }
    }

    /// Whether completion has finished, and how.
    pub fn kind(&self) -> SystemKind {
        match self.completed.convergence {
            Convergence::Convergent => SystemKind::Convergent,
            Convergence::GroundConvergent => SystemKind::GroundConvergent,
            Convergence::Incomplete(_) => SystemKind::Incomplete,
        }
    }

    /// What the kind means, in plain words and on one line.
    pub fn summary(&self) -> String {
        let cause = match self.completed.convergence {
            Convergence::Convergent => {
                return "Two terms are equal just if these rules give them the same normal form."
                    .into();
            }
            Convergence::GroundConvergent => {
                return "Two ground terms are equal just if ordered rewriting gives them the same normal form.".into();
            }
            Convergence::Incomplete(Stop::Timeout) => "ran out of time",
            Convergence::Incomplete(Stop::MemoryOut) => "ran out of memory",
            Convergence::Incomplete(Stop::Cancelled) => "was interrupted",
            Convergence::Incomplete(Stop::GaveUp | Stop::WorkOut) => "gave up",
        };
        format!("Completion {cause}, so equal terms may have different normal forms.")
    }

    /// The left and right side of each rule.
    pub fn rules(&self) -> impl Iterator<Item = (Term, Term)> {
        self.completed.rules.iter().map(|rule| self.sides(rule))
    }

    /// The sides of each equation that the ordering cannot orient.
    pub fn unorientable(&self) -> impl Iterator<Item = (Term, Term)> {
        self.completed.equations.iter().map(|equation| self.sides(equation))
    }

    fn sides(&self, equation: &Equation) -> (Term, Term) {
        let signature = &self.completed.signature;
        let printer = self.input.0.printer(signature);
        let term = |side| Term::from_cells(signature, side, |var| printer.variable(var).into());
        equation.sides().map(term).into()
    }

    /// The system under a heading with its kind and ordering. [`Equations`] reads it back, in this
    /// and every later release.
    pub fn text(&self, format: SystemFormat) -> String {
        let Completed { signature, order, rules, equations, .. } = &self.completed;
        let (input, kind, summary) = (&*self.input.0, self.kind().internal(), &self.summary());
        SystemText { input, signature, order, kind, rules, equations, summary }
            .write(format.internal())
    }

    /// The chains of equalities that derive each rule from the input, for people.
    pub fn proofs(&self) -> String {
        let Completed { signature, proof, lemmas, rules, equations, .. } = &self.completed;
        let printer = self.input.0.printer(signature);
        let mut out = write_lemmas(&printer, &self.input.0.names, &self.input.0.equations, proof);
        out.push_str("The system\n");
        let members = rules.iter().map(|rule| printer.rule(rule));
        let members = members.chain(equations.iter().map(|equation| printer.equation(equation)));
        out.extend(members.zip(lemmas).map(|(text, at)| format!("  lemma {}: {text}\n", at + 1)));
        out
    }
}

impl fmt::Debug for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("System"))
            .field("kind", &self.kind())
            .field("rules", &self.completed.rules.len())
            .finish_non_exhaustive()
    }
}
