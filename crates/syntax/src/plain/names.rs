//! The lines that declare names. Each holds for the whole file.

use hashbrown::HashMap;

use super::lexer::Mode;
use super::token::{Kind, Token, is_identifier, is_usual_variable, is_word_char};
use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::{Diagnostic, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declaration {
    Variables,
    Constants,
    Functions,
    /// The constants of a presentation.
    Generators,
}

impl Declaration {
    const ALL: [Declaration; 4] = [
        Declaration::Variables,
        Declaration::Constants,
        Declaration::Functions,
        Declaration::Generators,
    ];

    pub fn label(self) -> &'static str {
        ["vars", "constants", "functions", "generators"][self as usize]
    }

    fn noun(self) -> &'static str {
        ["variable", "constant", "function", "generator"][self as usize]
    }

    /// What a label declares, if `rest` follows its colon. All but `vars` may also name an axiom.
    pub fn of(label: &str, rest: &str, mode: Mode) -> Option<Declaration> {
        let kind = Self::ALL.into_iter().find(|kind| label.eq_ignore_ascii_case(kind.label()))?;
        let mut line = rest.split(['\n', '#']).next()?.trim_matches(is_blank);
        if mode >= Mode::Punctuation {
            line = line.trim_end_matches(['.', ';']);
        }
        let mut words = line.split(|c| is_blank(c) || c == ',').filter(|word| !word.is_empty());
        let is_list = line.ends_with(is_word_char) && words.all(is_identifier);
        match kind {
            Declaration::Variables => Some(kind),
            Declaration::Generators if mode < Mode::Paper => None,
            _ => is_list.then_some(kind),
        }
    }
}

#[derive(Default)]
pub struct Names {
    kinds: HashMap<String, Declaration>,
    /// In the order of the file.
    pub variables: Vec<String>,
    pub generators: Vec<String>,
}

impl Names {
    pub fn kind(&self, name: &str) -> Option<Declaration> {
        self.kinds.get(name).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Declaration)> {
        self.kinds.iter().map(|(name, &kind)| (name.as_str(), kind))
    }

    /// Whether the name is a variable without a quantifier.
    pub fn is_variable(&self, name: &str) -> bool {
        match self.kind(name) {
            Some(kind) => kind == Declaration::Variables,
            None => self.variables.is_empty() && is_usual_variable(name),
        }
    }

    /// Whether the file shows that its author knows which names are variables.
    pub fn are_sorted_out(&self) -> bool {
        self.kinds.values().any(|&kind| kind != Declaration::Functions)
    }

    /// The first declaration of a name stands.
    pub fn add(&mut self, name: &str, kind: Declaration) {
        if self.kinds.contains_key(name) {
            return;
        }
        self.kinds.insert(name.to_owned(), kind);
        match kind {
            Declaration::Variables => self.variables.push(name.to_owned()),
            Declaration::Generators => self.generators.push(name.to_owned()),
            _ => {}
        }
    }

    /// Takes in the list of a statement that begins at `at`.
    pub fn declare(
        &mut self,
        source: &Source,
        kind: Declaration,
        tokens: &[Token],
        at: usize,
    ) -> Result<(), Diagnostic> {
        let expected = |at| {
            let example = match kind {
                Declaration::Generators => "<a, b | a^2, b^3>".to_owned(),
                _ => format!("{}: a b c", kind.label()),
            };
            (source.syntax_error(at, format!("expected the name of a {}", kind.noun())))
                .with_help(format!("write `{example}`"))
        };
        let mut names = tokens.iter().filter(|token| token.kind != Kind::Comma).peekable();
        names.peek().ok_or_else(|| expected(at))?;
        for name in names {
            match (name.kind, self.kind(name.text)) {
                (Kind::Word, Some(known)) if known != kind => {
                    let (shown, first, second) = (cite(name.text), known.noun(), kind.noun());
                    let message = format!("{shown} is declared as a {first} and as a {second}");
                    return Err((source.syntax_error(name.start, message))
                        .with_help("declare it once, or rename one of the two"));
                }
                (Kind::Word, _) => self.add(name.text, kind),
                // `0` and `1` are constants anyway.
                (Kind::Numeral, _) if kind == Declaration::Constants => {}
                _ if name.is_operator("v") => {
                    return Err((source.syntax_error(name.start, "in a lattice, `v` is the join"))
                        .with_help("choose another letter"));
                }
                _ => return Err(expected(name.start)),
            }
        }
        Ok(())
    }
}
