//! Whether a new critical pair is dropped, put off, or stored with a score.

use unfail_term::{Cell, Term, Unifier};

use super::{NOWHERE, Overlapper, Verdict, lineage};
use crate::active::Overlap;
use crate::cost;
use crate::fact::{literals, sides};
use crate::hints::Hints;
use crate::laws::{Laws, combine, key};
use crate::rewriting::{Mode, Normalizer, match_at};
use crate::score::Scored;
use crate::scratch::Scratch;

/// The score of a pair that was too large to normalise in passing.
const UNKNOWN_SCORE: u32 = u32::MAX - 1;

pub(crate) enum Assessment {
    Needless,
    Scored(u32),
    /// Put off until the search reaches this score.
    Deferred(u32),
}

impl Overlapper<'_> {
    /// Scores an overlap, unless its pair probably scores worse than `front`.
    pub fn assess(
        &mut self,
        overlap: Overlap,
        front: u32,
        laws: &Laws,
        hints: &Hints,
    ) -> Assessment {
        let verdict = self.unify(overlap, Mode::TEST.max_cells);
        let is_favoured = |slot| hints.favours(self.active.entry(slot).score);
        let is_eager = is_favoured(overlap.outer) && is_favoured(overlap.inner);
        if verdict == Verdict::Critical && self.config.lazy > 0 && !is_eager {
            self.scratch.meter.charge(cost::ESTIMATE, 0);
            let likely = self.raw_score(overlap).saturating_mul(self.config.lazy.into()) / 100;
            let likely = likely + u64::from(lineage(self.active, self.config, overlap).1);
            if likely > front.into() {
                return Assessment::Deferred(likely.min(UNKNOWN_SCORE.into()) as u32);
            }
        }
        self.score(overlap, verdict, laws, hints).map_or(Assessment::Needless, Assessment::Scored)
    }

    /// The score of the pair that was just unified, unless it need not be stored.
    fn score(
        &mut self,
        overlap: Overlap,
        mut verdict: Verdict,
        laws: &Laws,
        hints: &Hints,
    ) -> Option<u32> {
        if verdict == Verdict::Critical {
            verdict = self.examine(overlap, self.config.prime, Mode::TEST.max_cells);
        }
        if verdict == Verdict::Needless {
            return None;
        }
        self.scratch.meter.counters.generated += 1;
        self.scratch.bindings.clear();
        if verdict == Verdict::TooLarge || !self.normalize(overlap) {
            return self.config.max_size.is_none().then_some(UNKNOWN_SCORE);
        }
        let (active, outer) = (self.active, self.active.fact(overlap.outer));
        let Scratch { normalizer, run, hashes, bindings, meter, summands, renaming, .. } =
            self.scratch;
        let Normalizer { out, guards, cursor, .. } = normalizer;
        meter.charge(cost::SCORE, out.len());
        let (depth, penalty) = lineage(active, self.config, overlap);
        let mut clause = Scored { run: out, depth, penalty, ..Scored::of(outer) };
        let mut score = |clause: Scored| {
            self.config.scoring.score(clause, active.order(), &mut guards.comparer)
        };
        let is_hinted = !hints.is_empty() && {
            meter.charge(cost::FIND_HINT, out.len());
            hints.find(out, clause.conditions, laws, hashes).is_some()
        };
        if !outer.is_unit() {
            let (lhs, rhs) = literals(out).last()?;
            if !clause.is_goal && lhs == rhs {
                return None;
            }
            meter.charge(cost::UNIFY_CONDITIONS, 0);
            // If the conditions can be met at once, the pair is as good as what is then left.
            let mut unifier = Unifier::default();
            if literals(out).take(clause.conditions as usize).all(|(s, t)| unifier.unify(s, t)) {
                let mut rest = Vec::new();
                let conclusion = &out[out.len() - lhs.len() - rhs.len()..];
                if clause.is_goal {
                    return Some(0);
                } else if unifier.apply_into(conclusion, &mut rest, 2 * out.len()) {
                    let (lhs, rhs) = sides(&rest);
                    let mut targets = self.config.targets.iter();
                    if targets.any(|target| generalizes(lhs, rhs, target, bindings)) {
                        return Some(0);
                    } else if lhs != rhs {
                        let left = Scored { run: &rest, conditions: 0, ..clause };
                        let score = score(clause).min(score(left));
                        let is_hinted = is_hinted
                            || !hints.is_empty() && hints.find(&rest, 0, laws, hashes).is_some();
                        return Some(if is_hinted { Hints::promote(score) } else { score });
                    }
                }
            }
        } else {
            let (lhs, rhs) = sides(out);
            if lhs == rhs
                || laws.ac.proves(lhs, rhs, hashes)
                || active.equations().subsume(active.system(), out, outer.sort, None, cursor, run)
            {
                return None;
            }
            if self.config.targets.iter().any(|target| generalizes(lhs, rhs, target, bindings)) {
                return Some(0);
            }
            if let Some(group) = laws.abelian.group()
                && group.summands(out, summands)
            {
                combine(out, summands);
                meter.charge(cost::SCORE_SUM, out.len() * summands.len());
                if summands.is_empty() || laws.abelian.has_seen(key(out, summands, renaming)) {
                    return None;
                }
                clause.penalty += group.leading_terms(out, summands, run);
                clause.run = run;
            } else if let Some((lhs, rhs)) = laws.cancellation.cancel_all(lhs, rhs) {
                run.clear();
                run.extend(lhs.iter().chain(rhs));
                clause.run = run;
            }
        }
        let fits = self.config.max_size.is_none_or(|max| clause.run.len() <= max);
        fits.then(|| score(clause)).map(|it| if is_hinted { Hints::promote(it) } else { it })
    }

    /// About the score of the pair that was just unified, were it already normal.
    fn raw_score(&self, overlap: Overlap) -> u64 {
        let (outer, Scratch { normalizer, places, .. }) =
            (self.active.fact(overlap.outer), &*self.scratch);
        let size = |term: &Term, places: &[u32]| -> usize {
            let place = |cell: &Cell| cell.as_var().map_or(NOWHERE, |var| places[var.index()]);
            term.iter()
                .map(|cell| {
                    normalizer.store.get(place(cell) as usize).map_or(1, |value| value.size())
                })
                .sum()
        };
        let r = self.active.fact(overlap.inner).directed(overlap.reversed).1;
        let contractum = size(r, &places[self.active.entry(overlap.outer).vars as usize..]);
        let mut change = Some(contractum.wrapping_sub(normalizer.store.len()));
        let sizes = literals(&outer.cells).map(|(lhs, rhs)| {
            let mut sizes = [size(lhs, places), size(rhs, places)];
            let changed = &mut sizes[usize::from(overlap.position as usize >= lhs.len())];
            *changed = changed.wrapping_add(change.take().unwrap_or(0));
            sizes
        });
        self.config.scoring.estimate(sizes, outer)
    }
}

/// Whether `target`, a run of two terms, is an instance of `lhs = rhs` in either direction.
fn generalizes(lhs: &Term, rhs: &Term, target: &[Cell], bindings: &mut Vec<u32>) -> bool {
    let second = target[0].size();
    lhs.len() + rhs.len() <= target.len()
        && [(0, second), (second, 0)].into_iter().any(|(l, r)| {
            bindings.clear();
            match_at(lhs, target, l, bindings) && match_at(rhs, target, r, bindings)
        })
}
