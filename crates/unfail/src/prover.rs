//! The entry point: limits, and the choice of search.

use std::time::Duration;

use unfail_prover::convergence::Limits;
use unfail_prover::{Search, Strategy};
use unfail_term::platform::Instant;
use unfail_term::{Deadline, Signature};

use crate::{
    Answer, Canceller, Equations, Error, ErrorKind, Normalizer, Observer, Ordering, Problem, System,
};

const DEFAULT_TIME: Duration = Duration::from_secs(60);

/// Settings for a search. One prover serves any number of problems, on any number of threads.
///
/// By default it runs the portfolio on the calling thread, for at most 60 seconds or the
/// [problem's own limit](Problem::time_limit).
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
    /// Absent until one is set. [`Duration::MAX`] is no limit.
    time_limit: Option<Duration>,
    pub(crate) work_limit: Option<u64>,
    pub(crate) memory_limit: Option<usize>,
    pub(crate) threads: usize,
    pub(crate) shortens: bool,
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
            time_limit: None,
            work_limit: None,
            memory_limit: None,
            threads: 1,
            shortens: false,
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
        Prover { time_limit: limit.into().or(Some(Duration::MAX)), ..self }
    }

    /// The counted work for each call, in units of about 10 ns, or `None` for no limit. On one thread
    /// and without a time limit, a call then ends alike on every machine. It does not hold for
    /// [`models`](Self::models).
    pub fn work_limit(self, units: impl Into<Option<u64>>) -> Prover {
        Prover { work_limit: units.into(), ..self }
    }

    /// The bytes that each call may hold for its search. Near them it sheds its worst equations.
    pub fn memory_limit(self, bytes: usize) -> Prover {
        Prover { memory_limit: Some(bytes), ..self }
    }

    /// The threads that each call may use, the calling one included.
    pub fn threads(self, threads: usize) -> Prover {
        Prover { threads: threads.max(1), ..self }
    }

    /// Whether to spend the rest of the limits on a proof with fewer steps and smaller terms. At a
    /// limit or a cancellation, the answer has the best proof so far.
    pub fn shorten(self, shortens: bool) -> Prover {
        Prover { shortens, ..self }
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
        self.start(problem).resume_with(self, observer)
    }

    /// Turns equations into a rewrite system, with the chosen [`ordering`](Self::ordering), or that
    /// of a saved system, or else one that it searches for. At a limit it returns what it has.
    pub fn complete(&self, equations: &Equations) -> Result<System, Error> {
        self.complete_observed(equations, &mut ())
    }

    /// Like [`complete`](Self::complete), and tells `observer` the inferences if it wants them.
    pub fn complete_observed(
        &self,
        equations: &Equations,
        observer: &mut dyn Observer,
    ) -> Result<System, Error> {
        let (deadline, work, memory) = (self.deadline(), self.work_limit, self.memory_limit);
        let limits = Limits { deadline, work, memory, threads: self.threads };
        System::new(equations, self.stated_ordering(), &limits, observer)
    }

    /// Prepares to rewrite terms with `system`.
    pub fn normalizer<'a>(&self, system: &'a System) -> Normalizer<'a> {
        Normalizer::new(self.clone(), system)
    }

    pub(crate) fn stated_ordering(&self) -> Option<&Ordering> {
        if let Choice::Ordering(ordering) = &self.choice { Some(ordering) } else { None }
    }

    /// The search that is chosen, for clauses over `signature`.
    pub(crate) fn search(&self, signature: &Signature) -> Result<Search, Error> {
        match &self.choice {
            Choice::Search(search) => Ok(search.clone()),
            Choice::Ordering(ordering) => ordering.resolve(signature).map(Search::Ordering),
        }
    }

    /// The one size at which a model is sought.
    pub(crate) fn only_size(&self) -> Option<usize> {
        if let Choice::Search(Search::ModelSize(size)) = self.choice { Some(size) } else { None }
    }

    pub(crate) fn deadline(&self) -> Deadline {
        self.deadline_after(None)
    }

    /// `own` is the problem's limit, which yields to the prover's.
    pub(crate) fn deadline_after(&self, own: Option<Duration>) -> Deadline {
        let at = Instant::now().checked_add(self.time_limit.or(own).unwrap_or(DEFAULT_TIME));
        Deadline { at, cancelled: self.canceller.0.clone(), outer: None }
    }
}
