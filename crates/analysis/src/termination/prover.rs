//! The automatic proof: rule removal, then dependency pairs, one component at a time.

use std::collections::BTreeMap;

use unfail_term::{RewriteSystem, Rule, Signature, Symbol, Theory};

use super::Frozen;
use super::constraints::{Constraints, Solution};
use super::graph::Estimate;
use super::loops::LoopSearch;
use super::pairs::{Pairs, SubtermCriterion};
use super::refine::Refinement;
use super::replay::Loop;
use super::schedule::{Attempt, COMPONENT, FIRST_BUDGET, GROWTH, REMOVAL};
use crate::Meter;
use crate::report::Verdict;
use crate::rewriting::Index;
use crate::search::{Failure, find_projection};

/// How often the pairs of a component may be refined, each time all that can be.
const MAX_REFINEMENTS: usize = 4;
/// A component of more pairs is not refined.
const MAX_REFINED_PAIRS: usize = 40;

/// What a search may do.
#[derive(Clone, Copy)]
pub(crate) struct Effort<'a> {
    pub meter: &'a Meter,
    /// Each round has several times the work of the one before.
    pub rounds: u32,
    /// Whether to look for a proof of termination.
    pub proofs: bool,
    /// If loops are to be looked for, which of them will do.
    pub loops: Option<&'a dyn Fn(&Loop) -> bool>,
}

pub(crate) enum Reason {
    Subterm(BTreeMap<Symbol, usize>),
    Order(Box<Solution>),
    /// Each removed pair has given way to these.
    Refined(Vec<(Refinement, Vec<usize>)>),
}

/// Some pairs leave a component, and the rest falls into new components.
pub(crate) struct Step {
    pub component: Vec<usize>,
    pub reason: Reason,
    pub removed: Vec<usize>,
    pub rest: Vec<Vec<usize>>,
}

/// Everything that a search has established.
#[derive(Default)]
pub(crate) struct Outcome {
    /// Each ordering with the rules that it removed.
    pub removals: Vec<(Solution, Vec<usize>)>,
    /// The rules that are left for dependency pairs.
    pub active: Vec<usize>,
    pub pairs: Pairs,
    /// How many of the pairs were there before any refinement.
    pub first_pairs: usize,
    /// `None` if the time was up before the graph was drawn.
    pub first_components: Option<Vec<Vec<usize>>>,
    pub steps: Vec<Step>,
    pub open: Vec<Vec<usize>>,
    pub found_loop: Option<Loop>,
    /// Whether more time or more rounds might have given an answer.
    pub unfinished: bool,
}

impl Outcome {
    /// The signature of `system`, with the marked symbols if there are any.
    pub fn signature<'a>(&'a self, system: &'a RewriteSystem) -> &'a Signature {
        if self.pairs.signature.is_empty() { &system.signature } else { &self.pairs.signature }
    }

    pub fn answer(&self) -> Verdict {
        match &self.found_loop {
            Some(_) => Verdict::No,
            None if self.first_components.is_some() && self.open.is_empty() => Verdict::Yes,
            None => Verdict::Maybe,
        }
    }
}

struct Component {
    pairs: Vec<usize>,
    /// The pairs before any refinement, among which loops are sought.
    unrefined: Vec<usize>,
    refinements: usize,
    /// The next round of each attempt, unless it cannot succeed.
    rounds: [Option<u32>; COMPONENT.len()],
}

impl Component {
    /// The round and the index of the attempt that comes next.
    fn next(&self, allowed: impl Fn(Attempt) -> bool) -> Option<(u32, usize)> {
        let open = (0..COMPONENT.len()).filter(|&at| allowed(COMPONENT[at].0));
        open.filter_map(|at| Some((self.rounds[at]?, at))).min()
    }
}

pub(crate) fn prove(system: &RewriteSystem, effort: Effort) -> Outcome {
    prove_frozen(system, &Frozen::default(), effort)
}

/// Termination when no step happens below the `frozen` arguments. If there are any, the system must
/// have no theories, and no loop is sought.
pub(crate) fn prove_frozen(system: &RewriteSystem, frozen: &Frozen, effort: Effort) -> Outcome {
    assert!(frozen.is_empty() || system.theories.is_empty());
    let effort = Effort { loops: effort.loops.filter(|_| frozen.is_empty()), ..effort };
    let mut outcome = Outcome { active: (0..system.rules.len()).collect(), ..Outcome::default() };
    let improper = || (0..system.rules.len()).filter(|&at| !system.rules[at].is_proper());
    if improper().next().is_some() {
        let mut loops = improper().filter_map(|at| Loop::of_improper(&system.rules, at));
        outcome.found_loop = effort.loops.and_then(|accept| loops.find(accept));
        return outcome;
    }
    // Termination modulo AC implies termination modulo A, and the pairs are sound for AC.
    let mut system = system.clone();
    system.theories.values_mut().filter(|t| t.is_associative()).for_each(|t| *t = Theory::AC);
    remove_rules(&system, effort, &mut outcome);
    outcome.pairs = match frozen.is_empty() {
        true => Pairs::new(&system, &outcome.active),
        false => Pairs::context_sensitive(&system, &outcome.active, frozen),
    };
    outcome.first_pairs = outcome.pairs.list.len();
    let flip = |rule: &Rule| Rule::new(rule.rhs.clone(), rule.lhs.clone());
    let reversed: Vec<Rule> = system.rules.iter().map(flip).collect();
    let [forwards, backwards] =
        [&system.rules, &reversed].map(|rules| Index::new(rules, outcome.active.iter().copied()));
    let roots_only = !system.theories.is_empty();
    let estimate = Estimate { forwards: &forwards, backwards: &backwards, roots_only };
    let mut prover = Prover { system: &system, estimate, effort, outcome };
    prover.run();
    prover.outcome
}

fn remove_rules(system: &RewriteSystem, effort: Effort, outcome: &mut Outcome) {
    let mut methods = REMOVAL.iter().filter(|_| effort.proofs).peekable();
    while let Some(&&method) = methods.peek().filter(|_| !outcome.active.is_empty()) {
        let rules = outcome.active.iter().map(|&at| &system.rules[at]).collect();
        let constraints = Constraints::removal(&system.signature, &system.theories, rules);
        let Ok(solution) = constraints.solve(method, 2 * FIRST_BUDGET, effort.meter) else {
            methods.next();
            continue;
        };
        let (removed, kept) = split(&outcome.active, &solution.strict);
        outcome.active = kept;
        outcome.removals.push((solution, removed));
    }
}

/// The members of `all` at the ascending `places`, and the others.
fn split(all: &[usize], places: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let others = (0..all.len()).filter(|at| places.binary_search(at).is_err());
    (places.iter().map(|&at| all[at]).collect(), others.map(|at| all[at]).collect())
}

struct Prover<'a> {
    system: &'a RewriteSystem,
    estimate: Estimate<'a>,
    effort: Effort<'a>,
    outcome: Outcome,
}

impl Prover<'_> {
    fn components(&self, which: &[usize]) -> Option<Vec<Vec<usize>>> {
        self.estimate.components(&self.outcome.pairs, which, self.effort.meter)
    }

    fn run(&mut self) {
        let first = self.components(&(0..self.outcome.first_pairs).collect::<Vec<_>>());
        self.outcome.unfinished = first.is_none();
        self.outcome.first_components = first.clone();
        let rounds = COMPONENT.map(|(_, round)| Some(round));
        let start = |pairs: Vec<usize>| Component {
            unrefined: pairs.clone(),
            pairs,
            refinements: 0,
            rounds,
        };
        let mut open: Vec<Component> = first.into_iter().flatten().map(start).collect();
        while self.outcome.found_loop.is_none() {
            // Once no proof is left for one component, only a loop can give an answer.
            let is_proof = |attempt| !matches!(attempt, Attempt::Loops(_));
            let proofs = self.effort.proofs && open.iter().all(|c| c.next(is_proof).is_some());
            let allowed =
                |attempt| if is_proof(attempt) { proofs } else { self.effort.loops.is_some() };
            let turns = open.iter().enumerate().filter_map(|(at, c)| Some((c.next(allowed)?, at)));
            let Some(((round, attempt), at)) = turns.min() else { break };
            if round >= self.effort.rounds || self.effort.meter.expired() {
                self.outcome.unfinished = true;
                break;
            }
            let budget = FIRST_BUDGET.saturating_mul(GROWTH.saturating_pow(round));
            match self.attempt(&open[at], COMPONENT[attempt].0, budget) {
                Ok(None) => {}
                Ok(Some(step)) => {
                    let old = open.remove(at);
                    let refinements =
                        old.refinements + usize::from(matches!(step.reason, Reason::Refined(_)));
                    let rest = step.rest.iter().map(|pairs| {
                        let mut new = Component { refinements, ..start(pairs.clone()) };
                        if refinements > 0 {
                            new.unrefined.clone_from(&old.unrefined);
                            let loops = (0..COMPONENT.len()).filter(|&a| !is_proof(COMPONENT[a].0));
                            loops.for_each(|a| new.rounds[a] = old.rounds[a]);
                        }
                        new
                    });
                    open.splice(at..at, rest);
                    self.outcome.steps.push(step);
                }
                Err(Failure::Exhausted) => open[at].rounds[attempt] = None,
                Err(Failure::OutOfWork) => open[at].rounds[attempt] = Some(round + 1),
            }
        }
        self.outcome.open = open.into_iter().map(|component| component.pairs).collect();
    }

    /// A step, or nothing if a loop has been found.
    fn attempt(
        &mut self,
        component: &Component,
        attempt: Attempt,
        budget: u64,
    ) -> Result<Option<Step>, Failure> {
        let (pairs, meter) = (&self.outcome.pairs, self.effort.meter);
        let candidates: Vec<&Rule> = component.pairs.iter().map(|&at| &pairs.list[at]).collect();
        let modulo = self.estimate.roots_only;
        // Usable rules and refinement are sound for plain rewriting only.
        let plain = !modulo && pairs.frozen.is_empty();
        let (reason, strict) = match attempt {
            Attempt::Subterm if modulo => return Err(Failure::Exhausted),
            Attempt::Refine if !plain => return Err(Failure::Exhausted),
            Attempt::Subterm => {
                let found = [false, true].into_iter().find_map(|on_frozen| {
                    let criterion = SubtermCriterion { frozen: &pairs.frozen, on_frozen };
                    let projection = find_projection(&candidates, criterion, meter)?;
                    let strict = criterion.check(&candidates, &projection)?;
                    Some((Reason::Subterm(projection), strict))
                });
                found.ok_or(Failure::Exhausted)?
            }
            Attempt::Order(method) => {
                let constraints = Constraints {
                    signature: &pairs.signature,
                    theories: &self.system.theories,
                    candidates,
                    all_strict: false,
                    monotonic: false,
                    laws: pairs.laws(self.system, &component.pairs),
                    rules: &self.system.rules,
                    background: &self.outcome.active,
                    usable: plain.then_some(self.estimate.forwards),
                };
                let solution = constraints.solve(method, budget, meter)?;
                let strict = solution.strict.clone();
                (Reason::Order(Box::new(solution)), strict)
            }
            Attempt::Loops(unfolding) => {
                let mut component = component.unrefined.clone();
                component.retain(|&at| pairs.origins[at].is_some());
                let accept = self.effort.loops.ok_or(Failure::Exhausted)?;
                let search =
                    LoopSearch { pairs, component: &component, estimate: &self.estimate, accept };
                self.outcome.found_loop = Some(search.run(unfolding, budget, meter)?);
                log::debug!("{unfolding:?}: a loop within {budget} units of work");
                return Ok(None);
            }
            Attempt::Refine => self.refine(component).ok_or(Failure::Exhausted)?,
        };
        let (removed, mut kept) = split(&component.pairs, &strict);
        if let Reason::Refined(replacements) = &reason {
            kept.extend(replacements.iter().flat_map(|(_, new)| new));
        }
        let rest = self.components(&kept).ok_or(Failure::OutOfWork)?;
        Ok(Some(Step { component: component.pairs.clone(), reason, removed, rest }))
    }

    /// Refines the pairs of a component one after another, and returns the places of those that
    /// are gone. Each refinement sees the results of those before it.
    fn refine(&mut self, component: &Component) -> Option<(Reason, Vec<usize>)> {
        let pairs = &mut self.outcome.pairs;
        let mut current = component.pairs.clone();
        let (mut replacements, mut places) = (Vec::new(), Vec::new());
        for (place, &old) in component.pairs.iter().enumerate() {
            if component.refinements >= MAX_REFINEMENTS || current.len() > MAX_REFINED_PAIRS {
                break;
            }
            let others: Vec<&Rule> = current.iter().map(|&at| &pairs.list[at]).collect();
            let apply = |kind: Refinement| {
                Some((kind, kind.apply(&pairs.list[old], &others, &self.estimate)?))
            };
            let Some((kind, new)) = Refinement::ALL.into_iter().find_map(apply) else { continue };
            let added: Vec<usize> = (pairs.list.len()..pairs.list.len() + new.len()).collect();
            pairs.list.extend(new);
            pairs.origins.resize(pairs.list.len(), None);
            current.retain(|&at| at != old);
            current.extend(&added);
            replacements.push((kind, added));
            places.push(place);
        }
        (!places.is_empty()).then_some((Reason::Refined(replacements), places))
    }
}
