//! Terms in a module's mixfix notation, with parentheses wherever precedence could matter.

use unfail_module::{Module, Statement};
use unfail_term::{Signature, Term, TermExt};

use super::grammar::ARGUMENT_PRECEDENCE;
use super::lexer::pieces;

/// `signature` may extend the module's. The further symbols are written in prefix form.
pub fn show_term(
    module: &Module,
    signature: &Signature,
    term: &Term,
    variables: &[String],
) -> String {
    enum Piece<'a> {
        Text(&'a str),
        Term(&'a Term),
    }
    let mixfix = |term: &Term| {
        let own = term.root().filter(|f| f.index() < module.signature.len());
        own.map(|f| pieces(signature.name(f))).filter(|parts| parts.contains(&"_"))
    };
    let is_open =
        |term: &Term| mixfix(term).is_some_and(|parts| parts[0] == "_" || parts.ends_with(&["_"]));
    let precedence = |term: &Term| {
        mixfix(term).and(term.root()).and_then(|f| module.operator(f).precedence).unwrap_or(0)
    };
    let (mut out, mut pending) = (String::new(), vec![Piece::Term(term)]);
    while let Some(piece) = pending.pop() {
        let term = match piece {
            Piece::Text(text) => {
                out.push_str(text);
                continue;
            }
            Piece::Term(term) => term,
        };
        let Some(root) = term.root() else {
            out.push_str(&variables[term.var_bound() as usize - 1]);
            continue;
        };
        let mut sequence = Vec::new();
        let argument = |arg, wrap: bool| {
            [
                Piece::Text(if wrap { "(" } else { "" }),
                Piece::Term(arg),
                Piece::Text(if wrap { ")" } else { "" }),
            ]
        };
        if let Some(parts) = mixfix(term) {
            let mut args = term.args();
            for (at, part) in parts.into_iter().enumerate() {
                sequence.extend((at > 0).then_some(Piece::Text(" ")));
                match if part == "_" { args.next() } else { None } {
                    Some(arg) => {
                        sequence.extend(argument(arg, is_open(arg) || precedence(arg) > 0))
                    }
                    None => sequence.push(Piece::Text(part)),
                }
            }
        } else {
            sequence.push(Piece::Text(signature.name(root)));
            let several = signature.arity(root) > 1;
            for (at, arg) in term.args().enumerate() {
                sequence.push(Piece::Text(if at == 0 { "(" } else { ", " }));
                let has_comma = mixfix(arg).is_some_and(|parts| parts.contains(&","));
                let splits = several && has_comma && is_open(arg);
                sequence.extend(argument(arg, splits || precedence(arg) > ARGUMENT_PRECEDENCE));
            }
            sequence.extend((term.len() > 1).then_some(Piece::Text(")")));
        }
        pending.extend(sequence.into_iter().rev());
    }
    out
}

/// An equation without its keyword and period.
pub fn statement(module: &Module, statement: &Statement) -> String {
    let show = |term: &Term| show_term(module, &module.signature, term, &statement.rule.names);
    let mut text = format!("{} = {}", show(&statement.rule.lhs), show(&statement.rule.rhs));
    for (at, condition) in statement.conditions.iter().enumerate() {
        let (word, sign) =
            (if at == 0 { "if" } else { "/\\" }, if condition.is_match { ":=" } else { "=" });
        text += &format!(" {word} {} {sign} {}", show(&condition.left), show(&condition.right));
    }
    text
}
