//! Why the kernel refuses a proof.

use std::fmt;

use thiserror::Error;

/// The first fault in a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub struct Rejection {
    pub place: Place,
    /// The step at fault, counted from 0, if it is a step.
    pub step: Option<usize>,
    pub fault: Fault,
}

/// A part of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Definition(usize),
    Lemma(usize),
    Case(usize),
    Refutation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum Fault {
    #[error("a term is malformed")]
    Malformed,
    #[error("a term is not of the sort that its place demands")]
    IllSorted,
    #[error("it cites something that does not come before it")]
    UnknownSource,
    #[error("the cited clause does not have exactly one conclusion")]
    NotAnEquation,
    #[error("the cited clause is not a goal")]
    NotAGoal,
    #[error("the terms differ outside the rewritten position")]
    ContextChanged,
    #[error("it is not an instance of what it cites")]
    NotAnInstance,
    #[error("it does not prove exactly the conditions of what it cites")]
    WrongConditions,
    #[error("its left side is not a symbol over distinct variables that cover its right side")]
    NotADefinition,
    #[error("the defined symbol is already in use")]
    NotFresh,
    #[error("it leaves out a term that rewriting does not determine, or that is too large")]
    Undetermined,
    #[error("its cases share a variable")]
    SharedVariable,
    #[error("a literal of the clause that it splits is neither a case nor a proved condition")]
    MissingCase,
    #[error("it rests on the assumption of a case that it is not within")]
    OutsideCase,
    #[error("the check was stopped")]
    Interrupted,
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Place::Definition(index) => write!(f, "definition {}", index + 1)?,
            Place::Lemma(index) => write!(f, "lemma {}", index + 1)?,
            Place::Case(index) => write!(f, "case {}", index + 1)?,
            Place::Refutation => write!(f, "the refutation")?,
        }
        if let Some(step) = self.step {
            write!(f, ", step {}", step + 1)?;
        }
        write!(f, ": {}", self.fault)
    }
}
