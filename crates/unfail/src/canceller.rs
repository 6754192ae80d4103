//! Stopping a search from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Stops the searches that it was given to, from any thread. Clones are the same canceller.
///
/// ```
/// use unfail::{Canceller, Problem, Prover, Status};
///
/// let canceller = Canceller::new();
/// let prover = Prover::new().canceller(canceller.clone());
/// std::thread::spawn(move || canceller.cancel()).join().unwrap();
///
/// let problem = Problem::parse("x * y = y * x \n goal: a * b = b * b")?;
/// assert_eq!(prover.prove(&problem)?.status(), Status::User);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Canceller(pub(crate) Arc<AtomicBool>);

impl Canceller {
    /// A canceller that has not cancelled yet.
    pub fn new() -> Canceller {
        Canceller::default()
    }

    /// Stops running searches soon, and later ones at once.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// A canceller that cancels when the flag is set, as by a signal handler.
impl From<Arc<AtomicBool>> for Canceller {
    fn from(flag: Arc<AtomicBool>) -> Canceller {
        Canceller(flag)
    }
}
