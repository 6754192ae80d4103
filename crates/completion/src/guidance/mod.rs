//! The score of a kept clause, and a learned guess at whether the proof will use it, in the manner
//! of Jakubův and Urban's ENIGMA. The guess is made once, so it may cost more than a score does.

mod features;
mod history;

use unfail_order::Comparer;

use crate::active::{Active, Slot};
use crate::config::Config;
use crate::cost;
use crate::fact::{Fact, FactId, Origin};
use crate::laws::Laws;
use crate::network::Features;
use crate::score::Scored;
use crate::scratch::Scratch;
use crate::waiting::Waiting;
pub(crate) use features::Impact;
use features::features;
use history::History;

#[derive(Clone, Debug, Default)]
pub(crate) struct Scorer {
    history: History,
    samples: Option<Vec<(Slot, Features)>>,
}

impl Scorer {
    pub fn score(
        fact: &Fact,
        active: &Active,
        laws: &Laws,
        config: &Config,
        comparer: &mut Comparer,
    ) -> u32 {
        let (mut clause, mut summands, mut leading) = (Scored::of(fact), Vec::new(), Vec::new());
        if let Some(group) = laws.abelian.group()
            && fact.is_unit()
            && group.summands(&fact.cells, &mut summands)
        {
            clause.penalty += group.leading_terms(&fact.cells, &summands, &mut leading);
            clause.run = &leading;
        }
        config.scoring.score(clause, active.order(), comparer)
    }

    /// Has the network rate a clause that has just been kept.
    #[expect(clippy::too_many_arguments, reason = "the network looks at most of a run")]
    pub fn rate(
        &mut self,
        slot: Slot,
        impact: Impact,
        active: &mut Active,
        waiting: &Waiting,
        laws: &Laws,
        config: &Config,
        scratch: &mut Scratch,
    ) {
        if config.network.is_none() && self.samples.is_none() {
            return;
        }
        let likeness = features::likeness_to_goal(&active.fact(slot).cells, config, scratch);
        let features =
            features(slot, (impact, likeness), &mut self.history, active, waiting, laws, config);
        self.samples.iter_mut().for_each(|samples| samples.push((slot, features)));
        if let Some(network) = config.network.as_ref().filter(|_| active.fact(slot).depth > 0) {
            active.set_surprisal(slot, network.surprisal(&features));
            scratch.meter.charge(cost::NETWORK, active.fact(slot).cells.len());
        }
    }

    pub fn collect_examples(&mut self) {
        self.samples = Some(Vec::new());
    }

    /// The features of each clause that was given, and whether the proof of `roots` overlaps it.
    pub fn examples(&self, roots: &[FactId], active: &Active) -> Vec<(Features, bool)> {
        let overlapped = |id| match active.facts[id].origin {
            Origin::Overlap { outer, inner } => vec![outer, inner.fact],
            Origin::Resolution(parent) => vec![parent],
            _ => Vec::new(),
        };
        let parents = active.facts.ancestors(roots).into_iter().flat_map(overlapped);
        let used: hashbrown::HashSet<Slot> = parents.filter_map(|id| active.slot_of(id)).collect();
        let counts = |slot| active.entry(slot).given_at > 0 && active.fact(slot).depth > 0;
        let samples = self.samples.iter().flatten().filter(|sample| counts(sample.0));
        samples.map(|(slot, features)| (*features, used.contains(slot))).collect()
    }
}
