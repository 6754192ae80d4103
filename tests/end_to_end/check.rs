//! `unfail check`, on what `unfail prove` writes and on forgeries.

use std::fs;

use crate::support::{Folder, Run, assert_has, repository};

fn check(problem: &str, proof: &str) -> Run {
    Folder::new()
        .write("problem", problem)
        .write("proof", proof)
        .run(&["check", "problem", "proof"])
}

fn stored(name: &str) -> String {
    fs::read_to_string(repository(&format!("tests/stored/{name}"))).unwrap()
}

#[test]
fn proofs_of_every_kind_are_accepted() {
    for problem in [
        "goal: x = x",
        "x = y\ngoal: f(a) = g(b)",
        "goal: exists x. f(x) = f(a)",
        "f(a) = b\ngoal: f(a) = b & f(f(a)) = f(b)",
        "a = b\na != b\ngoal one: c = d\ngoal two: d = e",
        "vars: a b\nf(f(a)) = a\ngoal: f(f(f(b))) = f(b)",
        "cnf(empty, axiom, $false).",
        "cnf(1, axiom, a = b). cnf(1, axiom, b = c). cnf(2, negated_conjecture, a != c).",
        "cnf(p, axiom, p(a)). cnf(q, axiom, ~p(X) | q(f(X))). cnf(e, axiom, a = b). cnf(g, axiom, ~q(f(b))).",
        "fof(a, axiom, ![X]: (p(X) <=> q(X))). fof(b, axiom, p(c)). fof(g, conjecture, ?[X]: q(X)).",
        "fof(a, axiom, p & q). fof(g, conjecture, p). fof(h, conjecture, q).",
        r#"cnf(a, axiom, f(X) = "one"). cnf(b, axiom, f(c) = "two")."#,
        "tff(s, type, s: $tType). tff(c, type, c: s). tff(d, type, d: s).
         tff(a, axiom, ![X: s, Y: s]: X = Y). tff(g, conjecture, c = d).",
        "cnf(i, axiom, ifeq(X, X, Y, Z) = Y). cnf(c, axiom, ifeq(f(X), f(Y), X, Y) = Y).
         cnf(h, axiom, f(a) = f(b)). cnf(g, negated_conjecture, a != b).",
    ] {
        let proof = crate::support::prove(problem, &["--proof", "tstp"]).exits(0).stdout;
        assert_has(&check(problem, &proof).exits(0).stdout, "Accepted");
        assert_has(&crate::support::prove(problem, &[]).exits(0).stdout, "Strategy");
    }
}

/// E could not redo some of these steps from the line before and the equation itself.
#[test]
fn an_unorientable_equation_never_rewrites_a_long_line_directly() {
    let sum = "p(a,p(b,p(c,p(d,p(e,p(f,g))))))";
    let reversed = "p(p(p(p(p(p(g,f),e),d),c),b),a)";
    for goal in
        [format!("{sum} != {reversed})."), format!("~q({sum})). cnf(q, axiom, q({reversed})).")]
    {
        let problem = format!("cnf(c, axiom, p(X,Y) = p(Y,X)). cnf(g, negated_conjecture, {goal}");
        let proof = crate::support::prove(&problem, &["--proof", "tstp"]).exits(0).stdout;
        check(&problem, &proof).exits(0);
        let law = proof.lines().find(|line| line.contains("p(X,Y) = p(Y,X)")).unwrap();
        let cites = format!("{}])", &law["cnf(".len()..law.find(',').unwrap()]);
        let uses: Vec<&str> = proof.lines().filter(|line| line.contains(&cites)).collect();
        assert!(uses.len() >= 6 && uses.iter().all(|line| line.contains("congruence")), "{proof}");
    }
}

/// These files must never be written anew: users have proofs like them.
#[test]
fn stored_proofs_are_accepted() {
    for name in ["group", "formulas", "cases"] {
        check(&stored(&format!("{name}.p")), &stored(&format!("{name}.proof"))).exits(0);
    }
    let later = stored("group.proof").replace("proof format 1", "proof format 999");
    assert_has(&check(&stored("group.p"), &later).exits(2).stderr, "later version");
}

#[test]
fn forgeries_are_rejected() {
    let (problem, proof) = (stored("group.p"), stored("group.proof"));
    let definition = |text: &str| {
        format!(
            "cnf(d, definition, {text}, introduced(definition, [new_symbols(definition, [x])], [])).\ncnf(s1,"
        )
    };
    for (what, old, new, cause) in [
        (
            "a changed term",
            "'*'(e,Y), inference(rewrite",
            "'*'(e,X), inference(rewrite",
            "`s2`: it does not follow",
        ),
        ("a wrong parent", "[s1, a4]", "[s1, a2]", "`s2`: it does not follow"),
        ("a skipped step", "[s10, s6]", "[s9, s6]", "`s11`: it does not follow"),
        ("a missing step", "cnf(s9,", "% cnf(s9,", "cites `s9`"),
        ("a circle", "[s1, a4]", "[s2, a4]", "cites `s2`"),
        ("an invented axiom", "'*'(X,e) = X, file", "'*'(e,X) = X, file", "no axiom `identity`"),
        ("a step without parents", "[a1])", "[])", "`s1`: it does not follow"),
        ("an unknown rule", "congruence", "magic", "`magic`"),
        ("a name used twice", "cnf(s3,", "cnf(s1,", "same name"),
        ("a definition of an old symbol", "cnf(s1,", &definition("a = b"), "not fresh"),
        ("a definition of an unused old symbol", "cnf(s1,", &definition("i(X) = X"), "not fresh"),
        ("a circular definition", "cnf(s1,", &definition("x = i(x)"), "already in use"),
        (
            "a definition with a free variable",
            "cnf(s1,",
            &definition("x = Y"),
            "distinct variables",
        ),
        ("no contradiction", "cnf(s12,", "% cnf(s12,", "without deriving `$false`"),
        ("an early contradiction", "[a5, s11]", "[a5, s10]", "`s12`: it does not follow"),
        ("a contradiction from an axiom", "[a5, s11]", "[a2, s11]", "not a goal"),
        ("a cut in a line", "[a5, s11])).", "[a5", "ends in the middle"),
    ] {
        assert!(proof.contains(old), "{what}");
        assert_has(&check(&problem, &proof.replacen(old, new, 1)).exits(1).stdout, cause);
    }
    let other_goal = problem.replace("!= '*'(b, a)", "!= a");
    assert_has(&check(&other_goal, &proof).exits(1).stdout, "no negated_conjecture `goal`");
    assert_has(&check(&problem, "% SZS status Theorem for it\n").exits(1).stdout, "holds no proof");
}

#[test]
fn a_conjecture_cannot_be_assumed() {
    let problem = "fof(g, conjecture, a = b).";
    let denial = "fof(c, conjecture, a = b, file(f, g)).
                  fof(n, negated_conjecture, a != b, inference(negate_conjecture, [status(cth)], [c])).";
    let end = |parent| {
        format!("cnf(z, plain, $false, inference(resolve, [status(thm)], [n, {parent}])).")
    };
    assert_has(
        &check(problem, &format!("{denial} {}", end("c"))).exits(1).stdout,
        "no assumed clause",
    );
    let as_axiom = format!("{denial} fof(h, axiom, a = b, file(f, g)). {}", end("h"));
    assert_has(&check(problem, &as_axiom).exits(1).stdout, "no axiom `g`");
}

#[test]
fn every_step_from_formulas_to_clauses_is_checked() {
    let (problem, proof) = (stored("formulas.p"), stored("formulas.proof"));
    // With one witness for two quantifiers, anything could be proved.
    assert_has(&check(&problem, &proof.replace("sk2", "sk1")).exits(1).stdout, "skolemize");
    assert_has(
        &check(&problem, &proof.replacen("status(esa)", "status(thm)", 1)).exits(1).stdout,
        "skolemize",
    );
    for line in proof.lines().filter(|line| line.starts_with(['c', 'f'])) {
        check(&problem, &proof.replace(line, "")).exits(1);
    }
}
