//! When an analysis must stop: at a deadline, or after an amount of counted work.

use std::cell::Cell;
use std::rc::Rc;

use unfail_term::Deadline;

/// A step, such as one propagation of the SAT solver, in the engine's units of about 10 ns.
const STEP: u64 = 10;

/// Clones share the count.
#[derive(Clone, Debug)]
pub struct Meter {
    deadline: Deadline,
    steps_left: Rc<Cell<u64>>,
}

impl Meter {
    pub fn new(deadline: Deadline, work: Option<u64>) -> Meter {
        Meter { deadline, steps_left: Rc::new(Cell::new(work.unwrap_or(u64::MAX) / STEP)) }
    }

    pub fn unlimited() -> Meter {
        Meter::new(Deadline::never(), None)
    }

    pub fn is_out_of_work(&self) -> bool {
        self.steps_left.get() == 0
    }

    pub(crate) fn expired(&self) -> bool {
        !self.allows(0)
    }

    /// Whether work may go on after `steps` that have not been counted yet.
    pub(crate) fn allows(&self, steps: u64) -> bool {
        steps < self.steps_left.get() && !self.deadline.expired()
    }

    pub(crate) fn count(&self, steps: u64) {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps));
    }

    /// Counts `steps`, and says whether work must stop.
    pub(crate) fn expires_after(&self, steps: usize) -> bool {
        self.count(steps as u64);
        self.expired()
    }
}
