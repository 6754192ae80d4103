//! Reading a file in the plain notation.

use std::borrow::Cow;

use hashbrown::HashSet;
use unfail_logic::{Formula, InputFormula, Notation, Problem, Quantifier, Role};
use unfail_term::{Deadline, Signature, TermBuf};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::label::goal_name;
use super::lexer::{Form, Lexer, Mode, Statement};
use super::names::{Declaration, Names};
use super::paper::letters::Alphabet;
use super::paper::{self, Request, Setting};
use super::slips::Review;
use super::term::{Parser, Usage};
use super::token::Token;
use super::{prose, statements};
use crate::scope::{Scope, find_symbol};
use crate::slips::Warnings;
use crate::source::LineCounter;
use crate::{Diagnostic, Reading, Source};

/// Some systems save `≠` and `é` as two characters each.
fn composed(source: &Source) -> Cow<'_, Source> {
    match source.text.is_ascii() || is_nfc(&source.text) {
        true => Cow::Borrowed(source),
        false => Cow::Owned(Source { text: source.text.nfc().collect(), ..source.clone() }),
    }
}

/// `==`, `.` and `;` are operators wherever the file can be read so.
pub fn read(source: &Source, deadline: &Deadline) -> Result<Reading, Diagnostic> {
    let source = &*composed(source);
    let on_paper = |request: &Request| {
        let setting = request.setting(source)?;
        read_in(source, setting.mode(), Some(setting), deadline)
    };
    match Request::find(source) {
        Some(request) if request.is_certain() => on_paper(&request),
        Some(request) => read_as(source, Mode::Operators, deadline).or_else(|_| on_paper(&request)),
        None => read_as(source, Mode::Operators, deadline).or_else(|first| {
            let line =
                |fault: &Diagnostic| fault.place.as_ref().map_or(usize::MAX, |place| place.line);
            let second = read_as(source, Mode::Punctuation, deadline);
            second.map_err(|second| if line(&first) > line(&second) { first } else { second })
        }),
    }
}

/// Reads a file that has the theory and the variables of `problem`, unless it names its own.
pub fn read_beside(
    source: &Source,
    problem: &Problem,
    deadline: &Deadline,
) -> Result<Reading, Diagnostic> {
    let mut extended = source.clone();
    extended.text.push('\n');
    if let (Some(paper), None) = (&problem.paper, Request::find(source)) {
        extended.text.push_str(&paper::print::preamble(paper, &problem.signature));
    }
    let declares = |line: &str| line.trim_start().to_lowercase().starts_with("vars:");
    if !problem.declared_variables.is_empty() && !source.text().lines().any(declares) {
        extended.text.push_str(&format!("vars: {}\n", problem.declared_variables.join(" ")));
    }
    read(&extended, deadline).or_else(|fault| read(source, deadline).map_err(|_| fault))
}

pub fn read_as(source: &Source, mode: Mode, deadline: &Deadline) -> Result<Reading, Diagnostic> {
    read_in(source, mode, None, deadline)
}

fn read_in(
    source: &Source,
    mode: Mode,
    setting: Option<Setting>,
    deadline: &Deadline,
) -> Result<Reading, Diagnostic> {
    let (mut warnings, mut usage, mut lines) =
        (Warnings::default(), Usage::default(), LineCounter::default());
    let (mut statements, names) = statements::collect(source, mode, deadline, &mut warnings)?;
    let mut labels = Labels::new(&statements);
    let (mut problem, mut paper) =
        (Problem { notation: Notation::Plain, ..Problem::default() }, None);
    if let Some(mut setting) = setting {
        let paper = paper.insert(setting.notation(source, &mut statements, &names)?);
        problem = setting.begin(source, paper, |name| labels.given.contains(name))?;
    }
    let (own_symbols, own_formulas) = (problem.signature.len(), problem.formulas.len());
    for statement @ Statement { start, tokens, .. } in &statements {
        if deadline.expired() {
            return Err(Diagnostic::interrupted());
        }
        let mut scope = Scope::default();
        let mut parser = Parser {
            source,
            signature: &mut problem.signature,
            warnings: &mut warnings,
            scope: &mut scope,
            names: &names,
            paper: paper.as_ref(),
            usage: &mut usage,
        };
        let (body, language) = parser.statement(tokens, *start).map_err(|fault| {
            let label = statement.label.as_deref().unwrap_or_default().to_lowercase();
            match ["var", "variable", "variables"].contains(&&*label) {
                true => fault.with_help("variables are listed after `vars:`"),
                false => fault,
            }
        })?;
        let (role, name) = labels.name(statement);
        let input = InputFormula {
            name,
            role,
            language,
            formula: Formula::quantified(Quantifier::Forall, scope.free, body),
            variables: scope.names,
            file: source.name.clone(),
            line: lines.line(source.text(), *start),
        };
        warnings.check_collapse(source, *start, &input);
        problem.formulas.push(input);
    }
    if let Some(bar) =
        usage.bar.filter(|_| find_symbol(&problem.signature, "|", 2, false).is_some())
    {
        return Err((source.syntax_error(bar, "`|` joins equations here, and terms elsewhere"))
            .with_help("write `or` between equations"));
    }
    problem.declared_variables.clone_from(&names.variables);
    problem.paper = paper.map(|paper| paper::finish(paper, &names, &problem.signature));
    let formulas = &problem.formulas[own_formulas..];
    Review {
        source,
        problem: &problem,
        formulas,
        statements: &statements,
        own_symbols,
        names: &names,
        usage: &usage,
    }
    .warn(&mut warnings);
    Ok(Reading { problem, warnings: warnings.list })
}

/// Gives a name to each statement that has none.
struct Labels {
    given: HashSet<String>,
    goals: usize,
    /// How many axioms, goals and relations have been named.
    seen: [usize; 3],
}

impl Labels {
    fn new(statements: &[Statement]) -> Labels {
        let labels = statements.iter().filter_map(|statement| statement.label.as_deref());
        let goals = labels.clone().filter_map(goal_name).count();
        let given = labels.map(|label| goal_name(label).unwrap_or(label).to_owned()).collect();
        Labels { given, goals, seen: [0; 3] }
    }

    fn name(&mut self, statement: &Statement) -> (Role, String) {
        let label = statement.label.as_deref().unwrap_or_default();
        let (role, given, kind) = match goal_name(label) {
            Some(name) => (Role::Conjecture, name, 1),
            None => (Role::Axiom, label, if statement.form == Form::Presentation { 2 } else { 0 }),
        };
        self.seen[kind] += 1;
        let mut name = match given {
            "" if role == Role::Conjecture && self.goals == 1 => "goal".to_owned(),
            "" => format!("{}_{}", ["axiom", "goal", "relation"][kind], self.seen[kind]),
            _ => return (role, given.to_owned()),
        };
        while self.given.contains(&name) {
            name.push('_');
        }
        (role, name)
    }
}

/// Reads a source that is one term, in the notation of `context`.
pub fn read_term(
    source: &Source,
    context: Option<&Problem>,
    signature: &mut Signature,
    scope: &mut Scope,
) -> Result<TermBuf, Diagnostic> {
    read_alone(source, context, signature, scope, |parser, tokens| parser.term(tokens, 0))
}

/// Reads a source that is one formula, and leaves its variables free.
pub fn read_formula(
    source: &Source,
    context: Option<&Problem>,
    signature: &mut Signature,
    scope: &mut Scope,
) -> Result<Formula, Diagnostic> {
    read_alone(source, context, signature, scope, |parser, tokens| {
        Ok(parser.statement(tokens, 0)?.0)
    })
}

fn read_alone<T>(
    source: &Source,
    context: Option<&Problem>,
    signature: &mut Signature,
    scope: &mut Scope,
    parse: impl FnOnce(&mut Parser, &[Token]) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let (source, never, mut names) = (&*composed(source), Deadline::never(), Names::default());
    let paper = context.and_then(|problem| problem.paper.as_deref());
    let mut lexer = Lexer::new(
        source,
        paper.map_or(
            Mode::Operators,
            |paper| if paper.is_lattice() { Mode::Lattice } else { Mode::Paper },
        ),
    );
    let (first, second) = (lexer.statement(&never)?, lexer.statement(&never)?);
    let (Some(mut statement @ Statement { label: None, form: Form::Formula, .. }), None) =
        (first, second)
    else {
        return Err((source.syntax_error(0, "expected one line, without a label"))
            .with_help("terms are written like `i(x * y)`"));
    };
    let variables = context.iter().flat_map(|problem| &problem.declared_variables);
    variables.for_each(|name| names.add(name, Declaration::Variables));
    prose::normalize(source, &mut statement.tokens)?;
    if let Some(paper) = paper {
        paper.generators.iter().for_each(|name| names.add(name, Declaration::Generators));
        paper.constants.iter().for_each(|name| names.add(name, Declaration::Constants));
        paper.functions.iter().for_each(|name| names.add(name, Declaration::Functions));
        let statements = std::slice::from_mut(&mut statement);
        Alphabet::new(source, paper, &names, statements).split(statements)?;
    }
    let (warnings, usage) = (&mut Warnings::default(), &mut Usage::default());
    parse(
        &mut Parser { source, signature, warnings, scope, names: &names, paper, usage },
        &statement.tokens,
    )
}
