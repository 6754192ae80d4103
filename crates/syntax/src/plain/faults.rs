//! What to say about a term that is wrong, or likely so.

use super::term::{Cursor, Parsed, Parser};
use super::token::{Kind, Token, is_prefix, is_usual_variable};
use crate::Diagnostic;
use crate::diagnostic::cite;

impl Parser<'_> {
    /// Looks at the first use of a symbol for the habits of other notations.
    pub fn check_spelling(&mut self, token: Token, arity: usize) {
        let text = token.text;
        let is_constant = token.kind == Kind::Word && arity == 0 && self.names.kind(text).is_none();
        let (what, help) = if is_constant
            && self.names.variables.is_empty()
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

    pub fn check_group(&self, open: Token) -> Parsed<()> {
        if !open.has_relation {
            return Ok(());
        }
        Err((self.source.syntax_error(open.start, "this parenthesis of a term holds an equation"))
            .with_help("a `)` may be missing before the `=`"))
    }

    /// `a ∧ b ∨ c`, with the starts of `a` and `b` and the end of `c`.
    pub fn ambiguous(&self, [a, b, end]: [usize; 3], first: Token, second: Token) -> Diagnostic {
        let piece = |from, to| self.source.text()[from..to].trim();
        let (a, b, c) = (piece(a, first.start), piece(b, second.start), piece(second.end(), end));
        let (f, g) = (first.text, second.text);
        let readings = [format!("({a} {f} {b}) {g} {c}"), format!("{a} {f} ({b} {g} {c})")];
        let message = match f == g {
            true => "the product is not associative, so three factors need parentheses".to_owned(),
            false => format!("{} and {} are mixed without parentheses", cite(f), cite(g)),
        };
        (self.source.syntax_error(second.start, message)).with_help(format!(
            "write {} or {}",
            cite(&readings[0]),
            cite(&readings[1])
        ))
    }

    pub fn missing_term(&self, cursor: &Cursor) -> Diagnostic {
        let Some(token) = cursor.tokens.first() else {
            let help =
                "each side of `=` and of an operator needs a term, on the same line or continued";
            return self.source.syntax_error(cursor.end, "a term is missing here").with_help(help);
        };
        let help = match token.kind {
            Kind::Operator if token.text.starts_with(['<', '⟨']) => {
                "a presentation is a statement of its own: `<a, b | a^2, b^3>`"
            }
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

    pub fn after_term(&self, cursor: &Cursor) -> Diagnostic {
        let Some(token) = cursor.tokens.first() else { return self.missing_term(cursor) };
        let help = match token.kind {
            Kind::Comma => "commas only separate arguments; join equations with `and` or `&`",
            Kind::Operator => {
                "a colon follows a label at the start of a statement, and is no operator"
            }
            Kind::Forall | Kind::Exists => "a quantifier stands before the equation",
            Kind::And | Kind::Or => "it joins whole equations, as in `a = c and b = c`",
            Kind::Word if token.text.len() > 1 && token.text.chars().all(char::is_alphabetic) => {
                "an operator is missing before this; a condition is written `s = t => u = v`, \
                 and a comment begins with `#`"
            }
            _ => "an operator is missing before this, as in `x * y`; `x y` needs a `theory:` line",
        };
        let message = format!("unexpected {} after a term", cite(token.text));
        self.source.syntax_error(token.start, message).with_help(help)
    }
}
