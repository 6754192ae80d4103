//! Prover9's language, and Twee's dialect of TPTP.

use std::time::Duration;

use fastrand::Rng;
use unfail_logic::{Binder, Notation, Role};
use unfail_syntax::{
    DiagnosticKind, Printer, ReadOptions, Source, TermReader, print_problem, read_problem,
};
use unfail_term::{Equation, Sort, SymbolKind, Var};

use crate::{clauses, random, read, refusal, structure};

fn assumed(commands: &str, formula: &str) -> String {
    format!("{commands}\nformulas(sos).\n{formula}.\nend_of_list.")
}

#[test]
fn prover9_groups_as_its_manual_says() {
    for (commands, written, meant) in [
        ("", "-x' * y = *(a, b)", r"![X,Y]: ('*'('-'('\''(X)),Y) = '*'(a,b))"),
        ("", "p & q | -r -> s", "((p & q) | ~r) => s"),
        ("", "all a exists b a < b", "![A]: ?[B]: '<'(A,B)"),
        ("", "p((a -> b) | c)", "p('|'('->'(a,b),c))"),
        ("", "p([a, b : x])", "![X]: p('$cons'(a,'$cons'(b,X)))"),
        ("set(prolog_style_variables).", "p(X, x)", "![X]: p(X,x)"),
        ("op(400, infix_right, [@, ++]).", "a @ b @ c = a", "'@'(a,'@'(b,c)) = a"),
        ("redeclare(negation, ~).", "~p(-a)", "~p('-'(a))"),
        ("%BEGIN\nset(arithmetic).\nEND%", "$T", "$true"),
    ] {
        assert_eq!(structure(&read(&assumed(commands, written))), [meant]);
    }
}

#[test]
fn prover9_keeps_goals_hints_labels_and_settings() {
    let text = "assign(max_seconds, 7). set(auto). if(Mace4). assign(domain_size, 3). end_if.
        formulas(usable). f(0) = 1 # label(first) # answer(x). end_of_list.
        formulas(goals). f(x) = x. p. end_of_list.
        formulas(hints). g(x) = x. end_of_list.
        list(distinct). [a, b]. end_of_list.";
    let problem = read(text);
    let roles: Vec<_> =
        problem.formulas.iter().map(|input| (&input.name[..], input.role)).collect();
    assert_eq!(
        roles[..3],
        [("first", Role::Axiom), ("goal_1", Role::Conjecture), ("goal_2", Role::Conjecture)]
    );
    assert_eq!((problem.questions().len(), &structure(&problem)[3][..]), (2, "a != b"));
    assert_eq!(structure(problem.hints.as_ref().unwrap()), ["![X]: (g(X) = X)"]);
    assert_eq!(
        (problem.settings.time_limit, problem.settings.end_size),
        (Some(Duration::from_secs(7)), None)
    );
    assert_eq!(problem.settings.ignored, ["auto"]);

    let options = ReadOptions { mace4: true, ..ReadOptions::default() };
    let mace4 = read_problem(&Source::new("test", text), &options).unwrap().problem;
    let kinds = [&problem, &mace4].map(|it| it.signature.info(it.signature.named("0")[0]).kind);
    assert_eq!(
        (kinds, mace4.settings.end_size),
        ([SymbolKind::User, SymbolKind::Distinct], Some(3))
    );
}

#[test]
fn what_prover9_files_may_mean_otherwise_is_refused_by_name() {
    for name in ["arithmetic", "production", "integer_ring", "no_such_flag"] {
        let fault = refusal(&assumed(&format!("set({name})."), "a = b"));
        assert!(
            fault.kind == DiagnosticKind::Inappropriate && fault.message.contains(name),
            "{fault}"
        );
    }
    for formula in ["a * b * c = a", "a = b # weight(3)", "x", "a = b.\nformulas(goals)", "a => b"]
    {
        assert!(refusal(&assumed("", formula)).help.is_some());
    }
}

#[test]
fn twee_operators_are_functions() {
    for (written, meant) in [
        ("X ++ (Y ++ Z) = -X⁻¹", "'++'(X,'++'(Y,Z)) = '-'('⁻¹'(X))"),
        ("k @ X @ Y = X", "'@'('@'(k,X),Y) = X"),
        ("X ∧ (X ∨ Y) = X", "'∧'(X,'∨'(X,Y)) = X"),
        ("X * Y + Z = X", "'+'('*'(X,Y),Z) = X"),
    ] {
        let problem = read(&format!("cnf(a, axiom, {written})."));
        assert_eq!(print_problem(&problem, Notation::Tptp), format!("cnf(a, axiom, {meant}).\n"));
    }
    assert_eq!(
        clauses("cnf(a, axiom, (X + a = b & p(X)) => X = c)."),
        ["X + a != b | ~p(X) | X = c"]
    );
    assert_eq!(clauses("fof(a, axiom, p ∧ q)."), ["p", "q"]);
    for slip in ["X ∘ Y + Z = X", "p -> q", "p(X) -> a = b", "f(X, = a", "a == b"] {
        assert!(refusal(&format!("cnf(a, axiom, {slip}).")).place.is_some());
    }
}

#[test]
fn what_is_printed_in_a_dialect_is_read_back() {
    let binders: Vec<Binder> =
        (0..8).map(|n| Binder { var: Var(n), sort: Sort::INDIVIDUAL }).collect();
    let operators = "op(400, infix_left, @). op(400, infix_right, ++). op(200, postfix, \"!\"). op(600, prefix, neg).";
    for text in [
        assumed("", "f(-a', [b]) v (a * \"x y\") = ((a -> b) | (a = b))"),
        assumed(operators, "(a @ b) ++ (neg a!) = -(a + b')"),
        "cnf(a, axiom, f(-a⁻¹, b) ∘ (a + b) = (a - b) @ ('X' * (a ++ b))).".to_owned(),
    ] {
        let problem = read(&text);
        let printer = Printer::for_problem(&problem, &problem.signature);
        for seed in 0..1500 {
            let rng = &mut Rng::with_seed(seed);
            let [lhs, rhs] = [4, 2].map(|depth| {
                random::term(rng, &problem.signature, &binders, Sort::INDIVIDUAL, depth)
            });
            let mut equation = Equation::new(lhs, rhs);
            equation.canonicalize();
            let shown = printer.equation(&equation);
            let again =
                TermReader::for_problem(&problem, &mut problem.signature.clone()).equation(&shown);
            assert_eq!(again.unwrap_or_else(|fault| panic!("{fault}")), equation, "{shown}");
        }
    }
}

#[test]
fn a_role_that_keeps_its_symbol_needs_no_declaration() {
    let print = |commands| print_problem(&read(&assumed(commands, "-p")), Notation::Prover9);
    assert_eq!(print("redeclare(negation, -)."), print(""));
}
