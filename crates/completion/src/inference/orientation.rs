//! Orientation: an equation becomes a rule if one side is greater, and is kept as it is otherwise.

use std::cmp::Ordering::{Greater, Less};

use unfail_index::MatchTree;
use unfail_proof::{Chain, Source, Step};
use unfail_term::{Cell, Renaming, Sort, Term, TermBuf, TermExt};

use crate::config::Sums;
use crate::engine::{Candidate, Completion};
use crate::fact::{Edit, Fact, FactId, sides};
use crate::rewriting::Orientation;
use crate::trace::InferenceRule;

fn step(by: FactId, reversed: bool, result: &Term) -> Step {
    Step {
        by: Source::Lemma(by.index()),
        reversed,
        position: 0,
        result: result.to_vec(),
        conditions: Vec::new(),
    }
}

/// For each variable below `bound`, whether it occurs in `term`.
fn occurrences(term: &Term, bound: u32) -> Vec<bool> {
    let mut occurs = vec![false; bound as usize];
    term.vars().for_each(|var| occurs[var.index()] = true);
    occurs
}

impl Completion {
    pub(crate) fn orientation(
        &mut self,
        Candidate { mut fact, max_score, demanded, .. }: Candidate,
    ) {
        let (lhs, rhs) = sides(&fact.cells);
        if !demanded && self.laws.cancellation.cancel_all(lhs, rhs).is_some() {
            let (depth, id) = (fact.depth, self.record(fact, None));
            let chain = self.laws.cancellation.derive(&self.kept.facts, id);
            return self.pend_chain(
                InferenceRule::Cancellation,
                chain.expect("the equation cancels"),
                depth,
                max_score,
                false,
            );
        }
        let bound = fact.cells.var_bound();
        match self.scratch.normalizer.guards.comparer.compare(&self.kept.system.order, lhs, rhs) {
            Some(Greater) => self.keep_equation(fact, Orientation::Strict, max_score),
            Some(Less) => {
                fact.edit(Edit::Swap(0));
                self.keep_equation(fact, Orientation::Strict, max_score);
            }
            _ if occurrences(lhs, bound) == occurrences(rhs, bound) => {
                self.keep_equation(fact, Orientation::None, max_score)
            }
            _ => self.split(fact, max_score, demanded),
        }
    }

    fn pend_chain(
        &mut self,
        rule: InferenceRule,
        chain: Chain,
        depth: u32,
        max_score: u32,
        demanded: bool,
    ) {
        let mut fact = Fact::from_chain(chain, depth);
        self.note(rule, &mut fact, None);
        self.pending.push_front(Candidate { demanded, ..Candidate::new(fact, max_score) });
    }

    /// Numbers the variables in order. Returns false if they are too many to index.
    pub(crate) fn canonicalize(&mut self, fact: &mut Fact) -> bool {
        let mut renaming = Renaming::default();
        renaming.apply(&mut fact.cells);
        fact.cells.shrink_to_fit();
        let fits = renaming.originals().len() <= MatchTree::<()>::MAX_VARS as usize;
        self.complete &= fits;
        fits
    }

    fn keep_equation(&mut self, mut fact: Fact, orientation: Orientation, max_score: u32) {
        if !self.canonicalize(&mut fact) {
            return;
        }
        let score = self.score(&fact).min(max_score);
        let id = self
            .record(fact, (orientation != Orientation::None).then_some(InferenceRule::Orientation));
        let fact = &self.kept.facts[id.index()];
        let (lhs, rhs) = sides(&fact.cells);
        self.laws.ac.observe(lhs, rhs);
        if self.config.sums != Sums::Keep {
            self.laws.abelian.observe(id, lhs, rhs);
        }
        if self.config.cancellation {
            self.laws.cancellation.observe(id, lhs, rhs);
        }
        if let (Some(sort), Some(_)) = (fact.sort, lhs.as_var()) {
            self.collapsed_sorts[sort.index()] = true;
        }
        self.retest.is_stale |= orientation == Orientation::None;
        let slot = self.keep(id, orientation, score);
        let impact = self.interreduce(slot);
        self.appraise(slot, impact);
        self.enqueue(slot);
    }

    /// `side` with least constants for the variables that `other` lacks.
    fn ground_extra_vars(&self, side: &Term, other: &Term, sort: Sort) -> Option<TermBuf> {
        let shared = occurrences(other, side.var_bound().max(other.var_bound()));
        let mut sorts = vec![sort];
        let ground = |&cell: &Cell| {
            let sort = sorts.pop()?;
            sorts.extend(
                cell.as_symbol().iter().flat_map(|&f| self.signature.info(f).args.iter().rev()),
            );
            match cell.as_var() {
                Some(var) if !shared[var.index()] => self.least[sort.index()].map(Cell::constant),
                _ => Some(cell),
            }
        };
        side.iter().map(ground).collect()
    }

    /// An equation with a variable on one side only cannot rewrite towards that side. It says that
    /// the value does not depend on the variable, so it gives way to `l → l'`, `r → r'` and
    /// `l' = r'`, where `l'` and `r'` have least constants for such variables.
    fn split(&mut self, fact: Fact, max_score: u32, demanded: bool) {
        let (depth, sort) = (fact.depth, fact.sort.expect("a unit has a sort"));
        let (l, r) = sides(&fact.cells);
        let (Some(l0), Some(r0)) =
            (self.ground_extra_vars(l, r, sort), self.ground_extra_vars(r, l, sort))
        else {
            self.complete = false;
            return;
        };
        let (l, r, id) = (l.to_vec(), r.to_vec(), self.record(fact, None));
        let chain = |start: &Term, steps| Chain { sort, start: start.to_vec(), steps };
        self.pend_chain(
            InferenceRule::Splitting,
            chain(&l0, vec![step(id, false, &r0)]),
            depth,
            max_score,
            demanded,
        );
        let mut has_weak_rule = false;
        for (side, own, other, reversed) in [(&l, &l0, &r0, false), (&r, &r0, &l0, true)] {
            if side == own {
            } else if self.kept.system.order.greater(side, other) {
                self.pend_chain(
                    InferenceRule::Splitting,
                    chain(side, vec![step(id, reversed, other)]),
                    depth,
                    max_score,
                    demanded,
                );
            } else {
                let weak = chain(side, vec![step(id, reversed, other), step(id, !reversed, own)]);
                // The first weak rule may rewrite the second, which then goes the usual way.
                match has_weak_rule {
                    true => {
                        self.pend_chain(InferenceRule::Splitting, weak, depth, max_score, demanded)
                    }
                    false => self.keep_equation(
                        Fact::from_chain(weak, depth),
                        Orientation::Weak,
                        max_score,
                    ),
                }
                has_weak_rule = true;
            }
        }
    }
}
