//! Deletion: an equation whose sides are the same goes, and so does any other redundant one.

use crate::active::{Slot, Stage};
use crate::config::Joinability;
use crate::engine::{Candidate, Completion};
use crate::fact::sides;
use crate::redundancy::Tester;
use crate::rewriting::Orientation;

/// When the kept equations are tested again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Retest {
    /// Whether an unorientable equation has been kept since the last round.
    pub is_stale: bool,
    not_before: u64,
}

impl Retest {
    /// The rounds take at most one part in this many of the work.
    const SHARE: u64 = 30;

    pub fn is_due(&self, ticks: u64) -> bool {
        self.is_stale && ticks >= self.not_before
    }
}

impl Completion {
    /// Whether a simplified equation is redundant. The cheapest test comes first.
    pub(crate) fn deletion(&mut self, candidate: &Candidate) -> bool {
        let Candidate { fact, peak, demanded, .. } = candidate;
        let Completion { kept, scratch, config, counters, .. } = self;
        let (lhs, rhs) = sides(&fact.cells);
        // An equation that was kept before may be what made a recorded one joinable.
        let joinable = (peak.is_some() && !demanded).then_some(&mut self.joinable);
        let is_ac = !demanded && self.laws.ac.proves(lhs, rhs, &mut scratch.hashes);
        let mut tester = Tester { kept, scratch, joinable, without: None, sort: fact.sort };
        let tests_joins = !demanded && !kept.system.unorientable.is_empty();
        let tests_ground = || match config.joinability {
            Joinability::None => false,
            Joinability::Unorientable => kept.system.order.compare(lhs, rhs).is_none(),
            Joinability::All => true,
        };
        if lhs == rhs || fact.sort.is_some_and(|sort| self.collapsed_sorts[sort.index()]) {
        } else if is_ac || tester.is_subsumed(&fact.cells) {
            counters.subsumed += 1;
        } else if tests_joins
            && config.connectedness
            && peak.as_ref().is_some_and(|peak| tester.is_connected(&fact.cells, peak))
        {
            counters.connected += 1;
        } else if tests_joins && tests_ground() && tester.is_ground_joinable(&fact.cells) {
            counters.ground_joined += 1;
        } else {
            return false;
        }
        self.note_deletion(fact);
        true
    }

    /// Retires the unorientable equations that later ones have made ground joinable.
    pub(crate) fn retest_equations(&mut self) {
        let start = self.ticks;
        // What the second pass has demanded must stay.
        let wanted = self.config.joinability != Joinability::None && self.second_passes == 0;
        for slot in (0..self.kept.entries.len() as u32).rev().map(Slot).filter(|_| wanted) {
            let (entry, fact) = (self.kept.entry(slot), self.kept.fact(slot));
            self.ticks += 2;
            if entry.stage != Stage::Active
                || entry.orientation != Orientation::None
                || !fact.is_unit()
            {
                continue;
            }
            let (kept, scratch) = (&self.kept, &mut self.scratch);
            if (Tester {
                kept,
                scratch,
                joinable: None,
                without: Some(entry.fact),
                sort: fact.sort,
            })
            .is_ground_joinable(&fact.cells)
            {
                self.kept.retire(slot);
            }
            if self.scratch.normalizer.deadline.expired() {
                break;
            }
        }
        self.ticks += self.scratch.take_work();
        self.retest = Retest {
            is_stale: false,
            not_before: self.ticks + Retest::SHARE * (self.ticks - start),
        };
    }
}
