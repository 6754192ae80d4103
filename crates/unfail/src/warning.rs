//! What is well formed, and yet likely not meant.

use std::fmt;

use unfail_syntax::{Diagnostic, DiagnosticKind};

/// A likely slip in the input. It says how the text was read, and what to write instead, and
/// displays with its line.
///
/// ```
/// use unfail::Problem;
///
/// let problem = Problem::parse("x * e = x \n x * X = x")?;
/// let warning = problem.warnings_after(false).next().unwrap();
/// assert_eq!((warning.message(), warning.line()), ("`X` is read as a constant", Some(2)));
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(pub(crate) Diagnostic);

impl Warning {
    /// How the text was read, on one line and without its place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to write instead.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The file that holds the slip, which may be an included one.
    pub fn file(&self) -> Option<&str> {
        self.0.place.as_ref().map(|place| &*place.file)
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.line)
    }

    /// The character in that line, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.column)
    }

    /// Whether it stands even if a goal is proved.
    pub(crate) fn is_certain(&self) -> bool {
        self.0.kind != DiagnosticKind::WarningUnlessProved
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
