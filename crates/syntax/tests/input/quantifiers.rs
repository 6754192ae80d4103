//! Quantifiers before a colon.

use unfail_logic::{Language, Notation, Role};
use unfail_syntax::print_problem;

use crate::{read, refusal, structure, try_read};

#[test]
fn a_quantifier_before_a_colon_binds_its_names() {
    for (text, meaning) in [
        ("exists y: x * y = 1", "exists y. x * y = 1"),
        ("There exists y: x * y = 1", "exists y. x * y = 1"),
        ("there is a y such that: x * y = 1", "exists y. x * y = 1"),
        ("for some y:\n x * y = 1", "exists y. x * y = 1"),
        ("forall a: a * e = a", "forall a. a * e = a"),
        ("for all a, b: a * b = b", "forall a b. a * b = b"),
        ("FOR EVERY a and b: a * b = b", "forall a b. a * b = b"),
        ("for all a there exists b: a * b = e", "forall a. exists b. a * b = e"),
        ("forall x. exists y: x * y = e", "forall x. exists y. x * y = e"),
        ("vars: a b\nexists b: a * b = x", "vars: a b\nexists b. a * b = x"),
        ("goal exists y: x * y = x", "goal: exists y. x * y = x"),
        ("goal exists e: x * e = x", "goal: exists e. x * e = x"),
        ("goal for all a, b: a * b = b", "goal: forall a b. a * b = b"),
    ] {
        let reading = try_read(text).unwrap();
        assert_eq!(reading.warnings, [], "{text}");
        assert_eq!(reading.problem.formulas, read(meaning).formulas, "{text}");
    }
    let rule = &read("forall a: a * e -> a").formulas[0];
    assert_eq!((rule.language, &rule.variables[..]), (Language::Rule, &["a".to_owned()][..]));
}

#[test]
fn other_labels_stay_names() {
    for (label, warnings) in [
        ("exists inverse", 0),
        ("inverse exists", 0),
        ("for all x in G", 0),
        ("forall x", 0),
        ("exists e", 1),
        ("forall e b", 1),
    ] {
        let reading = try_read(&format!("{label}: x * i(x) = e")).unwrap();
        assert_eq!(structure(&reading.problem), ["![X]: ('*'(X,i(X)) = e)"]);
        assert_eq!((&*reading.problem.formulas[0].name, reading.warnings.len()), (label, warnings));
    }
}

#[test]
fn a_quantifier_with_words_that_are_not_understood_is_refused() {
    for (label, word) in [
        ("there is no y", "no"),
        ("not exists y", "not"),
        ("not forall x", "not"),
        ("there exists a unique y", "unique"),
        ("for all e in H", "in"),
        ("goal inverse exists y", "inverse"),
    ] {
        let fault = refusal(&format!("{label}: x * y = e"));
        assert!(fault.message.starts_with(&format!("`{word}` is not understood")), "{fault}");
    }
}

#[test]
fn a_quoted_name_is_no_quantifier_and_is_printed_so() {
    let text = "\"exists y\": x * y = e\ngoal \"forall a\": a = e\n";
    let problem = read(text);
    assert_eq!(problem.formulas[1].role, Role::Conjecture);
    assert_eq!(print_problem(&problem, Notation::Plain), text);
}
