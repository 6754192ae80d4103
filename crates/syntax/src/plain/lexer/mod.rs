//! Cutting a file into statements.

mod scan;

use std::borrow::Cow;

use unfail_term::Deadline;

use super::label::{begins_with_quantifier, goal_name};
use super::names::Declaration;
use super::paper::{presentation, theory};
use super::token::{Kind, Token, is_label_char, is_operator_char, is_prefix, link};
use crate::decode::is_blank;
use crate::tptp::{quoted_length, unescape};
use crate::{Diagnostic, Source};

/// What the signs of a file mean. Each variant has all that the one before has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    /// `==`, `.` and `;` are operators.
    Operators,
    /// `==` is `=`, and a `.` or `;` at the end of a line closes the statement.
    Punctuation,
    Paper,
    /// `v` is an operator, and `≤` a relation.
    Lattice,
}

pub struct Statement<'a> {
    pub start: usize,
    /// What stands before the colon.
    pub label: Option<Cow<'a, str>>,
    pub form: Form,
    /// With balanced parentheses.
    pub tokens: Vec<Token<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Formula,
    Declaration(Declaration),
    Presentation,
}

/// A statement, as far as it has been read.
struct Progress<'a> {
    form: Form,
    tokens: Vec<Token<'a>>,
    open: Vec<Token<'a>>,
    list: List,
}

/// The words and commas after the last quantifier.
#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    None,
    Leading,
    /// After the formula, as in `… for all x`.
    Trailing,
    /// They led, and the last token has ended them.
    JustEnded,
}

impl Progress<'_> {
    fn is_in_list(&self) -> bool {
        matches!(self.list, List::Leading | List::Trailing)
    }

    fn is_after_comma(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.kind == Kind::Comma)
    }

    fn is_after_term(&self) -> bool {
        self.tokens.last().is_some_and(Token::ends_term)
    }

    fn ends_in_stop(&self) -> bool {
        let [.., before, last] = &self.tokens[..] else { return false };
        last.is_stop() && before.ends_term() && self.list != List::JustEnded
    }
}

pub struct Lexer<'a> {
    source: &'a Source,
    mode: Mode,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source, mode: Mode) -> Lexer<'a> {
        Lexer { source, mode, at: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.source.text()[self.at..]
    }

    fn skip(&mut self, is_skipped: impl Fn(char) -> bool) {
        self.at = self.source.text().len() - self.rest().trim_start_matches(is_skipped).len();
    }

    /// Passes over the `theory:` line, which has decided the mode.
    pub fn statement(&mut self, deadline: &Deadline) -> Result<Option<Statement<'a>>, Diagnostic> {
        let is_paper = self.mode >= Mode::Paper;
        self.skip(is_blank);
        while self.rest().starts_with(['#', '%']) || is_paper && theory::line(self.rest()).is_some()
        {
            self.skip(|c| c != '\n');
            self.skip(is_blank);
        }
        if self.rest().is_empty() {
            return Ok(None);
        }
        let (start, label) = (self.at, self.label());
        let name = label.as_deref().unwrap_or_default();
        let mut form = (Declaration::of(name, self.rest(), self.mode))
            .map_or(Form::Formula, Form::Declaration);
        if is_paper
            && goal_name(name).is_none()
            && let Some(opening) = presentation::opening(self.rest())
        {
            (form, self.at) = (Form::Presentation, self.at + opening);
        }
        let mut so_far = Progress { form, tokens: Vec::new(), open: Vec::new(), list: List::None };
        loop {
            if so_far.tokens.len().is_multiple_of(4096) && deadline.expired() {
                return Err(Diagnostic::interrupted());
            }
            self.skip(|c| is_blank(c) && c != '\n');
            match self.rest().chars().next() {
                Some('#') => self.skip(|c| c != '\n'),
                Some(first) if first != '\n' => {
                    let token = self.token(first, &so_far)?;
                    self.at = token.end();
                    self.push(token, &mut so_far)?;
                }
                next => {
                    let may_end = so_far.open.is_empty();
                    if may_end && self.mode >= Mode::Punctuation && so_far.ends_in_stop() {
                        so_far.tokens.pop();
                    }
                    if next.is_none() || may_end && so_far.is_after_term() {
                        break;
                    }
                    self.at += 1;
                }
            }
        }
        if let Some(&open) = so_far.open.last() {
            return Err(self.unclosed(open));
        }
        link(&mut so_far.tokens);
        Ok(Some(Statement { start, label, form, tokens: so_far.tokens }))
    }

    fn unclosed(&self, open: Token) -> Diagnostic {
        (self.source.syntax_error(open.start, format!("this {} is never closed", noun(open))))
            .with_help(format!("add the missing `{}`", partner(open)))
    }

    fn push(&self, token: Token<'a>, so_far: &mut Progress<'a>) -> Result<(), Diagnostic> {
        so_far.list = match (token.kind, so_far.list) {
            (Kind::Word | Kind::Comma | Kind::Forall | Kind::Exists, list)
                if so_far.is_in_list() =>
            {
                list
            }
            (Kind::Forall | Kind::Exists, _) => {
                let is_trailing = so_far.is_after_term() || so_far.is_after_comma();
                if is_trailing { List::Trailing } else { List::Leading }
            }
            (_, List::Leading) => List::JustEnded,
            _ => List::None,
        };
        if token.kind == Kind::Open {
            so_far.open.push(token);
        } else if token.kind == Kind::Close {
            let open = so_far.open.pop().ok_or_else(|| {
                let message = format!("this {} was never opened", noun(token));
                (self.source.syntax_error(token.start, message))
                    .with_help(format!("remove it, or add the missing `{}`", partner(token)))
            })?;
            let are_angles =
                presentation::is_opener(open.text) && presentation::is_closer(token.text);
            if partner(open) != token.text && !are_angles {
                return Err(self.unclosed(open));
            }
        }
        so_far.tokens.push(token);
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
}

fn noun(bracket: Token) -> &'static str {
    if matches!(bracket.text, "(" | ")") { "parenthesis" } else { "bracket" }
}

fn partner(bracket: Token) -> &'static str {
    let pairs = [("(", ")"), ("[", "]"), ("{", "}"), ("<", ">"), ("⟨", "⟩")];
    let pair = pairs.iter().find(|pair| pair.0 == bracket.text || pair.1 == bracket.text);
    let (open, close) = pair.unwrap_or(&pairs[4]);
    if bracket.kind == Kind::Open { close } else { open }
}
