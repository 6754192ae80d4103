//! Proofs as a program walks them.

use std::borrow::Cow;

use unfail_proof::Source;
use unfail_syntax::Printer;
use unfail_syntax::certificate::Derivation;
use unfail_term::{Clause, Equation, TermBuf};

use crate::{Case, Term};

/// Lemmas, and from them the equations that contradict the denial of the goal.
///
/// The variables of a goal appear as new constants, and an atom `p(t)` as `p(t) = $true`.
///
/// ```
/// use unfail::{Problem, Prover};
///
/// let problem = Problem::parse("twice: f(f(x)) = x \n goal: f(f(f(c))) = f(c)")?;
/// let proof = Prover::new().prove(&problem)?.proof().unwrap();
/// assert!(proof.lemmas().is_empty());
/// assert_eq!(proof.conclusions().len(), 1);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    definitions: Vec<(Term, Term)>,
    lemmas: Vec<Chain>,
    conclusions: Vec<Chain>,
    contradicts: Option<String>,
    split: Vec<usize>,
    cases: Vec<Case>,
}

/// A term and steps from it, which show that it equals the last for all values of the variables.
///
/// ```
/// use unfail::{Problem, Prover, Term};
///
/// let problem = Problem::parse("a = b \n b = c \n goal: a = c")?;
/// let proof = Prover::new().prove(&problem)?.proof().unwrap();
/// let chain = &proof.conclusions()[0];
/// assert_eq!([chain.start(), chain.end()], [&Term::constant("a"), &Term::constant("c")]);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    start: Term,
    steps: Vec<Step>,
}

/// The replacement of one subterm by an instance of one equation.
///
/// ```
/// use unfail::{Problem, Prover};
///
/// let proof = Prover::new().prove(&Problem::parse("a = b \n goal: f(b) = f(a)")?)?.proof().unwrap();
/// let step = &proof.conclusions()[0].steps()[0];
/// assert_eq!(step.result().to_string(), "f(a)");
/// assert!(step.is_reversed());
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    reason: Reason,
    is_reversed: bool,
    position: usize,
    result: Term,
    conditions: Vec<Chain>,
}

/// Where the equation of a [`Step`] comes from.
///
/// ```
/// use unfail::{Problem, Prover, Reason};
///
/// let problem = Problem::parse("same: a = b \n goal: f(a) = f(b)")?;
/// let proof = Prover::new().prove(&problem)?.proof().unwrap();
/// assert_eq!(proof.conclusions()[0].steps()[0].reason(), &Reason::Formula("same".into()));
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// A clause of the problem's formula of this name, or of its denial if it is a goal.
    Formula(String),
    /// An index of [`Proof::definitions`].
    Definition(usize),
    /// An index of [`Proof::lemmas`].
    Lemma(usize),
    /// The assumption of a case, by its index in [`Proof::cases`].
    Case(usize),
}

impl Proof {
    pub(crate) fn new(derivation: Derivation) -> Proof {
        let printer = Printer::for_problem(derivation.problem, derivation.signature);
        let premises = derivation.proof.premises(&derivation.clausification.clauses);
        let exporter = Exporter { derivation, printer, premises };
        let (proof, refutation) = (derivation.proof, derivation.refutation());
        Proof {
            definitions: (proof.definitions.iter())
                .map(|definition| (exporter.term(&definition.lhs), exporter.term(&definition.rhs)))
                .collect(),
            lemmas: exporter.chains(&proof.lemmas),
            conclusions: exporter.chains(&refutation.conditions),
            contradicts: exporter.formula(refutation.clause),
            split: refutation.cases().to_vec(),
            cases: exporter.cases(),
        }
    }

    /// The new symbols that the proof uses, each applied to variables, with what it stands for.
    pub fn definitions(&self) -> &[(Term, Term)] {
        &self.definitions
    }

    /// Each lemma uses only those before it. Some may hold [in one case](Case::lemmas) only.
    pub fn lemmas(&self) -> &[Chain] {
        &self.lemmas
    }

    /// The equations that cannot all hold. For a goal that is one equation, that equation.
    pub fn conclusions(&self) -> &[Chain] {
        &self.conclusions
    }

    /// The goal whose denial the conclusions contradict, or the assumption that they do. There is
    /// none if they make two distinct objects equal.
    pub fn contradicts(&self) -> Option<&str> {
        self.contradicts.as_deref()
    }

    /// The cases that the proof ends with, as indices of [`cases`](Self::cases). If there are any,
    /// [`contradicts`](Self::contradicts) names the formula that is split, and the conclusions are
    /// those of its conditions that hold in every case.
    pub fn split(&self) -> &[usize] {
        &self.split
    }

    /// The cases of all splits, each before those within it.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }
}

impl Chain {
    /// The first term.
    pub fn start(&self) -> &Term {
        &self.start
    }

    /// The steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The last term.
    pub fn end(&self) -> &Term {
        self.steps.last().map_or(&self.start, Step::result)
    }
}

impl Step {
    /// The equation that is used.
    pub fn reason(&self) -> &Reason {
        &self.reason
    }

    /// Whether it is used from right to left.
    pub fn is_reversed(&self) -> bool {
        self.is_reversed
    }

    /// How many symbols and variables come before the replaced subterm, in prefix notation.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The whole term after the step.
    pub fn result(&self) -> &Term {
        &self.result
    }

    /// If the equation has conditions, a proof of this instance of each.
    pub fn conditions(&self) -> &[Chain] {
        &self.conditions
    }
}

struct Exporter<'a> {
    derivation: Derivation<'a>,
    printer: Printer<'a>,
    premises: Cow<'a, [Clause]>,
}

impl Exporter<'_> {
    fn term(&self, term: &unfail_term::Term) -> Term {
        Term::from_cells(self.derivation.signature, term, |var| self.printer.variable(var).into())
    }

    fn formula(&self, clause: usize) -> Option<String> {
        let input = self.derivation.clausification.origins[clause].input?;
        Some(self.derivation.problem.formulas[input].name.clone())
    }

    fn reason(&self, source: Source) -> Reason {
        match source {
            Source::Clause(index) => match index.checked_sub(self.derivation.first_case()) {
                Some(case) => Reason::Case(case),
                None => Reason::Formula(self.formula(index).unwrap_or_else(|| "$distinct".into())),
            },
            Source::Definition(index) => Reason::Definition(index),
            Source::Lemma(index) => Reason::Lemma(index),
        }
    }

    fn cases(&self) -> Vec<Case> {
        let proof = self.derivation.proof;
        let sides = |list: &[Equation]| {
            list.iter().map(|e| (self.term(&e.lhs), self.term(&e.rhs))).collect()
        };
        let case = |unfail_proof::Case { assumption, refutation }: &unfail_proof::Case| Case {
            conditions: sides(&assumption.conditions),
            alternatives: sides(&assumption.conclusions),
            lemmas: Vec::new(),
            conclusions: self.chains(&refutation.conditions),
            contradicts: self.reason(Source::Clause(refutation.clause)),
            split: refutation.cases().to_vec(),
        };
        let mut cases: Vec<Case> = proof.cases.iter().map(case).collect();
        for (lemma, case) in
            proof.innermost_cases(self.derivation.first_case()).into_iter().enumerate()
        {
            case.into_iter().for_each(|case| cases[case].lemmas.push(lemma));
        }
        cases
    }

    fn chains(&self, chains: &[unfail_proof::Chain]) -> Vec<Chain> {
        let proof = self.derivation.proof;
        let step = |term: &mut TermBuf, step: &unfail_proof::Step| {
            *term = proof.result(&self.premises, term, step);
            Some(Step {
                reason: self.reason(step.by),
                is_reversed: step.reversed,
                position: step.position,
                result: self.term(term),
                conditions: self.chains(&step.conditions),
            })
        };
        let chain = |chain: &unfail_proof::Chain| Chain {
            start: self.term(&chain.start),
            steps: chain.steps.iter().scan(chain.start.clone(), step).collect(),
        };
        chains.iter().map(chain).collect()
    }
}
