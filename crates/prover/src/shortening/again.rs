//! Proving a lemma, or the whole, again with another strategy and some of the other lemmas.

use std::sync::Arc;

use fastrand::Rng;
use unfail_logic::Formula;
use unfail_proof::{Chain, Source};
use unfail_term::{Cell, Clause, Equation, Signature, SymbolKind, TermExt, Var, instantiate};

use super::Task;
use super::pool::ROOT;
use super::selection::Selection;
use crate::preprocess::{Hints, Prepared};
use crate::{Attempt, Schedule, Strategy, Verdict};

/// Settings that keep derivations shallow, or that keep the steps that tidying cannot spare.
const VARIATIONS: [&str; 6] = [
    "",
    ",depth=120",
    ",depth=400",
    ",depth=1500",
    ",depth=400,cancel=off",
    ",flatten=none,depth=250",
];

/// The equation with a new constant for each variable.
fn skolemize(equation: Equation, signature: &mut Signature) -> Equation {
    let mut values = vec![Vec::new(); equation.var_bound() as usize];
    for binder in Formula::from_clause(signature, &Clause::unit(equation.clone())).binders() {
        let constant = signature.fresh("any", Vec::new(), binder.sort, SymbolKind::Skolem);
        values[binder.var.index()] = vec![Cell::constant(constant)];
    }
    let [lhs, rhs] =
        equation.sides().map(|side| instantiate(side, |var| Some(&values[var.index()][..])));
    Equation { lhs, rhs, ..equation }
}

/// No axiom has the constants from `first` on, so they are as good as variables.
fn generalize(chain: &mut Chain, first: usize) {
    let free = chain.all_terms().map(TermExt::var_bound).max().unwrap_or(0);
    let edit = |term: &mut Vec<Cell>| {
        for cell in
            term.iter_mut().filter(|cell| cell.as_symbol().is_some_and(|it| it.index() >= first))
        {
            *cell = Cell::var(Var(free + cell.head() - first as u32));
        }
    };
    edit(&mut chain.start);
    chain.edit_steps(&mut |step| {
        edit(&mut step.result);
        step.conditions.iter_mut().for_each(|condition| edit(&mut condition.start));
    });
}

/// Searches for up to `effort` units of work during a cut at `node`, and files what it finds.
pub(super) fn prove(
    node: usize,
    task: &Task,
    selection: &mut Selection,
    effort: u64,
    rng: &mut Rng,
) {
    let (signature, deadline, order) = (task.signature, task.deadline, &selection.order);
    let lemma = |node: usize| selection.pool.equation(Source::Lemma(node)).clone();
    let mut extended = signature.clone();
    let inputs = task.inputs.iter().map(|&at| (at, &task.clauses[at]));
    let inputs = inputs.filter(|(_, clause)| node == ROOT || !clause.is_goal());
    let (mut sources, mut clauses): (Vec<_>, Vec<_>) =
        inputs.map(|(at, it)| (Source::Clause(at), it.clone())).unzip();
    // Lemmas that the proof needs anyway are free, and a few others may lead the way.
    let least_uses = [1, 2, 2, u32::MAX][rng.usize(..4)];
    let (prefix, odds) = (rng.usize(..=order.len()), [3, 10, 30, u32::MAX][rng.usize(..4)]);
    for (at, &other) in order.iter().enumerate().filter(|it| selection.is_free(*it.1)) {
        if selection.uses(other) >= least_uses || (at < prefix && rng.u32(..odds) == 0) {
            sources.push(Source::Lemma(other));
            clauses.push(Clause::unit(lemma(other)));
        }
    }
    if node != ROOT {
        clauses.push(Clause::goal(skolemize(lemma(node), &mut extended)));
        sources.push(Source::Lemma(node));
    }
    clauses.iter_mut().for_each(Clause::canonicalize);
    let odds = [1, 3, u32::MAX][rng.usize(..3)];
    let hinted = order.iter().filter(|&&other| other != ROOT && rng.u32(..odds) == 0);
    let hints: Vec<Clause> = hinted.map(|&other| Clause::unit(lemma(other))).collect();
    let hints = Hints::new(&extended, &clauses, &hints, false, deadline);
    let prepared = Arc::new(Prepared::with_hints(&extended, &clauses, hints));
    let mut specs = Schedule::tuned(prepared.class()).specs;
    specs.retain(|spec| spec != "models");
    let spec = format!(
        "{}{},seed={}",
        specs[rng.usize(..specs.len())],
        VARIATIONS[rng.usize(..VARIATIONS.len())],
        rng.u8(..)
    );
    let strategy: Strategy = spec.parse().expect("the spec is valid");
    let mut attempt = Attempt::new(&prepared, &strategy, false);
    let verdict = attempt.run(effort, deadline);
    selection.pool.work += 20_000 + 100 * clauses.len() as u64 + attempt.completion.work();
    let Some(Verdict::Refuted(mut proof)) = verdict else { return };
    proof.unfold();
    let is_goal = proof
        .refutation
        .as_ref()
        .is_some_and(|end| node == ROOT || end.clause + 1 == clauses.len());
    if !super::is_plain(&proof) || !is_goal {
        return;
    }
    // The conditions of the problem's own goal share their variables, so they can have no new ones.
    let ends = proof.refutation.iter_mut().flat_map(|end| &mut end.conditions);
    let is_new = |cell: &Cell| cell.as_symbol().is_some_and(|it| it.index() >= signature.len());
    let mut ends: Vec<&mut Chain> = ends.collect();
    if ends.len() > 1 && ends.iter().any(|chain| chain.start.iter().chain(chain.end()).any(is_new))
    {
        return;
    }
    proof
        .lemmas
        .iter_mut()
        .chain(ends.drain(..))
        .for_each(|chain| generalize(chain, signature.len()));
    let source = |source| if let Source::Clause(at) = source { sources[at] } else { source };
    selection.pool.absorb(proof, &source, node == ROOT, rng);
}
