//! Criteria that need no termination: the critical pairs close in a restricted way.

use unfail_term::{Matcher, Term, TermBuf, TermExt, Var, app, instantiate};

use super::critical::CriticalPair;
use super::reducts::{Reducts, within_one_step};
use crate::Meter;
use crate::rewriting::{Index, is_linear, step};

const MAX_REDUCTS: usize = 500;
/// The closing steps recurse over terms, so larger ones are not tried.
const MAX_SIZE: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Criterion {
    WeaklyOrthogonal,
    ParallelClosed,
    StronglyClosed,
    /// Van Oostrom's generalisation of the first two.
    AlmostDevelopmentClosed,
}

impl Criterion {
    pub const ALL: [Criterion; 4] = [
        Criterion::WeaklyOrthogonal,
        Criterion::ParallelClosed,
        Criterion::StronglyClosed,
        Criterion::AlmostDevelopmentClosed,
    ];

    /// Why a system that meets the criterion is confluent.
    pub fn statement(self) -> &'static str {
        match self {
            Criterion::WeaklyOrthogonal => {
                "The system is weakly orthogonal: it is left-linear, and no critical pair has two \
                 different ends."
            }
            Criterion::ParallelClosed => {
                "The system is parallel closed: it is left-linear, and the inner end of each critical \
                 pair\nreaches the other in one parallel step (at the root, both ways)."
            }
            Criterion::StronglyClosed => {
                "The system is strongly closed: it is linear, and each end of a critical pair reaches \
                 a term\nthat is at most one step from the other end."
            }
            Criterion::AlmostDevelopmentClosed => {
                "The system is almost development closed: it is left-linear, and the inner end of each \
                 critical\npair reaches the other by contracting a set of redexes at once. At the root, \
                 each end so reaches\na reduct of the other."
            }
        }
    }

    /// For each pair, the terms at which it closes, if the rules of `index` meet the criterion.
    pub fn check(
        self,
        index: &Index,
        pairs: &[CriticalPair],
        meter: &Meter,
    ) -> Option<Vec<Vec<TermBuf>>> {
        let mut rules = index.members().iter().map(|&at| &index.rules[at]);
        let right_linear = self == Criterion::StronglyClosed;
        if !rules
            .all(|r| r.is_proper() && is_linear(&r.lhs) && (!right_linear || is_linear(&r.rhs)))
        {
            return None;
        }
        let in_time = |pair: &CriticalPair| !meter.expires_after(MAX_REDUCTS + pair.peak.len());
        pairs.iter().map(|pair| self.close(index, pair).filter(|_| in_time(pair))).collect()
    }

    fn close(self, index: &Index, pair: &CriticalPair) -> Option<Vec<TermBuf>> {
        let [s, t] = &pair.ends;
        if s == t {
            return Some(vec![s.clone()]);
        } else if s.len().max(t.len()) > MAX_SIZE {
            return None;
        }
        let reducts = |term: &Term| Reducts::new(index, term, MAX_REDUCTS, 0);
        match self {
            Criterion::WeaklyOrthogonal => None,
            Criterion::ParallelClosed => pair
                .directions()
                .map(|[s, t]| in_parallel(index, s, t).then(|| t.clone()))
                .collect(),
            Criterion::StronglyClosed => [[s, t], [t, s]]
                .into_iter()
                .map(|[s, t]| {
                    let far = reducts(s);
                    within_one_step(index, t).find(|near| far.contains(near))
                })
                .collect(),
            Criterion::AlmostDevelopmentClosed => (pair.directions())
                .map(|[s, t]| {
                    let others = pair.path.is_empty().then(|| reducts(t));
                    let meets =
                        |u: &TermBuf| u == t || others.as_ref().is_some_and(|o| o.contains(u));
                    developments(index, s, &mut 100_000).into_iter().find(meets)
                })
                .collect(),
        }
    }
}

/// Whether `s` becomes `t` by steps at disjoint positions.
fn in_parallel(index: &Index, s: &Term, t: &Term) -> bool {
    let at_root = |&at: &usize| step(s, 0, &index.rules[at], t.len()).is_some_and(|new| new == t);
    s == t
        || index.with_root(s.root()).iter().any(at_root)
        || (s[0].head() == t[0].head()
            && s.args().zip(t.args()).all(|(a, b)| in_parallel(index, a, b)))
}

/// Some of the terms that `term` becomes in one multistep: as many as `fuel` pays for.
fn developments(index: &Index, term: &Term, fuel: &mut usize) -> Vec<TermBuf> {
    let Some(root) = term.root().filter(|_| *fuel > 0) else { return vec![term.to_vec()] };
    let mut results = combine(index, term.args(), fuel, &|args| app(root, args));
    for rule in index.with_root(Some(root)).iter().map(|&at| &index.rules[at]) {
        let mut matcher = Matcher::default();
        if matcher.extend(&rule.lhs, term) {
            let vars: Vec<Var> = rule.lhs.vars().collect();
            let values = vars.iter().filter_map(|&var| matcher.get(var));
            results.extend(combine(index, values, fuel, &|values| {
                instantiate(&rule.rhs, |x| {
                    vars.iter().position(|&y| x == y).map(|at| &values[at][..])
                })
            }));
        }
    }
    results.retain(|result| result.len() <= MAX_SIZE);
    results.sort_unstable();
    results.dedup();
    results
}

/// `build` for each choice of a development of each of `parts`.
fn combine<'t>(
    index: &Index,
    parts: impl Iterator<Item = &'t Term>,
    fuel: &mut usize,
    build: &dyn Fn(&[TermBuf]) -> TermBuf,
) -> Vec<TermBuf> {
    let mut choices: Vec<Vec<TermBuf>> = vec![Vec::new()];
    for part in parts {
        let options = developments(index, part, fuel);
        let extended = choices.iter().flat_map(|choice| {
            options.iter().map(|option| [&choice[..], std::slice::from_ref(option)].concat())
        });
        choices = extended.take(MAX_REDUCTS).collect();
        *fuel = fuel.saturating_sub(choices.len() * part.len());
    }
    choices.iter().map(|choice| build(choice)).collect()
}
