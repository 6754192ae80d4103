//! What the workers of a portfolio share: who has done how much, and whose turn it is.

use unfail_term::Signature;

use crate::exchange::Exchange;
use crate::member::Member;
use crate::outcome::{Statistics, Stop, Verdict};
use crate::schedule::Schedule;

/// While it advances, the search for models gets so many times its share, up to this much work.
const BONUS: u64 = 3;
const MAX_BONUS: u64 = 15_000_000;

#[derive(Default)]
enum State {
    #[default]
    Unstarted,
    Idle(Member),
    Running,
    Ended,
}

/// The place of one strategy.
#[derive(Default)]
pub(crate) struct Seat {
    state: State,
    statistics: Statistics,
    /// The work that it is to have done, by the steps so far.
    pub target: u64,
    /// Whether it has yet to begin its latest step.
    pub is_new_step: bool,
    /// Its work at the end of its current slice, which a pause may have interrupted.
    pub slice_end: u64,
    /// Whether it is a search for models that gets through its sizes quickly.
    is_advancing: bool,
}

impl Seat {
    fn is_free(&self) -> bool {
        matches!(self.state, State::Unstarted | State::Idle(_))
    }
}

#[derive(Default)]
pub(crate) struct Board {
    pub seats: Vec<Seat>,
    next_step: usize,
    pub answer: Option<(String, Signature, Verdict)>,
    /// Why a member has ended, if one has done more than give up.
    pub stop: Option<Stop>,
    pub exchange: Exchange,
}

impl Board {
    /// `first` stands in for the first strategy.
    pub fn new(strategies: usize, mut first: Option<Member>) -> Board {
        let state = |_| first.take().map_or(State::Unstarted, State::Idle);
        let seats = (0..strategies).map(state).map(|state| Seat { state, ..Seat::default() });
        Board { seats: seats.collect(), ..Board::default() }
    }

    pub fn statistics(&self) -> Statistics {
        self.seats.iter().map(|seat| seat.statistics).sum()
    }

    pub fn work(&self) -> u64 {
        self.seats.iter().map(|seat| seat.statistics.work).sum()
    }

    pub fn living(&self) -> impl Iterator<Item = &Seat> {
        self.seats.iter().filter(|seat| !matches!(seat.state, State::Ended))
    }

    /// Takes a seat that is behind its target, raising the targets until there is one. Its member
    /// comes with it, if that has started.
    pub fn claim(&mut self, schedule: &Schedule) -> Option<(usize, Option<Member>)> {
        while self.answer.is_none() && self.seats.iter().any(Seat::is_free) {
            let is_behind = |seat: &Seat| seat.is_free() && seat.statistics.work < seat.target;
            if let Some(index) = self.seats.iter().position(is_behind) {
                return match std::mem::replace(&mut self.seats[index].state, State::Running) {
                    State::Idle(member) => Some((index, Some(member))),
                    _ => Some((index, None)),
                };
            }
            let (index, mut target) = schedule.step(self.next_step);
            if self.seats[index].is_advancing {
                target = target.max(target.saturating_mul(BONUS).min(MAX_BONUS));
            }
            (self.seats[index].target, self.seats[index].is_new_step) = (target, true);
            self.next_step += 1;
        }
        None
    }

    pub fn take_idle(&mut self, index: usize) -> Option<Member> {
        match std::mem::replace(&mut self.seats[index].state, State::Ended) {
            State::Idle(member) => Some(member),
            _ => None,
        }
    }

    pub fn release(&mut self, index: usize, member: Member, has_ended: bool) {
        self.seats[index].statistics = member.statistics();
        self.seats[index].is_advancing = matches!(&member, Member::Models(it) if it.is_advancing());
        self.seats[index].state = if has_ended { State::Ended } else { State::Idle(member) };
    }

    /// The bytes that a member may hold. Each may have an equal share of `limit`, and whatever
    /// small ones leave of theirs.
    pub fn quota(&self, index: usize, limit: usize) -> usize {
        let (living, own) = (self.living().count(), self.seats[index].statistics.bytes as usize);
        let all: usize = self.living().map(|seat| seat.statistics.bytes as usize).sum();
        let free = limit.saturating_sub(all - own);
        let quota = if living == 1 { limit } else { (limit / living).max(free / 2) };
        quota.min(free.max(own))
    }
}
