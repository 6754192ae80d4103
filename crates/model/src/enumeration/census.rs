//! What all walks of one enumeration read, and the check of the tables that they fill.

use std::sync::Arc;

use unfail_check::model::{Judgement, judge};
use unfail_logic::{Clausification, Interrupted, Problem};
use unfail_term::Deadline;

use super::law::{self, Law};
use super::layout::Layout;
use super::walk::Walk;
use super::{Found, Stop, witnesses};
use crate::Model;
use crate::theory::Theory;

/// About what a walk holds at most, for each look-up of an instance and for each entry.
const BYTES_PER_LOOKUP: u64 = 40;
const BYTES_PER_ENTRY: u64 = 250;

/// More instances than this would slow each choice down by more than they prune.
const MAX_WEIGHT: u64 = 8 << 20;

/// The work after which a walk looks at the clock and at the others.
const QUANTUM: u64 = 20_000;

pub(super) struct Census {
    problem: Arc<Problem>,
    /// The problem with [`witnesses::named`], if it has any.
    named: Option<Problem>,
    question: Vec<usize>,
    pub layout: Layout,
    laws: Vec<Law>,
    /// Whether the laws say all that the formulas do. They do not where a Skolem function is left
    /// open, or where some instances did not fit.
    is_exact: bool,
    pub deadline: Deadline,
}

impl Census {
    pub fn new(
        (problem, named): (Arc<Problem>, Option<Problem>),
        clausification: &Clausification,
        sizes: &[u32],
        memory: u64,
        deadline: Deadline,
    ) -> Result<Census, Stop> {
        let theory = Theory::new(&clausification.signature, &clausification.clauses);
        let own = named.as_ref().unwrap_or(&problem).signature.len();
        let layout = Layout::new(&theory, own, sizes).ok_or(Stop::TooLarge)?;
        let memory = memory.checked_sub(BYTES_PER_ENTRY * u64::from(layout.sink()));
        let weight = memory.ok_or(Stop::OutOfMemory)? / BYTES_PER_LOOKUP;
        let (laws, is_whole) = law::compile(&theory, &layout, weight.min(MAX_WEIGHT));
        let is_exact = is_whole && theory.operations.len() == own;
        let question = clausification.conjectures.clone();
        Ok(Census { problem, named, question, layout, laws, is_exact, deadline })
    }

    pub fn bytes_per_walk(&self) -> u64 {
        let weight: u64 = self.laws.iter().map(Law::weight).sum();
        BYTES_PER_LOOKUP * weight + BYTES_PER_ENTRY * u64::from(self.layout.sink()) + (1 << 16)
    }

    /// Takes a walk a little further, to a model at most.
    pub fn step(&self, walk: &mut Walk) -> Result<Option<Found>, Stop> {
        if self.deadline.expired() {
            return Err(Stop::Interrupted);
        }
        let model = walk.advance((&self.layout, &self.laws), QUANTUM, &self.deadline)?;
        match model {
            Some(model) if self.named.is_none() || self.least(&model)?.as_ref() == Some(&model) => {
                self.check(model, self.is_exact)
            }
            _ => Ok(None),
        }
    }

    /// What a walk gives for the class of a model that was found in another way.
    pub fn adopt(&self, model: &Model) -> Result<Option<Found>, Stop> {
        self.check(self.least(model)?.ok_or(Stop::Fault)?, true)
    }

    fn least(&self, model: &Model) -> Result<Option<Model>, Interrupted> {
        let named = (self.named.as_ref().unwrap_or(&self.problem), self.problem.signature.len());
        witnesses::least(model.clone(), named, &self.layout, &self.deadline)
    }

    /// Evaluates the formulas as they were written. That also settles whether the symbols that
    /// clausification added can be given tables, so those never tell two models apart.
    fn check(&self, mut model: Model, must_pass: bool) -> Result<Option<Found>, Stop> {
        model.tables.truncate(self.problem.signature.len());
        let counterexample = match judge(&model, &self.problem, &self.question, &self.deadline)? {
            Judgement::Satisfies => None,
            Judgement::Refutes(counterexample) => Some(counterexample),
            _ if must_pass => return Err(Stop::Fault),
            _ => return Ok(None),
        };
        Ok(Some(Found { model, counterexample }))
    }
}
