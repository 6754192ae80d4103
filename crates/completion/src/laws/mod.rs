//! What is known about single symbols and sorts, from the shape of derived equations.

mod abelian;
mod ac;
mod cancellation;

pub(crate) use abelian::{Group, Summand, combine, key};
pub(crate) use ac::AcSymbols;

use std::sync::Arc;

use unfail_order::Order;
use unfail_term::{Cell, Signature, Sort, Symbol, Term, TermBuf, TermExt};

use crate::config::{Config, Sums};
use crate::fact::{Fact, FactId, occurrences, sides};
use {abelian::Abelian, cancellation::Cancellation};

#[derive(Clone, Debug)]
pub(crate) struct Laws {
    pub abelian: Abelian,
    pub ac: AcSymbols,
    pub cancellation: Cancellation,
    seeks_group: bool,
    seeks_cancellation: bool,
    signature: Arc<Signature>,
    /// The least constant of each sort, and whether the sort has been shown to hold nothing else.
    least: Vec<Option<Symbol>>,
    collapsed: Vec<bool>,
}

impl Laws {
    pub fn new(signature: Arc<Signature>, order: &Order, config: &Config) -> Laws {
        let least: Vec<_> =
            signature.sorts().map(|sort| order.least_constant(&signature, sort)).collect();
        Laws {
            abelian: Abelian::default(),
            ac: AcSymbols::new(config.rotations),
            cancellation: Cancellation::default(),
            seeks_group: config.sums != Sums::Keep,
            seeks_cancellation: config.cancellation,
            signature,
            collapsed: vec![false; least.len()],
            least,
        }
    }

    /// Learns what it can from a clause that is being kept.
    pub fn observe(&mut self, id: FactId, fact: &Fact) {
        let Some(sort) = fact.sort.filter(|_| fact.is_unit()) else { return };
        let (lhs, rhs) = sides(&fact.cells);
        self.ac.observe(lhs, rhs);
        if self.seeks_group {
            self.abelian.observe(id, lhs, rhs);
        }
        if self.seeks_cancellation {
            self.cancellation.observe(id, lhs, rhs);
        }
        self.collapsed[sort.index()] |= lhs[0].is_var();
    }

    /// The facts that later proofs may cite.
    pub fn cited(&self) -> impl Iterator<Item = FactId> {
        self.abelian.rules().chain(self.cancellation.rules())
    }

    /// Whether all terms of the sort are equal.
    pub fn is_collapsed(&self, sort: Sort) -> bool {
        self.collapsed[sort.index()]
    }

    /// `side` with least constants for the variables that `other` lacks.
    pub fn ground_extra_vars(&self, side: &Term, other: &Term, sort: Sort) -> Option<TermBuf> {
        let shared = occurrences(other, side.var_bound().max(other.var_bound()));
        let mut sorts = vec![sort];
        let ground = |&cell: &Cell| {
            let sort = sorts.pop()?;
            sorts.extend(
                cell.as_symbol().iter().flat_map(|&f| self.signature.info(f).args.iter().rev()),
            );
            match cell.as_var() {
                Some(var) if !shared[var.index()] => self.least[sort.index()].map(Cell::constant),
                _ => Some(cell),
            }
        };
        side.iter().map(ground).collect()
    }
}
