//! One member of the portfolio: a run of completion or a search for models.

use unfail_model::Progress;
use unfail_term::{Deadline, Signature};

use crate::preprocess::Prepared;
use crate::strategy::Method;
use crate::{Attempt, Statistics, Stop, Strategy, Verdict};

/// Whatever the memory limit, a run holds this many bytes at first and one more for every
/// [`WORK_PER_BYTE`] units of work. Pairs beyond that would never be selected.
const FIRST_BYTES: usize = 300 << 20;
const WORK_PER_BYTE: u64 = 100;

pub(crate) enum Task<'a> {
    Completion(Box<Attempt<'a>>),
    Models(Box<unfail_model::Search>),
}

impl<'a> Task<'a> {
    /// `signature` is the problem's own, which a model interprets.
    pub fn new(
        prepared: &'a Prepared<'a>,
        signature: &Signature,
        strategy: &Strategy,
        trace: bool,
        memory_limit: Option<usize>,
    ) -> Task<'a> {
        match strategy.method {
            Method::Completion | Method::Portfolio => {
                Task::Completion(Box::new(Attempt::new(prepared, strategy, trace)))
            }
            Method::Models => Task::models(
                prepared,
                signature,
                unfail_model::Config { only_size: None, memory_limit },
            ),
        }
    }

    pub fn models(
        prepared: &Prepared,
        signature: &Signature,
        config: unfail_model::Config,
    ) -> Task<'a> {
        Task::Models(Box::new(unfail_model::Search::new(signature, prepared.clauses, config)))
    }

    /// Works for about `work` units within `quota` bytes. There is no verdict while the task can go on.
    pub fn run(&mut self, work: u64, quota: usize, deadline: &Deadline) -> Option<Verdict> {
        let attempt = match self {
            Task::Completion(attempt) => attempt,
            Task::Models(search) => {
                return match search.run(work, deadline) {
                    Progress::Found(model) => Some(Verdict::Model(model)),
                    Progress::Paused => None,
                    Progress::Exhausted => Some(Verdict::Stopped(Stop::GaveUp)),
                };
            }
        };
        let verdict = attempt.run(work, deadline);
        let completion = &mut attempt.completion;
        let useful = FIRST_BYTES.saturating_add((completion.work() / WORK_PER_BYTE) as usize);
        // Clauses are shed only under a real limit.
        let room = quota.min(useful.max(2 * completion.active_bytes()));
        if verdict.is_none() && completion.bytes() > room {
            completion.shed(room / 4 * 3);
            if completion.bytes() > quota - quota / 16 {
                return Some(Verdict::Stopped(Stop::MemoryOut));
            }
        }
        verdict
    }

    pub fn statistics(&self) -> Statistics {
        match self {
            Task::Completion(attempt) => attempt.statistics(),
            Task::Models(search) => {
                Statistics { strategies: 1, work: search.work(), ..Statistics::default() }
            }
        }
    }
}
