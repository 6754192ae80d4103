//! Splitting against brute force: without function symbols, the constants are all there is.

use fastrand::Rng;
use unfail_term::{Cell, Clause, Deadline, Equation, Signature, Symbol, Term, Var};

use crate::member::Member;
use crate::{Prepared, Stop, Verdict};

const CONSTANTS: u32 = 4;

fn random_clause(rng: &mut Rng) -> Clause {
    let side = |rng: &mut Rng| match rng.u32(..5) {
        0 => vec![Cell::var(Var(rng.u32(..2)))],
        _ => vec![Cell::constant(Symbol(rng.u32(..CONSTANTS)))],
    };
    let equations = |rng: &mut Rng, most: usize| -> Vec<Equation> {
        let all = (0..rng.usize(..=most)).map(|_| Equation::new(side(rng), side(rng)));
        all.filter(|equation| equation.lhs != equation.rhs).collect()
    };
    let mut clause = match rng.bool() {
        true => Clause { conditions: equations(rng, 1), conclusions: equations(rng, 4) },
        false => Clause { conditions: equations(rng, 2), conclusions: Vec::new() },
    };
    clause.canonicalize();
    clause
}

/// Each two bits of `values` are the value of a constant.
fn is_model(clauses: &[Clause], values: u32) -> bool {
    let holds = |clause: &Clause, variables: [u32; 2]| {
        let value = |term: &Term| {
            let constant = term[0].as_var().map_or(term[0].head(), |var| variables[var.index()]);
            values >> (2 * constant) & 3
        };
        let is_true = |equation: &Equation| value(&equation.lhs) == value(&equation.rhs);
        !clause.conditions.iter().all(is_true) || clause.conclusions.iter().any(is_true)
    };
    let mut pairs = (0..CONSTANTS).flat_map(|x| (0..CONSTANTS).map(move |y| [x, y]));
    pairs.all(|variables| clauses.iter().all(|clause| holds(clause, variables)))
}

#[test]
fn splitting_refutes_just_the_clauses_without_a_model() {
    let mut signature = Signature::default();
    (0..CONSTANTS).for_each(|number| _ = signature.function(&format!("c{number}"), 0));
    let (mut rng, mut nested, mut open) = (Rng::with_seed(7), 0, 0);
    for round in 0..1500 {
        let mut clauses: Vec<Clause> =
            (0..rng.usize(4..14)).map(|_| random_clause(&mut rng)).collect();
        clauses.retain(|clause| clause.var_bound() == 0 || clause.equations().count() > 1);
        clauses.retain(|clause| *clause != Clause::default());
        if clauses.iter().all(Clause::is_horn) {
            continue;
        }
        let strategy = ["split=1", "default,split=3"][round % 2].parse().unwrap();
        let mut member = Member::new(&Prepared::new(&signature, &clauses), &strategy, false, None);
        let has_model = (0..1 << (2 * CONSTANTS)).any(|values| is_model(&clauses, values));
        match member.run(10_000_000, &Deadline::never()) {
            Some(Verdict::Refuted(mut proof)) if !has_model => {
                assert_eq!(
                    unfail_check::proof(&signature, &clauses, &proof),
                    Ok(()),
                    "{clauses:?}"
                );
                proof.tidy(&clauses);
                assert_eq!(
                    unfail_check::proof(&signature, &clauses, &proof),
                    Ok(()),
                    "{clauses:?}"
                );
                nested +=
                    usize::from(proof.cases.iter().any(|case| case.refutation.split.is_some()));
            }
            Some(Verdict::Stopped(Stop::GaveUp)) if has_model => open += 1,
            verdict => panic!("{clauses:?} has a model: {has_model}, but {verdict:?}"),
        }
    }
    assert!(nested > 10 && open > 100, "{nested} {open}");
}
