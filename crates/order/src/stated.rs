//! One face for the orderings that a user can state.

use std::cmp::Ordering;

use unfail_term::{Signature, Symbol, Term};

use crate::{
    Derivation, Interpretation, InterpretationError, PartialKbo, Rpo, ShowTerm, TooLarge, embedding,
};

/// What an ordering shows of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decrease {
    Unknown,
    Weak,
    Strict,
}

impl Decrease {
    /// A strict decrease counts only if it is a weak one too.
    pub fn new(weak: bool, strict: bool) -> Decrease {
        match (weak, strict) {
            (false, _) => Decrease::Unknown,
            (true, false) => Decrease::Weak,
            (true, true) => Decrease::Strict,
        }
    }
}

impl From<Option<Ordering>> for Decrease {
    fn from(result: Option<Ordering>) -> Decrease {
        Decrease::new(result.is_some_and(Ordering::is_ge), result.is_some_and(Ordering::is_gt))
    }
}

/// The kinds of ordering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OrderingKind {
    /// The lexicographic path ordering.
    Lpo,
    /// The multiset path ordering.
    Mpo,
    /// The recursive path ordering with status, and AC-RPO where a symbol has a theory.
    Rpo,
    /// The Knuth–Bendix ordering.
    Kbo,
    /// A polynomial interpretation.
    Poly,
    /// Homeomorphic embedding.
    Embedding,
    /// For termination: search freely, whatever a module's metadata says.
    Auto,
}

/// A reduction ordering that can say why.
#[derive(Clone, Debug)]
pub enum StatedOrder {
    Embedding,
    Path(Rpo),
    Kbo(PartialKbo),
    /// One that has passed [`Interpretation::check`] for the symbols of the terms it is given.
    Polynomial(Interpretation),
}

impl StatedOrder {
    pub fn compare(&self, s: &Term, t: &Term) -> Result<Option<Ordering>, TooLarge> {
        match self {
            StatedOrder::Embedding => embedding::compare(s, t),
            StatedOrder::Path(rpo) => rpo.compare(s, t),
            StatedOrder::Kbo(kbo) => Ok(kbo.compare(s, t)),
            StatedOrder::Polynomial(polynomials) => polynomials.compare(s, t).map_err(too_large),
        }
    }

    /// Why `s > t` holds or fails.
    pub fn explain(
        &self,
        signature: &Signature,
        show: ShowTerm,
        s: &Term,
        t: &Term,
    ) -> Result<Derivation, TooLarge> {
        match self {
            StatedOrder::Embedding => embedding::explain(show, s, t),
            StatedOrder::Path(rpo) => rpo.explain(signature, show, s, t),
            StatedOrder::Kbo(kbo) => Ok(kbo.explain(signature, show, s, t)),
            StatedOrder::Polynomial(polynomials) => {
                polynomials.explain(show, s, t).map_err(too_large)
            }
        }
    }

    /// The ordering in words, with its parameters for `symbols`. It may take several lines.
    pub fn describe(&self, signature: &Signature, symbols: &[Symbol]) -> String {
        match self {
            StatedOrder::Embedding => "homeomorphic embedding".to_owned(),
            StatedOrder::Path(rpo) => rpo.describe(signature, symbols),
            StatedOrder::Kbo(kbo) => kbo.describe(signature, symbols),
            StatedOrder::Polynomial(polynomials) => polynomials.describe(signature, symbols),
        }
    }
}

fn too_large(error: InterpretationError) -> TooLarge {
    debug_assert_eq!(error, InterpretationError::TooLarge(TooLarge));
    TooLarge
}
