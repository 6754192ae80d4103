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
/// A problem that outlasts a few seconds is more often false, so past that the search gets this percentage,
/// up to this much work.
const LATE_MODEL_SHARE: u64 = 25;
const LATE_MODELS: u64 = 170_000;
/// It goes first, because a small table says more than a saturation.
const FIRST_MODELS: u64 = 20;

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

/// Strategies that import lemmas get this percentage, once the others have done [`FIRST_IMPORT`].
const IMPORT_SHARE: u64 = 45;
const FIRST_IMPORT: u64 = 120_000;

/// Cuts long steps, so that the total at most doubles in one.
fn refine(steps: &Steps) -> Steps {
    let mut fine = Steps::new();
    for (spec, work) in steps {
        let mut done = fine.iter().rfind(|(other, _)| other == spec).map_or(0, |step| step.1);
        while done < *work {
            let more = total(&fine).max(40);
            done = if done + more * 3 / 2 < *work { done + more } else { *work };
            fine.push((spec.clone(), done));
        }
    }
    fine
}

/// Gives two lists of steps equal shares of the work, for as long as both last.
fn interleave(lists: [&Steps; 2]) -> Steps {
    let mut due = Vec::new();
    for steps in lists.map(refine) {
        due.extend((0..steps.len()).map(|at| (total(&steps[..=at].to_vec()), steps[at].clone())));
    }
    due.sort_by_key(|(total, _)| *total);
    due.into_iter().map(|(_, step)| step).collect()
}

/// Weaves in the search for models, and fresh copies of the main strategies that take lemmas from
/// the rest. Those solve other problems than the originals do, so they do not replace them.
pub fn section(class: Class, steps: &Steps) -> String {
    let mut steps = refine(steps);
    if class == Class::Horn && steps.iter().all(|(spec, _)| !spec.contains("decode=off")) {
        // Only a run on the encoded clauses can saturate them.
        steps.push(("default,decode=off".to_owned(), total(&steps) / 20));
    }
    let mut main = steps.clone();
    main.sort_by_key(|(_, work)| std::cmp::Reverse(*work));
    let mut seen = std::collections::HashSet::new();
    main.retain(|(spec, _)| seen.insert(spec.clone()));
    let (mut text, mut models, mut imported, mut copies) =
        (format!("\n[{}]\n{FIRST_MODELS} models\n", class.name()), FIRST_MODELS, 0, main.iter());
    for (at, (spec, work)) in steps.iter().enumerate() {
        _ = writeln!(text, "{work} {spec}");
        let so_far = total(&steps[..=at].to_vec());
        let due = (so_far * IMPORT_SHARE / 100).saturating_sub(imported);
        if class != Class::Witness
            && so_far >= FIRST_IMPORT
            && 2 * due >= imported
            && let Some((spec, _)) = copies.next()
        {
            imported += due;
            _ = writeln!(text, "{due} {spec},imports=250");
        }
        // The share is to hold in the middle of the next step. Tiny models are tried at once.
        let next = total(&steps[..steps.len().min(at + 2)].to_vec());
        let middle = (so_far + next) / 2 + imported;
        let late =
            (middle.saturating_sub(2 * FIRST_IMPORT) * LATE_MODEL_SHARE / 100).min(LATE_MODELS);
        let due = (middle * MODEL_SHARE / 100).max(late).max(so_far.min(200) / 2);
        if due >= models * 6 / 5 {
            models = due;
            _ = writeln!(text, "{models} models");
        }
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
    let (mut text, mut general) = (HEADER.to_owned(), Steps::new());
    for class in [Class::Witness, Class::Horn, Class::Unit, Class::Ring] {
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
        // Rings are few and much alike, so their own steps would leave others without a chance.
        text += &section(
            class,
            &if class == Class::Ring { interleave([&steps, &general]) } else { steps.clone() },
        );
        if class == Class::Unit {
            general = steps;
        }
    }
    Ok(text + LARGE)
}
