//! Cutting a file into statements, and those into tokens.

use std::borrow::Cow;

use unfail_term::Deadline;

use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::{Diagnostic, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// A run of signs, which may hold several operators.
    Special,
    Quoted,
    Open,
    Close,
    OpenList,
    CloseList,
    Comma,
    Colon,
    Stop,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
    pub has_comma: bool,
}

impl<'a> Token<'a> {
    pub fn is_symbol(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Special | Kind::Quoted)
    }

    /// Whether it is a parenthesis that holds several terms.
    pub fn has_arguments(&self) -> bool {
        self.kind == Kind::Open && self.has_comma
    }

    /// The symbol, with a word processor's signs put back. `"a"` keeps its quotes, and is not `a`.
    pub fn name(&self) -> Cow<'a, str> {
        match self.kind {
            _ if self.text.is_ascii() => self.text.into(),
            Kind::Quoted => format!("\"{}\"", self.value()).into(),
            _ => self.text.chars().map(respell).collect(),
        }
    }

    /// The name without quotes, as commands and labels take it.
    pub fn value(&self) -> Cow<'a, str> {
        if self.kind != Kind::Quoted {
            return self.name();
        }
        let mut inner = self.text.chars();
        let _ = (inner.next(), inner.next_back());
        inner.as_str().into()
    }
}

fn respell(c: char) -> char {
    match c {
        '’' | '‘' | '′' => '\'',
        '−' | '–' | '‐' | '‑' => '-',
        _ => c,
    }
}

pub fn is_word_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '$' || c == '_'
}

pub fn is_special_char(c: char) -> bool {
    "+-*/\\^<>=`~?@&|!#';".contains(c)
}

/// Whether a symbol is made of signs.
pub fn is_special(name: &str) -> bool {
    name.starts_with(is_special_char)
}

pub fn unexpected(source: &Source, found: Token, wanted: &str) -> Diagnostic {
    let shown = if found.text.is_empty() { "the end".to_owned() } else { cite(found.text) };
    source.syntax_error(found.start, format!("expected {wanted}, found {shown}"))
}

pub struct Lexer<'a> {
    source: &'a Source,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source) -> Lexer<'a> {
        Lexer { source, at: 0 }
    }

    /// The tokens up to and with the next full stop, with balanced brackets. Nothing at the end.
    pub fn statement(&mut self, deadline: &Deadline) -> Result<Option<Vec<Token<'a>>>, Diagnostic> {
        let tokens = self.up_to_stop(deadline)?;
        match tokens[..] {
            [only] if only.text.is_empty() => Ok(None),
            [first, .., last] if last.text.is_empty() => Err(self
                .source
                .syntax_error(first.start, "the file ends in the middle of this statement")
                .with_help("every statement ends with a full stop")),
            _ => Ok(Some(tokens)),
        }
    }

    /// Like [`statement`](Self::statement), but the end of the text is a full stop without text.
    pub fn up_to_stop(&mut self, deadline: &Deadline) -> Result<Vec<Token<'a>>, Diagnostic> {
        let (mut tokens, mut open): (Vec<Token>, Vec<usize>) = (Vec::new(), Vec::new());
        loop {
            if tokens.len().is_multiple_of(4096) && deadline.expired() {
                return Err(Diagnostic::interrupted());
            }
            let token = self.token(!open.is_empty())?;
            let innermost = open.last().map(|&index| &mut tokens[index]);
            match (token.kind, innermost) {
                (Kind::Open | Kind::OpenList, _) => open.push(tokens.len()),
                (Kind::Comma, Some(bracket)) => bracket.has_comma = true,
                (Kind::Close, Some(Token { kind: Kind::Open, .. }))
                | (Kind::CloseList, Some(Token { kind: Kind::OpenList, .. })) => drop(open.pop()),
                (Kind::Close | Kind::CloseList | Kind::Stop, Some(bracket)) => {
                    let closer = if bracket.kind == Kind::Open { "`)`" } else { "`]`" };
                    return Err(unexpected(self.source, token, closer)
                        .with_help(format!("a `{}` is still open", bracket.text)));
                }
                (Kind::Close | Kind::CloseList, None) => {
                    let message = format!("this `{}` closes nothing", token.text);
                    return Err((self.source.syntax_error(token.start, message))
                        .with_help("delete it, or add the bracket that opens"));
                }
                _ => {}
            }
            tokens.push(token);
            if token.kind == Kind::Stop {
                return Ok(tokens);
            }
        }
    }

    fn token(&mut self, is_in_brackets: bool) -> Result<Token<'a>, Diagnostic> {
        self.skip_ignored()?;
        let (start, rest) = (self.at, &self.source.text()[self.at..]);
        let run = |from: usize, is_inside: fn(char) -> bool| {
            rest[from..].find(|c| !is_inside(c)).map_or(rest.len(), |length| from + length)
        };
        let (kind, length) = match rest.chars().next() {
            None => (Kind::Stop, 0),
            Some('.') => (Kind::Stop, 1),
            Some('(') => (Kind::Open, 1),
            Some(')') => (Kind::Close, 1),
            Some('[') => (Kind::OpenList, 1),
            Some(']') => (Kind::CloseList, 1),
            Some(',') => (Kind::Comma, 1),
            Some(':') => (Kind::Colon, 1),
            Some('"' | '“' | '”' | '„') => (Kind::Quoted, self.quoted_length(rest)?),
            Some(c) if is_word_char(c) => {
                let digits = run(0, |c| c.is_ascii_digit());
                match rest.as_bytes()[digits..] {
                    // Settings and weights may have a fraction.
                    [b'.', b'0'..=b'9', ..] if digits > 0 && is_in_brackets => {
                        (Kind::Word, run(digits + 1, is_word_char))
                    }
                    _ => (Kind::Word, run(0, is_word_char)),
                }
            }
            Some(c) if is_special_char(respell(c)) => {
                (Kind::Special, run(0, |c| is_special_char(respell(c))))
            }
            Some(c) => return Err(self.stray(c)),
        };
        self.at += length;
        Ok(Token { kind, start, text: &rest[..length], has_comma: false })
    }

    fn quoted_length(&self, text: &str) -> Result<usize, Diagnostic> {
        let ends = if text.starts_with('"') { "\"\n" } else { "\"“”\n" };
        match text.char_indices().skip(1).find(|&(_, c)| ends.contains(c)) {
            Some((at, quote)) if quote != '\n' => Ok(at + quote.len_utf8()),
            _ => Err((self.source.syntax_error(self.at, "this quote is not closed"))
                .with_help("close it on the same line")),
        }
    }

    fn skip_ignored(&mut self) -> Result<(), Diagnostic> {
        let text = self.source.text();
        loop {
            let rest = text[self.at..].trim_start_matches(is_blank);
            self.at = text.len() - rest.len();
            self.at += if rest.starts_with("%BEGIN") {
                "END%".len()
                    + rest.find("END%").ok_or_else(|| {
                        (self.source.syntax_error(self.at, "this comment is not closed"))
                            .with_help("`%BEGIN` makes a comment of everything up to `END%`")
                    })?
            } else if rest.starts_with('%') {
                rest.find('\n').unwrap_or(rest.len())
            } else {
                return Ok(());
            };
        }
    }

    fn stray(&self, c: char) -> Diagnostic {
        let help = match c {
            '¬' => "write `-`",
            '∧' => "write `&` between formulas, and `^` between terms",
            '∨' => "write `|` between formulas, and `v` between terms",
            '→' | '⇒' | '⟹' => "write `->`",
            '↔' | '⇔' | '⟺' => "write `<->`",
            '≠' => "write `!=`",
            '≤' => "write `<=`",
            '∀' | '∃' => "write `all x` or `exists x`",
            '·' | '⋅' | '×' | '∗' | '∘' => "write `*`",
            '⁻' => "an inverse is usually written `x'`",
            _ => "delete it, or put the name that holds it in double quotes",
        };
        let shown = cite(c.encode_utf8(&mut [0; 4]));
        let message = format!("the character {shown} (U+{:04X}) has no meaning here", c as u32);
        self.source.syntax_error(self.at, message).with_help(help)
    }
}
