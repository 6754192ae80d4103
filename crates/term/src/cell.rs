//! The unit that terms are made of.

use std::fmt;

const VAR_BIT: u32 = 1 << 31;

/// A function symbol: an index into a [`Signature`](crate::Signature).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

impl Symbol {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A variable. Its scope is one clause, and tables are indexed by it, so numbers stay dense.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One node of a term, with the size of the subterm that starts there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(C, align(8))]
pub struct Cell {
    head: u32,
    size: u32,
}

impl Cell {
    #[inline]
    pub const fn var(var: Var) -> Cell {
        Cell { head: var.0 | VAR_BIT, size: 1 }
    }

    /// The root of a subterm of `size` cells, this one included.
    #[inline]
    pub const fn app(symbol: Symbol, size: usize) -> Cell {
        Cell { head: symbol.0, size: size as u32 }
    }

    #[inline]
    pub const fn constant(symbol: Symbol) -> Cell {
        Cell::app(symbol, 1)
    }

    #[inline]
    pub fn is_var(self) -> bool {
        self.head & VAR_BIT != 0
    }

    #[inline]
    pub fn as_var(self) -> Option<Var> {
        self.is_var().then_some(Var(self.head & !VAR_BIT))
    }

    #[inline]
    pub fn as_symbol(self) -> Option<Symbol> {
        (!self.is_var()).then_some(Symbol(self.head))
    }

    /// A code that differs between any two symbols or variables. A symbol's code is its index.
    #[inline]
    pub fn head(self) -> u32 {
        self.head
    }

    #[inline]
    pub fn size(self) -> usize {
        self.size as usize
    }

    #[inline]
    pub fn set_size(&mut self, size: usize) {
        self.size = size as u32;
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_var() {
            Some(var) => write!(f, "X{}", var.0),
            None => write!(f, "f{}:{}", self.head, self.size),
        }
    }
}
