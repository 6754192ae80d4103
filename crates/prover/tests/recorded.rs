//! The counted work and the results of some dozens of runs, against `recorded.txt`.
//!
//! A change that is not meant to alter the search leaves that file as it is. After one that is,
//! record it again with `UPDATE_RECORDED=1 cargo test -p unfail-prover --test recorded`.

use std::fmt::Write;

use unfail_order::OrderKind;
use unfail_proof::{Chain, Proof, Source};
use unfail_prover::convergence::{Limits, complete};
use unfail_prover::{
    Attempt, Class, Outcome, Prepared, Schedule, Statistics, UserOrdering, Verdict, rehearse,
};
use unfail_term::testing::{parse_clause, parse_equation};
use unfail_term::{Clause, Deadline, Equation, Signature, Term};

const WORK: u64 = 3_000_000;

const GROUP: &str = "f(f(x,y),z) = f(x,f(y,z)); f(x,e) = x; f(x,i(x)) = e";
const RING: &str = "p(p(x,y),z) = p(x,p(y,z)); p(x,y) = p(y,x); p(x,o) = x; p(x,n(x)) = o;
    m(m(x,y),z) = m(x,m(y,z)); m(x,p(y,z)) = p(m(x,y),m(x,z)); m(p(x,y),z) = p(m(x,z),m(y,z))";
const LATTICE: &str = "j(j(x,y),z) = j(x,j(y,z)); j(x,y) = j(y,x); m(m(x,y),z) = m(x,m(y,z));
    m(x,y) = m(y,x); j(x,m(x,y)) = x; m(x,j(x,y)) = x";
const COMBINATORS: &str = "p(p(p(s,x),y),z) = p(p(x,z),p(y,z)); p(p(k,x),y) = x";

/// A name, a theory, and the clauses that are added to it.
const PROBLEMS: [(&str, &str, &str); 14] = [
    ("exponent-2", GROUP, "f(x,x) = e; f(a,b) != f(b,a)"),
    ("exponent-3", GROUP, "f(x,f(x,x)) = e; k(x,y) = f(x,f(y,f(i(x),i(y)))); k(k(a,b),b) != e"),
    ("free-group", GROUP, "f(a,b) != f(b,a)"),
    ("boolean-ring", RING, "m(x,x) = x; m(a,b) != m(b,a)"),
    ("cubic-ring", RING, "m(x,m(x,x)) = x; p(a,p(a,p(a,p(a,p(a,a))))) != o"),
    ("distributive", LATTICE, "m(x,j(y,z)) = j(m(x,y),m(x,z)); j(a,m(b,c)) != m(j(a,b),j(a,c))"),
    ("semilattice", "", "f(f(x,y),z) = f(x,f(y,z)); f(x,y) = f(y,x); f(x,x) = x; f(a,b) != a"),
    ("self-application", COMBINATORS, "p(x,g(x)) != p(g(x),g(x))"),
    (
        "fixed-point",
        COMBINATORS,
        "p(i,x) = x; o = p(p(s,p(k,p(s,i))),p(p(s,i),i)); p(p(o,o),c) != p(c,p(p(o,o),c))",
    ),
    (
        "detachment",
        "t(c(x,y)) = o & t(x) = o => t(y) = o",
        "t(c(x,c(y,x))) = o; t(c(c(x,c(y,z)),c(c(x,y),c(x,z)))) = o;
         t(c(c(a,b),c(c(b,d),c(a,d)))) != o",
    ),
    (
        "encoded",
        "q(x,x,y,z) = y; q(f(x,z),f(y,z),x,y) = y",
        "f(f(x,y),z) = f(x,f(y,z)); f(x,f(y,y)) = f(y,f(y,x)); f(a,f(b,b)) = f(c,f(b,b)); a != c",
    ),
    ("lost-variable", "", "f(x,y) = g(x,z); f(f(x,y),z) = h(y); h(a) != h(b)"),
    ("projection", "", "f(x,f(y,x)) = f(x,f(z,z)); f(f(x,y),y) = x; f(a,b) != f(b,a)"),
    ("magma", "", "f(f(y,x),f(f(x,z),z)) = x; f(a,f(b,a)) != f(f(b,b),a)"),
];

/// Between them they set every key.
const SPECS: [&str; 14] = [
    "plain",
    "default",
    "order=lpo,flatten=ground,cancel=on,lookahead=4,reducts=50,backward=on",
    "weights=zero,ordered=on,age=3,join=none,select=lightest,apart=150,lazy=120,inherit=300",
    "weights=leaves,prime=off,names=low,flatten=goal,connected=off,name=4",
    "order=lpo,precedence=random,seed=2,defined=high,join=unorientable,decode=off",
    "order=lpo,precedence=algebra,sums=solve,rotations=off,own=80,inherit=40",
    "precedence=inverse,weights=arity,sums=cancel,cancel=on,lookahead=0",
    "precedence=rare,weights=rare,heavier=1,lighter=3,var=7,distinct=60,repeat=0,depth=120",
    "precedence=frequent,weights=frequent,unary=3,constant=22,foreign=200,skolems=high",
    "precedence=arity,weights=random,unorientable=150,ground=60,condition=10,goal=25,size=30",
    "defined=high,reducts=400,step=16",
    "axioms=4,relevance=near,defined=low,skolems=any,names=any",
    "axioms=5,order=lpo",
];

/// FNV-1a, which no release of Rust changes.
struct Digest(u64);

impl Digest {
    fn new() -> Digest {
        Digest(0xcbf2_9ce4_8422_2325)
    }

    fn number(&mut self, number: usize) {
        self.0 = (self.0 ^ number as u64).wrapping_mul(0x0100_0000_01b3);
    }

    fn term(&mut self, term: &Term) {
        term.iter().for_each(|cell| self.number(cell.head() as usize));
    }

    fn equations<'a>(&mut self, equations: impl IntoIterator<Item = &'a Equation>) {
        equations.into_iter().flat_map(Equation::sides).for_each(|side| self.term(side));
    }

    /// What a chain states and cites, however its steps are grouped.
    fn chain(&mut self, chain: &Chain) {
        self.equations([&chain.equation()]);
        let mut sources: Vec<Source> = chain.steps.iter().map(|step| step.by).collect();
        sources.sort();
        sources.dedup();
        sources.iter().flat_map(|by| format!("{by:?}").into_bytes()).for_each(|byte| {
            self.number(byte.into());
        });
    }

    fn proof(&mut self, proof: &Proof) {
        let last = proof.refutation.iter().flat_map(|refutation| &refutation.conditions);
        proof.lemmas.iter().chain(last).for_each(|chain| self.chain(chain));
    }
}

fn problem(name: &str) -> (Signature, Vec<Clause>) {
    let (_, theory, rest) = PROBLEMS.iter().find(|problem| problem.0 == name).unwrap();
    let mut signature = Signature::default();
    let texts = theory.split(';').chain(rest.split(';')).filter(|text| !text.is_empty());
    let clauses = texts.map(|text| parse_clause(&mut signature, text)).collect();
    (signature, clauses)
}

fn describe(verdict: Option<&Verdict>, statistics: Statistics, mut digest: Digest) -> String {
    let kind = match verdict {
        Some(Verdict::Refuted(proof)) => {
            digest.proof(proof);
            "refuted"
        }
        Some(Verdict::Saturated(saturation)) => {
            digest.equations(saturation.rules.iter().chain(&saturation.equations));
            "saturated"
        }
        Some(Verdict::Model(_)) => "model",
        Some(Verdict::Stopped(_)) | None => "open",
    };
    let counts = statistics.counters().filter(|(name, _)| !["work", "bytes"].contains(name));
    counts.for_each(|(_, count)| digest.number(count as usize));
    // The work of a run that ran dry holds that of the checker, which is no part of the search.
    let work = if statistics.passive == 0 && kind != "refuted" { 0 } else { statistics.work };
    format!("{kind} work={work} given={} {:016x}", statistics.engine.given, digest.0)
}

fn finish(mut attempt: Attempt, shed_to: Option<usize>) -> String {
    let mut verdict = attempt.run(WORK / 2, &Deadline::never());
    if verdict.is_none() {
        shed_to.into_iter().for_each(|bytes| attempt.completion.shed(bytes));
        verdict = attempt.run(WORK / 2, &Deadline::never());
    }
    let mut digest = Digest::new();
    attempt.completion.system().iter().for_each(|unit| digest.equations([&unit.equation]));
    for inference in attempt.completion.take_inferences() {
        digest.number(inference.rule.name().len());
        inference.premises.iter().for_each(|&premise| digest.number(premise));
        digest.equations(inference.result.equations());
    }
    describe(verdict.as_ref(), attempt.statistics(), digest)
}

fn single_runs(text: &mut String) {
    for (row, (name, ..)) in PROBLEMS.iter().enumerate() {
        let (signature, clauses) = problem(name);
        let prepared = Prepared::new(&signature, &clauses);
        let suits = |spec: &str| {
            name.ends_with("ring") && spec.contains("sums")
                || *name == "fixed-point" && spec.contains("reducts")
        };
        for (column, spec) in SPECS.iter().enumerate() {
            if column < 2 || (row + column) % 3 == 0 || suits(spec) {
                let attempt = Attempt::new(&prepared, &spec.parse().unwrap(), false);
                _ = writeln!(text, "{name} #{column}: {}", finish(attempt, None));
            }
        }
        let traced = Attempt::new(&prepared, &SPECS[[1, 6, 2][row % 3]].parse().unwrap(), true);
        _ = writeln!(text, "{name} traced: {}", finish(traced, None));
        if row % 3 == 1 {
            let attempt = Attempt::new(&prepared, &"lookahead=6".parse().unwrap(), false);
            _ = writeln!(text, "{name} shed: {}", finish(attempt, Some(100_000)));
        }
        if row % 2 == 0 {
            let kind = [OrderKind::Lpo, OrderKind::Kbo][row / 2 % 2];
            let user = UserOrdering { kind, precedence: Vec::new(), weights: Vec::new() };
            let attempt = Attempt::with_ordering(&prepared, &user, false).unwrap();
            _ = writeln!(text, "{name} {kind:?}: {}", finish(attempt, None));
        }
    }
}

fn portfolios(text: &mut String) {
    let exchange = "1100 flatten=goal,lookahead=9\n1200 order=lpo,imports=100\n9000 imports=100";
    for name in ["exponent-3", "cubic-ring", "self-application", "detachment"] {
        let (signature, clauses) = problem(name);
        let class = Prepared::new(&signature, &clauses).class();
        let Schedule { specs, steps } = Schedule::tuned(class);
        // The search for models has tests of its own.
        let steps = steps.iter().filter(|(index, _)| specs[*index] != "models");
        let tuned: String =
            steps.map(|(index, work)| format!("{} {}\n", work / 1000, specs[*index])).collect();
        for steps in [&tuned, exchange].into_iter().take(1 + usize::from(class == Class::Ring)) {
            let schedule = format!("[{}]\n{steps}", class.name());
            let Outcome { verdict, statistics, .. } =
                rehearse(Prepared::new(&signature, &clauses), &schedule, 4 * WORK);
            let line = describe(Some(&verdict), statistics, Digest::new());
            _ = writeln!(text, "{name} portfolio: {line}");
        }
    }
}

fn completions(text: &mut String) {
    for (name, equations) in [
        ("groups", GROUP),
        ("central", "f(f(x,y),f(y,z)) = y"),
        ("divergent", "f(g(f(x))) = g(f(x)); h(x) = g(f(x))"),
    ] {
        let mut signature = Signature::default();
        let equations: Vec<Equation> =
            equations.split(';').map(|text| parse_equation(&mut signature, text)).collect();
        let system =
            complete(&signature, &equations, equations.len(), None, &Limits::default(), &mut ())
                .unwrap();
        let mut digest = Digest::new();
        digest.equations(&system.rules);
        digest.proof(&system.proof);
        _ = writeln!(text, "{name} completed: rules={} {:016x}", system.rules.len(), digest.0);
    }
}

#[test]
fn the_search_is_as_recorded() {
    let mut text = String::new();
    single_runs(&mut text);
    portfolios(&mut text);
    completions(&mut text);
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/recorded.txt");
    if std::env::var_os("UPDATE_RECORDED").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    let recorded = std::fs::read_to_string(path).unwrap();
    let changed: Vec<_> = recorded.lines().zip(text.lines()).filter(|(a, b)| a != b).collect();
    assert!(changed.is_empty(), "recorded, and now: {changed:#?}");
    assert_eq!(recorded.lines().count(), text.lines().count());
}
