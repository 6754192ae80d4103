//! Errors and warnings that show their place.

use std::fmt;

use unicode_width::UnicodeWidthChar;

/// The first three are the SZS statuses of their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiagnosticKind {
    /// The text is not in the format.
    SyntaxError,
    /// The text cannot be had, makes no sense as a problem, or is past a limit.
    InputError,
    /// The problem is in a logic that Unfail does not handle.
    Inappropriate,
    /// The deadline passed, or was cancelled, while reading.
    Interrupted,
    Warning,
    /// A warning that the proof of any goal lays to rest.
    WarningUnlessProved,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub kind: DiagnosticKind,
    /// The cause, on one line.
    pub message: String,
    pub place: Option<Box<Place>>,
    /// A likely remedy.
    pub help: Option<String>,
}

/// A character in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// The line, or the part of a long line that is near.
    excerpt: String,
    /// The width on a terminal of the excerpt before the character.
    indent: usize,
}

/// How many characters are shown on each side of the caret.
const CONTEXT: usize = 70;

impl Place {
    pub(crate) fn new(file: &str, text: &str, mut offset: usize) -> Place {
        offset = offset.min(text.len());
        while !text.is_char_boundary(offset) {
            offset -= 1;
        }
        let (before, after) = text.split_at(offset);
        let left = before.rsplit('\n').next().unwrap_or_default();
        let right = after.split('\n').next().unwrap_or_default();
        let length = left.chars().count();
        let mut excerpt = String::from(if length > CONTEXT { "…" } else { "" });
        excerpt.extend(left.chars().skip(length.saturating_sub(CONTEXT)).map(printable));
        let indent = excerpt.chars().filter_map(UnicodeWidthChar::width).sum();
        excerpt.push_str(&shorten(right, CONTEXT));
        let line = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
        Place { file: file.to_owned(), line, column: length + 1, excerpt, indent }
    }
}

/// Keeps a file's control characters away from the terminal.
fn printable(c: char) -> char {
    match c {
        '\t' | '\n' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

fn shorten(text: &str, most: usize) -> String {
    let mut chars = text.chars().map(printable);
    let mut short: String = chars.by_ref().take(most).collect();
    short.extend(chars.next().map(|_| '…'));
    short
}

/// The user's text, fit to stand in a message.
pub(crate) fn cite(text: &str) -> String {
    format!("`{}`", shorten(text, 60))
}

/// `1 argument`, `2 arguments`.
pub(crate) fn count_arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

impl Diagnostic {
    /// A diagnostic without a place. [`Source`](crate::Source) makes those that have one.
    pub fn new(kind: DiagnosticKind, message: impl Into<String>) -> Diagnostic {
        Diagnostic { kind, message: message.into(), place: None, help: None }
    }

    pub fn interrupted() -> Diagnostic {
        Diagnostic::new(DiagnosticKind::Interrupted, "stopped while the input was being read")
    }

    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }
}

/// Several lines, without a last newline.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = match self.kind {
            DiagnosticKind::Warning | DiagnosticKind::WarningUnlessProved => "warning",
            _ => "error",
        };
        write!(f, "{label}: {}", shorten(&self.message, usize::MAX))?;
        let mut margin = String::from(" ");
        if let Some(place) = &self.place {
            let Place { file, line, column, excerpt, indent } = &**place;
            margin = " ".repeat(line.to_string().len());
            write!(f, "\n{margin}--> {}:{line}:{column}", shorten(file, usize::MAX))?;
            write!(f, "\n{margin} |\n{line} | {excerpt}\n{margin} | {:indent$}^", "")?;
        }
        match &self.help {
            Some(help) => write!(f, "\n{margin} = help: {}", shorten(help, usize::MAX)),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Diagnostic {}
