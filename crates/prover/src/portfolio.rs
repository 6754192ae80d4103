//! Running a schedule on one thread or many.
//!
//! Workers take the schedule's steps in turn. A strategy keeps its state between its steps, so no
//! work is done twice. Cores beyond the number of strategies go to the overlaps.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};
use unfail_order::OrderError;
use unfail_term::platform::Instant;
use unfail_term::{Clause, Deadline, Signature};

use crate::attempt::Attempt;
use crate::board::Board;
use crate::member::Member;
use crate::options::{Observer, Options, Search};
use crate::outcome::{Outcome, Statistics, Stop, Verdict};
use crate::preprocess::{Hints, Prepared};
use crate::schedule::Schedule;
use crate::standby::with_standby;
use crate::strategy::{Method, Strategy};

/// The work between looks at the memory, the other workers and the observer: about 5 ms.
const SLICE: u64 = 500_000;
/// The work that is done before any thread starts.
const SOLO: u64 = 300_000;
/// A small table says more than a saturation, and has a Lean form. It is worth this much work.
const TABLE: u64 = 250_000;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

/// A search for a refutation or a model, which can be paused and resumed.
pub struct Portfolio {
    prepared: Arc<Prepared>,
    schedule: Schedule,
    trace: bool,
    board: Mutex<Board>,
}

/// One call of [`Portfolio::run`].
struct Shift<'a> {
    portfolio: &'a Portfolio,
    options: &'a Options,
    /// Cancelled when there is an answer.
    deadline: Deadline,
    pool: OnceLock<Option<ThreadPool>>,
}

/// Runs a [`Portfolio`] once.
pub fn prove(
    signature: &Signature,
    clauses: &[Clause],
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Outcome, OrderError> {
    Ok(Portfolio::new(signature, clauses, options, observer.traces())?.run(options, observer))
}

/// Runs the text of a schedule on one thread, for counted work instead of time.
pub fn rehearse(prepared: Arc<Prepared>, schedule: &str, work: u64) -> Outcome {
    let schedule = Schedule::parse(schedule, prepared.class()).complete(&prepared);
    let board = Mutex::new(Board::new(schedule.specs.len(), None));
    let options = Options { work: Some(work), ..Options::default() };
    Portfolio { prepared, schedule, trace: false, board }.run(&options, &mut ())
}

impl Portfolio {
    /// Of the options, those that choose the search count here, and the limits in each run.
    pub fn new(
        signature: &Signature,
        clauses: &[Clause],
        options: &Options,
        trace: bool,
    ) -> Result<Portfolio, OrderError> {
        // A trace is to show where each equation comes from.
        let derives = !trace && !matches!(options.search, Search::ModelSize(_));
        let hints = Hints::new(signature, clauses, &options.hints, derives, &options.deadline);
        let prepared = Arc::new(Prepared::with_hints(signature, clauses, hints));
        let (schedule, first) = match &options.search {
            Search::Portfolio if trace => (Schedule::single(&Strategy::default()), None),
            Search::Strategy(strategy) if strategy.method != Method::Portfolio => {
                (Schedule::single(strategy), None)
            }
            Search::Portfolio | Search::Strategy(_) => {
                (Schedule::tuned(prepared.class()).complete(&prepared), None)
            }
            Search::Ordering(user) => {
                let attempt = Attempt::with_ordering(&prepared, user, trace)?;
                (Schedule::single(&Strategy::PLAIN), Some(Member::Completion(Box::new(attempt))))
            }
            &Search::ModelSize(size) => {
                let (only_size, memory_limit) = (Some(size), options.memory_limit);
                let config = unfail_model::Config { only_size, memory_limit };
                (Schedule::single(&Strategy::MODELS), Some(Member::models(&prepared, config)))
            }
        };
        let mut board = Board::new(schedule.specs.len(), first);
        let answer = |proof| (schedule.name(), signature.clone(), Verdict::Refuted(proof));
        board.answer = prepared.hints.proof().map(answer);
        Ok(Portfolio { prepared, schedule, trace, board: Mutex::new(board) })
    }

    /// Searches on from where the last run stopped. Pauses at a limit of work do not change the search.
    pub fn run(&mut self, options: &Options, observer: &mut dyn Observer) -> Outcome {
        let (deadline, pool) = (options.deadline.part(), OnceLock::new());
        let shift = Shift { portfolio: self, options, deadline, pool };
        let end = options.work.map_or(u64::MAX, |work| self.board().work().saturating_add(work));
        if shift.work(end.min(SOLO), observer) {
            std::thread::scope(|scope| {
                for _ in 1..options.threads.min(self.schedule.specs.len()) {
                    // If the system refuses a thread, the others do its share.
                    _ = std::thread::Builder::new()
                        .spawn_scoped(scope, || shift.work(end, &mut ()));
                }
                shift.work(end, observer);
            });
        }
        self.prefer_table(&options.deadline);
        let board = self.board();
        let stop = match board.living().next() {
            _ if board.stop == Some(Stop::NoModel) => Stop::NoModel,
            _ if options.deadline.is_cancelled() => Stop::Cancelled,
            Some(_) if board.work() >= end => Stop::WorkOut,
            _ if options.deadline.expired() => Stop::Timeout,
            _ => board.stop.unwrap_or(Stop::GaveUp),
        };
        let (strategy, signature, verdict) = board.answer.clone().unwrap_or_else(|| {
            (self.schedule.name(), self.prepared.own_signature.clone(), Verdict::Stopped(stop))
        });
        if matches!(verdict, Verdict::Refuted(_)) {
            observer.refuted();
        }
        Outcome { signature, verdict, strategy, statistics: self.statistics(&board) }
    }

    fn prefer_table(&self, deadline: &Deadline) {
        let (mut board, spec) = (self.board(), Strategy::MODELS.to_string());
        if let Some((_, _, Verdict::Saturated(_))) = board.answer
            && let Some(index) = self.schedule.specs.iter().position(|it| *it == spec)
            && let Some(mut member) = board.take_idle(index)
        {
            let verdict = member.run(TABLE.saturating_sub(member.statistics().work), deadline);
            board.release(index, member, true);
            if let Some(model @ Verdict::Model(_)) = verdict {
                board.answer = Some((spec, self.prepared.own_signature.clone(), model));
            }
        }
    }

    fn statistics(&self, board: &Board) -> Statistics {
        let Hints { count, derived, set, .. } = &self.prepared.hints;
        let hints =
            (*count > 0).then(|| [*count, derived + set.matched(), *derived].map(|it| it as u64));
        Statistics { hints, ..board.statistics() }
    }

    fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().expect("no worker panics while it holds the board")
    }
}

impl Shift<'_> {
    /// Works until the total reaches `end`, which it reports, or nothing is left to do.
    fn work(&self, end: u64, observer: &mut dyn Observer) -> bool {
        let (portfolio, mut reported) = (self.portfolio, Instant::now());
        let Portfolio { prepared, schedule, trace, .. } = portfolio;
        while !self.deadline.expired() {
            let mut board = portfolio.board();
            let allowance @ 1.. = end.saturating_sub(board.work()) else { return true };
            let Some((index, member)) = board.claim(schedule) else { break };
            drop(board);
            let mut member = member.unwrap_or_else(|| {
                let (strategy, sharers) = (schedule.strategy(index), schedule.specs.len().min(4));
                log::debug!("starting {strategy}");
                let memory = self.options.memory_limit.map(|limit| limit / sharers);
                Member::new(prepared, &strategy, *trace, memory)
            });
            let verdict = self.slice(index, &mut member, allowance, end > SOLO);
            if let Some(attempt) = member.attempt() {
                for inference in attempt.completion.take_inferences() {
                    observer.inference(attempt.signature(), &inference);
                }
            }
            self.release(index, member, verdict);
            if reported.elapsed() >= PROGRESS_INTERVAL {
                let total = portfolio.statistics(&portfolio.board());
                observer.progress(&total);
                reported = Instant::now();
            }
        }
        false
    }

    /// Runs a member to the end of its slice, or for `allowance` if that is less. It takes lemmas
    /// at the start of a step, and sheds pairs and offers lemmas at the end of a slice.
    fn slice(
        &self,
        index: usize,
        member: &mut Member,
        allowance: u64,
        may_use_threads: bool,
    ) -> Option<Verdict> {
        let (mut board, before) = (self.portfolio.board(), member.statistics().work);
        let seat = &mut board.seats[index];
        if seat.slice_end <= before {
            seat.slice_end = seat.target.min(before + SLICE);
            member.attempt().into_iter().for_each(|attempt| attempt.take_hinted(seat.slice_end));
        }
        let (target, slice_end) = (seat.target, seat.slice_end);
        if let (true, Some(attempt)) = (std::mem::take(&mut seat.is_new_step), member.attempt()) {
            attempt.import(&board.exchange, target.saturating_sub(before));
        }
        let quota = self.options.memory_limit.map_or(usize::MAX, |limit| board.quota(index, limit));
        let (living, threads) = (board.living().count(), self.options.threads);
        drop(board);

        let build = || ThreadPoolBuilder::new().num_threads(threads).build().ok();
        let has_spare_cores = may_use_threads && threads > living;
        let pool = has_spare_cores.then(|| self.pool.get_or_init(build).as_ref()).flatten();
        member.attempt().into_iter().for_each(|it| it.completion.set_parallel(pool.is_some()));
        let mut run =
            || member.run(slice_end.saturating_sub(before).min(allowance), &self.deadline);
        let verdict = match pool {
            Some(pool) if living == 1 => with_standby(pool, run),
            Some(pool) => pool.install(run),
            None => run(),
        };
        let work = member.statistics().work;
        if verdict.is_some() || work < slice_end {
            return verdict;
        } else if !member.fit(quota) {
            return Some(Verdict::Stopped(Stop::MemoryOut));
        } else if let Some(attempt) = member.attempt()
            && self.portfolio.schedule.exchanges()
            && attempt.is_export_due(work >= target)
        {
            let lemmas = attempt.export();
            self.portfolio.board().exchange.offer(lemmas);
        }
        None
    }

    fn release(&self, index: usize, mut member: Member, verdict: Option<Verdict>) {
        let (mut board, Portfolio { prepared, schedule, .. }) =
            (self.portfolio.board(), self.portfolio);
        let has_ended = matches!(verdict, Some(Verdict::Stopped(_)));
        if let Some(Verdict::Stopped(stop)) = verdict {
            log::debug!("{} ends with {stop:?}", schedule.specs[index]);
            board.stop = board.stop.or(Some(stop).filter(|&stop| stop != Stop::GaveUp));
        } else if let Some(verdict) = verdict {
            let is_shared = member.attempt().is_some_and(|attempt| attempt.has_imports());
            let strategy = if is_shared { Strategy::PORTFOLIO } else { schedule.strategy(index) };
            let signature = member.signature().unwrap_or(&prepared.own_signature);
            board.answer.get_or_insert((strategy.to_string(), signature.clone(), verdict));
            self.deadline.cancel();
        }
        board.release(index, member, has_ended);
    }
}
