//! Backward chaining: Kowalski's SLD resolution, which replaces a condition of the goal by those of
//! a clause that concludes it. Small goals go first, and one that an earlier goal subsumes is dropped.

use std::cmp::Reverse;

use hashbrown::{HashMap, HashSet};
use unfail_proof::Proof;
use unfail_term::{Deadline, Equation, Renaming, Unifier};

use super::resolution::{Clauses, MAX_CELLS, Partner, cite, instance, renumber};
use super::subsumption::Subsumers;
use super::{Procedure, Queue, Setting, Turn};
use crate::preprocess::mix;

/// A symbol of a goal costs so many times as much as a step on the way to it.
const SYMBOL: usize = 2;
const MAX_PROOF_CELLS: usize = 1 << 20;

struct Node {
    /// Given up when the node is selected.
    conditions: Vec<Equation>,
    origin: Origin,
    depth: usize,
}

#[derive(Clone, Copy)]
enum Origin {
    Goal(usize),
    Resolvent { parent: usize, selected: usize, partner: Partner },
}

pub(super) struct Backward {
    clauses: Clauses,
    nodes: Vec<Node>,
    queue: Queue<usize>,
    seen: HashSet<u64>,
    selected: Subsumers,
}

/// Sorts conditions by all but the names of their variables, and merges those that are the same.
fn arrange(conditions: Vec<Equation>) -> Vec<Equation> {
    let mut distinct = Vec::with_capacity(conditions.len());
    for condition in conditions {
        if !distinct.contains(&condition) {
            distinct.push(condition);
        }
    }
    distinct.sort_by_cached_key(|Equation { lhs, rhs, .. }| {
        let heads = lhs.iter().chain(rhs).map(|cell| cell.as_symbol().map_or(0, |it| 1 + it.0));
        heads.map(u64::from).fold(0, mix)
    });
    distinct
}

impl Backward {
    pub fn new(setting: &Setting) -> Option<Backward> {
        let (nodes, queue, seen, selected) = Default::default();
        let mut search = Backward { clauses: Clauses::new(setting)?, nodes, queue, seen, selected };
        for goal in search.clauses.goals() {
            search.offer(search.clauses.get(goal).conditions.clone(), Origin::Goal(goal), 0);
        }
        Some(search)
    }

    fn offer(&mut self, conditions: Vec<Equation>, origin: Origin, depth: usize) {
        let mut conditions = arrange(conditions);
        let cells: usize = conditions.iter().map(Equation::size).sum();
        self.clauses.work += (30 + 15 * conditions.len() + 2 * cells) as u64;
        if self.seen.insert(renumber(&mut conditions, &mut Renaming::default())) {
            let cost = if conditions.is_empty() { 0 } else { SYMBOL * cells + depth };
            self.clauses.bytes += 160 + 140 * conditions.len() + 8 * cells;
            self.queue.push(Reverse((cost, self.nodes.len())));
            self.nodes.push(Node { conditions, origin, depth });
        }
    }

    /// The resolvent, and then the instances of `others`.
    fn resolve(
        &self,
        conditions: &[Equation],
        (selected, partner): (usize, Partner),
        others: &[Equation],
        most: usize,
    ) -> Option<[Vec<Equation>; 2]> {
        let shift = conditions.iter().chain(others).map(Equation::var_bound).max().unwrap_or(0);
        let mut unifier = Unifier::default();
        let new = self.clauses.unify(&mut unifier, &conditions[selected], partner, shift)?;
        let old =
            conditions.iter().enumerate().filter(|&(at, _)| at != selected).map(|it| (it.1, 0));
        let all = old.chain(new.iter().map(|condition| (condition, shift)));
        let resolvent = all
            .map(|(it, shift)| instance(&mut unifier, it, shift, most))
            .collect::<Option<_>>()?;
        Some([
            resolvent,
            others.iter().map(|it| instance(&mut unifier, it, 0, most)).collect::<Option<_>>()?,
        ])
    }

    /// Takes the steps to an empty goal again, and keeps the instance of each clause on the way.
    fn proof(&self, mut node: usize) -> Option<Proof> {
        let mut steps = Vec::new();
        let goal = loop {
            match self.nodes[node].origin {
                Origin::Goal(goal) => break goal,
                Origin::Resolvent { parent, selected, partner } => {
                    steps.push((selected, partner));
                    node = parent;
                }
            }
        };
        let count = |partner: Partner| {
            partner.map_or(0, |(at, _)| self.clauses.get(at as usize).conditions.len())
        };
        // The goal's conditions, and for each step the one that it resolves and those that it brings.
        let mut used = self.clauses.get(goal).conditions.clone();
        let mut open = used.clone();
        for &(selected, partner) in steps.iter().rev() {
            open = arrange(open);
            used.push(open[selected].clone());
            [open, used] = self.resolve(&open, (selected, partner), &used, MAX_PROOF_CELLS)?;
            used.extend_from_slice(&open[open.len() - count(partner)..]);
            renumber(open.iter_mut().chain(&mut used), &mut Renaming::default());
        }
        let (mut lemmas, mut proved) = (Vec::new(), HashMap::new());
        let chains = |proved: &HashMap<Equation, usize>, conditions: Vec<Equation>| {
            conditions
                .into_iter()
                .map(|it| cite(proved.get(&it).copied(), it))
                .collect::<Option<_>>()
        };
        for (_, partner) in steps {
            let conditions = chains(&proved, used.split_off(used.len() - count(partner)))?;
            let (conclusion, Some((at, _))) = (used.pop()?, partner) else { continue };
            proved.entry(conclusion.clone()).or_insert(lemmas.len());
            lemmas.push(self.clauses.conclude(at as usize, conclusion, conditions));
        }
        Some(self.clauses.refutation(goal, chains(&proved, used)?, lemmas))
    }
}

impl Procedure for Backward {
    fn advance(&mut self, setting: &Setting, _: &Deadline) -> Turn {
        let Some(Reverse((_, parent))) =
            self.queue.pop().filter(|_| self.clauses.bytes <= setting.bytes)
        else {
            return Turn::Finished;
        };
        let conditions = std::mem::take(&mut self.nodes[parent].conditions);
        if self.selected.subsume(&conditions, &mut self.clauses.work) {
            return Turn::Unfinished;
        }
        let Some(selected) =
            (0..conditions.len()).min_by_key(|&at| self.clauses.rank(&conditions[at]))
        else {
            return self.proof(parent).map_or(Turn::Finished, Turn::Refuted);
        };
        for partner in self.clauses.partners(&conditions[selected]) {
            if let Some([resolvent, _]) =
                self.resolve(&conditions, (selected, partner), &[], MAX_CELLS)
            {
                let origin = Origin::Resolvent { parent, selected, partner };
                self.offer(resolvent, origin, self.nodes[parent].depth + 1);
            }
        }
        self.selected.insert(conditions);
        Turn::Unfinished
    }

    fn work(&self) -> u64 {
        self.clauses.work
    }
}
