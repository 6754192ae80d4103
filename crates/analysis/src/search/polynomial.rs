//! Non-linear polynomials with unknown coefficients, on the numbers from 0.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashMap;
use unfail_order::{Interpretation, Polynomial};
use unfail_term::{Signature, Symbol, Term, TermBuf, TermExt};

use super::circuit::{Bit, Circuit, FALSE};
use super::number::Number;
use super::{Encoding, Failure};
use crate::termination::{Constraints, Measure};

/// Monomials past this degree must vanish, which keeps deep terms affordable.
const MAX_DEGREE: usize = 4;

/// A binary symbol gets `a*x*y + b*x + c*y + d`, and the others a linear polynomial.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PolynomialShape {
    /// Whether a unary symbol gets a square too.
    pub squares: bool,
    pub bits: usize,
    /// The bits of any number that comes up.
    pub width: usize,
}

/// The coefficient of each monomial, which is its variables in ascending order.
type Unknown = BTreeMap<Vec<u32>, Number>;

pub struct PolynomialEncoding<'a> {
    signature: &'a Signature,
    shape: PolynomialShape,
    monotonic: bool,
    symbols: BTreeMap<Symbol, Rc<Unknown>>,
    values: HashMap<TermBuf, Rc<Unknown>>,
}

impl<'a> PolynomialEncoding<'a> {
    pub fn new(constraints: &Constraints<'a>, shape: PolynomialShape) -> Self {
        let (symbols, values) = Default::default();
        let Constraints { signature, monotonic, .. } = *constraints;
        PolynomialEncoding { signature, shape, monotonic, symbols, values }
    }

    fn symbol(&mut self, circuit: &mut Circuit, f: Symbol) -> Rc<Unknown> {
        let arity = self.signature.arity(f) as u32;
        let PolynomialShape { squares, bits, .. } = self.shape;
        let create = || {
            let mut polynomial = Unknown::from([(Vec::new(), circuit.fresh_number(bits))]);
            for arg in 0..arity {
                let coefficient = circuit.fresh_number(bits);
                let positive = circuit.is_positive(&coefficient);
                circuit.require(&[positive, (!self.monotonic).into()]);
                polynomial.insert(vec![arg], coefficient);
            }
            if arity == 2 || (arity == 1 && squares) {
                polynomial.insert(vec![0, arity - 1], circuit.fresh_number(bits));
            }
            Rc::new(polynomial)
        };
        self.symbols.entry(f).or_insert_with(create).clone()
    }

    fn add_term(&self, circuit: &mut Circuit, sum: &mut Unknown, monomial: Vec<u32>, c: &Number) {
        if !c.is_zero() {
            let total = sum.entry(monomial).or_default();
            *total = circuit.add(total, c, self.shape.width);
        }
    }

    fn times(&self, circuit: &mut Circuit, p: &Unknown, q: &Unknown) -> Result<Unknown, Failure> {
        let mut product = Unknown::new();
        for (left, a) in p {
            for (right, b) in q {
                circuit.check_size()?;
                if left.len() + right.len() > MAX_DEGREE {
                    let both = [circuit.is_positive(a), circuit.is_positive(b)];
                    circuit.require(&both.map(|positive| !positive));
                    continue;
                }
                let mut monomial = [&left[..], right].concat();
                monomial.sort_unstable();
                let coefficient = circuit.multiply(a, b, self.shape.width);
                self.add_term(circuit, &mut product, monomial, &coefficient);
            }
        }
        Ok(product)
    }

    fn value(&mut self, circuit: &mut Circuit, term: &Term) -> Result<Rc<Unknown>, Failure> {
        let Some(f) = term.root() else {
            return Ok(Rc::new(Unknown::from([(vec![term.var_bound() - 1], Number::constant(1))])));
        };
        if let Some(known) = self.values.get(term) {
            return Ok(known.clone());
        }
        let args: Vec<_> =
            term.args().map(|arg| self.value(circuit, arg)).collect::<Result<_, _>>()?;
        let mut sum = Unknown::new();
        for (monomial, coefficient) in self.symbol(circuit, f).iter() {
            let mut product = Unknown::from([(Vec::new(), coefficient.clone())]);
            for &arg in monomial {
                product = self.times(circuit, &product, &args[arg as usize])?;
            }
            product.into_iter().for_each(|(m, c)| self.add_term(circuit, &mut sum, m, &c));
        }
        Ok(self.values.entry(term.to_vec()).or_insert(Rc::new(sum)).clone())
    }
}

impl Encoding for PolynomialEncoding<'_> {
    fn decrease(&mut self, circuit: &mut Circuit, s: &Term, t: &Term) -> Result<[Bit; 2], Failure> {
        let (s, t) = (self.value(circuit, s)?, self.value(circuit, t)?);
        let zero = Number::default();
        let mut compare = |monomial: &[u32], strictly| {
            let [a, b] = [&s, &t].map(|polynomial| polynomial.get(monomial).unwrap_or(&zero));
            circuit.exceeds(a, b, strictly)
        };
        let strict = compare(&[], true);
        let weak: Vec<Bit> = t.keys().map(|monomial| compare(monomial, false)).collect();
        Ok([circuit.all(weak), strict])
    }

    fn regards(&mut self, circuit: &mut Circuit, f: Symbol, arg: usize) -> Bit {
        let polynomial = self.symbol(circuit, f);
        let used = polynomial.iter().filter(|(monomial, _)| monomial.contains(&(arg as u32)));
        used.fold(FALSE, |any, (_, coefficient)| {
            let positive = circuit.is_positive(coefficient);
            circuit.or(any, positive)
        })
    }

    fn decode(&self, circuit: &Circuit) -> Option<Measure> {
        let polynomials = self.symbols.iter().map(|(&f, unknown)| {
            let terms = unknown.iter().map(|(m, c)| Polynomial::monomial(circuit.read(c), m));
            (f, terms.fold(Polynomial::default(), |sum, term| sum.plus(&term)))
        });
        Interpretation::new(self.signature, polynomials.collect(), 0).ok().map(Measure::Polynomial)
    }
}
