//! Verifying a saved certificate.

use unfail_syntax::certificate::{Block, blocks, check_refutation};
use unfail_syntax::model::check_model;
use unfail_syntax::{Diagnostic, DiagnosticKind, Source};
use unfail_term::Deadline;

use crate::{Error, ErrorKind, Problem, Status};

/// What a certificate that passed [`Problem::check`] shows.
///
/// ```
/// use unfail::{Problem, ProofFormat, Prover, Status};
///
/// let problem = Problem::parse("a = b \n goal: f(a) = f(b)")?;
/// let proof = Prover::new().prove(&problem)?.certificate(ProofFormat::Tstp);
/// assert_eq!(problem.check("proof", proof.as_bytes())?[0].status(), Status::Theorem);
///
/// let other = Problem::parse("a = c \n goal: f(a) = f(b)")?;
/// assert!(other.check("proof", proof.as_bytes()).is_err());
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    name: String,
    status: Status,
}

impl Finding {
    /// The [`name`](Problem::name) of the problem, or of the part of it that is settled.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The status that is shown.
    pub fn status(&self) -> Status {
        self.status
    }
}

impl Problem {
    /// Verifies each certificate in a text of [`ProofFormat::Tstp`](crate::ProofFormat), without
    /// any search. Errors call the text `name`; a fault in it is [`ErrorKind::Rejected`].
    pub fn check(&self, name: &str, text: &[u8]) -> Result<Vec<Finding>, Error> {
        let source = Source::from_bytes(name, text).map_err(Error::rejected)?;
        blocks(&source).iter().map(|block| self.check_block(block)).collect()
    }

    fn check_block(&self, block: &Block) -> Result<Finding, Error> {
        let is_unmarked_model = block.kind.is_empty() && block.source.text().contains("fi_domain");
        if block.kind == "FiniteModel" || is_unmarked_model {
            let question = check_model(&self.stated, &block.source, &Deadline::never());
            let part = self.part(&question.map_err(rejection)?)?;
            let status = match part.question.is_empty() {
                true => Status::Satisfiable,
                false => Status::CounterSatisfiable,
            };
            return Ok(Finding { name: part.name().to_owned(), status });
        }
        if !block.kind.is_empty() && !block.kind.ends_with("Refutation") && block.kind != "Proof" {
            let message =
                format!("a {} is not among the certificates that can be checked", block.kind);
            return Err(Error::new(ErrorKind::Inappropriate, message));
        }
        let accepted =
            check_refutation(&self.stated, &block.source, &Deadline::never()).map_err(rejection)?;
        // Axioms that contradict each other settle every goal.
        let name = match accepted.conjectures.is_empty() {
            true => self.name().to_owned(),
            false => self.part(&accepted.conjectures)?.name().to_owned(),
        };
        let status = if self.question.is_empty() { Status::Unsatisfiable } else { Status::Theorem };
        Ok(Finding { name, status })
    }

    fn part(&self, question: &[usize]) -> Result<Problem, Error> {
        (self.split().into_iter().find(|part| part.question == question))
            .ok_or_else(|| Error::new(ErrorKind::Rejected, "the certificate is for another goal"))
    }
}

fn rejection(fault: Diagnostic) -> Error {
    match (fault.kind, &fault.place) {
        (DiagnosticKind::Inappropriate, None) => Error::reading(fault),
        _ => Error::rejected(fault),
    }
}
