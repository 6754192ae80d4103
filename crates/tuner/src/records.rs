//! What each strategy has done on each problem. Runs are deterministic, so none is made twice.
//!
//! The file has a line for each strategy: its spec, and then `NAME:WORK` for a problem that it
//! solves and `NAME>WORK` for one that it does not solve within that work, in thousands of units.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    Solved(u64),
    Failed(u64),
}

impl Run {
    pub fn solved_within(self, limit: u64) -> Option<u64> {
        match self {
            Run::Solved(work) if work <= limit => Some(work),
            _ => None,
        }
    }
}

#[derive(Debug, Default)]
pub struct Records {
    path: Option<PathBuf>,
    pub runs: BTreeMap<String, BTreeMap<String, Run>>,
}

impl Records {
    /// A missing file holds no records yet.
    pub fn open(path: Option<&Path>) -> anyhow::Result<Records> {
        let mut records = Records { path: path.map(Path::to_owned), ..Records::default() };
        let Some(path) = path.filter(|path| path.exists()) else { return Ok(records) };
        for (line, number) in std::fs::read_to_string(path)?.lines().zip(1..) {
            let mut words = line.split(' ');
            let spec = words.next().unwrap_or_default();
            for word in words {
                let solved = word
                    .rsplit_once(':')
                    .and_then(|(name, work)| Some((name, Run::Solved(work.parse().ok()?))));
                let failed = || {
                    word.rsplit_once('>')
                        .and_then(|(name, work)| Some((name, Run::Failed(work.parse().ok()?))))
                };
                let (name, run) = solved.or_else(failed).with_context(|| {
                    format!("{}:{number}: `{word}` is no record", path.display())
                })?;
                records.add(spec, name, run);
            }
        }
        Ok(records)
    }

    pub fn add(&mut self, spec: &str, problem: &str, run: Run) {
        self.runs.entry(spec.to_owned()).or_default().insert(problem.to_owned(), run);
    }

    /// The outcome of a run up to `limit`, if the records settle it.
    pub fn get(&self, spec: &str, problem: &str, limit: u64) -> Option<Run> {
        self.runs
            .get(spec)?
            .get(problem)
            .copied()
            .filter(|run| !matches!(run, Run::Failed(work) if *work < limit))
    }

    /// The strategies that solve a problem within `limit`, with their work.
    pub fn solvers(&self, problem: &str, limit: u64) -> impl Iterator<Item = (&str, u64)> {
        self.runs.iter().filter_map(move |(spec, runs)| {
            Some((spec.as_str(), runs.get(problem)?.solved_within(limit)?))
        })
    }

    /// Replaces the file in one step, so that an interrupted tuner loses nothing.
    pub fn save(&self) -> anyhow::Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        let mut text = String::new();
        for (spec, runs) in &self.runs {
            text += spec;
            for (name, run) in runs {
                match run {
                    Run::Solved(work) => write!(text, " {name}:{work}")?,
                    Run::Failed(work) => write!(text, " {name}>{work}")?,
                }
            }
            text += "\n";
        }
        let draft = path.with_extension("new");
        std::fs::write(&draft, text)?;
        Ok(std::fs::rename(draft, path)?)
    }
}
