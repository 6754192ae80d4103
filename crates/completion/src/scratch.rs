//! What each thread has to itself.

use std::mem::take;

use unfail_order::Comparer;
use unfail_term::{Renaming, TermBuf};

use crate::cost;
use crate::laws::Summand;
use crate::meter::Meter;
use crate::rewriting::Normalizer;

/// The meter and the buffers of one thread, on cache lines of their own. No buffer holds anything
/// from one inference to the next.
#[derive(Clone, Debug, Default)]
#[repr(align(128))]
pub(crate) struct Scratch {
    pub meter: Meter,
    pub normalizer: Normalizer,
    pub run: TermBuf,
    pub hashes: Vec<u64>,
    pub bindings: Vec<u32>,
    pub summands: Vec<Summand>,
    pub renaming: Renaming,
    /// Where in the normaliser's store the value of each variable of an overlap lies.
    pub places: Vec<u32>,
    /// How many bound variables precede each position of the outer clause.
    pub bound_before: Vec<u32>,
    /// The positions of the redex that the test of primality may skip.
    pub is_normal: Vec<bool>,
    pub ends: Vec<u32>,
    pub left: TermBuf,
    pub right: TermBuf,
}

impl Scratch {
    /// Charges what the normaliser has done since the last call.
    pub fn charge_rewriting(&mut self) {
        self.meter.charge(cost::REWRITE, self.normalizer.take_work() as usize);
        self.meter.counters.rewrites += take(&mut self.normalizer.steps);
    }

    pub fn comparer(&mut self) -> &mut Comparer {
        &mut self.normalizer.guards.comparer
    }

    pub fn is_late(&self) -> bool {
        self.normalizer.deadline.expired()
    }
}
