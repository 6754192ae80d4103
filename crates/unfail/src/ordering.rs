//! A term ordering of the user's choice.

use unfail_order::OrderKind;
use unfail_prover::UserOrdering;
use unfail_syntax::system::Alphabet;
use unfail_syntax::{parse_precedence, parse_weights};
use unfail_term::Signature;

use crate::{Error, ErrorKind};

/// The ordering that orients equations. What is not stated is chosen automatically.
///
/// ```
/// use unfail::{Ordering, Problem, Prover};
///
/// let problem = Problem::parse("i(i(x)) = x \n goal: i(i(i(x))) = i(x)")?;
/// let ordering = Ordering::kbo().precedence("i > a").weights("i=0,a=2");
/// assert!(Prover::new().ordering(ordering).prove(&problem)?.status().is_proved());
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Ordering {
    kind: OrderKind,
    precedence: Option<String>,
    weights: Option<String>,
}

impl Ordering {
    /// A Knuth–Bendix ordering.
    pub fn kbo() -> Ordering {
        Ordering { kind: OrderKind::Kbo, precedence: None, weights: None }
    }

    /// A lexicographic path ordering.
    pub fn lpo() -> Ordering {
        Ordering { kind: OrderKind::Lpo, ..Ordering::kbo() }
    }

    /// Puts the symbols of a chain such as `i > * > e` above all others.
    pub fn precedence(self, chain: &str) -> Ordering {
        Ordering { precedence: Some(chain.to_owned()), ..self }
    }

    /// Gives symbols their weights in a KBO, as in `i=0,*=2`. The others weigh 1.
    pub fn weights(self, list: &str) -> Ordering {
        Ordering { weights: Some(list.to_owned()), ..self }
    }

    /// With the inverses of generators spelled as the letters of a presentation are named.
    pub(crate) fn for_words(&self) -> Ordering {
        let respell = |text: &Option<String>| text.as_deref().map(Alphabet::respell);
        Ordering { precedence: respell(&self.precedence), weights: respell(&self.weights), ..*self }
    }

    pub(crate) fn resolve(&self, signature: &Signature) -> Result<UserOrdering, Error> {
        if self.kind == OrderKind::Lpo && self.weights.is_some() {
            return Err(Error::new(ErrorKind::Usage, "weights belong to KBO; an LPO has none"));
        }
        let precedence = self.precedence.as_ref().map(|text| parse_precedence(text, signature));
        let weights = self.weights.as_ref().map(|text| parse_weights(text, signature));
        Ok(UserOrdering {
            kind: self.kind,
            precedence: precedence.transpose().map_err(Error::usage)?.unwrap_or_default(),
            weights: weights.transpose().map_err(Error::usage)?.unwrap_or_default(),
        })
    }
}
