//! Terms given on their own, as on a command line.

use unfail_logic::{Dialect, Notation, Problem};
use unfail_term::{Equation, Signature, Sort, TermBuf};

use crate::scope::Scope;
use crate::{Diagnostic, Source, plain, prover9, tptp};

/// Reads terms that share their variables. Unknown symbols are added to the signature.
pub struct TermReader<'a> {
    signature: &'a mut Signature,
    notation: Notation,
    dialect: Option<&'a Dialect>,
    context: Option<&'a Problem>,
    scope: Scope,
}

impl<'a> TermReader<'a> {
    pub fn new(signature: &'a mut Signature, notation: Notation) -> TermReader<'a> {
        TermReader { signature, notation, dialect: None, context: None, scope: Scope::default() }
    }

    /// Reads as the problem was read. `signature` is the problem's, or an extension of it.
    pub fn for_problem(problem: &'a Problem, signature: &'a mut Signature) -> TermReader<'a> {
        TermReader {
            context: Some(problem),
            dialect: problem.dialect.as_deref(),
            ..TermReader::new(signature, problem.notation)
        }
    }

    /// The name of each variable so far, for [`Printer::named`](crate::Printer::named).
    pub fn variables(&self) -> &[String] {
        &self.scope.names
    }

    pub fn term(&mut self, text: &str) -> Result<TermBuf, Diagnostic> {
        let source = Source::new("<term>", text);
        match self.notation {
            Notation::Tptp => {
                tptp::read_term(&source, self.dialect.is_some(), self.signature, &mut self.scope)
            }
            Notation::Prover9 => {
                let dialect = self.dialect.unwrap_or(&prover9::BUILT_IN);
                prover9::read_term(&source, dialect, self.signature, &mut self.scope)
            }
            Notation::Plain => {
                plain::read_term(&source, self.context, self.signature, &mut self.scope)
            }
        }
    }

    /// Reads `s = t`, or in the plain notation also `l -> r`.
    pub fn equation(&mut self, text: &str) -> Result<Equation, Diagnostic> {
        let source = Source::new("<equation>", text);
        let formula = match self.notation {
            Notation::Tptp => {
                tptp::read_formula(&source, self.dialect.is_some(), self.signature, &mut self.scope)
            }
            Notation::Prover9 => {
                let dialect = self.dialect.unwrap_or(&prover9::BUILT_IN);
                prover9::read_formula(&source, dialect, self.signature, &mut self.scope)
            }
            Notation::Plain => {
                plain::read_formula(&source, self.context, self.signature, &mut self.scope)
            }
        };
        match formula? {
            unfail_logic::Formula::Atom(equation) if equation.sort != Sort::BOOLEAN => Ok(equation),
            _ => Err(source.syntax_error(0, "expected one equation").with_help("write `s = t`")),
        }
    }
}
