//! A cheaper chain for one lemma: rewrite all terms of its chain in every way, small terms first,
//! and take the shortest path between its ends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use unfail_index::{Cursor, MatchTree};
use unfail_proof::{Chain, Source, Step};
use unfail_term::{Equation, Sort, TermExt, rewrite_within};

use super::bridges::{Bridge, Bridges};
use super::graph::{Edge, Graph, Reason};
use super::pool::{Pool, STEP};
use super::selection::Selection;

/// Equations in each direction that brings no new variable.
pub(super) struct Rules {
    rules: Vec<(Equation, Source, bool)>,
    tree: MatchTree<usize>,
}

/// How far one search goes.
pub(super) struct Reach<'a> {
    pub effort: u64,
    /// What the whole may lose by the new chain.
    pub slack: u64,
    /// How much larger than the chain's terms a new one may be.
    pub growth: usize,
    /// In the order of exploration, a step from the chain counts as so many symbols.
    pub distance: u64,
    /// Each path avoids one more equation of those before it.
    pub paths: usize,
    pub bridges: Option<&'a Bridges>,
}

/// The search around the chain of a node that is cut.
struct Search<'s, 'a> {
    selection: &'s mut Selection<'a>,
    chain: Chain,
    graph: Graph,
    ends: [usize; 2],
    /// No path may cost more.
    bound: u64,
}

impl Rules {
    pub fn new(equations: &[Source], pool: &mut Pool) -> Rules {
        let (mut rules, mut tree) = (Vec::new(), MatchTree::default());
        for &by in equations {
            let equation = pool.equation(by);
            for (mut rule, reversed) in [(equation.flipped(), true), (equation.clone(), false)] {
                rule.canonicalize();
                if rule.var_bound() == rule.lhs.var_bound() {
                    tree.insert(&rule.lhs, rules.len());
                    rules.push((rule, by, reversed));
                }
            }
        }
        pool.work += rules.iter().map(|rule| 20 + 3 * rule.0.size() as u64).sum::<u64>();
        Rules { rules, tree }
    }

    /// Files the paths that it finds, and selects the best if the whole can afford it.
    pub fn shorten(&self, node: usize, selection: &mut Selection, reach: &Reach, rng: &mut Rng) {
        let mut search = Search::new(node, selection, reach.slack, rng);
        search.explore(self, reach, rng);
        let mut shunned = Vec::new();
        (0..reach.paths).for_each(|_| search.file_path(&mut shunned, rng));
        selection.mend(node, &[], reach.slack, rng);
    }
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(node: usize, selection: &'s mut Selection<'a>, slack: u64, rng: &mut Rng) -> Self {
        let (chain, mut graph) = (selection.derivation(node).chains[0].clone(), Graph::default());
        let bound = selection.cut(node) + slack;
        let seeds: Vec<usize> = chain.terms().map(|term| graph.number(term)).collect();
        for (at, step) in chain.steps.iter().enumerate() {
            let cited = step.conditions.iter().flat_map(|it| &it.steps).chain([step]);
            let cost = cited.map(|it| selection.charge(it.by, rng).unwrap_or(bound)).sum();
            let (&Step { reversed, position, .. }, reason) = (step, Reason::Old(at));
            graph.connect(seeds[at], Edge { to: seeds[at + 1], reason, reversed, position, cost });
        }
        Search { selection, chain, graph, ends: [seeds[0], seeds[seeds.len() - 1]], bound }
    }

    fn explore(&mut self, rules: &Rules, reach: &Reach, rng: &mut Rng) {
        let Search { selection, chain, graph, ends, bound } = self;
        let (signature, end) = (selection.pool.signature, selection.pool.work + reach.effort);
        let only_sort = (signature.sorts().count() == 2).then_some(Sort::INDIVIDUAL);
        let most = reach.growth + chain.terms().map(<[_]>::len).max().unwrap_or(0);
        // For each term, the one of the chain that it was first reached from.
        let mut origins = Vec::from_iter(0..graph.terms.len());
        let mut queue = BinaryHeap::from_iter(origins.iter().map(|&at| Reverse((0, 0, at))));
        let (mut cursor, mut found, mut bridged) = (Cursor::default(), Vec::new(), 0);
        let mut scratch = Default::default();
        while let Some(Reverse((_, paid, at))) = queue.pop().filter(|_| selection.pool.work < end) {
            let term = graph.terms[at].clone();
            for (position, part) in term.subterms() {
                rules.tree.find(part, &mut cursor, |&rule, _| {
                    found.push(rule);
                    false
                });
                let visits = std::mem::take(&mut cursor.visits);
                selection.pool.work += 4 + visits / 2 + 2 * found.len() as u64;
                for &(ref rule, by, reversed) in found.drain(..).map(|rule| &rules.rules[rule]) {
                    if signature.sort_of(part).or(only_sort) == Some(rule.sort)
                        && term.len() + rule.rhs.len() <= most + part.len()
                        && let Some(cost) = selection.charge(by, rng)
                        && paid + cost <= *bound + STEP
                        && let sides = (&rule.lhs[..], &rule.rhs[..])
                        && let Some(next) = rewrite_within(&term, position, sides, None, most)
                    {
                        selection.pool.work += 50 + term.len() as u64;
                        let (to, paid) = (graph.number(&next), paid + cost);
                        if to == origins.len() {
                            origins.push(origins[at]);
                            let rank = next.len() as u64 + reach.distance * paid / STEP;
                            queue.extend(
                                (paid + STEP <= *bound).then_some(Reverse((rank, paid, to))),
                            );
                        }
                        let reason = Reason::New(Bridge::Equation(by));
                        graph.connect(at, Edge { to, reason, reversed, position, cost });
                    }
                }
            }
            let Some(bridges) = reach.bridges else { continue };
            for (from, &origin) in origins.iter().enumerate().skip(bridged) {
                for &to in ends.iter().filter(|&&to| to != origin) {
                    let terms = [&graph.terms[from][..], &graph.terms[to]];
                    if let Some((cost, bridge, position, reversed)) =
                        bridges.between(terms, &mut scratch, selection, rng)
                    {
                        let reason = Reason::New(bridge);
                        graph.connect(from, Edge { to, reason, reversed, position, cost });
                    }
                }
            }
            bridged = origins.len();
        }
    }

    fn sources(&self, edge: &Edge) -> impl Iterator<Item = Source> + use<> {
        match edge.reason {
            Reason::Old(at) => Bridge::Equation(self.chain.steps[at].by).sources(),
            Reason::New(bridge) => bridge.sources(),
        }
    }

    fn step(&mut self, edge: &Edge) -> Step {
        let ((by, is_turned), conditions) = match edge.reason {
            Reason::Old(at) => {
                ((self.chain.steps[at].by, false), self.chain.steps[at].conditions.clone())
            }
            Reason::New(bridge) => (bridge.source(&mut self.selection.pool), Vec::new()),
        };
        let (position, result) = (edge.position, self.graph.terms[edge.to].to_vec());
        Step { by, reversed: is_turned != edge.reversed, position, result, conditions }
    }

    /// Files a cheap path that mostly avoids the `shunned`, and adds one of its equations to them.
    fn file_path(&mut self, shunned: &mut Vec<Source>, rng: &mut Rng) {
        let noise = if shunned.is_empty() { 0 } else { STEP / 2 };
        let path = self.graph.path(self.ends[0], self.ends[1], |edge| {
            let is_shunned = self.sources(edge).any(|source| shunned.contains(&source));
            edge.cost + if is_shunned { 2 * STEP } else { 0 } + rng.u64(..=noise)
        });
        self.selection.pool.work += 2 * self.graph.edges() as u64;
        // A lemma that few need might go.
        let need = |source: &Source| match *source {
            Source::Lemma(node) => rng.u32(..self.selection.uses(node) + 2),
            _ => rng.u32(..20),
        };
        shunned.extend(path.iter().flat_map(|edge| self.sources(edge)).min_by_key(need));
        let steps = path.iter().map(|edge| self.step(edge)).collect();
        let chain = Chain { sort: self.chain.sort, start: self.chain.start.clone(), steps };
        self.selection.pool.conclude(chain, rng);
    }
}
