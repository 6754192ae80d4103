use fastrand::Rng;
use unfail_analysis::confluence::analyse;
use unfail_analysis::{Meter, Report, Verdict};

use crate::{notation, random_system, reducts, soon, start_terms, successors, system};

fn check(text: &str, expected: Verdict, words: &str) -> String {
    let Report { answer, argument } = analyse(&system(text), &notation, &Meter::unlimited());
    assert!(answer == expected && argument.contains(words), "{text}: {answer}\n{argument}");
    argument
}

#[test]
fn the_examples_of_the_lectures() {
    check("+(0,x) -> x; +(s(x),y) -> s(+(x,y))", Verdict::Yes, "no critical pairs");
    let argument = check("f(f(x)) -> g(x)", Verdict::No, "different normal forms");
    assert!(argument.contains("C1: f(g(x0))  <-  f(f(f(x0)))  ->  g(f(x0))"), "{argument}");
    let argument =
        check("f(f(x)) -> g(x); f(g(x)) -> g(f(x))", Verdict::Yes, "normal form g(g(x0))");
    assert!(argument.contains("C2") && !argument.contains("C3"));
}

#[test]
fn each_criterion_proves_a_system_that_does_not_terminate() {
    check("or(t,x) -> t; or(x,t) -> t; a -> or(a,a)", Verdict::Yes, "weakly orthogonal");
    check(
        "f(a) -> d(f(b),f(b)); a -> b; f(b) -> d(f(b),f(b)); k(x) -> d(x,x)",
        Verdict::Yes,
        "parallel closed",
    );
    check("f(a) -> c; a -> b; f(b) -> e; e -> c; c -> e", Verdict::Yes, "strongly closed");
    check(
        "f(a) -> f(c); a -> i(i(c)); i(x) -> x; k(x) -> k(d(x,x))",
        Verdict::Yes,
        "development closed",
    );
    check(
        "a -> b; a -> c; b -> b1; b1 -> d; c -> c1; c1 -> d; d -> d",
        Verdict::Yes,
        "decreasing diagram",
    );
}

#[test]
fn local_confluence_is_not_enough() {
    check("b -> a; b -> c; c -> b; c -> d", Verdict::No, "different normal forms");
    // Huet's system has no critical pair.
    check("f(x,x) -> a; f(x,g(x)) -> b; c -> g(c)", Verdict::No, "different normal forms");
    check("a -> g(c); a -> h(c); c -> k(c)", Verdict::No, "g(x0)");
    check("a -> b; a -> c; b -> b; c -> c", Verdict::No, "share no term");
}

#[test]
fn no_criterion_is_applied_beyond_its_conditions() {
    check("f(x) -> y", Verdict::No, "rewrites in two ways");
    // Klop's system is not confluent, has no critical pair, and is not left-linear.
    for text in [
        "d(x,x) -> e; c(x) -> d(x,c(x)); a -> c(a)",
        "x -> f(x); x -> g(x)",
        "f: C; f(a,x) -> b; f(c,x) -> d",
    ] {
        assert_ne!(analyse(&system(text), &notation, &soon()).answer, Verdict::Yes, "{text}");
    }
}

#[test]
fn no_random_system_that_diverges_is_called_confluent() {
    let (mut rng, mut proved) = (Rng::with_seed(1), 0);
    while proved < 100 {
        let system = random_system(&mut rng);
        let Report { answer, argument } = analyse(&system, &notation, &soon());
        proved += usize::from(answer == Verdict::Yes);
        for start in start_terms(&mut rng, &system).iter().filter(|_| answer == Verdict::Yes) {
            let (terms, _) = reducts(&system, start);
            assert!(
                terms.iter().filter(|term| successors(&system, term).is_empty()).count() <= 1,
                "{argument}"
            );
        }
    }
}
