//! The facts that proofs may cite, and the trace of how they came about.

use unfail_term::{Cell, Term, TermExt};

use crate::fact::{Fact, FactId, Origin};
use crate::replay::ancestors;
use crate::trace::{Inference, InferenceRule, Redundancy, Trace};

#[derive(Clone, Debug, Default)]
pub(crate) struct Derivations {
    facts: Vec<Fact>,
    cells: usize,
    trace: Option<Trace>,
}

fn cells(fact: &Fact) -> usize {
    fact.cells.capacity() + 2 * fact.edits.capacity()
}

impl std::ops::Index<FactId> for Derivations {
    type Output = Fact;

    #[inline]
    fn index(&self, id: FactId) -> &Fact {
        &self.facts[id.index()]
    }
}

impl Derivations {
    pub fn new(trace: Option<Trace>) -> Derivations {
        Derivations { trace, ..Derivations::default() }
    }

    pub fn len(&self) -> usize {
        self.facts.len()
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> usize {
        2 * size_of::<Fact>() * self.facts.len() + 12 * self.cells
    }

    /// Records a fact that `rule` gave, or that is only another form of its origin.
    pub fn record(&mut self, fact: Fact, rule: Option<InferenceRule>) -> FactId {
        self.trace.iter_mut().for_each(|trace| trace.record(&fact, rule, None));
        self.push(fact)
    }

    fn push(&mut self, fact: Fact) -> FactId {
        self.cells += cells(&fact);
        self.facts.push(fact);
        FactId(self.facts.len() as u32 - 1)
    }

    /// In a traced run, records a fact that is still being worked on, so that it has a number.
    #[inline]
    pub fn note(&mut self, rule: InferenceRule, fact: &mut Fact, overlap: Option<&Term>) {
        if let Some(trace) = &mut self.trace {
            let redex = |peak| match fact.origin {
                Origin::Overlap { outer, inner } => {
                    place(&self.facts[outer.index()], inner.position as usize, peak)
                }
                _ => 0,
            };
            trace.record(fact, Some(rule), overlap.map(|peak| (peak, redex(peak))));
            *fact = fact.derive(fact.cells.clone(), Origin::Fact(self.push(fact.clone())));
        }
    }

    pub fn note_deletion(&mut self, fact: &Fact, reason: Redundancy) {
        self.trace.iter_mut().for_each(|trace| trace.delete(fact, reason));
    }

    pub fn take_inferences(&mut self) -> Vec<Inference> {
        self.trace.as_mut().map(Trace::take).unwrap_or_default()
    }

    /// The facts that the roots depend on, themselves included, oldest first.
    pub fn ancestors(&self, roots: &[FactId]) -> Vec<FactId> {
        ancestors(&|id| &self[id], roots)
    }

    /// Empties the facts that no proof can cite any more.
    pub fn forget_all_but(&mut self, roots: &[FactId]) {
        let mut needed = self.ancestors(roots).into_iter().peekable();
        for (index, fact) in self.facts.iter_mut().enumerate() {
            if needed.next_if(|id| id.index() == index).is_none() {
                self.cells -= cells(fact);
                (fact.cells, fact.edits) = (Vec::new(), Vec::new());
            }
        }
    }
}

/// Where a position of `outer` is in `peak`, an instance of the side that holds it.
fn place(outer: &Fact, position: usize, peak: &Term) -> usize {
    let first = outer.cells[0].size();
    let before = &outer.cells[if position < first { 0 } else { first }..position];
    before.iter().fold(0, |at, cell: &Cell| at + if cell.is_var() { peak.at(at).len() } else { 1 })
}
