//! Equations to complete, and the ways to read them.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use unfail_syntax::system::{EquationSet, read_equations};
use unfail_syntax::{Parameters, ReadOptions, Source};
use unfail_term::Deadline;

use crate::{Error, Ordering, Problem, Warning};

/// What [`Prover::complete`](crate::Prover::complete) takes: equations, or a saved
/// [`System`](crate::System). Rules are read as equations, and goals are left out.
///
/// ```
/// use unfail::{Equations, SystemFormat};
///
/// let equations = Equations::parse("(VAR x) (RULES f(f(x)) -> x)")?;
/// assert_eq!(equations.format(), SystemFormat::Wst);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone)]
pub struct Equations(pub(crate) Arc<EquationSet>, Arc<[String]>);

/// A language for equations and systems. Unless one is named, it is recognised from the content.
///
/// ```
/// use unfail::{Equations, Prover, SystemFormat};
///
/// let system = Prover::new().complete(&Equations::parse("f(f(x)) = x")?)?;
/// assert!(system.text(SystemFormat::Ari).contains("(rule (f (f x)) x)"));
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SystemFormat {
    /// Equations as a mathematician types them, one a line.
    Plain,
    /// TPTP's unit equations.
    Tptp,
    /// The S-expressions of the termination and confluence competitions.
    Ari,
    /// The older format of those competitions, `(VAR …) (RULES …)`.
    Wst,
    /// The input of Prover9. A system is written in the plain notation instead.
    Prover9,
    /// A functional module whose sorts and conditions do not matter. Terms and systems are written
    /// in the plain notation.
    Maude,
}

impl SystemFormat {
    pub(crate) fn internal(self) -> unfail_syntax::Format {
        match self {
            SystemFormat::Plain => unfail_syntax::Format::Plain,
            SystemFormat::Tptp => unfail_syntax::Format::Tptp,
            SystemFormat::Ari => unfail_syntax::Format::Ari,
            SystemFormat::Wst => unfail_syntax::Format::Wst,
            SystemFormat::Prover9 => unfail_syntax::Format::Prover9,
            SystemFormat::Maude => unfail_syntax::Format::Maude,
        }
    }
}

impl Equations {
    /// Reads any of the formats. This opens no file, so an `include` is an error.
    pub fn parse(text: &str) -> Result<Equations, Error> {
        Equations::from_source(Ok(Source::new("<text>", text)), None, false)
    }

    /// Reads a file, in the given format if there is one.
    pub fn read(path: impl AsRef<Path>, format: Option<SystemFormat>) -> Result<Equations, Error> {
        Equations::from_source(Source::from_file(path.as_ref(), &Deadline::never()), format, true)
    }

    /// Reads a stream to its end, and the files that it includes. Errors call it `name`.
    pub fn from_reader(
        name: &str,
        reader: impl Read,
        format: Option<SystemFormat>,
    ) -> Result<Equations, Error> {
        Equations::from_source(Source::from_reader(name, reader, &Deadline::never()), format, true)
    }

    /// The axioms of a problem, if each is an equation.
    pub fn from_problem(problem: &Problem) -> Result<Equations, Error> {
        Ok(Equations::new(EquationSet::of_problem(&problem.stated).map_err(Error::reading)?))
    }

    /// The same equations, with a constant for each name in the ordering's precedence that they lack.
    /// Terms to be normalised can then hold constants that the ordering ranks.
    pub fn with_constants_of(&self, ordering: &Ordering) -> Equations {
        let mut parameters = Parameters::lenient(&self.0.context.signature);
        // The precedence is read again, and any fault in it is reported then.
        _ = parameters.precedence(ordering.0.precedence.as_deref());
        let mut set = (*self.0).clone();
        let is_name =
            |name: &&String| self.0.alphabet.is_none() && name.chars().all(char::is_alphanumeric);
        parameters
            .unknown
            .iter()
            .filter(is_name)
            .for_each(|name| _ = set.context.signature.function(name, 0));
        Equations::new(set)
    }

    fn new(set: EquationSet) -> Equations {
        let warnings = set.warnings.iter().map(ToString::to_string).collect();
        Equations(set.into(), warnings)
    }

    fn from_source(
        source: Result<Source, unfail_syntax::Diagnostic>,
        format: Option<SystemFormat>,
        includes: bool,
    ) -> Result<Equations, Error> {
        let format = format.map(SystemFormat::internal);
        let options = ReadOptions { format, includes, ..ReadOptions::default() };
        let set = source.and_then(|source| read_equations(&source, &options));
        Ok(Equations::new(set.map_err(Error::reading)?))
    }

    /// The format that the equations were read in.
    pub fn format(&self) -> SystemFormat {
        let others = [SystemFormat::Tptp, SystemFormat::Ari, SystemFormat::Wst];
        let own = others.into_iter().find(|format| format.internal() == self.0.format);
        own.unwrap_or(SystemFormat::Plain)
    }

    /// The files that were included, directly or not.
    pub fn includes(&self) -> &[PathBuf] {
        &self.0.context.includes
    }

    /// What is well formed but likely not meant, and what has been left out.
    pub fn warnings(&self) -> &[String] {
        &self.1
    }

    /// The [`warnings`](Self::warnings), each with its parts.
    pub fn warning_details(&self) -> impl Iterator<Item = Warning> {
        self.0.warnings.iter().cloned().map(Warning)
    }
}

impl fmt::Debug for Equations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Equations").field("count", &self.0.equations.len()).finish_non_exhaustive()
    }
}
