//! A cheaper chain for one lemma: rewrite all terms of its chain in every way, small terms first,
//! and take the shortest path between its ends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use hashbrown::HashMap;
use unfail_index::{Cursor, MatchTree};
use unfail_proof::{Chain, Source, Step};
use unfail_term::{Clause, Equation, Signature, TermBuf, TermExt, rewrite_within};

use super::pool::{Pool, ROOT, STEP};

/// How much larger than the chain's terms a new one may be.
const GROWTH: usize = 6;
/// In the order of exploration, a step from the chain counts as so many symbols.
const DISTANCE: usize = 6;

/// The axioms and the selected lemmas, in each direction that brings no new variable.
pub(super) struct Rules {
    rules: Vec<(Equation, Source, bool)>,
    tree: MatchTree<usize>,
    has_one_sort: bool,
}

/// Terms, and the steps between them.
#[derive(Default)]
struct Graph {
    numbers: HashMap<TermBuf, usize>,
    terms: Vec<TermBuf>,
    /// Each leads to a term, by a step that has no result yet.
    edges: Vec<Vec<(usize, Step)>>,
}

impl Graph {
    fn number(&mut self, term: TermBuf) -> usize {
        *self.numbers.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            self.edges.push(Vec::new());
            self.terms.len() - 1
        })
    }

    fn connect(&mut self, from: usize, to: usize, step: Step) {
        self.edges[to].push((from, Step { reversed: !step.reversed, ..step.clone() }));
        self.edges[from].push((to, step));
    }

    fn path(&self, from: usize, to: usize, mut cost: impl FnMut(&Step) -> u64) -> Vec<Step> {
        let (mut came_by, mut queue) =
            (vec![None; self.terms.len()], BinaryHeap::from([Reverse((0, from, (from, 0)))]));
        while let Some(Reverse((distance, at, edge))) =
            queue.pop().filter(|_| came_by[to].is_none())
        {
            if came_by[at].is_none() {
                came_by[at] = Some(edge);
                for (number, (next, step)) in
                    self.edges[at].iter().enumerate().filter(|it| came_by[it.1.0].is_none())
                {
                    queue.push(Reverse((
                        distance + cost(step) + self.terms[*next].len() as u64,
                        *next,
                        (at, number),
                    )));
                }
            }
        }
        let (mut steps, mut at) = (Vec::new(), to);
        while let Some((before, edge)) = came_by[at].filter(|_| at != from) {
            steps.push(Step {
                result: self.terms[at].clone(),
                ..self.edges[before][edge].1.clone()
            });
            at = before;
        }
        steps.reverse();
        steps
    }
}

impl Rules {
    pub fn new(signature: &Signature, axioms: &[(usize, &Clause)], pool: &mut Pool) -> Rules {
        let axioms = axioms
            .iter()
            .filter_map(|&(at, clause)| Some((clause.as_unit()?.clone(), Source::Clause(at))));
        let lemmas = pool.selected.iter().filter(|&&node| node != ROOT);
        let lemmas =
            lemmas.map(|&node| (pool.derivation(node).chains[0].equation(), Source::Lemma(node)));
        let (mut rules, mut tree) = (Vec::new(), MatchTree::default());
        for (equation, by) in axioms.chain(lemmas) {
            for (mut rule, reversed) in [(equation.flipped(), true), (equation, false)] {
                rule.canonicalize();
                if rule.var_bound() == rule.lhs.var_bound() {
                    tree.insert(&rule.lhs, rules.len());
                    rules.push((rule, by, reversed));
                }
            }
        }
        pool.work += rules.iter().map(|rule| 20 + 3 * rule.0.size() as u64).sum::<u64>();
        Rules { rules, tree, has_one_sort: signature.sorts().count() == 2 }
    }

    /// Looks for `effort` units of work, and takes the chain that it finds if the whole gains by it.
    pub fn shorten(
        &self,
        node: usize,
        signature: &Signature,
        pool: &mut Pool,
        effort: u64,
        rng: &mut Rng,
    ) {
        let (chain, is_free) = (pool.derivation(node).chains[0].clone(), pool.independent_of(node));
        let (mut graph, mut cursor, mut work) = (Graph::default(), Cursor::default(), 0);
        let ends: Vec<usize> = chain.terms().map(|term| graph.number(term.to_vec())).collect();
        for (ends, step) in ends.windows(2).zip(&chain.steps) {
            graph.connect(ends[0], ends[1], Step { result: Vec::new(), ..step.clone() });
        }
        let most = GROWTH + chain.terms().map(<[_]>::len).max().unwrap_or(0);
        let mut queue: BinaryHeap<_> =
            (0..graph.terms.len()).map(|at| Reverse((0, 0, at))).collect();
        while let Some(Reverse((_, distance, at))) = queue.pop().filter(|_| work < effort) {
            let term = graph.terms[at].clone();
            for (position, part) in term.subterms() {
                let mut found = Vec::new();
                self.tree.find(part, &mut cursor, |&rule, _| {
                    found.push(rule);
                    false
                });
                work += 4 + std::mem::take(&mut cursor.visits) / 2;
                for (rule, by, reversed) in found.into_iter().map(|rule| &self.rules[rule]) {
                    let sort = signature
                        .sort_of(part)
                        .or(self.has_one_sort.then_some(unfail_term::Sort::INDIVIDUAL));
                    if sort != Some(rule.sort)
                        || matches!(*by, Source::Lemma(other) if !is_free[other])
                    {
                        continue;
                    }
                    work += 40 + term.len() as u64;
                    let Some(next) =
                        rewrite_within(&term, position, (&rule.lhs, &rule.rhs), None, most)
                    else {
                        continue;
                    };
                    let (size, known) = (next.len(), graph.terms.len());
                    let next = graph.number(next);
                    queue.extend((next == known).then_some(Reverse((
                        size + DISTANCE * distance,
                        distance + 1,
                        next,
                    ))));
                    let (result, conditions) = Default::default();
                    graph.connect(
                        at,
                        next,
                        Step { by: *by, reversed: *reversed, position, result, conditions },
                    );
                }
            }
        }
        pool.work += work + pool.selected.len() as u64;
        let mut is_needed = vec![false; is_free.len()];
        pool.reach(Some(node))
            .into_iter()
            .flat_map(|it| it.0)
            .for_each(|other| is_needed[other] = true);
        // A lemma that only this chain needs has to be paid for, and one that few need might go.
        let shunned = rng.choice(&pool.derivation(node).cited).copied().filter(|_| rng.bool());
        let cost = |step: &Step| match step.by {
            Source::Lemma(other) if !is_needed[other] => {
                STEP * pool.derivation(other).chains[0].steps.len() as u64 + STEP / 2
            }
            Source::Lemma(other) if Some(other) == shunned => 2 * STEP,
            _ => {
                STEP * (1 + step
                    .conditions
                    .iter()
                    .map(|chain| chain.steps.len() as u64)
                    .sum::<u64>())
            }
        };
        let steps = graph.path(ends[0], ends[ends.len() - 1], cost);
        if steps != chain.steps {
            let (derivation, _) = pool.add(Chain { steps, ..chain });
            pool.attempt(&[derivation], 0);
        }
    }
}
