//! The second pass, which confirms a saturation by plain means that share nothing with the search.
//!
//! It shows that the equations are ground confluent, so that the ground normal forms make a model,
//! and that every input clause holds there. What it finds missing goes back to the engine.

mod clauses;
mod joinability;
mod system;

use crate::active::{Slot, Stage};
use crate::engine::{Candidate, Completion, Status};
use crate::fact::Fact;
use crate::passive::Overlap;
use crate::trace::InferenceRule;
use clauses::{Gap, find_gaps};

/// After this many rounds the engine and the second pass are not going to agree.
const MAX_ROUNDS: u32 = 30;

impl Completion {
    pub(crate) fn confirm_saturation(&mut self) -> Status {
        self.second_passes += 1;
        if !self.complete || self.second_passes > MAX_ROUNDS {
            return Status::Exhausted;
        }
        // Retired equations are no part of the result. Any that is needed comes back as a gap.
        let (retired, slots): (Vec<Slot>, Vec<Slot>) =
            self.kept.living().partition(|&slot| self.kept.entry(slot).stage == Stage::Retired);
        retired.into_iter().for_each(|slot| self.kept.remove(slot));
        let clauses: Vec<_> =
            slots.iter().map(|&slot| self.kept.fact(slot).to_clause(&self.signature)).collect();
        let deadline = &self.scratch.normalizer.deadline;
        let (gaps, ticks) =
            find_gaps(&self.signature, &self.kept.system.order, &clauses, &self.inputs, deadline);
        self.ticks += ticks;
        let Some(gaps) = gaps else {
            return if deadline.expired() { Status::Paused } else { Status::Exhausted };
        };
        if gaps.is_empty() {
            return Status::Saturated;
        }
        for gap in gaps {
            let candidate = match gap {
                Gap::Input(index) => {
                    let mut fact = Fact::input(index, &self.inputs[index]);
                    self.note(InferenceRule::Axiom, &mut fact, None);
                    Some(Candidate::new(fact, 0))
                }
                Gap::Overlap { outer, position, inner, reversed } => {
                    let overlap = Overlap {
                        outer: slots[outer],
                        position: position as u32,
                        inner: slots[inner],
                        reversed,
                    };
                    self.rebuild(overlap, false)
                }
                Gap::Resolution(index) => {
                    self.resolve_condition(slots[index]);
                    None
                }
            };
            self.pending
                .extend(candidate.map(|candidate| Candidate { demanded: true, ..candidate }));
        }
        Status::Paused
    }
}
