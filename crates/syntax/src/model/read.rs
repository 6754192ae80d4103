//! Checking a saved finite interpretation against its problem.
//!
//! The text only has to describe some structure. The problem is then evaluated in that structure,
//! and so is the text itself, so that no part of it is passed over.

use hashbrown::HashMap;
use unfail_logic::{Binder, Formula, Notation, Problem, Quantifier};
use unfail_model::{Counterexample, Element, Judgement, Model, Table};
use unfail_term::{Cell, Deadline, Signature, Sort, Symbol, SymbolKind, Term, TermExt};

use super::{GOAL_HEADING, on_one_line};
use crate::certificate::check_format;
use crate::diagnostic::cite;
use crate::{Annotated, Diagnostic, DiagnosticKind, Printer, Source, read_annotated};

/// Returns the conjectures of the question that the model answers with "no". The error is a
/// [`DiagnosticKind::InputError`] for a wrong model, and otherwise that of a reader.
pub fn check_model(
    problem: &Problem,
    source: &Source,
    deadline: &Deadline,
) -> Result<Vec<usize>, Diagnostic> {
    check_format(source)?;
    let mut signature = problem.signature.clone();
    let lines = read_annotated(source, &mut signature, deadline)?;
    let fault = |line: &Annotated, cause: &str| {
        source.input_error(line.offset, format!("{} {cause}", cite(&line.name)))
    };
    let mut description = Description::new(&signature);
    for line in lines.iter().filter(|line| line.role == "fi_domain") {
        description.add_domain(&line.formula).map_err(|cause| fault(line, cause))?;
    }
    for line in lines.iter().filter(|line| line.role != "fi_domain") {
        if !["fi_functors", "fi_predicates"].contains(&&line.role[..]) {
            return Err(fault(line, "is no `fi_domain`, `fi_functors` or `fi_predicates`"));
        }
        description.add_entries(&line.formula).map_err(|cause| fault(line, cause))?;
    }
    let model = description.model().map_err(wrong)?;
    for line in &lines {
        if model.falsify(&line.formula, deadline).map_err(|_| Diagnostic::interrupted())?.is_some()
        {
            return Err(fault(line, "contradicts the rest of the model"));
        }
    }

    let named = source.text().lines().find_map(|line| line.strip_prefix(GOAL_HEADING));
    let is_named = |&goal: &usize| Some(&on_one_line(&problem.formulas[goal].name)[..]) == named;
    let mut questions = problem.questions();
    if questions.iter().flatten().any(is_named) {
        questions.retain(|question| question.iter().any(is_named));
    }
    for question in questions {
        match model.judge(problem, &question, deadline).map_err(|_| Diagnostic::interrupted())? {
            Judgement::Satisfies | Judgement::Refutes(_) => return Ok(question),
            Judgement::BreaksAssumption(case) => {
                return Err(wrong(description.breach(problem, &case)));
            }
            Judgement::SatisfiesGoal => {}
        }
    }
    Err(wrong("the goal is true in the model".to_owned()))
}

fn wrong(message: String) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::InputError, message)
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
        let printer = Printer::new(self.signature, Notation::Tptp);
        let size = |sort: Sort| match self.domains[sort.index()].len() {
            _ if sort == Sort::BOOLEAN => Ok(2),
            0 => Err(format!("the model has no domain for {}", printer.sort(sort))),
            size => Ok(size as u32),
        };
        let sizes: Vec<u32> = self.signature.sorts().map(size).collect::<Result<_, _>>()?;
        let table = |symbol: Symbol| {
            let (info, name) = (self.signature.info(symbol), printer.symbol(symbol));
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
        let symbol = self.domains[sort.index()][element as usize];
        Printer::new(self.signature, Notation::Tptp).symbol(symbol).into_owned()
    }

    fn breach(&self, problem: &Problem, case: &Counterexample) -> String {
        let input = &problem.formulas[case.formula];
        let setting = |&(Binder { var, sort }, value): &(Binder, Element)| {
            format!("{} = {}", input.variables[var.index()], self.name(sort, value))
        };
        let settings: Vec<String> = case.assignment.iter().map(setting).collect();
        let at = if settings.is_empty() { "" } else { ", for " };
        format!("{} is false in the model{at}{}", cite(&input.name), settings.join(", "))
    }
}
