//! Skolemisation.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use unfail_term::{
    Cell, Deadline, Signature, Sort, Symbol, SymbolInfo, SymbolKind, TermBuf, TermExt, Var, app,
    instantiate,
};

use crate::{Formula, Interrupted, Notation, Problem, Quantifier, Witness, with_stack};

pub struct Skolemizer<'a> {
    pub problem: &'a Problem,
    pub signature: &'a mut Signature,
    /// The sort of each variable.
    pub sorts: &'a [Sort],
    /// Ends the stem of each new symbol.
    pub suffix: &'a str,
    pub deadline: &'a Deadline,
    /// The term for each existential variable in scope.
    pub witnesses: HashMap<Var, TermBuf>,
    /// How many existential binders have been met.
    pub existentials: usize,
    pub chosen: Vec<Witness>,
}

impl Skolemizer<'_> {
    /// Removes the existential quantifiers of a formula in negation normal form. A witness depends
    /// only on the universal variables that occur under its quantifier, in other witnesses too.
    pub fn apply(&mut self, formula: &mut Formula) -> Result<(), Interrupted> {
        with_stack(|| match formula {
            Formula::Constant(_) => Ok(()),
            Formula::Atom(equation) => {
                for side in [&mut equation.lhs, &mut equation.rhs] {
                    *side = instantiate(side, |var| self.witnesses.get(&var).map(Vec::as_slice));
                }
                Ok(())
            }
            Formula::Not(body) | Formula::Quantified(Quantifier::Forall, _, body) => {
                self.apply(body)
            }
            Formula::And(parts) | Formula::Or(parts) => {
                parts.iter_mut().try_for_each(|part| self.apply(part))
            }
            Formula::Binary(..) => unreachable!("the formula is in negation normal form"),
            Formula::Quantified(Quantifier::Exists, binders, body) => {
                let mut free: BTreeSet<Var> = body.free_variables().into_iter().collect();
                let mut used: Vec<_> = (self.existentials..).zip(binders.iter()).collect();
                used.retain(|(_, binder)| free.remove(&binder.var));
                self.existentials += binders.len();
                let mut arguments = BTreeSet::new();
                for var in free {
                    match self.witnesses.get(&var) {
                        Some(witness) => arguments.extend(witness.vars()),
                        None => arguments.extend([var]),
                    }
                }
                for (number, binder) in used {
                    if self.deadline.expired() {
                        return Err(Interrupted);
                    }
                    let sorts = arguments.iter().map(|var| self.sorts[var.index()]).collect();
                    let symbol = self.fresh(sorts, binder.sort);
                    let witness = app(symbol, arguments.iter().map(|&var| [Cell::var(var)]));
                    self.chosen.push(Witness { binder: number, term: witness.clone() });
                    self.witnesses.insert(binder.var, witness);
                }
                self.apply(body)?;
                // The other copy of an equivalence's side binds these variables universally.
                for binder in &*binders {
                    self.witnesses.remove(&binder.var);
                }
                *formula = std::mem::replace(body, Formula::Constant(true));
                Ok(())
            }
        })
    }

    /// In the plain notation, constants are the first unused of a, b, c, …
    fn fresh(&mut self, args: Vec<Sort>, result: Sort) -> Symbol {
        let kind = SymbolKind::Skolem;
        if self.problem.notation == Notation::Plain && args.is_empty() && self.suffix.is_empty() {
            let unused = |name: &String| {
                self.signature.named(name).is_empty()
                    && !self.problem.declared_variables.contains(name)
                    && !self.problem.paper.as_ref().is_some_and(|paper| paper.reserves(name))
            };
            if let Some(name) = ('a'..='t').map(String::from).find(unused) {
                return self.signature.intern(SymbolInfo { name, args, result, kind });
            }
        }
        self.signature.fresh(&format!("sk{}", self.suffix), args, result, kind)
    }
}
