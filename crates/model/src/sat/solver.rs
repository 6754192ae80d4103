//! The SAT solver, run for a counted amount of work.

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};
use unfail_term::Deadline;

use crate::finder::Turn;

pub(super) struct Solver {
    inner: batsat::Solver<Brake>,
    scratch: Vec<Lit>,
    /// The decisions and the work of all calls, whose ratio turns a quantum into decisions.
    decisions: u64,
    work: u64,
}

/// Stops the solver after a number of decisions, the only events that it asks about.
#[derive(Default)]
struct Brake {
    decisions: Cell<u64>,
    allowed: u64,
    /// A call that stops before any conflict leaves nothing behind for the next.
    has_learnt: bool,
    deadline: Deadline,
}

impl Callbacks for Brake {
    fn on_new_clause(&mut self, _: &[Lit], _: ClauseKind) {
        self.has_learnt = true;
    }

    fn stop(&self) -> bool {
        let decisions = self.decisions.get();
        if decisions % 64 == 63 && self.deadline.expired() {
            return true;
        }
        self.decisions.set(decisions + 1);
        decisions >= self.allowed && self.has_learnt
    }
}

impl Solver {
    pub fn new() -> Solver {
        let inner = batsat::Solver::new(SolverOpts::default(), Brake::default());
        Solver { inner, scratch: Vec::new(), decisions: 1, work: 200 }
    }

    pub fn new_lit(&mut self) -> Lit {
        Lit::new(self.inner.new_var_default(), true)
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.scratch.clear();
        self.scratch.extend(clause);
        self.inner.add_clause_reuse(&mut self.scratch);
    }

    /// Whether the clauses can be satisfied with `assumption`, if that is found in this turn.
    pub fn solve(&mut self, assumption: Lit, turn: &mut Turn) -> Option<bool> {
        let vars = u64::from(self.inner.num_vars());
        // A propagation visits the clauses that watch a literal.
        let per_propagation = 8 + self.inner.num_clauses() / vars.max(1);
        // Each call starts from an empty assignment, which must not be most of its work.
        let quantum = turn.quantum.max(2 * vars * per_propagation);
        *self.inner.cb_mut() = Brake {
            allowed: (quantum * self.decisions / self.work).max(1),
            deadline: turn.deadline.clone(),
            ..Brake::default()
        };
        let before = (self.inner.num_propagations(), self.inner.num_conflicts());
        let answer = self.inner.solve_limited(&[assumption]);
        let decisions = self.inner.cb().decisions.get();
        let work = (self.inner.num_propagations() - before.0) * per_propagation
            + (self.inner.num_conflicts() - before.1) * 200
            + decisions * 10;
        (self.decisions, self.work) = (self.decisions / 2 + decisions, self.work / 2 + work + 1);
        turn.work += work;
        (answer != lbool::UNDEF).then_some(answer == lbool::TRUE)
    }

    pub fn is_true(&self, lit: Lit) -> bool {
        self.inner.value_lit(lit) == lbool::TRUE
    }
}
