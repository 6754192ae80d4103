//! The order in which the portfolio gives work to its strategies.
//!
//! The tuner writes `schedule.txt`. Under the name of each class, a line says that a strategy runs
//! until it has done so many thousand units of work in all; a strategy that comes again resumes.

use crate::preprocess::{Class, Prepared};
use crate::strategy::Strategy;

const TUNED: &str = include_str!("../schedule.txt");

/// The strategies for clauses that are not Horn, where `first` is the first of the problem's class.
/// Together they get twice the work of all others.
const BY_CASES: [&str; 4] = ["default,split=10", "first,split=1000", "split=2", "first,split=100"];

/// The direct methods, most of which end at once. Each has its work as a percentage of that of all
/// other strategies, and the same for a large problem.
const DIRECT: [(&str, [u64; 2]); 7] = [
    ("method=normalize", [30, 30]),
    ("method=evaluate", [30, 30]),
    ("method=congruence", [30, 30]),
    ("method=narrow", [100, 100]),
    ("method=expand", [30, 30]),
    ("method=backward", [5, 30]),
    ("method=tabling", [3, 300]),
];
/// Completion has this much work first on a small problem, since its proofs read better.
const BEFORE_DIRECT: u64 = 100_000;
/// A problem is not small if it has more symbols, or more in one clause.
const SMALL_CELLS: [u64; 2] = [300, 40];
/// The direct methods begin with this much work for each symbol, and more for the largest clause.
const WORK_PER_CELL: u64 = 100;

#[derive(Clone, Debug, Default)]
pub struct Schedule {
    /// Each spec once. They are read when they start, so an easy problem reads few.
    pub specs: Vec<String>,
    /// A strategy, and the work that it is to have done.
    pub steps: Vec<(usize, u64)>,
}

impl Schedule {
    pub fn tuned(class: Class) -> Schedule {
        Schedule::parse(TUNED, class)
    }

    /// # Panics
    /// If the text is not what the tuner writes.
    pub fn parse(text: &str, class: Class) -> Schedule {
        let header = format!("[{}]", class.name());
        let lines = text
            .lines()
            .skip_while(|line| *line != header)
            .skip(1)
            .take_while(|line| !line.starts_with('['));
        let mut schedule = Schedule::default();
        for (thousands, spec) in lines
            .filter(|line| !line.starts_with('#'))
            .filter_map(|line| line.trim().split_once(' '))
        {
            schedule
                .push(spec, 1000 * thousands.parse::<u64>().expect("the schedule is well formed"));
        }
        schedule
    }

    /// The whole portfolio for a problem, around the tuned steps.
    pub(crate) fn complete(self, prepared: &Prepared) -> Schedule {
        let is_ground = || prepared.clauses.iter().all(|clause| clause.var_bound() == 0);
        match prepared.has_cases() {
            true if is_ground() => Schedule::of_ground_cases(),
            true => self.with_cases().with_direct(prepared),
            false => self.with_direct(prepared),
        }
    }

    /// Ground completion always ends soon, so all strategies that split would do the same. If there is
    /// a model, the one that does gives up soon, and leaves all the work to the search for it.
    fn of_ground_cases() -> Schedule {
        let mut schedule = Schedule::default();
        for round in 0..12 {
            schedule.push("models", 5_000 << round);
            schedule.push("split=2", 200_000 << round);
        }
        schedule
    }

    /// The same steps, with those of the direct methods between them.
    fn with_direct(self, prepared: &Prepared) -> Schedule {
        let (clauses, is_large) = (&prepared.clauses, prepared.class() == Class::Large);
        let (mut out, mut done) = (Schedule::default(), vec![0; self.specs.len()]);
        let sizes = clauses.iter().map(|it| it.terms().map(|term| term.len() as u64).sum::<u64>());
        let (cells, most) = (sizes.clone().sum::<u64>(), sizes.max().unwrap_or(0));
        let is_small = cells <= SMALL_CELLS[0] && most <= SMALL_CELLS[1];
        let mut due = if is_small { BEFORE_DIRECT } else { 0 };
        for &(index, work) in &self.steps {
            let total: u64 = done.iter().sum();
            if total >= due {
                for (spec, shares) in DIRECT {
                    let start = WORK_PER_CELL * (cells + 20 * most) * shares[0].min(30) / 30;
                    out.push(spec, start + total * shares[usize::from(is_large)] / 100);
                }
                due = total + total / 4 + 1;
            }
            out.push(&self.specs[index], work);
            done[index] = work;
        }
        out
    }

    /// The same steps, each followed by one of a strategy that splits.
    fn with_cases(self) -> Schedule {
        let (mut out, mut done) = (Schedule::default(), vec![0; self.specs.len()]);
        let first = self
            .specs
            .iter()
            .find(|spec| *spec != "models" && !spec.contains("axioms="))
            .map_or("default", String::as_str);
        let (splitters, mut targets) =
            (BY_CASES.map(|spec| spec.replace("first", first)), [0; BY_CASES.len()]);
        for &(index, work) in &self.steps {
            out.push(&self.specs[index], work);
            let behind = (0..targets.len()).min_by_key(|&at| targets[at]).unwrap_or(0);
            targets[behind] += 2 * work.saturating_sub(std::mem::replace(&mut done[index], work));
            out.push(&splitters[behind], targets[behind]);
        }
        out
    }

    /// One strategy, for as long as it takes.
    pub fn single(strategy: &Strategy) -> Schedule {
        Schedule { specs: vec![strategy.to_string()], steps: vec![(0, u64::MAX)] }
    }

    pub(crate) fn strategy(&self, index: usize) -> Strategy {
        self.specs[index].parse().expect("a schedule holds valid specs")
    }

    /// The spec that stands for all of it.
    pub(crate) fn name(&self) -> String {
        if self.specs.len() == 1 { self.strategy(0) } else { Strategy::PORTFOLIO }.to_string()
    }

    /// Whether some strategy takes the lemmas of others.
    pub(crate) fn exchanges(&self) -> bool {
        self.specs.len() > 1 && self.specs.iter().any(|spec| spec.contains("imports="))
    }

    pub fn push(&mut self, spec: &str, work: u64) {
        let index = self.specs.iter().position(|known| known == spec).unwrap_or_else(|| {
            self.specs.push(spec.to_owned());
            self.specs.len() - 1
        });
        self.steps.push((index, work));
    }

    /// The step with this number. Past the end, every strategy gets half as much again, round after round.
    pub fn step(&self, number: usize) -> (usize, u64) {
        let Some(past) = number.checked_sub(self.steps.len()) else { return self.steps[number] };
        let (round, strategy) = (past / self.specs.len(), past % self.specs.len());
        let last = |strategy| {
            self.steps.iter().rfind(|step| step.0 == strategy).map_or(0, |step| step.1) as f64
        };
        // Even a strategy that was tuned for short runs gets a fair part of a long one.
        let mean = (0..self.specs.len()).map(last).sum::<f64>() / self.specs.len() as f64;
        let growth = 1.5f64.powi(round.min(200) as i32 + 1) - 1.0;
        (strategy, (last(strategy) + growth * (last(strategy) + mean) / 2.0) as u64)
    }
}
