//! The inferences of a run, for those who want to watch.

use std::sync::Arc;

use unfail_term::{Clause, Signature, Term, TermBuf};

use crate::fact::{Fact, Origin};

/// The six rules of ordered completion, and what else adds a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InferenceRule {
    Axiom,
    Deduction,
    Orientation,
    Deletion,
    Composition,
    Simplification,
    Collapse,
    /// An overlap into a condition, or the unification of its sides.
    Narrowing,
    /// An equation with a variable on one side only gives instances with the least constant.
    Splitting,
    Cancellation,
    /// In an abelian group, summands change places and sides.
    Transposition,
}

impl InferenceRule {
    pub fn name(self) -> &'static str {
        match self {
            InferenceRule::Axiom => "Axiom",
            InferenceRule::Deduction => "Deduction",
            InferenceRule::Orientation => "Orientation",
            InferenceRule::Deletion => "Deletion",
            InferenceRule::Composition => "Composition",
            InferenceRule::Simplification => "Simplification",
            InferenceRule::Collapse => "Collapse",
            InferenceRule::Narrowing => "Narrowing",
            InferenceRule::Splitting => "Splitting",
            InferenceRule::Cancellation => "Cancellation",
            InferenceRule::Transposition => "Transposition",
        }
    }
}

/// Why a clause is deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Redundancy {
    Trivial,
    Subsumed,
    EqualModuloAc,
    SameSum,
    Connected,
    GroundJoinable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inference {
    pub rule: InferenceRule,
    /// The number by which later inferences cite the result. A Deletion has none.
    pub number: Option<usize>,
    pub premises: Vec<usize>,
    /// The premise that is used up.
    pub replaces: Option<usize>,
    pub redundancy: Option<Redundancy>,
    /// The term in which two equations overlap, or at which the sides of a condition are joined.
    pub overlap: Option<TermBuf>,
    /// The position in it at which the inner equation applies.
    pub redex: usize,
    /// For a Deletion, what is deleted.
    pub result: Clause,
    /// Whether the result is a rule from left to right.
    pub oriented: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Trace {
    signature: Arc<Signature>,
    inferences: Vec<Inference>,
    /// The number that each fact is shown under. Facts that differ only in form share one.
    numbers: Vec<usize>,
    shown: usize,
}

impl Trace {
    pub fn new(signature: Arc<Signature>) -> Trace {
        Trace { signature, inferences: Vec::new(), numbers: Vec::new(), shown: 0 }
    }

    pub fn take(&mut self) -> Vec<Inference> {
        std::mem::take(&mut self.inferences)
    }

    /// Is told of every fact that is recorded, in order.
    pub fn record(
        &mut self,
        fact: &Fact,
        rule: Option<InferenceRule>,
        overlap: Option<(&Term, usize)>,
    ) {
        if let (None, Origin::Fact(same)) = (rule, &fact.origin) {
            return self.numbers.push(self.numbers[same.index()]);
        }
        self.shown += 1;
        self.numbers.push(self.shown);
        let shown = self.inference(rule.unwrap_or(InferenceRule::Simplification), fact);
        let (overlap, redex) = overlap.map_or((None, 0), |(term, at)| (Some(term.to_vec()), at));
        self.inferences.push(Inference { number: Some(self.shown), overlap, redex, ..shown });
    }

    pub fn delete(&mut self, fact: &Fact, reason: Redundancy) {
        let shown = self.inference(InferenceRule::Deletion, fact);
        self.inferences.push(Inference { redundancy: Some(reason), ..shown });
    }

    fn inference(&self, rule: InferenceRule, fact: &Fact) -> Inference {
        let mut premises = Vec::new();
        for premise in fact.parents().iter().map(|parent| self.numbers[parent.index()]) {
            if !premises.contains(&premise) || rule == InferenceRule::Deduction {
                premises.push(premise);
            }
        }
        let oriented = matches!(rule, InferenceRule::Orientation | InferenceRule::Composition);
        let result = fact.to_clause(&self.signature);
        let replaced = match fact.origin {
            Origin::Fact(parent) => Some(parent),
            // The others are laws that were kept before.
            Origin::Chain(_) => fact.parents().into_iter().max(),
            Origin::Input(_) | Origin::Overlap { .. } | Origin::Resolution(_) => None,
        };
        let replaces = replaced.map(|parent| self.numbers[parent.index()]);
        let (number, overlap, redex, redundancy) = (None, None, 0, None);
        Inference { rule, number, premises, replaces, redundancy, overlap, redex, result, oriented }
    }
}
