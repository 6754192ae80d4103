//! A decoded file, and diagnostics that point into it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use unfail_term::Deadline;

use crate::decode::{decode, tidy};
use crate::{Diagnostic, DiagnosticKind, Place};

/// In bytes.
pub const MAX_FILE_SIZE: usize = 1 << 30;

/// Text whose lines end in `\n`. Offsets count its bytes.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: Arc<str>,
    pub(crate) text: String,
    pub(crate) path: Option<PathBuf>,
    /// Whether some bytes were not UTF-8, and were taken for Windows-1252.
    pub(crate) guessed: bool,
}

impl Source {
    /// `name` is what messages and proofs call the text.
    pub fn new(name: &str, text: &str) -> Source {
        Source { name: name.into(), text: tidy(text.to_owned()), path: None, guessed: false }
    }

    /// Decodes UTF-8, UTF-16 or UTF-32, and takes stray bytes for Windows-1252.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Source, Diagnostic> {
        let decoded = decode(bytes).map_err(|cause| {
            Diagnostic::new(DiagnosticKind::InputError, format!("{name} {cause}"))
                .with_help("save it as plain text in UTF-8")
        })?;
        Ok(Source { name: name.into(), text: decoded.text, path: None, guessed: decoded.guessed })
    }

    /// Reads a stream, such as standard input, to its end.
    pub fn from_reader(
        name: &str,
        mut reader: impl Read,
        deadline: &Deadline,
    ) -> Result<Source, Diagnostic> {
        const CHUNK: usize = 1 << 20;
        let mut bytes = Vec::new();
        loop {
            let chunk = reader.by_ref().take(CHUNK as u64).read_to_end(&mut bytes);
            let length = chunk.map_err(|cause| unreadable(name, &cause))?;
            // No encoding has so many zeros in a row, so the rest need not be read.
            if length < CHUNK || bytes.ends_with(&[0; 8]) {
                return Source::from_bytes(name, &bytes);
            }
            if deadline.expired() {
                return Err(Diagnostic::interrupted());
            }
            if bytes.len() > MAX_FILE_SIZE {
                return Err(too_large(name));
            }
        }
    }

    pub fn from_file(path: &Path, deadline: &Deadline) -> Result<Source, Diagnostic> {
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|cause| unreadable(&name, &cause))?;
        if file.metadata().is_ok_and(|data| data.len() > MAX_FILE_SIZE as u64) {
            return Err(too_large(&name));
        }
        Ok(Source { path: Some(path.to_owned()), ..Source::from_reader(&name, file, deadline)? })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Takes time in proportion to `offset`.
    pub fn diagnostic(
        &self,
        kind: DiagnosticKind,
        offset: usize,
        message: impl Into<String>,
    ) -> Diagnostic {
        let place = Place::new(&self.name, &self.text, offset);
        Diagnostic { place: Some(Box::new(place)), ..Diagnostic::new(kind, message) }
    }

    pub fn syntax_error(&self, offset: usize, message: impl Into<String>) -> Diagnostic {
        self.diagnostic(DiagnosticKind::SyntaxError, offset, message)
    }

    pub fn input_error(&self, offset: usize, message: impl Into<String>) -> Diagnostic {
        self.diagnostic(DiagnosticKind::InputError, offset, message)
    }

    pub fn inappropriate(&self, offset: usize, message: impl Into<String>) -> Diagnostic {
        self.diagnostic(DiagnosticKind::Inappropriate, offset, message)
    }

    pub fn warning(&self, offset: usize, message: impl Into<String>) -> Diagnostic {
        self.diagnostic(DiagnosticKind::Warning, offset, message)
    }
}

fn unreadable(name: &str, cause: &std::io::Error) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::InputError, format!("cannot read {name}: {cause}"))
}

fn too_large(name: &str) -> Diagnostic {
    let message = format!("{name} is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20);
    Diagnostic::new(DiagnosticKind::InputError, message)
}

/// Finds the lines of ascending offsets in one pass.
#[derive(Default)]
pub(crate) struct LineCounter {
    offset: usize,
    newlines: usize,
}

impl LineCounter {
    pub fn line(&mut self, text: &str, offset: usize) -> usize {
        let passed = &text.as_bytes()[self.offset..offset];
        self.newlines += passed.iter().filter(|&&byte| byte == b'\n').count();
        self.offset = offset;
        self.newlines + 1
    }
}
