//! Writing the plain notation.

use std::borrow::Cow;

use unfail_logic::{Connective, Formula, InputFormula, Language, Quantifier, with_stack};
use unfail_term::{Equation, Symbol, SymbolKind, Term, TermExt};

use super::label::{goal_name, has_quantifier};
use super::paper::print::{self as paper, is_own_sign, is_own_word};
use super::token::{is_identifier, is_infix, is_label_char};
use crate::Printer;
use crate::decode::is_blank;
use crate::tptp::print::in_quotes;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    /// A variable, a constant or `f(…)`.
    Closed,
    Prefix,
    Postfix,
    Infix,
}

pub fn fixity(printer: &Printer, symbol: Option<Symbol>) -> Fixity {
    let Some(info) = symbol.map(|symbol| printer.signature.info(symbol)) else {
        return Fixity::Closed;
    };
    match (info.name.as_str(), info.args.len()) {
        (name, arity) if printer.paper.is_some_and(|paper| !is_own_sign(paper, name, arity)) => {
            Fixity::Closed
        }
        ("-" | "~" | "¬", 1) => Fixity::Prefix,
        ("'" | "⁻¹", 1) => Fixity::Postfix,
        (name, 2) if is_infix(name) => Fixity::Infix,
        _ => Fixity::Closed,
    }
}

pub fn symbol<'a>(printer: &Printer<'a>, symbol: Symbol) -> Cow<'a, str> {
    let info = printer.signature.info(symbol);
    let is_word = info.kind != SymbolKind::Distinct
        && is_identifier(&info.name)
        && !printer.is_variable(&info.name)
        && printer.paper.is_none_or(|paper| is_own_word(paper, &info.name, info.args.len()));
    match info.kind {
        SymbolKind::True => "true".into(),
        _ if is_word || fixity(printer, Some(symbol)) != Fixity::Closed => {
            info.name.as_str().into()
        }
        _ => in_quotes(&info.name, '"').into(),
    }
}

enum Piece<'a> {
    Text(&'a str),
    /// A term, and whether it goes in parentheses.
    Term(&'a Term, bool),
}

/// A chain of one operator keeps its parentheses, since they are what associativity is about.
pub fn term(printer: &Printer, term: &Term, out: &mut String) {
    if let Some(paper) = printer.paper {
        return paper::term(printer, paper, term, printer.is_explicit, out);
    }
    let name = |term: &Term| term.root().map_or("", |root| printer.signature.name(root));
    let mut pending = vec![Piece::Term(term, false)];
    while let Some(piece) = pending.pop() {
        let term = match piece {
            Piece::Text(text) => {
                out.push_str(text);
                continue;
            }
            Piece::Term(term, true) => {
                pending.extend([Piece::Text(")"), Piece::Term(term, false), Piece::Text("(")]);
                continue;
            }
            Piece::Term(term, false) => term,
        };
        let outer = fixity(printer, term.root());
        let operand = |arg| {
            let inner = fixity(printer, TermExt::root(arg));
            let enclosed = match (outer, inner) {
                (Fixity::Closed, _) | (_, Fixity::Closed) => false,
                _ if printer.continues(term, arg) => false,
                (Fixity::Infix, Fixity::Infix) => {
                    printer.is_explicit || (name(term), name(arg)) != ("+", "*")
                }
                (Fixity::Infix, _) => false,
                _ => !(outer == Fixity::Postfix && name(term) == "'" && name(arg) == "'"),
            };
            Piece::Term(arg, enclosed)
        };
        // The pieces go on the stack in reading order, and are then turned round.
        let first = pending.len();
        let mut args = term.args().map(operand);
        let operator = Piece::Text(name(term));
        match outer {
            Fixity::Prefix => pending.extend([operator].into_iter().chain(args)),
            Fixity::Postfix => pending.extend(args.chain([operator])),
            Fixity::Infix => {
                pending.extend(args.next());
                pending
                    .extend([Piece::Text(" "), operator, Piece::Text(" ")].into_iter().chain(args));
            }
            Fixity::Closed => {
                match term.as_var() {
                    Some(var) => out.push_str(&printer.variable(var)),
                    None => out.push_str(&symbol(printer, Symbol(term[0].head()))),
                }
                for (index, arg) in args.enumerate() {
                    pending.extend([Piece::Text(if index == 0 { "(" } else { ", " }), arg]);
                }
                pending.extend((term.len() > 1).then_some(Piece::Text(")")));
            }
        }
        pending[first..].reverse();
    }
}

fn enclose_if(enclosed: bool, out: &mut String, write: impl FnOnce(&mut String)) {
    out.push_str(if enclosed { "(" } else { "" });
    write(out);
    out.push_str(if enclosed { ")" } else { "" });
}

fn has_root(printer: &Printer, term: &Term, names: &[&str]) -> bool {
    term.root().is_some_and(|root| names.contains(&printer.signature.name(root)))
}

/// A side of a rule, where an arrow must not be bare.
pub fn side(printer: &Printer, side: &Term, out: &mut String) {
    enclose_if(has_root(printer, side, &["->", "→", "⟶"]), out, |out| term(printer, side, out));
}

pub fn literal(printer: &Printer, atom: &Equation, positive: bool, out: &mut String) {
    if let Some(predicate) = printer.as_predicate(atom) {
        out.push_str(if positive { "" } else { "not " });
        return term(printer, predicate, out);
    }
    for (side, after) in [(&atom.lhs, if positive { " = " } else { " != " }), (&atom.rhs, "")] {
        enclose_if(has_root(printer, side, &["&", "|"]), out, |out| term(printer, side, out));
        out.push_str(after);
    }
}

pub fn formula(printer: &Printer, formula: &Formula, out: &mut String) {
    // Variables that the reader takes for such need no quantifier in front.
    let shown = match formula {
        Formula::Quantified(Quantifier::Forall, binders, body)
            if binders.iter().all(|b| printer.is_free_variable(&printer.variable(b.var))) =>
        {
            body
        }
        _ => formula,
    };
    signed(printer, shown, true, Level::Open, out);
}

/// How loose a formula may be without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Literal,
    /// Parts with `&` or with `or` between them.
    Junction,
    /// An implication or a quantifier, as after `=>`.
    Implication,
    Open,
}

/// Writes the formula or its negation with the few connectives that the notation has.
fn signed(printer: &Printer, formula: &Formula, positive: bool, room: Level, out: &mut String) {
    let (parts, conjunction): (Vec<(&Formula, bool)>, bool) = match formula {
        Formula::Constant(value) => {
            return out.push_str(if *value == positive { "true" } else { "false" });
        }
        Formula::Atom(atom) => return literal(printer, atom, positive, out),
        Formula::Not(body) => return with_stack(|| signed(printer, body, !positive, room, out)),
        Formula::Quantified(quantifier, binders, body) => {
            return enclose_if(room < Level::Implication, out, |out| {
                let universal = (*quantifier == Quantifier::Forall) == positive;
                out.push_str(if universal { "forall" } else { "exists" });
                for binder in binders {
                    out.push(' ');
                    out.push_str(&printer.variable(binder.var));
                }
                out.push_str(". ");
                with_stack(|| signed(printer, body, positive, Level::Open, out));
            });
        }
        Formula::And(parts) => (parts.iter().map(|part| (part, positive)).collect(), positive),
        Formula::Or(parts) => (parts.iter().map(|part| (part, positive)).collect(), !positive),
        Formula::Binary(connective @ (Connective::Iff | Connective::Xor), left, right) => {
            return enclose_if(room < Level::Open, out, |out| {
                with_stack(|| signed(printer, left, true, Level::Junction, out));
                out.push_str(" <=> ");
                let same = (*connective == Connective::Iff) == positive;
                with_stack(|| signed(printer, right, same, Level::Junction, out));
            });
        }
        Formula::Binary(connective, left, right) => {
            let (left_sign, right_sign, conjunction) = match connective {
                Connective::Implies => (false, true, false),
                Connective::ImpliedBy => (true, false, false),
                other => (false, false, *other == Connective::Nor),
            };
            let parts = vec![(&**left, left_sign == positive), (&**right, right_sign == positive)];
            (parts, conjunction == positive)
        }
    };
    // A disjunction that the user wrote as one stays one.
    if !conjunction && positive && matches!(formula, Formula::Or(_)) {
        return enclose_if(room < Level::Junction, out, |out| {
            for (index, &(part, _)) in parts.iter().enumerate() {
                out.push_str(if index > 0 { " or " } else { "" });
                with_stack(|| signed(printer, part, true, Level::Literal, out));
            }
        });
    }
    // Any other is an implication from the negations of all its parts but the last.
    let level = if conjunction { Level::Junction } else { Level::Implication };
    enclose_if(room < level, out, |out| {
        for (index, &(part, sign)) in parts.iter().enumerate() {
            let concludes = !conjunction && index + 1 == parts.len();
            let (separator, sign, room) = match (conjunction, concludes) {
                (_, true) => (" => ", sign, Level::Implication),
                (false, _) if parts.len() == 2 => ("", !sign, Level::Junction),
                _ => (" & ", sign == conjunction, Level::Literal),
            };
            out.push_str(if index > 0 { separator } else { "" });
            with_stack(|| signed(printer, part, sign, room, out));
        }
    });
}

/// `goal:` alone gives the name `goal` only to a file's only goal.
pub fn statement(printer: &Printer, input: &InputFormula, has_one_goal: bool) -> String {
    let name = &input.name;
    let is_bare = name.chars().all(is_label_char)
        && name.trim_matches(is_blank) == name
        && !has_quantifier(name);
    let quoted = |name: &str| if is_bare { name.to_owned() } else { in_quotes(name, '"') };
    let label = match (input.role.is_conjecture(), goal_name(name)) {
        (true, Some(own)) if name == "goal" && has_one_goal || own == name => quoted(name),
        (true, _) => format!("goal {}", quoted(name)),
        (false, None) if !name.eq_ignore_ascii_case("vars") => quoted(name),
        (false, _) => quoted(&format!("axiom {name}")),
    };
    match input.formula.as_equation() {
        Some(rule) if input.language == Language::Rule => {
            format!("{label}: {}", printer.rule(rule))
        }
        _ => format!("{label}: {}", printer.formula(&input.formula)),
    }
}
