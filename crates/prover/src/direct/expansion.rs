//! Finding combinators, by using their rules from right to left.
//!
//! To solve `X a b = t` for an `X` without `a` and `b`, expand `t` until it has that form. A fixed
//! point `X a = a (X a)` takes the two stages of Wos and McCune's kernel method: first some `k`
//! with `k = a k`, and then `X a = k`.

use std::cmp::Reverse;

use hashbrown::HashSet;
use unfail_proof::{Chain, Proof, Refutation, Step};
use unfail_term::{
    Cell, Deadline, Equation, Renaming, Shifted, Symbol, Term, TermBuf, TermExt, Unifier, Var,
};
use unfail_term::{instantiate, replace, shifted};

use super::bank::{Citation, Rule};
use super::{Procedure, Queue, Setting, Turn};
use crate::preprocess::mix;

const MAX_CELLS: usize = 200;

/// The goal, with a new constant for each term such as `f(X)`, which `X` cannot hold.
struct Goal {
    clause: usize,
    /// The side that applies the unknown, and the other.
    sides: [TermBuf; 2],
    is_turned: bool,
    /// The terms of the new constants, which are numbered from `first`.
    parameters: Vec<TermBuf>,
    first: u32,
}

/// A term that is being expanded, after the one that it is to become.
struct Node {
    run: TermBuf,
    origin: Origin,
    /// Whether it is still looking for a kernel.
    seeks_kernel: bool,
}

#[derive(Clone, Copy)]
enum Origin {
    Goal,
    Kernel { parent: usize },
    Step { parent: usize, rule: usize, position: usize },
}

pub(super) struct Expansion {
    rules: Vec<Rule>,
    goal: Goal,
    nodes: Vec<Node>,
    /// One for each stage, with the work that it has had.
    queues: [(u64, Queue<usize>); 2],
    seen: HashSet<u64>,
    bytes: usize,
}

/// The rule of a combinator, from right to left: the one side has no constant, and the other one.
fn expansion((equation, citation): (&Equation, Citation)) -> Option<Rule> {
    let constants =
        |side: &Term| side.iter().filter(|cell| !cell.is_var() && cell.size() == 1).count();
    let turned = constants(&equation.lhs) > 0;
    let Equation { lhs, rhs, .. } = if turned { equation.flipped() } else { equation.clone() };
    let is_applied = |cell: &Cell| cell.size() == 1 || cell.head() == lhs[0].head();
    let head = rhs.iter().find(|cell| cell.size() == 1)?;
    let fits = lhs.len() > 1 && constants(&lhs) == 0 && constants(&rhs) == 1 && !head.is_var();
    let citation = Citation { reversed: citation.reversed != turned, ..citation };
    (fits && lhs.iter().chain(&rhs).all(is_applied)).then_some(Rule { lhs, rhs, citation })
}

/// `term` with `new(subterm)` in place of each outermost subterm for which there is one.
fn substitute(term: &Term, mut new: impl FnMut(&Term) -> Option<TermBuf>) -> TermBuf {
    let (mut term, mut at) = (term.to_vec(), 0);
    while at < term.len() {
        let new = new(term.at(at));
        new.iter().for_each(|new| term = replace(&term, at, new));
        at += new.map_or(1, |new| new.len());
    }
    term
}

impl Goal {
    fn new(setting: &Setting, clause: usize, apply: Symbol) -> Option<Goal> {
        let ([condition], 1) = (
            &setting.prepared.clauses[clause].conditions[..],
            setting.prepared.clauses[clause].var_bound(),
        ) else {
            return None;
        };
        (condition.size() <= MAX_CELLS).then_some(())?;
        let (first, mut parameters) =
            (setting.prepared.signature.len() as u32, Vec::<TermBuf>::new());
        let mut sides = condition.sides().map(|side| {
            substitute(side, |term| {
                term.root().filter(|&root| root != apply && !term.is_ground())?;
                let at =
                    parameters.iter().position(|known| known == term).unwrap_or(parameters.len());
                parameters.extend((at == parameters.len()).then(|| term.to_vec()));
                Some(vec![Cell::constant(Symbol(first + at as u32))])
            })
        });
        let applies_unknown = |side: &Term| {
            side.iter().find(|cell| cell.size() == 1).is_some_and(|cell| cell.is_var())
        };
        let is_turned = !applies_unknown(&sides[0]);
        if is_turned {
            sides.reverse();
        }
        applies_unknown(&sides[0]).then_some(Goal { clause, sides, is_turned, parameters, first })
    }

    fn is_parameter(&self, cell: &Cell) -> bool {
        cell.as_symbol().is_some_and(|symbol| symbol.0 >= self.first)
    }

    /// The other side, with `value` wherever it has the first.
    fn around(&self, value: &Term) -> TermBuf {
        substitute(&self.sides[1], |term| (*term == *self.sides[0]).then(|| value.to_vec()))
    }
}

/// The instances of `terms` under the unifier of `s` and `t`.
fn unified(s: &Term, t: &Term, terms: &[Cell], most: usize) -> Option<TermBuf> {
    let (mut unifier, mut out) = (Unifier::default(), Vec::new());
    (unifier.unify(s, t) && unifier.apply_into(terms, &mut out, most)).then_some(out)
}

/// `run` with one more term: its last, expanded at `position`.
fn expand(run: &[Cell], last: usize, rule: &Rule, position: usize, most: usize) -> Option<TermBuf> {
    let (shift, term, mut unifier, mut out) =
        (run.var_bound(), &run[last..], Unifier::default(), Vec::new());
    (term[position].head() == rule.lhs[0].head()).then_some(())?;
    unifier.unify(term.at(position), Shifted::new(&rule.lhs, shift)).then_some(())?;
    let next = replace(term, position, &shifted(&rule.rhs, shift));
    (unifier.apply_into(run, &mut out, most) && unifier.apply_into(&next, &mut out, most))
        .then_some(out)
}

/// Where each term of a run starts.
fn starts(run: &[Cell]) -> Vec<usize> {
    let next = |&at: &usize| Some(at + run[at].size()).filter(|&next| next < run.len());
    std::iter::successors(Some(0), next).collect()
}

impl Expansion {
    pub fn new(setting: &Setting) -> Option<Expansion> {
        let rules: Vec<Rule> = super::axioms(&setting.prepared).filter_map(expansion).collect();
        let apply = rules.first()?.lhs.root()?;
        let goal = setting.goals().find_map(|clause| Goal::new(setting, clause, apply))?;
        let unknown = [Cell::var(Var(1))];
        let (other, seeks_kernel) = (goal.around(&unknown), !goal.sides[1].is_ground());
        (!other.has_var(Var(0))).then_some(())?;
        let run = [if seeks_kernel { &unknown } else { &goal.sides[0][..] }, &other].concat();
        let (nodes, queues, seen) = Default::default();
        let mut search = Expansion { rules, goal, nodes, queues, seen, bytes: 0 };
        search.offer(Node { run, origin: Origin::Goal, seeks_kernel });
        Some(search)
    }

    fn offer(&mut self, mut node: Node) {
        Renaming::default().apply(&mut node.run);
        let (stage, term) = (usize::from(node.seeks_kernel), &node.run[node.run[0].size()..]);
        if !self
            .seen
            .insert(node.run.iter().fold(stage as u64, |hash, cell| mix(hash, cell.head().into())))
        {
            return;
        }
        // The parameters have to come up to the root.
        let depth = |at: usize| {
            term[..at].iter().enumerate().filter(|&(above, cell)| above + cell.size() > at).count()
        };
        let depths = (0..term.len()).filter(|&at| self.goal.is_parameter(&term[at])).map(depth);
        let cost = node.run.len() + if node.seeks_kernel { 0 } else { 2 * depths.sum::<usize>() };
        self.bytes += 130 + 8 * node.run.capacity();
        self.queues[stage].1.push(Reverse((cost, self.nodes.len())));
        self.nodes.push(node);
    }

    /// The steps that lead to `node` within its stage, and the node where that begins.
    fn path(&self, mut node: usize) -> (Vec<(usize, usize)>, usize) {
        let mut steps = Vec::new();
        while let Origin::Step { parent, rule, position } = self.nodes[node].origin {
            steps.insert(0, (rule, position));
            node = parent;
        }
        (steps, node)
    }

    /// Takes the steps to `node` again, so that each term gets every later substitution.
    fn terms(&self, node: usize) -> Option<(TermBuf, Vec<Citation>)> {
        let (steps, first) = self.path(node);
        let mut run = self.nodes[first].run.clone();
        for &(rule, position) in &steps {
            run = expand(&run, *starts(&run).last()?, &self.rules[rule], position, usize::MAX)?;
        }
        let run = unified(run.at(0), run.at(*starts(&run).last()?), &run, usize::MAX)?;
        Some((
            run[run[0].size()..].to_vec(),
            steps.iter().map(|step| self.rules[step.0].citation).collect(),
        ))
    }

    fn proof(&self, node: usize, setting: &Setting) -> Option<Proof> {
        let (run, mut citations) = self.terms(node)?;
        let split =
            |run: &[Cell]| Vec::from_iter(starts(run).into_iter().map(|at| run.at(at).to_vec()));
        let mut terms = split(&run);
        if let Origin::Kernel { parent } = self.nodes[self.path(node).1].origin {
            // From `a (X a)` to `a k`, on to `k`, and to `X a`.
            let (run, middle) = self.terms(parent)?;
            let run = [shifted(&run, terms.concat().var_bound()), terms.concat()].concat();
            let kernel = run.at(starts(&run)[middle.len()]);
            let mut all = split(&unified(kernel, &terms[0], &run, usize::MAX)?);
            let last = all.split_off(middle.len() + 1);
            let first = last.iter().rev().map(|term| self.goal.around(term));
            terms = first.chain(all.into_iter().skip(1)).chain(last[1..].iter().cloned()).collect();
            let back = citations.iter().rev().map(|it| Citation { reversed: !it.reversed, ..*it });
            citations = back.chain(middle).chain(citations.iter().copied()).collect();
        }
        let unknown = self.goal.sides[0].iter().position(|cell| cell.is_var())?;
        let value = terms.last()?.at(unknown).to_vec();
        let restore = |term: &Term| {
            substitute(term, |term| {
                let parameter = self
                    .goal
                    .parameters
                    .get(term.root()?.0.checked_sub(self.goal.first)? as usize)?;
                Some(instantiate(parameter, |_| Some(&value)))
            })
        };
        let clauses = &setting.prepared.clauses;
        let mut chain =
            Chain::new(clauses[self.goal.clause].conditions[0].sort, restore(&terms[0]));
        for (term, Citation { by, reversed }) in terms[1..].iter().zip(citations) {
            let (result, sides) =
                (restore(term), Proof::default().sides(clauses, by).map(<[_]>::to_vec));
            let [from, to] = [reversed, !reversed].map(|side| &sides[usize::from(side)]);
            let position = super::position_of_step(chain.end(), &result, |s, t| {
                let mut matcher = unfail_term::Matcher::default();
                (matcher.extend(from, s) && matcher.extend(to, t)).then_some(())
            })?;
            chain.steps.push(Step {
                by,
                reversed,
                position: position.0,
                result,
                conditions: Vec::new(),
            });
        }
        let conditions = vec![if self.goal.is_turned { chain } else { chain.reversed() }];
        let refutation = Some(Refutation { clause: self.goal.clause, conditions, split: None });
        Some(Proof { refutation, ..Proof::default() })
    }
}

impl Procedure for Expansion {
    fn advance(&mut self, setting: &Setting, _: &Deadline) -> Turn {
        let stages =
            (0..2).filter(|&stage| !self.queues[stage].1.is_empty() && self.bytes <= setting.bytes);
        let Some(stage) = stages.min_by_key(|&stage| self.queues[stage].0) else {
            return Turn::Finished;
        };
        let Some(Reverse((_, parent))) = self.queues[stage].1.pop() else { return Turn::Finished };
        let Node { run, seeks_kernel, .. } = &self.nodes[parent];
        let (run, seeks_kernel, last) = (run.clone(), *seeks_kernel, run[0].size());
        self.queues[stage].0 += 30;
        if let Some(solved) = unified(&run[..last], &run[last..], &run[..last], MAX_CELLS) {
            let unknown = self.goal.sides[0].iter().position(|cell| cell.is_var()).unwrap_or(0);
            if seeks_kernel {
                let run = [shifted(&self.goal.sides[0], solved.var_bound()), solved].concat();
                self.offer(Node { run, origin: Origin::Kernel { parent }, seeks_kernel: false });
            } else if !solved.at(unknown).iter().any(|cell| self.goal.is_parameter(cell))
                && let Some(proof) = self.proof(parent, setting)
            {
                return Turn::Refuted(proof);
            }
        }
        for (position, term) in run[last..].subterms().filter(|(_, term)| term.len() > 1) {
            let is_useful = seeks_kernel || term.iter().any(|cell| self.goal.is_parameter(cell));
            for rule in (0..self.rules.len()).filter(|_| is_useful) {
                self.queues[stage].0 += 12;
                let Some(mut run) = expand(&run, last, &self.rules[rule], position, 2 * MAX_CELLS)
                else {
                    continue;
                };
                self.queues[stage].0 += 40 + 2 * run.len() as u64;
                let old = run[0].size();
                run.drain(old..old + run[old].size());
                run.shrink_to_fit();
                self.offer(Node {
                    run,
                    origin: Origin::Step { parent, rule, position },
                    seeks_kernel,
                });
            }
        }
        Turn::Unfinished
    }

    fn work(&self) -> u64 {
        self.queues[0].0 + self.queues[1].0
    }
}
