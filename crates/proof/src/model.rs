//! Finite interpretations.

use std::convert::Infallible;

use unfail_term::{Signature, Sort, Symbol};

use crate::Tuples;
use crate::tuples::rank;

/// A member of a domain, numbered from 0. In [`Sort::BOOLEAN`], 0 is false and 1 is true.
pub type Element = u32;

/// The values of one symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    sizes: Vec<u32>,
    values: Vec<Element>,
}

impl Table {
    /// The most entries that a table may have.
    pub const MAX_ENTRIES: u64 = 1 << 24;

    /// The table of `function` over arguments below `sizes`.
    pub fn from_fn(sizes: Vec<u32>, mut function: impl FnMut(&[Element]) -> Element) -> Table {
        let Ok(table) = Table::try_from_fn::<Infallible>(sizes, |args| Ok(function(args)));
        table
    }

    /// Like [`from_fn`](Self::from_fn), but stops at the first entry that has no value.
    pub fn try_from_fn<E>(
        sizes: Vec<u32>,
        mut function: impl FnMut(&[Element]) -> Result<Element, E>,
    ) -> Result<Table, E> {
        let (mut values, mut tuples) = (Vec::new(), Tuples::new(&sizes));
        while let Some(args) = tuples.advance() {
            values.push(function(args)?);
        }
        Ok(Table { sizes, values })
    }

    /// The size of each argument's domain.
    pub fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// The values, with the last argument changing fastest.
    pub fn values(&self) -> &[Element] {
        &self.values
    }

    #[inline]
    pub fn get(&self, args: impl IntoIterator<Item = Element>) -> Element {
        self.values[rank(&self.sizes, args)]
    }
}

/// A domain for each sort and a table for each symbol, indexed as in the signature.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub sizes: Vec<u32>,
    pub tables: Vec<Table>,
}

impl Model {
    pub fn size(&self, sort: Sort) -> u32 {
        self.sizes[sort.index()]
    }

    /// The same model, with the individuals `a` and `b` in each other's place.
    pub fn exchanged(&self, signature: &Signature, a: Element, b: Element) -> Model {
        let exchange = |(&element, &sort): (&Element, &Sort)| match sort == Sort::INDIVIDUAL {
            true if element == a => b,
            true if element == b => a,
            _ => element,
        };
        let table = |(symbol, old): (Symbol, &Table)| {
            let info = signature.info(symbol);
            let value = |args: &[Element]| {
                exchange((&old.get(args.iter().zip(&info.args).map(exchange)), &info.result))
            };
            Table::from_fn(old.sizes.clone(), value)
        };
        Model {
            sizes: self.sizes.clone(),
            tables: signature.symbols().zip(&self.tables).map(table).collect(),
        }
    }

    pub fn table(&self, symbol: Symbol) -> &Table {
        &self.tables[symbol.index()]
    }
}
