//! Canonical numbering of variables.

use crate::{Cell, Var};

/// Numbers variables from 0 in the order that it meets them, across any number of terms.
#[derive(Clone, Debug, Default)]
pub struct Renaming {
    /// One more than the new number, or 0 for a variable not met.
    new: Vec<u32>,
    old: Vec<Var>,
}

impl Renaming {
    #[inline]
    pub fn clear(&mut self) {
        for var in self.old.drain(..) {
            self.new[var.index()] = 0;
        }
    }

    /// The variables met so far, by their new number.
    #[inline]
    pub fn originals(&self) -> &[Var] {
        &self.old
    }

    #[inline]
    pub fn rename(&mut self, var: Var) -> Var {
        if var.index() >= self.new.len() {
            self.new.resize(var.index() + 1, 0);
        }
        if self.new[var.index()] == 0 {
            self.old.push(var);
            self.new[var.index()] = self.old.len() as u32;
        }
        Var(self.new[var.index()] - 1)
    }

    #[inline]
    pub fn apply(&mut self, cells: &mut [Cell]) {
        for cell in cells {
            if let Some(var) = cell.as_var() {
                *cell = Cell::var(self.rename(var));
            }
        }
    }
}
