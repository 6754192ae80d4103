//! The rarer parts of TPTP's grammar: each is read, or refused by name.

use unfail_syntax::DiagnosticKind;

use crate::{clauses, read, refusal, structure};

#[test]
fn what_could_change_the_question_is_refused_by_name() {
    for (text, name) in [
        ("tff(n, type-datatype, n: $tType).", "`type-datatype`"),
        ("tff(n, type-codatatype, n: $tType).", "`type-codatatype`"),
        ("tff(z, type - datatype_constructor, z: $i).", "`type-datatype_constructor`"),
        ("fof(i, interpretation-herbrand, p(a)).", "`interpretation-herbrand`"),
        ("fof(a, axiom-local(w), p).", "`axiom-local(w)`"),
        ("fof(a, conjecture-[negated], p).", "`conjecture-[negated]`"),
        ("fof(a, axiom, [p] --> [q]).", "a sequent"),
        ("include('a.ax', *, sets).", "name space `sets`"),
        ("include(a, [b, c], 'Sets').", "name space `'Sets'`"),
        ("fof(a, axiom, p(\n# [X]: q(X),\n a)).", "`#`"),
    ] {
        let fault = refusal(text);
        assert!(
            fault.kind == DiagnosticKind::Inappropriate && fault.message.contains(name),
            "{fault}"
        );
    }
    assert_eq!(refusal("fof(a, axiom-, p).").kind, DiagnosticKind::SyntaxError);
}

#[test]
fn a_backquoted_word_is_that_word_in_quotes() {
    let problem = read("tff(`T, type, `S: $tType). fof(`A, axiom, `P(`Foo, 'Foo', '`Foo')).");
    assert_eq!(structure(&problem), ["'P'('Foo','Foo','`Foo')"]);
    assert_eq!(problem.formulas[0].name, "A");
}

#[test]
fn distinct_objects_are_kept_apart_within_their_sort() {
    let types = r#"tff(s, type, s: $tType). tff(a, type, "a": s). tff(b, type, ("b": s))."#;
    assert_eq!(
        clauses(&format!(r#"{types} cnf(c, axiom, X = "a" | p("c", "d"))."#)),
        [r#"X = "a" | p("c","d")"#, r#""c" != "d""#, r#""a" != "b""#]
    );
    for wrong in
        [r#"tff(c, type, "a": $i)."#, r#"tff(c, type, "f": s > s)."#, r#"cnf(c, axiom, p("a"))."#]
    {
        assert_eq!(
            refusal(&format!("{types} {wrong}")).kind,
            DiagnosticKind::InputError,
            "{wrong}"
        );
    }
}
