//! Ends the process with a status when a limit or a signal strikes and the work does not stop.
//!
//! The work is first asked to stop, through its deadline, so that it can print what it has.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::signal;

use crate::limits::Deadline;
use crate::output::Exit;

const TICK: Duration = Duration::from_millis(10);
/// How long the work has to stop by itself.
const GRACE: Duration = Duration::from_millis(40);
/// How long past the limit a proof that has been found may take to be checked.
pub const GRACE_FOR_CERTIFICATE: Duration = Duration::from_secs(1);
/// How long after a signal an answer may still take to be checked and printed.
const GRACE_FOR_ANSWER: Duration = Duration::from_secs(5);

/// Why work is cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The time limit, SIGALRM or SIGXCPU.
    Timeout,
    /// SIGINT or SIGTERM.
    User,
    MemoryOut,
}

/// The signals that end a run, caught from now on.
#[derive(Clone)]
pub struct Signals(Arc<AtomicUsize>);

impl Signals {
    const USER: usize = 1;
    const TIMEOUT: usize = 2;

    pub fn catch() -> Signals {
        let caught = Arc::new(AtomicUsize::new(0));
        for (signal, meaning) in [
            (signal::SIGINT, Signals::USER),
            (signal::SIGTERM, Signals::USER),
            #[cfg(unix)]
            (signal::SIGALRM, Signals::TIMEOUT),
            #[cfg(unix)]
            (signal::SIGXCPU, Signals::TIMEOUT),
        ] {
            if let Err(error) = signal_hook::flag::register_usize(signal, caught.clone(), meaning) {
                log::warn!("cannot catch signal {signal}: {error}");
            }
        }
        Signals(caught)
    }

    pub fn caught(&self) -> Option<Cause> {
        match self.0.load(Ordering::Relaxed) {
            Signals::USER => Some(Cause::User),
            Signals::TIMEOUT => Some(Cause::Timeout),
            _ => None,
        }
    }
}

struct Orders {
    deadline: Deadline,
    grace: Duration,
    /// Present while the watchdog may end the process.
    last_words: Option<Box<dyn FnOnce(Cause) + Send>>,
}

#[derive(Clone)]
pub struct Watchdog {
    /// The watchdog holds the lock as it ends the process.
    orders: Arc<Mutex<Orders>>,
    signals: Option<Signals>,
}

impl Watchdog {
    /// Cancels `deadline` on a signal. If the watchdog is still armed just after that or after the
    /// deadline, or if the process outgrows `memory` bytes, it calls `last_words` and exits.
    pub fn start(
        deadline: &Deadline,
        memory: Option<usize>,
        last_words: impl FnOnce(Cause) + Send + 'static,
    ) -> Watchdog {
        let watchdog = Watchdog::spawn(memory, Some(Signals::catch()));
        watchdog.arm(deadline, last_words);
        watchdog
    }

    /// A watchdog that waits to be armed, and leaves signals their default effect.
    pub fn unarmed(memory: Option<usize>) -> Watchdog {
        Watchdog::spawn(memory, None)
    }

    fn spawn(memory: Option<usize>, signals: Option<Signals>) -> Watchdog {
        let orders = Orders { deadline: Deadline::default(), grace: GRACE, last_words: None };
        let watchdog = Watchdog { orders: Arc::new(Mutex::new(orders)), signals };
        let watcher = watchdog.clone();
        thread::spawn(move || watcher.watch(memory));
        watchdog
    }

    /// Replaces the deadline and the last words, also after [`stand_down`](Self::stand_down).
    pub fn arm(&self, deadline: &Deadline, last_words: impl FnOnce(Cause) + Send + 'static) {
        *self.orders() = Orders {
            deadline: deadline.clone(),
            grace: GRACE,
            last_words: Some(Box::new(last_words)),
        };
    }

    /// Allows some more time, since a proof is being checked. The memory is still watched.
    pub fn wait_for_check(&self) {
        self.orders().grace = GRACE_FOR_CERTIFICATE;
    }

    /// Call this before printing an answer. If the watchdog has spoken, it never returns.
    pub fn stand_down(&self) {
        self.orders().last_words = None;
    }

    /// What the signal that cancelled the deadline means, if one did.
    pub fn signal(&self) -> Option<Cause> {
        self.signals.as_ref()?.caught()
    }

    fn orders(&self) -> MutexGuard<'_, Orders> {
        self.orders.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(&self, memory: Option<usize>) -> ! {
        let mut signalled = None;
        loop {
            thread::sleep(TICK);
            let (mut orders, now) = (self.orders(), Instant::now());
            let is_over = |since: Option<Instant>, grace| since.is_some_and(|at| now - at >= grace);
            let cause = if let Some(cause) = self.signal() {
                orders.deadline.canceller.cancel();
                is_over(Some(*signalled.get_or_insert(now)), orders.grace).then_some(cause)
            } else if is_over(orders.deadline.at, orders.grace) {
                Some(Cause::Timeout)
            } else {
                memory.is_some_and(is_outgrown).then_some(Cause::MemoryOut)
            };
            if let Some((cause, last_words)) =
                cause.and_then(|c| Some((c, orders.last_words.take()?)))
            {
                last_words(cause);
                Exit::Undecided.now();
            }
            if is_over(signalled, GRACE_FOR_ANSWER) {
                Exit::Undecided.now();
            }
        }
    }
}

/// The search sheds pairs to stay under the limit, so this is for what cannot be shed.
fn is_outgrown(limit: usize) -> bool {
    crate::memory::resident().is_some_and(|bytes| bytes > limit.saturating_add(limit / 20))
}
