//! What a saturation is: an ordering, and clauses from which nothing new follows under it.

use unfail_term::{Clause, Equation, Symbol};

/// The parameters of a KBO or an LPO.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ordering {
    /// Every symbol, greatest first.
    pub precedence: Vec<Symbol>,
    /// For KBO, the weight of each symbol. A variable weighs as much as the lightest constant.
    pub weights: Option<Vec<u32>>,
}

/// Clauses whose ground normal forms make a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Saturation {
    pub ordering: Ordering,
    /// What the search's own symbols stand for. These follow from the rest.
    pub definitions: Vec<Equation>,
    pub rules: Vec<Equation>,
    /// The equations that the ordering cannot orient.
    pub equations: Vec<Equation>,
    /// The clauses with conditions, goals among them.
    pub conditionals: Vec<Clause>,
    /// For each ground goal of the problem, its index and the distinct normal forms of one of its
    /// conditions.
    pub goals: Vec<(usize, Equation)>,
}

impl Saturation {
    /// The rules, the equations and the conditionals.
    pub fn clauses(&self) -> Vec<Clause> {
        let units = self.rules.iter().chain(&self.equations).cloned().map(Clause::unit);
        units.chain(self.conditionals.iter().cloned()).collect()
    }
}
