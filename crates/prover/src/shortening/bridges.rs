//! Equations that lead from one given term to another, though no rewriting would find the way: all
//! nodes of the pool, and the critical pairs of the selected ones.

use fastrand::Rng;
use hashbrown::HashSet;
use unfail_index::{Cursor, MatchTree};
use unfail_proof::{Chain, Source, Step};
use unfail_term::{
    Equation, Renaming, Term, TermBuf, TermExt, Unifier, replace, replace_into, shifted,
};

use super::pairs::{descend, locate};
use super::pool::{Pool, ROOT, STEP};
use super::selection::Selection;

/// So many bridges between two terms are compared.
const MAX_COMPARED: usize = 30;

/// An equation, and whether it is used from right to left.
type Directed = (Source, bool);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bridge {
    Equation(Source),
    /// The second left side lies at this position of the first.
    Overlap([Directed; 2], usize),
}

#[derive(Default)]
pub(super) struct Bridges {
    /// A key is both sides of an equation.
    tree: MatchTree<u32>,
    all: Vec<Bridge>,
    overlapped: HashSet<(Source, Source)>,
    /// How many nodes the tree has.
    nodes: usize,
    pub cells: usize,
}

fn sides<'a>(pool: &'a Pool, (source, reversed): Directed) -> [&'a Term; 2] {
    let [lhs, rhs] = pool.equation(source).sides();
    if reversed { [rhs, lhs] } else { [lhs, rhs] }
}

impl Bridge {
    pub fn sources(self) -> impl Iterator<Item = Source> {
        let all = match self {
            Bridge::Equation(source) => [Some(source), None],
            Bridge::Overlap(pair, _) => pair.map(|it| Some(it.0)),
        };
        all.into_iter().flatten()
    }

    /// What a step can cite for it. A critical pair becomes a node.
    pub fn source(self, pool: &mut Pool) -> Directed {
        let (pair, position) = match self {
            Bridge::Equation(source) => return (source, false),
            Bridge::Overlap(pair, position) => (pair, position),
        };
        let (outer, shift) = (sides(pool, pair[0]), pool.equation(pair[0].0).var_bound());
        let inner = sides(pool, pair[1]).map(|side| shifted(side, shift));
        let (end, mut unifier) = (replace(outer[0], position, &inner[1]), Unifier::default());
        assert!(unifier.unify(outer[0].at(position), &inner[0]), "they did overlap");
        let mut chain = Chain::new(pool.equation(pair[0].0).sort, unifier.apply(outer[1]));
        for ((by, reversed), result) in [((pair[0].0, !pair[0].1), outer[0]), (pair[1], &end)] {
            let result = unifier.apply(result);
            let mut step = Step { by, reversed, position: 0, result, conditions: Vec::new() };
            if step.result != chain.end() {
                locate(&mut step, chain.end(), pool.equation(by));
                chain.steps.push(step);
            }
        }
        let (node, reversed) = pool.add(chain);
        (Source::Lemma(node), reversed)
    }
}

impl Bridges {
    pub fn new(axioms: &[Source], pool: &Pool) -> Bridges {
        let mut bridges = Bridges { nodes: ROOT + 1, ..Bridges::default() };
        axioms.iter().for_each(|&axiom| bridges.add_equation(axiom, pool));
        bridges
    }

    fn add_equation(&mut self, source: Source, pool: &Pool) {
        self.insert(&mut pool.equation(source).sides().concat(), Bridge::Equation(source));
    }

    fn insert(&mut self, key: &mut TermBuf, bridge: Bridge) {
        // Only an equation between two variables would match in every sort.
        if key.len() < MatchTree::<u32>::MAX_VARS as usize && key.iter().any(|it| !it.is_var()) {
            Renaming::default().apply(key);
            self.tree.insert(key, self.all.len() as u32);
            self.all.push(bridge);
            self.cells += key.len();
        }
    }

    /// Takes in the new nodes, and for `effort` the critical pairs of the first `equations`, of up to
    /// `most` symbols.
    pub fn extend(&mut self, equations: &[Source], most: usize, effort: u64, pool: &mut Pool) {
        let cells = self.cells;
        for node in std::mem::replace(&mut self.nodes, pool.alternatives.len())..self.nodes {
            self.add_equation(Source::Lemma(node), pool);
        }
        pool.work += 8 * (self.cells - cells) as u64;
        let end = pool.work + effort;
        for (at, &first) in equations.iter().enumerate() {
            if pool.deadline.expired() {
                return;
            }
            for &second in &equations[..=at] {
                pool.work += 4;
                if pool.work > end {
                    return;
                }
                if self.overlapped.insert((first.min(second), first.max(second))) {
                    self.overlap([first, second], most, true, pool);
                    if first != second {
                        self.overlap([second, first], most, false, pool);
                    }
                }
            }
        }
    }

    /// Lays `second` into `first`. A pair that a node states is filed as a derivation of that node.
    fn overlap(
        &mut self,
        [first, second]: [Source; 2],
        most: usize,
        at_root: bool,
        pool: &mut Pool,
    ) {
        let (shift, mut work) = (pool.equation(first).var_bound(), 20);
        let apart = pool.equation(second).sides().map(|side| shifted(side, shift));
        let (mut key, mut end, mut known) = (Vec::new(), Vec::new(), Vec::new());
        for turns in [[false, false], [false, true], [true, false], [true, true]] {
            let pair = [(first, turns[0]), (second, turns[1])];
            let outer = sides(pool, pair[0]);
            let inner = [&apart[usize::from(turns[1])], &apart[usize::from(!turns[1])]];
            let Some(root) = inner[0].root() else { continue };
            for (position, part) in outer[0].subterms().skip(usize::from(!at_root)) {
                if part.root() != Some(root) {
                    continue;
                }
                end.clear();
                key.clear();
                replace_into(outer[0], position, inner[1], &mut end);
                let mut unifier = Unifier::default();
                work += 40;
                if unifier.unify(part, inner[0])
                    && unifier.apply_into(outer[1], &mut key, most)
                    && unifier.apply_into(&end, &mut key, most)
                    && let (lhs, rhs) = key.split_at(key[0].size())
                    && lhs != rhs
                {
                    let bridge = Bridge::Overlap(pair, position);
                    work += 100 + 8 * key.len() as u64;
                    let equation = Equation {
                        lhs: lhs.to_vec(),
                        rhs: rhs.to_vec(),
                        sort: pool.equation(first).sort,
                    };
                    if pool.find(&equation).is_ok() {
                        known.push(bridge);
                    } else {
                        self.insert(&mut key, bridge);
                    }
                }
            }
        }
        pool.work += work;
        known.into_iter().for_each(|bridge| _ = bridge.source(pool));
    }

    /// The cheapest bridge between two terms, with its charge, position and direction.
    pub fn between(
        &self,
        terms: [&Term; 2],
        (cursor, key): &mut (Cursor, TermBuf),
        selection: &mut Selection,
        rng: &mut Rng,
    ) -> Option<(u64, Bridge, usize, bool)> {
        let (mut best, mut found, mut left) = (u64::MAX, None, MAX_COMPARED);
        for position in std::iter::successors(Some(0), |&at| descend(terms, at)) {
            for reversed in [false, true] {
                key.clear();
                key.extend(terms[usize::from(reversed)].at(position));
                key.extend(terms[usize::from(!reversed)].at(position));
                self.tree.find(key, cursor, |&at, _| {
                    let bridge = self.all[at as usize];
                    let charges = bridge.sources().map(|it| selection.charge(it, rng));
                    if let Some(charge) = charges.sum::<Option<u64>>() {
                        let rank = charge + rng.u64(..STEP);
                        if rank < best {
                            (best, found) = (rank, Some((charge, bridge, position, reversed)));
                        }
                        left = left.saturating_sub(1);
                    }
                    selection.pool.work += 6;
                    left == 0
                });
                selection.pool.work +=
                    10 + key.len() as u64 / 8 + 2 * std::mem::take(&mut cursor.visits);
            }
        }
        found
    }
}
