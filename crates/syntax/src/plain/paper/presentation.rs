//! Presentations: `<a, b | a^2, b^3, (ab)^5>`.

use std::borrow::Cow;

use crate::decode::is_blank;
use crate::plain::lexer::{Form, Statement};
use crate::plain::names::{Declaration, Names};
use crate::plain::token::{Kind, Token, is_label_char, is_word_char, outermost};
use crate::{Diagnostic, Source};

const OPENERS: [char; 4] = ['<', '⟨', '\u{3008}', '‹'];

pub fn is_opener(sign: &str) -> bool {
    sign.starts_with(OPENERS)
}

pub fn is_closer(sign: &str) -> bool {
    matches!(sign, ">" | "⟩" | "\u{3009}" | "›")
}

pub fn is_bar(sign: &str) -> bool {
    matches!(sign, "|" | "∣" | ":" | ";")
}

/// Where the opening bracket stands, if the text begins with one, or with `G =` and one.
pub fn opening(text: &str) -> Option<usize> {
    let is_space = |c| is_blank(c) && c != '\n';
    let text = text.strip_suffix('\n').unwrap_or(text);
    let start = text.trim_start_matches(is_blank);
    let after_name = start.trim_start_matches(is_word_char).trim_start_matches(is_space);
    let named = ["=", ":=", "≅"].iter().find_map(|sign| after_name.strip_prefix(sign));
    let rest = named.map_or(start, |rest| rest.trim_start_matches(is_space));
    let inner = rest.strip_prefix(OPENERS)?;
    let is_list = inner.is_empty() || inner.starts_with(|c| is_blank(c) || is_word_char(c));
    is_list.then_some(text.len() - rest.len())
}

pub fn begins_line(line: &str) -> bool {
    let after_label = line.trim_start_matches(is_label_char).strip_prefix(':');
    opening(line).or_else(|| opening(after_label?)).is_some()
}

/// Declares the generators, and gives a statement for each relation.
pub fn relations<'a>(
    source: &Source,
    statement: &Statement<'a>,
    names: &mut Names,
) -> Result<Vec<Statement<'a>>, Diagnostic> {
    let (tokens, span) = (&statement.tokens, statement.tokens[0].span);
    let fault = |at, message: &str, help: &str| source.syntax_error(at, message).with_help(help);
    if let Some(next) = tokens.get(span) {
        let help = "it is a statement of its own; a goal follows on a line `goal: …`";
        return Err(fault(next.start, "the presentation has ended before this", help));
    } else if !names.generators.is_empty() {
        let help = "list all generators and relations in one";
        return Err(fault(statement.start, "a file has one presentation", help));
    }
    let inner = &tokens[1..span - 1];
    let bar = inner.iter().position(|token| token.kind == Kind::Bar).unwrap_or(inner.len());
    names.declare(source, Declaration::Generators, &inner[..bar], statement.start)?;

    let rest = inner.get(bar + 1..).unwrap_or_default();
    let commas = outermost(rest).filter(|(_, token)| matches!(token.kind, Kind::Comma | Kind::Bar));
    let (mut relations, mut start) = (Vec::new(), 0);
    for end in commas.map(|(at, _)| at).chain([rest.len()]) {
        let mut tokens = rest[std::mem::replace(&mut start, end + 1)..end].to_vec();
        if let Some(bar) = rest.get(end).filter(|sign| sign.kind == Kind::Bar && sign.text != ";") {
            return Err(fault(bar.start, "a presentation has one bar", "part relations by commas"));
        }
        let (Some(&first), Some(&last)) = (tokens.first(), tokens.last()) else { continue };
        let is_broken = |&(at, next): &(usize, &Token)| {
            at > 0
                && tokens[at - 1].ends_term()
                && next.begins_term()
                && source.text()[tokens[at - 1].end()..next.start].contains('\n')
        };
        if let Some((at, _)) = outermost(&tokens).find(is_broken) {
            let message = "it is not clear whether the relation ends with this line";
            let help = "end the line with `,`, or with `*` if the word goes on";
            return Err(fault(tokens[at - 1].end(), message, help));
        }
        if !tokens.iter().any(|token| token.has_relation || token.is_arrow()) {
            tokens.push(Token::new(Kind::Equal, last.end(), ""));
            tokens.push(Token::new(Kind::Numeral, last.end(), "1"));
        }
        let label = Some(Cow::Borrowed(""));
        relations.push(Statement { start: first.start, label, form: Form::Presentation, tokens });
    }
    Ok(relations)
}
