//! Reading a file in the plain notation.

use std::borrow::Cow;

use hashbrown::HashSet;
use unfail_logic::{Formula, InputFormula, Notation, Problem, Quantifier, Role};
use unfail_term::{Deadline, Signature, TermBuf};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::label::{goal_name, take_quantifiers};
use super::lexer::{Kind, Lexer, Statement, Token, is_usual_variable};
use super::term::Parser;
use crate::diagnostic::cite;
use crate::scope::Scope;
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

pub fn is_vars(label: &str) -> bool {
    label.eq_ignore_ascii_case("vars")
}

pub fn read(source: &Source, deadline: &Deadline) -> Result<Reading, Diagnostic> {
    let source = &*composed(source);
    let mut problem = Problem { notation: Notation::Plain, ..Problem::default() };
    // A `vars:` line holds for the whole file, so it takes a pass of its own.
    let (mut declared, mut goals, mut labels) = (HashSet::new(), 0, HashSet::new());
    let mut lexer = Lexer::new(source);
    while let Some(statement) = lexer.statement(deadline)? {
        match statement.label.as_deref() {
            Some(label) if is_vars(label) => {
                let new =
                    variables(source, &statement)?.filter(|&name| declared.insert(name.to_owned()));
                problem.declared_variables.extend(new.map(str::to_owned));
            }
            Some(label) => {
                goals += usize::from(goal_name(label).is_some());
                labels.insert(goal_name(label).unwrap_or(label).to_owned());
            }
            None => {}
        }
    }

    let (mut warnings, mut lines) = (Warnings::default(), LineCounter::default());
    let (mut axioms_seen, mut goals_seen) = (0, 0);
    // Whether the last statement was a goal whose label had a line to itself.
    let mut after_heading = false;
    let mut lexer = Lexer::new(source);
    while let Some(mut statement) = lexer.statement(deadline)? {
        let is_variable = |name: &str| match declared.is_empty() {
            true => is_usual_variable(name),
            false => declared.contains(name),
        };
        take_quantifiers(source, &mut statement, is_variable, |word| vec![word], &mut warnings)?;
        let Statement { start, label, tokens } = statement;
        let label = label.as_deref().unwrap_or_default();
        if is_vars(label) {
            continue;
        }
        let mut scope = Scope::default();
        let signature = &mut problem.signature;
        let mut parser = Parser {
            source,
            signature,
            warnings: &mut warnings,
            scope: &mut scope,
            declared: &declared,
        };
        let (body, language) = parser.statement(&tokens, start).map_err(|fault| {
            match ["var", "variable", "variables"].iter().any(|w| label.eq_ignore_ascii_case(w)) {
                true => fault.with_help("variables are listed after `vars:`"),
                false => fault,
            }
        })?;
        let (role, given, seen) = match goal_name(label) {
            Some(name) => (Role::Conjecture, name, &mut goals_seen),
            None => (Role::Axiom, label, &mut axioms_seen),
        };
        *seen += 1;
        let mut name = match (given, role) {
            ("", Role::Axiom) => format!("axiom_{seen}"),
            ("", _) if goals == 1 => "goal".to_owned(),
            ("", _) => format!("goal_{seen}"),
            _ => given.to_owned(),
        };
        while given.is_empty() && labels.contains(&name) {
            name.push('_');
        }
        if after_heading && label.is_empty() {
            warnings.add(|| {
                (source.warning(start, "this is an axiom, and not part of the goal above"))
                    .with_help("begin each goal with its own `goal:`")
            });
        }
        after_heading = role == Role::Conjecture
            && tokens.first().is_some_and(|first| source.text()[start..first.start].contains('\n'));
        let like_goal = ["conjecture", "prove", "show", "goals", "claim", "theorem"];
        if goals == 0 && like_goal.iter().any(|word| label.eq_ignore_ascii_case(word)) {
            warnings.add(|| {
                (source.warning(start, format!("{} is the name of an axiom here", cite(label))))
                    .with_help("what is to be proved follows `goal:`")
            });
        }
        let input = InputFormula {
            name,
            role,
            language,
            formula: Formula::quantified(Quantifier::Forall, scope.free, body),
            variables: scope.names,
            file: source.name.clone(),
            line: lines.line(source.text(), start),
        };
        warnings.check_collapse(source, start, &input);
        problem.formulas.push(input);
    }
    Ok(Reading { problem, warnings: warnings.list })
}

fn variables<'a>(
    source: &Source,
    statement: &Statement<'a>,
) -> Result<impl Iterator<Item = &'a str>, Diagnostic> {
    let names = statement.tokens.iter().filter(|token| token.kind != Kind::Comma);
    let stray = names.clone().find(|token| token.kind != Kind::Word).map(|token| token.start);
    match stray.or(names.clone().next().is_none().then_some(statement.start)) {
        Some(at) => Err((source.syntax_error(at, "expected the name of a variable"))
            .with_help("write `vars: a b c`")),
        None => Ok(names.map(|token| token.text)),
    }
}

/// Reads a source that is one term.
pub fn read_term(
    source: &Source,
    signature: &mut Signature,
    scope: &mut Scope,
    declared: &[String],
) -> Result<TermBuf, Diagnostic> {
    read_alone(source, signature, scope, declared, |parser, tokens| parser.term(tokens, 0))
}

/// Reads a source that is one formula, and leaves its variables free.
pub fn read_formula(
    source: &Source,
    signature: &mut Signature,
    scope: &mut Scope,
    declared: &[String],
) -> Result<Formula, Diagnostic> {
    read_alone(source, signature, scope, declared, |parser, tokens| {
        Ok(parser.statement(tokens, 0)?.0)
    })
}

fn read_alone<T>(
    source: &Source,
    signature: &mut Signature,
    scope: &mut Scope,
    declared: &[String],
    parse: impl FnOnce(&mut Parser, &[Token]) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let (source, never) = (&*composed(source), Deadline::never());
    let mut lexer = Lexer::new(source);
    let (first, second) = (lexer.statement(&never)?, lexer.statement(&never)?);
    let (Some(Statement { label: None, tokens, .. }), None) = (first, second) else {
        return Err((source.syntax_error(0, "expected one line, without a label"))
            .with_help("terms are written like `i(x * y)`"));
    };
    let (warnings, declared) = (&mut Warnings::default(), &declared.iter().cloned().collect());
    parse(&mut Parser { source, signature, warnings, scope, declared }, &tokens)
}
