//! Boolean circuits over a SAT solver, with a budget of counted work.

use std::cell::Cell;
use std::ops::Not;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use hashbrown::HashMap;

use crate::Meter;

/// Building a clause costs about as much as this many propagations.
const CLAUSE_COST: u64 = 4;
/// Bounds memory, whatever the budget.
const MAX_CLAUSES: u64 = 4_000_000;

/// A wire: a variable of the solver, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bit(u32);

pub const TRUE: Bit = Bit(0);
pub const FALSE: Bit = Bit(1);

impl Not for Bit {
    type Output = Bit;

    fn not(self) -> Bit {
        Bit(self.0 ^ 1)
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Bit {
        if value { TRUE } else { FALSE }
    }
}

/// Why a search has found nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// More work will not help.
    Exhausted,
    OutOfWork,
}

/// Interrupts the solver after some conflicts, or when the meter expires.
struct Slice {
    conflicts_left: u64,
    polls: Cell<u32>,
    meter: Meter,
}

impl Callbacks for Slice {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if let ClauseKind::Learnt = kind {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        // The solver asks again before it leaves, so once the answer is yes it must stay so.
        let is_late = self.polls.get() % 1024 == 1023 && self.meter.expired();
        self.polls.set(self.polls.get().wrapping_add((!is_late).into()));
        self.conflicts_left == 0 || is_late
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Gate {
    And(Bit, Bit),
    Xor(Bit, Bit),
    Majority([Bit; 3]),
}

pub struct Circuit {
    solver: Solver<Slice>,
    variables: Vec<batsat::Var>,
    gates: HashMap<Gate, Bit>,
    clause: Vec<Lit>,
    /// Clauses, and steps of the encoders that add none.
    built: u64,
    next_clock_check: u64,
    budget: u64,
    model: Vec<lbool>,
}

impl Drop for Circuit {
    fn drop(&mut self) {
        self.solver.cb().meter.count(self.work());
    }
}

impl Circuit {
    /// `budget` is in propagations of the solver, and covers building the circuit too.
    pub fn new(budget: u64, meter: &Meter) -> Circuit {
        let slice = Slice { conflicts_left: 0, polls: Cell::new(0), meter: meter.clone() };
        let mut circuit = Circuit {
            solver: Solver::new(SolverOpts::default(), slice),
            variables: Vec::new(),
            gates: HashMap::new(),
            clause: Vec::new(),
            built: 0,
            next_clock_check: 0,
            budget,
            model: Vec::new(),
        };
        let truth = circuit.fresh();
        circuit.solver.add_clause_reuse(&mut vec![circuit.literal(truth)]);
        circuit
    }

    pub fn work(&self) -> u64 {
        self.built * CLAUSE_COST + self.solver.num_propagations()
    }

    /// Lets the solver do at most `work` more.
    pub fn tighten(&mut self, work: u64) {
        self.budget = self.budget.min(self.work() + work);
    }

    /// Encoders call this at each step, so that a circuit too large to solve is not built.
    pub fn check_size(&mut self) -> Result<(), Failure> {
        self.built += 1;
        if self.built > MAX_CLAUSES {
            return Err(Failure::Exhausted);
        }
        let late = self.built >= self.next_clock_check && {
            self.next_clock_check = self.built + 10_000;
            !self.solver.cb().meter.allows(self.work())
        };
        if late || 2 * self.work() > self.budget { Err(Failure::OutOfWork) } else { Ok(()) }
    }

    pub fn fresh(&mut self) -> Bit {
        self.variables.push(self.solver.new_var_default());
        Bit((self.variables.len() as u32 - 1) * 2)
    }

    fn literal(&self, bit: Bit) -> Lit {
        Lit::new(self.variables[bit.0 as usize / 2], bit.0 & 1 == 0)
    }

    /// Requires that one of `bits` holds.
    pub fn require(&mut self, bits: &[Bit]) {
        if !bits.contains(&TRUE) {
            let mut clause = std::mem::take(&mut self.clause);
            clause.clear();
            clause.extend(bits.iter().map(|&bit| self.literal(bit)));
            self.solver.add_clause_reuse(&mut clause);
            self.clause = clause;
            self.built += 1;
        }
    }

    /// Requires that, if `guard` holds, at most one of `bits` does.
    pub fn at_most_one(&mut self, guard: Bit, bits: &[Bit]) {
        let mut earlier = FALSE;
        for (at, &bit) in bits.iter().enumerate() {
            self.require(&[!guard, !earlier, !bit]);
            if at + 1 < bits.len() {
                earlier = self.or(earlier, bit);
            }
        }
    }

    fn gate(&mut self, gate: Gate, define: impl FnOnce(&mut Circuit, Bit)) -> Bit {
        if let Some(&known) = self.gates.get(&gate) {
            return known;
        }
        let out = self.fresh();
        define(self, out);
        self.gates.insert(gate, out);
        out
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        match (a.min(b), a.max(b)) {
            (TRUE, other) => other,
            (FALSE, _) => FALSE,
            _ if a == b => a,
            _ if a == !b => FALSE,
            (a, b) => self.gate(Gate::And(a, b), |circuit, out| {
                circuit.require(&[!out, a]);
                circuit.require(&[!out, b]);
                circuit.require(&[out, !a, !b]);
            }),
        }
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        match (a.min(b), a.max(b)) {
            (TRUE, other) => !other,
            (FALSE, other) => other,
            _ if a == b => FALSE,
            _ if a == !b => TRUE,
            (a, b) => self.gate(Gate::Xor(a, b), |circuit, out| {
                for clause in [[!out, a, b], [!out, !a, !b], [out, !a, b], [out, a, !b]] {
                    circuit.require(&clause);
                }
            }),
        }
    }

    /// Whether at least two of three hold.
    pub fn majority(&mut self, mut bits: [Bit; 3]) -> Bit {
        bits.sort_unstable();
        match bits {
            [TRUE, a, b] => self.or(a, b),
            [FALSE, a, b] => self.and(a, b),
            [a, b, c] if a == !b => c,
            [a, b, c] if b == !c => a,
            [a, b, c] if a == b || b == c => b,
            [a, b, c] => self.gate(Gate::Majority(bits), |circuit, out| {
                for (x, y) in [(a, b), (a, c), (b, c)] {
                    circuit.require(&[!out, x, y]);
                    circuit.require(&[out, !x, !y]);
                }
            }),
        }
    }

    /// A bit that implies all of `bits`. The converse is left out, so never rely on its negation.
    pub fn all(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let bits: Vec<Bit> = bits.into_iter().filter(|&bit| bit != TRUE).collect();
        match bits[..] {
            [] => TRUE,
            [only] => only,
            _ if bits.contains(&FALSE) => FALSE,
            _ => {
                let out = self.fresh();
                bits.into_iter().for_each(|bit| self.require(&[!out, bit]));
                out
            }
        }
    }

    /// A bit that implies one of `bits`. The converse is left out, so never rely on its negation.
    pub fn any(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let mut bits: Vec<Bit> = bits.into_iter().filter(|&bit| bit != FALSE).collect();
        match bits[..] {
            [] => FALSE,
            [only] => only,
            _ if bits.contains(&TRUE) => TRUE,
            _ => {
                let out = self.fresh();
                bits.push(!out);
                self.require(&bits);
                out
            }
        }
    }

    /// Looks for a model in which `assumptions` hold. A failure keeps the model before it.
    pub fn solve(&mut self, assumptions: &[Bit]) -> Result<(), Failure> {
        let assumptions: Vec<Lit> = assumptions.iter().map(|&bit| self.literal(bit)).collect();
        // The callback cannot see the count of propagations, so it is read between slices.
        let mut conflicts = 32;
        while self.work() < self.budget && self.solver.cb().meter.allows(self.work()) {
            self.solver.cb_mut().conflicts_left = conflicts;
            let result = self.solver.solve_limited(&assumptions);
            if result == lbool::TRUE {
                self.model = self.solver.get_model().to_vec();
                return Ok(());
            } else if result == lbool::FALSE {
                return Err(Failure::Exhausted);
            }
            conflicts += conflicts / 3;
        }
        Err(Failure::OutOfWork)
    }

    /// The value of `bit` in the last model.
    pub fn value(&self, bit: Bit) -> bool {
        (self.model.get(bit.0 as usize / 2) == Some(&lbool::TRUE)) == (bit.0 & 1 == 0)
    }
}
