//! The kernel accepts sound splits, and refuses each that is spoiled in one place.

use unfail_proof::Source::{Clause as Input, Lemma};
use unfail_proof::{Case, Chain, Proof, Refutation, Source, Split, Step};
use unfail_term::testing::{parse, parse_equation};
use unfail_term::{Cell, Clause, Signature, Sort, Symbol, TermBuf, Var};

use crate::Fault;

#[derive(Clone, Default)]
struct Sample {
    signature: Signature,
    clauses: Vec<Clause>,
    proof: Proof,
}

impl Sample {
    fn new(clauses: &[&str]) -> Sample {
        let mut sample = Sample::default();
        sample.clauses = clauses.iter().map(|text| sample.clause(text)).collect();
        sample
    }

    /// Literals with `|` between them.
    fn clause(&mut self, text: &str) -> Clause {
        let mut clause = Clause::default();
        for literal in text.split(" | ") {
            let list = if literal.contains("!=") {
                &mut clause.conditions
            } else {
                &mut clause.conclusions
            };
            list.push(parse_equation(&mut self.signature, &literal.replace("!=", "=")));
        }
        clause
    }

    /// Each step is its source, its position and its result.
    fn chain(&mut self, start: &str, steps: &[(Source, usize, &str)]) -> Chain {
        let mut chain = Chain::new(Sort::INDIVIDUAL, parse(&mut self.signature, start));
        for &(by, position, result) in steps {
            let result = parse(&mut self.signature, result);
            chain.steps.push(Step {
                by,
                reversed: false,
                position,
                result,
                conditions: Vec::new(),
            });
        }
        chain
    }

    fn split(&mut self, clause: usize, instance: &str, cases: &[usize]) -> Refutation {
        let split = Some(Split { instance: self.clause(instance), cases: cases.to_vec() });
        Refutation { clause, conditions: Vec::new(), split }
    }

    fn case(&mut self, assumption: &str, refutation: Refutation) {
        let assumption = self.clause(assumption);
        self.proof.cases.push(Case { assumption, refutation });
    }

    fn fault(&self) -> Option<Fault> {
        crate::proof(&self.signature, &self.clauses, &self.proof).err().map(|it| it.fault)
    }

    fn fault_after(&self, change: impl FnOnce(&mut Proof)) -> Option<Fault> {
        let mut sample = self.clone();
        change(&mut sample.proof);
        sample.fault()
    }
}

fn contradiction(clause: usize, chain: Chain) -> Refutation {
    Refutation { clause, conditions: vec![chain], split: None }
}

/// A split with a proved condition and a case with a variable. The other case is split again.
fn nested() -> Sample {
    let mut it = Sample::new(&[
        "g(x) != c | f(x) = b | h(y) = y",
        "g(a) = c",
        "b = d | b = e",
        "f(a) != d",
        "f(a) != e",
        "h(c) != c",
    ]);
    it.proof.lemmas = vec![it.chain("f(a)", &[(Input(6), 0, "b")])];
    let inner = it.split(2, "b = d | b = e", &[1, 2]);
    it.case("f(a) = b", inner);
    for (case, goal, value) in [(7, 3, "d"), (8, 4, "e")] {
        let chain = it.chain("f(a)", &[(Lemma(0), 0, "b"), (Input(case), 0, value)]);
        it.case(&format!("b = {value}"), contradiction(goal, chain));
    }
    let chain = it.chain("h(c)", &[(Input(9), 0, "c")]);
    it.case("h(y) = y", contradiction(5, chain));
    let conditions = vec![it.chain("g(a)", &[(Input(1), 0, "c")])];
    let outer = it.split(0, "g(a) != c | f(a) = b | h(y) = y", &[0, 3]);
    it.proof.refutation = Some(Refutation { conditions, ..outer });
    it
}

fn refutation(proof: &mut Proof, at: usize) -> &mut Refutation {
    let cases = proof.cases.iter_mut().map(|case| &mut case.refutation);
    proof.refutation.iter_mut().chain(cases).nth(at).unwrap()
}

fn split(proof: &mut Proof, at: usize) -> &mut Split {
    refutation(proof, at).split.as_mut().unwrap()
}

/// The terms of every assumption and of every instance.
fn terms(proof: &mut Proof) -> Vec<&mut TermBuf> {
    let mut clauses = Vec::new();
    let mut splits = vec![&mut proof.refutation.as_mut().unwrap().split];
    for Case { assumption, refutation } in &mut proof.cases {
        clauses.push(assumption);
        splits.push(&mut refutation.split);
    }
    clauses.extend(splits.into_iter().flatten().map(|split| &mut split.instance));
    let equations =
        clauses.into_iter().flat_map(|c| c.conditions.iter_mut().chain(&mut c.conclusions));
    equations.flat_map(|equation| [&mut equation.lhs, &mut equation.rhs]).collect()
}

#[test]
fn a_split_that_is_spoiled_at_any_place_is_refused() {
    let sample = nested();
    assert_eq!(sample.fault(), None);
    let refused = |change: &dyn Fn(&mut Proof)| {
        let mut spoiled = sample.clone();
        change(&mut spoiled.proof);
        assert!(spoiled.proof == sample.proof || spoiled.fault().is_some(), "{:?}", spoiled.proof);
    };
    let lengths: Vec<usize> =
        terms(&mut sample.proof.clone()).iter().map(|term| term.len()).collect();
    for (term, at) in (0..).zip(lengths).flat_map(|(term, len)| (0..len).map(move |at| (term, at)))
    {
        refused(&|proof| terms(proof)[term][at] = Cell::var(Var(7)));
        for symbol in 0..=sample.signature.len() as u32 {
            refused(&|proof| {
                let cell = &mut terms(proof).swap_remove(term)[at];
                *cell = Cell::app(Symbol(symbol), cell.size());
            });
        }
    }
    for (at, number) in (0..5).flat_map(|at| (0..12).map(move |number| (at, number))) {
        refused(&|proof| refutation(proof, at).clause = number);
        refused(&|proof| refutation(proof, at).conditions.clear());
        refused(&|proof| refutation(proof, at).split = None);
        // Lemma 0 says what case 0 assumes.
        for step in usize::from(number == 6)..2 {
            refused(&|proof| {
                let chain = refutation(proof, at).conditions.first_mut();
                chain
                    .and_then(|c| c.steps.get_mut(step))
                    .into_iter()
                    .for_each(|s| s.by = Input(number));
            });
        }
    }
    for (at, place) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        refused(&|proof| _ = split(proof, at).cases.remove(place));
        refused(&|proof| _ = split(proof, at).instance.conclusions.remove(place));
        (0..6).for_each(|case| refused(&|proof| split(proof, at).cases[place] = case));
    }
    for case in 0..4 {
        refused(&|proof| _ = proof.cases.remove(case));
        refused(&|proof| {
            let Clause { conditions, conclusions } = &mut proof.cases[case].assumption;
            std::mem::swap(conditions, conclusions);
        });
    }
}

#[test]
fn nothing_outlives_its_case() {
    let sample = nested();
    let outside = Some(Fault::OutsideCase);
    assert_eq!(sample.fault_after(|proof| proof.refutation = None), outside);
    for case in 0..4 {
        let lift =
            |proof: &mut Proof| proof.refutation = Some(proof.cases[case].refutation.clone());
        assert_eq!(sample.fault_after(lift), outside);
    }
    // The second case borrows the contradiction of the first, or of one within the other branch.
    for (case, lender) in [(2, 1), (1, 2), (3, 1), (0, 3)] {
        let borrow = |proof: &mut Proof| {
            proof.cases[case].refutation = proof.cases[lender].refutation.clone()
        };
        assert_eq!(sample.fault_after(borrow), outside);
    }
}

#[test]
fn a_case_is_not_refuted_by_its_own_split() {
    let mut it = Sample::new(&["a = b | a = c"]);
    let split = it.split(0, "a = b | a = c", &[0, 1]);
    it.case("a = b", split.clone());
    it.case("a = c", split.clone());
    it.proof.refutation = Some(split);
    assert_eq!(it.fault(), Some(Fault::UnknownSource));
}

#[test]
fn parts_that_share_a_variable_are_not_cases() {
    for (second, fault) in [("f(y) = b", None), ("f(x) = b", Some(Fault::SharedVariable))] {
        let disjunction = format!("f(x) = a | {second}");
        let mut it = Sample::new(&[&disjunction, "f(c) != a", "f(d) != b"]);
        let first = it.chain("f(c)", &[(Input(3), 0, "a")]);
        it.case("f(x) = a", contradiction(1, first));
        let other = it.chain("f(d)", &[(Input(4), 0, "b")]);
        it.case(second, contradiction(2, other));
        it.proof.refutation = Some(it.split(0, &disjunction, &[0, 1]));
        assert_eq!(it.fault(), fault);
        if fault.is_some() {
            // Nor may the instance pull them apart.
            it.proof.cases[1].assumption = it.clause("f(y) = b");
            it.proof.refutation = Some(it.split(0, "f(x) = a | f(y) = b", &[0, 1]));
            assert_eq!(it.fault(), Some(Fault::NotAnInstance));
        }
    }
}
