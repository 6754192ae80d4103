//! The tokens of the plain notation, and the characters that they are made of.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;

use crate::decode::is_blank;
use crate::tptp::unescape;

pub const PRODUCT_SIGNS: [&str; 4] = ["*", "·", "∗", "⋅"];
/// In a statement without `=`, one of these makes a rule.
pub const ARROWS: [&str; 3] = ["->", "→", "⟶"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// A name in double quotes, which is never a variable or a keyword.
    Quoted,
    Operator,
    Postfix,
    /// A parenthesis, and in the paper notation any bracket.
    Open,
    Close,
    Comma,
    Equal,
    Unequal,
    Not,
    And,
    Or,
    Implies,
    Iff,
    Forall,
    Exists,
    /// Ends the variables of a quantifier.
    Dot,
    // The rest belong to the paper notation.
    Numeral,
    Superscript,
    /// A name that is applied to the parentheses after it, and not multiplied by them.
    Function,
    /// `≤` in a lattice.
    Below,
    Above,
    /// Parts the generators of a presentation from its relations.
    Bar,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
    /// How many tokens this one spans: with all up to its partner, if it opens a parenthesis.
    pub span: usize,
    /// Whether it is a relation such as `=`, or opens parentheses that hold one.
    pub has_relation: bool,
}

impl<'a> Token<'a> {
    pub fn new(kind: Kind, start: usize, text: &'a str) -> Token<'a> {
        let has_relation = matches!(kind, Kind::Equal | Kind::Unequal | Kind::Below | Kind::Above);
        Token { kind, start, text, span: 1, has_relation }
    }

    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn touches(&self, next: &Token) -> bool {
        self.end() == next.start
    }

    pub fn is_operator(&self, text: &str) -> bool {
        self.kind == Kind::Operator && self.text == text
    }

    pub fn is_word(&self, text: &str) -> bool {
        self.kind == Kind::Word && self.text.eq_ignore_ascii_case(text)
    }

    pub fn is_prefix(&self) -> bool {
        self.kind == Kind::Operator && self.text.chars().all(is_prefix)
    }

    pub fn is_arrow(&self) -> bool {
        self.kind == Kind::Operator && ARROWS.contains(&&*self.name())
    }

    /// Whether it is a `.` or a `;`, which may close a statement.
    pub fn is_stop(&self) -> bool {
        self.is_operator(".") || self.is_operator(";")
    }

    pub fn is_quantifier(&self) -> bool {
        matches!(self.kind, Kind::Forall | Kind::Exists)
    }

    pub fn begins_term(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted | Kind::Numeral | Kind::Function | Kind::Open)
    }

    pub fn ends_term(&self) -> bool {
        use Kind::{Close, Numeral, Postfix, Quoted, Superscript, Word};
        matches!(self.kind, Word | Quoted | Numeral | Postfix | Superscript | Close)
    }

    pub fn name(&self) -> Cow<'a, str> {
        match self.kind {
            Kind::Quoted | Kind::Function if self.text.starts_with('"') => {
                unescape(&self.text[1..self.text.len() - 1])
            }
            Kind::Operator | Kind::Postfix => respell(self.text),
            _ => self.text.into(),
        }
    }
}

/// The tokens that are in no parentheses, and those that open the outermost, with their indices.
pub fn outermost<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = (usize, &'t Token<'a>)> {
    let next = |&at: &usize| Some(at + tokens.get(at)?.span);
    std::iter::successors(Some(0), next).map_while(|at| Some((at, tokens.get(at)?)))
}

/// Tells each opening parenthesis what it holds. The parentheses are balanced.
pub fn link(tokens: &mut [Token]) {
    let mut open: Vec<usize> = Vec::new();
    for at in 0..tokens.len() {
        if tokens[at].kind == Kind::Open {
            tokens[at].has_relation = false;
            open.push(at);
            continue;
        }
        let mut has_relation = tokens[at].has_relation;
        if let Some(partner) = open.pop_if(|_| tokens[at].kind == Kind::Close) {
            tokens[partner].span = at + 1 - partner;
            has_relation = tokens[partner].has_relation;
        }
        if let Some(&around) = open.last() {
            tokens[around].has_relation |= has_relation;
        }
    }
}

pub fn is_numeral(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit())
}

/// The length of the letter that the text begins with, with its accents and its index.
pub fn letter_length(text: &str) -> usize {
    let is_digit = |c: char| matches!(c, '0'..='9' | '₀'..='₉');
    let mut chars = text.chars();
    chars.next();
    let rest = chars.as_str().trim_start_matches(is_combining_mark);
    let index = rest.strip_prefix('_').filter(|index| index.starts_with(is_digit)).unwrap_or(rest);
    text.len() - index.trim_start_matches(is_digit).len()
}

/// Whether the name is one letter, with or without an index.
pub fn is_single(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_ascii_digit()) && letter_length(name) == name.len()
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

pub fn is_superscript(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '\u{2070}'..='\u{207f}')
}

pub fn is_word_char(c: char) -> bool {
    match c.is_ascii() {
        true => c.is_ascii_alphanumeric() || c == '_',
        false => {
            (c.is_alphanumeric() && !is_superscript(c))
                || is_combining_mark(c)
                || "⊤⊥∅∞".contains(c)
        }
    }
}

pub fn is_operator_char(c: char) -> bool {
    !(is_word_char(c)
        || is_blank(c)
        || c.is_control()
        || is_superscript(c)
        || "()[]{},#\"'’′‘“”∀∃\u{fffd}".contains(c))
}

pub fn reserved(text: &str) -> Option<Kind> {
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
