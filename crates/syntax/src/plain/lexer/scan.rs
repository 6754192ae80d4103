//! Reading one token.

use super::{Form, Lexer, Mode, Progress};
use crate::Diagnostic;
use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::plain::paper::presentation;
use crate::plain::prose::phrase;
use crate::plain::token::{
    Kind, Token, is_identifier, is_operator_char, is_prefix, is_superscript, is_word_char, reserved,
};
use crate::tptp::quoted_length;

impl<'a> Lexer<'a> {
    pub(super) fn token(&self, first: char, so_far: &Progress) -> Result<Token<'a>, Diagnostic> {
        let (rest, single) = (self.rest(), &self.rest()[..first.len_utf8()]);
        let fault = |at, message: &str, help: &str| {
            self.source.syntax_error(self.at + at, message).with_help(help)
        };
        let (is_paper, presents) = (self.mode >= Mode::Paper, so_far.form == Form::Presentation);
        let (kind, length) = match first {
            '(' => (Kind::Open, 1),
            ')' => (Kind::Close, 1),
            '[' | '{' if is_paper => (Kind::Open, 1),
            ']' | '}' if is_paper => (Kind::Close, 1),
            ',' => (Kind::Comma, 1),
            '∀' => (Kind::Forall, single.len()),
            '∃' => (Kind::Exists, single.len()),
            '\'' | '’' | '′' => (Kind::Postfix, single.len()),
            '⁻' if rest.strip_prefix("⁻¹").is_some_and(|after| {
                after.starts_with('⁻') || !(is_paper && after.starts_with(is_superscript))
            }) =>
            {
                (Kind::Postfix, "⁻¹".len())
            }
            '"' if rest.starts_with("\"\"") => {
                return Err(fault(0, "a name cannot be empty", "two primes are written `''`"));
            }
            '"' => (Kind::Quoted, quoted_length(rest).map_err(|(at, m, help)| fault(at, m, help))?),
            _ if presents && presentation::is_opener(single) => (Kind::Open, single.len()),
            _ if presents && presentation::is_closer(single) => (Kind::Close, single.len()),
            _ if presents && so_far.open.len() == 1 && presentation::is_bar(single) => {
                (Kind::Bar, single.len())
            }
            '0'..='9' if is_paper => (Kind::Numeral, run(rest, |c| c.is_ascii_digit()).len()),
            _ if is_paper && is_superscript(first) => {
                (Kind::Superscript, run(rest, is_superscript).len())
            }
            _ if is_word_char(first) => self.word(so_far)?,
            _ if is_prefix(first) && !so_far.is_after_term() => (Kind::Operator, single.len()),
            ':' if so_far.is_in_list() && !rest.starts_with("::") => (Kind::Operator, 1),
            _ if is_operator_char(first) => self.operator(so_far)?,
            _ => {
                let help = match first {
                    '[' | ']' | '{' | '}' => {
                        "only round parentheses group; for a commutator add `theory: group` or \
                         `theory: ring`, or write a function, `c(x, y)`"
                    }
                    _ if is_superscript(first) => {
                        "a power needs a line such as `theory: group`; or write it as `x * x`"
                    }
                    _ => "delete it, or put it in a name in straight double quotes",
                };
                let (shown, code) = (cite(single), first as u32);
                let message = format!("the character {shown} (U+{code:04X}) has no meaning here");
                return Err(fault(0, &message, help));
            }
        };
        Ok(Token::new(kind, self.at, &rest[..length]))
    }

    fn word(&self, so_far: &Progress) -> Result<(Kind, usize), Diagnostic> {
        let word = run(self.rest(), is_word_char);
        if let Some(kind) = reserved(word) {
            return Ok((kind, word.len()));
        } else if !is_identifier(word) {
            let help = "a name begins with a letter, and a product needs its operator or a line \
                        such as `theory: ring`";
            let message = format!("{} is not a name", cite(word));
            return Err(self.source.syntax_error(self.at, message).with_help(help));
        } else if self.mode == Mode::Lattice && word == "v" {
            return Ok((Kind::Operator, 1));
        }
        // A word is a keyword only where it cannot be a name.
        let is_in_place = |&(kind, _): &(Kind, usize)| match kind {
            _ if so_far.form != Form::Formula => false,
            Kind::Forall | Kind::Exists => !so_far.is_in_list() || self.mode >= Mode::Punctuation,
            _ if so_far.is_in_list() => false,
            _ => so_far.is_after_term() || so_far.open.is_empty() && so_far.is_after_comma(),
        };
        Ok(phrase(self.rest(), word).filter(is_in_place).unwrap_or((Kind::Word, word.len())))
    }

    fn operator(&self, so_far: &Progress) -> Result<(Kind, usize), Diagnostic> {
        let (rest, presents) = (self.rest(), so_far.form == Form::Presentation);
        let signs = run(rest, |c| {
            is_operator_char(c)
                && !(presents && presentation::is_closer(c.encode_utf8(&mut [0; 4])))
        });
        let operator = self.without_prefixes(signs);
        // A colon inside parentheses is most likely the label of the next statement.
        if let (":", Some(&open)) = (operator, so_far.open.last()) {
            return Err(self.unclosed(open));
        }
        Ok((self.relation(operator).unwrap_or(Kind::Operator), operator.len()))
    }

    fn relation(&self, sign: &str) -> Option<Kind> {
        match sign {
            "==" if self.mode >= Mode::Punctuation => Some(Kind::Equal),
            "<=" | "≤" | "⩽" if self.mode == Mode::Lattice => Some(Kind::Below),
            ">=" | "≥" | "⩾" if self.mode == Mode::Lattice => Some(Kind::Above),
            _ => reserved(sign),
        }
    }

    /// Cuts the signs of the next operand from a run, as in `x+-y` and `x=-y`.
    fn without_prefixes(&self, run: &'a str) -> &'a str {
        let first = run.chars().next().map_or(0, char::len_utf8);
        let head = &run[..run.trim_end_matches(is_prefix).len().max(first)];
        let is_familiar = head.len() == first && (first > 1 || "+-*/\\^&|.".contains(head))
            || head == "->"
            || self.mode >= Mode::Paper && matches!(head, "**" | "/\\" | "\\/");
        let touches_operand = !self.rest()[run.len()..].starts_with(is_blank);
        if self.relation(head).is_some() || (is_familiar && touches_operand) { head } else { run }
    }
}

fn run(text: &str, is_inside: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !is_inside(c)).unwrap_or(text.len())]
}
