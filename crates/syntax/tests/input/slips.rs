//! Warnings about plain files.

use unfail_syntax::DiagnosticKind;

use crate::try_read;

#[test]
fn each_likely_slip_gets_one_warning() {
    for (text, part) in [
        ("x^2 = e", "`^` is read as an unknown operator"),
        ("2*x = x + x", "`2` is read as a constant"),
        ("aba = b * a * x", "`aba` is read as one constant"),
        ("xy = yx", "`xy` is read as one constant"),
        ("app(nil, ys) = f(x, ys)", "`ys` is read as a constant"),
        ("x * inv(x) = e\ngoal: a * i(a) = e", "`i` stands only in a goal"),
        ("x + -x = 0\ngoal: x - x = 0", "`-` stands only in a goal"),
        ("x * y = y * x\ngoal: x ∗ y = y ∗ x", "`∗` and `*`"),
        ("x' = x⁻¹", "`⁻¹` and `'`"),
        ("Lemma 2: f(x) = x\ngoal: f(a) = a", "assumed"),
        ("theory: group\nx + x = 0\ngoal: x + y = y + x", "`+` is no operation"),
    ] {
        let warnings = try_read(text).unwrap().warnings;
        assert!(
            matches!(&warnings[..], [only] if only.message.contains(part)),
            "{text}: {warnings:?}"
        );
    }
}

#[test]
fn axioms_without_variables_are_suspect_until_a_goal_is_proved() {
    let kinds =
        |text| try_read(text).unwrap().warnings.iter().map(|it| it.kind).collect::<Vec<_>>();
    assert_eq!(kinds("(a * b) * a = b"), [DiagnosticKind::WarningUnlessProved]);
    assert_eq!(kinds("theory: group\na^2 = 1"), [DiagnosticKind::WarningUnlessProved]);
    for sound in [
        "constants: a b\n(a * b) * a = b",
        "vars: a b\n(a * b) * a = b",
        "<a | a^2>",
        "theory: ring\n2 = 0",
        "theory: magma\nx = x\ngoal: xy = yx",
        "x ^ y = y ^ x\nx ^ 1 = x",
        "2 = 1 + 1\n2 * x = x + x",
    ] {
        assert_eq!(kinds(sound), [], "{sound}");
    }
}
