//! Which pair is considered next, and which clause is given next.
//!
//! Selection is fair: scores grow with size, so finitely many clauses come before any one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::active::{Active, Entry, Overlap, Slot, Stage};
use crate::config::Config;
use crate::cost;
use crate::meter::Meter;
use crate::passive::Passive;

/// The clauses that rewrite and wait to be given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Waiting {
    own: u32,
    age: u32,
    lookahead: u32,
    queue: BinaryHeap<Reverse<(u32, Slot)>>,
    /// Moving averages over the given clauses, times [`Waiting::MEMORY`].
    sizes: usize,
    depths: usize,
    /// How many clauses had been kept when the last one was given.
    kept_before: u64,
    /// Whether the oldest pair that survives is to be given next.
    wants_oldest: bool,
}

impl Waiting {
    const MEMORY: usize = 16;

    pub fn new(&Config { own, age, lookahead, .. }: &Config) -> Waiting {
        Waiting { own, age, lookahead, ..Waiting::default() }
    }

    fn best(&mut self, active: &Active) -> Option<(u32, Slot)> {
        while active.entry(self.queue.peek()?.0.1).stage != Stage::Waiting {
            self.queue.pop();
        }
        self.queue.peek().map(|best| best.0)
    }

    pub fn best_priority(&mut self, active: &Active) -> Option<u32> {
        self.best(active).map(|(priority, _)| priority)
    }

    pub fn usual_size(&self) -> usize {
        (self.sizes / Waiting::MEMORY).max(8)
    }

    pub fn usual_depth(&self) -> usize {
        self.depths / Waiting::MEMORY
    }

    /// Puts a waiting clause in line, again if its score has improved.
    pub fn enqueue(&mut self, slot: Slot, active: &Active) {
        if active.entry(slot).stage == Stage::Waiting {
            self.queue.push(Reverse((self.priority(active.entry(slot)), slot)));
        }
    }

    pub fn priority(&self, entry: &Entry) -> u32 {
        let delay = u64::from(entry.surprisal) * u64::from(self.own) / 1000;
        match entry.score {
            0 => 0,
            score => score.saturating_add(delay as u32).min(u32::MAX - 1),
        }
    }

    /// The next overlap, and the score under which it is selected, unless a clause should be given first.
    pub fn select_pair(
        &mut self,
        passive: &mut Passive,
        active: &Active,
        meter: &mut Meter,
    ) -> Option<(Overlap, u32)> {
        let newly_kept = meter.counters.kept - self.kept_before;
        let best = passive.best_score(active)?;
        let by_age = self.wants_oldest && newly_kept == 0 && best > 0;
        let looks_ahead = newly_kept < u64::from(self.lookahead);
        let overlap = match self.best_priority(active) {
            Some(0) if best > 0 => return None,
            _ if by_age => passive.pop_oldest(active)?,
            Some(waiting) if waiting <= best && !looks_ahead => return None,
            _ => passive.pop_best(active)?,
        };
        meter.counters.selected += 1;
        meter.charge(cost::SELECT, 0);
        Some((overlap, if by_age { 0 } else { best }))
    }

    pub fn select_given(&mut self, active: &Active, meter: &mut Meter) -> Option<Slot> {
        let (_, slot) = self.best(active)?;
        self.sizes = self.sizes - self.sizes / Waiting::MEMORY + active.fact(slot).cells.len();
        self.depths =
            self.depths - self.depths / Waiting::MEMORY + active.fact(slot).depth as usize;
        meter.counters.given += 1;
        self.kept_before = meter.counters.kept;
        self.wants_oldest = meter.counters.given.is_multiple_of(u64::from(self.age));
        Some(slot)
    }
}
