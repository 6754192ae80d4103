//! Names for ground terms.
//!
//! A named term costs a flat clause at most one variable. Names also come early in symmetry
//! breaking, so a goal's subterms get the least elements and are settled first.

use hashbrown::HashMap;
use unfail_term::{Cell, Clause, Equation, Sort, Symbol, SymbolKind, Term, TermBuf, TermExt};

use crate::theory::Theory;

/// Replaces each ground compound term by a new constant, and adds the definitions.
pub(crate) fn name_ground_terms(theory: &mut Theory) {
    let mut clauses = std::mem::take(&mut theory.clauses);
    let mut names = HashMap::new();
    for clause in &mut clauses {
        // A ground equation such as `f(a, b) = c` gives an entry as it stands.
        let is_fact = clause.as_unit().is_some_and(Equation::is_ground);
        for equation in clause.conditions.iter_mut().chain(&mut clause.conclusions) {
            let keeps_root = is_fact || equation.sort == Sort::BOOLEAN;
            equation.lhs = named(&equation.lhs, keeps_root, &mut names, theory);
            equation.rhs = named(&equation.rhs, keeps_root, &mut names, theory);
        }
    }
    theory.clauses.append(&mut clauses);
}

fn named(
    term: &Term,
    keeps_root: bool,
    names: &mut HashMap<TermBuf, Symbol>,
    theory: &mut Theory,
) -> TermBuf {
    // The result is written backwards, so that arguments are finished before their symbol.
    let mut reversed = TermBuf::new();
    for (position, subterm) in term.subterms().rev() {
        let Some(symbol) = subterm.root().filter(|_| subterm.len() > 1) else {
            reversed.push(subterm[0]);
            continue;
        };
        let mut start = reversed.len();
        for _ in subterm.args() {
            start -= reversed[start - 1].size();
        }
        let is_shallow = reversed.len() - start == subterm.args().count();
        reversed.push(Cell::app(symbol, reversed.len() - start + 1));
        if is_shallow && reversed[start..].is_ground() && !(keeps_root && position == 0) {
            let lhs: TermBuf = reversed.drain(start..).rev().collect();
            let name = *names.entry(lhs.clone()).or_insert_with(|| {
                let sort = theory.operation(symbol).result;
                let name = theory.add_operation(Vec::new(), sort, SymbolKind::Defined);
                let rhs = vec![Cell::constant(name)];
                theory.clauses.push(Clause::unit(Equation { lhs, rhs, sort }));
                name
            });
            reversed.push(Cell::constant(name));
        }
    }
    reversed.reverse();
    reversed
}
