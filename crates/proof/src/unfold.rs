//! Replacing defined constants by what they name, so that a proof speaks of the user's symbols.

use std::collections::HashMap;

use unfail_term::{Cell, Symbol, Term, TermBuf, Var, instantiate};

use crate::{Chain, Proof, Source};

/// Constants are kept if unfolding would make the proof this many times as large.
const MAX_GROWTH: usize = 8;

impl Proof {
    /// Unfolds the definitions of constants, unless that makes the proof much larger. A proof
    /// without a refutation, or with an abridged lemma, stays as it is.
    ///
    /// # Panics
    /// May panic on a proof that the kernel rejects.
    pub fn unfold(&mut self) {
        let is_abridged = self.lemmas.iter().any(Chain::is_abridged);
        if self.refutation.is_none() || self.definitions.is_empty() || is_abridged {
            return;
        }
        let size: usize = self.terms().map(<[Cell]>::len).sum();
        let mut budget = size.saturating_mul(MAX_GROWTH);
        let mut constants = Constants::default();
        for definition in &self.definitions {
            if let [cell] = definition.lhs[..] {
                let Some(left) = budget.checked_sub(constants.width(&definition.rhs)) else {
                    return;
                };
                budget = left;
                constants.0.insert(Symbol(cell.head()), constants.unfold(&definition.rhs));
            }
        }
        if self.terms().map(|term| constants.width(term)).fold(0, usize::saturating_add) > budget {
            return;
        }
        let is_constant: Vec<bool> = self.definitions.iter().map(|d| d.lhs.len() == 1).collect();
        for definition in &mut self.definitions {
            definition.rhs = constants.unfold(&definition.rhs);
        }
        self.chains_mut().for_each(|chain| constants.unfold_chain(chain, &is_constant));
        self.prune();
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        self.chains().flat_map(Chain::all_terms).chain(self.definitions.iter().map(|d| &d.rhs[..]))
    }
}

#[derive(Default)]
struct Constants(HashMap<Symbol, TermBuf>);

impl Constants {
    fn value(&self, cell: &Cell) -> Option<&Term> {
        self.0.get(&cell.as_symbol()?).map(Vec::as_slice)
    }

    /// How many cells these become.
    fn width(&self, cells: &[Cell]) -> usize {
        cells.iter().map(|cell| self.value(cell).map_or(1, <[Cell]>::len)).sum()
    }

    fn unfold(&self, term: &Term) -> TermBuf {
        // Each leaf to replace becomes the variable of its position, and so does each variable.
        let marked =
            (0..).zip(term).map(|(at, cell)| match cell.is_var() || self.value(cell).is_some() {
                true => Cell::var(Var(at)),
                false => *cell,
            });
        instantiate(&marked.collect::<TermBuf>(), |at| {
            self.value(&term[at.index()]).or(Some(&term[at.index()..=at.index()]))
        })
    }

    fn unfold_chain(&self, chain: &mut Chain, is_constant: &[bool]) {
        chain.start = self.unfold(&chain.start);
        chain.steps.retain(|step| !matches!(step.by, Source::Definition(at) if is_constant[at]));
        for step in &mut chain.steps {
            step.position = self.width(&step.result[..step.position]);
            step.result = self.unfold(&step.result);
            step.conditions.iter_mut().for_each(|chain| self.unfold_chain(chain, is_constant));
        }
    }
}
