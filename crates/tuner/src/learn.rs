//! Learning in rounds: each network is fitted to the proofs so far, and then looks for more.

use std::collections::{HashMap, VecDeque};
use std::path::Path;
use std::sync::Arc;

use anyhow::Context;
use fastrand::Rng;
use rayon::prelude::*;
use unfail_completion::{FEATURES, HIDDEN, Network};
use unfail_prover::{Class, NETWORK_NAMES, Networks, Strategy};

use crate::cover::cover;
use crate::problems::Problem;
use crate::records::Records;
use crate::train::{Lesson, confusion, fit};

/// So many lessons of one problem are kept: the first, and the latest.
const LESSONS: usize = 6;
/// About so many problems of one family are tried in a round.
const RELATIVES: usize = 40;
/// The rounds draw on so many strategies of each class.
const STRATEGIES: usize = 12;

#[derive(clap::Args)]
pub struct Course {
    /// The work of each run in a round
    #[arg(long)]
    work: u64,
    #[arg(long)]
    rounds: u64,
    /// The first lessons are recorded runs of up to this much work
    #[arg(long)]
    recall: u64,
    /// The networks to replace
    #[arg(required = true, value_parser = NETWORK_NAMES)]
    names: Vec<String>,
}

#[derive(Default)]
struct Progress {
    lessons: VecDeque<Lesson>,
    /// How many runs in a row have taught nothing, by failing or by being too easy.
    idle: u32,
}

/// A network without a file has no opinion.
pub fn read(folder: &Path) -> anyhow::Result<Networks> {
    let blank = Network { hidden: [[0.0; HIDDEN]; FEATURES], output: [0.0; HIDDEN] };
    let mut networks = NETWORK_NAMES.map(|_| Arc::new(blank.clone()));
    for (network, name) in networks.iter_mut().zip(NETWORK_NAMES) {
        let path = folder.join(name).with_extension("txt");
        if path.exists() {
            let read = Network::parse(&std::fs::read_to_string(&path)?);
            *network =
                Arc::new(read.with_context(|| format!("{} holds no network", path.display()))?);
        }
    }
    Ok(networks)
}

/// The network that a strategy listens to, if any.
fn network_of(spec: &str) -> Option<&str> {
    let named = spec.split(',').find_map(|setting| setting.strip_prefix("network="));
    (spec.contains("own=") || spec.contains("inherit=")).then(|| named.unwrap_or(NETWORK_NAMES[0]))
}

pub fn with_network(spec: &str, name: &str) -> Strategy {
    let weights = if network_of(spec).is_none() { ",own=60,inherit=60" } else { "" };
    format!("{spec}{weights},network={name}").parse().expect("the spec is valid")
}

/// The strategies that the schedule of a class would begin with.
pub fn leaders(records: &Records, problems: &[Problem], class: Class, most: usize) -> Vec<String> {
    let mut specs = Vec::new();
    for (spec, _) in cover(records, &Vec::from_iter(problems.iter().filter(|it| it.class == class)))
    {
        if !specs.contains(&spec) && specs.len() < most {
            specs.push(spec);
        }
    }
    specs
}

/// Makes the runs and keeps their lessons. Returns how many found a proof.
fn study(
    runs: &[(usize, Strategy)],
    problems: &[Problem],
    limit: u64,
    progress: &mut [Progress],
) -> usize {
    let run =
        |(at, strategy): &(usize, Strategy)| (*at, Lesson::of(&problems[*at], strategy, limit));
    let results: Vec<_> = runs.par_iter().with_max_len(1).map(run).collect();
    let proofs = results.iter().filter(|(_, lesson)| lesson.is_some()).count();
    for (at, lesson) in results {
        let (Progress { lessons, idle }, lesson) =
            (&mut progress[at], lesson.filter(Lesson::teaches));
        *idle = if lesson.is_some() { 0 } else { *idle + 1 };
        lessons.extend(lesson);
        if lessons.len() > LESSONS {
            lessons.remove(1);
        }
    }
    proofs
}

/// Writes the networks to `folder` after each round, and drops the records of the old ones.
pub fn learn(
    records: &mut Records,
    problems: &mut [Problem],
    course: &Course,
    folder: &Path,
) -> anyhow::Result<()> {
    let (mut rng, mut networks) = (Rng::with_seed(0), read(folder)?);
    let mut progress: Vec<Progress> = problems.iter().map(|_| Progress::default()).collect();
    let pools = Class::ALL.map(|class| leaders(records, problems, class, STRATEGIES));
    let (mut runs, mut solvers, mut relatives) = (Vec::new(), Vec::new(), HashMap::new());
    for (at, problem) in problems.iter().enumerate() {
        let mut known: Vec<_> = records.solvers(&problem.name, course.recall).collect();
        known.sort_by_cached_key(|&(_, work)| work * rng.u64(10..40));
        for (spec, _) in known.iter().take(2) {
            runs.push((at, spec.parse()?));
        }
        solvers.push(Vec::from_iter(known.iter().take(4).map(|&(spec, _)| spec.to_owned())));
        *relatives.entry(problem.family).or_insert(0) += 1;
    }
    study(&runs, problems, course.recall, &mut progress);
    records.runs.retain(|spec, _| {
        network_of(spec).is_none_or(|name| !course.names.iter().any(|it| it == name))
    });
    records.save()?;
    std::fs::create_dir_all(folder)?;
    for round in 0..=course.rounds {
        let lessons: Vec<&Lesson> = progress.iter().flat_map(|it| &it.lessons).collect();
        anyhow::ensure!(!lessons.is_empty(), "the records hold no run to learn from");
        let fitted = (0..course.names.len()).into_par_iter().map(|at| fit(&lessons, at as u64));
        for (name, network) in course.names.iter().zip(fitted.collect::<Vec<_>>()) {
            std::fs::write(folder.join(name).with_extension("txt"), network.to_string())?;
            print!("{name}: {:.3}  ", confusion(&lessons, |features| network.logit(features)));
        }
        let taught = progress.iter().filter(|it| !it.lessons.is_empty()).count();
        println!("of the pairs misjudged, in {} lessons from {taught} problems", lessons.len());
        if round == course.rounds {
            break;
        }
        networks.clone_from(&read(folder)?);
        problems.iter_mut().for_each(|problem| problem.networks = Some(networks.clone()));
        runs.clear();
        for (at, problem) in problems.iter().enumerate() {
            let pool = [&solvers[at][..], &pools[problem.class as usize]].concat();
            if rng.usize(..relatives[&problem.family]) < RELATIVES
                && rng.u32(..=progress[at].idle) < 2
            {
                let (spec, name) =
                    (rng.choice(&pool), &course.names[rng.usize(..course.names.len())]);
                runs.push((at, with_network(spec.map_or("plain", String::as_str), name)));
            }
        }
        let proofs = study(&runs, problems, course.work, &mut progress);
        println!("round {}: {proofs} proofs in {} runs", round + 1, runs.len());
    }
    Ok(())
}
