//! The lines of a proof as a textbook would give them.
//!
//! Steps that only rearrange, or only use a theory's identities and inverses in one direction, share
//! a line. A lemma that does no more, or that restates one equation, is left out. In a ring, multiplying
//! out and moving signs share a line too, unless they are what is to be proved.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::{HashMap, HashSet};
use unfail_logic::Notation;
use unfail_proof::{Chain, Source, Step};
use unfail_term::{Cell, Equation, Matcher, Symbol, Term, TermBuf, TermExt, Theory};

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

    /// Whether both use one equation once, in opposite directions.
    pub fn undoes(&self, other: &Reasons) -> bool {
        let turned = other.equations.iter().map(|(&(by, reversed), &n)| ((by, !reversed), n));
        self.equations.len() == 1 && self.equations == turned.collect()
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
    /// If it uses an axiom with one variable, the name and the value of that.
    pub instance: Option<(&'a str, TermBuf)>,
}

/// An axiom with one variable, or a lemma that restates it.
struct Unary {
    equation: Equation,
    variable: String,
    /// In the variables of the equation.
    value: TermBuf,
}

#[derive(Default)]
pub struct Outline {
    /// What stands for a routine clause, or for a lemma that is left out.
    known: HashMap<Source, Reasons>,
    /// The operators that are written without their idle brackets, by their laws.
    pub flat: BTreeMap<usize, Symbol>,
    /// The laws of a ring, and the lemmas that follow from them alone.
    arithmetic: HashSet<Source>,
    unary: HashMap<Source, Unary>,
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
            let is_ring = problem.paper.as_ref().is_some_and(|it| it.is_axiom("additive inverse"));
            let distributes =
                name.filter(is_theory).is_some_and(|it| it.contains("distributivity"));
            if is_ring && (stated.is_some() || cancels || distributes) {
                outline.arithmetic.insert(Source::Clause(at));
            }
            if let ([x], Some(_), None) = (
                &Vec::from_iter(BTreeSet::from_iter(law.lhs.vars().chain(law.rhs.vars())))[..],
                &problem.paper,
                name.filter(is_theory),
            ) {
                let variable = printer.named(derivation.variables(at)).variable(*x).into_owned();
                let unary = Unary { equation: law.clone(), variable, value: vec![Cell::var(*x)] };
                outline.unary.insert(Source::Clause(at), unary);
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
                let instance = outline.lines(lemma).into_iter().find_map(|line| line.instance);
                if let Some((variable, value)) = instance.map(|(x, value)| (x.to_owned(), value)) {
                    let unary = Unary { equation: lemma.equation(), variable, value };
                    outline.unary.insert(Source::Lemma(at), unary);
                }
                outline.known.insert(Source::Lemma(at), all);
            }
            if outline.is_arithmetic(&lemma.steps) {
                outline.arithmetic.insert(Source::Lemma(at));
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

    fn is_arithmetic(&self, steps: &[Step]) -> bool {
        steps.iter().all(|step| self.arithmetic.contains(&step.by))
    }

    fn instance(&self, before: &Term, step: &Step) -> Option<(&str, TermBuf)> {
        let Unary { equation, variable, value } = self.unary.get(&step.by)?;
        let (mut sides, mut matcher) = (equation.sides(), Matcher::default());
        sides.rotate_left(step.reversed.into());
        let mut pairs = sides.into_iter().zip([before, &step.result]);
        (pairs.all(|(side, term)| matcher.extend(side, term.at(step.position))))
            .then(|| (&variable[..], matcher.apply(value)))
    }

    pub fn lines<'a>(&'a self, chain: &'a Chain) -> Vec<Line<'a>> {
        let (mut lines, mut before) = (Vec::<Line>::new(), &chain.start[..]);
        let (is_beyond, mut calculates) = (!self.is_arithmetic(&chain.steps), false);
        for run in chain.runs() {
            let (step, mut reasons) = (&run[run.len() - 1], Reasons::default());
            run.iter().for_each(|step| reasons.add(self.reasons(step)));
            let position = (run.len() == 1).then_some(step.position);
            let instance = position.and_then(|_| self.instance(before, step));
            let mut line = Line { before, step, position, reasons, instance };
            let calculated =
                std::mem::replace(&mut calculates, is_beyond && self.is_arithmetic(run));
            let joins = |last: &mut Line| {
                calculated && calculates
                    || last.reasons.is_routine()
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
