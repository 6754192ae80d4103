//! Ground joinability: the sides meet however the values of the variables are ordered.
//! The test is Martin and Nipkow's, and the weakening of each order is from Smallbone's Twee.
//!
//! A branch is a partial order on the variables. The sides are joined under one total order that
//! extends it, that order is weakened while they still join, and the cases that it covers are
//! taken out of the branch. Cases in which two variables are equal become instances.

use unfail_term::{Cell, Renaming, Var};

use super::{Tester, distinct_vars};
use crate::cost;

/// How many branches one equation may take, with those of its instances.
const MAX_BRANCHES: u32 = 100;
const MAX_VARS: usize = 12;

/// For each variable, by its place in the list, the set of those below it; transitively closed.
#[derive(Clone, Copy)]
struct Branch([u16; MAX_VARS]);

impl Branch {
    fn is_below(&self, low: usize, high: usize) -> bool {
        self.0[high] >> low & 1 == 1
    }

    fn assume_below(mut self, low: usize, high: usize) -> Branch {
        let gained = self.0[low] | 1 << low;
        for var in 0..MAX_VARS {
            if var == high || self.is_below(high, var) {
                self.0[var] |= gained;
            }
        }
        self
    }

    /// A total order that extends the branch, least first.
    fn extension(&self, vars: usize) -> Vec<usize> {
        let mut chain: Vec<usize> = (0..vars).collect();
        chain.sort_by_key(|&var| self.0[var].count_ones());
        chain
    }
}

impl Tester<'_> {
    /// At the cap on branches the answer is no.
    pub fn is_ground_joinable(&mut self, run: &[Cell]) -> bool {
        self.joins_in_all_cases(run, &mut { MAX_BRANCHES })
    }

    fn joins_in_all_cases(&mut self, run: &[Cell], budget: &mut u32) -> bool {
        let Some(vars) = distinct_vars(run, MAX_VARS) else { return false };
        let joins = |tester: &mut Self, chain: &[usize]| {
            tester.joins(run, &chain.iter().map(|&index| vars[index]).collect::<Vec<Var>>(), false)
        };
        let (mut branches, mut identified) = (vec![Branch([0; MAX_VARS])], Vec::new());
        while let Some(mut branch) = branches.pop() {
            let mut chain = branch.extension(vars.len());
            if *budget == 0 || !joins(self, &chain) {
                return false;
            }
            *budget -= 1;
            for at in (0..chain.len()).rev() {
                let var = chain.remove(at);
                if chain.len() < 2 && !branches.is_empty() || !joins(self, &chain) {
                    chain.insert(at, var);
                }
            }
            for pair in chain.windows(2) {
                let (low, high) = (pair[0], pair[1]);
                if !branch.is_below(low, high) {
                    branches.push(branch.assume_below(high, low));
                    identified.push((vars[low.min(high)], vars[low.max(high)]));
                    branch = branch.assume_below(low, high);
                }
            }
        }
        identified.sort_unstable();
        identified.dedup();
        for (x, y) in identified {
            let merge = |&cell: &Cell| if cell == Cell::var(y) { Cell::var(x) } else { cell };
            let mut instance: Vec<Cell> = run.iter().map(merge).collect();
            Renaming::default().apply(&mut instance);
            if !self.joins(&instance, &[], false) && !self.joins_in_all_cases(&instance, budget) {
                return false;
            }
        }
        // Only now, or the equation would subsume its own instances.
        if let Some(joinable) = &mut self.joinable {
            joinable.insert(run, self.sort, None);
            self.scratch.meter.charge(cost::RECORD_JOINABLE, run.len());
        }
        true
    }
}
