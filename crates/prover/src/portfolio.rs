//! Running a schedule on one thread or many.
//!
//! Workers take the schedule's steps in turn. A strategy keeps its state between its steps, so no
//! work is done twice. Cores beyond the number of strategies go to the overlaps.

use std::sync::{Mutex, MutexGuard, OnceLock};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};
use unfail_order::OrderError;
use unfail_term::{Clause, Deadline, Signature};

use crate::exchange::Exchange;
use crate::preprocess::Prepared;
use crate::standby::with_standby;
use crate::strategy::Method;
use crate::task::Task;
use crate::{
    Attempt, Observer, Options, Outcome, Schedule, Search, Statistics, Stop, Strategy, Verdict,
};

/// The work between looks at the memory, the other workers and the observer: about 5 ms.
const SLICE: u64 = 500_000;
/// The work that is done before any thread starts.
const SOLO: u64 = 300_000;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

enum Member<'a> {
    Unstarted,
    Idle(Task<'a>),
    Running,
    Ended,
}

/// What the workers share.
struct Board<'a> {
    members: Vec<Member<'a>>,
    statistics: Vec<Statistics>,
    /// The work that each member is to have done, by the steps so far.
    targets: Vec<u64>,
    next_step: usize,
    answer: Option<(String, Signature, Verdict)>,
    ran_out_of_memory: bool,
    exchange: Exchange,
    /// Whether each member has begun its latest step.
    has_begun: Vec<bool>,
}

struct Portfolio<'a> {
    signature: &'a Signature,
    prepared: &'a Prepared<'a>,
    options: &'a Options,
    /// Cancelled when there is an answer.
    deadline: Deadline,
    schedule: Schedule,
    board: Mutex<Board<'a>>,
    pool: OnceLock<Option<ThreadPool>>,
}

/// Searches for a refutation or a model. Clauses that are not Horn take part in models only.
pub fn prove(
    signature: &Signature,
    clauses: &[Clause],
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Outcome, OrderError> {
    let (prepared, trace) = (&Prepared::new(signature, clauses), observer.traces());
    let mut first = None;
    let schedule = match &options.search {
        Search::Portfolio if trace => Schedule::single(&Strategy::default()),
        Search::Portfolio => Schedule::tuned(prepared.class()),
        Search::Strategy(strategy) if strategy.method == Method::Portfolio => {
            Schedule::tuned(prepared.class())
        }
        Search::Strategy(strategy) => Schedule::single(strategy),
        Search::Ordering(user) => {
            first =
                Some(Task::Completion(Box::new(Attempt::with_ordering(prepared, user, trace)?)));
            Schedule::single(&Strategy::PLAIN)
        }
        Search::ModelSize(size) => {
            let config =
                unfail_model::Config { only_size: Some(*size), memory_limit: options.memory_limit };
            first = Some(Task::models(prepared, signature, config));
            Schedule::single(&Strategy::MODELS)
        }
    };
    let count = schedule.specs.len();
    let portfolio = Portfolio::new(signature, prepared, options, schedule, first);
    if portfolio.work(SOLO, observer) {
        std::thread::scope(|scope| {
            for _ in 1..options.threads.min(count) {
                // If the system refuses a thread, the others do its share.
                _ = std::thread::Builder::new()
                    .spawn_scoped(scope, || portfolio.work(u64::MAX, &mut ()));
            }
            portfolio.work(u64::MAX, observer);
        });
    }
    let outcome = portfolio.outcome();
    if matches!(outcome.verdict, Verdict::Refuted(_)) {
        observer.refuted();
    }
    Ok(outcome)
}

/// Runs the text of a schedule on one thread, for counted work instead of time.
pub fn rehearse(signature: &Signature, clauses: &[Clause], schedule: &str, work: u64) -> Outcome {
    let (prepared, options) = (&Prepared::new(signature, clauses), &Options::default());
    let portfolio = Portfolio::new(
        signature,
        prepared,
        options,
        Schedule::parse(schedule, prepared.class()),
        None,
    );
    portfolio.work(work, &mut ());
    portfolio.outcome()
}

impl<'a> Portfolio<'a> {
    /// `first` stands in for the first strategy of the schedule.
    fn new(
        signature: &'a Signature,
        prepared: &'a Prepared<'a>,
        options: &'a Options,
        schedule: Schedule,
        mut first: Option<Task<'a>>,
    ) -> Portfolio<'a> {
        let count = schedule.specs.len();
        let board = Mutex::new(Board {
            members: (0..count)
                .map(|_| first.take().map_or(Member::Unstarted, Member::Idle))
                .collect(),
            statistics: vec![Statistics::default(); count],
            targets: vec![0; count],
            next_step: 0,
            answer: None,
            ran_out_of_memory: false,
            exchange: Exchange::default(),
            has_begun: vec![true; count],
        });
        Portfolio {
            signature,
            prepared,
            options,
            deadline: options.deadline.part(),
            schedule,
            board,
            pool: OnceLock::new(),
        }
    }

    fn board(&self) -> MutexGuard<'_, Board<'a>> {
        self.board.lock().expect("no worker panics while it holds the board")
    }

    /// Takes a member that is behind its target, raising the targets until there is one.
    fn claim(&self) -> Option<(usize, Member<'a>)> {
        let board = &mut *self.board();
        let is_free = |member: &Member| matches!(member, Member::Unstarted | Member::Idle(_));
        if board.answer.is_some() || self.deadline.expired() || !board.members.iter().any(is_free) {
            return None;
        }
        loop {
            let is_behind = |&index: &usize| {
                is_free(&board.members[index])
                    && board.statistics[index].work < board.targets[index]
            };
            if let Some(index) = (0..board.members.len()).find(is_behind) {
                return Some((
                    index,
                    std::mem::replace(&mut board.members[index], Member::Running),
                ));
            }
            let (index, target) = self.schedule.step(board.next_step);
            (board.targets[index], board.has_begun[index]) = (target, false);
            board.next_step += 1;
        }
    }

    /// Works until `allowance` is spent, which it reports, or nothing is left to do.
    fn work(&self, mut allowance: u64, observer: &mut dyn Observer) -> bool {
        let (mut reported, is_solo) = (Instant::now(), allowance != u64::MAX);
        while allowance > 0 {
            let Some((index, member)) = self.claim() else { return false };
            let mut task = match member {
                Member::Idle(task) => task,
                _ => {
                    let strategy = self.schedule.strategy(index);
                    let memory = self
                        .options
                        .memory_limit
                        .map(|limit| limit / self.schedule.specs.len().min(4));
                    log::debug!("starting {strategy}");
                    Task::new(self.prepared, self.signature, &strategy, observer.traces(), memory)
                }
            };
            let before = task.statistics().work;
            let left = self.begin(index, &mut task).saturating_sub(before);
            let verdict = self.run_slice(index, &mut task, left.min(SLICE).min(allowance), is_solo);
            if let (Task::Completion(attempt), None) = (&mut task, &verdict)
                && self.schedule.exchanges()
                && attempt.is_export_due(attempt.completion.work() - before >= left)
            {
                let lemmas = attempt.export();
                self.board().exchange.offer(lemmas);
            }
            allowance = allowance.saturating_sub(task.statistics().work - before);
            if let Task::Completion(attempt) = &mut task {
                for inference in attempt.completion.take_inferences() {
                    observer.inference(attempt.signature(), &inference);
                }
            }
            self.release(index, task, verdict);
            if reported.elapsed() >= PROGRESS_INTERVAL {
                let total = self.board().statistics.iter().copied().sum();
                observer.progress(&total);
                reported = Instant::now();
            }
        }
        true
    }

    /// The work that a member is to have done. At the start of a step it takes lemmas.
    fn begin(&self, index: usize, task: &mut Task<'a>) -> u64 {
        let mut board = self.board();
        if let (Task::Completion(attempt), false) =
            (task, std::mem::replace(&mut board.has_begun[index], true))
        {
            attempt.import(
                &board.exchange,
                board.targets[index].saturating_sub(attempt.completion.work()),
            );
        }
        board.targets[index]
    }

    fn run_slice(
        &self,
        index: usize,
        task: &mut Task<'a>,
        work: u64,
        is_solo: bool,
    ) -> Option<Verdict> {
        let (quota, living) = self.quota(index);
        let has_spare_cores = !is_solo && self.options.threads > living;
        let build = || ThreadPoolBuilder::new().num_threads(self.options.threads).build().ok();
        let pool = has_spare_cores.then(|| self.pool.get_or_init(build).as_ref()).flatten();
        if let Task::Completion(attempt) = task {
            attempt.completion.set_parallel(pool.is_some());
        }
        let mut run = || task.run(work, quota, &self.deadline);
        match pool {
            Some(pool) if living == 1 => with_standby(pool, run),
            Some(pool) => pool.install(run),
            None => run(),
        }
    }

    /// The bytes that a member may hold, and how many members have not ended. Each may have an
    /// equal share, and whatever small ones leave of theirs.
    fn quota(&self, index: usize) -> (usize, usize) {
        let board = self.board();
        let living: Vec<usize> = (0..board.members.len())
            .filter(|&at| !matches!(board.members[at], Member::Ended))
            .collect();
        let Some(limit) = self.options.memory_limit else { return (usize::MAX, living.len()) };
        let others: u64 =
            living.iter().filter(|&&at| at != index).map(|&at| board.statistics[at].bytes).sum();
        let (own, free) =
            (board.statistics[index].bytes as usize, limit.saturating_sub(others as usize));
        let share = limit / living.len();
        let quota = if living.len() == 1 { limit } else { share.max(free / 2) };
        (quota.min(free.max(own)), living.len())
    }

    fn release(&self, index: usize, task: Task<'a>, verdict: Option<Verdict>) {
        let mut board = self.board();
        board.statistics[index] = task.statistics();
        board.members[index] = match verdict {
            None => Member::Idle(task),
            Some(Verdict::Stopped(stop)) => {
                log::debug!("{} ends with {stop:?}", self.schedule.specs[index]);
                board.ran_out_of_memory |= stop == Stop::MemoryOut;
                Member::Ended
            }
            Some(verdict) => {
                let (signature, spec) = match &task {
                    Task::Completion(attempt) if attempt.has_imports() => {
                        (attempt.signature(), Strategy::PORTFOLIO.to_string())
                    }
                    Task::Completion(attempt) => {
                        (attempt.signature(), self.schedule.strategy(index).to_string())
                    }
                    Task::Models(_) => (self.signature, self.schedule.strategy(index).to_string()),
                };
                board.answer.get_or_insert((spec, signature.clone(), verdict));
                self.deadline.cancel();
                Member::Idle(task)
            }
        };
    }

    fn outcome(&self) -> Outcome {
        let mut board = self.board();
        let stop = match &self.options.deadline {
            deadline if deadline.is_cancelled() => Stop::Cancelled,
            deadline if deadline.expired() => Stop::Timeout,
            _ if board.ran_out_of_memory => Stop::MemoryOut,
            _ => Stop::GaveUp,
        };
        let statistics = board.statistics.iter().copied().sum();
        let Some((strategy, signature, verdict)) = board.answer.take() else {
            let strategy = match &self.schedule.specs[..] {
                [_] => self.schedule.strategy(0).to_string(),
                _ => Strategy::PORTFOLIO.to_string(),
            };
            return Outcome {
                signature: self.signature.clone(),
                verdict: Verdict::Stopped(stop),
                strategy,
                statistics,
            };
        };
        Outcome { signature, verdict, strategy, statistics }
    }
}
