//! The `theory:` line, and the axioms that it names.

use unfail_logic::{Paper, Problem};
use unfail_term::Deadline;

use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::plain::lexer::Mode;
use crate::plain::reader::read_as;
use crate::{Diagnostic, Source};

const THEORIES: &str = include_str!("theories.txt");
const COMMUTATIVITY: &str = "commutativity: x * y = y * x";
const ASSOCIATIVITY: &str = "(x * y) * z = x * (y * z)";

/// A line that names a theory.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub name: &'a str,
    /// A `notation:` line, as in a saved system, takes the notation alone.
    pub has_axioms: bool,
}

/// The line that the text begins with, if it names a theory.
pub fn line(text: &str) -> Option<Line<'_>> {
    let label = text.split(|c: char| !c.is_ascii_alphabetic()).next()?;
    let has_axioms = label.eq_ignore_ascii_case("theory");
    if !has_axioms && !label.eq_ignore_ascii_case("notation") {
        return None;
    }
    let rest = text[label.len()..].split(['\n', '#']).next()?;
    let name = rest.trim_matches(is_blank).strip_prefix(':')?.trim_end_matches(['.', ';']);
    let name = name.trim_matches(is_blank);
    let is_prose = |c: char| c.is_alphanumeric() || is_blank(c) || "-_,".contains(c);
    (!name.is_empty() && name.chars().all(is_prose)).then_some(Line { name, has_axioms })
}

#[derive(Clone, Default)]
pub struct Theory {
    pub name: String,
    axioms: Vec<&'static str>,
    operations: Vec<&'static str>,
    alternative: Option<&'static str>,
}

fn sections() -> impl Iterator<Item = (&'static str, std::str::Lines<'static>)> {
    THEORIES.split("\ntheory: ").skip(1).filter_map(|section| {
        let mut lines = section.lines();
        Some((lines.next()?, lines))
    })
}

impl Theory {
    pub fn named(name: &str) -> Option<Theory> {
        let words: Vec<&str> = name.split(is_blank).filter(|word| !word.is_empty()).collect();
        let is_commutative = words.first()?.eq_ignore_ascii_case("commutative");
        let stem = words[usize::from(is_commutative)..].join(" ");
        let (name, lines) = sections().find(|(name, _)| name.eq_ignore_ascii_case(&stem))?;
        let mut theory = Theory { name: name.to_owned(), ..Theory::default() };
        for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
            match line.split_once(": ")? {
                ("extends", base) => theory.axioms.extend(Theory::named(base)?.axioms),
                ("operation", sign) => theory.operations.push(sign),
                ("or", other) => theory.alternative = Some(other),
                _ => theory.axioms.push(line),
            }
        }
        if is_commutative && !theory.axioms.contains(&COMMUTATIVITY) {
            theory.name.insert_str(0, "commutative ");
            theory.has(Paper::PRODUCT).then_some(())?;
            theory.axioms.push(COMMUTATIVITY);
        }
        Some(theory)
    }

    pub fn unknown(source: &Source, name: &str, at: usize) -> Diagnostic {
        let known: Vec<&str> = sections().map(|(name, _)| name).collect();
        source.input_error(at, format!("there is no theory {}", cite(name))).with_help(format!(
            "the theories are {}; `commutative` may stand before one with a product, a `ring` has \
             an identity, and any further axioms go on the lines below",
            known.join(", ")
        ))
    }

    fn bodies(&self) -> impl Iterator<Item = &str> {
        self.axioms.iter().filter_map(|axiom| Some(axiom.split_once(": ")?.1))
    }

    pub fn has(&self, sign: &str) -> bool {
        self.operations.contains(&sign) || self.bodies().any(|body| body.contains(sign))
    }

    pub fn is_associative(&self) -> bool {
        self.bodies().any(|body| body == ASSOCIATIVITY)
    }

    /// The same theory in other signs.
    pub fn alternative(&self) -> Option<Theory> {
        Theory::named(self.alternative?)
    }

    /// The axioms, and all the operations.
    pub fn problem(&self) -> Result<Problem, Diagnostic> {
        let source = Source::new(&self.name, &self.axioms.join("\n"));
        let mut problem = read_as(&source, Mode::Operators, &Deadline::never())?.problem;
        for sign in &self.operations {
            problem.signature.function(sign, 2);
        }
        Ok(problem)
    }
}
