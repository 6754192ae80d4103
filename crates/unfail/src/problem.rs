//! Problems, and the ways to read one.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use unfail_logic::{Focus, Notation, Role, counterpart};
use unfail_syntax::{
    Diagnostic, DiagnosticKind, ReadOptions, Source, read_hints, read_problem, show_problem,
};
use unfail_term::Deadline;

use crate::{Error, ProblemBuilder, TextFile, Warning};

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
    /// Those of other files.
    hints: Vec<Arc<unfail_logic::Problem>>,
    name: String,
    /// How many earlier goals of the file have the name of this part's.
    pub(crate) namesakes: usize,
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
    /// The input of Prover9.
    Prover9,
    /// The same language as Mace4 reads it: a numeral is that element of the domain.
    Mace4,
}

impl Problem {
    /// Reads any [`Format`]. This opens no file, so an `include` is an error.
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

    /// Reads a file that has been decoded, and the files that it includes.
    pub fn from_file(file: &TextFile, format: Option<Format>) -> Result<Problem, Error> {
        Problem::from_source(&file.0, format, true)
    }

    /// Adds hints: equations or clauses in any notation, or an earlier proof. They steer the search
    /// and are never assumed. A hint with a symbol that the problem lacks is left out.
    ///
    /// ```
    /// use unfail::{Problem, Prover, TextFile};
    ///
    /// let problem = Problem::parse("theory: ring \n x^2 = x \n goal: xy = yx")?;
    /// let hinted = problem.with_hints(&TextFile::new("hints", "2x = 0 \n xy + yx = 0"))?;
    /// assert!(Prover::new().prove(&hinted)?.status().is_proved());
    /// # Ok::<(), unfail::Error>(())
    /// ```
    pub fn with_hints(&self, file: &TextFile) -> Result<Problem, Error> {
        let stated = &self.stated;
        let groups =
            read_hints(&file.0, stated, &ReadOptions::default()).map_err(Error::reading)?;
        let is_known = |hints: &unfail_logic::Problem| {
            let mut functions =
                hints.signature.symbols().filter(|&f| hints.signature.arity(f) > 0).peekable();
            let fits = functions.peek().is_none()
                || functions.any(|f| counterpart(hints, f, stated, &stated.signature).is_some());
            fits && !hints.formulas.is_empty()
        };
        let mut warnings = self.warnings.to_vec();
        if !groups.iter().any(is_known) {
            let message =
                format!("{} holds no hint with the operations of the problem", file.0.name());
            let warning = Diagnostic::new(DiagnosticKind::Warning, message);
            warnings.push(Warning(
                warning.with_help("hints meet the problem's symbols by their names"),
            ));
        }
        let hints = self.hints.iter().cloned().chain(groups.into_iter().map(Arc::new)).collect();
        Ok(Problem { hints, ..self.clone() }.with_warnings(warnings))
    }

    pub(crate) fn hints(&self) -> impl Iterator<Item = &unfail_logic::Problem> {
        self.stated.hints.iter().chain(&self.hints).map(Arc::as_ref)
    }

    fn with_warnings(self, warnings: Vec<Warning>) -> Problem {
        let certain = warnings.iter().filter(|warning| warning.is_certain());
        Problem {
            warning_texts: certain.map(ToString::to_string).collect(),
            warnings: warnings.into(),
            ..self
        }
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
        let mace4 = format == Some(Format::Mace4);
        let format = format.map(|format| match format {
            Format::Tptp => unfail_syntax::Format::Tptp,
            Format::Plain => unfail_syntax::Format::Plain,
            Format::Prover9 | Format::Mace4 => unfail_syntax::Format::Prover9,
        });
        let options = ReadOptions { format, includes, mace4, ..ReadOptions::default() };
        let reading = read_problem(source, &options).map_err(Error::reading)?;
        let problem = Problem {
            name: Problem::name_of(source.name()),
            claimed_status: claimed_status(source.text()).map(str::to_owned),
            ..Problem::new(reading.problem)
        };
        Ok(problem.with_warnings(reading.warnings.into_iter().map(Warning).collect()))
    }

    pub(crate) fn new(stated: unfail_logic::Problem) -> Problem {
        let question = stated.conjectures();
        Problem {
            stated: Arc::new(stated),
            question,
            focus: None,
            hints: Vec::new(),
            name: "problem".to_owned(),
            warnings: Arc::default(),
            warning_texts: Arc::default(),
            claimed_status: None,
            namesakes: 0,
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

    /// One problem for each answer that is owed. TPTP asks for all conjectures together, and the
    /// other formats for each goal apart.
    pub fn split(&self) -> Vec<Problem> {
        let questions = self.stated.questions();
        if self.question.len() < 2 || questions.len() < 2 {
            return vec![self.clone()];
        }
        let focus = (questions.len() > MANY_GOALS).then(|| Arc::new(Focus::new(&self.stated)));
        let mut counts = std::collections::HashMap::new();
        let part = |question: Vec<usize>| Problem {
            namesakes: *counts
                .entry(&self.stated.formulas[question[0]].name)
                .and_modify(|n| *n += 1)
                .or_insert(0),
            focus: focus.clone(),
            name: format!("{}:{}", self.name, self.stated.formulas[question[0]].name)
                .replace(char::is_control, " "),
            stated: self.stated.clone(),
            hints: self.hints.clone(),
            question,
            warnings: self.warnings.clone(),
            warning_texts: self.warning_texts.clone(),
            claimed_status: self.claimed_status.clone(),
        };
        questions.into_iter().map(part).collect()
    }

    pub(crate) fn has_many_siblings(&self) -> bool {
        self.focus.is_some()
    }

    /// The same question, with the symbols of all other goals.
    pub(crate) fn unfocused(&self) -> Problem {
        Problem { focus: None, ..self.clone() }
    }

    /// The same question with these goals as lemmas, and without the others if there are very many.
    pub(crate) fn assuming(&self, lemmas: &[usize]) -> Problem {
        let (mut lemmas, mut question) = (lemmas.to_vec(), self.question.clone());
        let mut stated = match &self.focus {
            None if lemmas.is_empty() => return self.clone(),
            None => (*self.stated).clone(),
            Some(focus) => {
                let stated = focus.on(&self.stated, &[&lemmas[..], &question].concat());
                let mut all = stated.conjectures();
                (question, lemmas) = (all.split_off(lemmas.len()), all);
                stated
            }
        };
        lemmas.into_iter().for_each(|index| stated.formulas[index].role = Role::Lemma);
        Problem { question, stated: stated.into(), focus: None, ..self.clone() }
    }

    /// The problem as it was read, with every operator and parenthesis. The text is itself a problem.
    /// Without a format it is in TPTP if it came in that or needs it, and else in the plain notation.
    /// It is an error if the format cannot say it.
    ///
    /// ```
    /// let problem = unfail::Problem::parse("theory: monoid \n x^2 = x")?;
    /// assert!(problem.text(None)?.contains("x * x = x"));
    /// # Ok::<(), unfail::Error>(())
    /// ```
    pub fn text(&self, format: Option<Format>) -> Result<String, Error> {
        let notation = format.map(|format| match format {
            Format::Tptp => Notation::Tptp,
            Format::Plain => Notation::Plain,
            Format::Prover9 | Format::Mace4 => Notation::Prover9,
        });
        show_problem(&self.stated, notation).map_err(Error::reading)
    }

    /// The time limit that the file asks for, as with Prover9's `max_seconds`. [`Duration::MAX`]
    /// is none.
    pub fn time_limit(&self) -> Option<Duration> {
        self.stated.settings.time_limit
    }

    /// The first and the last size of the models that the file asks for, as with Mace4's
    /// `start_size` and `end_size`.
    pub fn model_sizes(&self) -> (Option<usize>, Option<usize>) {
        (self.stated.settings.start_size, self.stated.settings.end_size)
    }

    /// The settings and lists of the file that only guide another program's search.
    pub fn ignored_settings(&self) -> &[String] {
        &self.stated.settings.ignored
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
