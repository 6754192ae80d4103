//! Files of rules, and the formats of the termination and confluence competitions: ARI, and the
//! older WST.

pub mod ari;
mod file;
mod spelling;
#[cfg(test)]
mod tests;
pub mod wst;

use unfail_term::{Signature, Sort, Symbol, Theories, Theory, Var};

pub use file::RuleFile;

use crate::diagnostic::cite;
use crate::scope::Scope;
use crate::{Diagnostic, DiagnosticKind, Source};

/// A parenthesis, a comma or a name, and its offset.
#[derive(Clone, Copy, Debug)]
struct Token<'a> {
    text: &'a str,
    start: usize,
    /// A quoted name is never a keyword or punctuation.
    quoted: bool,
}

impl Token<'_> {
    fn is(&self, text: &str) -> bool {
        !self.quoted && self.text == text
    }

    fn is_name(&self) -> bool {
        !self.is("(") && !self.is(")")
    }
}

fn expected(source: &Source, token: &Token, wanted: &str) -> Diagnostic {
    source.syntax_error(token.start, format!("expected {wanted}, found {}", cite(token.text)))
}

fn unsupported(source: &Source, at: usize, what: &str) -> Diagnostic {
    (source.inappropriate(at, format!("{what} not supported")))
        .with_help("Unfail takes unconditional first-order rules, modulo A, C and AC")
}

fn no_rules(source: &Source, wanted: &str) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::InputError, format!("{} holds no {wanted}", source.name()))
}

/// Refuses a name that would not survive being shown.
fn check_name(source: &Source, token: &Token) -> Result<(), Diagnostic> {
    match token.text.find(char::is_control) {
        Some(at) => Err(source.syntax_error(token.start + at, "a name holds a control character")),
        None => Ok(()),
    }
}

fn variable(scope: &mut Scope, name: &str) -> Var {
    scope.find(name).unwrap_or_else(|| scope.bind(name, Sort::INDIVIDUAL)).var
}

fn add_theory(
    source: &Source,
    (signature, theories): (&Signature, &mut Theories),
    symbol: Symbol,
    theory: Theory,
    at: usize,
) -> Result<(), Diagnostic> {
    if signature.arity(symbol) != 2 {
        let (name, theory) = (cite(signature.name(symbol)), theory.name());
        return Err(source.input_error(at, format!("{name} is {theory}, so it needs 2 arguments")));
    }
    theory.add_to(theories, symbol);
    Ok(())
}
