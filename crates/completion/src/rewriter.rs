//! Normal forms in a fixed system.

use unfail_order::Order;
use unfail_term::{Clause, Deadline, Equation, Signature, Term, TermBuf, TermExt};

use crate::fact::{Fact, FactId};
use crate::rewriting::{Mode, Normalizer, Orientation, RewriteSystem, Rule};

/// One step of a normalisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RewriteStep {
    /// The equation, by the order in which it was added.
    pub equation: usize,
    pub reversed: bool,
    /// Where the redex starts in the term as it then was.
    pub position: usize,
}

/// The engine's innermost ordered rewriting, without the search.
#[derive(Clone, Debug)]
pub struct Rewriter {
    system: RewriteSystem,
    normalizer: Normalizer,
    added: u32,
}

impl Rewriter {
    /// `order` covers every symbol of the terms to come.
    pub fn new(signature: &Signature, order: Order) -> Rewriter {
        Rewriter {
            system: RewriteSystem::new(order, signature),
            normalizer: Normalizer::default(),
            added: 0,
        }
    }

    /// Adds a rule that always applies from left to right if `oriented`, and otherwise an equation
    /// that applies in each direction where the instance decreases. A direction with a new variable
    /// on the right is left out, and so is a variable on the left unless the right is a constant.
    pub fn add(&mut self, equation: &Equation, oriented: bool) {
        let fact = Fact::input(0, &Clause::unit(equation.clone()));
        let orientation = if oriented { Orientation::Strict } else { Orientation::None };
        for &reversed in orientation.directions() {
            let (l, r) = fact.directed(reversed);
            let orientation = if l[0].is_var() { Orientation::Weak } else { orientation };
            if r.vars().all(|var| l.has_var(var))
                && (!l[0].is_var() || r.len() == 1 && r.is_ground())
            {
                self.system.insert(Rule::new(
                    FactId(self.added),
                    &fact,
                    reversed,
                    orientation,
                    &self.system.order,
                ));
            }
        }
        self.added += 1;
    }

    /// The normal form, unless the deadline expires or a term grows past 16 million symbols.
    /// With `record`, [`steps`](Self::steps) then lists how it was reached.
    pub fn normalize(&mut self, term: &Term, record: bool, deadline: &Deadline) -> Option<TermBuf> {
        self.normalizer.deadline = deadline.clone();
        let mode = Mode { record, max_cells: 1 << 24, max_steps: u64::MAX, ..Mode::FULL };
        (term.len() <= mode.max_cells && self.normalizer.normalize(&self.system, term, mode))
            .then(|| self.normalizer.out.clone())
    }

    pub fn steps(&self) -> impl Iterator<Item = RewriteStep> {
        let trail = self.normalizer.trail.iter();
        trail.map(|step| RewriteStep {
            equation: step.fact.index(),
            reversed: step.reversed,
            position: step.position as usize,
        })
    }
}
