//! The Knuth–Bendix ordering in linear time, after Löchner.
//!
//! Two terms agree up to their first different cell, so the lexicographic case descends along the
//! path to that cell. One pass climbs back up, adding what lies to the right to a running balance.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use unfail_term::{Cell, Term, TermExt, Var};

use crate::{Order, VarOrder};

/// What the left term has more of than the right one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Balance {
    weight: i64,
    vars: Vec<i32>,
    /// How many variables have a positive, and a negative, balance.
    positive: i32,
    negative: i32,
}

impl Balance {
    #[inline]
    fn add(&mut self, order: &Order, cells: &[Cell], sign: i32) {
        let mut weight = 0;
        for cell in cells {
            let Some(var) = cell.as_var() else {
                weight += i64::from(order.weights[cell.head() as usize]);
                continue;
            };
            weight += i64::from(order.var_weight);
            if var.index() >= self.vars.len() {
                self.vars.resize(var.index() + 1, 0);
            }
            let old = self.vars[var.index()];
            let new = old + sign;
            self.vars[var.index()] = new;
            self.positive += i32::from(new > 0) - i32::from(old > 0);
            self.negative += i32::from(new < 0) - i32::from(old < 0);
        }
        self.weight += weight * i64::from(sign);
    }

    /// The variable condition for the left term (`sign` 1) or the right one (-1) to be greater.
    /// Within the chain, a surplus of a greater variable pays for a lack of a smaller one.
    #[inline]
    fn covers(&self, vars: &VarOrder, sign: i32) -> bool {
        let mut lacking = if sign > 0 { self.negative } else { self.positive };
        if lacking == 0 {
            return true;
        }
        let mut surplus = 0;
        for var in vars.chain().iter().rev() {
            let balance = self.vars.get(var.index()).map_or(0, |&balance| balance * sign);
            surplus += balance;
            if surplus < 0 {
                return false;
            }
            lacking -= i32::from(balance < 0);
        }
        lacking == 0
    }

    #[inline]
    fn decide(&self, vars: &VarOrder, tie: Option<Ordering>) -> Option<Ordering> {
        let result = if self.weight == 0 { tie? } else { self.weight.cmp(&0) };
        self.covers(vars, result as i32).then_some(result)
    }

    fn reset(&mut self) {
        if self.positive + self.negative > 0 {
            self.vars.fill(0);
        }
        (self.weight, self.positive, self.negative) = (0, 0, 0);
    }

    /// Whether all instances of `s` and `t` have equal weights and equally many of each variable.
    pub(crate) fn is_even(&mut self, order: &Order, s: &Term, t: &Term) -> bool {
        self.reset();
        self.add(order, s, 1);
        self.add(order, t, -1);
        self.weight == 0 && self.positive + self.negative == 0
    }

    pub(crate) fn compare(
        &mut self,
        order: &Order,
        vars: &VarOrder,
        s: &Term,
        t: &Term,
    ) -> Option<Ordering> {
        let Some(first) = s.iter().zip(t).position(|(a, b)| a.head() != b.head()) else {
            return Some(Equal);
        };
        self.reset();
        let mut result = break_tie(order, vars, s.at(first), t.at(first));
        let (mut s_done, mut t_done) = (first, first);
        for above in (0..=first).rev().filter(|&at| at + s[at].size() > first) {
            let (s_end, t_end) = (above + s[above].size(), above + t[above].size());
            self.add(order, &s[s_done..s_end], 1);
            self.add(order, &t[t_done..t_end], -1);
            (s_done, t_done) = (s_end, t_end);
            result = self.decide(vars, result);
        }
        result
    }
}

/// The result for different roots, if the weights are equal and the variable condition holds.
#[inline]
fn break_tie(order: &Order, vars: &VarOrder, s: &Term, t: &Term) -> Option<Ordering> {
    let by_chain = |x: Var, y: Var| match (vars.greater(x, y), vars.greater(y, x)) {
        (false, false) => None,
        (greater, _) => Some(if greater { Greater } else { Less }),
    };
    match (s.as_var(), t.as_var()) {
        (Some(x), Some(y)) => by_chain(x, y),
        (None, Some(_)) => Some(Greater),
        (Some(_), None) => Some(Less),
        (None, None) => {
            Some(order.ranks[s[0].head() as usize].cmp(&order.ranks[t[0].head() as usize]))
        }
    }
}
