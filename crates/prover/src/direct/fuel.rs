//! The limits of one try at a computation that need not end.

use unfail_term::Deadline;
use unfail_term::platform::{MAX_RECURSION, maybe_grow};

use super::bank::Bank;

/// Why a try has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    /// A try with more work may get further.
    Work,
    Space,
    Deadline,
}

pub(super) type Tried<T> = Result<T, Halt>;

pub(super) struct Fuel {
    /// The work of the bank at which to stop.
    end: u64,
    bytes: usize,
    deadline: Deadline,
    depth: usize,
    checks: u32,
}

impl Fuel {
    pub fn new(end: u64, bytes: usize, deadline: &Deadline) -> Fuel {
        Fuel { end, bytes, deadline: deadline.clone(), depth: 0, checks: 0 }
    }

    pub fn none() -> Fuel {
        Fuel::new(0, 0, &Deadline::never())
    }

    pub fn check(&mut self, bank: &mut Bank) -> Tried<()> {
        bank.work += 3;
        self.checks = self.checks.wrapping_add(1);
        if bank.work > self.end {
            Err(Halt::Work)
        } else if self.depth > MAX_RECURSION || bank.bytes() > self.bytes {
            Err(Halt::Space)
        } else if self.checks.is_multiple_of(1024) && self.deadline.expired() {
            Err(Halt::Deadline)
        } else {
            Ok(())
        }
    }
}

/// A recursive computation on a bank.
pub(super) trait Fuelled: Sized {
    fn parts(&mut self) -> (&mut Fuel, &mut Bank);

    /// Goes one level down, on a stack that grows as needed.
    fn descend<T>(&mut self, call: impl FnOnce(&mut Self) -> Tried<T>) -> Tried<T> {
        let (fuel, bank) = self.parts();
        fuel.check(bank)?;
        fuel.depth += 1;
        let result = maybe_grow(64 << 10, 4 << 20, || call(self));
        self.parts().0.depth -= 1;
        result
    }
}
