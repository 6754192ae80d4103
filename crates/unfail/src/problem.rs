//! Problems, and the ways to read one.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use unfail_logic::Focus;
use unfail_syntax::{ReadOptions, Source, read_problem};
use unfail_term::Deadline;

use crate::{Error, ProblemBuilder, Warning};

/// With more goals, the symbols of the others would slow down the search for each.
const MANY_GOALS: usize = 100;

/// Axioms, and goals to prove from them. Cloning is cheap.
///
/// ```
/// use unfail::{Problem, Prover, Status};
///
/// let problem = Problem::parse("f(f(x)) = x \n goal: f(f(f(x))) = f(x) \n goal: f(x) = x")?;
/// let mut statuses = Vec::new();
/// for part in problem.split() {
///     statuses.push(Prover::new().prove(&part)?.status());
/// }
/// assert_eq!(statuses, [Status::Theorem, Status::CounterSatisfiable]);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone)]
pub struct Problem {
    pub(crate) stated: Arc<unfail_logic::Problem>,
    /// The conjectures that are to be proved together.
    pub(crate) question: Vec<usize>,
    /// For one of very many goals, what leaves out the others.
    focus: Option<Arc<Focus>>,
    name: String,
    warnings: Arc<[Warning]>,
    warning_texts: Arc<[String]>,
    claimed_status: Option<String>,
}

/// A language for problems. Unless one is named, it is recognised from the content.
///
/// ```
/// use unfail::{Format, Problem};
///
/// let text = "cnf(commutes, axiom, f(X, Y) = f(Y, X)).".as_bytes();
/// assert!(Problem::from_reader("example", text, Some(Format::Tptp)).is_ok());
/// assert!(Problem::from_reader("example", text, Some(Format::Plain)).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// TPTP's `cnf`, `fof`, `tff` and `tcf`.
    Tptp,
    /// Equations as a mathematician types them, one a line.
    Plain,
}

impl Problem {
    /// Reads TPTP or the plain notation. This opens no file, so an `include` is an error.
    pub fn parse(text: &str) -> Result<Problem, Error> {
        Problem::from_source(&Source::new("<text>", text), None, false)
    }

    /// Reads a file. Includes are sought beside it, and then under `$TPTP`.
    pub fn read(path: impl AsRef<Path>) -> Result<Problem, Error> {
        Problem::read_as(path, None)
    }

    /// Like [`read`](Self::read), in the given format if there is one.
    pub fn read_as(path: impl AsRef<Path>, format: Option<Format>) -> Result<Problem, Error> {
        let source =
            Source::from_file(path.as_ref(), &Deadline::never()).map_err(Error::reading)?;
        Problem::from_source(&source, format, true)
    }

    /// Reads a stream to its end, and the files that it includes. Errors and proofs call it `name`.
    pub fn from_reader(
        name: &str,
        reader: impl Read,
        format: Option<Format>,
    ) -> Result<Problem, Error> {
        let source =
            Source::from_reader(name, reader, &Deadline::never()).map_err(Error::reading)?;
        Problem::from_source(&source, format, true)
    }

    /// Starts a problem that is made of [`Term`](crate::Term)s instead of text.
    pub fn builder() -> ProblemBuilder {
        ProblemBuilder::default()
    }

    fn from_source(
        source: &Source,
        format: Option<Format>,
        includes: bool,
    ) -> Result<Problem, Error> {
        let format = format.map(|format| match format {
            Format::Tptp => unfail_syntax::Format::Tptp,
            Format::Plain => unfail_syntax::Format::Plain,
        });
        let options = ReadOptions { format, includes, ..ReadOptions::default() };
        let reading = read_problem(source, &options).map_err(Error::reading)?;
        let warnings: Arc<[Warning]> = reading.warnings.into_iter().map(Warning).collect();
        let certain = warnings.iter().filter(|warning| warning.is_certain());
        Ok(Problem {
            name: Problem::name_of(source.name()),
            warning_texts: certain.map(ToString::to_string).collect(),
            warnings,
            claimed_status: claimed_status(source.text()).map(str::to_owned),
            ..Problem::new(reading.problem)
        })
    }

    pub(crate) fn new(stated: unfail_logic::Problem) -> Problem {
        let question = stated.conjectures();
        Problem {
            stated: Arc::new(stated),
            question,
            focus: None,
            name: "problem".to_owned(),
            warnings: Arc::default(),
            warning_texts: Arc::default(),
            claimed_status: None,
        }
    }

    /// What SZS lines call the problem: its file's name without the extension, and after
    /// [`split`](Self::split) the name of its goal.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The [`name`](Self::name) that a problem from this file has, even if it cannot be read.
    pub fn name_of(path: impl AsRef<Path>) -> String {
        let stem = path.as_ref().file_stem().unwrap_or("problem".as_ref());
        stem.to_string_lossy().replace(char::is_control, " ")
    }

    /// The names of the goals. A proof of the problem proves them all.
    pub fn goals(&self) -> impl Iterator<Item = &str> {
        self.question.iter().map(|&index| self.stated.formulas[index].name.as_str())
    }

    /// One problem for each answer that is owed. The plain notation asks for each goal apart, and
    /// TPTP for all conjectures together.
    pub fn split(&self) -> Vec<Problem> {
        let questions = self.stated.questions();
        if self.question.len() < 2 || questions.len() < 2 {
            return vec![self.clone()];
        }
        let focus = (questions.len() > MANY_GOALS).then(|| Arc::new(Focus::new(&self.stated)));
        let part = |question: Vec<usize>| Problem {
            focus: focus.clone(),
            name: format!("{}:{}", self.name, self.stated.formulas[question[0]].name)
                .replace(char::is_control, " "),
            stated: self.stated.clone(),
            question,
            warnings: self.warnings.clone(),
            warning_texts: self.warning_texts.clone(),
            claimed_status: self.claimed_status.clone(),
        };
        questions.into_iter().map(part).collect()
    }

    /// The same question, without the other goals if there are very many.
    pub(crate) fn focused(&self) -> Problem {
        let Some(focus) = &self.focus else { return self.clone() };
        let stated = Arc::new(focus.on(&self.stated, &self.question));
        Problem { question: stated.conjectures(), stated, focus: None, ..self.clone() }
    }

    /// The text of each [`Warning`] that stands whatever the answer is.
    pub fn warnings(&self) -> &[String] {
        &self.warning_texts
    }

    /// The warnings that stand after the search. Some slips are only likely if no goal is proved,
    /// such as constants that were meant as variables.
    pub fn warnings_after(&self, any_goal_proved: bool) -> impl Iterator<Item = &Warning> {
        self.warnings.iter().filter(move |warning| warning.is_certain() || !any_goal_proved)
    }

    /// The word after `Status:` in the comments at the top. The search never looks at it.
    pub fn claimed_status(&self) -> Option<&str> {
        self.claimed_status.as_deref()
    }
}

fn claimed_status(text: &str) -> Option<&str> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.map_while(|line| line.strip_prefix(['%', '#'])).find_map(|comment| {
        let value = comment.trim_start().strip_prefix("Status")?.trim_start().strip_prefix(':')?;
        value.split_whitespace().next()
    })
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Problem"))
            .field("formulas", &self.stated.formulas.len())
            .field("goals", &self.goals().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
