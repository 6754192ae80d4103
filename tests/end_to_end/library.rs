//! The library, beyond the examples in its documentation.

use std::time::Duration;

use unfail::{Canceller, Chain, Observer, Problem, Prover, Reason, Statistics, Status, Term};

use crate::support::{HARD, repository};

#[test]
fn many_calls_run_at_once_and_agree() {
    let (problem, prover) =
        (Problem::read(repository("problems/ring-signs.eq")).unwrap(), Prover::new());
    let proofs: Vec<_> = std::thread::scope(|scope| {
        let calls: Vec<_> =
            (0..8).map(|_| scope.spawn(|| prover.prove(&problem).unwrap())).collect();
        calls.into_iter().map(|call| call.join().unwrap().proof().unwrap()).collect()
    });
    assert!(proofs.iter().all(|proof| *proof == proofs[0]));
}

#[test]
fn another_thread_cancels_a_running_search() {
    struct Started(std::sync::mpsc::Sender<()>);
    impl Observer for Started {
        fn progress(&mut self, _: &Statistics) {
            self.0.send(()).unwrap();
        }
    }
    let (canceller, (sender, started)) = (Canceller::new(), std::sync::mpsc::channel());
    let prover = Prover::new().time_limit(None).threads(2).canceller(canceller.clone());
    let search = std::thread::spawn(move || {
        prover.prove_observed(&Problem::parse(HARD)?, &mut Started(sender))
    });
    started.recv().unwrap();
    canceller.cancel();
    assert_eq!(search.join().unwrap().unwrap().status(), Status::User);
}

#[test]
fn the_time_limit_needs_no_watchdog() {
    let prover = Prover::new().time_limit(Duration::from_millis(50));
    assert_eq!(prover.prove(&Problem::parse(HARD).unwrap()).unwrap().status(), Status::Timeout);
}

/// Every term of a walked proof has the same value in the integers as the one before it.
#[test]
fn a_walked_proof_is_true_in_a_model_of_its_axioms() {
    fn value(term: &Term) -> i64 {
        match (term.name(), &term.arguments().map(|arg| value(&arg)).collect::<Vec<_>>()[..]) {
            ("+", [a, b]) => a.wrapping_add(*b),
            ("*", [a, b]) => a.wrapping_mul(*b),
            ("-", [a]) => a.wrapping_neg(),
            ("0", []) => 0,
            (name, _) => name.bytes().map(i64::from).sum(),
        }
    }
    let problem = Problem::read(repository("problems/ring-signs.eq")).unwrap();
    let proof = Prover::new().prove(&problem).unwrap().proof().unwrap();
    assert_eq!(
        (proof.contradicts(), proof.conclusions()[0].end().to_string()),
        (Some("goal"), "*(a, b)".into())
    );
    for (index, chain) in proof.lemmas().iter().chain(proof.conclusions()).enumerate() {
        for step in Chain::steps(chain) {
            assert_eq!(value(step.result()), value(chain.start()));
            assert!(!matches!(step.reason(), Reason::Lemma(cited) if *cited >= index));
        }
    }
}
