//! What a run has seen so far, against which a new clause is more or less of a novelty.

use hashbrown::HashMap;
use unfail_term::{Cell, Term, TermExt};

use crate::active::Slot;
use crate::fact::Fact;

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    /// How often each shape has occurred. Shapes that share a counter only blur a feature.
    shapes: Vec<u16>,
    /// How many kept clauses each clause is a parent of.
    children: HashMap<u32, u32>,
    /// The constants of the latest ground goal.
    pub goal_constants: Vec<Cell>,
    hashes: Vec<u64>,
}

/// How familiar a clause is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Familiarity {
    /// How many clauses had the same shape, and the same symbols in any arrangement.
    pub same_shape: u32,
    pub same_symbols: u32,
    /// The compound subterms, those of them that are new, and the sum of the logarithms of their counts.
    pub subterms: u32,
    pub new_subterms: u32,
    pub log_counts: u32,
}

const COUNTERS: usize = 1 << 15;

fn mix(hash: u64) -> u64 {
    let hash = (hash ^ hash >> 32).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    hash ^ hash >> 29
}

impl History {
    fn count(&mut self, hash: u64) -> u32 {
        self.shapes.resize(COUNTERS, 0);
        let counter = &mut self.shapes[hash as usize % COUNTERS];
        std::mem::replace(counter, counter.saturating_add(1)).into()
    }

    /// Counts a child, and returns how many came before it.
    pub(super) fn add_child(&mut self, parent: Slot) -> u32 {
        let children = self.children.entry(parent.0).or_default();
        std::mem::replace(children, *children + 1)
    }

    /// Records a clause. A shape is a term with all variables alike, and AC arguments in any order.
    /// `label` tells symbols apart in a way that does not depend on how the problem was written.
    pub(super) fn meet(
        &mut self,
        fact: &Fact,
        label: impl Fn(Cell) -> u64,
        is_ac: impl Fn(Cell) -> bool,
    ) -> Familiarity {
        if fact.sort.is_none() && fact.cells.is_ground() {
            self.goal_constants =
                fact.cells.iter().copied().filter(|cell| cell.size() == 1).take(16).collect();
        }
        let (mut seen, mut symbols) = (Familiarity::default(), 0u64);
        self.hashes.clear();
        for (_, subterm) in fact.cells.subterms().rev() {
            let (root, head) = (subterm[0], mix(label(subterm[0])));
            let is_ac = subterm.len() > 2 && is_ac(root);
            let combine = |hash: u64, arg: &Term| match (self.hashes.pop().unwrap_or(0), is_ac) {
                (below, true) if arg[0].head() == root.head() => hash.wrapping_add(below),
                (below, true) => hash.wrapping_add(mix(below ^ head)),
                (below, false) => mix(mix(hash).wrapping_add(below)),
            };
            let hash = subterm.args().fold(if is_ac { 0 } else { head }, combine);
            self.hashes.push(hash);
            symbols = symbols.wrapping_add(head);
            if subterm.len() > 1 {
                let count = self.count(hash);
                seen.subterms += 1;
                seen.new_subterms += u32::from(count == 0);
                seen.log_counts += (count + 1).ilog2();
            }
        }
        let shape = self.hashes.iter().fold(0u64, |sum, &side| sum.wrapping_add(mix(side)));
        Familiarity {
            same_shape: self.count(mix(shape)),
            same_symbols: self.count(mix(symbols)),
            ..seen
        }
    }
}
