//! The size of a presented group, monoid or semigroup.

use std::fmt;

use unfail_prover::convergence::irreducible_words;
use unfail_syntax::system::Alphabet;
use unfail_term::Equation;

/// How many elements a presentation has. It displays as a decimal number of any length, or as
/// `infinite`.
///
/// ```
/// use unfail::{Equations, Prover};
///
/// let system = Prover::new().complete(&Equations::parse("<a, b | a^2, b^3, (ab)^5>")?)?;
/// assert_eq!(system.elements().unwrap().to_u64(), Some(60));
/// let system = Prover::new().complete(&Equations::parse("<a, b | ab = ba>")?)?;
/// assert_eq!(system.elements().unwrap().to_string(), "infinite");
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Elements {
    digits: Option<String>,
}

impl Elements {
    /// `rules` are convergent.
    pub(crate) fn count(alphabet: &Alphabet, rules: &[Equation]) -> Elements {
        let words = irreducible_words(&alphabet.letters().collect::<Vec<_>>(), rules);
        let left_out = u8::from(!alphabet.has_empty_word());
        Elements { digits: words.map(|words| (words - left_out).to_string()) }
    }

    /// Whether there are finitely many.
    pub fn is_finite(&self) -> bool {
        self.digits.is_some()
    }

    /// The number, if it is finite and fits.
    pub fn to_u64(&self) -> Option<u64> {
        self.digits.as_ref()?.parse().ok()
    }
}

impl fmt::Display for Elements {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.digits.as_deref().unwrap_or("infinite"))
    }
}
