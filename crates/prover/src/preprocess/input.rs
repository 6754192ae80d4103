//! The clauses of one run, each with the reason why it holds.

use std::sync::Arc;

use unfail_completion::{Excerpt, FactId};
use unfail_proof::Source;
use unfail_term::{Clause, Equation, Signature, Symbol};

/// A clause for the engine.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub clause: Clause,
    pub source: Source,
    /// Whether the conclusion is the source's, turned round.
    pub reversed: bool,
    /// If its conditions stem from an encoded clause, the layers of that from the outside in.
    pub decoding: Option<Vec<Layer>>,
}

impl Input {
    pub fn new(clause: Clause, source: Source) -> Input {
        Input { clause, source, reversed: false, decoding: None }
    }
}

/// An axiom `w(X, X, Y, Z) = Y`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wrapper {
    pub symbol: Symbol,
    pub source: Source,
    pub reversed: bool,
}

/// One layer of an encoded clause.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layer {
    pub wrapper: Wrapper,
    /// If the condition equates two tuples, their symbol and length: it became that many conditions.
    pub tuple: Option<(Symbol, usize)>,
}

/// The inputs of one run.
#[derive(Clone, Debug)]
pub(crate) struct Selection {
    pub signature: Arc<Signature>,
    pub inputs: Arc<[Input]>,
    /// The lemmas of other runs, which are numbered on from the inputs.
    pub imports: Vec<Lemma>,
    pub definitions: Vec<Equation>,
    /// Whether a model of the inputs is a model of the problem.
    pub is_faithful: bool,
}

impl Selection {
    /// With the instances that spell out what a goal asks for. They follow from the rest.
    pub fn unfolded(self) -> Selection {
        match super::unfold::instances(&self.inputs) {
            none if none.is_empty() => self,
            more => Selection { inputs: self.inputs.iter().cloned().chain(more).collect(), ..self },
        }
    }
}

/// An equation that a run is handed.
#[derive(Clone, Debug)]
pub(crate) struct Lemma {
    /// With its variables numbered in order.
    pub equation: Equation,
    /// Lower is better.
    pub cost: u32,
    /// A lemma that was derived from the hints has none.
    pub origin: Option<(FactId, Arc<Provenance>)>,
}

/// All that is needed to prove some lemmas after their run has gone.
#[derive(Debug)]
pub(crate) struct Provenance {
    pub excerpt: Excerpt,
    pub selection: Selection,
}
