//! A term ordering of the user's choice.

use unfail_order::OrderKind;
use unfail_prover::UserOrdering;
use unfail_syntax::system::Alphabet;
use unfail_syntax::{OrderingSpec, parse_precedence, parse_weights};
use unfail_term::Signature;

use crate::{Error, ErrorKind, MultisetExtension, OrderingKind};

/// An ordering on terms, with its parameters in the notation of the command line.
///
/// Completion takes a KBO or an LPO, and chooses what is not stated.
/// [`Prover::terminate`](crate::Prover::terminate) and [`compare`](Self::compare) take every kind,
/// and a precedence may be partial there. The default has the kind that its parameters fit.
///
/// ```
/// use unfail::{Ordering, Problem, Prover};
///
/// let problem = Problem::parse("i(i(x)) = x \n goal: i(i(i(x))) = i(x)")?;
/// let ordering = Ordering::kbo().precedence("i > a").weights("i=0,a=2");
/// assert!(Prover::new().ordering(ordering).prove(&problem)?.status().is_proved());
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Ordering(pub(crate) OrderingSpec);

impl Ordering {
    /// An ordering of this kind.
    pub fn new(kind: OrderingKind) -> Ordering {
        Ordering(OrderingSpec { kind: Some(kind), ..OrderingSpec::default() })
    }

    /// A Knuth–Bendix ordering.
    pub fn kbo() -> Ordering {
        Ordering::new(OrderingKind::Kbo)
    }

    /// A lexicographic path ordering.
    pub fn lpo() -> Ordering {
        Ordering::new(OrderingKind::Lpo)
    }

    /// Ranks the symbols of a chain such as `i > * > e`. Completion puts them above all others.
    pub fn precedence(self, chain: &str) -> Ordering {
        Ordering(OrderingSpec { precedence: Some(chain.to_owned()), ..self.0 })
    }

    /// Gives symbols their weights in a KBO, as in `i=0,*=2`. The others weigh 1.
    pub fn weights(self, list: &str) -> Ordering {
        Ordering(OrderingSpec { weights: Some(list.to_owned()), ..self.0 })
    }

    /// Gives symbols their statuses in an RPO, as in `f=mul, g=lex(2 1)`.
    pub fn status(self, list: &str) -> Ordering {
        Ordering(OrderingSpec { status: Some(list.to_owned()), ..self.0 })
    }

    /// Gives each symbol a polynomial, as in `f(x,y) = x*y + 2x; a = 2`.
    pub fn interpretation(self, list: &str) -> Ordering {
        Ordering(OrderingSpec { interpretation: Some(list.to_owned()), ..self.0 })
    }

    /// Lets polynomials range over the numbers from `least`.
    pub fn least(self, least: u32) -> Ordering {
        Ordering(OrderingSpec { least: Some(least), ..self.0 })
    }

    /// Works modulo the laws of some symbols, as in `+=AC, eq=C`.
    pub fn theory(self, list: &str) -> Ordering {
        Ordering(OrderingSpec { theory: Some(list.to_owned()), ..self.0 })
    }

    /// Says how [`compare`](Self::compare) extends the ordering to multisets.
    pub fn multisets(self, extension: MultisetExtension) -> Ordering {
        Ordering(OrderingSpec { multisets: Some(extension), ..self.0 })
    }

    /// With the inverses of generators spelled as the letters of a presentation are named.
    pub(crate) fn for_words(&self) -> Ordering {
        let respell = |text: &Option<String>| text.as_deref().map(Alphabet::respell);
        let (precedence, weights) = (respell(&self.0.precedence), respell(&self.0.weights));
        Ordering(OrderingSpec { precedence, weights, ..self.0.clone() })
    }

    pub(crate) fn resolve(&self, signature: &Signature) -> Result<UserOrdering, Error> {
        let OrderingSpec { precedence, weights, status, interpretation, least, theory, .. } =
            &self.0;
        let is_plain =
            status.is_none() && interpretation.is_none() && least.is_none() && theory.is_none();
        let refuse = |cause| Err(Error::new(ErrorKind::Usage, cause));
        let kind = match self.0.kind {
            Some(OrderingKind::Lpo) if weights.is_some() => {
                return refuse("weights belong to KBO; an LPO has none");
            }
            Some(OrderingKind::Lpo) if is_plain => OrderKind::Lpo,
            Some(OrderingKind::Kbo) | None if is_plain => OrderKind::Kbo,
            _ => return refuse("completion takes a KBO or an LPO, with a precedence and weights"),
        };
        let precedence = precedence.as_ref().map(|text| parse_precedence(text, signature));
        let weights = weights.as_ref().map(|text| parse_weights(text, signature));
        Ok(UserOrdering {
            kind,
            precedence: precedence.transpose().map_err(Error::usage)?.unwrap_or_default(),
            weights: weights.transpose().map_err(Error::usage)?.unwrap_or_default(),
        })
    }
}
