//! Going on within a memory limit.

use crate::active::{Slot, Stage};
use crate::engine::Completion;
use crate::fact::FactId;
use crate::redundancy::Subsumers;

impl Completion {
    /// An estimate of the memory in use.
    pub fn bytes(&self) -> usize {
        self.passive.bytes() + self.deferred.bytes() + self.kept.bytes() + self.joinable.bytes()
    }

    /// The part of [`bytes`](Self::bytes) that is not pairs.
    pub fn kept_bytes(&self) -> usize {
        self.kept.bytes()
    }

    /// Sheds the worst pairs, and if need be the worst waiting clauses, so that the run takes no
    /// more than `bytes` if that can be done. After a loss the run never claims saturation.
    pub fn shed(&mut self, bytes: usize) {
        self.joinable = Subsumers::default();
        if self.kept.bytes() > bytes / 4 * 3 {
            self.shed_waiting();
        }
        let (room, total) = (
            bytes.saturating_sub(self.kept.bytes()).max(bytes / 16) / 12,
            self.passive_pairs().max(1),
        );
        for pairs in [&mut self.passive, &mut self.deferred] {
            let share = room as f64 * pairs.len() as f64 / total as f64;
            pairs.shed((share as usize).max(1000), |slot| self.kept.overlaps(slot));
            self.complete &= pairs.ceiling().is_none();
        }
    }

    fn shed_waiting(&mut self) {
        let may_go = |&slot: &Slot| {
            let fact = self.kept.fact(slot);
            self.kept.entry(slot).stage == Stage::Waiting && fact.depth > 0 && fact.sort.is_some()
        };
        let mut waiting: Vec<Slot> = self.kept.living().filter(may_go).collect();
        waiting.sort_by_key(|&slot| self.priority(slot));
        for &slot in &waiting[waiting.len() / 4..] {
            self.kept.remove(slot);
            self.complete = false;
        }
        let mut roots: Vec<FactId> =
            self.kept.living().map(|slot| self.kept.entry(slot).fact).collect();
        roots.extend(self.pending.iter().flat_map(|candidate| candidate.fact.parents()));
        roots.extend(self.laws.abelian.rules());
        roots.extend(self.laws.cancellation.rules().chain(self.contradiction));
        self.kept.forget_all_but(&roots);
    }
}
