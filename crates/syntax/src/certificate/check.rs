//! Checking a saved TSTP refutation against its problem.
//!
//! The problem is turned into clauses anew, and each step that leads to a clause must be one of
//! those that this takes. The steps from there on are replayed by the kernel.

use hashbrown::{HashMap, HashSet};
use unfail_logic::{Formula, Notation, Problem, clausify};
use unfail_term::{Deadline, Signature};

use super::replay::{Replay, Rule};
use super::{FORMAT, FORMAT_HEADING, preamble};
use crate::diagnostic::cite;
use crate::{Annotated, Diagnostic, DiagnosticKind, General, Printer, Source, read_annotated};

/// One certificate in a prover's output.
pub struct Block {
    /// What follows `SZS output start`, such as `Refutation`. Empty if there is no such line.
    pub kind: String,
    /// The certificate alone, with its lines numbered as in the whole output.
    pub source: Source,
}

/// The parts between `SZS output start` and `SZS output end`, or the whole if nothing is marked.
pub fn blocks(source: &Source) -> Vec<Block> {
    let mut found: Vec<(&str, String)> = Vec::new();
    let mut is_inside = false;
    for (index, line) in source.text().lines().enumerate() {
        let marker =
            line.strip_prefix('%').and_then(|rest| rest.trim_start().strip_prefix("SZS output "));
        if let Some(rest) = marker.and_then(|marker| marker.strip_prefix("start")) {
            found.push((rest.split_whitespace().next().unwrap_or(""), "\n".repeat(index + 1)));
            is_inside = true;
        } else if marker.is_some_and(|marker| marker.starts_with("end")) {
            is_inside = false;
        } else if let (true, Some((_, text))) = (is_inside, found.last_mut()) {
            text.extend([line, "\n"]);
        }
    }
    if found.is_empty() {
        return vec![Block { kind: String::new(), source: source.clone() }];
    }
    let block = |(kind, text): (&str, String)| Block {
        kind: kind.to_owned(),
        source: Source::new(source.name(), &text),
    };
    found.into_iter().map(block).collect()
}

/// What an accepted refutation shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Accepted {
    pub steps: usize,
    /// The conjectures whose denial it uses, as indices of the problem's formulas.
    pub conjectures: Vec<usize>,
}

/// The error is a [`DiagnosticKind::InputError`] for a wrong step, and otherwise that of a reader.
pub fn check_refutation(
    problem: &Problem,
    proof: &Source,
    deadline: &Deadline,
) -> Result<Accepted, Diagnostic> {
    check_format(proof)?;
    let question = question(problem, proof, deadline)?;
    let clausification =
        clausify(problem, &question, deadline).map_err(|_| Diagnostic::interrupted())?;
    let mut signature = clausification.signature.clone();

    let printer = Printer::new(&clausification.signature, Notation::Tptp);
    let all: Vec<usize> = (0..clausification.clauses.len()).collect();
    let mut expected = String::new();
    preamble::write(problem, &clausification, &printer, &all, &mut expected);
    let mut claims = Claims::default();
    let mut legitimate = HashSet::new();
    for line in read_annotated(&Source::new("<clauses>", &expected), &mut signature, deadline)? {
        let key = claims
            .add(&line)
            .map_err(|message| Diagnostic::new(DiagnosticKind::InputError, message))?;
        legitimate.insert(key);
    }
    claims.by_name.clear();

    let first_new_symbol = signature.len();
    let lines = read_annotated(proof, &mut signature, deadline)?;
    let reject = |index: usize, cause: String| {
        let line: &Annotated = &lines[index];
        proof.input_error(line.offset, format!("step {}: {cause}", cite(&line.name)))
    };
    let mut replay = Replay::new(signature, first_new_symbol);
    for (index, line) in lines.iter().enumerate() {
        if deadline.expired() {
            return Err(Diagnostic::interrupted());
        }
        let key = claims.add(line).map_err(|cause| reject(index, cause))?;
        if legitimate.contains(&key) {
            replay.assume(line);
        } else {
            (rule(line, &key.source).and_then(|rule| replay.derive(line, rule, &parents(line))))
                .map_err(|cause| reject(index, cause))?;
        }
    }
    if !replay.is_finished() {
        return Err(match lines.len() {
            0 => Diagnostic::new(
                DiagnosticKind::InputError,
                format!("{} holds no proof", proof.name()),
            ),
            count => reject(count - 1, "the proof ends here, without deriving `$false`".to_owned()),
        });
    }
    replay.submit().map_err(|(index, cause)| reject(index, cause))?;
    let is_denied = lines.iter().any(is_conjecture);
    Ok(Accepted { steps: lines.len(), conjectures: if is_denied { question } else { Vec::new() } })
}

pub(crate) fn check_format(proof: &Source) -> Result<(), Diagnostic> {
    let version = proof.text().lines().find_map(|line| line.strip_prefix(FORMAT_HEADING));
    match version.map(|version| version.trim().parse::<u32>()) {
        None | Some(Ok(..=FORMAT)) => Ok(()),
        Some(_) => {
            let message = format!("a later version of Unfail wrote {}", proof.name());
            Err(Diagnostic::new(DiagnosticKind::Inappropriate, message))
        }
    }
}

/// Of the problem's questions, the one whose conjecture the proof names.
fn question(
    problem: &Problem,
    proof: &Source,
    deadline: &Deadline,
) -> Result<Vec<usize>, Diagnostic> {
    let mut questions = problem.questions();
    if questions.len() > 1 {
        let mut signature: Signature = problem.signature.clone();
        let lines = read_annotated(proof, &mut signature, deadline)?;
        let named = lines
            .iter()
            .find(|line| is_conjecture(line))
            .and_then(|line| origin(line.source.as_ref()?));
        let is_named =
            |question: &Vec<usize>| Some(&problem.formulas[question[0]].name[..]) == named;
        return Ok(questions.swap_remove(questions.iter().position(is_named).unwrap_or(0)));
    }
    Ok(questions.swap_remove(0))
}

pub(super) fn is_conjecture(line: &Annotated) -> bool {
    unfail_logic::Role::from_name(&line.role).is_some_and(|role| role.is_conjecture())
}

/// The name in `file('problem.p', name)`.
fn origin(source: &General) -> Option<&str> {
    source.args_of("file")?.get(1)?.as_word()
}

fn parents(line: &Annotated) -> Vec<&str> {
    let list =
        line.source.as_ref().and_then(|source| source.args_of("inference")?.get(2)?.as_list());
    list.unwrap_or_default().iter().map(|parent| parent.as_word().unwrap_or("")).collect()
}

/// A step, apart from its name and those of its parents and its file.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    claim: usize,
    source: Justification,
}

#[derive(PartialEq, Eq, Hash)]
enum Justification {
    File(String),
    Introduced,
    Inference { rule: String, status: String, parents: Vec<usize> },
}

/// Numbers what steps claim, so that a formula in a role has one number wherever it stands.
#[derive(Default)]
struct Claims {
    numbers: HashMap<(String, Formula), usize>,
    by_name: HashMap<String, usize>,
}

impl Claims {
    fn add(&mut self, line: &Annotated) -> Result<Key, String> {
        let source = self.justification(line)?;
        let next = self.numbers.len();
        let claim = *self.numbers.entry((line.role.clone(), line.formula.clone())).or_insert(next);
        match self.by_name.insert(line.name.clone(), claim) {
            None => Ok(Key { claim, source }),
            Some(_) => Err("an earlier step has the same name".to_owned()),
        }
    }

    fn justification(&self, line: &Annotated) -> Result<Justification, String> {
        let source = line.source.as_ref().ok_or("it has no source")?;
        if let Some(name) = origin(source) {
            return Ok(Justification::File(name.to_owned()));
        }
        if source.args_of("introduced").is_some() {
            return Ok(Justification::Introduced);
        }
        let Some([rule, General::List(information), _]) = source.args_of("inference") else {
            return Err("its source is not `file`, `introduced` or `inference`".to_owned());
        };
        let status = information.iter().find_map(|item| item.args_of("status")?.first()?.as_word());
        let claim = |parent: &str| {
            (self.by_name.get(parent).copied())
                .ok_or_else(|| format!("it cites {}, which does not stand above it", cite(parent)))
        };
        Ok(Justification::Inference {
            rule: rule.as_word().unwrap_or("").to_owned(),
            status: status.unwrap_or("").to_owned(),
            parents: parents(line).into_iter().map(claim).collect::<Result<_, _>>()?,
        })
    }
}

/// The rule of a step that is not on the way from the problem to its clauses.
fn rule(line: &Annotated, source: &Justification) -> Result<Rule, String> {
    match source {
        Justification::File(name) => {
            Err(format!("the problem has no {} {} that says this", line.role, cite(name)))
        }
        _ if is_conjecture(line) => Err("only the problem can state a conjecture".to_owned()),
        Justification::Introduced => Ok(Rule::Definition),
        Justification::Inference { rule, status, .. } => match Rule::from_name(rule) {
            Some(rule) if status == "thm" => Ok(rule),
            Some(_) => Err("its status must be `thm`".to_owned()),
            None => Err(format!("it is not what {} makes of its parents", cite(rule))),
        },
    }
}
