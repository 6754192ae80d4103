//! Writing a whole problem, to show how it was read or to hand it on.

use std::collections::BTreeSet;
use std::fmt::Write;

use unfail_logic::{Formula, Notation, Problem, Quantifier};
use unfail_term::{Signature, Sort, SymbolInfo, SymbolKind};

use crate::plain::{is_identifier, is_usual_variable};
use crate::{Diagnostic, DiagnosticKind, Printer, prover9};

/// The text of a problem, without the paper notation. The plain notation has no sorts, predicates or
/// distinct objects, so only problems without those are read back from it.
pub fn print_problem(problem: &Problem, notation: Notation) -> String {
    write(problem, notation, false)
}

fn write(problem: &Problem, notation: Notation, is_explicit: bool) -> String {
    // TPTP is written as the standard has it.
    let dialect =
        problem.dialect.clone().filter(|_| [notation, problem.notation] == [Notation::Prover9; 2]);
    let context = Problem {
        notation,
        dialect,
        declared_variables: problem.declared_variables.clone(),
        ..Problem::default()
    };
    let mut printer = Printer::for_problem(&context, &problem.signature);
    printer.is_explicit = is_explicit;
    let mut out = match notation {
        Notation::Prover9 => return prover9::print::problem(&printer, problem),
        Notation::Tptp => printer.declarations(),
        Notation::Plain if problem.declared_variables.is_empty() => String::new(),
        Notation::Plain => format!("vars: {}\n", problem.declared_variables.join(" ")),
    };
    if is_explicit && notation == Notation::Plain {
        let signature = &problem.signature;
        let constants =
            signature.symbols().filter(|&f| signature.arity(f) == 0).map(|f| printer.symbol(f));
        let names: Vec<_> = constants.filter(|name| is_identifier(name)).collect();
        out.extend((!names.is_empty()).then(|| format!("constants: {}\n", names.join(" "))));
    }
    let goals = problem.conjectures().len();
    problem
        .formulas
        .iter()
        .for_each(|input| _ = writeln!(out, "{}", printer.statement(input, goals == 1)));
    out
}

/// The problem with every operator and parenthesis, for a person or another prover.
pub fn show_problem(problem: &Problem, notation: Option<Notation>) -> Result<String, Diagnostic> {
    let (obstacle, refuse) =
        (beyond_plain(problem), |text| Diagnostic::new(DiagnosticKind::Inappropriate, text));
    let is_plain = problem.notation != Notation::Tptp && obstacle.is_none();
    let notation = notation.unwrap_or(if is_plain { Notation::Plain } else { Notation::Tptp });
    let (shown, remark) = match (notation, obstacle) {
        (Notation::Plain, Some(what)) => {
            return Err(
                refuse(format!("the plain notation has no {what}")).with_help("convert it to TPTP")
            );
        }
        (Notation::Plain, None) => (
            with_variables_declared(problem),
            "# TPTP asks for these goals together; here each gets its own answer.\n",
        ),
        (Notation::Tptp, _) => (
            with_portable_names(problem),
            "% TPTP asks for these conjectures together; in the source, each gets its own answer.\n",
        ),
        (Notation::Prover9, _) if problem.notation == notation => (problem.clone(), ""),
        (Notation::Prover9, _) => {
            return Err(refuse("only a file of Prover9 is written as one".to_owned()));
        }
    };
    let changes_question = problem.conjectures().len() > 1
        && problem.conjectures_are_apart() == (notation == Notation::Tptp);
    Ok([if changes_question { remark } else { "" }, &write(&shown, notation, true)].concat())
}

fn beyond_plain(problem: &Problem) -> Option<&'static str> {
    let mut symbols = problem.signature.symbols().map(|symbol| problem.signature.info(symbol));
    let mut parts = problem.formulas.iter().flat_map(|input| input.formula.subformulas());
    let own = symbols.find_map(|info| match (info.kind, info.result) {
        (SymbolKind::Distinct, _) => Some("distinct objects"),
        (_, Sort::BOOLEAN) => Some("predicates"),
        _ => None,
    });
    let has_truth = parts.any(|part| matches!(part, Formula::Constant(_)));
    problem.is_sorted().then_some("sorts").or(own).or(has_truth.then_some("truth values"))
}

/// Declares the variables that no quantifier needs to be written for.
fn with_variables_declared(problem: &Problem) -> Problem {
    let mut names: BTreeSet<&String> = BTreeSet::new();
    for input in &problem.formulas {
        if let Formula::Quantified(Quantifier::Forall, binders, _) = &input.formula {
            names.extend(binders.iter().map(|binder| &input.variables[binder.var.index()]));
        }
    }
    names.retain(|name| is_identifier(name) && problem.signature.named(name).is_empty());
    let mut declared_variables: Vec<String> = names.into_iter().cloned().collect();
    // `x y z` come before `u v w`, as they do on paper.
    declared_variables.sort_by_key(|name| is_usual_variable(name) && name.as_str() < "x");
    Problem { declared_variables, ..problem.clone() }
}

/// Other provers take only ASCII, and one arity for a name.
fn with_portable_names(problem: &Problem) -> Problem {
    let spell = |c: char| match c {
        ' '..='~' => c.to_string(),
        '∧' => "meet".to_owned(),
        '∨' => "join".to_owned(),
        _ => format!("u{:04x}", c as u32),
    };
    let (old, mut signature) = (&problem.signature, Signature::default());
    old.sorts()
        .skip(signature.sorts().count())
        .for_each(|sort| _ = signature.add_sort(old.sort_name(sort)));
    for info in old.symbols().map(|symbol| old.info(symbol)) {
        let mut name: String = info.name.chars().map(spell).collect();
        let is_object = |info: &SymbolInfo| info.kind == SymbolKind::Distinct;
        let is_taken = |name: &str| {
            signature
                .named(name)
                .iter()
                .any(|&other| is_object(signature.info(other)) == is_object(info))
                || name != info.name && !old.named(name).is_empty()
        };
        while is_taken(&name) {
            name.push('_');
        }
        signature.intern(SymbolInfo { name, ..info.clone() });
    }
    let mut shown = Problem { signature, ..problem.clone() };
    shown
        .formulas
        .iter_mut()
        .for_each(|input| input.name = input.name.chars().map(spell).collect());
    shown
}
