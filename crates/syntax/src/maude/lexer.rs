//! Maude's tokens. Only white space and `( ) [ ] { } ,` separate them.

use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::{Diagnostic, Source};

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// 1 for an opening parenthesis, -1 for a closing one.
    pub fn nesting(&self) -> isize {
        isize::from(self.text == "(") - isize::from(self.text == ")")
    }

    pub fn expected(&self, source: &Source, wanted: &str) -> Diagnostic {
        source.syntax_error(self.start, format!("expected {wanted}, found {}", cite(self.text)))
    }
}

pub fn is_special(c: char) -> bool {
    "()[]{},".contains(c)
}

pub fn tokens(source: &Source) -> Result<Vec<Token<'_>>, Diagnostic> {
    let text = source.text();
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start_matches(is_blank));
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let unclosed = |what| source.syntax_error(start, format!("this {what} is never closed"));
        let is_comment = rest.starts_with("***") || rest.starts_with("---");
        let length = if is_comment {
            comment_length(rest).ok_or_else(|| unclosed("comment"))?
        } else if first == '"' {
            string_length(rest).ok_or_else(|| unclosed("string"))?
        } else if is_special(first) {
            1
        } else {
            word_length(rest)
        };
        let token = Token { text: &rest[..length], start };
        if !is_comment {
            if let Some(at) = token.text.find(|c: char| c.is_control() && c != '\t') {
                return Err(source.syntax_error(start + at, "a name holds a control character"));
            }
            tokens.push(token);
        }
        rest = rest[length..].trim_start_matches(is_blank);
    }
    Ok(tokens)
}

/// A comment runs to the end of its line, or if it begins with a parenthesis, to the matching one.
fn comment_length(text: &str) -> Option<usize> {
    if !text[3..].trim_start_matches([' ', '\t']).starts_with('(') {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (mut depth, mut escaped) = (0, false);
    for (at, c) in text.char_indices() {
        if !escaped {
            depth += i64::from(c == '(') - i64::from(c == ')');
            if c == ')' && depth == 0 {
                return Some(at + 1);
            }
        }
        escaped = c == '`';
    }
    None
}

fn string_length(text: &str) -> Option<usize> {
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1).take_while(|&(_, c)| c != '\n') {
        if c == '"' && !escaped {
            return Some(at + 1);
        }
        escaped = c == '\\' && !escaped;
    }
    None
}

/// A backquote keeps a special character inside a word.
fn word_length(text: &str) -> usize {
    let mut escaped = false;
    let ends = |c: char| {
        let ends = is_blank(c) || (is_special(c) && !escaped);
        escaped = c == '`';
        ends
    };
    text.find(ends).unwrap_or(text.len())
}

/// The tokens and underscores that the name of an operator is written with.
pub fn pieces(name: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for mut word in name.split(['`', ' ']) {
        while let Some(first) = word.chars().next() {
            let stands_alone = |c: char| c == '_' || is_special(c);
            let length =
                if stands_alone(first) { 1 } else { word.find(stands_alone).unwrap_or(word.len()) };
            pieces.push(&word[..length]);
            word = &word[length..];
        }
    }
    pieces
}

/// One spelling for all the ways to write a name: a backquote only where two words meet.
pub fn canonical_name(pieces: &[&str]) -> String {
    let is_word = |piece: &str| !piece.starts_with(|c: char| c == '_' || is_special(c));
    let mut name = String::new();
    for (at, piece) in pieces.iter().enumerate() {
        if at > 0 && is_word(piece) && is_word(pieces[at - 1]) {
            name.push('`');
        }
        name.push_str(piece);
    }
    name
}
