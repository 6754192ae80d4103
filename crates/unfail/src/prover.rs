//! The entry point: limits, the choice of search, and the check of what it finds.

use std::time::{Duration, Instant};

use unfail_logic::{Clausification, clausify};
use unfail_prover::convergence::Limits;
use unfail_prover::{Options, Search, Stop, Strategy, Verdict};
use unfail_term::{Deadline, Signature};

use crate::observer::Relay;
use crate::{
    Answer, Canceller, Equations, Error, ErrorKind, Normalizer, Observer, Ordering, Problem,
    System, model,
};

/// Settings for a search. One prover serves any number of problems, on any number of threads.
///
/// By default it runs the portfolio on the calling thread, for at most 60 seconds.
///
/// ```
/// use std::time::Duration;
/// use unfail::{Problem, Prover, Status};
///
/// let prover = Prover::new().time_limit(Duration::from_secs(10)).memory_limit(1 << 30).threads(2);
/// let problem = Problem::parse("x * (y * z) = (x * y) * z \n goal: x * y = y * x")?;
/// assert_eq!(prover.prove(&problem)?.status(), Status::CounterSatisfiable);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Prover {
    time_limit: Option<Duration>,
    pub(crate) memory_limit: Option<usize>,
    pub(crate) threads: usize,
    canceller: Canceller,
    choice: Choice,
}

#[derive(Clone, Debug)]
enum Choice {
    /// A search that needs no names from the problem.
    Search(Search),
    Ordering(Ordering),
}

impl Default for Prover {
    fn default() -> Prover {
        Prover {
            time_limit: Some(Duration::from_secs(60)),
            memory_limit: None,
            threads: 1,
            canceller: Canceller::new(),
            choice: Choice::Search(Search::Portfolio),
        }
    }
}

impl Prover {
    /// The default settings.
    pub fn new() -> Prover {
        Prover::default()
    }

    /// The wall time for each call, or `None` for no limit.
    pub fn time_limit(self, limit: impl Into<Option<Duration>>) -> Prover {
        Prover { time_limit: limit.into(), ..self }
    }

    /// The bytes that each call may hold for its search. Near them it sheds its worst equations.
    pub fn memory_limit(self, bytes: usize) -> Prover {
        Prover { memory_limit: Some(bytes), ..self }
    }

    /// The threads that each call may use, the calling one included.
    pub fn threads(self, threads: usize) -> Prover {
        Prover { threads: threads.max(1), ..self }
    }

    /// Lets another thread stop the search, which then ends with [`Status::User`](crate::Status).
    pub fn canceller(self, canceller: Canceller) -> Prover {
        Prover { canceller, ..self }
    }

    /// Runs one strategy: `default`, or a spec from [`Answer::strategy`]. Of this,
    /// [`ordering`](Self::ordering) and [`model_size`](Self::model_size), the last call counts.
    pub fn strategy(self, name_or_spec: &str) -> Result<Prover, Error> {
        let strategy = (name_or_spec.parse::<Strategy>())
            .map_err(|cause| Error::new(ErrorKind::Usage, cause.to_string()))?;
        Ok(Prover { choice: Choice::Search(Search::Strategy(strategy)), ..self })
    }

    /// Runs completion with this ordering, on the problem's own symbols.
    pub fn ordering(self, ordering: Ordering) -> Prover {
        Prover { choice: Choice::Ordering(ordering), ..self }
    }

    /// Looks only for a model with so many elements.
    pub fn model_size(self, size: usize) -> Prover {
        Prover { choice: Choice::Search(Search::ModelSize(size)), ..self }
    }

    /// Proves or disproves the problem's goals. A proof has passed the kernel, and a model has
    /// been evaluated against every formula.
    pub fn prove(&self, problem: &Problem) -> Result<Answer, Error> {
        self.prove_observed(problem, &mut ())
    }

    /// Like [`prove`](Self::prove), and tells `observer` how it goes.
    pub fn prove_observed(
        &self,
        problem: &Problem,
        observer: &mut dyn Observer,
    ) -> Result<Answer, Error> {
        let deadline = self.deadline();
        let Ok(clausification) = clausify(&problem.stated, &problem.question, &deadline) else {
            return Ok(Answer::stopped(problem, interruption(&deadline)));
        };
        let Clausification { signature, clauses, .. } = &clausification;
        log::info!("{} clauses over {} symbols", clauses.len(), signature.len());
        let search = match &self.choice {
            Choice::Search(search) => search.clone(),
            Choice::Ordering(ordering) => Search::Ordering(ordering.resolve(signature)?),
        };
        let options = Options {
            deadline,
            threads: self.threads,
            memory_limit: self.memory_limit,
            search,
            work: None,
        };
        let mut relay = Relay { problem: &problem.stated, observer };
        let mut outcome = unfail_prover::prove(signature, clauses, &options, &mut relay)
            .map_err(|cause| Error::new(ErrorKind::Usage, cause.to_string()))?;
        log::info!("the search has ended, in strategy {}", outcome.strategy);
        let mut counterexample = None;
        match &mut outcome.verdict {
            Verdict::Refuted(proof) => certify(&outcome.signature, &clausification, proof)?,
            Verdict::Model(found) => match model::verify(problem, found, &options.deadline)? {
                Ok(found) => counterexample = found,
                Err(_) => outcome.verdict = Verdict::Stopped(interruption(&options.deadline)),
            },
            Verdict::Saturated(_) | Verdict::Stopped(_) => {}
        }
        let mut answer = Answer::new(problem, clausification, outcome);
        answer.counterexample = counterexample;
        if let Search::ModelSize(size) = options.search {
            answer.model_size = Some(size);
        }
        Ok(answer)
    }

    /// Turns equations into a rewrite system, with the chosen [`ordering`](Self::ordering), or that
    /// of a saved system, or else one that it searches for. At a limit it returns what it has.
    pub fn complete(&self, equations: &Equations) -> Result<System, Error> {
        let ordering = match &self.choice {
            Choice::Ordering(ordering) => Some(ordering),
            Choice::Search(_) => None,
        };
        let limits =
            Limits { deadline: self.deadline(), memory: self.memory_limit, threads: self.threads };
        System::new(equations, ordering, &limits)
    }

    /// Prepares to rewrite terms with `system`.
    pub fn normalizer<'a>(&self, system: &'a System) -> Normalizer<'a> {
        Normalizer::new(self.clone(), system)
    }

    pub(crate) fn stated_ordering(&self) -> Option<&Ordering> {
        if let Choice::Ordering(ordering) = &self.choice { Some(ordering) } else { None }
    }

    pub(crate) fn deadline(&self) -> Deadline {
        let at = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Deadline { at, cancelled: self.canceller.0.clone(), outer: None }
    }
}

fn interruption(deadline: &Deadline) -> Stop {
    if deadline.is_cancelled() { Stop::Cancelled } else { Stop::Timeout }
}

/// Checks a refutation and tidies it. Tidying is not trusted, so its result is checked as well.
fn certify(
    signature: &Signature,
    clausification: &Clausification,
    proof: &mut unfail_proof::Proof,
) -> Result<(), Error> {
    let check = |proof: &unfail_proof::Proof| match proof.refutation {
        Some(_) => unfail_check::proof(signature, &clausification.clauses, proof)
            .map_err(|r| r.to_string()),
        None => Err("it ends in no contradiction".to_owned()),
    };
    check(proof).map_err(|cause| {
        Error::new(
            ErrorKind::Internal,
            format!("the kernel rejects the proof that was found: {cause}"),
        )
    })?;
    let mut tidied = proof.clone();
    tidied.tidy(&clausification.clauses);
    let verdict = check(&tidied);
    debug_assert_eq!(verdict, Ok(()));
    match verdict {
        Ok(()) => *proof = tidied,
        Err(cause) => log::warn!("the proof stays untidy, since tidying broke it: {cause}"),
    }
    log::info!("the kernel accepts the proof, which has {} lemmas", proof.lemmas.len());
    Ok(())
}
