//! Ordered rewriting, straight from the definition.

use std::cmp::Ordering::{Greater, Less};

use hashbrown::HashMap;
use unfail_order::{Comparer, Order};
use unfail_term::{
    Clause, Deadline, Matcher, Signature, Sort, Symbol, Term, TermBuf, TermExt, instantiate,
    replace,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Always,
    /// The right side has least constants for some variables of the left.
    IfChanged,
    IfSmaller,
}

pub(super) struct Direction<'a> {
    pub clause: usize,
    pub reversed: bool,
    pub l: &'a Term,
    pub r: &'a Term,
    pub sort: Sort,
    pub when: Use,
}

pub(super) struct System<'a> {
    pub signature: &'a Signature,
    pub order: &'a Order,
    pub deadline: &'a Deadline,
    /// By the root of the left side.
    pub directions: HashMap<Option<Symbol>, Vec<Direction<'a>>>,
    pub comparer: Comparer,
    pub ticks: u64,
}

impl<'a> System<'a> {
    /// Fails if an equation could rewrite towards a variable that it does not bind.
    pub fn new(
        signature: &'a Signature,
        order: &'a Order,
        clauses: &'a [Clause],
        deadline: &'a Deadline,
    ) -> Option<System<'a>> {
        let least: Vec<_> =
            signature.sorts().map(|sort| order.least_constant(signature, sort)).collect();
        let is_least = |term: &Term| {
            term.root().is_some_and(|c| least[signature.info(c).result.index()] == Some(c))
        };
        let mut directions: HashMap<_, Vec<_>> = HashMap::new();
        for (clause, equation) in
            clauses.iter().enumerate().filter_map(|(at, clause)| Some((at, clause.as_unit()?)))
        {
            let [l, r] = equation.sides();
            let mut matcher = Matcher::default();
            let is_weak = matcher.extend(l, r)
                && l.vars().all(|x| {
                    matcher.get(x).is_some_and(|value| value.as_var() == Some(x) || is_least(value))
                });
            let uses: &[(bool, Use)] = match order.compare(l, r) {
                Some(Greater) => &[(false, Use::Always)],
                Some(Less) => &[(true, Use::Always)],
                _ if is_weak => &[(false, Use::IfChanged)],
                _ if l.vars().all(|x| r.has_var(x)) && r.vars().all(|x| l.has_var(x)) => {
                    &[(false, Use::IfSmaller), (true, Use::IfSmaller)]
                }
                _ => return None,
            };
            for &(reversed, when) in uses {
                let (l, r) = if reversed { (r, l) } else { (l, r) };
                directions.entry(l.root()).or_default().push(Direction {
                    clause,
                    reversed,
                    l,
                    r,
                    sort: equation.sort,
                    when,
                });
            }
        }
        Some(System {
            signature,
            order,
            deadline,
            directions,
            comparer: Comparer::default(),
            ticks: 0,
        })
    }

    /// The directions whose left side could match or unify with `term`, which is no variable.
    pub fn candidates<'s>(
        directions: &'s HashMap<Option<Symbol>, Vec<Direction<'a>>>,
        signature: &Signature,
        term: &Term,
    ) -> impl Iterator<Item = &'s Direction<'a>> + use<'s, 'a> {
        let (roots, sort) = ([term.root(), None], signature.sort_of(term));
        let all = roots.into_iter().filter_map(|root| directions.get(&root)).flatten();
        all.filter(move |direction| Some(direction.sort) == sort)
    }

    /// The result of a step at the root. A `strict` step is decreasing in every instance; any other
    /// may also be trivial in some.
    pub fn contract(&mut self, term: &Term, strict: bool) -> Option<TermBuf> {
        term.root()?;
        let mut matcher = Matcher::default();
        for direction in System::candidates(&self.directions, self.signature, term) {
            self.ticks += 4;
            matcher.clear();
            if matcher.extend(direction.l, term) {
                let result = matcher.apply(direction.r);
                self.ticks += 40 + 4 * result.len() as u64;
                let applies = match direction.when {
                    Use::Always => true,
                    Use::IfChanged => !strict && result != term,
                    Use::IfSmaller => self.comparer.greater(self.order, term, &result),
                };
                if applies {
                    return Some(result);
                }
            }
        }
        None
    }

    /// Rewrites from the last position to the first. If it is cut short, the result is still a reduct.
    pub fn normalize(&mut self, term: &Term) -> TermBuf {
        let (mut term, mut steps) = (term.to_vec(), 0u32);
        let mut position = term.len();
        while position > 0 && term.len() < 1 << 22 {
            position -= 1;
            if let Some(result) = self.contract(term.at(position), false) {
                term = replace(&term, position, &result);
                position += result.len();
                steps += 1;
                if steps.is_multiple_of(256) && self.deadline.expired() {
                    break;
                }
            }
        }
        term
    }

    /// Whether `s = t` is an instance of an equation, under a common context.
    pub fn subsumes(&mut self, mut s: &Term, mut t: &Term) -> bool {
        loop {
            for (s, t) in [(s, t), (t, s)].into_iter().filter(|(s, _)| s.root().is_some()) {
                let mut matcher = Matcher::default();
                for direction in System::candidates(&self.directions, self.signature, s) {
                    self.ticks += 4;
                    matcher.clear();
                    if matcher.extend(direction.l, s)
                        && instantiate(direction.r, |x| matcher.get(x)) == t
                    {
                        return true;
                    }
                }
            }
            let mut different = s.args().zip(t.args()).filter(|(a, b)| a != b);
            match (s.root() == t.root(), different.next(), different.next()) {
                (true, Some(pair), None) => (s, t) = pair,
                _ => return false,
            }
        }
    }

    /// Whether every ground term of the sort rewrites to its least constant.
    pub fn is_collapsed(&self, sort: Sort) -> bool {
        self.directions
            .get(&None)
            .is_some_and(|list| list.iter().any(|direction| direction.sort == sort))
    }
}
