//! The search at one size: decide an entry, propagate, and learn from a conflict.

use unfail_term::Symbol;

use super::Style;
use super::instances::Instances;
use super::learning::Clauses;
use super::program::{Program, Verdict};
use super::tables::{Lit, Place, Reason, Tables};
use crate::finder::Turn;
use crate::symmetry::{Entry, Symmetry};
use crate::{Element, Tuples};

/// The conflicts in the shortest run between restarts.
const RUN: u64 = 100;
/// How much more the next conflict counts than this one.
const BUMP_GROWTH: f32 = 1.1;
/// A check stops when it has found this many broken instances, or this long after the first.
const BROKEN_PER_CHECK: usize = 20;
const CHECK_PATIENCE: u64 = 2000;

/// A walk through all instances of some clauses.
struct Sweep {
    clauses: Vec<usize>,
    assignments: Option<Tuples>,
    /// The instances that the full tables have been found to break.
    broken: Vec<(usize, Vec<Element>)>,
}

pub(crate) struct Attempt {
    style: Style,
    tables: Tables,
    instances: Instances,
    clauses: Clauses,
    /// How much of the trail the clauses and the instances have seen.
    heads: [usize; 2],
    /// The clauses whose instances are still to be added.
    loading: Sweep,
    /// The clauses with so many instances that each is added only when full tables break it.
    deferred: Vec<usize>,
    checking: Option<Sweep>,
    activity: Vec<f32>,
    bump: f32,
    /// The value that each entry had last.
    saved: Vec<Option<Lit>>,
    conflicts: u64,
    next_restart: u64,
    restarts: u64,
    next_forgetting: u64,
    is_refuted: bool,
}

impl Sweep {
    fn new(clauses: Vec<usize>) -> Sweep {
        Sweep { clauses, assignments: None, broken: Vec::new() }
    }

    fn next(&mut self, programs: &[Program]) -> Option<(usize, &[Element])> {
        loop {
            let clause = *self.clauses.last()?;
            let sizes = &programs[clause].sizes;
            if self.assignments.get_or_insert_with(|| Tuples::new(sizes)).advance().is_some() {
                return self.assignments.as_ref().map(|tuples| (clause, tuples.current()));
            }
            self.clauses.pop();
            self.assignments = None;
        }
    }
}

impl Attempt {
    /// Only the `eager` clauses propagate from the start.
    pub(super) fn new(
        style: Style,
        size: u32,
        [eager, deferred]: [Vec<usize>; 2],
        turn: &mut Turn,
    ) -> Attempt {
        let (prepared, sizes) = (turn.prepared, turn.prepared.sort_sizes(size));
        let tables = Tables::new(prepared, size);
        let compile = |clause| Program::new(clause, prepared, &sizes, &tables);
        let programs = prepared.theory.clauses.iter().map(compile).collect();
        let mut attempt = Attempt {
            instances: Instances::new(programs, &tables),
            clauses: Clauses::new(&tables),
            heads: [0; 2],
            loading: Sweep::new(eager),
            deferred,
            checking: None,
            activity: vec![0.0; tables.slots.len()],
            bump: 1.0,
            saved: vec![None; tables.slots.len()],
            conflicts: 0,
            next_restart: RUN,
            restarts: 0,
            next_forgetting: 2000,
            is_refuted: false,
            tables,
            style,
        };
        for at in 0..attempt.tables.order.len() {
            attempt.require(attempt.tables.choices(attempt.tables.order[at]).collect());
        }
        for constraint in Symmetry::new(prepared, &sizes).constraints(&Symmetry::default()) {
            let tables = &attempt.tables;
            let lit =
                |entry: &Entry, value| tables.lit(tables.place(entry.symbol, &entry.args), value);
            let earlier = constraint.earlier.iter().map(|entry| lit(entry, constraint.value - 1));
            turn.work += 10 + constraint.earlier.len() as u64;
            attempt.require(earlier.chain([!lit(constraint.entry, constraint.value)]).collect());
        }
        attempt
    }

    /// Adds a clause while nothing is decided.
    fn require(&mut self, mut lits: Vec<Lit>) {
        lits.retain(|&lit| !self.tables.is_false(lit));
        match lits[..] {
            _ if lits.iter().any(|&lit| self.tables.is_true(lit)) => {}
            [] => self.is_refuted = true,
            [lit] => self.tables.assign(lit, Reason::Decision),
            _ => drop(self.clauses.attach(lits, 0)),
        }
    }

    pub(super) fn value(&self, symbol: Symbol, args: &[Element]) -> Element {
        self.tables.value(self.tables.place(symbol, args))
    }

    pub(super) fn advance(&mut self, turn: &mut Turn) -> Option<bool> {
        while !self.is_refuted {
            if turn.is_over() {
                return None;
            } else if let Err(conflict) = self.propagate(&mut turn.work) {
                self.learn(conflict, &mut turn.work);
            } else if let Some((clause, assignment)) = self.loading.next(&self.instances.programs) {
                let (tables, work) = (&mut self.tables, &mut turn.work);
                self.is_refuted = self.instances.add(clause, assignment, tables, work).is_err();
            } else if self.checking.is_some() {
                if self.check(turn) {
                    return Some(true);
                }
            } else if self.conflicts >= self.next_restart {
                self.restart(&mut turn.work);
            } else {
                self.decide(&mut turn.work);
            }
        }
        Some(false)
    }

    /// Clauses go first: they are cheaper to visit than instances.
    fn propagate(&mut self, work: &mut u64) -> Result<(), Reason> {
        loop {
            while let Some(&lit) = self.tables.trail.get(self.heads[0]) {
                self.heads[0] += 1;
                *work += 1;
                self.clauses.wake(!lit, &mut self.tables, work)?;
            }
            let unseen = &self.tables.trail[self.heads[1]..];
            let Some(at) = unseen.iter().position(|lit| lit.is_positive()) else {
                self.heads[1] = self.tables.trail.len();
                return Ok(());
            };
            let place = self.tables.place_of(unseen[at]);
            self.heads[1] += at + 1;
            self.instances.wake(place, &mut self.tables, work)?;
        }
    }

    fn learn(&mut self, conflict: Reason, work: &mut u64) {
        if self.tables.level() == 0 {
            self.is_refuted = true;
            return;
        }
        self.conflicts += 1;
        *work += 60;
        let lesson = self.clauses.analyze(conflict, &self.tables, &mut self.instances, work);
        if self.style == Style::Adaptive {
            self.favour(&lesson.involved);
        }
        self.backtrack(lesson.level);
        let forced = lesson.lits[0];
        let reason = match lesson.lits.len() {
            1 => Reason::Decision,
            _ => self.clauses.attach(lesson.lits, lesson.glue),
        };
        self.tables.assign(forced, reason);
    }

    fn favour(&mut self, places: &[Place]) {
        for &place in places {
            self.activity[place as usize] += self.bump;
        }
        self.bump *= BUMP_GROWTH;
        if self.bump > 1e20 {
            self.activity.iter_mut().for_each(|activity| *activity /= 1e20);
            self.bump /= 1e20;
        }
    }

    fn backtrack(&mut self, level: u32) {
        if level < self.tables.level() {
            self.tables.backtrack(level, |place, lit| self.saved[place as usize] = Some(lit));
            self.instances.backtrack(level);
            self.heads = [self.tables.trail.len(); 2];
        }
    }

    fn restart(&mut self, work: &mut u64) {
        self.backtrack(0);
        self.restarts += 1;
        // Short runs are frequent and long ones rare, much as in Luby's sequence.
        self.next_restart = self.conflicts + (RUN << self.restarts.trailing_zeros());
        if self.conflicts >= self.next_forgetting {
            self.next_forgetting = self.conflicts + 2000 + 10 * self.conflicts.isqrt();
            self.clauses.forget(work);
        }
    }

    fn decide(&mut self, work: &mut u64) {
        *work += 4 + self.tables.order.len() as u64 / 8;
        let mut best: (f32, Option<Place>) = (-1.0, None);
        for &place in &self.tables.order {
            if self.activity[place as usize] > best.0 && self.tables.is_empty(place) {
                best = (self.activity[place as usize], Some(place));
            }
        }
        let Some(place) = best.1 else {
            self.checking = Some(Sweep::new(self.deferred.clone()));
            return;
        };
        let saved = self.saved[place as usize].filter(|_| self.style == Style::Adaptive);
        let mut choices = saved.into_iter().chain(self.tables.choices(place));
        let lit = choices.find(|&lit| !self.tables.is_false(lit)).expect("a value is left");
        self.tables.decisions.push(self.tables.trail.len());
        self.instances.mark_decision();
        self.tables.assign(lit, Reason::Decision);
    }

    /// Tests the full tables against the deferred clauses, and returns whether they have passed.
    /// The first few instances that they break are added.
    fn check(&mut self, turn: &mut Turn) -> bool {
        let Some(mut sweep) = self.checking.take() else { return false };
        let mut bytes = Vec::new();
        let mut patience = u64::MAX;
        while let Some((clause, assignment)) = sweep.next(&self.instances.programs) {
            bytes.clear();
            bytes.extend(assignment.iter().map(|&value| value as u8));
            let program = &mut self.instances.programs[clause];
            turn.work += program.cost();
            if matches!(program.run(&bytes, &self.tables), Verdict::False) {
                let assignment = assignment.to_vec();
                sweep.broken.push((clause, assignment));
                patience = patience.min(CHECK_PATIENCE);
            }
            patience -= 1;
            if sweep.broken.len() >= BROKEN_PER_CHECK || patience == 0 {
                break;
            } else if turn.is_over() && sweep.broken.is_empty() {
                self.checking = Some(sweep);
                return false;
            }
        }
        if sweep.broken.is_empty() {
            return true;
        }
        self.backtrack(0);
        for (clause, assignment) in sweep.broken {
            let (tables, work) = (&mut self.tables, &mut turn.work);
            self.is_refuted |= self.instances.add(clause, &assignment, tables, work).is_err();
        }
        false
    }
}
