//! What a resumed batch runs again, and what it keeps.

use crate::support::{Folder, assert_has};

fn run(folder: &Folder, arguments: &str) -> String {
    let words: Vec<_> = ["batch", "--out", "out"].into_iter().chain(arguments.split(' ')).collect();
    folder.run(&words).exits(0).stderr
}

fn statuses(folder: &Folder) -> Vec<String> {
    let line = |r: &serde_json::Value| format!("{} {}", r["problem"], r["status"]).replace('"', "");
    let mut lines: Vec<_> = folder.records("out").iter().map(line).collect();
    lines.sort();
    lines
}

/// As the first release wrote it, with a field from a later one.
fn old_line(problem: &str, status: &str) -> String {
    format!(
        "{{\"schema\":1,\"problem\":\"{problem}\",\"status\":\"{status}\",\"seconds\":9,\"new\":0}}\n"
    )
}

#[test]
fn a_problem_runs_again_when_anything_that_it_reads_has_changed() {
    let folder = Folder::new();
    folder.write("p.p", "include('a.ax'). fof(g, conjecture, a = b).").write("q.eq", "a = (");
    folder.write("library/a.ax", "include('b.ax').").write("library/b.ax", "cnf(a, axiom, a = b).");
    folder.write("list.txt", "p.p\nq.eq\nlate.eq");
    run(&folder, "list.txt");
    assert_eq!(statuses(&folder), ["late.eq InputError", "p.p Theorem", "q.eq SyntaxError"]);

    folder.write("library/b.ax", "cnf(a, axiom, a = c).");
    folder.write("q.eq", "goal: a = a\n").write("late.eq", "goal: a = a");
    assert_has(&run(&folder, "list.txt"), "3 problems in out: 2 proved, 1 disproved");

    // A file beside the problem hides that in the library.
    folder.write("a.ax", "cnf(a, axiom, b = a).");
    run(&folder, "list.txt");
    assert_eq!(statuses(&folder), ["late.eq Theorem", "p.p Theorem", "q.eq Theorem"]);

    let before = folder.read("out");
    folder.write("q.eq", "\u{feff}goal: a = a\r\n");
    for gone in ["a.ax", "library/b.ax", "late.eq"] {
        std::fs::remove_file(folder.path(gone)).unwrap();
    }
    assert_has(&run(&folder, "list.txt"), "warning: 2 problems");
    assert_eq!(folder.read("out"), before);
}

#[test]
fn a_pair_runs_again_when_one_of_its_laws_has_changed() {
    let folder = Folder::new();
    folder.write("laws", "x * y = x\nx * x = x\nx = x").write("pairs", "1 2\n1 3");
    run(&folder, "--pairs laws pairs --threads 1");
    let kept = folder.read("out").lines().nth(1).unwrap().to_owned();
    folder.write("laws", "x * y = x\nx * y = y\nx = x");
    run(&folder, "--pairs laws pairs");
    assert_eq!(statuses(&folder), ["1=>2 CounterSatisfiable", "1=>3 Theorem"]);
    assert!(folder.read("out").starts_with(&kept));
}

#[test]
fn a_retry_replaces_only_the_open_lines_of_its_own_problems() {
    let folder = Folder::new();
    ["a.eq", "b.eq", "c.eq"].iter().for_each(|name| _ = folder.write(name, "goal: a = a"));
    let kept = old_line("a.eq", "Theorem") + &old_line("other.eq", "Timeout");
    let all = old_line("b.eq", "Timeout") + "\n" + &kept + &old_line("c.eq", "Error");
    folder.write("out", &all);
    run(&folder, "a.eq b.eq c.eq");
    assert_eq!(folder.read("out"), all);
    assert_has(
        &run(&folder, "a.eq b.eq c.eq --retry"),
        "3 proved, 0 disproved, 1 undecided, 0 failed",
    );
    assert_eq!(
        statuses(&folder),
        ["a.eq Theorem", "b.eq Theorem", "c.eq Theorem", "other.eq Timeout"]
    );
    assert!(folder.read("out").starts_with(&kept));
}

#[test]
fn a_killed_retry_goes_on_where_it_was_unless_its_limits_differ() {
    let folder = Folder::new();
    folder.write("a.eq", "goal: a = a").write("b.eq", "goal: a = a");
    let retried = old_line("a.eq", "GaveUp").replace("\"new\":0", "\"retry\":\"--time-limit 5\"");
    let killed = old_line("a.eq", "Timeout") + &old_line("b.eq", "Timeout") + &retried;
    for (options, expected) in [
        ("--retry --time-limit 5", ["a.eq GaveUp", "b.eq Theorem"]),
        ("--retry --time-limit 6", ["a.eq Theorem", "b.eq Theorem"]),
        ("--time-limit 5", ["a.eq GaveUp", "b.eq Timeout"]),
    ] {
        folder.write("out", &killed);
        assert_has(&run(&folder, &format!("a.eq b.eq {options}")), "2 problems in out");
        assert_eq!(statuses(&folder), expected);
    }
}

#[test]
fn warnings_are_in_the_line_and_in_every_summary() {
    let folder = Folder::new();
    folder.write("slip.eq", "x * e = y\ngoal: a = b").write("sound.eq", "goal: a = a");
    for _ in 0..2 {
        assert_has(
            &run(&folder, ". --threads 1"),
            "1 of them with `warnings` in their line, first slip.eq",
        );
    }
    let records = folder.records("out");
    assert_has(records[0]["warnings"][0]["message"].as_str().unwrap(), "all elements equal");
    assert!(records[1].get("warnings").is_none());
}
