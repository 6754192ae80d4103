//! Truth in a finite structure, straight from the definition.

use std::collections::HashMap;

use unfail_logic::{Binder, Formula, Quantifier};
use unfail_term::{Signature, Sort, Symbol, SymbolKind, Term, TermExt, Var};

/// A symbol with values for its arguments.
pub type Entry = (Symbol, Vec<usize>);
pub type Assignment = HashMap<Var, usize>;

/// Evaluation fails with the first entry that the table lacks.
#[derive(Clone)]
pub struct Structure<'a> {
    pub signature: &'a Signature,
    /// For each sort. That of atoms has 0 for false and 1 for true.
    pub sizes: Vec<usize>,
    pub table: HashMap<Entry, usize>,
}

impl Structure<'_> {
    fn tuples(&self, sorts: impl Iterator<Item = Sort>) -> Vec<Vec<usize>> {
        sorts.fold(vec![Vec::new()], |tuples, sort| {
            let values = 0..self.sizes[sort.index()];
            values.flat_map(|v| tuples.iter().map(move |t| [&t[..], &[v]].concat())).collect()
        })
    }

    pub fn assignments(&self, binders: &[Binder]) -> Vec<Assignment> {
        let tuples = self.tuples(binders.iter().map(|binder| binder.sort));
        tuples.into_iter().map(|tuple| binders.iter().map(|b| b.var).zip(tuple).collect()).collect()
    }

    pub fn choose_at_random(&mut self, rng: &mut fastrand::Rng, symbol: Symbol) {
        let info = self.signature.info(symbol);
        for args in self.tuples(info.args.iter().copied()) {
            self.table.insert((symbol, args), rng.usize(..self.sizes[info.result.index()]));
        }
    }

    pub fn value(&self, term: &Term, assignment: &Assignment) -> Result<usize, Entry> {
        let Some(root) = term.root() else { return Ok(assignment[&term.as_var().unwrap()]) };
        if self.signature.info(root).kind == SymbolKind::True {
            return Ok(1);
        }
        let args = term.args().map(|arg| self.value(arg, assignment)).collect::<Result<_, _>>()?;
        let entry = (root, args);
        self.table.get(&entry).copied().ok_or(entry)
    }

    pub fn truth(&self, formula: &Formula, assignment: &Assignment) -> Result<bool, Entry> {
        let truth = |part| self.truth(part, assignment);
        Ok(match formula {
            Formula::Constant(value) => *value,
            Formula::Atom(e) => {
                self.value(&e.lhs, assignment)? == self.value(&e.rhs, assignment)?
            }
            Formula::Not(body) => !truth(body)?,
            Formula::And(parts) => !some_is(false, parts.iter().map(truth))?,
            Formula::Or(parts) => some_is(true, parts.iter().map(truth))?,
            Formula::Binary(connective, left, right) => {
                connective.apply(truth(left)?, truth(right)?)
            }
            Formula::Quantified(quantifier, binders, body) => {
                let instances = self.assignments(binders).into_iter().map(|inner| {
                    self.truth(body, &assignment.clone().into_iter().chain(inner).collect())
                });
                let exists = *quantifier == Quantifier::Exists;
                some_is(exists, instances)? == exists
            }
        })
    }

    pub fn holds(&self, closed: &Formula) -> bool {
        self.truth(closed, &Assignment::new()).expect("the table is full")
    }

    /// Whether the table can be filled so that the formulas hold. Nothing if that takes more
    /// evaluations than `fuel`.
    pub fn extends_to_model(&mut self, formulas: &[Formula], fuel: &mut usize) -> Option<bool> {
        *fuel = fuel.checked_sub(formulas.len())?;
        let empty = Assignment::new();
        let entry = match some_is(false, formulas.iter().map(|formula| self.truth(formula, &empty)))
        {
            Ok(one_fails) => return Some(!one_fails),
            Err(entry) => entry,
        };
        for value in 0..self.sizes[self.signature.info(entry.0).result.index()] {
            self.table.insert(entry.clone(), value);
            if self.extends_to_model(formulas, fuel)? {
                return Some(true);
            }
        }
        self.table.remove(&entry);
        Some(false)
    }
}

/// A missing entry matters only if no known value decides.
fn some_is(wanted: bool, values: impl Iterator<Item = Result<bool, Entry>>) -> Result<bool, Entry> {
    let mut missing = None;
    for value in values {
        match value {
            Ok(value) if value == wanted => return Ok(true),
            Ok(_) => {}
            Err(entry) => missing = missing.or(Some(entry)),
        }
    }
    missing.map_or(Ok(false), Err)
}
