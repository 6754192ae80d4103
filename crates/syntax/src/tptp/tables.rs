//! Turning the tokens of one statement into a formula or a declaration.

use hashbrown::HashMap;
use tptp::{fof, tfx};
use unfail_logic::{Formula, Language, Quantifier};
use unfail_term::{Signature, Sort, TermBuf};

use super::convert::Converter;
use super::grammar::{Masked, explain, with_room};
use super::lexer::{Kind, Lexer, Token};
use super::statement::FormulaStatement;
use super::twee::Operators;
use super::types::{Types, beyond, check_logic};
use crate::scope::Scope;
use crate::slips::Warnings;
use crate::{Diagnostic, Source};

/// What the statements so far have declared and used.
pub struct Tables<'s> {
    signature: &'s mut Signature,
    pub types: Types,
    pub warnings: Warnings,
    /// Present if the statements are in Twee's dialect.
    pub operators: Option<Operators>,
}

impl Tables<'_> {
    pub fn new(signature: &mut Signature) -> Tables<'_> {
        let (types, warnings) = (Types::new(signature), Warnings::default());
        Tables { types, signature, warnings, operators: None }
    }

    fn converter<'c>(
        &'c mut self,
        masked: &'c Masked,
        scope: &'c mut Scope,
        open: bool,
    ) -> Converter<'c> {
        let Tables { signature, types, warnings, .. } = self;
        Converter {
            masked,
            signature,
            types,
            warnings,
            scope,
            sorts: HashMap::new(),
            open,
            depth: 0,
        }
    }

    /// In Twee's dialect, the tokens in the order of standard TPTP.
    fn reorder<'a>(
        &mut self,
        source: &Source,
        tokens: &[Token<'a>],
        is_term: bool,
    ) -> Result<Option<Vec<Token<'a>>>, Diagnostic> {
        self.operators.as_mut().map(|known| known.rewrite(source, tokens, is_term)).transpose()
    }

    /// The closed formula and the names of its variables, or nothing for a declaration.
    pub fn formula(
        &mut self,
        source: &Source,
        statement: &FormulaStatement,
    ) -> Result<Option<(Formula, Vec<String>)>, Diagnostic> {
        let tokens = statement.formula;
        let typed = matches!(statement.language, Language::Tff | Language::Tcf);
        match statement.role.text {
            "logic" => return Err(beyond(source, statement.role.start, "non-classical logic")),
            "type" if typed => {
                let declare = || self.types.declare(source, tokens, self.signature);
                return with_room(source, tokens, declare).map(|()| None);
            }
            "type" => {
                return Err((source.syntax_error(statement.start, "this language has no types"))
                    .with_help("declare types with `tff`"));
            }
            _ => {}
        }
        let reordered = self.reorder(source, tokens, false)?;
        let standard = reordered.as_deref().unwrap_or(tokens);
        check_logic(source, standard, typed)?;
        let (mut masked, mut sorts) = (Masked::new(source, tokens), HashMap::new());
        if typed || reordered.is_some() {
            sorts = self.types.take_sorts(&mut masked, tokens)?;
        }
        if let Some(&at) = sorts.keys().min().filter(|_| !typed) {
            return Err(source
                .syntax_error(at, "this language has no types")
                .with_help("write `tff`"));
        } else if reordered.is_some() {
            masked = Masked::reordered(source, standard);
        }
        let mut scope = Scope::default();
        let body = with_room(source, standard, || {
            let tree: fof::LogicFormula = masked.parse().map_err(|offset| {
                match typed && masked.parse::<tfx::LogicFormula>().is_ok() {
                    true => beyond(source, offset, "the mixing of formulas and terms in TXF"),
                    false => explain(source, tokens, offset),
                }
            })?;
            let open = matches!(statement.language, Language::Cnf | Language::Tcf);
            Converter { sorts, ..self.converter(&masked, &mut scope, open) }.logic(&tree)
        })?;
        if statement.language == Language::Cnf && reordered.is_none() {
            check_clause(source, tokens, &body)?;
        }
        Ok(Some((Formula::quantified(Quantifier::Forall, scope.free, body), scope.names)))
    }
}

/// The grammar of `fof` was used, which allows any parentheses around literals, and more.
fn check_clause(source: &Source, tokens: &[Token], formula: &Formula) -> Result<(), Diagnostic> {
    let is_allowed = |part: &Formula| match part {
        Formula::Constant(_) | Formula::Atom(_) | Formula::Or(_) => true,
        Formula::Not(body) => !matches!(**body, Formula::Or(_)),
        _ => false,
    };
    if formula.subformulas().all(is_allowed) {
        return Ok(());
    }
    let is_clausal = |sign| matches!(sign, "" | "(" | ")" | "," | "=" | "!=" | "~" | "|");
    let culprit = tokens.iter().find(|token| !is_clausal(token.sign())).unwrap_or(&tokens[0]);
    Err((source.syntax_error(culprit.start, "a clause is made only of literals and `|`"))
        .with_help("write `fof` for `cnf`, and bind the variables with `![X, Y]:`"))
}

/// Reads a source that is one term.
pub fn read_term(
    source: &Source,
    is_twee: bool,
    signature: &mut Signature,
    scope: &mut Scope,
) -> Result<TermBuf, Diagnostic> {
    read_alone(source, is_twee, true, signature, scope, |converter, masked| {
        let mut term = Vec::new();
        Ok(converter.term(&masked.parse()?, Sort::INDIVIDUAL, 0, &mut term).map(|_| term))
    })
}

/// Reads a source that is one formula, and leaves its variables free.
pub fn read_formula(
    source: &Source,
    is_twee: bool,
    signature: &mut Signature,
    scope: &mut Scope,
) -> Result<Formula, Diagnostic> {
    read_alone(source, is_twee, false, signature, scope, |converter, masked| {
        Ok(converter.logic(&masked.parse()?))
    })
}

/// The outer error of `parse` is the offset where the grammar failed.
fn read_alone<T>(
    source: &Source,
    is_twee: bool,
    is_term: bool,
    signature: &mut Signature,
    scope: &mut Scope,
    parse: impl FnOnce(&mut Converter, &Masked) -> Result<Result<T, Diagnostic>, usize>,
) -> Result<T, Diagnostic> {
    let (mut lexer, mut tokens) = (Lexer::with_dialect(source, is_twee), Vec::new());
    while let Some(token) = lexer.token()? {
        tokens.push(token);
    }
    tokens.push(Token { kind: Kind::Sign("."), start: source.text().len(), text: "" });
    let mut tables =
        Tables { operators: is_twee.then(Operators::default), ..Tables::new(signature) };
    let reordered = tables.reorder(source, &tokens, is_term)?;
    let standard = reordered.as_deref().unwrap_or(&tokens);
    check_logic(source, &standard[..standard.len() - 1], false)?;
    let masked =
        if is_twee { Masked::reordered(source, standard) } else { Masked::new(source, standard) };
    with_room(source, standard, || {
        parse(&mut tables.converter(&masked, scope, true), &masked)
            .map_err(|offset| explain(source, &tokens, offset))?
    })
}
