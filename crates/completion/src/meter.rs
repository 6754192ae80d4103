//! The meter of work.

use crate::cost::{Cost, TICKS_PER_UNIT};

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

#[derive(Clone, Debug, Default)]
pub(crate) struct Meter {
    ticks: u64,
    pub counters: Counters,
}

impl Meter {
    #[inline]
    pub fn charge(&mut self, Cost(fixed, each): Cost, count: usize) {
        self.ticks += fixed + each * count as u64;
    }

    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    pub fn work(&self) -> u64 {
        self.ticks / TICKS_PER_UNIT
    }

    /// Takes over the reading of a thread that has scored pairs.
    pub fn absorb(&mut self, other: &mut Meter) {
        let Meter { ticks, counters } = std::mem::take(other);
        self.ticks += ticks;
        self.counters.generated += counters.generated;
        self.counters.rewrites += counters.rewrites;
    }
}
