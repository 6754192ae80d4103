//! Polynomials with integer coefficients of any size.

use std::collections::BTreeMap;

use num_bigint::{BigInt, Sign};

use crate::TooLarge;

// Nested products and powers grow exponentially, so each operation checks these bounds.
const MAX_PRODUCTS: usize = 250_000;
const MAX_DEGREE: usize = 256;
const MAX_BITS: u64 = 20_000;

/// A polynomial in variables that are numbered from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial {
    /// A monomial is its variables in ascending order, with repeats. No coefficient is 0.
    terms: BTreeMap<Vec<u32>, BigInt>,
}

impl Polynomial {
    pub fn constant(value: impl Into<BigInt>) -> Polynomial {
        Polynomial::monomial(value, &[])
    }

    pub fn variable(number: u32) -> Polynomial {
        Polynomial::monomial(1, &[number])
    }

    /// `coefficient` times the product of `variables`.
    pub fn monomial(coefficient: impl Into<BigInt>, variables: &[u32]) -> Polynomial {
        let mut polynomial = Polynomial::default();
        polynomial.add_term(variables.to_vec(), coefficient.into());
        polynomial
    }

    /// The number that a string of decimal digits stands for.
    pub fn from_digits(digits: &str) -> Option<Polynomial> {
        let plain = digits.bytes().all(|byte| byte.is_ascii_digit());
        digits.parse::<BigInt>().ok().filter(|_| plain).map(Polynomial::constant)
    }

    fn add_term(&mut self, mut monomial: Vec<u32>, coefficient: BigInt) {
        monomial.sort_unstable();
        let sum = self.terms.remove(&monomial).unwrap_or_default() + coefficient;
        if sum.sign() != Sign::NoSign {
            self.terms.insert(monomial, sum);
        }
    }

    /// Each monomial, as its variables with repeats, and its coefficient.
    pub fn terms(&self) -> impl Iterator<Item = (&[u32], &BigInt)> {
        self.terms.iter().map(|(monomial, coefficient)| (&monomial[..], coefficient))
    }

    pub fn constant_part(&self) -> BigInt {
        self.terms.get(&[][..]).cloned().unwrap_or_default()
    }

    pub fn has_negative_coefficient(&self) -> bool {
        self.terms.values().any(|coefficient| coefficient.sign() == Sign::Minus)
    }

    pub fn mentions(&self, variable: u32) -> bool {
        self.terms.keys().any(|monomial| monomial.contains(&variable))
    }

    pub fn plus(mut self, other: &Polynomial) -> Polynomial {
        other.terms().for_each(|(monomial, c)| self.add_term(monomial.to_vec(), c.clone()));
        self
    }

    pub fn minus(mut self, other: &Polynomial) -> Polynomial {
        other.terms().for_each(|(monomial, c)| self.add_term(monomial.to_vec(), -c));
        self
    }

    pub fn times(&self, other: &Polynomial) -> Result<Polynomial, TooLarge> {
        if self.terms.len().saturating_mul(other.terms.len()) > MAX_PRODUCTS {
            return Err(TooLarge);
        }
        let mut product = Polynomial::default();
        for (left, a) in self.terms() {
            for (right, b) in other.terms() {
                if left.len() + right.len() > MAX_DEGREE || a.bits() + b.bits() > MAX_BITS {
                    return Err(TooLarge);
                }
                product.add_term([left, right].concat(), a * b);
            }
        }
        Ok(product)
    }

    /// The polynomial with `value(x)` in place of each variable `x`.
    pub fn substitute(&self, value: impl Fn(u32) -> Polynomial) -> Result<Polynomial, TooLarge> {
        let (mut sum, mut work) = (Polynomial::default(), 0);
        for (monomial, coefficient) in self.terms() {
            let mut product = Polynomial::constant(coefficient.clone());
            for &variable in monomial {
                let factor = value(variable);
                work += product.terms.len() * factor.terms.len();
                if work > 4 * MAX_PRODUCTS {
                    return Err(TooLarge);
                }
                product = product.times(&factor)?;
            }
            sum = sum.plus(&product);
        }
        Ok(sum)
    }

    /// The polynomial with `least + x` in place of each `x`. If it has no negative coefficient,
    /// then its constant is the minimum of this polynomial on the numbers from `least`.
    ///
    /// This test is at least as strong as that of Ben Cherifa and Lescanne: each of their steps
    /// subtracts a multiple of `X^q (X^p - least^|p|)`, which has no negative coefficient here.
    pub fn shifted(&self, least: u32) -> Result<Polynomial, TooLarge> {
        self.substitute(|x| Polynomial::variable(x).plus(&Polynomial::constant(least)))
    }

    pub fn evaluate(&self, value: impl Fn(u32) -> u64) -> BigInt {
        let product = |monomial: &[u32]| monomial.iter().map(|&x| value(x)).product::<BigInt>();
        self.terms().map(|(monomial, coefficient)| coefficient * product(monomial)).sum()
    }

    /// The polynomial as text, highest degree first, such as `2*x^2*y - y + 1`.
    pub fn display(&self, name: &dyn Fn(u32) -> String) -> String {
        let mut terms: Vec<_> = self.terms().collect();
        terms.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.len()));
        let mut text = String::new();
        for (monomial, coefficient) in terms {
            text += match (text.is_empty(), coefficient.sign() == Sign::Minus) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let number = coefficient.magnitude().to_string();
            let number = (monomial.is_empty() || number != "1").then_some(number);
            let powers = monomial.chunk_by(|a, b| a == b).map(|power| match power.len() {
                1 => name(power[0]),
                exponent => format!("{}^{exponent}", name(power[0])),
            });
            text += &number.into_iter().chain(powers).collect::<Vec<_>>().join("*");
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }
}
