//! Ground joinability by trying every order of the variables.

use unfail_term::{Cell, Equation, Term, TermBuf, TermExt, Var};

use crate::rewriting::System;

/// How many cases one equation may take. Past that it counts as not joinable.
const MAX_CASES: u32 = 20_000;

impl System<'_> {
    /// Whether every ground instance of the sides has a common reduct.
    pub fn is_ground_joinable(&mut self, equation: &Equation) -> bool {
        let joinable = self.is_collapsed(equation.sort)
            || self.joins_in_cases(&equation.lhs, &equation.rhs, &[], &mut { MAX_CASES });
        self.chain.clear();
        joinable
    }

    /// Given that `chain` is increasing, the next variable equals a member or falls into a gap.
    fn joins_in_cases(&mut self, s: &Term, t: &Term, chain: &[Var], cases: &mut u32) -> bool {
        if *cases == 0 || chain.len() > 16 || self.deadline.expired() {
            return false;
        }
        *cases -= 1;
        self.chain = chain.to_vec();
        let (s, t) = (self.normalize(s), self.normalize(t));
        if s == t || self.subsumes(&s, &t) {
            return true;
        }
        let Some(next) = s.vars().chain(t.vars()).find(|var| !chain.contains(var)) else {
            return false;
        };
        let in_gaps = (0..=chain.len()).all(|gap| {
            let longer = [&chain[..gap], &[next], &chain[gap..]].concat();
            self.joins_in_cases(&s, &t, &longer, cases)
        });
        // Variables of different sorts are never equal; merging them anyway asks for too much.
        in_gaps
            && chain.iter().all(|&member| {
                let merge = |term: &Term| -> TermBuf {
                    term.iter()
                        .map(|&cell| if cell == Cell::var(next) { Cell::var(member) } else { cell })
                        .collect()
                };
                self.joins_in_cases(&merge(&s), &merge(&t), chain, cases)
            })
    }
}
