//! Every model of a problem with given sizes, one of each isomorphism class.
//!
//! The tables of the problem's own symbols are filled depth first, and only the least of each
//! class is completed. No model has to be remembered, and branches can be walked apart.

mod census;
mod crew;
mod law;
mod layout;
mod minimality;
mod orderly;
mod propagation;
mod walk;
mod witnesses;

#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::sync::Arc;

use unfail_check::model::Counterexample;
use unfail_logic::{Interrupted, Problem, clausify};
use unfail_term::{Deadline, Sort};

use crate::{Config, Model, Progress, Search};
use census::Census;
use crew::{Crew, Member};
pub(crate) use orderly::Orderly;

/// The work that is done alone, so that a short list starts no thread and always has one order.
const HEAD_START: u64 = 2_000_000;

#[derive(Clone, Debug)]
pub struct Limits {
    pub threads: usize,
    /// Bytes for the data of all threads.
    pub memory: Option<usize>,
    pub deadline: Deadline,
}

/// A model in which the problem's formulas have been evaluated.
#[derive(Clone, Debug)]
pub struct Found {
    /// It has tables for the problem's own symbols only.
    pub model: Model,
    /// Where the goal fails, if there is one.
    pub counterexample: Option<Counterexample>,
}

/// Why the list ends before it is known to be whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The deadline has passed.
    Interrupted,
    OutOfMemory,
    /// The tables have more than [`Enumeration::MAX_ENTRIES`] entries.
    TooLarge,
    /// Tables that had to be a model are none, or a thread panicked.
    Fault,
}

impl From<Interrupted> for Stop {
    fn from(_: Interrupted) -> Stop {
        Stop::Interrupted
    }
}

/// The models, as they are found. If a [`Stop`] comes, it is the last item.
pub struct Enumeration {
    census: Arc<Census>,
    crew: Crew,
    member: Member,
    /// The helpers that are still to be started.
    vacancies: usize,
    /// Until there is a model, the finders get half of the time. They can use where the goal
    /// fails and learn from conflicts, so they often find a rare model first, or show there is none.
    scout: Option<Search>,
    /// The model that came from them, which a walk will meet again.
    scouted: Option<Model>,
    ready: VecDeque<Found>,
    /// Once the search is over: the stop that is still to be told.
    ending: Option<Option<Stop>>,
}

impl Enumeration {
    /// The most elements that a sort may have.
    pub const MAX_SIZE: u32 = layout::Set::BITS;
    pub const MAX_ENTRIES: u64 = layout::MAX_ENTRIES;

    /// The models of the assumptions in which, if `question` names any conjectures, one fails.
    ///
    /// # Panics
    /// Unless `sizes` has a size from 1 to [`MAX_SIZE`](Self::MAX_SIZE) for each sort, and 2 for
    /// that of atoms.
    pub fn new(
        problem: Arc<Problem>,
        question: &[usize],
        sizes: &[u32],
        limits: &Limits,
    ) -> Result<Enumeration, Stop> {
        assert!(sizes.iter().all(|size| (1..=Self::MAX_SIZE).contains(size)));
        assert!(sizes.len() == problem.signature.sorts().count());
        assert!(sizes[Sort::BOOLEAN.index()] == 2);
        let named = witnesses::named(&problem);
        let clausification =
            clausify(named.as_ref().unwrap_or(&problem), question, &limits.deadline)?;
        // A quarter is the scout's.
        let memory = limits.memory.map_or(u64::MAX, |bytes| bytes as u64 / 4 * 3);
        let deadline = limits.deadline.part();
        let census =
            Arc::new(Census::new((problem, named), &clausification, sizes, memory, deadline)?);
        let walks = (memory / census.bytes_per_walk()).min(limits.threads as u64) as usize;
        let is_uniform = sizes[2..].iter().all(|&size| size == sizes[0]);
        let memory_limit = limits.memory.map(|bytes| (bytes / 4).min(1 << 28));
        let config = Config { only_size: Some(sizes[0] as usize), memory_limit };
        let scout = || Search::new(&clausification.signature, &clausification.clauses, config);
        Ok(Enumeration {
            crew: Crew::new(census.clone()),
            census,
            member: Member::default(),
            vacancies: walks.saturating_sub(1),
            scout: is_uniform.then(scout),
            scouted: None,
            ready: VecDeque::new(),
            ending: None,
        })
    }

    /// The work done on the calling thread, in units of about 10 ns.
    pub fn work(&self) -> u64 {
        self.member.walk.work()
    }

    /// Searches a little, and tells whether more is to be searched.
    fn advance(&mut self) -> Result<bool, Stop> {
        if !self.crew.meet(&mut self.member, &mut self.ready)? {
            return Ok(false);
        } else if !self.ready.is_empty() {
            return Ok(true);
        }
        let before = self.work();
        self.ready.extend(self.census.step(&mut self.member.walk)?);
        if self.work() < HEAD_START {
            return Ok(true);
        }
        self.crew.hire(std::mem::take(&mut self.vacancies));
        match self.ready.is_empty() {
            true => self.scout(self.work() - before),
            false => Ok(true),
        }
    }

    fn scout(&mut self, work: u64) -> Result<bool, Stop> {
        let Some(scout) = &mut self.scout else { return Ok(true) };
        let (layout, deadline) = (&self.census.layout, &self.census.deadline);
        match scout.run(work, deadline) {
            Progress::Paused => {}
            Progress::Exhausted if scout.has_ruled_out(layout.sizes[0]) => return Ok(false),
            Progress::Exhausted => self.scout = None,
            Progress::Found(model) => {
                self.ready.extend(self.census.adopt(&model)?);
                self.scouted = self.ready.back().map(|found| found.model.clone());
            }
        }
        Ok(true)
    }
}

impl Iterator for Enumeration {
    type Item = Result<Found, Stop>;

    fn next(&mut self) -> Option<Result<Found, Stop>> {
        loop {
            if let Some(found) = self.ready.pop_front() {
                let is_first = self.scout.take().is_some();
                if is_first || self.scouted.take_if(|model| *model == found.model).is_none() {
                    return Some(Ok(found));
                }
            } else if let Some(stop) = &mut self.ending {
                return stop.take().map(Err);
            } else if let result @ (Ok(false) | Err(_)) = self.advance() {
                self.ready.append(&mut self.crew.dismiss());
                self.ending = Some(result.err());
            }
        }
    }
}
