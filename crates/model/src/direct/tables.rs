//! Partly filled tables, and the trail of what is known about their entries.

use std::ops::Not;

use unfail_term::Symbol;

use crate::preparation::Prepared;
use crate::{Element, Tuples};

/// The place of an entry among those of all tables.
pub(super) type Place = u32;

/// The claim that an entry has, or lacks, a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lit(u32);

impl Lit {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// A number that a literal shares with its negation only.
    pub fn claim(self) -> usize {
        self.index() / 2
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// Why a literal is true.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    Decision,
    /// The entry has another value.
    Filled,
    Clause(u32),
    Instance(u32),
}

/// The low byte of a slot is the entry's value, or [`Tables::unknown`]. The rest is the entry's
/// turn in the order of filling while it is empty, and otherwise 0.
pub(super) const VALUE: u32 = 0xff;

/// Each table has an extra row and column for an unknown argument, whose entries stay unknown, so
/// that a term is evaluated without a branch.
pub(super) struct Tables {
    pub unknown: u32,
    /// Each entry has room for `1 << shift` values.
    shift: u32,
    pub offsets: Vec<Place>,
    pub slots: Vec<u32>,
    empty_slots: Vec<u32>,
    /// The number of values that each entry can take.
    pub ranges: Vec<u8>,
    /// The entries to fill, by their greatest argument.
    pub order: Vec<Place>,
    truth: Vec<i8>,
    pub levels: Vec<u32>,
    pub reasons: Vec<Reason>,
    pub trail: Vec<Lit>,
    /// Where on the trail each decision stands.
    pub decisions: Vec<usize>,
}

impl Tables {
    /// The number of places and of claims for `size`.
    pub fn extent(prepared: &Prepared, size: u32) -> (u64, u64) {
        let unknown = u64::from(size.max(2));
        let open = prepared.theory.symbols().filter(|&symbol| prepared.is_open(symbol));
        let arities = open.map(|symbol| prepared.theory.operation(symbol).args.len() as u32);
        let places = arities.map(|k| (unknown + 1).saturating_pow(k)).fold(0, u64::saturating_add);
        (places, places.saturating_mul(unknown.next_power_of_two()))
    }

    pub fn new(prepared: &Prepared, size: u32) -> Tables {
        let (theory, sizes) = (&prepared.theory, prepared.sort_sizes(size));
        let (places, claims) = Tables::extent(prepared, size);
        let (places, claims, unknown) = (places as usize, claims as usize, size.max(2));
        let mut tables = Tables {
            unknown,
            shift: unknown.next_power_of_two().ilog2(),
            offsets: Vec::new(),
            slots: vec![unknown; places],
            empty_slots: Vec::new(),
            ranges: vec![0; places],
            order: Vec::new(),
            truth: vec![0; 2 * claims],
            levels: vec![0; claims],
            reasons: vec![Reason::Decision; claims],
            trail: Vec::new(),
            decisions: Vec::new(),
        };
        let (mut offset, mut layers) = (0, Vec::new());
        for symbol in theory.symbols() {
            tables.offsets.push(offset);
            if !prepared.is_open(symbol) {
                continue;
            }
            let operation = theory.operation(symbol);
            offset += (unknown + 1).pow(operation.args.len() as u32);
            let mut entries = Tuples::new(&theory.arg_sizes(symbol, &sizes));
            while let Some(args) = entries.advance() {
                let place = tables.place(symbol, args);
                tables.ranges[place as usize] = sizes[operation.result.index()] as u8;
                layers.push((args.iter().copied().max(), place));
            }
        }
        layers.sort_unstable();
        tables.order = layers.into_iter().map(|(_, place)| place).collect();
        for (turn, &place) in (1..).zip(&tables.order) {
            tables.slots[place as usize] |= turn << 8;
        }
        tables.empty_slots = tables.slots.clone();
        tables
    }

    pub fn place(&self, symbol: Symbol, args: &[Element]) -> Place {
        let rank = args.iter().fold(0, |rank, &arg| rank * (self.unknown + 1) + arg);
        self.offsets[symbol.index()] + rank
    }

    #[inline]
    pub fn value(&self, place: Place) -> Element {
        self.slots[place as usize] & VALUE
    }

    #[inline]
    pub fn is_empty(&self, place: Place) -> bool {
        self.slots[place as usize] > VALUE
    }

    #[inline]
    pub fn lit(&self, place: Place, value: Element) -> Lit {
        Lit((place << self.shift | value) << 1)
    }

    #[inline]
    pub fn place_of(&self, lit: Lit) -> Place {
        lit.0 >> (self.shift + 1)
    }

    /// The literal that gives a filled entry its value.
    #[inline]
    pub fn filling(&self, place: Place) -> Lit {
        self.lit(place, self.value(place))
    }

    /// The literal of each value of an entry.
    pub fn choices(&self, place: Place) -> impl Iterator<Item = Lit> + use<> {
        let first = self.lit(place, 0).0;
        (0..u32::from(self.ranges[place as usize])).map(move |value| Lit(first + 2 * value))
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.truth[lit.index()] > 0
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.truth[lit.index()] < 0
    }

    pub fn level(&self) -> u32 {
        self.decisions.len() as u32
    }

    /// Makes an undecided literal true.
    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Reason) {
        self.record(lit, reason);
        if lit.is_positive() {
            let place = self.place_of(lit);
            self.slots[place as usize] = (lit.0 >> 1) - (place << self.shift);
            for other in self.choices(place) {
                if self.truth[other.index()] == 0 {
                    self.record(!other, Reason::Filled);
                }
            }
        }
    }

    #[inline]
    fn record(&mut self, lit: Lit, reason: Reason) {
        self.truth[lit.index()] = 1;
        self.truth[(!lit).index()] = -1;
        self.levels[lit.claim()] = self.level();
        self.reasons[lit.claim()] = reason;
        self.trail.push(lit);
    }

    /// Takes back every decision after the first `level`, and reports each entry that it empties.
    pub fn backtrack(&mut self, level: u32, mut emptied: impl FnMut(Place, Lit)) {
        for at in self.decisions[level as usize]..self.trail.len() {
            let lit = self.trail[at];
            self.truth[lit.index()] = 0;
            self.truth[(!lit).index()] = 0;
            if lit.is_positive() {
                let place = self.place_of(lit);
                self.slots[place as usize] = self.empty_slots[place as usize];
                emptied(place, lit);
            }
        }
        self.trail.truncate(self.decisions[level as usize]);
        self.decisions.truncate(level as usize);
    }
}
