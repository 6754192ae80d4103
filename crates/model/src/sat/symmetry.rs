//! Symmetry breaking: elements are numbered in the order in which some entries first yield them.
//!
//! The entries are taken in a fixed sequence: constants first, then by their greatest argument.
//! An entry may yield an element only if the element before it has been met, as an earlier value
//! or as an argument so far. Any model can be renamed to obey this, and the sequence for one size
//! continues that of the size before.

use batsat::Lit;
use unfail_term::{Sort, Symbol};

use super::encoding::Literals;
use super::flatten::Flat;
use super::solver::Solver;
use crate::{Element, Tuples};

/// Later entries nearly always have every element to choose from.
const ENTRIES_PER_SORT: usize = 48;

struct Entry {
    symbol: Symbol,
    args: Vec<Element>,
    /// How many elements are pinned, or are arguments of this entry or an earlier one.
    met: u32,
    /// How many of its values have been constrained.
    constrained: u32,
}

#[derive(Default)]
pub(super) struct Symmetry {
    /// The entries that yield each sort, in sequence.
    entries: Vec<Vec<Entry>>,
    met: Vec<u32>,
    /// How many layers are in the sequence. Layer 0 has the constants, and layer `k` the entries
    /// whose greatest argument is `k - 1`.
    layers: u32,
}

impl Symmetry {
    /// Adds the clauses for the entries and values that are new at `sizes`, and returns the work.
    pub fn extend(
        &mut self,
        flat: &Flat,
        sizes: &[u32],
        tables: &[Literals],
        solver: &mut Solver,
    ) -> u64 {
        let mut work = 0;
        if self.layers == 0 {
            self.entries.resize_with(sizes.len(), Vec::new);
            self.met = vec![0; sizes.len()];
            for (operation, pinned) in flat.symbols.operations.iter().zip(&flat.pinned) {
                let met = &mut self.met[operation.result.index()];
                *met = pinned.map_or(*met, |element| (element + 1).max(*met));
            }
        }
        while self.layers <= greatest(sizes) {
            self.add_layer(flat, sizes);
            work += flat.given as u64;
        }
        for (entries, &size) in self.entries.iter_mut().zip(sizes) {
            for index in 0..entries.len() {
                let lit = |entry: &Entry, value: u32| -> Lit {
                    tables[entry.symbol.index()].entry(&entry.args)[value as usize]
                };
                let entry = &entries[index];
                for value in entry.constrained.max(entry.met + 1)..size {
                    let earlier = entries[..index].iter().map(|other| lit(other, value - 1));
                    solver.add(earlier.chain([!lit(entry, value)]));
                    work += 2 * index as u64;
                }
                entries[index].constrained = size;
            }
        }
        work
    }

    fn add_layer(&mut self, flat: &Flat, sizes: &[u32]) {
        let layer = self.layers;
        self.layers += 1;
        for symbol in flat.symbols.symbols().take(flat.given) {
            let operation = flat.symbols.operation(symbol);
            let entries = &mut self.entries[operation.result.index()];
            if !flat.encoded[symbol.index()] || operation.result == Sort::BOOLEAN {
                continue;
            }
            let below = |bound: u32| -> Vec<u32> {
                operation.args.iter().map(|sort| sizes[sort.index()].min(bound)).collect()
            };
            for mut block in
                Tuples::added(layer.checked_sub(1).map(below).as_deref(), &below(layer))
            {
                while let Some(args) = block.advance().filter(|_| entries.len() < ENTRIES_PER_SORT)
                {
                    for (sort, &arg) in operation.args.iter().zip(args) {
                        self.met[sort.index()] = self.met[sort.index()].max(arg + 1);
                    }
                    let met = self.met[operation.result.index()];
                    entries.push(Entry { symbol, args: args.to_vec(), met, constrained: 0 });
                }
            }
        }
    }
}

/// The greatest size of a sort other than that of atoms, which is never an argument.
fn greatest(sizes: &[u32]) -> u32 {
    let others = sizes.iter().enumerate().filter(|&(sort, _)| sort != Sort::BOOLEAN.index());
    others.map(|(_, &size)| size).max().unwrap_or(1)
}
