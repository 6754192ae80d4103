//! The inferences of a run, for those who want to watch.

use unfail_term::{Clause, Term, TermBuf};

use crate::engine::Completion;
use crate::fact::{Fact, FactId, Origin};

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inference {
    pub rule: InferenceRule,
    /// The number by which later inferences cite the result. A Deletion has none.
    pub number: Option<usize>,
    pub premises: Vec<usize>,
    /// The term in which two equations overlap.
    pub overlap: Option<TermBuf>,
    /// For a Deletion, what is deleted.
    pub result: Clause,
    /// Whether the result is a rule from left to right.
    pub oriented: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    inferences: Vec<Inference>,
    /// The number that each fact is shown under. Facts that differ only in form share one.
    numbers: Vec<usize>,
    shown: usize,
}

impl Completion {
    /// The inferences since the last call, if the run is traced.
    pub fn take_inferences(&mut self) -> Vec<Inference> {
        std::mem::take(&mut self.trace.inferences)
    }

    /// Records a fact that `rule` gave, or that is only another form of its origin.
    pub(crate) fn record(&mut self, fact: Fact, rule: Option<InferenceRule>) -> FactId {
        if self.config.trace {
            let number = match (rule, &fact.origin) {
                (None, Origin::Fact(same)) => self.trace.numbers[same.index()],
                _ => {
                    self.trace.shown += 1;
                    self.show(
                        rule.unwrap_or(InferenceRule::Simplification),
                        &fact,
                        Some(self.trace.shown),
                    );
                    self.trace.shown
                }
            };
            self.trace.numbers.push(number);
        }
        self.kept.record(fact)
    }

    /// In a traced run, records a fact that is still being worked on, so that it has a number.
    #[inline]
    pub(crate) fn note(&mut self, rule: InferenceRule, fact: &mut Fact, overlap: Option<&Term>) {
        if self.config.trace {
            let id = self.record(fact.clone(), Some(rule));
            *fact = fact.derive(fact.cells.clone(), Origin::Fact(id));
            if let Some(inference) = self.trace.inferences.last_mut() {
                inference.overlap = overlap.map(Term::to_vec);
            }
        }
    }

    pub(crate) fn note_deletion(&mut self, fact: &Fact) {
        if self.config.trace {
            self.show(InferenceRule::Deletion, fact, None);
        }
    }

    fn show(&mut self, rule: InferenceRule, fact: &Fact, number: Option<usize>) {
        let mut premises = Vec::new();
        for premise in fact.parents().iter().map(|parent| self.trace.numbers[parent.index()]) {
            if !premises.contains(&premise) || rule == InferenceRule::Deduction {
                premises.push(premise);
            }
        }
        let oriented = matches!(rule, InferenceRule::Orientation | InferenceRule::Composition);
        let result = fact.to_clause(&self.signature);
        self.trace.inferences.push(Inference {
            rule,
            number,
            premises,
            overlap: None,
            result,
            oriented,
        });
    }
}
