//! Choosing a KBO or LPO for completion.

use unfail_order::{Order, OrderKind};
use unfail_term::{Deadline, Equation, Signature, Symbol, Term, Theories};

use super::circuit::{Bit, Circuit};
use super::kbo::KboEncoding;
use super::path::{PathEncoding, PathShape};
use crate::Meter;

/// Counted work, so that the result is the same on any machine: a fraction of a second.
const BUDGET: u64 = 3_000_000;

/// An ordering under which each of `required` decreases from left to right, and under which as
/// many of `wanted` as it can decrease one way or the other. Earlier ones take priority, and to
/// ask for one direction, list the equation in `required`.
///
/// `None` if no such ordering was found. The result has been checked against `required`.
pub fn orient(
    signature: &Signature,
    kind: OrderKind,
    required: &[Equation],
    wanted: &[Equation],
    deadline: &Deadline,
) -> Option<Order> {
    let theories = Theories::new();
    let mut lpo = PathEncoding::plain(signature, &theories, PathShape::Lpo);
    let mut kbo = KboEncoding::new(signature, 4);
    let mut circuit = Circuit::new(BUDGET, &Meter::new(deadline.clone(), None));
    let mut greater = |circuit: &mut Circuit, s: &Term, t: &Term| {
        let cells = s.len() + t.len();
        unfail_term::platform::maybe_grow(cells * 2048 + 65_536, cells * 2048 + (1 << 20), || {
            match kind {
                OrderKind::Kbo => kbo.greater(circuit, s, t).ok(),
                OrderKind::Lpo => lpo.greater(circuit, s, t).ok(),
            }
        })
    };
    for Equation { lhs, rhs, .. } in required {
        let decreases = greater(&mut circuit, lhs, rhs)?;
        circuit.require(&[decreases]);
    }
    let oriented: Vec<Bit> = (wanted.iter())
        .map_while(|Equation { lhs, rhs, .. }| {
            let ways = [greater(&mut circuit, lhs, rhs)?, greater(&mut circuit, rhs, lhs)?];
            Some(circuit.any(ways))
        })
        .collect();
    if circuit.solve(&oriented).is_err() {
        circuit.solve(&[]).ok()?;
        for bit in oriented {
            if circuit.value(bit) || circuit.solve(&[bit]).is_ok() {
                circuit.require(&[bit]);
            }
        }
    }
    let order = match kind {
        OrderKind::Kbo => kbo.order(&circuit)?,
        OrderKind::Lpo => {
            let mut precedence: Vec<Symbol> = signature.symbols().collect();
            precedence.sort_by_key(|&f| std::cmp::Reverse(lpo.rank(&circuit, f)));
            Order::lpo(signature, &precedence).ok()?
        }
    };
    required.iter().all(|equation| order.greater(&equation.lhs, &equation.rhs)).then_some(order)
}
