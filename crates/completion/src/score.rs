//! Scores: the order in which clauses are selected. The terms of the sum follow Smallbone's Twee.

use unfail_order::{Comparer, Order};
use unfail_term::{Cell, Term, TermExt};

use crate::config::Scoring;
use crate::fact::{Fact, literals};

/// Longer terms are not searched for repeated subterms, which takes quadratic time.
const MAX_REPEAT_SEARCH: usize = 200;

/// What a score is computed from.
#[derive(Clone, Copy)]
pub(crate) struct Scored<'a> {
    /// The literals, of which trivial conditions cost nothing.
    pub run: &'a [Cell],
    pub conditions: u32,
    pub is_goal: bool,
    pub depth: u32,
    pub penalty: u32,
}

impl Scored<'_> {
    #[inline]
    pub fn of(fact: &Fact) -> Scored<'_> {
        let Fact { conditions, depth, penalty, .. } = *fact;
        Scored { run: &fact.cells, conditions, is_goal: fact.sort.is_none(), depth, penalty }
    }
}

impl Scoring {
    #[inline]
    fn cost(&self, cell: Cell) -> u64 {
        let other = if cell.is_var() { self.variable } else { Scoring::SYMBOL };
        u64::from(self.symbols.get(cell.head() as usize).copied().unwrap_or(other))
    }

    pub(crate) fn weight(&self, term: &Term) -> u64 {
        let Some(repeat) = self.repeat.filter(|_| term.len() <= MAX_REPEAT_SEARCH) else {
            return term.iter().map(|&cell| self.cost(cell)).sum();
        };
        // One bit for each hash of a root cell seen so far saves most searches.
        let (mut weight, mut at, mut seen) = (0, 0, 0u64);
        while let Some(&cell) = term.get(at) {
            let bit =
                u64::from(cell.size() > 1) << ((cell.size() + 23 * cell.head() as usize) % 64);
            if seen & bit != 0
                && (1..at).any(|other| term[other] == cell && term.at(other) == term.at(at))
            {
                weight += u64::from(repeat);
                at += cell.size();
            } else {
                seen |= bit;
                weight += self.cost(cell);
                at += 1;
            }
        }
        weight
    }

    fn equation(&self, lhs: &Term, rhs: &Term) -> u64 {
        let (l, r) = (self.weight(lhs), self.weight(rhs));
        u64::from(self.heavier) * l.max(r) + u64::from(self.lighter) * l.min(r)
    }

    /// The score of a clause shaped like `like`, from the sizes of its sides alone.
    pub(crate) fn estimate(&self, sizes: impl Iterator<Item = [usize; 2]>, like: &Fact) -> u64 {
        let conditions = if like.sort.is_some() { self.condition } else { self.goal };
        let literal = |(index, [l, r]): (u32, [usize; 2])| {
            let weight = u64::from(self.heavier) * l.max(r) as u64
                + u64::from(self.lighter) * l.min(r) as u64;
            weight.saturating_mul(if index < like.conditions { conditions.into() } else { 100 })
        };
        let percent = (0..).zip(sizes).map(literal).fold(0, u64::saturating_add);
        percent / 100 * u64::from(self.variable + Scoring::SYMBOL) / 2
            + u64::from(self.depth) * u64::from(like.depth)
    }

    /// Below `u32::MAX`, and above 0, which is for what cannot wait.
    pub(crate) fn score(&self, clause: Scored, order: &Order, comparer: &mut Comparer) -> u32 {
        let mut percent = 0u64;
        for (index, (lhs, rhs)) in literals(clause.run).enumerate() {
            let factor = match index < clause.conditions as usize {
                true if lhs == rhs => 0,
                true if clause.is_goal => self.goal,
                true => self.condition,
                false if self.ground != 100 && clause.run.is_ground() => self.ground,
                false
                    if self.unorientable != 100 && comparer.compare(order, lhs, rhs).is_none() =>
                {
                    self.unorientable
                }
                false => 100,
            };
            percent =
                percent.saturating_add(u64::from(factor).saturating_mul(self.equation(lhs, rhs)));
        }
        let mut score = percent / 100
            + u64::from(clause.penalty)
            + u64::from(self.depth) * u64::from(clause.depth);
        if self.distinct > 0 {
            let vars = clause.run.vars().fold(0u64, |set, var| set | 1 << (var.0 % 64));
            score += u64::from(self.distinct) * u64::from(vars.count_ones());
        }
        score.clamp(1, u64::from(u32::MAX - 1)) as u32
    }
}
