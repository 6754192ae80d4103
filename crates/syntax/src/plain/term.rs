//! Terms of the plain notation.

use std::borrow::Cow;

use unfail_logic::{Paper, with_stack};
use unfail_term::{Cell, Signature, Sort, Symbol, TermBuf};

use super::names::Names;
use super::postorder::Postorder;
use super::token::{Kind, PRODUCT_SIGNS, Token};
use crate::diagnostic::cite;
use crate::read::term_too_deep;
use crate::scope::{Scope, find_symbol};
use crate::slips::Warnings;
use crate::{Diagnostic, MAX_TERM_DEPTH, Source};

pub type Parsed<T> = Result<T, Diagnostic>;

/// Parses one statement.
pub struct Parser<'p> {
    pub source: &'p Source,
    pub signature: &'p mut Signature,
    pub warnings: &'p mut Warnings,
    pub scope: &'p mut Scope,
    pub names: &'p Names,
    pub paper: Option<&'p Paper>,
    pub usage: &'p mut Usage,
}

/// What the statements of a file have used so far.
#[derive(Default)]
pub struct Usage {
    /// Where each symbol first stands, by its number.
    first: Vec<Option<usize>>,
    /// The first `|` between equations.
    pub bar: Option<usize>,
    /// How many symbols have been written out for powers and the like.
    pub expansion: usize,
}

impl Usage {
    pub fn first(&self, symbol: Symbol) -> Option<usize> {
        *self.first.get(symbol.index())?
    }

    pub fn note(&mut self, symbol: Symbol, at: usize) {
        self.first.resize(self.first.len().max(symbol.index() + 1), None);
        self.first[symbol.index()].get_or_insert(at);
    }
}

/// The tokens of a term that are still to be read.
pub struct Cursor<'t> {
    pub tokens: &'t [Token<'t>],
    /// The end of the last token taken.
    pub end: usize,
    pub out: Postorder,
}

impl<'t> Cursor<'t> {
    pub fn take_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token<'t>> {
        let token = *self.tokens.first().filter(|token| wanted(token))?;
        (self.tokens, self.end) = (&self.tokens[1..], token.end());
        Some(token)
    }

    pub fn take(&mut self, kind: Kind) -> Option<Token<'t>> {
        self.take_if(|token| token.kind == kind)
    }

    pub fn position(&self) -> usize {
        self.tokens.first().map_or(self.end, |token| token.start)
    }
}

fn is_sum(operator: &Token) -> bool {
    matches!(&*operator.name(), "+" | "-")
}

fn is_product(operator: &Token) -> bool {
    PRODUCT_SIGNS.contains(&operator.text) || operator.text == "×"
}

impl<'p> Parser<'p> {
    /// Reads all of `tokens` as one term. `at` is where to point if there are none.
    pub fn term(&mut self, tokens: &[Token], at: usize) -> Parsed<TermBuf> {
        let mut cursor = Cursor { tokens, end: at, out: Postorder::default() };
        self.chain(&mut cursor, 0)?;
        match cursor.tokens {
            [] => Ok(cursor.out.into_preorder()),
            _ => Err(self.after_term(&cursor)),
        }
    }

    /// Operands with infix operators between them.
    pub fn chain(&mut self, cursor: &mut Cursor, nesting: usize) -> Parsed<()> {
        // Each level of a term can be printed with two pairs of parentheses.
        if nesting > 2 * MAX_TERM_DEPTH {
            return Err(term_too_deep(self.source, cursor.position()));
        }
        let (mut previous, mut waiting_sum): (Option<Token>, Option<Token>) = (None, None);
        let mut starts = [cursor.position(); 2];
        self.operand(cursor, nesting)?;
        while let Some(operator) = cursor.take_if(|t| t.kind == Kind::Operator && t.text != ":") {
            let start = cursor.position();
            if is_sum(&operator)
                && let Some(sum) = waiting_sum.replace(operator)
            {
                self.apply_sign(cursor, sum, 2)?;
            }
            self.operand(cursor, nesting)?;
            if let Some(previous) = previous
                && !self.may_follow(previous, operator)?
            {
                return Err(self.ambiguous([starts[0], starts[1], cursor.end], previous, operator));
            }
            if !is_sum(&operator) {
                self.apply_sign(cursor, operator, 2)?;
            }
            (previous, starts) = (Some(operator), [starts[1], start]);
        }
        waiting_sum.map_or(Ok(()), |sum| self.apply_sign(cursor, sum, 2))
    }

    /// Whether the two operators need no parentheses between them.
    fn may_follow(&self, first: Token, second: Token) -> Parsed<bool> {
        let (f, g) = (self.meaning(first, 2)?, self.meaning(second, 2)?);
        let needs_order = f == Paper::PRODUCT
            && self.paper.is_some_and(|paper| paper.has_product && !paper.is_associative);
        Ok(f == g && !needs_order
            || is_sum(&first) && (is_sum(&second) || is_product(&second))
            || is_product(&first) && is_sum(&second))
    }

    /// Postfix operators bind tighter than prefix ones, and both tighter than infix ones.
    pub fn operand(&mut self, cursor: &mut Cursor, nesting: usize) -> Parsed<()> {
        let prefixes: Vec<Token> =
            std::iter::from_fn(|| cursor.take_if(|token| token.is_prefix())).collect();
        match self.paper {
            Some(paper) => self.multiple(paper, cursor, nesting)?,
            None => {
                self.primary(cursor, nesting)?;
                while let Some(postfix) = cursor.take(Kind::Postfix) {
                    self.apply_sign(cursor, postfix, 1)?;
                }
            }
        }
        prefixes.into_iter().rev().try_for_each(|prefix| self.apply_sign(cursor, prefix, 1))
    }

    fn primary(&mut self, cursor: &mut Cursor, nesting: usize) -> Parsed<()> {
        if let Some(open) = cursor.take(Kind::Open) {
            self.check_group(open)?;
            with_stack(|| self.chain(cursor, nesting + 1))?;
            return cursor.take(Kind::Close).map(drop).ok_or_else(|| self.after_term(cursor));
        }
        let name = (cursor.take_if(|token| matches!(token.kind, Kind::Word | Kind::Quoted)))
            .ok_or_else(|| self.missing_term(cursor))?;
        let is_variable = self.variable(cursor, name);
        match cursor.tokens.first().is_some_and(|next| next.kind == Kind::Open) {
            false if is_variable => Ok(()),
            false => self.apply(cursor, &name.name(), 0, name),
            true if is_variable => {
                let message = format!("{} is a variable, and takes no arguments", cite(name.text));
                Err(self.source.syntax_error(name.start, message).with_help(
                    "for a product write `x * (…)`, or add a line such as `theory: group`; \
                     for a function, list the variables on a line `vars: …`",
                ))
            }
            true => {
                let arity = self.arguments(cursor, nesting)?;
                self.apply(cursor, &name.name(), arity, name)
            }
        }
    }

    /// Adds the name to the term, if it is a variable.
    pub fn variable(&mut self, cursor: &mut Cursor, name: Token) -> bool {
        let bound = self.scope.find(name.text);
        let is_variable =
            name.kind == Kind::Word && (bound.is_some() || self.names.is_variable(name.text));
        if is_variable {
            let binder = bound.unwrap_or_else(|| self.scope.bind_free(name.text, Sort::INDIVIDUAL));
            cursor.out.push(Cell::var(binder.var), 0);
        }
        is_variable
    }

    /// Reads the terms in the next brackets, and counts them.
    pub fn arguments(&mut self, cursor: &mut Cursor, nesting: usize) -> Parsed<usize> {
        let open = cursor.take(Kind::Open).ok_or_else(|| self.missing_term(cursor))?;
        self.check_group(open)?;
        let mut count = 0;
        loop {
            with_stack(|| self.chain(cursor, nesting + 1))?;
            count += 1;
            if cursor.take(Kind::Comma).is_none() {
                return cursor
                    .take(Kind::Close)
                    .map(|_| count)
                    .ok_or_else(|| self.after_term(cursor));
            }
        }
    }

    /// The name of the symbol that an operator stands for.
    fn meaning<'t>(&self, sign: Token<'t>, arity: usize) -> Parsed<Cow<'t, str>>
    where
        'p: 't,
    {
        match self.paper {
            Some(paper) => self.paper_meaning(paper, sign, arity),
            None => Ok(sign.name()),
        }
    }

    pub fn apply_sign(&mut self, cursor: &mut Cursor, sign: Token, arity: usize) -> Parsed<()> {
        let name = self.meaning(sign, arity)?;
        if (&*name, arity) == ("-", 2) && self.paper.is_some_and(|paper| paper.has_minus) {
            self.apply(cursor, "-", 1, sign)?;
            return self.apply(cursor, "+", 2, sign);
        }
        self.apply(cursor, &name, arity, sign)
    }

    /// Puts a symbol over the last `arity` subterms. `token` is what stands for it.
    pub fn apply(
        &mut self,
        cursor: &mut Cursor,
        name: &str,
        arity: usize,
        token: Token,
    ) -> Parsed<()> {
        let symbol = find_symbol(self.signature, name, arity, false).unwrap_or_else(|| {
            let symbol = self.signature.function(name, arity);
            // Minus is rightly both unary and binary.
            if token.kind != Kind::Operator {
                self.warnings.check_arity(self.source, token.start, self.signature, symbol);
            }
            self.warnings.check_encoding(self.source, token.start, name);
            self.check_spelling(token, arity);
            symbol
        });
        self.usage.note(symbol, token.start);
        match cursor.out.push(Cell::constant(symbol), arity) {
            0..=MAX_TERM_DEPTH => Ok(()),
            _ => Err(term_too_deep(self.source, token.start)),
        }
    }
}
