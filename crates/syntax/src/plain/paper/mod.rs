//! The paper notation, which a theory or a presentation switches on: `(xy)^2 = x^2 y^2`.

mod exponent;
pub mod letters;
pub mod presentation;
pub mod print;
pub mod signs;
mod term;
pub mod theory;

use std::sync::Arc;

use unfail_logic::{Paper, Presented, Problem};
use unfail_term::{Signature, SymbolInfo};

use self::theory::{Line, Theory};
use super::lexer::{Mode, Statement};
use super::names::{Declaration, Names};
use super::token::{is_identifier, is_numeral};
use crate::decode::is_blank;
use crate::{Diagnostic, Source};

/// The greatest exponent or multiple.
pub const MAX_COUNT: usize = 10_000;

/// What asks for the paper notation, as far as single lines show it.
pub struct Request<'a> {
    /// Each with its offset.
    lines: Vec<(usize, Line<'a>)>,
    /// Where a presentation seems to begin.
    presentation: Option<usize>,
}

impl<'a> Request<'a> {
    pub fn find(source: &'a Source) -> Option<Request<'a>> {
        let (mut request, mut end) = (Request { lines: Vec::new(), presentation: None }, 0);
        for line in source.text().split_inclusive('\n') {
            end += line.len();
            let line = line.trim_start_matches(is_blank);
            request.lines.extend(theory::line(line).map(|found| (end - line.len(), found)));
            if request.presentation.is_none() && presentation::begins_line(line) {
                request.presentation = Some(end - line.len());
            }
        }
        (!request.lines.is_empty() || request.presentation.is_some()).then_some(request)
    }

    /// Otherwise the lines may be parts of longer statements.
    pub fn is_certain(&self) -> bool {
        self.lines.iter().any(|(_, line)| Theory::named(line.name).is_some())
    }

    pub fn setting(&self, source: &Source) -> Result<Setting, Diagnostic> {
        let implied = (self.presentation.unwrap_or(0), Line { name: "group", has_axioms: true });
        let (at, line) = self.lines.first().copied().unwrap_or(implied);
        let name_at = at + source.text()[at..].find(line.name).unwrap_or(0);
        let theory =
            Theory::named(line.name).ok_or_else(|| Theory::unknown(source, line.name, name_at))?;
        if let Some(&(second, _)) = self.lines.get(1) {
            return Err((source.input_error(second, "a file has one theory"))
                .with_help("keep one of these lines, and write the other axioms as equations"));
        }
        Ok(Setting { theory, has_axioms: line.has_axioms, at })
    }
}

/// The theory of a file.
pub struct Setting {
    theory: Theory,
    has_axioms: bool,
    /// The offset of the line that brought it.
    at: usize,
}

impl Setting {
    pub fn mode(&self) -> Mode {
        if self.theory.has("∧") || self.theory.has("∨") { Mode::Lattice } else { Mode::Paper }
    }

    /// Settles the notation, and cuts the words of the statements into letters.
    pub fn notation(
        &mut self,
        source: &Source,
        statements: &mut [Statement],
        names: &Names,
    ) -> Result<Paper, Diagnostic> {
        if let Some(other) = self.theory.alternative().filter(|t| signs::prefer(t, statements)) {
            self.theory = other;
        }
        let theory = &self.theory;
        let sign = |sign: &str| theory.has(sign).then(|| sign.to_owned());
        let mut paper = Paper {
            theory: theory.name.clone(),
            has_product: theory.has(Paper::PRODUCT),
            is_associative: theory.is_associative(),
            has_inverse: theory.has(Paper::INVERSE),
            has_sum: theory.has("+"),
            has_minus: theory.has("-"),
            one: sign("1").filter(|_| theory.has(Paper::PRODUCT)),
            meet: sign("∧"),
            join: sign("∨"),
            complement: sign("¬"),
            generators: names.generators.clone(),
            ..Paper::default()
        };
        if !paper.generators.is_empty() {
            paper.presents = Some(self.presented(source)?);
        }
        letters::Alphabet::new(source, &paper, names, statements).split(statements)?;
        signs::follow(&mut paper, statements, names);
        Ok(paper)
    }

    fn presented(&self, source: &Source) -> Result<Presented, Diagnostic> {
        match self.theory.name.as_str() {
            "group" => Ok(Presented::Group),
            "monoid" => Ok(Presented::Monoid),
            "semigroup" => Ok(Presented::Semigroup),
            _ => {
                let message = "only a group, a monoid or a semigroup can be presented";
                Err(source.input_error(self.at, message).with_help(
                    "name one of these, and add laws such as `xy = yx` on lines of their own; \
                     or list the generators after `constants:`",
                ))
            }
        }
    }

    /// The theory's axioms in the signs of the file, with names that `is_taken` does not know.
    pub fn begin(
        &self,
        source: &Source,
        paper: &mut Paper,
        is_taken: impl Fn(&str) -> bool,
    ) -> Result<Problem, Diagnostic> {
        let mut problem = self.theory.problem()?;
        let usual = std::mem::take(&mut problem.signature);
        for symbol in usual.symbols() {
            let own = match usual.name(symbol) {
                "1" => &paper.one,
                "∧" => &paper.meet,
                "∨" => &paper.join,
                "¬" => &paper.complement,
                _ => &None,
            };
            let name = own.as_deref().unwrap_or(usual.name(symbol));
            problem.signature.intern(SymbolInfo::function(name, usual.arity(symbol)));
        }
        paper.generators.iter().for_each(|name| _ = problem.signature.function(name, 0));
        problem.formulas.retain(|_| self.has_axioms);
        let line = source.text()[..self.at].matches('\n').count() + 1;
        for axiom in &mut problem.formulas {
            (axiom.file, axiom.line) = (source.name.clone(), line);
            while is_taken(&axiom.name) {
                axiom.name.push('_');
            }
            paper.axioms.push(axiom.name.clone());
        }
        Ok(problem)
    }
}

/// Lists the words that the file has declared or used, for whoever writes or reads terms later.
pub fn finish(mut paper: Paper, names: &Names, signature: &Signature) -> Arc<Paper> {
    for (name, kind) in names.iter() {
        match kind {
            Declaration::Variables => false,
            Declaration::Functions => paper.functions.insert(name.to_owned()),
            _ => paper.constants.insert(name.to_owned()),
        };
    }
    add_words(&mut paper, signature, |name| names.is_variable(name));
    Arc::new(paper)
}

/// Adds the words of `signature` that mean nothing else.
fn add_words(paper: &mut Paper, signature: &Signature, is_variable: impl Fn(&str) -> bool) {
    let (functions, constants): (Vec<_>, Vec<_>) =
        signature.symbols().partition(|&symbol| signature.arity(symbol) > 0);
    for symbol in functions.into_iter().chain(constants) {
        let name = signature.name(symbol);
        if is_identifier(name) && !is_numeral(name) && !is_variable(name) && !paper.reserves(name) {
            match signature.arity(symbol) {
                0 => paper.constants.insert(name.to_owned()),
                _ => paper.functions.insert(name.to_owned()),
            };
        }
    }
}
