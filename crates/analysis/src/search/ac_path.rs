//! Rubio's cases for two terms with the same associative root, under an unknown precedence.

use unfail_order::multiset::cancel;
use unfail_term::Symbol;

use super::Failure;
use super::circuit::{Bit, Circuit, FALSE, TRUE};
use super::path::{Guarded, Id, PathEncoding};

impl PathEncoding<'_> {
    pub(super) fn relate_ac(
        &mut self,
        c: &mut Circuit,
        f: Symbol,
        s: Id,
        t: Id,
        strict: bool,
    ) -> Result<Bit, Failure> {
        let mut cases = Vec::new();
        for (counts, embedded) in self.embeddings(c, f, s) {
            let reaches = self.relate(c, embedded, t, false)?;
            cases.push(c.all([counts, reaches]));
        }
        let (left, right) = (self.args(c, s), self.args(c, t));
        let is_var = |&(_, arg): &Guarded| self.nodes[arg].0.is_var();
        let covered = !cancel(&left, &right, |a, b| a == b).1.iter().any(is_var);
        let by_count = match left.len().cmp(&right.len()) {
            std::cmp::Ordering::Greater if covered => TRUE,
            std::cmp::Ordering::Equal if covered => self.multiset(c, &left, &right, true)?,
            _ => FALSE,
        };
        // Monotonicity gives `s >= t` when the arguments decrease one by one.
        if !strict && left.len() == right.len() {
            cases.push(self.pairwise(c, &left, &right)?);
        }
        let [big_left, big_right] = [s, t].map(|term| self.large_args(c, f, term, FALSE));
        let by_big = self.multiset(c, &big_left, &big_right, true)?;
        let [large_left, large_right] = [s, t].map(|term| self.large_args(c, f, term, TRUE));
        let not_small = self.multiset(c, &large_left, &large_right, false)?;
        let embedded = self.embeddings(c, f, t);
        let below = self.above_all(c, s, &embedded)?;
        let decreases = c.any([by_big, by_count]);
        cases.push(c.all([below, not_small, decreases]));
        Ok(c.any(cases))
    }

    /// Whether each left term is at least a right one of its own.
    fn pairwise(
        &mut self,
        c: &mut Circuit,
        left: &[Guarded],
        right: &[Guarded],
    ) -> Result<Bit, Failure> {
        let holds = c.fresh();
        let mut columns = vec![vec![!holds]; right.len()];
        for &(_, s) in left {
            let mut row = Vec::new();
            for (&(_, t), column) in right.iter().zip(&mut columns) {
                let (weak, chosen) = (self.relate(c, s, t, false)?, c.fresh());
                c.require(&[!chosen, weak]);
                row.push(chosen);
                column.push(chosen);
            }
            c.at_most_one(TRUE, &row);
        }
        columns.iter().for_each(|column| c.require(column));
        Ok(holds)
    }

    /// Whether the root of `arg` is above `f`, unless it is a variable. They must differ in rank.
    fn is_big(&mut self, c: &mut Circuit, f: Symbol, arg: Id) -> Option<Bit> {
        let root = self.nodes[arg].0.as_symbol()?;
        let (above, below) = (self.ranks(c, root, f, true), self.ranks(c, f, root, true));
        c.require(&[above, below]);
        Some(above)
    }

    /// Big(term), or NotSmall(term) if `variables` count.
    fn large_args(&mut self, c: &mut Circuit, f: Symbol, term: Id, variables: Bit) -> Vec<Guarded> {
        let args = self.nodes[term].1.clone();
        args.into_iter().map(|arg| (self.is_big(c, f, arg).unwrap_or(variables), arg)).collect()
    }

    /// Emb(term).
    fn embeddings(&mut self, c: &mut Circuit, f: Symbol, term: Id) -> Vec<Guarded> {
        let (head, args) = self.nodes[term].clone();
        let mut embedded = Vec::new();
        for (at, &arg) in args.iter().enumerate() {
            let Some(big) = self.is_big(c, f, arg) else { continue };
            for (kept, inner) in self.args(c, arg) {
                let new = self.node(head, [&args[..at], &[inner], &args[at + 1..]].concat());
                embedded.push((c.and(!big, kept), new));
            }
        }
        embedded
    }
}
