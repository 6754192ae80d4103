//! Quantifiers and connectives as they are printed, or written in words.

use super::token::{Kind, Token, is_single, is_word_char, link, outermost};
use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::{Diagnostic, Source};

const PHRASES: [(&[&str], Kind); 15] = [
    (&["and"], Kind::And),
    (&["or"], Kind::Or),
    (&["implies"], Kind::Implies),
    (&["then"], Kind::Implies),
    (&["iff"], Kind::Iff),
    (&["if", "and", "only", "if"], Kind::Iff),
    (&["for", "all"], Kind::Forall),
    (&["for", "every"], Kind::Forall),
    (&["for", "each"], Kind::Forall),
    (&["for", "any"], Kind::Forall),
    (&["for", "some"], Kind::Exists),
    (&["there", "exists"], Kind::Exists),
    (&["there", "exist"], Kind::Exists),
    (&["there", "is"], Kind::Exists),
    (&["there", "are"], Kind::Exists),
];

/// The phrase that `text` begins with, and its length. `first` is the first word.
pub fn phrase(text: &str, first: &str) -> Option<(Kind, usize)> {
    let length = |words: &[&str]| {
        let rest = words.iter().try_fold(text, |rest, word| {
            let rest = rest.trim_start_matches(|c| is_blank(c) && c != '\n');
            let (head, tail) = rest.split_at_checked(word.len())?;
            (head.eq_ignore_ascii_case(word) && !tail.starts_with(is_word_char)).then_some(tail)
        });
        Some(text.len() - rest?.len())
    };
    let mut candidates = PHRASES.iter().filter(|(words, _)| words[0].eq_ignore_ascii_case(first));
    candidates.find_map(|&(words, kind)| Some((kind, length(words)?)))
}

/// Whether the word has a meaning of its own somewhere in a formula.
pub fn is_keyword(word: &str) -> bool {
    let firsts = PHRASES.iter().map(|(words, _)| words[0]);
    firsts.chain(["not", "such", "forall", "exists"]).any(|known| known.eq_ignore_ascii_case(word))
}

/// Gives each quantifier the shape `Forall Word… Dot` before its formula, finds `not`, and drops
/// the `if` of a `then`.
pub fn normalize(source: &Source, tokens: &mut Vec<Token>) -> Result<(), Diagnostic> {
    let prose = Prose { source, tokens };
    let (end, mut out) = prose.trailing()?;
    let last_then = tokens.iter().rposition(|token| token.text.eq_ignore_ascii_case("then"));
    // Where the parentheses end that a quantifier covers, and where the last run of them began.
    let (mut scopes, mut run, mut at) = (Vec::new(), None, 0);
    while at < end {
        let (token, next) = (tokens[at], tokens[..end].get(at + 1));
        let begins_formula = out.last().is_none_or(|last: &Token| {
            use Kind::{And, Dot, Iff, Implies, Not, Open, Or};
            matches!(last.kind, And | Dot | Iff | Implies | Not | Open | Or)
                || last.is_operator("&")
                || last.is_operator("|")
        });
        let holds_formula = next.is_some_and(|next| next.kind == Kind::Open && next.has_relation);
        let is_before_formula = holds_formula
            || next
                .is_some_and(|next| next.is_quantifier() || next.begins_term() && next.text != "(");
        let is_denial = token.is_word("not") && is_before_formula
            || (token.is_operator("¬") || token.is_operator("~")) && holds_formula;
        let is_before_connective = next.is_some_and(|next| {
            matches!(next.kind, Kind::And | Kind::Or | Kind::Implies)
                && next.text.starts_with(char::is_alphabetic)
        });
        at += 1;
        if token.is_quantifier() {
            let list = prose.list(at - 1, end)?;
            let first = run.take().unwrap_or(out.len());
            out.push(token);
            out.extend(&list.names);
            out.push(Token::new(Kind::Dot, tokens[list.body - 1].end(), ""));
            let next = tokens[..end].get(list.body).filter(|_| !list.is_delimited);
            if next.is_some_and(Token::is_quantifier) {
                run = Some(first);
            } else if let Some(open) = next.filter(|next| next.kind == Kind::Open) {
                prose.check_scope(&out[first..], list.body + open.span, end)?;
                out.insert(first, Token::new(Kind::Open, out[first].start, "("));
                scopes.push(list.body + open.span);
            }
            at = list.body;
        } else if begins_formula && is_denial {
            out.push(Token { kind: Kind::Not, ..token });
        } else if !(begins_formula && token.is_word("if") && last_then >= Some(at)
            || token.kind == Kind::Comma && is_before_connective)
        {
            out.push(token);
        }
        if scopes.pop_if(|scope| *scope == at).is_some() {
            out.push(Token::new(Kind::Close, token.start, ")"));
        }
    }
    link(&mut out);
    *tokens = out;
    Ok(())
}

struct Prose<'t, 'a> {
    source: &'t Source,
    tokens: &'t [Token<'a>],
}

/// The variables of a quantifier.
struct List<'a> {
    names: Vec<Token<'a>>,
    /// Where the formula begins.
    body: usize,
    /// Whether a full stop, a colon, a comma or `such that` stands between the two.
    is_delimited: bool,
}

fn words<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    tokens.iter().filter(|token| token.kind == Kind::Word).copied().collect()
}

/// Whether a word has the name in it, as it may be one letter of a product.
fn mentions(tokens: &[Token], name: &str) -> bool {
    tokens.iter().any(|token| token.kind == Kind::Word && token.text.contains(name))
}

impl<'a> Prose<'_, 'a> {
    fn fault(&self, at: usize, message: impl Into<String>, help: &str) -> Diagnostic {
        self.source.syntax_error(at, message).with_help(help)
    }

    /// The end of the words and commas from `from` on.
    fn run_end(&self, from: usize, end: usize) -> usize {
        let is_listed = |token: &&Token| matches!(token.kind, Kind::Word | Kind::Comma);
        from + self.tokens[from..end].iter().take_while(is_listed).count()
    }

    fn check_no_set(&self, list: &[Token], next: Option<&Token>) -> Result<(), Diagnostic> {
        let sign = next.filter(|next| next.is_operator("∈"));
        let Some(sign) = list.iter().find(|word| word.is_word("in")).or(sign) else {
            return Ok(());
        };
        let help = "leave out the set if it is the whole structure; for a part, write a condition \
                    such as `h(x) = x => …`";
        Err(self.fault(sign.start, "a quantifier ranges over all elements, and takes no set", help))
    }

    /// The names in a list that may hold words of prose.
    fn names(&self, list: &[Token<'a>], body: &[Token]) -> Result<Vec<Token<'a>>, Diagnostic> {
        let mut names = words(list);
        names.retain(|name| !name.is_word("and"));
        let is_stray = |name: &&Token| {
            is_keyword(name.text) || !is_single(name.text) && !mentions(body, name.text)
        };
        let Some(word) = names.iter().find(is_stray) else { return Ok(names) };
        let message = format!("{} is not understood beside a quantifier", cite(word.text));
        Err(self.fault(word.start, message, "list only the variables: `for all a, b: …`"))
    }

    fn list(&self, quantifier: usize, end: usize) -> Result<List<'a>, Diagnostic> {
        let (sign, from) = (self.tokens[quantifier], quantifier + 1);
        let stop = self.run_end(from, end);
        let (run, next) = (&self.tokens[from..stop], self.tokens[..end].get(stop));
        let is_phrase = sign.text.contains(is_blank);
        let is_dot = |dot: &Token| {
            dot.kind == Kind::Dot
                || dot.is_operator(".")
                    && (!is_phrase || self.source.text()[dot.end()..].starts_with(is_blank))
        };
        let comma = |run: &[Token]| run.iter().rposition(|token| token.kind == Kind::Comma);
        let keyword = run.iter().position(|t| ["such", "if", "not"].iter().any(|w| t.is_word(w)));
        let expected = |at| self.fault(at, "expected variables and a full stop or a colon", HOW);
        let missing = || expected(next.map_or(self.tokens[stop - 1].end(), |next| next.start));
        if next.is_some_and(is_dot) && !is_phrase || next.is_some_and(|t| t.kind == Kind::Dot) {
            let list = List { names: words(run), body: stop + 1, is_delimited: true };
            return if list.names.is_empty() { Err(missing()) } else { Ok(list) };
        }
        self.check_no_set(run, next)?;
        let (length, skipped) = match (keyword, next) {
            (Some(at), _) if run.get(at + 1).is_some_and(|word| word.is_word("that")) => (at, 2),
            (Some(at), _) => (at, 0),
            (_, Some(next)) if is_dot(next) || next.is_operator(":") => (run.len(), 1),
            (_, Some(next))
                if next.is_quantifier() || next.kind == Kind::Open && next.has_relation =>
            {
                (run.len(), 0)
            }
            _ => (comma(run).ok_or_else(missing)?, 1),
        };
        let body = from + length + skipped;
        let mut names = self.names(&run[..length], &self.tokens[body..end])?;
        if let [article, name, ..] = run[..length]
            && sign.text.starts_with(['t', 'T'])
            && (article.text, name.kind) == ("a", Kind::Word)
            && !name.is_word("and")
        {
            names.remove(0);
        }
        // In `∀x,y xy = yx`, the comma that was taken for the end stands inside the list.
        if let [first, second, ..] = self.tokens[body..end]
            && self.tokens[body - 1].kind == Kind::Comma
            && first.kind == Kind::Word
            && is_single(first.text)
            && !first.touches(&second)
            && (second.begins_term() || self.is_sign(body + 1))
            && names.iter().all(|name| name.text != first.text)
        {
            let message = "it is not clear where the variables end and the formula begins";
            return Err(self.fault(first.start, message, HOW));
        }
        let is_delimited = skipped > 0 || self.tokens[body - 1].kind == Kind::Comma;
        if names.is_empty() { Err(missing()) } else { Ok(List { names, body, is_delimited }) }
    }

    fn is_sign(&self, at: usize) -> bool {
        matches!(&self.tokens[at..], [sign, next, ..] if sign.is_prefix() && sign.touches(next))
    }

    /// `∀x (…)` covers the parentheses alone, which had better be all that has `x`.
    fn check_scope(&self, prefix: &[Token], from: usize, end: usize) -> Result<(), Diagnostic> {
        let rest = &self.tokens[from..end];
        let rest = &rest[..rest.iter().position(Token::is_quantifier).unwrap_or(rest.len())];
        let arguments: Vec<Token> = (0..rest.len())
            .filter(|&at| {
                rest[at].text.len() == 1 || rest.get(at + 1).is_none_or(|t| t.text != "(")
            })
            .map(|at| rest[at])
            .collect();
        let Some(name) = words(prefix).into_iter().find(|name| mentions(&arguments, name.text))
        else {
            return Ok(());
        };
        let message =
            format!("it is not clear how far the quantifier of {} reaches", cite(name.text));
        Err(self.fault(name.start, message, "write `∀x: (…) …` for all the rest, or `(∀x: …) …`"))
    }

    /// Where the formula ends, and the quantifier that follows it.
    fn trailing(&self) -> Result<(usize, Vec<Token<'a>>), Diagnostic> {
        let (tokens, mut has_formula) = (self.tokens, false);
        let Some((at, &sign)) = outermost(tokens).find(|&(at, token)| {
            has_formula |= token.has_relation || token.is_arrow();
            has_formula
                && token.is_quantifier()
                && (tokens[at - 1].ends_term() || tokens[at - 1].kind == Kind::Comma)
                && self.is_outside_list(at)
        }) else {
            return Ok((tokens.len(), Vec::new()));
        };
        let stop = self.run_end(at + 1, tokens.len());
        self.check_no_set(&tokens[at + 1..stop], tokens.get(stop))?;
        let end = at - usize::from(tokens[at - 1].kind == Kind::Comma);
        let (formula, help) = (&tokens[..end], "put each quantifier before what it covers");
        let names = self.names(&tokens[at + 1..stop], formula)?;
        let is_unclear = |(index, token): (usize, &Token)| match (sign.kind, token.kind) {
            (_, Kind::Exists) | (Kind::Exists, Kind::Forall | Kind::Implies | Kind::Iff) => true,
            (_, Kind::Iff) => names.iter().any(|name| !mentions(&formula[..index], name.text)),
            _ => false,
        };
        if stop < tokens.len() || names.is_empty() || formula.iter().enumerate().any(is_unclear) {
            let message = format!("it is not clear what this {} covers", cite(sign.text));
            let help =
                format!("{help}, as in `for all x: exists y: …` or `exists y: for all x: …`");
            return Err(self.fault(sign.start, message, &help));
        }
        let dot = Token::new(Kind::Dot, formula[0].start, "");
        Ok((end, [sign].into_iter().chain(names).chain([dot]).collect()))
    }

    /// Whether the words before a quantifier are not the variables of another.
    fn is_outside_list(&self, at: usize) -> bool {
        let mut before = self.tokens[..at].iter().rev();
        !before
            .find(|t| !matches!(t.kind, Kind::Word | Kind::Comma))
            .is_some_and(Token::is_quantifier)
    }
}

const HOW: &str = "write `exists y. x * y = e` or `for all x, y: x * y = y * x`";
