//! A clause as a sequence of look-ups, and the choice of its instances that propagate.

use hashbrown::HashMap;
use unfail_term::{Clause, Term};

use super::layout::{Layout, Place};
use crate::theory::Theory;
use crate::tuples::count;

/// Reads the entry at `offset + high * stride + low`, where `high` and `low` name registers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Lookup {
    /// Without one, the sum is the result: it stands for the leading arguments of a wide table.
    pub offset: Option<Place>,
    pub high: u32,
    pub stride: u32,
    pub low: u32,
}

pub(super) struct Literal {
    pub sides: [usize; 2],
    pub is_positive: bool,
}

/// The registers hold the number 0, the variables, and then the result of each look-up.
pub(super) struct Law {
    /// How many values each variable takes in the instances that propagate.
    pub ranges: Vec<u32>,
    /// The bits for each variable's value, in the number that stands for an instance.
    pub bits: u32,
    pub lookups: Vec<Lookup>,
    pub literals: Vec<Literal>,
}

impl Law {
    /// There is none if a symbol of the clause has no table.
    fn new(clause: &Clause, theory: &Theory, layout: &Layout) -> Option<Law> {
        let sorts = theory.var_sorts(clause).into_iter();
        let ranges: Vec<u32> = sorts.map(|s| s.map_or(1, |s| layout.sizes[s.index()])).collect();
        let (mut lookups, mut known, first) = (Vec::new(), HashMap::new(), 1 + ranges.len());
        let mut add = |offset, high, stride, low| {
            *known.entry(Lookup { offset, high, stride, low }).or_insert_with_key(|&lookup| {
                lookups.push(lookup);
                (first + lookups.len() - 1) as u32
            })
        };
        let mut compile = |term: &Term| {
            let mut stack: Vec<u32> = Vec::new();
            for cell in term.iter().rev() {
                let Some(symbol) = cell.as_symbol() else {
                    stack.extend(cell.as_var().map(|var| 1 + var.0));
                    continue;
                };
                let (mut high, mut stride, mut low) = (0, 1, 0);
                for (at, size) in theory.arg_sizes(symbol, &layout.sizes).into_iter().enumerate() {
                    high = if at < 2 { low } else { add(None, high, stride, low) };
                    (stride, low) = (size, stack.pop()?);
                }
                stack.push(add(Some(layout.offsets[symbol.index()]?), high, stride, low));
            }
            Some(stack[0] as usize)
        };
        let mut literals = Vec::new();
        for (index, equation) in clause.equations().enumerate() {
            let sides = [compile(&equation.lhs)?, compile(&equation.rhs)?];
            literals.push(Literal { sides, is_positive: index >= clause.conditions.len() });
        }
        Some(Law { ranges, bits: 0, lookups, literals })
    }

    /// The register of the first look-up.
    #[inline]
    pub fn first(&self) -> usize {
        1 + self.ranges.len()
    }

    /// The look-ups in all instances, each of which may come to be watched.
    pub fn weight(&self) -> u64 {
        count(self.ranges.iter().copied()).saturating_mul(1 + self.lookups.len() as u64)
    }

    /// Keeps the instances over as many of the least elements as `weight` allows, and tells
    /// whether those are all.
    fn narrow(&mut self, weight: u64) -> bool {
        let greatest = self.ranges.iter().copied().max().unwrap_or(1);
        let mut bound = greatest;
        loop {
            self.bits = bound.next_power_of_two().ilog2();
            let fits = self.bits as usize * self.ranges.len() <= u32::BITS as usize;
            if bound == 1 || (fits && self.weight() <= weight) {
                return bound == greatest;
            }
            bound -= 1;
            self.ranges.iter_mut().for_each(|range| *range = bound.min(*range));
        }
    }
}

/// Laws of about this `weight` in all, and whether they have every instance of every clause.
pub(super) fn compile(theory: &Theory, layout: &Layout, mut weight: u64) -> (Vec<Law>, bool) {
    let mut laws: Vec<Law> =
        theory.clauses.iter().filter_map(|clause| Law::new(clause, theory, layout)).collect();
    let (total, mut is_whole) = (laws.len(), laws.len() == theory.clauses.len());
    // The light ones leave what they do not need of their share to the others.
    laws.sort_by_key(Law::weight);
    for (index, law) in laws.iter_mut().enumerate() {
        is_whole &= law.narrow(weight / (total - index) as u64);
        weight = weight.saturating_sub(law.weight());
    }
    (laws, is_whole)
}
