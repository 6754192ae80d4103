//! A search that can be paused, and the check of what it finds.

use std::fmt;
use std::sync::Arc;

use unfail_check::Flaw;
use unfail_logic::{Clausification, clausify, hint_clauses};
use unfail_proof::{Proof, Saturation};
use unfail_prover::{Options, Outcome, Portfolio, Shortening, Stop, Verdict};
use unfail_term::{Clause, Deadline, Signature};

use crate::observer::Relay;
use crate::{Answer, Error, ErrorKind, Observer, Problem, Prover, model};

/// Each proof is shortened for this part of the work of its search and of a program's start.
const BRIEF_SHARE: u64 = 30;
const START_UP: u64 = 300_000;
/// Nobody reads a proof with more lemmas, and tidying it takes as long as finding it.
const MAX_TIDIED: usize = 10_000;

/// A search that stops at the prover's limits, and can go on from there. [`Prover::start`] makes it.
///
/// Pauses at a [limit of work](Prover::work_limit) do not change what is found.
///
/// ```
/// use unfail::{Problem, Prover, Status};
///
/// let problem = Problem::parse("theory: ring \n x^2 = x \n goal: xy = yx")?;
/// let mut search = Prover::new().work_limit(1000).start(&problem);
/// let mut answer = search.resume()?;
/// while answer.status() == Status::ResourceOut {
///     answer = search.resume()?;
/// }
/// assert_eq!(answer.status(), Status::Theorem);
/// # Ok::<(), unfail::Error>(())
/// ```
#[must_use = "a search runs only when it is resumed"]
pub struct Search {
    prover: Prover,
    problem: Problem,
    state: State,
}

enum State {
    New,
    Paused(Arc<Clausification>, Box<Portfolio>),
    Decided(Box<Result<Answer, Error>>),
}

impl Prover {
    /// A search for a proof or a counterexample that has not begun yet.
    pub fn start(&self, problem: &Problem) -> Search {
        Search { prover: self.clone(), problem: problem.clone(), state: State::New }
    }

    /// The limits alone.
    pub(crate) fn limits(&self, problem: &Problem) -> Options {
        Options {
            deadline: self.deadline_after(problem.time_limit()),
            work: self.work_limit,
            threads: self.threads,
            memory_limit: self.memory_limit,
            ..Options::default()
        }
    }
}

impl Search {
    /// Searches until the question is decided or a limit strikes. The limits of time and work count
    /// anew for each call. Once the question is decided, each call returns that answer.
    pub fn resume(&mut self) -> Result<Answer, Error> {
        self.resume_with(&self.prover.clone(), &mut ())
    }

    /// Like [`resume`](Self::resume), with the limits, threads and canceller of another prover. The
    /// first call decides whether there is a trace.
    pub fn resume_with(
        &mut self,
        limits: &Prover,
        observer: &mut dyn Observer,
    ) -> Result<Answer, Error> {
        let (options, is_open) =
            (limits.limits(&self.problem), !matches!(self.state, State::Decided(_)));
        let mut result = self.run(&options, observer);
        if let (Ok(answer), true, State::Decided(kept)) =
            (&mut result, limits.shortens && is_open, &mut self.state)
        {
            answer.shorten(&options.deadline, &options);
            **kept = Ok(answer.clone());
        }
        result
    }

    pub(crate) fn run(
        &mut self,
        limits: &Options,
        observer: &mut dyn Observer,
    ) -> Result<Answer, Error> {
        let deadline = &limits.deadline;
        if matches!(self.state, State::New) {
            self.state = self.begin(limits, observer.wants_inferences())?;
        }
        let (clausification, portfolio) = match &mut self.state {
            State::New => return Ok(Answer::stopped(&self.problem, interruption(deadline))),
            State::Paused(clausification, portfolio) => (clausification.clone(), portfolio),
            State::Decided(result) => return (**result).clone(),
        };
        let outcome = portfolio.run(limits, &mut Relay::new(&self.problem.stated, observer));
        if matches!(outcome.verdict, Verdict::Refuted(_)) {
            // The check of a large proof needs the memory.
            self.state = State::New;
        }
        let result = self.check(clausification, outcome, deadline);
        if result.as_ref().map_or(true, |answer| answer.status().is_decided()) {
            self.state = State::Decided(Box::new(result.clone()));
        }
        result
    }

    fn begin(&self, limits: &Options, trace: bool) -> Result<State, Error> {
        let Problem { stated, question, .. } = &self.problem;
        let Ok(clausification) = clausify(stated, question, &limits.deadline) else {
            return Ok(State::New);
        };
        let Clausification { signature, clauses, .. } = &clausification;
        log::info!("{} clauses over {} symbols", clauses.len(), signature.len());
        let hints = self.problem.hints().flat_map(|hints| hint_clauses(hints, stated, signature));
        let options = Options {
            search: self.prover.search(signature)?,
            hints: hints.collect(),
            ..limits.clone()
        };
        let portfolio = Portfolio::new(signature, clauses, &options, trace)
            .map_err(|cause| Error::new(ErrorKind::Usage, cause.to_string()))?;
        Ok(State::Paused(clausification.into(), portfolio.into()))
    }

    fn check(
        &self,
        clausification: Arc<Clausification>,
        mut outcome: Outcome,
        deadline: &Deadline,
    ) -> Result<Answer, Error> {
        let (signature, clauses, mut counterexample) =
            (&outcome.signature, &clausification.clauses, None);
        let is_checked = match &mut outcome.verdict {
            Verdict::Refuted(proof) => {
                certify(signature, clauses, proof, deadline)?;
                let work = (outcome.statistics.work + START_UP) / BRIEF_SHARE;
                Shortening { signature, clauses, proof, deadline }.briefly(work);
                true
            }
            Verdict::Model(found) => model::verify(&self.problem, found, deadline)?
                .map(|found| counterexample = found)
                .is_ok(),
            Verdict::Saturated(system) => is_saturated(signature, clauses, system, deadline)?,
            Verdict::Stopped(_) => true,
        };
        if !is_checked {
            outcome.verdict = Verdict::Stopped(interruption(deadline));
        }
        let mut answer = Answer::new(&self.problem, clausification, outcome);
        (answer.counterexample, answer.model_size) = (counterexample, self.prover.only_size());
        Ok(answer)
    }
}

impl Answer {
    /// The limit on work includes that of the search.
    pub(crate) fn shorten(&mut self, deadline: &Deadline, limits: &Options) {
        let Outcome { signature, verdict, statistics, .. } = Arc::make_mut(&mut self.outcome);
        if let Verdict::Refuted(proof) = verdict {
            let left = limits.work.map_or(u64::MAX, |work| work.saturating_sub(statistics.work));
            Shortening { signature, clauses: &self.clausification.clauses, proof, deadline }
                .thoroughly(statistics.work, left, limits.memory_limit);
        }
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("problem", &self.problem).finish_non_exhaustive()
    }
}

pub(crate) fn interruption(deadline: &Deadline) -> Stop {
    if deadline.is_cancelled() { Stop::Cancelled } else { Stop::Timeout }
}

/// False if the time ran out first.
fn is_saturated(
    signature: &Signature,
    clauses: &[Clause],
    system: &Saturation,
    deadline: &Deadline,
) -> Result<bool, Error> {
    let Saturation { ordering, definitions, rules, equations, conditionals, .. } = system;
    let units = rules.iter().chain(equations).cloned().map(Clause::unit);
    let members: Vec<Clause> = units.chain(conditionals.iter().cloned()).collect();
    let inputs: Vec<Clause> =
        clauses.iter().cloned().chain(definitions.iter().cloned().map(Clause::unit)).collect();
    match unfail_check::saturation(signature, ordering, &members, &inputs, deadline) {
        Ok(()) => Ok(true),
        Err(Flaw::Interrupted) => Ok(false),
        Err(flaw) => Err(Error::new(
            ErrorKind::Internal,
            format!("the checker rejects the saturation that was found: {flaw}"),
        )),
    }
}

/// Checks a refutation, however late it is, and tidies it if there is time. Tidying is not trusted,
/// so its result is checked as well.
fn certify(
    signature: &Signature,
    clauses: &[Clause],
    proof: &mut Proof,
    deadline: &Deadline,
) -> Result<(), Error> {
    let check = |proof: &Proof| match proof.refutation {
        Some(_) => unfail_check::proof(signature, clauses, proof).map_err(|r| r.to_string()),
        None => Err("it ends in no contradiction".to_owned()),
    };
    check(proof).map_err(|cause| {
        Error::new(
            ErrorKind::Internal,
            format!("the kernel rejects the proof that was found: {cause}"),
        )
    })?;
    log::info!("the kernel accepts the proof, which has {} lemmas", proof.lemmas.len());
    if deadline.expired() || proof.lemmas.len() > MAX_TIDIED {
        return Ok(());
    }
    let mut tidied = proof.clone();
    tidied.tidy(clauses);
    let verdict = check(&tidied);
    debug_assert_eq!(verdict, Ok(()));
    match verdict {
        Ok(()) => *proof = tidied,
        Err(cause) => log::warn!("the proof stays untidy, since tidying broke it: {cause}"),
    }
    Ok(())
}
