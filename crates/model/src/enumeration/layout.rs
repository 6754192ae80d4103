//! Where each entry of each table is kept, and the order in which entries are compared.

use std::ops::Range;

use unfail_term::{Sort, Symbol, SymbolKind};

use crate::theory::Theory;
use crate::tuples::count;
use crate::{Element, Model, Table, Tuples};

/// The place of an entry among those of all tables.
pub(super) type Place = u32;

/// Elements of one sort, a bit for each.
pub(super) type Set = u128;

/// The value of an empty entry. A look-up with it as an argument falls beyond the last place.
pub(super) const UNKNOWN: Element = 1 << 24;

/// The most entries that the problem's own tables may have.
pub(super) const MAX_ENTRIES: u64 = 1 << 20;

/// The most entries that the tables of all other symbols get.
const MAX_AUXILIARY_ENTRIES: u64 = 1 << 16;

/// The elements from 0 to `last`.
#[inline]
pub(super) fn up_to(last: Element) -> Set {
    Set::MAX >> (Set::BITS - 1).saturating_sub(last)
}

/// An entry in the table of one of the problem's own symbols.
pub(super) struct Entry {
    pub place: Place,
    /// The first place of its table.
    pub offset: Place,
    pub sort: Sort,
    /// The [point](Layout::starts) of that sort's first element.
    pub start: u32,
    pub args: Range<u32>,
}

pub(super) struct Argument {
    pub point: u32,
    /// How far the place moves when this argument grows by one.
    pub stride: u32,
    pub sort: Sort,
}

/// The entries of a table that differ only in one of the last two arguments.
#[derive(Clone, Copy, Default)]
pub(super) struct Line {
    pub id: u32,
    /// That argument's value, in the entry at hand.
    pub element: Element,
}

impl Line {
    /// Tells apart the row and the column that start at one place.
    pub fn id(start: Place, is_row: bool) -> u32 {
        2 * start + u32::from(is_row)
    }
}

pub(super) struct Layout {
    pub sizes: Vec<u32>,
    /// The elements of all sorts are numbered together as points. Here is each sort's first.
    pub starts: Vec<u32>,
    /// The first place of each symbol's table, if it has one.
    pub offsets: Vec<Option<Place>>,
    /// The values that each entry can take before any clause is read.
    pub domains: Vec<Set>,
    pub lines: Vec<[Line; 2]>,
    /// The problem's own entries: constants, and then the others by their greatest argument.
    pub order: Vec<Entry>,
    pub arguments: Vec<Argument>,
    /// Whether the elements of each sort can be renamed, and some table would show it.
    pub is_movable: Vec<bool>,
    /// The sizes of the arguments of the problem's own symbols.
    shapes: Vec<Vec<u32>>,
}

impl Layout {
    /// The first `own` symbols are the problem's. There is no layout if they have too many entries.
    pub fn new(theory: &Theory, own: usize, sizes: &[u32]) -> Option<Layout> {
        let starts = sizes.iter().scan(0, |sum, size| Some(std::mem::replace(sum, *sum + size)));
        let mut layout = Layout {
            sizes: sizes.to_vec(),
            starts: starts.collect(),
            offsets: Vec::new(),
            domains: Vec::new(),
            lines: Vec::new(),
            order: Vec::new(),
            arguments: Vec::new(),
            is_movable: vec![false; sizes.len()],
            shapes: theory.symbols().take(own).map(|s| theory.arg_sizes(s, sizes)).collect(),
        };
        let (mut rooms, mut layers) = ([MAX_AUXILIARY_ENTRIES, MAX_ENTRIES], Vec::new());
        let mut objects = vec![0; sizes.len()];
        for symbol in theory.symbols() {
            let (operation, is_own) = (theory.operation(symbol), symbol.index() < own);
            let (room, shape) = (&mut rooms[usize::from(is_own)], theory.arg_sizes(symbol, sizes));
            match room.checked_sub(count(shape.iter().copied())) {
                Some(left) => *room = left,
                None if is_own => return None,
                None => {
                    layout.offsets.push(None);
                    continue;
                }
            }
            let (sort, offset) = (operation.result.index(), layout.domains.len() as Place);
            let all = up_to(sizes[sort] - 1);
            let domain = match operation.kind {
                SymbolKind::True => 1 << 1,
                SymbolKind::Distinct => {
                    objects[sort] += 1;
                    all & Set::checked_shl(1, objects[sort] - 1).unwrap_or(0)
                }
                _ => all,
            };
            layout.offsets.push(Some(offset));
            let mut tuples = Tuples::new(&shape);
            while let Some(args) = tuples.advance() {
                if is_own {
                    let entry = layout.entry(theory, symbol, offset, args);
                    let layer = args.iter().copied().max();
                    let is_free = operation.kind != SymbolKind::Distinct;
                    layers.push(((is_free, layer, args.len().min(2)), entry));
                }
                layout.add_place(domain, &shape, args);
            }
        }
        layers.sort_by_key(|&(key, _)| key);
        layout.order = layers.into_iter().map(|(_, entry)| entry).collect();
        layout.is_movable[Sort::BOOLEAN.index()] = false;
        Some(layout)
    }

    fn entry(&mut self, theory: &Theory, symbol: Symbol, offset: Place, args: &[Element]) -> Entry {
        let (operation, first) = (theory.operation(symbol), self.arguments.len());
        let mut stride = 1;
        for (&sort, &arg) in operation.args.iter().zip(args).rev() {
            self.arguments.push(Argument { point: self.starts[sort.index()] + arg, stride, sort });
            self.is_movable[sort.index()] = true;
            stride *= self.sizes[sort.index()];
        }
        let sort = operation.result;
        self.is_movable[sort.index()] = true;
        let (place, args) = (self.sink(), first as u32..self.arguments.len() as u32);
        Entry { place, offset, sort, start: self.starts[sort.index()], args }
    }

    fn add_place(&mut self, domain: Set, shape: &[u32], args: &[Element]) {
        let (place, width) = (self.sink(), shape.last().copied().unwrap_or(1));
        let from_end = |back: usize| args.len().checked_sub(back).map_or(0, |at| args[at]);
        self.domains.push(domain);
        self.lines.push([
            Line { id: Line::id(place - from_end(1), true), element: from_end(1) },
            Line { id: Line::id(place - from_end(2) * width, false), element: from_end(2) },
        ]);
    }

    /// The place after the last, which stands for every look-up with an unknown argument.
    #[inline]
    pub fn sink(&self) -> Place {
        self.domains.len() as Place
    }

    #[inline]
    pub fn arguments(&self, entry: &Entry) -> &[Argument] {
        &self.arguments[entry.args.start as usize..entry.args.end as usize]
    }

    /// The model in which the problem's own entries have these values.
    pub fn model(&self, values: &[Element]) -> Model {
        let mut place = 0;
        let table = |shape: &Vec<u32>| {
            Table::from_fn(shape.clone(), |_| {
                place += 1;
                values[place - 1]
            })
        };
        Model { sizes: self.sizes.clone(), tables: self.shapes.iter().map(table).collect() }
    }

    /// The inverse of [`model`](Self::model).
    pub fn values(&self, model: &Model) -> Vec<Element> {
        model.tables[..self.shapes.len()].iter().flat_map(Table::values).copied().collect()
    }
}
