//! What a proof is: chains of equalities, each step by one instance of one equation.

use unfail_term::{Clause, Equation, Matcher, Sort, Term, TermBuf, TermExt, replace};

use crate::{Case, Split};

/// A derivation from a list of input clauses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proof {
    pub definitions: Vec<Definition>,
    /// Each lemma states that the ends of its chain are equal, and cites only earlier lemmas.
    pub lemmas: Vec<Chain>,
    /// Absent when the lemmas are the result, as in completion.
    pub refutation: Option<Refutation>,
    /// The cases of all splits, each before those within it.
    pub cases: Vec<Case>,
}

/// `f(X1, …, Xn) = t`: distinct variables, which include those of `t`, under a symbol that occurs
/// neither in `t`, nor in an input clause, nor in an earlier definition.
pub type Definition = Equation;

/// An instance of a clause that is false: it has no conclusion and all its conditions hold, or it
/// is split and each case is refuted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    pub clause: usize,
    /// For each condition in order, a chain from its left side's instance to its right side's.
    /// With a split, only for the conditions that are in no case.
    pub conditions: Vec<Chain>,
    pub split: Option<Split>,
}

/// `start = t1 = … = tn`, for all values of the variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    pub sort: Sort,
    pub start: TermBuf,
    pub steps: Vec<Step>,
}

/// The replacement of one subterm by an instance of an equation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub by: Source,
    /// Whether the equation is used from right to left.
    pub reversed: bool,
    /// Where the subterm starts, in the terms before and after alike.
    pub position: usize,
    /// The whole term after the step. It may be empty if rewriting determines it, unless the step
    /// has conditions or is the last. So many rewrites in a large term take little room.
    pub result: TermBuf,
    /// For a conditional clause, as in [`Refutation::conditions`]. These chains share their
    /// variables with the enclosing one, and their own steps have no conditions.
    pub conditions: Vec<Chain>,
}

/// The equation that a step uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Source {
    /// The one conclusion of an input clause, or of the assumption of a [`Case`].
    Clause(usize),
    Definition(usize),
    Lemma(usize),
}

impl Proof {
    /// The sides of the equation that a step of an accepted proof cites.
    pub fn sides<'a>(&'a self, clauses: &'a [Clause], source: Source) -> [&'a Term; 2] {
        match source {
            Source::Clause(index) => clauses[index].conclusions[0].sides(),
            Source::Definition(index) => self.definitions[index].sides(),
            Source::Lemma(index) => [&self.lemmas[index].start, self.lemmas[index].end()],
        }
    }

    /// The term after a step of an accepted proof, even if the step leaves it out.
    pub fn result(&self, clauses: &[Clause], before: &Term, step: &Step) -> TermBuf {
        if step.states_result() {
            return step.result.clone();
        }
        let [lhs, rhs] = self.sides(clauses, step.by);
        let (from, to) = if step.reversed { (rhs, lhs) } else { (lhs, rhs) };
        let mut matcher = Matcher::default();
        assert!(matcher.extend(from, before.at(step.position)), "the kernel has accepted it");
        replace(before, step.position, &matcher.apply(to))
    }
}

impl Step {
    pub fn states_result(&self) -> bool {
        !self.result.is_empty()
    }
}

impl Chain {
    /// The chain without steps, which proves `start = start`.
    pub fn new(sort: Sort, start: TermBuf) -> Chain {
        Chain { sort, start, steps: Vec::new() }
    }

    pub fn end(&self) -> &Term {
        self.steps.last().map_or(&self.start, |step| &step.result)
    }

    /// Whether a step leaves its result out. Such a chain is a lemma, and is only ever cited: it
    /// cannot be reversed or instantiated.
    pub fn is_abridged(&self) -> bool {
        !self.steps.iter().all(Step::states_result)
    }

    /// The steps in runs, each of which ends with a stated result.
    pub fn runs(&self) -> impl Iterator<Item = &[Step]> {
        self.steps.split_inclusive(Step::states_result)
    }

    /// What the chain proves.
    pub fn equation(&self) -> Equation {
        Equation { lhs: self.start.clone(), rhs: self.end().to_vec(), sort: self.sort }
    }

    /// The chain with the same ends and one step, by the lemma that states them.
    pub fn citation(&self, lemma: usize, reversed: bool) -> Chain {
        let (by, result) = (Source::Lemma(lemma), self.end().to_vec());
        let step = Step { by, reversed, position: 0, result, conditions: Vec::new() };
        Chain { sort: self.sort, start: self.start.clone(), steps: vec![step] }
    }

    /// The same steps from the other end.
    pub fn reversed(self) -> Chain {
        let mut last = self.start;
        let mut steps = self.steps;
        for step in &mut steps {
            std::mem::swap(&mut last, &mut step.result);
            step.reversed = !step.reversed;
        }
        steps.reverse();
        Chain { sort: self.sort, start: last, steps }
    }

    /// Continues with a chain that starts where this one ends.
    pub fn append(&mut self, next: Chain) {
        debug_assert_eq!(self.end(), &next.start[..]);
        self.steps.extend(next.steps);
    }
}
