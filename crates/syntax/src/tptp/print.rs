//! Writing TPTP.

use std::borrow::Cow;

use unfail_logic::{Connective, Formula, InputFormula, Language, Quantifier, with_stack};
use unfail_term::{Equation, Sort, Symbol, SymbolKind, Term};

use crate::Printer;

pub fn is_word(name: &str, first: fn(&u8) -> bool) -> bool {
    name.as_bytes().first().is_some_and(first)
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

pub fn in_quotes(name: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for c in name.chars() {
        if c == quote || c == '\\' {
            out.push('\\');
        }
        // No reader puts a line end in a name, but a file's own name may have one.
        out.push(if matches!(c, '\n' | '\r' | '\0') { ' ' } else { c });
    }
    out.push(quote);
    out
}

/// A symbol, sort or file name as TPTP writes it: bare if it can be, otherwise in single quotes.
pub fn quote_word(name: &str) -> Cow<'_, str> {
    if is_word(name, u8::is_ascii_lowercase) { name.into() } else { in_quotes(name, '\'').into() }
}

/// The name of a formula, which may also be a bare integer.
pub fn quote_name(name: &str) -> Cow<'_, str> {
    let is_integer = name.bytes().all(|byte| byte.is_ascii_digit())
        && (name == "0" || name.starts_with(|first| first != '0'));
    if is_integer { name.into() } else { quote_word(name) }
}

pub fn symbol<'a>(printer: &Printer<'a>, symbol: Symbol) -> Cow<'a, str> {
    let info = printer.signature.info(symbol);
    match info.kind {
        SymbolKind::True => "$true".into(),
        SymbolKind::Distinct => in_quotes(&info.name, '"').into(),
        _ => quote_word(&info.name),
    }
}

pub fn sort<'a>(printer: &Printer<'a>, sort: Sort) -> Cow<'a, str> {
    let name = printer.signature.sort_name(sort);
    if [Sort::INDIVIDUAL, Sort::BOOLEAN].contains(&sort) { name.into() } else { quote_word(name) }
}

pub fn term(printer: &Printer, term: &Term, out: &mut String) {
    if let Some(dialect) = printer.dialect {
        return crate::operators::term(printer, dialect, term, out);
    }
    // Where each open application ends.
    let mut ends = Vec::new();
    for (at, cell) in term.iter().enumerate() {
        match cell.as_var() {
            Some(var) => out.push_str(&printer.variable(var)),
            None => out.push_str(&symbol(printer, Symbol(cell.head()))),
        }
        if cell.size() > 1 {
            out.push('(');
            ends.push(at + cell.size());
            continue;
        }
        while ends.pop_if(|end| *end == at + 1).is_some() {
            out.push(')');
        }
        if !ends.is_empty() {
            out.push(',');
        }
    }
}

pub fn literal(printer: &Printer, atom: &Equation, positive: bool, out: &mut String) {
    if let Some(predicate) = printer.as_predicate(atom) {
        out.push_str(if positive { "" } else { "~" });
        return term(printer, predicate, out);
    }
    // Two atoms can meet in a derived equation, and TPTP has no equality of formulas.
    let is_equivalence = atom.sort == Sort::BOOLEAN;
    out.push_str(if is_equivalence { "(" } else { "" });
    term(printer, &atom.lhs, out);
    out.push_str(
        [[" != ", " = "], [" <~> ", " <=> "]][usize::from(is_equivalence)][usize::from(positive)],
    );
    term(printer, &atom.rhs, out);
    out.push_str(if is_equivalence { ")" } else { "" });
}

pub fn formula(printer: &Printer, formula: &Formula, out: &mut String) {
    let separator = match formula {
        Formula::Constant(value) => return out.push_str(if *value { "$true" } else { "$false" }),
        Formula::Atom(atom) => return literal(printer, atom, true, out),
        Formula::Not(body) => {
            if let Formula::Atom(atom) = &**body {
                return literal(printer, atom, false, out);
            }
            out.push('~');
            return unit(printer, body, true, out);
        }
        Formula::Quantified(quantifier, binders, body) => {
            out.push_str(if *quantifier == Quantifier::Forall { "![" } else { "?[" });
            for (index, binder) in binders.iter().enumerate() {
                out.push_str(if index > 0 { "," } else { "" });
                out.push_str(&printer.variable(binder.var));
                if binder.sort != Sort::INDIVIDUAL {
                    out.push(':');
                    out.push_str(&sort(printer, binder.sort));
                }
            }
            out.push_str("]: ");
            return unit(printer, body, true, out);
        }
        Formula::And(_) => " & ",
        Formula::Or(_) => " | ",
        Formula::Binary(Connective::Implies, ..) => " => ",
        Formula::Binary(Connective::ImpliedBy, ..) => " <= ",
        Formula::Binary(Connective::Iff, ..) => " <=> ",
        Formula::Binary(Connective::Xor, ..) => " <~> ",
        Formula::Binary(Connective::Nand, ..) => " ~& ",
        Formula::Binary(Connective::Nor, ..) => " ~| ",
    };
    for (index, part) in formula.parts().enumerate() {
        out.push_str(if index > 0 { separator } else { "" });
        unit(printer, part, false, out);
    }
}

/// Writes a part of a formula, in parentheses wherever some prover would group it otherwise.
fn unit(printer: &Printer, part: &Formula, after_prefix: bool, out: &mut String) {
    let atom = match part {
        Formula::Not(body) => &**body,
        _ => part,
    };
    let bare = match (part, atom) {
        (_, Formula::Atom(atom)) => !after_prefix || atom.sort == Sort::BOOLEAN,
        (Formula::Quantified(..), _) => after_prefix,
        _ => matches!(part, Formula::Constant(_) | Formula::Not(_)),
    };
    out.push_str(if bare { "" } else { "(" });
    with_stack(|| formula(printer, part, out));
    out.push_str(if bare { "" } else { ")" });
}

/// The keyword and the formula of a statement that says what `input` says.
pub fn body(printer: &Printer, input: &InputFormula) -> (&'static str, String) {
    let sorted = input.formula.binders().any(|binder| binder.sort != Sort::INDIVIDUAL);
    let (keyword, shown) = match input.language {
        Language::Cnf if !sorted => ("cnf", input.formula.matrix()),
        Language::Tcf => ("tcf", &input.formula),
        Language::Tff | Language::Cnf => ("tff", &input.formula),
        Language::Fof | Language::Plain | Language::Rule => ("fof", &input.formula),
    };
    let mut out = String::new();
    formula(printer, shown, &mut out);
    (keyword, out)
}

/// `name: type`.
pub fn typing(printer: &Printer, declared: Symbol) -> String {
    let info = printer.signature.info(declared);
    let args: Vec<_> = info.args.iter().map(|&arg| sort(printer, arg)).collect();
    let (name, result) = (symbol(printer, declared), sort(printer, info.result));
    match &args[..] {
        [] => format!("{name}: {result}"),
        [only] => format!("{name}: {only} > {result}"),
        _ => format!("{name}: ({}) > {result}", args.join(" * ")),
    }
}
