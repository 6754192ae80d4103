//! A worker process of a batch: reads jobs on standard input, and answers each with a line.

use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::Context;
use serde::{Deserialize, Serialize};
use unfail::{Problem, Prover, TextFile};

use super::plan::key;
use crate::allowance::Allowance;
use crate::goals::{Goals, Recipient};
use crate::limits::{self, Deadline};
use crate::memory;
use crate::output::{self, Draft, Exit};
use crate::reply::{Reply, Style, WarningRecord};
use crate::results::{GoalRecord, Outcome, Record};
use crate::trace::Trace;
use crate::watchdog::Watchdog;

#[derive(clap::Args)]
pub struct Args {
    /// The settings, in JSON
    settings: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Settings {
    /// As the option gives it.
    pub time: Option<Duration>,
    pub hints: Vec<PathBuf>,
    pub memory: Option<usize>,
    pub strategy: Option<String>,
    pub proofs: Option<PathBuf>,
    pub language: Language,
    pub shorten: bool,
}

/// That of the certificates which are kept.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Language {
    /// For `unfail check`
    Tstp,
    /// For Lean 4
    Lean,
}

impl Settings {
    pub fn prover(&self) -> Result<Prover, unfail::Error> {
        self.strategy
            .iter()
            .try_fold(Prover::new().shorten(self.shorten), |prover, spec| prover.strategy(spec))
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
    pub fn outputs(&self, folder: &Path, language: Language) -> (PathBuf, Option<PathBuf>) {
        let stem = match &self.text {
            Some(_) => self.problem.replace("=>", "-"),
            // Files in different folders may have one name.
            None => {
                let name: String = Problem::name_of(&self.problem).chars().take(48).collect();
                format!("{name}.{:016x}", key(&self.problem) as u64)
            }
        };
        let path = |extension| folder.join(format!("{stem}.{extension}"));
        (
            path(if language == Language::Lean { "lean" } else { "proof" }),
            self.text.as_ref().map(|_| path("eq")),
        )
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
    let hints = settings.hints.iter().map(TextFile::read).collect::<Result<Vec<_>, _>>()?;
    for line in jobs {
        let job: Job = serde_json::from_str(&line)?;
        let work = JobInHand {
            job: job.clone(),
            settings: settings.clone(),
            start: Instant::now(),
            replies: Vec::new(),
            input: None,
        };
        let goals = Goals::new(&job.problem, work);
        solve(&job, &hints, &goals, &prover, &watchdog);
        // What the allocator keeps would count against the next problem.
        let is_bloated = |limit| memory::resident().is_some_and(|bytes| bytes > limit / 4);
        goals.lock().recipient.respond(settings.memory.is_some_and(is_bloated));
    }
    Ok(Exit::Decided)
}

fn solve(
    job: &Job,
    hints: &[TextFile],
    goals: &Goals<JobInHand>,
    prover: &Prover,
    watchdog: &Watchdog,
) {
    let deadline = goals.lock().recipient.deadline();
    watchdog.arm(&deadline, goals.last_words());
    let problem = match &job.text {
        Some(text) => {
            Problem::from_reader(&job.problem, text.as_bytes(), Some(unfail::Format::Plain))
        }
        None => Problem::read(&job.problem),
    };
    let problem =
        problem.and_then(|read| hints.iter().try_fold(read, |it, file| it.with_hints(file)));
    watchdog.stand_down();
    let mut state = goals.lock();
    let work = &mut state.recipient;
    let problem = match problem {
        Ok(problem) => problem,
        Err(error) => return work.take(Reply::of_error(&job.problem, &error)),
    };
    if job.text.is_none() {
        work.job.expected = problem.claimed_status().map(str::to_owned);
    }
    work.input = Some(problem.clone());
    let (deadline, memory) = (work.deadline(), work.settings.memory);
    drop(state);
    goals.answer(
        &problem,
        &deadline.bind(prover.clone(), memory),
        &deadline,
        watchdog,
        Trace::default(),
    );
}

/// A job, and how far it has come.
struct JobInHand {
    job: Job,
    settings: Settings,
    start: Instant,
    replies: Vec<Reply>,
    /// Once it has been read.
    input: Option<Problem>,
}

impl Recipient for JobInHand {
    fn take(&mut self, reply: Reply) {
        let answer = reply.answer.filter(|_| self.settings.proofs.is_some());
        self.replies.push(Reply { answer, ..reply });
    }

    fn last_words(&mut self) {
        self.respond(true);
    }
}

impl JobInHand {
    fn deadline(&self) -> Deadline {
        Deadline::since(self.start, limits::time(self.settings.time, self.input.as_ref()))
    }

    fn respond(&mut self, retiring: bool) {
        let response =
            Response { record: self.record().map_err(|error| format!("{error:#}")), retiring };
        output::print(&(serde_json::to_string(&response).expect("all keys are strings") + "\n"));
    }

    fn record(&mut self) -> anyhow::Result<Record> {
        let (time, proof) = (self.start.elapsed(), self.keep_certificates()?);
        let cut = self.replies.iter().find_map(|reply| reply.cut);
        let names = self.input.iter().flat_map(Problem::goals);
        let reply = Reply::decisive(&self.replies).expect("a problem has a reply");
        let expected = self.job.expected.as_deref().map_or(Outcome::Undecided, Outcome::of);
        let goal = |(goal, reply): (&str, &Reply)| GoalRecord {
            goal: goal.to_owned(),
            status: reply.status.clone(),
        };
        let any_proved = self.replies.iter().any(|r| Outcome::of(&r.status) == Outcome::Proved);
        let warnings = self.input.iter().flat_map(|problem| problem.warnings_after(any_proved));
        let record = self.job.record(&reply.status, time);
        Ok(Record {
            strategy: reply.strategy.clone(),
            goals: names.zip(&self.replies).filter(|_| self.replies.len() > 1).map(goal).collect(),
            contradicts_expected: record.outcome().contradicts(expected),
            proof,
            error: reply.error.clone().or(cut.map(|cut| cut.sentence().to_owned())),
            warnings: warnings.map(WarningRecord::of).collect(),
            ..record
        })
    }

    /// The file is whole before the line that names it is written.
    fn keep_certificates(&mut self) -> anyhow::Result<Option<String>> {
        let has_certificate = self.replies.iter().any(|reply| reply.answer.is_some());
        let Some(folder) = self.settings.proofs.as_ref().filter(|_| has_certificate) else {
            return Ok(None);
        };
        let (path, problem) = self.job.outputs(folder, self.settings.language);
        let style =
            if self.settings.language == Language::Lean { Style::Lean } else { Style::Tstp };
        if let Some((problem, text)) = problem.zip(self.job.text.as_ref()) {
            output::write_file(&problem, text)?;
        }
        let mut allowance = Allowance::until(&self.deadline());
        let mut write = || -> io::Result<bool> {
            let draft = Draft::new(&path)?;
            for reply in &mut self.replies {
                reply.write(style, false, &mut allowance, &mut BufWriter::new(draft.file()))?;
                if reply.cut.is_some() {
                    return Ok(false);
                }
            }
            draft.commit().map(|_| true)
        };
        let is_whole = write().with_context(|| format!("cannot write {}", path.display()))?;
        Ok(is_whole.then(|| path.to_string_lossy().into_owned()))
    }
}
