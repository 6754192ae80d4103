//! What a search ends with.

use unfail_completion::Counters;
use unfail_proof::{Model, Proof, Saturation};
use unfail_term::Signature;

#[derive(Clone, Debug)]
pub struct Outcome {
    /// The input's signature, with the symbols that the search introduced.
    pub signature: Signature,
    pub verdict: Verdict,
    /// The spec that reproduces the answer.
    pub strategy: String,
    pub statistics: Statistics,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    /// The kernel has not yet seen this proof.
    Refuted(Proof),
    /// The checker has yet to see it beside the problem's own clauses.
    Saturated(Saturation),
    /// Checked against the clauses.
    Model(Model),
    Stopped(Stop),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Timeout,
    WorkOut,
    Cancelled,
    MemoryOut,
    GaveUp,
    /// No model has the one size that was asked for.
    NoModel,
}

/// Totals over all strategies that have run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub strategies: u64,
    /// In units of about 10 ns.
    pub work: u64,
    pub passive: u64,
    pub bytes: u64,
    pub engine: Counters,
    /// If there are hints: how many, how many were matched, and how many of those needed no search.
    pub hints: Option<[u64; 3]>,
}

impl Statistics {
    pub fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        let mut copy = *self;
        let names = ["hints", "hints_matched", "hints_derived"];
        let hints = names.into_iter().zip(self.hints.into_iter().flatten());
        copy.fields().map(|(name, value)| (name, *value)).into_iter().chain(hints)
    }

    fn fields(&mut self) -> [(&'static str, &mut u64); 13] {
        let engine = &mut self.engine;
        [
            ("given", &mut engine.given),
            ("generated", &mut engine.generated),
            ("selected", &mut engine.selected),
            ("kept", &mut engine.kept),
            ("passive", &mut self.passive),
            ("rewrites", &mut engine.rewrites),
            ("subsumed", &mut engine.subsumed),
            ("connected", &mut engine.connected),
            ("ground_joined", &mut engine.ground_joined),
            ("collapsed", &mut engine.collapsed),
            ("strategies", &mut self.strategies),
            ("work", &mut self.work),
            ("bytes", &mut self.bytes),
        ]
    }
}

impl std::iter::Sum for Statistics {
    fn sum<I: Iterator<Item = Statistics>>(parts: I) -> Statistics {
        let mut total = Statistics::default();
        for part in parts {
            for ((_, sum), (_, value)) in total.fields().into_iter().zip(part.counters()) {
                *sum = sum.saturating_add(value);
            }
        }
        total
    }
}
