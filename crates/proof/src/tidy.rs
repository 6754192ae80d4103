//! Making a proof fit to be read.

use unfail_term::{Cell, Clause, Renaming};

use crate::cases::refutations_mut;
use crate::{Chain, Proof};

/// A lemma that is cited once is inlined if it has at most this many steps.
const SHORT: usize = 6;

impl Proof {
    /// Unfolds, inlines and prunes, then numbers the variables of each lemma from 0, those of
    /// its statement first.
    ///
    /// # Panics
    /// May panic on a proof that the kernel rejects.
    pub fn tidy(&mut self, clauses: &[Clause]) {
        self.unfold();
        self.inline(&self.premises(clauses), SHORT, 0);
        self.group_lemmas(clauses.len());
        self.lemmas.chunks_mut(1).for_each(renumber);
        refutations_mut(&mut self.refutation, &mut self.cases)
            .for_each(|end| renumber(&mut end.conditions));
    }
}

/// Renumbers chains that share their variables.
fn renumber(chains: &mut [Chain]) {
    let mut renaming = Renaming::default();
    let ends = chains.iter().flat_map(|chain| chain.start.iter().chain(chain.end()));
    for var in ends.copied().filter_map(Cell::as_var) {
        renaming.rename(var);
    }
    chains.iter_mut().for_each(|chain| rename(chain, &mut renaming));
}

fn rename(chain: &mut Chain, renaming: &mut Renaming) {
    renaming.apply(&mut chain.start);
    for step in &mut chain.steps {
        renaming.apply(&mut step.result);
        step.conditions.iter_mut().for_each(|chain| rename(chain, renaming));
    }
}
