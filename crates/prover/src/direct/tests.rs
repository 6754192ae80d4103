//! The direct methods against values that are computed here from the definitions.

use std::collections::BTreeMap;

use fastrand::Rng;
use unfail_term::testing::{parse_clause, random_term, show, small_signature};
use unfail_term::{Clause, Deadline, Signature};

use super::Direct;
use crate::{Prepared, Verdict};

const WORK: u64 = 4_000_000;

const PROGRAM: &str = "if(tt,x,y) = x; if(ff,x,y) = y;
    less(x,o) = ff; less(o,s(y)) = tt; less(s(x),s(y)) = less(x,y);
    minus(x,o) = x; minus(o,y) = o; minus(s(x),s(y)) = minus(x,y);
    div(x,y) = if(less(x,y),o,s(div(minus(x,y),y)));
    plus(o,y) = y; plus(s(x),y) = s(plus(x,y)); times(o,y) = o; times(s(x),y) = plus(y,times(x,y));
    from(x) = cons(x,from(s(x))); ones = cons(s(o),ones); same(x,x) = tt;
    nth(o,cons(x,y)) = x; nth(s(z),cons(x,y)) = nth(z,y)";
const RING: &str = "p(p(x,y),z) = p(x,p(y,z)); p(x,y) = p(y,x); p(x,o) = x; p(x,n(x)) = o;
    m(m(x,y),z) = m(x,m(y,z)); m(x,p(y,z)) = p(m(x,y),m(x,z))";

/// The steps of the checked proof, if there is one. The axioms are shuffled and turned.
fn steps(rng: &mut Rng, method: &str, axioms: &str, goal: &str) -> Option<usize> {
    steps_within(rng, method, axioms, goal, WORK)
}

fn steps_within(rng: &mut Rng, method: &str, axioms: &str, goal: &str, work: u64) -> Option<usize> {
    let mut signature = Signature::default();
    let texts = axioms.split(';').chain([goal]);
    let mut clauses: Vec<Clause> = texts.map(|text| parse_clause(&mut signature, text)).collect();
    clauses.iter_mut().for_each(Clause::canonicalize);
    rng.shuffle(&mut clauses);
    for equation in clauses.iter_mut().flat_map(|it| &mut it.conclusions).filter(|_| rng.bool()) {
        *equation = equation.flipped();
    }
    let strategy = format!("method={method}").parse().unwrap();
    let mut direct = Direct::new(&Prepared::new(&signature, &clauses), &strategy, None).unwrap();
    let Verdict::Refuted(mut proof) = direct.run(work, &Deadline::never())? else { return None };
    let count = proof.chains().map(|chain| chain.steps.len()).sum();
    for _ in 0..2 {
        unfail_check::proof(direct.signature(), &clauses, &proof)
            .unwrap_or_else(|it| panic!("{goal}: {it}"));
        proof.tidy(&clauses);
    }
    Some(count)
}

fn numeral(n: usize) -> String {
    format!("{}o{}", "s(".repeat(n), ")".repeat(n))
}

fn arithmetic(rng: &mut Rng, depth: u32) -> (String, usize) {
    let n = rng.usize(..5);
    let Some(depth) = depth.checked_sub(1) else { return (numeral(n), n) };
    let [(s, a), (t, b)] = [(); 2].map(|()| arithmetic(rng, depth));
    match rng.u8(..7) {
        0 => (format!("plus({s},{t})"), a + b),
        1 if a * b < 200 => (format!("times({s},{t})"), a * b),
        2 => (format!("minus({s},{t})"), a.saturating_sub(b)),
        3 => (format!("nth({s},from({t}))"), a + b),
        4 => (format!("plus(nth({s},ones),{t})"), b + 1),
        5 if a == b => (format!("if(same({s},{t}),{t},div(o,o))"), b),
        _ => (format!("div({s},s({t}))"), a / (b + 1)),
    }
}

#[test]
fn a_program_is_run_whichever_way_its_equations_face() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..150 {
        let (call, value) = arithmetic(rng, 3);
        let mut run =
            |value| steps(rng, "evaluate", PROGRAM, &format!("{call} != {}", numeral(value)));
        assert!(run(value).is_some() && run(value + 1).is_none(), "{call}");
    }
}

#[test]
fn a_call_that_never_returns_uses_up_its_work() {
    assert_eq!(steps(&mut Rng::with_seed(1), "evaluate", PROGRAM, "ones != from(div(o,o))"), None);
}

#[test]
fn narrowing_finds_the_missing_arguments() {
    let rng = &mut Rng::with_seed(2);
    for goal in [
        format!("times(x,x) != {}", numeral(49)),
        format!("div(x,{}) != {}", numeral(4), numeral(6)),
        format!("times(s(s(x)),s(s(y))) != {}", numeral(35)),
        format!("same(plus(x,x),times({},{})) != tt", numeral(3), numeral(4)),
    ] {
        assert!(steps(rng, "narrow", PROGRAM, &goal).is_some(), "{goal}");
    }
    assert_eq!(steps(rng, "narrow", PROGRAM, &format!("plus(x,x) != {}", numeral(7))), None);
}

/// Brackets `parts` at random, or to one side, or in a zigzag.
fn bracket(rng: &mut Rng, symbol: &str, parts: &[String], style: usize) -> String {
    let last = parts.len() - 1;
    if last == 0 {
        return parts[0].clone();
    }
    let (left, right) = parts.split_at([rng.usize(1..=last), 1, last, [1, last][last % 2]][style]);
    format!(
        "{symbol}({},{})",
        bracket(rng, symbol, left, style),
        bracket(rng, symbol, right, style)
    )
}

#[test]
fn a_long_sum_is_sorted_in_n_log_n_steps() {
    let rng = &mut Rng::with_seed(3);
    let mut parts: Vec<String> = (0..512).map(|n| format!("a{n}")).collect();
    for style in 0..4 {
        let [s, t] = [(); 2].map(|()| {
            rng.shuffle(&mut parts);
            bracket(rng, "p", &parts, style)
        });
        let count = steps(rng, "normalize", RING, &format!("{s} != {t}")).unwrap();
        assert!(count < 4 * 512 * 9, "{count}");
    }
}

type Polynomial = BTreeMap<Vec<u8>, i32>;

fn ring_term(rng: &mut Rng, depth: u32, commutes: bool) -> (String, Polynomial) {
    let letter = rng.u8(b'a'..b'd');
    let Some(depth) = depth.checked_sub(1) else {
        return ((letter as char).to_string(), [(vec![letter], 1)].into());
    };
    let [(s, a), (t, b)] = [(); 2].map(|()| ring_term(rng, depth, commutes));
    let product = |(u, k): (&Vec<u8>, &i32)| {
        Vec::from_iter(b.iter().map(|(v, l)| ([&u[..], v].concat(), k * l)))
    };
    let (text, terms): (_, Vec<_>) = match rng.u8(..3) {
        0 => (format!("p({s},{t})"), a.into_iter().chain(b).collect()),
        1 => (
            format!("p({s},n({t}))"),
            a.into_iter().chain(b.into_iter().map(|(u, k)| (u, -k))).collect(),
        ),
        _ => (format!("m({s},{t})"), a.iter().flat_map(product).collect()),
    };
    let mut sum = Polynomial::new();
    for (mut word, count) in terms {
        if commutes {
            word.sort_unstable();
        }
        *sum.entry(word).or_default() += count;
    }
    (text, sum)
}

#[test]
fn ring_identities_are_decided() {
    let rng = &mut Rng::with_seed(4);
    for round in 0..120 {
        let law = ["m(x,y) = m(y,x)", "m(p(x,y),z) = p(m(x,z),m(y,z))"][round % 2];
        let (term, polynomial) = ring_term(rng, 3, round % 2 == 0);
        let mut parts = vec!["o".to_owned(), "m(a,o)".to_owned()];
        for (word, count) in polynomial {
            let word = bracket(
                rng,
                "m",
                &Vec::from_iter(word.iter().map(|&it| (it as char).to_string())),
                0,
            );
            parts.extend(vec![
                if count < 0 { format!("n({word})") } else { word };
                count.unsigned_abs() as usize
            ]);
        }
        rng.shuffle(&mut parts);
        let (sum, axioms) = (bracket(rng, "p", &parts, 0), format!("{RING}; {law}"));
        assert!(steps(rng, "normalize", &axioms, &format!("{term} != {sum}")).is_some(), "{term}");
        assert_eq!(steps(rng, "normalize", &axioms, &format!("{term} != p(a,{sum})")), None);
    }
}

#[test]
fn the_laws_of_a_group_follow_from_either_half() {
    let rng = &mut Rng::with_seed(5);
    for half in ["f(e,x) = x; f(i(x),x) = e", "f(x,e) = x; f(x,i(x)) = e"] {
        let axioms = format!(
            "{half}; f(f(x,y),z) = f(x,f(y,z)); h(f(x,y)) = f(h(x),h(y));
             k(x,y) = f(i(x),f(i(y),f(x,y))); c(x,y) = f(i(y),f(x,y))"
        );
        for goal in [
            "f(c(k(k(a,i(b)),d),b),f(c(k(k(b,i(d)),a),d),c(k(k(d,i(a)),b),a))) != e",
            "h(k(a,f(b,e))) != i(k(h(b),h(a)))",
        ] {
            assert!(steps(rng, "normalize", &axioms, goal).is_some(), "{half}: {goal}");
        }
    }
}

#[test]
fn repeated_summands_go_by_idempotence_or_in_pairs() {
    let (rng, laws) = (&mut Rng::with_seed(6), "p(p(x,y),z) = p(x,p(y,z)); p(x,y) = p(y,x)");
    let sum = "p(p(a,b),p(p(c,a),p(p(b,d),b)))";
    for (more, value) in
        [("p(x,x) = x", "p(p(d,c),p(b,a))"), ("p(x,x) = o; p(o,x) = x", "p(d,p(b,c))")]
    {
        assert!(
            steps(rng, "normalize", &format!("{laws}; {more}"), &format!("{sum} != {value}"))
                .is_some()
        );
    }
}

#[test]
fn ground_equations_give_the_greatest_common_divisor() {
    let rng = &mut Rng::with_seed(7);
    for _ in 0..200 {
        let [m, n, k] = [(); 3].map(|()| rng.usize(1..40));
        let divisor = (1..40).rfind(|d| m % d == 0 && n % d == 0).unwrap();
        let axioms = format!("{} = o; {} = o", numeral(m), numeral(n));
        let proof = steps(rng, "congruence", &axioms, &format!("f({},a) != f(o,a)", numeral(k)));
        assert_eq!(proof.is_some(), k % divisor == 0, "{m} {n} {k}");
    }
}

#[test]
fn backward_chaining_finds_just_the_paths_of_a_graph() {
    let rng = &mut Rng::with_seed(8);
    let rules = [
        "e(x,y) = t => r(x,y) = t; e(x,y) = t & r(y,z) = t => r(x,z) = t",
        "q(x,x,y,z) = y; q(e(x,y),t,r(x,y),t) = t; q(e(x,y),t,q(r(y,z),t,r(x,z),t),t) = t",
    ];
    for round in 0..200 {
        let edges: Vec<_> = (0..10).map(|_| (rng.usize(..8), rng.usize(..8))).collect();
        let mut reached = [false; 8];
        for &(from, to) in edges.iter().cycle().take(100) {
            reached[to] |= from == 0 || reached[from];
        }
        let facts: String =
            edges.iter().map(|(from, to)| format!("; e(a{from},a{to}) = t")).collect();
        let axioms = format!("{}{facts}", rules[round % 2]);
        for method in ["backward", "tabling"] {
            let proof = steps(rng, method, &axioms, "r(a0,a7) != t");
            assert_eq!(proof.is_some(), reached[7], "{method} {edges:?}");
        }
    }
}

#[test]
fn combinators_are_found_by_expansion() {
    let (rng, b) = (&mut Rng::with_seed(9), "p(p(p(b,x),y),z) = p(x,p(y,z))");
    let fixed_point = "p(y,f(y)) != p(f(y),p(y,f(y)))";
    for (other, goal) in [
        ("p(p(d,x),y) = p(p(x,y),y)", fixed_point),
        ("p(m,x) = p(x,x); p(p(l,x),y) = p(x,p(y,y))", fixed_point),
        ("p(p(t,x),y) = p(y,x)", "p(g(x),p(f(x),h(x))) != p(p(p(x,f(x)),g(x)),h(x))"),
    ] {
        assert!(steps(rng, "expand", &format!("{b}; {other}"), goal).is_some(), "{other}");
    }
    // Nothing is ever copied, so there is no fixed point.
    assert_eq!(steps(rng, "expand", b, fixed_point), None);
}

#[test]
fn any_equations_give_a_valid_proof_or_none() {
    let (signature, rng, mut proofs) = (small_signature(), &mut Rng::with_seed(10), 0);
    for round in 0..6000 {
        let mut term = |vars, depth| show(&signature, &random_term(rng, &signature, vars, depth));
        let condition = if round % 3 == 0 {
            format!("{} = {} => ", term(2, 1), term(2, 1))
        } else {
            String::new()
        };
        let axioms =
            Vec::from_iter((0..4).map(|n| format!("{} = {}", term(n % 3, 2), term(n % 3, 1))))
                .join(";");
        let axioms = format!("{axioms}; {condition}h(x,x,y) = {}; h(a,b,x) = x", term(2, 1));
        let goal = format!("{} != {}", term(1, 3), term(0, 1));
        let method =
            ["backward", "narrow", "evaluate", "tabling", "congruence", "narrow"][round % 6];
        proofs += usize::from(steps_within(rng, method, &axioms, &goal, 30_000).is_some());
    }
    assert!(proofs > 300, "{proofs}");
}
