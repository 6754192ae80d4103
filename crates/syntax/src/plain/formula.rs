//! Formulas of the plain notation.
//!
//! `&` and `->` are also operators that users want in terms. An `&` joins equations only where it
//! stands between two of them, and `->` makes a rule only in a statement without `=`.

use unfail_logic::{Connective, Formula, Language, MAX_FORMULA_DEPTH, Quantifier, with_stack};
use unfail_term::{Equation, Sort};

use super::lexer::{Kind, Token};
use super::term::{Parsed, Parser};
use crate::diagnostic::cite;
use crate::read::formula_too_deep;

/// The tokens that are in no parentheses, and those that open the outermost, with their indices.
fn outermost<'t>(tokens: &'t [Token<'t>]) -> impl Iterator<Item = (usize, &'t Token<'t>)> {
    let next = |&at: &usize| Some(at + tokens.get(at)?.span);
    std::iter::successors(Some(0), next).map_while(|at| Some((at, tokens.get(at)?)))
}

fn is_quantifier(token: &Token) -> bool {
    matches!(token.kind, Kind::Forall | Kind::Exists)
}

impl Parser<'_> {
    /// Reads a statement's tokens, which begin at `at`. Free variables stay open.
    pub fn statement(&mut self, tokens: &[Token], at: usize) -> Parsed<(Formula, Language)> {
        if outermost(tokens).any(|(_, token)| token.has_relation) {
            return Ok((self.formula(tokens, at, 0)?, Language::Plain));
        }
        let mut arrows = outermost(tokens).filter(|(_, token)| {
            token.kind == Kind::Operator && matches!(&*token.name(), "->" | "→" | "⟶")
        });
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
    fn formula(&mut self, tokens: &[Token], at: usize, depth: usize) -> Parsed<Formula> {
        if depth > MAX_FORMULA_DEPTH {
            return Err(formula_too_deep(self.source, at));
        }
        let is_boundary =
            |t: &Token| matches!(t.kind, Kind::Implies | Kind::Iff) || is_quantifier(t);
        with_stack(|| match outermost(tokens).find(|(_, token)| is_boundary(token)) {
            Some((0, first)) if is_quantifier(first) => self.quantified(tokens, depth),
            Some((index, arrow)) if !is_quantifier(arrow) => {
                let (left, right) = (&tokens[..index], &tokens[index + 1..]);
                if let Some((_, next)) = outermost(right).find(|(_, token)| is_boundary(token))
                    && !is_quantifier(next)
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
                let left = self.conjunction(left, arrow.start, depth + 1)?;
                Ok(Formula::binary(connective, left, self.formula(right, arrow.end(), depth + 1)?))
            }
            Some((_, quantifier)) => {
                let message = "a quantifier stands first, or after `=>`";
                Err((self.source.syntax_error(quantifier.start, message))
                    .with_help("put it in parentheses with the equations that it covers"))
            }
            None => self.conjunction(tokens, at, depth),
        })
    }

    fn quantified(&mut self, tokens: &[Token], depth: usize) -> Parsed<Formula> {
        let list = tokens[1..].iter().take_while(|t| matches!(t.kind, Kind::Word | Kind::Comma));
        let end = 1 + list.clone().count();
        let names = list.filter(|token| token.kind == Kind::Word);
        let binders: Vec<_> =
            names.map(|name| self.scope.bind(name.text, Sort::INDIVIDUAL)).collect();
        let Some(dot) = tokens.get(end).filter(|dot| dot.is_operator(".") && !binders.is_empty())
        else {
            let at = tokens.get(end).map_or(tokens[end - 1].end(), |token| token.start);
            return Err((self.source.syntax_error(at, "expected variables and a full stop"))
                .with_help("write `exists y. x * y = e`"));
        };
        let body = self.formula(&tokens[end + 1..], dot.end(), depth + 1)?;
        self.scope.unbind(&binders);
        let universal = tokens[0].kind == Kind::Forall;
        Ok(Formula::quantified(
            if universal { Quantifier::Forall } else { Quantifier::Exists },
            binders,
            body,
        ))
    }

    fn conjunction(&mut self, tokens: &[Token], at: usize, depth: usize) -> Parsed<Formula> {
        let (mut parts, mut start) = (Vec::new(), 0);
        let mut relation: Option<usize> = None;
        let mut joints: Vec<usize> = Vec::new();
        for (index, token) in outermost(tokens) {
            if token.is_operator("&") {
                joints.push(index);
            } else if token.has_relation {
                if let Some(previous) = relation {
                    let joint = self.joint(tokens, &joints, previous, index)?;
                    parts.push(self.unit(&tokens[start..joint], previous - start, depth)?);
                    start = joint + 1;
                }
                relation = Some(index);
                joints.clear();
            }
        }
        let relation = relation.ok_or_else(|| self.no_equation(tokens, at))?;
        parts.push(self.unit(&tokens[start..], relation - start, depth)?);
        Ok(Formula::all(parts))
    }

    /// The one `&` between the relations at `left` and `right`.
    fn joint(
        &mut self,
        tokens: &[Token],
        joints: &[usize],
        left: usize,
        right: usize,
    ) -> Parsed<usize> {
        let (at, message, help) = match *joints {
            [only] => return Ok(only),
            [_, second, ..] => (
                tokens[second].start,
                "it is not clear which `&` joins the equations",
                "put a term that has `&` as an operator in parentheses",
            ),
            [] => {
                // A parenthesis that was closed too late is the likelier fault.
                if let Some(open) =
                    [left, right].into_iter().find(|&at| tokens[at].kind == Kind::Open)
                {
                    self.term(&tokens[open..open + tokens[open].span], 0)?;
                }
                let between = &self.source.text()[tokens[left].start..tokens[right].start];
                let help = match between.contains('\n') {
                    true => {
                        "a line that ends in an operator, such as `.` or `;`, goes on in the next"
                    }
                    false => "write one equation a line, or join equations with `&` and `=>`",
                };
                (tokens[right].start, "a second equation begins without `&` or `=>`", help)
            }
        };
        Err(self.source.syntax_error(at, message).with_help(help))
    }

    /// An equation, a disequation, or a formula in parentheses.
    fn unit(&mut self, tokens: &[Token], relation: usize, depth: usize) -> Parsed<Formula> {
        let token = tokens[relation];
        match token.kind {
            Kind::Equal => self.equation(tokens, relation),
            Kind::Unequal => self.equation(tokens, relation).map(Formula::negated),
            _ if token.span == tokens.len() => {
                self.formula(&tokens[1..tokens.len() - 1], token.end(), depth + 1)
            }
            _ => {
                let message = "an equation in parentheses cannot be part of a term";
                Err((self.source.syntax_error(token.start, message)).with_help(
                    "close the parenthesis before the `=`; a denial is written `s != t`",
                ))
            }
        }
    }

    fn equation(&mut self, tokens: &[Token], sign: usize) -> Parsed<Formula> {
        let lhs = self.term(&tokens[..sign], tokens[sign].start)?;
        let rhs = self.term(&tokens[sign + 1..], tokens[sign].end())?;
        Ok(Formula::Atom(Equation::new(lhs, rhs)))
    }

    fn no_equation(&self, tokens: &[Token], at: usize) -> crate::Diagnostic {
        let lookalike =
            tokens.iter().find(|t| t.kind == Kind::Operator && t.text.contains(['=', '≡']));
        let help = match lookalike {
            Some(_) => "write `=` or `!=`, with a space on each side",
            None => {
                "write `s = t` or `s != t`; a comment begins with `#`, and a line goes on in the next only if it ends in an operator"
            }
        };
        let at = lookalike.or(tokens.first()).map_or(at, |token| token.start);
        self.source.syntax_error(at, "expected an equation").with_help(help)
    }
}
