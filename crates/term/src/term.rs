//! Reading flat terms.

use crate::{Cell, Symbol, Var};

/// A term: its cells in preorder. The first cell's size is the length of the slice.
pub type Term = [Cell];

/// An owned [`Term`].
pub type TermBuf = Vec<Cell>;

/// The operations of a [`Term`].
pub trait TermExt {
    /// The root symbol, unless the term is a variable.
    fn root(&self) -> Option<Symbol>;
    fn as_var(&self) -> Option<Var>;
    /// The subterm whose root is the cell at `position`.
    fn at(&self, position: usize) -> &Term;
    fn args(&self) -> Args<'_>;
    /// Every subterm with its position, in preorder, the term itself first.
    fn subterms(&self) -> impl DoubleEndedIterator<Item = (usize, &Term)>;
    /// Every occurrence of a variable, from left to right.
    fn vars(&self) -> impl Iterator<Item = Var>;
    /// Every occurrence of a symbol, in preorder.
    fn symbols(&self) -> impl Iterator<Item = Symbol>;
    /// One more than the greatest variable, or 0 for a ground term.
    fn var_bound(&self) -> u32;
    fn is_ground(&self) -> bool;
    fn has_var(&self, var: Var) -> bool;
}

impl TermExt for Term {
    #[inline]
    fn root(&self) -> Option<Symbol> {
        self[0].as_symbol()
    }

    #[inline]
    fn as_var(&self) -> Option<Var> {
        self[0].as_var()
    }

    #[inline]
    fn at(&self, position: usize) -> &Term {
        &self[position..position + self[position].size()]
    }

    #[inline]
    fn args(&self) -> Args<'_> {
        Args(&self[1..])
    }

    #[inline]
    fn subterms(&self) -> impl DoubleEndedIterator<Item = (usize, &Term)> {
        (0..self.len()).map(|position| (position, self.at(position)))
    }

    #[inline]
    fn vars(&self) -> impl Iterator<Item = Var> {
        self.iter().filter_map(|cell| cell.as_var())
    }

    #[inline]
    fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.iter().filter_map(|cell| cell.as_symbol())
    }

    #[inline]
    fn var_bound(&self) -> u32 {
        self.vars().map(|var| var.0 + 1).max().unwrap_or(0)
    }

    #[inline]
    fn is_ground(&self) -> bool {
        !self.iter().any(|cell| cell.is_var())
    }

    #[inline]
    fn has_var(&self, var: Var) -> bool {
        self.contains(&Cell::var(var))
    }
}

/// The terms that lie one after another in a slice, such as the arguments of a term.
#[derive(Clone, Debug)]
pub struct Args<'a>(pub &'a [Cell]);

impl<'a> Iterator for Args<'a> {
    type Item = &'a Term;

    #[inline]
    fn next(&mut self) -> Option<&'a Term> {
        let (first, rest) = self.0.split_at(self.0.first()?.size());
        self.0 = rest;
        Some(first)
    }
}
