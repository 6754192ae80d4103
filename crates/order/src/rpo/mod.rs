//! The recursive path ordering with status, a quasi-precedence, and Rubio's extension to AC.
//!
//! All statuses lexicographic gives LPO, and all multiset gives the multiset path order.

mod decide;
mod explain;

use std::cmp::Ordering::{self, Equal, Greater, Less};

use unfail_term::{Signature, Symbol, Term, Theories};

use crate::{Derivation, Precedence, ShowTerm, TooLarge};
use decide::Table;

/// How the arguments of a symbol are compared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    LeftToRight,
    /// Lexicographically, taking the arguments in this order. They count from 0.
    Permuted(Vec<usize>),
    Multiset,
}

/// Why parameters define no recursive path ordering.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RpoError {
    #[error("the status of `{0}` must name each of its {1} arguments once")]
    NoPermutation(String, usize),
    #[error("`{0}` is associative or commutative, so it cannot have a lexicographic status")]
    LexicographicTheory(String),
    #[error("`{0}` and `{1}` are equivalent, so both or neither must have multiset status")]
    MixedStatus(String, String),
    #[error("`{0}` is associative, so it cannot be equivalent to `{1}`")]
    EquivalentAssociative(String, String),
}

/// A recursive path ordering. A symbol that is only associative is treated as AC.
///
/// Rubio's cases need to know of each root whether it is above or below an AC symbol. Where the
/// precedence does not say, a fixed total extension does, so every result holds in that extension.
#[derive(Clone, Debug)]
pub struct Rpo {
    precedence: Precedence,
    statuses: Vec<Status>,
    associative: Vec<bool>,
}

impl Rpo {
    /// `status` is asked for each symbol. One with a theory takes multiset status, which only an
    /// explicit permutation contradicts.
    pub fn new(
        signature: &Signature,
        theories: &Theories,
        precedence: Precedence,
        status: impl Fn(Symbol) -> Status,
    ) -> Result<Rpo, RpoError> {
        let name = |symbol| signature.name(symbol).to_owned();
        let mut statuses: Vec<Status> = signature.symbols().map(status).collect();
        let mut associative = vec![false; signature.len()];
        for (&symbol, theory) in theories {
            if let Status::Permuted(_) = statuses[symbol.index()] {
                return Err(RpoError::LexicographicTheory(name(symbol)));
            }
            statuses[symbol.index()] = Status::Multiset;
            associative[symbol.index()] = theory.is_associative();
        }
        // With fewer than two arguments the statuses agree, so the others decide for a class.
        let mut deciding: Vec<Option<Symbol>> = vec![None; signature.len()];
        for f in signature.symbols() {
            let (arity, class) = (signature.arity(f), precedence.class(f));
            if let Status::Permuted(order) = &statuses[f.index()]
                && (order.len() != arity || (0..arity).any(|arg| !order.contains(&arg)))
            {
                return Err(RpoError::NoPermutation(name(f), arity));
            }
            for (a, b) in [(f, class), (class, f)] {
                if a != b && associative[a.index()] {
                    return Err(RpoError::EquivalentAssociative(name(a), name(b)));
                }
            }
            if arity > 1 {
                let g = *deciding[class.index()].get_or_insert(f);
                let is_multiset = |symbol: Symbol| statuses[symbol.index()] == Status::Multiset;
                if is_multiset(f) != is_multiset(g) {
                    return Err(RpoError::MixedStatus(name(g), name(f)));
                }
            }
        }
        for f in signature.symbols().filter(|&f| signature.arity(f) < 2) {
            let decider = deciding[precedence.class(f).index()];
            let multiset = decider.is_some_and(|g| statuses[g.index()] == Status::Multiset);
            statuses[f.index()] = if multiset { Status::Multiset } else { Status::LeftToRight };
        }
        Ok(Rpo { precedence, statuses, associative })
    }

    /// `Equal` means equivalent: equal up to the theories, the order of arguments under multiset
    /// status, and equivalent symbols.
    pub fn compare(&self, s: &Term, t: &Term) -> Result<Option<Ordering>, TooLarge> {
        let mut table = Table::new(self);
        let (s, t) = (table.intern(s), table.intern(t));
        Ok(if table.equivalent(s, t) {
            Some(Equal)
        } else if table.greater(s, t)? {
            Some(Greater)
        } else {
            table.greater(t, s)?.then_some(Less)
        })
    }

    /// Why `s > t` holds or fails.
    pub fn explain(
        &self,
        signature: &Signature,
        show: ShowTerm,
        s: &Term,
        t: &Term,
    ) -> Result<Derivation, TooLarge> {
        explain::explain(Table::new(self), signature, show, s, t)
    }

    /// The name of the ordering, with its parameters for `symbols`.
    pub fn describe(&self, signature: &Signature, symbols: &[Symbol]) -> String {
        let mut statuses = Vec::new();
        let (mut all_multiset, mut any_associative) = (true, false);
        for &f in symbols.iter().filter(|&&f| signature.arity(f) > 1) {
            let status = &self.statuses[f.index()];
            all_multiset &= *status == Status::Multiset;
            any_associative |= self.associative[f.index()];
            let text = match status {
                Status::LeftToRight => continue,
                Status::Multiset if self.associative[f.index()] => "AC".to_owned(),
                Status::Multiset => "mul".to_owned(),
                Status::Permuted(order) => {
                    let numbers: Vec<String> = order.iter().map(|i| (i + 1).to_string()).collect();
                    format!("lex({})", numbers.join(" "))
                }
            };
            statuses.push(format!("{}={text}", signature.name(f)));
        }
        let precedence = self.precedence.describe(signature, symbols);
        if statuses.is_empty() {
            format!("LPO with precedence {precedence}")
        } else if all_multiset && !any_associative {
            format!("the multiset path order with precedence {precedence}")
        } else {
            let name = if any_associative { "AC-RPO" } else { "RPO" };
            format!("{name} with precedence {precedence} and status {}", statuses.join(", "))
        }
    }
}
