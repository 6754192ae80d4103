//! Interpretations in vectors of natural numbers.
//!
//! Each entry of a symbol's value is the maximum of some affine functions of its arguments'
//! entries. One function for each entry gives a matrix interpretation, and dimension 1 a linear
//! polynomial; the maximum adds `max(x, y)` and `max(0, x - 1)`.

use std::collections::BTreeMap;

use unfail_term::{Signature, Symbol, Term, TermExt};

use crate::interpretation::interpreted;
use crate::{Decrease, Polynomial};

/// Maxima multiply out, so a term's value can have exponentially many functions.
const MAX_FUNCTIONS: usize = 4096;

/// An affine function with natural coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Affine {
    /// Entry `e` of argument or variable `x` is at `x * dimension + e`. Missing ones are 0.
    pub coefficients: Vec<u64>,
    pub constant: i64,
}

impl Affine {
    fn coefficient(&self, at: usize) -> u64 {
        self.coefficients.get(at).copied().unwrap_or(0)
    }

    /// `self + factor * other`, unless it overflows.
    fn plus(&self, factor: u64, other: &Affine) -> Option<Affine> {
        let len = self.coefficients.len().max(other.coefficients.len());
        let sum = |at| self.coefficient(at).checked_add(factor.checked_mul(other.coefficient(at))?);
        let constant = i64::try_from(factor).ok()?.checked_mul(other.constant)?;
        Some(Affine {
            coefficients: (0..len).map(sum).collect::<Option<_>>()?,
            constant: self.constant.checked_add(constant)?,
        })
    }

    fn covers(&self, other: &Affine, strictly: bool) -> bool {
        (0..other.coefficients.len()).all(|at| self.coefficient(at) >= other.coefficient(at))
            && (self.constant > other.constant || !strictly && self.constant == other.constant)
    }
}

/// For each entry of a vector, the functions whose maximum it is.
pub type Entries = Vec<Vec<Affine>>;

/// Vectors decrease weakly if every entry does, and strictly if the first entry also falls.
#[derive(Clone, Debug)]
pub struct MatrixInterpretation {
    dimension: usize,
    symbols: BTreeMap<Symbol, Entries>,
}

impl MatrixInterpretation {
    /// `None` unless each value has `dimension` entries, and each entry has a function that is
    /// never negative.
    pub fn new(dimension: usize, symbols: BTreeMap<Symbol, Entries>) -> Option<Self> {
        let natural = |entry: &Vec<Affine>| entry.iter().any(|function| function.constant >= 0);
        let fits = |entries: &Entries| entries.len() == dimension && entries.iter().all(natural);
        (dimension > 0 && symbols.values().all(fits))
            .then_some(MatrixInterpretation { dimension, symbols })
    }

    /// Whether the value of `f` may depend on this argument.
    pub fn regards(&self, f: Symbol, arg: usize) -> bool {
        let entries = arg * self.dimension..(arg + 1) * self.dimension;
        let uses = |function: &Affine| entries.clone().any(|at| function.coefficient(at) > 0);
        self.symbols.get(&f).is_none_or(|value| value.iter().flatten().any(uses))
    }

    /// Whether `f` is strictly monotonic in this argument.
    pub fn grows_with(&self, f: Symbol, arg: usize) -> bool {
        let grows = |function: &Affine| function.coefficient(arg * self.dimension) > 0;
        self.symbols.get(&f).is_some_and(|value| value[0].iter().all(grows))
    }

    /// `None` if a symbol has no value, or a number or a maximum grows too large.
    fn value(&self, term: &Term) -> Option<Entries> {
        let mut values: Vec<Entries> = Vec::new();
        for (_, subterm) in term.subterms().rev() {
            let value = if let Some(var) = subterm.as_var() {
                let unit = |entry| {
                    let mut coefficients = vec![0; var.index() * self.dimension + entry];
                    coefficients.push(1);
                    vec![Affine { coefficients, constant: 0 }]
                };
                (0..self.dimension).map(unit).collect()
            } else {
                let args = values.split_off(values.len() - subterm.args().count());
                let inputs: Entries = args.into_iter().rev().flatten().collect();
                let entries = self.symbols.get(&subterm.root()?)?;
                entries.iter().map(|entry| compose(entry, &inputs)).collect::<Option<_>>()?
            };
            values.push(value);
        }
        values.pop()
    }

    pub fn decrease(&self, s: &Term, t: &Term) -> Decrease {
        let (Some(s), Some(t)) = (self.value(s), self.value(t)) else { return Decrease::Unknown };
        let covers = |entry: usize, strictly| {
            t[entry].iter().all(|right| s[entry].iter().any(|left| left.covers(right, strictly)))
        };
        Decrease::new((0..self.dimension).all(|entry| covers(entry, false)), covers(0, true))
    }

    /// A heading, and a line for each of `symbols` that has a value.
    pub fn describe(&self, signature: &Signature, symbols: &[Symbol]) -> String {
        let mut text = match self.dimension {
            1 => "the interpretation on the natural numbers".to_owned(),
            n => format!("the matrix interpretation of dimension {n} (rows end at `;`)"),
        };
        for (&f, entries) in symbols.iter().filter_map(|f| self.symbols.get_key_value(f)) {
            let value = match &entries[..] {
                [entry] => self.show_maximum(entry),
                _ if entries.iter().all(|entry| entry.len() == 1) => {
                    self.show_matrices(entries, signature.arity(f))
                }
                _ => {
                    let entries: Vec<_> = entries.iter().map(|e| self.show_maximum(e)).collect();
                    format!("[{}]", entries.join("; "))
                }
            };
            text += &format!("\n  {} = {value}", interpreted(signature, f));
        }
        text
    }

    fn show_maximum(&self, entry: &[Affine]) -> String {
        let name = |at: u32| match self.dimension as u32 {
            1 => format!("x{}", at + 1),
            n => format!("x{}[{}]", at / n + 1, at % n + 1),
        };
        let show = |function: &Affine| {
            let terms =
                (0..).zip(&function.coefficients).map(|(x, &c)| Polynomial::monomial(c, &[x]));
            terms
                .fold(Polynomial::constant(function.constant), |sum, t| sum.plus(&t))
                .display(&name)
        };
        match &undominated(entry.to_vec())[..] {
            [function] => show(function),
            several => format!("max({})", several.iter().map(show).collect::<Vec<_>>().join(", ")),
        }
    }

    fn show_matrices(&self, entries: &Entries, arity: usize) -> String {
        let rows = |row: &dyn Fn(&Affine) -> String| {
            format!(
                "[{}]",
                entries.iter().map(|entry| row(&entry[0])).collect::<Vec<_>>().join("; ")
            )
        };
        let mut summands = Vec::new();
        for arg in 0..arity {
            let columns = arg * self.dimension..(arg + 1) * self.dimension;
            if entries.iter().any(|entry| columns.clone().any(|at| entry[0].coefficient(at) > 0)) {
                let matrix = rows(&|function| {
                    let numbers = columns.clone().map(|at| function.coefficient(at).to_string());
                    numbers.collect::<Vec<_>>().join(" ")
                });
                summands.push(format!("{matrix}*x{}", arg + 1));
            }
        }
        if summands.is_empty() || entries.iter().any(|entry| entry[0].constant != 0) {
            summands.push(rows(&|function| function.constant.to_string()));
        }
        summands.join(" + ")
    }
}

/// The maximum `entry` applied to the maxima `inputs`, as one maximum.
fn compose(entry: &[Affine], inputs: &[Vec<Affine>]) -> Option<Vec<Affine>> {
    let mut result = Vec::new();
    for function in entry {
        let mut sums = vec![Affine { coefficients: Vec::new(), constant: function.constant }];
        for (at, &factor) in function.coefficients.iter().enumerate().filter(|(_, c)| **c > 0) {
            let input = inputs.get(at).filter(|input| sums.len() * input.len() <= MAX_FUNCTIONS)?;
            let choices = sums.iter().flat_map(|sum| input.iter().map(|f| sum.plus(factor, f)));
            sums = undominated(choices.collect::<Option<_>>()?);
        }
        result.extend(sums);
    }
    Some(undominated(result))
}

/// The same maximum, without the functions that another one covers.
fn undominated(functions: Vec<Affine>) -> Vec<Affine> {
    let mut kept: Vec<Affine> = Vec::new();
    for function in functions {
        if !kept.iter().any(|other| other.covers(&function, false)) {
            kept.retain(|other| !function.covers(other, false));
            kept.push(function);
        }
    }
    kept
}
