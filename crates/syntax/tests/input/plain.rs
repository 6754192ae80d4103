//! What the plain notation means.

use unfail_logic::{Language, Role};
use unfail_syntax::Format;

use crate::{clauses, read, structure};

#[test]
fn operators_group_as_stated() {
    for (text, meaning) in [
        ("a * b * c = a", "'*'('*'(a,b),c) = a"),
        ("a + b * c * d + e = a", "'+'('+'(a,'*'('*'(b,c),d)),e) = a"),
        ("a * b + c = a", "'+'('*'(a,b),c) = a"),
        ("a - b - c = -a - -b", "'-'('-'(a,b),c) = '-'('-'(a),'-'(b))"),
        ("-a' * ~-b⁻¹ = a''", "'*'('-'('\\''(a)),'~'('-'('⁻¹'(b)))) = '\\''('\\''(a))"),
        ("a+-a=-0", "'+'(a,'-'(a)) = '-'('0')"),
        ("a--b=a -- b", "'-'(a,'-'(b)) = '--'(a,b)"),
        ("a\\(a*b)=b<*>a", "'\\\\'(a,'*'(a,b)) = '<*>'(b,a)"),
        ("a ∧ (b ∨ ⊥) ≠ f (a, b ◇ a)", "'∧'(a,'∨'(b,'⊥')) != f(a,'◇'(b,a))"),
        ("a − b’ = a - b'", "'-'(a,'\\''(b)) = '-'(a,'\\''(b))"),
        ("a :: b = a", "'::'(a,b) = a"),
        ("(a -> b) -> a = a", "'->'('->'(a,b),a) = a"),
        ("a & b = b & a", "'&'(a,b) = '&'(b,a)"),
        ("a | b = a | c => b = c", "'|'(a,b) = '|'(a,c) => b = c"),
        ("a = b & c != d => e = f & g = h", "(a = b & c != d) => (e = f & g = h)"),
        ("(a = b & (a & b) = c) ⇒ a = c", "(a = b & '&'(a,b) = c) => a = c"),
        ("a = b => c = d => e = f", "a = b => (c = d => e = f)"),
        ("exists y, n. x * y = n", "![X]: ?[Y,N]: ('*'(X,Y) = N)"),
        ("x = a => ∃x. x = b", "![X]: (X = a => (?[X]: (X = b)))"),
        ("u1 * z * t = \"x\"", "![U1,Z]: ('*'('*'(U1,Z),t) = x)"),
    ] {
        assert_eq!(structure(&read(text)), [meaning], "{text}");
    }
}

#[test]
fn a_statement_goes_on_after_an_operator_or_inside_parentheses() {
    let text = "a * # a comment\n\n b = (c\n * d)\nname:\n a' =\n b'\n-a = b\n% also a comment\na = b =>\nb = a";
    let problem = read(text);
    assert_eq!(problem.formulas.iter().map(|f| f.line).collect::<Vec<_>>(), [1, 5, 8, 10]);
    assert_eq!(structure(&problem)[0], "'*'(a,b) = '*'(c,d)");
}

#[test]
fn a_vars_line_holds_for_the_whole_file() {
    let problem = read("a * x = b\nvars: a, b\nvars: n");
    assert_eq!(structure(&problem), ["![A,B]: ('*'(A,x) = B)"]);
    assert_eq!(problem.declared_variables, ["a", "b", "n"]);
}

#[test]
fn goal_variables_become_the_first_unused_constants() {
    assert_eq!(clauses("goal: x * y = y * x"), ["a * b != b * a"]);
    assert_eq!(clauses("goal: x * y = y * x\nb(a) = d"), ["b(a) = d", "c * e != e * c"]);
    assert_eq!(clauses("vars: a b\ngoal: a * b = a"), ["c * d != c"]);
    assert_eq!(clauses("goal: exists y. x * y = e"), ["a * y != e"]);
    assert_eq!(clauses("goal: x * z = y * z => x = y"), ["a * b = c * b", "a != c"]);
}

#[test]
fn statements_have_names_and_roles() {
    let problem =
        read("a = b\naxiom_1: a = c\ngoalie: a = d\nGoal: a = e\ngoal mine: a = f\ngoal2:-a = g");
    let names: Vec<_> =
        problem.formulas.iter().map(|f| (&*f.name, f.role == Role::Conjecture)).collect();
    let axioms = [("axiom_1_", false), ("axiom_1", false), ("goalie", false)];
    assert_eq!(names, [axioms, [("goal_1", true), ("mine", true), ("goal2", true)]].concat());
}

#[test]
fn an_arrow_without_an_equals_sign_makes_a_rule() {
    let problem = read("x + 0 -> x\nx → y = y");
    assert_eq!(structure(&problem), ["![X]: ('+'(X,'0') = X)", "![X,Y]: ('→'(X,Y) = Y)"]);
    assert_eq!([0, 1].map(|n| problem.formulas[n].language), [Language::Rule, Language::Plain]);
}

#[test]
fn formats_are_told_by_their_content() {
    for (text, format) in [
        ("% c\n/* d */ fof (a,axiom,p).", Format::Tptp),
        ("include('a.ax').", Format::Tptp),
        ("stray words\ncnf(a,axiom,p).", Format::Tptp),
        ("# cnf(a,axiom,p).\n(x * y) * z = x", Format::Plain),
        ("(rule * x) = x", Format::Plain),
        ("mod(x, y) = x", Format::Plain),
        ("mod law: x = y", Format::Plain),
        ("---x = -x", Format::Plain),
        ("; c\n(format TRS)\n(fun f 1)", Format::Ari),
        ("(VAR x)\n(RULES f(x) -> x)", Format::Wst),
        ("(from a book)\n(RULES a -> b)", Format::Wst),
        ("*** c\nfmod NAT is\nendfm", Format::Maude),
    ] {
        assert_eq!(Format::recognize(text), format, "{text}");
    }
}
