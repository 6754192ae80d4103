//! The clauses of a problem, and how each was derived.

use std::sync::Arc;

use unfail_term::{Clause, Signature, Symbol, TermBuf};

use crate::{Formula, Problem};

/// Clauses that have a model just if the assumptions and the denied conjectures have one. Every
/// model of the clauses is also one of those formulas.
///
/// [`clausify`](crate::clausify) makes it.
#[derive(Clone, Debug, Default)]
pub struct Clausification {
    /// Extends the problem's with Skolem functions and names for subformulas.
    pub signature: Signature,
    /// With canonical variables. Some may not be Horn, and one may be empty.
    pub clauses: Vec<Clause>,
    /// One for each clause.
    pub origins: Vec<Origin>,
    /// The formulas between the input and the clauses. Each cites only earlier ones.
    pub derivation: Vec<Derived>,
    /// The conjectures that were denied, as indices of the problem's formulas.
    pub conjectures: Vec<usize>,
}

/// Where a clause comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// A formula that implies the clause (`thm`), and is no conjecture. Without one, the clause
    /// says that two distinct objects differ, which is a `thm` of no parents.
    pub premise: Option<Premise>,
    /// The user's formula that the clause is part of: for several conjectures, the first.
    /// Absent for the clauses that keep distinct objects apart.
    pub input: Option<usize>,
    /// A name for each variable of the clause, the user's where possible, and no two alike.
    pub variables: Vec<String>,
}

/// A formula that another is derived from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Premise {
    /// An index of the problem's formulas.
    Input(usize),
    /// An index of [`Clausification::derivation`].
    Derived(usize),
}

/// A closed formula, and the step that gave it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derived {
    pub formula: Formula,
    /// The user's name for each variable, which several binders may share.
    pub variables: Arc<[String]>,
    pub rule: Rule,
    pub parents: Vec<Premise>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The negation of the conjunction of the parents, which are conjectures (`cth`).
    NegateConjecture,
    /// `![X…]: (p(X…) <=> F)` for a fresh predicate `p`, without parents
    /// (`introduced(definition,[new_symbols(definition,[p])],[])`).
    Define(Symbol),
    /// Follows from the parents (`thm`): negations are moved inwards, and definitions are used.
    Normalize,
    /// The one parent with these terms for its existential variables (`esa`).
    Skolemize(Vec<Witness>),
}

/// A fresh function, applied to the variables that it depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// Which existential binder it stands for, counted from the left.
    pub binder: usize,
    pub term: TermBuf,
}

/// The deadline passed before the work was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("stopped before the problem was turned into clauses")]
pub struct Interrupted;

impl Clausification {
    pub(crate) fn derive(
        &mut self,
        formula: Formula,
        variables: &Arc<[String]>,
        rule: Rule,
        parents: Vec<Premise>,
    ) -> Premise {
        self.derivation.push(Derived { formula, variables: variables.clone(), rule, parents });
        Premise::Derived(self.derivation.len() - 1)
    }

    pub(crate) fn add(&mut self, clause: Clause, origin: Origin) {
        self.clauses.push(clause);
        self.origins.push(origin);
    }

    pub fn formula<'a>(&'a self, problem: &'a Problem, premise: Premise) -> &'a Formula {
        match premise {
            Premise::Input(index) => &problem.formulas[index].formula,
            Premise::Derived(index) => &self.derivation[index].formula,
        }
    }

    /// The formulas that these clauses rest on, each once, parents before their children.
    pub fn ancestors(&self, clauses: impl IntoIterator<Item = usize>) -> Vec<Premise> {
        let mut found = std::collections::BTreeSet::new();
        let mut pending: Vec<Premise> =
            clauses.into_iter().filter_map(|clause| self.origins[clause].premise).collect();
        while let Some(premise) = pending.pop() {
            if let (true, Premise::Derived(step)) = (found.insert(premise), premise) {
                pending.extend(&self.derivation[step].parents);
            }
        }
        found.into_iter().collect()
    }
}
