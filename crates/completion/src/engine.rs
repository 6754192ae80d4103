//! The given-clause loop.

use std::collections::VecDeque;
use std::sync::Arc;

use unfail_order::Order;
use unfail_term::{Clause, Deadline, Signature, Symbol, TermBuf};

use crate::active::{Kept, Slot};
use crate::config::Config;
use crate::critical_pair::Scratch;
use crate::fact::{Fact, FactId};
use crate::inference::{Bands, Retest};
use crate::learning::{Features, History};
use crate::passive::Passive;
use crate::redundancy::{Laws, Subsumers};
use crate::selection::Waiting;
use crate::trace::{InferenceRule, Trace};

/// The engine counts ticks; this many make a unit of work, which takes about 10 ns.
const TICKS_PER_UNIT: u64 = 2;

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counters {
    /// Critical pairs that were normalised and scored.
    pub generated: u64,
    /// Pairs that were taken from the passive set.
    pub selected: u64,
    pub kept: u64,
    pub given: u64,
    pub rewrites: u64,
    pub subsumed: u64,
    pub connected: u64,
    pub ground_joined: u64,
    pub collapsed: u64,
}

/// A clause on its way to being kept.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub fact: Fact,
    /// The top of the overlap, for a critical pair between equations.
    pub peak: Option<TermBuf>,
    /// Its score will be at most this.
    pub max_score: u32,
    /// Whether the second pass found it missing, so that only its own tests may delete it.
    pub demanded: bool,
    /// Whether it is a part of a sum that was separated, and so may be known in another form.
    pub is_part: bool,
}

impl Candidate {
    pub fn new(fact: Fact, max_score: u32) -> Candidate {
        Candidate { fact, peak: None, max_score, demanded: false, is_part: false }
    }
}

/// A run of ordered completion.
#[derive(Clone, Debug)]
pub struct Completion {
    pub(crate) signature: Arc<Signature>,
    pub(crate) config: Config,
    pub(crate) inputs: Vec<Clause>,
    pub(crate) kept: Kept,
    pub(crate) passive: Passive,
    /// Overlaps that are put off, under their probable scores.
    pub(crate) deferred: Passive,
    pub(crate) bands: Bands,
    pub(crate) waiting: Waiting,
    pub(crate) pending: VecDeque<Candidate>,
    pub(crate) joinable: Subsumers,
    pub(crate) laws: Laws,
    /// The least constant of each sort, and whether the sort has been shown to hold nothing else.
    pub(crate) least: Vec<Option<Symbol>>,
    pub(crate) collapsed_sorts: Vec<bool>,
    pub(crate) retest: Retest,
    pub(crate) next_goal_search: u64,
    pub(crate) scratch: Scratch,
    /// The buffers of the threads that assess overlaps in parallel.
    pub(crate) helpers: Vec<Scratch>,
    pub(crate) trace: Trace,
    pub(crate) history: History,
    pub(crate) samples: Option<Vec<(Slot, Features)>>,
    pub(crate) counters: Counters,
    pub(crate) ticks: u64,
    /// Whether every clause that was dropped was redundant.
    pub(crate) complete: bool,
    pub(crate) second_passes: u32,
    pub(crate) contradiction: Option<FactId>,
    status: Status,
}

impl Completion {
    /// A run without clauses. An equation with a variable on one side only can be used only if its
    /// sort has a least constant in `order`.
    pub fn new(signature: Arc<Signature>, order: Order, config: Config) -> Completion {
        let least: Vec<_> =
            signature.sorts().map(|sort| order.least_constant(&signature, sort)).collect();
        let mut laws = Laws::default();
        laws.ac.drops_rotations = !config.rotations;
        Completion {
            kept: Kept::new(order, &signature),
            signature,
            complete: config.max_size.is_none(),
            config,
            inputs: Vec::new(),
            passive: Passive::default(),
            deferred: Passive::default(),
            bands: Bands::default(),
            waiting: Waiting::default(),
            pending: VecDeque::new(),
            joinable: Subsumers::default(),
            laws,
            collapsed_sorts: vec![false; least.len()],
            least,
            retest: Retest::default(),
            next_goal_search: 0,
            scratch: Scratch::default(),
            helpers: Vec::new(),
            trace: Trace::default(),
            history: History::default(),
            samples: None,
            counters: Counters::default(),
            ticks: 0,
            second_passes: 0,
            contradiction: None,
            status: Status::Paused,
        }
    }

    /// Adds a Horn clause, at any time. Proofs cite the inputs by the order of these calls.
    /// An axiom has no `depth` and is given at once; a lemma has one, and waits for its turn.
    pub fn add(&mut self, mut clause: Clause, depth: Option<u32>) {
        assert!(clause.is_horn());
        clause.canonicalize();
        let mut fact =
            Fact { depth: depth.unwrap_or(0), ..Fact::input(self.inputs.len(), &clause) };
        self.note(InferenceRule::Axiom, &mut fact, None);
        self.pending.push_back(Candidate::new(fact, if depth.is_some() { u32::MAX } else { 0 }));
        self.inputs.push(clause);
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
            if self.ticks >= look_at_clock {
                if deadline.expired() {
                    break;
                }
                look_at_clock = self.ticks + 20_000;
            }
            self.status = self.step();
            self.ticks += 50 + self.scratch.take_work();
        }
        self.status
    }

    fn step(&mut self) -> Status {
        if self.contradiction.is_some() {
            return Status::Refuted;
        } else if let Some(candidate) = self.pending.pop_front() {
            self.consider(candidate);
        } else if self.retest.is_due(self.ticks) {
            self.retest_equations();
        } else if self.is_goal_search_due() {
            self.search_goals();
        } else if let Some(front) = self.reaches_deferred() {
            self.resume_deduction(front);
        } else if let Some(candidate) = self.select_pair() {
            self.consider(candidate);
        } else if let Some(given) = self.select_given() {
            self.deduction(given);
        } else if self.passive_pairs() == 0 && self.bands.next().is_none() {
            return self.confirm_saturation();
        }
        Status::Paused
    }

    /// Simplifies a clause and, unless it is redundant, keeps it and simplifies the others with it.
    fn consider(&mut self, mut candidate: Candidate) {
        if !self.simplification(&mut candidate.fact) {
            self.complete = false;
        } else if !candidate.fact.is_unit() {
            self.keep_conditional(candidate);
        } else if let Some(candidate) = self.transposition(candidate)
            && !self.deletion(&candidate)
        {
            self.orientation(candidate);
        }
    }

    /// The work spent so far. It is the same on every machine and for any number of threads.
    pub fn work(&self) -> u64 {
        self.ticks / TICKS_PER_UNIT
    }

    pub fn counters(&self) -> Counters {
        let (generated, rewrites) = (self.scratch.pairs, self.scratch.normalizer.steps);
        Counters { generated, rewrites, ..self.counters }
    }

    pub fn passive_pairs(&self) -> usize {
        self.passive.len() + self.deferred.len()
    }

    pub fn set_parallel(&mut self, parallel: bool) {
        self.config.parallel = parallel;
    }
}
