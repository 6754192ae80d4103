//! The search for an ordering under which completion ends.
//!
//! Runs stand on rungs, each with four times the budget of the one below, and all rungs get the
//! same share of the work. A run on a rung either repeats the most promising run of the rung below,
//! or varies the ordering of a good run on its own. Small systems count as promising.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use hashbrown::HashSet;
use unfail_completion::Unit;
use unfail_order::Order;
use unfail_term::{Equation, TermExt};

use super::proposals::Proposals;
use super::{Axioms, Convergence, Run};
use crate::Stop;

const FIRST_BUDGET: u64 = 40_000;
/// Large inputs get more, so that a run has time to take them in.
const BUDGET_PER_CELL: u64 = 20;
const RUNGS: usize = 14;
/// How many runs each rung remembers.
const KEPT: usize = 48;
/// How many members of its system a run is remembered by.
const SAMPLE: usize = 120;
/// After a ground-convergent system is found, a convergent one is sought for this much more work.
const PATIENCE: u64 = 300_000_000;

/// That ends sooner when runs only repeat themselves: after this many times the work that had been
/// done when the last new system was met.
const STALE: u64 = 30;

/// What is remembered of a run.
pub(super) struct Trial {
    pub order: Order,
    /// The oldest members of its system.
    pub sample: Vec<Unit>,
    score: u64,
    can_rise: bool,
}

#[derive(Default)]
struct Rung {
    /// Best first.
    trials: Vec<Trial>,
    /// The fingerprints of the systems that its runs have reached.
    seen: HashSet<u64>,
    spent: u64,
    turns: u64,
}

fn score(system: &[Unit]) -> u64 {
    let cost = |unit: &Unit| unit.equation.size() as u64 * if unit.oriented { 1 } else { 4 };
    system.iter().map(cost).sum()
}

fn fingerprint(system: &[Unit]) -> u64 {
    let hasher = BuildHasherDefault::<DefaultHasher>::new();
    system.iter().map(|unit| hasher.hash_one(&unit.equation)).fold(0, u64::wrapping_add)
}

/// Whether the sides differ only by a renaming, as in commutativity. No ordering can help then.
fn is_permutative(equation: &Equation) -> bool {
    let mut flipped = equation.flipped();
    flipped.canonicalize();
    let mut own = equation.clone();
    own.canonicalize();
    own.lhs == flipped.lhs && own.lhs.var_bound() == own.var_bound()
}

/// The best run: convergent, or else ground convergent, or else the one that got furthest.
pub(super) fn search(axioms: &Axioms) -> Run {
    let mut proposals = Proposals::new(axioms);
    let first = FIRST_BUDGET.max(BUDGET_PER_CELL * axioms.size as u64);
    let budget = |rung: usize| first << (2 * rung);
    let mut rungs: Vec<Rung> = std::iter::repeat_with(Rung::default).take(RUNGS).collect();
    let mut best: Option<((bool, usize, i64), Run)> = None;
    let (mut spent, mut enough) = (0, u64::MAX);
    let (mut met, mut last_news) = (HashSet::new(), 0);
    loop {
        let due = |&level: &usize| rungs[level].spent + budget(level);
        let level = (0..RUNGS).min_by_key(due).unwrap_or(0);
        let mut work = 0;
        let order = next_order(&mut rungs, level, &mut proposals, &mut work);
        let run = axioms.run(order, budget(level), &mut ());
        work += run.completion.work() + 2000;
        (spent, rungs[level].spent) = (spent + work, rungs[level].spent + work);

        let (order, score) = (run.completion.order(), score(&run.system));
        let (rules, convergence) = (run.system.len(), run.convergence);
        log::debug!(
            "rung {level}: {}: {rules} rules, score {score}",
            order.describe(&axioms.signature)
        );
        if convergence == Convergence::Convergent {
            log::info!("an ordering was found after {spent} units of work");
            return run;
        }
        let fingerprint = fingerprint(&run.system);
        rungs[level].remember(&run, score, fingerprint);
        if met.insert(fingerprint) {
            last_news = spent;
        }
        let is_ground_convergent = convergence == Convergence::GroundConvergent;
        if is_ground_convergent {
            let is_hopeless = run.system.iter().any(|unit| is_permutative(&unit.equation));
            enough = enough.min(spent + if is_hopeless { spent } else { PATIENCE });
        }
        let is_cut_short = axioms.deadline.expired();
        let rank = match is_ground_convergent {
            true => (true, 0, -(score as i64)),
            false => (false, if is_cut_short { 0 } else { level }, -(score as i64)),
        };
        best = best
            .filter(|(known, _)| *known >= rank || is_cut_short && !rank.0)
            .or(Some((rank, run)));

        let is_full = convergence == Convergence::Incomplete(Stop::MemoryOut);
        let is_stale = enough < u64::MAX && spent / STALE > last_news;
        let is_spent = axioms.limits.work.is_some_and(|limit| spent >= limit);
        if (spent >= enough || is_spent || is_stale || is_cut_short || is_full)
            && let Some((_, mut run)) = best
        {
            if let Convergence::Incomplete(stop) = &mut run.convergence {
                *stop = match is_full {
                    true => Stop::MemoryOut,
                    false if axioms.deadline.is_cancelled() => Stop::Cancelled,
                    false if is_spent => Stop::WorkOut,
                    false => Stop::Timeout,
                };
            }
            return run;
        }
    }
}

fn next_order(
    rungs: &mut [Rung],
    level: usize,
    proposals: &mut Proposals,
    work: &mut u64,
) -> Order {
    rungs[level].turns += 1;
    let (turns, is_empty) = (rungs[level].turns, rungs[level].trials.is_empty());
    if turns <= 2 || turns % 2 == 1 || is_empty {
        let below = level.checked_sub(1).map(|below| &mut rungs[below].trials);
        if let Some(trial) = below.and_then(|trials| trials.iter_mut().find(|trial| trial.can_rise))
        {
            trial.can_rise = false;
            return trial.order.clone();
        } else if level == 0 || is_empty {
            return proposals.fresh(work);
        }
    }
    if level == 0 && proposals.has_favourites() {
        return proposals.fresh(work);
    }
    proposals.vary(&rungs[level].trials, work)
}

impl Rung {
    fn remember(&mut self, run: &Run, score: u64, fingerprint: u64) {
        if self.seen.insert(fingerprint) {
            let sample = run.system.iter().take(SAMPLE).cloned().collect();
            let order = run.completion.order().clone();
            let at = self.trials.partition_point(|trial| trial.score <= score);
            self.trials.insert(at, Trial { order, sample, score, can_rise: run.is_paused });
            self.trials.truncate(KEPT);
        }
    }
}
