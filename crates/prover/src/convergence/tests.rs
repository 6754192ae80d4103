//! Completion against known systems and group orders, and the two normalisers against each other.

use std::collections::BTreeSet;

use unfail_check::is_reduced_convergent;
use unfail_completion::parameters;
use unfail_order::OrderKind;
use unfail_term::testing::{parse, parse_equation, random_term, show};
use unfail_term::{Cell, Deadline, Signature, TermBuf, app};

use super::{Completed, Convergence, Grounded, Limits, NormalForms, complete};
use crate::{Stop, UserOrdering};

const GROUP: [&str; 3] = ["f(f(x,y),z) = f(x,f(y,z))", "f(e,x) = x", "f(i(x),x) = e"];

fn completed(texts: &[&str], lpo: Option<&[&str]>, limits: &Limits) -> Completed {
    let mut signature = Signature::default();
    let equations: Vec<_> = texts.iter().map(|text| parse_equation(&mut signature, text)).collect();
    let ordering = lpo.map(|names| UserOrdering {
        kind: OrderKind::Lpo,
        precedence: names.iter().map(|name| signature.named(name)[0]).collect(),
        weights: Vec::new(),
    });
    complete(&signature, &equations, equations.len(), ordering.as_ref(), limits, &mut ()).unwrap()
}

fn grounded(signature: &Signature, term: &TermBuf) -> Grounded {
    Grounded::new(signature, term, &["x", "y", "z"].map(str::to_owned))
}

fn normal(system: &Completed, text: &str) -> String {
    let mut signature = system.signature.clone();
    let term = parse(&mut signature, text);
    let normal = NormalForms::new(system).normalize(
        system,
        &grounded(&signature, &term),
        &Deadline::never(),
    );
    show(&signature, &normal.unwrap())
}

#[test]
fn groups_have_the_ten_classical_rules() {
    let system = completed(&GROUP, Some(&["i", "f", "e"]), &Limits::default());
    let text = |term: &TermBuf| show(&system.signature, term);
    let rules: BTreeSet<String> = system
        .rules
        .iter()
        .map(|rule| format!("{} -> {}", text(&rule.lhs), text(&rule.rhs)))
        .collect();
    let classical = [
        "f(e,x0) -> x0",
        "f(x0,e) -> x0",
        "f(i(x0),x0) -> e",
        "f(x0,i(x0)) -> e",
        "f(f(x0,x1),x2) -> f(x0,f(x1,x2))",
        "f(i(x0),f(x0,x1)) -> x1",
        "f(x0,f(i(x0),x1)) -> x1",
        "i(e) -> e",
        "i(i(x0)) -> x0",
        "i(f(x0,x1)) -> f(i(x1),i(x0))",
    ];
    assert_eq!(rules, classical.map(str::to_owned).into());
    assert_eq!(system.convergence, Convergence::Convergent);
}

#[test]
fn the_search_finds_an_ordering_where_the_obvious_one_diverges() {
    let equations = ["f(g(f(x))) = g(f(x))", "h(x) = g(f(x))"];
    let limits = Limits { memory: Some(1), ..Limits::default() };
    let unfolded = completed(&equations, Some(&["h", "f", "g"]), &limits);
    assert!(matches!(unfolded.convergence, Convergence::Incomplete(_)));
    let system = completed(&equations, None, &Limits::default());
    assert_eq!(system.convergence, Convergence::Convergent);
    assert_eq!(normal(&system, "f(g(g(g(f(x)))))"), normal(&system, "g(g(h(x)))"));
}

#[test]
fn a_presentation_of_the_tetrahedral_group_has_twelve_normal_forms() {
    let relations = ["f(a,a) = e", "f(b,f(b,b)) = e", "f(f(a,b),f(f(a,b),f(a,b))) = e"];
    let system = completed(&[&GROUP[..], &relations].concat(), None, &Limits::default());
    let (mut elements, mut pending) = (BTreeSet::new(), vec!["e".to_owned()]);
    while let Some(word) = pending.pop() {
        if elements.insert(word.clone()) {
            pending
                .extend(["a", "b"].map(|letter| normal(&system, &format!("f({word},{letter})"))));
        }
    }
    assert_eq!((elements.len(), system.convergence), (12, Convergence::Convergent));
}

#[test]
fn commutativity_leaves_a_ground_convergent_system() {
    let system = completed(&[GROUP[0], GROUP[1], "f(x,y) = f(y,x)"], None, &Limits::default());
    assert_eq!(system.convergence, Convergence::GroundConvergent);
    assert_eq!(normal(&system, "f(f(y,g(c)),f(e,x))"), normal(&system, "f(g(c),f(x,y))"));
    assert_eq!(normal(&system, "f(a,f(b,c))"), normal(&system, "f(c,f(b,a))"));
    assert_ne!(normal(&system, "f(x,y)"), normal(&system, "f(x,x)"));
}

#[test]
fn variables_on_one_side_only_get_a_constant() {
    let system = completed(&["g(x) = h(y)"], None, &Limits::default());
    assert_eq!(normal(&system, "g(a)"), normal(&system, "h(g(z))"));
    assert_ne!(normal(&system, "g(a)"), normal(&system, "a"));
    let collapsed = completed(&["x = y"], None, &Limits::default());
    assert_eq!(normal(&collapsed, "g(a)"), normal(&collapsed, "z"));
}

#[test]
fn a_run_that_is_cut_short_still_implies_its_input() {
    let limits = Limits::default();
    limits.deadline.cancel();
    let system = completed(&GROUP, None, &limits);
    assert_eq!(system.convergence, Convergence::Incomplete(Stop::Cancelled));
    assert_eq!(system.rules.len() + system.equations.len(), 3);
    let limits = Limits { memory: Some(1), ..Limits::default() };
    let system = completed(&["f(g(f(x))) = g(f(x))"], Some(&["f", "g"]), &limits);
    assert_eq!(system.convergence, Convergence::Incomplete(Stop::MemoryOut));
}

#[test]
fn the_check_of_convergence_can_fail() {
    let system = completed(&GROUP, Some(&["i", "f", "e"]), &Limits::default());
    let passes = |rules: &[_]| {
        is_reduced_convergent(
            &system.signature,
            &parameters(&system.order),
            rules,
            &Deadline::never(),
        )
    };
    assert!(passes(&system.rules));
    let mut signature = system.signature.clone();
    let [double, redundant] =
        ["i(i(x)) = x", "i(i(e)) = e"].map(|e| parse_equation(&mut signature, e));
    let without: Vec<_> = system.rules.iter().filter(|&rule| *rule != double).cloned().collect();
    assert!(!passes(&without));
    assert!(!passes(&[without, vec![double.flipped()]].concat()));
    assert!(!passes(&[system.rules.clone(), vec![redundant]].concat()));
}

#[test]
fn outermost_and_innermost_rewriting_agree() {
    let ring = ["m(x,f(y,z)) = f(m(x,y),m(x,z))", "m(x,e) = e", "q(x,x) = e"];
    let mut rng = fastrand::Rng::with_seed(5);
    for equations in [&GROUP[..], &ring] {
        let system = completed(equations, None, &Limits::default());
        let (mut forms, signature) = (NormalForms::new(&system), &system.signature);
        for _ in 0..500 {
            let (term, never) = (random_term(&mut rng, signature, 2, 6), Deadline::never());
            let term = grounded(signature, &term);
            let innermost = forms.trace(&system, &term, &never, |_| {}).unwrap();
            assert_eq!(forms.normalize(&system, &term, &never), Some(innermost));
        }
    }
}

#[test]
fn a_long_product_is_normalised_in_little_room() {
    let system = completed(&GROUP, Some(&["i", "f", "e"]), &Limits::default());
    let mut signature = system.signature.clone();
    let ([f, i], a) = (["f", "i"].map(|name| signature.named(name)[0]), signature.function("a", 0));
    let (letter, count) = ([Cell::constant(a)], 30_000);
    // ((a * a) * … * a) * i(a) * … * i(a), with one more a than i(a).
    let factors: Vec<TermBuf> =
        (0..2 * count).map(|n| if n < count { letter.into() } else { app(i, [letter]) }).collect();
    let mut size = 1;
    let mut term: TermBuf = (factors.iter())
        .map(|factor| {
            size += 1 + factor.len();
            Cell::app(f, size)
        })
        .collect();
    term.reverse();
    term.extend(letter.into_iter().chain(factors.concat()));
    let rules = super::graph::Rules::new(&system.rules);
    let normal = rules.normalize(&signature, &term, 4 * term.len(), &Deadline::never());
    assert_eq!(normal, Some(letter.into()));
}
