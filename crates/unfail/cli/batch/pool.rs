//! The worker processes of a batch, as their supervisor sees them.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::Context;

use super::worker::{Job, Response, Settings};
use crate::results::Record;

/// Room for one worker, which is started on demand and replaced when it ends.
pub struct Slot<'a> {
    settings: &'a Settings,
    worker: Option<Worker>,
}

impl<'a> Slot<'a> {
    pub fn new(settings: &'a Settings) -> Slot<'a> {
        Slot { settings, worker: None }
    }

    /// Fails only if no worker can be started, or no proof be saved.
    pub fn solve(&mut self, job: &Job) -> anyhow::Result<Record> {
        // One death may come from outside, as when a scheduler ends a job process by process.
        // Two in a row are the problem's own.
        let mut is_retry = false;
        loop {
            let mut worker = match self.worker.take() {
                Some(worker) => worker,
                None => Worker::start(self.settings).context("cannot start a worker process")?,
            };
            let start = Instant::now();
            if let Ok(response) = worker.ask(job) {
                self.worker = (!response.retiring).then_some(worker);
                return response.record.map_err(anyhow::Error::msg);
            }
            let ending = worker.end()?;
            log::warn!("the worker on {} died ({ending})", job.problem);
            if std::mem::replace(&mut is_retry, true) {
                let record = job.record("Error", start.elapsed());
                return Ok(Record { error: Some(format!("the worker died ({ending})")), ..record });
            }
        }
    }
}

struct Worker {
    process: Child,
    jobs: ChildStdin,
    responses: BufReader<ChildStdout>,
}

impl Worker {
    fn start(settings: &Settings) -> io::Result<Worker> {
        let mut process = own_program()?
            .args(["batch-worker", &serde_json::to_string(settings)?])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let jobs = process.stdin.take().expect("standard input is piped");
        let responses = BufReader::new(process.stdout.take().expect("standard output is piped"));
        Ok(Worker { process, jobs, responses })
    }

    /// The worker's watchdog sees to it that this returns.
    fn ask(&mut self, job: &Job) -> io::Result<Response> {
        self.jobs.write_all((serde_json::to_string(job)? + "\n").as_bytes())?;
        let mut line = String::new();
        self.responses.read_line(&mut line)?;
        Ok(serde_json::from_str(&line)?)
    }

    fn end(&mut self) -> io::Result<std::process::ExitStatus> {
        self.process.kill()?;
        self.process.wait()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if let Err(error) = self.end() {
            log::warn!("cannot end a worker: {error}");
        }
    }
}

/// On Linux this stays the running program even if its file is rebuilt during a long batch.
fn own_program() -> io::Result<Command> {
    if let Some((program, words)) = crate::LAUNCHER.get().and_then(|all| all.split_first()) {
        let mut command = Command::new(program);
        command.args(words);
        return Ok(command);
    }
    let path = std::env::current_exe()?;
    let is_there = path.exists() || !cfg!(target_os = "linux");
    Ok(Command::new(if is_there { path } else { "/proc/self/exe".into() }))
}
