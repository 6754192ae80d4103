//! `unfail prove`.

use std::io::Write;

use serde_json::Value;

use crate::support::{Folder, Run, assert_has, prove, repository};

#[test]
fn the_group_example_is_proved_in_both_notations() {
    let folder = Folder::new();
    let plain = folder.run(&[&repository("problems/group.eq")]);
    assert_eq!(plain.verdict(), ("Theorem", 0));
    assert_has(&plain.stdout, "Conclusion: a * b = b * a");
    assert_has(&plain.stdout, "by square");
    assert_eq!(plain.stderr, "");
    assert_eq!(
        folder.run(&["prove", &repository("problems/group.p")]).verdict(),
        ("Unsatisfiable", 0)
    );
}

#[test]
fn the_trace_names_the_rules_of_ordered_completion() {
    let options = ["--ordering", "lpo", "--precedence", "i > * > e > a > b", "--trace"];
    let traced = |file| Folder::new().run(&[&[&repository(file)[..]], &options[..]].concat());
    let run = traced("problems/group.eq");
    assert_eq!(run.verdict(), ("Theorem", 0));
    let both = run.stderr.clone() + &traced("problems/group-not-commutative.eq").stderr;
    for rule in
        ["Deduction", "Orientation", "Deletion", "Composition", "Simplification", "Collapse"]
    {
        assert_has(&both, rule);
    }
    assert!(
        run.stderr.lines().filter(|line| line.contains("Deduction")).all(|l| l.contains(") on "))
    );
    assert_has(&run.stderr, "i(x) -> x");

    let run = traced("problems/group-not-commutative.eq");
    assert_eq!(run.verdict(), ("CounterSatisfiable", 0));
    assert_has(&run.stdout, "i(x * y) -> i(y) * i(x)");
    assert_has(&run.stdout, "normal forms differ\n  a * b\n  b * a\n");
}

#[test]
fn the_printed_strategy_reproduces_the_proof() {
    let file = repository("problems/group-exponent-three.eq");
    let first = Folder::new().run(&[&file]).exits(0).stdout;
    let spec = first.lines().find_map(|line| line.strip_prefix("Strategy: ")).unwrap();
    assert_eq!(Folder::new().run(&[&file, "--strategy", spec]).stdout, first);
}

#[test]
fn standard_input_is_a_problem() {
    let folder = Folder::new();
    let mut child = folder.start(&["-", "--proof", "none"]);
    child.stdin.take().unwrap().write_all(b"a = b\ngoal: b = a").unwrap();
    let run = Run::from(child.wait_with_output().unwrap());
    assert!(run.stdout.starts_with("% SZS status Theorem for stdin\n"));
    assert!(!run.stdout.contains("Conclusion"));
}

#[test]
fn each_goal_gets_its_own_answer() {
    let problem = "f(f(x)) = x\ngoal yes: f(f(f(x))) = f(x)\ngoal no: f(x) = x\n";
    let run = prove(problem, &[]).exits(0);
    assert_has(&run.stdout, "% SZS status Theorem for problem:yes\n");
    assert_has(&run.stdout, "% SZS status CounterSatisfiable for problem:no\n");

    let json: Value = serde_json::from_str(&prove(problem, &["--json"]).stdout).unwrap();
    assert_eq!((&json["schema"], &json["status"]), (&1.into(), &"CounterSatisfiable".into()));
    assert_eq!(json["goals"][0]["status"], "Theorem");
    assert_has(json["goals"][0]["proof"].as_str().unwrap(), "Conclusion");
}

#[test]
fn bad_input_has_a_status_and_a_cause() {
    for (problem, options, status, cause) in [
        ("x * = e", &[][..], "SyntaxError", "problem:1:4"),
        ("thf(a, axiom, p).", &[], "Inappropriate", "higher-order"),
        ("include('absent.ax').", &[], "InputError", "absent.ax"),
        ("f(x) = x", &["--precedence", "g > f"], "InputError", "no symbol `g`"),
        ("f(a) = a", &["--weights", "a=0"], "InputError", "weight 0"),
        ("f(a) = a", &["--ordering", "lpo", "--weights", "a=2"], "InputError", "an LPO has none"),
        ("f(a) = a", &["--format", "tptp"], "SyntaxError", "expected `cnf`"),
    ] {
        let run = prove(problem, options);
        assert_eq!(run.verdict(), (status, 2), "{problem}");
        assert_has(&run.stderr, cause);
        let json: Value =
            serde_json::from_str(&prove(problem, &[options, &["--json"]].concat()).stdout).unwrap();
        assert_eq!(json["status"], status);
    }
    for options in
        [["--time-limit", "soon"], ["--time-limit", "nan"], ["--threads", "0"], ["--strategy", "?"]]
    {
        assert_has(&prove("a = b", &options).exits(2).stderr, "error");
    }
}

#[test]
fn the_sentence_says_what_is_odd_about_an_answer() {
    assert_has(&prove("a = b\na != b\ngoal: f(c) = c", &[]).stdout, "they contradict each other");
    let cases = "cnf(split, axiom, a = b | a = c). cnf(l, axiom, a != b). cnf(r, axiom, a != c).";
    let run = prove(cases, &["--strategy", "default"]);
    assert_eq!(run.verdict(), ("GaveUp", 1));
    assert_has(&run.stdout, "`split` (problem:1) has several cases");
}

#[test]
fn odd_names_stay_text() {
    let problem = r#"cnf('it\'s "a" \\ %name', axiom, 'f"&amp;\\'(X) = X).
                     cnf('], x). y', negated_conjecture, 'f"&amp;\\'('é') != 'é')."#;
    let folder = Folder::new();
    folder.write("odd'\n.p", problem);
    let run = |options: &[&str]| folder.run(&[&["odd'\n.p"], options].concat()).exits(0).stdout;
    folder.write("proof", run(&["--proof", "tstp"])).run(&["check", "odd'\n.p", "proof"]).exits(0);
    let json: Value = serde_json::from_str(&run(&["--json"])).unwrap();
    assert_has(json["proof"].as_str().unwrap(), r#"it's "a" \ %name"#);
    assert_has(
        &run(&["--proof", "dot"]),
        r#"[label="it's \"a\" \\ %name\n'f\"&amp;amp;\\\\'(X) = X""#,
    );
}

#[test]
fn deep_terms_are_proved_and_checked() {
    let nest = |inner: &str| format!("{}{inner}{}", "f(".repeat(10_000), ")".repeat(10_000));
    let folder = Folder::new();
    folder.write("deep.eq", format!("a = b\ngoal: {} = {}\n", nest("a"), nest("b")));
    for style in ["human", "dot", "tstp"] {
        folder.write("proof", folder.run(&["deep.eq", "--proof", style]).exits(0).stdout);
    }
    folder.run(&["check", "deep.eq", "proof"]).exits(0);
}

#[test]
fn help_completions_and_the_man_page_know_the_options() {
    let folder = Folder::new();
    let help = folder.run(&["--help"]).exits(0).stdout;
    assert!(help.rsplit("\n\n").next().unwrap().starts_with("Examples:"), "{help}");
    assert_has(&folder.run(&["completions", "bash"]).exits(0).stdout, "--time-limit");
    assert_has(&folder.run(&["man"]).exits(0).stdout, r"\-\-shard");
}
