//! Refusals and warnings name the place and the cause.

use unfail_syntax::{Diagnostic, DiagnosticKind};

use crate::{refusal, try_read};

/// `‸` marks where the caret belongs, and `words` are part of the message or the remedy.
fn check(found: &Diagnostic, marked: &str, kind: DiagnosticKind, words: &str) {
    let before = marked.split('‸').next().unwrap();
    let line = before.rsplit('\n').next().unwrap();
    let place = found.place.as_ref().expect(marked);
    let expected = (kind, before.matches('\n').count() + 1, line.chars().count() + 1);
    assert_eq!((found.kind, place.line, place.column), expected, "{marked}\n{found}");
    let told = format!("{} {}", found.message, found.help.as_ref().expect(marked));
    assert!(told.contains(words), "{marked}\n{found}");
}

fn refuses(kind: DiagnosticKind, cases: &[(&str, &str)]) {
    for (marked, words) in cases {
        check(&refusal(&marked.replace('‸', "")), marked, kind, words);
    }
}

#[test]
fn a_diagnostic_shows_the_line_with_a_caret() {
    assert_eq!(
        refusal("# 群\n\t群 ∧ y ∨ f(z) = x").to_string(),
        "error: `∧` and `∨` are mixed without parentheses\n \
         --> test:2:8\n  \
         |\n\
         2 |  群 ∧ y ∨ f(z) = x\n  \
         |         ^\n  \
         = help: write `(群 ∧ y) ∨ f(z)` or `群 ∧ (y ∨ f(z))`"
    );
}

#[test]
fn a_long_line_is_shown_in_part_and_without_control_characters() {
    let shown = refusal(&format!("{0}a \u{1b}[2J {0}", "a * ".repeat(10_000))).to_string();
    assert!(shown.len() < 500 && !shown.contains('\u{1b}'), "{shown}");
}

#[test]
fn no_truncated_file_is_taken_for_a_whole_one() {
    let first = "fof(a,axiom,p).";
    let rest = "/* c */fof('g',conjecture,![X]: (q(X,\"o\") => p),file(x,[y])).";
    for end in (1..rest.len()).filter(|&end| end != "/* c */".len()) {
        assert_eq!(refusal(&format!("{first}{}", &rest[..end])).kind, DiagnosticKind::SyntaxError);
    }
    assert_eq!(refusal("% nothing\n").kind, DiagnosticKind::InputError);
    assert_eq!(refusal("").kind, DiagnosticKind::InputError);
}

#[test]
fn tptp_syntax() {
    refuses(
        DiagnosticKind::SyntaxError,
        &[
            ("cnf(a,axiom,p)‸\ncnf(b,axiom,q).", "full stop"),
            ("cnf(a,axiom,p(a)‸.\ncnf(b,axiom,q).", "missing `)`"),
            ("cnf(a,axiom,p(a))‸).", "too many"),
            ("cnf(a,axiom,p).\n‸cnf(b,axiom,q", "ends in the middle"),
            ("cnf(a,axiom,p). ‸/* open", "*/"),
            ("cnf(a,axiom,p(‸'a)).", "not closed"),
            ("cnf(a,axiom,f(g(a,‸)) = b).", "missing"),
            ("cnf(a,axiom,f(a ‸b) = b).", "comma"),
            ("cnf(a,axiom,f(‸) = b).", "without parentheses"),
            ("cnf(a,axiom,F‸(X) = X).", "small letter"),
            ("cnf(a,axiom,a ‸== b).", "`=`"),
            ("cnf(a,axiom,a = b ‸= c).", "two sides"),
            ("cnf(a,axiom,p, q ‸= r).", "source"),
            ("cnf(a,axiom,‸).", "missing"),
            ("cnf(‸A,axiom,p).", "small letter"),
            ("cnf(left‸-id,axiom,p).", "quotes"),
            ("cnf(a,p‸(X)).", "role"),
            ("cnf(a,‸goal,p).", "conjecture"),
            ("‸CNF(a,axiom,p).", "small letters"),
            ("cnf(a,axiom,p(‸‘a’)).", "straight quotes"),
            ("cnf(a,axiom,caf‸é).", "single quotes"),
            ("fof(a,axiom,p & q ‸| r).", "parentheses"),
            ("fof(a,axiom,p => q ‸=> r).", "parentheses"),
            ("fof(a,axiom,p ‸-> q).", "`=>`"),
            ("fof(a,axiom,P ‸=> q).", "variable"),
            ("fof(a,axiom,![‸x]: p(x)).", "capital"),
            ("fof(a,axiom,![X] ‸p(X)).", "![X, Y]:"),
            ("fof(a,axiom,![X‸:s]: p(X)).", "tff"),
            ("‸fof(a,type,s: $tType).", "tff"),
            ("tff(a,type,f: $i ‸* $i > $i).", "(s * s) > $o"),
            ("include(‸A).", "single quotes"),
        ],
    );
}

#[test]
fn tptp_scopes_and_sorts() {
    refuses(
        DiagnosticKind::InputError,
        &[
            ("fof(a,axiom,p(‸X)).", "![X]:"),
            ("fof(a,axiom,![X]: p(X) => q(‸X)).", "only the next unit"),
            ("tff(a,axiom,![X:‸s]: p(X)).", "s: $tType"),
            ("tff(s,type,s: $tType). tff(a,axiom,![X:s]: p(‸X)).", "`s`, where `$i`"),
            ("tff(s,type,s: $tType). tff(a,axiom,![X:s,Y]: X = ‸Y).", "`$i`, where `s`"),
            ("tff(f,type,f: $i > $i). tff(a,axiom,‸f(a,a) = a).", "1 argument, not 2"),
            ("tff(f,type,f: $i > $i). tff(a,axiom,‸f(a)).", "not a predicate"),
            ("tff(f,type,f: $i). tff(g,type,‸f: $o).", "another type"),
            (
                "tff(s,type,s: $tType). tff(a,axiom,p(c)). tff(c,type,‸c: s).",
                "before its first use",
            ),
        ],
    );
}

#[test]
fn richer_logics_are_inappropriate() {
    refuses(
        DiagnosticKind::Inappropriate,
        &[
            ("‸thf(a,axiom,p @ a).", "higher-order"),
            ("tff(a,axiom,![X:‸$int]: p(X)).", "arithmetic"),
            ("tff(a,axiom,‸$less(a,b)).", "$less"),
            ("tff(a,axiom,p(‸-1.5e3)).", "arithmetic"),
            ("cnf(a,axiom,f(X,‸1) = X).", "'1'"),
            ("tff(a,type,f: ‸!>[A:$tType]: (A > A)).", "polymorphism"),
            ("tff(a,type,list: $‸tType > $tType).", "polymorphism"),
            ("tff(a,axiom,![A:‸$tType]: p).", "polymorphism"),
            ("tff(a,type,f: $i > $i ‸> $i).", "(a * b) > c"),
            ("tff(a,type,‸p: $o > $o).", "formula as an argument"),
            ("tff(a,axiom,![‸X:$o]: X).", "variable for formulas"),
            ("tff(a,axiom,p(a ‸= b)).", "TXF"),
            ("tff(a,axiom,‸$ite(p,q,r)).", "$ite"),
            ("tff(a,axiom,‸[.] p).", "not supported"),
            ("tff(a,‸logic,$modal == []).", "non-classical"),
            ("fof(a,axiom,p(‸$true)).", "not terms"),
        ],
    );
}

#[test]
fn plain_syntax() {
    refuses(
        DiagnosticKind::SyntaxError,
        &[
            ("x + y * z ‸/ u = x", "`(y * z) / u` or `y * (z / u)`"),
            ("a = b\n‸(x * y = x\nb = c", "never closed"),
            ("‸(x * y = x\ngoal: b = c)", "never closed"),
            ("x * y‸) = x", "never opened"),
            ("‸(x * y = y) * x", "before the `=`"),
            ("‸x * y\n= y * x", "ends in an operator"),
            ("x ‸y = x", "operator is missing"),
            ("‸x(y) = x", "vars:"),
            ("x *‸ = x", "needs a term"),
            ("a = b ‸∧ c = d", "b and c"),
            ("a = b & c ‸& d = e", "parentheses"),
            ("a = b => a = c ‸<=> b = c", "parentheses"),
            ("a = b =>‸", "equation"),
            ("a -> b ‸-> c", "one arrow"),
            ("x‸² = e", "x * x"),
            ("‸2x = x + x", "operator"),
            ("‸[x, y] = e", "function"),
            ("f(‸) = a", "constant"),
            ("x = y ‸: z", "label"),
            ("goal: exists y x ‸* y = e", "exists y."),
            ("vars: a ‸* b", "vars: a b c"),
            ("variables: ‸a b", "`vars:`"),
            ("a = b\n‸goal:", "equation"),
        ],
    );
}

#[test]
fn classic_slips_get_one_warning() {
    for (marked, words) in [
        ("cnf(a,axiom,f(X,e) = ‸f(X)).", "1 argument here, and a function of 2"),
        ("cnf(a,axiom,p(‸p(a))).", "predicate"),
        ("cnf(a,axiom,f(x,e) = ‸x).", "`X`"),
        ("cnf(a,axiom,f(X,e) = f(e,‸x)).", "`X`"),
        ("fof(a,axiom,‸![X,Y]: f(X) = Y).", "all elements equal"),
        ("fof(a,‸unknown,p).", "as an axiom"),
        ("‸x * e = y", "all elements equal"),
        ("i(x) = ‸i(x, x)", "unrelated"),
        ("‸xy = y * x", "`theory:`"),
        ("‸X * e = X", "u to z"),
        ("x * e = x ‸% identity", "`#`"),
        ("x * e = x ‸-- identity", "`#`"),
        ("goal:\n a = b\n ‸f(x) = c", "its own `goal:`"),
        ("x‸<-y = x", "one operator"),
        ("x * e = x\n‸prove: e * x = x", "`goal:`"),
    ] {
        let warnings = try_read(&marked.replace('‸', "")).unwrap().warnings;
        assert_eq!(warnings.len(), 1, "{marked}");
        check(&warnings[0], marked, DiagnosticKind::Warning, words);
    }
}

#[test]
fn sound_habits_get_no_warning() {
    for text in [
        "x % y = x ; y\na = b",
        "x - y = x + -y\ngoal: x = y",
        "cnf(a,hypothesis,f(x,x) = y). cnf(g,negated_conjecture,X = a).",
        "tff(s,type,s: $tType). tff(a,axiom,![X:s,Y:s]: X = Y).",
    ] {
        assert_eq!(try_read(text).unwrap().warnings, [], "{text}");
    }
}
