//! When to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::platform::Instant;

/// A moment at which work stops, and a flag that stops it sooner. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Deadline {
    pub at: Option<Instant>,
    pub cancelled: Arc<AtomicBool>,
    /// The flag of the deadline that this one is a part of.
    pub outer: Option<Arc<AtomicBool>>,
}

impl Deadline {
    pub fn never() -> Deadline {
        Deadline::default()
    }

    pub fn after(duration: Duration) -> Deadline {
        Deadline { at: Instant::now().checked_add(duration), ..Deadline::default() }
    }

    /// A deadline that expires with this one, and can be cancelled without it.
    pub fn part(&self) -> Deadline {
        Deadline { at: self.at, cancelled: Arc::default(), outer: Some(self.cancelled.clone()) }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.outer.iter().chain([&self.cancelled]).any(|flag| flag.load(Ordering::Relaxed))
    }

    /// Whether work must stop, for either reason.
    pub fn expired(&self) -> bool {
        self.is_cancelled() || self.at.is_some_and(|at| Instant::now() >= at)
    }
}
