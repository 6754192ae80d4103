//! The reducts of a ground goal's sides, searched until the two sets meet.
//!
//! One normal form a side misses a proof whose steps are not all decreasing, or not innermost.
//! Here unorientable equations step both ways, and rules may too. Small terms are taken first.
//! The search starts again, with the system of the moment, whenever the run's work has doubled.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use unfail_index::MatchTree;
use unfail_term::{Cell, Term, TermExt, instantiate_into, replace_into};

use crate::engine::{Candidate, Completion};
use crate::fact::{Edit, Fact, Rewrite};
use crate::rewriting::{Mode, Orientation, Rule};
use crate::trace::InferenceRule;

const FIRST_ROUND: u64 = 400_000;
/// A round stops at this many cells, to bound its memory and its time.
const MAX_CELLS: usize = 1 << 22;
/// Only so many of the best rules are used backwards.
const BACKWARD_RULES: usize = 40;

struct Node {
    start: u32,
    /// Whether it stems from the right side.
    right: bool,
    depth: u32,
    /// A side has none. Without a step, the node is its parent's normal form.
    parent: Option<(u32, Option<Rewrite>)>,
}

#[derive(Default)]
struct Reducts {
    cells: Vec<Cell>,
    nodes: Vec<Node>,
    /// Each node with half of its hash, so that the table grows without a look at the terms.
    seen: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
    queues: [BinaryHeap<Reverse<(u32, u32)>>; 2],
    meeting: Option<[u32; 2]>,
}

impl Reducts {
    fn term(&self, node: u32) -> &Term {
        self.cells.at(self.nodes[node as usize].start as usize)
    }

    fn add(
        &mut self,
        term: &Term,
        right: bool,
        parent: Option<(u32, Option<Rewrite>)>,
        depth_cost: u32,
    ) {
        let half = self.hasher.hash_one(term) as u32;
        let hash = |half: u32| u64::from(half) << 32 | u64::from(half);
        let known =
            self.seen.find(hash(half), |&(node, other)| other == half && self.term(node) == term);
        let known = known.map(|&(node, _)| node);
        if self.meeting.is_some()
            || known.is_some_and(|node| self.nodes[node as usize].right == right)
        {
            return;
        }
        let (node, depth) = (
            self.nodes.len() as u32,
            parent.map_or(0, |(parent, _)| self.nodes[parent as usize].depth + 1),
        );
        self.nodes.push(Node { start: self.cells.len() as u32, right, depth, parent });
        self.cells.extend_from_slice(term);
        self.meeting = known.map(|other| if right { [other, node] } else { [node, other] });
        self.seen.insert_unique(hash(half), (node, half), |&(_, half)| hash(half));
        self.queues[usize::from(right)]
            .push(Reverse((4 * term.len() as u32 + depth_cost * depth, node)));
    }
}

impl Completion {
    pub(crate) fn is_goal_search_due(&self) -> bool {
        self.config.reducts > 0 && self.ticks >= FIRST_ROUND.max(self.next_goal_search)
    }

    pub(crate) fn search_goals(&mut self) {
        let is_target = |index: &usize| {
            let clause = &self.inputs[*index];
            clause.is_goal() && clause.conditions.len() == 1 && clause.var_bound() == 0
        };
        let goals: Vec<usize> = (0..self.inputs.len()).filter(is_target).take(2).collect();
        let budget = self.ticks / 100 * u64::from(self.config.reducts);
        let steps = self.goal_steps();
        for &index in &goals {
            let end = self.ticks + budget / goals.len() as u64;
            self.search_goal(Fact::input(index, &self.inputs[index]), &steps, end);
        }
        self.next_goal_search = self.ticks.saturating_mul(2);
    }

    /// The directions to take besides those of the rules.
    fn goal_steps(&mut self) -> MatchTree<Rule> {
        let (kept, mut steps) = (&self.kept, MatchTree::default());
        let is_rule = |&slot: &_| {
            kept.fact(slot).is_unit() && kept.entry(slot).orientation == Orientation::Strict
        };
        let mut rules: Vec<_> = kept.living().filter(is_rule).collect();
        self.ticks += 10 * kept.entries.len() as u64;
        rules.sort_by_key(|&slot| kept.entry(slot).score);
        let is_reversible = |&slot: &_| {
            let (lhs, rhs) = kept.fact(slot).directed(false);
            !rhs[0].is_var() && lhs.len() < 100 && lhs.vars().all(|var| rhs.has_var(var))
        };
        for slot in rules.into_iter().filter(is_reversible).take(if self.config.backward {
            BACKWARD_RULES
        } else {
            0
        }) {
            let rule = Rule::new(
                kept.entry(slot).fact,
                kept.fact(slot),
                true,
                Orientation::Strict,
                &kept.system.order,
            );
            steps.insert(&rule.lhs.clone(), rule);
        }
        steps
    }

    fn search_goal(&mut self, mut goal: Fact, backward: &MatchTree<Rule>, end: u64) {
        let (system, depth_cost, mut reducts) =
            (&self.kept.system, self.config.reduct_depth, Reducts::default());
        let (lhs, rhs) = goal.directed(false);
        reducts.add(lhs, false, None, depth_cost);
        reducts.add(rhs, true, None, depth_cost);
        let (mut term, mut contractum, mut next, mut right) =
            (Vec::new(), Vec::new(), Vec::new(), false);
        while reducts.meeting.is_none() && self.ticks < end && reducts.cells.len() < MAX_CELLS {
            right ^= !reducts.queues[usize::from(!right)].is_empty();
            let Some(Reverse((_, node))) = reducts.queues[usize::from(right)].pop() else { break };
            let normalizer = &mut self.scratch.normalizer;
            if node % 64 == 0 && normalizer.deadline.expired() {
                break;
            }
            reducts.term(node).clone_into(&mut term);
            if normalizer.normalize(system, &term, Mode::TEST) {
                reducts.add(&normalizer.out, right, Some((node, None)), depth_cost);
            }
            for (position, redex) in term.subterms() {
                let mut step = |rule: &Rule, bindings: &[u32]| {
                    // The sort of a variable on the left is not known here.
                    if !rule.lhs[0].is_var() && reducts.cells.len() < MAX_CELLS {
                        contractum.clear();
                        instantiate_into(
                            &rule.rhs,
                            |var| Some(redex.at(bindings[var.index()] as usize)),
                            &mut contractum,
                        );
                        next.clear();
                        replace_into(&term, position, &contractum, &mut next);
                        let rewrite = Rewrite {
                            fact: rule.fact,
                            reversed: rule.reversed,
                            position: position as u32,
                        };
                        reducts.add(&next, right, Some((node, Some(rewrite))), depth_cost);
                        self.ticks += 60 + 2 * next.len() as u64;
                    }
                    false
                };
                for tree in [&system.oriented, &system.unorientable, backward] {
                    tree.find(redex, &mut normalizer.cursor, &mut step);
                }
            }
            self.ticks += 100 + 4 * term.len() as u64 + normalizer.take_work();
        }
        let Some(meeting) = reducts.meeting else { return };
        self.note(InferenceRule::Axiom, &mut goal, None);
        let middle = reducts.term(meeting[0]);
        for (node, offset) in meeting.into_iter().zip([0, middle.len() as u32]) {
            let steps = self.steps_to(&reducts, node).into_iter();
            goal.edits.extend(
                steps.map(|step| {
                    Edit::Rewrite(Rewrite { position: step.position + offset, ..step })
                }),
            );
        }
        goal.cells = [middle, middle].concat();
        self.note(InferenceRule::Simplification, &mut goal, None);
        self.pending.push_front(Candidate::new(goal, 0));
    }

    /// The steps from a side to one of its reducts.
    fn steps_to(&mut self, reducts: &Reducts, mut node: u32) -> Vec<Rewrite> {
        let mut steps = Vec::new();
        while let Some((parent, step)) = reducts.nodes[node as usize].parent {
            steps.extend(step);
            if step.is_none() {
                // The same steps succeeded before, so only the clock could stop them.
                let normalizer = &mut self.scratch.normalizer;
                let deadline = std::mem::take(&mut normalizer.deadline);
                normalizer.normalize(
                    &self.kept.system,
                    reducts.term(parent),
                    Mode { record: true, ..Mode::TEST },
                );
                normalizer.deadline = deadline;
                steps.extend(normalizer.trail.iter().rev());
            }
            node = parent;
        }
        steps.reverse();
        steps
    }
}
