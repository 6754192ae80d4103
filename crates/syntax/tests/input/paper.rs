//! Theories, the paper notation and presentations.

use fastrand::Rng;
use unfail_logic::Binder;
use unfail_syntax::{Printer, TermReader};
use unfail_term::{Equation, Sort, Var};

use crate::{random, read, refusal};

/// The last formula, with every operator and parenthesis.
fn spelled_out(text: &str) -> String {
    let problem = read(text);
    let last = problem.formulas.last().unwrap();
    let shown = unfail_syntax::show_problem(&problem, None).unwrap();
    shown.lines().last().unwrap().split_once(&format!("{}: ", last.name)).unwrap().1.to_owned()
}

#[test]
fn each_form_is_read_as_the_manual_says() {
    for (theory, written, meant) in [
        ("group", "xy = x y", "x * y = x * y"),
        ("group", "x(yz) = x·y·z", "x * (y * z) = (x * y) * z"),
        ("group", "xy^2 = (xy)²", "x * (y * y) = (x * y) * (x * y)"),
        ("group", "x^{3} = x**3", "x * (x * x) = x * (x * x)"),
        ("group", "x^-1 = x⁻¹", "x' = x'"),
        ("group", "x^(-2) = x⁻²", "x' * x' = x' * x'"),
        ("group", "x^0 = e", "e = e"),
        ("group", "[x, y] = x^y", "x' * (y' * (x * y)) = y' * (x * y)"),
        ("group", "f(xy) = a b (x)", "f(x * y) = a * (b * x)"),
        ("monoid", "x^-1 = x'", "x' = x'"),
        ("ring", "x - y = -x^2", "x + -y = -(x * x)"),
        ("ring", "3x = 2*x", "(x + x) + x = x + x"),
        ("ring", "3 = [x, y]", "(1 + 1) + 1 = (x * y) + -(y * x)"),
        ("abelian group", "2x - y = 0", "(x + x) + -y = 0"),
        ("loop", "xy / z = x \\ yz", "(x * y) / z = x \\ (y * z)"),
        ("lattice", "x ^ (y v z) ≤ x", "(x ^ (y ∨ z)) ^ x = x ^ (y ∨ z)"),
        ("Boolean algebra", "¬x /\\ y' = ~0", "¬x /\\ ¬y = ¬0"),
        ("magma", "x ◇ y = (xy)x", "x ◇ y = (x * y) * x"),
    ] {
        assert_eq!(spelled_out(&format!("theory: {theory}\n{written}")), meant);
    }
    assert_eq!(spelled_out("<x, e | x^2 e>"), "x * (x * e) = 1");
}

#[test]
fn what_has_two_readings_or_none_is_refused_with_a_remedy() {
    for (text, remedy) in [
        ("theory: loop\nxyz = x", "(xy)z"),
        ("theory: magma\nx^3 = x", "x(xx)"),
        ("theory: group\nx^n = 1", "x^3"),
        ("theory: group\nx^yz = 1", "x^(yz)"),
        ("theory: group\nx^99999999999 = 1", "smaller power"),
        ("theory: group\n((x^9999)^9999)^9999 = 1", "name an inner term"),
        ("theory: group\nx zero = zero", "constants: zero"),
        ("theory: ring\nd(xy) = d(x)y + x d(y)", "functions: d"),
        ("theory: ring\nf(x) = xf(y)", "x f("),
        ("theory: abelian group\nx + y = xy", "either"),
        ("theory: grup\nx = x", "semigroup"),
        ("theory: group\ntheory: ring\nx = x", "keep one"),
        ("theory: ring\n<a | a^2>", "constants:"),
        ("<a | ab>", "before the bar"),
        ("x = 0 ∨ y = 0", " or "),
        ("a | b = c\na = b | a = c", "`or`"),
        ("exists y. x * y = e for all x", "before what it covers"),
    ] {
        let fault = refusal(text);
        assert!(fault.place.is_some() && fault.help.as_ref().unwrap().contains(remedy), "{fault}");
    }
}

#[test]
fn the_small_things_need_no_theory() {
    for (written, meant) in [
        ("a = b = c.", "a = b & b = c"),
        ("a == b;", "a = b"),
        ("∀a (a * e = a)", "a * e = a"),
        ("a * b = b * a for all a, b", "a * b = b * a"),
        ("a = b or not b = c", "a = b or b != c"),
        ("a = b and b = c => a = c | a = d", "a = b & b = c => a = c or a = d"),
        ("a * b - a · c + d = d", "((a * b) - (a · c)) + d = d"),
        ("x == y = x | y", "x == y = (x | y)"),
    ] {
        assert_eq!(spelled_out(written), meant);
    }
}

#[test]
fn what_is_printed_on_paper_is_read_back() {
    let binders: Vec<Binder> =
        (0..8).map(|n| Binder { var: Var(n), sort: Sort::INDIVIDUAL }).collect();
    for text in [
        "theory: group\nconstants: top\nf(a) = g(b, top)",
        "theory: group\na² = e\nb' = a ∘ b",
        "theory: ring\nfunctions: d\nconstants: ab\nd(a) = b - ab",
        "theory: rng\nvars: p q\nx² = e + 1",
        "theory: semiring\na = b - a",
        "theory: abelian group\na + b = 0",
        "theory: loop\na = b'",
        "theory: Boolean algebra\na v b = ¬a",
        "theory: lattice\na /\\ b = 0 * 1",
        "<x, s1, s2, e | x^2>",
    ] {
        let problem = read(text);
        let printer = Printer::for_problem(&problem, &problem.signature);
        for seed in 0..600 {
            let rng = &mut Rng::with_seed(seed);
            let bound = &binders[..if text.contains("vars:") {
                2
            } else if text.starts_with('<') {
                0
            } else {
                8
            }];
            let [lhs, rhs] = [4, 2]
                .map(|depth| random::term(rng, &problem.signature, bound, Sort::INDIVIDUAL, depth));
            let mut equation = Equation::new(lhs, rhs);
            equation.canonicalize();
            for shown in [printer.equation(&equation), printer.rule(&equation)] {
                let again = TermReader::for_problem(&problem, &mut problem.signature.clone())
                    .equation(&shown);
                assert_eq!(
                    again.unwrap_or_else(|fault| panic!("{text}\n{fault}")),
                    equation,
                    "{text}\n{shown}"
                );
            }
        }
    }
}

#[test]
fn a_multiple_of_one_under_a_prime_is_printed_as_a_sum() {
    let problem = read("theory: ring\n2'*x = 0");
    let equation = problem.formulas.last().unwrap().formula.as_equation().unwrap();
    assert_eq!(
        Printer::for_problem(&problem, &problem.signature).equation(equation),
        "(1 + 1)'x = 0"
    );
}
