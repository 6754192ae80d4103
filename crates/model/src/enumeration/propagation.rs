//! Partly filled tables, and what the laws say of the values that their empty entries can take.
//!
//! An instance is evaluated whenever an entry that it reads is filled. Besides filling entries it
//! strikes values out, by the negative propagation of Zhang and Zhang's SEM and McCune's Mace4.

use unfail_logic::Interrupted;
use unfail_term::Deadline;

use super::law::{Law, Literal};
use super::layout::{Layout, Line, Place, Set, UNKNOWN};
use crate::{Element, Tuples};

/// An entry has no value left, or an instance is false.
pub(super) struct Conflict;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Instance {
    law: u32,
    /// The value of each variable, the first in the lowest bits.
    assignment: u32,
}

/// In some line, the entry at the element that `inner` will hold must have `value`, or must not.
#[derive(Clone, Copy)]
struct Demand {
    inner: Place,
    value: u8,
    is_positive: bool,
}

#[derive(Clone, Copy, Default)]
struct Register {
    value: Element,
    /// The entry that it was read from, or the sink.
    place: Place,
    /// Whether it depends on the entry that has just been filled.
    is_touched: bool,
}

/// A state to come back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark([usize; 3]);

pub(super) struct Tables {
    /// An entry gets its value when its watchers are woken, so each sees one change at a time.
    pub values: Vec<Element>,
    pub domains: Vec<Set>,
    pub work: u64,
    /// Each domain that has shrunk, as it was before.
    trail: Vec<(Place, Set)>,
    /// How much of the trail has been propagated.
    head: usize,
    watchers: Lists<Instance>,
    demands: Lists<Demand>,
    registers: Vec<Register>,
}

/// Lists that can be cut back to what they were.
struct Lists<T> {
    lists: Vec<Vec<T>>,
    log: Vec<u32>,
}

impl<T: Clone> Lists<T> {
    fn new(count: usize) -> Lists<T> {
        Lists { lists: vec![Vec::new(); count], log: Vec::new() }
    }

    #[inline]
    fn push(&mut self, list: u32, item: T) {
        self.lists[list as usize].push(item);
        self.log.push(list);
    }

    fn undo(&mut self, mark: usize) {
        for list in self.log.drain(mark..) {
            self.lists[list as usize].pop();
        }
    }
}

impl Tables {
    /// The tables before any choice, unless the laws already fail in them.
    pub fn new(
        layout: &Layout,
        laws: &[Law],
        deadline: &Deadline,
    ) -> Result<Option<Tables>, Interrupted> {
        let value = |set: &Set| if set.is_power_of_two() { set.trailing_zeros() } else { UNKNOWN };
        let registers = laws.iter().map(|law| law.first() + law.lookups.len()).max().unwrap_or(0);
        let mut tables = Tables {
            values: layout.domains.iter().map(value).chain([UNKNOWN]).collect(),
            domains: layout.domains.clone(),
            work: 0,
            trail: Vec::new(),
            head: 0,
            watchers: Lists::new(layout.domains.len()),
            demands: Lists::new(2 * layout.domains.len()),
            registers: vec![Register::default(); registers],
        };
        if layout.domains.contains(&0) {
            return Ok(None);
        }
        let mut next_look = 0;
        for (index, law) in (0..).zip(laws) {
            let mut assignments = Tuples::new(&law.ranges);
            while let Some(values) = assignments.advance() {
                if tables.work >= next_look {
                    next_look = tables.work + 100_000;
                    if deadline.expired() {
                        return Err(Interrupted);
                    }
                }
                let assignment = values.iter().rfold(0, |bits, value| bits << law.bits | value);
                if tables.visit(law, Instance { law: index, assignment }, None).is_err() {
                    return Ok(None);
                }
            }
        }
        Ok(tables.propagate(layout, laws).is_ok().then_some(tables))
    }

    /// Nothing may be left to propagate.
    pub fn mark(&self) -> Mark {
        Mark([self.trail.len(), self.watchers.log.len(), self.demands.log.len()])
    }

    pub fn undo(&mut self, Mark([trail, watchers, demands]): Mark) {
        for (place, domain) in self.trail.drain(trail..).rev() {
            self.domains[place as usize] = domain;
            self.values[place as usize] = UNKNOWN;
        }
        self.head = trail;
        self.watchers.undo(watchers);
        self.demands.undo(demands);
    }

    /// Strikes out the values of an entry that are not `allowed`.
    #[inline]
    pub fn restrict(&mut self, place: Place, allowed: Set) -> Result<(), Conflict> {
        let domain = &mut self.domains[place as usize];
        if *domain & allowed == 0 {
            return Err(Conflict);
        } else if *domain & !allowed != 0 {
            self.trail.push((place, *domain));
            *domain &= allowed;
        }
        Ok(())
    }

    pub fn propagate(&mut self, layout: &Layout, laws: &[Law]) -> Result<(), Conflict> {
        while let Some(&(place, _)) = self.trail.get(self.head) {
            self.head += 1;
            let domain = self.domains[place as usize];
            for Line { id, element } in layout.lines[place as usize] {
                let count = self.demands.lists[id as usize].len();
                self.work += 1 + count as u64 / 4;
                for at in 0..count {
                    let demand = self.demands.lists[id as usize][at];
                    if !demand.can_be_met(domain) {
                        self.restrict(demand.inner, !(1 << element))?;
                    }
                }
            }
            if domain.is_power_of_two() && self.values[place as usize] == UNKNOWN {
                self.values[place as usize] = domain.trailing_zeros();
                for at in 0..self.watchers.lists[place as usize].len() {
                    let instance = self.watchers.lists[place as usize][at];
                    self.visit(&laws[instance.law as usize], instance, Some(place))?;
                }
            }
        }
        Ok(())
    }

    /// Evaluates an instance for the first time, or else because an entry was `filled`.
    #[inline]
    fn visit(
        &mut self,
        law: &Law,
        instance: Instance,
        filled: Option<Place>,
    ) -> Result<(), Conflict> {
        self.work += 2 + law.lookups.len() as u64 / 2;
        self.evaluate(law, instance.assignment, filled);
        let (mut open, mut last) = (0, None);
        for literal in &law.literals {
            match self.are_equal(literal.sides) {
                Some(are_equal) if are_equal == literal.is_positive => return Ok(()),
                Some(_) => {}
                None => (open, last) = (open + 1, Some(literal)),
            }
        }
        let literal = last.ok_or(Conflict)?;
        if open == 1 && self.enforce(law, literal)? {
            return Ok(());
        }
        // The empty entries that it could reach before are watched already.
        for register in &self.registers[law.first()..][..law.lookups.len()] {
            if register.is_touched
                && register.value == UNKNOWN
                && let Some(watchers) = self.watchers.lists.get(register.place as usize)
                && watchers.last() != Some(&instance)
            {
                self.watchers.push(register.place, instance);
            }
        }
        Ok(())
    }

    #[inline]
    fn evaluate(&mut self, law: &Law, mut assignment: u32, filled: Option<Place>) {
        let (sink, is_touched) = (self.domains.len() as Place, filled.is_none());
        let (registers, filled) = (&mut self.registers[..], filled.unwrap_or(UNKNOWN));
        registers[0] = Register { value: 0, place: sink, is_touched };
        for register in &mut registers[1..law.first()] {
            let value = assignment & ((1 << law.bits) - 1);
            *register = Register { value, place: sink, is_touched };
            assignment >>= law.bits;
        }
        for (at, lookup) in (law.first()..).zip(&law.lookups) {
            let (high, low) = (registers[lookup.high as usize], registers[lookup.low as usize]);
            let rank = high.value * lookup.stride + low.value;
            let (value, place) = match lookup.offset {
                Some(offset) => {
                    let place = sink.min(offset + rank);
                    (self.values[place as usize], place)
                }
                None => (rank.min(UNKNOWN), sink),
            };
            let is_touched = high.is_touched | low.is_touched | (place == filled);
            registers[at] = Register { value, place, is_touched };
        }
    }

    #[inline]
    fn are_equal(&self, sides: [usize; 2]) -> Option<bool> {
        let [left, right] = sides.map(|side| self.registers[side].value);
        ((left | right) < UNKNOWN).then_some(left == right)
    }

    /// Draws what follows from a literal that must hold, and tells whether that is all it can say.
    #[inline]
    fn enforce(&mut self, law: &Law, literal: &Literal) -> Result<bool, Conflict> {
        let (&Literal { sides: [left, right], is_positive }, sink) = (literal, self.domains.len());
        let (open, other) =
            if self.registers[left].value == UNKNOWN { (left, right) } else { (right, left) };
        let (place, value) = (self.registers[open].place, self.registers[other].value);
        if value == UNKNOWN {
            return Ok(false);
        } else if (place as usize) < sink {
            self.restrict(place, if is_positive { 1 << value } else { !(1 << value) })?;
            return Ok(true);
        }
        // One argument may be all that is missing, and be an empty entry itself.
        let lookup = law.lookups[open - law.first()];
        let [high, low] = [lookup.high, lookup.low].map(|at| self.registers[at as usize]);
        let (inner, rank, step, is_row) = match (high.value, low.value) {
            (UNKNOWN, UNKNOWN) => return Ok(false),
            (UNKNOWN, column) => (high.place, column, lookup.stride, false),
            (row, _) => (low.place, row * lookup.stride, 1, true),
        };
        let (Some(offset), Some(&(mut left))) = (lookup.offset, self.domains.get(inner as usize))
        else {
            return Ok(false);
        };
        let (demand, mut allowed) = (Demand { inner, value: value as u8, is_positive }, left);
        self.work += 1 + u64::from(left.count_ones() / 4);
        while left != 0 {
            let element = left.trailing_zeros();
            left &= left - 1;
            if !demand.can_be_met(self.domains[(offset + rank + element * step) as usize]) {
                allowed &= !(1 << element);
            }
        }
        self.demands.push(Line::id(offset + rank, is_row), demand);
        self.restrict(inner, allowed).map(|()| false)
    }
}

impl Demand {
    #[inline]
    fn can_be_met(self, domain: Set) -> bool {
        if self.is_positive { domain >> self.value & 1 == 1 } else { domain != 1 << self.value }
    }
}
