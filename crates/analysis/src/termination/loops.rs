//! The search for loops: dependency pairs are narrowed, forwards and backwards, smallest first,
//! until an instance of the right side is an instance of the same instance of the left side.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use hashbrown::HashSet;
use unfail_term::{Cell, Renaming, Rule, Shifted, Term, TermBuf, TermExt, Unifier, app, replace};

use super::graph::Estimate;
use super::pairs::Pairs;
use super::replay::Loop;
use crate::Meter;
use crate::rewriting::{Index, Path, clash, first_clash, path_to, shifted, unifiable};
use crate::search::Failure;

/// Bounds memory, whatever the budget.
const MAX_NODES: usize = 1_500_000;
/// How much larger than the largest pair a side may grow.
const MAX_GROWTH: usize = 60;

/// Which narrowing steps a search takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfolding {
    /// Forwards, only where the right side first disagrees with what must follow it.
    Guided,
    Forwards,
    Backwards,
    /// Both ways, and also at variables that occur twice.
    Everywhere,
}

#[derive(Clone, Copy)]
struct Move {
    backwards: bool,
    /// In the parent's side. At the root the step is by a pair, and elsewhere by a rule.
    position: usize,
    by: usize,
}

/// A chain from `sides[0]` to `sides[1]`.
struct Node {
    sides: [TermBuf; 2],
    parent: Option<usize>,
    last: Move,
    depth: usize,
}

pub(crate) struct LoopSearch<'a> {
    pub pairs: &'a Pairs,
    /// Pairs that have an origin.
    pub component: &'a [usize],
    pub estimate: &'a Estimate<'a>,
    /// Whether a replayed loop will do.
    pub accept: &'a dyn Fn(&Loop) -> bool,
}

#[derive(Default)]
struct State {
    nodes: Vec<Node>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// Hashes only: a collision loses one node, which is harmless.
    seen: HashSet<u64>,
    max_size: usize,
    work: u64,
}

impl LoopSearch<'_> {
    pub fn run(&self, unfolding: Unfolding, budget: u64, meter: &Meter) -> Result<Loop, Failure> {
        let list = &self.pairs.list;
        let largest =
            self.component.iter().map(|&at| list[at].lhs.len().max(list[at].rhs.len())).max();
        let mut state = State { max_size: largest.unwrap_or(0) + MAX_GROWTH, ..State::default() };
        for &by in self.component {
            let sides = [list[by].lhs.clone(), list[by].rhs.clone()];
            let last = Move { backwards: false, position: 0, by };
            if let Some(found) = self.add(&mut state, Node { sides, parent: None, last, depth: 0 })
            {
                return Ok(found);
            }
        }
        let flip = |&at: &usize| Rule::new(list[at].rhs.clone(), list[at].lhs.clone());
        let flipped: Vec<Rule> = self.component.iter().map(flip).collect();
        let roots = [Index::new(list, self.component.iter().copied()), Index::all(&flipped)];
        let mut counted = 0;
        while let Some(Reverse((_, parent))) = state.queue.pop() {
            meter.count(state.work - std::mem::replace(&mut counted, state.work));
            if state.nodes.len() > MAX_NODES {
                break;
            } else if state.work > budget || meter.expired() {
                return Err(Failure::OutOfWork);
            }
            let sides = state.nodes[parent].sides.clone();
            for (backwards, position) in self.positions(&mut state, unfolding, &sides) {
                let (side, other) =
                    (&sides[usize::from(!backwards)], &sides[usize::from(backwards)]);
                let index = match (position, backwards) {
                    (0, _) => &roots[usize::from(backwards)],
                    (_, false) => self.estimate.forwards,
                    (_, true) => self.estimate.backwards,
                };
                let rules = match side[position].as_symbol() {
                    None => index.members(),
                    root => index.with_root(root),
                };
                for &at in rules {
                    state.work += 1;
                    let Some([new, other]) =
                        narrow(side, other, position, &index.rules[at], &mut state)
                    else {
                        continue;
                    };
                    let by = if position == 0 && backwards { self.component[at] } else { at };
                    let node = Node {
                        sides: if backwards { [new, other] } else { [other, new] },
                        parent: Some(parent),
                        last: Move { backwards, position, by },
                        depth: state.nodes[parent].depth + 1,
                    };
                    if let Some(found) = self.add(&mut state, node) {
                        return Ok(found);
                    }
                }
            }
        }
        Err(Failure::Exhausted)
    }

    /// Where to narrow, and whether backwards.
    fn positions(
        &self,
        state: &mut State,
        unfolding: Unfolding,
        sides: &[TermBuf; 2],
    ) -> Vec<(bool, usize)> {
        let [lhs, rhs] = sides;
        let twice =
            |cell: &Cell, side: &Term| side.iter().filter(|other| *other == cell).count() > 1;
        let all = |backwards: bool, variables: bool| {
            let side = &sides[usize::from(!backwards)];
            let counts =
                move |&at: &usize| !side[at].is_var() || (variables && twice(&side[at], side));
            (0..side.len()).filter(counts).map(move |at| (backwards, at))
        };
        match unfolding {
            Unfolding::Forwards => all(false, false).collect(),
            Unfolding::Backwards => all(true, false).collect(),
            Unfolding::Everywhere => all(false, true).chain(all(true, true)).collect(),
            Unfolding::Guided => {
                state.work += (3 * rhs.len() + self.component.len()) as u64;
                let cap = self.estimate.forwards.cap(rhs);
                let goals = self.component.iter().map(|&at| &self.pairs.list[at].lhs).chain([lhs]);
                let mut wanted = vec![false; rhs.len()];
                for goal in goals.filter(|goal| !clash(&cap, goal)) {
                    match first_clash(rhs, goal) {
                        Some(clash) => (0..clash + rhs[clash].size())
                            .filter(|&at| at + rhs[at].size() > clash)
                            .for_each(|at| wanted[at] = true),
                        None if unifiable(rhs, goal) => wanted[0] = true,
                        None => wanted.fill(true),
                    }
                }
                all(false, true).filter(|&(_, at)| wanted[at]).collect()
            }
        }
    }

    /// Queues a new node, or returns the loop that it closes.
    fn add(&self, state: &mut State, mut node: Node) -> Option<Loop> {
        let mut renaming = Renaming::default();
        node.sides.iter_mut().for_each(|side| renaming.apply(side));
        if !state.seen.insert(BuildHasherDefault::<DefaultHasher>::new().hash_one(&node.sides)) {
            return None;
        }
        let start = semi_unify(&node.sides, &mut state.work);
        let priority = node.sides[0].len() + node.sides[1].len() + node.depth / 2;
        state.queue.push(Reverse((priority, state.nodes.len())));
        state.nodes.push(node);
        let start = start?;
        state.work += 200;
        self.replay(state, &start).filter(self.accept)
    }

    /// Turns the chain of the newest node into rewrite steps from the unmarked `start`.
    fn replay(&self, state: &State, start: &Term) -> Option<Loop> {
        let mut moves = Vec::new();
        let mut node = state.nodes.last()?;
        while let Some(parent) = node.parent {
            let side = &state.nodes[parent].sides[usize::from(!node.last.backwards)];
            moves.push((node.last, path_to(side, node.last.position)));
            node = &state.nodes[parent];
        }
        let mut chain = VecDeque::from([(node.last.by, Path::new())]);
        for (last, path) in moves.into_iter().rev() {
            if last.backwards {
                chain.push_front((last.by, path))
            } else {
                chain.push_back((last.by, path))
            }
        }
        let rules = self.estimate.forwards.rules;
        let (mut focus, mut steps) = (Path::new(), Vec::new());
        for (by, path) in chain {
            if path.is_empty() {
                let (rule, position) = self.pairs.origins[by]?;
                steps.push((focus.clone(), rule));
                focus.extend(path_to(&rules[rule].rhs, position));
            } else {
                steps.push(([&focus[..], &path].concat(), by));
            }
        }
        let (&root, _) =
            self.pairs.marks.iter().find(|&(_, &marked)| Some(marked) == start.root())?;
        let mut start = app(root, start.args());
        Renaming::default().apply(&mut start);
        Loop::replay(rules, start, &steps, &focus)
    }
}

/// `side` narrowed by `rule` at `position`, and `other` under the same unifier.
fn narrow(
    side: &Term,
    other: &Term,
    position: usize,
    rule: &Rule,
    state: &mut State,
) -> Option<[TermBuf; 2]> {
    if clash(side.at(position), &rule.lhs) {
        return None;
    }
    let shift = side.var_bound().max(other.var_bound());
    let replaced = replace(side, position, &shifted(&rule.rhs, shift));
    state.work += 10 + (replaced.len() + other.len()) as u64 / 2;
    let (mut unifier, mut sides) = (Unifier::default(), [TermBuf::new(), TermBuf::new()]);
    let fits = unifier.unify(side.at(position), Shifted::new(&rule.lhs, shift))
        && unifier.apply_into(&replaced, &mut sides[0], state.max_size)
        && unifier.apply_into(other, &mut sides[1], state.max_size);
    fits.then_some(sides)
}

/// An instance `sσ` that matches `tσ`. Each round repairs the first reason why matching fails;
/// this is incomplete, but it covers both matching and unification.
fn semi_unify(sides: &[TermBuf; 2], work: &mut u64) -> Option<TermBuf> {
    const ROUNDS: usize = 6;
    if clash(&sides[0], &sides[1]) {
        return None;
    }
    let limit = 8 * (sides[0].len() + sides[1].len());
    let instances = |[s, t]: &[TermBuf; 2], a: &Term, b: Shifted| {
        let (mut unifier, mut new) = (Unifier::default(), [TermBuf::new(), TermBuf::new()]);
        let fits = unifier.unify(a, b)
            && unifier.apply_into(s, &mut new[0], limit)
            && unifier.apply_into(t, &mut new[1], limit);
        fits.then_some(new)
    };
    let mut current = sides.clone();
    'rounds: for _ in 0..ROUNDS {
        let [s, t] = &current;
        *work += 5 + (s.len() + t.len()) as u64 / 2;
        let shift = s.var_bound().max(t.var_bound());
        let mut bindings: Vec<Option<&Term>> = vec![None; shift as usize];
        let mut at = 0;
        for (position, cell) in s.iter().enumerate() {
            let value = t.at(at);
            let repair = match cell.as_var() {
                Some(var) => {
                    at += value.len();
                    let bound = *bindings[var.index()].get_or_insert(value);
                    (bound != value).then(|| Shifted::new(bound, 0))
                }
                None if value[0].is_var() => Some(Shifted::new(s.at(position), shift)),
                None if cell.head() != value[0].head() => break 'rounds,
                None => {
                    at += 1;
                    None
                }
            };
            if let Some(repair) = repair {
                let Some(new) = instances(&current, value, repair) else { break 'rounds };
                current = new;
                continue 'rounds;
            }
        }
        let [start, _] = current;
        return Some(start);
    }
    instances(sides, &sides[0], Shifted::new(&sides[1], 0)).map(|[start, _]| start)
}
