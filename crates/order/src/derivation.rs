//! Why a comparison holds or fails, as indented lines of text.

use std::fmt;

use unfail_term::Term;

/// Writes a term in the user's notation.
pub type ShowTerm<'a> = &'a dyn Fn(&Term) -> String;

/// A comparison needed more work or memory than any sensible input does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the terms are too large to compare in this ordering")]
pub struct TooLarge;

/// A tree of claims in preorder: each line is justified by the deeper lines that follow it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    lines: Vec<(usize, String)>,
    bytes: usize,
}

impl Derivation {
    /// Nobody reads more, and the derivation for two deep terms is quadratic in their size.
    const MAX_BYTES: usize = 100_000;

    pub fn push(&mut self, depth: usize, line: impl Into<String>) {
        if !self.is_full() {
            let line = line.into();
            self.bytes += 2 * depth + line.len();
            self.lines.push((depth, line));
        }
    }

    /// Adds `other` with its first line at `depth`.
    pub fn append(&mut self, depth: usize, other: Derivation) {
        for (inner, line) in other.lines {
            self.push(depth + inner, line);
        }
    }

    /// Whether further lines are dropped.
    pub fn is_full(&self) -> bool {
        self.bytes > Self::MAX_BYTES
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, line) in &self.lines {
            writeln!(f, "{}{line}", "  ".repeat(*depth))?;
        }
        if self.is_full() {
            writeln!(f, "(the rest of the derivation is left out)")?;
        }
        Ok(())
    }
}

/// Runs one level of a recursion over terms, on a new stack segment if this one is nearly full.
pub(crate) fn deeper<R>(call: impl FnOnce() -> R) -> R {
    unfail_term::platform::maybe_grow(64 * 1024, 4 * 1024 * 1024, call)
}
