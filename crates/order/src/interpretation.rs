//! Polynomial interpretations over the natural numbers from some least one.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::{BTreeMap, BTreeSet};

use num_bigint::{BigInt, Sign};
use unfail_term::{Cell, Signature, Symbol, Term, TermExt, Theories, Theory, Var};

use crate::{Decrease, Derivation, Polynomial, ShowTerm, TooLarge};

/// Why polynomials define no reduction ordering.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum InterpretationError {
    #[error("`{0}` has no polynomial")]
    Missing(String),
    #[error("the polynomial of `{0}` has a negative coefficient")]
    Negative(String),
    #[error("the polynomial of `{0}` has more variables than `{0}` has arguments")]
    Arity(String),
    #[error("the polynomial of `{0}` takes a value below {1}, the least number of the carrier")]
    LeavesCarrier(String, u32),
    #[error("the polynomial of `{0}` does not grow strictly with argument {1}")]
    NotMonotonic(String, usize),
    #[error("`{0}` is commutative, but its polynomial is not symmetric")]
    NotCommutative(String),
    #[error(
        "`{0}` is associative, but its polynomial is not: it must be \
         a*x*y + b*(x + y) + c with a*c + b - b^2 = 0"
    )]
    NotAssociative(String),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

/// A polynomial with natural coefficients for each symbol; argument `i` is its variable `i`.
#[derive(Clone, Debug)]
pub struct Interpretation {
    polynomials: BTreeMap<Symbol, Polynomial>,
    least: u32,
}

impl Interpretation {
    /// A weakly monotonic interpretation on the numbers from `least`.
    pub fn new(
        signature: &Signature,
        polynomials: BTreeMap<Symbol, Polynomial>,
        least: u32,
    ) -> Result<Interpretation, InterpretationError> {
        for (&f, polynomial) in &polynomials {
            let name = || signature.name(f).to_owned();
            let beyond = |x: &u32| *x as usize >= signature.arity(f);
            if polynomial.has_negative_coefficient() {
                return Err(InterpretationError::Negative(name()));
            } else if polynomial.terms().any(|(monomial, _)| monomial.iter().any(beyond)) {
                return Err(InterpretationError::Arity(name()));
            } else if polynomial.evaluate(|_| least.into()) < least.into() {
                return Err(InterpretationError::LeavesCarrier(name(), least));
            }
        }
        Ok(Interpretation { polynomials, least })
    }

    /// Checks that this is a reduction ordering on terms over `symbols`, modulo `theories`.
    pub fn check(
        &self,
        signature: &Signature,
        theories: &Theories,
        symbols: &[Symbol],
    ) -> Result<(), InterpretationError> {
        for &f in symbols {
            let name = || signature.name(f).to_owned();
            if !self.polynomials.contains_key(&f) {
                return Err(InterpretationError::Missing(name()));
            }
            if let Some(arg) = (0..signature.arity(f)).find(|&arg| !self.grows_with(f, arg)) {
                return Err(InterpretationError::NotMonotonic(name(), arg + 1));
            }
            let Some(theory) = theories.get(&f) else { continue };
            if theory.is_commutative() && !self.satisfies(f, Theory::C)? {
                return Err(InterpretationError::NotCommutative(name()));
            }
            if theory.is_associative() && !self.satisfies(f, Theory::A)? {
                return Err(InterpretationError::NotAssociative(name()));
            }
        }
        Ok(())
    }

    /// Whether both sides of each law have the same polynomial.
    pub fn satisfies(&self, f: Symbol, theory: Theory) -> Result<bool, InterpretationError> {
        for law in theory.laws(f, f) {
            if self.value(&law.lhs)? != self.value(&law.rhs)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the value of `f` may depend on this argument.
    pub fn regards(&self, f: Symbol, arg: usize) -> bool {
        self.polynomials.get(&f).is_none_or(|polynomial| polynomial.mentions(arg as u32))
    }

    /// Whether `f` is strictly monotonic in this argument. If 0 is in the carrier, then a product
    /// with another argument does not count.
    pub fn grows_with(&self, f: Symbol, arg: usize) -> bool {
        let counts = |monomial: &[u32]| {
            monomial.contains(&(arg as u32))
                && (self.least > 0 || monomial.iter().all(|&x| x as usize == arg))
        };
        self.polynomials.get(&f).is_some_and(|p| p.terms().any(|(monomial, _)| counts(monomial)))
    }

    /// The polynomial of a term, in the term's variables.
    pub fn value(&self, term: &Term) -> Result<Polynomial, InterpretationError> {
        let mut values: Vec<Polynomial> = Vec::new();
        for (_, subterm) in term.subterms().rev() {
            let value = match subterm.root() {
                None => Polynomial::variable(subterm.var_bound() - 1),
                Some(f) => {
                    let missing = || InterpretationError::Missing(format!("symbol {}", f.0));
                    let mut args = values.split_off(values.len() - subterm.args().count());
                    args.reverse();
                    let polynomial = self.polynomials.get(&f).ok_or_else(missing)?;
                    polynomial.substitute(|arg| args[arg as usize].clone())?
                }
            };
            values.push(value);
        }
        Ok(values.swap_remove(0))
    }

    /// What the positiveness test shows of `s - t`.
    pub fn decrease(&self, s: &Term, t: &Term) -> Result<Decrease, InterpretationError> {
        let shifted = self.value(s)?.minus(&self.value(t)?).shifted(self.least)?;
        let weak = !shifted.has_negative_coefficient();
        Ok(Decrease::new(weak, shifted.constant_part().sign() == Sign::Plus))
    }

    /// `Equal` means equal polynomials, and `None` that the test shows neither to be greater.
    pub fn compare(&self, s: &Term, t: &Term) -> Result<Option<Ordering>, InterpretationError> {
        Ok(match (self.decrease(s, t)?, self.decrease(t, s)?) {
            (Decrease::Strict, _) => Some(Greater),
            (_, Decrease::Strict) => Some(Less),
            (Decrease::Weak, Decrease::Weak) => Some(Equal),
            _ => None,
        })
    }

    /// Why `s > t` holds, fails, or could not be shown.
    pub fn explain(
        &self,
        show: ShowTerm,
        s: &Term,
        t: &Term,
    ) -> Result<Derivation, InterpretationError> {
        let name = |x: u32| show(&[Cell::var(Var(x))]);
        let (left, right) = (self.value(s)?, self.value(t)?);
        let difference = left.clone().minus(&right);
        let holds = self.decrease(s, t)? == Decrease::Strict;
        let witness = if holds { None } else { self.not_positive_at(&difference) };
        let verdict = match (holds, &witness) {
            (true, _) => "",
            (false, Some(_)) => " fails",
            (false, None) => " is not shown",
        };
        let mut out = Derivation::default();
        out.push(0, format!("{} > {}{verdict}", show(s), show(t)));
        out.push(1, format!("[{}] = {}", show(s), left.display(&name)));
        out.push(1, format!("[{}] = {}", show(t), right.display(&name)));
        out.push(1, format!("the difference is {}", difference.display(&name)));
        if difference.terms().all(|(monomial, _)| monomial.is_empty()) {
            return Ok(out);
        }
        if let Some((point, value)) = witness {
            let point: Vec<String> =
                point.iter().map(|(&x, n)| format!("{} = {n}", name(x))).collect();
            out.push(1, format!("at {} it is {value}", point.join(", ")));
        } else {
            let shifted = difference.shifted(self.least)?.display(&|x| format!("{}'", name(x)));
            let signs = match holds {
                true => "a positive constant and no negative coefficient",
                false => "a negative coefficient",
            };
            let least = self.least;
            out.push(1, format!("with {least} + v' for each variable v it is {shifted}: {signs}"));
        }
        Ok(out)
    }

    /// A point at which `polynomial` is not positive, among those where the variables are all
    /// alike or all but one are least.
    fn not_positive_at(&self, polynomial: &Polynomial) -> Option<(BTreeMap<u32, u64>, BigInt)> {
        let variables: BTreeSet<u32> = polynomial.terms().flat_map(|(m, _)| m).copied().collect();
        let raised = || variables.iter().take(16).map(Some).chain([None]);
        let steps = [0, 1, 2, 3, 10, 100, 1_000_000].into_iter();
        steps.flat_map(|step| raised().map(move |only| (step, only))).find_map(|(step, only)| {
            let at =
                |x| u64::from(self.least) + if only.is_none_or(|&y| x == y) { step } else { 0 };
            let value = polynomial.evaluate(at);
            (value.sign() != Sign::Plus)
                .then(|| (variables.iter().map(|&x| (x, at(x))).collect(), value))
        })
    }

    /// A heading, and a line for each of `symbols` that has a polynomial.
    pub fn describe(&self, signature: &Signature, symbols: &[Symbol]) -> String {
        let mut text = format!("the polynomial interpretation on the numbers from {}", self.least);
        for (f, polynomial) in symbols.iter().filter_map(|f| self.polynomials.get_key_value(f)) {
            let value = polynomial.display(&|x| format!("x{}", x + 1));
            text += &format!("\n  {} = {value}", interpreted(signature, *f));
        }
        text
    }
}

/// The left side of a symbol's interpretation, such as `[f](x1, x2)`.
pub(crate) fn interpreted(signature: &Signature, f: Symbol) -> String {
    let args: Vec<String> = (1..=signature.arity(f)).map(|arg| format!("x{arg}")).collect();
    match args.is_empty() {
        true => format!("[{}]", signature.name(f)),
        false => format!("[{}]({})", signature.name(f), args.join(", ")),
    }
}
