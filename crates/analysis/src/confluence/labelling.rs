//! Van Oostrom's rule labelling: a linear system is confluent if its rules can be numbered so that
//! every critical pair closes in a decreasing diagram.

use unfail_term::TermBuf;

use super::critical::CriticalPair;
use super::reducts::Reducts;
use crate::Meter;
use crate::report::Writer;
use crate::rewriting::{Index, is_linear};
use crate::search::{Diagram, find_labels};

/// For each end of a critical pair.
const MAX_REDUCTS: usize = 200;
/// For each critical pair.
const MAX_DIAGRAMS: usize = 30;

pub(crate) struct Labelling {
    labels: Vec<u64>,
    /// For each critical pair, how it closes, and at which term.
    diagrams: Vec<(Diagram, TermBuf)>,
}

/// Steps below `own`, then perhaps one up to `other`, then steps below either.
fn is_decreasing(own: u64, other: u64, steps: impl Iterator<Item = u64>) -> bool {
    let mut rest = steps.skip_while(|&label| label < own);
    rest.next().is_none_or(|label| label <= other) && rest.all(|label| label < own.max(other))
}

impl Labelling {
    pub fn find(index: &Index, pairs: &[CriticalPair], meter: &Meter) -> Option<Labelling> {
        if !index.rules.iter().all(|r| r.is_proper() && is_linear(&r.lhs) && is_linear(&r.rhs)) {
            return None;
        }
        let (mut peaks, mut meets): (Vec<Vec<Diagram>>, Vec<Vec<TermBuf>>) = Default::default();
        for pair in pairs {
            let [left, right] =
                pair.ends.each_ref().map(|end| Reducts::new(index, end, MAX_REDUCTS, 0));
            let mut joins: Vec<(Diagram, TermBuf)> = (left.terms.iter())
                .filter_map(|t| {
                    Some((
                        [(pair.inner, left.rules_to(t)?), (pair.outer, right.rules_to(t)?)],
                        t.clone(),
                    ))
                })
                .collect();
            if joins.is_empty() || meter.expires_after(left.terms.len() + right.terms.len()) {
                return None;
            }
            joins.sort_by_key(|([(_, left), (_, right)], _)| left.len() + right.len());
            let (diagrams, terms) = joins.into_iter().take(MAX_DIAGRAMS).unzip();
            peaks.push(diagrams);
            meets.push(terms);
        }
        let labels = find_labels(index.rules.len(), &peaks, meter)?;
        let closes = |([(a, from_a), (b, from_b)], _): &(Diagram, TermBuf)| {
            let mut sides = [(a, b, from_a), (b, a, from_b)].into_iter();
            sides.all(|(&own, &other, steps)| {
                is_decreasing(labels[own], labels[other], steps.iter().map(|&rule| labels[rule]))
            })
        };
        let chosen = peaks
            .into_iter()
            .zip(meets)
            .map(|(diagrams, terms)| diagrams.into_iter().zip(terms).find(closes));
        let diagrams = chosen.collect::<Option<_>>()?;
        Some(Labelling { labels, diagrams })
    }

    pub fn write(&self, out: &mut Writer) {
        out.paragraph("The system is linear. Give each rule a label:");
        let labels: Vec<String> =
            (1..).zip(&self.labels).map(|(rule, label)| format!("{rule}: {label}")).collect();
        out.line(1, labels.join(", "));
        out.line(0, "Every critical pair closes in a decreasing diagram: from each end lead steps below the label");
        out.line(0, "that made it, then at most one up to the label of the other end, then steps below either.");
        for ((diagram, term), number) in self.diagrams.iter().zip(1..) {
            let [left, right] = diagram.each_ref().map(|(_, steps)| {
                steps.iter().map(|rule| (rule + 1).to_string()).collect::<Vec<_>>().join(" ")
            });
            out.line(
                1,
                format!(
                    "C{number} closes at {}, by the rules ({left}) and ({right})",
                    out.term(term)
                ),
            );
        }
    }
}
