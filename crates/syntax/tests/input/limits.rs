//! Deep, wide and long inputs, and the deadline.

use unfail_logic::{Interrupted, MAX_FORMULA_DEPTH, Notation, clausify};
use unfail_syntax::{
    DiagnosticKind, MAX_TERM_DEPTH, ReadOptions, Source, print_problem, read_problem,
};
use unfail_term::Deadline;

use crate::{clauses, clausified, read, refusal};

fn nest(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

/// Reads, clausifies, prints, and reads back.
fn works(text: &str) {
    let problem = read(text);
    assert!(!clausified(&problem).clauses.is_empty());
    let printed = print_problem(&problem, problem.notation);
    assert!(read(&printed).formulas[0].formula == problem.formulas[0].formula);
}

fn is_past_a_limit(text: &str) {
    let fault = refusal(text);
    assert!(fault.kind == DiagnosticKind::InputError && fault.message.contains("limit"), "{fault}");
}

#[test]
fn terms_work_up_to_the_depth_limit() {
    let shapes: [fn(usize) -> String; 6] = [
        |n| format!("cnf(a,axiom,{} = X).", nest("f(", "X", ")", n)),
        |n| format!("tff(a,axiom,![X:$i]: {} = X).", nest("g(X,", "X", ")", n)),
        |n| format!("{} = x", nest("f(", "x", ")", n)),
        |n| format!("{} = x", nest("x * (", "x", ")", n)),
        |n| format!("{} = x", nest("", "x", " + x", n)),
        |n| format!("{} = x", nest("-", "x", "", n)),
    ];
    for shape in shapes {
        works(&shape(MAX_TERM_DEPTH));
        is_past_a_limit(&shape(MAX_TERM_DEPTH + 1));
        is_past_a_limit(&shape(3 * MAX_TERM_DEPTH));
    }
}

#[test]
fn formulas_work_up_to_the_depth_limit() {
    let shapes: [fn(usize) -> String; 5] = [
        |n| format!("fof(a,conjecture,{}).", nest("~", "p", "", n)),
        |n| format!("fof(a,conjecture,{}).", nest("![X]:", "p(X)", "", n)),
        |n| format!("fof(a,conjecture,{}).", nest("(p <=> ", "q", ")", n)),
        |n| format!("fof(a,axiom,{}).", nest("(p | (q & ", "r", "))", n.div_ceil(2))),
        |n| format!("goal: {}", nest("a = b => ", "a = c", "", n)),
    ];
    for shape in shapes {
        works(&shape(MAX_FORMULA_DEPTH));
        is_past_a_limit(&shape(MAX_FORMULA_DEPTH + 1));
        is_past_a_limit(&shape(100_000));
    }
    is_past_a_limit(&format!("cnf(a,axiom,p,{}).", nest("[", "a", "]", 100_000)));
    is_past_a_limit(&format!("tff(a,type,f: {} > $i).", nest("(", "$i", ")", 10_000)));
}

#[test]
fn deep_parentheses_and_deep_faults_overflow_no_stack() {
    assert_eq!(clauses(&format!("fof(a,axiom,{}).", nest("(", "p", ")", MAX_TERM_DEPTH))), ["p"]);
    for language in ["fof", "tff"] {
        for open in ["f(", "(", "(p & ", "(a = f("] {
            let close = ")".repeat(open.matches('(').count());
            let text = format!("{language}(a,axiom,{}).", nest(open, "a b", &close, 10_000));
            assert_eq!(refusal(&text).kind, DiagnosticKind::SyntaxError);
        }
    }
}

#[test]
fn wide_and_long_problems_work() {
    let list = |stem: &str, separator: &str| {
        (0..20_000).map(|n| format!("{stem}{n}")).collect::<Vec<_>>().join(separator)
    };
    works(&format!("fof(a,conjecture,![{0}]: f({0}) = a).", list("X", ",")));
    works(&format!("cnf(a,axiom,{}).", list("a != X", " | ")));
    works(&format!("fof(a,axiom,({}) => ({})).", list("p", " | "), list("q", " & ")));
    works(&format!("f({}) = a", list("x", ", ")));
    works(&format!("{} => a = b", list("a = x", " & ")));

    let problem = read(&(0..100_000).map(|n| format!("f{n}(x) = c{n}\n")).collect::<String>());
    let problem = read(&print_problem(&problem, Notation::Tptp));
    assert_eq!(clausified(&problem).clauses.len(), 100_000);
}

#[test]
fn a_deadline_stops_reading_and_clausifying() {
    let deadline = Deadline::never();
    deadline.cancel();
    let options = ReadOptions { deadline: deadline.clone(), ..ReadOptions::default() };
    for text in ["a = b", "cnf(a,axiom,a = b)."] {
        let fault = read_problem(&Source::new("test", text), &options).unwrap_err();
        assert_eq!(fault.kind, DiagnosticKind::Interrupted);
        assert_eq!(clausify(&read(text), &[], &deadline).unwrap_err(), Interrupted);
    }
    let endless = Source::from_reader("spaces", std::io::repeat(b' '), &deadline);
    assert_eq!(endless.unwrap_err().kind, DiagnosticKind::Interrupted);
}
