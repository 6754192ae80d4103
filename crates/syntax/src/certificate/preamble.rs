//! The TSTP steps from the user's formulas to their clauses.

use std::fmt::Write;

use hashbrown::HashMap;
use unfail_logic::{Clausification, Formula, Premise, Problem, Rule};
use unfail_term::Symbol;

use super::clauses;
use crate::{Printer, quote_name, tptp};

/// Writes how `clauses` were derived, and returns the name under which each can be cited.
pub fn write(
    problem: &Problem,
    clausification: &Clausification,
    printer: &Printer,
    clauses: &[usize],
    out: &mut String,
) -> HashMap<usize, String> {
    for premise in clausification.ancestors(clauses.iter().copied()) {
        let (keyword, role, body, source) = match premise {
            Premise::Input(index) => {
                let input = &problem.formulas[index];
                let (keyword, body) = printer.tptp_body(input);
                let file = tptp::print::in_quotes(&input.file, '\'');
                (
                    keyword,
                    input.role.name(),
                    body,
                    format!("file({file}, {})", quote_name(&input.name)),
                )
            }
            Premise::Derived(index) => {
                let step = &clausification.derivation[index];
                let parents: Vec<String> = step.parents.iter().copied().map(name).collect();
                let (role, source) = justification(printer, &step.rule, &parents);
                (clauses::formula_keyword(printer), role, printer.formula(&step.formula), source)
            }
        };
        let _ = writeln!(out, "{keyword}({}, {role}, {body}, {source}).", name(premise));
    }
    let mut names = HashMap::new();
    for &index in clauses {
        let (clause, premise) =
            (&clausification.clauses[index], clausification.origins[index].premise);
        let is_spelled =
            |&premise: &Premise| clauses::spells(formula(problem, clausification, premise), clause);
        if let Some(premise) = premise.filter(is_spelled) {
            names.insert(index, name(premise));
            continue;
        }
        let (keyword, body) = clauses::body(printer, clause);
        let source = match premise {
            Some(premise) => inference("clausify", "thm", &[name(premise)]),
            None => inference("distinct_objects", "thm", &[]),
        };
        let _ = writeln!(out, "{keyword}(c{}, plain, {body}, {source}).", index + 1);
        names.insert(index, format!("c{}", index + 1));
    }
    names
}

fn name(premise: Premise) -> String {
    match premise {
        Premise::Input(index) => format!("a{}", index + 1),
        Premise::Derived(index) => format!("f{}", index + 1),
    }
}

fn formula<'a>(
    problem: &'a Problem,
    clausification: &'a Clausification,
    premise: Premise,
) -> &'a Formula {
    match premise {
        Premise::Input(index) => &problem.formulas[index].formula,
        Premise::Derived(index) => &clausification.derivation[index].formula,
    }
}

/// The role and the source of a derived formula.
fn justification(printer: &Printer, rule: &Rule, parents: &[String]) -> (&'static str, String) {
    match rule {
        Rule::NegateConjecture => {
            ("negated_conjecture", inference("negate_conjecture", "cth", parents))
        }
        Rule::Define(symbol) => ("definition", introduction(printer, *symbol)),
        Rule::Normalize => ("plain", inference("normalize", "thm", parents)),
        Rule::Skolemize(symbols) => {
            let symbols: Vec<_> = symbols.iter().map(|&symbol| printer.symbol(symbol)).collect();
            let information =
                format!("[status(esa), new_symbols(skolem, [{}])]", symbols.join(", "));
            ("plain", format!("inference(skolemize, {information}, [{}])", parents.join(", ")))
        }
    }
}

pub fn inference(rule: &str, status: &str, parents: &[String]) -> String {
    format!("inference({rule}, [status({status})], [{}])", parents.join(", "))
}

pub fn introduction(printer: &Printer, symbol: Symbol) -> String {
    format!("introduced(definition, [new_symbols(definition, [{}])], [])", printer.symbol(symbol))
}
