//! Linear polynomials, matrices and maxima with unknown coefficients.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use unfail_order::{Affine, MatrixInterpretation};
use unfail_term::{Signature, Symbol, Term, TermBuf, TermExt, Var};

use super::circuit::{Bit, Circuit, FALSE};
use super::number::Number;
use super::{Encoding, Failure};
use crate::termination::{Constraints, Measure};

/// A sum of maxima multiplies out. Past this many functions the method is given up.
const MAX_FUNCTIONS: usize = 48;

#[derive(Clone, Copy, Debug)]
pub(crate) struct MatrixShape {
    pub dimension: usize,
    pub coefficient_bits: usize,
    pub constant_bits: usize,
    /// The bits of any number that comes up.
    pub width: usize,
    pub maxima: Maxima,
}

/// Which symbols mean something other than a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Maxima {
    None,
    /// `max(x + a, y + b)` where a right side has one variable in two arguments.
    Duplicating,
    /// `max(x + a, y + b)` everywhere.
    All,
    /// `max(0, x - a)` for the defined symbols of one argument.
    Predecessors,
    /// `max(c, x + a, y + b)` everywhere, where `a` and `b` may be negative.
    BelowZero,
}

/// An affine function whose constant is `plus - minus`.
#[derive(Clone, Default, PartialEq)]
struct Function {
    coefficients: BTreeMap<usize, Number>,
    plus: Number,
    minus: Number,
}

/// For each entry of a vector, the functions whose maximum it is.
type Entries = Rc<Vec<Vec<Function>>>;

pub struct MatrixEncoding<'a> {
    signature: &'a Signature,
    shape: MatrixShape,
    monotonic: bool,
    /// The symbols that `shape.maxima` singles out.
    special: HashSet<Symbol>,
    symbols: BTreeMap<Symbol, Entries>,
    values: HashMap<TermBuf, Entries>,
}

impl<'a> MatrixEncoding<'a> {
    pub fn new(constraints: &Constraints<'a>, shape: MatrixShape) -> Result<Self, Failure> {
        let signature = constraints.signature;
        let mut special = HashSet::new();
        for rule in constraints.all_rules() {
            let subterms = rule.rhs.subterms().map(|(_, subterm)| subterm);
            let arity = |f: &Symbol| signature.arity(*f);
            match shape.maxima {
                Maxima::None => {}
                Maxima::Duplicating => {
                    special.extend(subterms.filter(|t| duplicates(t)).flat_map(Term::root))
                }
                Maxima::All => special
                    .extend(rule.lhs.symbols().chain(rule.rhs.symbols()).filter(|f| arity(f) > 1)),
                Maxima::Predecessors => special.extend(rule.lhs.root().filter(|f| arity(f) == 1)),
                Maxima::BelowZero => special
                    .extend(rule.lhs.symbols().chain(rule.rhs.symbols()).filter(|f| arity(f) > 0)),
            }
        }
        if shape.maxima != Maxima::None && special.is_empty() {
            return Err(Failure::Exhausted);
        }
        let (symbols, values) = Default::default();
        Ok(MatrixEncoding {
            signature,
            shape,
            monotonic: constraints.monotonic,
            special,
            symbols,
            values,
        })
    }

    /// An unknown function of the entries `inputs`.
    fn unknown(&self, circuit: &mut Circuit, inputs: impl Iterator<Item = usize>) -> Function {
        let bits = self.shape.coefficient_bits;
        let coefficients = inputs.map(|at| (at, circuit.fresh_number(bits))).collect();
        let plus = circuit.fresh_number(self.shape.constant_bits);
        Function { coefficients, plus, minus: Number::default() }
    }

    fn symbol(&mut self, circuit: &mut Circuit, f: Symbol) -> Entries {
        if let Some(known) = self.symbols.get(&f) {
            return known.clone();
        }
        let MatrixShape { dimension, maxima, .. } = self.shape;
        let inputs = 0..self.signature.arity(f) * dimension;
        let mut entries = Vec::new();
        for _ in 0..dimension {
            entries.push(match if self.special.contains(&f) { maxima } else { Maxima::None } {
                Maxima::None => vec![self.unknown(circuit, inputs.clone())],
                Maxima::Duplicating | Maxima::All => {
                    inputs.clone().map(|at| self.unknown(circuit, at..at + 1)).collect()
                }
                Maxima::Predecessors | Maxima::BelowZero => {
                    let floor = match maxima {
                        Maxima::BelowZero => self.unknown(circuit, 0..0),
                        _ => Function::default(),
                    };
                    let lowered = inputs.clone().map(|at| {
                        let function = self.unknown(circuit, at..at + 1);
                        Function { minus: circuit.fresh_number(1), ..function }
                    });
                    lowered.chain([floor]).collect()
                }
            });
        }
        if self.monotonic {
            for at in inputs.step_by(dimension) {
                let corner = entries[0][0].coefficients.get_mut(&at).expect("a sum has each input");
                if self.shape.coefficient_bits == 1 {
                    *corner = Number::constant(1);
                }
                let positive = circuit.is_positive(corner);
                circuit.require(&[positive]);
            }
        }
        self.symbols.entry(f).or_insert(Rc::new(entries)).clone()
    }

    fn value(&mut self, circuit: &mut Circuit, term: &Term) -> Result<Entries, Failure> {
        if let Some(known) = self.values.get(term) {
            return Ok(known.clone());
        }
        let dimension = self.shape.dimension;
        let mut entries = Vec::new();
        if let Some(f) = term.root() {
            let args: Vec<Entries> =
                term.args().map(|arg| self.value(circuit, arg)).collect::<Result<_, _>>()?;
            for entry in self.symbol(circuit, f).iter() {
                let mut functions = Vec::new();
                for function in entry {
                    let mut sums =
                        vec![Function { coefficients: BTreeMap::new(), ..function.clone() }];
                    for (&at, factor) in &function.coefficients {
                        let input = &args[at / dimension][at % dimension];
                        if functions.len() + sums.len() * input.len() > MAX_FUNCTIONS {
                            return Err(Failure::Exhausted);
                        }
                        circuit.check_size()?;
                        let choices =
                            sums.iter().flat_map(|sum| input.iter().map(move |g| (sum, g)));
                        sums = choices.map(|(sum, g)| self.add(circuit, sum, factor, g)).collect();
                    }
                    functions.extend(sums);
                }
                entries.push(functions);
            }
        } else {
            let first = (term.var_bound() as usize - 1) * dimension;
            entries.extend((first..first + dimension).map(|at| {
                let coefficients = BTreeMap::from([(at, Number::constant(1))]);
                vec![Function { coefficients, ..Function::default() }]
            }));
        }
        Ok(self.values.entry(term.to_vec()).or_insert(Rc::new(entries)).clone())
    }

    /// `sum + factor * other`.
    fn add(
        &self,
        circuit: &mut Circuit,
        sum: &Function,
        factor: &Number,
        other: &Function,
    ) -> Function {
        let mut sum = sum.clone();
        let mut add = |to: &mut Number, number: &Number| {
            let product = circuit.multiply(factor, number, self.shape.width);
            *to = circuit.add(to, &product, self.shape.width);
        };
        add(&mut sum.plus, &other.plus);
        add(&mut sum.minus, &other.minus);
        for (&at, coefficient) in &other.coefficients {
            add(sum.coefficients.entry(at).or_default(), coefficient);
        }
        sum
    }

    /// Bits that imply `left >= right` and `left > right`.
    fn covers(&self, circuit: &mut Circuit, left: &Function, right: &Function) -> [Bit; 2] {
        let zero = Number::default();
        let slopes: Vec<Bit> = (right.coefficients.iter())
            .map(|(at, b)| circuit.exceeds(left.coefficients.get(at).unwrap_or(&zero), b, false))
            .collect();
        let slopes = circuit.all(slopes);
        let a = circuit.add(&left.plus, &right.minus, self.shape.width + 1);
        let b = circuit.add(&right.plus, &left.minus, self.shape.width + 1);
        [false, true].map(|strictly| {
            let constants = circuit.exceeds(&a, &b, strictly);
            circuit.all([slopes, constants])
        })
    }
}

/// Whether some variable occurs in two arguments of `term`.
fn duplicates(term: &Term) -> bool {
    let mut first: HashMap<Var, usize> = HashMap::new();
    term.args().enumerate().any(|(at, arg)| arg.vars().any(|x| *first.entry(x).or_insert(at) != at))
}

impl Encoding for MatrixEncoding<'_> {
    fn decrease(&mut self, circuit: &mut Circuit, s: &Term, t: &Term) -> Result<[Bit; 2], Failure> {
        let (s, t) = (self.value(circuit, s)?, self.value(circuit, t)?);
        let (mut weak, mut strict) = (Vec::new(), Vec::new());
        for (entry, (left, right)) in s.iter().zip(t.iter()).enumerate() {
            for function in right {
                circuit.check_size()?;
                let options: Vec<_> =
                    left.iter().map(|l| self.covers(circuit, l, function)).collect();
                weak.push(circuit.any(options.iter().map(|option| option[0])));
                if entry == 0 {
                    strict.push(circuit.any(options.iter().map(|option| option[1])));
                }
            }
        }
        Ok([circuit.all(weak), circuit.all(strict)])
    }

    fn regards(&mut self, circuit: &mut Circuit, f: Symbol, arg: usize) -> Bit {
        let columns = arg * self.shape.dimension..(arg + 1) * self.shape.dimension;
        let entries = self.symbol(circuit, f);
        let used = entries.iter().flatten().flat_map(|f| f.coefficients.range(columns.clone()));
        used.fold(FALSE, |any, (_, coefficient)| {
            let positive = circuit.is_positive(coefficient);
            circuit.or(any, positive)
        })
    }

    fn decode(&self, circuit: &Circuit) -> Option<Measure> {
        let read = |function: &Function| {
            let len = function.coefficients.last_key_value().map_or(0, |(at, _)| at + 1);
            let coefficient = |at| function.coefficients.get(&at).map_or(0, |c| circuit.read(c));
            Affine {
                coefficients: (0..len).map(coefficient).collect(),
                constant: circuit.read(&function.plus) as i64
                    - circuit.read(&function.minus) as i64,
            }
        };
        let symbols = self.symbols.iter().map(|(&f, entries)| {
            (f, entries.iter().map(|entry| entry.iter().map(read).collect()).collect())
        });
        MatrixInterpretation::new(self.shape.dimension, symbols.collect()).map(Measure::Matrix)
    }
}
