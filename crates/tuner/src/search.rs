//! Looking for strategies that add to what the recorded ones solve.
//!
//! A mutant of a good strategy runs on a few hard problems, and on more for as long as it keeps
//! beating the best known runs. Most mutants are dropped after the first few.

use std::time::Instant;

use fastrand::Rng;
use unfail_prover::{NETWORK_NAMES, Strategy};

use crate::cover::{Steps, cover, solved_after};
use crate::learn::with_network;
use crate::measure::outcomes;
use crate::mutation::mutate;
use crate::problems::Problem;
use crate::records::Records;

const SAMPLE: usize = 8;

/// The least work of any recorded run that solves the problem.
fn best(records: &Records, problem: &Problem) -> Option<u64> {
    records.solvers(&problem.name, u64::MAX).map(|(_, work)| work).min()
}

/// How much there is to gain on a problem. One that has resisted many runs is tried less often.
fn promise(records: &Records, problem: &Problem, limit: u64) -> f64 {
    let runs = records.runs.values().filter(|runs| runs.contains_key(&problem.name)).count() as f64;
    let solvers = records.solvers(&problem.name, limit / 4).count() as f64;
    match best(records, problem) {
        None => 15.0 / (10.0 + runs),
        Some(work) if work < limit / 20 && 4.0 * solvers >= runs => 0.0,
        Some(_) => 1.0 / (1.0 + solvers).powi(2),
    }
}

fn draw<'a>(rng: &mut Rng, urn: &mut Vec<(&'a Problem, f64)>) -> Option<&'a Problem> {
    let mut point = rng.f64() * urn.iter().map(|(_, weight)| weight).sum::<f64>();
    let at = urn.iter().position(|(_, weight)| {
        point -= weight;
        point < 0.0
    })?;
    Some(urn.swap_remove(at).0)
}

fn race(
    records: &mut Records,
    strategy: &Strategy,
    mut urn: Vec<(&Problem, f64)>,
    limit: u64,
    rng: &mut Rng,
) -> f64 {
    let (mut credit, mut gained) = (0.0, 0.0);
    while credit >= 0.0 {
        let sample: Vec<&Problem> = (0..SAMPLE).filter_map(|_| draw(rng, &mut urn)).collect();
        let bests: Vec<u64> =
            sample.iter().map(|problem| best(records, problem).unwrap_or(4 * limit)).collect();
        let runs = outcomes(records, &sample, strategy, limit, false);
        let gain = |(run, best): (&crate::records::Run, u64)| {
            run.solved_within(limit)
                .map_or(0.0, |work| 0.1 + (1.5 * best as f64 / work as f64).ln().clamp(0.0, 1.5))
        };
        let gain: f64 = runs.iter().zip(bests).map(gain).sum();
        gained += gain;
        credit = if sample.is_empty() { -1.0 } else { 0.7 * credit + gain - 1.0 };
    }
    gained
}

pub fn search(
    records: &mut Records,
    problems: &[Problem],
    limit: u64,
    until: Instant,
    seed: u64,
) -> anyhow::Result<()> {
    let mut rng = Rng::with_seed(seed);
    while Instant::now() < until {
        let mut urn: Vec<(&Problem, f64)> =
            problems.iter().map(|problem| (problem, promise(records, problem, limit))).collect();
        let Some(focus) = draw(&mut rng, &mut urn.clone()) else { break };
        urn.retain(|(problem, _)| problem.class == focus.class);
        // Problems in one theory, and less so in one domain, tend to yield to the same strategies.
        for (problem, weight) in &mut urn {
            *weight *= if problem.family == focus.family {
                12.0
            } else if problem.name.get(..3) == focus.name.get(..3) {
                4.0
            } else {
                1.0
            };
        }
        let model = (0..8)
            .filter_map(|_| draw(&mut rng, &mut urn.clone()))
            .chain([focus])
            .find(|problem| best(records, problem).is_some());
        let parent = model.and_then(|problem| {
            records.solvers(&problem.name, u64::MAX).min_by_key(|&(_, work)| work * rng.u64(10..30))
        });
        let parent: Strategy = parent.map_or("plain", |(spec, _)| spec).parse()?;
        let strategy = match rng.u8(..6) {
            0 => parent,
            1 | 2 => {
                with_network(&parent.to_string(), NETWORK_NAMES[rng.usize(..NETWORK_NAMES.len())])
            }
            _ => mutate(&mut rng, &parent, focus.class),
        };
        let spec = strategy.to_string();
        urn.retain(|(problem, _)| records.get(&spec, &problem.name, limit).is_none());
        let gained = race(records, &strategy, urn, limit, &mut rng);
        records.save()?;
        let solved = problems.iter().filter(|problem| best(records, problem).is_some()).count();
        println!("{solved} {} {gained:.1} {spec}", focus.name);
    }
    Ok(())
}

/// Runs each step of the schedule on what is unsolved when it starts, where the records are silent,
/// and covers again, until the records settle the whole schedule up to `total` work.
pub fn settle(
    records: &mut Records,
    problems: &[&Problem],
    total: u64,
    until: Instant,
) -> anyhow::Result<Steps> {
    'again: loop {
        let steps = cover(records, problems);
        for (at, (spec, work)) in steps.iter().enumerate() {
            let earlier = steps[..at].to_vec();
            let is_open = |problem: &&&Problem| {
                records.get(spec, &problem.name, *work).is_none()
                    && solved_after(records, &earlier, problem).is_none()
            };
            let open: Vec<&Problem> = problems.iter().filter(is_open).copied().collect();
            if crate::cover::total(&earlier) < total && !open.is_empty() && Instant::now() < until {
                // Some more than is needed, so that a small change to the schedule needs no new runs.
                outcomes(records, &open, &spec.parse()?, work + work / 3, false);
                records.save()?;
                continue 'again;
            }
        }
        return Ok(steps);
    }
}
