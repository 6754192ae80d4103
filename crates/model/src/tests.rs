//! The search against brute force, and on theories whose least models are known.

use unfail_term::testing::{parse_clause, random_term};
use unfail_term::{
    Cell, Clause, Deadline, Equation, Signature, Sort, SymbolInfo, SymbolKind, Term, TermExt, Var,
    app,
};

use crate::check::Check;
use crate::theory::Theory;
use crate::{Config, Model, Progress, Search, Table, Tuples};

fn read(texts: &[&str]) -> (Signature, Vec<Clause>) {
    let mut signature = Signature::default();
    let clauses = texts.iter().map(|text| parse_clause(&mut signature, text)).collect();
    (signature, clauses)
}

fn search(signature: &Signature, clauses: &[Clause], only_size: Option<usize>) -> Option<Model> {
    let mut search = Search::new(signature, clauses, Config { only_size, memory_limit: None });
    match search.run(200_000_000, &Deadline::never()) {
        Progress::Found(model) => Some(model),
        Progress::Exhausted => None,
        Progress::Paused => panic!("the search should have ended"),
    }
}

const COMPLETE_FINDERS: [&str; 4] = ["concentric", "adaptive", "SAT", "orderly"];

fn size_found_by(
    finder: &str,
    (signature, clauses): (&Signature, &[Clause]),
    only_size: Option<usize>,
) -> Option<usize> {
    let config = Config { only_size, memory_limit: None };
    match Search::new(signature, clauses, config).only(finder).run(1 << 28, &Deadline::never()) {
        Progress::Found(model) => Some(model.sizes[0] as usize),
        Progress::Exhausted => None,
        Progress::Paused => panic!("the {finder} search should have ended"),
    }
}

const GROUP: [&str; 3] = ["f(f(x,y),z) = f(x,f(y,z))", "f(x,e) = x", "f(x,i(x)) = e"];

#[test]
fn the_least_noncommutative_group_has_six_elements() {
    let (signature, clauses) = read(&[&GROUP[..], &["f(a,b) != f(b,a)"]].concat());
    for finder in COMPLETE_FINDERS {
        assert_eq!(size_found_by(finder, (&signature, &clauses), None), Some(6), "{finder}");
        for size in 0..=8 {
            let found = size_found_by(finder, (&signature, &clauses), Some(size));
            assert_eq!(found, [6, 8].contains(&size).then_some(size), "{finder}");
        }
    }
}

#[test]
fn steiner_triple_systems_have_the_known_orders() {
    let (signature, clauses) = read(&["f(x,x) = x", "f(x,y) = f(y,x)", "f(x,f(x,y)) = y"]);
    for finder in COMPLETE_FINDERS {
        let exists =
            |&size: &usize| size_found_by(finder, (&signature, &clauses), Some(size)).is_some();
        assert_eq!((1..=9).filter(exists).collect::<Vec<_>>(), [1, 3, 7, 9], "{finder}");
    }
}

#[test]
fn affine_candidates_reach_large_sizes() {
    // Mendelsohn quasigroups over a field need a root of a² - a + 1, which 31 has and 29 lacks.
    let (signature, clauses) = read(&["f(x,x) = x", "f(f(x,y),x) = y", "f(a,b) != f(b,a)"]);
    for (size, exists) in [(31, true), (29, false), (16, true)] {
        let found = size_found_by("affine", (&signature, &clauses), Some(size));
        assert_eq!(found, exists.then_some(size));
    }
}

#[test]
fn the_check_of_nested_conditions_is_not_exponential() {
    let condition = |inner: String, var| format!("ifeq(p(x{var}),t,{inner},t)");
    let nested = (0..40).fold("q".to_owned(), condition) + " = t";
    let (signature, clauses) = read(&["ifeq(x,x,y,z) = y", &nested, "p(a) = t", "p(b) != t"]);
    assert_eq!(search(&signature, &clauses, None).unwrap().sizes[0], 2);
}

#[test]
fn slices_do_not_change_the_result() {
    let (signature, clauses) = read(&[&GROUP[..], &["f(a,b) != f(b,a)"]].concat());
    let mut sliced = Search::new(&signature, &clauses, Config::default());
    let mut slices = std::iter::repeat_with(|| sliced.run(777, &Deadline::never()));
    let result = slices.find(|progress| *progress != Progress::Paused);
    assert_eq!(result, search(&signature, &clauses, None).map(Progress::Found));
}

#[test]
fn encoded_implications_get_a_conditional() {
    let (signature, clauses) = read(&[
        "ifeq(x,x,y,z) = y",
        "p(a) = t",
        "ifeq(p(x),t,ifeq(q(x),t,p(g(x)),t),t) = t",
        "q(x) = t",
        "p(b) != t",
    ]);
    let model = search(&signature, &clauses, None).unwrap();
    let ifeq = model.table(signature.named("ifeq")[0]);
    assert_eq!((model.sizes[0], ifeq.get([0, 1, 0, 1]), ifeq.get([1, 1, 0, 1])), (2, 1, 0));
}

#[test]
fn distinct_objects_need_as_many_elements() {
    let mut signature = Signature::default();
    for name in ["a", "b", "c"] {
        signature
            .intern(SymbolInfo { kind: SymbolKind::Distinct, ..SymbolInfo::function(name, 0) });
    }
    assert_eq!(search(&signature, &[], None).unwrap().sizes[0], 3);
    let at_most_two = parse_clause(&mut signature, "x = y | x = z | y = z");
    assert_eq!(search(&signature, &[at_most_two], None), None);
}

#[test]
fn a_variable_does_not_range_over_truth_values() {
    let (mut signature, mut clauses) = read(&["x = y", "a = a"]);
    let p = signature.intern(SymbolInfo { result: Sort::BOOLEAN, ..SymbolInfo::function("p", 1) });
    let (lhs, rhs) = (app(p, [&clauses[1].conclusions[0].lhs]), app(signature.truth(), [[]; 0]));
    clauses.push(Clause::goal(Equation { lhs, rhs, sort: Sort::BOOLEAN }));
    assert_eq!(search(&signature, &clauses, None).unwrap().sizes, [1, 2]);
}

#[test]
fn sorts_may_differ_in_size() {
    let (mut signature, mut clauses) = read(&["a != b", "b != c", "a != c"]);
    let sort = signature.add_sort("single");
    let [lhs, rhs] = [0, 1].map(|var| vec![Cell::var(Var(var))]);
    clauses.push(Clause::unit(Equation { lhs, rhs, sort }));
    assert_eq!(search(&signature, &clauses, None).unwrap().sizes, [3, 2, 1]);
}

#[test]
fn deep_terms_do_not_overflow_the_stack() {
    let (signature, mut clauses) = read(&["g(x) = x", "a != b"]);
    let depth = 20_000;
    let spine = (0..depth).map(|at| Cell::app(signature.named("g")[0], depth - at + 1));
    clauses[0].conclusions[0].lhs = spine.chain([Cell::var(Var(0))]).collect();
    assert_eq!(search(&signature, &clauses, None).unwrap().sizes[0], 2);
}

#[test]
fn the_memory_limit_ends_the_search() {
    let (signature, clauses) = read(&["p(s(x)) = x", "s(x) != o", "f(x,f(y,z)) = f(f(x,y),z)"]);
    let config = Config { only_size: None, memory_limit: Some(100_000) };
    let progress = Search::new(&signature, &clauses, config).run(u64::MAX, &Deadline::never());
    assert_eq!(progress, Progress::Exhausted);
}

/// The value of a term, straight from the definition.
pub(crate) fn value(model: &Model, term: &Term, assignment: &[u32]) -> u32 {
    match term.root() {
        Some(root) => model.table(root).get(term.args().map(|arg| value(model, arg, assignment))),
        None => assignment[term.vars().next().unwrap().index()],
    }
}

fn holds(model: &Model, clause: &Clause) -> bool {
    let mut assignments = Tuples::new(&vec![model.sizes[0]; clause.var_bound() as usize]);
    while let Some(at) = assignments.advance() {
        let is_true = |e: &Equation| value(model, &e.lhs, at) == value(model, &e.rhs, at);
        if clause.conditions.iter().all(is_true) && !clause.conclusions.iter().any(is_true) {
            return false;
        }
    }
    true
}

/// Whether there is a model of this size. On the way, the check is compared with the definition.
fn brute_force(theory: &Theory, size: u32) -> bool {
    let sizes = theory.uniform(size);
    let mut contents = Tuples::new(&vec![size; theory.entries(&sizes) as usize]);
    while let Some(values) = contents.advance() {
        let mut values = values.iter();
        let table =
            |symbol| Table::from_fn(theory.arg_sizes(symbol, &sizes), |_| *values.next().unwrap());
        let model = Model { tables: theory.symbols().map(table).collect(), sizes: sizes.clone() };
        let is_model = theory.clauses.iter().all(|clause| holds(&model, clause));
        assert_eq!(Check::new(model).advance(theory, u64::MAX, &mut 0), Some(is_model));
        if is_model {
            return true;
        }
    }
    false
}

/// A seeded random theory, and a size at which all its interpretations can be listed.
fn random_theory(seed: u64) -> (Signature, Vec<Clause>, u32) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (symbols, size): (&[(&str, usize)], u32) = match seed % 3 {
        0 => (&[("a", 0), ("b", 0), ("g", 1), ("f", 2)], 2),
        1 => (&[("a", 0), ("g", 1), ("i", 1)], 3),
        _ => (&[("a", 0), ("b", 0), ("g", 1)], 4),
    };
    let mut signature = Signature::default();
    for (name, arity) in symbols {
        signature.function(name, *arity);
    }
    let clause = |_| {
        let (conditions, conclusions) = [(0, 1), (0, 1), (1, 0), (1, 1), (0, 2)][rng.usize(..5)];
        let vars = rng.u32(..3);
        let mut term = || random_term(&mut rng, &signature, vars, 3);
        let mut list = |count| (0..count).map(|_| Equation::new(term(), term())).collect();
        Clause { conditions: list(conditions), conclusions: list(conclusions) }
    };
    let clauses = (0..2 + seed % 4).map(clause).collect();
    (signature, clauses, size)
}

#[test]
fn agrees_with_brute_force() {
    let mut satisfiable = 0;
    for seed in 0..300 {
        let (signature, clauses, size) = random_theory(seed);
        let expected = brute_force(&Theory::new(&signature, &clauses), size);
        for finder in COMPLETE_FINDERS {
            let found = size_found_by(finder, (&signature, &clauses), Some(size as usize));
            assert_eq!(found.is_some(), expected, "{finder}, seed {seed}");
        }
        let affine = size_found_by("affine", (&signature, &clauses), Some(size as usize));
        assert!(affine.is_none() || expected, "seed {seed}");
        if expected {
            assert!(search(&signature, &clauses, None).is_some(), "seed {seed}");
            satisfiable += 1;
        }
    }
    assert!((50..250).contains(&satisfiable), "{satisfiable}");
}
