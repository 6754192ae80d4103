//! Keeping a few threads of a pool awake.
//!
//! Most batches of overlaps take less time than waking a thread does.

use std::sync::{Arc, Mutex};

use rayon::{ThreadPool, Yield};

/// Only batches that are worth a wake-up have work for more threads.
const AWAKE: usize = 4;

/// Runs `job` in a pool that nothing else uses, while other threads poll for its work.
pub(crate) fn with_standby<T: Send>(pool: &ThreadPool, job: impl FnOnce() -> T + Send) -> T {
    // The token is dropped when the job ends, even by a panic.
    let token = Arc::new(());
    let (running, job) = (Arc::downgrade(&token), Mutex::new(Some((job, token))));
    let results = pool.broadcast(|thread| {
        if thread.index() == 0 {
            let (job, _token) = job.lock().ok()?.take()?;
            return Some(job());
        }
        while thread.index() < AWAKE && running.strong_count() > 0 {
            if rayon::yield_now() != Some(Yield::Executed) {
                std::thread::yield_now();
            }
        }
        None
    });
    results.into_iter().flatten().next().expect("the first thread ran the job")
}
