//! Fitting the network that guesses which clauses a proof will use.

use fastrand::Rng;
use rayon::prelude::*;
use unfail_completion::{FEATURES, Features, HIDDEN, Network, SIZE_FEATURE};
use unfail_prover::{Strategy, Verdict};
use unfail_term::Deadline;

use crate::problems::Problem;
use crate::records::Records;

const STEPS: usize = if cfg!(test) { 10_000 } else { 5_000_000 };
const DECAY: f32 = 4e-4;
/// Runs with fewer unused clauses teach nothing about choosing.
const MIN_UNUSED: usize = 60;
const MAX_UNUSED: usize = 2_000;

/// The given clauses of one successful run.
pub struct Lesson {
    family: u64,
    used: Vec<Features>,
    unused: Vec<Features>,
}

pub struct Networks {
    pub full: Network,
    /// Fitted without the held-out families.
    pub partial: Network,
}

pub fn is_held_out(family: u64) -> bool {
    (family >> 8).is_multiple_of(3)
}

/// Repeats up to `most` runs of each problem that are known to succeed within `limit`.
pub fn lessons(
    records: &Records,
    problems: &[Problem],
    limit: u64,
    most: usize,
) -> anyhow::Result<Vec<Lesson>> {
    let (mut runs, mut rng) = (Vec::new(), Rng::with_seed(0));
    for problem in problems {
        let mut specs: Vec<&str> =
            records.solvers(&problem.name, limit).map(|(spec, _)| spec).collect();
        rng.shuffle(&mut specs);
        for spec in specs.into_iter().take(most) {
            runs.push((problem, spec.parse()?));
        }
    }
    let lesson = |(problem, strategy): &(&Problem, Strategy)| {
        let mut attempt = problem.attempt(strategy);
        attempt.completion.collect_examples();
        let Verdict::Refuted(_) = attempt.run(1000 * limit, &Deadline::never())? else {
            return None;
        };
        let examples = attempt.completion.examples();
        let part = |wanted| {
            examples
                .iter()
                .filter(|(_, used)| *used == wanted)
                .map(|(features, _)| *features)
                .collect::<Vec<_>>()
        };
        let (used, mut unused) = (part(true), part(false));
        Rng::with_seed(0).shuffle(&mut unused);
        unused.truncate(MAX_UNUSED);
        (!used.is_empty() && unused.len() >= MIN_UNUSED).then_some(Lesson {
            family: problem.family,
            used,
            unused,
        })
    };
    Ok(runs.par_iter().with_max_len(1).filter_map(lesson).collect())
}

/// One step of gradient descent on the logistic loss.
fn learn(network: &mut Network, features: &Features, is_used: bool, rate: f32) {
    let units = network.activations(features);
    let logit: f32 = units.iter().zip(&network.output).map(|(unit, weight)| unit * weight).sum();
    let step = rate * (f32::from(u8::from(is_used)) - 1.0 / (1.0 + (-logit).exp()));
    let (decay, mut back) = (1.0 - rate * DECAY, [0.0; HIDDEN]);
    for ((back, output), unit) in back.iter_mut().zip(&mut network.output).zip(units) {
        *back = if unit > 0.0 { step * *output } else { 0.0 };
        *output = *output * decay + step * unit;
    }
    for (weights, feature) in network.hidden.iter_mut().zip(features) {
        weights
            .iter_mut()
            .zip(back)
            .for_each(|(weight, back)| *weight = *weight * decay + back * feature);
    }
}

/// Hard runs weigh more, and the runs of a large family less.
pub fn fit(lessons: &[&Lesson]) -> Network {
    let mut rng = Rng::with_seed(1);
    let mut row = || [(); HIDDEN].map(|()| (rng.f32() - 0.5) * 0.4);
    let mut network = Network { hidden: [(); FEATURES].map(|()| row()), output: row() };
    let mut urn = Vec::new();
    for &lesson in lessons {
        let relatives = lessons.iter().filter(|other| other.family == lesson.family).count();
        urn.extend(std::iter::repeat_n(
            lesson,
            1 + (lesson.unused.len() as f64 / relatives as f64).sqrt() as usize,
        ));
    }
    for step in 0..STEPS {
        let (lesson, is_used) = (urn[rng.usize(..urn.len())], step % 2 == 0);
        let examples = if is_used { &lesson.used } else { &lesson.unused };
        learn(
            &mut network,
            &examples[rng.usize(..examples.len())],
            is_used,
            0.01 * (1.0 - step as f32 / STEPS as f32),
        );
    }
    network
}

/// How often an unused clause is preferred to a used one of the same run.
fn confusion(lessons: &[&Lesson], merit: impl Fn(&Features) -> f32) -> f64 {
    let of_lesson = |lesson: &&Lesson| {
        let unused: Vec<f32> = lesson.unused.iter().map(&merit).collect();
        let ahead = |used: f32| {
            unused
                .iter()
                .map(|&other| f64::from(u8::from(other > used) + u8::from(other >= used)) / 2.0)
                .sum::<f64>()
        };
        lesson.used.iter().map(|used| ahead(merit(used))).sum::<f64>()
            / (lesson.used.len() * unused.len()) as f64
    };
    lessons.iter().map(of_lesson).sum::<f64>() / lessons.len() as f64
}

/// Reports how well a network does on families that it has not seen, and fits one to everything.
pub fn train(lessons: &[Lesson]) -> Networks {
    let all: Vec<&Lesson> = lessons.iter().collect();
    let (held_out, seen): (Vec<&Lesson>, Vec<&Lesson>) =
        all.iter().partition(|lesson| is_held_out(lesson.family));
    let (partial, full) = rayon::join(|| fit(&seen), || fit(&all));
    println!(
        "{} runs, of which {} are held out. An unused clause comes before a used one:",
        all.len(),
        held_out.len()
    );
    println!(
        "  by size, held out     {:.3}",
        confusion(&held_out, |features| -features[SIZE_FEATURE])
    );
    println!(
        "  by network, held out  {:.3}",
        confusion(&held_out, |features| partial.logit(features))
    );
    println!("  by network, seen      {:.3}", confusion(&seen, |features| partial.logit(features)));
    Networks { full, partial }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_network_learns_what_no_single_input_tells() {
        let mut rng = Rng::with_seed(1);
        let mut lesson = |family| {
            let mut example = || {
                let mut features = [0.0; FEATURES];
                features[..3].copy_from_slice(&[1.0, 4.0 * rng.f32() - 2.0, 4.0 * rng.f32() - 2.0]);
                features
            };
            let (used, unused) = (0..300).map(|_| example()).partition(|it| it[1] * it[2] > 0.0);
            Lesson { family, used, unused }
        };
        let (seen, unseen) = (lesson(0), lesson(1));
        let network = fit(&[&seen]);
        assert!(confusion(&[&unseen], |features| network.logit(features)) < 0.05);
        assert!(confusion(&[&unseen], |features| features[1]) > 0.4);
    }
}
