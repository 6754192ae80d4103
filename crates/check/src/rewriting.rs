//! Ordered rewriting, straight from the definition.

use hashbrown::HashMap;
use unfail_term::{Cell, Deadline, Equation, Signature, Sort, Symbol, Term, TermBuf, TermExt, Var};

use crate::ordering::Order;
use crate::substitution::{MAX_CELLS, Match, splice};

/// When a direction of an equation rewrites.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    Always,
    /// The right side is the left with least constants for some variables, so it is never greater.
    IfChanged,
    IfSmaller,
}

#[derive(Clone, Copy)]
pub(crate) struct Direction<'a> {
    /// The number of the equation.
    pub clause: usize,
    pub reversed: bool,
    pub l: &'a Term,
    pub r: &'a Term,
    pub sort: Sort,
    pub when: Use,
}

pub(crate) struct System<'a> {
    pub signature: &'a Signature,
    pub order: &'a Order<'a>,
    pub deadline: &'a Deadline,
    /// By the root of the left side.
    directions: HashMap<Option<Symbol>, Vec<Direction<'a>>>,
    /// The least constant of each sort.
    least: Vec<Option<[Cell; 1]>>,
    /// The variables whose values are assumed to increase.
    pub chain: Vec<Var>,
    /// The work done, for a search that counts it.
    pub ticks: u64,
}

impl<'a> System<'a> {
    /// The equations, each with its number, must be well sorted.
    pub fn new(
        signature: &'a Signature,
        order: &'a Order<'a>,
        equations: impl IntoIterator<Item = (usize, &'a Equation)>,
        deadline: &'a Deadline,
    ) -> System<'a> {
        let least =
            signature.sorts().map(|sort| Some([Cell::constant(order.least_constant(sort)?)]));
        let (least, directions, chain) = (least.collect(), HashMap::new(), Vec::new());
        let mut system = System { signature, order, deadline, directions, least, chain, ticks: 0 };
        for (clause, equation) in equations {
            let ([l, r], sort) = (equation.sides(), equation.sort);
            let uses: &[(bool, Use)] = match () {
                () if l == r => &[],
                () if order.greater(l, r) => &[(false, Use::Always)],
                () if order.greater(r, l) => &[(true, Use::Always)],
                () if system.is_weakly_decreasing(l, r) => &[(false, Use::IfChanged)],
                () => &[(false, Use::IfSmaller), (true, Use::IfSmaller)],
            };
            for &(reversed, when) in uses {
                let (l, r) = if reversed { (r, l) } else { (l, r) };
                let direction = Direction { clause, reversed, l, r, sort, when };
                system.directions.entry(l.root()).or_default().push(direction);
            }
        }
        system
    }

    fn is_weakly_decreasing(&self, l: &Term, r: &Term) -> bool {
        let is_least = |term: &Term| self.least.iter().flatten().any(|least| least == term);
        let mut matched = Match::default();
        matched.extend(l, r)
            && l.vars().all(|x| {
                matched.get(x).is_some_and(|value| value.as_var() == Some(x) || is_least(value))
            })
    }

    /// The directions whose left side could match or unify with `term`, which is no variable.
    pub fn candidates(&self, term: &Term) -> impl Iterator<Item = &Direction<'a>> + use<'_, 'a> {
        let (roots, sort) = ([term.root(), None], self.signature.sort_of(term));
        let all = roots.into_iter().filter_map(|root| self.directions.get(&root)).flatten();
        all.filter(move |direction| Some(direction.sort) == sort)
    }

    /// The right side under a match of the left. Its other variables become least constants.
    fn contractum<'t>(&'t self, by: &Direction, matched: &mut Match<'t>) -> Option<TermBuf> {
        matched.apply(by.r).or_else(|| {
            let mut sorts = vec![by.sort];
            for cell in by.r {
                let sort = sorts.pop()?;
                match cell.as_symbol() {
                    Some(symbol) => sorts.extend(self.signature.info(symbol).args.iter().rev()),
                    None if matched.get(cell.as_var()?).is_some() => {}
                    None => _ = matched.extend(&[*cell], self.least[sort.index()].as_ref()?),
                }
            }
            matched.apply(by.r)
        })
    }

    /// The result of a step at the root. A `strict` step is decreasing in every instance; any other
    /// may also be trivial in some.
    pub fn contract(&mut self, term: &Term, strict: bool) -> Option<TermBuf> {
        term.root()?;
        let (mut matched, mut ticks) = (Match::default(), 0);
        let result = self.candidates(term).find_map(|direction| {
            ticks += 4;
            matched.restart(direction.l, term).then_some(())?;
            let result = self.contractum(direction, &mut matched)?;
            ticks += 40 + 4 * result.len() as u64;
            let applies = match direction.when {
                Use::Always => true,
                Use::IfChanged => !strict && result != term,
                Use::IfSmaller => self.order.greater_given(&self.chain, term, &result),
            };
            applies.then_some(result)
        });
        drop(matched);
        self.ticks += ticks;
        result
    }

    /// Rewrites from the last position to the first. If it is cut short, the result is still a reduct.
    pub fn normalize(&mut self, term: &Term) -> TermBuf {
        let (mut term, mut steps) = (term.to_vec(), 0u32);
        let mut position = term.len();
        while position > 0 && term.len() < MAX_CELLS {
            position -= 1;
            if let Some(result) = self.contract(term.at(position), false) {
                splice(&mut term, position, &result);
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
                let (mut matched, mut ticks) = (Match::default(), 0);
                let is_instance = self.candidates(s).any(|direction| {
                    ticks += 4;
                    matched.restart(direction.l, s) && matched.extend(direction.r, t)
                });
                self.ticks += ticks;
                if is_instance {
                    return true;
                }
            }
            let mut different = s.args().zip(t.args()).filter(|(a, b)| a != b);
            match (s.root() == t.root(), different.next(), different.next()) {
                (true, Some(pair), None) => (s, t) = pair,
                _ => return false,
            }
        }
    }

    /// Whether every ground term of the sort rewrites to the least one: an equation has a variable
    /// for one side, and another variable or the least constant for the other.
    pub fn is_collapsed(&self, sort: Sort) -> bool {
        let is_least = |r: &Term| self.least[sort.index()].is_some_and(|least| least == *r);
        let collapses = |d: &Direction| d.sort == sort && (d.r.root().is_none() || is_least(d.r));
        self.directions.get(&None).is_some_and(|list| list.iter().any(collapses))
    }
}
