//! The kernel accepts sound proofs and names the fault in each kind of unsound one.

use unfail_term::testing::{parse, parse_clause, parse_equation};
use unfail_term::{Cell, Clause, Equation, Signature, Sort, Symbol, SymbolInfo, Var};

use unfail_proof::Source::{Clause as Input, Definition, Lemma};
use unfail_proof::{Chain, Proof, Refutation, Source, Step};

use crate::Fault;

#[derive(Clone, Default)]
struct Case {
    signature: Signature,
    clauses: Vec<Clause>,
    proof: Proof,
}

impl Case {
    fn new(clauses: &[&str]) -> Case {
        let mut case = Case::default();
        case.clauses = clauses.iter().map(|text| parse_clause(&mut case.signature, text)).collect();
        case
    }

    /// Each step is its source, whether it is reversed, its position and its result.
    fn chain(&mut self, start: &str, steps: &[(Source, bool, usize, &str)]) -> Chain {
        let mut chain = Chain::new(Sort::INDIVIDUAL, parse(&mut self.signature, start));
        for &(by, reversed, position, result) in steps {
            let result = parse(&mut self.signature, result);
            chain.steps.push(Step { by, reversed, position, result, conditions: Vec::new() });
        }
        chain
    }

    fn fault(&self) -> Option<Fault> {
        crate::proof(&self.signature, &self.clauses, &self.proof)
            .err()
            .map(|rejection| rejection.fault)
    }

    fn fault_after(&self, change: impl FnOnce(&mut Case)) -> Option<Fault> {
        let mut case = self.clone();
        change(&mut case);
        case.fault()
    }

    fn refutation(&mut self) -> &mut Refutation {
        self.proof.refutation.as_mut().unwrap()
    }
}

/// In a group, `i(a) * (a * b) = b`.
fn group() -> Case {
    let mut case = Case::new(&[
        "m(m(x,y),z) = m(x,m(y,z))",
        "m(e,x) = x",
        "m(i(x),x) = e",
        "g(m(i(a),m(a,b))) != g(b)",
        "a != b",
    ]);
    let unused = case.chain("m(e,e)", &[(Input(1), false, 0, "e")]);
    let cancel = case.chain(
        "y",
        &[
            (Input(1), true, 0, "m(e,y)"),
            (Input(2), true, 1, "m(m(i(x),x),y)"),
            (Input(0), false, 0, "m(i(x),m(x,y))"),
        ],
    );
    let goal = case.chain("g(m(i(a),m(a,b)))", &[(Lemma(1), true, 1, "g(b)")]);
    case.proof.lemmas = vec![unused, cancel];
    case.proof.refutation = Some(Refutation { split: None, clause: 3, conditions: vec![goal] });
    case
}

/// `a = b` by cancellation.
fn cancellation() -> Case {
    let mut case = Case::new(&["m(x,z) = m(y,z) => x = y", "m(a,c) = m(b,c)", "a != b"]);
    let condition = case.chain("m(a,c)", &[(Input(1), false, 0, "m(b,c)")]);
    let mut goal = case.chain("a", &[(Input(0), false, 0, "b")]);
    goal.steps[0].conditions.push(condition);
    case.proof.refutation = Some(Refutation { split: None, clause: 2, conditions: vec![goal] });
    case
}

#[test]
fn accepts_sound_proofs() {
    assert_eq!(group().fault(), None);
    assert_eq!(cancellation().fault(), None);
}

#[test]
fn rejects_tampering() {
    let case = group();
    let changed_term = case.fault_after(|case| {
        case.proof.lemmas[1].steps[1].result = parse(&mut case.signature, "m(m(i(x),x),z)");
    });
    assert_eq!(changed_term, Some(Fault::ContextChanged));
    let wrong_parent = case.fault_after(|case| case.proof.lemmas[1].steps[1].by = Input(1));
    assert_eq!(wrong_parent, Some(Fault::NotAnInstance));
    let missing_step = case.fault_after(|case| drop(case.proof.lemmas[1].steps.remove(1)));
    assert_eq!(missing_step, Some(Fault::NotAnInstance));
    let invented_axiom = case.fault_after(|case| case.proof.lemmas[0].steps[0].by = Input(9));
    assert_eq!(invented_axiom, Some(Fault::UnknownSource));
    let circular = case.fault_after(|case| case.proof.lemmas[0].steps[0].by = Lemma(0));
    assert_eq!(circular, Some(Fault::UnknownSource));
    let goal_as_axiom = case.fault_after(|case| case.proof.lemmas[0].steps[0].by = Input(4));
    assert_eq!(goal_as_axiom, Some(Fault::NotAnEquation));
    let other_goal = case.fault_after(|case| case.refutation().clause = 4);
    assert_eq!(other_goal, Some(Fault::WrongConditions));
    assert_eq!(case.fault_after(|case| case.refutation().clause = 1), Some(Fault::NotAGoal));
}

#[test]
fn conditions_share_one_substitution() {
    let case = cancellation();
    let skipped =
        case.fault_after(|case| case.refutation().conditions[0].steps[0].conditions.clear());
    assert_eq!(skipped, Some(Fault::WrongConditions));
    let other_instance = case.fault_after(|case| {
        case.refutation().conditions[0].steps[0].conditions[0] = case.chain("m(a,c)", &[]);
    });
    assert_eq!(other_instance, Some(Fault::WrongConditions));

    let mut case = Case::new(&["f(c) = a", "g(d) = b", "f(x) = a & g(x) = b =>"]);
    let first = case.chain("f(c)", &[(Input(0), false, 0, "a")]);
    let second = case.chain("g(d)", &[(Input(1), false, 0, "b")]);
    case.proof.refutation =
        Some(Refutation { split: None, clause: 2, conditions: vec![first, second] });
    assert_eq!(case.fault(), Some(Fault::WrongConditions));
}

#[test]
fn definitions_must_be_conservative() {
    let fault = |texts: &[&str]| {
        group().fault_after(|case| {
            let parse = |text: &&str| parse_equation(&mut case.signature, text);
            case.proof.definitions = texts.iter().map(parse).collect();
        })
    };
    assert_eq!(fault(&["d = m(a,b)", "k(x,y) = m(d,x)"]), None);
    for stale in [&["a = b"][..], &["d = i(d)"], &["d = a", "d = b"], &["d = i(k)", "k = d"]] {
        assert_eq!(fault(stale), Some(Fault::NotFresh), "{stale:?}");
    }
    for text in ["d = x", "k(x,x) = a", "k(a) = b", "k(i(x)) = x", "x = a"] {
        assert_eq!(fault(&[text]), Some(Fault::NotADefinition), "{text}");
    }
}

#[test]
fn an_equation_says_nothing_of_another_sort() {
    let mut case = Case::new(&["x = y"]);
    let other = case.signature.add_sort("other");
    for sort in [other, Sort::BOOLEAN] {
        let [p, q] = ["p", "q"].map(|name| {
            let info = SymbolInfo { result: sort, ..SymbolInfo::function(name, 0) };
            vec![Cell::constant(case.signature.intern(info))]
        });
        let step =
            Step { by: Input(0), reversed: false, position: 0, result: q, conditions: vec![] };
        case.proof.lemmas = vec![Chain { sort, start: p, steps: vec![step] }];
        assert_eq!(case.fault(), Some(Fault::IllSorted));
        let retyped = case.fault_after(|case| {
            case.clauses[0].conclusions[0] =
                Equation { sort, ..case.clauses[0].conclusions[0].clone() }
        });
        assert_eq!(retyped, (sort == Sort::BOOLEAN).then_some(Fault::IllSorted));
    }
}

#[test]
fn no_corruption_panics_or_proves_a_false_goal() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        // Without associativity the goal does not follow, whatever the proof says.
        let mut case = group();
        case.clauses[0] = parse_clause(&mut case.signature, "m(m(x,y),z) = m(m(x,y),z)");
        for _ in 0..rng.usize(1..4) {
            let step = &mut case.proof.lemmas[1].steps[rng.usize(0..3)];
            let at = rng.usize(0..step.result.len());
            match rng.u32(0..5) {
                0 => step.position = rng.usize(0..9),
                1 => step.result[at].set_size(rng.usize(0..9)),
                2 => step.result[at] = Cell::app(Symbol(rng.u32(0..9)), rng.usize(1..4)),
                3 => step.result[at] = Cell::var(Var(rng.u32(0..1 << 31))),
                _ => step.result.truncate(at + 1),
            }
        }
        assert!(case.fault().is_some());
    }
}

#[test]
fn pruning_and_inlining_keep_a_proof_valid() {
    let mut case = group();
    case.proof.definitions.push(parse_equation(&mut case.signature, "d = a"));
    case.proof.lemmas[0] = case.chain("d", &[(Definition(0), false, 0, "a")]);
    case.proof.prune();
    assert_eq!((case.proof.lemmas.len(), case.proof.definitions.len()), (1, 0));
    assert_eq!(case.fault(), None);
    case.proof.inline(&case.clauses, 6, 0);
    assert_eq!((case.proof.lemmas.len(), case.refutation().conditions[0].steps.len()), (0, 3));
    assert_eq!(case.fault(), None);
    assert_eq!(case.proof.cited_clauses(), [0, 1, 2, 3]);
}

#[test]
fn unfolding_removes_defined_constants() {
    let mut case = Case::new(&["m(x,y) = m(y,x)", "g(i(a),m(i(a),b)) != g(i(a),m(b,i(a)))"]);
    case.proof.definitions.push(parse_equation(&mut case.signature, "d = i(a)"));
    let goal = case.chain(
        "g(i(a),m(i(a),b))",
        &[
            (Definition(0), true, 1, "g(d,m(i(a),b))"),
            (Input(0), false, 2, "g(d,m(b,i(a)))"),
            (Definition(0), false, 1, "g(i(a),m(b,i(a)))"),
        ],
    );
    case.proof.refutation = Some(Refutation { split: None, clause: 1, conditions: vec![goal] });
    case.proof.unfold();
    assert_eq!((case.proof.definitions.len(), case.refutation().conditions[0].steps.len()), (0, 1));
    assert_eq!(case.fault(), None);
}

/// The group's proof, with the terms inside its lemma left out.
fn abridged() -> Case {
    let mut case = group();
    case.proof.lemmas[1] = case.proof.lemmas[1].clone().reversed();
    case.refutation().conditions[0].steps[0].reversed = false;
    case.proof.lemmas[1].steps[..2].iter_mut().for_each(|step| step.result.clear());
    case
}

#[test]
fn a_step_may_leave_out_only_what_rewriting_determines() {
    assert_eq!(abridged().fault(), None);
    let last = abridged().fault_after(|case| case.proof.lemmas[1].steps[2].result.clear());
    assert_eq!(last, Some(Fault::Malformed));
    let invents = group().fault_after(|case| case.proof.lemmas[1].steps[1].result.clear());
    assert_eq!(invents, Some(Fault::Undetermined));
    let mut case = cancellation();
    let mut chain = case.chain("a", &[(Input(0), false, 0, "b"), (Input(0), false, 0, "b")]);
    chain.steps[0].result.clear();
    case.proof.lemmas.push(chain);
    assert_eq!(case.fault(), Some(Fault::WrongConditions));
}

fn steps(proof: &mut Proof) -> impl Iterator<Item = &mut Step> {
    let ends = proof.refutation.iter_mut().flat_map(|end| &mut end.conditions);
    proof.lemmas.iter_mut().chain(ends).flat_map(|chain| &mut chain.steps)
}

/// Each way to change one thing about a step.
fn spoilings(step: &Step, signature: &Signature) -> Vec<Step> {
    let mut all = vec![Step { reversed: !step.reversed, ..step.clone() }];
    all.extend((0..9).map(|position| Step { position, ..step.clone() }));
    let sources = (0..6).flat_map(|index| [Input(index), Definition(index), Lemma(index)]);
    all.extend(sources.map(|by| Step { by, ..step.clone() }));
    for (at, cell) in step.result.iter().enumerate() {
        let heads = signature.symbols().map(|symbol| Cell::app(symbol, cell.size()));
        for other in heads.chain((0..3).map(|var| Cell::var(Var(var)))) {
            all.push(step.clone());
            all.last_mut().unwrap().result[at] = other;
        }
    }
    for (index, chain) in step.conditions.iter().enumerate() {
        for spoiled in spoilings(&chain.steps[0], signature) {
            all.push(step.clone());
            all.last_mut().unwrap().conditions[index].steps[0] = spoiled;
        }
    }
    all.retain(|other| other != step);
    all
}

#[test]
fn every_change_to_a_step_is_rejected() {
    for mut case in [group(), abridged(), cancellation()] {
        case.proof.prune();
        for index in 0..steps(&mut case.proof).count() {
            let step = steps(&mut case.proof).nth(index).unwrap().clone();
            for spoiled in spoilings(&step, &case.signature) {
                let change = |case: &mut Case| {
                    *steps(&mut case.proof).nth(index).unwrap() = spoiled.clone();
                };
                assert!(case.fault_after(change).is_some(), "{step:?} became {spoiled:?}");
            }
        }
    }
}
