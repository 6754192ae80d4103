//! Horn clauses that were encoded as equations.
//!
//! With the axiom `ifeq(x, x, y, z) = y`, the equation `ifeq(s, t, l, r) = r` says that `s = t`
//! implies `l = r`. A model of the implications is one of the equations when `ifeq` is read as
//! "if equal then … else …", and a model of the equations is one of the implications. Decoding
//! therefore loses no size, and spares the search a table of n⁴ entries.

use hashbrown::HashSet;
use unfail_term::{Clause, Equation, Symbol, Term, TermExt};

use crate::theory::Theory;

/// Decodes the clauses, and returns the symbols that are now to be read as conditionals.
pub(crate) fn decode(theory: &mut Theory) -> HashSet<Symbol> {
    let mut conditionals: HashSet<Symbol> = theory.clauses.iter().filter_map(defined).collect();
    while !conditionals.is_empty() {
        let decoded: Vec<Clause> = (theory.clauses.iter())
            .filter(|clause| !defined(clause).is_some_and(|symbol| conditionals.contains(&symbol)))
            .map(|clause| implication(theory, clause, &conditionals))
            .collect();
        // A symbol that is also used in another way may need another table.
        let before = conditionals.len();
        for symbol in decoded.iter().flat_map(Clause::terms).flat_map(TermExt::symbols) {
            conditionals.remove(&symbol);
        }
        if conditionals.len() == before {
            theory.clauses = decoded;
            break;
        }
    }
    conditionals
}

fn defined(clause: &Clause) -> Option<Symbol> {
    let equation = clause.as_unit()?;
    let [lhs, rhs] = equation.sides();
    [(lhs, rhs), (rhs, lhs)].into_iter().find_map(|(call, result)| match *call {
        [root, x, x2, y, z] if [x, x2, y, z].iter().all(|cell| cell.is_var()) => {
            (x == x2 && x != y && x != z && y != z && result == [y]).then(|| root.as_symbol())?
        }
        _ => None,
    })
}

fn implication(theory: &Theory, clause: &Clause, conditionals: &HashSet<Symbol>) -> Clause {
    let Some(equation) = clause.as_unit() else { return clause.clone() };
    let (mut conditions, [mut lhs, mut rhs]) = (Vec::new(), equation.sides());
    while let Some((root, args)) = [(lhs, rhs), (rhs, lhs)].into_iter().find_map(|(call, other)| {
        let root = call.root().filter(|root| conditionals.contains(root))?;
        let args: Vec<&Term> = call.args().collect();
        (args[3] == other).then_some((root, args))
    }) {
        let sort = theory.operation(root).args[0];
        conditions.push(Equation { lhs: args[0].to_vec(), rhs: args[1].to_vec(), sort });
        (lhs, rhs) = (args[2], args[3]);
    }
    let conclusion = Equation { lhs: lhs.to_vec(), rhs: rhs.to_vec(), sort: equation.sort };
    Clause { conditions, conclusions: vec![conclusion] }
}
