//! Splitting: a clause with k variables has nᵏ instances, so it is cut into clauses with fewer.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use hashbrown::HashMap;
use unfail_term::{Sort, SymbolKind};

use super::flatten::{FlatClause, Literal, Slot};
use crate::theory::Theory;

/// The neighbours of a variable in more literals than this are not counted one by one.
const CROWDED: usize = 32;

/// Takes out the variable with the fewest neighbours, again and again: its literals `C(x, ys)`
/// become the clause `C(x, ys) ∨ ¬p(ys)`, and `p(ys)` takes their place.
pub(super) fn split(
    clause: FlatClause,
    symbols: &mut Theory,
    out: &mut Vec<FlatClause>,
    work: &mut u64,
) {
    let FlatClause { sorts, literals } = clause;
    let mut graph = Graph { literals: Vec::new(), homes: vec![BTreeSet::new(); sorts.len()] };
    literals.into_iter().for_each(|literal| graph.add(literal));
    let mut left = graph.homes.iter().filter(|homes| !homes.is_empty()).count();
    let mut queue: BinaryHeap<_> =
        (0..sorts.len() as u32).map(|var| Reverse((graph.degree(var), var))).collect();
    while let Some(Reverse((degree, var))) = queue.pop() {
        *work += 40;
        if graph.homes[var as usize].is_empty() || degree != graph.degree(var) {
            continue;
        }
        let neighbours = graph.neighbours(var);
        if neighbours.len() + 1 >= left {
            break;
        }
        // Variables that occur nowhere else leave together with `var`.
        let mut part = graph.remove(var);
        let shared: Vec<u32> =
            neighbours.iter().copied().filter(|&v| !graph.homes[v as usize].is_empty()).collect();
        left -= 1 + neighbours.len() - shared.len();
        let args = shared.iter().map(|&var| sorts[var as usize]).collect();
        let symbol = Some(symbols.add_operation(args, Sort::BOOLEAN, SymbolKind::Defined));
        let slots: Vec<Slot> =
            shared.iter().map(|&var| Slot::Var(var)).chain([Slot::Element(1)]).collect();
        part.push(Literal { positive: false, symbol, slots: slots.clone() });
        out.push(renumbered(part, &sorts));
        graph.add(Literal { positive: true, symbol, slots });
        queue.extend(shared.into_iter().map(|var| Reverse((graph.degree(var), var))));
    }
    out.push(renumbered(graph.literals.into_iter().flatten().collect(), &sorts));
}

struct Graph {
    literals: Vec<Option<Literal>>,
    /// The literals in which each variable occurs.
    homes: Vec<BTreeSet<usize>>,
}

impl Graph {
    fn add(&mut self, literal: Literal) {
        for var in literal.vars() {
            self.homes[var as usize].insert(self.literals.len());
        }
        self.literals.push(Some(literal));
    }

    fn remove(&mut self, var: u32) -> Vec<Literal> {
        let mut removed = Vec::new();
        for home in std::mem::take(&mut self.homes[var as usize]) {
            removed.extend(self.literals[home].take().inspect(|literal| {
                for var in literal.vars() {
                    self.homes[var as usize].remove(&home);
                }
            }));
        }
        removed
    }

    fn neighbours(&self, var: u32) -> Vec<u32> {
        let literals = self.homes[var as usize].iter().flat_map(|&home| &self.literals[home]);
        let mut vars: Vec<u32> = literals.flat_map(Literal::vars).filter(|&v| v != var).collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    fn degree(&self, var: u32) -> usize {
        match self.homes[var as usize].len() {
            homes if homes > CROWDED => homes,
            _ => self.neighbours(var).len(),
        }
    }
}

fn renumbered(mut literals: Vec<Literal>, old_sorts: &[Sort]) -> FlatClause {
    let (mut numbers, mut sorts) = (HashMap::new(), Vec::new());
    for slot in literals.iter_mut().flat_map(|literal| &mut literal.slots) {
        if let Slot::Var(var) = slot {
            *var = *numbers.entry(*var).or_insert_with(|| {
                sorts.push(old_sorts[*var as usize]);
                sorts.len() as u32 - 1
            });
        }
    }
    FlatClause { sorts, literals }
}
