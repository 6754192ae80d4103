//! The label before an equation, and the attributes after it.

use super::grammar::Grammar;
use super::lexer::Token;
use crate::Diagnostic;
use crate::diagnostic::cite;

const KEYWORDS: [&str; 7] =
    ["owise", "otherwise", "nonexec", "label", "metadata", "variant", "print"];

/// Those that change what Maude does.
#[derive(Default)]
pub struct Attributes {
    pub nonexec: bool,
    pub otherwise: bool,
}

/// The tokens of the equation itself, and its attributes.
pub fn strip<'t, 'a>(
    grammar: &Grammar,
    mut tokens: &'t [Token<'a>],
) -> Result<(&'t [Token<'a>], Attributes), Diagnostic> {
    // With an operator such as `_[_]`, the brackets may be part of a term.
    let unambiguous = |word: &Token, what: &str| {
        let is_term = grammar.variables.contains_key(word.text) || grammar.uses_token(word.text);
        if is_term && grammar.uses_token("[") {
            let message = format!("{} can be {what} here, or a term", cite(word.text));
            return Err(grammar.source.input_error(word.start, message).with_help("rename it"));
        }
        Ok(())
    };
    if let [open, label, close, colon, rest @ ..] = tokens
        && [open.text, close.text, colon.text] == ["[", "]", ":"]
    {
        if grammar.uses_token(":") {
            unambiguous(label, "a label")?;
        }
        tokens = rest;
    }
    let open = tokens.iter().rposition(|token| token.text == "[").filter(|&open| {
        tokens[tokens.len() - 1].text == "]" && KEYWORDS.contains(&tokens[open + 1].text)
    });
    let Some(open) = open else { return Ok((tokens, Attributes::default())) };
    unambiguous(&tokens[open + 1], "an attribute")?;
    Ok((&tokens[..open], read(grammar, &tokens[open + 1..])?))
}

/// `list` ends in its `]`.
fn read(grammar: &Grammar, mut list: &[Token]) -> Result<Attributes, Diagnostic> {
    let is_string = |token: &Token| token.text.starts_with('"');
    let is_printed = |token: &&Token| {
        is_string(token) || grammar.variables.contains_key(token.text) || token.text.contains(':')
    };
    let mut attributes = Attributes::default();
    while let [word, rest @ ..] = list
        && !rest.is_empty()
    {
        let arguments = match word.text {
            "label" if rest.len() > 1 => 1,
            "label" => return Err(rest[0].expected(grammar.source, "a label")),
            "metadata" if is_string(&rest[0]) => 1,
            "metadata" => return Err(rest[0].expected(grammar.source, "a string")),
            "print" => rest.iter().take_while(is_printed).count(),
            "nonexec" | "owise" | "otherwise" | "variant" => 0,
            _ => return Err(word.expected(grammar.source, "an attribute of equations, or `]`")),
        };
        attributes.nonexec |= word.text == "nonexec";
        attributes.otherwise |= matches!(word.text, "owise" | "otherwise");
        list = &rest[arguments..];
    }
    Ok(attributes)
}
