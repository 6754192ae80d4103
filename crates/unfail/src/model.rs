//! Finite models as a program reads them, and their check against the user's formulas.

use std::fmt;
use std::sync::Arc;

use unfail_check::model::{Counterexample, Judgement, judge};
use unfail_logic::Interrupted;
use unfail_syntax::model::Interpretation;
use unfail_syntax::{Medium, Sheet};
use unfail_term::{Deadline, Signature, Sort, Symbol, SymbolKind};

use crate::{Error, ErrorKind, Problem};

/// A finite interpretation in which the axioms hold and the goal fails. The elements of each sort
/// are numbered from 0, and a predicate has the value 1 where it is true. It displays as tables.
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
    problem: Problem,
    signature: Arc<Signature>,
    model: unfail_proof::Model,
    counterexample: Option<Counterexample>,
}

/// The table of one symbol in a [`Model`].
///
/// ```
/// use unfail::{Problem, Prover};
///
/// let problem = Problem::parse("f(f(x)) = x \n goal: f(x) = x")?;
/// let model = Prover::new().model_size(2).prove(&problem)?.model().unwrap();
/// assert_eq!(model.operations().next().unwrap().values, [1, 0]);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operation {
    /// The symbol.
    pub name: String,
    /// The number of elements that each argument ranges over.
    pub argument_sizes: Vec<usize>,
    /// The value at each tuple of arguments, with the last argument changing fastest.
    pub values: Vec<usize>,
}

impl Model {
    pub(crate) fn new(
        problem: &Problem,
        signature: Arc<Signature>,
        model: unfail_proof::Model,
        counterexample: Option<Counterexample>,
    ) -> Model {
        Model { problem: problem.clone(), signature, model, counterexample }
    }

    /// To Mace4 the numeral `2` is element 2. The model has an element for each numeral.
    pub(crate) fn with_numerals_in_place(mut self) -> Model {
        let signature = self.signature.clone();
        let is_numeral = |&symbol: &Symbol| {
            self.problem.stated.settings.largest_numeral.is_some()
                && signature.info(symbol).kind == SymbolKind::Distinct
        };
        for symbol in signature.symbols().filter(is_numeral) {
            let (Ok(wanted), found) =
                (signature.name(symbol).parse(), self.model.table(symbol).get([]))
            else {
                continue;
            };
            self.model = self.model.exchanged(&signature, wanted, found);
            for (_, value) in self.counterexample.iter_mut().flat_map(|it| &mut it.assignment) {
                if [wanted, found].contains(value) {
                    *value = wanted + found - *value;
                }
            }
        }
        self
    }

    /// The name and size of each sort. An unsorted problem has only `$i`.
    pub fn sorts(&self) -> impl Iterator<Item = (&str, usize)> {
        let sorts = self.signature.sorts().filter(|&sort| sort != Sort::BOOLEAN);
        sorts.map(|sort| (self.signature.sort_name(sort), self.model.size(sort) as usize))
    }

    /// The table of each of the [`symbols`](Self::symbols).
    pub fn operations(&self) -> impl Iterator<Item = Operation> {
        let widen = |numbers: &[u32]| numbers.iter().map(|&number| number as usize).collect();
        own_symbols(&self.signature).map(move |symbol| Operation {
            name: self.signature.name(symbol).to_owned(),
            argument_sizes: widen(self.model.table(symbol).sizes()),
            values: widen(self.model.table(symbol).values()),
        })
    }

    /// Values for the goal's leading universal variables, at which it fails.
    pub fn assignment(&self) -> impl Iterator<Item = (&str, usize)> {
        self.counterexample.iter().flat_map(|Counterexample { formula, assignment }| {
            let names = &self.problem.stated.formulas[*formula].variables;
            assignment.iter().map(|&(x, value)| (&names[x.var.index()][..], value as usize))
        })
    }

    /// The name of the goal that fails, if the problem has one.
    pub fn refuted_goal(&self) -> Option<&str> {
        Some(&self.problem.stated.formulas[self.counterexample.as_ref()?.formula].name)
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

    /// The tables as in [`ProofFormat::Html`](crate::ProofFormat::Html).
    pub fn html(&self) -> String {
        self.text(Medium::Html)
    }

    fn text(&self, medium: Medium) -> String {
        let (problem, counterexample) = (&self.problem.stated, self.counterexample.as_ref());
        let interpretation = Interpretation { problem, model: &self.model, counterexample };
        Sheet::text(medium, |out| interpretation.human(out))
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

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(Medium::Text))
    }
}

fn own_symbols(signature: &Signature) -> impl Iterator<Item = Symbol> {
    signature.symbols().filter(|&symbol| signature.info(symbol).kind != SymbolKind::True)
}

/// Checks that every assumption is true and some goal is false, and tells where the goal fails.
pub(crate) fn verify(
    problem: &Problem,
    model: &unfail_proof::Model,
    deadline: &Deadline,
) -> Result<Result<Option<Counterexample>, Interrupted>, Error> {
    let fault = match judge(model, &problem.stated, &problem.question, deadline) {
        Err(interrupted) => return Ok(Err(interrupted)),
        Ok(Judgement::Satisfies) => return Ok(Ok(None)),
        Ok(Judgement::Refutes(counterexample)) => return Ok(Ok(Some(counterexample))),
        Ok(Judgement::SatisfiesGoal) => "satisfies the goal".to_owned(),
        Ok(Judgement::BreaksAssumption(case)) => {
            format!("breaks `{}`", problem.stated.formulas[case.formula].name)
        }
    };
    Err(Error::new(ErrorKind::Internal, format!("the model that was found {fault}")))
}
