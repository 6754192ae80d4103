//! Equations and clauses.

use crate::{Renaming, Sort, Term, TermBuf, TermExt};

/// Two terms of one sort. The sort is kept because `X = Y` does not show it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Equation {
    pub lhs: TermBuf,
    pub rhs: TermBuf,
    pub sort: Sort,
}

impl Equation {
    /// An equation between individuals.
    pub fn new(lhs: TermBuf, rhs: TermBuf) -> Equation {
        Equation { lhs, rhs, sort: Sort::INDIVIDUAL }
    }

    pub fn sides(&self) -> [&Term; 2] {
        [&self.lhs, &self.rhs]
    }

    pub fn flipped(&self) -> Equation {
        Equation { lhs: self.rhs.clone(), rhs: self.lhs.clone(), sort: self.sort }
    }

    pub fn size(&self) -> usize {
        self.lhs.len() + self.rhs.len()
    }

    pub fn var_bound(&self) -> u32 {
        self.lhs.var_bound().max(self.rhs.var_bound())
    }

    pub fn is_ground(&self) -> bool {
        self.lhs.is_ground() && self.rhs.is_ground()
    }

    /// Numbers the variables from 0 in order of occurrence.
    pub fn canonicalize(&mut self) {
        let mut renaming = Renaming::default();
        renaming.apply(&mut self.lhs);
        renaming.apply(&mut self.rhs);
    }
}

/// If all `conditions` hold then one of the `conclusions` does, for all values of the variables.
///
/// A goal has no conclusion: `s != t` is the clause with the one condition `s = t`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Clause {
    pub conditions: Vec<Equation>,
    pub conclusions: Vec<Equation>,
}

impl Clause {
    pub fn unit(equation: Equation) -> Clause {
        Clause { conditions: Vec::new(), conclusions: vec![equation] }
    }

    /// The denial of `equation`.
    pub fn goal(equation: Equation) -> Clause {
        Clause { conditions: vec![equation], conclusions: Vec::new() }
    }

    /// The equation of a positive unit clause.
    pub fn as_unit(&self) -> Option<&Equation> {
        match (&self.conditions[..], &self.conclusions[..]) {
            ([], [equation]) => Some(equation),
            _ => None,
        }
    }

    pub fn is_horn(&self) -> bool {
        self.conclusions.len() <= 1
    }

    pub fn is_goal(&self) -> bool {
        self.conclusions.is_empty()
    }

    /// The conditions, then the conclusions.
    pub fn equations(&self) -> impl Iterator<Item = &Equation> {
        self.conditions.iter().chain(&self.conclusions)
    }

    /// Both sides of each of [`equations`](Self::equations).
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.equations().flat_map(Equation::sides)
    }

    pub fn var_bound(&self) -> u32 {
        self.terms().map(TermExt::var_bound).max().unwrap_or(0)
    }

    /// Numbers the variables from 0 in order of occurrence.
    pub fn canonicalize(&mut self) {
        let mut renaming = Renaming::default();
        for equation in self.conditions.iter_mut().chain(&mut self.conclusions) {
            renaming.apply(&mut equation.lhs);
            renaming.apply(&mut equation.rhs);
        }
    }
}
