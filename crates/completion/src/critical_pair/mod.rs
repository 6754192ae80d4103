//! Building and normalising one critical pair. The prover spends most of its time here.

mod assessment;

pub(crate) use assessment::Assessment;

use std::cmp::Ordering::{Equal, Greater};

use unfail_term::{Cell, Renaming, Shifted, Term, TermBuf, TermExt, Unifier, Var, replace};

use crate::active::Kept;
use crate::config::Config;
use crate::fact::{Fact, Origin, Rewrite};
use crate::passive::Overlap;
use crate::redundancy::abelian::Summand;
use crate::redundancy::{Laws, SubsumptionScratch};
use crate::rewriting::{Mode, Normalizer, Op, Orientation, compile};

const NOWHERE: u32 = u32::MAX;

/// The buffers of one thread, on cache lines of their own.
#[derive(Clone, Debug, Default)]
#[repr(align(128))]
pub(crate) struct Scratch {
    pub normalizer: Normalizer,
    pub subsumption: SubsumptionScratch,
    pub hashes: Vec<u64>,
    pub bindings: Vec<u32>,
    /// How many pairs have been normalised.
    pub pairs: u64,
    pub ticks: u64,
    summands: Vec<Summand>,
    renaming: Renaming,
    /// Where in the normaliser's store the value of each variable lies.
    places: Vec<u32>,
    /// How many bound variables precede each position of the outer clause.
    bound_before: Vec<u32>,
    /// The positions of the redex that the test of primality may skip.
    is_normal: Vec<bool>,
    ends: Vec<u32>,
    left: TermBuf,
    right: TermBuf,
}

impl Scratch {
    pub fn take_work(&mut self) -> u64 {
        self.normalizer.take_work() + std::mem::take(&mut self.ticks)
    }
}

/// What came of an overlap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Critical,
    Needless,
    TooLarge,
}

/// Works on overlaps against a frozen set of clauses.
pub(crate) struct Overlapper<'a> {
    pub kept: &'a Kept,
    pub config: &'a Config,
    pub laws: &'a Laws,
    pub scratch: &'a mut Scratch,
    pub unifier: Unifier<'a>,
}

/// The depth of a pair, and its penalty.
fn lineage(kept: &Kept, config: &Config, overlap: Overlap) -> (u32, u32) {
    let doubt = u64::from(kept.entry(overlap.outer).doubt + kept.entry(overlap.inner).doubt);
    (
        1 + kept.fact(overlap.outer).depth.max(kept.fact(overlap.inner).depth),
        (doubt * u64::from(config.inherit) / 1000) as u32,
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
    fn mode(&self) -> Mode {
        Mode { ordered: self.config.ordered_scoring, max_steps: 2_000, ..Mode::TEST }
    }

    /// Unifies, and leaves the redex in the store and the places of its variables in the scratch.
    pub fn unify(&mut self, overlap: Overlap, max_cells: usize) -> Verdict {
        let (outer, inner) = (self.kept.entry(overlap.outer), self.kept.entry(overlap.inner));
        let subterm = self.kept.fact(overlap.outer).cells.at(overlap.position as usize);
        let l = self.kept.fact(overlap.inner).directed(overlap.reversed).0;
        let Scratch { normalizer: Normalizer { store, .. }, places, is_normal, ticks, .. } =
            self.scratch;
        *ticks += 20;
        self.unifier.clear();
        if !self.unifier.unify(subterm, Shifted::new(l, outer.vars)) {
            return Verdict::Needless;
        }
        store.clear();
        if !self.unifier.apply_into(subterm, store, max_cells) {
            return Verdict::TooLarge;
        }
        *ticks += 20 + 3 * store.len() as u64;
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
        let (kept, mode) = (self.kept, self.mode());
        let (outer, inner) = (kept.entry(overlap.outer), kept.entry(overlap.inner));
        let (outer_fact, position) = (kept.fact(overlap.outer), overlap.position as usize);
        let r = kept.fact(overlap.inner).directed(overlap.reversed).1;
        let Scratch {
            normalizer: Normalizer { store, cursor, guards, .. },
            left,
            right,
            ticks,
            is_normal,
            ..
        } = self.scratch;
        let mut not_below = |s: &Term, t: &Term| {
            *ticks += 4 * (s.len() + t.len()) as u64;
            matches!(guards.comparer.compare(&kept.system.order, s, t), Some(Greater | Equal))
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
                && Normalizer::redex(&kept.system, store.at(at), &mode, cursor, guards).is_some()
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
        let (kept, mode, position) = (self.kept, self.mode(), overlap.position as usize);
        let (run, (_, r)) =
            (&kept.fact(overlap.outer).cells, kept.fact(overlap.inner).directed(overlap.reversed));
        let shift = kept.entry(overlap.outer).vars as usize;
        if !self.config.prime {
            let (pattern, mut pair) = (self.pattern(overlap), Vec::new());
            return self.unifier.clone().apply_into(&pattern, &mut pair, mode.max_cells)
                && self.scratch.normalizer.normalize(&kept.system, &pair, mode);
        }
        let Scratch { normalizer, places, bound_before, ends, ticks, bindings, .. } = self.scratch;
        let Normalizer { store, todo, .. } = normalizer;
        *ticks += 40 + 3 * (run.len() + r.len()) as u64;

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
        normalizer.execute(&kept.system, mode)
    }

    /// The pair before the unifier is applied.
    fn pattern(&self, overlap: Overlap) -> TermBuf {
        let shift = self.kept.entry(overlap.outer).vars;
        let shifted =
            |&cell: &Cell| cell.as_var().map_or(cell, |var| Cell::var(Var(var.0 + shift)));
        let r = self.kept.fact(overlap.inner).directed(overlap.reversed).1;
        let r: TermBuf = r.iter().map(shifted).collect();
        replace(&self.kept.fact(overlap.outer).cells, overlap.position as usize, &r)
    }

    /// The pair that was just examined, before any simplification, and its peak.
    pub fn materialize(&mut self, overlap: Overlap) -> Option<(Fact, TermBuf)> {
        let (kept, position) = (self.kept, overlap.position as usize);
        let outer = kept.fact(overlap.outer);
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
        self.scratch.ticks += 200 + 4 * cells.len() as u64;
        let step = Rewrite {
            fact: kept.entry(overlap.inner).fact,
            reversed: overlap.reversed,
            position: overlap.position,
        };
        let origin = Origin::Overlap { outer: kept.entry(overlap.outer).fact, inner: step };
        let (depth, penalty) = lineage(kept, self.config, overlap);
        Some((Fact { depth, penalty, ..outer.derive(cells, origin) }, peak))
    }
}
