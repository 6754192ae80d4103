//! What stands before a colon: a name, `goal`, or quantifiers.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::lexer::Statement;
use super::token::{Kind, Token, is_identifier};
use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::slips::Warnings;
use crate::{Diagnostic, Source};

/// The name that a goal's label gives, which is empty for `goal` alone.
pub fn goal_name(label: &str) -> Option<&str> {
    let (keyword, rest) = label.split_at_checked("goal".len())?;
    if !keyword.eq_ignore_ascii_case("goal") || rest.starts_with(char::is_alphabetic) {
        return None;
    }
    Some(if rest.is_empty() || rest.starts_with(is_blank) {
        rest.trim_start_matches(is_blank)
    } else {
        label
    })
}

/// The longer of two that begin alike stands first.
const PHRASES: [(&[&str], Kind); 15] = [
    (&["forall"], Kind::Forall),
    (&["for", "all"], Kind::Forall),
    (&["for", "every"], Kind::Forall),
    (&["for", "each"], Kind::Forall),
    (&["for", "any"], Kind::Forall),
    (&["all"], Kind::Forall),
    (&["every"], Kind::Forall),
    (&["exists"], Kind::Exists),
    (&["exist"], Kind::Exists),
    (&["there", "exists"], Kind::Exists),
    (&["there", "exist"], Kind::Exists),
    (&["there", "is"], Kind::Exists),
    (&["there", "are"], Kind::Exists),
    (&["for", "some"], Kind::Exists),
    (&["some"], Kind::Exists),
];

/// The quantifier that the words begin with, and how many of them it takes.
pub fn quantifier(words: &[Token]) -> Option<(Kind, usize)> {
    let begins = |phrase: &[&str]| {
        phrase.len() <= words.len()
            && phrase.iter().zip(words).all(|(a, b)| a.eq_ignore_ascii_case(b.text))
    };
    PHRASES.iter().find(|(phrase, _)| begins(phrase)).map(|&(phrase, kind)| (kind, phrase.len()))
}

/// The words of a label that begins at `start`.
fn words(label: &str, start: usize) -> Vec<Token<'_>> {
    let pieces = label.split(|c| is_blank(c) || c == ',' || c == '.').filter(|w| !w.is_empty());
    let offset = |word: &str| word.as_ptr() as usize - label.as_ptr() as usize;
    pieces.map(|word| Token::new(Kind::Word, start + offset(word), word)).collect()
}

/// Whether the label, or what follows its `goal`, begins like a quantifier.
pub fn begins_with_quantifier(label: &str) -> bool {
    quantifier(&words(goal_name(label).unwrap_or(label), 0)).is_some()
}

/// Whether a name must be quoted, so as not to be taken for quantifiers.
pub fn has_quantifier(name: &str) -> bool {
    let words = words(name, 0);
    (1..words.len()).any(|next| quantifier(&words[next - 1..]).is_some())
}

/// Words that say nothing of the formula, unless it has such a symbol.
const FILLERS: [&str; 11] =
    ["a", "an", "and", "element", "elements", "such", "that", "s", "t", "with", "holds"];
/// Words that change what a quantifier means.
const QUALIFIERS: [&str; 8] =
    ["no", "not", "unique", "exactly", "one", "distinct", "nonzero", "in"];

/// A label that has a quantifier.
struct Prefix<'a> {
    /// The words before the first quantifier, but for `goal`.
    name: Vec<Token<'a>>,
    /// Each quantifier, with those of its names that occur in the formula.
    blocks: Vec<(Token<'a>, Vec<Token<'a>>)>,
    qualifier: Option<Token<'a>>,
    /// Whether each name occurs in the formula.
    is_used: bool,
}

impl<'a> Prefix<'a> {
    fn of(mut words: &[Token<'a>], occurs: impl Fn(&str) -> bool) -> Prefix<'a> {
        let mut prefix = Prefix { name: vec![], blocks: vec![], qualifier: None, is_used: true };
        while let [word, rest @ ..] = words {
            let is_among = |list: &[&str]| list.iter().any(|w| w.eq_ignore_ascii_case(word.text));
            if let Some((kind, length)) = quantifier(words).filter(|_| !occurs(word.text)) {
                prefix.blocks.push((Token { kind, ..*word }, Vec::new()));
                words = &words[length..];
                continue;
            }
            words = rest;
            match prefix.blocks.last_mut() {
                None => prefix.name.push(*word),
                Some((_, names)) if occurs(word.text) && is_identifier(word.text) => {
                    names.push(*word);
                }
                Some(_) if is_among(&QUALIFIERS) => {
                    prefix.qualifier.get_or_insert(*word);
                    // The set's name.
                    words = &words[usize::from(is_among(&["in"])).min(words.len())..];
                }
                Some(_) => prefix.is_used &= is_among(&FILLERS),
            }
        }
        prefix
    }
}

/// Moves the quantifiers of a label to the front of its formula. `is_variable` says which names
/// need none, and `parts` gives the names that a word of the formula stands for.
pub fn take_quantifiers<'a>(
    source: &'a Source,
    statement: &mut Statement<'a>,
    is_variable: impl Fn(&str) -> bool,
    parts: impl Fn(&'a str) -> Vec<&'a str>,
    warnings: &mut Warnings,
) -> Result<(), Diagnostic> {
    // A label with quotes is owned, and is always a name.
    let Some(Cow::Borrowed(label)) = statement.label else { return Ok(()) };
    if !has_quantifier(label) {
        return Ok(());
    }
    let (words, is_goal) = (words(label, statement.start), goal_name(label).is_some());
    let formula = statement.tokens.iter().filter(|token| token.kind == Kind::Word);
    let used: HashSet<&str> = formula.flat_map(|token| parts(token.text)).collect();
    let mut prefix = Prefix::of(&words[usize::from(is_goal)..], |name| used.contains(name));

    // A symbol that an axiom begins by calling into being is a constant of the whole file.
    let mut constants = Vec::new();
    if let (false, Some((Token { kind: Kind::Exists, .. }, names))) =
        (is_goal, prefix.blocks.first_mut())
    {
        constants.extend(names.extract_if(.., |name| !is_variable(name.text)));
    }
    let is_negated = (prefix.name.iter().chain(&prefix.qualifier))
        .any(|word| ["no", "not"].iter().any(|no| no.eq_ignore_ascii_case(word.text)));
    let mut bound = prefix.blocks.iter().flat_map(|(q, names)| names.iter().map(move |n| (q, n)));
    let changed = bound
        .find(|(q, name)| is_negated || q.kind == Kind::Exists || !is_variable(name.text))
        .map(|(_, name)| name)
        .or(constants.first().filter(|_| is_negated));
    let has_comma = label.contains(',');

    if !prefix.is_used && !has_comma {
        if let Some(name) = changed {
            warnings.add(|| {
                let (label, name) = (cite(label), cite(name.text));
                let message = format!("{label} is read as a name, and does not bind {name}");
                source.warning(statement.start, message).with_help(
                    "list only names that the formula has, or put the label in double quotes",
                )
            });
        }
        return Ok(());
    }
    if let (Some(word), Some(_)) = (prefix.qualifier.or(prefix.name.first().copied()), changed) {
        let message = format!("{} is not understood beside a quantifier", cite(word.text));
        return Err(source.syntax_error(word.start, message).with_help(
            "write `name: forall a. …` or `name: exists y. …`, over all elements; \
             if all this is a name, put it in double quotes",
        ));
    }
    if let (Some(constant), []) = (constants.first(), &prefix.name[..]) {
        warnings.add(|| {
            let name = constant.text;
            let message = format!("{} is read as a constant, the same in every line", cite(name));
            source.warning(constant.start, message).with_help(format!(
                "a constant needs no `exists`; for one that depends on the variables, \
                 write `exists {name}. …`"
            ))
        });
    }
    // Quantifiers that say what is understood stay a name, which stored proofs cite.
    if changed.is_none() && !has_comma {
        return Ok(());
    }
    let mut tokens = Vec::new();
    for (quantifier, names) in prefix.blocks.into_iter().filter(|(_, names)| !names.is_empty()) {
        let stop = Token::new(Kind::Dot, names[names.len() - 1].end(), "");
        tokens.extend([quantifier].into_iter().chain(names).chain([stop]));
    }
    statement.tokens.splice(..0, tokens);
    statement.label = is_goal.then_some(words[0].text.into());
    Ok(())
}
