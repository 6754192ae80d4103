//! Assumptions about the order of variables, for ground joinability.

use unfail_term::Var;

/// Assumes that the values of some variables form a strictly increasing chain.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct VarOrder {
    chain: Vec<Var>,
    /// One more than each variable's place in the chain, or 0 for a variable outside it.
    ranks: Vec<u32>,
}

impl VarOrder {
    /// Replaces the chain. The least variable comes first.
    pub fn set(&mut self, chain: impl IntoIterator<Item = Var>) {
        self.ranks.clear();
        self.chain.clear();
        self.chain.extend(chain);
        for (var, rank) in self.chain.iter().zip(1..) {
            if var.index() >= self.ranks.len() {
                self.ranks.resize(var.index() + 1, 0);
            }
            self.ranks[var.index()] = rank;
        }
    }

    pub fn chain(&self) -> &[Var] {
        &self.chain
    }

    #[inline]
    pub(crate) fn rank(&self, var: Var) -> u32 {
        self.ranks.get(var.index()).copied().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn greater(&self, x: Var, y: Var) -> bool {
        self.rank(y) != 0 && self.rank(x) > self.rank(y)
    }
}
