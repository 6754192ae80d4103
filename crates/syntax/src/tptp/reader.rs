//! Reading the statements of a TPTP file, and of those that it includes.

use std::path::{Path, PathBuf};

use hashbrown::{HashMap, HashSet};
use unfail_logic::{Declaration, InputFormula, Language, Problem, Role, Verbatim};
use unfail_term::Signature;

use super::annotation;
use super::lexer::{Kind, Lexer, Token};
use super::statement::{FormulaStatement, Statement, next_statement};
use super::tables::Tables;
use super::twee::Operators;
use crate::diagnostic::cite;
use crate::plain::is_usual_variable;
use crate::source::LineCounter;
use crate::{Diagnostic, DiagnosticKind, ReadOptions, Reading, Source};

const MOST_NESTED_INCLUDES: usize = 100;
const MOST_INCLUDES: usize = 10_000;

/// A file that is no standard TPTP may be in Twee's dialect.
pub fn read(source: &Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    use DiagnosticKind::{Inappropriate, SyntaxError};
    let fault = match read_in(source, options, &mut None) {
        Err(fault) if matches!(fault.kind, SyntaxError | Inappropriate) => fault,
        result => return result,
    };
    let mut operators = Some(Operators::default());
    let result = read_in(source, options, &mut operators);
    let operators = operators.unwrap_or_default();
    let is_certain = operators.are_certain();
    let reading = result.and_then(|mut reading| {
        reading.problem.dialect = Some(operators.finish()?.into());
        reading.problem.verbatim = None;
        let is_no_clause = |input: &&mut InputFormula| input.formula.as_clause().is_none();
        for input in reading.problem.formulas.iter_mut().filter(is_no_clause) {
            if input.language == Language::Cnf {
                input.language = Language::Fof;
            }
        }
        Ok(reading)
    });
    // Where the dialect has read past the standard's fault, that was none.
    let line =
        |fault: &Diagnostic| fault.place.as_ref().map(|place| (place.file.clone(), place.line));
    reading.map_err(|own| if is_certain || line(&own) > line(&fault) { own } else { fault })
}

fn read_in(
    source: &Source,
    options: &ReadOptions,
    operators: &mut Option<Operators>,
) -> Result<Reading, Diagnostic> {
    let mut signature = Signature::default();
    let mut reader = Reader {
        options,
        tables: Tables::new(&mut signature),
        formulas: Vec::new(),
        verbatim: Verbatim::default(),
        open_files: source.path.iter().cloned().collect(),
        whole_files: HashSet::new(),
        selections: Vec::new(),
        included: Vec::new(),
    };
    reader.tables.operators = operators.take();
    let result = reader.file(source);
    *operators = reader.tables.operators;
    result?;
    let (formulas, warnings) = (reader.formulas, reader.tables.warnings.list);
    let (includes, verbatim) = (reader.included.into(), Some(reader.verbatim.into()));
    Ok(Reading {
        problem: Problem { signature, formulas, includes, verbatim, ..Problem::default() },
        warnings,
    })
}

/// The files that the `include` statements of `source` name, up to its first fault of syntax.
pub fn find_includes(source: &Source, options: &ReadOptions) -> Result<Vec<PathBuf>, Diagnostic> {
    // What follows the last such word need not be looked at.
    let Some(last) = source.text().rfind("include") else { return Ok(Vec::new()) };
    let (mut tokens, mut found) = (Vec::new(), Vec::new());
    for is_twee in [false, true] {
        let mut lexer = Lexer::with_dialect(source, is_twee);
        while let Ok(statement) = next_statement(&mut lexer, &mut tokens, &options.deadline) {
            match statement {
                Some(Statement::Include { file, .. }) => {
                    let path = locate(source, file, options.library.as_deref())?;
                    found.extend((!is_twee || !found.contains(&path)).then_some(path));
                }
                Some(Statement::Formula(statement)) if statement.start <= last => {}
                _ => return Ok(found),
            }
        }
    }
    Ok(found)
}

pub fn no_includes(source: &Source, file: Token) -> Diagnostic {
    (source.input_error(file.start, "files cannot be included here"))
        .with_help("put the formulas in its place")
}

struct Reader<'r> {
    options: &'r ReadOptions,
    tables: Tables<'r>,
    formulas: Vec<InputFormula>,
    verbatim: Verbatim,
    /// The chain of includes that leads to the current file.
    open_files: Vec<PathBuf>,
    /// Those that were included without a selection, and have nothing more to give.
    whole_files: HashSet<PathBuf>,
    /// For each open include with a list, its names and whether each was found.
    selections: Vec<HashMap<String, bool>>,
    included: Vec<PathBuf>,
}

impl Reader<'_> {
    fn file(&mut self, source: &Source) -> Result<(), Diagnostic> {
        let mut lexer = Lexer::with_dialect(source, self.tables.operators.is_some());
        let (mut tokens, mut lines) = (Vec::new(), LineCounter::default());
        while let Some(statement) = next_statement(&mut lexer, &mut tokens, &self.options.deadline)?
        {
            match statement {
                Statement::Include { file, selection } => self.include(source, file, selection)?,
                Statement::Formula(statement) => {
                    let line = lines.line(source.text(), statement.start);
                    self.statement(source, statement, line)?;
                }
            }
        }
        Ok(())
    }

    fn statement(
        &mut self,
        source: &Source,
        statement: FormulaStatement,
        line: usize,
    ) -> Result<(), Diagnostic> {
        annotation::parse(source, statement.annotations)?;
        let is_selected = self
            .selections
            .iter_mut()
            .rev()
            .all(|names| names.get_mut(&*statement.name).map(|found| *found = true).is_some());
        // The selected formulas need their declarations, and their logic.
        if !is_selected && !matches!(statement.role.text, "type" | "logic") {
            return Ok(());
        }
        let (keyword, text) = statement.verbatim(source);
        let Some((formula, variables)) = self.tables.formula(source, &statement)? else {
            let (name, file) = (statement.name.to_string(), source.name.clone());
            self.verbatim.declarations.push(Declaration { keyword, name, text, file });
            return Ok(());
        };
        self.verbatim.formulas.push((keyword, text));
        let input = InputFormula {
            name: statement.name.to_string(),
            role: self.role(source, statement.role)?,
            language: statement.language,
            formula,
            variables,
            file: source.name.clone(),
            line,
        };
        self.tables.warnings.check_collapse(source, statement.formula[0].start, &input);
        self.check_small_variables(source, statement.formula, &input);
        self.formulas.push(input);
        Ok(())
    }

    fn role(&mut self, source: &Source, role: Token) -> Result<Role, Diagnostic> {
        const ROLES: &str =
            "use `axiom` for what is assumed, and `conjecture` for what is to be proved";
        match role.text {
            "interpretation" | "fi_domain" | "fi_functors" | "fi_predicates" => Ok(Role::Plain),
            "unknown" => {
                let message = "a formula of unknown role is taken as an axiom";
                self.tables.warnings.add(|| source.warning(role.start, message).with_help(ROLES));
                Ok(Role::Plain)
            }
            name => Role::from_name(name).ok_or_else(|| {
                source
                    .syntax_error(role.start, format!("{} is not a role", cite(name)))
                    .with_help(ROLES)
            }),
        }
    }

    /// Warns of `x` where `X` was meant: it stands twice in an axiom without variables, or beside `X`.
    fn check_small_variables(&mut self, source: &Source, tokens: &[Token], input: &InputFormula) {
        if input.role != Role::Axiom {
            return;
        }
        let mut seen = HashSet::new();
        let mut capitals: Option<HashSet<&String>> = None;
        let slip = tokens.windows(2).find(|pair| {
            let name = pair[0].text;
            pair[0].kind == Kind::Lower
                && is_usual_variable(name)
                && pair[1].sign() != "("
                && !self.tables.types.declared.contains(name)
                && if input.variables.is_empty() {
                    // The earlier letters are also the names of combinators.
                    name >= "x" && !seen.insert(name)
                } else {
                    let capitals = capitals.get_or_insert_with(|| input.variables.iter().collect());
                    capitals.contains(&name.to_uppercase())
                }
        });
        if let Some(&[token, _]) = slip {
            self.tables.warnings.add(|| {
                let help = format!(
                    "a variable begins with a capital: {}",
                    cite(&token.text.to_uppercase())
                );
                (source.warning(token.start, format!("{} is a constant here", cite(token.text))))
                    .with_help(help)
            });
        }
    }

    fn include(
        &mut self,
        source: &Source,
        file: Token,
        selection: Option<Vec<Token>>,
    ) -> Result<(), Diagnostic> {
        if !self.options.includes {
            return Err(no_includes(source, file));
        }
        let path = locate(source, file, self.options.library.as_deref())?;
        let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let real = identity(&path);
        if let Some(first) = self.open_files.iter().position(|open| identity(open) == real) {
            let cycle = self.open_files[first..].iter().chain([&path]);
            let cycle: Vec<_> = cycle.map(|path| path.to_string_lossy()).collect();
            let message = format!("the includes form a cycle: {}", cycle.join(" -> "));
            return Err(source.input_error(file.start, message).with_help("remove one of them"));
        }
        self.included.push(path.clone());
        if self.included.len() > MOST_INCLUDES || self.open_files.len() > MOST_NESTED_INCLUDES {
            let message = format!(
                "includes are limited to {MOST_INCLUDES} in all, nested {MOST_NESTED_INCLUDES} deep"
            );
            return Err(source.input_error(file.start, message).with_help("merge some files"));
        }
        if selection.is_none() && self.selections.is_empty() && !self.whole_files.insert(real) {
            return Ok(());
        }
        let included = Source::from_file(&path, &self.options.deadline).map_err(|fault| {
            Diagnostic { place: source.input_error(file.start, "").place, ..fault }
        })?;
        let names =
            |list: &Vec<Token>| list.iter().map(|name| (name.value().into(), false)).collect();
        self.selections.extend(selection.as_ref().map(names));
        self.open_files.push(path);
        unfail_logic::with_stack(|| self.file(&included))?;
        self.open_files.pop();
        let Some(selection) = selection else { return Ok(()) };
        let found = self.selections.pop().unwrap_or_default();
        match selection.iter().find(|name| found.get(&*name.value()) != Some(&true)) {
            None => Ok(()),
            Some(name) => {
                let message = format!("{} has no formula {}", included.name(), cite(name.text));
                Err(source.input_error(name.start, message).with_help("check the spelling"))
            }
        }
    }
}

/// Looks beside the including file, then in the library.
fn locate(source: &Source, file: Token, library: Option<&Path>) -> Result<PathBuf, Diagnostic> {
    let beside = source.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    let mut places: Vec<PathBuf> =
        [beside].into_iter().chain(library).map(|root| root.join(&*file.value())).collect();
    places.dedup();
    if let Some(found) = places.iter().find(|path| path.is_file()) {
        return Ok(found.clone());
    }
    let tried: Vec<_> = places.iter().map(|path| path.to_string_lossy()).collect();
    let message = format!("the included file is not at {}", tried.join(", nor at "));
    Err(source.input_error(file.start, message).with_help(match library {
        Some(_) => "includes are sought beside the file, then under $TPTP",
        None => "set the environment variable TPTP to the folder that holds `Axioms`",
    }))
}
