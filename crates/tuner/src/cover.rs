//! Building a schedule from the records, by greedy cover.
//!
//! Each step gives more work to the strategy that then solves the most new problems for each unit
//! of work. That makes every prefix a good schedule, so one serves for all time limits.

use crate::problems::Problem;
use crate::records::Records;

/// What it costs to start a strategy, in thousands of units. It also keeps lucky strategies out.
const START: u64 = 150;

/// A hard problem stands for unseen ones that are like it, so it keeps this part of its weight
/// when it is solved, and a second strategy that solves it is worth something too.
const RESIDUE: f64 = 0.3;
const HARD: u64 = 1_500;
/// Past this much work, only unsolved problems count.
const FULL: u64 = 550_000;

/// A strategy, and the work that it has done at the end of the step.
pub type Steps = Vec<(String, u64)>;

/// An unseen problem is a little harder than a seen one as often as it is easier.
fn with_margin(work: u64) -> u64 {
    work + work / 4 + 10
}

/// The problems of a large family are much alike, so each counts for less.
fn weights(problems: &[&Problem]) -> Vec<f64> {
    let relatives =
        |problem: &Problem| problems.iter().filter(|other| other.family == problem.family).count();
    problems.iter().map(|problem| (relatives(problem) as f64).powf(-0.25)).collect()
}

pub fn cover(records: &Records, problems: &[&Problem]) -> Steps {
    let (mut weights, mut is_solved) = (weights(problems), vec![false; problems.len()]);
    let is_hard = |problem: &&Problem| records.solvers(&problem.name, HARD).next().is_none();
    let residues: Vec<f64> =
        problems.iter().map(|problem| if is_hard(problem) { RESIDUE } else { 0.0 }).collect();
    let solutions = |runs: &std::collections::BTreeMap<String, crate::records::Run>| {
        let work = |(index, problem): (usize, &&Problem)| {
            Some((runs.get(&problem.name)?.solved_within(u64::MAX)?, index))
        };
        let mut solutions: Vec<(u64, usize)> =
            problems.iter().enumerate().filter_map(work).collect();
        solutions.sort_unstable();
        solutions
    };
    let mut strategies: Vec<_> =
        records.runs.iter().map(|(spec, runs)| (spec, solutions(runs), 0)).collect();
    let (mut steps, mut total) = (Steps::new(), 0);
    loop {
        let mut best: Option<(f64, usize, u64)> = None;
        for (index, (_, solutions, done)) in strategies.iter().enumerate() {
            // Later on, a new strategy must earn its place by more than one quick hit.
            let (mut gain, start) = (0.0, if *done == 0 { START + total / 8 } else { total / 50 });
            let counts =
                |problem: usize| weights[problem] > 0.01 && (total < FULL || !is_solved[problem]);
            for &(work, problem) in
                solutions.iter().filter(|&&(work, problem)| work > *done && counts(problem))
            {
                gain += weights[problem];
                let rate = gain / (with_margin(work) - done + start) as f64;
                if best.is_none_or(|(best, ..)| rate > best) {
                    best = Some((rate, index, with_margin(work)));
                }
            }
        }
        let Some((_, index, work)) = best else { return steps };
        let (spec, solutions, done) = &mut strategies[index];
        // A strategy that gets a turn at all gets a fair one.
        let work = work.max(total / 14);
        for &(_, problem) in
            solutions.iter().filter(|&&(needed, _)| needed > *done && needed <= work)
        {
            (weights[problem], is_solved[problem]) = (weights[problem] * residues[problem], true);
        }
        total += work - std::mem::replace(done, work);
        steps.pop_if(|(last, _)| last == *spec);
        steps.push(((*spec).clone(), work));
    }
}

/// The work after which the schedule has solved the problem, as far as the records show.
pub fn solved_after(records: &Records, steps: &Steps, problem: &Problem) -> Option<u64> {
    let mut total = 0;
    for (at, (spec, work)) in steps.iter().enumerate() {
        let done = steps[..at].iter().rfind(|(other, _)| other == spec).map_or(0, |step| step.1);
        if let Some(needed) =
            records.get(spec, &problem.name, *work).and_then(|run| run.solved_within(*work))
        {
            return Some(total + needed - done);
        }
        total += work - done;
    }
    None
}

/// How many problems are solved within `limit` by schedules that were made without their families.
pub fn held_out(records: &Records, problems: &[&Problem], limit: u64) -> usize {
    const FOLDS: u64 = 10;
    let solved_in = |fold| {
        let (unseen, seen): (Vec<&Problem>, Vec<&Problem>) =
            problems.iter().partition(|problem| (problem.family >> 8) % FOLDS == fold);
        let steps = cover(records, &seen);
        unseen
            .iter()
            .filter(|problem| {
                solved_after(records, &steps, problem).is_some_and(|work| work <= limit)
            })
            .count()
    };
    (0..FOLDS).map(solved_in).sum()
}

/// The work of a whole schedule.
pub fn total(steps: &Steps) -> u64 {
    let is_last = |at: usize| steps[at + 1..].iter().all(|(spec, _)| *spec != steps[at].0);
    (0..steps.len()).filter(|&at| is_last(at)).map(|at| steps[at].1).sum()
}
