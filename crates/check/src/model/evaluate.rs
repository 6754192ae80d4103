//! The value of a term, when perhaps only some variables have one.

use unfail_proof::{Element, Model, Table};
use unfail_term::{Equation, Term};

/// The most entries that are read to see whether unknown arguments matter.
const MAX_READS: u64 = 256;

/// Evaluates terms in a model. It shares nothing with the finders.
#[derive(Debug, Default)]
pub struct Evaluator {
    stack: Vec<Option<Element>>,
    guess: Vec<Element>,
    /// The number of entries read so far.
    pub reads: u64,
}

impl Evaluator {
    /// The value that `term` has however the variables without a value are chosen, if that is
    /// easy to see. With every variable assigned, it always is.
    pub fn value(
        &mut self,
        model: &Model,
        term: &Term,
        assignment: &[Option<Element>],
    ) -> Option<Element> {
        self.stack.clear();
        for cell in term.iter().rev() {
            let value = match cell.as_var() {
                Some(var) => assignment[var.index()],
                None => self.apply(&model.tables[cell.head() as usize]),
            };
            self.stack.push(value);
        }
        self.stack[0]
    }

    /// Whether the sides of `equation` are equal, in the sense of [`value`](Self::value).
    pub fn holds(
        &mut self,
        model: &Model,
        equation: &Equation,
        assignment: &[Option<Element>],
    ) -> Option<bool> {
        let lhs = self.value(model, &equation.lhs, assignment)?;
        Some(lhs == self.value(model, &equation.rhs, assignment)?)
    }

    /// Takes the arguments off the stack. Seeing that the unknown ones do not matter saves
    /// exponential time where conditions are encoded in terms.
    fn apply(&mut self, table: &Table) -> Option<Element> {
        let rest = self.stack.len() - table.sizes().len();
        let args = &mut self.stack[rest..];
        args.reverse();
        self.guess.clear();
        self.guess.extend(args.iter().map(|arg| arg.unwrap_or(0)));
        let first = table.get(self.guess.iter().copied());
        let limit = self.reads + MAX_READS;
        let value = loop {
            self.reads += 1;
            let can_rise =
                |&at: &usize| args[at].is_none() && self.guess[at] + 1 < table.sizes()[at];
            let Some(at) = (0..args.len()).find(can_rise) else { break Some(first) };
            self.guess[at] += 1;
            for (guess, arg) in self.guess[..at].iter_mut().zip(&*args) {
                *guess = arg.unwrap_or(0);
            }
            if self.reads == limit || table.get(self.guess.iter().copied()) != first {
                break None;
            }
        };
        self.stack.truncate(rest);
        value
    }
}
