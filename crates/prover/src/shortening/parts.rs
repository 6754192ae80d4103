//! A proof with cases or definitions, as one plain proof for each case. There the definitions, the
//! assumptions and the lemmas of outer cases are axioms.

use std::collections::{BTreeMap, BTreeSet};

use unfail_proof::{Chain, Proof, Refutation, Source};
use unfail_term::Clause;

/// What one case proves, or the proof outside all cases.
pub(super) struct Part {
    pub clauses: Vec<Clause>,
    pub proof: Proof,
    /// Whether it is split no further, so that any refutation will do. Otherwise the last clause
    /// denies the split's conditions and the lemmas that inner cases cite.
    pub is_leaf: bool,
}

/// For each case, the case that it lies in.
fn parents(proof: &Proof) -> Vec<Option<usize>> {
    let mut parents = vec![None; proof.cases.len()];
    for (outer, case) in proof.cases.iter().enumerate() {
        case.refutation.cases().iter().for_each(|&inner| parents[inner] = Some(outer));
    }
    parents
}

/// The proof with each of its parts changed by `edit`. A part may use the clauses `inputs`.
pub(super) fn rebuild(
    proof: &Proof,
    clauses: &[Clause],
    inputs: &[usize],
    edit: &mut dyn FnMut(&mut Part),
) -> Proof {
    let (premises, parents) = (proof.premises(clauses), parents(proof));
    let mut owned = vec![Vec::new(); proof.cases.len() + 1];
    for (lemma, case) in proof.innermost_cases(clauses.len()).into_iter().enumerate() {
        owned[case.map_or(0, |case| case + 1)].push(lemma);
    }
    let foreign = |(own, end): (&Vec<usize>, &Refutation)| -> BTreeSet<Source> {
        let chains = own.iter().map(|&at| &proof.lemmas[at]).chain(&end.conditions);
        let is_own = |by: &Source| matches!(by, Source::Lemma(at) if own.binary_search(at).is_ok());
        chains.flat_map(Chain::all_steps).map(|step| step.by).filter(|by| !is_own(by)).collect()
    };
    let cited = Vec::from_iter(owned.iter().zip(proof.refutations()).map(foreign));
    let shared: BTreeSet<Source> = cited.iter().flatten().copied().collect();
    let (mut whole, mut moved) = (Proof { lemmas: Vec::new(), ..proof.clone() }, BTreeMap::new());
    for (at, (mut given, end)) in cited.into_iter().zip(proof.refutations()).enumerate() {
        let (own, case, is_leaf) = (&owned[at], at.checked_sub(1), end.split.is_none());
        let path = std::iter::successors(case, |&case| parents[case]);
        let usable = inputs.iter().copied().chain(path.map(|case| clauses.len() + case));
        given.extend(usable.chain(is_leaf.then_some(end.clause)).map(Source::Clause));
        let given = Vec::from_iter(given);
        let clause = |&source: &Source| match source {
            Source::Clause(at) => premises[at].clone(),
            Source::Definition(at) => Clause::unit(proof.definitions[at].clone()),
            Source::Lemma(at) => Clause::unit(proof.lemmas[at].equation()),
        };
        let inwards = |source| match (given.binary_search(&source), source) {
            (Err(_), Source::Lemma(at)) => Source::Lemma(own.partition_point(|&it| it < at)),
            (Ok(at) | Err(at), _) => Source::Clause(at),
        };
        let kept = own.iter().filter(|&&at| shared.contains(&Source::Lemma(at)));
        let (mut clauses, mut conditions) =
            (Vec::from_iter(given.iter().map(clause)), end.conditions.clone());
        conditions.extend(kept.clone().map(|&at| proof.lemmas[at].citation(at, false)));
        let mut goal = given.partition_point(|&it| it < Source::Clause(end.clause));
        if !is_leaf {
            goal = clauses.len();
            clauses.push(denial(&conditions));
        }
        let mut lemmas = Vec::from_iter(own.iter().map(|&at| proof.lemmas[at].clone()));
        lemmas.iter_mut().chain(&mut conditions).for_each(|chain| chain.cite(&inwards));
        let refutation = Some(Refutation { clause: goal, conditions, split: None });
        let mut part =
            Part { clauses, proof: Proof { lemmas, refutation, ..Proof::default() }, is_leaf };
        edit(&mut part);

        let Proof { mut lemmas, refutation: Some(mut new), .. } = part.proof else { continue };
        let first = whole.lemmas.len();
        let outwards = |source| match source {
            Source::Clause(at) => moved.get(&given[at]).copied().unwrap_or(given[at]),
            Source::Lemma(at) => Source::Lemma(first + at),
            Source::Definition(_) => source,
        };
        lemmas.iter_mut().chain(&mut new.conditions).for_each(|chain| chain.cite(&outwards));
        whole.lemmas.extend(lemmas);
        if let (true, Source::Clause(clause)) = (is_leaf, given[new.clause.min(given.len() - 1)]) {
            new.clause = clause;
        } else {
            for (&old, chain) in kept.zip(new.conditions.split_off(end.conditions.len())) {
                moved.insert(Source::Lemma(old), Source::Lemma(whole.lemmas.len()));
                whole.lemmas.push(chain);
            }
            (new.clause, new.split) = (end.clause, end.split.clone());
        }
        match case {
            Some(case) => whole.cases[case].refutation = new,
            None => whole.refutation = Some(new),
        }
    }
    whole
}

/// The clause that the chains refute, however their variables are named.
fn denial(chains: &[Chain]) -> Clause {
    let (mut conditions, mut free) = (Vec::from_iter(chains.iter().map(Chain::equation)), 0);
    for equation in &mut conditions {
        [equation.lhs, equation.rhs] = equation.sides().map(|it| unfail_term::shifted(it, free));
        free = free.max(equation.var_bound());
    }
    Clause { conditions, conclusions: Vec::new() }
}
