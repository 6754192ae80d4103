//! The part of the kernel that checks splits, and that no conclusion outlives its case.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};
use unfail_proof::{Chain, Proof, Refutation, Source, Split};
use unfail_term::{Clause, Equation, Signature, TermExt};

use crate::sorts::Scope;
use crate::substitution::is_instance;
use crate::{Fault, Place, Rejection};

/// Checks that one of the cases holds, given `clause` and what the `chains` prove.
///
/// If each assumption failed for some values of its variables, then, as they share none, all would
/// fail for the same values. Every literal of the instance would be false there.
pub(crate) fn check_split(
    signature: &Signature,
    proof: &Proof,
    clause: &Clause,
    Split { instance, cases }: &Split,
    chains: &[Chain],
) -> Result<(), Fault> {
    let mut scope = Scope::new(signature);
    scope.admit_clause(instance)?;
    if !is_instance(instance, clause) {
        return Err(Fault::NotAnInstance);
    }
    let proved: Vec<Equation> = chains.iter().map(Chain::equation).collect();
    let mut conditions: HashSet<&Equation> = proved.iter().collect();
    let (mut conclusions, mut owners) = (HashSet::new(), HashMap::new());
    for &case in cases {
        let assumption = &proof.cases.get(case).ok_or(Fault::UnknownSource)?.assumption;
        scope.admit_clause(assumption)?;
        let mut variables = assumption.terms().flat_map(TermExt::vars);
        if variables.any(|var| *owners.entry(var).or_insert(case) != case) {
            return Err(Fault::SharedVariable);
        }
        conditions.extend(&assumption.conditions);
        conclusions.extend(&assumption.conclusions);
    }
    let is_covered = instance.conditions.iter().all(|equation| conditions.contains(equation))
        && instance.conclusions.iter().all(|equation| conclusions.contains(equation));
    if is_covered { Ok(()) } else { Err(Fault::MissingCase) }
}

/// Checks that a proof with cases has a refutation that rests on none, once every step and split
/// has passed. There are `inputs` input clauses.
pub(crate) fn check_discharged(proof: &Proof, inputs: usize) -> Result<(), Rejection> {
    if proof.cases.is_empty() {
        return Ok(());
    }
    let mut rests = Rests { inputs, lemmas: Vec::new(), cases: vec![None; proof.cases.len()] };
    for lemma in &proof.lemmas {
        rests.lemmas.push(rests.of_chain(lemma));
    }
    let reject = |place, fault| Rejection { place, step: None, fault };
    for (index, case) in proof.cases.iter().enumerate().rev() {
        let mut others = (rests.of_refutation(&case.refutation))
            .map_err(|fault| reject(Place::Case(index), fault))?;
        others.remove(&index);
        rests.cases[index] = Some(others);
    }
    let result = proof.refutation.as_ref().ok_or(Fault::OutsideCase);
    match result.and_then(|refutation| rests.of_refutation(refutation)) {
        Ok(cases) if cases.is_empty() => Ok(()),
        Ok(_) => Err(reject(Place::Refutation, Fault::OutsideCase)),
        Err(fault) => Err(reject(Place::Refutation, fault)),
    }
}

/// The cases that each part of a proof rests on.
struct Rests {
    inputs: usize,
    lemmas: Vec<BTreeSet<usize>>,
    /// The other cases under which each case is impossible, from the last case on.
    cases: Vec<Option<BTreeSet<usize>>>,
}

impl Rests {
    fn of_chain(&self, chain: &Chain) -> BTreeSet<usize> {
        let mut cases = BTreeSet::new();
        for step in chain.all_steps() {
            match step.by {
                Source::Clause(index) => cases.extend(index.checked_sub(self.inputs)),
                Source::Lemma(index) => cases.extend(&self.lemmas[index]),
                Source::Definition(_) => {}
            }
        }
        cases
    }

    fn of_refutation(&self, refutation: &Refutation) -> Result<BTreeSet<usize>, Fault> {
        let mut cases = BTreeSet::from_iter(refutation.clause.checked_sub(self.inputs));
        refutation.conditions.iter().for_each(|chain| cases.extend(self.of_chain(chain)));
        for &case in refutation.cases() {
            cases.extend(self.cases[case].as_ref().ok_or(Fault::UnknownSource)?);
        }
        Ok(cases)
    }
}
