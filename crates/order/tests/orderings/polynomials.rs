use std::cmp::Ordering::Greater;

use fastrand::Rng;
use unfail_order::{
    Affine, Decrease, Interpretation, InterpretationError, MatrixInterpretation, Polynomial,
};
use unfail_term::testing::{parse, random_term, small_signature};
use unfail_term::{Signature, Symbol, Term, TermExt, Theory};

use crate::symbol;

fn polynomial(terms: &[(i64, &[u32])]) -> Polynomial {
    terms.iter().fold(Polynomial::default(), |sum, &(c, monomial)| {
        sum.plus(&Polynomial::monomial(c, monomial))
    })
}

fn interpret(
    signature: &Signature,
    least: u32,
    table: &[(&str, Polynomial)],
) -> Result<Interpretation, InterpretationError> {
    Interpretation::new(
        signature,
        table.iter().map(|(name, p)| (symbol(signature, name), p.clone())).collect(),
        least,
    )
}

#[test]
fn the_examples_of_the_lectures() {
    let mut signature = Signature::default();
    let term = parse(&mut signature, "g(f(b), f(x), y)");
    let table = [
        ("b", polynomial(&[(3, &[])])),
        ("f", polynomial(&[(1, &[0, 0])])),
        ("g", polynomial(&[(1, &[0]), (1, &[1, 2])])),
    ];
    let value = interpret(&signature, 2, &table).unwrap().value(&term).unwrap();
    assert_eq!(value.display(&|x| ["X", "Y"][x as usize].to_owned()), "X^2*Y + 9");

    // The lectures print 383, but 567 + 108 + 54 + 15 + 6 + 11 is 761.
    let p = polynomial(&[
        (7, &[0, 0, 0, 1]),
        (4, &[1, 1, 2]),
        (6, &[2, 2]),
        (5, &[0]),
        (2, &[1]),
        (11, &[]),
    ]);
    assert_eq!(p.evaluate(|_| 3), 761.into());

    let mut signature = Signature::default();
    let [s, t, _] = ["f(g(x))", "g(f(x))", "a"].map(|text| parse(&mut signature, text));
    let table = |a| {
        [
            ("f", polynomial(&[(1, &[0, 0, 0])])),
            ("g", polynomial(&[(2, &[0])])),
            ("a", Polynomial::constant(a)),
        ]
    };
    for least in [1, 3] {
        assert_eq!(
            interpret(&signature, least, &table(least)).unwrap().compare(&s, &t),
            Ok(Some(Greater))
        );
    }
    // One lecture takes 1 for `a` and the numbers from 3; at 0 the two sides are equal.
    assert!(matches!(
        interpret(&signature, 3, &table(1)),
        Err(InterpretationError::LeavesCarrier(..))
    ));
    assert_eq!(interpret(&signature, 0, &table(1)).unwrap().decrease(&s, &t), Ok(Decrease::Weak));
}

#[test]
fn the_ac_polynomials_are_those_of_ben_cherifa_and_lescanne() {
    let mut signature = Signature::default();
    let f = signature.function("f", 2);
    for (a, b, b2, c) in (0..256).map(|n| (n / 64, n / 16 % 4, n / 4 % 4, n % 4)) {
        let p = polynomial(&[(a, &[0, 1]), (b, &[0]), (b2, &[1]), (c, &[])]);
        let interpretation = interpret(&signature, 0, &[("f", p)]).unwrap();
        assert_eq!(interpretation.satisfies(f, Theory::C), Ok(b == b2));
        assert_eq!(interpretation.satisfies(f, Theory::AC), Ok(b == b2 && a * c + b - b * b == 0));
    }
    let check = |p, theory, least| {
        interpret(&signature, least, &[("f", p)]).unwrap().check(
            &signature,
            &[(f, theory)].into(),
            &[f],
        )
    };
    let doubled = || polynomial(&[(2, &[0]), (2, &[1])]);
    assert_eq!(check(doubled(), Theory::C, 2), Ok(()));
    assert!(matches!(check(doubled(), Theory::A, 2), Err(InterpretationError::NotAssociative(_))));
    assert_eq!(check(polynomial(&[(1, &[0, 1])]), Theory::AC, 1), Ok(()));
    assert!(matches!(
        check(polynomial(&[(1, &[0, 1])]), Theory::AC, 0),
        Err(InterpretationError::NotMonotonic(..))
    ));
}

/// Whether any sequence of Ben Cherifa and Lescanne's steps shows positiveness from 2 on.
/// Each term is a coefficient and the exponents of two variables. Halves are exact in `f64`.
fn bcl(terms: &[(f64, [i32; 2])]) -> bool {
    if terms.iter().all(|term| term.0 >= 0.0) {
        return terms.iter().any(|term| term.0 > 0.0);
    }
    (0..terms.len() * terms.len()).map(|n| (n / terms.len(), n % terms.len())).any(|(i, j)| {
        let ((c, p), (d, q)) = (terms[i], (-terms[j].0, terms[j].1));
        let (mut next, gain) = (terms.to_vec(), 2f64.powi(p[0] - q[0] + p[1] - q[1]));
        (next[i].0, next[j].0) =
            if c * gain >= d { (c - d / gain, 0.0) } else { (0.0, c * gain - d) };
        c > 0.0 && d > 0.0 && p[0] >= q[0] && p[1] >= q[1] && bcl(&next)
    })
}

#[test]
fn the_positiveness_test_is_sound_and_stronger_than_that_of_ben_cherifa_and_lescanne() {
    let (mut rng, mut counts) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..5_000 {
        let terms: Vec<_> =
            (0..4).map(|_| (f64::from(rng.i32(-6..7)), [rng.i32(0..3), rng.i32(0..3)])).collect();
        let p = terms.iter().fold(Polynomial::default(), |sum, &(c, [x, y])| {
            sum.plus(&Polynomial::monomial(
                c as i64,
                &[vec![0; x as usize], vec![1; y as usize]].concat(),
            ))
        });
        let shifted = p.shifted(2).unwrap();
        let positive = !shifted.has_negative_coefficient() && shifted.constant_part() > 0.into();
        assert!(positive || !bcl(&terms), "{terms:?}");
        assert!(
            !positive || (0..36).all(|n| p.evaluate(|x| 2 + [n / 6, n % 6][x as usize]) > 0.into())
        );
        counts[usize::from(bcl(&terms))] += usize::from(positive);
    }
    assert!(counts[0] > 0 && counts[1] > 1_000, "{counts:?}");
}

#[test]
fn arithmetic_does_not_overflow() {
    let mut signature = Signature::default();
    let [s, t] = ["s(f(f(f(f(f(f(f(f(a)))))))))", "f(f(f(f(f(f(f(f(a))))))))"]
        .map(|text| parse(&mut signature, text));
    let table = [
        ("f", polynomial(&[(1, &[0, 0])])),
        ("s", polynomial(&[(1, &[0]), (1, &[])])),
        ("a", Polynomial::constant(3)),
    ];
    assert_eq!(interpret(&signature, 2, &table).unwrap().compare(&s, &t), Ok(Some(Greater)));
}

#[test]
fn a_decrease_under_matrices_and_maxima_holds_at_sample_points() {
    type Table = std::collections::BTreeMap<Symbol, Vec<Vec<Affine>>>;
    fn evaluate(table: &Table, term: &Term, point: &[Vec<i64>]) -> Vec<i64> {
        let Some(f) = term.root() else { return point[term.var_bound() as usize - 1].clone() };
        let inputs: Vec<i64> = term.args().flat_map(|arg| evaluate(table, arg, point)).collect();
        let apply = |g: &Affine| {
            g.constant + g.coefficients.iter().zip(&inputs).map(|(&c, x)| c as i64 * x).sum::<i64>()
        };
        table[&f].iter().map(|entry| entry.iter().map(apply).max().unwrap()).collect()
    }
    let (signature, mut rng, mut strict) = (small_signature(), Rng::with_seed(2), 0);
    for round in 0..4_000 {
        let dimension = 1 + round % 2;
        let mut entry = |f| -> Vec<Affine> {
            let mut function = |low| Affine {
                coefficients: (0..signature.arity(f) * dimension).map(|_| rng.u64(0..2)).collect(),
                constant: rng.i64(low..3),
            };
            [0, -2][..1 + round / 2 % 2].iter().map(|&low| function(low)).collect()
        };
        let table: Table =
            signature.symbols().map(|f| (f, (0..dimension).map(|_| entry(f)).collect())).collect();
        let [s, t] = [3, 2].map(|depth| random_term(&mut rng, &signature, 2, depth));
        let decrease =
            MatrixInterpretation::new(dimension, table.clone()).unwrap().decrease(&s, &t);
        strict += usize::from(decrease == Decrease::Strict);
        for most in [1, 4, 50].into_iter().filter(|_| decrease != Decrease::Unknown) {
            let point: Vec<Vec<i64>> =
                (0..2).map(|_| (0..dimension).map(|_| rng.i64(0..most)).collect()).collect();
            let (left, right) = (evaluate(&table, &s, &point), evaluate(&table, &t, &point));
            assert!(
                left.iter().zip(&right).all(|(a, b)| a >= b)
                    && (decrease == Decrease::Weak || left[0] > right[0])
            );
        }
    }
    assert!(strict > 500);
}
