//! What a term rewrites to.

use hashbrown::HashMap;
use unfail_term::{Cell, Term, TermBuf, TermExt, Var, rewrite_within};

use crate::Meter;
use crate::report::{Writer, place};
use crate::rewriting::{Index, path_to, step};

/// How much larger than the start a reduct may be.
const MAX_GROWTH: usize = 200;
const MAX_NORMALIZED_SIZE: usize = 1_000_000;

/// The reducts of a term in breadth-first order, the term itself first.
pub(crate) struct Reducts {
    pub terms: Vec<TermBuf>,
    /// For each term but the first: its parent, and the position and rule of the step.
    steps: Vec<(usize, usize, usize)>,
    places: HashMap<TermBuf, usize>,
    /// Whether there are no other reducts.
    pub complete: bool,
    /// The cells of all terms that were built.
    pub built: usize,
}

impl Reducts {
    /// At most `most` of them. A variable that only a right side has becomes one of two new
    /// variables, numbered from `fresh`.
    pub fn new(index: &Index, start: &Term, most: usize, fresh: u32) -> Reducts {
        let places = HashMap::from([(start.to_vec(), 0)]);
        let mut found = Reducts {
            terms: vec![start.to_vec()],
            steps: Vec::new(),
            places,
            complete: true,
            built: 0,
        };
        let mut next = 0;
        while let Some(term) = found.terms.get(next).cloned() {
            for (position, at) in index.redexes(&term) {
                let rule = &index.rules[at];
                let choices = if rule.extra_variable().is_some() { 2 } else { 1 };
                found.complete &= choices == 1;
                for extra in (fresh..fresh + choices).map(|number| [Cell::var(Var(number))]) {
                    let (sides, limit) = ((&rule.lhs[..], &rule.rhs[..]), start.len() + MAX_GROWTH);
                    found.built += term.len();
                    match rewrite_within(&term, position, sides, Some(&extra), limit) {
                        Some(new) if found.contains(&new) => {}
                        Some(_) if found.terms.len() >= most => {
                            return Reducts { complete: false, ..found };
                        }
                        Some(new) => {
                            found.places.insert(new.clone(), found.terms.len());
                            found.terms.push(new);
                            found.steps.push((next, position, at));
                        }
                        None => found.complete = false,
                    }
                }
            }
            next += 1;
        }
        found
    }

    pub fn contains(&self, term: &Term) -> bool {
        self.places.contains_key(term)
    }

    /// The first of these terms that `other` has too.
    pub fn common(&self, other: &Reducts) -> Option<&TermBuf> {
        self.terms.iter().find(|term| other.contains(term))
    }

    /// The rules of a shortest way from the start to `term`.
    pub fn rules_to(&self, term: &Term) -> Option<Vec<usize>> {
        let step = |at: usize| self.steps.get(at.checked_sub(1)?);
        let steps =
            std::iter::successors(step(*self.places.get(term)?), |&&(parent, ..)| step(parent));
        let mut rules: Vec<usize> = steps.map(|&(.., rule)| rule).collect();
        rules.reverse();
        Some(rules)
    }

    /// Lists the steps from the start to the term at `at`.
    pub fn write_steps(&self, out: &mut Writer, mut at: usize) {
        let mut lines = Vec::new();
        while at > 0 {
            let (parent, position, rule) = self.steps[at - 1];
            let position = place(&path_to(&self.terms[parent], position));
            lines.push(format!(
                "-> {}    by rule {} at {position}",
                out.term(&self.terms[at]),
                rule + 1
            ));
            at = parent;
        }
        out.line(1, format!("   {}", out.term(&self.terms[0])));
        lines.iter().rev().for_each(|line| out.line(1, line));
    }
}

/// `term`, and what it rewrites to in one step.
pub(crate) fn within_one_step<'a>(
    index: &'a Index,
    term: &'a Term,
) -> impl Iterator<Item = TermBuf> {
    let limit = term.len() + MAX_NORMALIZED_SIZE;
    let steps =
        index.redexes(term).filter_map(move |(at, rule)| step(term, at, &index.rules[rule], limit));
    [term.to_vec()].into_iter().chain(steps)
}

/// A normal form by innermost steps, unless time or room runs out.
pub(crate) fn normalize(index: &Index, term: &Term, meter: &Meter) -> Option<TermBuf> {
    let mut term = term.to_vec();
    // Every subterm that starts at `normal` or later is in normal form.
    let mut normal = term.len();
    while let Some(position) = normal.checked_sub(1) {
        let mut rules =
            index.with_root(term[position].as_symbol()).iter().map(|&at| &index.rules[at]);
        normal = match rules.find(|rule| unfail_term::is_instance(term.at(position), &rule.lhs)) {
            None => position,
            Some(_) if meter.expires_after(1 + term.len() / 16) => return None,
            Some(rule) => {
                term = step(&term, position, rule, MAX_NORMALIZED_SIZE)?;
                position + term[position].size()
            }
        };
    }
    Some(term)
}
