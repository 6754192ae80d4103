//! Building and normalising one critical pair. The prover spends most of its time here.
//! Skipping overlaps that are not prime is Kapur, Musser and Narendran's criterion.

mod assessment;

pub(crate) use assessment::Assessment;

use std::cmp::Ordering::{Equal, Greater};

use unfail_term::{Shifted, Term, TermBuf, TermExt, Unifier, replace, shifted};

use crate::active::{Active, Overlap};
use crate::config::Config;
use crate::cost;
use crate::fact::{Fact, Origin, Rewrite};
use crate::rewriting::{Mode, Normalizer, Op, Orientation, compile};
use crate::scratch::Scratch;

const NOWHERE: u32 = u32::MAX;

/// What came of an overlap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Critical,
    Needless,
    TooLarge,
}

/// Works on overlaps against a frozen set of clauses.
pub(crate) struct Overlapper<'a> {
    active: &'a Active,
    config: &'a Config,
    scratch: &'a mut Scratch,
    unifier: Unifier<'a>,
}

/// The depth of a pair, and its penalty.
fn lineage(active: &Active, config: &Config, overlap: Overlap) -> (u32, u32) {
    let surprisal =
        u64::from(active.entry(overlap.outer).surprisal + active.entry(overlap.inner).surprisal);
    (
        1 + active.fact(overlap.outer).depth.max(active.fact(overlap.inner).depth),
        (surprisal * u64::from(config.inherit) / 1000) as u32,
    )
}

/// The side of the first literal that holds `position`, and the other side.
fn side_at(fact: &Fact, position: usize) -> (&Term, &Term) {
    fact.directed(position >= fact.cells[0].size())
}

/// Notes where the variables of `pattern` stand in its instance, which starts the store.
#[inline]
fn locate(pattern: &Term, instance: &Term, places: &mut [u32], is_normal: &mut [bool]) {
    let mut at = 0;
    for (position, cell) in pattern.iter().enumerate() {
        let Some(var) = cell.as_var() else {
            is_normal[at] |= instance[at] == *cell && instance.at(at) == pattern.at(position);
            at += 1;
            continue;
        };
        let place = &mut places[var.index()];
        *place = (*place).min(at as u32);
        is_normal[at] |= *place as usize != at;
        at += instance[at].size();
    }
}

impl<'a> Overlapper<'a> {
    pub fn new(active: &'a Active, config: &'a Config, scratch: &'a mut Scratch) -> Overlapper<'a> {
        Overlapper { active, config, scratch, unifier: Unifier::default() }
    }

    fn mode(&self) -> Mode {
        Mode { ordered: self.config.ordered_scoring, max_steps: 2_000, ..Mode::TEST }
    }

    /// Unifies, and leaves the redex in the store and the places of its variables in the scratch.
    pub fn unify(&mut self, overlap: Overlap, max_cells: usize) -> Verdict {
        let (outer, inner) = (self.active.entry(overlap.outer), self.active.entry(overlap.inner));
        let subterm = self.active.fact(overlap.outer).cells.at(overlap.position as usize);
        let l = self.active.fact(overlap.inner).directed(overlap.reversed).0;
        let Scratch { normalizer: Normalizer { store, .. }, places, is_normal, meter, .. } =
            self.scratch;
        meter.charge(cost::UNIFY, 0);
        self.unifier.clear();
        if !self.unifier.unify(subterm, Shifted::new(l, outer.vars)) {
            return Verdict::Needless;
        }
        store.clear();
        if !self.unifier.apply_into(subterm, store, max_cells) {
            return Verdict::TooLarge;
        }
        meter.charge(cost::BUILD_REDEX, store.len());
        places.clear();
        places.resize((outer.vars + inner.vars) as usize, NOWHERE);
        is_normal.clear();
        is_normal.resize(store.len(), false);
        locate(subterm, store, places, is_normal);
        locate(l, store, &mut places[outer.vars as usize..], is_normal);
        Verdict::Critical
    }

    /// Applies the ordering restrictions, and if asked the test of primality, to the overlap that
    /// was just unified.
    pub fn examine(&mut self, overlap: Overlap, prime: bool, max_cells: usize) -> Verdict {
        let (active, mode) = (self.active, self.mode());
        let (outer, inner) = (active.entry(overlap.outer), active.entry(overlap.inner));
        let (outer_fact, position) = (active.fact(overlap.outer), overlap.position as usize);
        let r = active.fact(overlap.inner).directed(overlap.reversed).1;
        let Scratch {
            normalizer: Normalizer { store, cursor, guards, .. },
            left,
            right,
            meter,
            is_normal,
            ..
        } = self.scratch;
        let mut not_below = |s: &Term, t: &Term| {
            meter.charge(cost::COMPARE, s.len() + t.len());
            matches!(guards.comparer.compare(active.order(), s, t), Some(Greater | Equal))
        };
        if inner.orientation != Orientation::Strict {
            right.clear();
            if !self.unifier.apply_into(Shifted::new(r, outer.vars), right, max_cells) {
                return Verdict::TooLarge;
            }
            if not_below(right, store) {
                return Verdict::Needless;
            }
        }
        if outer.orientation != Orientation::Strict {
            let (side, other) = side_at(outer_fact, position);
            left.clear();
            right.clear();
            if !self.unifier.apply_into(side, left, max_cells)
                || !self.unifier.apply_into(other, right, max_cells)
            {
                return Verdict::TooLarge;
            }
            if not_below(right, left) {
                return Verdict::Needless;
            }
        }
        // A later copy of a binding, or an unchanged part of a kept clause, needs no look.
        let mut at = if prime { 1 } else { store.len() };
        while at < store.len() {
            if is_normal[at] {
                at += store[at].size();
            } else if !store[at].is_var()
                && Normalizer::redex(active.system(), store.at(at), &mode, cursor, guards).is_some()
            {
                return Verdict::Needless;
            } else {
                at += 1;
            }
        }
        Verdict::Critical
    }

    /// Normalises the pair that was just examined. What the overlap leaves untouched is normal
    /// already, and so are the bindings of a prime overlap; both are only copied.
    fn normalize(&mut self, overlap: Overlap) -> bool {
        let (active, mode, position) = (self.active, self.mode(), overlap.position as usize);
        let (run, (_, r)) = (
            &active.fact(overlap.outer).cells,
            active.fact(overlap.inner).directed(overlap.reversed),
        );
        let shift = active.entry(overlap.outer).vars as usize;
        if !self.config.prime {
            let (pattern, mut pair) = (self.pattern(overlap), Vec::new());
            return self.unifier.clone().apply_into(&pattern, &mut pair, mode.max_cells)
                && self.scratch.normalizer.normalize(active.system(), &pair, mode);
        }
        let Scratch { normalizer, places, bound_before, ends, meter, bindings, .. } = self.scratch;
        let Normalizer { store, todo, .. } = normalizer;
        meter.charge(cost::COMPILE_PAIR, run.len() + r.len());

        bound_before.clear();
        bound_before.push(0);
        bound_before.extend(run.iter().scan(0, |count, cell| {
            *count += u32::from(cell.as_var().is_some_and(|var| self.unifier.get(var).is_some()));
            Some(*count)
        }));
        let base = store.len();
        store.extend_from_slice(run);
        todo.clear();
        // A side of an equation may be reducible by the equation itself.
        let is_side = |at: usize| at == 0 || at == run[0].size();
        compile(run, todo, ends, |at, code| {
            let end = at + run[at].size();
            if at == position {
                compile(r, code, bindings, |at, code| {
                    code.extend(
                        r[at].as_var().map(|var| Op::copy(places[shift + var.index()] as usize)),
                    );
                    r[at].is_var()
                });
            } else if (at..end).contains(&position) {
                return false;
            } else if bound_before[at] == bound_before[end] && (!is_side(at) || run[at].is_var()) {
                code.push(Op::copy(base + at));
            } else if let Some(var) = run[at].as_var() {
                code.push(Op::copy(places[var.index()] as usize));
            } else {
                return false;
            }
            true
        });
        todo.reverse();
        normalizer.execute(active.system(), mode)
    }

    /// The pair before the unifier is applied.
    fn pattern(&self, overlap: Overlap) -> TermBuf {
        let r = self.active.fact(overlap.inner).directed(overlap.reversed).1;
        let r = shifted(r, self.active.entry(overlap.outer).vars);
        replace(&self.active.fact(overlap.outer).cells, overlap.position as usize, &r)
    }

    /// The pair that was just examined, before any simplification, and its peak.
    pub fn materialize(&mut self, overlap: Overlap) -> Option<(Fact, TermBuf)> {
        let (active, position) = (self.active, overlap.position as usize);
        let outer = active.fact(overlap.outer);
        let (pattern, limit) = (self.pattern(overlap), Mode::FULL.max_cells);
        let (mut cells, mut peak) =
            (Vec::with_capacity(2 * pattern.len()), Vec::with_capacity(pattern.len()));
        let pattern = Shifted::new(&pattern, 0);
        let mut unifier: Unifier = std::mem::take(&mut self.unifier);
        if !unifier.apply_into(pattern, &mut cells, limit)
            || !unifier.apply_into(side_at(outer, position).0, &mut peak, limit)
        {
            return None;
        }
        self.scratch.meter.charge(cost::BUILD_PAIR, cells.len());
        let step = Rewrite {
            fact: active.entry(overlap.inner).fact,
            reversed: overlap.reversed,
            position: overlap.position,
        };
        let origin = Origin::Overlap { outer: active.entry(overlap.outer).fact, inner: step };
        let (depth, penalty) = lineage(active, self.config, overlap);
        Some((Fact { depth, penalty, ..outer.derive(cells, origin) }, peak))
    }
}
