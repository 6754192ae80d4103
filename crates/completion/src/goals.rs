//! The input clauses, the goals among them, and whether one has been met.

use unfail_term::Clause;

use crate::fact::{Fact, FactId};

/// The ticks before the first search among the reducts of a goal.
const FIRST_SEARCH: u64 = 400_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Goals {
    inputs: Vec<Clause>,
    contradiction: Option<FactId>,
    searched_at: u64,
}

impl Goals {
    /// Returns the number by which proofs cite the clause.
    pub fn add_input(&mut self, mut clause: Clause) -> usize {
        clause.canonicalize();
        self.inputs.push(clause);
        self.inputs.len() - 1
    }

    pub fn inputs(&self) -> &[Clause] {
        &self.inputs
    }

    pub fn input(&self, index: usize) -> Fact {
        Fact::input(index, &self.inputs[index])
    }

    /// The goals that deny one ground equation.
    pub fn ground(&self) -> impl Iterator<Item = Fact> {
        let is_ground = |&(_, clause): &(usize, &Clause)| {
            clause.is_goal() && clause.conditions.len() == 1 && clause.var_bound() == 0
        };
        self.inputs.iter().enumerate().filter(is_ground).map(|(index, _)| self.input(index))
    }

    /// Their reducts are searched whenever the work has doubled.
    pub fn is_search_due(&self, ticks: u64) -> bool {
        ticks >= FIRST_SEARCH.max(self.searched_at.saturating_mul(2))
    }

    pub fn mark_searched(&mut self, ticks: u64) {
        self.searched_at = ticks;
    }

    pub fn refute(&mut self, empty_clause: FactId) {
        self.contradiction = Some(empty_clause);
    }

    pub fn contradiction(&self) -> Option<FactId> {
        self.contradiction
    }
}
