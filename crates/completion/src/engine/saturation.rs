//! Confirming a saturation. What the checker's second pass finds missing goes back to the loop.

use unfail_check::{Gap, find_gaps};
use unfail_order::{Order, OrderKind};
use unfail_proof::Ordering;
use unfail_term::Symbol;

use super::{Completion, Status};
use crate::active::{Overlap, Slot, Stage};
use crate::cost;
use crate::inference::{deduction, resolve_given};
use crate::pending::Candidate;
use crate::rewriting::Orientation;
use crate::trace::{InferenceRule, Redundancy};

/// After this many rounds the engine and the second pass are not going to agree.
const MAX_ROUNDS: u32 = 30;

/// The parameters of an ordering, from which the checker makes its own.
pub fn parameters(order: &Order) -> Ordering {
    let precedence = order.precedence();
    let weights = (0..precedence.len() as u32).map(|symbol| order.weight(Symbol(symbol)));
    Ordering { weights: (order.kind() == OrderKind::Kbo).then(|| weights.collect()), precedence }
}

impl Completion {
    pub(super) fn confirm_saturation(&mut self) -> Status {
        let Completion { config, goals, pending, active, scratch, .. } = self;
        self.second_passes += 1;
        if pending.has_lost() || config.max_size.is_some() || self.second_passes > MAX_ROUNDS {
            return Status::Exhausted;
        }
        // Retired equations are no part of the result. Any that is needed comes back as a gap.
        let (retired, slots): (Vec<Slot>, Vec<Slot>) =
            active.living().partition(|&slot| active.entry(slot).stage == Stage::Retired);
        retired.into_iter().for_each(|slot| active.delete(slot, Redundancy::GroundJoinable));
        // The checker can rewrite with an equation only if both sides have the same variables.
        let is_whole = |&&slot: &&Slot| {
            let (entry, fact) = (active.entry(slot), active.fact(slot));
            entry.orientation == Orientation::None && fact.is_unit() && fact.has_extra_vars()
        };
        if let Some(&slot) = slots.iter().find(is_whole) {
            pending.push_back(Candidate { demanded: true, ..Candidate::new(active.copy(slot), 0) });
            active.remove(slot);
            self.second_passes -= 1;
            return Status::Paused;
        }
        let clauses: Vec<_> =
            slots.iter().map(|&slot| active.fact(slot).to_clause(&self.signature)).collect();
        let deadline = &scratch.normalizer.deadline;
        let (gaps, ticks) = find_gaps(
            &self.signature,
            &parameters(active.order()),
            &clauses,
            goals.inputs(),
            deadline,
        );
        scratch.meter.charge(cost::CHECKER, ticks as usize);
        let Ok(gaps) = gaps else {
            self.second_passes -= u32::from(deadline.expired());
            return if deadline.expired() { Status::Paused } else { Status::Exhausted };
        };
        if gaps.is_empty() {
            return Status::Saturated;
        }
        for gap in gaps {
            let candidate = match gap {
                Gap::Input(index) => {
                    let mut fact = goals.input(index);
                    active.facts.note(InferenceRule::Axiom, &mut fact, None);
                    Some(Candidate::new(fact, 0))
                }
                Gap::Overlap { outer, position, inner, reversed } => {
                    let (outer, inner, position) = (slots[outer], slots[inner], position as u32);
                    let overlap = Overlap { outer, position, inner, reversed };
                    deduction(overlap, false, active, pending, config, scratch)
                }
                Gap::Resolution(index) => {
                    resolve_given(slots[index], active, pending);
                    None
                }
            };
            candidate
                .into_iter()
                .for_each(|it| pending.push_back(Candidate { demanded: true, ..it }));
        }
        Status::Paused
    }
}
