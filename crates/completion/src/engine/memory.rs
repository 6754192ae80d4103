//! Going on within a memory limit, as in Riazanov and Voronkov's limited resource strategy.

use super::Completion;
use crate::active::{Slot, Stage};
use crate::fact::FactId;

impl Completion {
    /// An estimate of the memory in use.
    pub fn bytes(&self) -> usize {
        self.passive.bytes() + self.active.bytes() + self.joinable.bytes() + self.hints.bytes()
    }

    /// The part of [`bytes`](Self::bytes) that is not pairs.
    pub fn active_bytes(&self) -> usize {
        self.active.bytes()
    }

    /// Sheds the worst pairs, and if need be the worst waiting clauses, so that the run takes no
    /// more than `bytes` if that can be done. After a loss the run never claims saturation.
    pub fn shed(&mut self, bytes: usize) {
        self.joinable.forget();
        if self.active.bytes() > bytes / 4 * 3 {
            self.shed_waiting();
        }
        let room = bytes.saturating_sub(self.active.bytes()).max(bytes / 16);
        if !self.passive.shed(room, &self.active) {
            self.pending.lose();
        }
    }

    fn shed_waiting(&mut self) {
        let active = &mut self.active;
        let may_go = |&slot: &Slot| {
            let fact = active.fact(slot);
            active.entry(slot).stage == Stage::Waiting && fact.depth > 0 && fact.sort.is_some()
        };
        let mut waiting: Vec<Slot> = active.living().filter(may_go).collect();
        waiting.sort_by_key(|&slot| self.waiting.priority(active.entry(slot)));
        for &slot in &waiting[waiting.len() / 4..] {
            active.remove(slot);
            self.pending.lose();
        }
        let mut roots: Vec<FactId> = active.living().map(|slot| active.entry(slot).fact).collect();
        roots.extend(self.pending.parents().chain(self.laws.cited()));
        roots.extend(self.goals.contradiction());
        active.facts.forget_all_but(&roots);
    }
}
