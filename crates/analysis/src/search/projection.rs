//! Choosing one argument of each marked symbol for the subterm criterion.

use std::collections::BTreeMap;

use unfail_term::{Rule, Symbol, TermExt};

use super::circuit::{Bit, Circuit, FALSE, TRUE};
use crate::Meter;
use crate::termination::SubtermCriterion;

const BUDGET: u64 = 1_000_000;

/// A projection under which no right side of `pairs` should grow, and some should shrink.
pub(crate) fn find_projection(
    pairs: &[&Rule],
    criterion: SubtermCriterion,
    meter: &Meter,
) -> Option<BTreeMap<Symbol, usize>> {
    let mut circuit = Circuit::new(BUDGET, meter);
    let mut choices: BTreeMap<Symbol, Vec<Bit>> = BTreeMap::new();
    for side in pairs.iter().flat_map(|pair| [&pair.lhs, &pair.rhs]) {
        let f = side.root()?;
        choices.entry(f).or_insert_with(|| {
            let choice = |arg| if criterion.allows(f, arg) { circuit.fresh() } else { FALSE };
            let bits: Vec<Bit> = (0..side.args().count()).map(choice).collect();
            circuit.require(&bits);
            circuit.at_most_one(TRUE, &bits);
            bits
        });
    }
    let mut strict = Vec::new();
    for Rule { lhs, rhs, .. } in pairs {
        for (s, &left) in lhs.args().zip(&choices[&lhs.root()?]) {
            let mut allowed = vec![!left];
            for (t, &right) in rhs.args().zip(&choices[&rhs.root()?]) {
                circuit.check_size().ok()?;
                if let Some(proper) = criterion.is_proper(s, t) {
                    allowed.push(right);
                    if proper {
                        strict.push(circuit.all([left, right]));
                    }
                }
            }
            circuit.require(&allowed);
        }
    }
    circuit.require(&strict);
    circuit.solve(&[]).ok()?;
    let chosen = |bits: &[Bit]| bits.iter().position(|&bit| circuit.value(bit));
    choices.iter().map(|(&f, bits)| Some((f, chosen(bits)?))).collect()
}
