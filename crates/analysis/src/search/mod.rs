//! Finding orderings with the SAT solver. Nothing here is trusted: see [`Constraints::check`].

mod ac_path;
mod circuit;
mod kbo;
mod labels;
mod matrix;
mod number;
mod orient;
mod path;
mod polynomial;
mod projection;

use hashbrown::HashMap;
use unfail_term::{Rule, Symbol, Term, TermExt};

pub(crate) use circuit::Failure;
pub(crate) use labels::{Diagram, find_labels};
pub(crate) use matrix::{MatrixShape, Maxima};
pub use orient::orient;
pub(crate) use path::PathShape;
pub(crate) use polynomial::PolynomialShape;
pub(crate) use projection::find_projection;

use crate::Meter;
use crate::rewriting::{Index, arg_positions};
use crate::termination::{Constraints, Measure};
use circuit::{Bit, Circuit, TRUE};

/// A family of orderings to search in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Method {
    Path(PathShape),
    Kbo,
    Matrix(MatrixShape),
    Polynomial(PolynomialShape),
}

/// The orderings of one family, as unknowns on a circuit.
trait Encoding {
    /// Bits that imply `s >= t` and, together with the first, `s > t`.
    fn decrease(&mut self, circuit: &mut Circuit, s: &Term, t: &Term) -> Result<[Bit; 2], Failure>;

    /// A bit that holds if the ordering looks at this argument.
    fn regards(&mut self, circuit: &mut Circuit, f: Symbol, arg: usize) -> Bit;

    /// The ordering of the last model.
    fn decode(&self, circuit: &Circuit) -> Option<Measure>;
}

/// An ordering that should solve `constraints`, found within `budget` propagations.
pub(crate) fn find(
    constraints: &Constraints,
    method: Method,
    budget: u64,
    meter: &Meter,
) -> Result<Measure, Failure> {
    let mut encoding: Box<dyn Encoding> = match method {
        Method::Path(shape) => Box::new(path::PathEncoding::new(constraints, shape)),
        Method::Kbo => Box::new(kbo::KboEncoding::new(constraints.signature, 3)),
        Method::Matrix(shape) => Box::new(matrix::MatrixEncoding::new(constraints, shape)?),
        Method::Polynomial(shape) => {
            Box::new(polynomial::PolynomialEncoding::new(constraints, shape))
        }
    };
    let mut circuit = Circuit::new(budget, meter);
    let result = solve(constraints, &mut *encoding, &mut circuit);
    log::debug!("{method:?}: {result:?} after {} units of work", circuit.work());
    result?;
    encoding.decode(&circuit).ok_or(Failure::Exhausted)
}

fn solve(
    constraints: &Constraints,
    encoding: &mut dyn Encoding,
    circuit: &mut Circuit,
) -> Result<(), Failure> {
    let mut strict = Vec::new();
    for rule in &constraints.candidates {
        let [weakly, strictly] = encoding.decrease(circuit, &rule.lhs, &rule.rhs)?;
        circuit.require(&[weakly]);
        if constraints.all_strict {
            circuit.require(&[strictly]);
        }
        strict.push(strictly);
    }
    circuit.require(&strict);
    let laws = constraints.laws.iter().flat_map(|law| [(&law.lhs, &law.rhs), (&law.rhs, &law.lhs)]);
    for (s, t) in laws {
        let [weakly, _] = encoding.decrease(circuit, s, t)?;
        circuit.require(&[weakly]);
    }
    let needed = match constraints.usable {
        Some(index) => usable_rules(constraints, index, encoding, circuit)?,
        None => constraints.background.iter().map(|&at| (at, TRUE)).collect(),
    };
    for (at, guard) in needed {
        let Rule { lhs, rhs, .. } = &constraints.rules[at];
        let [weakly, _] = encoding.decrease(circuit, lhs, rhs)?;
        circuit.require(&[!guard, weakly]);
    }
    circuit.solve(&[])?;
    // The circuit is built, so more strict candidates come cheaply, and they shorten the proof.
    circuit.tighten(circuit.work() / 2);
    loop {
        let (kept, open): (Vec<Bit>, Vec<Bit>) =
            strict.iter().partition(|&&bit| circuit.value(bit));
        kept.into_iter().for_each(|bit| circuit.require(&[bit]));
        circuit.require(&open);
        if open.is_empty() || circuit.solve(&[]).is_err() {
            return Ok(());
        }
    }
}

/// Each rule that may be usable, with a bit that holds if it is.
fn usable_rules(
    constraints: &Constraints,
    index: &Index,
    encoding: &mut dyn Encoding,
    circuit: &mut Circuit,
) -> Result<Vec<(usize, Bit)>, Failure> {
    let (mut bits, mut found) = (HashMap::new(), Vec::new());
    let mut pending: Vec<(&Term, Bit)> =
        constraints.candidates.iter().map(|p| (&p.rhs[..], TRUE)).collect();
    while let Some((term, usable)) = pending.pop() {
        circuit.check_size()?;
        let calls = index.calls(term);
        let mut calling = vec![false; term.len()];
        calls.iter().for_each(|&(position, _)| calling[position] = true);
        let mut reached = vec![usable; term.len()];
        for (position, subterm) in term.subterms() {
            for (arg, at) in arg_positions(term, position).enumerate() {
                if let (Some(f), true) =
                    (subterm.root(), calling[at..at + term[at].size()].contains(&true))
                {
                    let regarded = encoding.regards(circuit, f, arg);
                    reached[at] = circuit.and(reached[position], regarded);
                }
            }
        }
        for (position, rule) in calls {
            let bit = *bits.entry(rule).or_insert_with(|| {
                let bit = circuit.fresh();
                found.push((rule, bit));
                pending.push((&constraints.rules[rule].rhs, bit));
                bit
            });
            circuit.require(&[!reached[position], bit]);
        }
    }
    Ok(found)
}
