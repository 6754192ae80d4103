//! Dropping what a refutation does not use.

use unfail_term::TermExt;

use crate::cases::refutations_mut;
use crate::{Chain, Proof, Source, Step};

impl Chain {
    /// Every step, each followed by the steps that prove its conditions.
    pub fn all_steps(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().flat_map(|step| {
            std::iter::once(step).chain(step.conditions.iter().flat_map(|chain| &chain.steps))
        })
    }

    /// Changes each of [`all_steps`](Self::all_steps).
    pub fn edit_steps(&mut self, edit: &mut impl FnMut(&mut Step)) {
        for step in &mut self.steps {
            edit(step);
            step.conditions.iter_mut().for_each(|chain| chain.edit_steps(edit));
        }
    }

    /// Changes what each step cites.
    pub fn cite(&mut self, new: &impl Fn(Source) -> Source) {
        self.edit_steps(&mut |step| step.by = new(step.by));
    }
}

impl Proof {
    /// The lemmas, then the chains of the refutation.
    pub fn chains(&self) -> impl Iterator<Item = &Chain> {
        self.lemmas.iter().chain(self.refutations().flat_map(|end| &end.conditions))
    }

    pub(crate) fn chains_mut(&mut self) -> impl Iterator<Item = &mut Chain> {
        let ends = refutations_mut(&mut self.refutation, &mut self.cases);
        self.lemmas.iter_mut().chain(ends.flat_map(|end| &mut end.conditions))
    }

    /// The input clauses and the cases that the proof cites, in order and once each.
    pub fn cited_clauses(&self) -> Vec<usize> {
        let mut cited: Vec<usize> = self.refutations().map(|end| end.clause).collect();
        for step in self.chains().flat_map(Chain::all_steps) {
            if let Source::Clause(index) = step.by {
                cited.push(index);
            }
        }
        cited.sort_unstable();
        cited.dedup();
        cited
    }

    /// Drops the lemmas and definitions that the refutation does not rest on. Without a
    /// refutation the lemmas are the result, and all stay.
    ///
    /// # Panics
    /// If a step cites a lemma or definition that does not exist.
    pub fn prune(&mut self) {
        if self.refutation.is_none() {
            return;
        }
        let mut lemmas = vec![false; self.lemmas.len()];
        let mut definitions = vec![false; self.definitions.len()];
        let mut pending: Vec<&Chain> = self.refutations().flat_map(|end| &end.conditions).collect();
        while let Some(chain) = pending.pop() {
            for step in chain.all_steps() {
                match step.by {
                    Source::Lemma(index) if !lemmas[index] => {
                        lemmas[index] = true;
                        pending.push(&self.lemmas[index]);
                    }
                    Source::Definition(index) => definitions[index] = true,
                    _ => {}
                }
            }
        }
        // A definition that explains a symbol of a later one stays, even if no step cites it.
        let mut mentioned = std::collections::BTreeSet::new();
        for (definition, used) in self.definitions.iter().zip(&mut definitions).rev() {
            *used |= definition.lhs.root().is_some_and(|symbol| mentioned.contains(&symbol));
            if *used {
                mentioned.extend(definition.rhs.symbols());
            }
        }
        let lemmas = retain(&mut self.lemmas, &lemmas);
        let definitions = retain(&mut self.definitions, &definitions);
        for chain in self.chains_mut() {
            chain.cite(&|source| match source {
                Source::Lemma(index) => Source::Lemma(lemmas[index]),
                Source::Definition(index) => Source::Definition(definitions[index]),
                Source::Clause(_) => source,
            });
        }
    }
}

/// Keeps the marked items, and returns the new index of each.
fn retain<T>(items: &mut Vec<T>, marks: &[bool]) -> Vec<usize> {
    let mut indices = Vec::with_capacity(marks.len());
    let mut kept = 0;
    items.retain(|_| {
        let keep = marks[indices.len()];
        indices.push(kept);
        kept += usize::from(keep);
        keep
    });
    indices
}
