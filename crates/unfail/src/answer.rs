//! What a search has found, and its text.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::{fmt, io};

use unfail_check::model::Counterexample;
use unfail_logic::Clausification;
use unfail_proof::Saturation;
use unfail_prover::{Outcome, Stop, Verdict};
use unfail_syntax::certificate::{Derivation, SaturatedSystem};
use unfail_syntax::model::Interpretation;
use unfail_syntax::{Medium, Printer, Sheet, lean};
use unfail_term::Clause;

use crate::{Model, Problem, Proof, Statistics, Status, Term, Warning};

/// The result of [`Prover::prove`](crate::Prover::prove).
///
/// ```
/// use unfail::{Problem, Prover};
///
/// let answer = Prover::new().prove(&Problem::parse("f(x) = x \n goal: f(f(a)) = a")?)?;
/// assert!(answer.status().is_proved());
/// assert!(answer.proof().is_some() && answer.model().is_none());
/// println!("{} Found by {}.", answer.summary(), answer.strategy());
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone)]
pub struct Answer {
    pub(crate) problem: Problem,
    pub(crate) clausification: Arc<Clausification>,
    pub(crate) outcome: Arc<Outcome>,
    /// The proofs of the earlier goals that this one rests on, by their places in the file.
    pub(crate) lemmas: BTreeMap<usize, Answer>,
    /// Where the goal fails, if there is a model.
    pub(crate) counterexample: Option<Counterexample>,
    /// The one size at which a model was sought.
    pub(crate) model_size: Option<usize>,
}

/// A way to write a proof, model or saturation.
///
/// ```
/// use unfail::{Problem, ProofFormat, Prover};
///
/// let answer = Prover::new().prove(&Problem::parse("a = b \n goal: f(a) = f(b)")?)?;
/// assert!(answer.certificate(ProofFormat::Tstp).contains("$false"));
/// assert!(answer.certificate(ProofFormat::Dot).starts_with("digraph"));
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProofFormat {
    /// Chains of equalities, or operation tables, in the problem's notation.
    Human,
    /// TPTP's format for solutions, which [`Problem::check`] verifies.
    Tstp,
    /// The graph of lemmas, for Graphviz. What is no proof is written as for `Human`.
    Dot,
    /// A Lean 4 theorem that needs no import. A saturation is only a comment there.
    Lean,
    /// As `Human`, with the part that each step rewrites marked for a terminal.
    Highlighted,
    /// As `Human`, in a `pre` element. The part that a step rewrites is a `mark`, and the step is a
    /// `span` of class `step` whose `title` is what it cites. A model has `table`s, with a `mark` in
    /// each cell that the failing goal reads.
    Html,
}

impl ProofFormat {
    fn medium(self) -> Medium {
        match self {
            ProofFormat::Highlighted => Medium::Terminal,
            ProofFormat::Html => Medium::Html,
            _ => Medium::Text,
        }
    }
}

impl Answer {
    pub(crate) fn new(
        problem: &Problem,
        clausification: Arc<Clausification>,
        outcome: Outcome,
    ) -> Answer {
        Answer {
            problem: problem.clone(),
            clausification,
            outcome: outcome.into(),
            lemmas: BTreeMap::new(),
            counterexample: None,
            model_size: None,
        }
    }

    /// The answer when the search has not even begun.
    pub(crate) fn stopped(problem: &Problem, stop: Stop) -> Answer {
        let outcome = Outcome {
            signature: Default::default(),
            verdict: Verdict::Stopped(stop),
            strategy: "none".to_owned(),
            statistics: Default::default(),
        };
        Answer::new(problem, Arc::default(), outcome)
    }

    /// How the search ended.
    pub fn status(&self) -> Status {
        let has_goal = !self.problem.question.is_empty();
        match self.outcome.verdict {
            Verdict::Refuted(_) if has_goal => Status::Theorem,
            Verdict::Refuted(_) => Status::Unsatisfiable,
            Verdict::Saturated(_) | Verdict::Model(_) if has_goal => Status::CounterSatisfiable,
            Verdict::Saturated(_) | Verdict::Model(_) => Status::Satisfiable,
            Verdict::Stopped(Stop::Timeout) => Status::Timeout,
            Verdict::Stopped(Stop::Cancelled) => Status::User,
            Verdict::Stopped(Stop::MemoryOut) => Status::MemoryOut,
            Verdict::Stopped(Stop::WorkOut) => Status::ResourceOut,
            Verdict::Stopped(Stop::GaveUp | Stop::NoModel) => Status::GaveUp,
        }
    }

    /// What the status means for this problem, in plain words and on one line.
    pub fn summary(&self) -> String {
        let meaning = self.status().meaning();
        let detail = match &self.outcome.verdict {
            Verdict::Refuted(proof) => self.degeneracy(proof).map(str::to_owned),
            Verdict::Saturated(_) => {
                Some("completion has finished without finding a proof".to_owned())
            }
            Verdict::Model(_) => Some("a finite model shows it".to_owned()),
            Verdict::Stopped(stop) => match self.model_size {
                Some(size) => {
                    let noun =
                        if self.problem.question.is_empty() { "model" } else { "counterexample" };
                    let elements = format!("{size} element{}", if size == 1 { "" } else { "s" });
                    Some(match stop {
                        Stop::NoModel => format!("there is no {noun} with {elements}"),
                        _ => format!("it is still open whether there is a {noun} with {elements}"),
                    })
                }
                None => self.obstacle(),
            },
        };
        match detail {
            Some(detail) => format!("{meaning}: {}.", detail.replace(char::is_control, " ")),
            None => format!("{meaning}."),
        }
    }

    /// The likely slips in the problem, which may be why the answer is what it is.
    pub fn warnings(&self) -> impl Iterator<Item = &Warning> {
        self.problem.warnings_after(self.status().is_proved())
    }

    pub(crate) fn clauses(&self) -> &[Clause] {
        &self.clausification.clauses
    }

    /// The formulas that a proof cites.
    fn cited(&self) -> impl Iterator<Item = usize> {
        let clauses = if let Verdict::Refuted(proof) = &self.outcome.verdict {
            proof.cited_clauses()
        } else {
            Vec::new()
        };
        clauses.into_iter().filter_map(|clause| self.clausification.origins.get(clause)?.input)
    }

    /// Whether a proof uses the denial of the goal.
    pub(crate) fn denies_goal(&self) -> bool {
        self.cited().any(|input| self.problem.question.contains(&input))
    }

    /// The names of the earlier goals that a proof cites.
    pub(crate) fn cited_goals(&self) -> impl Iterator<Item = &str> {
        let stated = &self.problem.stated;
        self.cited()
            .filter(|&input| stated.is_proved_goal(input))
            .map(|input| &stated.formulas[input].name[..])
    }

    /// Why a theorem may not be what its author hoped for.
    fn degeneracy(&self, proof: &unfail_proof::Proof) -> Option<&'static str> {
        let collapses = |lemma: &unfail_proof::Chain| unfail_syntax::collapses(&lemma.equation());
        if self.problem.question.is_empty() {
            None
        } else if !self.denies_goal() {
            Some("they contradict each other, so anything does")
        } else {
            let cases = proof.innermost_cases(self.clausification.clauses.len());
            let mut lemmas = proof.lemmas.iter().zip(cases);
            (lemmas.any(|(lemma, case)| case.is_none() && collapses(lemma)))
                .then_some("on the way, all elements turn out to be equal")
        }
    }

    /// The first formula that is not Horn.
    fn obstacle(&self) -> Option<String> {
        let mut clauses = self.clausification.clauses.iter().zip(&self.clausification.origins);
        let input = clauses.find(|(clause, _)| !clause.is_horn())?.1.input?;
        let input = &self.problem.stated.formulas[input];
        let (name, file, line) = (&input.name, &input.file, input.line);
        Some(format!(
            "`{name}` ({file}:{line}) has several cases, and not all of them were settled"
        ))
    }

    /// The spec of the strategy that found the answer, for
    /// [`Prover::strategy`](crate::Prover::strategy). It does not include an ordering or a model
    /// size that the caller chose.
    pub fn strategy(&self) -> &str {
        &self.outcome.strategy
    }

    /// The work that the search did.
    pub fn statistics(&self) -> Statistics {
        Statistics(self.outcome.statistics)
    }

    /// The proof, if the status is a proved one.
    pub fn proof(&self) -> Option<Proof> {
        let Verdict::Refuted(proof) = &self.outcome.verdict else { return None };
        Some(Proof::new(self.derivation(proof)))
    }

    /// A term of the [`proof`](Self::proof) in the problem's notation.
    pub fn show(&self, term: &Term) -> String {
        term.written(&Printer::for_problem(&self.problem.stated, &self.outcome.signature))
    }

    /// The finite model, if one was found. A disproof by saturation has none.
    pub fn model(&self) -> Option<Model> {
        let Verdict::Model(model) = &self.outcome.verdict else { return None };
        let signature = self.outcome.signature.clone();
        Some(Model::new(
            &self.problem,
            signature.into(),
            model.clone(),
            self.counterexample.clone(),
        ))
    }

    /// The proof, model or saturation as text. It is empty if the question is undecided.
    pub fn certificate(&self, format: ProofFormat) -> String {
        let mut text = String::new();
        self.write(format, &mut text).expect("a string takes any text");
        text
    }

    /// Writes the [`certificate`](Self::certificate) piece by piece, and stops at the first error.
    pub fn write_certificate(
        &self,
        format: ProofFormat,
        mut out: impl io::Write,
    ) -> io::Result<()> {
        write!(out, "{}", Certificate(self, format))
    }

    fn write(&self, format: ProofFormat, out: &mut dyn fmt::Write) -> fmt::Result {
        let kind = match (&self.outcome.verdict, format) {
            (Verdict::Stopped(_), _) => return Ok(()),
            (_, ProofFormat::Lean) => return out.write_str(&self.lean()),
            (Verdict::Refuted(_), ProofFormat::Tstp) => "CNFRefutation",
            (Verdict::Saturated(_), ProofFormat::Tstp) => "Saturation",
            (Verdict::Model(_), ProofFormat::Tstp) => "FiniteModel",
            (Verdict::Refuted(proof), ProofFormat::Dot) => {
                return out.write_str(&self.derivation(proof).dot());
            }
            _ => return Sheet::new(format.medium(), out).preformatted(|out| self.human(out)),
        };
        writeln!(out, "% SZS output start {kind} for {}", self.problem.name())?;
        for (index, lemma) in &self.lemmas {
            if let Verdict::Refuted(proof) = &lemma.outcome.verdict {
                lemma.derivation(proof).tstp(&format!("g{}_", index + 1), out)?;
            }
        }
        match &self.outcome.verdict {
            Verdict::Refuted(proof) => self.derivation(proof).tstp("", out)?,
            Verdict::Saturated(system) => self.saturation(system).tstp(out)?,
            Verdict::Model(model) => out.write_str(&self.interpretation(model).tstp())?,
            Verdict::Stopped(_) => {}
        }
        writeln!(out, "% SZS output end {kind} for {}", self.problem.name())
    }

    fn human(&self, out: &mut Sheet) -> fmt::Result {
        match &self.outcome.verdict {
            Verdict::Refuted(proof) => self.derivation(proof).human(out),
            Verdict::Saturated(system) => self.saturation(system).human(out),
            Verdict::Model(model) => self.interpretation(model).human(out),
            Verdict::Stopped(_) => Ok(()),
        }
    }

    fn lean(&self) -> String {
        let rename = |name| match self.problem.namesakes {
            0 => name,
            number => format!("{name}'{number}"),
        };
        let answers = self.lemmas.values().chain([self]);
        let derivations = answers.filter_map(|answer| match &answer.outcome.verdict {
            Verdict::Refuted(proof) => Some(answer.derivation(proof)),
            _ => None,
        });
        match &self.outcome.verdict {
            Verdict::Refuted(_) => lean::theorem(&derivations.collect::<Vec<_>>(), rename),
            Verdict::Model(model) => self.interpretation(model).lean(rename),
            _ => {
                lean::comment("A saturation has no Lean form. `unfail check` verifies it in TSTP.")
            }
        }
    }

    fn derivation<'a>(&'a self, proof: &'a unfail_proof::Proof) -> Derivation<'a> {
        let (clausification, signature) = (&*self.clausification, &self.outcome.signature);
        Derivation { problem: &self.problem.stated, clausification, signature, proof }
    }

    fn interpretation<'a>(&'a self, model: &'a unfail_proof::Model) -> Interpretation<'a> {
        let counterexample = self.counterexample.as_ref();
        Interpretation { problem: &self.problem.stated, model, counterexample }
    }

    fn saturation<'a>(&'a self, system: &'a Saturation) -> SaturatedSystem<'a> {
        let (clausification, signature) = (&*self.clausification, &self.outcome.signature);
        SaturatedSystem { problem: &self.problem.stated, clausification, signature, system }
    }
}

struct Certificate<'a>(&'a Answer, ProofFormat);

impl fmt::Display for Certificate<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(self.1, f)
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Answer"))
            .field("status", &self.status())
            .field("strategy", &self.strategy())
            .finish_non_exhaustive()
    }
}
