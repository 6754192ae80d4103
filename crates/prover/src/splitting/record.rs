//! The proof that grows as branches close. Branches share the lemmas that they have in common.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use unfail_proof::{Case, Chain, Proof, Refutation, Source, Split, Step};
use unfail_term::{Cell, Clause, Equation};

use super::denial;
use crate::preprocess::Input;

/// Cases go by their clause numbers, which follow those of the problem.
type Cases = BTreeSet<usize>;

pub(super) struct Record {
    first_case: usize,
    cases: Vec<(Clause, Option<Refutation>)>,
    lemmas: Vec<Chain>,
    /// For each lemma.
    rests_on: Vec<Cases>,
    known: HashMap<Equation, Vec<usize>>,
    bytes: usize,
}

impl Record {
    pub fn new(first_case: usize) -> Record {
        let (cases, lemmas, rests_on, known) = Default::default();
        Record { first_case, cases, lemmas, rests_on, known, bytes: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn is_case(&self, clause: usize) -> bool {
        clause >= self.first_case
    }

    /// Opens a case, and returns its number.
    pub fn assume(&mut self, assumption: Clause) -> usize {
        let cells: usize = assumption.terms().map(<[Cell]>::len).sum();
        self.bytes += 4 * (size_of::<Case>() + size_of::<Cell>() * cells);
        self.cases.push((assumption, None));
        self.first_case + self.cases.len() - 1
    }

    pub fn assumption(&self, case: usize) -> &Clause {
        &self.cases[case - self.first_case].0
    }

    pub fn close(&mut self, case: usize, refutation: Refutation) {
        self.cases[case - self.first_case].1 = Some(refutation);
    }

    /// Takes over the proof of a run that had `inputs` and then the cases `given`. Returns its
    /// refutation, and the cases that this rests on.
    pub fn adopt(
        &mut self,
        proof: Proof,
        inputs: &[Input],
        given: &[usize],
    ) -> (Refutation, Cases) {
        let source = |index: usize| match inputs.get(index) {
            Some(input) => (input.source, input.reversed),
            None => (Source::Clause(given[index - inputs.len()]), false),
        };
        let restate = |record: &Record, chain: &mut Chain, numbers: &[usize]| {
            let mut rests_on = Cases::new();
            chain.edit_steps(&mut |step| {
                if let Source::Lemma(index) = &mut step.by {
                    *index = numbers[*index];
                    rests_on.extend(&record.rests_on[*index]);
                } else if let Source::Clause(index) = step.by {
                    let (by, reversed) = source(index);
                    (step.by, step.reversed) = (by, step.reversed != reversed);
                    rests_on.extend(index.checked_sub(inputs.len()).map(|at| given[at]));
                }
            });
            rests_on
        };
        let mut numbers = Vec::new();
        for mut chain in proof.lemmas {
            let rests_on = restate(self, &mut chain, &numbers);
            numbers.push(self.lemma(chain, rests_on));
        }
        let mut refutation = proof.refutation.expect("the run is refuted");
        let mut rests_on = Cases::new();
        for chain in &mut refutation.conditions {
            rests_on.append(&mut restate(self, chain, &numbers));
            self.weigh(chain);
        }
        if let (Source::Clause(clause), _) = source(refutation.clause) {
            refutation.clause = clause;
            rests_on.extend(self.is_case(clause).then_some(clause));
        }
        (refutation, rests_on)
    }

    /// The number of this lemma, or of one that says the same and rests on no more.
    fn lemma(&mut self, chain: Chain, rests_on: Cases) -> usize {
        let same = self.known.entry(chain.equation()).or_default();
        // Those of branches long closed are of no use, and may be many.
        let recent = same.iter().take(1).chain(same.iter().rev().take(8));
        if let Some(&known) = recent.into_iter().find(|&&at| self.rests_on[at].is_subset(&rests_on))
        {
            return known;
        }
        same.push(self.lemmas.len());
        self.weigh(&chain);
        self.lemmas.push(chain);
        self.rests_on.push(rests_on);
        self.lemmas.len() - 1
    }

    fn weigh(&mut self, chain: &Chain) {
        let bytes = |term: &[Cell]| 2 * (size_of::<Step>() + size_of_val(term));
        self.bytes += chain.all_terms().map(bytes).sum::<usize>();
    }

    /// The refutation by a split whose cases are closed. A case that only denies a condition, and is
    /// closed by proving it, becomes the proof of that condition.
    pub fn join(&mut self, clause: usize, instance: Clause, cases: Vec<usize>) -> Refutation {
        let (mut conditions, mut left) = (Vec::new(), Vec::new());
        for case in cases {
            let (assumption, refutation) = &mut self.cases[case - self.first_case];
            let proves = |end: &mut Refutation| end.clause == case && denial(assumption).is_some();
            match refutation.take_if(proves) {
                Some(refutation) => conditions.extend(refutation.conditions),
                None => left.push(case - self.first_case),
            }
        }
        let places: HashMap<&Equation, usize> = instance.equations().zip(0..).collect();
        left.sort_by_key(|&case| self.cases[case].0.equations().next().map(|first| places[first]));
        drop(places);
        Refutation { clause, conditions, split: Some(Split { instance, cases: left }) }
    }

    /// The proof that ends in `refutation`, with only the cases and lemmas that it needs.
    pub fn into_proof(mut self, mut refutation: Refutation, definitions: Vec<Equation>) -> Proof {
        let (mut cases, mut places) = (Vec::new(), vec![0; self.cases.len()]);
        let inner = |end: &Refutation| end.cases().iter().rev().copied().collect::<Vec<_>>();
        let mut pending = inner(&refutation);
        while let Some(case) = pending.pop() {
            let (assumption, closed) = std::mem::take(&mut self.cases[case]);
            let refutation = closed.expect("each case of a finished split is closed");
            pending.extend(inner(&refutation));
            places[case] = cases.len();
            cases.push(Case { assumption, refutation });
        }
        let renumber = |clause: &mut usize| {
            if let Some(case) = clause.checked_sub(self.first_case) {
                *clause = self.first_case + places[case];
            }
        };
        let mut change = |step: &mut Step| {
            if let Source::Clause(clause) = &mut step.by {
                renumber(clause);
            }
        };
        self.lemmas.iter_mut().for_each(|chain| chain.edit_steps(&mut change));
        for end in cases.iter_mut().map(|case| &mut case.refutation).chain([&mut refutation]) {
            renumber(&mut end.clause);
            end.conditions.iter_mut().for_each(|chain| chain.edit_steps(&mut change));
            let inner = end.split.iter_mut().flat_map(|split| &mut split.cases);
            inner.for_each(|case| *case = places[*case]);
        }
        let mut proof =
            Proof { definitions, lemmas: self.lemmas, refutation: Some(refutation), cases };
        proof.prune();
        proof
    }
}
