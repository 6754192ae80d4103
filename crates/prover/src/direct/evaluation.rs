//! Proving a goal by running a program on both of its sides.

use std::collections::VecDeque;
use std::sync::Arc;

use unfail_term::Deadline;

use super::fuel::{Fuel, Halt};
use super::lazy::Machine;
use super::program::Program;
use super::{FIRST_TRY, Procedure, Setting, Turn};

/// Each reading of the program takes turns with each goal, with twice the work in each round.
pub(super) struct Evaluation {
    machines: Vec<Machine>,
    /// A machine, a goal, and the work for the next try.
    tries: VecDeque<(usize, usize, u64)>,
    preparation: u64,
}

impl Evaluation {
    pub fn new(setting: &Setting) -> Evaluation {
        let mut preparation = 0;
        let readings = Program::readings(&setting.prepared, &mut preparation);
        let machines: Vec<_> = readings.into_iter().map(Arc::new).map(Machine::new).collect();
        let tries = (0..machines.len())
            .flat_map(|at| setting.goals().map(move |goal| (at, goal, FIRST_TRY)));
        Evaluation { tries: tries.collect(), machines, preparation }
    }
}

impl Procedure for Evaluation {
    fn advance(&mut self, setting: &Setting, deadline: &Deadline) -> Turn {
        let Some((at, goal, work)) = self.tries.pop_front() else { return Turn::Finished };
        // The likeliest reading has half of the room.
        let bytes = setting.bytes / if at == 0 { 2 } else { 2 * self.machines.len() };
        let machine = &mut self.machines[at];
        machine.fuel = Fuel::new(machine.bank.work + work, bytes, deadline);
        let mut run = || {
            let mut proofs = Vec::new();
            for condition in &setting.prepared.clauses[goal].conditions {
                let [s, t] = condition.sides().map(|side| machine.bank.insert(side));
                let Ok(proof) = machine.compare(s, t)? else { return Ok(None) };
                proofs.push(proof);
            }
            setting.writer(&machine.bank, &[], deadline).refutation(goal, &proofs).map(Some)
        };
        match run() {
            Ok(Some(proof)) => return Turn::Refuted(proof),
            Ok(None) => {}
            Err(Halt::Space) => machine.clear(),
            Err(Halt::Work) => self.tries.push_back((at, goal, 2 * work)),
            Err(Halt::Deadline) => self.tries.push_front((at, goal, work)),
        }
        Turn::Unfinished
    }

    fn work(&self) -> u64 {
        self.preparation + self.machines.iter().map(|machine| machine.bank.work).sum::<u64>()
    }
}
