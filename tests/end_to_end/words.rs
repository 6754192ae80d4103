//! Presentations of groups, monoids and semigroups.

use std::collections::BTreeSet;

use unfail::{Equations, Ordering, Problem, Prover, System, SystemFormat, SystemKind, Term};

use crate::support::{Folder, assert_has};

fn completed(text: &str) -> System {
    Prover::new().complete(&Equations::parse(text).unwrap()).unwrap()
}

fn symmetric_group(points: usize) -> String {
    let generators: Vec<String> = (1..points).map(|i| format!("s{i}")).collect();
    let relator =
        |(i, j): (usize, usize)| format!("(s{i} s{j})^{}", [1, 3].get(j - i).unwrap_or(&2));
    let pairs = (1..points).flat_map(|i| (i..points).map(move |j| (i, j)));
    format!("<{} | {}>", generators.join(", "), pairs.map(relator).collect::<Vec<_>>().join(", "))
}

#[test]
fn presentations_have_their_known_sizes() {
    for (text, elements) in [
        ("<a, b | a^2, b^3, (ab)^5>", "60"),
        ("<i, j | i^4, i^2 = j^2, j^-1 i j = i^-1>", "8"),
        ("<a, b | ab = b^2 a, ba = a^2 b>", "1"),
        ("<e | e^7>", "7"),
        ("<a, b | a^2>", "infinite"),
        ("<a, b | [a, b]>", "infinite"),
        ("theory: monoid\n<a, b | aa = a, bb = b, aba = bab>", "6"),
        ("theory: semigroup\n<a, b | aa = a, bb = b, aba = bab>", "5"),
        ("theory: monoid\n<p, q | pq = 1>", "infinite"),
        (&symmetric_group(10), "3628800"),
    ] {
        let system = completed(text);
        assert_eq!(system.elements().unwrap().to_string(), elements, "{text}");
        let saved = system.text(SystemFormat::Plain);
        assert_has(&saved, &format!("\n# Elements: {elements}\n"));
        let read = Equations::parse(&saved).unwrap_or_else(|error| panic!("{saved}{error}"));
        assert_eq!(read.warnings(), &[] as &[String]);
        assert_eq!(Prover::new().complete(&read).unwrap().text(SystemFormat::Plain), saved);
        for format in [SystemFormat::Tptp, SystemFormat::Ari, SystemFormat::Wst] {
            assert_eq!(completed(&system.text(format)).rules().count(), system.rules().count());
        }
    }
}

#[test]
fn a_count_may_have_any_number_of_digits() {
    let generators: Vec<String> = (0..20).map(|i| format!("a{i}")).collect();
    let mut text = format!("theory: monoid\n<{} | >\n", generators.join(", "));
    for (i, a) in generators.iter().enumerate() {
        text += &format!("{a}^10 = 1\n");
        generators[..i].iter().for_each(|b| text += &format!("{a} {b} = {b} {a}\n"));
    }
    let system = completed(&text);
    let elements = system.elements().unwrap();
    assert_eq!((elements.to_string(), elements.to_u64()), (format!("1{:020}", 0), None));
}

#[test]
fn the_laws_of_a_theory_are_not_lost() {
    for text in ["theory: abelian group\n<a, b | a^2, b^3>", "<a, b | >\nx^2 = 1"] {
        let Ok(equations) = Equations::parse(text) else { continue };
        let system = Prover::new().complete(&equations).unwrap();
        assert!(system.elements().is_none_or(|elements| elements.is_finite()), "{text}");
        let mut normalizer = Prover::new().normalizer(&system);
        assert_eq!(normalizer.normalize("ab").unwrap(), normalizer.normalize("ba").unwrap());
    }
}

#[test]
fn words_have_one_normal_form_for_each_permutation() {
    let system = completed(&symmetric_group(5));
    let (mut normalizer, mut rng) =
        (Prover::new().normalizer(&system), fastrand::Rng::with_seed(1));
    let mut pairs = BTreeSet::new();
    for _ in 0..400 {
        let (mut word, mut points) = (String::new(), [0, 1, 2, 3, 4]);
        for _ in 0..rng.usize(1..30) {
            let i = rng.usize(1..5);
            points.swap(i - 1, i);
            word += &format!("s{i}{} ", if rng.bool() { "^-1" } else { "" });
        }
        pairs.insert((points, normalizer.normalize(&word).unwrap().unwrap()));
    }
    let permutations: BTreeSet<_> = pairs.iter().map(|pair| pair.0).collect();
    let forms: BTreeSet<_> = pairs.iter().map(|pair| &pair.1).collect();
    assert!(pairs.len() > 60 && permutations.len() == pairs.len() && forms.len() == pairs.len());
}

#[test]
fn a_precedence_orders_the_letters() {
    let equations = Equations::parse("<a, b | ab = ba>").unwrap();
    for (chain, all, least) in [
        ("a < b", "a < a^-1 < b < b^-1", "a"),
        ("a > b", "b < b^-1 < a < a^-1", "b"),
        ("b⁻¹ < b < a' < a", "b^-1 < b < a^-1 < a", "b"),
    ] {
        let prover = Prover::new().ordering(Ordering::kbo().precedence(chain));
        let system = prover.complete(&equations).unwrap();
        assert_has(&system.text(SystemFormat::Plain), &format!("# Precedence: {all}\n"));
        let product = Term::apply("*", ["b", "a"].map(Term::constant));
        let normal = prover.normalizer(&system).normalize_term(&product).unwrap().unwrap();
        assert_eq!(normal.arguments().next().unwrap().name(), least);
    }
}

#[test]
fn the_commands_take_and_print_words() {
    let folder = Folder::new();
    folder.write("d", "<x, y | x^4 = y^2 = 1, yxy = x^-1>");
    let run = folder.run(&["normalize", "d", "x^4", "y^3", "xq", "x^3", "--trace"]).exits(2);
    assert_eq!(run.stdout, "1\ny\n\nx^-1\n");
    assert_has(&run.stderr, "-> y   by y^2 -> 1\n");
    assert_has(&folder.run(&["normalize", "d", "xz"]).exits(2).stderr, "the generators x, y");
    let run = folder.run(&["complete", "d", "--json", "--proofs", "proofs"]).exits(0);
    assert_has(&run.stdout, "\"elements\":8}");
    assert_has(&folder.read("proofs"), "y^-1 -> y\n");
}

#[test]
fn an_unfinished_system_has_no_count() {
    let equations = Equations::parse("theory: monoid\n<a, b | aba = bab>").unwrap();
    let system = Prover::new().memory_limit(1).complete(&equations).unwrap();
    assert_eq!((system.kind(), system.elements()), (SystemKind::Incomplete, None));
}

#[test]
fn a_goal_in_a_presented_group_is_settled_with_little_work() {
    for (goal, holds) in [
        ("(s1 s2 s3 s4 s5 s6 s7 s8 s9)^10 = 1", true),
        ("(s1 s2 s3 s4 s5 s6 s7 s8 s9)^5 = 1", false),
    ] {
        let problem = Problem::parse(&format!("{}\ngoal: {goal}", symmetric_group(10))).unwrap();
        let status = Prover::new().prove(&problem).unwrap().status();
        assert!(if holds { status.is_proved() } else { status.is_disproved() }, "{goal}");
    }
}
