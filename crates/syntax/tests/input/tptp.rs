//! What TPTP means.

use unfail_logic::{Language, Notation, Role};
use unfail_syntax::{General, Source, print_problem, read_annotated};
use unfail_term::Deadline;

use crate::{clauses, clausified, read, structure};

#[test]
fn every_connective_has_its_clauses() {
    for (formula, expected) in [
        ("p => q", &["~p | q"][..]),
        ("p <= q", &["~q | p"]),
        ("p <=> q", &["~p | q", "~q | p"]),
        ("p <~> q", &["~p | ~q", "p | q"]),
        ("p ~| q", &["~p", "~q"]),
        ("p ~& q", &["~p | ~q"]),
        ("~ a = b & ~ ~ c != d", &["a != b", "c != d"]),
        ("$distinct(a,b,c)", &["a != b", "a != c", "b != c"]),
        ("![X]: (p(X) | ![X]: q(X) | r(X))", &["p(X) | q(X1) | r(X)"]),
        ("∀[X]: ((¬p(X) ∧ X ≠ a) ⇒ (q ∨ r))", &["p(X) | X = a | q | r"]),
    ] {
        assert_eq!(clauses(&format!("fof(a,axiom,{formula}).")), expected, "{formula}");
    }
}

#[test]
fn clauses_take_any_parentheses() {
    assert_eq!(clauses("cnf(a,axiom,((~ (X = b)) | (p(X) | q)))."), ["X != b | p(X) | q"]);
}

#[test]
fn only_conjectures_and_questions_are_denied() {
    let roles = "axiom hypothesis definition assumption lemma theorem corollary plain \
                 negated_conjecture unknown fi_domain axiom-local";
    for role in roles.split(' ') {
        assert_eq!(clauses(&format!("fof(a,{role},p).")), ["p"], "{role}");
    }
    assert_eq!(clauses("fof(a,question,?[X]: p(X))."), ["~p(X)"]);
    assert_eq!(clauses("cnf(a,conjecture,p(X))."), ["~p(sk1)"]);
    for role in roles.split(' ').filter_map(Role::from_name) {
        assert_eq!(Role::from_name(role.name()), Some(role));
    }
}

#[test]
fn quotes_are_no_part_of_a_name() {
    let problem =
        read(r#"cnf('a b',axiom,'cat' = cat). cnf(12,axiom,'it\'s /* 猫 % \\' = "cat")."#);
    let names: Vec<_> = problem.signature.symbols().map(|s| problem.signature.name(s)).collect();
    assert_eq!(names, ["cat", r"it's /* 猫 % \", "cat"]);
    assert_eq!(
        print_problem(&problem, Notation::Tptp),
        "cnf('a b', axiom, cat = cat).\ncnf(12, axiom, 'it\\'s /* 猫 % \\\\' = \"cat\").\n"
    );
}

#[test]
fn statements_remember_where_they_stand() {
    let problem =
        read("% c\ncnf(a,axiom,p(Long)).\n/*\n*/ tcf(b,axiom,![X:$i]:\n p(X)). % no newline");
    let found: Vec<_> =
        problem.formulas.iter().map(|f| (f.language, f.line, &*f.variables[0])).collect();
    assert_eq!(found, [(Language::Cnf, 2, "Long"), (Language::Tcf, 4, "X")]);
}

#[test]
fn sorts_reach_variables_and_skolem_functions() {
    let problem = read(
        "tff(s,type,'a set': $tType). tff(f,type,(f: ('a set' * $i) > 'a set')).
         tff(f_again,type,f: ('a set' * $i) > 'a set').
         tff(a,axiom,![X: 'a set', Y]: ?[Z : 'a set']: (f(Z,Y) = X)). cnf(b,axiom,X = f(X,Y)).",
    );
    assert_eq!(
        structure(&problem),
        ["![X:'a set',Y]: ?[Z:'a set']: (f(Z,Y) = X)", "![X:'a set',Y]: (X = f(X,Y))"]
    );
    let signature = clausified(&problem).signature;
    let witness = signature.info(signature.named("sk1")[0]);
    let sorts = witness.args.iter().chain([&witness.result]).map(|&sort| signature.sort_name(sort));
    assert_eq!(sorts.collect::<Vec<_>>(), ["a set", "$i", "a set"]);
}

#[test]
fn a_derivation_is_read_over_the_symbols_of_its_problem() {
    let mut signature = clausified(&read("fof(g,conjecture,![X]: f(X) = a).")).signature;
    let text = "cnf(c, plain, f(sk1) != new, inference(rw, [status(thm)], [g:[bind(X,$fot(f(a)))]]), [x]).";
    let known = signature.len();
    let steps =
        read_annotated(&Source::new("t", text), &mut signature, &Deadline::never()).unwrap();
    assert_eq!(signature.len(), known + 1);
    let [rule, status, parents] = steps[0].source.as_ref().unwrap().args_of("inference").unwrap()
    else {
        panic!("three arguments");
    };
    assert_eq!(rule.as_word(), Some("rw"));
    assert_eq!(status.as_list().unwrap()[0].args_of("status").unwrap()[0].as_word(), Some("thm"));
    assert!(
        matches!(&parents.as_list().unwrap()[0], General::Colon(g, _) if g.as_word() == Some("g"))
    );
}
