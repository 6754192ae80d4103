//! Fitting the network that guesses which clauses a proof will use.

use std::collections::HashMap;

use fastrand::Rng;
use unfail_completion::{FEATURES, Features, HIDDEN, Network};
use unfail_prover::{Attempt, Strategy};

use crate::problems::Problem;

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

impl Lesson {
    /// There is none unless the run decides the problem within `limit`.
    pub fn of(problem: &Problem, strategy: &Strategy, limit: u64) -> Option<Lesson> {
        let mut attempt = Attempt::new(&problem.prepare(), strategy, false);
        attempt.completion.collect_examples();
        problem.resume(&mut attempt, limit).0.solved_within(limit)?;
        let mut lesson = Lesson { family: problem.family, used: Vec::new(), unused: Vec::new() };
        for (features, is_used) in attempt.completion.examples() {
            if is_used { &mut lesson.used } else { &mut lesson.unused }.push(features);
        }
        Rng::with_seed(0).shuffle(&mut lesson.unused);
        lesson.unused.truncate(MAX_UNUSED);
        Some(lesson)
    }

    pub fn teaches(&self) -> bool {
        !self.used.is_empty() && self.unused.len() >= MIN_UNUSED
    }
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

/// Hard runs weigh more, and the runs of a large family less. Each `variant` but 0 favours some
/// families at random, so that the networks make different mistakes.
pub fn fit(lessons: &[&Lesson], variant: u64) -> Network {
    let mut rng = Rng::with_seed(1 + variant);
    let mut row = || [(); HIDDEN].map(|()| (rng.f32() - 0.5) * 0.4);
    let mut network = Network { hidden: [(); FEATURES].map(|()| row()), output: row() };
    let (mut urn, mut relatives) = (Vec::new(), HashMap::new());
    lessons.iter().for_each(|lesson| *relatives.entry(lesson.family).or_insert(0.0) += 1.0);
    for &lesson in lessons {
        let luck = Rng::with_seed(lesson.family ^ variant).f64();
        let favour = if variant == 0 { 1.0 } else { 0.1 + 3.0 * luck * luck };
        let weight = favour * (lesson.unused.len() as f64 / relatives[&lesson.family]).sqrt();
        urn.extend(std::iter::repeat_n(lesson, 1 + (2.0 * weight) as usize));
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
pub fn confusion(lessons: &[&Lesson], merit: impl Fn(&Features) -> f32) -> f64 {
    let of_lesson = |lesson: &&Lesson| {
        let mut unused: Vec<f32> = lesson.unused.iter().map(&merit).collect();
        unused.sort_by(|a, b| b.total_cmp(a));
        let ahead = |used: f32| {
            (unused.partition_point(|&it| it > used) + unused.partition_point(|&it| it >= used))
                as f64
                / 2.0
        };
        lesson.used.iter().map(|used| ahead(merit(used))).sum::<f64>()
            / (lesson.used.len() * unused.len()) as f64
    };
    lessons.iter().map(of_lesson).sum::<f64>() / lessons.len() as f64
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
        let network = fit(&[&seen], 0);
        assert!(confusion(&[&unseen], |features| network.logit(features)) < 0.05);
        assert!(confusion(&[&unseen], |features| features[1]) > 0.4);
    }
}
