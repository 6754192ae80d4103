//! Model search with a SAT solver, after Claessen and Sörensson's Paradox.
//!
//! Clauses are flattened and split once. An [`Encoding`] holds their instances for one size and
//! grows to the next without forgetting what it has learnt. When a size proves hard, a second
//! encoding starts on the next one, since a larger model may be much easier to find.

mod encoding;
mod flatten;
mod solver;
mod split;
mod symmetry;

use crate::finder::{Finder, Outcome, Turn};
use encoding::{Answer, Encoding};
use flatten::Flat;

/// A size has proved hard when it has cost this many times what the next would take to encode.
const PATIENCE: u64 = 6;
/// Nor is any size hard before this much work.
const HARD: u64 = 1_000_000;

#[derive(Default)]
pub(crate) struct Sizes {
    flat: Option<Flat>,
    lanes: Vec<Lane>,
    /// The greatest size that has been started.
    started: u32,
    refuted: Vec<u32>,
}

struct Lane {
    encoding: Encoding,
    /// The work spent on the present size.
    spent: u64,
    /// That work, weighted so that small sizes get most of the turns.
    clock: u64,
}

impl Finder for Sizes {
    fn name(&self) -> &'static str {
        "SAT"
    }

    fn advance(&mut self, turn: &mut Turn) -> Outcome {
        let Some(flat) = &self.flat else {
            self.flat = Some(Flat::new(turn.prepared, &mut turn.work));
            return Outcome::Unfinished;
        };
        let next = (self.started + 1).max(*turn.least);
        let cost = |size| Encoding::cost(flat, &turn.prepared.sort_sizes(size));
        let held: u64 = self.lanes.iter().map(|lane| cost(lane.encoding.size()).bytes).sum();
        let next_cost = cost(next);
        let fits = |freed: u64| {
            next <= *turn.prepared.sizes.end()
                && (held - freed).saturating_add(next_cost.bytes) <= turn.memory
        };
        let is_open = |lane: &Lane| {
            let size = lane.encoding.size();
            size >= *turn.least && !self.refuted.contains(&size)
        };
        if let Some(index) = self.lanes.iter().position(|lane| !is_open(lane)) {
            let lane = &mut self.lanes[index];
            if fits(cost(lane.encoding.size()).bytes) && lane.encoding.can_grow() {
                lane.encoding.grow(next, turn.prepared.sort_sizes(next));
                (lane.spent, self.started) = (0, next);
            } else {
                self.lanes.remove(index);
            }
            return Outcome::Unfinished;
        }
        let patience = next_cost.work.saturating_mul(PATIENCE).max(HARD << self.lanes.len());
        if fits(0) && self.lanes.iter().all(|lane| lane.spent > patience) {
            let clock = self.lanes.iter().map(|lane| lane.clock).min().unwrap_or(0);
            let encoding = Encoding::new(flat, next, turn.prepared.sort_sizes(next));
            self.lanes.push(Lane { encoding, spent: 0, clock });
            self.started = next;
        }

        self.lanes.sort_by_key(|lane| lane.encoding.size());
        let lanes = self.lanes.iter_mut().enumerate();
        let Some((rank, lane)) = lanes.min_by_key(|(_, lane)| lane.clock) else {
            return Outcome::Finished;
        };
        let answer = lane.encoding.advance(flat, turn);
        lane.spent += turn.work;
        lane.clock += turn.work * (rank as u64 + 1);
        let size = lane.encoding.size();
        match answer {
            Answer::Satisfiable => {
                return turn.found(size, |symbol, args| lane.encoding.value(flat, symbol, args));
            }
            Answer::Unsatisfiable => {
                log::debug!("SAT: no model of size {size}, in {} units", lane.spent);
                self.refuted.push(size);
                while self.refuted.contains(turn.least) {
                    *turn.least += 1;
                }
            }
            Answer::Unknown => {}
        }
        Outcome::Unfinished
    }
}
