//! Comparing terms in an [`Order`].

use std::cmp::Ordering::{self, Equal, Greater, Less};

use unfail_term::{Term, TermExt};

use crate::kbo::Balance;
use crate::lpo::Lpo;
use crate::{Order, OrderKind, VarOrder};

/// Scratch space for comparisons, and the assumptions that they make about variables.
#[derive(Clone, Debug, Default)]
pub struct Comparer {
    /// Empty by default, which gives the plain, stable ordering.
    pub vars: VarOrder,
    balance: Balance,
}

impl Comparer {
    pub fn compare(&mut self, order: &Order, s: &Term, t: &Term) -> Option<Ordering> {
        match order.kind {
            OrderKind::Kbo => self.balance.compare(order, &self.vars, s, t),
            OrderKind::Lpo if s == t => Some(Equal),
            OrderKind::Lpo if self.greater(order, s, t) => Some(Greater),
            OrderKind::Lpo => self.greater(order, t, s).then_some(Less),
        }
    }

    #[inline]
    pub fn greater(&mut self, order: &Order, s: &Term, t: &Term) -> bool {
        if let (Some(x), Some(y)) = (s.as_var(), t.as_var()) {
            return self.vars.greater(x, y);
        }
        match order.kind {
            OrderKind::Kbo => self.balance.compare(order, &self.vars, s, t) == Some(Greater),
            OrderKind::Lpo => Lpo { order, vars: &self.vars }.greater(s, t),
        }
    }

    /// The positions of the subterms of `r` that an instance of `l` must exceed, to exceed that of `r`.
    /// In LPO a term is above a sum if it is above each summand, and most need no look.
    pub fn rivals(&mut self, order: &Order, l: &Term, r: &Term) -> Vec<usize> {
        let is_below = |f| l.root().is_some_and(|root| order.rank(root) > order.rank(f));
        let (mut rivals, mut at) = (Vec::new(), 0);
        while at < r.len() {
            if order.kind == OrderKind::Lpo && r[at].as_symbol().is_some_and(is_below) {
                at += 1;
            } else {
                rivals.extend((!self.greater(order, l, r.at(at))).then_some(at));
                at += r[at].size();
            }
        }
        rivals
    }

    /// A position that decides the order of instances: if the instances of the subterms of `l` and
    /// `r` there differ, then `lσ > rσ` exactly when the first is greater. For commutativity these
    /// subterms are two variables, so that ordered rewriting compares two bindings and builds nothing.
    pub fn decisive_position(&mut self, order: &Order, l: &Term, r: &Term) -> usize {
        let mut position = 0;
        loop {
            let (s, t) = (l.at(position), r.at(position));
            if s[0].is_var() || s[0].head() != t[0].head() {
                return position;
            }
            let (mut left, mut right, mut next) = (s.args(), t.args(), position + 1);
            loop {
                match (left.next(), right.next()) {
                    (Some(a), Some(b)) if a == b => next += a.len(),
                    (Some(_), Some(_)) => break,
                    _ => return position,
                }
            }
            let decided_below = match order.kind {
                OrderKind::Kbo => self.balance.is_even(order, s, t),
                OrderKind::Lpo => {
                    right.all(|b| self.greater(order, s, b))
                        && left.all(|a| self.greater(order, t, a))
                }
            };
            if !decided_below {
                return position;
            }
            position = next;
        }
    }
}

impl Order {
    /// Compares in the stable ordering. Loops keep a [`Comparer`] instead.
    pub fn compare(&self, s: &Term, t: &Term) -> Option<Ordering> {
        Comparer::default().compare(self, s, t)
    }

    pub fn greater(&self, s: &Term, t: &Term) -> bool {
        Comparer::default().greater(self, s, t)
    }
}
