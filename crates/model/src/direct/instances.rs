//! The ground instances that take part in propagation, each waiting for an empty entry.

use super::program::{Program, Verdict};
use super::tables::{Lit, Place, Reason, Tables};
use crate::Element;

pub(super) struct Instances {
    pub programs: Vec<Program>,
    /// For each instance, four bytes that give its program, then the value of each variable. An
    /// instance is known by its offset here.
    bytes: Vec<u8>,
    waiting: Vec<Vec<u32>>,
    /// The entries whose lists have grown, in order, and where each decision began among them.
    log: Vec<Place>,
    marks: Vec<usize>,
}

impl Instances {
    pub fn new(programs: Vec<Program>, tables: &Tables) -> Instances {
        let waiting = vec![Vec::new(); tables.slots.len()];
        Instances { programs, bytes: Vec::new(), waiting, log: Vec::new(), marks: Vec::new() }
    }

    /// Adds an instance while nothing is decided. `Err` says that it is false.
    pub fn add(
        &mut self,
        program: usize,
        assignment: &[Element],
        tables: &mut Tables,
        work: &mut u64,
    ) -> Result<(), Reason> {
        let instance = self.bytes.len() as u32;
        self.bytes.extend((program as u32).to_le_bytes());
        self.bytes.extend(assignment.iter().map(|&value| value as u8));
        self.visit(instance, tables, work)
    }

    /// Looks again at the instances that waited for `place`, until one is false.
    pub fn wake(
        &mut self,
        place: Place,
        tables: &mut Tables,
        work: &mut u64,
    ) -> Result<(), Reason> {
        for at in 0..self.waiting[place as usize].len() {
            self.visit(self.waiting[place as usize][at], tables, work)?;
        }
        Ok(())
    }

    #[inline]
    fn run(&mut self, instance: u32, tables: &Tables) -> (&Program, Verdict) {
        let (program, assignment) = self.bytes[instance as usize..].split_at(4);
        let program = [program[0], program[1], program[2], program[3]];
        let program = &mut self.programs[u32::from_le_bytes(program) as usize];
        let verdict = program.run(assignment, tables);
        (program, verdict)
    }

    #[inline]
    fn visit(&mut self, instance: u32, tables: &mut Tables, work: &mut u64) -> Result<(), Reason> {
        let (program, verdict) = self.run(instance, tables);
        *work += program.cost();
        let mut wait = |place: Place| {
            self.waiting[place as usize].push(instance);
            self.log.push(place);
        };
        match verdict {
            Verdict::True => {}
            Verdict::False => return Err(Reason::Instance(instance)),
            Verdict::WaitsFor(place) => wait(place),
            Verdict::Links(left, right) => [left, right].into_iter().for_each(wait),
            Verdict::Forces(place, value, positive) => {
                let lit = tables.lit(place, value);
                let lit = if positive { lit } else { !lit };
                if tables.is_false(lit) {
                    return Err(Reason::Instance(instance));
                } else if !tables.is_true(lit) {
                    tables.assign(lit, Reason::Instance(instance));
                }
            }
        }
        Ok(())
    }

    /// The false literals that make an instance force a literal about `forced`, or else be false.
    pub fn explain(
        &mut self,
        instance: u32,
        forced: Option<Place>,
        tables: &Tables,
        out: &mut Vec<Lit>,
    ) {
        let (program, verdict) = self.run(instance, tables);
        let read = program.read().filter(|&place| Some(place) != forced && !tables.is_empty(place));
        out.extend(read.map(|place| !tables.filling(place)));
        if let (None, Verdict::Forces(place, value, _)) = (forced, verdict) {
            out.push(tables.lit(place, value));
        }
    }

    pub fn mark_decision(&mut self) {
        self.marks.push(self.log.len());
    }

    pub fn backtrack(&mut self, level: u32) {
        for place in self.log.drain(self.marks[level as usize]..) {
            self.waiting[place as usize].pop();
        }
        self.marks.truncate(level as usize);
    }
}
