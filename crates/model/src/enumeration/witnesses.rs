//! Constants for the elements that an axiom says exist, such as an identity.
//!
//! They are chosen first, like the problem's own constants, so that the rest of the axiom prunes.
//! A model then comes once for each essentially different witness, and all but the least go.

use unfail_check::model::{Judgement, judge};
use unfail_logic::{Formula, Interrupted, Problem, Quantifier, with_stack};
use unfail_term::{Cell, Deadline, Signature, SymbolKind, Var};

use super::layout::Layout;
use super::minimality::Minimality;
use crate::{Model, Table, Tuples};

/// Each can multiply the work by the size.
const MOST: usize = 2;

/// The problem with a new constant for each of its first outermost witnesses, if it has any.
pub(super) fn named(problem: &Problem) -> Option<Problem> {
    let mut named = problem.clone();
    let most = problem.signature.len() + MOST;
    for input in named.formulas.iter_mut().filter(|input| !input.role.is_conjecture()) {
        name(&mut input.formula, &mut named.signature, most);
    }
    (named.signature.len() > problem.signature.len()).then_some(named)
}

fn name(formula: &mut Formula, signature: &mut Signature, most: usize) {
    with_stack(|| match formula {
        Formula::And(parts) => parts.iter_mut().for_each(|part| name(part, signature, most)),
        Formula::Quantified(Quantifier::Exists, binders, body)
            if signature.len() + binders.len() <= most =>
        {
            for binder in binders {
                let constant = signature.fresh("w", Vec::new(), binder.sort, SymbolKind::Skolem);
                replace(body, binder.var, Cell::constant(constant));
            }
            *formula = std::mem::replace(body, Formula::Constant(true));
            name(formula, signature, most);
        }
        _ => {}
    })
}

fn replace(formula: &mut Formula, var: Var, constant: Cell) {
    if let Formula::Atom(equation) = formula {
        let cells = equation.lhs.iter_mut().chain(&mut equation.rhs);
        cells.filter(|cell| cell.as_var() == Some(var)).for_each(|cell| *cell = constant);
    }
    formula.parts_mut().for_each(|part| with_stack(|| replace(part, var, constant)));
}

/// The least renaming of `model`, with whichever values for the symbols after the first `own`
/// make it a model of `named`. There is none if no values do.
pub(super) fn least(
    mut model: Model,
    (named, own): (&Problem, usize),
    layout: &Layout,
    deadline: &Deadline,
) -> Result<Option<Model>, Interrupted> {
    let witnesses = named.signature.symbols().skip(own);
    let sizes: Vec<u32> = witnesses.map(|w| model.size(named.signature.info(w).result)).collect();
    let (mut choices, mut least) = (Tuples::new(&sizes), None::<Vec<_>>);
    while let Some(choice) = choices.advance() {
        model.tables.truncate(own);
        model.tables.extend(choice.iter().map(|&value| Table::from_fn(Vec::new(), |_| value)));
        if judge(&model, named, &[], deadline)? == Judgement::Satisfies {
            let values = Minimality::least(layout, layout.values(&model), deadline)?;
            least = least.into_iter().chain([values]).min();
        }
    }
    Ok(least.map(|values| layout.model(&values)))
}
