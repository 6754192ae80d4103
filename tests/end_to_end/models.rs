//! Finite models: their tables, their TPTP and JSON, and their check.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has, prove};

const INVOLUTION: &str = "twice: f(f(x)) = x\ngoal: f(x) = x\n";

/// A folder with the problem `p` and its model `m`, and the model's text.
fn saved(problem: &str, options: &[&str]) -> (Folder, String) {
    let folder = Folder::new();
    let args = [&["p", "--proof", "tstp"], options].concat();
    let model = folder.write("p", problem).run(&args).exits(0).stdout;
    assert_has(&model, "SZS output start FiniteModel");
    folder.write("m", &model);
    (folder, model)
}

#[test]
fn people_get_tables_and_the_assignment_that_breaks_the_goal() {
    let run = prove("x * y = x\ngoal: x * y = y * x", &["--model-size", "2"]);
    assert_eq!(run.verdict(), ("CounterSatisfiable", 0));
    assert_has(&run.stdout, "  x * y | 0 1\n  ------+----\n      0 | 0 0\n      1 | 1 1\n");
    assert_has(&run.stdout, "fails for x = 0, y = 1\n  x * y is 0\n  y * x is 1\n");
}

#[test]
fn elements_are_marked_where_the_problem_has_numerals() {
    assert_has(&prove("0 != 1", &["--model-size", "2"]).stdout, "Elements: #0, #1");
}

#[test]
fn one_size_is_tried_alone() {
    let without_fixed_point = "f(f(x)) = x\nf(x) != x";
    assert_has(
        &prove(without_fixed_point, &["--model-size", "4"]).stdout,
        "Elements: 0, 1, 2, 3\n",
    );
    let odd = prove(without_fixed_point, &["--model-size", "5"]);
    assert_eq!(odd.verdict(), ("GaveUp", 1));
    assert_has(&odd.stdout, "there is no model with 5 elements");
    assert_eq!(prove(INVOLUTION, &["--model-size", "99999999999"]).verdict(), ("GaveUp", 1));
}

#[test]
fn json_holds_the_tables() {
    let run = prove(INVOLUTION, &["--model-size", "2", "--json"]);
    let model = &serde_json::from_str::<Value>(&run.stdout).unwrap()["model"];
    assert_eq!(
        model["operations"][0],
        json!({"name": "f", "argument_sizes": [2], "values": [1, 0]})
    );
    assert_eq!((&model["sizes"], &model["assignment"]), (&json!({"$i": 2}), &json!({"x": 0})));
}

#[test]
fn saved_models_pass_their_check() {
    for (problem, status) in [
        (INVOLUTION, "CounterSatisfiable"),
        ("fof(a, axiom, ![X]: ?[Y]: (r(X,Y) & ~r(Y,X))). fof(b, axiom, p | q).", "Satisfiable"),
        (
            r#"fof(a, axiom, f("1") = "b" & (p("0") | p(c))). fof(g, conjecture, "1" = "0")."#,
            "CounterSatisfiable",
        ),
        (
            "tff(s, type, one: $tType). tff(t, type, many: $tType). tff(f, type, f: many > one).
             tff(a, axiom, ![X: one, Y: one]: X = Y).
             tff(g, conjecture, ![X: many, Y: many, Z: many]: (X = Y | Y = Z | X = Z)).",
            "CounterSatisfiable",
        ),
    ] {
        let (folder, _) = saved(problem, &["--strategy", "models"]);
        assert_has(
            &folder.run(&["check", "p", "m"]).exits(0).stdout,
            &format!("Accepted: {status}"),
        );
    }
}

#[test]
fn each_goal_has_its_own_model() {
    let (folder, _) = saved("goal one: a = b\ngoal two: f(a) = a", &["--model-size", "2"]);
    let accepted = folder.run(&["check", "p", "m"]).exits(0).stdout;
    assert_has(&accepted, "p:one");
    assert_has(&accepted, "p:two");
}

#[test]
fn a_damaged_model_is_rejected() {
    let (folder, model) = saved(INVOLUTION, &["--model-size", "2"]);
    let [first, second] = [r#"f("0") = "1""#, r#"f("1") = "0""#];
    let identity = model.replace(first, r#"f("0") = "0""#).replace(second, r#"f("1") = "1""#);
    for (damaged, cause) in [
        (model.replace(first, r#"f("0") = "0""#), r#"`twice` is false in the model, for x = "1""#),
        (identity, "the goal is true"),
        (model.replace(second, first), r#"gives f no value at "1""#),
        (model.replace(second, &format!(r#"{second} & f("1") = "1""#)), "contradicts the rest"),
        (model.replace(first, r#"f("0") = "2""#), "is no conjunction of entries"),
        (model.replace("fi_domain", "axiom"), "is no `fi_domain`"),
    ] {
        assert_has(&folder.write("m", damaged).run(&["check", "p", "m"]).exits(1).stdout, cause);
    }
}

#[test]
fn a_model_cannot_make_distinct_objects_equal() {
    let model = r#"fof(d, fi_domain, ![X]: X = "a"). fof(b, fi_functors, "b" = "a")."#;
    let folder = Folder::new();
    folder.write("p", r#"fof(same, axiom, "a" = "b")."#).write("m", model);
    assert_has(&folder.run(&["check", "p", "m"]).exits(1).stdout, r#"the domain lacks "b""#);
}

#[test]
fn a_model_of_format_1_still_passes() {
    let model = r#"% Unfail proof format 1
% Refuted goal: goal
fof(domain_0, fi_domain, ![X]: (X = "0" | X = "1")).
fof(table_0, fi_functors,
    ( f("0") = "1"
    & f("1") = "0" ))."#;
    Folder::new().write("p", INVOLUTION).write("m", model).run(&["check", "p", "m"]).exits(0);
}
