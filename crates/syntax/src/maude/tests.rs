use unfail_module::Module;
use unfail_term::Deadline;

use super::{OrderingKind, print, read};
use crate::{Diagnostic, DiagnosticKind, Source};

const HEAD: &str =
    "fmod M is sorts E L . subsort E < L . ops a b c : -> E . op t : L -> L . var X : E .\n";

fn module(text: &str) -> Result<Module, Diagnostic> {
    read(&Source::new("test", text), None, &Deadline::never()).map(|(module, _)| module)
}

fn equations(text: &str) -> Vec<String> {
    let module = module(text).unwrap_or_else(|error| panic!("{error}"));
    module.statements.iter().map(|statement| print::statement(&module, statement)).collect()
}

/// Each reading is that of Maude 3.2.
#[test]
fn mixfix_terms_parse_as_in_maude() {
    let arithmetic =
        "op _+_ : L L -> L [prec 33 gather (E e)] . op _*_ : L L -> L [prec 31] . op -_ : L -> L .";
    let cases = [
        (arithmetic, "a + b * c + - a", "(a + (b * c)) + (- a)"),
        (arithmetic, "_+_(a, _*_(b, c))", "a + (b * c)"),
        ("op _;_ : L L -> L [prec 100] .", "(a ; b)", "(a ; b)"),
        ("op {_} : L -> L [prec 50] . op -_ : L -> L .", "- ({a})", "- ({ a })"),
        ("op __ : L L -> L [assoc] .", "a b c", "a (b c)"),
        ("op f : L L -> L [assoc] .", "f(a, b, c)", "f(a, f(b, c))"),
        ("op _;_ : E L -> L .", "a ; b ; c", "a ; (b ; c)"),
        ("op _;_ : L E -> L .", "a ; b ; c", "(a ; b) ; c"),
        ("op _._ : E L -> L .", "a . b . X", "a . (b . X)"),
        ("op <_,_> : L L -> L . op _,_ : L L -> L .", "<_`,_>(a, (b, c))", "< a , (b , c) >"),
        ("op (_[_]) : L L -> L . op the end : -> L .", "a[the end][Y:L]", "(a [ the`end ]) [ Y ]"),
        ("sort K . op a : -> K . op g : K -> L . op g : L -> L .", "g((a).K)", "g(a)"),
        (
            "op if_then_else_ : L L L -> L .",
            "if a then if b then c else a else Z:[L]",
            "if a then (if b then c else a) else Z",
        ),
    ];
    for (declarations, term, expected) in cases {
        let text = format!("{HEAD}{declarations} eq t({term}) = a . endfm");
        assert_eq!(equations(&text), [format!("t({expected}) = a")]);
    }
}

#[test]
fn files_have_comments_commands_imports_and_full_maudes_parentheses() {
    let text = "load tool.maude\nset include BOOL off .\n*** a line ( \n---( a\n (block) )\n\
        (fmod A is sort S. op f : S -> S [metadata \"a . b\"]. var X : S . eq [l] : f(f(X)) = X . endfm)\n\
        mod R is rl a => b . endm\n\
        fmod B is pr A . sort T . op g : T -> T . var X : T . eq g(X) = X [owise] . eq g(X) = Y:T [nonexec] . endfm\n\
        red in A : f(X) .\n";
    assert_eq!(equations(text), ["f(f(X)) = X", "g(X) = X"]);
    let source = Source::new("test", &format!("{text}(check-poly A .)"));
    let selected =
        |name| read(&source, name, &Deadline::never()).map(|(module, check)| (module.name, check));
    assert_eq!(selected(None), Ok(("A".to_owned(), Some(OrderingKind::Poly))));
    assert_eq!(selected(Some("B")), Ok(("B".to_owned(), None)));
    assert_eq!(selected(Some("R")).unwrap_err().kind, DiagnosticKind::Inappropriate);
}

#[test]
fn conditions_are_equations_matches_sort_tests_and_booleans() {
    let text = format!(
        "{HEAD}op p : L -> Bool . ceq t(X) = Y:L if t(Y:L) := X /\\ X = a /\\ Y:L : E /\\ p(X) . endfm"
    );
    assert_eq!(equations(&text), ["t(X) = Y if t(Y) := X /\\ X = a /\\ S:E := Y /\\ p(X) = true"]);
    let text = format!("{HEAD}op p : L -> Bool . eq p(t(X)) = not p(X) or p(a) and true . endfm");
    assert_eq!(equations(&text).last().unwrap(), "p(t(X)) = (not p(X)) or (p(a) and true)");
}

#[test]
fn an_attribute_is_a_keyword_only_in_its_own_place() {
    for (attributes, expected) in [
        ("label nonexec", Some(false)),
        ("label owise", Some(false)),
        ("label label owise", Some(true)),
        ("metadata \"nonexec\" print \"owise\" X", Some(false)),
        ("print X Y:L owise", Some(true)),
        ("label owise nonexec", None),
    ] {
        let module = module(&format!("{HEAD}eq t(X) = a [{attributes}] . endfm")).unwrap();
        assert_eq!(module.statements.first().map(|s| s.otherwise), expected, "{attributes}");
    }
}

#[test]
fn the_equations_of_bool_come_with_its_connectives() {
    for (before, body, built_in) in [
        ("", "subsort Bool < L . op not_ : L -> L [prec 53] . eq t(a) = not a .", 9),
        ("", "subsort Bool < L . op _or_ : L L -> L [ditto] .", 9),
        ("", "sort Bool . op not_ : Bool -> Bool [prec 53] .", 9),
        ("", "op not_ : L -> L . op p : -> Bool . eq p = not true .", 9),
        ("", "op if_and_ : L L -> L . ceq a = b if true and false .", 9),
        ("", "op not_ : L -> L . op p : -> Bool . eq a = not b .", 0),
        ("", "sort Bool . ops true false : -> Bool . op not_ : Bool -> Bool [prec 53] .", 0),
        ("set include BOOL off .", "pr TRUTH-VALUE . op not_ : Bool -> Bool .", 0),
    ] {
        let count = equations(&format!("{before}\n{HEAD}{body} endfm")).len();
        assert_eq!(count, built_in + body.matches("eq ").count(), "{body}");
    }
}

#[test]
fn commands_that_change_a_module_are_obeyed_or_refused() {
    let first = "fmod A is sort S . op s : -> S . eq s = s . endfm";
    assert_eq!(equations(&format!("{first} set include A on . fmod B is endfm")), ["s = s"]);
    assert_eq!(equations(&format!("{first} fmod B is endfm red true . select A .")), ["s = s"]);
    for (text, cause) in [
        (format!("set protect NAT on . {first}"), "`NAT` is not a module"),
        (format!("fmod A is endfm fmod B is pr A . endfm {first} select B ."), "defined again"),
    ] {
        assert!(module(&text).unwrap_err().message.contains(cause), "{text}");
    }
}

#[test]
fn what_is_wrong_or_not_supported_is_named_at_its_place() {
    use DiagnosticKind::{Inappropriate, InputError, SyntaxError};
    let cases = [
        ("mb a : E .", Inappropriate, 1, "membership"),
        ("rl a => b .", Inappropriate, 1, "`rl`"),
        ("pr NAT .", Inappropriate, 4, "`NAT`"),
        ("pr M * (sort E to F) .", Inappropriate, 6, "renaming"),
        ("op s : L -> L [iter] .", Inappropriate, 16, "`iter`"),
        ("op f : L L -> L [idem] .", Inappropriate, 18, "`idem`"),
        ("op f : L L -> L [assoc left id: a] .", Inappropriate, 4, "one side"),
        ("sort P{X} .", Inappropriate, 7, "parameterised"),
        ("ceq a = b if a == b .", Inappropriate, 16, "`_==_`"),
        ("eq a = if a then b else c fi .", Inappropriate, 8, "`if_then_else_fi`"),
        ("op _+_ : L L -> L . eq a + b + c = a .", InputError, 21, "ambiguous"),
        ("eq t(d) = a .", SyntaxError, 6, "`d` is not a declared"),
        ("eq t(a, b) = a .", SyntaxError, 7, "does not fit"),
        ("eq a = b if a = c .", SyntaxError, 10, "`ceq`"),
        ("eq a = .", SyntaxError, 8, "too early"),
        ("eq a = b", SyntaxError, 1, "does not end"),
        ("eq a = X .", InputError, 8, "before it is bound"),
        ("sort K . op k : -> K . eq a = k .", InputError, 29, "kinds"),
        ("op f : K -> L .", InputError, 8, "`K` is not declared"),
        ("op _+ : L L -> L .", InputError, 4, "underscores"),
        ("op f: L -> L .", SyntaxError, 4, "` : `"),
        ("subsort L < E .", InputError, 9, "below itself"),
        ("op t : E -> E [strat (0)] .", InputError, 4, "other attributes"),
        ("op f : L -> L [comm] .", InputError, 4, "2 arguments"),
        ("op f : L -> L [strat (0) strat (1 0)] .", InputError, 26, "repeats"),
        ("op f : L L -> L [left id: a right id: b] .", InputError, 29, "repeats"),
        ("eq a = b [owise fast] .", SyntaxError, 17, "`fast`"),
        ("eq a = b [metadata nonexec] .", SyntaxError, 20, "a string"),
        ("op _[_] : L L -> L . op owise : -> L . eq a = b [owise] .", InputError, 50, "or a term"),
        ("op [_]:_ : L L -> L . eq [a] : b = c .", InputError, 27, "or a term"),
        ("op not_ : Bool -> Bool .", InputError, 4, "other attributes"),
        ("op f : L -> L [strat (2)] .", SyntaxError, 23, "from 0 to 1"),
    ];
    for (statement, kind, column, cause) in cases {
        let error = module(&format!("{HEAD}{statement} endfm")).unwrap_err();
        assert!(error.message.contains(cause), "{statement}: {error}");
        assert_eq!(
            (error.kind, error.place.map(|place| (place.line, place.column))),
            (kind, Some((2, column))),
            "{statement}"
        );
    }
}

#[test]
fn long_statements_are_read_or_refused_within_bounds() {
    let deep = format!("{HEAD}eq {}a{} = a . endfm", "t(".repeat(16_000), ")".repeat(16_000));
    assert_eq!(equations(&deep)[0].len(), 48_005);
    let chain = |length| {
        module(&format!("{HEAD}op __ : L L -> L [assoc] . eq {}= a . endfm", "a b ".repeat(length)))
    };
    assert_eq!(chain(100).unwrap().statements[0].rule.lhs.len(), 399);
    assert!(chain(2_000).unwrap_err().message.contains("too long"));
}
