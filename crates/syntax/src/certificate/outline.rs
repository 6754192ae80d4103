//! The lines of a proof as a textbook would give them.
//!
//! Steps that only rearrange, or only use a theory's identities and inverses in one direction, share
//! a line. A lemma that does no more, or that restates one equation, is left out.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use unfail_logic::Notation;
use unfail_proof::{Chain, Source, Step};
use unfail_term::{Symbol, Term, Theory};

use super::Derivation;
use crate::plain::print::{Fixity, fixity};

/// What some steps use.
#[derive(Clone, Debug, Default)]
pub struct Reasons {
    /// The clauses that are routine.
    pub laws: BTreeSet<usize>,
    /// If some of those are identities or inverses, whether they are put in or taken out.
    pub grows: Option<bool>,
    /// All other equations with their directions, and how often each is used.
    pub equations: BTreeMap<(Source, bool), usize>,
}

impl Reasons {
    fn is_routine(&self) -> bool {
        self.equations.is_empty()
    }

    fn agrees(&self, other: &Reasons) -> bool {
        self.grows.zip(other.grows).is_none_or(|(own, other)| own == other)
    }

    fn add(&mut self, other: Reasons) {
        self.laws.extend(other.laws);
        self.grows = self.grows.or(other.grows);
        other
            .equations
            .into_iter()
            .for_each(|(key, n)| *self.equations.entry(key).or_default() += n);
    }
}

pub struct Line<'a> {
    pub before: &'a Term,
    /// The last of its steps, which has its result.
    pub step: &'a Step,
    /// Where it rewrites, if it does so in one place.
    pub position: Option<usize>,
    pub reasons: Reasons,
}

#[derive(Default)]
pub struct Outline {
    /// What stands for a routine clause, or for a lemma that is left out.
    known: HashMap<Source, Reasons>,
    /// The operators that are written without their idle brackets, by their laws.
    pub flat: BTreeMap<usize, Symbol>,
}

impl Outline {
    pub fn new(derivation: &Derivation) -> Outline {
        let (mut outline, problem, printer) =
            (Outline::default(), derivation.problem, derivation.printer());
        for at in derivation.cited_clauses() {
            let Some(law) = derivation.clause(at).as_unit() else { continue };
            let name = derivation.clausification.origins[at]
                .input
                .map(|input| &problem.formulas[input].name);
            let is_theory =
                |name: &&String| problem.paper.as_ref().is_some_and(|paper| paper.is_axiom(name));
            let cancels = name
                .filter(is_theory)
                .is_some_and(|it| it.contains("identity") || it.contains("inverse"));
            let stated = Theory::stated_by(&law.lhs, &law.rhs);
            if let (Some((symbol, Theory::A)), Notation::Plain) = (stated, problem.notation)
                && fixity(&printer, Some(symbol)) == Fixity::Infix
            {
                outline.flat.insert(at, symbol);
            }
            if stated.is_some() || cancels {
                let grows = cancels.then_some(law.lhs.len() < law.rhs.len());
                outline.known.insert(
                    Source::Clause(at),
                    Reasons { laws: [at].into(), grows, ..Reasons::default() },
                );
            }
        }
        for (at, lemma) in derivation.proof.lemmas.iter().enumerate() {
            let mut all = Reasons::default();
            let is_plain = lemma.steps.iter().all(|step| {
                let reasons = outline.reasons(step);
                let agrees = all.agrees(&reasons);
                all.add(reasons);
                agrees && step.conditions.is_empty()
            });
            let others: usize = all.equations.values().sum();
            if is_plain && others + usize::from(all.grows.is_some()) <= 1 {
                outline.known.insert(Source::Lemma(at), all);
            }
        }
        outline
    }

    pub fn shows(&self, lemma: usize) -> bool {
        !self.known.contains_key(&Source::Lemma(lemma))
    }

    fn reasons(&self, step: &Step) -> Reasons {
        let Some(known) = self.known.get(&step.by) else {
            return Reasons {
                equations: [((step.by, step.reversed), 1)].into(),
                ..Reasons::default()
            };
        };
        let equations = known
            .equations
            .iter()
            .map(|(&(by, reversed), &n)| ((by, reversed != step.reversed), n));
        let grows = known.grows.map(|grows| grows != step.reversed);
        Reasons { laws: known.laws.clone(), grows, equations: equations.collect() }
    }

    pub fn lines<'a>(&self, chain: &'a Chain) -> Vec<Line<'a>> {
        let (mut lines, mut before) = (Vec::<Line>::new(), &chain.start[..]);
        for run in chain.runs() {
            let (step, mut reasons) = (&run[run.len() - 1], Reasons::default());
            run.iter().for_each(|step| reasons.add(self.reasons(step)));
            let position = (run.len() == 1).then_some(step.position);
            let mut line = Line { before, step, position, reasons };
            let joins = |last: &mut Line| {
                last.reasons.is_routine()
                    && line.reasons.is_routine()
                    && last.reasons.agrees(&line.reasons)
            };
            if let Some(last) = lines.pop_if(joins) {
                line.reasons.add(last.reasons);
                (line.before, line.position) = (last.before, None);
            }
            lines.push(line);
            before = &step.result;
        }
        lines
    }
}
