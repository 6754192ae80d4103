//! Each command on the paper notation, Prover9's, Twee's and Maude's; and the trace.

use crate::support::{Folder, assert_has, prove, repository};

const PROVER9: &str = "assign(max_seconds, 100). assign(max_weight, 20). op(400, infix_left, \"@\").
    if(Mace4). assign(end_size, 4). end_if.
    formulas(assumptions). x @ y @ z = x @ (y @ z) # label(assoc). 0 @ x = x. x' @ x = 0. end_of_list.\n";

#[test]
fn answers_come_back_on_paper() {
    let folder = Folder::new();
    folder
        .write("p.eq", "theory: group\nx² = e\ngoal: xy = yx")
        .write("q.eq", "theory: group\nf(xy) = f(x)f(y)");
    let proof = folder.run(&["p.eq"]).exits(0);
    assert!(
        proof.stdout.contains("Conclusion: ab = ba")
            && !proof.stdout.contains('*')
            && proof.stderr.is_empty()
    );
    let system = folder.run(&["complete", "q.eq"]).exits(0).stdout;
    assert_has(&system, "(xy)z -> x(yz)");
    let again = folder.write("saved.eq", &system).run(&["complete", "saved.eq"]).exits(0);
    assert_eq!((again.stdout, &*again.stderr), (system, ""));
    let normal = folder.run(&["normalize", "saved.eq", "[a, b]ba", "g(x^2 x^-1)"]).exits(0);
    assert_eq!(normal.stdout, "a^-1 b^-1 ab^2 a\ng(x)\n");
    assert_has(&normal.stderr, "`g` stands only in the term");
}

#[test]
fn what_show_prints_gets_the_same_answer() {
    let folder = Folder::new();
    folder.write("p.in", format!("{PROVER9}formulas(goals). x @ 0 = x. end_of_list."));
    folder.write("minus.eq", "x - y = x + -y\nx + -x = 0\ngoal: x - x = 0");
    let examples =
        ["ring-boolean.eq", "lattice-modular.eq", "combinator-fixed-point.eq", "group.p"];
    for path in examples
        .map(|name| repository(&format!("problems/{name}")))
        .iter()
        .map(String::as_str)
        .chain(["p.in", "minus.eq"])
    {
        for to in ["plain", "tptp"] {
            let shown = folder.run(&["show", path, "--to", to]).exits(0).stdout;
            assert!(to == "plain" || shown.is_ascii());
            let again = prove(&shown, &[]);
            assert_eq!(
                (again.verdict(), &*again.stderr),
                (folder.run(&[path]).verdict(), ""),
                "{shown}"
            );
        }
    }
    let sorted = folder.run(&["show", &repository("problems/group-action.p"), "--to", "plain"]);
    assert_has(&sorted.exits(2).stderr, "the plain notation has no sorts");
}

#[test]
fn every_command_reads_prover9() {
    let folder = Folder::new();
    folder
        .write("in/groups.in", PROVER9)
        .write("in/p.in", format!("{PROVER9}formulas(goals). x @ 0 = x. end_of_list."));
    let proof = folder.run(&["in/p.in"]).exits(0);
    assert_has(&proof.stdout, "assoc: x @ y @ z = x @ (y @ z)");
    assert_has(&proof.stderr, "are ignored: max_weight");
    folder.write("p.proof", folder.run(&["in/p.in", "--proof", "tstp"]).stdout);
    assert_has(&folder.run(&["check", "in/p.in", "p.proof"]).stdout, "Accepted: Theorem");
    assert_eq!(folder.run(&["models", "in/groups.in", "--count"]).stdout, "2 1\n3 1\n4 2\n");
    assert_eq!(folder.run(&["normalize", "in/groups.in", "(a @ b')'"]).stdout, "b @ a'\n");
    assert!(folder.run(&["terminate", "in/groups.in"]).stdout.starts_with("YES"));
    folder.run(&["batch", "in", "--out", "r.jsonl"]).exits(0);
    assert_eq!(folder.records("r.jsonl").len(), 2);
}

#[test]
fn to_mace4_a_numeral_is_that_element() {
    let folder = Folder::new();
    folder.write("p.in", "formulas(sos). f(2) = 0. f(0) = 0. f(1) = 2. end_of_list.");
    assert_eq!(
        folder.run(&["models", "p.in", "--size", "1..3", "--count"]).stdout,
        "1 0\n2 0\n3 1\n"
    );
    assert_has(
        &folder.run(&["models", "p.in", "--size", "3", "--json"]).stdout,
        r#""name":"f","argument_sizes":[3],"values":[0,2,0]"#,
    );
    folder.write("q.in", "formulas(sos). f(3) = 3. end_of_list.");
    assert_eq!(folder.run(&["models", "q.in", "--size", "3", "--count"]).stdout, "0\n");
}

#[test]
fn a_proof_in_twees_dialect_is_saved_as_standard_tptp() {
    let folder = Folder::new();
    folder.write("p.p", "cnf(a, axiom, X + Z = Y + Z => X = Y). cnf(b, axiom, a + c = b + c). cnf(c, conjecture, a = b).");
    assert_has(&folder.run(&["p.p"]).stdout, "a + c = b + c");
    let saved = folder.run(&["p.p", "--proof", "tstp"]).stdout;
    assert!(saved.contains("'+'(a,c)") && !saved.contains(" + "));
    folder.write("p.proof", saved).run(&["check", "p.p", "p.proof"]).exits(0);
}

#[test]
fn maude_modules_are_completed_unless_conditions_matter() {
    let module = |equation: &str| {
        format!(
            "fmod NAT is sort N . op 0 : -> N . op s : N -> N . op _+_ : N N -> N . vars X Y : N .
         eq X + 0 = X . {equation} . endfm"
        )
    };
    let folder = Folder::new();
    folder
        .write("t.maude", module("eq X + s(Y) = s(X + Y)"))
        .write("c.maude", module("ceq s(X) = X if X = 0"));
    assert_eq!(folder.run(&["normalize", "t.maude", "s(0) + s(0)"]).stdout, "s(s(0))\n");
    assert!(folder.run(&["confluence", "t.maude"]).stdout.starts_with("YES"));
    for command in ["complete", "confluence"] {
        assert_has(&folder.run(&[command, "c.maude"]).exits(2).stderr, "conditions");
    }
}

#[test]
fn the_lectures_examples_run_by_its_rules() {
    let (folder, group) = (Folder::new(), repository("problems/group.eq"));
    let trace = folder
        .run(&[&group, "--ordering", "lpo", "--precedence", "i > * > e > a > b", "--trace=sets"])
        .stderr;
    assert!(
        !trace.contains("Splitting") && trace.lines().last().unwrap().contains("sides are joined"),
        "{trace}"
    );
    assert_has(&trace[trace.rfind("E = ").unwrap()..], "i(x) -> x");

    folder.write("f.eq", "f(f(x)) = g(x)").write("plus.eq", "x + y = y + x");
    let run = folder.run(&[
        "complete",
        "f.eq",
        "--ordering",
        "lpo",
        "--precedence",
        "f > g",
        "--trace=sets",
    ]);
    let last = &run.stderr[run.stderr.rfind("E = ").unwrap()..];
    assert!(last.starts_with("E = {}") && last.matches("->").count() == 2, "{last}");
    assert_has(&folder.run(&["complete", "f.eq", "--trace"]).exits(0).stderr, "Orientation");
    let ranked = [
        "normalize",
        "plus.eq",
        "--ordering",
        "lpo",
        "--precedence",
        "+ > a > b > c",
        "(b + c) + c",
    ];
    assert_eq!(folder.run(&ranked).stdout, "c + (c + b)\n");
}
