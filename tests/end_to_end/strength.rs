//! Fails when the portfolio gets weaker, in counted work and so alike on every machine.

use unfail::{Problem, Prover};

const LIMIT: u64 = 400_000_000;

/// Classical theorems of different kinds, each with the thousands of units that it takes.
const THEOREMS: [(&str, f64); 10] = [
    ("theory: rng\nx^3 = x\ngoal: xy = yx", 45_553.0),
    ("theory: group\nx^3 = 1\ngoal: [[x, y], y] = 1", 478.0),
    ("theory: loop\n((xy)x)z = x(y(xz))\ngoal: (xy)(zx) = (x(yz))x", 9_141.0),
    (
        "theory: modular lattice\nx ∧ (y ∨ z) = x ∧ (z ∨ (y ∧ (x ∨ z)))\ngoal: a ∧ (b ∨ (a ∧ c)) = (a ∧ b) ∨ (a ∧ c)",
        255.0,
    ),
    (
        "x + y = y + x\n(x + y) + z = x + (y + z)\nn(n(x + y) + n(x + n(y))) = x\nc + c = c\ngoal: n(n(x) + y) + n(n(x) + n(y)) = x",
        13_266.0,
    ),
    ("f(f(f(x, y), z), f(x, f(f(x, z), x))) = z\ngoal: f(x, y) = f(y, x)", 135_497.0),
    (
        "m(x, i(m(y, m(m(m(z, i(z)), i(m(u, y))), x)))) = u\ngoal: m(m(x, y), z) = m(x, m(y, z))",
        634.0,
    ),
    (
        "t(c(x, y)) = o & t(x) = o => t(y) = o\nt(c(c(c(x, y), z), c(c(z, x), c(u, x)))) = o\ngoal: t(c(c(c(x, y), x), x)) = o",
        931.0,
    ),
    (
        "p(p(p(b, x), y), z) = p(x, p(y, z))\np(p(d, x), y) = p(p(x, y), y)\ngoal: exists y: forall x: p(y, x) = p(x, p(y, x))",
        153.0,
    ),
    ("theory: ring\ngoal: (x + y)(x - y) = x^2 - y^2", 79_955.0),
];

#[test]
fn classical_questions_take_no_more_work_than_they_did() {
    let prover = Prover::new().time_limit(None).work_limit(LIMIT);
    let works = THEOREMS.map(|(text, _)| {
        let answer = prover.prove(&Problem::parse(text).unwrap()).unwrap();
        assert!(answer.status().is_decided(), "{text}");
        answer.statistics().counters().find(|(name, _)| *name == "work").unwrap().1 / 1000
    });
    // Any one of them may be unlucky after a change, so the geometric mean counts.
    let logs = works.iter().zip(THEOREMS).map(|(&work, (_, known))| (work as f64 / known).ln());
    let factor = (logs.sum::<f64>() / works.len() as f64).exp();
    assert!(factor < 1.4, "{factor:.2} times the work: {works:?}");
}
