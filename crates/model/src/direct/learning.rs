//! Clauses about entries, and learning one from a conflict.

use super::instances::Instances;
use super::tables::{Lit, Place, Reason, Tables};

#[derive(Default)]
struct Clause {
    /// The first two are watched. A clause that has been forgotten has none.
    lits: Vec<Lit>,
    /// The number of decision levels that it spanned when it was learnt, or 0 if it was given.
    glue: u32,
    is_used: bool,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: u32,
    /// Another literal of the clause. While it is true the clause need not be read.
    blocker: Lit,
}

pub(super) struct Clauses {
    clauses: Vec<Clause>,
    free: Vec<u32>,
    watches: Vec<Vec<Watch>>,
    seen: Vec<bool>,
}

/// A clause whose first literal is forced at `level`.
pub(super) struct Lesson {
    pub lits: Vec<Lit>,
    pub level: u32,
    pub glue: u32,
    /// The entries that took part in the conflict.
    pub involved: Vec<Place>,
}

impl Clauses {
    pub fn new(tables: &Tables) -> Clauses {
        let claims = tables.levels.len();
        let (watches, seen) = (vec![Vec::new(); 2 * claims], vec![false; claims]);
        Clauses { clauses: Vec::new(), free: Vec::new(), watches, seen }
    }

    /// Stores a clause of two literals or more, and watches the first two.
    pub fn attach(&mut self, lits: Vec<Lit>, glue: u32) -> Reason {
        let clause = self.free.pop().unwrap_or_else(|| {
            self.clauses.push(Clause::default());
            self.clauses.len() as u32 - 1
        });
        self.watches[lits[0].index()].push(Watch { clause, blocker: lits[1] });
        self.watches[lits[1].index()].push(Watch { clause, blocker: lits[0] });
        self.clauses[clause as usize] = Clause { lits, glue, is_used: true };
        Reason::Clause(clause)
    }

    /// Visits the clauses that watch a literal which has become false.
    #[inline]
    pub fn wake(&mut self, lit: Lit, tables: &mut Tables, work: &mut u64) -> Result<(), Reason> {
        if self.watches[lit.index()].is_empty() {
            return Ok(());
        }
        let mut watches = std::mem::take(&mut self.watches[lit.index()]);
        *work += 1 + watches.len() as u64 / 2;
        let mut result = Ok(());
        watches.retain_mut(|watch| {
            if result.is_err() || tables.is_true(watch.blocker) {
                return true;
            }
            *work += 4;
            let lits = &mut self.clauses[watch.clause as usize].lits;
            if lits[0] == lit {
                lits.swap(0, 1);
            }
            watch.blocker = lits[0];
            if tables.is_true(lits[0]) {
                return true;
            } else if let Some(at) = (2..lits.len()).find(|&at| !tables.is_false(lits[at])) {
                lits.swap(1, at);
                self.watches[lits[1].index()].push(*watch);
                return false;
            } else if tables.is_false(lits[0]) {
                result = Err(Reason::Clause(watch.clause));
            } else {
                tables.assign(lits[0], Reason::Clause(watch.clause));
            }
            true
        });
        self.watches[lit.index()] = watches;
        result
    }

    /// The false literals behind `forced`, or behind a conflict.
    fn explain(
        &mut self,
        reason: Reason,
        forced: Option<Lit>,
        (tables, instances): (&Tables, &mut Instances),
        out: &mut Vec<Lit>,
    ) {
        out.clear();
        let place = forced.map(|lit| tables.place_of(lit));
        match reason {
            Reason::Decision => {}
            Reason::Filled => out.extend(place.map(|place| !tables.filling(place))),
            Reason::Instance(instance) => instances.explain(instance, place, tables, out),
            Reason::Clause(clause) => {
                let clause = &mut self.clauses[clause as usize];
                clause.is_used = true;
                out.extend(clause.lits.iter().filter(|&&lit| Some(lit) != forced));
            }
        }
    }

    /// Resolves a conflict back to the first unique implication point.
    pub fn analyze(
        &mut self,
        conflict: Reason,
        tables: &Tables,
        instances: &mut Instances,
        work: &mut u64,
    ) -> Lesson {
        let level_of = |lit: Lit| tables.levels[lit.claim()];
        let (mut lits, mut marked, mut causes) = (Vec::new(), Vec::new(), Vec::new());
        let (mut open, mut trail) = (0, tables.trail.iter().rev());
        self.explain(conflict, None, (tables, instances), &mut causes);
        let pivot = loop {
            *work += 4 + causes.len() as u64;
            for &cause in &causes {
                // One filled entry is a better cause than each of the values that it excludes.
                let cause = match tables.reasons[cause.claim()] {
                    Reason::Filled => !tables.filling(tables.place_of(cause)),
                    _ => cause,
                };
                if level_of(cause) > 0 && !std::mem::replace(&mut self.seen[cause.claim()], true) {
                    marked.push(cause);
                    match level_of(cause) == tables.level() {
                        true => open += 1,
                        false => lits.push(cause),
                    }
                }
            }
            let &last = (trail.find(|lit| self.seen[lit.claim()]))
                .expect("a conflict has a cause at its own level");
            open -= 1;
            if open == 0 {
                break last;
            }
            self.explain(
                tables.reasons[last.claim()],
                Some(last),
                (tables, instances),
                &mut causes,
            );
        };
        // A literal whose causes are all in the clause adds nothing to it.
        lits.retain(|&lit| {
            let reason = tables.reasons[lit.claim()];
            self.explain(reason, Some(!lit), (tables, instances), &mut causes);
            *work += 4 + causes.len() as u64;
            matches!(reason, Reason::Decision)
                || causes.iter().any(|&cause| level_of(cause) > 0 && !self.seen[cause.claim()])
        });
        marked.iter().for_each(|lit| self.seen[lit.claim()] = false);
        lits.push(!pivot);
        lits.sort_by_key(|&lit| std::cmp::Reverse(level_of(lit)));
        Lesson {
            level: lits.get(1).map_or(0, |&lit| level_of(lit)),
            glue: lits.chunk_by(|&a, &b| level_of(a) == level_of(b)).count() as u32,
            lits,
            involved: marked.into_iter().map(|lit| tables.place_of(lit)).collect(),
        }
    }

    /// Forgets the worse half of the learnt clauses. Nothing may be decided.
    pub fn forget(&mut self, work: &mut u64) {
        let is_learnt = |&index: &u32| {
            let clause = &self.clauses[index as usize];
            clause.glue > 2 && clause.lits.len() > 3
        };
        let mut learnt: Vec<u32> = (0..self.clauses.len() as u32).filter(is_learnt).collect();
        learnt.sort_by_key(|&index| {
            let clause = &mut self.clauses[index as usize];
            (!clause.is_used, clause.glue, clause.lits.len())
        });
        for &index in &learnt[learnt.len() / 2..] {
            self.clauses[index as usize] = Clause::default();
            self.free.push(index);
        }
        self.clauses.iter_mut().for_each(|clause| clause.is_used = false);
        for watches in &mut self.watches {
            watches.retain(|watch| !self.clauses[watch.clause as usize].lits.is_empty());
        }
        *work += (self.watches.len() / 4 + 10 * self.clauses.len()) as u64;
    }
}
