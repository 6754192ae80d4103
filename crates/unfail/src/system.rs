//! The result of completion.

use std::borrow::Cow;
use std::fmt;

use unfail_proof::Chain;
use unfail_prover::convergence::{self, Completed, CompletionError, Convergence, Limits};
use unfail_prover::{Stop, UserOrdering};
use unfail_syntax::Printer;
use unfail_syntax::certificate::write_lemmas;
use unfail_syntax::system::{self, EquationSet, SavedOrdering, SystemText};
use unfail_term::{Equation, TermBuf, TermExt};

use crate::observer::Relay;
use crate::{Elements, Equations, Error, ErrorKind, Observer, Ordering, SystemFormat, Term};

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
    elements: Option<Elements>,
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

/// The ordering that is `chosen`, or else saved. Words are always ordered, by default shortlex.
fn choose_ordering(
    set: &EquationSet,
    chosen: Option<&Ordering>,
) -> Result<Option<UserOrdering>, Error> {
    let resolve = |ordering: &Ordering| {
        let UserOrdering { kind, precedence, weights } =
            ordering.resolve(&set.context.signature)?;
        Ok::<_, Error>(SavedOrdering { kind, precedence, weights })
    };
    let ordering = match (&set.alphabet, chosen, set.ordering.clone()) {
        (None, Some(chosen), _) => Some(resolve(chosen)?),
        (None, None, saved) => saved,
        (Some(alphabet), None, Some(saved)) => Some(alphabet.complete(saved)),
        (Some(alphabet), chosen, _) => Some(
            alphabet.complete(resolve(&chosen.map_or_else(Ordering::kbo, Ordering::for_words))?),
        ),
    };
    Ok(ordering.map(|SavedOrdering { kind, precedence, weights }| UserOrdering {
        kind,
        precedence,
        weights,
    }))
}

/// Whether an equation, used either way, could put a term where another sort belongs.
fn needs_sorts(lemma: &Chain) -> bool {
    let equation = lemma.equation();
    let brings_variables =
        |[from, to]: [&unfail_term::Term; 2]| to.vars().any(|x| !from.has_var(x));
    unfail_syntax::collapses(&equation)
        || brings_variables(equation.sides()) && brings_variables(equation.flipped().sides())
}

impl System {
    pub(crate) fn new(
        input: &Equations,
        ordering: Option<&Ordering>,
        limits: &Limits,
        observer: &mut dyn Observer,
    ) -> Result<System, Error> {
        let (signature, equations) = (&input.0.context.signature, &input.0.equations);
        let ordering = choose_ordering(&input.0, ordering)?;
        let mut relay = Relay::new(&input.0.context, observer);
        relay.alphabet = input.0.alphabet.as_ref();
        match convergence::complete(
            signature,
            equations,
            input.0.stated,
            ordering.as_ref(),
            limits,
            &mut relay,
        ) {
            Ok(completed)
                if input.0.has_sorts && completed.proof.lemmas.iter().any(needs_sorts) =>
            {
                let message =
                    "the module's sorts matter: it equates terms whatever some variable stands for";
                Err(Error::new(ErrorKind::Inappropriate, message))
            }
            Ok(completed) => {
                let elements = (input.0.alphabet.as_ref())
                    .filter(|_| completed.convergence == Convergence::Convergent)
                    .map(|alphabet| Elements::count(alphabet, &completed.rules));
                Ok(System { input: input.clone(), completed, elements })
            }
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
        let terms = if self.input.0.alphabet.is_some() { "words" } else { "terms" };
        let cause = match self.completed.convergence {
            Convergence::Convergent => {
                return format!(
                    "Two {terms} are equal just if these rules give them the same normal form."
                );
            }
            Convergence::GroundConvergent => {
                return "Two ground terms are equal just if ordered rewriting gives them the same normal form.".into();
            }
            Convergence::Incomplete(Stop::Timeout) => "ran out of time",
            Convergence::Incomplete(Stop::MemoryOut) => "ran out of memory",
            Convergence::Incomplete(Stop::Cancelled) => "was interrupted",
            Convergence::Incomplete(Stop::WorkOut) => "has done the work that it was allowed",
            Convergence::Incomplete(Stop::GaveUp | Stop::NoModel) => "gave up",
        };
        format!("Completion {cause}, so equal {terms} may have different normal forms.")
    }

    /// The size of the group, monoid or semigroup, if the input is a presentation and the system is
    /// convergent.
    pub fn elements(&self) -> Option<&Elements> {
        self.elements.as_ref()
    }

    /// The left and right side of each rule.
    pub fn rules(&self) -> impl Iterator<Item = (Term, Term)> {
        self.completed.rules.iter().map(|rule| self.sides(rule))
    }

    /// The sides of each equation that the ordering cannot orient.
    pub fn unorientable(&self) -> impl Iterator<Item = (Term, Term)> {
        self.completed.equations.iter().map(|equation| self.sides(equation))
    }

    /// A side of a rule or an equation, in the notation of the input.
    pub fn show(&self, term: &Term) -> String {
        term.written(&self.printer())
    }

    fn sides(&self, equation: &Equation) -> (Term, Term) {
        let printer = self.printer();
        let variable = |var| printer.variable(var).into();
        let term = |side| Term::from_cells(printer.signature(), &self.as_written(side), variable);
        equation.sides().map(term).into()
    }

    /// Writes what [`as_written`](Self::as_written) returns.
    fn printer(&self) -> Printer<'_> {
        match &self.input.0.alphabet {
            Some(alphabet) => alphabet.printer(),
            None => self.input.0.printer(&self.completed.signature),
        }
    }

    /// A term as the user thinks of it: a word is a product of generators.
    fn as_written(&self, term: &unfail_term::Term) -> TermBuf {
        self.input.0.alphabet.as_ref().map_or_else(|| term.to_vec(), |words| words.product(term))
    }

    /// The system under a heading with its kind and ordering. [`Equations`] reads it back, in this
    /// and every later release.
    pub fn text(&self, format: SystemFormat) -> String {
        let Completed { signature, order, rules, equations, .. } = &self.completed;
        let (input, kind, summary) = (&*self.input.0, self.kind().internal(), &self.summary());
        let elements = self.elements.as_ref().map(Elements::to_string);
        SystemText { input, signature, order, kind, rules, equations, summary, elements }
            .write(format.internal())
    }

    /// The Lean 4 theorem that every rule follows from the input. The generators of a presentation
    /// are functions there, as in an action on a set.
    pub fn lean(&self) -> String {
        let (Completed { signature, proof, lemmas, .. }, input) = (&self.completed, &self.input.0);
        let axioms: Vec<_> = input.names.iter().map(String::as_str).zip(&input.equations).collect();
        unfail_syntax::lean::system(signature, &axioms, proof, lemmas)
    }

    /// The chains of equalities that derive each rule from the input, for people.
    pub fn proofs(&self) -> String {
        let Completed { proof, lemmas, rules, equations, .. } = &self.completed;
        let (printer, mut proof) = (self.printer(), Cow::Borrowed(proof));
        if let Some(alphabet) = &self.input.0.alphabet {
            for Chain { start, steps, .. } in &mut proof.to_mut().lemmas {
                let results = steps.iter_mut().filter(|s| s.states_result()).map(|s| &mut s.result);
                results.chain([start]).for_each(|word| *word = alphabet.product(word));
            }
        }
        let written =
            |e: &Equation| Equation::new(self.as_written(&e.lhs), self.as_written(&e.rhs));
        let axioms: Vec<Equation> = self.input.0.equations.iter().map(written).collect();
        let mut out = write_lemmas(&printer, &self.input.0.names, &axioms, &proof);
        out.push_str("The system\n");
        let members = rules.iter().map(|rule| printer.rule(&written(rule)));
        let members = members.chain(equations.iter().map(|e| printer.equation(&written(e))));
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
