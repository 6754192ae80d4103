//! Symmetry breaking: elements are numbered in the order in which some entries first yield them.
//!
//! The entries are taken in a fixed sequence: constants first, then by their greatest argument.
//! An entry may yield an element only if the element before it has been met, as an earlier value
//! or as an argument so far. Any model can be renamed to obey this, and the sequence for one size
//! continues that of the size before.

use unfail_term::{Sort, Symbol};

use crate::preparation::Prepared;
use crate::{Element, Tuples};

/// Later entries nearly always have every element to choose from.
const ENTRIES_PER_SORT: usize = 48;

pub(crate) struct Entry {
    pub symbol: Symbol,
    pub args: Vec<Element>,
    /// How many elements are pinned, or are arguments of this entry or an earlier one.
    met: u32,
}

/// The entries that yield each sort, in sequence.
#[derive(Default)]
pub(crate) struct Symmetry {
    entries: Vec<Vec<Entry>>,
    sizes: Vec<u32>,
}

/// If `entry` has `value`, then one of the `earlier` entries has the value before it.
pub(crate) struct Constraint<'a> {
    pub entry: &'a Entry,
    pub value: Element,
    pub earlier: &'a [Entry],
}

impl Symmetry {
    pub fn new(prepared: &Prepared, sizes: &[u32]) -> Symmetry {
        let theory = &prepared.theory;
        let mut met = vec![0; sizes.len()];
        for (operation, pinned) in theory.operations.iter().zip(&prepared.pinned) {
            let met = &mut met[operation.result.index()];
            *met = pinned.map_or(*met, |element| (element + 1).max(*met));
        }
        let mut entries: Vec<Vec<Entry>> = sizes.iter().map(|_| Vec::new()).collect();
        let sorts = theory.sorts().filter(|&sort| sort != Sort::BOOLEAN);
        let greatest = sorts.map(|sort| sizes[sort.index()]).max().unwrap_or(1);
        // Layer 0 has the constants, and layer k the entries whose greatest argument is k - 1.
        for layer in 0..=greatest.min(ENTRIES_PER_SORT as u32) {
            for symbol in theory.symbols().filter(|&symbol| prepared.is_open(symbol)) {
                let operation = theory.operation(symbol);
                let entries = &mut entries[operation.result.index()];
                if operation.result == Sort::BOOLEAN || entries.len() == ENTRIES_PER_SORT {
                    continue;
                }
                let below = |bound: u32| -> Vec<u32> {
                    operation.args.iter().map(|sort| sizes[sort.index()].min(bound)).collect()
                };
                let inner = layer.checked_sub(1).map(below);
                for mut block in Tuples::added(inner.as_deref(), &below(layer)) {
                    while let Some(args) = block.advance()
                        && entries.len() < ENTRIES_PER_SORT
                    {
                        for (sort, &arg) in operation.args.iter().zip(args) {
                            met[sort.index()] = met[sort.index()].max(arg + 1);
                        }
                        let met = met[operation.result.index()];
                        entries.push(Entry { symbol, args: args.to_vec(), met });
                    }
                }
            }
        }
        Symmetry { entries, sizes: sizes.to_vec() }
    }

    /// The constraints that `old`, for smaller sizes, did not have.
    pub fn constraints<'a>(&'a self, old: &'a Symmetry) -> impl Iterator<Item = Constraint<'a>> {
        self.entries.iter().enumerate().flat_map(move |(sort, entries)| {
            entries.iter().enumerate().flat_map(move |(index, entry)| {
                let known = old.entries.get(sort).is_some_and(|old| index < old.len());
                let from = (entry.met + 1).max(if known { old.sizes[sort] } else { 0 });
                let earlier = &entries[..index];
                (from..self.sizes[sort]).map(move |value| Constraint { entry, value, earlier })
            })
        })
    }
}
