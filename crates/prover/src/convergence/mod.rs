//! Completion for its own sake: from equations to a rewrite system, and from there to normal forms.

mod certify;
mod counting;
mod graph;
mod normal_forms;
mod proposals;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use unfail_check::{Flaw, Rejection, is_reduced_convergent, unjoined};
use unfail_completion::{Completion, Config, Joinability, Scoring, Status, Unit, parameters};
use unfail_order::{Order, OrderError};
use unfail_proof::{Proof, Source};
use unfail_term::platform::Instant;
use unfail_term::{Clause, Deadline, Equation, Signature, Sort, SymbolKind, Term, TermExt};

pub use counting::irreducible_words;
pub use normal_forms::{Grounded, NormalForms, Rewrite};

use crate::ordering::Generator;
use crate::preprocess::{Input, roles};
use crate::{Observer, Stop, Strategy, UserOrdering};

/// A run is asked for its memory after this much work.
const SLICE: u64 = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convergence {
    /// Every equation is oriented, and every critical pair joins.
    Convergent,
    /// With the unorientable equations, ground terms have unique normal forms.
    GroundConvergent,
    /// Equivalent to the input, but normal forms may not be unique.
    Incomplete(Stop),
}

/// A system that is equivalent to the equations that it came from.
#[derive(Clone, Debug)]
pub struct Completed {
    /// That of the equations, with a constant added if it had none.
    pub signature: Signature,
    pub order: Order,
    pub rules: Vec<Equation>,
    pub equations: Vec<Equation>,
    pub convergence: Convergence,
    /// The kernel has accepted it. Its clauses are the input equations.
    pub proof: Proof,
    /// The lemma that states each rule, and then each equation.
    pub lemmas: Vec<usize>,
}

#[derive(Debug, thiserror::Error)]
pub enum CompletionError {
    #[error(transparent)]
    Order(#[from] OrderError),
    #[error("the kernel rejects the proof of a rule: {0}")]
    Rejected(Rejection),
    #[error("a rule is not what its proof shows")]
    Misstated,
    #[error("the checker rejects the system: {0}")]
    NotSaturated(Flaw),
}

#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub deadline: Deadline,
    /// In units of counted work.
    pub work: Option<u64>,
    pub memory: Option<usize>,
    pub threads: usize,
}

/// Completes equations between individuals, with `ordering` or else with one that it looks for.
/// If the first `stated` are convergent under `ordering` and imply the rest, they are the result.
pub fn complete(
    signature: &Signature,
    equations: &[Equation],
    stated: usize,
    ordering: Option<&UserOrdering>,
    limits: &Limits,
    observer: &mut dyn Observer,
) -> Result<Completed, CompletionError> {
    let mut signature = signature.clone();
    // An equation with a variable on one side only needs a constant to stand for it.
    if signature.symbols().all(|symbol| signature.arity(symbol) > 0) {
        signature.fresh("least", Vec::new(), Sort::INDIVIDUAL, SymbolKind::Skolem);
    }
    let mut equations = equations.to_vec();
    equations.iter_mut().for_each(Equation::canonicalize);
    let size = equations.iter().map(Equation::size).sum();
    let deadline = certify::end_of_search(&limits.deadline, size);
    let mut axioms = Axioms { signature: Arc::new(signature), equations, size, limits, deadline };
    let order = ordering.map(|user| axioms.generate(&Strategy::PLAIN, |g| g.complete(user)));
    let order = order.transpose()?;
    let work = limits.work.unwrap_or(u64::MAX);
    if observer.traces() {
        let order = order.unwrap_or_else(|| axioms.order_to_trace());
        return axioms.certify(axioms.run(order, work, observer));
    } else if let Some(order) = &order
        && axioms.is_convergent(order, &axioms.equations[..stated])
    {
        return axioms.certify_inputs(order.clone(), stated);
    }

    let search = || match order {
        Some(order) => axioms.run(order, work, &mut ()),
        None => search::search(&axioms),
    };
    let pool =
        (limits.threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(limits.threads));
    let run = match pool.and_then(|pool| pool.build().ok()) {
        Some(pool) => pool.install(search),
        None => search(),
    };
    axioms.certify(run)
}

/// The equations that are to be completed.
struct Axioms<'a> {
    signature: Arc<Signature>,
    equations: Vec<Equation>,
    /// Their number of cells.
    size: usize,
    limits: &'a Limits,
    /// The end of the search, which leaves time to prove what it has found.
    deadline: Deadline,
}

struct Run {
    completion: Completion,
    system: Vec<Unit>,
    convergence: Convergence,
    /// Whether more work could change it.
    is_paused: bool,
}

impl Axioms<'_> {
    fn generate<T>(&self, strategy: &Strategy, make: impl FnOnce(Generator) -> T) -> T {
        let input = |(index, equation): (usize, &Equation)| Input {
            clause: Clause::unit(equation.clone()),
            source: Source::Clause(index),
            reversed: false,
            decoding: None,
        };
        let inputs: Vec<Input> = self.equations.iter().enumerate().map(input).collect();
        let roles = roles(&self.signature, &inputs);
        let colours: Vec<u64> = (0..self.signature.len() as u64).collect();
        make(Generator { signature: &self.signature, strategy, roles: &roles, colours: &colours })
    }

    /// Whether both sides of each equation are unary symbols over the same variable.
    fn are_words(&self) -> bool {
        let is_word = |side: &Term| side.symbols().all(|f| self.signature.arity(f) == 1);
        let between_words = |e: &Equation| e.sides().into_iter().all(is_word) && e.var_bound() == 1;
        self.equations.iter().all(between_words)
    }

    fn config(&self) -> Config {
        let parallel = self.limits.threads > 1 && rayon::current_thread_index().is_some();
        let config =
            Config { joinability: Joinability::Unorientable, parallel, ..Config::default() };
        if !self.are_words() {
            return config;
        }
        // Every equation between words can be oriented, so the check of convergence decides, and a
        // bound on the size spares the second pass.
        let scoring = Scoring { repeat: None, depth: 0, ..Scoring::default() };
        Config { scoring, connectedness: false, max_size: Some(usize::MAX), ..config }
    }

    /// The best ordering that half of the time finds. The other half is for the trace of its run.
    fn order_to_trace(&mut self) -> Order {
        let (end, now) = (self.deadline.at, Instant::now());
        self.deadline.at = end.map(|end| now + end.saturating_duration_since(now) / 2);
        let order = search::search(self).completion.order().clone();
        self.deadline.at = end;
        order
    }

    /// Runs the engine with `order`, for at most about `work` units.
    fn run(&self, order: Order, work: u64, observer: &mut dyn Observer) -> Run {
        let config = if observer.traces() { self.config().textbook() } else { self.config() };
        let mut completion = Completion::new(self.signature.clone(), order, config);
        self.equations.iter().for_each(|e| completion.add(Clause::unit(e.clone()), None));
        let (deadline, memory) = (&self.deadline, self.limits.memory);
        // The best run so far is kept beside this one.
        let is_full = |run: &Completion| memory.is_some_and(|limit| run.bytes() > limit / 2);
        let mut status = Status::Paused;
        while status == Status::Paused && completion.work() < work {
            status = completion.run(SLICE.min(work - completion.work()), deadline);
            completion
                .take_inferences()
                .iter()
                .for_each(|it| observer.inference(&self.signature, it));
            if deadline.expired() || is_full(&completion) {
                break;
            }
        }
        let system = completion.system();
        let rules = || system.iter().map(|unit| unit.equation.clone()).collect::<Vec<_>>();
        let convergence = match status {
            Status::Saturated | Status::Exhausted
                if self.is_convergent(completion.order(), &rules()) =>
            {
                Convergence::Convergent
            }
            Status::Saturated => Convergence::GroundConvergent,
            _ if deadline.is_cancelled() => Convergence::Incomplete(Stop::Cancelled),
            Status::Paused if is_full(&completion) => Convergence::Incomplete(Stop::MemoryOut),
            _ if deadline.expired() => Convergence::Incomplete(Stop::Timeout),
            Status::Paused => Convergence::Incomplete(Stop::WorkOut),
            _ => Convergence::Incomplete(Stop::GaveUp),
        };
        let is_paused =
            matches!(convergence, Convergence::Incomplete(Stop::Timeout | Stop::WorkOut));
        Run { completion, system, convergence, is_paused }
    }

    /// The engine confirms only ground confluence, so the stronger claim is checked apart.
    fn is_convergent(&self, order: &Order, rules: &[Equation]) -> bool {
        let (order, deadline) = (&parameters(order), &self.deadline);
        is_reduced_convergent(&self.signature, order, rules, deadline)
            && unjoined(&self.signature, order, rules, &self.equations, deadline).is_empty()
    }
}
