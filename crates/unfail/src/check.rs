//! Verifying a saved certificate.

use std::collections::HashMap;

use unfail_check::tstp::{self, Justification, Question};
use unfail_logic::InputFormula;
use unfail_syntax::certificate::{Block, blocks};
use unfail_syntax::{Diagnostic, Source};
use unfail_term::Signature;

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
        let parts = self.split();
        let mut by_goal = HashMap::new();
        for part in parts.iter().rev() {
            by_goal.extend(part.goals().map(|goal| (goal.replace(char::is_control, " "), part)));
        }
        let checker = Checker { whole: self, parts: &parts, by_goal };
        blocks(&source).iter().map(|block| checker.check(block)).collect()
    }
}

struct Checker<'a> {
    whole: &'a Problem,
    parts: &'a [Problem],
    by_goal: HashMap<String, &'a Problem>,
}

impl Checker<'_> {
    fn check(&self, block: &Block) -> Result<Finding, Error> {
        let format = block.format().map_err(Error::reading)?;
        let inappropriate = |message: String| Err(Error::new(ErrorKind::Inappropriate, message));
        match &block.kind[..] {
            "FiniteModel" => self.disproof(block, check_model),
            "" if block.text().contains("fi_domain") => self.disproof(block, check_model),
            "" if block.text().contains("introduced(tautology") => {
                self.disproof(block, check_saturation)
            }
            "Saturation" if format.is_some() => self.disproof(block, check_saturation),
            "Saturation" => inappropriate(
                "a Saturation without a format is not among the certificates that can be checked: \
                 it does not state its ordering and all its clauses"
                    .to_owned(),
            ),
            kind if ["", "Proof"].contains(&kind) || kind.ends_with("Refutation") => {
                self.refutation(block)
            }
            kind => {
                inappropriate(format!("a {kind} is not among the certificates that can be checked"))
            }
        }
    }

    /// The part that has a goal of this name.
    fn part(&self, goal: &str) -> Result<Option<&Problem>, Error> {
        let part = self.by_goal.get(&goal.replace(char::is_control, " ")).copied();
        let is_goal = |input: &InputFormula| input.role.is_conjecture() && input.name == goal;
        match part.is_none() && self.whole.stated.formulas.iter().any(is_goal) {
            true => Err(Error::new(ErrorKind::Rejected, "the certificate is for another goal")),
            false => Ok(part),
        }
    }

    /// Each section may assume the goals that those before it have proved.
    fn refutation(&self, block: &Block) -> Result<Finding, Error> {
        let (mut proved, mut finding) = (Vec::new(), None);
        for section in block.sections() {
            section.format().map_err(Error::reading)?;
            finding = Some(self.section(&section, &mut proved)?);
        }
        Ok(finding.expect("a block has a section"))
    }

    fn section(&self, block: &Block, proved: &mut Vec<usize>) -> Result<Finding, Error> {
        let mut named = None;
        if self.whole.stated.conjectures_are_apart() {
            let lines = block.read(&mut Signature::default()).map_err(Error::rejected)?.lines;
            if let Some(Justification::File(goal)) =
                lines.iter().find(|line| line.is_conjecture()).map(|line| &line.source)
            {
                named = self.part(goal)?;
            }
        }
        let asked = named.unwrap_or(&self.parts[0]);
        proved.retain(|goal| !asked.question.contains(goal));
        let part = asked.assuming(proved);
        let question = Question::new(&part.stated, &part.question);
        let mut signature = question.signature().clone();
        let statements = block.read(&mut signature).map_err(Error::rejected)?;
        (question.refutation(signature, &statements.lines))
            .map_err(|objection| Error::rejected(block.diagnose(&statements, objection)))?;
        proved.extend(named.iter().flat_map(|part| &part.question));
        // Axioms that contradict each other settle every goal.
        let is_denied = statements.lines.iter().any(|line| line.is_conjecture());
        let name = if is_denied { part.name() } else { self.whole.name() }.to_owned();
        let status = if part.question.is_empty() { Status::Unsatisfiable } else { Status::Theorem };
        Ok(Finding { name, status })
    }

    /// A model or a saturation is for the goal that it names, or else for the first that it refutes.
    fn disproof(
        &self,
        block: &Block,
        check: fn(&Problem, &Block) -> Result<(), Diagnostic>,
    ) -> Result<Finding, Error> {
        let named = block.refuted_goal().map_or(Ok(None), |goal| self.part(goal))?;
        let mut first_fault = None;
        for part in named.map_or(self.parts, std::slice::from_ref) {
            if let Err(fault) = check(&part.assuming(&[]), block) {
                first_fault.get_or_insert(fault);
                continue;
            }
            let status = match part.question.is_empty() {
                true => Status::Satisfiable,
                false => Status::CounterSatisfiable,
            };
            return Ok(Finding { name: part.name().to_owned(), status });
        }
        Err(Error::rejected(first_fault.expect("a problem has a part")))
    }
}

fn check_model(part: &Problem, block: &Block) -> Result<(), Diagnostic> {
    let mut signature = part.stated.signature.clone();
    let statements = block.read(&mut signature)?;
    tstp::model(&part.stated, &part.question, &signature, &statements.lines)
        .map_err(|objection| block.diagnose(&statements, objection))
}

fn check_saturation(part: &Problem, block: &Block) -> Result<(), Diagnostic> {
    let question = Question::new(&part.stated, &part.question);
    let mut signature = question.signature().clone();
    let statements = block.read(&mut signature)?;
    (question.saturation(&signature, &statements.lines))
        .map_err(|objection| block.diagnose(&statements, objection))
}
