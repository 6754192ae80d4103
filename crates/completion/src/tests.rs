//! The engine as a whole: the lecture's examples, and the traps on the way to a wrong "satisfiable".

use std::collections::BTreeSet;
use std::sync::Arc;

use unfail_order::Order;
use unfail_term::testing::{parse, parse_clause, parse_equation, random_term, show};
use unfail_term::{Clause, Deadline, Equation, Signature, Sort, Symbol, SymbolInfo, SymbolKind};

use crate::{Completion, Config, InferenceRule, Rewriter, Status, Sums};

const GROUP: [&str; 3] = ["f(f(x,y),z) = f(x,f(y,z))", "f(x,e) = x", "f(x,i(x)) = e"];

const WORK: u64 = 20_000_000;

struct Run {
    signature: Signature,
    clauses: Vec<Clause>,
    completion: Completion,
    status: Status,
}

/// Runs under the LPO that starts with `precedence`, and has the kernel check any refutation.
fn run_clauses(
    signature: Signature,
    clauses: Vec<Clause>,
    precedence: &str,
    config: Config,
    work: u64,
) -> Run {
    let mut symbols: Vec<Symbol> = signature.symbols().collect();
    let place = |&f: &Symbol| precedence.split(' ').position(|name| name == signature.name(f));
    symbols.sort_by_key(|f| (place(f).unwrap_or(usize::MAX), signature.arity(*f) == 0));
    let mut completion = Completion::new(
        Arc::new(signature.clone()),
        Order::lpo(&signature, &symbols).unwrap(),
        config,
    );
    clauses.iter().for_each(|clause| completion.add(clause.clone(), None));
    let status = completion.run(work, &Deadline::never());
    if let Some(proof) = completion.refutation() {
        unfail_check::proof(&signature, &clauses, &proof).unwrap();
    }
    Run { signature, clauses, completion, status }
}

fn run_with(texts: &[&str], precedence: &str, config: Config) -> Run {
    let mut signature = Signature::default();
    let clauses = texts.iter().map(|text| parse_clause(&mut signature, text)).collect();
    run_clauses(signature, clauses, precedence, config, WORK)
}

fn run(texts: &[&str], precedence: &str) -> Run {
    run_with(texts, precedence, Config::default())
}

fn rules(run: &Run) -> Vec<String> {
    let text =
        |equation: &Equation| equation.sides().map(|side| show(&run.signature, side)).join(" = ");
    let mut rules: Vec<String> =
        run.completion.system().iter().map(|unit| text(&unit.equation)).collect();
    rules.sort();
    rules
}

#[test]
fn the_group_axioms_complete_to_the_ten_rules() {
    let run = run(&GROUP, "i f e");
    assert_eq!(run.status, Status::Saturated);
    let expected = [
        "f(e,x0) = x0",
        "f(f(x0,x1),x2) = f(x0,f(x1,x2))",
        "f(i(x0),f(x0,x1)) = x1",
        "f(i(x0),x0) = e",
        "f(x0,e) = x0",
        "f(x0,f(i(x0),x1)) = x1",
        "f(x0,i(x0)) = e",
        "i(e) = e",
        "i(f(x0,x1)) = f(i(x1),i(x0))",
        "i(i(x0)) = x0",
    ];
    assert_eq!(rules(&run), expected);
    let units = run.completion.system();
    let (proof, lemmas) =
        run.completion.prove(&units.iter().map(|unit| unit.id).collect::<Vec<_>>());
    unfail_check::proof(&run.signature, &run.clauses, &proof).unwrap();
    assert!(
        units
            .iter()
            .zip(lemmas)
            .all(|(unit, lemma)| proof.lemmas[lemma].equation() == unit.equation)
    );
}

#[test]
fn the_lecture_completes_two_steps_in_one() {
    let run = run(&["f(f(x)) = g(x)"], "f g");
    assert_eq!(run.status, Status::Saturated);
    assert_eq!(rules(&run), ["f(f(x0)) = g(x0)", "f(g(x0)) = g(f(x0))"]);
}

#[test]
fn the_lecture_sorts_a_sum_by_ordered_rewriting() {
    let mut signature = Signature::default();
    let law = parse_equation(&mut signature, "p(x,y) = p(y,x)");
    let term = ["a", "p(p(b,c),c)"].map(|text| parse(&mut signature, text))[1].clone();
    let order =
        Order::lpo(&signature, &["p", "a", "b", "c"].map(|name| signature.named(name)[0])).unwrap();
    let mut rewriter = Rewriter::new(&signature, order);
    rewriter.add(&law, false);
    assert_eq!(
        show(&signature, &rewriter.normalize(&term, true, &Deadline::never()).unwrap()),
        "p(c,p(c,b))"
    );
    assert_eq!(rewriter.steps().map(|step| step.position).collect::<Vec<_>>(), [1, 0]);
}

#[test]
fn the_lecture_proves_commutativity_with_all_six_rules() {
    let goal = "f(a,b) != f(b,a)";
    let config = Config { trace: true, ..Config::default() };
    let mut traced =
        run_with(&[&GROUP[..], &["f(x,x) = e", goal]].concat(), "i f e a b", config.clone());
    assert_eq!(traced.status, Status::Refuted);
    let mut without = run_with(&[&GROUP[..], &[goal]].concat(), "i f e a b", config);
    assert_eq!(without.status, Status::Saturated);
    let mut used = Vec::new();
    for inferences in [traced.completion.take_inferences(), without.completion.take_inferences()] {
        let numbers: Vec<usize> =
            inferences.iter().filter_map(|inference| inference.number).collect();
        assert!(numbers.iter().copied().eq(1..=numbers.len()));
        assert!(
            inferences.iter().all(|i| i
                .premises
                .iter()
                .all(|&premise| premise < i.number.unwrap_or(usize::MAX)))
        );
        assert!(
            inferences.iter().all(|i| i.overlap.is_some() || i.rule != InferenceRule::Deduction)
        );
        used.extend(inferences.iter().map(|inference| inference.rule.name()));
    }
    let mut composed =
        run_with(&["a = b", "b = c"], "a b c", Config { trace: true, ..Config::default() });
    used.extend(
        composed.completion.take_inferences().iter().map(|inference| inference.rule.name()),
    );
    for name in
        ["Deduction", "Orientation", "Deletion", "Composition", "Simplification", "Collapse"]
    {
        assert!(used.contains(&name), "{name}");
    }
}

#[test]
fn the_textbook_rules_agree_with_the_engine_and_their_trace_ends_in_its_system() {
    let (mut rng, mut whole, mut decided) = (fastrand::Rng::with_seed(1), 0, [0, 0]);
    for _ in 0..600 {
        let mut signature = Signature::default();
        parse(&mut signature, "f(g(a),b)");
        let mut equation = |vars| {
            let [lhs, rhs] = [2, 2].map(|depth| random_term(&mut rng, &signature, vars, depth));
            Equation::new(lhs, rhs)
        };
        let clauses =
            [Clause::unit(equation(3)), Clause::unit(equation(2)), Clause::goal(equation(0))];
        let run = |config| run_clauses(signature.clone(), clauses.to_vec(), "", config, 200_000);
        let (usual, mut textbook) = (run(Config::default()), run(Config::default().textbook()));
        if usual.status != Status::Paused && textbook.status != Status::Paused {
            assert_eq!(usual.status, textbook.status, "{clauses:?}");
            decided[usize::from(usual.status == Status::Refuted)] += 1;
        }
        let mut left = std::collections::BTreeMap::new();
        for inference in textbook.completion.take_inferences() {
            inference.replaces.iter().for_each(|number| _ = left.remove(number));
            whole += usize::from(inference.rule == InferenceRule::Narrowing);
            left.extend(inference.number.zip(inference.result.as_unit().cloned()));
        }
        if textbook.status == Status::Saturated {
            let key = |equation: Equation| {
                let mut both = [equation.flipped(), equation];
                both.iter_mut().for_each(Equation::canonicalize);
                both.into_iter().min()
            };
            let system = textbook.completion.system().into_iter().map(|unit| key(unit.equation));
            let (system, left): (BTreeSet<_>, BTreeSet<_>) =
                (system.collect(), left.into_values().map(key).collect());
            assert_eq!(system, left, "{clauses:?}");
        }
    }
    assert!(whole > 10 && decided.iter().all(|&count| count > 100), "{whole} {decided:?}");
}

#[test]
fn a_goal_with_variables_is_narrowed() {
    assert_eq!(run(&["f(b) = a", "f(x) != a"], "").status, Status::Refuted);
    assert_eq!(run(&["f(b) = c", "f(x) != a"], "").status, Status::Saturated);
    assert_eq!(run(&["f(x) != x"], "").status, Status::Saturated);
}

#[test]
fn the_parts_of_a_goal_share_their_witness() {
    assert_eq!(
        run(&["f(c) = a", "g(d) = b", "f(x) = a & g(x) = b =>"], "").status,
        Status::Saturated
    );
    assert_eq!(
        run(&["f(c) = a", "g(c) = b", "f(x) = a & g(x) = b =>"], "").status,
        Status::Refuted
    );
}

#[test]
fn a_variable_on_one_side_only_is_no_obstacle() {
    for precedence in ["f g a b c", "g f c b a", "a b f g c"] {
        assert_eq!(
            run(&["f(x,y) = g(x,z)", "f(a,b) != f(a,c)"], precedence).status,
            Status::Refuted
        );
        assert_eq!(
            run(&["f(x,y) = g(x,z)", "f(a,b) != f(b,c)"], precedence).status,
            Status::Saturated
        );
        assert_eq!(run(&["x = y", "f(a,b) != g(b,c)"], precedence).status, Status::Refuted);
    }
}

#[test]
fn without_a_least_constant_nothing_is_claimed() {
    assert_eq!(run(&["f(x,x) = f(y,y)", "f(x,y) != x"], "").status, Status::Exhausted);
}

#[test]
fn associativity_and_commutativity_saturate() {
    let laws = ["f(x,y) = f(y,x)", GROUP[0]];
    let saturated = run(&[&laws[..], &["f(a,b) != f(a,a)"]].concat(), "f");
    assert_eq!(saturated.status, Status::Saturated);
    assert!(rules(&saturated).len() <= 5);
    assert_eq!(
        run(&[&laws[..], &["f(a,f(b,f(c,d))) != f(f(d,b),f(a,c))"]].concat(), "f").status,
        Status::Refuted
    );
}

#[test]
fn a_collapsed_sort_says_nothing_of_another() {
    let mut signature = Signature::default();
    let other = signature.add_sort("other");
    let mut constant = |name: &str, result| {
        let info =
            SymbolInfo { name: name.into(), args: Vec::new(), result, kind: SymbolKind::User };
        vec![unfail_term::Cell::constant(signature.intern(info))]
    };
    let goal = Equation { lhs: constant("c", other), rhs: constant("d", other), sort: other };
    constant("a", Sort::INDIVIDUAL);
    let clauses = vec![parse_clause(&mut signature, "x = y"), Clause::goal(goal)];
    assert_eq!(
        run_clauses(signature, clauses, "", Config::default(), WORK).status,
        Status::Saturated
    );
}

#[test]
fn dropped_pairs_forfeit_saturation() {
    let limited = run_with(&GROUP, "i f e", Config { max_size: Some(100), ..Config::default() });
    assert_eq!(limited.status, Status::Exhausted);
}

#[test]
fn cancellation_is_used_only_where_a_rule_gives_it() {
    let config = Config { cancellation: true, ..Config::default() };
    let claim = ["f(a,b) = f(a,c)", "b != c"];
    assert_eq!(
        run_with(&[&["l(x,f(x,y)) = y"], &claim[..]].concat(), "", config.clone()).status,
        Status::Refuted
    );
    assert_eq!(
        run_with(&[&["l(f(y,x),x) = y"], &claim[..]].concat(), "", config.clone()).status,
        Status::Saturated
    );
    assert_eq!(
        run_with(&[&["l(x,f(x,y)) = x"], &claim[..]].concat(), "", config).status,
        Status::Saturated
    );
}

const RING: [&str; 4] = [
    "f(x,y) = f(y,x)",
    "m(x,f(y,z)) = f(m(x,y),m(x,z))",
    "m(f(x,y),z) = f(m(x,z),m(y,z))",
    "f(e,x) = x",
];

#[test]
fn every_equation_that_transposition_gives_has_a_proof() {
    let (mut rng, mut transposed) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..40 {
        let mut signature = Signature::default();
        let mut clauses: Vec<Clause> =
            GROUP.iter().chain(&RING).map(|text| parse_clause(&mut signature, text)).collect();
        signature.function("a", 0);
        let [lhs, rhs] = [3, 2].map(|depth| random_term(&mut rng, &signature, 3, depth));
        clauses.push(Clause::unit(Equation::new(lhs, rhs)));
        let sums = [Sums::Solve, Sums::Cancel][round % 2];
        let config = Config { sums, rotations: round % 3 == 0, trace: true, ..Config::default() };
        let mut run = run_clauses(signature, clauses, "m i f a e", config, 400_000);
        let units: Vec<_> = run.completion.system().iter().map(|unit| unit.id).collect();
        unfail_check::proof(&run.signature, &run.clauses, &run.completion.prove(&units).0).unwrap();
        let inferences = run.completion.take_inferences();
        transposed +=
            usize::from(inferences.iter().any(|i| i.rule == InferenceRule::Transposition));
    }
    assert!(transposed > 10, "{transposed}");
}

#[test]
fn a_summand_changes_its_sign_with_its_side() {
    let config = Config { sums: Sums::Solve, rotations: false, ..Config::default() };
    let status = |goal| {
        let mut signature = Signature::default();
        let texts = [&GROUP[..], &[RING[0], "f(a,b) = f(c,d)", goal]].concat();
        let clauses = texts.iter().map(|text| parse_clause(&mut signature, text)).collect();
        run_clauses(signature, clauses, "a b c d i f e", config.clone(), 1_000_000).status
    };
    assert_eq!(status("f(a,i(d)) != f(i(b),c)"), Status::Refuted);
    assert_ne!(status("f(a,i(d)) != f(b,i(c))"), Status::Refuted);
}

#[test]
fn conditions_are_met_one_at_a_time() {
    let law = "f(x,z) = f(y,z) => x = y";
    assert_eq!(run(&[law, "f(a,c) = f(b,c)", "a != b"], "").status, Status::Refuted);
    assert_eq!(run(&[law, "f(c,a) = f(c,b)", "a != b"], "").status, Status::Saturated);
}
