//! Proofs by cases.
//!
//! Steps and refutations cite the assumption of a case like an input clause: with `n` of those,
//! case `k` is clause `n + k`. Whatever cites it, directly or through lemmas, holds in that case only.

use std::borrow::Cow;

use unfail_term::Clause;

use crate::{Chain, Proof, Refutation, Source};

/// An instance of a clause, each of whose literals is a proved condition or belongs to a case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Split {
    pub instance: Clause,
    /// Indices of [`Proof::cases`]. No two of their assumptions share a variable.
    pub cases: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// It is assumed for all values of its variables.
    pub assumption: Clause,
    pub refutation: Refutation,
}

impl Refutation {
    /// The cases of its split, if it has one.
    pub fn cases(&self) -> &[usize] {
        self.split.as_ref().map_or(&[], |split| &split.cases)
    }
}

pub(crate) fn refutations_mut<'a>(
    refutation: &'a mut Option<Refutation>,
    cases: &'a mut [Case],
) -> impl Iterator<Item = &'a mut Refutation> {
    refutation.iter_mut().chain(cases.iter_mut().map(|case| &mut case.refutation))
}

impl Proof {
    /// That of the whole proof, and then that of each case.
    pub fn refutations(&self) -> impl Iterator<Item = &Refutation> {
        self.refutation.iter().chain(self.cases.iter().map(|case| &case.refutation))
    }

    /// All that is cited as a clause: the input clauses, and then the assumptions.
    pub fn premises<'a>(&self, clauses: &'a [Clause]) -> Cow<'a, [Clause]> {
        match self.cases.is_empty() {
            true => Cow::Borrowed(clauses),
            false => {
                clauses.iter().chain(self.cases.iter().map(|c| &c.assumption)).cloned().collect()
            }
        }
    }

    /// For each lemma, the innermost case that it rests on. There are `inputs` input clauses.
    pub fn innermost_cases(&self, inputs: usize) -> Vec<Option<usize>> {
        let mut cases: Vec<Option<usize>> = Vec::with_capacity(self.lemmas.len());
        for lemma in &self.lemmas {
            let cited = lemma.all_steps().filter_map(|step| match step.by {
                Source::Clause(index) => index.checked_sub(inputs),
                Source::Lemma(index) => cases[index],
                Source::Definition(_) => None,
            });
            cases.push(cited.max());
        }
        cases
    }

    /// Puts the lemmas that rest on no case first, and then those of each case.
    pub(crate) fn group_lemmas(&mut self, inputs: usize) {
        if self.cases.is_empty() {
            return;
        }
        let cases = self.innermost_cases(inputs);
        let mut lemmas: Vec<(usize, Chain)> = self.lemmas.drain(..).enumerate().collect();
        lemmas.sort_by_key(|&(old, _)| cases[old]);
        let mut numbers = vec![0; lemmas.len()];
        for (old, lemma) in lemmas {
            numbers[old] = self.lemmas.len();
            self.lemmas.push(lemma);
        }
        let renumber = |source| match source {
            Source::Lemma(index) => Source::Lemma(numbers[index]),
            _ => source,
        };
        self.chains_mut().for_each(|chain| chain.cite(&renumber));
    }
}
