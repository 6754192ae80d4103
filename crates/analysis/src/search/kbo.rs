//! The Knuth–Bendix ordering with unknown weights and precedence. A variable weighs 1 or more.

use std::collections::BTreeMap;

use unfail_order::Order;
use unfail_term::{Signature, Symbol, Term, TermExt, Var};

use super::circuit::{Bit, Circuit, FALSE, TRUE};
use super::number::Number;
use super::{Encoding, Failure};
use crate::termination::Measure;

/// The bits of a term's weight.
const WIDTH: usize = 16;

struct Unknowns {
    weight: Number,
    rank: Number,
}

pub struct KboEncoding<'a> {
    signature: &'a Signature,
    weight_bits: usize,
    rank_bits: usize,
    symbols: BTreeMap<Symbol, Unknowns>,
    /// For each unary symbol, whether it weighs nothing.
    weightless: Vec<Bit>,
}

/// Enough bits to give each of `count` symbols its own rank, up to a number that is rarely short.
pub fn rank_bits(count: usize) -> usize {
    (count.next_power_of_two().trailing_zeros() as usize).clamp(1, 6)
}

impl<'a> KboEncoding<'a> {
    pub fn new(signature: &'a Signature, weight_bits: usize) -> Self {
        let (symbols, weightless) = Default::default();
        let rank_bits = rank_bits(signature.len() + 1);
        KboEncoding { signature, weight_bits, rank_bits, symbols, weightless }
    }

    fn symbol(&mut self, circuit: &mut Circuit, f: Symbol) -> &Unknowns {
        self.symbols.entry(f).or_insert_with(|| {
            let weight = circuit.fresh_number(self.weight_bits);
            let rank = circuit.fresh_number(self.rank_bits);
            let positive = circuit.is_positive(&weight);
            // The greatest rank is kept for the one weightless unary symbol that there may be.
            let top = circuit.exceeds(&rank, &Number::constant((1 << self.rank_bits) - 1), false);
            match self.signature.arity(f) {
                1 => {
                    circuit.require(&[positive, top]);
                    circuit.require(&[!positive, !top]);
                    self.weightless.iter().for_each(|&other| circuit.require(&[positive, !other]));
                    self.weightless.push(!positive);
                }
                arity => {
                    circuit.require(&[!top]);
                    circuit.require(&[positive, (arity > 0).into()]);
                }
            }
            Unknowns { weight, rank }
        })
    }

    /// A bit that implies `s > t`.
    pub fn greater(&mut self, circuit: &mut Circuit, s: &Term, t: &Term) -> Result<Bit, Failure> {
        circuit.check_size()?;
        let mut vars: BTreeMap<Var, i64> = BTreeMap::new();
        let mut symbols: BTreeMap<Symbol, i64> = BTreeMap::new();
        for (term, sign) in [(s, 1), (t, -1)] {
            term.vars().for_each(|var| *vars.entry(var).or_default() += sign);
            term.symbols().for_each(|f| *symbols.entry(f).or_default() += sign);
        }
        let Some(f) = s.root().filter(|_| s != t && vars.values().all(|&count| count >= 0)) else {
            return Ok(FALSE);
        };
        let mut sides = [Number::constant(vars.values().sum::<i64>() as u64), Number::default()];
        for (symbol, count) in symbols {
            let weight = &self.symbol(circuit, symbol).weight;
            let total = circuit.multiply(&Number::constant(count.unsigned_abs()), weight, WIDTH);
            let side = &mut sides[usize::from(count < 0)];
            *side = circuit.add(side, &total, WIDTH);
        }
        let tie = match t.root() {
            None => TRUE,
            Some(g) if f != g => {
                circuit.exceeds(&self.symbols[&f].rank, &self.symbols[&g].rank, true)
            }
            Some(_) => match s.args().zip(t.args()).find(|(a, b)| a != b) {
                Some((a, b)) => self.greater(circuit, a, b)?,
                None => FALSE,
            },
        };
        let [heavier, as_heavy] = [true, false].map(|by| circuit.exceeds(&sides[0], &sides[1], by));
        let decided = circuit.any([heavier, tie]);
        Ok(circuit.all([as_heavy, decided]))
    }

    /// The ordering of the last model. A variable may weigh more there, which only helps.
    pub fn order(&self, circuit: &Circuit) -> Option<Order> {
        let mut precedence: Vec<Symbol> = self.signature.symbols().collect();
        precedence
            .sort_by_key(|f| self.symbols.get(f).map(|unknowns| circuit.read(&unknowns.rank)));
        precedence.reverse();
        let weight = |f| self.symbols.get(&f).map_or(1, |u| circuit.read(&u.weight) as u32);
        Order::kbo(self.signature, &precedence, weight).ok()
    }
}

impl Encoding for KboEncoding<'_> {
    fn decrease(&mut self, circuit: &mut Circuit, s: &Term, t: &Term) -> Result<[Bit; 2], Failure> {
        let greater = self.greater(circuit, s, t)?;
        Ok([if s == t { TRUE } else { greater }, greater])
    }

    fn regards(&mut self, _: &mut Circuit, _: Symbol, _: usize) -> Bit {
        TRUE
    }

    fn decode(&self, circuit: &Circuit) -> Option<Measure> {
        self.order(circuit).map(Measure::Kbo)
    }
}
