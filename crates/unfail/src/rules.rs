//! Rewrite systems and Maude modules, and the ways to read them.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use unfail_syntax::{Diagnostic, Format, ReadOptions, RuleFile, Source};
use unfail_term::Deadline;

use crate::{Error, Warning};

/// What [`Prover::terminate`](crate::Prover::terminate) and
/// [`Prover::confluence`](crate::Prover::confluence) take: a rewrite system, or a Maude module.
///
/// ```
/// let rules = unfail::Rules::parse("f(f(x)) -> x \n goal: f(a) = a")?;
/// assert!(rules.warnings()[0].message().ends_with("is a goal, and is left out"));
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone)]
pub struct Rules(pub(crate) Arc<RuleFile>, Arc<[Warning]>);

/// A language for rules. Unless one is named, it is recognised from the content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleFormat {
    /// The S-expressions of the termination and confluence competitions.
    Ari,
    /// The older format of those competitions.
    Wst,
    /// One rule a line, as in `f(f(x)) -> x`.
    Plain,
    /// Functional modules.
    Maude,
    /// Unit equations, read from left to right.
    Tptp,
    /// The same in the input of Prover9.
    Prover9,
}

impl Rules {
    /// Reads any of the formats. This opens no file, so an `include` is an error.
    pub fn parse(text: &str) -> Result<Rules, Error> {
        Rules::new(Ok(Source::new("<text>", text)), None, None, false)
    }

    /// Reads a file. Of a Maude file it takes `module`, or else the last one.
    pub fn read(
        path: impl AsRef<Path>,
        format: Option<RuleFormat>,
        module: Option<&str>,
    ) -> Result<Rules, Error> {
        Rules::new(Source::from_file(path.as_ref(), &Deadline::never()), format, module, true)
    }

    /// Reads a stream to its end, and the files that it includes. Errors call it `name`.
    pub fn from_reader(
        name: &str,
        reader: impl Read,
        format: Option<RuleFormat>,
        module: Option<&str>,
    ) -> Result<Rules, Error> {
        Rules::new(Source::from_reader(name, reader, &Deadline::never()), format, module, true)
    }

    fn new(
        source: Result<Source, Diagnostic>,
        format: Option<RuleFormat>,
        module: Option<&str>,
        includes: bool,
    ) -> Result<Rules, Error> {
        let formats =
            [Format::Ari, Format::Wst, Format::Plain, Format::Maude, Format::Tptp, Format::Prover9];
        let format = format.map(|format| formats[format as usize]);
        let options = ReadOptions { format, includes, ..ReadOptions::default() };
        let read = source.and_then(|source| RuleFile::read(source, module, options));
        let (file, warnings) = read.map_err(Error::reading)?;
        Ok(Rules(file.into(), warnings.into_iter().map(Warning).collect()))
    }

    /// What is well formed but likely not meant, and what has been left out.
    pub fn warnings(&self) -> &[Warning] {
        &self.1
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rules").finish_non_exhaustive()
    }
}
