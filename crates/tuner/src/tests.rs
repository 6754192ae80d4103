//! The records, the cover and the schedule, on runs that are made up or tiny.

use fastrand::Rng;
use unfail_prover::{Class, Schedule, Strategy};
use unfail_term::Signature;
use unfail_term::testing::parse_clause;

use crate::cover::{Steps, cover, solved_after, total};
use crate::measure::outcomes;
use crate::mutation::mutate;
use crate::problems::Problem;
use crate::records::{Records, Run};
use crate::schedule::section;

fn problem(name: &str, texts: &[&str]) -> Problem {
    let mut signature = Signature::default();
    let clauses = texts.iter().map(|text| parse_clause(&mut signature, text)).collect();
    let (name, family) = (name.to_owned(), name.len() as u64);
    Problem { name, class: Class::Unit, family, signature, clauses, networks: None }
}

/// Thirty problems, each of which some of six strategies solve.
fn made_up(rng: &mut Rng) -> (Vec<Problem>, Records) {
    let problems: Vec<Problem> = (0..30).map(|n| problem(&format!("p{n}"), &[])).collect();
    let mut records = Records::default();
    for (problem, age) in problems.iter().flat_map(|p| (1..=6).map(move |age| (p, age))) {
        let work = rng.u64(1..10) << rng.u32(0..14);
        let run = if rng.u8(..3) == 0 { Run::Solved(work) } else { Run::Failed(100_000) };
        records.add(&format!("age={age}"), &problem.name, run);
    }
    (problems, records)
}

#[test]
fn records_read_back_and_a_broken_one_is_named() {
    let path = std::env::temp_dir().join(format!("unfail-records-{}", std::process::id()));
    let mut records = Records::open(Some(&path)).unwrap();
    records.runs = made_up(&mut Rng::with_seed(1)).1.runs;
    records.save().unwrap();
    assert_eq!(Records::open(Some(&path)).unwrap().runs, records.runs);
    std::fs::write(&path, "plain a:1\nplain b=2\n").unwrap();
    let error = Records::open(Some(&path)).unwrap_err().to_string();
    std::fs::remove_file(&path).unwrap();
    assert!(error.ends_with(":2: `b=2` is no record"), "{error}");
}

#[test]
fn a_run_is_made_again_only_if_it_failed_at_a_lower_limit() {
    let group = ["f(f(x,y),z) = f(x,f(y,z))", "f(x,e) = x", "f(x,x) = e", "f(a,b) != f(b,a)"];
    let (problem, mut records) = (problem("group", &group), Records::default());
    let run = |records: &mut Records, limit| {
        outcomes(records, &[&problem], &Strategy::PLAIN, limit, false)[0]
    };
    assert_eq!(run(&mut records, 1), Run::Failed(1));
    assert!(matches!(run(&mut records, 1000), Run::Solved(2..1000)));
    records.add("plain", "group", Run::Failed(5000));
    assert_eq!(run(&mut records, 1000), Run::Failed(5000));
}

#[test]
fn the_cover_solves_all_that_some_strategy_solves() {
    for seed in 0..20 {
        let (problems, records) = made_up(&mut Rng::with_seed(seed));
        let steps = cover(&records, &problems.iter().collect::<Vec<_>>());
        for problem in &problems {
            let least = records.solvers(&problem.name, u64::MAX).map(|(_, work)| work).min();
            let after = solved_after(&records, &steps, problem);
            assert_eq!(least.is_some(), after.is_some());
            assert!(least <= after && after <= Some(total(&steps)));
        }
    }
}

#[test]
fn the_prover_reads_a_written_schedule_and_gives_each_strategy_its_work() {
    let (problems, records) = made_up(&mut Rng::with_seed(2));
    let steps: Steps = cover(&records, &problems.iter().collect::<Vec<_>>());
    let schedule = Schedule::parse(&section(Class::Unit, &steps), Class::Unit);
    assert!(schedule.specs.iter().all(|spec| spec.parse::<Strategy>().is_ok()));
    let works = |spec: &str| -> Vec<u64> {
        let own = schedule.steps.iter().filter(|step| schedule.specs[step.0] == spec);
        own.map(|step| step.1 / 1000).collect()
    };
    assert!(steps.iter().all(|(spec, work)| works(spec).contains(work) && works(spec).is_sorted()));
    assert!(works("models").len() > 3);
}

#[test]
fn every_mutant_is_a_valid_strategy_and_most_are_new() {
    let (mut rng, mut strategy, mut changed) = (Rng::with_seed(3), Strategy::default(), 0);
    for class in Class::ALL.into_iter().cycle().take(2000) {
        let mutant = mutate(&mut rng, &strategy, class);
        assert_eq!(mutant.to_string().parse().as_ref(), Ok(&mutant));
        changed += usize::from(std::mem::replace(&mut strategy, mutant) != strategy);
    }
    assert!(changed > 1800, "{changed}");
}
