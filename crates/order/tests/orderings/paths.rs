use std::cmp::Ordering::{self, Equal, Greater, Less};

use fastrand::Rng;
use unfail_order::{Order, PartialKbo, Precedence, Rpo, RpoError, Status, embedding};
use unfail_term::testing::{parse, random_term, show, small_signature};
use unfail_term::{
    Signature, Symbol, Term, TermBuf, TermExt, Theories, Theory, app, instantiate, replace,
};

use crate::{chain, symbol};

/// Compares in the path order with this chain, after `adjust` has set statuses and theories.
fn compare(
    names: &[&str],
    s: &str,
    t: &str,
    adjust: &[(&str, Result<Status, Theory>)],
) -> Option<Ordering> {
    let mut signature = Signature::default();
    let (s, t) = (parse(&mut signature, s), parse(&mut signature, t));
    let names: Vec<&str> =
        names.iter().copied().filter(|name| !signature.named(name).is_empty()).collect();
    let setting =
        |f| adjust.iter().find(|(name, _)| *name == signature.name(f)).map(|(_, s)| s.clone());
    let theories = signature.symbols().filter_map(|f| Some((f, setting(f)?.err()?))).collect();
    let status = |f| setting(f).and_then(Result::ok).unwrap_or(Status::LeftToRight);
    Rpo::new(&signature, &theories, chain(&signature, &names), status)
        .unwrap()
        .compare(&s, &t)
        .unwrap()
}

#[test]
fn the_lpo_examples_of_the_lectures() {
    let lpo = |names: &[&str], s, t| compare(names, s, t, &[]);
    for (s, t) in [
        ("f(x,e)", "x"),
        ("i(e)", "e"),
        ("i(f(x,y))", "f(i(x),i(y))"),
        ("f(f(x,y),z)", "f(x,f(y,z))"),
    ] {
        assert_eq!(lpo(&["i", "f", "e"], s, t), Some(Greater));
    }
    assert_eq!(lpo(&["f"], "f(x)", "f(y)"), None);
    assert_eq!(lpo(&["f"], "f(x,y)", "f(y,x)"), None);
    // Ordered rewriting with commutativity.
    for (s, t) in [
        ("+(b,c)", "+(c,b)"),
        ("+(c,b)", "c"),
        ("+(+(b,c),c)", "+(+(c,b),c)"),
        ("+(+(c,b),c)", "+(c,+(c,b))"),
    ] {
        assert_eq!(lpo(&["+", "a", "b", "c"], s, t), Some(Greater));
    }
    for (s, t) in [("f(f(f(x)))", "f(g(x))"), ("f(f(f(x)))", "g(f(x))"), ("f(g(x))", "g(f(x))")] {
        assert_eq!(lpo(&["f", "g"], s, t), Some(Greater));
    }
    for (s, t) in [("+(x,0)", "x"), ("+(x,s(y))", "s(+(x,y))")] {
        assert_eq!(lpo(&["+", "s", "0"], s, t), Some(Greater));
    }
    // No simplification ordering orients this terminating rule.
    for names in [["f", "g"], ["g", "f"]] {
        assert_eq!(lpo(&names, "f(f(x))", "f(g(f(x)))"), Some(Less));
    }
}

#[test]
fn the_size_examples_of_the_lectures_need_the_variable_condition() {
    let mut signature = Signature::default();
    let [s, t, u, v] = ["f(f(x,x),y)", "f(y,y)", "f(f(x,x),f(x,x))", "f(x,y)"]
        .map(|text| parse(&mut signature, text));
    let kbo = PartialKbo::new(&signature, chain(&signature, &[]), |_| 1).unwrap();
    assert_eq!((s.len(), t.len(), u.len()), (5, 3, 7));
    assert_eq!((kbo.compare(&s, &t), kbo.compare(&s, &v)), (None, Some(Greater)));
}

#[test]
fn statuses_decide_associativity() {
    let with = |status| compare(&[], "f(f(x,y),z)", "f(x,f(y,z))", &[("f", status)]);
    assert_eq!(with(Ok(Status::Permuted(vec![1, 0]))), Some(Less));
    assert_eq!(with(Ok(Status::Multiset)), None);
    assert_eq!(with(Err(Theory::C)), None);
    assert_eq!((with(Err(Theory::A)), with(Err(Theory::AC))), (Some(Equal), Some(Equal)));
}

#[test]
fn ac_rpo_orients_distributivity_and_rubios_examples() {
    let ac = [("+", Err(Theory::AC)), ("*", Err(Theory::AC))];
    assert_eq!(compare(&["*", "+"], "*(x,+(y,z))", "+(*(x,y),*(x,z))", &ac), Some(Greater));
    assert_eq!(compare(&["+", "s"], "+(x,s(y))", "s(+(y,x))", &ac), Some(Greater));
    assert_eq!(
        compare(&["h", "+", "g", "a", "b"], "+(g(+(h(a),a)),a)", "+(h(a),+(a,a))", &ac),
        Some(Greater)
    );
    assert_eq!(
        compare(&["h", "+", "g", "a", "b"], "+(h(a),g(a))", "+(g(h(a)),a)", &ac),
        Some(Greater)
    );
    // Plain flattening would orient this one the other way, and lose monotonicity.
    assert_eq!(compare(&["+", "g"], "+(x,+(x,x))", "+(g(x),x)", &ac), Some(Greater));
}

#[test]
fn parameters_that_give_no_ordering_are_refused() {
    let signature = small_signature();
    let [f, p] = ["f", "p"].map(|name| symbol(&signature, name));
    let equivalent = || Precedence::from_pairs(signature.len(), &[], &[(f, p)]).unwrap();
    let new = |theories: Theories, status: Status| {
        Rpo::new(&signature, &theories, equivalent(), |g| {
            if g == f { status.clone() } else { Status::LeftToRight }
        })
    };
    assert!(matches!(new([].into(), Status::Multiset), Err(RpoError::MixedStatus(..))));
    assert!(matches!(
        new([].into(), Status::Permuted(vec![0, 0])),
        Err(RpoError::NoPermutation(..))
    ));
    assert!(matches!(
        new([(p, Theory::A)].into(), Status::Multiset),
        Err(RpoError::EquivalentAssociative(..))
    ));
    assert!(matches!(
        new([(f, Theory::C)].into(), Status::Permuted(vec![1, 0])),
        Err(RpoError::LexicographicTheory(_))
    ));
}

#[test]
fn lpo_and_kbo_agree_with_the_provers_own() {
    let (signature, mut rng) = (small_signature(), Rng::with_seed(1));
    for _ in 0..100 {
        let mut symbols: Vec<Symbol> = signature.symbols().collect();
        rng.shuffle(&mut symbols);
        let weights: Vec<u32> = signature
            .symbols()
            .map(|f| rng.u32(u32::from(f != symbols[0] || f.0 < 2)..3))
            .collect();
        let names: Vec<&str> = symbols.iter().map(|&f| signature.name(f)).collect();
        let rpo =
            Rpo::new(&signature, &[].into(), chain(&signature, &names), |_| Status::LeftToRight)
                .unwrap();
        let kbo =
            PartialKbo::new(&signature, chain(&signature, &names), |f| weights[f.index()]).unwrap();
        let fast = [
            Order::lpo(&signature, &symbols),
            Order::kbo(&signature, &symbols, |f| weights[f.index()]),
        ]
        .map(Result::unwrap);
        for _ in 0..100 {
            let [s, t] = [(); 2].map(|()| random_term(&mut rng, &signature, 2, 3));
            assert_eq!(
                [rpo.compare(&s, &t).unwrap(), kbo.compare(&s, &t)],
                [0, 1].map(|i| fast[i].compare(&s, &t))
            );
        }
    }
}

/// A random quasi-precedence with statuses, or a total one with theories for `f` and `p`.
fn random_rpo(rng: &mut Rng, signature: &Signature, modulo: bool) -> (Rpo, Theories) {
    let mut ranks: Vec<u64> =
        (0..7).map(|rank| if modulo { rank } else { rng.u64(0..4) }).collect();
    rng.shuffle(&mut ranks);
    let second = [Theory::AC, Theory::C, Theory::A][rng.usize(0..3)];
    let theories: Theories =
        if modulo { [(Symbol(4), Theory::AC), (Symbol(5), second)].into() } else { [].into() };
    let statuses: Vec<Status> = (signature.symbols())
        .map(|f| {
            let mut order: Vec<usize> = (0..signature.arity(f)).collect();
            rng.shuffle(&mut order);
            let multiset = theories.contains_key(&f) || (!modulo && ranks[f.index()] % 2 == 1);
            if multiset { Status::Multiset } else { Status::Permuted(order) }
        })
        .collect();
    (
        Rpo::new(signature, &theories, Precedence::from_levels(ranks), |f| {
            statuses[f.index()].clone()
        })
        .unwrap(),
        theories,
    )
}

#[test]
fn every_rpo_is_a_simplification_ordering_that_respects_its_theories() {
    let (signature, mut rng) = (small_signature(), Rng::with_seed(2));
    let mut chains = 0;
    for round in 0..100 {
        let (rpo, theories) = random_rpo(&mut rng, &signature, round % 2 == 0);
        let compare = |s: &Term, t: &Term| rpo.compare(s, t).unwrap();
        for _ in 0..40 {
            let mut term = |vars| {
                let [a, b] = [2, 1].map(|depth| random_term(&mut rng, &signature, vars, depth));
                if rng.bool() { app(Symbol(4), [a, b]) } else { a }
            };
            let [s, t, u] = [2, 2, 2].map(&mut term);
            let [c, d] = [0, 0].map(&mut term);
            let values = [(); 3].map(|()| random_term(&mut rng, &signature, 2, 1));
            let result = compare(&s, &t);
            assert_eq!(compare(&t, &s), result.map(Ordering::reverse));
            assert!(s.subterms().skip(1).all(|(_, sub)| compare(&s, sub) == Some(Greater)));
            assert!(compare(&c, &d).is_some(), "ground terms are comparable");
            let instance = |term: &Term| instantiate(term, |var| Some(&values[var.index()][..]));
            for law in theories.iter().flat_map(|(&f, theory)| theory.laws(f, f)) {
                assert_eq!(compare(&instance(&law.lhs), &t), compare(&instance(&law.rhs), &t));
            }
            let text = rpo
                .explain(&signature, &|term| show(&signature, term), &s, &t)
                .unwrap()
                .to_string();
            assert_eq!(text.contains("fails"), result != Some(Greater), "{text}");
            if result.is_some() {
                let hole = rng.usize(0..u.len());
                assert_eq!(compare(&replace(&u, hole, &s), &replace(&u, hole, &t)), result);
                assert_eq!(compare(&instance(&s), &instance(&t)), result);
                if compare(&t, &u) == result {
                    assert_eq!(compare(&s, &u), result);
                    chains += 1;
                }
            }
        }
    }
    assert!(chains > 150, "{chains}");
}

#[test]
fn embedding_is_rewriting_to_arguments() {
    let (signature, mut rng) = (small_signature(), Rng::with_seed(3));
    let mut embedded = 0;
    for _ in 0..2_000 {
        let (s, t) =
            (random_term(&mut rng, &signature, 2, 3), random_term(&mut rng, &signature, 2, 1));
        let mut reached = std::collections::BTreeSet::<TermBuf>::new();
        let mut pending = vec![s.clone()];
        while let Some(term) = pending.pop().filter(|_| s.len() < 12) {
            for (at, sub) in term.subterms() {
                pending.extend(
                    sub.args()
                        .map(|arg| replace(&term, at, arg))
                        .filter(|new| reached.insert(new.clone())),
                );
            }
        }
        if s.len() < 12 {
            assert_eq!(embedding::compare(&s, &t) == Ok(Some(Greater)), reached.contains(&t));
            embedded += usize::from(reached.contains(&t));
        }
    }
    assert!(embedded > 200);
    let mut signature = Signature::default();
    let [s, t] = ["f(g(f(x)))", "f(f(x))"].map(|text| parse(&mut signature, text));
    assert_eq!(embedding::compare(&s, &t), Ok(Some(Greater)));
}

#[test]
fn deep_terms_overflow_no_stack() {
    let signature = small_signature();
    let tower = |leaf| -> TermBuf {
        let cells = (0..50_000).map(|at| unfail_term::Cell::app(Symbol(2), 50_001 - at));
        cells.chain([unfail_term::Cell::constant(Symbol(leaf))]).collect()
    };
    let rpo =
        Rpo::new(&signature, &[].into(), chain(&signature, &["a", "g", "b"]), |_| Status::Multiset)
            .unwrap();
    assert_eq!(rpo.compare(&tower(0), &tower(1)[49_999..]), Ok(Some(Greater)));
    assert_eq!(embedding::compare(&tower(0), &tower(0)[1..]), Ok(Some(Greater)));
}
