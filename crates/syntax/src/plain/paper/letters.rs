//! Which words are products of letters, and which are names.

use hashbrown::{HashMap, HashSet};
use unfail_logic::Paper;

use super::signs::is_caret;
use crate::diagnostic::cite;
use crate::plain::lexer::{Form, Statement};
use crate::plain::names::{Declaration, Names};
use crate::plain::prose::is_keyword;
use crate::plain::token::{Kind, Token, is_single, letter_length, link, outermost};
use crate::{Diagnostic, Source};

/// The word cut before each letter.
pub fn singles(mut word: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (first, rest) = word.split_at(letter_length(word));
        word = rest;
        (!first.is_empty()).then_some(first)
    })
}

fn stem(letter: &str) -> &str {
    letter.trim_end_matches(|c| matches!(c, '0'..='9' | '₀'..='₉' | '_'))
}

/// The names that the quantifiers of a statement bind.
fn bound<'a>(tokens: &[Token<'a>]) -> HashSet<&'a str> {
    let quantifiers = (0..tokens.len()).filter(|&at| tokens[at].is_quantifier());
    let names = |at: usize| tokens[at + 1..].iter().take_while(|token| token.kind == Kind::Word);
    quantifiers.flat_map(names).map(|name| name.text).collect()
}

/// The parenthesis after the token at `at`.
fn parenthesis<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> Option<&'t Token<'a>> {
    tokens.get(at + 1).filter(|next| next.kind == Kind::Open && next.text == "(")
}

/// Whether a parenthesis touches the token, or its exponent as in `f⁻¹(x)`.
fn seems_applied(tokens: &[Token], at: usize) -> bool {
    let is_exponent = |index: usize| match tokens[index].kind {
        Kind::Postfix | Kind::Superscript => true,
        Kind::Numeral | Kind::Operator => {
            (tokens[at + 1..=index].iter().rev().take(4)).any(is_caret)
        }
        _ => matches!(tokens[index].text, "{" | "}"),
    };
    let last = at + (at + 1..tokens.len()).take_while(|&index| is_exponent(index)).count();
    tokens[last].ends_term() && parenthesis(tokens, last).is_some_and(|t| tokens[last].touches(t))
}

pub struct Alphabet<'a> {
    source: &'a Source,
    paper: &'a Paper,
    names: &'a Names,
    /// The one-letter names that stand alone somewhere.
    alone: HashSet<String>,
    /// The words that stand before a parenthesis somewhere.
    applied: HashSet<String>,
    /// The lengths of the variables and generators that are longer than a letter.
    lengths: HashSet<usize>,
    /// For each letter that might be a function, where it seems one; nothing once it is seen not to.
    doubts: HashMap<String, Option<usize>>,
    /// Where each name such as `a0` first stands, by its stem; nothing once it has an `a1` beside it.
    zeros: HashMap<String, Option<usize>>,
}

impl<'a> Alphabet<'a> {
    pub fn new(
        source: &'a Source,
        paper: &'a Paper,
        names: &'a Names,
        statements: &[Statement],
    ) -> Alphabet<'a> {
        let (mut alone, mut applied) = (HashSet::new(), HashSet::new());
        let long = names.variables.iter().chain(&names.generators).filter(|name| !is_single(name));
        let mut lengths: HashSet<usize> = long.map(String::len).collect();
        for Statement { tokens, .. } in statements {
            let bound = bound(tokens);
            lengths.extend(bound.iter().filter(|name| !is_single(name)).map(|name| name.len()));
            for (at, word) in tokens.iter().enumerate().filter(|(_, t)| t.kind == Kind::Word) {
                if parenthesis(tokens, at).is_some() {
                    applied.insert(word.text.to_owned());
                } else if is_single(word.text)
                    && !bound.contains(word.text)
                    && !seems_applied(tokens, at)
                {
                    alone.insert(word.text.to_owned());
                }
            }
        }
        let (doubts, zeros) = Default::default();
        Alphabet { source, paper, names, alone, applied, lengths, doubts, zeros }
    }

    /// Makes each word a name, a function or several letters.
    pub fn split(&mut self, statements: &mut [Statement]) -> Result<(), Diagnostic> {
        statements.iter_mut().try_for_each(|statement| self.split_one(statement))?;
        let first = |places: &HashMap<String, Option<usize>>| {
            places.iter().filter_map(|(name, at)| Some(((*at)?, name.clone()))).min()
        };
        if let Some((at, name)) = first(&self.doubts) {
            let message = format!("{} may be a function, or a factor", cite(&name));
            return Err(self.source.syntax_error(at, message).with_help(format!(
                "add a line `functions: {name}` or `constants: {name}`; \
                 a product may also be written `{name} (…)`"
            )));
        } else if let Some((at, name)) = first(&self.zeros) {
            let message = format!("`{name}0` may be one name, or a product with 0");
            let help = format!("write `{name} 0` for the product, and `{name}₀` for a name");
            return Err(self.source.syntax_error(at, message).with_help(help));
        }
        Ok(())
    }

    /// Like [`split`](Self::split), where all functions are known and nothing is in doubt.
    pub fn split_one(&mut self, statement: &mut Statement) -> Result<(), Diagnostic> {
        let (tokens, mut out) = (&statement.tokens, Vec::new());
        let bound = bound(tokens);
        for (at, &token) in tokens.iter().enumerate() {
            let open = parenthesis(tokens, at);
            let first = out.len();
            match token.kind {
                Kind::Quoted if open.is_some_and(|open| token.touches(open)) => {
                    out.push(Token { kind: Kind::Function, ..token });
                }
                Kind::Word => self.word(tokens, at, &bound, &mut out)?,
                _ => out.push(token),
            }
            let is_applied = token.kind == Kind::Word && seems_applied(tokens, at);
            for letter in out[first..].iter().filter(|letter| letter.kind == Kind::Word) {
                if statement.form == Form::Presentation {
                    self.check_generator(letter)?;
                }
                self.note(letter, is_applied && letter.end() == token.end(), &bound);
            }
        }
        link(&mut out);
        statement.tokens = out;
        Ok(())
    }

    fn is_identity(&self, name: &str) -> bool {
        name == "e" && self.paper.e_is_one()
    }

    fn check_generator(&self, letter: &Token) -> Result<(), Diagnostic> {
        if self.names.kind(letter.text) == Some(Declaration::Generators)
            || self.is_identity(letter.text)
        {
            return Ok(());
        }
        let message = format!("{} is no generator", cite(letter.text));
        Err(self.source.syntax_error(letter.start, message).with_help(
            "list it before the bar; an exponent is a numeral, and a law such as `x^3 = 1` \
             takes a line of its own",
        ))
    }

    fn note(&mut self, letter: &Token, is_applied: bool, bound: &HashSet<&str>) {
        let (name, place) = (letter.text, Some(letter.start));
        let is_declared = self.names.kind(name).is_some() || bound.contains(name);
        if self.paper.has_product
            && !is_declared
            && !self.names.is_variable(name)
            && !self.is_identity(name)
        {
            let doubt = self.doubts.entry_ref(name).or_insert(place);
            *doubt = doubt.filter(|_| is_applied);
        }
        let stem = stem(name);
        if self.paper.has_product && self.paper.has_sum && stem != name && !is_declared {
            let doubt = self.zeros.entry_ref(stem).or_insert(place);
            *doubt = doubt.filter(|_| &name[stem.len()..] == "0");
        }
    }

    fn is_letter(&self, name: &str, bound: &HashSet<&str>) -> bool {
        let is_usual = |name: &str| {
            matches!(name, "a" | "b" | "c" | "d" | "e")
                || self.alone.contains(name)
                || self.names.kind(name) == Some(Declaration::Constants)
        };
        match self.names.kind(name) {
            _ if bound.contains(name) => true,
            Some(Declaration::Functions) => false,
            Some(Declaration::Constants) => is_single(name),
            Some(_) => true,
            None if name == "v" && self.paper.is_lattice() => false,
            None if self.names.is_variable(name) => true,
            None => is_single(name) && (is_usual(name) || is_usual(stem(name))),
        }
    }

    /// The ends of the word's letters, and whether there is another way to cut it.
    fn cut(&self, word: &str, bound: &HashSet<&str>) -> Option<(Vec<usize>, bool)> {
        let starts: Vec<usize> = singles(word)
            .scan(0, |end, letter| Some(std::mem::replace(end, *end + letter.len())))
            .collect();
        // For each offset from which the rest can be cut: the next offset, and whether there are two.
        let mut ways: HashMap<usize, (usize, bool)> = HashMap::from([(word.len(), (0, false))]);
        for &start in starts.iter().rev() {
            let single = letter_length(&word[start..]);
            let lengths = self.lengths.iter().copied().filter(|&length| length != single);
            let mut ends = (lengths.chain([single]).map(|length| start + length))
                .filter(|&end| ways.contains_key(&end) && self.is_letter(&word[start..end], bound));
            if let Some(end) = ends.next() {
                let is_ambiguous = ends.next().is_some() || ways[&end].1;
                ways.insert(start, (end, is_ambiguous));
            }
        }
        let &(first, is_ambiguous) = ways.get(&0)?;
        let next = |&end: &usize| (end < word.len()).then(|| ways[&end].0);
        Some((std::iter::successors((first > 0).then_some(first), next).collect(), is_ambiguous))
    }

    fn word<'t>(
        &self,
        tokens: &[Token<'t>],
        at: usize,
        bound: &HashSet<&str>,
        out: &mut Vec<Token<'t>>,
    ) -> Result<(), Diagnostic> {
        let (word, open) = (tokens[at], parenthesis(tokens, at));
        let (text, shown) = (word.text, cite(word.text));
        let fault =
            |message, help: String| self.source.syntax_error(word.start, message).with_help(help);
        let part = |kind, from, to| Token::new(kind, word.start + from, &text[from..to]);
        let mut letters = |ends: &[usize], function: Option<usize>| {
            let starts = [0].into_iter().chain(ends.iter().copied());
            out.extend(starts.zip(ends).map(|(from, &to)| part(Kind::Word, from, to)));
            out.extend(function.map(|from| part(Kind::Function, from, text.len())));
            Ok(())
        };
        let kind = self.names.kind(text).filter(|_| !bound.contains(text));
        if kind == Some(Declaration::Functions) {
            let help = format!("write `{text}(…)`; a prime or an exponent follows the parentheses");
            open.ok_or_else(|| fault(format!("the function {shown} needs arguments"), help))?;
            return letters(&[], Some(0));
        } else if kind.is_some() || bound.contains(text) || self.names.is_variable(text) {
            return letters(&[text.len()], None);
        }
        let has_commas = open.is_some_and(|open| {
            outermost(&tokens[at + 2..at + open.span]).any(|(_, token)| token.kind == Kind::Comma)
        });
        if is_keyword(text) && open.is_none_or(|open| !word.touches(open)) {
            let help = "join equations with `and`, `or`, `=>` and `<=>`, and deny one with `!=`";
            return Err(fault(format!("{shown} is not understood here"), help.to_owned()));
        } else if has_commas || open.is_some() && !self.paper.has_product {
            return letters(&[], Some(0));
        }
        match self.cut(text, bound) {
            Some((ends, false)) => return letters(&ends, None),
            Some(_) => {
                let message = format!("{shown} can be cut into letters in two ways");
                return Err(fault(message, "put spaces between its factors".to_owned()));
            }
            None if open.is_none() => return Err(self.unknown(word, bound)),
            None => {}
        }
        // Letters may be joined to the name of a function.
        let heads = singles(text).scan(0, |end, letter| {
            *end += letter.len();
            Some(*end)
        });
        for end in heads.filter(|&end| end < text.len()).take(MOST_JOINED) {
            let (head, name) = text.split_at(end);
            let Some((ends, false)) = self.cut(head, bound) else { continue };
            let is_variable = |name| self.names.is_variable(name) || bound.contains(name);
            if self.names.kind(name) == Some(Declaration::Functions) {
                return letters(&ends, Some(end));
            } else if self.applied.contains(name) && self.cut(name, bound).is_none()
                || is_single(name) && singles(head).all(is_variable)
            {
                let message =
                    format!("{shown} may be a function, or a product with {}", cite(name));
                return Err(fault(
                    message,
                    format!("write `{head} {name}(…)`, or add `functions: {text}`"),
                ));
            }
        }
        letters(&[], Some(0))
    }

    fn unknown(&self, word: Token, bound: &HashSet<&str>) -> Diagnostic {
        let mut missing: Vec<&str> = Vec::new();
        for letter in singles(word.text).filter(|letter| !self.is_letter(letter, bound)).take(9) {
            missing.extend((!missing.contains(&letter)).then_some(letter));
        }
        let (shown, missing) = (cite(word.text), missing.join(" "));
        let help = match is_single(word.text) {
            true => format!(
                "a prime or an exponent follows the arguments of a function; for a factor, add `constants: {missing}`"
            ),
            false => format!(
                "add a line {} for one name, or {} for a product; a comment begins with `#`",
                cite(&format!("constants: {}", word.text)),
                cite(&format!("constants: {missing}")),
            ),
        };
        let message = format!("{shown} is no declared name, and no product of known letters");
        self.source.syntax_error(word.start, message).with_help(help)
    }
}

/// How many letters before a function's name are looked at.
const MOST_JOINED: usize = 64;
