//! The goals of one problem, answered under the watchdog and handed on in the order of the file.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use unfail::{Observer, Problem, Prover, Statistics, Status};

use crate::limits::Deadline;
use crate::reply::Reply;
use crate::trace::Trace;
use crate::watchdog::{Cause, Watchdog};

/// Where the replies go.
pub trait Recipient: Send + 'static {
    fn take(&mut self, reply: Reply);

    fn progress(&mut self, _statistics: &Statistics) {}

    /// Every goal has its reply, and the watchdog is about to end the process.
    fn last_words(&mut self);
}

/// What has been answered and what is still owed, shared with the watchdog.
pub struct Goals<R>(Arc<Mutex<State<R>>>);

pub struct State<R> {
    pub recipient: R,
    /// One for each reply that is owed.
    names: Vec<String>,
    /// The replies that wait for that of an earlier goal.
    held: BTreeMap<usize, Reply>,
    handed_on: usize,
    /// The goal that is searched, and how far that has come.
    in_hand: usize,
    statistics: Statistics,
    has_proof: bool,
}

impl<R: Recipient> State<R> {
    fn add(&mut self, index: usize, reply: Reply) {
        self.held.insert(index, reply);
        while let Some(reply) = self.held.remove(&self.handed_on) {
            self.handed_on += 1;
            self.recipient.take(reply);
        }
    }

    fn interrupt(&mut self, cause: Cause) {
        while let Some(name) = self.names.get(self.handed_on) {
            let reply = match self.handed_on == self.in_hand {
                true if self.has_proof => {
                    Reply::of_unchecked_proof(name, cause, self.statistics.clone())
                }
                true => Reply::of_interruption(name, cause, self.statistics.clone()),
                false => Reply::of_interruption(name, cause, Statistics::default()),
            };
            self.add(self.handed_on, reply);
        }
        self.recipient.last_words();
    }
}

impl<R: Recipient> Goals<R> {
    /// Until the problem has been read, one reply is owed, under this name.
    pub fn new(name: &str, recipient: R) -> Goals<R> {
        Goals(Arc::new(Mutex::new(State {
            recipient,
            names: vec![name.to_owned()],
            held: BTreeMap::new(),
            handed_on: 0,
            in_hand: 0,
            statistics: Statistics::default(),
            has_proof: false,
        })))
    }

    pub fn lock(&self) -> MutexGuard<'_, State<R>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn last_words(&self) -> impl FnOnce(Cause) + Send + 'static {
        let goals = Goals(self.0.clone());
        move |cause| goals.lock().interrupt(cause)
    }

    /// The watchdog has stood down when this ends.
    pub fn answer(
        &self,
        problem: &Problem,
        prover: &Prover,
        deadline: &Deadline,
        watchdog: &Watchdog,
        trace: Trace,
    ) {
        watchdog.arm(deadline, self.last_words());
        let mut answers = prover.prove_each(problem);
        self.lock().names = answers.parts().iter().map(|part| part.name().to_owned()).collect();
        let mut watcher = Watcher { trace, goals: self, watchdog };
        loop {
            let next = catch_unwind(AssertUnwindSafe(|| answers.next_observed(&mut watcher)));
            watchdog.stand_down();
            let mut state = self.lock();
            let (index, result) = match next {
                Ok(Some((index, result))) => (index, Some(result)),
                Ok(None) => return,
                Err(_) => (state.in_hand, None),
            };
            let name = &state.names[index];
            let reply = match (result, watchdog.signal()) {
                (Some(Ok(answer)), Some(cause)) if answer.status() == Status::User => {
                    Reply::of_interruption(name, cause, answer.statistics())
                }
                (Some(Ok(answer)), _) => Reply::of_answer(name, answer),
                (Some(Err(error)), _) => Reply::of_error(name, &error),
                (None, _) => Reply::of_panic(name),
            };
            state.add(index, reply);
            if state.handed_on == state.names.len() {
                return;
            }
            drop(state);
            watchdog.arm(deadline, self.last_words());
        }
    }
}

struct Watcher<'a, R> {
    trace: Trace,
    goals: &'a Goals<R>,
    watchdog: &'a Watchdog,
}

impl<R: Recipient> Observer for Watcher<'_, R> {
    fn wants_inferences(&self) -> bool {
        self.trace.wants_inferences()
    }

    fn inference(&mut self, line: &str) {
        self.trace.inference(line);
    }

    fn wants_sets(&self) -> bool {
        self.trace.wants_sets()
    }

    fn sets(&mut self, equations: &[(usize, &str)], rules: &[(usize, &str)]) {
        self.trace.sets(equations, rules);
    }

    fn turn_to_goal(&mut self, index: usize) {
        let mut state = self.goals.lock();
        (state.in_hand, state.statistics, state.has_proof) = (index, Statistics::default(), false);
    }

    fn progress(&mut self, statistics: &Statistics) {
        let mut state = self.goals.lock();
        state.statistics = statistics.clone();
        if !self.trace.wants_inferences() {
            state.recipient.progress(statistics);
        }
    }

    fn proof_found(&mut self) {
        self.goals.lock().has_proof = true;
        self.watchdog.wait_for_check();
    }
}
