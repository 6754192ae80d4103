//! Products, multiples and commutators.
//!
//! An associative product nests to the right, and a power lends it its factors, so that `x²y` is
//! `x(xy)` and a word has one term.

use std::borrow::Cow;

use unfail_logic::{Formula, Paper, with_stack};
use unfail_term::{Equation, app};

use super::MAX_COUNT;
use super::signs::{is_additive, meaning};
use crate::diagnostic::cite;
use crate::plain::postorder::Subterm;
use crate::plain::term::{Cursor, Parsed, Parser};
use crate::plain::token::{Kind, PRODUCT_SIGNS, Token};
use crate::read::term_too_deep;
use crate::{Diagnostic, MAX_TERM_DEPTH};

/// The symbols that all powers, multiples and commutators of a file may come to.
const MAX_EXPANSION: usize = 4_000_000;

impl Parser<'_> {
    pub fn paper_meaning<'t>(
        &self,
        paper: &'t Paper,
        sign: Token<'t>,
        arity: usize,
    ) -> Parsed<Cow<'t, str>> {
        let name = sign.name();
        let meant = meaning(paper, &name, arity).ok_or_else(|| self.lacking(paper, sign))?;
        Ok(if meant == name { name } else { meant.to_owned().into() })
    }

    /// `token` needs a product, a meet or a join that the theory does not have.
    pub(super) fn lacking(&self, paper: &Paper, token: Token) -> Diagnostic {
        let (message, help) = match token.kind {
            _ if is_additive(paper) => (
                "this abelian group is written both as a sum and as a product",
                "write either `x + y`, `-x`, `3x` and `0`, or `xy`, `x^-1`, `x^3` and `1`",
            ),
            Kind::Operator if token.text != "**" => {
                ("a semilattice has a meet or a join, not both", "write `theory: lattice`")
            }
            _ => (
                "this theory has no product",
                "write `x ∧ y` or `x ∨ y`; a longer name needs a line `constants: …`",
            ),
        };
        self.source.syntax_error(token.start, message).with_help(help)
    }

    /// `s ≤ t` from `s = t`.
    pub fn order(&mut self, sides: Formula, sign: Token) -> Formula {
        let (Some(paper), Formula::Atom(Equation { lhs, rhs, .. })) = (self.paper, &sides) else {
            return sides;
        };
        let [low, high] = if sign.kind == Kind::Below { [lhs, rhs] } else { [rhs, lhs] };
        let (name, result) = match &paper.meet {
            Some(meet) => (meet.as_str(), low),
            None => (paper.join.as_deref().unwrap_or_default(), high),
        };
        let symbol = self.signature.function(name, 2);
        self.usage.note(symbol, sign.start);
        Formula::Atom(Equation::new(app(symbol, [low, high]), result.clone()))
    }

    pub(super) fn count(&self, digits: &str, at: usize) -> Parsed<usize> {
        digits.parse().ok().filter(|&count| count <= MAX_COUNT).ok_or_else(|| {
            let message = format!("{} is above the limit of {MAX_COUNT}", cite(digits));
            (self.source.input_error(at, message))
                .with_help("name a smaller power or multiple by a constant, and go on from that")
        })
    }

    pub(super) fn copy(&mut self, cursor: &mut Cursor, term: &Subterm, times: usize) -> Parsed<()> {
        self.usage.expansion += term.size() * times;
        if self.usage.expansion > MAX_EXPANSION {
            let message =
                format!("written out, the terms pass the limit of {MAX_EXPANSION} symbols");
            return Err((self.source.input_error(cursor.end, message))
                .with_help("name an inner term by a constant or a function"));
        }
        (0..times).for_each(|_| cursor.out.put(term));
        Ok(())
    }

    /// A product, with the numeral before it if there is one.
    pub fn multiple(&mut self, paper: &Paper, cursor: &mut Cursor, nesting: usize) -> Parsed<()> {
        let (numeral, is_signed) = match *cursor.tokens {
            [numeral, next, ..] if numeral.kind == Kind::Numeral && paper.has_sum => {
                let is_signed = next.kind == Kind::Operator && PRODUCT_SIGNS.contains(&next.text);
                let is_factor = paper.has_product && self.count(numeral.text, numeral.start)? < 2;
                if is_factor || !(is_signed || next.begins_term() && next.kind != Kind::Numeral) {
                    return self.product(paper, cursor, nesting);
                }
                (numeral, is_signed)
            }
            _ => return self.product(paper, cursor, nesting),
        };
        if nesting > MAX_TERM_DEPTH {
            return Err(term_too_deep(self.source, numeral.start));
        }
        (0..=usize::from(is_signed)).for_each(|_| _ = cursor.take_if(|_| true));
        with_stack(|| self.operand(cursor, nesting + 1))?;
        self.sum(cursor, numeral)
    }

    /// Adds up the last subterm as often as the numeral says.
    fn sum(&mut self, cursor: &mut Cursor, numeral: Token) -> Parsed<()> {
        let (count, summand) = (self.count(numeral.text, numeral.start)?, cursor.out.pop());
        if count == 0 {
            return self.apply(cursor, "0", 0, numeral);
        }
        self.copy(cursor, &summand, 1)?;
        (1..count).try_for_each(|_| {
            self.copy(cursor, &summand, 1)?;
            self.apply(cursor, "+", 2, numeral)
        })
    }

    /// Factors side by side.
    fn product(&mut self, paper: &Paper, cursor: &mut Cursor, nesting: usize) -> Parsed<()> {
        let (first, mut starts) = (cursor.tokens, vec![cursor.position()]);
        let mut count = self.factor(paper, cursor, nesting)?;
        while let Some(&next) = cursor.tokens.first().filter(|next| next.begins_term()) {
            self.check_number(first)?;
            self.check_number(cursor.tokens)?;
            if !paper.has_product {
                return Err(self.lacking(paper, next));
            }
            count += self.factor(paper, cursor, nesting)?;
            starts.push(next.start);
            if let (false, &[a, b, c]) = (paper.is_associative, &starts[..]) {
                let piece = |from, to| self.source.text().get(from..to).unwrap_or_default().trim();
                let left = format!("({}){}", piece(a, c), piece(c, cursor.end));
                let right = format!("{}({})", piece(a, b), piece(b, cursor.end));
                return Err(self.unassociative(c, &left, &right));
            }
        }
        first.first().map_or(Ok(()), |&token| self.multiply(cursor, count, token))
    }

    pub(super) fn unassociative(&self, at: usize, left: &str, right: &str) -> Diagnostic {
        let message = "the product is not associative, so three factors need parentheses";
        (self.source.syntax_error(at, message)).with_help(format!(
            "write {} or {}",
            cite(left),
            cite(right)
        ))
    }

    /// A number among factors is an exponent that has slipped down, or the number of an equation.
    fn check_number(&self, factor: &[Token]) -> Parsed<()> {
        let number = match factor {
            [open, number, close, ..] if open.kind == Kind::Open && close.kind == Kind::Close => {
                number
            }
            [_, caret, ..] if caret.kind == Kind::Superscript || super::signs::is_caret(caret) => {
                return Ok(());
            }
            [number, ..] => number,
            [] => return Ok(()),
        };
        if number.kind != Kind::Numeral || matches!(number.text, "0" | "1") {
            return Ok(());
        }
        let message = format!("it is not clear what {} stands for here", cite(number.text));
        Err(self.source.syntax_error(number.start, message).with_help(
            "a power is written `x^2`, a multiple in a ring `2x`, and an equation's name `name: …`",
        ))
    }

    /// Makes one product of the last `count` subterms.
    pub(super) fn multiply(
        &mut self,
        cursor: &mut Cursor,
        count: usize,
        token: Token,
    ) -> Parsed<()> {
        (1..count).try_for_each(|_| self.apply(cursor, Paper::PRODUCT, 2, token))
    }

    /// A name, a function with its arguments, or brackets.
    pub(super) fn base(
        &mut self,
        paper: &Paper,
        cursor: &mut Cursor,
        nesting: usize,
    ) -> Parsed<()> {
        let token = *(cursor.tokens.first().filter(|token| token.begins_term()))
            .ok_or_else(|| self.missing_term(cursor))?;
        if token.kind == Kind::Open {
            return match self.arguments(cursor, nesting)? {
                1 => Ok(()),
                2 if token.text == "[" => self.commutator(paper, cursor, token),
                _ => Err((self
                    .source
                    .syntax_error(token.start, "these brackets hold several terms"))
                .with_help("write `[[x, y], z]` for commutators, and `f(x, y)` for a function")),
            };
        }
        cursor.take(token.kind);
        match token.kind {
            Kind::Numeral => self.numeral(paper, cursor, token),
            Kind::Function => {
                let arity = self.arguments(cursor, nesting)?;
                self.apply(cursor, &token.name(), arity, token)
            }
            _ if self.variable(cursor, token) => Ok(()),
            _ if token.text == "e" && paper.e_is_one() => self.one(paper, cursor, token),
            _ if token.text == "e" && is_additive(paper) && self.names.kind("e").is_none() => {
                Err(self.lacking(paper, token))
            }
            _ => self.apply(cursor, &token.name(), 0, token),
        }
    }

    pub(super) fn one(&mut self, paper: &Paper, cursor: &mut Cursor, token: Token) -> Parsed<()> {
        let one = paper.one.as_deref().ok_or_else(|| {
            (self.source.syntax_error(token.start, format!("a {} has no identity", paper.theory)))
                .with_help("write an equation without it, or name a theory that has one")
        })?;
        self.apply(cursor, one, 0, token)
    }

    fn numeral(&mut self, paper: &Paper, cursor: &mut Cursor, numeral: Token) -> Parsed<()> {
        let is_decimal = matches!(cursor.tokens, [dot, next, ..]
            if dot.is_operator(".") && numeral.touches(dot) && (next.kind == Kind::Numeral || !dot.touches(next)));
        match self.count(numeral.text, numeral.start)? {
            _ if is_decimal => {
                Err((self.source.syntax_error(numeral.start, "a number has no full stop"))
                    .with_help(
                        "only whole numbers are known, and an equation's name is written `name: …`",
                    ))
            }
            1 if is_additive(paper) => Err(self.lacking(paper, numeral)),
            1 if paper.one.is_some() || paper.presents.is_some() => {
                self.one(paper, cursor, numeral)
            }
            0 => self.apply(cursor, "0", 0, numeral),
            1 => self.apply(cursor, "1", 0, numeral),
            _ if paper.has_sum && paper.one.is_some() => {
                self.one(paper, cursor, numeral)?;
                self.sum(cursor, numeral)
            }
            _ => {
                let message = format!("{} is no element of a {}", cite(numeral.text), paper.theory);
                Err(self.source.syntax_error(numeral.start, message).with_help(
                    "a power is written `x^2`, and a multiple needs a sum; \
                     a constant of this name goes in double quotes",
                ))
            }
        }
    }

    /// `x⁻¹y⁻¹xy` in a group, and `xy - yx` in a ring.
    fn commutator(&mut self, paper: &Paper, cursor: &mut Cursor, open: Token) -> Parsed<()> {
        let (y, x) = (cursor.out.pop(), cursor.out.pop());
        if paper.has_inverse {
            for (factor, is_inverse) in [(&x, true), (&y, true), (&x, false), (&y, false)] {
                self.copy(cursor, factor, 1)?;
                if is_inverse {
                    self.apply(cursor, Paper::INVERSE, 1, open)?;
                }
            }
            return self.multiply(cursor, 4, open);
        } else if !(paper.has_product && paper.has_minus) {
            let message = "a commutator needs a group with a product, or a ring";
            return Err((self.source.syntax_error(open.start, message))
                .with_help("write a function, `comm(x, y)`, and an equation that defines it"));
        }
        for pair in [[&x, &y], [&y, &x]] {
            pair.into_iter().try_for_each(|factor| self.copy(cursor, factor, 1))?;
            self.multiply(cursor, 2, open)?;
        }
        self.apply(cursor, "-", 1, open)?;
        self.apply(cursor, "+", 2, open)
    }
}
