//! Completion for its own sake: from equations to a rewrite system, and from there to normal forms.

mod graph;
mod normal_forms;
mod proposals;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use unfail_check::{Flaw, Rejection, is_reduced_convergent, unjoined};
use unfail_completion::{Completion, Config, Joinability, Status, Unit, parameters};
use unfail_order::{Order, OrderError};
use unfail_proof::{Chain, Proof, Source, Step};
use unfail_term::{Clause, Deadline, Equation, Signature, Sort, SymbolKind};

pub use normal_forms::{Grounded, NormalForms, Rewrite};

use crate::ordering::Generator;
use crate::preprocess::{Input, roles};
use crate::{Stop, Strategy, UserOrdering};

/// A run is asked for its memory after this much work.
const SLICE: u64 = 2_000_000;
/// The time for what must still be done after the deadline.
const GRACE: Duration = Duration::from_millis(50);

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
    pub memory: Option<usize>,
    pub threads: usize,
}

/// Completes equations between individuals, with `ordering` or else with one that it looks for.
pub fn complete(
    signature: &Signature,
    equations: &[Equation],
    ordering: Option<&UserOrdering>,
    limits: &Limits,
) -> Result<Completed, CompletionError> {
    let mut signature = signature.clone();
    // An equation with a variable on one side only needs a constant to stand for it.
    if signature.symbols().all(|symbol| signature.arity(symbol) > 0) {
        signature.fresh("least", Vec::new(), Sort::INDIVIDUAL, SymbolKind::Skolem);
    }
    let mut equations = equations.to_vec();
    equations.iter_mut().for_each(Equation::canonicalize);
    let task = Task { signature: Arc::new(signature), equations, limits };
    let order = ordering.map(|user| task.generate(&Strategy::PLAIN, |g| g.complete(user)));
    let order = order.transpose()?;
    if let Some(order) = &order
        && is_reduced_convergent(
            &task.signature,
            &parameters(order),
            &task.equations,
            &limits.deadline,
        )
    {
        return task.certify(order.clone(), Convergence::Convergent, None);
    }

    let search = || match order {
        Some(order) => task.run(order, u64::MAX),
        None => search::search(&task),
    };
    let pool =
        (limits.threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(limits.threads));
    let run = match pool.and_then(|pool| pool.build().ok()) {
        Some(pool) => pool.install(search),
        None => search(),
    };
    task.certify(run.completion.order().clone(), run.convergence, Some(run))
}

struct Task<'a> {
    signature: Arc<Signature>,
    equations: Vec<Equation>,
    limits: &'a Limits,
}

struct Run {
    completion: Completion,
    system: Vec<Unit>,
    convergence: Convergence,
    /// Whether more work could change it.
    is_paused: bool,
}

impl Task<'_> {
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

    /// Runs the engine with `order`, for at most about `work` units.
    fn run(&self, order: Order, work: u64) -> Run {
        let config = Config {
            joinability: Joinability::Unorientable,
            parallel: self.limits.threads > 1 && rayon::current_thread_index().is_some(),
            ..Config::default()
        };
        let mut completion = Completion::new(self.signature.clone(), order, config);
        self.equations.iter().for_each(|e| completion.add(Clause::unit(e.clone()), None));
        let Limits { deadline, memory, .. } = self.limits;
        // The best run so far is kept beside this one.
        let is_full = |run: &Completion| memory.is_some_and(|limit| run.bytes() > limit / 2);
        let mut status = Status::Paused;
        while status == Status::Paused && completion.work() < work {
            status = completion.run(SLICE.min(work - completion.work()), deadline);
            if deadline.expired() || is_full(&completion) {
                break;
            }
        }
        let system = completion.system();
        let convergence = match status {
            Status::Saturated if self.is_convergent(completion.order(), &system) => {
                Convergence::Convergent
            }
            Status::Saturated => Convergence::GroundConvergent,
            Status::Paused if deadline.is_cancelled() => Convergence::Incomplete(Stop::Cancelled),
            Status::Paused if is_full(&completion) => Convergence::Incomplete(Stop::MemoryOut),
            Status::Paused => Convergence::Incomplete(Stop::Timeout),
            _ => Convergence::Incomplete(Stop::GaveUp),
        };
        let is_paused = convergence == Convergence::Incomplete(Stop::Timeout);
        Run { completion, system, convergence, is_paused }
    }

    /// The engine confirms only ground confluence, so the stronger claim is checked apart.
    fn is_convergent(&self, order: &Order, system: &[Unit]) -> bool {
        let rules: Vec<Equation> = system.iter().map(|unit| unit.equation.clone()).collect();
        let (order, deadline) = (&parameters(order), &self.limits.deadline);
        is_reduced_convergent(&self.signature, order, &rules, deadline)
            && unjoined(&self.signature, order, &rules, &self.equations, deadline).is_empty()
    }

    /// The system of `run`, or without one the input itself, with a checked proof of each member.
    fn certify(
        &self,
        order: Order,
        convergence: Convergence,
        run: Option<Run>,
    ) -> Result<Completed, CompletionError> {
        let (mut proof, mut members) = (Proof::default(), Vec::new());
        let mut inputs: Vec<usize> = (0..self.equations.len()).collect();
        if let Some(Run { completion, mut system, .. }) = run {
            system.sort_by_key(|unit| (unit.equation.lhs.len(), unit.equation.rhs.len()));
            let lemmas;
            (proof, lemmas) = completion.prove(&system.iter().map(|u| u.id).collect::<Vec<_>>());
            let equations: Vec<Equation> = system.into_iter().map(|unit| unit.equation).collect();
            // A run that was cut short may have taken equations out and not yet put them back.
            inputs = match convergence {
                Convergence::Incomplete(_) => {
                    let grace = Deadline::after(GRACE);
                    unjoined(
                        &self.signature,
                        &parameters(&order),
                        &equations,
                        &self.equations,
                        &grace,
                    )
                }
                _ => Vec::new(),
            };
            members.extend(equations.into_iter().zip(lemmas));
        }
        for index in inputs {
            let input = &self.equations[index];
            let reversed = order.greater(&input.rhs, &input.lhs);
            let Equation { lhs, rhs, sort } =
                if reversed { input.flipped() } else { input.clone() };
            let by = Source::Clause(index);
            let step = Step { by, reversed, position: 0, result: rhs, conditions: Vec::new() };
            let chain = Chain { sort, start: lhs, steps: vec![step] };
            members.push((chain.equation(), proof.lemmas.len()));
            proof.lemmas.push(chain);
        }

        let clauses: Vec<Clause> = self.equations.iter().cloned().map(Clause::unit).collect();
        unfail_check::proof(&self.signature, &clauses, &proof)
            .map_err(CompletionError::Rejected)?;
        for (member, lemma) in &mut members {
            let mut proved = proof.lemmas[*lemma].equation();
            proved.canonicalize();
            member.canonicalize();
            if proved != *member {
                return Err(CompletionError::Misstated);
            }
        }
        if convergence == Convergence::GroundConvergent {
            // This repeats the engine's second pass, which ended in time, on what is handed out.
            let system: Vec<Clause> =
                members.iter().map(|(e, _)| Clause::unit(e.clone())).collect();
            let (order, never) = (&parameters(&order), &Deadline::never());
            unfail_check::saturation(&self.signature, order, &system, &clauses, never)
                .map_err(CompletionError::NotSaturated)?;
        }
        let is_rule = |(e, _): &(Equation, usize)| order.greater(&e.lhs, &e.rhs);
        let (rules, equations): (Vec<_>, Vec<_>) = members.into_iter().partition(is_rule);
        Ok(Completed {
            signature: Signature::clone(&self.signature),
            lemmas: rules.iter().chain(&equations).map(|&(_, lemma)| lemma).collect(),
            rules: rules.into_iter().map(|(rule, _)| rule).collect(),
            equations: equations.into_iter().map(|(equation, _)| equation).collect(),
            order,
            convergence,
            proof,
        })
    }
}
