//! The reducts of a ground goal's sides, searched until the two sets meet.
//! Waldmeister enlarges its goals in this way, after Avenhaus, Hillenbrand and Löchner.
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

use crate::active::Active;
use crate::config::Config;
use crate::cost;
use crate::fact::{Edit, Fact, Rewrite};
use crate::goals::Goals;
use crate::pending::{Candidate, Pending};
use crate::rewriting::{Mode, Normalizer, Orientation, Rule};
use crate::scratch::Scratch;
use crate::trace::InferenceRule;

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

/// Searches from the first two ground goals. One whose sides meet becomes pending, in trivial form.
pub(crate) fn search_goals(
    goals: &mut Goals,
    active: &mut Active,
    pending: &mut Pending,
    config: &Config,
    scratch: &mut Scratch,
) {
    let ground: Vec<Fact> = goals.ground().take(2).collect();
    let budget = scratch.meter.ticks() / 100 * u64::from(config.reducts);
    let share = budget / ground.len().max(1) as u64;
    scratch.meter.charge(cost::RANK_RULES, active.slots().len());
    let backward = if config.backward { backward_rules(active) } else { MatchTree::default() };
    for goal in ground {
        if let Some(met) = search_goal(goal, &backward, share, active, config, scratch) {
            pending.push_front(Candidate::new(met, 0));
        }
    }
    goals.mark_searched(scratch.meter.ticks());
}

/// The best rules, from right to left.
fn backward_rules(active: &Active) -> MatchTree<Rule> {
    let is_reversible = |&slot: &_| {
        let (lhs, rhs) = active.fact(slot).directed(false);
        active.fact(slot).is_unit()
            && active.entry(slot).orientation == Orientation::Strict
            && !rhs[0].is_var()
            && lhs.len() < 100
            && lhs.vars().all(|var| rhs.has_var(var))
    };
    let mut slots: Vec<_> = active.living().filter(is_reversible).collect();
    slots.sort_by_key(|&slot| active.entry(slot).score);
    let mut rules = MatchTree::default();
    for slot in slots.into_iter().take(BACKWARD_RULES) {
        let (id, fact) = (active.entry(slot).fact, active.fact(slot));
        let rule = Rule::new(id, fact, true, Orientation::Strict, active.order());
        rules.insert(&rule.lhs.clone(), rule);
    }
    rules
}

fn search_goal(
    mut goal: Fact,
    backward: &MatchTree<Rule>,
    ticks: u64,
    active: &mut Active,
    config: &Config,
    scratch: &mut Scratch,
) -> Option<Fact> {
    let (system, depth_cost) = (active.system(), config.reduct_depth);
    let (end, mut reducts) = (scratch.meter.ticks() + ticks, Reducts::default());
    let (lhs, rhs) = goal.directed(false);
    reducts.add(lhs, false, None, depth_cost);
    reducts.add(rhs, true, None, depth_cost);
    let (mut term, mut contractum, mut next, mut right) =
        (Vec::new(), Vec::new(), Vec::new(), false);
    while reducts.meeting.is_none()
        && scratch.meter.ticks() < end
        && reducts.cells.len() < MAX_CELLS
    {
        right ^= !reducts.queues[usize::from(!right)].is_empty();
        let Some(Reverse((_, node))) = reducts.queues[usize::from(right)].pop() else { break };
        let normalizer = &mut scratch.normalizer;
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
                    scratch.meter.charge(cost::ADD_REDUCT, next.len());
                }
                false
            };
            for tree in [&system.oriented, &system.unorientable, backward] {
                tree.find(redex, &mut normalizer.cursor, &mut step);
            }
        }
        scratch.meter.charge(cost::TAKE_REDUCT, term.len());
        scratch.charge_rewriting();
    }
    let meeting = reducts.meeting?;
    active.facts.note(InferenceRule::Axiom, &mut goal, None);
    let middle = reducts.term(meeting[0]);
    for (node, offset) in meeting.into_iter().zip([0, middle.len() as u32]) {
        let steps = steps_to(&reducts, node, active, &mut scratch.normalizer).into_iter();
        goal.edits.extend(
            steps.map(|step| Edit::Rewrite(Rewrite { position: step.position + offset, ..step })),
        );
    }
    goal.cells = [middle, middle].concat();
    active.facts.note(InferenceRule::Simplification, &mut goal, None);
    Some(goal)
}

/// The steps from a side to one of its reducts.
fn steps_to(
    reducts: &Reducts,
    mut node: u32,
    active: &Active,
    normalizer: &mut Normalizer,
) -> Vec<Rewrite> {
    let mut steps = Vec::new();
    while let Some((parent, step)) = reducts.nodes[node as usize].parent {
        steps.extend(step);
        if step.is_none() {
            // The same steps succeeded before, so only the clock could stop them.
            let deadline = std::mem::take(&mut normalizer.deadline);
            let mode = Mode { record: true, ..Mode::TEST };
            normalizer.normalize(active.system(), reducts.term(parent), mode);
            normalizer.deadline = deadline;
            steps.extend(normalizer.trail.iter().rev());
        }
        node = parent;
    }
    steps.reverse();
    steps
}
