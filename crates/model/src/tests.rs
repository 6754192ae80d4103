//! The search against brute force, and on theories whose least models are known.

use unfail_term::testing::{parse_clause, random_term};
use unfail_term::{
    Cell, Clause, Deadline, Equation, Signature, Sort, SymbolInfo, SymbolKind, Var, app,
};

use crate::theory::Theory;
use crate::{Config, Model, Progress, Search, Table, Tuples, evaluate};

pub(crate) fn read(texts: &[&str]) -> (Signature, Vec<Clause>) {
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

const GROUP: [&str; 3] = ["f(f(x,y),z) = f(x,f(y,z))", "f(x,e) = x", "f(x,i(x)) = e"];

#[test]
fn the_least_noncommutative_group_has_six_elements() {
    let (signature, clauses) = read(&[&GROUP[..], &["f(a,b) != f(b,a)"]].concat());
    assert_eq!(search(&signature, &clauses, None).unwrap().sizes[0], 6);
    for size in 0..=8 {
        let found = search(&signature, &clauses, Some(size)).map(|model| model.sizes[0] as usize);
        assert_eq!(found, [6, 8].contains(&size).then_some(size));
    }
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

fn brute_force(theory: &Theory, size: u32) -> bool {
    let sizes = theory.uniform(size);
    let mut contents = Tuples::new(&vec![size; theory.entries(&sizes) as usize]);
    while let Some(values) = contents.advance() {
        let mut values = values.iter();
        let table =
            |symbol| Table::from_fn(theory.arg_sizes(symbol, &sizes), |_| *values.next().unwrap());
        let model = Model { tables: theory.symbols().map(table).collect(), sizes: sizes.clone() };
        if evaluate::satisfies(&model, theory, &Deadline::never()).unwrap() {
            return true;
        }
    }
    false
}

/// A seeded random theory, and a size at which all its interpretations can be listed.
pub(crate) fn random_theory(seed: u64) -> (Signature, Vec<Clause>, u32) {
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
        let found = search(&signature, &clauses, Some(size as usize));
        assert_eq!(found.is_some(), expected, "seed {seed}");
        if expected {
            assert!(search(&signature, &clauses, None).is_some(), "seed {seed}");
            satisfiable += 1;
        }
    }
    assert!((50..250).contains(&satisfiable), "{satisfiable}");
}
