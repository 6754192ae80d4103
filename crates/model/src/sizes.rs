//! Which sizes to work on.
//!
//! Sizes are tried in order. When one proves hard, the next is started beside it, since a larger
//! model may be far easier to find than the proof that no smaller one exists.

use unfail_term::Symbol;

use crate::Element;
use crate::finder::{Finder, Outcome, Turn};
use crate::preparation::Prepared;

/// A way to decide whether there is a model of one size.
pub(crate) trait Method: Send {
    /// The state of the search at one size.
    type Attempt: Send;

    /// What it takes to set up an attempt.
    fn cost(&self, prepared: &Prepared, size: u32) -> Cost;
    /// Starts on `size`, perhaps from what is left of a smaller size.
    fn start(&self, size: u32, smaller: Option<Self::Attempt>, turn: &mut Turn) -> Self::Attempt;
    /// Whether there is a model, if that is found out in this turn.
    fn advance(&self, attempt: &mut Self::Attempt, turn: &mut Turn) -> Option<bool>;
    /// An entry of the model that was found, for a symbol that is not pinned.
    fn value(&self, attempt: &Self::Attempt, symbol: Symbol, args: &[Element]) -> Element;
}

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub bytes: u64,
    pub work: u64,
}

/// The sizes at which some finder has shown that there is no model.
pub(crate) struct Refuted {
    least_open: u32,
    beyond: Vec<u32>,
}

impl Refuted {
    pub fn below(size: u32) -> Refuted {
        Refuted { least_open: size, beyond: Vec::new() }
    }

    pub fn contains(&self, size: u32) -> bool {
        size < self.least_open || self.beyond.contains(&size)
    }

    pub fn least_open(&self) -> u32 {
        self.least_open
    }

    fn insert(&mut self, size: u32) {
        self.beyond.push(size);
        while let Some(index) = self.beyond.iter().position(|&size| size == self.least_open) {
            self.beyond.swap_remove(index);
            self.least_open += 1;
        }
    }
}

/// A size has proved hard when it has cost this many times what the next takes to set up.
const PATIENCE: u64 = 6;
/// Nor is it hard before this much work, doubled for each size that is under way.
const HARD: u64 = 250_000;

pub(crate) struct Sizes<M: Method> {
    /// The method is made in the first turn, which a tiny problem may never give it.
    make: fn(&Prepared, &mut u64) -> M,
    method: Option<M>,
    /// In order of size.
    lanes: Vec<Lane<M::Attempt>>,
    /// The greatest size that has been started.
    started: u32,
}

struct Lane<A> {
    size: u32,
    attempt: A,
    bytes: u64,
    spent: u64,
    /// The work spent, weighted so that small sizes get most of the turns.
    clock: u64,
}

impl<M: Method> Sizes<M> {
    pub fn new(make: fn(&Prepared, &mut u64) -> M) -> Sizes<M> {
        Sizes { make, method: None, lanes: Vec::new(), started: 0 }
    }
}

impl<M: Method> Finder for Sizes<M> {
    fn advance(&mut self, turn: &mut Turn) -> Outcome {
        let Some(method) = &self.method else {
            self.method = Some((self.make)(turn.prepared, &mut turn.work));
            return Outcome::Unfinished;
        };
        let mut finished = None;
        while let Some(index) = self.lanes.iter().position(|lane| turn.refuted.contains(lane.size))
        {
            finished = Some(self.lanes.remove(index).attempt);
        }
        let mut size = (self.started + 1).max(turn.refuted.least_open());
        while turn.refuted.contains(size) {
            size += 1;
        }
        let cost = method.cost(turn.prepared, size);
        let bytes = self.lanes.iter().map(|lane| lane.bytes).fold(cost.bytes, u64::saturating_add);
        let patience = cost.work.saturating_mul(PATIENCE).max(HARD << self.lanes.len().min(32));
        if turn.prepared.sizes.contains(&size)
            && bytes <= turn.memory
            && self.lanes.iter().all(|lane| lane.spent > patience)
        {
            let clock = self.lanes.iter().map(|lane| lane.clock).min().unwrap_or(0);
            let attempt = method.start(size, finished, turn);
            self.lanes.push(Lane { size, attempt, bytes: cost.bytes, spent: 0, clock });
            self.started = size;
        }

        let lanes = self.lanes.iter_mut().enumerate();
        let Some((rank, lane)) = lanes.min_by_key(|(_, lane)| lane.clock) else {
            return Outcome::Finished;
        };
        let answer = method.advance(&mut lane.attempt, turn);
        lane.spent += turn.work;
        lane.clock += turn.work * (rank as u64 + 1);
        if answer == Some(true) {
            return turn.found(lane.size, |symbol, args| {
                let pinned = turn.prepared.pinned[symbol.index()];
                pinned.unwrap_or_else(|| method.value(&lane.attempt, symbol, args))
            });
        } else if answer == Some(false) {
            log::debug!("no model has size {}, shown in {} units", lane.size, lane.spent);
            turn.refuted.insert(lane.size);
        }
        Outcome::Unfinished
    }
}
