//! Work runs on a thread of its own, while the caller waits without the GIL and heeds Ctrl-C.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::prelude::*;
use unfail::Canceller;

use crate::errors::guard;

/// As much as the command line's main thread has, and more than Python gives its own threads.
const STACK_BYTES: usize = 8 << 20;
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// No thread outlives its work, so a fork finds none missing.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> PyResult<()> {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work)?;
    Ok(())
}

/// Cancels when it is dropped.
#[derive(Default)]
pub struct Leash(pub Canceller);

impl Drop for Leash {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// A receiver that a Python object may hold.
pub struct Inbox<T>(Mutex<Receiver<T>>);

impl<T: Send> Inbox<T> {
    pub fn new(receiver: Receiver<T>) -> Inbox<T> {
        Inbox(Mutex::new(receiver))
    }

    fn receiver(&mut self) -> &mut Receiver<T> {
        self.0.get_mut().expect("it is never locked")
    }

    pub fn take(&mut self) -> Option<T> {
        self.receiver().try_recv().ok()
    }

    /// The next item, or none if the senders have gone. The error is that of a signal.
    pub fn wait(&mut self, py: Python) -> PyResult<Option<T>> {
        loop {
            py.check_signals()?;
            if let Some(item) = self.take() {
                return Ok(Some(item));
            }
            match py.detach(|| self.receiver().recv_timeout(SIGNAL_INTERVAL)) {
                Err(RecvTimeoutError::Timeout) => {}
                other => return Ok(other.ok()),
            }
        }
    }
}

/// At a signal this cancels the work, and returns without waiting for it.
pub fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Canceller) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (canceller, (sender, receiver)) = (Canceller::new(), channel());
    let own = canceller.clone();
    spawn(move || _ = sender.send(guard(|| work(own))))?;
    let result = Inbox::new(receiver).wait(py).inspect_err(|_| canceller.cancel())?;
    result.expect("the thread always answers")
}
