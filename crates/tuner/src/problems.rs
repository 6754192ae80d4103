//! The problems to tune on, and running one strategy on one of them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, anyhow};
use unfail_logic::clausify;
use unfail_prover::{Attempt, Class, Networks, Prepared, Statistics, Stop, Strategy, Verdict};
use unfail_syntax::{ReadOptions, Source, read_problem};
use unfail_term::{Clause, Deadline, Signature};

use crate::records::Run;

/// A run that holds more than this sheds pairs, as it would in the prover.
const MAX_BYTES: usize = 300 << 20;

pub struct Problem {
    pub name: String,
    pub class: Class,
    /// Equal for problems with the same axioms.
    pub family: u64,
    pub signature: Signature,
    pub clauses: Vec<Clause>,
    /// They stand in for the built-in ones.
    pub networks: Option<Networks>,
}

/// Reads the problems that the lists name, one a line: a path, or a name in the TPTP library.
pub fn load(lists: &[PathBuf], tptp: &Path) -> anyhow::Result<Vec<Problem>> {
    let mut problems = Vec::new();
    for list in lists {
        let text = std::fs::read_to_string(list)
            .with_context(|| format!("cannot read {}", list.display()))?;
        for line in text.lines().filter_map(|line| line.split_whitespace().next()) {
            problems
                .push(Problem::read(line, tptp).with_context(|| format!("cannot load {line}"))?);
        }
    }
    Ok(problems)
}

impl Problem {
    fn read(entry: &str, tptp: &Path) -> anyhow::Result<Problem> {
        let name = entry.rsplit('/').next().unwrap_or(entry).trim_end_matches(".p").to_owned();
        let in_library =
            tptp.join("Problems").join(name.get(..3).unwrap_or("")).join(format!("{name}.p"));
        let path = if Path::new(entry).is_file() { PathBuf::from(entry) } else { in_library };
        let options = ReadOptions { library: Some(tptp.to_owned()), ..ReadOptions::default() };
        let source =
            Source::from_file(&path, &options.deadline).map_err(|error| anyhow!("{error}"))?;
        let problem = read_problem(&source, &options).map_err(|error| anyhow!("{error}"))?.problem;
        let cnf = clausify(&problem, &problem.conjectures(), &options.deadline)
            .map_err(|_| anyhow!("interrupted"))?;
        let prepared = Prepared::new(&cnf.signature, &cnf.clauses);
        let (class, family) = (prepared.class(), prepared.family());
        Ok(Problem {
            name,
            class,
            family,
            signature: cnf.signature,
            clauses: cnf.clauses,
            networks: None,
        })
    }

    /// Whether its family is in the quarter that is set aside for an honest estimate.
    pub fn is_held_out(&self) -> bool {
        (self.family >> 8).is_multiple_of(4)
    }

    pub fn prepare(&self) -> Arc<Prepared> {
        Prepared::with_networks(&self.signature, &self.clauses, self.networks.clone())
    }

    /// Runs for at most `limit` thousand units of work. A proof must pass the kernel.
    pub fn run(&self, strategy: &Strategy, limit: u64) -> (Run, Statistics) {
        self.resume(&mut Attempt::new(&self.prepare(), strategy, false), limit)
    }

    pub fn resume(&self, attempt: &mut Attempt, limit: u64) -> (Run, Statistics) {
        // Work is meant to track time. A run that is far slower than its work is no use either.
        let deadline = Deadline::after(std::time::Duration::from_micros(100 * limit + 2_000_000));
        let verdict = loop {
            let left = (1000 * limit).saturating_sub(attempt.completion.work());
            match attempt.run(left.min(5_000_000), &deadline) {
                None if left == 0 || deadline.expired() => break Verdict::Stopped(Stop::Timeout),
                None if attempt.completion.bytes() > MAX_BYTES => {
                    attempt.completion.shed(MAX_BYTES / 2)
                }
                None => {}
                Some(verdict) => break verdict,
            }
        };
        (
            self.judge(attempt.signature(), &verdict, attempt.completion.work(), limit),
            attempt.statistics(),
        )
    }

    /// # Panics
    /// If the kernel rejects a proof: nothing that was measured could then be trusted.
    pub fn judge(&self, signature: &Signature, verdict: &Verdict, work: u64, limit: u64) -> Run {
        if let Verdict::Refuted(proof) = verdict
            && let Err(fault) = unfail_check::proof(signature, &self.clauses, proof)
        {
            panic!("the kernel rejects a proof of {}: {fault}", self.name);
        }
        // One long step can carry a run far past its limit.
        if matches!(verdict, Verdict::Stopped(_)) || work > 1500 * limit {
            Run::Failed(limit)
        } else {
            Run::Solved(work.div_ceil(1000))
        }
    }
}
