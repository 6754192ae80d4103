//! Reading saved certificates into lines for the checker.

use unfail_check::tstp::{Inference, Justification, Line, Objection, Rewrite};
use unfail_term::{Deadline, Signature};

use super::{FORMAT, FORMAT_HEADING, GOAL_HEADING, saturation};
use crate::{Diagnostic, DiagnosticKind, General, Source, read_annotated};

/// One certificate in a prover's output.
pub struct Block {
    /// What follows `SZS output start`, such as `Refutation`. Empty if there is no such line.
    pub kind: String,
    source: Source,
    lines_before: usize,
}

/// The parts between `SZS output start` and `SZS output end`, or the whole if nothing is marked.
pub fn blocks(source: &Source) -> Vec<Block> {
    let mut found: Vec<Block> = Vec::new();
    let mut is_inside = false;
    for (index, line) in source.text().lines().enumerate() {
        let marker =
            line.strip_prefix('%').and_then(|rest| rest.trim_start().strip_prefix("SZS output "));
        if let Some(rest) = marker.and_then(|marker| marker.strip_prefix("start")) {
            let kind = rest.split_whitespace().next().unwrap_or("").to_owned();
            found.push(Block {
                kind,
                source: Source::new(source.name(), ""),
                lines_before: index + 1,
            });
            is_inside = true;
        } else if marker.is_some_and(|marker| marker.starts_with("end")) {
            is_inside = false;
        } else if let (true, Some(block)) = (is_inside, found.last_mut()) {
            block.source.text.extend([line, "\n"]);
        }
    }
    if found.is_empty() {
        found.push(Block { kind: String::new(), source: source.clone(), lines_before: 0 });
    }
    found
}

/// The statements of a block, and where each begins.
pub struct Statements {
    pub lines: Vec<Line>,
    offsets: Vec<usize>,
}

impl Block {
    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// The derivations that it holds, each from its line with the format on. There is one at least.
    /// All but the last prove earlier goals.
    pub fn sections(&self) -> Vec<Block> {
        let section = |index| Block {
            kind: self.kind.clone(),
            source: Source::new(self.source.name(), ""),
            lines_before: self.lines_before + index,
        };
        let (mut sections, mut has_heading) = (vec![section(0)], false);
        for (index, line) in self.text().split_inclusive('\n').enumerate() {
            if line.starts_with(FORMAT_HEADING) && std::mem::replace(&mut has_heading, true) {
                sections.push(section(index));
            }
            sections.last_mut().into_iter().for_each(|last| last.source.text.push_str(line));
        }
        sections
    }

    fn heading(&self, prefix: &str) -> Option<&str> {
        self.text().lines().find_map(|line| line.strip_prefix(prefix))
    }

    /// The format that it states, if it states one.
    pub fn format(&self) -> Result<Option<u32>, Diagnostic> {
        match self.heading(FORMAT_HEADING).map(|version| version.trim().parse()) {
            None => Ok(None),
            Some(Ok(version @ ..=FORMAT)) => Ok(Some(version)),
            Some(_) => {
                let message = format!("a later version of Unfail wrote {}", self.source.name());
                Err(Diagnostic::new(DiagnosticKind::Inappropriate, message))
            }
        }
    }

    /// The goal that a model or a saturation says it refutes, on one line.
    pub fn refuted_goal(&self) -> Option<&str> {
        self.heading(GOAL_HEADING)
    }

    /// Known names mean the symbols of `signature`, and new ones are added to it.
    pub fn read(&self, signature: &mut Signature) -> Result<Statements, Diagnostic> {
        let statements = read_annotated(&self.source, signature, &Deadline::never());
        let (mut lines, mut offsets) = (Vec::new(), Vec::new());
        for statement in statements.map_err(|fault| self.locate(fault))? {
            let source = (statement.source.as_ref())
                .map_or(Justification::Missing, |source| justification(source, signature));
            offsets.push(statement.offset);
            let (name, role) = (statement.name, statement.role);
            lines.push(Line {
                name,
                role,
                formula: statement.formula,
                variables: statement.variables,
                source,
            });
        }
        Ok(Statements { lines, offsets })
    }

    /// The checker's objection, at its place in the whole output.
    pub fn diagnose(&self, statements: &Statements, objection: Objection) -> Diagnostic {
        let cause = objection.cause.replace(char::is_control, " ");
        match objection.line {
            Some(line) => self.locate(self.source.input_error(statements.offsets[line], cause)),
            None => Diagnostic::new(DiagnosticKind::InputError, cause),
        }
    }

    pub(crate) fn locate(&self, mut fault: Diagnostic) -> Diagnostic {
        fault.place.iter_mut().for_each(|place| place.line += self.lines_before);
        fault
    }
}

fn justification(source: &General, signature: &mut Signature) -> Justification {
    let known = match (source.args_of("file"), source.args_of("introduced")) {
        (Some(args), _) => {
            args.get(1).and_then(General::as_word).map(|name| Justification::File(name.to_owned()))
        }
        (_, Some([kind, General::List(information), _])) if kind.as_word() == Some("tautology") => {
            saturation::read_ranking(information, signature).map(Justification::Ordering)
        }
        (_, Some(_)) => Some(Justification::Introduced),
        _ => inference(source).map(Justification::Inference),
    };
    known.unwrap_or(Justification::Unknown)
}

fn inference(source: &General) -> Option<Inference> {
    let [rule, General::List(information), parents] = source.args_of("inference")? else {
        return None;
    };
    let item = |name| information.iter().find_map(|item| item.args_of(name)?.first());
    let word = |word: &General| word.as_word().unwrap_or("").to_owned();
    let rewrites = item("rewrites").map_or(Some(&[][..]), General::as_list)?;
    Some(Inference {
        rule: word(rule),
        status: item("status").map(word).unwrap_or_default(),
        parents: parents.as_list().unwrap_or_default().iter().map(word).collect(),
        rewrites: rewrites.iter().map(rewrite).collect::<Option<_>>()?,
    })
}

fn rewrite(item: &General) -> Option<Rewrite> {
    let [parent, position] = item.args_of("lr").or(item.args_of("rl"))? else { return None };
    Some(Rewrite {
        parent: parent.as_word()?.to_owned(),
        reversed: item.args_of("rl").is_some(),
        position: position.as_word()?.parse().ok()?,
    })
}
