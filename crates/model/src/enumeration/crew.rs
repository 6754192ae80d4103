//! Threads that share one tree. A walk gives a branch away whenever another has none.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use unfail_term::platform::Instant;

use super::census::Census;
use super::walk::{Branch, Walk};
use super::{Found, Stop};

/// How long a helper keeps its models to itself, and how many.
const BATCH_TIME: Duration = Duration::from_millis(1);
const BATCH_ENTRIES: usize = 1 << 12;

/// Helpers wait while this many of their batches could be lying unread.
const UNREAD_BATCHES: usize = 16;

struct Board {
    branches: Vec<Branch>,
    /// The walks that there are, and those of them that are on a branch.
    walks: usize,
    busy: usize,
    found: VecDeque<Found>,
    stop: Option<Stop>,
}

struct Shared {
    census: Arc<Census>,
    board: Mutex<Board>,
    changed: Condvar,
}

/// A walk, and whether the board counts it as busy.
#[derive(Default)]
pub(super) struct Member {
    pub walk: Walk,
    is_busy: bool,
}

pub(super) struct Crew {
    shared: Arc<Shared>,
    helpers: Vec<JoinHandle<()>>,
}

impl Crew {
    /// A crew of one, the caller, with the whole tree before it.
    pub fn new(census: Arc<Census>) -> Crew {
        let branches = vec![Branch::new()];
        let board = Board { branches, walks: 1, busy: 0, found: VecDeque::new(), stop: None };
        let shared = Shared { census, board: Mutex::new(board), changed: Condvar::new() };
        Crew { shared: Arc::new(shared), helpers: Vec::new() }
    }

    /// Starts as many of `count` helpers as the system allows.
    pub fn hire(&mut self, count: usize) {
        let spawn = |_| {
            let shared = self.shared.clone();
            thread::Builder::new().spawn(move || shared.help()).ok()
        };
        self.helpers.extend((0..count).map_while(spawn));
    }

    /// Moves what the helpers have found to `found`, which is empty, or else gets the caller's
    /// `member` a branch. It waits for either, and returns `false` when the tree is done.
    pub fn meet(&self, member: &mut Member, found: &mut VecDeque<Found>) -> Result<bool, Stop> {
        let mut board = self.shared.lock();
        loop {
            self.shared.trade(&mut board, member);
            if !board.found.is_empty() {
                std::mem::swap(found, &mut board.found);
                self.shared.changed.notify_all();
                return Ok(true);
            } else if let Some(stop) = board.stop {
                return Err(stop);
            } else if member.is_busy || board.busy == 0 {
                return Ok(member.is_busy);
            }
            board = self.shared.wait(board);
        }
    }

    /// Ends the helpers, and returns the models that were not yet handed over.
    pub fn dismiss(&mut self) -> VecDeque<Found> {
        self.shared.stop(Stop::Interrupted);
        self.helpers.drain(..).for_each(|helper| _ = helper.join());
        std::mem::take(&mut self.shared.lock().found)
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        self.dismiss();
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait<'a>(&self, board: MutexGuard<'a, Board>) -> MutexGuard<'a, Board> {
        self.changed.wait(board).unwrap_or_else(PoisonError::into_inner)
    }

    fn stop(&self, stop: Stop) {
        self.lock().stop.get_or_insert(stop);
        self.census.deadline.cancel();
        self.changed.notify_all();
    }

    /// Takes a branch for a member that has none, or gives one of its own to those who wait.
    fn trade(&self, board: &mut Board, member: &mut Member) {
        if member.walk.is_idle() {
            let branch = board.branches.pop();
            let was_busy = std::mem::replace(&mut member.is_busy, branch.is_some());
            board.busy = board.busy + usize::from(member.is_busy) - usize::from(was_busy);
            match branch {
                Some(branch) => member.walk.start(branch),
                None if was_busy => self.changed.notify_all(),
                None => {}
            }
        }
        while board.busy + board.branches.len() < board.walks
            && let Some(branch) = member.walk.split()
        {
            board.branches.push(branch);
            self.changed.notify_all();
        }
    }

    fn help(&self) {
        let mut found = Vec::new();
        let result = catch_unwind(AssertUnwindSafe(|| self.work(&mut found)));
        self.lock().found.extend(found);
        if let Err(stop) = result.unwrap_or(Err(Stop::Fault)) {
            self.stop(stop);
        }
    }

    fn work(&self, found: &mut Vec<Found>) -> Result<(), Stop> {
        let batch = 1 + BATCH_ENTRIES / (16 + self.census.layout.order.len());
        let mut member = Member::default();
        self.lock().walks += 1;
        loop {
            let mut board = self.lock();
            if !found.is_empty() {
                board.found.extend(found.drain(..));
                self.changed.notify_all();
            }
            loop {
                self.trade(&mut board, &mut member);
                if board.stop.is_some() || board.busy + board.branches.len() == 0 {
                    return Ok(());
                } else if member.is_busy && board.found.len() < UNREAD_BATCHES * batch {
                    break;
                }
                board = self.wait(board);
            }
            drop(board);
            let start = Instant::now();
            while !member.walk.is_idle() && found.len() < batch && start.elapsed() < BATCH_TIME {
                found.extend(self.census.step(&mut member.walk)?);
            }
        }
    }
}
