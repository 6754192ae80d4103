//! The enumeration against brute force, and against counts that are known.

use std::collections::BTreeSet;

use unfail_check::model::{Judgement, judge};
use unfail_logic::{Binder, Connective, Formula, InputFormula, Language, Quantifier, Role};
use unfail_term::testing::parse_clause;
use unfail_term::{Cell, Equation, Signature, SymbolInfo, SymbolKind, TermBuf, Var, app};

use super::*;
use crate::{Element, Table, Tuples};

fn state(problem: &mut Problem, role: Role, formula: Formula) {
    let variables = formula.binders().map(|binder| format!("X{}", binder.var.0)).collect();
    let (name, language, file) = ("f".to_owned(), Language::Tff, "test".into());
    problem.formulas.push(InputFormula { name, role, language, formula, variables, file, line: 1 });
}

fn read(axioms: &[&str], goal: Option<&str>) -> Problem {
    let mut problem = Problem::default();
    let axioms = axioms.iter().map(|&text| (Role::Axiom, text));
    for (role, text) in axioms.chain(goal.map(|text| (Role::Conjecture, text))) {
        let mut clause = parse_clause(&mut problem.signature, text);
        clause.canonicalize();
        let formula = Formula::from_clause(&problem.signature, &clause);
        state(&mut problem, role, formula);
    }
    problem
}

fn limits(threads: usize) -> Limits {
    Limits { threads, memory: None, deadline: Deadline::never() }
}

fn start(problem: &Problem, sizes: &[u32], limits: &Limits) -> Enumeration {
    Enumeration::new(Arc::new(problem.clone()), &problem.conjectures(), sizes, limits).unwrap()
}

fn models(enumeration: Enumeration) -> Vec<Model> {
    enumeration.map(|found| found.unwrap().model).collect()
}

fn counts(axioms: &[&str], goal: Option<&str>, sizes: impl IntoIterator<Item = u32>) -> Vec<usize> {
    let problem = read(axioms, goal);
    sizes.into_iter().map(|size| models(start(&problem, &[size, 2], &limits(1))).len()).collect()
}

const ASSOCIATIVE: &str = "f(f(x,y),z) = f(x,f(y,z))";
const GROUP: [&str; 3] = [ASSOCIATIVE, "f(e,x) = x", "f(i(x),x) = e"];
const LOOP: [&str; 6] = [
    "f(e,x) = x",
    "f(x,e) = x",
    "f(x,l(x,y)) = y",
    "l(x,f(x,y)) = y",
    "f(r(x,y),y) = x",
    "r(f(x,y),y) = x",
];
const LATTICE: [&str; 6] = [
    ASSOCIATIVE,
    "g(g(x,y),z) = g(x,g(y,z))",
    "f(x,y) = f(y,x)",
    "g(x,y) = g(y,x)",
    "f(x,g(x,y)) = x",
    "g(x,f(x,y)) = x",
];
const RNG: [&str; 7] = [
    ASSOCIATIVE,
    "f(x,y) = f(y,x)",
    "f(e,x) = x",
    "f(i(x),x) = e",
    "g(g(x,y),z) = g(x,g(y,z))",
    "g(x,f(y,z)) = f(g(x,y),g(x,z))",
    "g(f(x,y),z) = f(g(x,z),g(y,z))",
];

#[test]
fn classical_structures_have_their_known_counts() {
    assert_eq!(counts(&[ASSOCIATIVE], None, 1..=5), [1, 5, 24, 188, 1915]);
    assert_eq!(counts(&GROUP, None, 1..=12), [1, 1, 1, 2, 1, 2, 1, 5, 2, 2, 1, 5]);
    assert_eq!(counts(&LOOP, None, 1..=6), [1, 1, 1, 2, 6, 109]);
    assert_eq!(counts(&LATTICE, None, 1..=7), [1, 1, 1, 2, 5, 15, 53]);
    assert_eq!(counts(&RNG, None, 1..=8), [1, 2, 2, 11, 2, 4, 2, 52]);
    assert_eq!(counts(&["f(x,y) = f(x,y)"], None, 1..=3), [1, 10, 3330]);
    assert_eq!(counts(&["g(x) = g(x)"], None, 1..=8), [1, 3, 7, 19, 47, 130, 343, 951]);
}

#[test]
fn where_the_goal_fails_does_not_tell_models_apart() {
    assert_eq!(counts(&GROUP, Some("f(x,y) = f(y,x)"), 5..=8), [0, 1, 0, 2]);
}

#[test]
fn a_large_group_of_automorphisms_is_not_listed() {
    assert_eq!(counts(&["g(g(x)) = x"], None, [30]), [16]);
    assert_eq!(counts(&["f(x,y) = x"], None, [20]), [1]);
    assert_eq!(counts(&["g(x) = x"], None, [Enumeration::MAX_SIZE]), [1]);
}

#[test]
fn threads_find_the_same_models_as_one() {
    let problem = read(&[ASSOCIATIVE], None);
    let sorted = |enumeration| {
        let mut all: Vec<_> = models(enumeration).iter().map(entries).collect();
        all.sort();
        all
    };
    let mut shared = start(&problem, &[5, 2], &limits(1));
    shared.crew.hire(4);
    assert_eq!(sorted(shared), sorted(start(&problem, &[5, 2], &limits(1))));
}

#[test]
fn an_endless_list_is_lazy_and_says_that_it_was_stopped() {
    let limits = limits(1);
    let mut magmas = start(&read(&["f(x,y) = f(x,y)"], None), &[6, 2], &limits);
    magmas.crew.hire(2);
    assert!(magmas.by_ref().take(5000).all(|found| found.is_ok()));
    limits.deadline.cancel();
    assert_eq!(magmas.last().unwrap().unwrap_err(), Stop::Interrupted);
}

/// Every entry of every table.
fn entries(model: &Model) -> Vec<Element> {
    model.tables.iter().flat_map(Table::values).copied().collect()
}

/// For each sort a permutation, in every way that leaves truth values alone.
fn renamings(sizes: &[u32]) -> Vec<Vec<Vec<Element>>> {
    let mut all = vec![Vec::new()];
    for (sort, &size) in sizes.iter().enumerate() {
        let (mut longer, mut maps) = (Vec::new(), Tuples::new(&vec![size; size as usize]));
        while let Some(map) = maps.advance() {
            if (0..size).all(|element| map.contains(&element))
                && (sort != Sort::BOOLEAN.index() || map == [0, 1])
            {
                longer.extend(all.iter().map(|start| [&start[..], &[map.to_vec()]].concat()));
            }
        }
        all = longer;
    }
    all
}

/// What isomorphic models have in common.
fn class(signature: &Signature, model: &Model, renamings: &[Vec<Vec<Element>>]) -> Vec<Element> {
    let renamed = |maps: &Vec<Vec<Element>>| {
        let mut all = Vec::new();
        for symbol in signature.symbols() {
            let (info, table) = (signature.info(symbol), model.table(symbol));
            let mut tuples = Tuples::new(table.sizes());
            while let Some(args) = tuples.advance() {
                let args = args.iter().zip(&info.args).map(|(&x, s)| maps[s.index()][x as usize]);
                let value = table.get(args);
                all.extend(
                    (0..).zip(&maps[info.result.index()]).find(|x| *x.1 == value).map(|x| x.0),
                );
            }
        }
        all
    };
    renamings.iter().map(renamed).min().unwrap()
}

/// The number of values of each entry.
fn ranges(signature: &Signature, sizes: &[u32]) -> Vec<u32> {
    let table = |symbol| {
        let info = signature.info(symbol);
        let entries: u32 = info.args.iter().map(|sort| sizes[sort.index()]).product();
        let range = if info.kind == SymbolKind::True { 1 } else { sizes[info.result.index()] };
        vec![range; entries as usize]
    };
    signature.symbols().flat_map(table).collect()
}

fn brute_force(problem: &Problem, sizes: &[u32]) -> Vec<Vec<Element>> {
    let (signature, renamings) = (&problem.signature, renamings(sizes));
    let (mut classes, mut all) = (BTreeSet::new(), Tuples::new(&ranges(signature, sizes)));
    while let Some(values) = all.advance() {
        let (mut values, mut objects) = (values.iter(), Vec::new());
        let table = |symbol| {
            let info = signature.info(symbol);
            let shape = info.args.iter().map(|sort| sizes[sort.index()]).collect();
            let least = u32::from(info.kind == SymbolKind::True);
            let table = Table::from_fn(shape, |_| least + values.next().unwrap());
            objects.extend((info.kind == SymbolKind::Distinct).then(|| table.values()[0]));
            table
        };
        let model =
            Model { sizes: sizes.to_vec(), tables: signature.symbols().map(table).collect() };
        let judgement = judge(&model, problem, &problem.conjectures(), &Deadline::never());
        if matches!(judgement, Ok(Judgement::Satisfies | Judgement::Refutes(_)))
            && BTreeSet::from_iter(&objects).len() == objects.len()
        {
            classes.insert(class(signature, &model, &renamings));
        }
    }
    classes.into_iter().collect()
}

struct Random {
    rng: fastrand::Rng,
    signature: Signature,
    /// The sorts of terms.
    sorts: Vec<Sort>,
    scope: Vec<Binder>,
    vars: u32,
}

impl Random {
    fn sort(&mut self) -> Sort {
        self.sorts[self.rng.usize(..self.sorts.len())]
    }

    fn add_symbol(&mut self) {
        let args: Vec<Sort> =
            (0..[0, 0, 1, 1, 1, 2, 2, 3][self.rng.usize(..8)]).map(|_| self.sort()).collect();
        let (result, kind) = match self.rng.u32(..6) {
            0 | 1 => (Sort::BOOLEAN, SymbolKind::User),
            2 | 3 if args.is_empty() => (Sort::INDIVIDUAL, SymbolKind::Distinct),
            _ => (self.sort(), SymbolKind::User),
        };
        let name = format!("s{}", self.signature.len());
        self.signature.intern(SymbolInfo { name, args, result, kind });
    }

    fn term(&mut self, sort: Sort, depth: u32) -> Option<TermBuf> {
        let signature = &self.signature;
        let roots = signature.symbols().filter(|&symbol| {
            let info = signature.info(symbol);
            info.result == sort
                && info.kind != SymbolKind::True
                && (depth > 0 || info.args.is_empty())
        });
        let root = self.rng.choice(roots.collect::<Vec<_>>());
        let vars: Vec<_> = self.scope.iter().filter(|binder| binder.sort == sort).collect();
        match self.rng.choice(vars) {
            Some(x) if root.is_none() || self.rng.u32(..=depth + 1) <= 1 => {
                Some(vec![Cell::var(x.var)])
            }
            _ => {
                let sorts = signature.info(root?).args.clone().into_iter();
                let args: Option<Vec<_>> = sorts.map(|sort| self.term(sort, depth - 1)).collect();
                Some(app(root?, &args?))
            }
        }
    }

    fn quantified(&mut self, quantifier: Quantifier, count: u32, depth: u32) -> Formula {
        let binders: Vec<Binder> = (self.vars..self.vars + count)
            .map(|n| Binder { var: Var(n), sort: self.sort() })
            .collect();
        self.vars += count;
        self.scope.extend(&binders);
        let body = self.formula(depth);
        self.scope.truncate(self.scope.len() - binders.len());
        Formula::quantified(quantifier, binders, body)
    }

    fn formula(&mut self, depth: u32) -> Formula {
        match if depth == 0 { 9 } else { self.rng.u32(..9) } {
            0 => self.formula(depth - 1).negated(),
            1 | 2 => Formula::Or(vec![self.formula(depth - 1), self.formula(depth - 1)]),
            kind @ (3 | 4) => {
                let connective = if kind == 3 { Connective::Implies } else { Connective::Iff };
                Formula::binary(connective, self.formula(depth - 1), self.formula(depth - 1))
            }
            5 => self.quantified(Quantifier::Exists, 1, depth - 1),
            6 => self.quantified(Quantifier::Forall, 1, depth - 1),
            _ => match self.term(Sort::BOOLEAN, 3).filter(|_| self.rng.bool()) {
                Some(atom) => Formula::predicate(&mut self.signature, atom),
                None => {
                    let sort = self.sort();
                    match (self.term(sort, 3), self.term(sort, 2)) {
                        (Some(lhs), Some(rhs)) => Formula::Atom(Equation { lhs, rhs, sort }),
                        _ => Formula::Constant(true),
                    }
                }
            },
        }
    }
}

/// A problem and sizes at which there are at most `most` interpretations.
fn random_problem(seed: u64, most: f64) -> (Problem, Vec<u32>) {
    let (rng, signature) = (fastrand::Rng::with_seed(seed), Signature::default());
    let mut random =
        Random { rng, signature, sorts: vec![Sort::INDIVIDUAL], scope: Vec::new(), vars: 0 };
    let mut sizes = vec![random.rng.u32(2..=5), 2];
    if random.rng.u32(..3) == 0 {
        random.sorts.push(random.signature.add_sort("t"));
        sizes[0] = random.rng.u32(1..=3);
        sizes.push(random.rng.u32(1..=3));
    }
    for _ in 0..random.rng.u32(2..8) {
        let before = random.signature.clone();
        random.add_symbol();
        if ranges(&random.signature, &sizes).into_iter().map(f64::from).product::<f64>() > most {
            random.signature = before;
        }
    }
    let mut problem = Problem::default();
    for index in 0..random.rng.u32(1..=3) {
        let role = if index == 0 && random.rng.bool() { Role::Conjecture } else { Role::Axiom };
        random.vars = 0;
        let count = random.rng.u32(1..=3);
        let quantifier =
            [Quantifier::Forall, Quantifier::Exists][usize::from(random.rng.u32(..4) == 0)];
        state(&mut problem, role, random.quantified(quantifier, count, 2));
    }
    problem.signature = random.signature;
    (problem, sizes)
}

#[test]
fn agrees_with_brute_force() {
    let (mut several, mut scouted) = (0, 0);
    for seed in 0..400 {
        let (problem, sizes) = random_problem(seed, 4000.0);
        let (expected, renamings) = (brute_force(&problem, &sizes), renamings(&sizes));
        let check = |enumeration: Enumeration, how: &str| {
            let class = |model| class(&problem.signature, model, &renamings);
            let found = models(enumeration);
            let mut classes: Vec<_> = found.iter().map(class).collect();
            classes.sort();
            assert_eq!(classes, expected, "seed {seed}, {how}");
        };
        let plain = start(&problem, &sizes, &limits(1));
        let tight = plain.census.layout.sink() as usize * 340 + 1000;
        check(plain, "alone");
        let limits = Limits { memory: Some(tight), ..limits(1) };
        check(start(&problem, &sizes, &limits), "with few instances");
        let mut early = start(&problem, &sizes, &super::tests::limits(1));
        let is_open = early.scout(1 << 26).unwrap();
        assert!(is_open || expected.is_empty(), "seed {seed}");
        scouted += usize::from(early.scouted.is_some());
        check(early, "after the scout");
        several += usize::from(expected.len() > 5);
    }
    assert!(several > 100 && scouted > 100, "{several} {scouted}");
}
