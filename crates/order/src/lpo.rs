//! The lexicographic path ordering in quadratic time, after Löchner.
//!
//! The cases are arranged so that no pair of subterms is compared twice, which gives the bound
//! of a memo table without the table.

use unfail_term::{Args, Term, TermExt};

use crate::{Order, VarOrder};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    Equal,
    Greater,
    Neither,
}

pub(crate) struct Lpo<'a> {
    pub order: &'a Order,
    pub vars: &'a VarOrder,
}

impl Lpo<'_> {
    pub fn greater(&self, s: &Term, t: &Term) -> bool {
        // Each call is on a smaller pair, so the sizes bound the stack.
        const STACK_PER_CELL: usize = 1024;
        let cells = s.len() + t.len();
        let relation = if cells < 200 {
            self.relate(s, t)
        } else {
            let stack = (cells + 64) * STACK_PER_CELL;
            unfail_term::platform::maybe_grow(stack, stack, || self.relate(s, t))
        };
        relation == Relation::Greater
    }

    fn relate(&self, s: &Term, t: &Term) -> Relation {
        let greater = if let Some(y) = t.as_var() {
            if s[0] == t[0] {
                return Relation::Equal;
            }
            s.vars().any(|x| x == y || self.vars.greater(x, y))
        } else if s[0].is_var() {
            false
        } else if s[0].head() == t[0].head() {
            let (mut left, mut right) = (s.args(), t.args());
            loop {
                let (Some(a), Some(b)) = (left.next(), right.next()) else {
                    return Relation::Equal;
                };
                match self.relate(a, b) {
                    Relation::Equal => {}
                    Relation::Greater => break self.above_all(s, right),
                    Relation::Neither => break self.any_reaches(left, t),
                }
            }
        } else if self.order.ranks[s[0].head() as usize] > self.order.ranks[t[0].head() as usize] {
            self.above_all(s, t.args())
        } else {
            self.any_reaches(s.args(), t)
        };
        if greater { Relation::Greater } else { Relation::Neither }
    }

    #[inline]
    fn above_all(&self, s: &Term, mut terms: Args) -> bool {
        terms.all(|t| self.relate(s, t) == Relation::Greater)
    }

    #[inline]
    fn any_reaches(&self, mut terms: Args, t: &Term) -> bool {
        terms.any(|s| self.relate(s, t) != Relation::Neither)
    }
}
