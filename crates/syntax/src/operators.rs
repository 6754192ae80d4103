//! Writing terms with the operators of a [`Dialect`].

use unfail_logic::{Dialect, Notation, Operator};
use unfail_term::{Symbol, Term, TermExt};

use crate::Printer;
use crate::prover9::{self, CONS, NIL};

/// The operator at the root of a term, if it is written with one.
pub fn root_operator(printer: &Printer, dialect: &Dialect, term: &Term) -> Option<Operator> {
    let info = printer.signature.info(term.root()?);
    dialect.operator(&info.name, info.args.len())
}

/// Whether an operator needs a space to stay apart from its operand.
pub fn is_word(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphanumeric() || "$_".contains(c))
}

enum Piece<'a> {
    Text(&'a str),
    /// A term, and whether it goes in parentheses.
    Term(&'a Term, bool),
}

pub fn term(printer: &Printer, dialect: &Dialect, term: &Term, out: &mut String) {
    let writer = Writer { printer, dialect };
    let mut pending = vec![Piece::Term(term, false)];
    while let Some(piece) = pending.pop() {
        // The pieces go on the stack in reading order, and are then turned round.
        let first = pending.len();
        match piece {
            Piece::Text(text) => out.push_str(text),
            Piece::Term(term, true) => {
                pending.extend([Piece::Text("("), Piece::Term(term, false), Piece::Text(")")]);
            }
            Piece::Term(term, false) => match root_operator(printer, dialect, term) {
                Some(operator) => writer.operation(term, operator, &mut pending),
                None if writer.is(term, CONS, 2) || writer.is(term, NIL, 0) => {
                    writer.list(term, &mut pending);
                }
                None => writer.application(term, out, &mut pending),
            },
        }
        pending[first..].reverse();
    }
}

struct Writer<'a> {
    printer: &'a Printer<'a>,
    dialect: &'a Dialect,
}

impl<'a> Writer<'a> {
    fn name(&self, term: &Term) -> &'a str {
        term.root().map_or("", |root| self.printer.signature.name(root))
    }

    fn is_prover9(&self) -> bool {
        self.printer.notation() == Notation::Prover9
    }

    fn is(&self, term: &Term, name: &str, arity: usize) -> bool {
        self.is_prover9() && self.name(term) == name && term.args().count() == arity
    }

    fn operation(&self, term: &'a Term, operator: Operator, pending: &mut Vec<Piece<'a>>) {
        let (name, mut args) = (self.name(term), term.args());
        let inner = |arg| root_operator(self.printer, self.dialect, arg);
        let space = Piece::Text(if is_word(name) { " " } else { "" });
        let (Some(first), second) = (args.next(), args.next()) else { return };
        if let Some(second) = second {
            // Only a chain of one operator is sure to group as it was declared.
            let operand = |arg, room: u16| {
                let room = if self.name(arg) == name { room } else { operator.precedence - 1 };
                Piece::Term(arg, inner(arg).is_some_and(|inner| inner.precedence > room))
            };
            let [left, right] =
                [operand(first, operator.left_room()), operand(second, operator.right_room())];
            let [before, after] = [Piece::Text(" "), Piece::Text(" ")];
            pending.extend([left, before, Piece::Text(name), after, right]);
        } else if operator.fixity.is_prefix() {
            let is_sign = self.is_prover9() && prover9::is_special(self.name(first));
            let operand = Piece::Term(first, is_sign || inner(first).is_some());
            pending.extend([Piece::Text(name), space, operand]);
        } else {
            let primes = name == "'"
                && inner(first) == Some(operator)
                && self.name(first) == name
                && operator.left_room() == operator.precedence
                && !self.dialect.operators.keys().any(|known| known.starts_with("''"));
            let operand = Piece::Term(first, !primes && inner(first).is_some());
            pending.extend([operand, space, Piece::Text(name)]);
        }
    }

    fn list(&self, mut term: &'a Term, pending: &mut Vec<Piece<'a>>) {
        pending.push(Piece::Text("["));
        let mut separator = "";
        while self.is(term, CONS, 2) {
            let mut args = term.args();
            let (Some(head), Some(tail)) = (args.next(), args.next()) else { break };
            pending.extend([Piece::Text(separator), Piece::Term(head, false)]);
            (term, separator) = (tail, ",");
        }
        if !self.is(term, NIL, 0) {
            pending.extend([Piece::Text(":"), Piece::Term(term, false)]);
        }
        pending.push(Piece::Text("]"));
    }

    fn application(&self, term: &'a Term, out: &mut String, pending: &mut Vec<Piece<'a>>) {
        let name = match term.as_var() {
            Some(var) => self.printer.variable(var),
            None => self.printer.symbol(Symbol(term[0].head())),
        };
        let enclosed =
            term.len() == 1 && self.is_prover9() && prover9::wants_operand(self.dialect, &name);
        out.extend([if enclosed { "(" } else { "" }, &name, if enclosed { ")" } else { "" }]);
        for (index, arg) in term.args().enumerate() {
            pending.push(Piece::Text(if index == 0 { "(" } else { "," }));
            pending.push(Piece::Term(arg, false));
        }
        pending.extend((term.len() > 1).then_some(Piece::Text(")")));
    }
}
