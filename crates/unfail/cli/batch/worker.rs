//! A worker process of a batch: reads jobs on standard input, and answers each with a line.

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use unfail::{Observer, Problem, Prover, Statistics};

use super::plan::key;
use crate::output::{self, Exit};
use crate::reply::{Reply, Style, WarningRecord};
use crate::results::{GoalRecord, Outcome, Record};
use crate::watchdog::{Cause, Watchdog};
use crate::{limits, memory};

#[derive(clap::Args)]
pub struct Args {
    /// The settings, in JSON
    settings: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Settings {
    pub time: Option<Duration>,
    pub memory: Option<usize>,
    pub strategy: Option<String>,
    pub proofs: Option<PathBuf>,
}

impl Settings {
    pub fn prover(&self) -> Result<Prover, unfail::Error> {
        self.strategy.iter().try_fold(Prover::new(), |prover, spec| prover.strategy(spec))
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    /// The file, unless there is a text.
    pub problem: String,
    pub text: Option<String>,
    pub expected: Option<String>,
    pub digest: String,
}

impl Job {
    pub fn record(&self, status: &str, time: Duration) -> Record {
        Record {
            expected: self.expected.clone(),
            digest: Some(self.digest.clone()),
            ..Record::new(&self.problem, status, time.as_secs_f64())
        }
    }

    /// Where the certificates are kept, and the text if there is one: a pair has no file of its
    /// own to be checked against.
    pub fn outputs(&self, folder: &Path) -> (PathBuf, Option<PathBuf>) {
        let stem = match &self.text {
            Some(_) => self.problem.replace("=>", "-"),
            // Files in different folders may have one name.
            None => {
                let name: String = Problem::name_of(&self.problem).chars().take(48).collect();
                format!("{name}.{:016x}", key(&self.problem) as u64)
            }
        };
        let path = |extension| folder.join(format!("{stem}.{extension}"));
        (path("proof"), self.text.as_ref().map(|_| path("eq")))
    }
}

#[derive(Serialize, Deserialize)]
pub struct Response {
    /// The error is one that every job would have, such as a full disk.
    pub record: Result<Record, String>,
    /// Whether the worker takes no more jobs.
    pub retiring: bool,
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let settings: Settings = serde_json::from_str(&args.settings)?;
    let (prover, watchdog) = (settings.prover()?, Watchdog::unarmed(settings.memory));
    let (sender, jobs) = mpsc::channel();
    // Standard input ends when the supervisor dies, however it dies, and then so must this.
    std::thread::spawn(move || {
        let mut lines = std::io::stdin().lines().map_while(Result::ok);
        let _ = lines.try_for_each(|line| sender.send(line));
        Exit::Undecided.now()
    });
    for line in jobs {
        let mut work = JobInHand {
            job: serde_json::from_str(&line)?,
            settings: settings.clone(),
            start: Instant::now(),
            goals: Vec::new(),
            replies: Vec::new(),
            input: None,
        };
        work.solve(&prover, &watchdog);
        // What the allocator keeps would count against the next problem.
        let is_bloated = |limit| memory::resident().is_some_and(|bytes| bytes > limit / 4);
        work.respond(settings.memory.is_some_and(is_bloated));
    }
    Ok(Exit::Decided)
}

/// A job, and how far it has come.
#[derive(Clone)]
struct JobInHand {
    job: Job,
    settings: Settings,
    start: Instant,
    goals: Vec<String>,
    replies: Vec<Reply>,
    /// Once it has been read.
    input: Option<Problem>,
}

struct StandDown<'a>(&'a Watchdog);

impl Observer for StandDown<'_> {
    fn proof_found(&mut self) {
        self.0.stand_down();
    }
}

impl JobInHand {
    fn solve(&mut self, prover: &Prover, watchdog: &Watchdog) {
        let deadline = limits::deadline_after(self.settings.time);
        watchdog.arm(&deadline, self.last_words());
        let problem = match &self.job.text {
            Some(text) => Problem::from_reader(
                &self.job.problem,
                text.as_bytes(),
                Some(unfail::Format::Plain),
            ),
            None => Problem::read(&self.job.problem),
        };
        watchdog.stand_down();
        let problem = match problem {
            Ok(problem) => problem,
            Err(error) => return self.replies.push(Reply::of_error(&self.job.problem, &error)),
        };
        if self.job.text.is_none() {
            self.job.expected = problem.claimed_status().map(str::to_owned);
        }
        self.input = Some(problem.clone());
        let parts = problem.split();
        self.goals =
            parts.iter().map(|part| part.goals().next().unwrap_or_default().to_owned()).collect();
        let style = if self.settings.proofs.is_some() { Style::Tstp } else { Style::None };
        for (index, part) in parts.iter().enumerate() {
            watchdog.arm(&deadline, self.last_words());
            let prover =
                limits::share(prover.clone(), &deadline, parts.len() - index, self.settings.memory);
            let result = prover.prove_observed(part, &mut StandDown(watchdog));
            watchdog.stand_down();
            self.replies.push(match result {
                Ok(answer) => Reply::of_answer(part, &answer, style),
                Err(error) => Reply::of_error(part.name(), &error),
            });
        }
    }

    fn last_words(&self) -> impl FnOnce(Cause) + Send + 'static {
        let mut work = self.clone();
        move |cause| {
            let reply = Reply::of_interruption(&work.job.problem, cause, Statistics::default());
            work.replies.resize(work.goals.len().max(1), reply);
            work.respond(true);
        }
    }

    fn respond(&self, retiring: bool) {
        let response =
            Response { record: self.record().map_err(|error| format!("{error:#}")), retiring };
        output::print(&(serde_json::to_string(&response).expect("all keys are strings") + "\n"));
    }

    fn record(&self) -> anyhow::Result<Record> {
        let reply = Reply::decisive(&self.replies).expect("a problem has a reply");
        let expected = self.job.expected.as_deref().map_or(Outcome::Undecided, Outcome::of);
        let goal = |(goal, reply): (&String, &Reply)| GoalRecord {
            goal: goal.clone(),
            status: reply.status.clone(),
        };
        let any_proved = self.replies.iter().any(|r| Outcome::of(&r.status) == Outcome::Proved);
        let warnings = self.input.iter().flat_map(|problem| problem.warnings_after(any_proved));
        let record = self.job.record(&reply.status, self.start.elapsed());
        Ok(Record {
            strategy: reply.strategy.clone(),
            goals: self
                .goals
                .iter()
                .zip(&self.replies)
                .filter(|_| self.goals.len() > 1)
                .map(goal)
                .collect(),
            contradicts_expected: record.outcome().contradicts(expected),
            proof: self.keep_certificates()?,
            error: reply.error.clone(),
            warnings: warnings.map(WarningRecord::of).collect(),
            ..record
        })
    }

    /// The file is whole before the line that names it is written.
    fn keep_certificates(&self) -> anyhow::Result<Option<String>> {
        let has_certificate = self.replies.iter().any(|reply| reply.proof.is_some());
        let Some(folder) = self.settings.proofs.as_ref().filter(|_| has_certificate) else {
            return Ok(None);
        };
        let (path, problem) = self.job.outputs(folder);
        if let Some((problem, text)) = problem.zip(self.job.text.as_ref()) {
            output::write_file(&problem, text)?;
        }
        let text: String =
            self.replies.iter().map(|reply| reply.text(Style::Tstp, false)).collect();
        output::write_file(&path, &text)?;
        Ok(Some(path.to_string_lossy().into_owned()))
    }
}
