//! The possible ends of a search.

use std::fmt;

/// How a search ended, by the names of the SZS ontology.
///
/// ```
/// use unfail::Status;
///
/// assert!(Status::Theorem.is_proved());
/// assert!(!Status::Timeout.is_decided());
/// assert_eq!(Status::CounterSatisfiable.to_string(), "CounterSatisfiable");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The goal follows from the axioms.
    Theorem,
    /// There is no goal, and the formulas contradict each other.
    Unsatisfiable,
    /// The goal does not follow from the axioms.
    CounterSatisfiable,
    /// There is no goal, and the formulas have a model.
    Satisfiable,
    /// The time limit was reached.
    Timeout,
    /// The memory limit was reached.
    MemoryOut,
    /// The search ran out of things to try.
    GaveUp,
    /// The search was cancelled.
    User,
    /// The [limit of work](crate::Prover::work_limit) was reached.
    ResourceOut,
}

impl Status {
    /// Whether there is a proof.
    pub fn is_proved(self) -> bool {
        matches!(self, Status::Theorem | Status::Unsatisfiable)
    }

    /// Whether there is a model or a saturation.
    pub fn is_disproved(self) -> bool {
        matches!(self, Status::CounterSatisfiable | Status::Satisfiable)
    }

    /// Whether the question is settled either way.
    pub fn is_decided(self) -> bool {
        self.is_proved() || self.is_disproved()
    }

    /// A sentence for a newcomer, without its full stop.
    pub fn meaning(self) -> &'static str {
        match self {
            Status::Theorem => "The goal follows from the axioms",
            Status::Unsatisfiable => {
                "The formulas contradict each other, which proves the goal if one of them denies it"
            }
            Status::CounterSatisfiable => "The goal does not follow from the axioms",
            Status::Satisfiable => "The formulas can all be true together",
            Status::Timeout => "The time ran out before a proof or a counterexample was found",
            Status::MemoryOut => "The memory ran out before a proof or a counterexample was found",
            Status::ResourceOut => {
                "The work allowed was done before a proof or a counterexample was found"
            }
            Status::GaveUp => "The search ended without a proof or a counterexample",
            Status::User => "The search was stopped before it found a proof or a counterexample",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}
