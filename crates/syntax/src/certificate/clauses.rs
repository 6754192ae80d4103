//! Clauses as they stand in a TSTP file.

use unfail_logic::Formula;
use unfail_proof::Refutation;
use unfail_term::{Clause, Equation, Matcher, Sort, Term};

use crate::Printer;

/// The keyword and the formula of a statement that says what `clause` says.
pub fn body(printer: &Printer, clause: &Clause) -> (&'static str, String) {
    let is_equivalence =
        |atom: &Equation| atom.sort == Sort::BOOLEAN && printer.as_predicate(atom).is_none();
    let keyword = formula_keyword(printer);
    if keyword == "fof" && !clause.equations().any(is_equivalence) {
        return ("cnf", printer.clause(clause));
    }
    (keyword, printer.formula(&Formula::from_clause(printer.signature(), clause)))
}

pub fn formula_keyword(printer: &Printer) -> &'static str {
    if printer.signature().sorts().count() > 2 { "tff" } else { "fof" }
}

/// Whether `formula` is `clause`, but for the numbers of its variables.
pub fn spells(formula: &Formula, clause: &Clause) -> bool {
    formula.as_clause().is_some_and(|mut spelled| {
        spelled.canonicalize();
        spelled == *clause
    })
}

/// The substitution that takes `clause` to the instance that is refuted.
pub fn witnesses<'a>(clause: &Clause, refutation: &'a Refutation) -> Matcher<'a> {
    let sides: Vec<&Term> = match &refutation.split {
        Some(split) => split.instance.terms().collect(),
        None => refutation.conditions.iter().flat_map(|c| [&c.start[..], c.end()]).collect(),
    };
    let mut matcher = Matcher::default();
    for (pattern, side) in clause.terms().zip(sides) {
        let fits = matcher.extend(pattern, side);
        debug_assert!(fits, "the kernel has accepted the proof");
    }
    matcher
}
