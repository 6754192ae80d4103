//! Checking a saved finite interpretation against its problem.
//!
//! The text only has to describe some structure. The problem is then evaluated in that structure,
//! and so is the text itself, so that no part of it is passed over.

use hashbrown::HashMap;
use unfail_logic::{Binder, Formula, Problem, Quantifier};
use unfail_proof::{Element, Model, Table};
use unfail_term::{Cell, Deadline, Signature, Sort, Symbol, SymbolKind, Term, TermExt};

use super::{Line, Objection};
use crate::model::{Counterexample, Judgement, falsify, judge};

/// Checks that the lines, which were read over `signature`, describe a model of the assumptions in
/// which the conjectures of `question` do not all hold.
pub fn model(
    problem: &Problem,
    question: &[usize],
    signature: &Signature,
    lines: &[Line],
) -> Result<(), Objection> {
    let fault = |index: usize, cause: &str| Objection {
        line: Some(index),
        cause: format!("`{}` {cause}", lines[index].name),
    };
    let mut description = Description::new(signature);
    let (domains, tables): (Vec<usize>, _) =
        (0..lines.len()).partition(|&at| lines[at].role == "fi_domain");
    for at in domains {
        description.add_domain(&lines[at].formula).map_err(|cause| fault(at, cause))?;
    }
    for at in tables {
        if !["fi_functors", "fi_predicates"].contains(&&lines[at].role[..]) {
            return Err(fault(at, "is no `fi_domain`, `fi_functors` or `fi_predicates`"));
        }
        description.add_entries(&lines[at].formula).map_err(|cause| fault(at, cause))?;
    }
    let (model, never) = (description.model().map_err(Objection::new)?, Deadline::never());
    if let Some(at) =
        lines.iter().position(|line| falsify(&model, &line.formula, &never) != Ok(None))
    {
        return Err(fault(at, "contradicts the rest of the model"));
    }
    match judge(&model, problem, question, &never).expect("there is no deadline") {
        Judgement::Satisfies | Judgement::Refutes(_) => Ok(()),
        Judgement::BreaksAssumption(case) => {
            Err(Objection::new(description.breach(problem, &case)))
        }
        Judgement::SatisfiesGoal => Err(Objection::new("the goal is true in the model")),
    }
}

struct Description<'a> {
    signature: &'a Signature,
    /// The constants that name the elements of each sort.
    domains: Vec<Vec<Symbol>>,
    elements: HashMap<Symbol, Element>,
    entries: HashMap<(Symbol, Vec<Element>), Element>,
}

impl<'a> Description<'a> {
    fn new(signature: &'a Signature) -> Description<'a> {
        let domains = signature.sorts().map(|_| Vec::new()).collect();
        Description { signature, domains, elements: HashMap::new(), entries: HashMap::new() }
    }

    fn add_domain(&mut self, formula: &Formula) -> Result<(), &'static str> {
        // What says that elements differ is evaluated later.
        let Formula::Quantified(Quantifier::Forall, binders, body) = formula else { return Ok(()) };
        const SHAPE: &str = "does not list elements as in `![X]: (X = \"0\" | X = \"1\")`";
        let [Binder { var, sort }] = binders[..] else { return Err(SHAPE) };
        let domain = &mut self.domains[sort.index()];
        if !domain.is_empty() {
            return Err("gives a second domain to a sort");
        }
        for case in body.subformulas().filter(|part| !matches!(part, Formula::Or(_))) {
            let Formula::Atom(equation) = case else { return Err(SHAPE) };
            let name = match (&equation.lhs[..], &equation.rhs[..]) {
                (&[x], &[name]) | (&[name], &[x]) if x == Cell::var(var) => name.as_symbol(),
                _ => None,
            };
            if self.elements.insert(name.ok_or(SHAPE)?, domain.len() as Element).is_some() {
                return Err("lists an element twice");
            }
            domain.extend(name);
        }
        Ok(())
    }

    fn add_entries(&mut self, formula: &Formula) -> Result<(), &'static str> {
        const SHAPE: &str =
            "is no conjunction of entries such as `f(\"0\") = \"1\"` or `~p(\"0\")`";
        let mut pending = vec![formula];
        while let Some(part) = pending.pop() {
            let (atom, positive) = match part {
                Formula::And(parts) => {
                    pending.extend(parts);
                    continue;
                }
                Formula::Not(body) => (&**body, false),
                _ => (part, true),
            };
            let Formula::Atom(equation) = atom else { return Err(SHAPE) };
            let element = |term: &Term| self.elements.get(&term.root()?).copied();
            let (call, value) = match (element(&equation.lhs), element(&equation.rhs)) {
                _ if equation.sort == Sort::BOOLEAN => (&equation.lhs, positive.into()),
                (_, Some(value)) if positive => (&equation.lhs, value),
                (Some(value), _) if positive => (&equation.rhs, value),
                _ => return Err(SHAPE),
            };
            let args: Option<Vec<Element>> = call.args().map(element).collect();
            self.entries.insert(call.root().zip(args).ok_or(SHAPE)?, value);
        }
        Ok(())
    }

    fn model(&self) -> Result<Model, String> {
        let size = |sort: Sort| match self.domains[sort.index()].len() {
            _ if sort == Sort::BOOLEAN => Ok(2),
            0 => Err(format!("the model has no domain for {}", self.signature.sort_name(sort))),
            size => Ok(size as u32),
        };
        let sizes: Vec<u32> = self.signature.sorts().map(size).collect::<Result<_, _>>()?;
        let table = |symbol: Symbol| {
            let (info, name) = (self.signature.info(symbol), self.spell(symbol));
            let own = self.elements.get(&symbol).copied();
            match (info.kind, own) {
                (SymbolKind::True, _) => return Ok(Table::from_fn(Vec::new(), |_| 1)),
                (_, Some(element)) => return Ok(Table::from_fn(Vec::new(), |_| element)),
                (SymbolKind::Distinct, None) => return Err(format!("the domain lacks {name}")),
                _ => {}
            }
            let sizes = info.args.iter().map(|sort| sizes[sort.index()]).collect();
            Table::try_from_fn(sizes, |args| {
                self.entries.get(&(symbol, args.to_vec())).copied().ok_or_else(|| {
                    let args = info.args.iter().zip(args).map(|(&sort, &arg)| self.name(sort, arg));
                    let args: Vec<String> = args.collect();
                    let at = if args.is_empty() { "" } else { " at " };
                    format!("the model gives {name} no value{at}{}", args.join(", "))
                })
            })
        };
        let tables = self.signature.symbols().map(table).collect::<Result<_, _>>()?;
        Ok(Model { sizes, tables })
    }

    fn name(&self, sort: Sort, element: Element) -> String {
        self.spell(self.domains[sort.index()][element as usize])
    }

    fn spell(&self, symbol: Symbol) -> String {
        let info = self.signature.info(symbol);
        if info.kind == SymbolKind::Distinct {
            format!("\"{}\"", info.name)
        } else {
            info.name.clone()
        }
    }

    fn breach(&self, problem: &Problem, case: &Counterexample) -> String {
        let input = &problem.formulas[case.formula];
        let setting = |&(Binder { var, sort }, value): &(Binder, Element)| {
            format!("{} = {}", input.variables[var.index()], self.name(sort, value))
        };
        let settings: Vec<String> = case.assignment.iter().map(setting).collect();
        let at = if settings.is_empty() { "" } else { ", for " };
        format!("`{}` is false in the model{at}{}", input.name, settings.join(", "))
    }
}
