//! The inner loops of the engine, and whole proofs.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use unfail_completion::Rewriter;
use unfail_order::{Comparer, Order};
use unfail_prover::{Attempt, Prepared, Strategy, Verdict};
use unfail_term::testing::{parse_clause, random_term};
use unfail_term::{Clause, Deadline, Signature, Symbol, TermBuf};

const GROUP: &[&str] = &["f(f(x,y),z) = f(x,f(y,z))", "f(x,e) = x", "f(x,i(x)) = e"];
const RING: &[&str] = &[
    "f(x,y) = f(y,x)",
    "m(m(x,y),z) = m(x,m(y,z))",
    "m(x,f(y,z)) = f(m(x,y),m(x,z))",
    "m(f(x,y),z) = f(m(x,z),m(y,z))",
];

fn problem(parts: &[&[&str]]) -> (Signature, Vec<Clause>) {
    let mut signature = Signature::default();
    let clauses = parts.concat().iter().map(|text| parse_clause(&mut signature, text)).collect();
    (signature, clauses)
}

fn terms(signature: &Signature) -> Vec<TermBuf> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..1000).map(|_| random_term(&mut rng, signature, 3, 5)).collect()
}

fn normalisation(criterion: &mut Criterion) {
    let (signature, clauses) = problem(&[GROUP, RING]);
    let prepared = Prepared::new(&signature, &clauses);
    let mut attempt = Attempt::new(&prepared, &Strategy::PLAIN, false);
    attempt.run(500_000, &Deadline::never());
    let mut rewriter = Rewriter::new(&signature, attempt.completion.order().clone());
    attempt.completion.system().iter().for_each(|unit| rewriter.add(&unit.equation, unit.oriented));
    let (terms, never) = (terms(&signature), Deadline::never());
    criterion.bench_function("normalise 1000 ring terms", |bencher| {
        bencher.iter(|| {
            terms.iter().for_each(|term| _ = black_box(rewriter.normalize(term, false, &never)))
        });
    });
}

fn orderings(criterion: &mut Criterion) {
    let (signature, _) = problem(&[GROUP, RING]);
    let (precedence, terms): (Vec<Symbol>, _) = (signature.symbols().collect(), terms(&signature));
    let orders = [
        ("KBO", Order::kbo(&signature, &precedence, |_| 1)),
        ("LPO", Order::lpo(&signature, &precedence)),
    ];
    for (name, order) in orders {
        let (order, mut comparer) =
            (order.expect("the parameters are admissible"), Comparer::default());
        criterion.bench_function(&format!("compare 999 pairs in {name}"), |bencher| {
            bencher.iter(|| {
                terms.windows(2).filter(|pair| comparer.greater(&order, &pair[0], &pair[1])).count()
            });
        });
    }
}

fn overlaps(criterion: &mut Criterion) {
    let (signature, clauses) = problem(&[GROUP, RING, &["m(x,m(x,x)) = x"]]);
    let prepared = Prepared::new(&signature, &clauses);
    criterion.bench_function("build and score 10000 critical pairs", |bencher| {
        bencher.iter(|| {
            let mut attempt = Attempt::new(&prepared, &Strategy::PLAIN, false);
            while attempt.statistics().engine.generated < 10_000 {
                assert!(attempt.run(10_000, &Deadline::never()).is_none());
            }
        });
    });
}

fn proofs(criterion: &mut Criterion) {
    let problems = [
        (
            "a group of exponent 2 is abelian",
            problem(&[GROUP, &["f(x,x) = e", "f(a,b) != f(b,a)"]]),
        ),
        (
            "a Boolean ring is commutative",
            problem(&[GROUP, RING, &["m(x,x) = x", "m(a,b) != m(b,a)"]]),
        ),
    ];
    for (name, (signature, clauses)) in problems {
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| {
                let prepared = Prepared::new(&signature, &clauses);
                let verdict = Attempt::new(&prepared, &Strategy::default(), false)
                    .run(u64::MAX, &Deadline::never());
                assert!(matches!(verdict, Some(Verdict::Refuted(_))));
            });
        });
    }
}

criterion_group!(benches, normalisation, orderings, overlaps, proofs);
criterion_main!(benches);
