//! Whole searches against independent oracles: random rewriting, and small models by brute force.

use fastrand::Rng;
use unfail_term::testing::{parse_clause, random_term};
use unfail_term::{
    Clause, Deadline, Equation, Matcher, Signature, Term, TermBuf, TermExt, instantiate, replace,
};

use crate::{
    Attempt, Class, Options, Portfolio, Prepared, Schedule, Search, Stop, Strategy, Verdict, prove,
};

const SPECS: [&str; 6] = [
    "default",
    "plain",
    "order=lpo,flatten=ground,cancel=on,lookahead=4,reducts=50,backward=on",
    "weights=zero,ordered=on,age=3,join=none,select=lightest,apart=150,lazy=120,inherit=300",
    "weights=leaves,prime=off,names=low,flatten=goal,connected=off",
    "order=lpo,precedence=random,defined=high,join=unorientable,decode=off",
];

fn signature() -> Signature {
    let mut signature = Signature::default();
    for (name, arity) in [("a", 0), ("b", 0), ("g", 1), ("f", 2)] {
        signature.function(name, arity);
    }
    signature
}

/// `Some(true)` for a refutation that the kernel accepts, `Some(false)` for a saturation.
fn decide(signature: &Signature, clauses: &[Clause], spec: &str, work: u64) -> Option<bool> {
    let prepared = Prepared::new(signature, clauses);
    let mut attempt = Attempt::new(&prepared, &spec.parse().unwrap(), false);
    match attempt.run(work, &Deadline::never())? {
        Verdict::Refuted(proof) => {
            unfail_check::proof(attempt.signature(), clauses, &proof)
                .unwrap_or_else(|fault| panic!("{spec} {clauses:?}: {fault}"));
            Some(true)
        }
        Verdict::Saturated(_) => Some(false),
        _ => None,
    }
}

fn parse(texts: &[&str]) -> (Signature, Vec<Clause>) {
    let mut signature = Signature::default();
    let clauses = texts.iter().map(|text| parse_clause(&mut signature, text)).collect();
    (signature, clauses)
}

fn random_equation(rng: &mut Rng, signature: &Signature, vars: u32) -> Equation {
    Equation::new(random_term(rng, signature, vars, 2), random_term(rng, signature, vars, 2))
}

/// One step by a random axiom in a random direction, if it matches.
fn rewrite(
    rng: &mut Rng,
    signature: &Signature,
    axioms: &[Equation],
    term: &Term,
) -> Option<TermBuf> {
    let mut sides = axioms[rng.usize(..axioms.len())].sides();
    rng.shuffle(&mut sides);
    let (position, mut matcher, extra) =
        (rng.usize(..term.len()), Matcher::default(), random_term(rng, signature, 0, 1));
    let result = matcher
        .extend(sides[0], term.at(position))
        .then(|| instantiate(sides[1], |x| matcher.get(x).or(Some(&extra))))?;
    Some(replace(term, position, &result)).filter(|result| result.len() < 30)
}

/// Whether the clauses have a model of two elements. The eight bits of `tables` are one interpretation.
fn has_small_model(clauses: &[Clause]) -> bool {
    fn value(term: &Term, tables: u32, vars: u32) -> u32 {
        let Some(root) = term.root() else { return vars >> term.as_var().unwrap().0 & 1 };
        let entry = term.args().fold(0, |entry, arg| 2 * entry + value(arg, tables, vars));
        tables >> ([0, 1, 2, 4][root.index()] + entry) & 1
    }
    (0..256).any(|tables| {
        clauses.iter().all(|clause| {
            (0..8).all(|vars| {
                let holds =
                    |e: &Equation| value(&e.lhs, tables, vars) == value(&e.rhs, tables, vars);
                !clause.conditions.iter().all(holds) || clause.conclusions.iter().any(holds)
            })
        })
    })
}

#[test]
fn what_random_rewriting_derives_is_never_called_false() {
    let (signature, mut rng, mut proved) = (signature(), Rng::with_seed(1), 0);
    for round in 0..600 {
        let axioms: Vec<Equation> =
            (0..rng.usize(1..4)).map(|_| random_equation(&mut rng, &signature, 3)).collect();
        let start = random_term(&mut rng, &signature, 0, 3);
        let end = (0..40).fold(start.clone(), |term, _| {
            rewrite(&mut rng, &signature, &axioms, &term).unwrap_or(term)
        });
        let clauses: Vec<Clause> = axioms
            .into_iter()
            .map(Clause::unit)
            .chain([Clause::goal(Equation::new(start, end))])
            .collect();
        let verdict = decide(&signature, &clauses, SPECS[round % SPECS.len()], 100_000);
        assert_ne!(verdict, Some(false), "{clauses:?}");
        proved += usize::from(verdict.is_some());
    }
    assert!(proved > 570, "{proved}");
}

#[test]
fn strategies_agree_with_each_other_and_with_small_models() {
    let (signature, mut rng, mut counts) = (signature(), Rng::with_seed(2), [0, 0]);
    for _ in 0..400 {
        let mut clause = |conditions: u32, conclusions, vars| Clause {
            conditions: (0..conditions)
                .map(|_| random_equation(&mut rng, &signature, vars))
                .collect(),
            conclusions: (0..conclusions)
                .map(|_| random_equation(&mut rng, &signature, vars))
                .collect(),
        };
        let shape = counts[0] + counts[1];
        let clauses =
            [clause(0, 1, 3), clause(shape % 3, 1, 2), clause(1 + shape / 3 % 2, 0, shape / 6 % 2)];
        let verdicts: Vec<bool> =
            SPECS.iter().filter_map(|spec| decide(&signature, &clauses, spec, 30_000)).collect();
        assert!(verdicts.windows(2).all(|pair| pair[0] == pair[1]), "{clauses:?}");
        assert!(!(verdicts.contains(&true) && has_small_model(&clauses)), "{clauses:?}");
        counts[usize::from(verdicts.contains(&false))] += 1;
    }
    assert!(counts.iter().all(|&count| count > 60), "{counts:?}");
}

#[test]
fn encoded_clauses_give_proofs_but_no_saturations() {
    let law = "if(t(f(x,z),g(z)),t(f(y,z),c),if(h(x),c,x,y),y) = y";
    let theory = ["y = if(x,x,y,z)", law, "f(a,d) = f(b,d)", "g(d) = c", "h(b) = c"];
    let (signature, clauses) = parse(&[&theory[..], &["a != b"]].concat());
    assert_eq!(Prepared::new(&signature, &clauses).class(), Class::Horn);
    assert_eq!(decide(&signature, &clauses, "plain", 1_000_000), Some(true));
    let (signature, clauses) = parse(&["if(x,x,y,z) = y", "if(a,b,c,d) = d", "c != d"]);
    assert_eq!(decide(&signature, &clauses, "plain", 1_000_000), None);
    assert_eq!(decide(&signature, &clauses, "decode=off", 1_000_000), Some(false));
}

#[test]
fn a_goal_behind_a_predicate_steers_the_search() {
    let combinators = ["a(a(a(b,x),y),z) = a(x,a(y,z))", "a(a(w,x),y) = a(a(y,x),x)"];
    let goal = "p(a(a(b,a(a(b,a(a(b,a(w,w)),a(b,w))),b)),b)) != t";
    for definition in ["a(x,k) = a(k,a(x,k)) => p(x) = t", "if(a(x,k),a(k,a(x,k)),p(x),t) = t"] {
        let rest = [definition, "if(x,x,y,z) = y", goal];
        let (signature, clauses) = parse(&[&combinators[..], &rest].concat());
        assert_eq!(decide(&signature, &clauses, "default", 20_000_000), Some(true));
    }
}

#[test]
fn dropped_axioms_and_clauses_forfeit_saturation() {
    let (signature, clauses) = parse(&["a = b", "b = c", "c = d", "a != d"]);
    assert_eq!(decide(&signature, &clauses, "axioms=1", 100_000), None);
    let (signature, clauses) = parse(&["=> a = b | a = c", "a != b", "a != c"]);
    assert_eq!(decide(&signature, &clauses, "plain", 100_000), None);
}

const RING: [&str; 9] = [
    "p(p(x,y),z) = p(x,p(y,z))",
    "p(x,y) = p(y,x)",
    "p(x,o) = x",
    "p(x,n(x)) = o",
    "m(m(x,y),z) = m(x,m(y,z))",
    "m(x,p(y,z)) = p(m(x,y),m(x,z))",
    "m(p(x,y),z) = p(m(x,z),m(y,z))",
    "m(x,m(x,x)) = x",
    "p(a,p(a,p(a,p(a,p(a,a))))) != o",
];

#[test]
fn threads_and_slices_change_neither_the_proof_nor_the_work() {
    let (signature, clauses) = parse(&RING);
    let run = |threads| {
        let options =
            Options { threads, search: Search::Strategy(Strategy::PLAIN), ..Options::default() };
        let outcome = prove(&signature, &clauses, &options, &mut ()).unwrap();
        let Verdict::Refuted(proof) = outcome.verdict else { panic!("no proof") };
        (proof, outcome.statistics)
    };
    let (one, three) = (run(1), run(3));
    assert!(one.1.work > 1_000_000, "too easy to start any thread");
    assert_eq!(one, three);
    let prepared = Prepared::new(&signature, &clauses);
    let Some(Verdict::Refuted(whole)) =
        Attempt::new(&prepared, &Strategy::PLAIN, false).run(u64::MAX, &Deadline::never())
    else {
        panic!("no proof")
    };
    assert_eq!(whole, one.0);
}

#[test]
fn threads_do_not_change_the_search_of_any_strategy_of_the_schedule() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let horn = ["t(c(x,y)) = o & t(x) = o => t(y) = o", "t(c(c(c(x,y),z),c(c(z,x),c(u,x)))) = o"];
    let witness = ["p(p(p(b,x),y),z) = p(x,p(y,z))", "p(p(d,x),y) = p(p(x,y),y)"];
    for class in Class::ALL {
        let (signature, clauses) = parse(&match class {
            Class::Horn => [&horn[..], &["t(c(c(a,b),c(c(b,d),c(a,d)))) != o"]].concat(),
            Class::Witness => [&witness[..], &["p(x,g(x)) != p(g(x),p(x,c))"]].concat(),
            _ => [&RING[..8], &["m(a,b) != m(b,a)"]].concat(),
        });
        let prepared = Prepared::new(&signature, &clauses);
        for spec in Schedule::tuned(class).specs.iter().filter(|spec| *spec != "models") {
            let run = |parallel| {
                let mut attempt = Attempt::new(&prepared, &spec.parse().unwrap(), false);
                attempt.completion.set_parallel(parallel);
                pool.install(|| attempt.run(600_000, &Deadline::never()));
                (attempt.statistics(), attempt.completion.system())
            };
            let alone = run(false);
            assert!(alone.0.engine.generated > 100, "{spec} has too few pairs to share out");
            assert!(alone == run(true), "{spec}");
        }
    }
}

#[test]
fn pauses_change_neither_the_proof_nor_the_work_of_the_portfolio() {
    let (signature, clauses) = parse(&[&RING[..8], &["m(a,m(b,b)) != m(m(b,b),a)"]].concat());
    let run = |work| {
        let (options, mut pauses) = (Options { work, ..Options::default() }, 0);
        let mut portfolio = Portfolio::new(&signature, &clauses, &options, false).unwrap();
        loop {
            let outcome = portfolio.run(&options, &mut ());
            match outcome.verdict {
                Verdict::Stopped(Stop::WorkOut) => pauses += 1,
                Verdict::Refuted(proof) => break (pauses, proof, outcome.statistics.engine),
                other => panic!("{other:?}"),
            }
        }
    };
    let (whole, cut) = (run(None), run(Some(33_333)));
    assert!(whole.0 == 0 && cut.0 > 20, "{}", cut.0);
    assert_eq!((whole.1, whole.2), (cut.1, cut.2));
}

#[test]
fn a_search_that_the_clock_has_interrupted_can_still_saturate() {
    let (signature, clauses) = parse(&[RING[0], RING[1], "p(x,x) = x", "p(a,b) != a"]);
    let mut attempt = Attempt::new(&Prepared::new(&signature, &clauses), &Strategy::PLAIN, false);
    let deadline = |micros| Deadline::after(std::time::Duration::from_micros(micros));
    let verdict = (1..).find_map(|micros| attempt.run(u64::MAX, &deadline(micros)));
    assert!(matches!(verdict, Some(Verdict::Saturated(_))), "{verdict:?}");
}

#[test]
fn the_presentation_does_not_change_the_search() {
    let work = |texts: &[String]| {
        let (signature, clauses) = parse(&texts.iter().map(String::as_str).collect::<Vec<_>>());
        let prepared = Prepared::new(&signature, &clauses);
        let mut attempt = Attempt::new(&prepared, &Strategy::default(), false);
        attempt.run(300_000, &Deadline::never());
        attempt.statistics()
    };
    let turn = |text: &&str| {
        text.split_once(" = ")
            .map_or(text.to_string(), |(l, r)| format!("{r} = {l}"))
            .replace('m', "q")
    };
    assert_eq!(
        work(&RING.map(String::from)),
        work(&RING.iter().rev().map(turn).collect::<Vec<_>>())
    );
}

#[test]
fn a_ring_is_told_from_a_boolean_algebra() {
    let class = |complement| {
        let (signature, clauses) = parse(&[&RING[..3], &[complement], &RING[4..]].concat());
        Prepared::new(&signature, &clauses).class()
    };
    assert_eq!((class("p(n(x),x) = o"), class("p(x,n(x)) = one")), (Class::Ring, Class::Unit));
}

#[test]
fn every_schedule_is_valid_and_has_a_complete_strategy_and_a_model_search() {
    for class in Class::ALL {
        let strategies: Vec<Strategy> =
            Schedule::tuned(class).specs.iter().map(|spec| spec.parse().unwrap()).collect();
        assert!(strategies.contains(&Strategy::MODELS));
        let is_complete = |s: &Strategy| {
            *s != Strategy::MODELS
                && s.size == 0
                && s.sums == Strategy::PLAIN.sums
                && s.axioms == 0
                && (!s.decode || class < Class::Horn)
        };
        assert!(strategies.iter().any(is_complete), "{class:?}");
    }
}

#[test]
fn under_a_memory_limit_the_search_goes_on_and_its_proof_holds() {
    let (signature, clauses) = parse(&RING);
    let prepared = Prepared::new(&signature, &clauses);
    let strategy = "lookahead=6".parse().unwrap();
    let mut member = crate::member::Member::new(&prepared, &strategy, false, None);
    let (quota, mut sheddings, mut before) = (2_500_000, 0, 0);
    let verdict = loop {
        if let Some(verdict) = member.run(100_000, &Deadline::never()) {
            break verdict;
        }
        assert!(member.fit(quota));
        let bytes = member.statistics().bytes;
        assert!(bytes <= quota as u64);
        sheddings += usize::from(bytes + 400_000 < std::mem::replace(&mut before, bytes));
    };
    let Verdict::Refuted(proof) = verdict else { panic!("{verdict:?}") };
    unfail_check::proof(&signature, &clauses, &proof).unwrap();
    assert!(sheddings > 0);
}

#[test]
fn a_proof_may_rest_on_the_lemmas_and_names_of_other_strategies() {
    let (signature, clauses) = parse(&RING);
    let schedule = "[ring]\n1100 flatten=goal,lookahead=9\n1200 order=lpo,imports=100,heavier=1\n900000 imports=100";
    let outcome = crate::rehearse(Prepared::new(&signature, &clauses), schedule, 500_000_000);
    let Verdict::Refuted(proof) = &outcome.verdict else { panic!("no proof") };
    unfail_check::proof(&outcome.signature, &clauses, proof).unwrap();
    assert_eq!((outcome.strategy.as_str(), outcome.statistics.strategies), ("portfolio", 3));
}

#[test]
fn the_reducts_of_a_goal_meet_where_normal_forms_do_not() {
    // Turing's fixed-point combinator, whose reduction is not decreasing.
    let (signature, clauses) = parse(&[
        "p(p(p(s,x),y),z) = p(p(x,z),p(y,z))",
        "p(p(k,x),y) = x",
        "p(i,x) = x",
        "o = p(p(s,p(k,p(s,i))),p(p(s,i),i))",
        "p(p(o,o),c) != p(c,p(p(o,o),c))",
    ]);
    assert_eq!(decide(&signature, &clauses, "defined=high", 1_500_000), None);
    assert_eq!(
        decide(&signature, &clauses, "defined=high,reducts=400,step=16", 1_500_000),
        Some(true)
    );
}

#[test]
fn a_small_theory_is_found_among_many_axioms() {
    let (mut rng, mut texts) = (Rng::with_seed(3), Vec::new());
    for _ in 0..3000 {
        let [a, b, c] = [(); 3].map(|()| rng.u32(..600));
        let op = if rng.u8(..10) == 0 { "f".to_owned() } else { format!("p{c}") };
        texts.push(format!(
            "{op}(g{a}(x),p{b}(y,{})) = p{b}(g{c}(y),x)",
            if rng.u8(..10) == 0 { "e" } else { "x" }
        ));
    }
    texts.extend(
        ["f(f(x,y),z) = f(x,f(y,z))", "f(x,e) = x", "f(x,x) = e", "f(a,b) != f(b,a)"]
            .map(String::from),
    );
    let (signature, clauses) = parse(&texts.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(Prepared::new(&signature, &clauses).class(), Class::Large);
    assert_eq!(decide(&signature, &clauses, "axioms=30,relevance=near", 300_000), Some(true));
}

#[test]
fn the_manual_explains_every_key() {
    let Ok(manual) =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/strategies.md"))
    else {
        panic!("the manual has no page on strategies");
    };
    for key in Strategy::KEYS {
        assert!(manual.contains(&format!("`{key}`")), "{key}");
    }
}
