//! The statements outside lists, and the two that change the syntax: `op` and `redeclare`.

use unfail_logic::{Dialect, Operator, Problem};

use super::lexer::{Kind, Token, is_special_char, is_word_char};
use super::parser::LONGEST_SIGN;
use super::table::{FIXITIES, LOOSEST, MEANINGS, Meaning};
use crate::diagnostic::cite;
use crate::scope::{is_predicate, symbols_named};
use crate::{Diagnostic, Source};

/// `name(argument, …).` Operators stand in it as plain symbols, so it is not parsed as a term.
pub struct Command<'a> {
    pub source: &'a Source,
    pub name: Token<'a>,
    pub args: Vec<&'a [Token<'a>]>,
}

impl<'a> Command<'a> {
    /// Nothing if the statement has another shape.
    pub fn of(source: &'a Source, tokens: &'a [Token<'a>]) -> Option<Command<'a>> {
        let &[name, Token { kind: Kind::Open, .. }, ref inner @ .., close, _] = tokens else {
            return None;
        };
        let (mut args, mut start, mut depth) = (Vec::new(), 0, 0usize);
        for (index, token) in inner.iter().enumerate() {
            match token.kind {
                Kind::Open | Kind::OpenList => depth += 1,
                Kind::Close | Kind::CloseList => depth = depth.checked_sub(1)?,
                Kind::Comma if depth == 0 => {
                    args.push(&inner[start..index]);
                    start = index + 1;
                }
                _ => {}
            }
        }
        args.push(&inner[start..]);
        (name.kind == Kind::Word && close.kind == Kind::Close).then_some(Command {
            source,
            name,
            args,
        })
    }

    pub fn malformed(&self, example: &str) -> Diagnostic {
        let message = format!("{} has the wrong arguments", cite(self.name.text));
        self.source.syntax_error(self.name.start, message).with_help(format!("write `{example}.`"))
    }

    pub fn only_word(&self) -> Result<Token<'a>, Diagnostic> {
        match self.args[..] {
            [&[word]] if word.kind == Kind::Word => Ok(word),
            _ => Err(self.malformed(&format!("{}(name)", self.name.text))),
        }
    }

    /// The symbol that a token names, with or without quotes.
    fn symbol(&self, token: Token) -> Result<String, Diagnostic> {
        let name = token.value();
        let is_sign = name.len() <= LONGEST_SIGN && name.chars().all(is_special_char);
        if !name.is_empty() && (is_sign || name.chars().all(is_word_char)) {
            return Ok(name.into_owned());
        }
        let message = format!("{} cannot be an operator", cite(token.text));
        Err(self.source.syntax_error(token.start, message).with_help(format!(
            "an operator is a word, or up to {LONGEST_SIGN} of the signs +-*/\\^<>=`~?@&|!#';"
        )))
    }

    /// Takes in `op(precedence, type, symbols)`.
    pub fn declare_operators(&self, dialect: &mut Dialect) -> Result<(), Diagnostic> {
        let malformed = || self.malformed("op(400, infix_left, [\"*\", \"/\"])");
        let (operator, symbols) = match self.args[..] {
            [[kind], symbols] | [[_], [kind], symbols] if kind.text == "ordinary" => {
                (None, symbols)
            }
            [&[precedence], &[kind], symbols] => (Some(self.operator(precedence, kind)?), symbols),
            _ => return Err(malformed()),
        };
        let symbols = match symbols {
            [open, inner @ .., _] if open.kind == Kind::OpenList => inner,
            _ => symbols,
        };
        for symbol in symbols.split(|token| token.kind == Kind::Comma) {
            let &[symbol] = symbol else { return Err(malformed()) };
            let name = self.symbol(symbol)?;
            match operator {
                Some(operator) => dialect.declare(&name, operator),
                None => drop(dialect.operators.insert(name, [None; 2])),
            }
        }
        Ok(())
    }

    fn operator(&self, precedence: Token, kind: Token) -> Result<Operator, Diagnostic> {
        let number = precedence.text.parse().ok().filter(|number| (1..LOOSEST).contains(number));
        let number = number.ok_or_else(|| {
            (self.source.syntax_error(precedence.start, "expected a precedence from 1 to 999"))
                .with_help("a lower number binds tighter; `=` has 700, and `*` has 500")
        })?;
        let &(_, fixity) = FIXITIES.iter().find(|f| f.0 == kind.text).ok_or_else(|| {
            let message = format!("{} is no type of operator", cite(kind.text));
            let types = FIXITIES.map(|(name, _)| name).join(", ");
            (self.source.syntax_error(kind.start, message))
                .with_help(format!("the types are {types} and ordinary"))
        })?;
        Ok(Operator { precedence: number, fixity })
    }

    /// Takes in `redeclare(role, symbol)`. The new symbol is parsed as the old one was.
    pub fn redeclare(&self, dialect: &mut Dialect, problem: &Problem) -> Result<(), Diagnostic> {
        let [&[role], &[symbol]] = self.args[..] else {
            return Err(self.malformed("redeclare(negation, \"~\")"));
        };
        let Some(&(meaning, role, ..)) = MEANINGS.iter().find(|entry| entry.1 == role.text) else {
            let roles = MEANINGS.map(|entry| entry.1).join(", ");
            return Err((self.source)
                .syntax_error(role.start, format!("{} is no role", cite(role.text)))
                .with_help(format!("the roles are {roles}")));
        };
        let (name, signature) = (self.symbol(symbol)?, &problem.signature);
        if Meaning::of(dialect, &name).is_some_and(|other| other != meaning)
            || symbols_named(signature, &name).any(|symbol| is_predicate(signature, symbol))
        {
            let message = format!("{} has another meaning already", cite(&name));
            return Err((self.source.input_error(symbol.start, message))
                .with_help("give that meaning another symbol first"));
        }
        let old = dialect.operator(meaning.symbol(dialect), meaning.arity());
        dialect.operators.entry(name.clone()).or_default();
        old.into_iter().for_each(|operator| dialect.declare(&name, operator));
        dialect.redeclared.insert(role, name);
        Ok(())
    }
}
