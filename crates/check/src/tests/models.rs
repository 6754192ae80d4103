//! The evaluation of formulas against Tarski's definition.

use unfail_logic::Connective::{Iff, ImpliedBy, Implies, Nand, Nor, Xor};
use unfail_logic::{Binder, Formula, Quantifier};
use unfail_proof::{Model, Table};
use unfail_term::testing::{random_term, small_signature};
use unfail_term::{Deadline, Equation, Signature, Sort, Term, TermExt, Var};

use crate::model::falsify;

fn value(model: &Model, term: &Term, assignment: &[u32]) -> u32 {
    match term.root() {
        Some(root) => model.table(root).get(term.args().map(|arg| value(model, arg, assignment))),
        None => assignment[term.vars().next().unwrap().index()],
    }
}

fn random(rng: &mut fastrand::Rng, signature: &Signature, vars: u32, depth: u32) -> Formula {
    let kind = if depth == 0 { 0 } else { rng.u32(0..7) };
    let connective = [Implies, ImpliedBy, Iff, Xor, Nand, Nor][rng.usize(..6)];
    let mut part = |more| random(rng, signature, vars + more, depth - 1);
    let binders = (vars..vars + 2).map(|var| Binder { var: Var(var), sort: Sort::INDIVIDUAL });
    match kind {
        1 => part(0).negated(),
        2 => Formula::And(vec![part(0), part(0)]),
        3 => Formula::Or(vec![part(0), part(0)]),
        4 => Formula::binary(connective, part(0), part(0)),
        5 => Formula::quantified(Quantifier::Forall, binders.collect(), part(2)),
        6 => Formula::quantified(Quantifier::Exists, binders.collect(), part(2)),
        _ => {
            let mut term = || random_term(rng, signature, vars, 2);
            Formula::Atom(Equation::new(term(), term()))
        }
    }
}

/// Tarski's definition, for the formulas of [`random`].
fn truth(model: &Model, formula: &Formula, at: &[u32]) -> bool {
    match formula {
        Formula::Constant(value) => *value,
        Formula::Atom(atom) => value(model, &atom.lhs, at) == value(model, &atom.rhs, at),
        Formula::Not(body) => !truth(model, body, at),
        Formula::And(parts) => parts.iter().all(|part| truth(model, part, at)),
        Formula::Or(parts) => parts.iter().any(|part| truth(model, part, at)),
        Formula::Binary(c, a, b) => c.apply(truth(model, a, at), truth(model, b, at)),
        Formula::Quantified(quantifier, _, body) => {
            let mut cases = (0..4).map(|n| truth(model, body, &[at, &[n / 2, n % 2]].concat()));
            match quantifier {
                Quantifier::Forall => cases.all(|case| case),
                Quantifier::Exists => cases.any(|case| case),
            }
        }
    }
}

#[test]
fn agrees_with_the_definition_of_truth() {
    let (signature, mut rng) = (small_signature(), fastrand::Rng::with_seed(1));
    for _ in 0..3000 {
        let table = |f| Table::from_fn(vec![2; signature.arity(f)], |_| rng.u32(..2));
        let model = Model { sizes: vec![2, 2], tables: signature.symbols().map(table).collect() };
        let formula = random(&mut rng, &signature, 0, 5);
        let found = falsify(&model, &formula, &Deadline::never()).unwrap();
        assert_eq!(found.is_none(), truth(&model, &formula, &[]), "{formula:?}");
        if let Some(assignment) = found {
            let values: Vec<u32> = assignment.iter().map(|&(_, value)| value).collect();
            assert!(!truth(&model, formula.matrix(), &values));
        }
    }
}
