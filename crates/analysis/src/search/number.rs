//! Natural numbers in binary, on a circuit.

use super::circuit::{Bit, Circuit, FALSE, TRUE};

/// Bits from the least significant. The default is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Number(Vec<Bit>);

impl Number {
    pub fn constant(value: u64) -> Number {
        Number(
            (0..u64::BITS - value.leading_zeros())
                .map(|at| (value >> at & 1 == 1).into())
                .collect(),
        )
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bit(&self, at: usize) -> Bit {
        self.0.get(at).copied().unwrap_or(FALSE)
    }
}

impl Circuit {
    pub fn fresh_number(&mut self, bits: usize) -> Number {
        Number((0..bits).map(|_| self.fresh()).collect())
    }

    /// Forbids values of more than `width` bits, which keeps circuits small and loses no soundness.
    fn narrow(&mut self, mut bits: Vec<Bit>, width: usize) -> Number {
        for overflow in bits.split_off(width.min(bits.len())) {
            self.require(&[!overflow]);
        }
        while bits.pop_if(|bit| *bit == FALSE).is_some() {}
        Number(bits)
    }

    pub fn add(&mut self, a: &Number, b: &Number, width: usize) -> Number {
        let (mut bits, mut carry) = (Vec::new(), FALSE);
        for at in 0..a.0.len().max(b.0.len()) {
            let half = self.xor(a.bit(at), b.bit(at));
            bits.push(self.xor(half, carry));
            carry = self.majority([a.bit(at), b.bit(at), carry]);
        }
        bits.push(carry);
        self.narrow(bits, width)
    }

    pub fn multiply(&mut self, a: &Number, b: &Number, width: usize) -> Number {
        let mut product = Number::default();
        for (shift, &factor) in a.0.iter().enumerate() {
            let mut row = vec![FALSE; shift];
            row.extend(b.0.iter().map(|&bit| self.and(factor, bit)));
            let row = self.narrow(row, width);
            product = self.add(&product, &row, width);
        }
        product
    }

    /// Whether `a > b`, or `a >= b` if not `strictly`.
    pub fn exceeds(&mut self, a: &Number, b: &Number, strictly: bool) -> Bit {
        let start = if strictly { FALSE } else { TRUE };
        (0..a.0.len().max(b.0.len()))
            .fold(start, |low, at| self.majority([a.bit(at), !b.bit(at), low]))
    }

    pub fn is_positive(&mut self, number: &Number) -> Bit {
        number.0.iter().fold(FALSE, |any, &bit| self.or(any, bit))
    }

    /// The value of `number` in the last model.
    pub fn read(&self, number: &Number) -> u64 {
        number.0.iter().rev().fold(0, |value, &bit| value * 2 + u64::from(self.value(bit)))
    }
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn arithmetic_is_exact_and_overflow_is_forbidden() {
        let mut circuit = Circuit::new(u64::MAX, &crate::Meter::unlimited());
        let (a, b) = (circuit.fresh_number(3), circuit.fresh_number(3));
        let (sum, product) = (circuit.add(&a, &b, 5), circuit.multiply(&a, &b, 5));
        let (greater, at_least) = (circuit.exceeds(&a, &b, true), circuit.exceeds(&a, &b, false));
        for (x, y) in (0..8u64).flat_map(|x| (0..8).map(move |y| (x, y))) {
            let fix =
                |n: &Number, v: u64, at| if v >> at & 1 == 1 { n.bit(at) } else { !n.bit(at) };
            let inputs: Vec<Bit> = (0..3).flat_map(|at| [fix(&a, x, at), fix(&b, y, at)]).collect();
            assert_eq!(circuit.solve(&inputs).is_ok(), x * y < 32);
            if x * y < 32 {
                assert_eq!((circuit.read(&sum), circuit.read(&product)), (x + y, x * y));
                assert_eq!((circuit.value(greater), circuit.value(at_least)), (x > y, x >= y));
            }
        }
    }
}
