//! The cases of a proof.

use crate::{Chain, Reason, Term};

/// One case of a split: an assumption, and how it leads to a contradiction.
///
/// The assumption is that, for all values of the variables, one of the
/// [`alternatives`](Self::alternatives) holds if all [`conditions`](Self::conditions) do. Most often
/// it is one equation, or the denial of one.
///
/// ```
/// use unfail::{Problem, Prover, Term};
///
/// let problem = Problem::parse("a = b or a = c \n f(b) = d \n f(c) = d \n goal: f(a) = d")?;
/// let proof = Prover::new().prove(&problem)?.proof().unwrap();
/// assert_eq!(proof.split(), [0, 1]);
/// assert_eq!(proof.cases()[1].alternatives(), [(Term::constant("a"), Term::constant("c"))]);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    pub(crate) conditions: Vec<(Term, Term)>,
    pub(crate) alternatives: Vec<(Term, Term)>,
    pub(crate) lemmas: Vec<usize>,
    pub(crate) conclusions: Vec<Chain>,
    pub(crate) contradicts: Reason,
    pub(crate) split: Vec<usize>,
}

impl Case {
    /// The sides of each condition of the assumption.
    pub fn conditions(&self) -> &[(Term, Term)] {
        &self.conditions
    }

    /// The sides of each equation that the assumption allows. With none, it denies its conditions.
    pub fn alternatives(&self) -> &[(Term, Term)] {
        &self.alternatives
    }

    /// The indices in [`Proof::lemmas`](crate::Proof::lemmas) of those that hold in this case and the
    /// cases within it only.
    pub fn lemmas(&self) -> &[usize] {
        &self.lemmas
    }

    /// The proofs of the conditions of what this case [`contradicts`](Self::contradicts).
    pub fn conclusions(&self) -> &[Chain] {
        &self.conclusions
    }

    /// The formula or the assumption that turns out false, or that is split further.
    pub fn contradicts(&self) -> &Reason {
        &self.contradicts
    }

    /// The cases of that further split, as indices of [`Proof::cases`](crate::Proof::cases).
    pub fn split(&self) -> &[usize] {
        &self.split
    }
}
