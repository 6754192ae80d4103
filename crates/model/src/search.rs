//! The resumable search, which shares its work among the finders.

use unfail_term::{Clause, Deadline, Signature};

use crate::Model;
use crate::affine::Affine;
use crate::check::Check;
use crate::direct::{Direct, Style};
use crate::enumeration::Orderly;
use crate::finder::{Finder, Outcome, Turn};
use crate::preparation::Prepared;
use crate::sat::Sat;
use crate::sizes::{Refuted, Sizes};
use crate::theory::Theory;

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

const HEAD_START: u64 = 3_000;
const STEEP: u64 = 4;
const DEFAULT_MEMORY: u64 = 1 << 30;

/// A search for a finite model of some clauses.
///
/// Its course depends on the clauses alone, not on how the work is cut into calls of `run`.
pub struct Search {
    original: Theory,
    config: Config,
    prepared: Option<Prepared>,
    finders: Vec<Share>,
    candidate: Option<Check>,
    refuted: Refuted,
    allowed: u64,
    spent: u64,
    /// The work at which the least size that is open became so.
    progressed_at: u64,
}

struct Share {
    name: &'static str,
    finder: Box<dyn Finder>,
    weight: u64,
    spent: u64,
}

/// The finders and their shares of the work. The first is the quickest to start, and has a head start
/// in which it settles the tiniest sizes.
fn finders(prepared: &Theory, original: &Theory) -> Vec<Share> {
    let direct = |make| Box::new(Sizes::<Direct>::new(make));
    // Splitting pays when clauses have many variables, which equations seldom do.
    let is_equational = prepared.clauses.iter().all(|clause| clause.equations().count() <= 1);
    let weights = if is_equational { [4, 4, 1, 4] } else { [1, 2, 4, 1] };
    let share = |name, weight, finder: Box<dyn Finder>| Share { name, finder, weight, spent: 0 };
    let mut finders = vec![
        share("concentric", weights[0], direct(|p, work| Direct::new(Style::Concentric, p, work))),
        share("adaptive", weights[1], direct(|p, work| Direct::new(Style::Adaptive, p, work))),
        share("SAT", weights[2], Box::new(Sizes::new(Sat::new))),
        share("orderly", weights[3], Box::new(Sizes::new(Orderly::new))),
    ];
    finders.extend(Affine::new(original).map(|affine| share("affine", 1, Box::new(affine))));
    finders[1..].iter_mut().for_each(|share| share.spent = HEAD_START * share.weight / weights[0]);
    finders
}

impl Search {
    pub fn new(signature: &Signature, clauses: &[Clause], config: Config) -> Search {
        Search {
            original: Theory::new(signature, clauses),
            config,
            prepared: None,
            finders: Vec::new(),
            candidate: None,
            refuted: Refuted::below(1),
            allowed: 0,
            spent: 0,
            progressed_at: 0,
        }
    }

    /// The work done so far.
    pub fn work(&self) -> u64 {
        self.spent
    }

    /// Whether the size in hand has cost no more than a few times what all smaller ones did.
    pub fn is_advancing(&self) -> bool {
        self.spent <= STEEP * self.progressed_at
    }

    /// Whether it has been shown that no model has this size.
    pub(crate) fn has_ruled_out(&self, size: u32) -> bool {
        self.refuted.contains(size)
    }

    /// Whether it was to look at one size, and has shown that no model has that size.
    pub fn has_ruled_out_its_size(&self) -> bool {
        self.config
            .only_size
            .is_some_and(|size| u32::try_from(size).is_ok_and(|size| self.has_ruled_out(size)))
    }

    /// Searches for `work` more units of about 10 ns. What one call overspends, the next repays.
    pub fn run(&mut self, work: u64, deadline: &Deadline) -> Progress {
        self.allowed = self.allowed.saturating_add(work);
        loop {
            if self.prepared.is_some() && self.finders.is_empty() && self.candidate.is_none() {
                return Progress::Exhausted;
            } else if self.spent >= self.allowed || deadline.expired() {
                return Progress::Paused;
            }
            if let Some(check) = self.candidate.take() {
                if let Some(model) = self.check(check) {
                    return Progress::Found(model);
                }
            } else if self.prepared.is_none() {
                self.prepare();
            } else {
                self.take_turn(deadline);
            }
        }
    }

    /// The search with one of its finders alone.
    #[cfg(test)]
    pub(crate) fn only(mut self, name: &str) -> Search {
        self.prepare();
        self.finders.retain(|share| share.name == name);
        self
    }

    /// Turns grow with the search, so that they cost little at first and are few later.
    fn quantum(&self) -> u64 {
        (self.spent / 16).clamp(2_000, 500_000)
    }

    fn check(&mut self, mut check: Check) -> Option<Model> {
        match check.advance(&self.original, self.spent + self.quantum(), &mut self.spent) {
            Some(true) => return Some(check.model),
            Some(false) => {
                debug_assert!(false, "a finder's model is wrong: {:?}", check.model);
                log::warn!("a candidate model failed its check and was dropped");
            }
            None => self.candidate = Some(check),
        }
        None
    }

    fn prepare(&mut self) {
        let prepared = Prepared::new(&self.original, self.config.only_size);
        self.spent += 20 * self.original.size() as u64;
        self.refuted = Refuted::below(*prepared.sizes.start());
        if !prepared.sizes.is_empty() {
            self.finders = finders(&prepared.theory, &self.original);
        }
        self.prepared = Some(prepared);
    }

    fn take_turn(&mut self, deadline: &Deadline) {
        let Some(prepared) = &self.prepared else { return };
        let behind = |&index: &usize| self.finders[index].spent / self.finders[index].weight;
        let Some(index) = (0..self.finders.len()).min_by_key(behind) else { return };
        let (quantum, least_open) = (self.quantum(), self.refuted.least_open());
        let share = &mut self.finders[index];
        let mut turn = Turn {
            original: &self.original,
            prepared,
            deadline,
            quantum,
            work: 0,
            memory: self.config.memory_limit.map_or(DEFAULT_MEMORY, |limit| limit as u64) / 2,
            refuted: &mut self.refuted,
        };
        let outcome = share.finder.advance(&mut turn);
        share.spent += turn.work.max(1);
        self.spent += turn.work.max(1);
        if self.refuted.least_open() > least_open {
            self.progressed_at = self.spent;
        }
        if let Outcome::Found(model) = outcome {
            let (name, work) = (share.name, self.spent);
            log::debug!(
                "the {name} search found a model of size {} after {work} units",
                model.sizes[0]
            );
            self.candidate = Some(Check::new(model));
            self.finders.remove(index);
        } else if self.refuted.least_open() > *prepared.sizes.end() {
            self.finders.clear();
        } else if matches!(outcome, Outcome::Finished) {
            self.finders.remove(index);
        }
    }
}
