//! What can go wrong. Running out of time or memory is no error, but a [`Status`](crate::Status).

use std::fmt;

use unfail_syntax::{Diagnostic, DiagnosticKind};

/// Why there is no answer. It displays the cause, and the place in the text if there is one.
///
/// ```
/// use unfail::{ErrorKind, Problem};
///
/// let error = Problem::parse("x * e = x\nx * = e").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!(error.line(), Some(2));
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    diagnostic: Diagnostic,
}

/// The kinds of [`Error`].
///
/// ```
/// use unfail::{ErrorKind, Problem};
///
/// let error = Problem::parse("thf(a, axiom, ^[X: $i]: X).").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Inappropriate);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in its format.
    Syntax,
    /// The text cannot be read, makes no sense as a problem, or is past a limit.
    Input,
    /// The problem is in a logic that Unfail does not handle.
    Inappropriate,
    /// An option is malformed or does not fit the problem.
    Usage,
    /// A certificate does not show what it claims.
    Rejected,
    /// The search found an answer that failed its check. This is a bug in Unfail.
    Internal,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error { kind, diagnostic: Diagnostic::new(DiagnosticKind::InputError, message) }
    }

    /// The error of a reader.
    pub(crate) fn reading(diagnostic: Diagnostic) -> Error {
        let kind = match diagnostic.kind {
            DiagnosticKind::SyntaxError => ErrorKind::Syntax,
            DiagnosticKind::Inappropriate => ErrorKind::Inappropriate,
            _ => ErrorKind::Input,
        };
        Error { kind, diagnostic }
    }

    pub(crate) fn usage(diagnostic: Diagnostic) -> Error {
        Error { kind: ErrorKind::Usage, diagnostic }
    }

    pub(crate) fn rejected(diagnostic: Diagnostic) -> Error {
        Error { kind: ErrorKind::Rejected, diagnostic }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, on one line and without its place.
    pub fn message(&self) -> &str {
        &self.diagnostic.message
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.diagnostic.place.as_ref().map(|place| place.line)
    }

    /// The character in that line, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.diagnostic.place.as_ref().map(|place| place.column)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.diagnostic.to_string();
        f.write_str(text.strip_prefix("error: ").unwrap_or(&text))
    }
}

impl std::error::Error for Error {}
