//! What an ordering must achieve, and the check that it does. Every `YES` passes through here.

use std::collections::{BTreeMap, BTreeSet};

use unfail_order::Decrease;
use unfail_term::{Rule, Signature, Symbol, Term, TermExt, Theories};

use super::Measure;
use crate::Meter;
use crate::rewriting::{Index, arg_positions};
use crate::search::{self, Failure, Method};

pub(crate) struct Constraints<'a> {
    pub signature: &'a Signature,
    pub theories: &'a Theories,
    /// Rules or pairs that must all decrease weakly, and some strictly.
    pub candidates: Vec<&'a Rule>,
    pub all_strict: bool,
    /// Whether the strict order must be monotonic too.
    pub monotonic: bool,
    /// Equations whose sides must be equivalent.
    pub laws: Vec<Rule>,
    pub rules: &'a [Rule],
    /// Those of `rules` that must decrease weakly.
    pub background: &'a [usize],
    /// An index of the background, if only its usable rules need decrease.
    pub usable: Option<&'a Index<'a>>,
}

/// An ordering that has passed the check.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub measure: Measure,
    /// The candidates that decrease strictly, by their place among them.
    pub strict: Vec<usize>,
    /// The rules that had to decrease weakly.
    pub rules: Vec<usize>,
    /// The symbols of everything that was compared.
    pub symbols: Vec<Symbol>,
}

impl<'a> Constraints<'a> {
    /// Some of `rules` must decrease strictly in a reduction ordering, and the others weakly.
    pub fn removal(
        signature: &'a Signature,
        theories: &'a Theories,
        candidates: Vec<&'a Rule>,
    ) -> Constraints<'a> {
        Constraints {
            signature,
            theories,
            candidates,
            all_strict: false,
            monotonic: true,
            laws: theories.iter().flat_map(|(&f, theory)| theory.laws(f, f)).collect(),
            rules: &[],
            background: &[],
            usable: None,
        }
    }

    /// The candidates, and the rules that may have to decrease with them.
    pub fn all_rules(&self) -> impl Iterator<Item = &Rule> {
        let rules = self.needed(&|_, _| true).into_iter().map(|at| &self.rules[at]);
        self.candidates.iter().copied().chain(rules)
    }

    /// Each marked symbol that has an associative law, with the symbol that it marks.
    pub fn marked_associative(&self) -> BTreeMap<Symbol, Symbol> {
        let roots = self.laws.iter().filter_map(|law| law.lhs.root().zip(law.lhs.at(1).root()));
        roots.filter(|(marked, plain)| marked != plain).collect()
    }

    /// The rules that must decrease weakly in an ordering that looks at these arguments.
    fn needed(&self, regards: &dyn Fn(Symbol, usize) -> bool) -> Vec<usize> {
        let Some(index) = self.usable else { return self.background.to_vec() };
        let mut usable = BTreeSet::new();
        let mut pending: Vec<&Term> = self.candidates.iter().map(|pair| &pair.rhs[..]).collect();
        while let Some(term) = pending.pop() {
            let mut reached = vec![true; term.len()];
            for (position, subterm) in term.subterms() {
                for (arg, at) in arg_positions(term, position).enumerate() {
                    reached[at] =
                        reached[position] && subterm.root().is_none_or(|f| regards(f, arg));
                }
            }
            for (position, rule) in index.calls(term) {
                if reached[position] && usable.insert(rule) {
                    pending.push(&self.rules[rule].rhs);
                }
            }
        }
        usable.into_iter().collect()
    }

    /// Evaluates `measure` on everything that the constraints names.
    pub fn check(&self, measure: Measure) -> Option<Solution> {
        let rules = self.needed(&|f, arg| measure.regards(f, arg));
        let background = || rules.iter().map(|&at| &self.rules[at]);
        let decrease = |rule: &&Rule| measure.decrease(&rule.lhs, &rule.rhs);
        let results: Vec<Decrease> = self.candidates.iter().map(decrease).collect();
        let strict: Vec<usize> =
            (0..results.len()).filter(|&at| results[at] == Decrease::Strict).collect();
        let compared = self.candidates.iter().copied().chain(background()).chain(&self.laws);
        let symbols: BTreeSet<Symbol> =
            compared.flat_map(|rule| rule.lhs.symbols().chain(rule.rhs.symbols())).collect();

        let weak = |s: &Term, t: &Term| measure.decrease(s, t) >= Decrease::Weak;
        let grows =
            |&f: &Symbol| (0..self.signature.arity(f)).all(|arg| measure.grows_with(f, arg));
        let holds = !results.contains(&Decrease::Unknown)
            && strict.len() >= if self.all_strict { results.len() } else { 1 }
            && background().all(|rule| weak(&rule.lhs, &rule.rhs))
            && self.laws.iter().all(|law| weak(&law.lhs, &law.rhs) && weak(&law.rhs, &law.lhs))
            && (!self.monotonic || symbols.iter().all(grows));
        holds.then(|| Solution { measure, strict, rules, symbols: symbols.into_iter().collect() })
    }

    /// Searches with `method`, and checks what it finds.
    pub fn solve(&self, method: Method, budget: u64, meter: &Meter) -> Result<Solution, Failure> {
        let solution = self.check(search::find(self, method, budget, meter)?);
        if solution.is_none() {
            log::warn!("an ordering from {method:?} failed its check and was discarded");
        }
        solution.ok_or(Failure::Exhausted)
    }
}

#[cfg(test)]
mod tests {
    use unfail_order::{Affine, MatrixInterpretation};
    use unfail_term::Theory;
    use unfail_term::testing::parse;

    use super::*;

    fn rules(signature: &mut Signature, sides: &[(&str, &str)]) -> Vec<Rule> {
        sides.iter().map(|(l, r)| Rule::new(parse(signature, l), parse(signature, r))).collect()
    }

    /// For each symbol in turn, its coefficients and then its constant.
    fn linear(table: &[&[u64]]) -> Measure {
        let function = |numbers: &[u64]| {
            let (&constant, coefficients) = numbers.split_last().unwrap();
            vec![vec![Affine { coefficients: coefficients.to_vec(), constant: constant as i64 }]]
        };
        let symbols = (0..).map(Symbol).zip(table.iter().map(|numbers| function(numbers)));
        Measure::Matrix(MatrixInterpretation::new(1, symbols.collect()).unwrap())
    }

    #[test]
    fn removal_needs_strictness_monotonicity_and_the_laws() {
        let (mut signature, none) = (Signature::default(), Theories::new());
        let list = rules(&mut signature, &[("f(s(x),y)", "f(x,y)")]);
        let commutative = Theories::from([(Symbol(1), Theory::C)]);
        let passes = |theories, s: &[u64], f: &[u64]| {
            Constraints::removal(&signature, theories, list.iter().collect())
                .check(linear(&[s, f]))
                .is_some()
        };
        assert!(passes(&none, &[1, 1], &[2, 1, 0]) && passes(&commutative, &[1, 1], &[2, 2, 0]));
        assert!(!passes(&none, &[1, 0], &[2, 1, 0]));
        assert!(!passes(&none, &[1, 1], &[2, 0, 0]));
        assert!(!passes(&commutative, &[1, 1], &[2, 1, 0]));
    }

    #[test]
    fn a_rule_is_usable_exactly_below_arguments_that_count() {
        let (mut signature, theories) = (Signature::default(), Theories::new());
        let list = rules(&mut signature, &[("F(s(x),y)", "F(x,g(y))"), ("g(x)", "s(g(x))")]);
        let index = Index::new(&list, [1]);
        let base = Constraints::removal(&signature, &theories, vec![&list[0]]);
        let constraints = Constraints {
            monotonic: false,
            rules: &list,
            background: &[1],
            usable: Some(&index),
            ..base
        };
        assert_eq!(constraints.check(linear(&[&[1, 1], &[1, 0, 0], &[1, 0]])).unwrap().rules, []);
        assert!(constraints.check(linear(&[&[1, 1], &[1, 1, 0], &[1, 0]])).is_none());
    }
}
