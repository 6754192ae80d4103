//! A learned guess at whether a kept clause will take part in the proof.
//!
//! It is made once a clause, when the clause is kept, so it may cost more than a score does.

mod features;
mod history;
mod network;

pub use features::{FEATURES, Features};
pub(crate) use history::History;
pub use network::{HIDDEN, Network};

use crate::active::Slot;
use crate::engine::Completion;
use crate::fact::Origin;
use crate::replay::ancestors;

/// What a new clause did to the kept ones.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Impact {
    pub removed: u32,
    pub composed: u32,
}

impl Completion {
    /// Rates a clause that has just been kept.
    pub(crate) fn appraise(&mut self, slot: Slot, impact: Impact) {
        if self.config.network.is_none() && self.samples.is_none() {
            return;
        }
        let features = self.features(slot, impact);
        if let Some(samples) = &mut self.samples {
            samples.push((slot, features));
        }
        if let Some(network) =
            self.config.network.as_ref().filter(|_| self.kept.fact(slot).depth > 0)
        {
            let logit = network.logit(&features);
            // A smooth `max(0, -logit)`, from operations that round alike on every machine.
            let doubt = ((logit * logit + 2.0).sqrt() - logit) / 2.0;
            self.kept.entry_mut(slot).doubt = (doubt * 1000.0).min(1e6) as u32;

            self.ticks += 900 + 50 * self.kept.fact(slot).cells.len() as u64;
        }
    }

    /// Has no effect on a run that uses no network.
    pub fn replace_network(&mut self, network: std::sync::Arc<Network>) {
        self.config.network = self.config.network.take().and(Some(network));
    }

    /// From now on, remembers the features of each kept clause for [`examples`](Self::examples).
    pub fn collect_examples(&mut self) {
        self.samples = Some(Vec::new());
    }

    /// After a refutation: the features of each clause that was given, and whether the proof overlaps it.
    pub fn examples(&self) -> Vec<(Features, bool)> {
        let facts = &self.kept.facts;
        let mut used = vec![false; self.kept.entries.len()];
        for id in ancestors(&|id| &facts[id.index()], self.contradiction.as_slice()) {
            let parents = match facts[id.index()].origin {
                Origin::Overlap { outer, inner } => vec![outer, inner.fact],
                Origin::Resolution(parent) => vec![parent],
                _ => Vec::new(),
            };
            parents
                .into_iter()
                .filter_map(|parent| self.kept.slot_of(parent))
                .for_each(|slot| used[slot.0 as usize] = true);
        }
        let was_given = |slot: Slot| self.kept.entry(slot).given_at > 0;
        let samples = self
            .samples
            .iter()
            .flatten()
            .filter(|&&(slot, _)| was_given(slot) && self.kept.fact(slot).depth > 0);
        samples.map(|&(slot, features)| (features, used[slot.0 as usize])).collect()
    }
}
