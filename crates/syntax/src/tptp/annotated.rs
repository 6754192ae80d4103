//! Reading derivations and models, with the source of each formula.

use unfail_logic::{Formula, Language};
use unfail_term::{Deadline, Signature};

use super::annotation::{self, General};
use super::lexer::Lexer;
use super::reader::no_includes;
use super::statement::{Statement, next_statement};
use super::tables::Tables;
use crate::source::LineCounter;
use crate::{Diagnostic, Source};

/// A formula of a derivation or a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Annotated {
    pub name: String,
    /// As written, since derivations and models have roles that problems lack.
    pub role: String,
    pub language: Language,
    /// Closed, and numbered as in [`unfail_logic::InputFormula`].
    pub formula: Formula,
    pub variables: Vec<String>,
    pub source: Option<General>,
    /// Where the statement begins, for [`Source::diagnostic`].
    pub offset: usize,
    pub line: usize,
}

/// Reads a TSTP file that has no includes. Known names mean the symbols and sorts of `signature`,
/// of whatever kind; new ones and type declarations are added to it, and are not in the result.
pub fn read_annotated(
    source: &Source,
    signature: &mut Signature,
    deadline: &Deadline,
) -> Result<Vec<Annotated>, Diagnostic> {
    let mut tables = Tables::new(signature);
    let (mut lexer, mut tokens, mut lines) =
        (Lexer::new(source), Vec::new(), LineCounter::default());
    let mut formulas = Vec::new();
    while let Some(statement) = next_statement(&mut lexer, &mut tokens, deadline)? {
        let statement = match statement {
            Statement::Formula(statement) => statement,
            Statement::Include { file, .. } => return Err(no_includes(source, file)),
        };
        let origin = annotation::parse(source, statement.annotations)?.into_iter().next();
        if let Some((formula, variables)) = tables.formula(source, &statement)? {
            formulas.push(Annotated {
                name: statement.name.into_owned(),
                role: statement.role.text.to_owned(),
                language: statement.language,
                formula,
                variables,
                source: origin,
                offset: statement.start,
                line: lines.line(source.text(), statement.start),
            });
        }
    }
    Ok(formulas)
}
