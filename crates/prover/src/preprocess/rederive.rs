//! Deriving again, without any search, the hints that are the lines of a proof.
//!
//! A hint `s = t` is derived if one step leads to `t` from `s`, or from the end of a recent lemma
//! that starts with `s`. A step uses an axiom or a lemma. What carries over from the proof of a
//! related problem thus becomes lemmas, whatever the ordering. Each has a proof, so none is assumed.

use hashbrown::HashMap;
use unfail_index::{Cursor, MatchTree};
use unfail_proof::{Chain, Refutation, Source, Step};
use unfail_term::{
    Cell, Clause, Deadline, Equation, Renaming, Signature, Sort, Term, TermBuf, TermExt, Unifier,
    shifted,
};

/// Each place for a step costs a pass over the terms, so only the innermost ones are tried.
const MAX_PLACES: usize = 32;
/// How many lemmas back a chain may have been interrupted.
const RECENT: usize = 64;
/// Each lemma is tried against so many goals.
const MAX_GOALS: usize = 16;

#[derive(Debug, Default)]
pub(crate) struct Rederived {
    /// They cite the problem's clauses and each other. The variables of each are numbered in order.
    pub lemmas: Vec<Chain>,
    /// The hints that were not derived.
    pub open: Vec<Clause>,
    /// If a lemma contradicts a goal.
    pub refutation: Option<Refutation>,
}

/// The equations that steps may use, in both directions.
#[derive(Default)]
struct Known {
    tree: MatchTree<(Source, bool, Sort)>,
    cursor: Cursor,
}

impl Known {
    fn insert(&mut self, Equation { lhs, rhs, sort }: &Equation, by: Source) {
        for (mut key, reversed) in
            [([&lhs[..], rhs].concat(), false), ([&rhs[..], lhs].concat(), true)]
        {
            Renaming::default().apply(&mut key);
            if key.var_bound() <= MatchTree::<()>::MAX_VARS {
                self.tree.insert(&key, (by, reversed, *sort));
            }
        }
    }

    fn step(&mut self, signature: &Signature, s: &Term, goal: &Equation) -> Option<Step> {
        let (t, mut places) = (&goal.rhs[..], vec![0]);
        let alike = s.iter().zip(t).take_while(|(a, b)| a.head() == b.head()).count();
        let rest = s.iter().rev().zip(t.iter().rev()).take_while(|(a, b)| a == b).count();
        let holds_all = |&at: &usize| {
            let (after_s, after_t) = (s.len() - at - s[at].size(), t.len() - at - t[at].size());
            after_s == after_t && after_s <= rest
        };
        places.extend((1..=alike.min(s.len() - 1).min(t.len() - 1)).filter(holds_all));
        places.into_iter().rev().take(MAX_PLACES).find_map(|position| {
            let (l, r) = (s.at(position), t.at(position));
            let sort = signature.sort_of(l).or(signature.sort_of(r));
            let sort = sort.or((position == 0).then_some(goal.sort))?;
            let found = self.tree.find(&[l, r].concat(), &mut self.cursor, |it, _| it.2 == sort);
            let &(by, reversed, _) = found?;
            Some(Step { position, ..step(by, reversed, t.to_vec()) })
        })
    }

    /// The clause of which `hint` is an instance, and a chain for each condition of that instance.
    fn discharge(
        &mut self,
        signature: &Signature,
        hint: &Clause,
        conditionals: &MatchTree<(usize, &Clause)>,
    ) -> Option<(usize, Vec<Chain>)> {
        let run: Vec<Cell> = hint.terms().flatten().copied().collect();
        let is_alike =
            |clause: &Clause| clause.is_goal() == hint.is_goal() && sorts(clause).eq(sorts(hint));
        let &(clause, _) = conditionals.find(&run, &mut self.cursor, |it, _| is_alike(it.1))?;
        let chain = |condition: &Equation| {
            let Equation { lhs, rhs, sort } = condition;
            let step = if lhs == rhs { None } else { Some(self.step(signature, lhs, condition)?) };
            Some(Chain { sort: *sort, start: lhs.clone(), steps: step.into_iter().collect() })
        };
        Some((clause, hint.conditions.iter().map(chain).collect::<Option<_>>()?))
    }
}

fn sorts(clause: &Clause) -> impl Iterator<Item = Sort> {
    clause.equations().map(|equation| equation.sort)
}

fn step(by: Source, reversed: bool, result: TermBuf) -> Step {
    Step { by, reversed, position: 0, result, conditions: Vec::new() }
}

fn rename(chain: &mut Chain, renaming: &mut Renaming) {
    renaming.apply(&mut chain.start);
    for step in chain.steps.iter_mut().rev() {
        renaming.apply(&mut step.result);
        step.conditions.iter_mut().for_each(|chain| rename(chain, renaming));
    }
}

/// `hints` are well sorted, and a variable has the same number in neighbouring ones.
pub(crate) fn rederive(
    signature: &Signature,
    clauses: &[Clause],
    hints: &[Clause],
    deadline: &Deadline,
) -> Rederived {
    let (mut known, mut conditionals) = (Known::default(), HashMap::<_, MatchTree<_>>::new());
    for (index, clause) in clauses.iter().enumerate().filter(|(_, clause)| clause.is_horn()) {
        let mut run: Vec<Cell> = clause.terms().flatten().copied().collect();
        Renaming::default().apply(&mut run);
        if let Some(unit) = clause.as_unit() {
            known.insert(unit, Source::Clause(index));
        } else if !run.is_empty() && run.var_bound() <= MatchTree::<()>::MAX_VARS {
            conditionals.entry(sorts(clause).count()).or_default().insert(&run, (index, clause));
        }
    }
    let Rederived { mut lemmas, mut open, mut refutation } = Rederived::default();
    // The last lemma is not yet known to steps while the next hint may only continue it.
    let mut is_growing = false;
    for (index, hint) in hints.iter().enumerate().take_while(|_| !deadline.expired()) {
        let unit = hint.as_unit();
        if let (true, Some(unit), Some(last)) = (is_growing, unit, lemmas.last_mut()) {
            let next = hints.get(index + 1).and_then(Clause::as_unit);
            if last.end() == unit.lhs
                && next.is_some_and(|it| it.lhs == last.start && it.rhs == unit.rhs)
                && known.step(signature, &unit.lhs, unit).is_some()
            {
                // It states the next step alone.
                continue;
            } else if last.start == unit.lhs
                && known.step(signature, &unit.lhs, unit).is_none()
                && let Some(step) = known.step(signature, last.end(), unit)
            {
                last.steps.push(step);
                continue;
            }
        }
        if let (true, Some(last)) = (std::mem::take(&mut is_growing), lemmas.last()) {
            known.insert(&last.equation(), Source::Lemma(lemmas.len() - 1));
        }
        let steps = if let Some(unit) = unit {
            known.step(signature, &unit.lhs, unit).map(|step| vec![step]).or_else(|| {
                let mut recent = lemmas.iter().enumerate().rev().take(RECENT);
                let (index, lemma) = recent.find(|(_, lemma)| lemma.start == unit.lhs)?;
                let first = step(Source::Lemma(index), false, lemma.end().to_vec());
                Some(vec![first, known.step(signature, lemma.end(), unit)?])
            })
        } else {
            let tree = conditionals.get(&sorts(hint).count());
            match (
                tree.and_then(|tree| known.discharge(signature, hint, tree)),
                hint.conclusions.first(),
            ) {
                (Some((clause, conditions)), Some(conclusion)) => {
                    let step = step(Source::Clause(clause), false, conclusion.rhs.clone());
                    Some(vec![Step { conditions, ..step }])
                }
                (Some((clause, conditions)), None) => {
                    refutation = Some(Refutation { clause, conditions, split: None });
                    continue;
                }
                (None, _) => None,
            }
        };
        match steps.zip(hint.conclusions.first()) {
            Some((steps, Equation { lhs, sort, .. })) => {
                lemmas.push(Chain { sort: *sort, start: lhs.clone(), steps });
                is_growing = true;
            }
            None => open.push(hint.clone()),
        }
    }
    lemmas.iter_mut().for_each(|lemma| rename(lemma, &mut Renaming::default()));
    Rederived { refutation: refutation.or_else(|| refute(clauses, &lemmas)), lemmas, open }
}

/// The first goal of one condition that unifies with a lemma.
fn refute(clauses: &[Clause], lemmas: &[Chain]) -> Option<Refutation> {
    let is_simple =
        |(_, clause): &(usize, &Clause)| clause.is_goal() && clause.conditions.len() == 1;
    let goals = clauses.iter().enumerate().filter(is_simple).take(MAX_GOALS);
    let mut pairs =
        goals.flat_map(|goal| lemmas.iter().enumerate().map(move |lemma| (goal, lemma)));
    pairs.find_map(|((clause, goal), (index, lemma))| {
        let Equation { lhs, rhs, sort } = &goal.conditions[0];
        let [l, r] = [&lemma.start[..], lemma.end()].map(|side| shifted(side, goal.var_bound()));
        [(&l, &r, false), (&r, &l, true)].into_iter().find_map(|(l, r, reversed)| {
            let (mut unifier, mut start, mut result) = (Unifier::default(), Vec::new(), Vec::new());
            let is_met = *sort == lemma.sort
                && unifier.unify(&lhs[..], &l[..])
                && unifier.unify(&rhs[..], &r[..])
                && unifier.apply_into(&lhs[..], &mut start, 1 << 20)
                && unifier.apply_into(&rhs[..], &mut result, 1 << 20);
            let steps = vec![step(Source::Lemma(index), reversed, result)];
            is_met.then(|| Refutation {
                clause,
                conditions: vec![Chain { sort: *sort, start, steps }],
                split: None,
            })
        })
    })
}
