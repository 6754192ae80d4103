//! Running the `tptp` crate's parsers on a list of tokens.

use std::borrow::Cow;
use std::cell::Cell;

use nom::error::{ErrorKind, ParseError};
use tptp::Parse;

use super::lexer::{Kind, Token, unescape};
use crate::diagnostic::cite;
use crate::read::term_too_deep;
use crate::{Diagnostic, MAX_TERM_DEPTH, Source};

thread_local! {
    /// How little input was left at the furthest failure. The crate discards the errors of
    /// optional parts, and those are usually the ones that matter.
    static LEAST_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

pub struct Furthest;

impl ParseError<&[u8]> for Furthest {
    fn from_error_kind(input: &[u8], _: ErrorKind) -> Furthest {
        LEAST_LEFT.set(LEAST_LEFT.get().min(input.len()));
        Furthest
    }

    fn append(_: &[u8], _: ErrorKind, other: Furthest) -> Furthest {
        other
    }
}

/// An ASCII copy of some tokens, with each at the same distance from the first as in the source.
/// So a name that the crate returns is found again, as the user spelled it, by its address.
pub struct Masked<'a> {
    pub source: &'a Source,
    pub start: usize,
    bytes: Vec<u8>,
    /// If the tokens are not in the source's order: each, after its place in `bytes`.
    moved: Vec<(usize, Token<'a>)>,
}

fn mask(token: &Token, room: &mut [u8]) {
    match token.kind {
        Kind::Sign(sign) => room[..sign.len()].copy_from_slice(sign.as_bytes()),
        Kind::Operator => room.fill(b'a'),
        Kind::Quoted if token.is_backquoted() => room.fill(b'a'),
        Kind::Quoted | Kind::Distinct => {
            room.fill(b'_');
            room[0] = token.text.as_bytes()[0];
            room[room.len() - 1] = room[0];
        }
        _ => room.copy_from_slice(token.text.as_bytes()),
    }
}

impl<'a> Masked<'a> {
    /// The last token only marks the end.
    pub fn new(source: &'a Source, tokens: &[Token]) -> Masked<'a> {
        let start = tokens[0].start;
        let mut bytes = vec![b' '; tokens[tokens.len() - 1].start - start];
        for token in &tokens[..tokens.len() - 1] {
            mask(token, &mut bytes[token.start - start..token.end() - start]);
        }
        // The crate's parsers are streaming ones, and look one byte ahead.
        bytes.push(0);
        Masked { source, start, bytes, moved: Vec::new() }
    }

    /// Like [`new`](Self::new), for tokens in any order.
    pub fn reordered(source: &'a Source, tokens: &[Token<'a>]) -> Masked<'a> {
        let (mut bytes, mut moved) = (Vec::new(), Vec::new());
        for token in &tokens[..tokens.len() - 1] {
            let at = bytes.len();
            bytes.resize(at + token.text.len() + 1, b' ');
            mask(token, &mut bytes[at..at + token.text.len()]);
            moved.push((at, *token));
        }
        moved.push((bytes.len(), tokens[tokens.len() - 1]));
        bytes.push(0);
        Masked { source, start: tokens[0].start, bytes, moved }
    }

    /// The token that was moved to this index of `bytes`, and how far the index is inside it.
    fn moved_to(&self, index: usize) -> Option<(Token<'a>, usize)> {
        let (at, token) = *self.moved[..self.moved.partition_point(|m| m.0 <= index)].last()?;
        Some((token, index - at))
    }

    fn place(&self, index: usize) -> usize {
        self.moved_to(index).map_or(self.start + index, |(token, inside)| token.start + inside)
    }

    fn index(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.bytes.as_ptr().addr()
    }

    /// Lets the crate take a distinct object for a quoted name.
    pub fn disguise(&mut self, object: Token) {
        self.bytes[object.start - self.start] = b'\'';
        self.bytes[object.end() - 1 - self.start] = b'\'';
    }

    pub fn hide(&mut self, token: Token) {
        self.bytes[token.start - self.start..token.end() - self.start].fill(b' ');
    }

    /// Parses all of the text, or gives the offset where that fails.
    pub fn parse<'m, T: Parse<'m, Furthest>>(&'m self) -> Result<T, usize> {
        LEAST_LEFT.set(self.bytes.len());
        if let Ok((rest, tree)) = T::parse(&self.bytes) {
            let rest = rest.trim_ascii_start();
            if rest == [0] {
                return Ok(tree);
            }
            LEAST_LEFT.set(LEAST_LEFT.get().min(rest.len()));
        }
        Err(self.place(self.bytes.len() - LEAST_LEFT.get().max(1)))
    }

    /// Where a part of a parse tree stands in the source.
    pub fn offset(&self, part: &str) -> usize {
        self.place(self.index(part))
    }

    /// The user's spelling of a name in a parse tree.
    pub fn name(&self, part: &str) -> Cow<'a, str> {
        let spelled = match self.moved_to(self.index(part)) {
            Some((token, _)) if token.kind == Kind::Operator => return token.text.into(),
            _ => &self.source.text()[self.offset(part)..][..part.len()],
        };
        // What stood in quotes is masked by `_`, so a backquote there is part of the name.
        match spelled.strip_prefix('`') {
            Some(word) if part.starts_with('a') => word.into(),
            _ => unescape(spelled),
        }
    }
}

/// Runs `work` on a stack that holds the crate's recursion over these tokens.
pub fn with_room<R>(
    source: &Source,
    tokens: &[Token],
    work: impl FnOnce() -> Result<R, Diagnostic>,
) -> Result<R, Diagnostic> {
    /// The crate's frames for one level take up to 3.5 KB, and 16 KB without optimisation.
    const LEVEL: usize = if cfg!(debug_assertions) { 24 << 10 } else { 6 << 10 };
    // A negation or a quantifier nests what follows it, up to the next binary connective.
    let (mut outer, mut base, mut depth, mut deepest) = (Vec::new(), 0, 0, 0);
    for token in tokens {
        match token.sign() {
            "(" | "[" => {
                outer.push((base, depth));
                depth += 1;
                base = depth;
            }
            ")" | "]" => (base, depth) = outer.pop().unwrap_or_default(),
            "~" | "!" | "?" => depth += 1,
            "&" | "|" | "," => depth = base,
            _ => {}
        }
        // The formula around the deepest term takes a few levels too.
        if depth > MAX_TERM_DEPTH + unfail_logic::MAX_FORMULA_DEPTH {
            return Err(term_too_deep(source, token.start));
        }
        deepest = deepest.max(depth);
    }
    let room = (deepest + 16) * LEVEL;
    unfail_term::platform::maybe_grow(room, room + (256 << 10), work)
}

/// Explains why parsing `tokens` stopped at `offset`.
pub fn explain(source: &Source, tokens: &[Token], offset: usize) -> Diagnostic {
    let index = tokens.partition_point(|token| token.end() <= offset).min(tokens.len() - 1);
    let token = tokens[index];
    let previous = index.checked_sub(1).map(|index| tokens[index]);
    let after = previous.map_or("(", |previous| previous.sign());
    let after_operand = matches!(after, "" | ")");
    let mut earlier = tokens[..index].iter().rev().map(Token::sign);
    let in_binders = earlier.find(|sign| matches!(*sign, "[" | "]")) == Some("[");
    let help = match (token.kind, token.sign()) {
        (Kind::Lower, _) if in_binders && !after_operand => {
            "a variable begins with a capital letter"
        }
        (_, ":") if in_binders => "only tff and tcf give variables a sort",
        _ if matches!(after, "!" | "?" | "]") || in_binders => {
            "a quantifier is written `![X, Y]: formula` or `?[X]: formula`"
        }
        (_, "(") if previous.is_some_and(|previous| previous.kind == Kind::Upper) => {
            "a word with a capital is a variable and takes no arguments; use a small letter"
        }
        (_, "*" | "+" | "-" | "/" | "\\" | "^" | "<" | ">") => {
            "an operator stands between terms, or write a function such as `mult(X, Y)`"
        }
        (_, "==" | ":=") => "equality is written `=`",
        (_, "->" | "-->") => "implication is written `=>`",
        (_, "&" | "|") if after == token.sign() => "the connectives are `&` and `|`, not doubled",
        (_, ")") if after == "(" && index > 0 => "a constant is written without parentheses",
        (_, "=" | "!=") if after_operand => {
            "an equation has two sides, and each is a term without parentheses around it"
        }
        _ if previous.is_some_and(|previous| previous.kind == Kind::Upper)
            && !tokens[..index - 1].last().is_some_and(|t| matches!(t.sign(), "=" | "!="))
            && matches!(token.kind, Kind::Sign(_)) =>
        {
            "a word with a capital is a variable, and a variable alone is not a formula"
        }
        (_, "&" | "|" | "=>" | "<=" | "<=>" | "<~>" | "~|" | "~&") if after_operand => {
            "connectives have no precedence in TPTP: add parentheses, as in `(a & b) => c`"
        }
        _ if after_operand => "a comma or a connective may be missing before this",
        _ => "a term or a formula is missing before this",
    };
    let message = match token.text {
        "" => "the text ends too early".to_owned(),
        text => format!("unexpected {}", cite(text)),
    };
    source.syntax_error(token.start, message).with_help(help)
}
