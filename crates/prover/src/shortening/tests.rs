use fastrand::Rng;
use unfail_term::testing::{parse_clause, random_term};
use unfail_term::{Clause, Deadline, Equation, Signature};

use super::{Shortening, steps};
use crate::{Attempt, Prepared, Strategy, Verdict};

/// The steps of the first proof, and of the shortened one, which the kernel accepts.
fn shorten(signature: &Signature, clauses: &[Clause], work: u64) -> Option<[usize; 2]> {
    let (mut attempt, deadline) = (
        Attempt::new(&Prepared::new(signature, clauses), &Strategy::PLAIN, false),
        &Deadline::never(),
    );
    let Verdict::Refuted(mut proof) = attempt.run(work / 4, deadline)? else { return None };
    proof.tidy(clauses);
    let (before, signature) = (steps(&proof), attempt.signature());
    let mut shortening = Shortening { signature, clauses, proof: &mut proof, deadline };
    shortening.briefly(work / 10);
    shortening.thoroughly(0, work);
    assert_eq!(unfail_check::proof(signature, clauses, &proof), Ok(()));
    Some([before, steps(&proof)])
}

#[test]
fn random_proofs_stay_valid_and_get_no_longer() {
    let (mut signature, mut rng, mut totals) = (Signature::default(), Rng::with_seed(1), [0, 0]);
    for (name, arity) in [("a", 0), ("b", 0), ("g", 1), ("f", 2)] {
        signature.function(name, arity);
    }
    for _ in 0..250 {
        let mut equation = |vars| {
            Equation::new(
                random_term(&mut rng, &signature, vars, 3),
                random_term(&mut rng, &signature, vars, 2),
            )
        };
        let horn = Clause { conditions: vec![equation(2)], conclusions: vec![equation(2)] };
        let mut clauses =
            [Clause::unit(equation(3)), Clause::unit(equation(2)), horn, Clause::goal(equation(1))];
        clauses.iter_mut().for_each(Clause::canonicalize);
        if let Some([before, after]) = shorten(&signature, &clauses, 600_000) {
            assert!(after <= before);
            totals = [totals[0] + before, totals[1] + after];
        }
    }
    assert!(totals[0] > 300 && 10 * totals[1] < 9 * totals[0], "{totals:?}");
}

#[test]
fn the_proof_about_commutators_loses_a_fifth_of_its_steps() {
    let mut signature = Signature::default();
    let clauses = "f(f(x,y),z) = f(x,f(y,z)); f(e,x) = x; f(i(x),x) = e; f(x,f(x,x)) = e;
        k(x,y) = f(x,f(y,f(i(x),i(y)))); k(k(a,b),b) != e";
    let clauses: Vec<Clause> =
        clauses.split(';').map(|text| parse_clause(&mut signature, text)).collect();
    let [before, after] = shorten(&signature, &clauses, 30_000_000).unwrap();
    assert!(5 * after <= 4 * before, "{before} {after}");
}
