//! Methods that work on the goal alone, without completion. Each recognises its kind of problem by
//! shape, and ends at once on any other. None can show that a goal is false.

mod backward;
mod bank;
mod chains;
mod congruence;
mod evaluation;
mod expansion;
mod fuel;
mod laws;
mod lazy;
mod narrowing;
mod normal_form;
mod program;
mod resolution;
mod subsumption;
mod tabling;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use unfail_proof::{Chain, Proof, Source};
use unfail_term::{Deadline, Equation, Signature, Term, TermExt};

use crate::outcome::{Stop, Verdict};
use crate::preprocess::Prepared;
use crate::strategy::{Method, Strategy};
use bank::{Bank, Citation};

/// The work of a first try. One that runs out of it is repeated with twice as much.
const FIRST_TRY: u64 = 20_000;
const MAX_BYTES: usize = 256 << 20;

/// The numbers of nodes, the cheapest first and then the oldest.
type Queue<Cost> = BinaryHeap<Reverse<(Cost, usize)>>;

/// A method that goes in turns, whose lengths do not depend on when it is paused.
trait Procedure: Send {
    fn advance(&mut self, setting: &Setting, deadline: &Deadline) -> Turn;
    fn work(&self) -> u64;
}

/// A method that does not apply is finished.
impl<P: Procedure> Procedure for Option<P> {
    fn advance(&mut self, setting: &Setting, deadline: &Deadline) -> Turn {
        self.as_mut().map_or(Turn::Finished, |it| it.advance(setting, deadline))
    }

    fn work(&self) -> u64 {
        self.as_ref().map_or(0, P::work)
    }
}

enum Turn {
    Refuted(Proof),
    Unfinished,
    Finished,
}

struct Setting {
    prepared: Arc<Prepared>,
    /// What the method may hold.
    bytes: usize,
}

impl Setting {
    /// The numbers of the clauses without a conclusion.
    fn goals(&self) -> impl Iterator<Item = usize> {
        self.prepared.horn.iter().filter_map(|input| match input.source {
            Source::Clause(index) if input.clause.is_goal() => Some(index),
            _ => None,
        })
    }

    fn writer<'a>(
        &'a self,
        bank: &'a Bank,
        laws: &'a [Chain],
        deadline: &'a Deadline,
    ) -> chains::Writer<'a> {
        let Prepared { signature, clauses, .. } = &*self.prepared;
        chains::Writer { bank, signature, clauses, laws, deadline }
    }
}

/// The axioms that are equations.
fn axioms(prepared: &Prepared) -> impl Iterator<Item = (&Equation, Citation)> {
    prepared.horn.iter().filter_map(|input| {
        Some((input.clause.as_unit()?, Citation { by: input.source, reversed: input.reversed }))
    })
}

/// The first place outside which two terms agree, and at which `justify` accepts their subterms.
fn position_of_step<T>(
    before: &Term,
    after: &Term,
    mut justify: impl FnMut(&Term, &Term) -> Option<T>,
) -> Option<(usize, T)> {
    let shared = before.iter().zip(after).take_while(|(a, b)| a.head() == b.head()).count();
    (0..=shared.min(before.len() - 1)).find_map(|at| {
        let (old, new) = (before.at(at), after.at(at));
        (before[at + old.len()..] == after[at + new.len()..]).then_some(())?;
        Some((at, justify(old, new)?))
    })
}

pub(crate) struct Direct {
    setting: Setting,
    procedure: Box<dyn Procedure>,
}

impl Direct {
    /// There is none for a method that is not direct.
    pub fn new(
        prepared: &Arc<Prepared>,
        strategy: &Strategy,
        bytes: Option<usize>,
    ) -> Option<Direct> {
        let bytes = bytes.map_or(MAX_BYTES, |bytes| bytes.min(MAX_BYTES));
        let setting = Setting { prepared: prepared.clone(), bytes };
        let procedure: Box<dyn Procedure> = match strategy.method {
            Method::Evaluate => Box::new(evaluation::Evaluation::new(&setting)),
            Method::Narrow => Box::new(narrowing::Narrowing::new(&setting)),
            Method::Normalize => Box::new(normal_form::NormalForms::new(&setting)),
            Method::Congruence => Box::new(congruence::Closure::new(&setting)),
            Method::Expand => Box::new(expansion::Expansion::new(&setting)),
            Method::Backward => Box::new(backward::Backward::new(&setting)),
            Method::Tabling => Box::new(tabling::Tabling::new(&setting)),
            Method::Completion | Method::Models | Method::Portfolio => return None,
        };
        Some(Direct { setting, procedure })
    }

    pub fn signature(&self) -> &Signature {
        &self.setting.prepared.signature
    }

    pub fn work(&self) -> u64 {
        self.procedure.work()
    }

    /// Works for `work` units, and then to the end of its turn.
    pub fn run(&mut self, work: u64, deadline: &Deadline) -> Option<Verdict> {
        let end = self.work().saturating_add(work);
        while self.work() < end && !deadline.expired() {
            match self.procedure.advance(&self.setting, deadline) {
                Turn::Refuted(proof) => return Some(Verdict::Refuted(proof)),
                Turn::Finished => return Some(Verdict::Stopped(Stop::GaveUp)),
                Turn::Unfinished => {}
            }
        }
        None
    }
}
