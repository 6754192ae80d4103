use fastrand::Rng;
use unfail_proof::{Chain, Proof, Source, Step};
use unfail_term::testing::{parse_clause, random_term};
use unfail_term::{Clause, Deadline, Equation, Signature};

use super::annealing::Annealing;
use super::pool::{Pool, STEP};
use super::{Shortening, steps};
use crate::member::Member;
use crate::{Attempt, Prepared, Strategy, Verdict};

const GROUP: &str = "f(f(x,y),z) = f(x,f(y,z)); f(e,x) = x; f(i(x),x) = e";

fn parse(signature: &mut Signature, text: &str) -> Vec<Clause> {
    text.split(';').map(|text| parse_clause(signature, text)).collect()
}

fn commutators(signature: &mut Signature) -> Vec<Clause> {
    let rest = "f(x,f(x,x)) = e; k(x,y) = f(x,f(y,f(i(x),i(y)))); k(k(a,b),b) != e";
    parse(signature, &format!("{GROUP}; {rest}"))
}

/// A tidy proof, with the signature that it needs.
fn first_proof(signature: &Signature, clauses: &[Clause], work: u64) -> Option<(Signature, Proof)> {
    let mut attempt = Attempt::new(&Prepared::new(signature, clauses), &Strategy::PLAIN, false);
    let Verdict::Refuted(mut proof) = attempt.run(work, &Deadline::never())? else { return None };
    proof.tidy(clauses);
    Some((attempt.signature().clone(), proof))
}

/// The steps of a proof, and of the shortened one, which the kernel accepts.
fn shorten(
    (signature, mut proof): (Signature, Proof),
    clauses: &[Clause],
    work: u64,
) -> [usize; 2] {
    let (before, signature, deadline) = (steps(&proof), &signature, &Deadline::never());
    let mut shortening = Shortening { signature, clauses, proof: &mut proof, deadline };
    shortening.briefly(work / 10);
    shortening.thoroughly(0, work, None);
    assert_eq!(unfail_check::proof(signature, clauses, &proof), Ok(()));
    [before, steps(&proof)]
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
        if let Some(first) = first_proof(&signature, &clauses, 150_000) {
            let [before, after] = shorten(first, &clauses, 600_000);
            assert!(after <= before);
            totals = [totals[0] + before, totals[1] + after];
        }
    }
    assert!(totals[0] > 300 && 10 * totals[1] < 9 * totals[0], "{totals:?}");
}

#[test]
fn random_proofs_by_cases_stay_valid_and_get_shorter() {
    let (mut signature, mut rng, mut totals) = (Signature::default(), Rng::with_seed(2), [0, 0]);
    let axioms = parse(&mut signature, &format!("{GROUP}; f(a,a) = e; f(b,b) = e"));
    let strategy = "split=1".parse().unwrap();
    for _ in 0..600 {
        let mut equation = || {
            let [lhs, rhs] = [2, 1].map(|depth| random_term(&mut rng, &signature, 0, depth));
            Equation::new(lhs, rhs)
        };
        let mut clauses = axioms.clone();
        for _ in 0..2 {
            let conclusions = vec![equation(), equation()];
            clauses.push(Clause { conditions: Vec::new(), conclusions });
        }
        clauses.push(Clause::goal(equation()));
        let mut member = Member::new(&Prepared::new(&signature, &clauses), &strategy, false, None);
        if let Some(Verdict::Refuted(mut proof)) = member.run(100_000, &Deadline::never())
            && !proof.cases.is_empty()
        {
            proof.tidy(&clauses);
            let [before, after] = shorten((signature.clone(), proof), &clauses, 1_000_000);
            totals = [totals[0] + before, totals[1] + after];
        }
    }
    assert!(totals[0] > 300 && 10 * totals[1] < 9 * totals[0], "{totals:?}");
}

#[test]
fn the_proof_about_commutators_loses_a_third_of_its_steps() {
    let mut signature = Signature::default();
    let clauses = commutators(&mut signature);
    let first = first_proof(&signature, &clauses, 10_000_000).unwrap();
    let [before, after] = shorten(first, &clauses, 30_000_000);
    assert!(3 * after <= 2 * before, "{before} {after}");
}

#[test]
fn two_steps_in_a_context_become_a_general_lemma() {
    let (mut signature, deadline) = (Signature::default(), Deadline::never());
    let clauses = parse(&mut signature, GROUP);
    let ends = "i(f(f(i(a),a),i(b))) = i(f(e,i(b))); i(b) = i(i(b)); f(f(i(x),x),y) = y";
    let [first, second, general] =
        [0, 1, 2].map(|at| parse(&mut signature, ends)[at].conclusions[0].clone());
    let step = |clause, position, result| Step {
        by: Source::Clause(clause),
        reversed: false,
        position,
        result,
        conditions: Vec::new(),
    };
    let steps = vec![step(2, 2, first.rhs), step(1, 1, second.rhs)];
    let mut pool = Pool::new(&signature, &clauses, true, &deadline);
    let chain = Chain { sort: first.sort, start: first.lhs, steps };
    let [step] = &pool.reduce(chain, &mut Rng::with_seed(0)).steps[..] else { panic!() };
    assert_eq!((pool.equation(step.by), step.position, step.reversed), (&general, 1, false));
}

#[test]
fn the_cost_of_a_selection_is_that_of_counting_afresh() {
    let (mut signature, rng) = (Signature::default(), &mut Rng::with_seed(3));
    let clauses = commutators(&mut signature);
    let (signature, mut proof) = first_proof(&signature, &clauses, 10_000_000).unwrap();
    let (signature, deadline, first) = (&signature, &Deadline::never(), proof.clone());
    let task =
        Shortening { signature, clauses: &clauses, proof: &mut proof, deadline }.task(0, true);
    let mut annealing = Annealing::new(&task, first, u64::MAX, rng);
    annealing.round(1.0, rng);
    let selection = &mut annealing.selection;
    for _ in 0..300 {
        selection.wander(2 * STEP, rng);
        let chosen = || selection.order.iter().map(|&node| selection.derivation(node));
        let uses = |node| chosen().flat_map(|it| &it.cited).filter(|&&it| it == node).count();
        let inlined = selection.lemmas().filter(|&node| uses(node) == 1).count() as u64;
        assert_eq!(selection.cost, chosen().map(|it| it.cost).sum::<u64>() - STEP * inlined);
        let proof = selection.proof(&selection.choices());
        assert_eq!(unfail_check::proof(signature, &clauses, &proof), Ok(()));
    }
}
