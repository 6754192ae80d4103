//! Model search on the tables themselves.
//!
//! Flattening a clause multiplies its instances by the size of the domain for every subterm. Here
//! a ground instance is evaluated as it stands, whenever an entry that it waits for is filled in,
//! as in Mace4 and SEM. Unlike those, a conflict is analysed and a clause is learnt from it.

mod attempt;
mod instances;
mod learning;
mod program;
mod tables;

use unfail_term::{Clause, Sort, Symbol, TermExt};

use crate::Element;
use crate::finder::Turn;
use crate::preparation::Prepared;
use crate::sizes::{Cost, Method};
use crate::tuples::count;
use attempt::Attempt;
use tables::Tables;

/// A value must fit in a byte, beside the mark for an unknown one.
const MAX_SIZE: u32 = 254;
/// Choosing an entry reads them all.
const MAX_PLACES: u64 = 1 << 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// Fills the tables from the corner outwards. Best for rigid structures, such as lattices.
    Concentric,
    /// Goes where the recent conflicts were, and keeps old values. Best where models are many.
    Adaptive,
}

pub(crate) struct Direct {
    style: Style,
    /// For each clause, the sorts of its variables and its number of symbols.
    shapes: Vec<(Vec<Sort>, u64)>,
}

impl Direct {
    pub fn new(style: Style, prepared: &Prepared, work: &mut u64) -> Direct {
        let shape = |clause: &Clause| {
            let sorts = prepared.theory.var_sorts(clause).into_iter().flatten().collect();
            (sorts, clause.terms().flat_map(TermExt::symbols).count() as u64)
        };
        *work += 3 * prepared.theory.size() as u64;
        Direct { style, shapes: prepared.theory.clauses.iter().map(shape).collect() }
    }

    fn instances(&self, clause: usize, sizes: &[u32]) -> u64 {
        count(self.shapes[clause].0.iter().map(|sort| sizes[sort.index()]))
    }

    /// Whether all instances of a clause propagate from the start. Short laws are worth it even
    /// when they have many.
    fn is_eager(&self, clause: usize, sizes: &[u32]) -> bool {
        let (instances, symbols) = (self.instances(clause, sizes), self.shapes[clause].1);
        let budget = match self.style {
            _ if symbols <= 5 => 150_000,
            Style::Concentric => 40_000,
            Style::Adaptive => 2_000,
        };
        instances == 1 || instances.saturating_mul(symbols + 1) <= budget
    }
}

impl Method for Direct {
    type Attempt = Attempt;

    fn cost(&self, prepared: &Prepared, size: u32) -> Cost {
        let (places, claims) = Tables::extent(prepared, size);
        if size > MAX_SIZE || places > MAX_PLACES {
            return Cost { bytes: u64::MAX, work: u64::MAX };
        }
        let sizes = prepared.sort_sizes(size);
        let eager = (0..self.shapes.len()).filter(|&clause| self.is_eager(clause, &sizes));
        let instances: u64 = eager.map(|clause| self.instances(clause, &sizes)).sum();
        let symbols: u64 = self.shapes.iter().map(|shape| shape.1).sum();
        let bytes = 150 * claims + 100 * symbols + 50 * instances;
        Cost { bytes, work: 3 * claims + 12 * places + 25 * symbols }
    }

    fn start(&self, size: u32, _: Option<Attempt>, turn: &mut Turn) -> Attempt {
        turn.work += self.cost(turn.prepared, size).work;
        let sizes = turn.prepared.sort_sizes(size);
        let mut clauses: Vec<usize> = (0..self.shapes.len()).collect();
        clauses.sort_by_key(|&clause| std::cmp::Reverse(self.instances(clause, &sizes)));
        let groups = clauses.into_iter().partition(|&clause| self.is_eager(clause, &sizes));
        Attempt::new(self.style, size, groups.into(), turn)
    }

    fn advance(&self, attempt: &mut Attempt, turn: &mut Turn) -> Option<bool> {
        attempt.advance(turn)
    }

    fn value(&self, attempt: &Attempt, symbol: Symbol, args: &[Element]) -> Element {
        attempt.value(symbol, args)
    }
}
