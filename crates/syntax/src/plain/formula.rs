//! Formulas of the plain notation.
//!
//! `&` and `->` are also operators that users want in terms. An `&` joins equations only where it
//! stands between two of them, and `->` makes a rule only in a statement without `=`.

use unfail_logic::{Connective, Formula, Language, MAX_FORMULA_DEPTH, Quantifier, with_stack};
use unfail_term::{Equation, Sort};

use super::term::{Parsed, Parser};
use super::token::{Kind, Token, outermost};
use crate::diagnostic::cite;
use crate::read::formula_too_deep;

impl Parser<'_> {
    /// Reads a statement's tokens, which begin at `at`. Free variables stay open.
    pub fn statement(&mut self, tokens: &[Token], at: usize) -> Parsed<(Formula, Language)> {
        let mut arrows = outermost(tokens).filter(|(_, token)| token.is_arrow());
        if outermost(tokens).any(|(_, token)| token.has_relation) {
            let has_single =
                tokens.iter().any(|token| token.kind == Kind::Equal && token.text != "==");
            let double =
                tokens.iter().find(|token| token.kind == Kind::Equal && token.text == "==");
            if let Some(double) = double.filter(|_| has_single || arrows.next().is_some()) {
                let message = "it is not clear whether `==` is an operator here, or stands for `=`";
                return Err((self.source.syntax_error(double.start, message))
                    .with_help("write `=` for equality, and a function `eq(x, y)` for a test"));
            }
            return Ok((self.formula(tokens, at, 0)?, Language::Plain));
        }
        match (arrows.next(), arrows.next()) {
            (Some((arrow, _)), None) if tokens[0].kind == Kind::Forall => {
                let mut tokens = tokens.to_vec();
                tokens[arrow] = Token::new(Kind::Equal, tokens[arrow].start, tokens[arrow].text);
                let formula = self.formula(&tokens, at, 0)?;
                let is_rule = formula.as_equation().is_some();
                Ok((formula, if is_rule { Language::Rule } else { Language::Plain }))
            }
            (Some((arrow, _)), None) => Ok((self.equation(tokens, arrow)?, Language::Rule)),
            (_, Some((_, second))) => {
                Err((self.source.syntax_error(second.start, "a rule has one arrow"))
                    .with_help("put a side that has `->` as an operator in parentheses"))
            }
            (None, _) => Err(self.no_equation(tokens, at)),
        }
    }

    /// A quantifier reaches to the end, and `=>` groups to the right.
    pub(super) fn formula(&mut self, tokens: &[Token], at: usize, depth: usize) -> Parsed<Formula> {
        if depth > MAX_FORMULA_DEPTH {
            return Err(formula_too_deep(self.source, at));
        }
        let is_boundary =
            |t: &Token| matches!(t.kind, Kind::Implies | Kind::Iff) || t.is_quantifier();
        with_stack(|| match outermost(tokens).find(|(_, token)| is_boundary(token)) {
            Some((0, first)) if first.is_quantifier() => self.quantified(tokens, depth),
            Some((1, second)) if second.is_quantifier() && tokens[0].kind == Kind::Not => {
                Ok(self.quantified(&tokens[1..], depth + 1)?.negated())
            }
            Some((index, arrow)) if !arrow.is_quantifier() => {
                let (left, right) = (&tokens[..index], &tokens[index + 1..]);
                if let Some((_, next)) = outermost(right).find(|(_, token)| is_boundary(token))
                    && !next.is_quantifier()
                    && (arrow.kind == Kind::Iff || next.kind == Kind::Iff)
                {
                    let message = format!(
                        "{} and {} are mixed without parentheses",
                        cite(arrow.text),
                        cite(next.text)
                    );
                    let (f, g) = (arrow.text, next.text);
                    return Err((self.source.syntax_error(next.start, message))
                        .with_help(format!("write `(… {f} …) {g} …` or `… {f} (… {g} …)`")));
                }
                let connective =
                    if arrow.kind == Kind::Iff { Connective::Iff } else { Connective::Implies };
                let left = self.junction(left, arrow.start, depth + 1)?;
                Ok(Formula::binary(connective, left, self.formula(right, arrow.end(), depth + 1)?))
            }
            Some((_, quantifier)) => {
                let message = "a quantifier stands first, or after `=>`";
                Err((self.source.syntax_error(quantifier.start, message))
                    .with_help("put it in parentheses with the equations that it covers"))
            }
            None => self.junction(tokens, at, depth),
        })
    }

    fn quantified(&mut self, tokens: &[Token], depth: usize) -> Parsed<Formula> {
        let names = tokens[1..].iter().take_while(|token| token.kind == Kind::Word);
        let binders: Vec<_> =
            names.map(|name| self.scope.bind(name.text, Sort::INDIVIDUAL)).collect();
        let dot = binders.len() + 1;
        let body = self.formula(&tokens[dot + 1..], tokens[dot].start, depth + 1)?;
        self.scope.unbind(&binders);
        let universal = tokens[0].kind == Kind::Forall;
        Ok(Formula::quantified(
            if universal { Quantifier::Forall } else { Quantifier::Exists },
            binders,
            body,
        ))
    }

    pub(super) fn equation(&mut self, tokens: &[Token], sign: usize) -> Parsed<Formula> {
        let lhs = self.term(&tokens[..sign], tokens[sign].start)?;
        let rhs = self.term(&tokens[sign + 1..], tokens[sign].end())?;
        Ok(Formula::Atom(Equation::new(lhs, rhs)))
    }

    pub(super) fn no_equation(&self, tokens: &[Token], at: usize) -> crate::Diagnostic {
        let lookalike = tokens.iter().find(|token| {
            token.kind == Kind::Operator && token.text.contains(['=', '≡', '≤', '≥', '<'])
        });
        let is_in_lattice = self.paper.is_some_and(|paper| paper.is_lattice());
        let help = match lookalike.map(|token| token.text) {
            Some("<") if is_in_lattice => "write `x ≤ y and x != y`",
            Some("<=" | ">=" | "≤" | "≥") => {
                "an order needs `theory: lattice`; or write `le(x, y) = true`"
            }
            Some(_) => "write `=` or `!=`, with a space on each side",
            None if tokens.first().is_some_and(|first| first.is_word("theory")) => {
                "write `theory: group`, with a colon"
            }
            None => {
                "write `s = t` or `s != t`; a comment begins with `#`, and a line goes on in the next only if it ends in an operator"
            }
        };
        let at = lookalike.or(tokens.first()).map_or(at, |token| token.start);
        self.source.syntax_error(at, "expected an equation").with_help(help)
    }
}
