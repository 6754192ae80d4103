//! Sorts of different sizes.
//!
//! The finders give every sort the same size, but one sort may have at most two elements while
//! another needs three. Such a sort gets a predicate that picks its true members out of a larger
//! domain: variables range over the members, and operations yield them.

use unfail_term::{Cell, Clause, Equation, Sort, Symbol, SymbolKind, TermBuf, Var, app};

use crate::theory::Theory;

/// Which sorts may have a greatest size. In the others any element can be duplicated, since no
/// variable is said to equal anything.
pub(crate) fn maybe_bounded(theory: &Theory) -> Vec<bool> {
    let mut bounded = vec![false; theory.sort_count];
    for equation in theory.clauses.iter().flat_map(|clause| &clause.conclusions) {
        bounded[equation.sort.index()] |= equation.sides().iter().any(|side| side[0].is_var());
    }
    bounded
}

/// Returns the membership predicate of each sort that has been given one.
pub(crate) fn relativize(theory: &mut Theory) -> Vec<Option<Symbol>> {
    let mut members = vec![None; theory.sort_count];
    let bounded = maybe_bounded(theory);
    let mut in_use = bounded.clone();
    for operation in &theory.operations {
        operation.args.iter().chain([&operation.result]).for_each(|s| in_use[s.index()] = true);
    }
    in_use[Sort::BOOLEAN.index()] = false;
    if in_use.iter().filter(|&&used| used).count() < 2 {
        return members;
    }
    for sort in theory.sorts().filter(|sort| bounded[sort.index()]) {
        // The constant keeps the sort from being empty.
        theory.add_operation(Vec::new(), sort, SymbolKind::Defined);
        members[sort.index()] =
            Some(theory.add_operation(vec![sort], Sort::BOOLEAN, SymbolKind::Defined));
    }
    let truth = theory.add_operation(Vec::new(), Sort::BOOLEAN, SymbolKind::True);
    let is_member = |term: TermBuf, sort: Sort| {
        let lhs = app(members[sort.index()]?, [term]);
        Some(Equation { lhs, rhs: vec![Cell::constant(truth)], sort: Sort::BOOLEAN })
    };
    let var = |index: usize| vec![Cell::var(Var(index as u32))];
    let mut clauses = std::mem::take(&mut theory.clauses);
    for clause in &mut clauses {
        let sorts = theory.var_sorts(clause).into_iter().enumerate();
        clause.conditions.extend(sorts.filter_map(|(index, sort)| is_member(var(index), sort?)));
    }
    for symbol in theory.symbols() {
        let operation = theory.operation(symbol);
        let term = app(symbol, (0..operation.args.len()).map(var));
        clauses.extend(is_member(term, operation.result).map(Clause::unit));
    }
    theory.clauses = clauses;
    members
}
