use unfail_term::testing::{random_term, small_signature};
use unfail_term::{Cell, Deadline, Renaming, RewriteSystem, Rule, Symbol, TermExt, Theory};

use super::{ari, wst};
use crate::{Diagnostic, DiagnosticKind, Source};

type Reader = fn(&Source, &Deadline) -> Result<RewriteSystem, Diagnostic>;

fn read(reader: Reader, text: &str) -> Result<RewriteSystem, Diagnostic> {
    reader(&Source::new("test", text), &Deadline::never())
}

fn shown(system: &RewriteSystem) -> Vec<String> {
    let show = |rule: &Rule| {
        [&rule.lhs, &rule.rhs]
            .map(|t| wst::show_term(&system.signature, t, &rule.names))
            .join(" -> ")
    };
    system.rules.iter().map(show).collect()
}

#[test]
fn ari_has_quoted_names_comments_theories_and_late_declarations() {
    let text = "; c\n(meta-info (comment \"a ) b\"))(format ETRS)\n(fun + 2 :theory AC) ; (\n\
                (rule (+ |x| (|0|)) x)(rule (+ y |a b|) |0|)(fun |0| 0)";
    let system = read(ari::read, text).unwrap();
    assert_eq!(shown(&system), ["+(x, 0) -> x", "+(y, a b) -> 0"]);
    assert_eq!(system.rules[1].lhs.vars().count(), 2);
    assert_eq!(system.theories[&Symbol(0)], Theory::AC);
}

#[test]
fn wst_has_skipped_sections_tight_arrows_and_late_variables() {
    let text = "(from (a b) 5\" c)\n(RULES f(x,e())->x, e -> a-b )(THEORY (A f) (C f))(VAR x)\
                (COMMENT \")\")";
    let system = read(wst::read, text).unwrap();
    assert_eq!(shown(&system), ["f(x, e) -> x", "e -> a-b"]);
    assert_eq!(system.rules[0].lhs.vars().count(), 1);
    assert_eq!(system.theories.values().collect::<Vec<_>>(), [&Theory::AC]);
}

#[test]
fn wst_has_signatures_and_names_made_of_signs() {
    let text = "(VAR x)(SIG (|| 2) (<-> 1) (unused 0))(RULES ||(x, x) -> x\n||(x, x)-><->(x))";
    let system = read(wst::read, text).unwrap();
    assert_eq!(shown(&system), ["||(x, x) -> x", "||(x, x) -> <->(x)"]);
    assert_eq!(system.signature.len(), 3);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    use DiagnosticKind::{Inappropriate, InputError, SyntaxError};
    let cases: [(Reader, &str, _, usize, &str); 33] = [
        (ari::read, "(fun f 1)", SyntaxError, 2, "`format`"),
        (ari::read, "(format CTRS oriented)", Inappropriate, 9, "`CTRS`"),
        (ari::read, "(format TRS)(fun f 1)(rule f x)", InputError, 28, "takes 1 argument"),
        (ari::read, "(format TRS)(fun f 1)(rule (f x x) x)", InputError, 29, "has 2"),
        (ari::read, "(format TRS)(rule (f x) x)", InputError, 20, "not declared"),
        (ari::read, "(format TRS)(rule x)", SyntaxError, 20, "a term"),
        (ari::read, "(format TRS)(rule x y z)", SyntaxError, 23, "two sides"),
        (ari::read, "(format TRS)(rule x y :cost 0)", Inappropriate, 23, "relative"),
        (ari::read, "(format TRS)(rule x y", SyntaxError, 13, "never closed"),
        (ari::read, "(format TRS)(fun f 1)(fun f 2)", InputError, 27, "twice"),
        (ari::read, "(format TRS)(fun f 99999999999)", InputError, 20, "limit"),
        (ari::read, "(format ETRS)(fun f 1 :theory C)", InputError, 19, "2 arguments"),
        (wst::read, "(RULES f(a) -> f)", InputError, 16, "0 arguments here"),
        (wst::read, "(VAR x)(RULES x(a) -> a)", InputError, 15, "variable `x`"),
        (wst::read, "(RULES a->b)", SyntaxError, 8, "holds an arrow"),
        (wst::read, "(RULES a ->= b)", Inappropriate, 10, "relative"),
        (wst::read, "(RULES a -> b | c == d)", Inappropriate, 15, "conditional"),
        (wst::read, "(RULES a -> b)(STRATEGY INNERMOST)", Inappropriate, 25, "`INNERMOST`"),
        (wst::read, "(THEORY (EQUATIONS a == b))(RULES)", Inappropriate, 10, "`EQUATIONS`"),
        (wst::read, "(RULES g(a)->=f(a))", Inappropriate, 12, "relative"),
        (wst::read, "(RULES g(a) →=f(a))", Inappropriate, 13, "relative"),
        (wst::read, "(RULES f(a) -> a|b->c)", SyntaxError, 16, "bar of a condition"),
        (wst::read, "(RULES f(a) -> a |b -> c)", Inappropriate, 18, "conditional"),
        (wst::read, "(RULES f(a) -> g(a)|+(a) -> c)", Inappropriate, 20, "conditional"),
        (wst::read, "(SIG (a -> S))(RULES a -> a)", Inappropriate, 9, "with sorts"),
        (wst::read, "(SIG (f 1))(RULES f(x) -> f(x))", InputError, 21, "neither"),
        (wst::read, "(SIG (f 2) (a 0))(RULES f(a) -> a)", InputError, 25, "and 2 elsewhere"),
        (wst::read, "(VAR x)(SIG (x 0))(RULES)", InputError, 14, "twice"),
        (wst::read, "(STARTTERM CONSTRUCTOR-BASED)(RULES)", Inappropriate, 2, "`STARTTERM`"),
        (wst::read, "(equations a == b)(RULES)", Inappropriate, 2, "`equations`"),
        (ari::read, "(format TRS)(fun f 1)(rule (f 0) 0)", InputError, 31, "no variable"),
        (ari::read, "(format TRS)(fun f 1)(rule (f \"a\") x)", SyntaxError, 31, "a term"),
        (wst::read, "(var x)(RULES f(x) -> x)", SyntaxError, 2, "`VAR`"),
    ];
    for (reader, text, kind, column, cause) in cases {
        let error = read(reader, text).unwrap_err();
        assert!(error.message.contains(cause), "{text}: {error}");
        assert_eq!((error.kind, error.place.unwrap().column), (kind, column), "{text}");
    }
}

#[test]
fn what_is_written_is_read_back_whatever_the_names() {
    let mut system = RewriteSystem { signature: small_signature(), ..RewriteSystem::default() };
    for (name, arity) in
        [("f", 1), ("x", 0), ("0", 0), ("a b", 1), ("a_b", 1), ("a->b", 1), ("|", 2), ("->", 2)]
    {
        system.signature.function(name, arity);
    }
    system.theories.insert(Symbol(4), Theory::C);
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let [mut lhs, mut rhs] = [(); 2].map(|()| random_term(&mut rng, &system.signature, 8, 3));
        let mut renaming = Renaming::default();
        renaming.apply(&mut lhs);
        renaming.apply(&mut rhs);
        system.rules.push(Rule::new(lhs, rhs));
    }
    let cells = |system: &RewriteSystem| -> Vec<Cell> {
        system.rules.iter().flat_map(|rule| [&rule.lhs[..], &rule.rhs].concat()).collect()
    };
    for back in [read(ari::read, &ari::write(&system)), read(wst::read, &wst::write(&system))] {
        let back = back.unwrap();
        assert_eq!((back.signature.len(), back.theories.len()), (system.signature.len(), 1));
        assert_eq!(cells(&back).len(), cells(&system).len());
        let mut renamed = std::collections::BTreeMap::new();
        for (old, new) in cells(&system).into_iter().zip(cells(&back)) {
            assert_eq!((old.size(), old.as_var()), (new.size(), new.as_var()));
            assert_eq!(*renamed.entry(old.head()).or_insert(new.head()), new.head());
        }
    }
}

#[test]
fn deep_terms_are_read_up_to_the_limit() {
    for (depth, fits) in [(crate::MAX_TERM_DEPTH, true), (crate::MAX_TERM_DEPTH + 1, false)] {
        let close = ")".repeat(depth);
        let text = format!("(format TRS)(fun f 1)(rule {}x{close} x)", "(f ".repeat(depth));
        assert_eq!(read(ari::read, &text).map(|system| ari::write(&system)).is_ok(), fits);
        let text = format!("(RULES {}a{close} -> a)", "f(".repeat(depth));
        assert_eq!(read(wst::read, &text).map(|system| wst::write(&system)).is_ok(), fits);
    }
}
