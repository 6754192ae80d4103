//! The options that limit time, memory and threads.

use std::num::NonZeroUsize;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use unfail::Prover;
use unfail_term::Deadline;

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

/// Marks the moment that time limits count from.
pub fn start_clock() {
    LazyLock::force(&START);
}

pub fn elapsed() -> Duration {
    START.elapsed()
}

#[derive(Clone, Debug, clap::Args)]
pub struct Limits {
    /// Wall seconds, fractions allowed; 0 for no limit
    #[arg(long, value_name = "S", default_value = "60", value_parser = seconds)]
    pub time_limit: Duration,

    /// Megabytes [default: 80% of what the machine or its cgroup has]
    #[arg(long, value_name = "MB")]
    pub memory_limit: Option<NonZeroUsize>,

    /// Number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
}

impl Limits {
    pub fn time(&self) -> Option<Duration> {
        (!self.time_limit.is_zero()).then_some(self.time_limit)
    }

    /// The end of the time limit, counted from the start of the process.
    pub fn deadline(&self) -> Deadline {
        Deadline { at: self.time().and_then(|time| START.checked_add(time)), ..Deadline::never() }
    }

    /// The bytes that the whole process may use.
    pub fn memory(&self) -> Option<usize> {
        match self.memory_limit {
            Some(megabytes) => Some(megabytes.get().saturating_mul(1 << 20)),
            None => crate::memory::available().map(|bytes| bytes / 5 * 4),
        }
    }

    pub fn threads(&self) -> usize {
        match self.threads {
            Some(threads) => threads.into(),
            None => std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
        }
    }
}

/// The end of a time limit that begins now.
pub fn deadline_after(time: Option<Duration>) -> Deadline {
    time.map_or_else(Deadline::never, Deadline::after)
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    (text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()))
        .ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".to_owned())
}

/// Limits the search for one of `goals` goals to an equal share of the time that is left, and to
/// what the process can still spare of `memory`.
pub fn share(prover: Prover, deadline: &Deadline, goals: usize, memory: Option<usize>) -> Prover {
    let left = deadline.at.map(|at| at.saturating_duration_since(Instant::now()));
    let prover = prover.time_limit(left.map(|left| left.div_f64(goals as f64)));
    let Some(memory) = memory else { return prover };
    // The rest is for the allocator's slack and for the proof.
    prover.memory_limit(memory.saturating_sub(crate::memory::resident().unwrap_or(0)) / 4 * 3)
}
