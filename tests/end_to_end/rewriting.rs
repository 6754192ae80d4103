//! `compare`, `terminate` and `confluence` on unsorted systems.

use crate::support::{Folder, Run, assert_has, repository};

pub fn run_on(command: &str, text: &str, options: &[&str]) -> Run {
    Folder::new().write("input", text).run(&[&[command, "input"], options].concat())
}

/// The first line, which the exit status must fit.
#[track_caller]
pub fn answer(run: &Run) -> &str {
    let first = run.stdout.lines().next().unwrap_or_else(|| panic!("{}", run.stderr));
    assert_eq!(run.code, Some(i32::from(first == "MAYBE")), "{}", run.stdout);
    first
}

#[test]
fn the_examples_have_the_answers_that_they_state() {
    let cases = [
        ("terminate", "division.ari", "YES"),
        ("terminate", "bags.ari", "YES"),
        ("terminate", "toyama.trs", "NO"),
        ("terminate", "combinators.trs", "NO"),
        ("terminate", "group.rules", "YES"),
        ("terminate", "streams.maude", "YES"),
        ("terminate", "reverse.maude", "YES"),
        ("confluence", "division.ari", "YES"),
        ("confluence", "bags.ari", "MAYBE"),
        ("confluence", "toyama.trs", "NO"),
        ("confluence", "combinators.trs", "YES"),
        ("confluence", "group.rules", "YES"),
    ];
    for (command, file, expected) in cases {
        let run = Folder::new().run(&[command, &repository(&format!("problems/rules/{file}"))]);
        assert_eq!(answer(&run), expected, "{command} {file}");
    }
}

#[test]
fn a_stated_ordering_is_the_only_judge() {
    let rules = "x + 0 -> x\nx + s(y) -> s(x + y)\n";
    let cases: [(&[&str], _, _); 7] = [
        (&["--precedence", "+ > s > 0"], "YES", "by (2b): + > s"),
        (&["--precedence", "s > +"], "MAYBE", "Rule 2 fails: x + s(y) -> s(x + y)"),
        (&["--ordering", "kbo", "--precedence", "+ > s"], "YES", "equal weights"),
        (
            &["--interpretation", "+(x,y) = x + 2y; s(x) = x + 1; 0 = 2"],
            "YES",
            "the difference is 1",
        ),
        (&["--interpretation", "+ = x1 + x2; s = x1 + 1; 0 = 2"], "MAYBE", "the difference is 0"),
        (&["--ordering", "embedding"], "MAYBE", "because of rule 2"),
        (&["--ordering", "mpo"], "YES", "multiset path order"),
    ];
    for (options, expected, words) in cases {
        let run = run_on("terminate", rules, options);
        assert_eq!(answer(&run), expected, "{options:?}");
        assert_has(&run.stdout, words);
    }
}

#[test]
fn parameters_that_define_no_reduction_ordering_are_refused() {
    let rules = "x + y = y + x\nx + s(y) -> s(x + y)\n";
    let cases: [(&[&str], _); 9] = [
        (&["--precedence", "+ > s > +"], "above itself"),
        (&["--precedence", "+ > t"], "no symbol `t`"),
        (&["--status", "+=lex(2 1)"], "cannot have a lexicographic status"),
        (&["--weights", "s=2"], "has a theory"),
        (&["--ordering", "lpo", "--weights", "s=2"], "does not go with"),
        (&["--interpretation", "+(x,y) = x + 2y; s(x) = x + 1"], "not symmetric"),
        (&["--interpretation", "+(x,y) = 2x + 2y; s(x) = 3"], "does not grow"),
        (&["--interpretation", "+(x,y) = 2x + 2y"], "`s` has no polynomial"),
        (&["--interpretation", "s(x) = x - 1"], "natural numbers"),
    ];
    for (options, cause) in cases {
        assert_has(&run_on("terminate", rules, options).exits(2).stderr, cause);
    }
    assert_has(
        &run_on("terminate", "f(x) -> x\nf(a) = b\n", &[]).exits(2).stderr,
        "equation among rules",
    );
}

#[test]
fn laws_beside_rules_are_theories() {
    assert_eq!(answer(&run_on("terminate", "a * b -> b * a\n", &[])), "YES");
    assert_eq!(
        answer(&run_on("terminate", "a * b -> b * a\nx * y = y * x\n", &["--time-limit", "2"])),
        "MAYBE"
    );
    assert_eq!(
        answer(&run_on(
            "terminate",
            "a * b -> b * a\n",
            &["--theory", "*=C", "--precedence", "a > b"]
        )),
        "MAYBE"
    );
}

#[test]
fn json_has_the_answer_and_the_argument() {
    let run = run_on("confluence", "a -> b\na -> c\n", &["--json"]).exits(0);
    let object: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((&object["schema"], &object["answer"]), (&1.into(), &"NO".into()));
    assert_has(object["argument"].as_str().unwrap(), "b  <-  a  ->  c");
}

#[test]
fn deep_rules_are_analysed_up_to_the_limit() {
    let rule = |depth| format!("(VAR x)(RULES {}x{} -> x)", "f(".repeat(depth), ")".repeat(depth));
    assert_eq!(answer(&run_on("terminate", &rule(4_999), &[])), "YES");
    assert_has(&run_on("terminate", &rule(5_000), &[]).exits(1).stdout, "deeper than the limit");
}

#[test]
fn compare_offers_every_ordering() {
    let cases: [(&[&str], _); 12] = [
        (&["i(x * y)", "i(x) * i(y)", "--precedence", "i > * > e"], "i(x * y) > i(x) * i(y)"),
        (&["x * y", "y * x"], "x * y and y * x are incomparable"),
        (&["x * y", "y * x", "--ordering", "mpo"], "x * y = y * x"),
        (
            &["f(f(x,y),z)", "f(x,f(y,z))", "--status", "f=lex(2 1)"],
            "f(f(x, y), z) < f(x, f(y, z))",
        ),
        (&["f(s(x))", "g(x)", "--precedence", "f ~ g"], "f(s(x)) > g(x)"),
        (
            &["i(x * y)", "i(y) * i(x)", "--weights", "i=0", "--precedence", "i > *"],
            "i(x * y) > i(y) * i(x)",
        ),
        (
            &["x + s(y)", "s(y + x)", "--theory", "+=AC", "--precedence", "+ > s"],
            "x + s(y) > s(y + x)",
        ),
        (&["f(g(x))", "g(f(x))", "--interpretation", "f(x) = x^3; g(x) = 2x"], "f(g(x)) > g(f(x))"),
        (
            &["f(f(X))", "f(g(f(X)))", "--ordering", "embedding", "--format", "tptp"],
            "f(f(X)) < f(g(f(X)))",
        ),
        (
            &["{1, a, b}", "{1, 1, b}", "--precedence", "a < b"],
            "{1, a, b} and {1, 1, b} are incomparable",
        ),
        (
            &[
                "{1, a, b}",
                "{1, 1, b}",
                "--precedence",
                "a < b",
                "--multisets",
                "multiset-partition",
            ],
            "{1, a, b} < {1, 1, b}",
        ),
        (&["{b, b}", "{a, b}", "--multisets", "set-partition"], "{b, b} < {a, b}"),
    ];
    for (args, expected) in cases {
        assert_eq!(answer(&Folder::new().run(&[&["compare"], args].concat())), expected);
    }
}
