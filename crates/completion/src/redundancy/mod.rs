//! Reasons why an equation need not be kept.

pub(crate) mod abelian;
mod ac;
mod cancellation;
mod connectedness;
mod ground_joinability;
mod subsumption;

pub(crate) use subsumption::{Subsumers, SubsumptionScratch};

use unfail_order::Order;
use unfail_term::{Cell, Sort, Term, TermExt, Var};

use crate::active::Kept;
use crate::critical_pair::Scratch;
use crate::fact::{FactId, sides};
use crate::rewriting::Mode;

/// What is known about single symbols, from the shape of derived equations.
#[derive(Clone, Debug, Default)]
pub(crate) struct Laws {
    pub abelian: abelian::Abelian,
    pub ac: ac::AcSymbols,
    pub cancellation: cancellation::Cancellation,
}

/// The context of the tests on one equation.
pub(crate) struct Tester<'a> {
    pub kept: &'a Kept,
    pub scratch: &'a mut Scratch,
    /// The equations known to be ground joinable, if they may be used.
    pub joinable: Option<&'a mut Subsumers>,
    /// The equation itself, if it is being tested again.
    pub without: Option<FactId>,
    pub sort: Option<Sort>,
}

impl Tester<'_> {
    fn order(&self) -> &Order {
        &self.kept.system.order
    }

    /// Whether an equation, given as a run, is trivial or subsumed.
    pub fn is_subsumed(&mut self, run: &[Cell]) -> bool {
        let Scratch { normalizer, subsumption, .. } = self.scratch;
        let (lhs, rhs) = sides(run);
        let mut sets = std::iter::once(&self.kept.equations).chain(self.joinable.as_deref());
        lhs == rhs
            || sets.any(|set| {
                set.subsume(
                    &self.kept.system,
                    run,
                    self.sort,
                    self.without,
                    &mut normalizer.cursor,
                    subsumption,
                )
            })
    }

    /// Whether the sides meet, assuming that `chain` is increasing. The steps are left in the trail.
    fn joins(&mut self, run: &[Cell], chain: &[Var], record: bool) -> bool {
        let normalizer = &mut self.scratch.normalizer;
        normalizer.guards.comparer.vars.set(chain.iter().copied());
        let mode = Mode { record, without: self.without, ..Mode::TEST };
        let finished = normalizer.normalize(&self.kept.system, run, mode);
        normalizer.guards.comparer.vars.set([]);
        self.scratch.ticks += 40 + 2 * run.len() as u64;
        let out = std::mem::take(&mut normalizer.out);
        let joined = finished && self.is_subsumed(&out);
        self.scratch.normalizer.out = out;
        joined
    }
}

fn mix(hash: u64) -> u64 {
    let hash = (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    hash ^ hash >> 29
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

/// The only argument in which two terms with one root differ: its number and its position in both.
#[inline]
pub(crate) fn sole_difference(s: &Term, t: &Term) -> Option<(usize, usize)> {
    if s[0].head() != t[0].head() {
        return None;
    }
    let mut at = 1;
    for (index, (a, b)) in s.args().zip(t.args()).enumerate() {
        if a != b {
            return (s[at + a.len()..] == t[at + b.len()..]).then_some((index, at));
        }
        at += a.len();
    }
    None
}
