//! The part of the kernel that checks the shape and the sorts of terms.

use std::collections::BTreeMap;

use unfail_term::{Clause, Equation, Signature, Sort, Term, Var};

use crate::Fault;

/// The terms of one clause, lemma or refutation, in which each variable keeps one sort.
pub(crate) struct Scope<'a> {
    signature: &'a Signature,
    vars: BTreeMap<Var, Sort>,
}

impl<'a> Scope<'a> {
    pub(crate) fn new(signature: &'a Signature) -> Scope<'a> {
        Scope { signature, vars: BTreeMap::new() }
    }

    pub(crate) fn admit_clause(&mut self, clause: &Clause) -> Result<(), Fault> {
        clause.equations().try_for_each(|equation| self.admit_equation(equation))
    }

    pub(crate) fn admit_equation(&mut self, equation: &Equation) -> Result<(), Fault> {
        equation.sides().into_iter().try_for_each(|side| self.admit(side, equation.sort))
    }

    /// Checks that the cells are exactly one term of this sort, with the right sizes.
    pub(crate) fn admit(&mut self, term: &Term, sort: Sort) -> Result<(), Fault> {
        // The sorts of the subterms still to come, the next one last.
        let mut expected = vec![sort];
        for (at, cell) in term.iter().enumerate() {
            let sort = expected.pop().ok_or(Fault::Malformed)?;
            let mut end = at + 1;
            let found = if let Some(symbol) = cell.as_symbol() {
                if symbol.index() >= self.signature.len() {
                    return Err(Fault::Malformed);
                }
                let info = self.signature.info(symbol);
                for _ in &info.args {
                    end += term.get(end).ok_or(Fault::Malformed)?.size();
                }
                expected.extend(info.args.iter().rev());
                info.result
            } else if sort == Sort::BOOLEAN {
                return Err(Fault::IllSorted);
            } else {
                *self.vars.entry(cell.as_var().ok_or(Fault::Malformed)?).or_insert(sort)
            };
            if cell.size() != end - at {
                return Err(Fault::Malformed);
            }
            if found != sort {
                return Err(Fault::IllSorted);
            }
        }
        if expected.is_empty() { Ok(()) } else { Err(Fault::Malformed) }
    }

    /// The sort of a subterm of an admitted term.
    pub(crate) fn sort_of(&self, term: &Term) -> Option<Sort> {
        match term[0].as_var() {
            Some(var) => self.vars.get(&var).copied(),
            None => self.signature.sort_of(term),
        }
    }
}
