//! Terms of the plain notation.

use hashbrown::HashSet;
use unfail_logic::with_stack;
use unfail_term::{Cell, Signature, Sort, TermBuf};

use super::lexer::{Kind, Token, is_prefix, is_usual_variable};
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
    /// The names on `vars:` lines.
    pub declared: &'p HashSet<String>,
}

/// A term in postorder, where an infix operator needs no room made for it.
#[derive(Default)]
struct Postorder {
    cells: Vec<Cell>,
    /// The size and the depth of each subterm that has no parent yet.
    roots: Vec<(usize, usize)>,
}

impl Postorder {
    /// Returns the depth of the new subterm.
    fn push(&mut self, mut cell: Cell, arity: usize) -> usize {
        let args = self.roots.drain(self.roots.len() - arity..);
        let (size, depth) = args.fold((1, 0), |(s, d), (size, depth)| (s + size, d.max(depth + 1)));
        cell.set_size(size);
        self.cells.push(cell);
        self.roots.push((size, depth));
        depth
    }

    fn into_preorder(self) -> TermBuf {
        // A cell follows its ancestors and all that ends before its own subterm begins.
        let mut term = self.cells.clone();
        let mut ancestors: Vec<usize> = Vec::new();
        for (at, &cell) in self.cells.iter().enumerate().rev() {
            while ancestors.pop_if(|begin| *begin > at).is_some() {}
            let begin = at + 1 - cell.size();
            term[begin + ancestors.len()] = cell;
            ancestors.push(begin);
        }
        term
    }
}

/// The tokens of a term that are still to be read.
struct Cursor<'t> {
    tokens: &'t [Token<'t>],
    /// The end of the last token taken.
    end: usize,
    out: Postorder,
}

impl<'t> Cursor<'t> {
    fn take_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token<'t>> {
        let token = *self.tokens.first().filter(|token| wanted(token))?;
        (self.tokens, self.end) = (&self.tokens[1..], token.end());
        Some(token)
    }

    fn take(&mut self, kind: Kind) -> Option<Token<'t>> {
        self.take_if(|token| token.kind == kind)
    }

    fn position(&self) -> usize {
        self.tokens.first().map_or(self.end, |token| token.start)
    }
}

impl Parser<'_> {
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
    fn chain(&mut self, cursor: &mut Cursor, nesting: usize) -> Parsed<()> {
        // Each level of a term can be printed with two pairs of parentheses.
        if nesting > 2 * MAX_TERM_DEPTH {
            return Err(term_too_deep(self.source, cursor.position()));
        }
        let (mut previous, mut waiting_sum): (Option<Token>, Option<Token>) = (None, None);
        let mut starts = [cursor.position(); 2];
        self.operand(cursor, nesting)?;
        while let Some(operator) = cursor.take_if(|t| t.kind == Kind::Operator && t.text != ":") {
            let start = cursor.position();
            if operator.text == "+"
                && let Some(sum) = waiting_sum.replace(operator)
            {
                self.apply(cursor, sum, 2)?;
            }
            self.operand(cursor, nesting)?;
            let is_ranked = |token: Token| matches!(token.text, "*" | "+");
            if let Some(previous) = previous
                && previous.name() != operator.name()
                && !(is_ranked(previous) && is_ranked(operator))
            {
                return Err(self.ambiguous([starts[0], starts[1], cursor.end], previous, operator));
            }
            if operator.text != "+" {
                self.apply(cursor, operator, 2)?;
            }
            (previous, starts) = (Some(operator), [starts[1], start]);
        }
        waiting_sum.map_or(Ok(()), |sum| self.apply(cursor, sum, 2))
    }

    /// Postfix operators bind tighter than prefix ones, and both tighter than infix ones.
    fn operand(&mut self, cursor: &mut Cursor, nesting: usize) -> Parsed<()> {
        let is_sign = |t: &Token| t.kind == Kind::Operator && t.text.chars().all(is_prefix);
        let prefixes: Vec<Token> = std::iter::from_fn(|| cursor.take_if(is_sign)).collect();
        if let Some(open) = cursor.take(Kind::Open) {
            self.check_group(open)?;
            with_stack(|| self.chain(cursor, nesting + 1))?;
            cursor.take(Kind::Close).ok_or_else(|| self.after_term(cursor))?;
        } else if let Some(name) = cursor.take_if(|t| matches!(t.kind, Kind::Word | Kind::Quoted)) {
            self.application(cursor, name, nesting)?;
        } else {
            return Err(self.missing_term(cursor));
        }
        while let Some(postfix) = cursor.take(Kind::Postfix) {
            self.apply(cursor, postfix, 1)?;
        }
        prefixes.into_iter().rev().try_for_each(|prefix| self.apply(cursor, prefix, 1))
    }

    fn application(&mut self, cursor: &mut Cursor, name: Token, nesting: usize) -> Parsed<()> {
        let bound = self.scope.find(name.text);
        let is_variable =
            name.kind == Kind::Word && (bound.is_some() || self.is_variable(name.text));
        let Some(open) = cursor.take(Kind::Open) else {
            if !is_variable {
                return self.apply(cursor, name, 0);
            }
            let binder = bound.unwrap_or_else(|| self.scope.bind_free(name.text, Sort::INDIVIDUAL));
            cursor.out.push(Cell::var(binder.var), 0);
            return Ok(());
        };
        if is_variable {
            let message = format!("{} is a variable, and takes no arguments", cite(name.text));
            return Err(self.source.syntax_error(name.start, message).with_help(
                "for a product write `x * (…)`; for a function, list the variables on a line `vars: …`",
            ));
        }
        self.check_group(open)?;
        let mut arity = 0;
        loop {
            with_stack(|| self.chain(cursor, nesting + 1))?;
            arity += 1;
            if cursor.take(Kind::Comma).is_none() {
                cursor.take(Kind::Close).ok_or_else(|| self.after_term(cursor))?;
                return self.apply(cursor, name, arity);
            }
        }
    }

    fn is_variable(&self, name: &str) -> bool {
        if self.declared.is_empty() {
            is_usual_variable(name)
        } else {
            self.declared.contains(name)
        }
    }

    fn apply(&mut self, cursor: &mut Cursor, token: Token, arity: usize) -> Parsed<()> {
        let name = token.name();
        let symbol = find_symbol(self.signature, &name, arity, false).unwrap_or_else(|| {
            let symbol = self.signature.function(&name, arity);
            // Minus is rightly both unary and binary.
            if token.kind != Kind::Operator {
                self.warnings.check_arity(self.source, token.start, self.signature, symbol);
            }
            self.warnings.check_encoding(self.source, token.start, &name);
            self.check_spelling(token, arity);
            symbol
        });
        match cursor.out.push(Cell::constant(symbol), arity) {
            0..=MAX_TERM_DEPTH => Ok(()),
            _ => Err(term_too_deep(self.source, token.start)),
        }
    }

    /// Looks at the first use of a symbol for the habits of other notations.
    fn check_spelling(&mut self, token: Token, arity: usize) {
        let text = token.text;
        let is_constant = token.kind == Kind::Word && arity == 0;
        let is_letter = |c: char| self.is_variable(c.encode_utf8(&mut [0; 4]));
        let (what, help) = if is_constant && text.chars().count() > 1 && text.chars().all(is_letter)
        {
            ("one constant", "a product of variables needs its operator: `x * y`")
        } else if is_constant
            && self.declared.is_empty()
            && is_usual_variable(&text.to_lowercase().replace('_', ""))
        {
            (
                "a constant",
                "variables are u to z with optional digits, or the names on a line `vars: …`",
            )
        } else if token.kind == Kind::Operator
            && text.chars().count() > 1
            && text.ends_with(is_prefix)
            && !self.is_before_remark(token)
        {
            ("one operator", "if its end is the sign of the next term, put a space before that")
        } else if matches!(text, "%" | "//" | "--" | ";") && self.is_before_remark(token) {
            ("an operator", "a comment begins with `#`")
        } else {
            return;
        };
        let message = format!("{} is read as {what}", cite(text));
        self.warnings.add(|| self.source.warning(token.start, message).with_help(help));
    }

    /// Whether the rest of the line is one word, and too long for a usual constant.
    fn is_before_remark(&self, token: Token) -> bool {
        let rest = self.source.text()[token.end()..].lines().next().unwrap_or_default().trim();
        rest.len() > 2 && rest.chars().all(char::is_alphabetic)
    }

    fn check_group(&self, open: Token) -> Parsed<()> {
        if !open.has_relation {
            return Ok(());
        }
        Err((self.source.syntax_error(open.start, "this parenthesis of a term holds an equation"))
            .with_help("a `)` may be missing before the `=`"))
    }

    /// `a ∧ b ∨ c`, with the starts of `a` and `b` and the end of `c`.
    fn ambiguous(&self, [a, b, end]: [usize; 3], first: Token, second: Token) -> Diagnostic {
        let piece = |from, to| self.source.text()[from..to].trim();
        let (a, b, c) = (piece(a, first.start), piece(b, second.start), piece(second.end(), end));
        let (f, g) = (first.text, second.text);
        let readings = [format!("({a} {f} {b}) {g} {c}"), format!("{a} {f} ({b} {g} {c})")];
        let message = format!("{} and {} are mixed without parentheses", cite(f), cite(g));
        (self.source.syntax_error(second.start, message)).with_help(format!(
            "write {} or {}",
            cite(&readings[0]),
            cite(&readings[1])
        ))
    }

    fn missing_term(&self, cursor: &Cursor) -> Diagnostic {
        let Some(token) = cursor.tokens.first() else {
            let help = match self.source.text()[..cursor.end].ends_with(['.', ';']) {
                true => "a statement ends with its line, and needs no full stop or semicolon",
                false => {
                    "each side of `=` and of an operator needs a term, on the same line or continued"
                }
            };
            return self.source.syntax_error(cursor.end, "a term is missing here").with_help(help);
        };
        let help = match token.kind {
            Kind::Operator => {
                "the prefix operators are `-`, `~` and `¬`; to continue a statement, end the line before with the operator"
            }
            Kind::Close => "a constant needs no parentheses, and an operator needs two operands",
            Kind::Postfix => "a prime follows its term, and names are quoted with `\"`",
            _ => "a term is a name, `f(x, y)`, or terms with an operator between them",
        };
        let message = format!("expected a term, found {}", cite(token.text));
        self.source.syntax_error(token.start, message).with_help(help)
    }

    fn after_term(&self, cursor: &Cursor) -> Diagnostic {
        let Some(token) = cursor.tokens.first() else { return self.missing_term(cursor) };
        let help = match token.kind {
            Kind::Comma => "commas only separate arguments; join conditions with `&`",
            Kind::Operator => {
                "a colon follows a label at the start of a statement, and is no operator"
            }
            Kind::Forall | Kind::Exists => "a quantifier stands before the equation",
            _ => "an operator is missing before this, as in `x * y`",
        };
        let message = format!("unexpected {} after a term", cite(token.text));
        self.source.syntax_error(token.start, message).with_help(help)
    }
}
