//! Writing formulas and problems as Prover9 reads them.

use std::fmt::Write;

use unfail_logic::{Connective, Dialect, Fixity, Formula, Problem, Quantifier, with_stack};
use unfail_term::{Equation, Term};

use super::lexer::is_word_char;
use super::table::{self, BUILT_IN, FIXITIES, LOOSEST, MEANINGS, Meaning, wants_operand};
use crate::Printer;
use crate::operators::{self, is_word, root_operator};

/// A text, and the precedence of its outermost operator, or 0.
struct Phrase(String, u16);

impl Phrase {
    fn within(self, room: u16) -> String {
        if self.1 <= room { self.0 } else { format!("({})", self.0) }
    }
}

fn dialect<'a>(printer: &Printer<'a>) -> &'a Dialect {
    printer.dialect.unwrap_or(&BUILT_IN)
}

/// Whether a name is a variable without a quantifier.
pub fn is_variable(printer: &Printer, name: &str) -> bool {
    table::is_variable(dialect(printer), name) && name.chars().all(is_word_char)
}

/// The usual names of variables. `v` is the join.
pub fn letters(printer: &Printer) -> [&'static str; 6] {
    match dialect(printer).has_prolog_variables {
        true => ["X", "Y", "Z", "U", "V", "W"],
        false => ["x", "y", "z", "u", "w", "vv"],
    }
}

pub fn term(printer: &Printer, term: &Term, out: &mut String) {
    operators::term(printer, dialect(printer), term, out);
}

fn term_phrase(printer: &Printer, whole: &Term) -> Phrase {
    let mut text = String::new();
    term(printer, whole, &mut text);
    let root = root_operator(printer, dialect(printer), whole);
    Phrase(text, root.map_or(0, |operator| operator.precedence))
}

/// A side of a rule, where an arrow must not be bare.
pub fn side(printer: &Printer, side: &Term, out: &mut String) {
    out.push_str(&term_phrase(printer, side).within(699));
}

/// Applies a connective or equality, whichever symbol and fixity the file has given it.
fn connect(printer: &Printer, meaning: Meaning, mut parts: Vec<Phrase>) -> Phrase {
    let (dialect, name) = (dialect(printer), meaning.symbol(dialect(printer)));
    let operator = dialect.operator(name, meaning.arity());
    // Only `&` and `|` have more than two parts, and they are read however they are grouped.
    if parts.len() > 2 && operator.is_none_or(|operator| operator.fixity == Fixity::Infix) {
        let second = parts.split_off(parts.len() / 2);
        let half = |mut half: Vec<Phrase>| match half.len() {
            1 => half.remove(0),
            _ => connect(printer, meaning, half),
        };
        parts = vec![half(parts), half(second)];
    }
    let Some(operator) = operator else {
        let args: Vec<String> = parts.into_iter().map(|part| part.0).collect();
        return Phrase(format!("{name}({})", args.join(",")), 0);
    };
    let is_unary = meaning.arity() == 1;
    let operand = |part: Phrase| match is_unary && super::is_special(&part.0) {
        true => format!("({})", part.0),
        false => part.within(if is_unary { 0 } else { operator.precedence - 1 }),
    };
    let text = parts.into_iter().map(operand).collect::<Vec<_>>().join(&format!(" {name} "));
    let space = if is_word(name) { " " } else { "" };
    let text = match operator.fixity {
        fixity if fixity.is_prefix() => format!("{name}{space}{text}"),
        fixity if fixity.is_postfix() => format!("{text}{space}{name}"),
        _ => text,
    };
    Phrase(text, operator.precedence)
}

fn literal_phrase(printer: &Printer, atom: &Equation, positive: bool) -> Phrase {
    match printer.as_predicate(atom) {
        Some(atom) if positive => term_phrase(printer, atom),
        Some(atom) => connect(printer, Meaning::Not, vec![term_phrase(printer, atom)]),
        None => {
            let meaning = if positive { Meaning::Equal } else { Meaning::Unequal };
            connect(printer, meaning, atom.sides().map(|side| term_phrase(printer, side)).into())
        }
    }
}

pub fn literal(printer: &Printer, atom: &Equation, positive: bool, out: &mut String) {
    out.push_str(&literal_phrase(printer, atom, positive).0);
}

fn phrase(printer: &Printer, formula: &Formula) -> Phrase {
    let dialect = dialect(printer);
    let parts = || formula.parts().map(|part| with_stack(|| phrase(printer, part))).collect();
    let (meaning, is_negated) = match formula {
        Formula::Constant(value) => {
            let name = if *value { Meaning::True } else { Meaning::False }.symbol(dialect);
            let phrase = Phrase(name.to_owned(), wants_operand(dialect, name).into());
            return Phrase(phrase.within(0), 0);
        }
        Formula::Atom(atom) => return literal_phrase(printer, atom, true),
        Formula::Not(body) => match &**body {
            Formula::Atom(atom) => return literal_phrase(printer, atom, false),
            _ => (Meaning::Not, false),
        },
        Formula::Quantified(quantifier, binders, body) => {
            let is_all = *quantifier == Quantifier::Forall;
            let word = if is_all { Meaning::All } else { Meaning::Exists }.symbol(dialect);
            let mut text = String::new();
            binders.iter().for_each(|b| _ = write!(text, "{word} {} ", printer.variable(b.var)));
            let room = if matches!(**body, Formula::Quantified(..)) { LOOSEST } else { 0 };
            return Phrase(text + &with_stack(|| phrase(printer, body)).within(room), LOOSEST);
        }
        Formula::And(_) => (Meaning::And, false),
        Formula::Or(_) => (Meaning::Or, false),
        Formula::Binary(Connective::Implies, ..) => (Meaning::Implies, false),
        Formula::Binary(Connective::ImpliedBy, ..) => (Meaning::ImpliedBy, false),
        Formula::Binary(Connective::Iff, ..) => (Meaning::Iff, false),
        Formula::Binary(Connective::Xor, ..) => (Meaning::Iff, true),
        Formula::Binary(Connective::Nand, ..) => (Meaning::And, true),
        Formula::Binary(Connective::Nor, ..) => (Meaning::Or, true),
    };
    let phrase = connect(printer, meaning, parts());
    if is_negated { connect(printer, Meaning::Not, vec![phrase]) } else { phrase }
}

/// Leading universal quantifiers are understood.
pub fn formula(printer: &Printer, formula: &Formula, out: &mut String) {
    out.push_str(&phrase(printer, formula.matrix()).0);
}

/// A disjunction of literals.
pub fn clause(printer: &Printer, literals: &[(&Equation, bool)]) -> String {
    let mut parts: Vec<Phrase> =
        literals.iter().map(|&(atom, positive)| literal_phrase(printer, atom, positive)).collect();
    if parts.len() == 1 { parts.remove(0).0 } else { connect(printer, Meaning::Or, parts).0 }
}

/// The commands that set up the printer's dialect.
pub fn declarations(printer: &Printer) -> String {
    let (dialect, mut out) = (dialect(printer), String::new());
    if dialect.has_prolog_variables {
        out.push_str("set(prolog_style_variables).\n");
    }
    let moved = MEANINGS.iter().filter(|entry| entry.0.symbol(dialect) != entry.2);
    // A role can take the symbol of another only once that has left it.
    let is_wanted = |usual: &str| moved.clone().any(|entry| entry.0.symbol(dialect) == usual);
    for (_, role, ..) in moved.clone().filter(|entry| is_wanted(entry.2)) {
        let _ = writeln!(out, "redeclare({role}, $former_{role}).");
    }
    for (meaning, role, ..) in moved.clone() {
        let _ = writeln!(out, "redeclare({role}, \"{}\").", meaning.symbol(dialect));
    }
    for (name, operators) in &dialect.operators {
        let (before, is_moved) = (BUILT_IN.operators.get(name), is_wanted(name));
        if name.starts_with("$former_") || before == Some(operators) && !is_moved {
            continue;
        }
        let is_lost =
            |arity: usize| operators[arity].is_none() && before.is_some_and(|b| b[arity].is_some());
        if is_moved || is_lost(0) || is_lost(1) || *operators == [None; 2] {
            let _ = writeln!(out, "op(ordinary, \"{name}\").");
        }
        for operator in operators.iter().flatten() {
            let (kind, _) = FIXITIES[operator.fixity as usize];
            let _ = writeln!(out, "op({}, {kind}, \"{name}\").", operator.precedence);
        }
    }
    out
}

/// A formula with its label and its full stop.
pub fn statement(printer: &Printer, whole: &Formula, name: &str) -> String {
    let is_bare = name.chars().all(is_word_char) && !wants_operand(dialect(printer), name);
    let name = if is_bare { name.to_owned() } else { format!("\"{}\"", name.replace('"', "'")) };
    let parts = vec![phrase(printer, whole.matrix()), Phrase(format!("label({name})"), 0)];
    connect(printer, Meaning::Attribute, parts).0 + "."
}

/// The text of a problem that was read in this language.
pub fn problem(printer: &Printer, problem: &Problem) -> String {
    let mut out = declarations(printer);
    let is_goal = |input: &unfail_logic::InputFormula| input.role.is_conjecture();
    for list in problem.formulas.chunk_by(|a, b| is_goal(a) == is_goal(b)) {
        let name = if is_goal(&list[0]) { "goals" } else { "assumptions" };
        let _ = writeln!(out, "formulas({name}).");
        for input in list {
            let printer = printer.named(&input.variables);
            let _ = writeln!(out, "  {}", statement(&printer, &input.formula, &input.name));
        }
        out.push_str("end_of_list.\n");
    }
    out
}
