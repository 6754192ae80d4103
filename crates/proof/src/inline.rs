//! Replacing citations of small lemmas by their steps, which makes a proof easier to read.

use std::collections::{BTreeMap, HashMap};

use unfail_term::{Cell, Clause, Matcher, Term, TermBuf, TermExt, Var, instantiate, replace};

use crate::cases::refutations_mut;
use crate::{Chain, Proof, Source, Step};

impl Proof {
    /// Inlines the lemmas of at most one step, cuts out detours, and prunes. A lemma that is cited
    /// once is inlined if it has at most `short` steps, or if they grow by fewer than `growth` symbols.
    /// A proof without a refutation stays as it is.
    ///
    /// # Panics
    /// May panic on a proof that the kernel rejects.
    pub fn inline(&mut self, clauses: &[Clause], short: usize, growth: usize) {
        if self.refutation.is_none() {
            return;
        }
        self.prune();
        let mut uses = vec![0usize; self.lemmas.len()];
        for step in self.chains().flat_map(Chain::all_steps) {
            if let Source::Lemma(index) = step.by {
                uses[index] += 1;
            }
        }
        for index in 0..self.lemmas.len() {
            let (earlier, rest) = self.lemmas.split_at_mut(index);
            if rest[0].is_abridged() {
                rest[0].steps.iter_mut().for_each(|step| cite_directly(step, earlier, clauses));
                continue;
            }
            Inliner::new(earlier, (&uses, short, growth), &rest[..1]).expand(&mut rest[0], false);
            // Whoever cites an alias will cite what it stands for.
            if let [Step { by: Source::Lemma(original), .. }] = rest[0].steps[..] {
                uses[original] += uses[index].saturating_sub(1);
            }
        }
        for refutation in refutations_mut(&mut self.refutation, &mut self.cases) {
            let mut inliner =
                Inliner::new(&self.lemmas, (&uses, short, growth), &refutation.conditions);
            refutation.conditions.iter_mut().for_each(|chain| inliner.expand(chain, false));
        }
        self.prune();
    }
}

/// Makes a step cite a clause instead of the lemma that restates it.
fn cite_directly(step: &mut Step, lemmas: &[Chain], clauses: &[Clause]) {
    if let Source::Lemma(index) = step.by
        && let [Step { by: Source::Clause(clause), reversed, .. }] = lemmas[index].steps[..]
        && let Some(equation) = clauses[clause].as_unit()
    {
        let mut sides = [lemmas[index].equation(), equation.clone()];
        if reversed {
            sides[1] = equation.flipped();
        }
        sides.iter_mut().for_each(|equation| equation.canonicalize());
        if sides[0] == sides[1] {
            (step.by, step.reversed) = (Source::Clause(clause), step.reversed != reversed);
        }
    }
}

/// Inlines into chains that share their variables.
struct Inliner<'a> {
    lemmas: &'a [Chain],
    uses: &'a [usize],
    short: usize,
    growth: usize,
    next_var: u32,
}

impl<'a> Inliner<'a> {
    fn new(
        lemmas: &'a [Chain],
        (uses, short, growth): (&'a [usize], usize, usize),
        scope: &[Chain],
    ) -> Inliner<'a> {
        let bounds = scope.iter().flat_map(Chain::all_terms).map(TermExt::var_bound);
        Inliner { lemmas, uses, short, growth, next_var: bounds.max().unwrap_or(0) }
    }

    fn expand(&mut self, chain: &mut Chain, is_condition: bool) {
        for mut step in std::mem::take(&mut chain.steps) {
            step.conditions.iter_mut().for_each(|condition| self.expand(condition, true));
            match self.inlinable(chain.end(), &step, is_condition) {
                Some(lemma) => {
                    let steps = self.replay(lemma, chain.end(), &step);
                    chain.steps.extend(steps);
                }
                None => chain.steps.push(step),
            }
        }
        chain.cut_detours();
    }

    fn inlinable(&self, before: &Term, step: &Step, into_condition: bool) -> Option<&'a Chain> {
        let Source::Lemma(index) = step.by else { return None };
        let lemma = &self.lemmas[index];
        let is_conditional = lemma.steps.iter().any(|step| !step.conditions.is_empty());
        let is_trivial = lemma.steps.len() <= 1 && !is_conditional;
        let ends = [before.len() + step.result.len(), lemma.start.len() + lemma.end().len()];
        let growth = ends[0].saturating_sub(ends[1]) * lemma.steps.len() / 2;
        let is_small = self.uses[index] == 1
            && (growth < self.growth || lemma.all_steps().count() <= self.short);
        let fits = is_small && !(is_conditional && into_condition) && !lemma.is_abridged();
        (is_trivial || fits).then_some(lemma)
    }

    /// The steps of `lemma` that lead from `before` to the result of `step`, which cites it.
    fn replay(&mut self, lemma: &Chain, before: &Term, step: &Step) -> Vec<Step> {
        let lemma = if step.reversed { lemma.clone().reversed() } else { lemma.clone() };
        let mut matcher = Matcher::default();
        let is_instance = matcher.extend(&lemma.start, before.at(step.position))
            && matcher.extend(lemma.end(), step.result.at(step.position));
        assert!(is_instance, "a step is an instance of the lemma that it cites");
        let mut values = BTreeMap::new();
        for var in lemma.all_terms().flat_map(TermExt::vars) {
            values.entry(var).or_insert_with(|| match matcher.get(var) {
                Some(value) => value.to_vec(),
                None => {
                    self.next_var += 1;
                    vec![Cell::var(Var(self.next_var - 1))]
                }
            });
        }
        let mut steps = instance(&lemma, &values).steps;
        for inner in &mut steps {
            inner.position += step.position;
            inner.result = replace(before, step.position, &inner.result);
        }
        steps
    }
}

fn instance(chain: &Chain, values: &BTreeMap<Var, TermBuf>) -> Chain {
    let apply = |term: &Term| instantiate(term, |var| Some(&values[&var][..]));
    let width = |cell: &Cell| cell.as_var().map_or(1, |var| values[&var].len());
    let steps = chain.steps.iter().map(|step| Step {
        position: step.result[..step.position].iter().map(width).sum(),
        result: apply(&step.result),
        conditions: step.conditions.iter().map(|chain| instance(chain, values)).collect(),
        ..*step
    });
    Chain { sort: chain.sort, start: apply(&chain.start), steps: steps.collect() }
}

impl Chain {
    /// The start, then the result of each step, which may be [left out](Step::result).
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        std::iter::once(&self.start[..]).chain(self.steps.iter().map(|step| &step.result[..]))
    }

    /// [`terms`](Self::terms), then those in the proofs of conditions.
    pub fn all_terms(&self) -> impl Iterator<Item = &Term> {
        let conditions = self.steps.iter().flat_map(|step| &step.conditions);
        self.terms().chain(conditions.flat_map(Chain::terms))
    }

    /// Drops the steps between two visits to the same term.
    pub(crate) fn cut_detours(&mut self) {
        let mut keep = vec![false; self.steps.len()];
        let terms: Vec<&Term> = self.terms().collect();
        let last_visit: HashMap<&Term, usize> = terms.iter().copied().zip(0..).collect();
        let mut at = last_visit[terms[0]];
        while at < keep.len() {
            keep[at] = true;
            at = last_visit[terms[at + 1]];
        }
        let mut keep = keep.into_iter();
        self.steps.retain(|_| keep.next() == Some(true));
    }
}
