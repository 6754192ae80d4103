//! Saved certificates in TSTP, once a reader has made lines of them.

mod cases;
mod premises;
mod steps;
mod system;
mod tables;

use unfail_logic::{Clausification, Formula, Problem, Role, clausify};
use unfail_term::{Deadline, Signature};

use premises::Premises;
use steps::{Replay, Rule};
pub use system::{Ranked, Ranking};
pub use tables::model;

/// A statement of a certificate.
#[derive(Clone, Debug)]
pub struct Line {
    pub name: String,
    pub role: String,
    pub formula: Formula,
    /// The name of each variable.
    pub variables: Vec<String>,
    pub source: Justification,
}

#[derive(Clone, Debug)]
pub enum Justification {
    Missing,
    Unknown,
    /// It is the problem's formula of this name.
    File(String),
    Introduced,
    Inference(Inference),
    /// It states the ordering of a saturation.
    Ordering(Ranking),
}

#[derive(Clone, Debug)]
pub struct Inference {
    pub rule: String,
    pub status: String,
    pub parents: Vec<String>,
    /// For a step that rewrites many times.
    pub rewrites: Vec<Rewrite>,
}

/// The use of a parent at a position, which counts symbols in prefix notation.
#[derive(Clone, Debug)]
pub struct Rewrite {
    pub parent: String,
    pub reversed: bool,
    pub position: usize,
}

/// Why a certificate is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Objection {
    /// The index of the line at fault, if there is one.
    pub line: Option<usize>,
    pub cause: String,
}

impl Objection {
    fn new(cause: impl Into<String>) -> Objection {
        Objection { line: None, cause: cause.into() }
    }

    fn to_step(lines: &[Line], index: usize, cause: &str) -> Objection {
        Objection { line: Some(index), cause: format!("step `{}`: {cause}", lines[index].name) }
    }
}

impl Line {
    pub fn is_conjecture(&self) -> bool {
        Role::from_name(&self.role).is_some_and(Role::is_conjecture)
    }
}

/// A question, turned into clauses anew.
pub struct Question<'a> {
    problem: &'a Problem,
    clausification: Clausification,
}

impl<'a> Question<'a> {
    pub fn new(problem: &'a Problem, conjectures: &[usize]) -> Question<'a> {
        let clausification = clausify(problem, conjectures, &Deadline::never());
        Question { problem, clausification: clausification.expect("there is no deadline") }
    }

    /// Lines are read over an extension of this.
    pub fn signature(&self) -> &Signature {
        &self.clausification.signature
    }

    /// Checks that the lines derive `$false`. Each step that leads to a clause must be one that the
    /// clausifier takes, and the kernel replays the others.
    pub fn refutation(&self, signature: Signature, lines: &[Line]) -> Result<(), Objection> {
        let mut premises = Premises::new(self.problem, &self.clausification);
        let mut replay = Replay::new(signature, self.signature().len());
        for (index, line) in lines.iter().enumerate() {
            (premises.admit(line))
                .and_then(|is_premise| match is_premise {
                    true => {
                        replay.assume(line);
                        Ok(())
                    }
                    false => replay.derive(index, line, rule(line)?),
                })
                .map_err(|cause| Objection::to_step(lines, index, &cause))?;
        }
        let last = lines.len().checked_sub(1).ok_or(Objection::new("it holds no proof"))?;
        (replay.submit(last)).map_err(|(index, cause)| Objection::to_step(lines, index, &cause))
    }

    /// Checks that the lines are a saturated system, in whose model the clauses hold.
    pub fn saturation(&self, signature: &Signature, lines: &[Line]) -> Result<(), Objection> {
        system::check(self.problem, &self.clausification, signature, lines)
    }
}

/// The rule of a step that is not on the way from the problem to its clauses.
fn rule(line: &Line) -> Result<Rule, String> {
    match &line.source {
        Justification::File(name) => {
            Err(format!("the problem has no {} `{name}` that says this", line.role))
        }
        _ if line.is_conjecture() => Err("only the problem can state a conjecture".to_owned()),
        Justification::Inference(Inference { rule, status, .. }) => match Rule::from_name(rule) {
            Some(rule) if status == "thm" => Ok(rule),
            Some(_) => Err("its status must be `thm`".to_owned()),
            None => Err(format!("it is not what `{rule}` makes of its parents")),
        },
        _ => Ok(Rule::Definition),
    }
}
