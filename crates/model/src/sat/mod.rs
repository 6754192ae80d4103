//! Model search with a SAT solver, after Claessen and Sörensson's Paradox.
//!
//! Clauses are flattened and split once. An [`Encoding`] holds their instances for one size, and
//! grows to a larger size without forgetting what it has learnt.

mod encoding;
mod flatten;
mod solver;
mod split;

use unfail_term::Symbol;

use crate::Element;
use crate::finder::Turn;
use crate::preparation::Prepared;
use crate::sizes::{Cost, Method};
use encoding::Encoding;
use flatten::Flat;

pub(crate) struct Sat(Flat);

impl Sat {
    pub fn new(prepared: &Prepared, work: &mut u64) -> Sat {
        Sat(Flat::new(prepared, work))
    }
}

impl Method for Sat {
    type Attempt = Encoding;

    fn cost(&self, prepared: &Prepared, size: u32) -> Cost {
        Encoding::cost(&self.0, &prepared.sort_sizes(size))
    }

    fn start(&self, size: u32, smaller: Option<Encoding>, turn: &mut Turn) -> Encoding {
        let sizes = turn.prepared.sort_sizes(size);
        match smaller.filter(Encoding::can_grow) {
            Some(encoding) => encoding.grown(sizes),
            None => Encoding::new(&self.0, sizes),
        }
    }

    fn advance(&self, encoding: &mut Encoding, turn: &mut Turn) -> Option<bool> {
        encoding.advance(&self.0, turn)
    }

    fn value(&self, encoding: &Encoding, symbol: Symbol, args: &[Element]) -> Element {
        encoding.value(symbol, args)
    }
}
