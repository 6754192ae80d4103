//! What follows the formula in a statement: its source, and other information.

use unfail_logic::{MAX_FORMULA_DEPTH, with_stack};

use super::lexer::{Kind, Token};
use super::statement::expected;
use crate::read::formula_too_deep;
use crate::{Diagnostic, Source};

/// A general term of TPTP, such as `inference(rule, [status(thm)], [c1, c2])`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum General {
    /// A word, number, variable or quoted name, without quotes, and its arguments if it has any.
    Term(String, Vec<General>),
    List(Vec<General>),
    /// `left:right`.
    Colon(Box<General>, Box<General>),
    /// The text of `$fof(…)` and the like.
    Formula(String),
}

impl General {
    /// The name, if this is one without arguments.
    pub fn as_word(&self) -> Option<&str> {
        match self {
            General::Term(name, args) if args.is_empty() => Some(name),
            _ => None,
        }
    }

    /// The arguments, if this is an application of `functor`.
    pub fn args_of(&self, functor: &str) -> Option<&[General]> {
        match self {
            General::Term(name, args) if name == functor => Some(args),
            _ => None,
        }
    }

    pub fn as_list(&self) -> Option<&[General]> {
        match self {
            General::List(items) => Some(items),
            _ => None,
        }
    }
}

const HELP: &str = "what follows the formula and a comma is its source; \
                    join parts of the formula with `&` or `|`";

/// Parses balanced tokens that end with the statement's parenthesis.
pub fn parse(source: &Source, tokens: &[Token]) -> Result<Vec<General>, Diagnostic> {
    if tokens.is_empty() {
        return Ok(Vec::new());
    }
    Parser { source, tokens, at: 0 }.items(")", 0)
}

struct Parser<'a> {
    source: &'a Source,
    tokens: &'a [Token<'a>],
    at: usize,
}

impl Parser<'_> {
    fn take(&mut self, sign: &str) -> bool {
        let found = self.tokens[self.at].sign() == sign;
        self.at += usize::from(found);
        found
    }

    fn items(&mut self, closer: &str, depth: usize) -> Result<Vec<General>, Diagnostic> {
        let mut items = Vec::new();
        loop {
            items.push(with_stack(|| self.term(depth + 1))?);
            if self.take(closer) {
                return Ok(items);
            }
            if !self.take(",") {
                let what = format!("`,` or `{closer}`");
                return Err(expected(self.source, self.tokens[self.at], &what).with_help(HELP));
            }
        }
    }

    fn term(&mut self, depth: usize) -> Result<General, Diagnostic> {
        let token = self.tokens[self.at];
        if depth > MAX_FORMULA_DEPTH {
            return Err(formula_too_deep(self.source, token.start));
        }
        self.at += 1;
        let term = match token.kind {
            Kind::Sign("[") if self.take("]") => General::List(Vec::new()),
            Kind::Sign("[") => General::List(self.items("]", depth)?),
            Kind::Sign(_) => return Err(expected(self.source, token, "a source").with_help(HELP)),
            Kind::Dollar if self.take("(") => {
                let mut open = 1;
                while open > 0 {
                    let sign = self.tokens[self.at].sign();
                    open += i64::from(sign == "(") - i64::from(sign == ")");
                    self.at += 1;
                }
                let end = self.tokens[self.at - 1].end();
                General::Formula(self.source.text()[token.start..end].to_owned())
            }
            _ if self.take("(") => General::Term(token.value().into(), self.items(")", depth)?),
            _ => General::Term(token.value().into(), Vec::new()),
        };
        if !self.take(":") {
            return Ok(term);
        }
        Ok(General::Colon(Box::new(term), Box::new(with_stack(|| self.term(depth + 1))?)))
    }
}
