//! KBO and LPO against their definitions, and the laws of a simplification ordering.

use std::cmp::Ordering::{Equal, Greater, Less};

use fastrand::Rng;
use unfail_term::testing::{parse, random_term, small_signature};
use unfail_term::{Builder, Cell, Signature, Sort, Symbol, Term, TermBuf, TermExt, Var};
use unfail_term::{instantiate, replace};

use crate::{Comparer, Order, OrderError, OrderKind};

fn naive_greater(order: &Order, s: &Term, t: &Term) -> bool {
    if let Some(x) = t.as_var() {
        return s != t && s.has_var(x);
    }
    let (Some(f), Some(g)) = (s.root(), t.root()) else { return false };
    let by_root = || {
        let mut pairs = s.args().zip(t.args());
        order.rank(f) > order.rank(g)
            || f == g
                && pairs.find(|(a, b)| a != b).is_some_and(|(a, b)| naive_greater(order, a, b))
    };
    if order.kind() == OrderKind::Lpo {
        return s.args().any(|a| a == t || naive_greater(order, a, t))
            || t.args().all(|b| naive_greater(order, s, b)) && by_root();
    }
    let weight = |u: &Term| -> u32 {
        u.iter().map(|cell| cell.as_symbol().map_or(order.var_weight(), |f| order.weight(f))).sum()
    };
    let count = |u: &Term, x| u.vars().filter(|&y| x == y).count();
    t.vars().all(|x| count(s, x) >= count(t, x))
        && (weight(s) > weight(t) || weight(s) == weight(t) && by_root())
}

fn random_order(rng: &mut Rng, signature: &Signature) -> Order {
    let mut precedence: Vec<Symbol> = signature.symbols().collect();
    rng.shuffle(&mut precedence);
    let may_be_zero = |f| signature.arity(f) > 1 || signature.arity(f) == 1 && f == precedence[0];
    let weights: Vec<u32> =
        signature.symbols().map(|f| rng.u32(u32::from(!may_be_zero(f))..3)).collect();
    match rng.bool() {
        true => Order::lpo(signature, &precedence).unwrap(),
        false => Order::kbo(signature, &precedence, |f| weights[f.index()]).unwrap(),
    }
}

/// Two terms that are often alike, so that ties are common.
fn random_pair(rng: &mut Rng, signature: &Signature, vars: u32) -> (TermBuf, TermBuf) {
    let s = random_term(rng, signature, vars, 3);
    let t = match rng.u8(0..3) {
        0 => random_term(rng, signature, vars, 3),
        1 => replace(&s, rng.usize(0..s.len()), &random_term(rng, signature, vars, 1)),
        _ => {
            s.iter().map(|c| c.as_var().map_or(*c, |x| Cell::var(Var((x.0 + 1) % vars)))).collect()
        }
    };
    (s, t)
}

fn for_many_orders(seed: u64, mut test: impl FnMut(&mut Rng, &Signature, &Order)) {
    let (signature, mut rng) = (small_signature(), Rng::with_seed(seed));
    for _ in 0..200 {
        let order = random_order(&mut rng, &signature);
        (0..100).for_each(|_| test(&mut rng, &signature, &order));
    }
}

fn apply(term: &Term, values: &[TermBuf]) -> TermBuf {
    instantiate(term, |x| Some(&values[x.index()]))
}

#[test]
fn both_follow_their_definitions() {
    let mut comparer = Comparer::default();
    for_many_orders(1, |rng, signature, order| {
        let (s, t) = random_pair(rng, signature, 3);
        let result = comparer.compare(order, &s, &t);
        assert_eq!(result == Some(Greater), naive_greater(order, &s, &t));
        assert_eq!(result == Some(Less), naive_greater(order, &t, &s));
        assert_eq!(result == Some(Equal), s == t);
    });
}

#[test]
fn both_are_reduction_orderings_total_on_ground_terms() {
    for_many_orders(2, |rng, signature, order| {
        let (s, t) = random_pair(rng, signature, 2);
        let u = random_term(rng, signature, 2, 2);
        assert!(!order.greater(&s, &s));
        if order.greater(&s, &t) {
            assert!(!order.greater(&t, &u) || order.greater(&s, &u));
            let values = [(); 2].map(|()| random_term(rng, signature, 3, 2));
            assert!(order.greater(&apply(&s, &values), &apply(&t, &values)));
            let hole = rng.usize(0..u.len());
            assert!(order.greater(&replace(&u, hole, &s), &replace(&u, hole, &t)));
        }
        let (s, t) = random_pair(rng, signature, 0);
        assert!(order.compare(&s, &t).is_some());
        let least = order.least_constant(signature, Sort::INDIVIDUAL).unwrap();
        assert!(matches!(order.compare(&s, &[Cell::constant(least)]), Some(Greater | Equal)));
    });
}

#[test]
fn a_chain_of_variables_speaks_for_all_instances_that_follow_it() {
    let (mut comparer, mut gained) = (Comparer::default(), 0);
    for_many_orders(3, |rng, signature, order| {
        let (s, t) = random_pair(rng, signature, 3);
        let values = [(); 3].map(|()| random_term(rng, signature, 0, 2));
        let mut chain: Vec<Var> = (0..rng.u32(2..4)).map(Var).collect();
        chain.sort_by(|x, y| order.compare(&values[x.index()], &values[y.index()]).unwrap());
        chain.dedup_by_key(|x| &values[x.index()]);
        comparer.vars.set(chain);
        if let Some(result) = comparer.compare(order, &s, &t) {
            assert_eq!(order.compare(&apply(&s, &values), &apply(&t, &values)), Some(result));
            gained += usize::from(order.compare(&s, &t).is_none());
        }
    });
    assert!(gained > 1000);
}

#[test]
fn the_decisive_position_decides() {
    for_many_orders(4, |rng, signature, order| {
        let (l, r) = random_pair(rng, signature, 3);
        let at = Comparer::default().decisive_position(order, &l, &r);
        let values = [(); 3].map(|()| random_term(rng, signature, 2, 1));
        let (a, b) = (apply(l.at(at), &values), apply(r.at(at), &values));
        if a != b {
            assert_eq!(
                order.greater(&a, &b),
                order.greater(&apply(&l, &values), &apply(&r, &values))
            );
        }
    });
}

#[test]
fn a_term_above_its_rivals_is_above_the_whole() {
    for_many_orders(5, |rng, signature, order| {
        let (l, r) = random_pair(rng, signature, 3);
        let rivals = Comparer::default().rivals(order, &l, &r);
        let values = [(); 3].map(|()| random_term(rng, signature, 2, 1));
        let is_above = |at| order.greater(&apply(&l, &values), &apply(r.at(at), &values));
        assert_eq!(rivals.into_iter().all(is_above), is_above(0));
    });
}

#[test]
fn the_lecture_orients_the_group_laws() {
    let mut signature = Signature::default();
    let rules = [
        ("f(x,e)", "x"),
        ("i(e)", "e"),
        ("i(f(x,y))", "f(i(x),i(y))"),
        ("f(f(x,y),z)", "f(x,f(y,z))"),
    ]
    .map(|(l, r)| (parse(&mut signature, l), parse(&mut signature, r)));
    let order =
        Order::lpo(&signature, &["i", "f", "e"].map(|name| signature.named(name)[0])).unwrap();
    assert!(rules.iter().all(|(l, r)| order.greater(l, r)));
}

#[test]
fn inadmissible_weights_are_refused() {
    let signature = small_signature();
    let precedence: Vec<Symbol> = signature.symbols().collect();
    let zero =
        |name: &str| Order::kbo(&signature, &precedence, |f| u32::from(signature.name(f) != name));
    assert_eq!(zero("a"), Err(OrderError::WeightlessConstant("a".into())));
    assert_eq!(zero("g"), Err(OrderError::WeightlessNotGreatest("g".into())));
    assert!(zero("f").is_ok());
}

#[test]
fn deep_terms_need_no_deep_stack() {
    let signature = small_signature();
    let tower = |leaf: &str| {
        let mut builder = Builder::default();
        (0..100_000).for_each(|_| builder.open(signature.named("g")[0]));
        builder.term(&[Cell::constant(signature.named(leaf)[0])]);
        (0..100_000).for_each(|_| builder.close());
        builder.finish()
    };
    let precedence: Vec<Symbol> = signature.symbols().collect();
    for order in [Order::lpo(&signature, &precedence), Order::kbo(&signature, &precedence, |_| 1)] {
        assert!(order.unwrap().greater(&tower("a"), &tower("b")));
    }
}
