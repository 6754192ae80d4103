//! `complete` and `normalize`.

use std::collections::BTreeSet;
use std::io::Write;

use unfail::{Equations, Prover, SystemFormat, SystemKind};

use crate::support::{Folder, Run, assert_has, repository};

const FORMATS: [SystemFormat; 4] =
    [SystemFormat::Plain, SystemFormat::Tptp, SystemFormat::Ari, SystemFormat::Wst];

fn with_input(folder: &Folder, args: &[&str], input: &str) -> Run {
    let mut child = folder.start(args);
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap().into()
}

#[test]
fn the_group_axioms_give_ten_rules_with_proofs() {
    let (folder, file) = (Folder::new(), repository("problems/group-axioms.eq"));
    for ordering in [&[][..], &["--ordering", "lpo", "--precedence", "i > * > e"]] {
        let run =
            folder.run(&[&["complete", &file, "--proofs", "proofs"], ordering].concat()).exits(0);
        assert_has(&run.stdout, "# Kind: convergent\n");
        assert_has(&run.stdout, "\ni(x * y) -> i(y) * i(x)\n");
        assert_eq!(run.stdout.matches(" -> ").count(), 10);
        assert_has(&folder.read("proofs"), "by inverse");
    }
}

#[test]
fn finitely_presented_groups_have_their_orders() {
    for (name, generators, order) in [
        ("dihedral", ["r", "s"], 8),
        ("quaternion", ["a", "b"], 8),
        ("icosahedral", ["a", "b"], 60),
    ] {
        let equations = Equations::read(repository(&format!("problems/group-{name}.eq")), None);
        let system = Prover::new().complete(&equations.unwrap()).unwrap();
        let mut normalizer = Prover::new().normalizer(&system);
        let (mut elements, mut pending) = (BTreeSet::new(), vec!["1".to_owned()]);
        while let Some(word) = pending.pop().filter(|_| elements.len() <= order) {
            if elements.insert(word.clone()) {
                let product =
                    |letter| normalizer.normalize(&format!("({word}) * {letter}")).unwrap();
                pending.extend(generators.map(product).map(Option::unwrap));
            }
        }
        assert_eq!(elements.len(), order, "{name}");
    }
}

#[test]
fn word_problems_are_decided_in_infinite_structures() {
    for (name, same, other) in [
        ("group-klein-bottle", "a * a * b\nb * a * a", "a * b * a"),
        ("monoid-bicyclic", "p * p * q * q\ne", "q * p"),
        ("monoid-braid", "a * a * b * a\na * b * a * b", "b * a * a * b"),
        ("monoid-plactic", "b * a * b * a\nb * b * a * a", "a * a * b * b"),
    ] {
        let file = repository(&format!("problems/{name}.eq"));
        let run =
            with_input(&Folder::new(), &["normalize", &file], &format!("{same}\n{other}")).exits(0);
        let forms: Vec<&str> = run.stdout.lines().collect();
        assert!(forms[0] == forms[1] && forms[1] != forms[2], "{name}: {forms:?}");
    }
}

#[test]
fn a_saved_system_is_read_back_in_every_format() {
    for text in [
        "(x * y) * z = x * (y * z)\ne * x = x\nx⁻¹ * x = e",
        "x + y = y + x\n(x + y) + z = x + (y + z)\nx + 0 = x",
        "vars: p q\nf(p, q, g(p)) = x\ng(g(p)) = p",
        "(VAR a b) (RULES x(y(a)) -> a  >(a, b) -> <=(b, a))",
        "cnf(a, axiom, 'f (1)'(X, 'x,y') = 'f (1)'(X)).",
        "(format ETRS) (fun f 2 :theory C) (fun c 0) (rule (f x c) x)",
        "f(x) = g(y)",
        "f(x) = f(x)",
    ] {
        let system = Prover::new().complete(&Equations::parse(text).unwrap()).unwrap();
        for format in FORMATS {
            let saved = system.text(format);
            let read = Equations::parse(&saved).unwrap_or_else(|error| panic!("{saved}{error}"));
            assert_eq!(read.format(), format);
            assert!(!read.warnings().iter().any(|warning| warning.contains("saved")), "{saved}");
            let again = Prover::new().complete(&read).unwrap().text(format);
            let lines = |text: &str| text.lines().count();
            assert_eq!(lines(&again), lines(&saved), "{saved}{again}");
            if system.kind() == SystemKind::Convergent {
                assert_eq!(again, saved.replace(" The input got 1 warning.", ""));
            }
        }
    }
}

#[test]
fn a_system_of_format_1_is_checked_and_not_believed() {
    let heading = "# Unfail system format 1\n# Kind: convergent\n# Ordering: LPO\n\
                   # Precedence: f > a > b > c\n# Rules: 2\n\n";
    let folder = Folder::new();
    folder.write("good", format!("{heading}f(a) -> c\nb -> c\n"));
    assert_eq!(folder.run(&["normalize", "good", "f(a)", "b"]).exits(0).stdout, "c\nc\n");
    folder.write("unjoined", format!("{heading}f(a) -> c\na -> b\n"));
    assert_eq!(folder.run(&["normalize", "unjoined", "f(b)"]).exits(0).stdout, "c\n");
    folder.write("cut", format!("{heading}f(a) -> c\n"));
    assert_has(&folder.run(&["normalize", "cut", "b"]).exits(0).stderr, "has been changed");
    folder.write("later", heading.replace("format 1", "format 2") + "a -> b\n");
    assert_has(&folder.run(&["normalize", "later", "b"]).exits(2).stderr, "later version");
}

#[test]
fn at_the_time_limit_the_rules_so_far_are_printed() {
    let folder = Folder::new();
    folder.write("braid", "a(b(a(x))) = b(a(b(x)))");
    let run = folder.run(&["complete", "braid", "--time-limit", "0.5"]).exits(1);
    assert_has(&run.stdout, "# Kind: incomplete\n");
    let terms = ["a(b(a(x)))", "b(a(b(x)))"];
    folder.write("part", run.stdout);
    let run =
        folder.run(&[&["normalize", "part", "--time-limit", "0.5"][..], &terms].concat()).exits(1);
    assert_has(&run.stderr, "may have different normal forms");
    assert_eq!(run.stdout.lines().next(), run.stdout.lines().nth(1));
}

#[test]
fn each_line_of_input_gets_one_line_of_output() {
    let args = ["normalize", &repository("problems/group-axioms.eq")];
    let run =
        with_input(&Folder::new(), &args, "\u{feff}i(i(x))\r\n\r\na *\ni(a, b)\ne * b").exits(2);
    assert_eq!(run.stdout, "x\n\n\n\nb\n");
    assert_has(&run.stderr, "line 3 of standard input");
    assert_has(&run.stderr, "`i` has arity 1");
}

#[test]
fn a_trace_names_the_rule_of_each_step() {
    let file = repository("problems/group-axioms.eq");
    let run = Folder::new().run(&["normalize", &file, "i(e * i(z))", "--trace"]).exits(0);
    assert_eq!(run.stderr, "   i(e * i(z))\n-> i(i(z))   by e * x -> x\n-> z   by i(i(x)) -> x\n");
}

#[test]
fn what_is_no_equation_is_refused_and_a_goal_is_left_out() {
    let folder = Folder::new();
    folder.write("horn", "a = b\ncancel: f(x) = f(y) => x = y").write("goal", "a = b\ngoal: a = c");
    assert_has(&folder.run(&["complete", "horn"]).exits(2).stderr, "`cancel` (horn:2)");
    assert_has(&folder.run(&["complete", "goal"]).exits(0).stderr, "is left out");
}

#[test]
fn normal_forms_do_not_depend_on_which_new_name_comes_first() {
    let folder = Folder::new();
    folder.write("commutes", "x + y = y + x");
    let run = folder.run(&["normalize", "commutes", "a + b", "b + a", "x + y", "y + x"]).exits(0);
    assert_eq!(run.stdout, "a + b\na + b\nx + y\nx + y\n");
}
