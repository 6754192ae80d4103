//! Finite models as a program reads them, and their check against the user's formulas.

use std::fmt::Write;

use unfail_logic::{Binder, Formula, Interrupted, Quantifier, with_stack};
use unfail_model::Tuples;
use unfail_syntax::Printer;
use unfail_term::{Deadline, Signature, Sort, Symbol, SymbolKind};

use crate::{Error, ErrorKind, Problem};

/// A finite interpretation in which the axioms hold and the goal fails. The elements of each sort
/// are numbered from 0, and a predicate has the value 1 where it is true.
///
/// ```
/// use unfail::{Problem, Prover};
///
/// let problem = Problem::parse("f(f(x)) = x \n goal: f(c) = c")?;
/// let model = Prover::new().model_size(2).prove(&problem)?.model().unwrap();
/// let c = model.value("c", &[]).unwrap();
/// assert_eq!(model.size(), 2);
/// assert_eq!(model.value("f", &[c]), Some(1 - c));
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    signature: Signature,
    model: unfail_model::Model,
}

impl Model {
    pub(crate) fn new(signature: Signature, model: unfail_model::Model) -> Model {
        Model { signature, model }
    }

    /// The number of elements, if the problem has no sorts of its own.
    pub fn size(&self) -> usize {
        self.model.size(Sort::INDIVIDUAL) as usize
    }

    /// The number of elements of the sort of this name.
    pub fn size_of(&self, sort: &str) -> Option<usize> {
        let sort = self.signature.sorts().find(|&known| self.signature.sort_name(known) == sort)?;
        Some(self.model.size(sort) as usize)
    }

    /// The name and arity of each symbol, the constants for the goal's variables included.
    pub fn symbols(&self) -> impl Iterator<Item = (&str, usize)> {
        own_symbols(&self.signature).map(|s| (self.signature.name(s), self.signature.arity(s)))
    }

    /// The value of a symbol, unless it is unknown or an argument is no element.
    pub fn value(&self, symbol: &str, arguments: &[usize]) -> Option<usize> {
        let mut tables =
            self.signature.named(symbol).iter().map(|&symbol| self.model.table(symbol));
        let table = tables.find(|table| table.sizes().len() == arguments.len())?;
        let fits = arguments.iter().zip(table.sizes()).all(|(&value, &size)| value < size as usize);
        fits.then(|| table.get(arguments.iter().map(|&value| value as u32)) as usize)
    }
}

fn own_symbols(signature: &Signature) -> impl Iterator<Item = Symbol> {
    signature.symbols().filter(|&symbol| signature.info(symbol).kind != SymbolKind::True)
}

/// Every entry of every table, one a line, each after `prefix`.
pub(crate) fn entries(printer: &Printer, model: &unfail_model::Model, prefix: &str) -> String {
    let mut out = String::new();
    for symbol in own_symbols(printer.signature()) {
        let table = model.table(symbol);
        let mut tuples = Tuples::new(table.sizes());
        while let Some(args) = tuples.advance() {
            let value = table.get(args.iter().copied());
            let _ = writeln!(out, "{prefix}{} {args:?} = {value}", printer.symbol(symbol));
        }
    }
    out
}

/// Checks that every assumption is true and some goal is false. This does not rely on the clauses.
pub(crate) fn verify(
    problem: &Problem,
    model: &unfail_model::Model,
    deadline: &Deadline,
) -> Result<Result<(), Interrupted>, Error> {
    let mut evaluation =
        Evaluation { model, deadline, values: Vec::new(), stack: Vec::new(), steps: 0 };
    let mut goal_fails = problem.question.is_empty();
    for (index, input) in problem.stated.formulas.iter().enumerate() {
        let is_goal = input.role.is_conjecture();
        if is_goal && (goal_fails || !problem.question.contains(&index)) {
            continue;
        }
        evaluation.values.resize(input.variables.len(), 0);
        match evaluation.holds(&input.formula) {
            Ok(true) => {}
            Ok(false) if is_goal => goal_fails = true,
            Ok(false) => return Err(wrong(&format!("breaks `{}`", input.name))),
            Err(interrupted) => return Ok(Err(interrupted)),
        }
    }
    if goal_fails { Ok(Ok(())) } else { Err(wrong("satisfies the goal")) }
}

fn wrong(fault: &str) -> Error {
    Error::new(ErrorKind::Internal, format!("the model that was found {fault}"))
}

struct Evaluation<'a> {
    model: &'a unfail_model::Model,
    deadline: &'a Deadline,
    /// By variable.
    values: Vec<u32>,
    stack: Vec<u32>,
    steps: u64,
}

impl Evaluation<'_> {
    fn holds(&mut self, formula: &Formula) -> Result<bool, Interrupted> {
        self.steps += 1;
        if self.steps.is_multiple_of(4096) && self.deadline.expired() {
            return Err(Interrupted);
        }
        with_stack(|| match formula {
            Formula::Constant(value) => Ok(*value),
            Formula::Atom(atom) => Ok(self.value(&atom.lhs) == self.value(&atom.rhs)),
            Formula::Not(body) => Ok(!self.holds(body)?),
            Formula::And(parts) | Formula::Or(parts) => {
                let decisive = matches!(formula, Formula::Or(_));
                for part in parts {
                    if self.holds(part)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            Formula::Binary(connective, left, right) => {
                Ok(connective.apply(self.holds(left)?, self.holds(right)?))
            }
            Formula::Quantified(quantifier, binders, body) => {
                self.quantify(*quantifier, binders, body)
            }
        })
    }

    fn quantify(
        &mut self,
        quantifier: Quantifier,
        binders: &[Binder],
        body: &Formula,
    ) -> Result<bool, Interrupted> {
        let decisive = quantifier == Quantifier::Exists;
        let sizes: Vec<u32> = binders.iter().map(|binder| self.model.size(binder.sort)).collect();
        let mut tuples = Tuples::new(&sizes);
        while let Some(values) = tuples.advance() {
            binders
                .iter()
                .zip(values)
                .for_each(|(binder, &value)| self.values[binder.var.index()] = value);
            if self.holds(body)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(!decisive)
    }

    fn value(&mut self, term: &unfail_term::Term) -> Option<u32> {
        for cell in term.iter().rev() {
            let value = match cell.as_var() {
                Some(var) => self.values[var.index()],
                None => {
                    let table = self.model.table(Symbol(cell.head()));
                    table.get(self.stack.drain(self.stack.len() - table.sizes().len()..).rev())
                }
            };
            self.stack.push(value);
        }
        self.stack.pop()
    }
}
