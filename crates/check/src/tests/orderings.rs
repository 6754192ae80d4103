//! The checker's orderings and unification against the engine's, which were written apart.

use unfail_proof::Ordering;
use unfail_term::testing::{random_term, small_signature};
use unfail_term::{Sort, Symbol, Var, is_instance};

use crate::ordering::Order;
use crate::substitution::{Unifier, clash};

#[test]
fn the_orderings_agree_with_the_engines() {
    let (signature, mut rng) = (small_signature(), fastrand::Rng::with_seed(1));
    let (mut greater, mut refused) = (0, 0);
    for round in 0..600 {
        let mut precedence: Vec<Symbol> = signature.symbols().collect();
        rng.shuffle(&mut precedence);
        let weights = (round % 3 > 0).then(|| precedence.iter().map(|_| rng.u32(..4)).collect());
        let ordering = Ordering { precedence, weights };
        let engine = match &ordering.weights {
            Some(w) => unfail_order::Order::kbo(&signature, &ordering.precedence, |f| w[f.index()]),
            None => unfail_order::Order::lpo(&signature, &ordering.precedence),
        };
        let own = Order::new(&signature, &ordering);
        assert_eq!(own.is_some(), engine.is_ok(), "{ordering:?}");
        let (Some(own), Ok(engine)) = (own, engine) else {
            refused += 1;
            continue;
        };
        let least = engine.least_constant(&signature, Sort::INDIVIDUAL);
        assert_eq!(own.least_constant(Sort::INDIVIDUAL), least);
        let mut comparer = unfail_order::Comparer::default();
        for _ in 0..100 {
            let mut chain = [0, 1, 2].map(Var).to_vec();
            rng.shuffle(&mut chain);
            chain.truncate(rng.usize(..4));
            comparer.vars.set(chain.iter().copied());
            let [s, t] = [(); 2].map(|()| random_term(&mut rng, &signature, 3, 2));
            let expected = comparer.greater(&engine, &s, &t);
            assert_eq!(own.greater_given(&chain, &s, &t), expected, "{s:?} {t:?} {chain:?}");
            greater += usize::from(expected);
        }
    }
    assert!(greater > 1000 && refused > 50);
}

#[test]
fn unification_agrees_with_the_engines() {
    let (signature, mut rng) = (small_signature(), fastrand::Rng::with_seed(2));
    let mut unified = 0;
    for _ in 0..20_000 {
        let [s, t] = [(); 2].map(|()| random_term(&mut rng, &signature, 4, 3));
        let (own, mut engine) =
            (Unifier::of(&s, &t).ok().unwrap(), unfail_term::Unifier::default());
        assert_eq!(own.is_some(), engine.unify(&s, &t));
        let Some(own) = own else { continue };
        let (common, expected) = (own.apply(&s).ok().unwrap(), engine.apply(&s));
        assert!(!clash(&s, &t) && own.apply(&t).ok().unwrap() == common);
        assert!(is_instance(&common, &expected) && is_instance(&expected, &common));
        unified += 1;
    }
    assert!(unified > 1000);
}
