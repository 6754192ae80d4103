//! Internal to Unfail: what the fuzz targets check.

pub mod rules;

use unfail_logic::{Notation, Problem, clausify};
use unfail_syntax::{
    Diagnostic, DiagnosticKind, Format, Printer, ReadOptions, Source, TermReader, parse_precedence,
    parse_weights, print_problem, read_problem, show_problem,
};
use unfail_term::{Deadline, Signature};

/// Decodes the bytes as a file would be.
pub fn source(bytes: &[u8]) -> Option<Source> {
    let source = Source::from_bytes("input", bytes).ok()?;
    Format::recognize(source.text());
    Some(source)
}

/// Reads without opening any file.
pub fn read(source: &Source, format: Format) -> Result<Problem, Diagnostic> {
    let options = ReadOptions { format: Some(format), includes: false, ..ReadOptions::default() };
    read_problem(source, &options).map(|reading| reading.problem)
}

/// A refusal shows its place and a remedy. A problem can be clausified, and is read back from print.
pub fn check_problem(source: &Source, format: Format) {
    let problem = match read(source, format) {
        Ok(problem) => problem,
        Err(fault) => {
            let shown = fault.to_string();
            assert!(fault.help.is_some(), "{shown}");
            assert!(fault.place.is_some() || fault.message.ends_with("no formula"), "{shown}");
            return;
        }
    };
    let clauses = clause_sizes(&problem);
    check_shown(&problem);
    let printed = print_problem(&problem, problem.notation);
    let again = match read(&Source::new("printed", &printed), format) {
        Ok(again) => again,
        Err(fault)
            if fault.kind == DiagnosticKind::InputError && fault.message.contains("limit") =>
        {
            return;
        }
        Err(fault) => panic!("{printed}\n{fault}"),
    };
    assert_eq!(print_problem(&again, problem.notation), printed);
    // An object of a `$distinct` with one argument is not printed, and needs no clauses.
    if !source.text().contains("$distinct") {
        assert_eq!(clause_sizes(&again), clauses, "{printed}");
    }
    print_problem(&problem, Notation::Plain);
    let as_tptp = print_problem(&problem, Notation::Tptp);
    if let Err(fault) = read(&Source::new("printed", &as_tptp), Format::Tptp) {
        panic!("{as_tptp}\n{fault}");
    }
}

/// What `unfail show` prints is a problem. Each equation is read back as the file writes it.
fn check_shown(problem: &Problem) {
    let is_limit = |fault: &Diagnostic| fault.message.contains("limit");
    for (notation, format) in [(Notation::Plain, Format::Plain), (Notation::Tptp, Format::Tptp)] {
        if let Ok(shown) = show_problem(problem, Some(notation))
            && let Err(fault) = read(&Source::new("shown", &shown), format)
        {
            assert!(is_limit(&fault), "{shown}\n{fault}");
        }
    }
    let printer = Printer::for_problem(problem, &problem.signature);
    for input in problem.formulas.iter().filter(|_| problem.paper.is_some()) {
        let Some(mut equation) = input.formula.as_equation().cloned() else { continue };
        equation.canonicalize();
        if equation.var_bound() as usize <= problem.declared_variables.len()
            || problem.declared_variables.is_empty()
        {
            let text = printer.equation(&equation);
            match TermReader::for_problem(problem, &mut problem.signature.clone()).equation(&text) {
                Ok(again) => assert_eq!(again, equation, "{text}"),
                Err(fault) => assert!(is_limit(&fault), "{fault}"),
            }
        }
    }
}

fn clause_sizes(problem: &Problem) -> Vec<(usize, usize)> {
    let result = clausify(problem, &problem.questions()[0], &Deadline::never()).expect("no limit");
    let printer = Printer::for_problem(problem, &result.signature);
    for (clause, origin) in result.clauses.iter().zip(&result.origins) {
        assert_eq!(clause.var_bound() as usize, origin.variables.len());
        printer.named(&origin.variables).clause(clause);
    }
    result.clauses.iter().map(|c| (c.conditions.len(), c.terms().map(<[_]>::len).sum())).collect()
}

/// Reads the first line as each of the things that a command line can hold.
pub fn check_fragments(source: &Source, notation: Notation) {
    let line = source.text().lines().next().unwrap_or_default();
    let mut signature = Signature::default();
    for (name, arity) in [("e", 0), ("-", 1), ("-", 2), ("*", 2), ("->", 2), ("'", 1)] {
        signature.function(name, arity);
    }
    let _ = (parse_precedence(line, &signature), parse_weights(line, &signature));
    let mut reader = TermReader::new(&mut signature, notation);
    let _ = (reader.term(line), reader.equation(line));
}
