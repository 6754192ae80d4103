//! Comparing strategies at one limit.

use std::time::Instant;

use rayon::prelude::*;
use unfail_prover::Strategy;

use crate::problems::Problem;
use crate::records::{Records, Run};

/// The outcome on each problem, from the records where they settle it.
pub fn outcomes(
    records: &mut Records,
    problems: &[&Problem],
    strategy: &Strategy,
    limit: u64,
    verbose: bool,
) -> Vec<Run> {
    let spec = strategy.to_string();
    let run = |problem: &&Problem| {
        records.get(&spec, &problem.name, limit).unwrap_or_else(|| {
            let start = Instant::now();
            let (run, statistics) = problem.run(strategy, limit);
            if verbose {
                let counters: Vec<String> = statistics
                    .counters()
                    .take(10)
                    .map(|(name, value)| format!("{name}={value}"))
                    .collect();
                let nanoseconds = start.elapsed().as_nanos() as u64 / statistics.work.max(1);
                println!("{} {run:?} ns/unit={nanoseconds} {}", problem.name, counters.join(" "));
            }
            run
        })
    };
    let runs: Vec<Run> = problems.par_iter().with_max_len(1).map(run).collect();
    problems.iter().zip(&runs).for_each(|(problem, &run)| records.add(&spec, &problem.name, run));
    runs
}

/// Prints how many problems each strategy solves, and what it gains and loses against the first.
pub fn compare(
    records: &mut Records,
    problems: &[Problem],
    strategies: &[Strategy],
    limit: u64,
    verbose: bool,
) -> anyhow::Result<()> {
    let (problems, mut first): (Vec<&Problem>, _) = (problems.iter().collect(), None);
    for strategy in strategies {
        let runs = outcomes(records, &problems, strategy, limit, verbose);
        records.save()?;
        let works: Vec<Option<u64>> = runs.iter().map(|run| run.solved_within(limit)).collect();
        let pairs = || {
            first
                .get_or_insert_with(|| works.clone())
                .iter()
                .copied()
                .zip(works.iter().copied())
                .collect::<Vec<_>>()
        };
        let pairs = { pairs }();
        let count =
            |wanted| pairs.iter().filter(|(a, b)| (a.is_some(), b.is_some()) == wanted).count();
        // A failure counts as twice the limit, and runs below a hundredth of it as alike.
        let cost = |work: Option<u64>| (work.unwrap_or(2 * limit).max(limit / 100 + 1) as f64).ln();
        let speedup =
            (pairs.iter().map(|&(a, b)| cost(a) - cost(b)).sum::<f64>() / pairs.len() as f64).exp();
        let (solved, gained, lost) =
            (works.iter().flatten().count(), count((false, true)), count((true, false)));
        println!(
            "{solved:4} of {}  +{gained:<3} -{lost:<3} x{speedup:.2}  {strategy}",
            problems.len()
        );
    }
    Ok(())
}

/// Prints the work that a schedule needs for each problem, and how many it solves.
pub fn rehearse(problems: &[Problem], schedule: &str, limit: u64) {
    let is_solved = |problem: &&Problem| {
        let outcome = unfail_prover::rehearse(problem.prepare(), schedule, 1000 * limit);
        let run =
            problem.judge(&outcome.signature, &outcome.verdict, outcome.statistics.work, limit);
        println!("{} {run:?} {}", problem.name, outcome.strategy);
        matches!(run, Run::Solved(_))
    };
    println!(
        "{} of {}",
        problems.par_iter().with_max_len(1).filter(is_solved).count(),
        problems.len()
    );
}
