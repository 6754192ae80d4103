//! Choosing a number for each rule so that every critical pair closes decreasingly.

use super::circuit::{Bit, Circuit, FALSE, TRUE};
use super::number::Number;
use crate::Meter;

const BUDGET: u64 = 1_000_000;
const LABEL_BITS: usize = 3;

/// A way to close a peak. For each end: the rule that made it, and the rules that lead on from it.
pub(crate) type Diagram = [(usize, Vec<usize>); 2];

/// Labels for `rules` rules under which one of the diagrams of each peak should be decreasing.
pub(crate) fn find_labels(rules: usize, peaks: &[Vec<Diagram>], meter: &Meter) -> Option<Vec<u64>> {
    let mut circuit = Circuit::new(BUDGET, meter);
    let labels: Vec<Number> = (0..rules).map(|_| circuit.fresh_number(LABEL_BITS)).collect();
    for diagrams in peaks {
        let mut options = Vec::new();
        for [(left, from_left), (right, from_right)] in diagrams {
            circuit.check_size().ok()?;
            let sides = [(left, right, from_left), (right, left, from_right)];
            let both = sides
                .map(|(&own, &other, steps)| decreasing(&mut circuit, &labels, own, other, steps));
            options.push(circuit.all(both));
        }
        circuit.require(&options);
    }
    circuit.solve(&[]).ok()?;
    Some(labels.iter().map(|label| circuit.read(label)).collect())
}

/// Steps below `own`, then perhaps one up to `other`, then steps below either.
fn decreasing(
    circuit: &mut Circuit,
    labels: &[Number],
    own: usize,
    other: usize,
    steps: &[usize],
) -> Bit {
    // Whether the steps so far are all of the first part, and whether they reach into the last.
    let (mut early, mut late) = (TRUE, FALSE);
    for step in steps.iter().map(|&rule| &labels[rule]) {
        let [below_own, below_other, up_to_other] = [(own, true), (other, true), (other, false)]
            .map(|(rule, by)| circuit.exceeds(&labels[rule], step, by));
        let below_either = circuit.or(below_own, below_other);
        let (enters, stays) = (circuit.and(early, up_to_other), circuit.and(late, below_either));
        (early, late) = (circuit.and(early, below_own), circuit.or(enters, stays));
    }
    circuit.or(early, late)
}
