//! The plain evaluator. It shares nothing with the finders.

use hashbrown::HashSet;
use unfail_term::{Clause, Deadline, Equation, Sort, SymbolKind, Term};

use crate::theory::Theory;
use crate::{Element, Model};

/// The deadline passed before an evaluation had finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

impl Model {
    /// The value of `term` when variable `i` has the value `assignment[i]`. `stack` is scratch.
    pub fn value(&self, term: &Term, assignment: &[Element], stack: &mut Vec<Element>) -> Element {
        stack.clear();
        for cell in term.iter().rev() {
            let value = match cell.as_var() {
                Some(var) => assignment[var.index()],
                None => {
                    let table = &self.tables[cell.head() as usize];
                    let rest = stack.len() - table.sizes().len();
                    let value = table.get(stack[rest..].iter().rev().copied());
                    stack.truncate(rest);
                    value
                }
            };
            stack.push(value);
        }
        stack[0]
    }
}

/// Whether `model` is a well-formed interpretation in which every clause holds.
pub(crate) fn satisfies(
    model: &Model,
    theory: &Theory,
    deadline: &Deadline,
) -> Result<bool, Interrupted> {
    if !is_interpretation(model, theory) {
        return Ok(false);
    }
    for clause in &theory.clauses {
        if !holds(model, theory, clause, deadline)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_interpretation(model: &Model, theory: &Theory) -> bool {
    let mut objects = HashSet::new();
    model.sizes.len() == theory.sort_count
        && model.tables.len() == theory.operations.len()
        && model.size(Sort::BOOLEAN) == 2
        && model.sizes.iter().all(|&size| size > 0)
        && theory.symbols().all(|symbol| {
            let (operation, table) = (theory.operation(symbol), model.table(symbol));
            table.sizes() == theory.arg_sizes(symbol, &model.sizes)
                && table.values().iter().all(|&value| value < model.size(operation.result))
                && match operation.kind {
                    SymbolKind::True => table.values() == [1],
                    SymbolKind::Distinct => objects.insert((operation.result, table.values())),
                    _ => true,
                }
        })
}

/// Assigns the variables one by one, and turns back as soon as a literal is true.
fn holds(
    model: &Model,
    theory: &Theory,
    clause: &Clause,
    deadline: &Deadline,
) -> Result<bool, Interrupted> {
    let mut clause = clause.clone();
    clause.canonicalize();
    let sizes: Vec<u32> =
        theory.var_sorts(&clause).into_iter().flatten().map(|sort| model.size(sort)).collect();
    // The literals that have a value once so many variables have one.
    let mut ready: Vec<Vec<(&Equation, bool)>> = vec![Vec::new(); sizes.len() + 1];
    for (equations, sign) in [(&clause.conditions, false), (&clause.conclusions, true)] {
        for equation in equations {
            ready[equation.var_bound() as usize].push((equation, sign));
        }
    }
    let (mut assignment, mut stack) = (Vec::new(), Vec::new());
    for round in 1u64.. {
        if round % 4096 == 0 && deadline.expired() {
            return Err(Interrupted);
        }
        let mut value = |term| model.value(term, &assignment, &mut stack);
        let mut literals = ready[assignment.len()].iter();
        if !literals.any(|(equation, sign)| (value(&equation.lhs) == value(&equation.rhs)) == *sign)
        {
            if assignment.len() == sizes.len() {
                break;
            }
            assignment.push(0);
            continue;
        }
        loop {
            let Some(last) = assignment.pop() else { return Ok(true) };
            if last + 1 < sizes[assignment.len()] {
                assignment.push(last + 1);
                break;
            }
        }
    }
    Ok(false)
}
