//! The statements and tokens of the plain notation.

use std::borrow::Cow;

use unfail_term::Deadline;
use unicode_normalization::char::is_combining_mark;

use super::label::begins_with_quantifier;
use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::tptp::{quoted_length, unescape};
use crate::{Diagnostic, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// A name in double quotes, which is never a variable or a keyword.
    Quoted,
    Operator,
    Postfix,
    Open,
    Close,
    Comma,
    Equal,
    Unequal,
    Implies,
    Iff,
    Forall,
    Exists,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
    /// How many tokens this one spans: with all up to its partner, if it opens a parenthesis.
    pub span: usize,
    /// Whether it is `=` or `!=`, or opens parentheses that hold one.
    pub has_relation: bool,
}

impl<'a> Token<'a> {
    pub fn new(kind: Kind, start: usize, text: &'a str) -> Token<'a> {
        let has_relation = matches!(kind, Kind::Equal | Kind::Unequal);
        Token { kind, start, text, span: 1, has_relation }
    }

    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_operator(&self, text: &str) -> bool {
        self.kind == Kind::Operator && self.text == text
    }

    pub fn name(&self) -> Cow<'a, str> {
        match self.kind {
            Kind::Quoted => unescape(&self.text[1..self.text.len() - 1]),
            Kind::Operator | Kind::Postfix => respell(self.text),
            _ => self.text.into(),
        }
    }
}

/// Word processors put these in the place of the minus and the prime.
pub fn respell(operator: &str) -> Cow<'_, str> {
    match operator.contains(['−', '–', '’', '′']) {
        true => operator.replace(['−', '–'], "-").replace(['’', '′'], "'").into(),
        false => operator.into(),
    }
}

pub fn is_prefix(c: char) -> bool {
    matches!(c, '-' | '~' | '¬' | '−' | '–')
}

fn is_superscript(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '\u{2070}'..='\u{207f}')
}

fn is_word_char(c: char) -> bool {
    match c.is_ascii() {
        true => c.is_ascii_alphanumeric() || c == '_',
        false => {
            (c.is_alphanumeric() && !is_superscript(c))
                || is_combining_mark(c)
                || "⊤⊥∅∞".contains(c)
        }
    }
}

fn is_operator_char(c: char) -> bool {
    !(is_word_char(c)
        || is_blank(c)
        || c.is_control()
        || is_superscript(c)
        || "()[]{},#\"'’′‘“”∀∃\u{fffd}".contains(c))
}

fn reserved(text: &str) -> Option<Kind> {
    Some(match text {
        "=" | "≈" => Kind::Equal,
        "!=" | "≠" | "≉" => Kind::Unequal,
        "=>" | "⇒" | "⟹" => Kind::Implies,
        "<=>" | "⇔" | "⟺" => Kind::Iff,
        "forall" => Kind::Forall,
        "exists" => Kind::Exists,
        _ => return None,
    })
}

/// One of the letters u to z, with optional digits.
pub fn is_usual_variable(name: &str) -> bool {
    let mut chars = name.chars();
    matches!(chars.next(), Some('u'..='z')) && chars.all(|c| matches!(c, '0'..='9' | '₀'..='₉'))
}

/// Whether the name is read as one word.
pub fn is_identifier(name: &str) -> bool {
    // `2x` is more likely a product than a name.
    let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
    name.starts_with(|first: char| {
        is_number || !(first.is_ascii_digit() || is_combining_mark(first))
    }) && name.chars().all(is_word_char)
        && reserved(name).is_none()
}

/// Whether the name, with a space on each side, is read as one infix operator.
pub fn is_infix(name: &str) -> bool {
    !matches!(name, "" | ":")
        && name.chars().all(is_operator_char)
        && reserved(name.trim_end_matches(is_prefix)).is_none()
        && respell(name) == name
}

pub fn is_label_char(c: char) -> bool {
    is_word_char(c) || "-.'’".contains(c) || (is_blank(c) && c != '\n')
}

pub struct Statement<'a> {
    pub start: usize,
    /// What stands before the colon.
    pub label: Option<Cow<'a, str>>,
    /// With balanced parentheses.
    pub tokens: Vec<Token<'a>>,
}

pub struct Lexer<'a> {
    source: &'a Source,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source) -> Lexer<'a> {
        Lexer { source, at: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.source.text()[self.at..]
    }

    fn skip(&mut self, is_skipped: impl Fn(char) -> bool) {
        self.at = self.source.text().len() - self.rest().trim_start_matches(is_skipped).len();
    }

    pub fn statement(&mut self, deadline: &Deadline) -> Result<Option<Statement<'a>>, Diagnostic> {
        self.skip(is_blank);
        while self.rest().starts_with(['#', '%']) {
            self.skip(|c| c != '\n');
            self.skip(is_blank);
        }
        if self.rest().is_empty() {
            return Ok(None);
        }
        let (start, label) = (self.at, self.label());
        let mut tokens: Vec<Token> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        loop {
            if tokens.len().is_multiple_of(4096) && deadline.expired() {
                return Err(Diagnostic::interrupted());
            }
            self.skip(|c| is_blank(c) && c != '\n');
            let is_complete = |last: &Token| {
                matches!(last.kind, Kind::Word | Kind::Quoted | Kind::Postfix | Kind::Close)
            };
            match self.rest().chars().next() {
                None => break,
                Some('\n') if open.is_empty() && tokens.last().is_some_and(is_complete) => break,
                Some('\n') => self.at += 1,
                Some('#') => self.skip(|c| c != '\n'),
                Some(first) => {
                    let token =
                        self.token(first, tokens.last(), open.last().map(|&at| tokens[at]))?;
                    tokens.push(token);
                    self.match_parentheses(&mut tokens, &mut open)?;
                }
            }
        }
        match open.last() {
            Some(&at) => Err(self.unclosed(tokens[at])),
            None => Ok(Some(Statement { start, label, tokens })),
        }
    }

    fn unclosed(&self, open: Token) -> Diagnostic {
        (self.source.syntax_error(open.start, "this parenthesis is never closed"))
            .with_help("add the missing `)`")
    }

    /// Takes the last token into account.
    fn match_parentheses(
        &self,
        tokens: &mut [Token],
        open: &mut Vec<usize>,
    ) -> Result<(), Diagnostic> {
        let last = tokens.len() - 1;
        let mut has_relation = tokens[last].has_relation;
        if tokens[last].kind == Kind::Close {
            let partner = open.pop().ok_or_else(|| {
                (self.source.syntax_error(tokens[last].start, "this parenthesis was never opened"))
                    .with_help("remove it, or add the missing `(`")
            })?;
            tokens[partner].span = last + 1 - partner;
            has_relation = tokens[partner].has_relation;
        }
        if let Some(&around) = open.last() {
            tokens[around].has_relation |= has_relation;
        }
        if tokens[last].kind == Kind::Open {
            open.push(last);
        }
        Ok(())
    }

    /// Reads `label:`, `"label":` or `goal "label":`, if the statement begins so.
    fn label(&mut self) -> Option<Cow<'a, str>> {
        let rest = self.rest();
        let mut end = rest.find(|c| !is_label_char(c))?;
        if rest[end..].starts_with(',') && begins_with_quantifier(&rest[..end]) {
            // A full stop after a comma ends the quantifier, and a formula follows.
            end += rest[end..].find(|c| c == '.' || (c != ',' && !is_label_char(c)))?;
        }
        let mut label = Cow::from(rest[..end].trim_end_matches(is_blank));
        if rest[end..].starts_with('"') {
            let length = quoted_length(&rest[end..]).ok()?;
            label =
                format!("{}{}", &rest[..end], unescape(&rest[end + 1..end + length - 1])).into();
            end += length;
        }
        let after = rest[end..].strip_prefix(':')?;
        // `x :: y` and `x :- y` have operators, and `name:-x` has a label.
        let is_attached = !rest[..end].ends_with(is_blank);
        let is_operator =
            after.starts_with(|c| is_operator_char(c) && !(is_attached && is_prefix(c)));
        if label.is_empty() || is_operator {
            return None;
        }
        self.at += end + 1;
        Some(label)
    }

    fn token(
        &mut self,
        first: char,
        previous: Option<&Token>,
        open: Option<Token>,
    ) -> Result<Token<'a>, Diagnostic> {
        let (start, rest) = (self.at, self.rest());
        let run = |is_inside: fn(char) -> bool| {
            &rest[..rest.find(|c| !is_inside(c)).unwrap_or(rest.len())]
        };
        let fault = |at, message: &str, help: &str| {
            self.source.syntax_error(start + at, message).with_help(help)
        };
        let after_operand = previous.is_some_and(|t| {
            matches!(t.kind, Kind::Word | Kind::Quoted | Kind::Postfix | Kind::Close)
        });
        let (kind, length) = match first {
            '(' => (Kind::Open, 1),
            ')' => (Kind::Close, 1),
            ',' => (Kind::Comma, 1),
            '∀' => (Kind::Forall, first.len_utf8()),
            '∃' => (Kind::Exists, first.len_utf8()),
            '\'' | '’' | '′' => (Kind::Postfix, first.len_utf8()),
            '⁻' if rest.starts_with("⁻¹") => (Kind::Postfix, "⁻¹".len()),
            '"' if rest.starts_with("\"\"") => {
                return Err(fault(0, "a name cannot be empty", "two primes are written `''`"));
            }
            '"' => (Kind::Quoted, quoted_length(rest).map_err(|(at, m, help)| fault(at, m, help))?),
            _ if is_word_char(first) => {
                let word = run(is_word_char);
                if reserved(word).is_none() && !is_identifier(word) {
                    let help = "a name begins with a letter, and a product needs its operator";
                    return Err(fault(0, &format!("{} is not a name", cite(word)), help));
                }
                (reserved(word).unwrap_or(Kind::Word), word.len())
            }
            _ if is_prefix(first) && !after_operand => (Kind::Operator, first.len_utf8()),
            _ if is_operator_char(first) => {
                let operator = without_prefixes(run(is_operator_char), rest);
                // A colon inside parentheses is most likely the label of the next statement.
                if let (":", Some(open)) = (operator, open) {
                    return Err(self.unclosed(open));
                }
                (reserved(operator).unwrap_or(Kind::Operator), operator.len())
            }
            _ => {
                let help = match first {
                    '[' | ']' | '{' | '}' => {
                        "only round parentheses group; write a function, `c(x, y)`"
                    }
                    _ if is_superscript(first) => "only `⁻¹` is known; write a power as `x * x`",
                    _ => "delete it, or put it in a name in straight double quotes",
                };
                let shown = cite(&rest[..first.len_utf8()]);
                let message =
                    format!("the character {shown} (U+{:04X}) has no meaning here", first as u32);
                return Err(fault(0, &message, help));
            }
        };
        self.at += length;
        Ok(Token::new(kind, start, &rest[..length]))
    }
}

/// Cuts the signs of the next operand from a run, as in `x+-y` and `x=-y`.
fn without_prefixes<'a>(run: &'a str, rest: &str) -> &'a str {
    let first = run.chars().next().map_or(0, char::len_utf8);
    let head = &run[..run.trim_end_matches(is_prefix).len().max(first)];
    let is_familiar =
        head.len() == first && (first > 1 || "+-*/\\^&|.".contains(head)) || head == "->";
    let touches_operand = !rest[run.len()..].starts_with(is_blank);
    if reserved(head).is_some() || (is_familiar && touches_operand) { head } else { run }
}
