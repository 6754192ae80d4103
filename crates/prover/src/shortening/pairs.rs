//! Taking a chain apart. Two adjacent steps are an instance of one paramodulation, whose result
//! becomes a lemma in its most general form. So equal parts of a proof meet in one node, and each
//! part is small when a shortcut is sought.

use fastrand::Rng;
use unfail_proof::{Chain, Source, Step};
use unfail_term::{
    Builder, Equation, Matcher, Term, TermBuf, TermExt, Unifier, Var, replace, shifted,
};

use super::pool::Pool;

/// A longer chain is taken apart in halves.
const MAX_STEPS: usize = 256;

/// The one argument of the subterm at `position` in which two terms differ, if there is just one.
pub(super) fn descend([before, after]: [&Term; 2], position: usize) -> Option<usize> {
    let (before, after) = (before.at(position), after.at(position));
    before.root().filter(|&root| after.root() == Some(root))?;
    let mut at = 1;
    for (old, new) in before.args().zip(after.args()) {
        if old != new {
            return (before[at + old.len()..] == after[at + new.len()..]).then_some(position + at);
        }
        at += old.len();
    }
    None
}

/// Moves a step down to where it is an instance of `equation`.
pub(super) fn locate(step: &mut Step, before: &Term, equation: &Equation) {
    let mut terms = [before, &step.result[..]];
    if step.reversed {
        terms.reverse();
    }
    loop {
        let (mut matcher, [from, to]) = (Matcher::default(), terms.map(|it| it.at(step.position)));
        if matcher.extend(&equation.lhs, from) && matcher.extend(&equation.rhs, to) {
            return;
        }
        step.position = descend(terms, step.position).expect("the equation applies somewhere");
    }
}

/// The sides of a step's equation below the symbols that lead from `top` to it, with variables
/// from `free` on.
fn in_context(
    step: &Step,
    equation: &Equation,
    (term, top): (&Term, usize),
    free: &mut u32,
) -> [TermBuf; 2] {
    let (mut context, mut ends, mut at) = (Builder::default(), Vec::new(), top);
    let (mut written, mut hole) = (0, 0);
    while at < top + term[top].size() {
        let end = at + term[at].size();
        hole = if at == step.position { written } else { hole };
        match term[at].as_symbol().filter(|_| at < step.position && step.position < end) {
            Some(symbol) => {
                context.open(symbol);
                ends.push(end);
                at += 1;
            }
            None => {
                context.var(Var(*free));
                (at, *free) = (end, *free + 1);
            }
        }
        written += 1;
        while ends.pop_if(|end| *end == at).is_some() {
            context.close();
        }
    }
    let context = context.finish();
    let mut sides = equation.sides().map(|side| replace(&context, hole, &shifted(side, *free)));
    *free += equation.var_bound();
    if step.reversed {
        sides.reverse();
    }
    sides
}

/// The most general chain of which two steps around `middle` are an instance, and where it applies.
fn generalize(steps: [&Step; 2], middle: &Term, pool: &mut Pool) -> (Chain, usize) {
    let (low, high) =
        (steps[0].position.min(steps[1].position), steps[0].position.max(steps[1].position));
    let top = (0..=low).rfind(|&at| at + middle[at].size() > high).unwrap_or(0);
    let (equations, mut free) = (steps.map(|step| pool.equation(step.by)), 0);
    let [first, second] =
        [0, 1].map(|at| in_context(steps[at], equations[at], (middle, top), &mut free));
    let mut unifier = Unifier::default();
    assert!(unifier.unify(&first[1], &second[0]), "the middle term is an instance of both");
    let sort = pool.signature.sort_of(middle.at(top)).unwrap_or(equations[0].sort);
    let mut chain = Chain::new(sort, unifier.apply(&first[0]));
    for (at, result) in [&first[1], &second[1]].into_iter().enumerate() {
        let mut step = Step {
            position: 0,
            result: unifier.apply(result),
            conditions: Vec::new(),
            ..*steps[at]
        };
        locate(&mut step, chain.end(), equations[at]);
        chain.steps.push(step);
    }
    pool.work += 200 + 6 * chain.terms().map(<[_]>::len).sum::<usize>() as u64;
    (chain, top)
}

/// Makes each step that has conditions cite a node of its own.
fn name_conditionals(chain: &mut Chain, pool: &mut Pool, rng: &mut Rng) {
    for mut step in std::mem::take(&mut chain.steps) {
        if !step.conditions.is_empty() {
            let conditions = step.conditions.drain(..).map(|it| pool.conclude(it, rng)).collect();
            let [start, result] =
                [chain.end(), &step.result].map(|it| it.at(step.position).to_vec());
            let (sort, steps) = (
                pool.equation(step.by).sort,
                vec![Step { position: 0, result, conditions, ..step }],
            );
            let (node, reversed) = pool.add(Chain { sort, start, steps });
            (step.by, step.reversed) = (Source::Lemma(node), reversed);
        }
        chain.steps.push(step);
    }
}

/// Joins adjacent steps until at most one is left, mostly those first whose lemma is smallest.
pub(super) fn reduce(mut chain: Chain, pool: &mut Pool, rng: &mut Rng) -> Chain {
    if chain.steps.len() > MAX_STEPS {
        let steps = chain.steps.split_off(chain.steps.len() / 2);
        let rest = Chain { sort: chain.sort, start: chain.end().to_vec(), steps };
        chain = pool.reduce(chain, rng);
        chain.append(pool.reduce(rest, rng));
    }
    name_conditionals(&mut chain, pool, rng);
    // For each step but the last, its pair with the next.
    let mut pairs: Vec<Option<(usize, Chain, usize)>> = vec![None; chain.steps.len()];
    while chain.steps.len() > 1 {
        for (pair, steps) in pairs.iter_mut().zip(chain.steps.windows(2)) {
            pair.get_or_insert_with(|| {
                let (lemma, top) = generalize([&steps[0], &steps[1]], &steps[0].result, pool);
                let size = lemma.start.len() + lemma.end().len();
                (size * rng.usize(64..128), lemma, top)
            });
        }
        pool.work += pairs.len() as u64;
        let ranks = pairs.iter().zip(0..).filter_map(|(pair, at)| Some((pair.as_ref()?.0, at)));
        let (_, at): (_, usize) = ranks.min().expect("two steps are left");
        let (_, lemma, position) = pairs.remove(at).expect("it has a rank");
        chain.steps.remove(at);
        pairs[at.saturating_sub(1)..=at].fill(None);
        let before = if at == 0 { &chain.start } else { &chain.steps[at - 1].result };
        if *before == chain.steps[at].result {
            chain.steps.remove(at);
            pairs.remove(at);
        } else {
            let ((node, reversed), step) = (pool.add(lemma), &mut chain.steps[at]);
            (step.by, step.reversed, step.position) = (Source::Lemma(node), reversed, position);
        }
    }
    chain
}
