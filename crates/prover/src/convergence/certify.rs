//! From a run to a system with a checked proof of each member, within the limits.
//!
//! The input is a system too, and needs no derivation. So where time or memory is short, derived
//! rules give way to the inputs that they would have replaced.

use std::time::Duration;

use unfail_check::{Fault, Rejection, unjoined};
use unfail_completion::{Completion, Unit, parameters};
use unfail_order::Order;
use unfail_proof::{Chain, Proof, Source, Step};
use unfail_term::platform::Instant;
use unfail_term::{Clause, Deadline, Equation, Signature, TermExt};

use super::{Axioms, Completed, CompletionError, Convergence, Run};
use crate::Stop;

/// The search leaves one part in this many of the time, and more for each cell of the input.
const RESERVE: u32 = 20;
const RESERVE_PER_CELL: Duration = Duration::from_nanos(300);
/// The time for proofs after the deadline, and after an interruption.
const GRACE: Duration = Duration::from_millis(100);
const GRACE_IF_CANCELLED: Duration = Duration::from_secs(1);
/// An unfinished system is proved from its oldest members on, in batches that grow by this factor.
const FIRST_BATCH: usize = 256;
const GROWTH: usize = 4;

pub(super) fn end_of_search(deadline: &Deadline, cells: usize) -> Deadline {
    let earlier = |at: Instant| {
        let left = at.saturating_duration_since(Instant::now());
        at - (left / RESERVE + RESERVE_PER_CELL.mul_f64(cells as f64)).min(left / 2)
    };
    Deadline { at: deadline.at.map(earlier), ..deadline.clone() }
}

/// Equations, each with the lemma that states it in a proof that the kernel has accepted.
#[derive(Default)]
struct Proved {
    proof: Proof,
    members: Vec<(Equation, usize)>,
}

impl Proved {
    fn equations(&self) -> Vec<Equation> {
        self.members.iter().map(|(equation, _)| equation.clone()).collect()
    }

    fn bytes(&self) -> usize {
        let terms = self.proof.lemmas.iter().flat_map(Chain::terms);
        terms.map(|term| size_of::<Step>() + size_of_val(term)).sum()
    }
}

impl Axioms<'_> {
    /// The first `count` inputs, which are convergent as they stand.
    pub(super) fn certify_inputs(
        &self,
        order: Order,
        count: usize,
    ) -> Result<Completed, CompletionError> {
        self.finish(Proved::default(), (0..count).collect(), order, Convergence::Convergent)
    }

    pub(super) fn certify(&self, run: Run) -> Result<Completed, CompletionError> {
        let Run { completion, system, mut convergence, .. } = run;
        let (order, deadline) = (completion.order().clone(), self.end_of_proofs());
        if !matches!(convergence, Convergence::Incomplete(_)) {
            if let Some(proved) = self.prove(&completion, &system, &deadline)?
                && (convergence == Convergence::Convergent
                    || self.is_saturated(&order, &proved, &deadline)?)
            {
                return self.finish(proved, Vec::new(), order, convergence);
            }
            convergence = Convergence::Incomplete(Stop::Timeout);
        }
        let proved = self.prove_oldest(&completion, &system, &deadline)?;
        // A run that was cut short may have taken equations out and not yet put them back.
        let (kept, grace) = (proved.equations(), Deadline::after(GRACE / 2));
        let missing =
            unjoined(&self.signature, &parameters(&order), &kept, &self.equations, &grace);
        self.finish(proved, missing, order, convergence)
    }

    fn end_of_proofs(&self) -> Deadline {
        let (limit, now) = (&self.limits.deadline, Instant::now());
        let ends = [
            limit.at.and_then(|at| at.max(now).checked_add(GRACE)),
            limit.is_cancelled().then(|| now + GRACE_IF_CANCELLED),
        ];
        Deadline { at: ends.into_iter().flatten().min(), ..Deadline::never() }
    }

    fn clauses(&self) -> Vec<Clause> {
        self.equations.iter().cloned().map(Clause::unit).collect()
    }

    /// `None` if the kernel does not get through the proof in time.
    fn prove(
        &self,
        completion: &Completion,
        units: &[Unit],
        deadline: &Deadline,
    ) -> Result<Option<Proved>, CompletionError> {
        let (proof, lemmas) = completion.prove(&units.iter().map(|u| u.id).collect::<Vec<_>>());
        match unfail_check::proof_within(&self.signature, &self.clauses(), &proof, deadline) {
            Ok(()) => {}
            Err(Rejection { fault: Fault::Interrupted, .. }) => return Ok(None),
            Err(rejection) => return Err(CompletionError::Rejected(rejection)),
        }
        let member = |(unit, lemma): (&Unit, usize)| {
            let mut both = [unit.equation.clone(), proof.lemmas[lemma].equation()];
            both.iter_mut().for_each(Equation::canonicalize);
            let [stated, proved] = both;
            (stated == proved).then_some((stated, lemma)).ok_or(CompletionError::Misstated)
        };
        let members = units.iter().zip(lemmas).map(member).collect::<Result<_, _>>()?;
        Ok(Some(Proved { proof, members }))
    }

    /// As many of the oldest members as the limits allow.
    fn prove_oldest(
        &self,
        completion: &Completion,
        system: &[Unit],
        deadline: &Deadline,
    ) -> Result<Proved, CompletionError> {
        let (mut best, mut count) = (Proved::default(), FIRST_BATCH);
        while best.members.len() < system.len() {
            let (start, units) = (Instant::now(), &system[..count.min(system.len())]);
            let Some(proved) = self.prove(completion, units, deadline)? else { break };
            (best, count) = (proved, GROWTH * count);
            // Later rules have longer derivations.
            let factor = 1.5 * count.min(system.len()) as f64 / units.len() as f64;
            let end = Instant::now() + start.elapsed().mul_f64(factor);
            let bytes = (best.bytes() as f64 * factor) as usize;
            if deadline.at.is_some_and(|at| end > at)
                || self.limits.memory.is_some_and(|limit| bytes > (limit / 2).max(1 << 20))
            {
                break;
            }
        }
        Ok(best)
    }

    /// Repeats the engine's second pass on what is handed out. It is false if time runs out.
    fn is_saturated(
        &self,
        order: &Order,
        proved: &Proved,
        deadline: &Deadline,
    ) -> Result<bool, CompletionError> {
        let system: Vec<Clause> = proved.equations().into_iter().map(Clause::unit).collect();
        let (order, clauses) = (parameters(order), self.clauses());
        match unfail_check::saturation(&self.signature, &order, &system, &clauses, deadline) {
            Ok(()) => Ok(true),
            Err(_) if deadline.expired() => Ok(false),
            Err(flaw) => Err(CompletionError::NotSaturated(flaw)),
        }
    }

    /// The system of the proved members, shortest first, and then the `inputs`.
    fn finish(
        &self,
        Proved { mut proof, mut members }: Proved,
        inputs: Vec<usize>,
        order: Order,
        convergence: Convergence,
    ) -> Result<Completed, CompletionError> {
        if self.are_words() {
            let ranks = |e: &Equation| e.lhs.symbols().map(|f| order.rank(f)).collect::<Vec<_>>();
            members.sort_by_cached_key(|(equation, _)| ranks(equation));
        }
        members.sort_by_key(|(equation, _)| (equation.lhs.len(), equation.rhs.len()));
        let mut restated = Proof::default();
        for index in inputs {
            let input = &self.equations[index];
            let reversed = order.greater(&input.rhs, &input.lhs);
            let mut member = if reversed { input.flipped() } else { input.clone() };
            let (by, result) = (Source::Clause(index), member.rhs.clone());
            let step = Step { by, reversed, position: 0, result, conditions: Vec::new() };
            let chain = Chain { sort: member.sort, start: member.lhs.clone(), steps: vec![step] };
            member.canonicalize();
            members.push((member, proof.lemmas.len() + restated.lemmas.len()));
            restated.lemmas.push(chain);
        }
        unfail_check::proof(&self.signature, &self.clauses(), &restated)
            .map_err(CompletionError::Rejected)?;
        proof.lemmas.append(&mut restated.lemmas);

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
