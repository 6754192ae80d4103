//! One member of the portfolio: a run of completion, a search by cases, a direct method or a
//! search for models.

use std::sync::Arc;

use unfail_model::Progress;
use unfail_term::{Deadline, Signature};

use crate::attempt::Attempt;
use crate::direct::Direct;
use crate::outcome::{Statistics, Stop, Verdict};
use crate::preprocess::Prepared;
use crate::splitting::Splitter;
use crate::strategy::{Method, Strategy};

/// Whatever the memory limit, a run holds this many bytes at first and one more for every
/// [`WORK_PER_BYTE`] units of work. Pairs beyond that would never be selected.
const FIRST_BYTES: usize = 300 << 20;
const WORK_PER_BYTE: u64 = 100;

pub(crate) enum Member {
    Completion(Box<Attempt>),
    /// With the bytes that it may hold.
    Cases(Box<Splitter>, usize),
    Direct(Direct),
    Models(Box<unfail_model::Search>),
}

impl Member {
    pub fn new(
        prepared: &Arc<Prepared>,
        strategy: &Strategy,
        trace: bool,
        memory_limit: Option<usize>,
    ) -> Member {
        if let Some(direct) = Direct::new(prepared, strategy, memory_limit) {
            return Member::Direct(direct);
        }
        match strategy.method {
            Method::Completion if strategy.split > 0 && !trace && prepared.has_cases() => {
                let attempt =
                    Attempt::new(prepared, &Strategy { decode: false, ..strategy.clone() }, false);
                let splitter = attempt.into_splitter(1000 * u64::from(strategy.split));
                Member::Cases(Box::new(splitter), memory_limit.unwrap_or(usize::MAX))
            }
            Method::Models => {
                Member::models(prepared, unfail_model::Config { only_size: None, memory_limit })
            }
            _ => Member::Completion(Box::new(Attempt::new(prepared, strategy, trace))),
        }
    }

    pub fn models(prepared: &Prepared, config: unfail_model::Config) -> Member {
        let search = unfail_model::Search::new(&prepared.own_signature, &prepared.clauses, config);
        Member::Models(Box::new(search))
    }

    pub fn attempt(&mut self) -> Option<&mut Attempt> {
        if let Member::Completion(attempt) = self { Some(attempt) } else { None }
    }

    /// That of its answer, if it has symbols of its own.
    pub fn signature(&self) -> Option<&Signature> {
        match self {
            Member::Completion(attempt) => Some(attempt.signature()),
            Member::Cases(splitter, _) => Some(splitter.signature()),
            Member::Direct(direct) => Some(direct.signature()),
            Member::Models(_) => None,
        }
    }

    /// Works for about `work` units. There is no verdict while the member can go on.
    pub fn run(&mut self, work: u64, deadline: &Deadline) -> Option<Verdict> {
        match self {
            Member::Completion(attempt) => attempt.run(work, deadline),
            Member::Cases(splitter, quota) => splitter.run(work, *quota, deadline),
            Member::Direct(direct) => direct.run(work, deadline),
            Member::Models(search) => match search.run(work, deadline) {
                Progress::Found(model) => Some(Verdict::Model(model)),
                Progress::Paused => None,
                Progress::Exhausted if search.has_ruled_out_its_size() => {
                    Some(Verdict::Stopped(Stop::NoModel))
                }
                Progress::Exhausted => Some(Verdict::Stopped(Stop::GaveUp)),
            },
        }
    }

    /// Sheds what it must to stay within `quota` bytes. Returns whether that was enough.
    pub fn fit(&mut self, quota: usize) -> bool {
        let Some(Attempt { completion, .. }) = self.attempt() else { return true };
        let useful = FIRST_BYTES.saturating_add((completion.work() / WORK_PER_BYTE) as usize);
        // Clauses are shed only under a real limit.
        let room = quota.min(useful.max(2 * completion.active_bytes()));
        completion.bytes() <= room || {
            completion.shed(room / 4 * 3);
            completion.bytes() <= quota - quota / 16
        }
    }

    pub fn statistics(&self) -> Statistics {
        let only = |strategies, work| Statistics { strategies, work, ..Statistics::default() };
        match self {
            Member::Completion(attempt) => attempt.statistics(),
            Member::Cases(splitter, _) => splitter.statistics(),
            // Most of these only look at the problem.
            Member::Direct(direct) => only(0, direct.work()),
            Member::Models(search) => only(1, search.work()),
        }
    }
}
