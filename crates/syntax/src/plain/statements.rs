//! The statements of a file, with its declarations taken in and its quantifiers in one shape.

use unfail_term::Deadline;

use super::label::take_quantifiers;
use super::lexer::{Form, Lexer, Mode, Statement};
use super::names::Names;
use super::paper::letters::singles;
use super::paper::presentation::relations;
use super::prose;
use crate::slips::Warnings;
use crate::{Diagnostic, Source};

/// The formulas and relations, and the names that are declared.
pub fn collect<'a>(
    source: &'a Source,
    mode: Mode,
    deadline: &Deadline,
    warnings: &mut Warnings,
) -> Result<(Vec<Statement<'a>>, Names), Diagnostic> {
    let (mut lexer, mut statements, mut names) =
        (Lexer::new(source, mode), Vec::new(), Names::default());
    while let Some(statement) = lexer.statement(deadline)? {
        match statement.form {
            Form::Formula => statements.push(statement),
            Form::Presentation => statements.extend(relations(source, &statement, &mut names)?),
            Form::Declaration(kind) => {
                names.declare(source, kind, &statement.tokens, statement.start)?
            }
        }
    }
    let parts = |word: &'a str| {
        let letters = singles(word).filter(|_| mode >= Mode::Paper && names.kind(word).is_none());
        letters.chain([word]).collect()
    };
    for statement in &mut statements {
        take_quantifiers(source, statement, |name| names.is_variable(name), parts, warnings)?;
        prose::normalize(source, &mut statement.tokens)?;
    }
    Ok((statements, names))
}
