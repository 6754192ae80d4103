//! The given-clause loop of McCune's Otter, in the form that stores pairs as in Waldmeister.
//!
//! Only this module sees all the parts of a run. It hands each inference those that it needs.

mod memory;
mod results;
mod saturation;

pub use saturation::parameters;

pub use results::{Excerpt, Unit};

use std::sync::Arc;

use unfail_order::Order;
use unfail_term::{Clause, Deadline, Signature};

use crate::active::{Active, Slot};
use crate::config::Config;
use crate::cost;
use crate::derivations::Derivations;
use crate::fact::Fact;
use crate::goals::Goals;
use crate::guidance::{Impact, Scorer};
use crate::hints::{HintSet, Hints};
use crate::inference::{self, Conclusion, Effect};
use crate::laws::Laws;
use crate::passive::Passive;
use crate::pending::{Candidate, Pending};
use crate::redundancy::Joinable;
use crate::rewriting::Orientation;
use crate::scratch::Scratch;
use crate::trace::{InferenceRule, Trace};
use crate::waiting::Waiting;

/// The ticks between looks at the clock.
const CLOCK_INTERVAL: u64 = 20_000;

/// Where a run stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The budget or the time ran out, and the run can go on.
    Paused,
    Refuted,
    /// The system is ground convergent and satisfies every input clause: the second pass says so.
    Saturated,
    /// Nothing is left to do, but something was dropped or could not be confirmed.
    Exhausted,
}

/// A run of ordered completion.
#[derive(Clone, Debug)]
pub struct Completion {
    signature: Arc<Signature>,
    config: Config,
    goals: Goals,
    pending: Pending,
    passive: Passive,
    waiting: Waiting,
    active: Active,
    laws: Laws,
    joinable: Joinable,
    scorer: Scorer,
    hints: Hints,
    scratch: Scratch,
    /// For the threads that score overlaps in parallel.
    helpers: Vec<Scratch>,
    second_passes: u32,
    status: Status,
}

impl Completion {
    /// A run without clauses. An equation with a variable on one side only can be used only if its
    /// sort has a least constant in `order`.
    pub fn new(signature: Arc<Signature>, order: Order, config: Config) -> Completion {
        let facts = Derivations::new(config.trace.then(|| Trace::new(signature.clone())));
        Completion {
            goals: Goals::default(),
            pending: Pending::default(),
            passive: Passive::default(),
            waiting: Waiting::new(&config),
            laws: Laws::new(signature.clone(), &order, &config),
            active: Active::new(order, &signature, facts),
            joinable: Joinable::default(),
            scorer: Scorer::default(),
            hints: Hints::default(),
            scratch: Scratch::default(),
            helpers: Vec::new(),
            second_passes: 0,
            status: Status::Paused,
            signature,
            config,
        }
    }

    /// Adds a Horn clause, at any time. Proofs cite the inputs by the order of these calls.
    /// An axiom has no `depth` and is given at once; a lemma has one, and waits for its turn.
    pub fn add(&mut self, clause: Clause, depth: Option<u32>) {
        assert!(clause.is_horn());
        let index = self.goals.add_input(clause);
        let mut fact = Fact { depth: depth.unwrap_or(0), ..self.goals.input(index) };
        self.active.facts.note(InferenceRule::Axiom, &mut fact, None);
        self.pending.push_back(Candidate::new(fact, if depth.is_some() { u32::MAX } else { 0 }));
        if self.status != Status::Refuted {
            self.status = Status::Paused;
        }
    }

    /// Works until the run ends, `work` more units are spent, or the deadline expires.
    /// How the work is cut into calls does not change the search.
    pub fn run(&mut self, work: u64, deadline: &Deadline) -> Status {
        let end = self.work().saturating_add(work);
        self.scratch.normalizer.deadline = deadline.clone();
        let mut look_at_clock = 0;
        while self.status == Status::Paused && self.work() < end {
            if self.scratch.meter.ticks() >= look_at_clock {
                if deadline.expired() {
                    break;
                }
                look_at_clock = self.scratch.meter.ticks() + CLOCK_INTERVAL;
            }
            self.status = self.step();
            self.scratch.meter.charge(cost::STEP, 0);
            self.scratch.charge_rewriting();
        }
        self.status
    }

    /// Hints steer the selection of clauses, and are never assumed. Call it before the first run.
    pub fn set_hints(&mut self, hints: Arc<HintSet>) {
        self.hints = Hints::new(hints);
    }

    pub fn set_parallel(&mut self, parallel: bool) {
        self.config.parallel = parallel;
    }

    fn step(&mut self) -> Status {
        let Completion { config, goals, pending, passive, waiting, active, scratch, .. } = self;
        if goals.contradiction().is_some() {
            return Status::Refuted;
        } else if let Some(candidate) = pending.pop() {
            self.consider(candidate);
        } else if self.hints.is_admission_due(scratch.meter.ticks()) {
            self.hints.admit(active, &self.laws, scratch);
        } else if self.joinable.is_retest_due(scratch.meter.ticks()) {
            // What the second pass has demanded must stay.
            self.joinable.retest(self.second_passes == 0, active, config, scratch);
        } else if config.reducts > 0 && goals.is_search_due(scratch.meter.ticks()) {
            inference::search_goals(goals, active, pending, config, scratch);
        } else if let Some(front) = passive.due(waiting.best_priority(active), active) {
            self.generate(front);
        } else if let Some(candidate) = self.select_pair() {
            self.consider(candidate);
        } else if let Some(given) = self.waiting.select_given(&self.active, &mut self.scratch.meter)
        {
            self.give(given);
        } else if self.passive.is_empty() {
            return self.confirm_saturation();
        }
        Status::Paused
    }

    /// The next critical pair, unless a waiting clause should be given first.
    fn select_pair(&mut self) -> Option<Candidate> {
        let Completion { config, pending, passive, waiting, active, scratch, .. } = self;
        // Pairs are dismissed in runs of bounded length, so that the clock is looked at.
        for _ in 0..1 << 12 {
            let (overlap, score) = waiting.select_pair(passive, active, &mut scratch.meter)?;
            let pair =
                inference::deduction(overlap, config.prime, active, pending, config, scratch);
            if let Some(pair) = pair {
                // What could not wait as a pair cannot wait as a clause.
                let is_urgent = score == 0 || self.hints.favours(score);
                return Some(Candidate {
                    max_score: if is_urgent { score } else { u32::MAX },
                    ..pair
                });
            }
        }
        None
    }

    /// Lets a waiting clause overlap with those that were given before it.
    fn give(&mut self, given: Slot) {
        let Completion { config, passive, active, laws, scratch, .. } = self;
        inference::activate(given, active, passive, laws, config, &mut scratch.meter);
        self.generate(self.waiting.priority(self.active.entry(given)));
        inference::resolve_given(given, &mut self.active, &mut self.pending);
    }

    /// Scores the overlaps that were put off until `front`.
    fn generate(&mut self, front: u32) {
        let Completion { config, passive, active, laws, hints, scratch, helpers, .. } = self;
        inference::generate(front, passive, active, (laws, hints), config, scratch, helpers);
    }

    /// Simplifies a clause and keeps it, unless it is redundant or others take its place.
    fn consider(&mut self, mut candidate: Candidate) {
        let Completion { config, goals, pending, active, laws, joinable, scratch, .. } = self;
        if !inference::simplification(&mut candidate.fact, active, scratch) {
            // If only the clock stopped it, it is tried again when the run goes on.
            if scratch.is_late() { pending.push_front(candidate) } else { pending.lose() }
        } else if !candidate.fact.is_unit() {
            let max_score = candidate.max_score;
            let left =
                inference::conditions(candidate, active, pending, goals, laws, config, scratch);
            left.into_iter()
                .for_each(|(fact, orientation)| self.keep(fact, orientation, max_score));
        } else if let Some(candidate) =
            inference::transposition(candidate, active, pending, laws, config, scratch)
            && !inference::deletion(&candidate, active, joinable, laws, config, scratch)
        {
            self.orient(candidate);
        }
    }

    fn orient(&mut self, Candidate { fact, max_score, demanded, .. }: Candidate) {
        let Completion { config, active, laws, scratch, .. } = self;
        let Some(conclusions) =
            inference::orientation(fact, demanded, active, laws, config, scratch)
        else {
            return self.pending.lose();
        };
        for conclusion in conclusions {
            match conclusion {
                Conclusion::Keep(mut fact, orientation) => match fact.canonicalize() {
                    true => self.keep(fact, orientation, max_score),
                    false => self.pending.lose(),
                },
                Conclusion::Consider(mut fact, rule) => {
                    self.active.facts.note(rule, &mut fact, None);
                    self.pending
                        .push_front(Candidate { demanded, ..Candidate::new(fact, max_score) });
                }
            }
        }
    }

    /// Adds a clause to the active set, simplifies the others with it, and lets it wait.
    fn keep(&mut self, fact: Fact, orientation: Orientation, max_score: u32) {
        let Completion { config, active, laws, scratch, .. } = self;
        let score = Scorer::score(&fact, active, laws, config, scratch.comparer());
        let (is_unit, is_oriented) = (fact.is_unit(), orientation != Orientation::None);
        scratch.meter.counters.kept += 1;
        scratch.meter.charge(cost::KEEP, fact.cells.len());
        let rule = (is_unit && is_oriented).then_some(InferenceRule::Orientation);
        let id = active.facts.record(fact, rule);
        laws.observe(id, &active.facts[id]);
        if is_unit && !is_oriented {
            self.joinable.mark_stale();
        }
        let slot = active.insert(id, orientation, score.min(max_score));
        let impact = self.interreduce(slot);
        let Completion { config, waiting, active, laws, scorer, hints, scratch, .. } = self;
        scorer.rate(slot, impact, active, waiting, laws, config, scratch);
        hints.judge(slot, active, laws, scratch);
        waiting.enqueue(slot, active);
    }

    fn interreduce(&mut self, new: Slot) -> Impact {
        let Completion { config, pending, waiting, active, laws, scratch, .. } = self;
        let mut impact = Impact::default();
        for (slot, effect) in inference::affected(new, active, scratch) {
            match effect {
                Effect::Subsumes => inference::subsumption(slot, active, &mut scratch.meter),
                Effect::RewritesLeft => inference::collapse(slot, active, pending, scratch),
                Effect::RewritesRight => {
                    if inference::composition(slot, active, pending, scratch) {
                        let fact = active.fact(slot);
                        let score = Scorer::score(fact, active, laws, config, scratch.comparer());
                        active.lower_score(slot, score);
                        waiting.enqueue(slot, active);
                    }
                }
            }
            impact.composed += u32::from(effect == Effect::RewritesRight);
            impact.removed += u32::from(effect != Effect::RewritesRight);
        }
        impact
    }
}
