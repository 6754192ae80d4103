//! Finding the overlaps of a given clause with the clauses that were given before it.
//!
//! Two heavy or doubtful clauses seldom have a useful pair. So each clause has a delay, and two
//! are overlapped only when the search reaches the sum of theirs. The indexes are ranked by delay,
//! and a clause meets its partners one band of ranks at a time. Most pairs are never even listed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;

use unfail_index::Relation;
use unfail_term::{Term, TermExt};

use crate::active::{Kept, Slot, Stage};
use crate::engine::Completion;
use crate::passive::Overlap;
use crate::rewriting::Orientation;

/// Eight ranks to a doubling.
fn rank(delay: u32) -> u8 {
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
struct Band {
    due: u32,
    given: Slot,
    /// The ranks of the partners that remain.
    from: u8,
    to: u8,
    /// Whether the right side overlaps too.
    both_sides: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Bands {
    queue: BinaryHeap<Reverse<Band>>,
    highest: u8,
}

impl Bands {
    /// The score at which the next band is due.
    pub fn next(&self) -> Option<u32> {
        self.queue.peek().map(|band| band.0.due)
    }
}

/// The subterms that an equation may overlap, with their positions.
fn targets(kept: &Kept, slot: Slot, both_sides: bool) -> impl Iterator<Item = (usize, &Term)> {
    let fact = kept.fact(slot);
    let (lhs, rhs) = fact.directed(false);
    let end = lhs.len() + if both_sides { rhs.len() } else { 0 };
    fact.cells[..end].subterms().filter(|(_, subterm)| !subterm[0].is_var())
}

/// The sides that may overlap a subterm. A variable as a left side has rewritten every term of its
/// sort, and overlaps nothing.
fn sources(kept: &Kept, slot: Slot, both_sides: bool) -> impl Iterator<Item = (bool, &Term)> {
    let fact = kept.fact(slot);
    let directions = [false, true]
        .into_iter()
        .filter(move |&reversed| fact.is_unit() && (both_sides || !reversed));
    directions
        .map(|reversed| (reversed, fact.directed(reversed).0))
        .filter(|(_, side)| !side[0].is_var())
}

impl Completion {
    pub(super) fn activate(&mut self, given: Slot) {
        let entry = self.kept.entry_mut(given);
        let by_score = u64::from(entry.score) * u64::from(self.config.apart) / 100;
        let by_doubt = u64::from(entry.doubt) * u64::from(self.config.inherit) / 1000;
        entry.delay = (by_score + by_doubt).min(1 << 30) as u32;
        (entry.stage, entry.given_at) = (Stage::Active, self.counters.given as u32);
        let (delay, is_oriented) = (entry.delay, entry.orientation != Orientation::None);
        // Commutativity is the same rule in both directions.
        let both_sides = !is_oriented
            && self.kept.rules(given).len() != 1
            && !self.is_solved(self.kept.fact(given));
        let (mut into, mut from) =
            (std::mem::take(&mut self.kept.into), std::mem::take(&mut self.kept.from));
        let (kept, fact) = (&self.kept, self.kept.fact(given));
        for (reversed, side) in sources(kept, given, both_sides) {
            from.insert(side, rank(delay), (given, reversed));
        }
        for (position, subterm) in targets(kept, given, both_sides) {
            // Two equations that overlap at their roots are found once, from the later one.
            if !fact.is_unit() || position != 0 && position != fact.cells[0].size() {
                into.insert(subterm, rank(delay), (given, position as u32));
            }
            self.ticks += 100;
        }
        (self.kept.into, self.kept.from) = (into, from);
        self.bands.highest = self.bands.highest.max(rank(delay));
        self.bands.queue.push(Reverse(Band {
            due: delay,
            given,
            from: 0,
            to: self.bands.highest,
            both_sides,
        }));
    }

    /// Lists the overlaps of the next band, if it is due by `front`.
    pub(super) fn next_band(&mut self, front: u32, overlaps: &mut Vec<Overlap>) -> Option<Slot> {
        self.bands.next().filter(|&due| due <= front)?;
        let Reverse(band) = self.bands.queue.pop()?;
        if self.kept.overlaps(band.given) {
            // The lowest ranks hold little but the axioms, and each band has its cost.
            let delay = self.kept.entry(band.given).delay;
            let reached = rank(front - delay).max(band.from + 1).max(7).min(band.to);
            self.list_overlaps(band, band.from..=reached, overlaps);
            if reached < band.to {
                let due = delay.saturating_add(least_delay(reached + 1));
                self.bands.queue.push(Reverse(Band { due, from: reached + 1, ..band }));
            }
        }
        Some(band.given)
    }

    fn list_overlaps(
        &mut self,
        Band { given, both_sides, .. }: Band,
        ranks: RangeInclusive<u8>,
        overlaps: &mut Vec<Overlap>,
    ) {
        let (kept, mut looked) = (&self.kept, 0);
        let is_partner = |slot: Slot| {
            kept.overlaps(slot) && kept.entry(slot).given_at <= kept.entry(given).given_at
        };
        for (reversed, side) in sources(kept, given, both_sides) {
            looked +=
                kept.into.search(side, Relation::Unifiable, ranks.clone(), |(outer, position)| {
                    overlaps.extend((outer != given && is_partner(outer)).then_some(Overlap {
                        outer,
                        position,
                        inner: given,
                        reversed,
                    }));
                });
        }
        for (position, subterm) in targets(kept, given, both_sides) {
            let position = position as u32;
            looked += kept.from.search(
                subterm,
                Relation::Unifiable,
                ranks.clone(),
                |(inner, reversed)| {
                    overlaps.extend(is_partner(inner).then_some(Overlap {
                        outer: given,
                        position,
                        inner,
                        reversed,
                    }));
                },
            );
        }
        self.ticks += 50 + looked / 2;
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
