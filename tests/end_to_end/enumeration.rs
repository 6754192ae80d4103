//! `unfail models`.

use serde_json::{Value, json};

use crate::support::{Folder, Run, assert_has};

const SEMIGROUP: &str = "(x * y) * z = x * (y * z)\n";
const GROUP: &str = "(x * y) * z = x * (y * z)\ne * x = x\ni(x) * x = e\n";
const MAGMA: &str = "x * y = x * y\n";

fn models(problem: &str, options: &str) -> Run {
    let args: Vec<&str> = ["models", "problem"].into_iter().chain(options.split(' ')).collect();
    Folder::new().write("problem", problem).run(&args)
}

fn lines(run: &Run) -> Vec<Value> {
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_count_is_a_number_or_a_line_for_each_size() {
    assert_eq!(models(SEMIGROUP, "--size 4 --count").exits(0).stdout, "188\n");
    assert_eq!(models(GROUP, "--size 3..4 --count").exits(0).stdout, "3 1\n4 2\n");
    assert_eq!(models(GROUP, "--size 4..4 --count").exits(0).stdout, "4 2\n");
    let run = models(GROUP, "--size 4 --count --json").exits(0);
    assert_eq!(lines(&run), [json!({ "schema": 1, "size": 4, "count": 2 })]);
}

#[test]
fn with_goals_it_lists_the_models_in_which_one_fails() {
    let problem = format!("{GROUP}goal true: x * e = x\ngoal commutes: x * y = y * x");
    let run = models(&problem, "--size 1..8 --json").exits(0);
    let found = lines(&run);
    assert_eq!(found.iter().map(|line| &line["size"]).collect::<Vec<_>>(), [6, 8, 8]);
    for line in found {
        let at = |name: &str| line["assignment"][name].as_u64().unwrap() as usize;
        let (size, product) = (line["size"].as_u64().unwrap() as usize, &line["operations"][0]);
        let times = |a: usize, b: usize| &product["values"][a * size + b];
        assert_eq!((&line["goal"], &product["name"]), (&json!("commutes"), &json!("*")));
        assert_ne!(times(at("x"), at("y")), times(at("y"), at("x")));
    }
}

#[test]
fn a_count_that_was_cut_short_says_so() {
    let run = models(MAGMA, "--size 6 --count --time-limit 0.5").exits(1);
    assert!(run.stdout.starts_with("at least "), "{}", run.stdout);
    assert_has(&run.stderr, "the time ran out");
    assert_eq!(
        models(MAGMA, "--size 1..3 --count --limit 5").exits(1).stdout,
        "1 1\n2 at least 4\n"
    );
    let run = models(MAGMA, "--size 2 --count --limit 5 --json").exits(1);
    assert_eq!(lines(&run), [json!({ "schema": 1, "size": 2, "at_least": 5 })]);
    assert_has(&models(MAGMA, "--size 9 --limit 2").exits(0).stdout, "has at least 2 models");
    assert_eq!(models(MAGMA, "--size 2 --count --limit 11").exits(0).stdout, "10\n");
}

#[test]
fn skolem_functions_and_distinct_objects_count_rightly() {
    let surjections = "fof(onto, axiom, ![Y]: ?[X]: f(X) = Y).";
    assert_eq!(models(surjections, "--size 5 --count").exits(0).stdout, "7\n");
    let objects = r#"fof(a, axiom, p("a") | p("b") | p("c"))."#;
    assert_eq!(models(objects, "--size 2..4 --count").exits(0).stdout, "2 0\n3 7\n4 14\n");
}

#[test]
fn a_sort_can_have_its_own_size() {
    let maps = "tff(a, type, a: $tType). tff(b, type, b: $tType). tff(f, type, f: a > b).
                tff(any, axiom, ![X: a]: f(X) = f(X)).";
    // The partitions of 5, and those into at most two parts.
    assert_eq!(models(maps, "--size 5 --count").exits(0).stdout, "7\n");
    assert_eq!(models(maps, "--size 5 --sort b=2 --count").exits(0).stdout, "3\n");
    assert_has(&models(maps, "--size 5 --sort c=2").exits(2).stderr, "no sort `c`");
}

#[test]
fn sizes_that_cannot_be_searched_are_errors() {
    for size in ["0", "129", "5..3", "3..", "many"] {
        assert_has(&models(MAGMA, &format!("--size {size}")).exits(2).stderr, "--size");
    }
    assert_has(&models("f(x, y, z, u) = x", "--size 40").exits(2).stderr, "entries");
}
