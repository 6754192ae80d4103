//! Comparing two terms or multisets, with the reasons.

use std::cell::Cell;
use std::cmp::Ordering::{self, Equal, Greater, Less};

use unfail_term::{Signature, Term, TermBuf};

use crate::multiset::{Partition, cancel, dershowitz_manna};
use crate::{Derivation, ShowTerm, StatedOrder, TooLarge};

/// How an ordering on terms extends to multisets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MultisetExtension {
    /// The usual one: each element that only the smaller has is below one that only the greater has.
    DershowitzManna,
    /// Layers that hold every copy of each maximal element, compared in turn.
    MultisetPartition,
    /// Layers that hold one copy of each maximal element, compared in turn.
    SetPartition,
}

pub struct Explainer<'a> {
    pub signature: &'a Signature,
    pub order: &'a StatedOrder,
    pub show: ShowTerm<'a>,
    /// The reasons so far, in lines.
    pub text: String,
}

type Compared = Result<Option<Ordering>, TooLarge>;

impl Explainer<'_> {
    fn explain(&self, s: &Term, t: &Term) -> Result<Derivation, TooLarge> {
        self.order.explain(self.signature, self.show, s, t)
    }

    pub fn terms(&mut self, s: &Term, t: &Term) -> Compared {
        let result = self.order.compare(s, t)?;
        self.text += &match result {
            Some(Greater) => format!("\n{}", self.explain(s, t)?),
            Some(Less) => format!("\n{}", self.explain(t, s)?),
            Some(Equal) if s == t => "\nThe two terms are the same.\n".to_owned(),
            Some(Equal) => {
                format!(
                    "\nThe ordering does not tell the two terms apart.\n{}",
                    self.explain(s, t)?
                )
            }
            None => format!("\n{}\n{}", self.explain(s, t)?, self.explain(t, s)?),
        };
        Ok(result)
    }

    pub fn braces(&self, terms: &[impl AsRef<Term>]) -> String {
        let shown: Vec<String> = terms.iter().map(|term| (self.show)(term.as_ref())).collect();
        format!("{{{}}}", shown.join(", "))
    }

    pub fn multisets(&mut self, m: &[TermBuf], n: &[TermBuf], by: MultisetExtension) -> Compared {
        let (order, failed) = (self.order, Cell::new(false));
        let element = |s: &TermBuf, t: &TermBuf| {
            order.compare(s, t).inspect_err(|_| failed.set(true)).unwrap_or(None)
        };
        let result = match by {
            MultisetExtension::MultisetPartition => {
                self.layers(m, n, Partition::Multisets, element)
            }
            MultisetExtension::SetPartition => self.layers(m, n, Partition::Sets, element),
            MultisetExtension::DershowitzManna => {
                self.text += "It extends to multisets as Dershowitz and Manna define.\n\n";
                self.dershowitz_manna(m, n, element)
            }
        };
        if failed.get() { Err(TooLarge) } else { result }
    }

    fn layers(
        &mut self,
        m: &[TermBuf],
        n: &[TermBuf],
        partition: Partition,
        element: impl Fn(&TermBuf, &TermBuf) -> Option<Ordering> + Copy,
    ) -> Compared {
        let name = if matches!(partition, Partition::Sets) { "sets" } else { "multisets" };
        self.text +=
            &format!("It extends to multisets by partition into {name} of maximal elements.\n\n");
        let [left, right] = [m, n].map(|side| partition.layers(side, element));
        for (side, layers) in [(m, &left), (n, &right)] {
            let layers: Vec<String> = layers.iter().map(|layer| self.braces(layer)).collect();
            self.text += &format!("{} has the layers ({})\n", self.braces(side), layers.join(", "));
        }
        let layer = |layers: &[Vec<&TermBuf>], at: usize| -> Vec<TermBuf> {
            layers.get(at).into_iter().flatten().map(|&term| term.clone()).collect()
        };
        for at in 0..left.len().max(right.len()) {
            let (a, b) = (layer(&left, at), layer(&right, at));
            if dershowitz_manna(&a, &b, element) != Some(Equal) {
                let (number, ours, theirs) = (at + 1, self.braces(&a), self.braces(&b));
                self.text += &format!(
                    "Layer {number} is the first that differs: {ours} against {theirs}.\n"
                );
                self.dershowitz_manna(&a, &b, element)?;
                break;
            }
        }
        Ok(partition.compare(m, n, element))
    }

    fn dershowitz_manna(
        &mut self,
        m: &[TermBuf],
        n: &[TermBuf],
        element: impl Fn(&TermBuf, &TermBuf) -> Option<Ordering> + Copy,
    ) -> Compared {
        let result = dershowitz_manna(m, n, element);
        let (m, n) = cancel(m, n, |s, t| element(s, t) == Some(Equal));
        let (left, right) = (self.braces(&m), self.braces(&n));
        self.text += &format!("Without their common elements, {left} and {right} are left.\n");
        for (upper, lower, wanted) in [(&m, &n, Greater), (&n, &m, Less)] {
            let above = |t: &TermBuf| upper.iter().find(|s| element(s, t) == Some(Greater));
            let (uppers, lowers) = (self.braces(upper), self.braces(lower));
            if result == Some(wanted) && !lower.is_empty() {
                let mut lines = Derivation::default();
                for (s, t) in lower.iter().filter_map(|t| Some((above(t)?, t))) {
                    lines.append(1, self.explain(s, t)?);
                }
                self.text +=
                    &format!("Each element of {lowers} is below one of {uppers}:\n{lines}");
            } else if let Some(t) = lower.iter().find(|t| result.is_none() && above(t).is_none()) {
                self.text += &format!("Nothing in {uppers} is greater than {}.\n", (self.show)(t));
            }
        }
        Ok(result)
    }
}
