//! The options that limit time, memory and threads.

use std::num::NonZeroUsize;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use unfail::{Canceller, Problem, Prover};

const DEFAULT_TIME: Duration = Duration::from_secs(60);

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
    /// Wall seconds, fractions allowed; 0 for no limit [default: 60, or the file's max_seconds]
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub time_limit: Option<Duration>,

    /// Megabytes [default: 80% of what the machine or its cgroup has]
    #[arg(long, value_name = "MB")]
    pub memory_limit: Option<NonZeroUsize>,

    /// Number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
}

impl Limits {
    pub fn time(&self) -> Option<Duration> {
        time(self.time_limit, None)
    }

    /// The end of the time limit, counted from the start of the process.
    pub fn deadline(&self) -> Deadline {
        Deadline::since(*START, self.time())
    }

    /// The same, once the problem has had its say.
    pub fn deadline_for(&self, problem: &Problem, earlier: Deadline) -> Deadline {
        Deadline {
            canceller: earlier.canceller,
            ..Deadline::since(*START, time(self.time_limit, Some(problem)))
        }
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

/// The limit that the option sets, or else the problem.
pub fn time(option: Option<Duration>, problem: Option<&Problem>) -> Option<Duration> {
    let limit = option.or(problem.and_then(Problem::time_limit)).unwrap_or(DEFAULT_TIME);
    (!limit.is_zero()).then_some(limit)
}

/// When work is to stop, and a way to stop it sooner.
#[derive(Clone, Default)]
pub struct Deadline {
    pub at: Option<Instant>,
    pub canceller: Canceller,
}

impl Deadline {
    pub fn since(start: Instant, time: Option<Duration>) -> Deadline {
        Deadline { at: time.and_then(|time| start.checked_add(time)), canceller: Canceller::new() }
    }

    /// Limits a prover to the time that is left, and to what the process can still spare of `memory`.
    pub fn bind(&self, prover: Prover, memory: Option<usize>) -> Prover {
        let left = self.at.map(|at| at.saturating_duration_since(Instant::now()));
        let prover = prover.time_limit(left).canceller(self.canceller.clone());
        let Some(memory) = memory else { return prover };
        // The rest is for the allocator's slack and for the proof.
        prover.memory_limit(memory.saturating_sub(crate::memory::resident().unwrap_or(0)) / 4 * 3)
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    (text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()))
        .ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".to_owned())
}
