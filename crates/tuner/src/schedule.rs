//! Writing the portfolio's schedule.

use std::fmt::Write;
use std::time::Instant;

use unfail_prover::Class;

use crate::cover::{Steps, held_out, solved_after, total};
use crate::problems::Problem;
use crate::records::Records;
use crate::search::settle;

const HEADER: &str = "\
# The portfolio's schedule, written by the tuner (see docs/tuning.md).
# A line runs a strategy until it has done that many thousand units of work in all.
";

/// The search for finite models gets this percentage of the work.
const MODEL_SHARE: u64 = 8;

/// Large problems are too few to tune on. These take ever more axioms, chosen in two ways.
const LARGE: &str = "
[large]
300 default,axioms=30,relevance=near
300 default,axioms=60
1000 default,axioms=250,relevance=near
2000 default,axioms=400
5000 default,axioms=30,relevance=near
5000 default,axioms=60
5000 default,axioms=12,relevance=near,flatten=none
10000 default,axioms=1500
20000 default,flatten=none,condition=25
10000 default,axioms=400,flatten=none,condition=25
10000 default,axioms=250,relevance=near
5000 models
20000 default,decode=off
";

/// Adds the search for models, and a strategy that can saturate whatever the problem.
fn section(class: Class, steps: &Steps) -> String {
    let (mut text, mut models) = (format!("\n[{}]\n", class.name()), 0);
    for (at, (spec, work)) in steps.iter().enumerate() {
        let due = (total(&steps[..=at].to_vec()) * MODEL_SHARE / 100).max(20);
        _ = writeln!(text, "{work} {spec}");
        if due >= models * 3 / 2 {
            models = due;
            _ = writeln!(text, "{models} models");
        }
    }
    if steps.iter().all(|(spec, _)| class == Class::Horn && !spec.contains("decode=off")) {
        _ = writeln!(text, "{} default,decode=off", total(steps) / 20);
    }
    text
}

/// The text of the schedule. Prints what it solves within `limit`, and within a tenth of that.
pub fn build(
    records: &mut Records,
    problems: &[Problem],
    limit: u64,
    until: Instant,
) -> anyhow::Result<String> {
    let mut text = HEADER.to_owned();
    for class in [Class::Witness, Class::Horn, Class::Unit] {
        let problems: Vec<&Problem> =
            problems.iter().filter(|problem| problem.class == class).collect();
        let steps = settle(records, &problems, limit, until)?;
        let solved = |limit| {
            problems
                .iter()
                .filter(|p| solved_after(records, &steps, p).is_some_and(|work| work <= limit))
                .count()
        };
        println!(
            "{}: {} problems; solved {} within {}, {} within {limit}, {} within {}; with families held out, {} within {limit}",
            class.name(),
            problems.len(),
            solved(limit / 10),
            limit / 10,
            solved(limit),
            solved(u64::MAX),
            total(&steps),
            held_out(records, &problems, limit),
        );
        text += &section(class, &steps);
    }
    Ok(text + LARGE)
}
