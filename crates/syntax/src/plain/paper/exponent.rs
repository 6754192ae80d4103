//! Powers, inverses and conjugates.

use unfail_logic::Paper;

use super::signs::is_caret;
use crate::Diagnostic;
use crate::diagnostic::cite;
use crate::plain::names::Declaration;
use crate::plain::term::{Cursor, Parsed, Parser};
use crate::plain::token::{Kind, Token};

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// Letters that stand for numbers in an exponent.
const NUMBERS: [&str; 5] = ["n", "m", "k", "p", "q"];

fn is_minus(token: &Token) -> bool {
    token.kind == Kind::Operator && token.name() == "-"
}

impl Parser<'_> {
    /// A base with its primes and its exponent. Returns how many factors that makes.
    pub(super) fn factor(
        &mut self,
        paper: &Paper,
        cursor: &mut Cursor,
        nesting: usize,
    ) -> Parsed<usize> {
        let start = cursor.position();
        self.base(paper, cursor, nesting)?;
        let (mut count, mut has_exponent) = (1, false);
        let is_suffix = |token: &Token| {
            matches!(token.kind, Kind::Postfix | Kind::Superscript)
                || is_caret(token) && !paper.is_lattice()
        };
        loop {
            let end = cursor.end;
            let Some(sign) = cursor.take_if(is_suffix) else { return Ok(count) };
            self.multiply(cursor, count, sign)?;
            count = 1;
            if sign.kind == Kind::Postfix {
                self.apply_sign(cursor, sign, 1)?;
                continue;
            } else if !paper.has_product {
                return Err(self.lacking(paper, sign));
            } else if std::mem::replace(&mut has_exponent, true) {
                return Err(self.stacked(sign));
            }
            count = match self.number(cursor, sign)? {
                Some((is_negative, times)) => {
                    self.power(paper, cursor, sign, is_negative, times)?
                }
                None => self.conjugate(paper, cursor, sign, nesting)?,
            };
            if !paper.is_associative {
                if count > 2 {
                    let x = self.source.text().get(start..end).unwrap_or_default();
                    let (left, right) = (format!("({x}{x}){x}"), format!("{x}({x}{x})"));
                    return Err(self.unassociative(sign.start, &left, &right));
                }
                self.multiply(cursor, std::mem::replace(&mut count, 1), sign)?;
            }
        }
    }

    fn stacked(&self, second: Token) -> Diagnostic {
        let message = "it is not clear whether this belongs to the exponent or to the power";
        self.source.syntax_error(second.start, message).with_help("write `(x^y)^z` or `x^(y^z)`")
    }

    fn meant_as_number(&self, letter: &Token) -> Diagnostic {
        let message = format!("{} cannot stand for a number", cite(letter.text));
        self.source.syntax_error(letter.start, message).with_help(
            "state it for one exponent at a time, as in `x^3`; a conjugate is written `x^y`",
        )
    }

    /// Takes an exponent that is a whole number: whether it is negative, and its size.
    fn number(&mut self, cursor: &mut Cursor, sign: Token) -> Parsed<Option<(bool, usize)>> {
        if sign.kind == Kind::Superscript {
            let size = sign.text.strip_prefix('⁻').unwrap_or(sign.text);
            let digit = |c| char::from_digit(SUPERSCRIPTS.iter().position(|&s| s == c)? as u32, 10);
            let digits: Option<String> = size.chars().map(digit).collect();
            let digits = (digits.filter(|digits| !digits.is_empty()))
                .ok_or_else(|| self.meant_as_number(&sign))?;
            return Ok(Some((size != sign.text, self.count(&digits, sign.start)?)));
        }
        let is_bracket = cursor.tokens.first().is_some_and(|open| open.kind == Kind::Open);
        let inner = &cursor.tokens[usize::from(is_bracket)..];
        let is_negative = inner.first().is_some_and(is_minus);
        let (numeral, after) = match &inner[usize::from(is_negative)..] {
            [numeral, after @ ..] if numeral.kind == Kind::Numeral => (numeral, after),
            _ => return Ok(None),
        };
        if is_bracket && after.first().is_none_or(|close| close.kind != Kind::Close) {
            return Ok(None);
        }
        for _ in 0..cursor.tokens.len() - after.len() + usize::from(is_bracket) {
            cursor.take_if(|_| true);
        }
        Ok(Some((is_negative, self.count(numeral.text, numeral.start)?)))
    }

    fn power(
        &mut self,
        paper: &Paper,
        cursor: &mut Cursor,
        sign: Token,
        is_negative: bool,
        times: usize,
    ) -> Parsed<usize> {
        if is_negative && times > 1 && !paper.has_inverse {
            let message = format!("a {} has no inverses, and so no negative powers", paper.theory);
            return Err((self.source.syntax_error(sign.start, message))
                .with_help("write `(x^-1)^2`, and equations that define `x^-1`"));
        } else if is_negative && times > 0 {
            self.apply(cursor, Paper::INVERSE, 1, sign)?;
        }
        if times == 1 {
            return Ok(1);
        }
        let base = cursor.out.pop();
        match times {
            0 => self.one(paper, cursor, sign).map(|()| 1),
            _ => self.copy(cursor, &base, times).map(|()| times),
        }
    }

    /// `x^y` is `y⁻¹xy`, and `x^-y` its inverse.
    fn conjugate(
        &mut self,
        paper: &Paper,
        cursor: &mut Cursor,
        sign: Token,
        nesting: usize,
    ) -> Parsed<usize> {
        let is_negative = cursor.take_if(is_minus).is_some();
        let first = *(cursor.tokens.first().filter(|token| token.begins_term()))
            .ok_or_else(|| self.missing_term(cursor))?;
        let (exponent, next) = (&cursor.tokens[..first.span], cursor.tokens.get(first.span));
        let is_number = |token: &&Token| {
            token.kind == Kind::Word
                && NUMBERS.contains(&token.text)
                && self.names.kind(token.text) != Some(Declaration::Generators)
        };
        let is_arithmetic = |(at, token): &(usize, &Token)| {
            let is_outer = *at == 0 || !exponent[..*at].iter().rev().take(3).any(is_caret);
            is_outer && (token.kind == Kind::Numeral || token.is_prefix() || token.is_operator("+"))
        };
        let fault =
            |at, message: &str, help: &str| self.source.syntax_error(at, message).with_help(help);
        if let Some(letter) = exponent.iter().find(is_number) {
            return Err(self.meant_as_number(letter));
        } else if let Some((_, token)) = exponent.iter().enumerate().find(is_arithmetic) {
            let help = "write one whole number, as in `x^-3`, or a conjugate, `x^y` or `x^-y`";
            return Err(fault(token.start, "an exponent has no arithmetic", help));
        } else if !paper.has_inverse {
            let help = "write one whole number; `x^y` is a conjugate, which needs a group";
            return Err(fault(first.start, "this exponent is no number", help));
        } else if first.kind == Kind::Function
            || first.kind == Kind::Word && next.is_some_and(|t| t.begins_term() && first.touches(t))
        {
            let help = "write `x^(yz)`, or `x^y z` with a space";
            return Err(fault(first.start, "it is not clear where this exponent ends", help));
        } else if let Some(&prime) = next.filter(|next| next.kind == Kind::Postfix) {
            return Err(self.stacked(prime));
        }
        if is_negative {
            self.apply(cursor, Paper::INVERSE, 1, sign)?;
        }
        self.base(paper, cursor, nesting)?;
        let (y, x) = (cursor.out.pop(), cursor.out.pop());
        self.copy(cursor, &y, 1)?;
        self.apply(cursor, Paper::INVERSE, 1, sign)?;
        [x, y].iter().try_for_each(|factor| self.copy(cursor, factor, 1))?;
        Ok(3)
    }
}
