//! Proofs as plain Python data. A term is a text, so that no depth of it troubles Python.

use pyo3::prelude::*;
use unfail::{Answer, Reason, Term};

type Equations = Vec<(String, String)>;

#[derive(IntoPyObject)]
pub struct Proof {
    definitions: Equations,
    lemmas: Vec<Chain>,
    conclusions: Vec<Chain>,
    contradicts: Option<String>,
    split: Vec<usize>,
    cases: Vec<Case>,
}

#[derive(IntoPyObject)]
struct Case {
    conditions: Equations,
    alternatives: Equations,
    lemmas: Vec<usize>,
    conclusions: Vec<Chain>,
    contradicts: (&'static str, Key),
    split: Vec<usize>,
}

#[derive(IntoPyObject)]
struct Chain(String, Vec<Step>);

#[derive(IntoPyObject)]
struct Step(String, (&'static str, Key), bool, usize, Vec<Chain>);

#[derive(IntoPyObject)]
enum Key {
    Name(String),
    Index(usize),
}

fn reason(reason: &Reason) -> (&'static str, Key) {
    match *reason {
        Reason::Formula(ref name) => ("formula", Key::Name(name.clone())),
        Reason::Definition(index) => ("definition", Key::Index(index)),
        Reason::Lemma(index) => ("lemma", Key::Index(index)),
        Reason::Case(index) => ("case", Key::Index(index)),
        _ => unreachable!("the library and this module change together"),
    }
}

fn chains(answer: &Answer, all: &[unfail::Chain]) -> Vec<Chain> {
    let step = |it: &unfail::Step| {
        let (result, conditions) = (answer.show(it.result()), chains(answer, it.conditions()));
        Step(result, reason(it.reason()), it.is_reversed(), it.position(), conditions)
    };
    all.iter()
        .map(|it| Chain(answer.show(it.start()), it.steps().iter().map(step).collect()))
        .collect()
}

pub fn export(answer: &Answer) -> Option<Proof> {
    let proof = answer.proof()?;
    let equations = |all: &[(Term, Term)]| {
        all.iter().map(|(lhs, rhs)| (answer.show(lhs), answer.show(rhs))).collect()
    };
    let case = |case: &unfail::Case| Case {
        conditions: equations(case.conditions()),
        alternatives: equations(case.alternatives()),
        lemmas: case.lemmas().to_vec(),
        conclusions: chains(answer, case.conclusions()),
        contradicts: reason(case.contradicts()),
        split: case.split().to_vec(),
    };
    Some(Proof {
        definitions: equations(proof.definitions()),
        lemmas: chains(answer, proof.lemmas()),
        conclusions: chains(answer, proof.conclusions()),
        contradicts: proof.contradicts().map(str::to_owned),
        split: proof.split().to_vec(),
        cases: proof.cases().iter().map(case).collect(),
    })
}
