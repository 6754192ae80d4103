//! The tokens of TPTP.

use std::borrow::Cow;

use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::{Diagnostic, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lower,
    Upper,
    /// `$word` or `$$word`.
    Dollar,
    /// `'any text'`, or `` `Word ``, which is `'Word'`.
    Quoted,
    Distinct,
    Number,
    /// Punctuation or an operator, in its ASCII spelling.
    Sign(&'static str),
    /// In Twee's dialect, a run of signs that TPTP lacks.
    Operator,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
}

impl<'a> Token<'a> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn sign(&self) -> &'static str {
        match self.kind {
            Kind::Sign(sign) => sign,
            _ => "",
        }
    }

    /// The function that it names in Twee's dialect.
    pub fn operator(&self) -> Option<&'a str> {
        match self.kind {
            Kind::Operator => Some(self.text),
            Kind::Sign(sign @ ("->" | "-->" | "==")) => Some(sign),
            Kind::Sign(sign) => (sign.len() == 1 && "*><+-@^#/\\".contains(sign)).then_some(sign),
            _ => None,
        }
    }

    /// Whether it is an operator such as `⁻¹`, which can only follow its operand.
    pub fn is_raised(&self) -> bool {
        self.kind == Kind::Operator && self.text.starts_with(is_raised)
    }

    pub fn is_backquoted(&self) -> bool {
        self.text.starts_with('`')
    }

    /// The text without quotes and escapes.
    pub fn value(&self) -> Cow<'a, str> {
        match self.kind {
            Kind::Quoted if self.is_backquoted() => self.text[1..].into(),
            Kind::Quoted | Kind::Distinct => unescape(&self.text[1..self.text.len() - 1]),
            _ => self.text.into(),
        }
    }
}

pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut chars = text.chars();
    let mut value = String::new();
    while let Some(c) = chars.next() {
        value.push(if c == '\\' { chars.next().unwrap_or(c) } else { c });
    }
    value.into()
}

/// The length of the quoted name that `text` begins with, or the cause and remedy of its fault.
pub fn quoted_length(text: &str) -> Result<usize, (usize, &'static str, &'static str)> {
    let bytes = text.as_bytes();
    let mut at = 1;
    loop {
        match bytes.get(at) {
            Some(&byte) if byte == bytes[0] => return Ok(at + 1),
            Some(b'\\') if matches!(bytes.get(at + 1), Some(&b) if b == b'\\' || b == bytes[0]) => {
                at += 2;
            }
            Some(b'\\') => {
                return Err((at, "a backslash escapes only itself and the quote", "write `\\\\`"));
            }
            None | Some(b'\n') => {
                return Err((0, "this quote is not closed", "close it on the same line"));
            }
            Some(_) => at += 1,
        }
    }
}

/// Longer signs come before their prefixes.
const SIGNS: [&str; 39] = [
    "(", ")", ",", ".", "[", "]", "<=>", "<~>", "-->", "=>", "<=", "!=", "~|", "~&", ":=", "==",
    "!>", "?*", "->", "=", "|", "&", "~", "!", "?", ":", "*", ">", "<", "+", "-", "@", "^", "{",
    "}", "#", "/", "\\", ";",
];

/// No spelling is longer in ASCII than in UTF-8.
fn unicode_sign(c: char) -> Option<&'static str> {
    Some(match c {
        '¬' => "~",
        '∧' => "&",
        '∨' => "|",
        '⇒' | '⟹' | '→' => "=>",
        '⇐' | '⟸' | '←' => "<=",
        '⇔' | '⟺' | '↔' => "<=>",
        '≠' => "!=",
        '≈' => "=",
        '∀' => "!",
        '∃' => "?",
        '×' => "*",
        _ => return None,
    })
}

fn is_raised(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '⁰' | '⁴'..='⁻' | '′' | '″')
}

/// Whether a sign is a prefix even where it touches the operator before it.
pub fn is_prefix_sign(c: char) -> bool {
    matches!(c, '-' | '−' | '¬')
}

/// Whether a character can be part of an operator in Twee's dialect.
fn is_symbol(c: char) -> bool {
    match c.is_ascii() {
        true => "+-*/\\^<>=~&|!?@#".contains(c),
        false => {
            let is_text = c.is_alphanumeric() || c.is_control() || is_blank(c) || is_raised(c);
            !is_text && !"≠≈∀∃‘’“”´–\u{fffd}".contains(c) && !matches!(c, '\u{300}'..='\u{36f}')
        }
    }
}

/// The first token of a text that begins with an operator or a connective of Twee's dialect.
fn operator(text: &str) -> (Kind, usize) {
    const LONGEST: usize = 32;
    let length = |is_inside: &dyn Fn(usize, char) -> bool| {
        let inside = text.char_indices().take(LONGEST);
        inside.take_while(|&(at, c)| at == 0 || is_inside(at, c)).map(|(_, c)| c.len_utf8()).sum()
    };
    if text.starts_with(is_raised) {
        return (Kind::Operator, length(&|_, c| is_raised(c) && c != '⁻'));
    }
    let mut run: &str = &text[..length(&|at, c| is_symbol(c) && !text[at..].starts_with("/*"))];
    let connectives = ["<=>", "<~>", "=>", "<=", "!=", "~|", "~&", "=", "|", "&", "~", "!", "?"];
    let is_unary = |rest: &str| rest.chars().all(|c| is_prefix_sign(c) || "~!?".contains(c));
    if let Some(sign) = connectives.iter().find(|s| run.strip_prefix(**s).is_some_and(is_unary)) {
        return (Kind::Sign(sign), sign.len());
    }
    // `X+-Y` is `X + -Y`, and `X +- Y` has the operator `+-`.
    let (first, rest) = run.split_at(run.chars().next().map_or(0, char::len_utf8));
    if rest.chars().all(is_prefix_sign) && !text[run.len()..].starts_with(is_blank) {
        run = first;
    }
    let sign = SIGNS.iter().find(|sign| **sign == run || (**sign, run) == ("-", "−"));
    (sign.map_or(Kind::Operator, |sign| Kind::Sign(sign)), run.len())
}

pub struct Lexer<'a> {
    pub source: &'a Source,
    at: usize,
    /// How many parentheses are open.
    depth: isize,
    is_twee: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source) -> Lexer<'a> {
        Lexer { source, at: 0, depth: 0, is_twee: false }
    }

    /// Reads Twee's dialect if `is_twee`.
    pub fn with_dialect(source: &'a Source, is_twee: bool) -> Lexer<'a> {
        Lexer { is_twee, ..Lexer::new(source) }
    }

    /// Nothing at the end of the file.
    pub fn token(&mut self) -> Result<Option<Token<'a>>, Diagnostic> {
        self.skip_ignored()?;
        let (start, rest) = (self.at, &self.source.text()[self.at..]);
        let Some(first) = rest.chars().next() else { return Ok(None) };
        let bytes = rest.as_bytes();
        let word = |from: usize| {
            let is_inside = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
            from + bytes[from..].iter().take_while(is_inside).count()
        };
        let (kind, length) = match bytes {
            [b'a'..=b'z', ..] => (Kind::Lower, word(1)),
            [b'A'..=b'Z', ..] => (Kind::Upper, word(1)),
            [b'`', b'A'..=b'Z', ..] => (Kind::Quoted, word(1)),
            [b'$', b'$', ..] => (Kind::Dollar, word(2)),
            [b'$', ..] => (Kind::Dollar, word(1)),
            [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => (Kind::Number, number(bytes)),
            [b'\'', b'\'', ..] => {
                return Err((self.source.syntax_error(start, "a quoted name cannot be empty"))
                    .with_help("a quote inside a name is written `\\'`"));
            }
            [b'\'' | b'"', ..] => {
                let length = quoted_length(rest).map_err(|(at, cause, help)| {
                    self.source.syntax_error(start + at, cause).with_help(help)
                })?;
                (if first == '"' { Kind::Distinct } else { Kind::Quoted }, length)
            }
            _ if self.is_twee && (is_symbol(first) || is_raised(first)) => operator(rest),
            _ => {
                match SIGNS.iter().find(|s| s.as_bytes()[0] == bytes[0] && rest.starts_with(**s)) {
                    Some(sign) => (Kind::Sign(sign), sign.len()),
                    None => {
                        let sign = unicode_sign(first).ok_or_else(|| self.stray(first))?;
                        (Kind::Sign(sign), first.len_utf8())
                    }
                }
            }
        };
        self.at += length;
        self.depth += isize::from(first == '(') - isize::from(first == ')');
        Ok(Some(Token { kind, start, text: &rest[..length] }))
    }

    fn skip_ignored(&mut self) -> Result<(), Diagnostic> {
        let text = self.source.text();
        loop {
            let rest = text[self.at..].trim_start_matches(is_blank);
            self.at = text.len() - rest.len();
            self.at += match rest.as_bytes() {
                [b'%', ..] => rest.find('\n').unwrap_or(rest.len()),
                // E begins its comments so. But in a formula, `#[X]:` binds a variable.
                [b'#', ..]
                    if (self.at == 0 || text.as_bytes()[self.at - 1] == b'\n')
                        && !(self.depth > 0 && rest[1..].trim_start().starts_with('[')) =>
                {
                    rest.find('\n').unwrap_or(rest.len())
                }
                [b'/', b'*', ..] => {
                    4 + rest[2..].find("*/").ok_or_else(|| {
                        (self.source.syntax_error(self.at, "this comment is not closed"))
                            .with_help("end it with `*/`")
                    })?
                }
                _ => return Ok(()),
            };
        }
    }

    fn stray(&self, c: char) -> Diagnostic {
        let help = match c {
            '‘' | '’' | '“' | '”' | '`' | '´' => {
                "use straight quotes: 'name' or \"object\""
            }
            '_' => "a variable begins with a capital letter, and a symbol with a small one",
            _ if c.is_alphanumeric() => "put a name with such characters in single quotes",
            _ => "delete it, or put it in a name in single quotes",
        };
        let shown = cite(c.encode_utf8(&mut [0; 4]));
        let message = format!("the character {shown} (U+{:04X}) has no meaning here", c as u32);
        self.source.syntax_error(self.at, message).with_help(help)
    }
}

/// The length of an integer, a fraction or a real number.
fn number(bytes: &[u8]) -> usize {
    let mut at = 1;
    loop {
        at += match bytes[at..] {
            [b'0'..=b'9', ..] => 1,
            [b'.' | b'/' | b'e' | b'E', b'0'..=b'9', ..] => 2,
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 3,
            _ => return at,
        };
    }
}
