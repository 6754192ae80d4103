//! The overlaps of a given clause as a lazy stream, like the inferences of Zipperposition's loop.
//!
//! Two heavy or surprising clauses seldom have a useful pair. So each clause has a delay, and two
//! are overlapped only when the search reaches the sum of theirs. The indexes are ranked by delay,
//! and a clause meets its partners a few ranks at a time. Most pairs are never even listed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::active::{Active, Overlap, Slot};
use crate::cost;
use crate::meter::Meter;

/// Eight ranks to a doubling.
pub(crate) fn rank(delay: u32) -> u8 {
    let scaled = delay / 8 + 8;
    let doublings = scaled.ilog2() - 3;
    (8 * doublings + (scaled >> doublings) - 8) as u8
}

/// The least delay of a rank.
fn least_delay(rank: u8) -> u32 {
    (((8 + u32::from(rank) % 8) << (rank / 8)) - 8).saturating_mul(8)
}

/// What is left of one clause's overlaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Stream {
    due: u32,
    given: Slot,
    delay: u32,
    /// The ranks of the partners that remain.
    from: u8,
    to: u8,
    /// Whether the right side overlaps too.
    both_sides: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Streams {
    queue: BinaryHeap<Reverse<Stream>>,
    highest: u8,
}

impl Streams {
    pub fn open(&mut self, given: Slot, delay: u32, both_sides: bool) {
        self.highest = self.highest.max(rank(delay));
        let stream = Stream { due: delay, given, delay, from: 0, to: self.highest, both_sides };
        self.queue.push(Reverse(stream));
    }

    /// The score at which some stream next has overlaps.
    pub fn next_due(&self) -> Option<u32> {
        self.queue.peek().map(|stream| stream.0.due)
    }

    /// Lists the overlaps of the next stream that are due by `front`, and returns its clause.
    pub fn advance(
        &mut self,
        front: u32,
        active: &Active,
        overlaps: &mut Vec<Overlap>,
        meter: &mut Meter,
    ) -> Option<Slot> {
        self.next_due().filter(|&due| due <= front)?;
        let Reverse(stream @ Stream { given, delay, from, to, .. }) = self.queue.pop()?;
        if active.is_given(given) {
            // The lowest ranks hold little but the axioms, and each search has its cost.
            let reached = rank(front - delay).max(from + 1).max(7).min(to);
            let looked = active.list_overlaps(given, stream.both_sides, from..=reached, overlaps);
            meter.charge(cost::FIND_OVERLAPS, looked as usize / 2);
            if reached < to {
                let due = delay.saturating_add(least_delay(reached + 1));
                self.queue.push(Reverse(Stream { due, from: reached + 1, ..stream }));
            }
        }
        Some(given)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_partition_the_delays() {
        for delay in (0..100_000).chain([1 << 30, u32::MAX / 2]) {
            assert!(
                (least_delay(rank(delay))..least_delay(rank(delay) + 1)).contains(&delay),
                "{delay}"
            );
        }
    }
}
