//! Answers, and the text that argues for them.

use std::fmt;

use unfail_term::{Rule, Signature, Term, TermExt};

/// The encodings and the cap recurse over terms, so deeper rules are not analysed.
const MAX_DEPTH: usize = 5_000;
/// Ample for that depth. Only the pages that are touched cost memory.
const STACK_BYTES: usize = 128 << 20;

/// Whether rules have a property. It displays as `YES`, `NO` or `MAYBE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// They have it.
    Yes,
    /// They have a counterexample.
    No,
    /// Neither was shown.
    Maybe,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Yes => "YES",
            Verdict::No => "NO",
            Verdict::Maybe => "MAYBE",
        })
    }
}

#[derive(Clone, Debug)]
pub struct Report {
    pub answer: Verdict,
    /// Lines of text, each with its line break.
    pub argument: String,
}

/// Writes a term, given a name for each of its variables by number.
pub type Notation<'a> = &'a dyn Fn(&Signature, &Term, &[String]) -> String;

/// Runs an analysis of `rules` on a stack that suffices for them.
pub(crate) fn within_limits(rules: &[Rule], analyse: impl FnOnce() -> Report) -> Report {
    let too_deep = |term: &Term| {
        let mut ends: Vec<usize> = Vec::new();
        term.iter().enumerate().any(|(at, cell)| {
            ends.truncate(ends.partition_point(|&end| end > at));
            ends.push(at + cell.size());
            ends.len() > MAX_DEPTH
        })
    };
    match rules.iter().position(|rule| too_deep(&rule.lhs) || too_deep(&rule.rhs)) {
        Some(at) => Report {
            answer: Verdict::Maybe,
            argument: format!("Rule {} is nested deeper than the limit of {MAX_DEPTH}.\n", at + 1),
        },
        None => unfail_term::platform::grow(STACK_BYTES, analyse),
    }
}

/// An argument in the making.
pub(crate) struct Writer<'a> {
    pub signature: &'a Signature,
    notation: Notation<'a>,
    text: String,
}

impl<'a> Writer<'a> {
    pub fn new(signature: &'a Signature, notation: Notation<'a>) -> Writer<'a> {
        Writer { signature, notation, text: String::new() }
    }

    /// `names`, and then unused ones, for at least `count` variables.
    pub fn names(&self, names: &[String], count: usize) -> Vec<String> {
        let missing = count.saturating_sub(names.len());
        let letters = ["x", "y", "z", "u", "v", "w"];
        let fresh = (0..)
            .map(|n| match n / letters.len() {
                0 => letters[n].to_owned(),
                round => format!("{}{round}", letters[n % letters.len()]),
            })
            .filter(|name| self.signature.named(name).is_empty() && !names.contains(name));
        names.iter().cloned().chain(fresh.take(missing)).collect()
    }

    /// `term` with `names` for its first variables.
    pub fn named(&self, term: &Term, names: &[String]) -> String {
        (self.notation)(self.signature, term, &self.names(names, term.var_bound() as usize))
    }

    pub fn term(&self, term: &Term) -> String {
        self.named(term, &[])
    }

    pub fn rule(&self, rule: &Rule) -> String {
        format!("{} -> {}", self.named(&rule.lhs, &rule.names), self.named(&rule.rhs, &rule.names))
    }

    /// Adds each line of `text` at this indentation.
    pub fn line(&mut self, indent: usize, text: impl AsRef<str>) {
        for line in text.as_ref().lines() {
            self.text.extend(std::iter::repeat_n("  ", indent).chain([line, "\n"]));
        }
    }

    /// Starts a paragraph.
    pub fn paragraph(&mut self, text: impl AsRef<str>) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.line(0, text);
    }

    /// Lists some of `rules` with their numbers, which count from 1 after `prefix`.
    pub fn rules(&mut self, prefix: &str, rules: &[Rule], which: impl IntoIterator<Item = usize>) {
        for at in which {
            self.line(1, format!("{prefix}{}: {}", at + 1, self.rule(&rules[at])));
        }
    }

    pub fn finish(self, answer: Verdict) -> Report {
        Report { answer, argument: self.text }
    }
}

/// Ascending indices as numbers from 1 after `prefix`, with runs shortened: `P1, P3-P7`.
pub(crate) fn numbers(prefix: &str, indices: &[usize]) -> String {
    let one = |at: &usize| format!("{prefix}{}", at + 1);
    let runs = indices.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, _, .., last] => format!("{}-{}", one(first), one(last)),
        short => short.iter().map(one).collect::<Vec<_>>().join(", "),
    });
    runs.collect::<Vec<_>>().join(", ")
}

/// A path of arguments in words, such as `position 2.1`.
pub(crate) fn place(path: &[usize]) -> String {
    let steps: Vec<String> = path.iter().map(|arg| (arg + 1).to_string()).collect();
    if path.is_empty() { "the root".to_owned() } else { format!("position {}", steps.join(".")) }
}
