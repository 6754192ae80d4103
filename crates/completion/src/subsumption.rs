//! Subsumption of one equation by another, also under a common context, as in Waldmeister.

use unfail_index::{Cursor, MatchTree};
use unfail_term::{Cell, Renaming, Sort, TermExt};

use crate::fact::{FactId, sides, sole_difference};
use crate::rewriting::RewriteSystem;

/// A set of equations, each stored in both directions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Subsumers {
    tree: MatchTree<(Option<Sort>, Option<FactId>)>,
    cells: usize,
}

fn keys(run: &[Cell]) -> Vec<Vec<Cell>> {
    let (lhs, rhs) = sides(run);
    let mut keys = vec![run.to_vec(), [rhs, lhs].concat()];
    keys.iter_mut().for_each(|key| Renaming::default().apply(key));
    keys.dedup();
    keys
}

impl Subsumers {
    /// An estimate of the memory that the insertions took.
    pub fn bytes(&self) -> usize {
        48 * self.cells
    }

    pub fn insert(&mut self, run: &[Cell], sort: Option<Sort>, fact: Option<FactId>) {
        keys(run).iter().for_each(|key| self.tree.insert(key, (sort, fact)));
        self.cells += run.len();
    }

    pub fn remove(&mut self, run: &[Cell], fact: FactId) {
        keys(run).iter().for_each(|key| self.tree.remove(key, |value| value.1 == Some(fact)));
    }

    /// Whether one step by a member leads from one side of `run` to the other.
    #[inline]
    pub fn subsume(
        &self,
        system: &RewriteSystem,
        run: &[Cell],
        mut sort: Option<Sort>,
        without: Option<FactId>,
        cursor: &mut Cursor,
        buffer: &mut Vec<Cell>,
    ) -> bool {
        if self.tree.is_empty() {
            return false;
        }
        let mut holds = |run: &[Cell], sort| {
            let usable =
                |fact: Option<FactId>| fact.is_none_or(|fact| system.may_use(fact, without));
            self.tree.find(run, cursor, |&(own, fact), _| own == sort && usable(fact)).is_some()
        };
        if holds(run, sort) {
            return true;
        }
        let (mut s, mut t) = sides(run);
        // Each level costs a pass over the sides, so very deep contexts are not followed.
        for _ in 0..32 {
            let Some((_, at)) = sole_difference(s, t) else { break };
            (s, t) = (s.at(at), t.at(at));
            sort = s.root().or(t.root()).map(|root| system.sorts[root.index()]);
            buffer.clear();
            buffer.extend(s.iter().chain(t));
            if holds(buffer, sort) {
                return true;
            }
        }
        false
    }
}
