//! Making flat terms.

use crate::{Cell, Symbol, Term, TermBuf, Var};

/// Writes a term in preorder, and fills in the sizes.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    cells: TermBuf,
    open: Vec<usize>,
}

impl Builder {
    /// Starts an application; its arguments follow, then [`close`](Self::close).
    pub fn open(&mut self, symbol: Symbol) {
        self.open.push(self.cells.len());
        self.cells.push(Cell::constant(symbol));
    }

    pub fn close(&mut self) {
        let start = self.open.pop().expect("an application is open");
        let size = self.cells.len() - start;
        self.cells[start].set_size(size);
    }

    pub fn var(&mut self, var: Var) {
        self.cells.push(Cell::var(var));
    }

    pub fn term(&mut self, term: &Term) {
        self.cells.extend_from_slice(term);
    }

    pub fn finish(self) -> TermBuf {
        debug_assert!(self.open.is_empty());
        self.cells
    }
}

/// The term `symbol(args…)`.
pub fn app<T: AsRef<Term>>(symbol: Symbol, args: impl IntoIterator<Item = T>) -> TermBuf {
    let mut term = vec![Cell::constant(symbol)];
    for arg in args {
        term.extend_from_slice(arg.as_ref());
    }
    term[0] = Cell::app(symbol, term.len());
    term
}

/// `term` with `new` in place of the subterm at `position`.
pub fn replace(term: &Term, position: usize, new: &Term) -> TermBuf {
    let mut out = Vec::with_capacity(term.len() + new.len());
    replace_into(term, position, new, &mut out);
    out
}

/// Appends the result of [`replace`] to `out`.
#[inline]
pub fn replace_into(term: &Term, position: usize, new: &Term, out: &mut TermBuf) {
    let old = term[position].size();
    out.extend(term[..position].iter().enumerate().map(|(at, &cell)| {
        let mut cell = cell;
        if at + cell.size() > position {
            cell.set_size(cell.size() + new.len() - old);
        }
        cell
    }));
    out.extend_from_slice(new);
    out.extend_from_slice(&term[position + old..]);
}

/// `term` with `shift` added to each variable.
pub fn shifted(term: &Term, shift: u32) -> TermBuf {
    term.iter().map(|&cell| cell.as_var().map_or(cell, |x| Cell::var(Var(x.0 + shift)))).collect()
}

/// `term` under a substitution. A variable without a binding stays.
pub fn instantiate<'a>(term: &Term, binding: impl Fn(Var) -> Option<&'a Term>) -> TermBuf {
    let mut out = Vec::with_capacity(term.len());
    instantiate_into(term, binding, &mut out);
    out
}

/// Appends the result of [`instantiate`] to `out`.
#[inline]
pub fn instantiate_into<'a>(
    term: &Term,
    binding: impl Fn(Var) -> Option<&'a Term>,
    out: &mut TermBuf,
) {
    // `starts[i]` is where the image of cell `i` begins, so a size is a difference of two starts.
    const SHORT: usize = 64;
    let (mut short, mut long) = ([0u32; SHORT], Vec::new());
    let starts = if term.len() < SHORT {
        &mut short[..]
    } else {
        long.resize(term.len() + 1, 0);
        &mut long[..]
    };
    for (at, &cell) in term.iter().enumerate() {
        starts[at] = out.len() as u32;
        match cell.as_var().and_then(&binding) {
            Some(value) => out.extend_from_slice(value),
            None => out.push(cell),
        }
    }
    starts[term.len()] = out.len() as u32;
    for (at, cell) in term.iter().enumerate().filter(|(_, cell)| cell.size() > 1) {
        out[starts[at] as usize].set_size((starts[at + cell.size()] - starts[at]) as usize);
    }
}
