//! Files as the readers see them.

use std::io::Read;
use std::path::{Path, PathBuf};

use unfail_syntax::{ReadOptions, Source, find_includes};
use unfail_term::Deadline;

use crate::{Error, Format};

/// A file that is decoded as problems are, but not parsed. It serves for hints and lists, and to
/// tell cheaply what a problem depends on.
///
/// ```
/// use unfail::TextFile;
///
/// let file = TextFile::read("problems/group.p")?;
/// assert!(file.text().contains("cnf("));
/// assert!(file.includes()?.is_empty());
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TextFile(pub(crate) Source);

impl TextFile {
    /// Reads a file in any of the encodings that a problem may have.
    pub fn read(path: impl AsRef<Path>) -> Result<TextFile, Error> {
        Source::from_file(path.as_ref(), &Deadline::never()).map(TextFile).map_err(Error::reading)
    }

    /// Reads a stream to its end. Errors call it `name`.
    pub fn from_reader(name: &str, reader: impl Read) -> Result<TextFile, Error> {
        Source::from_reader(name, reader, &Deadline::never()).map(TextFile).map_err(Error::reading)
    }

    /// A text that errors call `name`.
    pub fn new(name: &str, text: &str) -> TextFile {
        TextFile(Source::new(name, text))
    }

    /// The format that the content shows, unless it is that of a rewrite system.
    pub fn format(&self) -> Option<Format> {
        match unfail_syntax::Format::recognize(self.text()) {
            unfail_syntax::Format::Tptp => Some(Format::Tptp),
            unfail_syntax::Format::Plain => Some(Format::Plain),
            unfail_syntax::Format::Prover9 => Some(Format::Prover9),
            _ => None,
        }
    }

    /// The text, without a byte-order mark, and with `\n` for every line end.
    pub fn text(&self) -> &str {
        self.0.text()
    }

    /// The files that its own `include` statements name, where a reader would find them now. It
    /// is an error if one cannot be found.
    pub fn includes(&self) -> Result<Vec<PathBuf>, Error> {
        find_includes(&self.0, &ReadOptions::default()).map_err(Error::reading)
    }
}
