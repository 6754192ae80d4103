//! Reasons why an equation need not be kept.

mod connectedness;
mod ground_joinability;
#[cfg(test)]
mod tests;

use unfail_term::{Cell, Sort, Term, TermExt, Var};

use crate::active::{Active, Stage};
use crate::config::{Config, Joinability};
use crate::cost;
use crate::fact::{FactId, sides};
use crate::rewriting::{Mode, Orientation};
use crate::scratch::Scratch;
use crate::subsumption::Subsumers;

/// Retests take at most one part in this many of the work.
const RETEST_SHARE: u64 = 30;

/// The equations that were found ground joinable, and when the kept ones are tested again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Joinable {
    equations: Subsumers,
    is_stale: bool,
    not_before: u64,
}

impl Joinable {
    pub fn bytes(&self) -> usize {
        self.equations.bytes()
    }

    pub fn forget(&mut self) {
        self.equations = Subsumers::default();
    }

    /// Notes a new unorientable equation, which may make older ones joinable.
    pub fn mark_stale(&mut self) {
        self.is_stale = true;
    }

    pub fn is_retest_due(&self, ticks: u64) -> bool {
        self.is_stale && ticks >= self.not_before
    }

    /// Retires the unorientable equations that later ones have made ground joinable, if `allowed`.
    pub fn retest(
        &mut self,
        allowed: bool,
        active: &mut Active,
        config: &Config,
        scratch: &mut Scratch,
    ) {
        let start = scratch.meter.ticks();
        let wanted = allowed && config.joinability != Joinability::None;
        for slot in active.slots().rev().take_while(|_| wanted) {
            let (entry, fact) = (active.entry(slot), active.fact(slot));
            scratch.meter.charge(cost::RETEST, 0);
            if (entry.stage, entry.orientation) == (Stage::Given, Orientation::None)
                && fact.is_unit()
            {
                let tester = Tester::new(active, scratch, fact.sort);
                if (Tester { without: Some(entry.fact), ..tester }).is_ground_joinable(&fact.cells)
                {
                    active.retire(slot);
                }
                if scratch.is_late() {
                    break;
                }
            }
        }
        scratch.charge_rewriting();
        let end = scratch.meter.ticks();
        (self.is_stale, self.not_before) = (false, end + RETEST_SHARE * (end - start));
    }
}

/// The context of the tests on one equation.
pub(crate) struct Tester<'a> {
    active: &'a Active,
    scratch: &'a mut Scratch,
    /// The equations known to be ground joinable, if they may be used.
    joinable: Option<&'a mut Subsumers>,
    /// The equation itself, if it is being tested again.
    without: Option<FactId>,
    sort: Option<Sort>,
}

impl<'a> Tester<'a> {
    pub fn new(active: &'a Active, scratch: &'a mut Scratch, sort: Option<Sort>) -> Tester<'a> {
        Tester { active, scratch, joinable: None, without: None, sort }
    }

    /// Lets the tests use the equations that were found ground joinable, and add to them.
    pub fn remembering(self, joinable: &'a mut Joinable) -> Tester<'a> {
        Tester { joinable: Some(&mut joinable.equations), ..self }
    }

    /// Whether an equation, given as a run, is trivial or subsumed.
    pub fn is_subsumed(&mut self, run: &[Cell]) -> bool {
        let (cursor, buffer) = (&mut self.scratch.normalizer.cursor, &mut self.scratch.run);
        let ((lhs, rhs), system) = (sides(run), self.active.system());
        let mut sets = std::iter::once(self.active.equations()).chain(self.joinable.as_deref());
        lhs == rhs
            || sets.any(|set| set.subsume(system, run, self.sort, self.without, cursor, buffer))
    }

    /// Whether the sides meet, assuming that `chain` is increasing. The steps are left in the trail.
    fn joins(&mut self, run: &[Cell], chain: &[Var], record: bool) -> bool {
        let normalizer = &mut self.scratch.normalizer;
        normalizer.guards.comparer.vars.set(chain.iter().copied());
        let mode = Mode { record, without: self.without, ..Mode::TEST };
        let finished = normalizer.normalize(self.active.system(), run, mode);
        normalizer.guards.comparer.vars.set([]);
        self.scratch.meter.charge(cost::JOIN, run.len());
        let out = std::mem::take(&mut normalizer.out);
        let joined = finished && self.is_subsumed(&out);
        self.scratch.normalizer.out = out;
        joined
    }
}

/// The variables of a run in order of first occurrence, unless there are more than `most`.
fn distinct_vars(run: &Term, most: usize) -> Option<Vec<Var>> {
    let mut vars = Vec::new();
    for var in run.vars() {
        if !vars.contains(&var) {
            vars.push(var);
        }
        if vars.len() > most {
            return None;
        }
    }
    Some(vars)
}
