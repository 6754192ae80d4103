//! Connectedness: the sides of a critical pair meet by steps that all stay below its peak.
//! The criterion is Winkler and Buchberger's, and ordering the variables to find such steps is Twee's.

use unfail_term::{Cell, Term, rewrite_at};

use super::{Tester, distinct_vars};
use crate::cost;
use crate::fact::sides;
use crate::rewriting::Orientation;

impl Tester<'_> {
    /// Ordering the variables only chooses which steps to try. Each is then checked in the stable
    /// ordering.
    pub fn is_connected(&mut self, run: &[Cell], peak: &Term) -> bool {
        let Some(mut chain) = distinct_vars(run, 32).filter(|vars| vars.len() > 1) else {
            return false;
        };
        (0..2).any(|_| {
            chain.reverse();
            self.joins(run, &chain, true) && self.trail_stays_below(run, peak)
        })
    }

    fn trail_stays_below(&mut self, run: &[Cell], peak: &Term) -> bool {
        let mut run = run.to_vec();
        for index in 0..self.scratch.normalizer.trail.len() {
            let step = self.scratch.normalizer.trail[index];
            let position = step.position as usize;
            let rule = self.active.facts[step.fact].directed(step.reversed);
            run = rewrite_at(&run, position, rule).expect("the normaliser took this step");
            self.scratch.meter.charge(cost::STEP_BELOW_PEAK, run.len());
            let (lhs, rhs) = sides(&run);
            let changed = if position < lhs.len() { lhs } else { rhs };
            let slot = self.active.owner(step.fact);
            let may_rise =
                slot.is_none_or(|slot| self.active.entry(slot).orientation == Orientation::None);
            if may_rise && !self.active.order().greater(peak, changed) {
                return false;
            }
        }
        true
    }
}
