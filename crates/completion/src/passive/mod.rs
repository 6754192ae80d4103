//! The passive set: the overlaps that have yet to be selected, in three stages. One is first part of
//! a stream, then listed and put off, and then scored. Any stage may be its last.

mod queue;
mod streams;

pub(crate) use queue::Pair;
pub(crate) use streams::rank;

use crate::active::{Active, Overlap, Slot};
use crate::meter::Meter;
use queue::Queue;
use streams::Streams;

#[derive(Clone, Debug, Default)]
pub(crate) struct Passive {
    streams: Streams,
    /// Under their probable scores.
    deferred: Queue,
    scored: Queue,
}

impl Passive {
    /// How many overlaps are listed.
    pub fn len(&self) -> usize {
        self.scored.len() + self.deferred.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0 && self.streams.next_due().is_none()
    }

    pub fn bytes(&self) -> usize {
        self.scored.bytes() + self.deferred.bytes()
    }

    /// Starts the stream of a clause that has just been given.
    pub fn open_stream(&mut self, given: Slot, delay: u32, both_sides: bool) {
        self.streams.open(given, delay, both_sides);
    }

    /// If an overlap that was put off may now beat every scored pair and the best waiting clause,
    /// the score up to which to take such overlaps up.
    pub fn due(&mut self, best_waiting: Option<u32>, active: &Active) -> Option<u32> {
        let deferred = self.deferred.best_score(|slot| active.is_given(slot));
        let deferred = deferred.into_iter().chain(self.streams.next_due()).min()?;
        let rival = self.best_score(active).into_iter().chain(best_waiting).min();
        (deferred < rival.unwrap_or(u32::MAX)).then(|| deferred.saturating_add(deferred / 32))
    }

    /// Takes some overlaps of one given clause that are due by `front`, and returns that clause.
    pub fn take_due(
        &mut self,
        front: u32,
        active: &Active,
        overlaps: &mut Vec<Overlap>,
        meter: &mut Meter,
    ) -> Option<Slot> {
        let deferred = self.deferred.take_best(front, |slot| active.is_given(slot), overlaps);
        deferred.or_else(|| self.streams.advance(front, active, overlaps, meter))
    }

    /// The scores from which scored and deferred pairs have been shed.
    pub fn ceilings(&self) -> [u32; 2] {
        [&self.scored, &self.deferred].map(|queue| queue.ceiling().unwrap_or(u32::MAX))
    }

    /// Both lists are sorted by [`Pair::rank`].
    pub fn add(&mut self, given: Slot, scored: Vec<Pair>, deferred: Vec<Pair>) {
        self.scored.add(given, scored);
        self.deferred.add(given, deferred);
    }

    pub fn best_score(&mut self, active: &Active) -> Option<u32> {
        self.scored.best_score(|slot| active.is_given(slot))
    }

    pub fn pop_best(&mut self, active: &Active) -> Option<Overlap> {
        self.scored.pop_best(|slot| active.is_given(slot))
    }

    pub fn pop_oldest(&mut self, active: &Active) -> Option<Overlap> {
        self.scored.pop_oldest(|slot| active.is_given(slot))
    }

    /// Keeps about `bytes` of the best pairs. Returns whether only orphans have ever been dropped.
    pub fn shed(&mut self, bytes: usize, active: &Active) -> bool {
        let (room, total) = (bytes / size_of::<Pair>(), self.len().max(1));
        for queue in [&mut self.scored, &mut self.deferred] {
            let share = room as f64 * queue.len() as f64 / total as f64;
            queue.shed((share as usize).max(1000), |slot| active.is_given(slot));
        }
        self.scored.ceiling().or(self.deferred.ceiling()).is_none()
    }
}
