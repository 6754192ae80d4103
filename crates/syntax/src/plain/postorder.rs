//! Building a term from its leaves upwards.

use unfail_term::{Cell, TermBuf};

/// A term in postorder, where an infix operator needs no room made for it.
#[derive(Default)]
pub struct Postorder {
    cells: Vec<Cell>,
    /// The size and the depth of each subterm that has no parent yet.
    roots: Vec<(usize, usize)>,
}

/// A finished part of a [`Postorder`].
pub struct Subterm {
    cells: Vec<Cell>,
    depth: usize,
}

impl Subterm {
    pub fn size(&self) -> usize {
        self.cells.len()
    }
}

impl Postorder {
    /// Returns the depth of the new subterm.
    pub fn push(&mut self, mut cell: Cell, arity: usize) -> usize {
        let args = self.roots.drain(self.roots.len() - arity..);
        let (size, depth) = args.fold((1, 0), |(s, d), (size, depth)| (s + size, d.max(depth + 1)));
        cell.set_size(size);
        self.cells.push(cell);
        self.roots.push((size, depth));
        depth
    }

    /// Takes the last subterm away.
    pub fn pop(&mut self) -> Subterm {
        let (size, depth) = self.roots.pop().expect("a subterm has been read");
        Subterm { cells: self.cells.split_off(self.cells.len() - size), depth }
    }

    pub fn put(&mut self, subterm: &Subterm) {
        self.cells.extend(&subterm.cells);
        self.roots.push((subterm.size(), subterm.depth));
    }

    pub fn into_preorder(self) -> TermBuf {
        // A cell follows its ancestors and all that ends before its own subterm begins.
        let mut term = self.cells.clone();
        let mut ancestors: Vec<usize> = Vec::new();
        for (at, &cell) in self.cells.iter().enumerate().rev() {
            while ancestors.pop_if(|begin| *begin > at).is_some() {}
            let begin = at + 1 - cell.size();
            term[begin + ancestors.len()] = cell;
            ancestors.push(begin);
        }
        term
    }
}
