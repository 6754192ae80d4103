//! The resumable search, which shares its work among the finders.

use unfail_term::{Clause, Deadline, Signature};

use crate::finder::{Finder, Outcome, Turn};
use crate::preparation::Prepared;
use crate::theory::Theory;
use crate::{Interrupted, Model, evaluate, sat};

#[derive(Clone, Copy, Debug, Default)]
pub struct Config {
    /// Look only for models in which every sort has this size.
    pub only_size: Option<usize>,
    /// Bytes for the search's own data.
    pub memory_limit: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    /// A model in which every clause has been evaluated.
    Found(Model),
    /// The work is spent or the deadline has passed.
    Paused,
    /// No size is left that is allowed and fits in memory. This says nothing of satisfiability.
    Exhausted,
}

const DEFAULT_MEMORY: u64 = 1 << 30;

/// A search for a finite model of some clauses.
///
/// Its course depends on the clauses alone, not on how the work is cut into calls of `run`.
pub struct Search {
    original: Theory,
    config: Config,
    prepared: Option<Prepared>,
    finders: Vec<Share>,
    /// A model that the deadline kept from being checked.
    candidate: Option<Model>,
    least: u32,
    allowed: u64,
    spent: u64,
}

struct Share {
    finder: Box<dyn Finder>,
    weight: u64,
    spent: u64,
}

impl Search {
    pub fn new(signature: &Signature, clauses: &[Clause], config: Config) -> Search {
        Search {
            original: Theory::new(signature, clauses),
            config,
            prepared: None,
            finders: Vec::new(),
            candidate: None,
            least: 1,
            allowed: 0,
            spent: 0,
        }
    }

    /// The work done so far.
    pub fn work(&self) -> u64 {
        self.spent
    }

    /// Whether the search has shown that no model has an allowed size, as opposed to having met
    /// sizes too large to try. The claim is not checked, and must not become a status.
    pub fn ruled_out_size(&self) -> bool {
        self.config.only_size.is_some_and(|size| self.least as usize > size)
    }

    /// Searches for `work` more units of about 10 ns. What one call overspends, the next repays.
    pub fn run(&mut self, work: u64, deadline: &Deadline) -> Progress {
        self.allowed = self.allowed.saturating_add(work);
        loop {
            if let Some(model) = self.candidate.take() {
                match evaluate::satisfies(&model, &self.original, deadline) {
                    Ok(true) => return Progress::Found(model),
                    Ok(false) => {
                        debug_assert!(false, "a finder's model is wrong: {model:?}");
                        log::warn!("a candidate model failed its check and was dropped");
                    }
                    Err(Interrupted) => self.candidate = Some(model),
                }
            }
            if self.prepared.is_some() && self.finders.is_empty() && self.candidate.is_none() {
                return Progress::Exhausted;
            } else if self.spent >= self.allowed || deadline.expired() {
                return Progress::Paused;
            }
            match self.prepared {
                None => self.prepare(),
                Some(_) => self.take_turn(deadline),
            }
        }
    }

    fn prepare(&mut self) {
        let prepared = Prepared::new(&self.original, self.config.only_size);
        self.spent += 20 * self.original.size() as u64;
        self.least = *prepared.sizes.start();
        let mut add = |weight, finder| self.finders.push(Share { finder, weight, spent: 0 });
        if !prepared.sizes.is_empty() {
            add(4, Box::new(sat::Sizes::default()));
        }
        self.prepared = Some(prepared);
    }

    fn take_turn(&mut self, deadline: &Deadline) {
        let Some(prepared) = &self.prepared else { return };
        let behind = |&index: &usize| self.finders[index].spent / self.finders[index].weight;
        let Some(index) = (0..self.finders.len()).min_by_key(behind) else { return };
        let share = &mut self.finders[index];
        let mut turn = Turn {
            original: &self.original,
            prepared,
            deadline,
            quantum: (self.spent / 16).clamp(2_000, 1_000_000),
            work: 0,
            memory: self.config.memory_limit.map_or(DEFAULT_MEMORY, |limit| limit as u64) / 2,
            least: &mut self.least,
        };
        let outcome = share.finder.advance(&mut turn);
        share.spent += turn.work.max(1);
        self.spent += turn.work.max(1);
        if let Outcome::Found(model) = outcome {
            let (name, work) = (share.finder.name(), self.spent);
            log::debug!("{name} found a model of size {} after {work} units", model.sizes[0]);
            self.candidate = Some(model);
            self.finders.remove(index);
        } else if self.least > *prepared.sizes.end() {
            self.finders.clear();
        } else if matches!(outcome, Outcome::Finished) {
            self.finders.remove(index);
        }
    }
}
