use fastrand::Rng;
use unfail_analysis::termination::{analyse, search_in};
use unfail_analysis::{Meter, Report, Verdict, orient};
use unfail_order::{OrderKind, OrderingKind};
use unfail_term::testing::parse_equation;
use unfail_term::{Deadline, Signature, TermExt, is_instance};

use crate::{notation, random_system, reducts, soon, start_terms, system};

fn report(text: &str) -> Report {
    analyse(&system(text), &notation, &Meter::unlimited())
}

#[test]
fn each_method_proves_a_system_that_needs_it() {
    let cases = [
        ("+(x,0) -> x; +(x,s(y)) -> s(+(x,y))", "No rule is left"),
        (
            "ack(0,y) -> s(y); ack(s(x),0) -> ack(x,s(0)); ack(s(x),s(y)) -> ack(x,ack(s(x),y))",
            "PO with",
        ),
        ("f(f(x)) -> f(g(f(x)))", "dependency pairs"),
        (
            "m(x,0) -> x; m(s(x),s(y)) -> m(x,y); q(0,s(y)) -> 0; q(s(x),s(y)) -> s(q(m(x,y),s(y)))",
            "subterm criterion",
        ),
        ("p(s(x)) -> x; f(s(x)) -> d(s(x),f(p(s(x)))); d(s(x),y) -> d(x,d(x,y))", "max("),
        ("f(x,y,z) -> g(x,y,z); g(a,b,x) -> f(x,x,x)", "Refine"),
        ("+: AC; *: AC; +(x,0) -> x; *(x,0) -> 0; *(x,+(y,z)) -> +(*(x,y),*(x,z))", "AC"),
        ("+: AC; f(f(+(x,y))) -> f(g(f(+(y,x)))); +(x,0) -> x", "dependency pairs"),
    ];
    for (text, method) in cases {
        let Report { answer, argument } = report(text);
        assert!(
            answer == Verdict::Yes && argument.contains(method),
            "{text}: {answer}\n{argument}"
        );
    }
}

#[test]
fn loops_are_found_forwards_backwards_and_below_variables() {
    for text in [
        "f(x) -> g(f(s(x)))",
        "x -> a",
        "f(x) -> g(y)",
        "f(a,b,x) -> f(x,x,x); g(x,y) -> x; g(x,y) -> y",
        "f(x,x) -> f(a,b); b -> c; a -> c; c -> b",
        "f(x,y,z) -> f(g(x),z,g(y)); g(x) -> x",
        "a(b(x)) -> b(b(a(a(x))))",
    ] {
        let Report { answer, argument } = report(text);
        assert!(answer == Verdict::No && argument.contains("give a loop"), "{text}: {argument}");
    }
}

/// Each terminates as a plain system.
#[test]
fn a_loop_modulo_a_theory_is_never_proved_away() {
    for text in [
        "f: C; f(a,b) -> f(b,a)",
        "f: A; f(f(x,y),z) -> f(x,f(y,z))",
        "f: AC; f(a,b) -> f(c,d); f(c,e) -> f(a,g); f(d,g) -> f(b,e)",
        "f: AC; f(a,a) -> g(b); g(b) -> f(c,c); f(c,f(d,c)) -> f(a,f(d,a))",
    ] {
        assert_ne!(analyse(&system(text), &notation, &soon()).answer, Verdict::Yes, "{text}");
    }
}

#[test]
fn no_random_system_that_loops_is_proved_to_terminate() {
    let (mut rng, mut proved) = (Rng::with_seed(1), 0);
    while proved < 100 {
        let system = random_system(&mut rng);
        let Report { answer, argument } = analyse(&system, &notation, &soon());
        proved += usize::from(answer == Verdict::Yes);
        for start in start_terms(&mut rng, &system).iter().filter(|_| answer == Verdict::Yes) {
            let (terms, _) = reducts(&system, start);
            let loops = terms
                .iter()
                .flat_map(|term| term.subterms())
                .any(|(_, sub)| is_instance(sub, start));
            assert!(!loops, "{argument}");
        }
    }
}

#[test]
fn a_family_is_searched_alone() {
    let found = |text, family| {
        search_in(&system(text), family, &notation, &Meter::unlimited()).answer == Verdict::Yes
    };
    let all = [
        OrderingKind::Lpo,
        OrderingKind::Mpo,
        OrderingKind::Rpo,
        OrderingKind::Kbo,
        OrderingKind::Poly,
    ];
    assert_eq!(
        all.map(|family| found("f(f(x,y),z) -> f(x,f(y,z))", family)),
        [true, false, true, true, true]
    );
    assert_eq!(
        all.map(|family| found("f(s(x),y) -> g(f(y,x),y)", family)),
        [false, true, true, false, true]
    );
    assert_eq!(all.map(|family| found("f(f(x)) -> f(g(f(x)))", family)), [false; 5]);
}

#[test]
fn completion_is_offered_an_ordering_for_the_group_axioms() {
    let mut signature = Signature::default();
    let texts = [
        "f(f(x,y),z) = f(x,f(y,z))",
        "i(f(x,y)) = f(i(y),i(x))",
        "f(x,y) = f(y,x)",
        "e = f(i(x),x)",
    ];
    let equations = texts.map(|text| parse_equation(&mut signature, text));
    for kind in [OrderKind::Kbo, OrderKind::Lpo] {
        let order =
            orient(&signature, kind, &equations[..2], &equations[2..], &Deadline::never()).unwrap();
        assert!(order.greater(&equations[1].lhs, &equations[1].rhs));
        assert!(order.greater(&equations[3].rhs, &equations[3].lhs));
        assert!(orient(&signature, kind, &equations[2..3], &[], &Deadline::never()).is_none());
    }
}
