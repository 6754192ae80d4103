//! Case splits: a tableau with backjumping over the clauses that are not Horn, as in Manthey and
//! Bry's Satchmo, with a run of completion on each branch.
//!
//! A branch works for a while, and then splits an instance of a clause into parts that share no
//! variable. Each case goes on from a copy of the run, so work that rests on no case is done once.
//! Only refutations come of this: a branch that stays open is never taken for a model.

mod cases;
mod instances;
mod record;
mod terms;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

use unfail_completion::{Completion, Status};
use unfail_proof::{Proof, Refutation};
use unfail_term::{Clause, Deadline, Equation, Signature};

use crate::preprocess::{Prepared, Selection};
use crate::{Statistics, Stop, Verdict};
use cases::Disjunction;
use instances::{Choice, Instance, Search};
use record::Record;
use terms::Vocabulary;

/// The first branch has this much more work for each cell of the clauses, to take them in.
const WORK_PER_CELL: u64 = 100;
/// Copying a run takes one unit of work for so many bytes.
const BYTES_PER_WORK: usize = 64;
/// The least work that the choice of an instance may take.
const LEAST_EFFORT: u64 = 30_000;

/// A run under some assumptions.
#[derive(Clone)]
struct Branch {
    completion: Completion,
    /// The clause numbers of the assumptions that the run has been given.
    given: Vec<usize>,
    /// The assumptions that are not Horn themselves.
    disjunctions: Vec<Arc<Disjunction>>,
    /// The work of the run at which it splits next.
    due: u64,
    /// How many of its splits needed ground terms, and how often it has looked for one in vain.
    guesses: u64,
    misses: u32,
}

/// A split that is under way.
struct Fork {
    /// Where each case starts from. The last one takes it.
    start: Option<Branch>,
    bytes: usize,
    clause: usize,
    instance: Clause,
    /// The clause numbers of the cases, as they are taken.
    cases: Vec<usize>,
    closed: usize,
    /// The outer cases that the closed ones rest on.
    rests_on: BTreeSet<usize>,
}

pub(crate) struct Splitter {
    selection: Selection,
    disjunctions: Vec<Disjunction>,
    /// The ground equations that the problem denies.
    denied: Vec<Equation>,
    vocabulary: Vocabulary,
    /// The work between splits.
    patience: u64,
    branch: Branch,
    forks: Vec<Fork>,
    record: Record,
    work: u64,
}

/// The equation that a clause denies, if that is all that it says and the equation is ground.
fn denial(clause: &Clause) -> Option<&Equation> {
    match (&clause.conditions[..], clause.is_goal()) {
        ([equation], true) if equation.is_ground() => Some(equation),
        _ => None,
    }
}

impl Splitter {
    /// `completion` has been given the inputs of `selection`, none of which is decoded.
    pub fn new(
        prepared: &Prepared,
        selection: Selection,
        completion: Completion,
        patience: u64,
    ) -> Splitter {
        let (signature, clauses) = (&prepared.signature, &prepared.clauses[..]);
        let cells: usize = clauses.iter().flat_map(Clause::terms).map(<[_]>::len).sum();
        let others = clauses.iter().enumerate().filter(|(_, clause)| !clause.is_horn());
        let due = patience + WORK_PER_CELL * cells as u64;
        let (given, disjunctions) = Default::default();
        Splitter {
            selection,
            disjunctions: others
                .map(|(at, c)| Disjunction::new(signature, at, c.clone()))
                .collect(),
            denied: clauses.iter().filter_map(denial).cloned().collect(),
            vocabulary: Vocabulary::new(signature, clauses),
            patience,
            branch: Branch { completion, given, disjunctions, due, guesses: 0, misses: 0 },
            forks: Vec::new(),
            record: Record::new(clauses.len()),
            work: 0,
        }
    }

    pub fn signature(&self) -> &Signature {
        &self.selection.signature
    }

    /// Works for about `work` units within `quota` bytes. There is no verdict while it can go on.
    pub fn run(&mut self, work: u64, quota: usize, deadline: &Deadline) -> Option<Verdict> {
        let end = self.work.saturating_add(work);
        while self.work < end && !deadline.expired() {
            let Branch { completion, due, .. } = &mut self.branch;
            let before = completion.work();
            let status =
                completion.run(due.saturating_sub(before).clamp(1, end - self.work), deadline);
            self.work += completion.work() - before;
            // What is pending at a split would be taken in once for each case.
            let is_due = completion.work() >= *due && !completion.is_taking_in();
            if status == Status::Refuted {
                if let Some(proof) = self.close_branch() {
                    return Some(Verdict::Refuted(proof));
                }
            } else if (status != Status::Paused || is_due)
                && !self.split(status != Status::Paused, deadline)
            {
                return Some(Verdict::Stopped(Stop::GaveUp));
            }
            if !self.fits(quota) {
                return Some(Verdict::Stopped(Stop::MemoryOut));
            }
        }
        None
    }

    fn bytes(&self) -> usize {
        let waiting: usize = self.forks.iter().map(|fork| fork.bytes).sum();
        waiting + self.record.bytes() + self.branch.completion.bytes()
    }

    /// Sheds the worst pairs of the branch, if need be.
    fn fits(&mut self, quota: usize) -> bool {
        if let Some(excess) = self.bytes().checked_sub(quota) {
            let completion = &mut self.branch.completion;
            completion.shed(completion.bytes().saturating_sub(excess) / 4 * 3);
        }
        self.bytes() <= quota
    }

    /// The work before the next split. It grows along a branch, so that the engine keeps its share.
    fn wait(&self) -> u64 {
        let Branch { guesses, misses, .. } = self.branch;
        (self.patience.saturating_mul(4 + guesses) / 4).saturating_mul(1 << misses.min(40))
    }

    /// Splits if an instance is found. It is false if the branch can never be closed.
    fn split(&mut self, has_ended: bool, deadline: &Deadline) -> bool {
        let (effort, branch) =
            (self.wait().max(LEAST_EFFORT << self.branch.misses.min(40)), &mut self.branch);
        let path = self.forks.iter().map(|fork| self.record.assumption(fork.cases[fork.closed]));
        let assumed: Vec<&Clause> = path.collect();
        let denied = self.denied.iter().chain(assumed.iter().copied().filter_map(denial));
        let disjunctions: Vec<&Disjunction> =
            self.disjunctions.iter().chain(branch.disjunctions.iter().map(Arc::as_ref)).collect();
        let search = Search::new(&mut branch.completion, denied, &assumed, effort, deadline);
        let (choice, work) = search.choose(&disjunctions, &self.vocabulary);
        if deadline.expired() {
            return true;
        }
        self.work += work;
        match choice {
            Choice::Split(instance) => self.fork(instance),
            Choice::AllHold if has_ended => return false,
            Choice::AllHold => self.branch.due = u64::MAX,
            Choice::NoneYet => {
                self.branch.misses += 1;
                self.branch.due = self.branch.completion.work().saturating_add(self.wait());
            }
        }
        true
    }

    fn fork(&mut self, Instance { clause, instance, cases, is_guess }: Instance) {
        self.branch.guesses += u64::from(is_guess);
        self.branch.misses = 0;
        let cases: Vec<usize> = cases.into_iter().map(|case| self.record.assume(case)).collect();
        let start = (cases.len() > 1).then(|| self.branch.clone());
        let bytes = start.as_ref().map_or(0, |start| start.completion.bytes());
        self.work += (bytes / BYTES_PER_WORK) as u64;
        let (first, rests_on) = (cases[0], BTreeSet::new());
        self.forks.push(Fork { start, bytes, clause, instance, cases, closed: 0, rests_on });
        self.enter(first);
    }

    fn enter(&mut self, case: usize) {
        let (assumption, wait) = (self.record.assumption(case).clone(), self.wait());
        let branch = &mut self.branch;
        log::trace!("case {case} at depth {}", self.forks.len());
        branch.due = branch.completion.work();
        if assumption.is_horn() {
            branch.due = branch.due.saturating_add(wait);
            branch.completion.add(assumption, None);
            branch.given.push(case);
        } else {
            let disjunction = Disjunction::new(&self.selection.signature, case, assumption);
            branch.disjunctions.push(Arc::new(disjunction));
        }
    }

    /// Goes on to the next case that is needed, or returns the whole proof if there is none.
    fn close_branch(&mut self) -> Option<Proof> {
        let proof = self.branch.completion.refutation().expect("the branch is refuted");
        self.work += proof
            .chains()
            .flat_map(|chain| chain.terms())
            .map(|t| 20 + t.len() as u64)
            .sum::<u64>();
        let (mut refutation, mut rests_on): (Refutation, _) =
            self.record.adopt(proof, &self.selection.inputs, &self.branch.given);
        while let Some(mut fork) = self.forks.pop() {
            let case = fork.cases[fork.closed];
            // A refutation that does not rest on its case closes the other cases too.
            if !rests_on.remove(&case) {
                continue;
            }
            self.record.close(case, refutation);
            fork.rests_on.append(&mut rests_on);
            fork.closed += 1;
            if let Some(&next) = fork.cases.get(fork.closed) {
                let is_last = fork.closed + 1 == fork.cases.len();
                let start = if is_last { fork.start.take() } else { fork.start.clone() };
                self.branch = start.expect("a split keeps its start until its last case");
                fork.bytes = if is_last { 0 } else { fork.bytes };
                self.work += (fork.bytes / BYTES_PER_WORK) as u64;
                self.forks.push(fork);
                self.enter(next);
                return None;
            }
            rests_on = fork.rests_on;
            rests_on.extend(Some(fork.clause).filter(|&clause| self.record.is_case(clause)));
            refutation = self.record.join(fork.clause, fork.instance, fork.cases);
        }
        let record = std::mem::replace(&mut self.record, Record::new(0));
        Some(record.into_proof(refutation, self.selection.definitions.clone()))
    }

    /// The counters are those of the present branch.
    pub fn statistics(&self) -> Statistics {
        let completion = &self.branch.completion;
        Statistics {
            strategies: 1,
            work: self.work,
            passive: completion.passive_pairs() as u64,
            bytes: self.bytes() as u64,
            engine: completion.counters(),
            hints: None,
        }
    }
}
