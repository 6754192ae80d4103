//! ARI: `(format TRS)`, then `(fun NAME ARITY)` and `(rule LEFT RIGHT)` in S-expressions.

use std::fmt::Write;

use unfail_term::{Builder, Deadline, RewriteSystem, Rule, Signature, Term, TermBuf, Theory};

use super::spelling::{Spelling, prefix};
use super::{Token, add_theory, check_name, expected, no_rules, unsupported, variable};
use crate::decode::is_blank;
use crate::diagnostic::{cite, count_arguments};
use crate::read::term_too_deep;
use crate::scope::Scope;
use crate::{Diagnostic, MAX_TERM_DEPTH, Source};

/// A declaration takes memory for each argument, so a few digits must not ask for gigabytes.
pub const MAX_ARITY: usize = 1_000;

pub fn read(source: &Source, deadline: &Deadline) -> Result<RewriteSystem, Diagnostic> {
    let (mut system, mut rules, mut format) = (RewriteSystem::default(), Vec::new(), None);
    let mut lexer = Lexer { source, at: 0 };
    while let Some(tokens) = lexer.expression()? {
        if deadline.expired() {
            return Err(Diagnostic::interrupted());
        }
        let [_, keyword, body @ ..] = &tokens[..] else {
            return Err(expected(source, &tokens[0], "`(`"));
        };
        match (if keyword.quoted { "" } else { keyword.text }, format) {
            ("meta-info", _) => {}
            ("format", None) => format = Some(read_format(source, body)?),
            ("format", _) => return Err(source.syntax_error(keyword.start, "a second `format`")),
            (_, None) => {
                let error = expected(source, keyword, "`format`");
                return Err(error.with_help("an ARI file begins with `(format TRS)`"));
            }
            ("fun", Some(equational)) => declare(source, body, equational, &mut system)?,
            // An undeclared name is a variable, so rules wait until every symbol is known.
            ("rule", _) => rules.push(tokens),
            _ => return Err(expected(source, keyword, "`fun` or `rule`")),
        }
    }
    format.ok_or_else(|| no_rules(source, "`(format TRS)`"))?;
    for tokens in rules {
        let (mut scope, mut rest) = (Scope::default(), &tokens[2..]);
        let lhs = term(source, &mut rest, &system.signature, &mut scope)?;
        let rhs = term(source, &mut rest, &system.signature, &mut scope)?;
        match rest[0] {
            end if end.is(")") => system.rules.push(Rule { lhs, rhs, names: scope.names }),
            cost if cost.is(":cost") => {
                return Err(unsupported(source, cost.start, "relative rules (`:cost`) are"));
            }
            other => return Err(expected(source, &other, "`)` after the two sides of the rule")),
        }
    }
    Ok(system)
}

/// Whether the format allows theories. `body` ends in its closing parenthesis, as those below do.
fn read_format(source: &Source, body: &[Token]) -> Result<bool, Diagnostic> {
    match body {
        [name, _] if name.is("TRS") || name.is("ETRS") => Ok(name.is("ETRS")),
        [name, option, ..] if name.is("TRS") || name.is("ETRS") => {
            Err(unsupported(source, option.start, &format!("the option {} is", cite(option.text))))
        }
        [name, ..] if name.is_name() => {
            Err(unsupported(source, name.start, &format!("the format {} is", cite(name.text))))
        }
        _ => Err(expected(source, &body[0], "`TRS` or `ETRS`")),
    }
}

fn declare(
    source: &Source,
    body: &[Token],
    equational: bool,
    system: &mut RewriteSystem,
) -> Result<(), Diagnostic> {
    let (name, arity, options) = match body {
        [name, arity, options @ ..] if name.is_name() => (name, arity, options),
        _ => return Err(expected(source, &body[0], "the name of a symbol")),
    };
    if arity.quoted || !arity.text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(expected(source, arity, "the number of arguments"));
    }
    let Some(count) = arity.text.parse().ok().filter(|&count| count <= MAX_ARITY) else {
        return Err(source.input_error(arity.start, format!("the limit is {MAX_ARITY} arguments")));
    };
    if !system.signature.named(name.text).is_empty() {
        return Err(
            source.input_error(name.start, format!("{} is declared twice", cite(name.text)))
        );
    }
    let symbol = system.signature.function(name.text, count);
    match options {
        [_] => Ok(()),
        [key, ..] if key.is(":theory") && !equational => {
            Err(source.input_error(key.start, "a theory needs `(format ETRS)`"))
        }
        [key, value, rest @ ..] if key.is(":theory") => {
            let theory = Theory::from_name(value.text);
            let theory = theory.ok_or_else(|| expected(source, value, "`A`, `C` or `AC`"))?;
            if rest.len() > 1 {
                return Err(expected(source, &rest[0], "`)`"));
            }
            add_theory(
                source,
                (&system.signature, &mut system.theories),
                symbol,
                theory,
                name.start,
            )
        }
        [key, ..] if key.text.starts_with(':') => {
            Err(unsupported(source, key.start, &format!("the attribute {} is", cite(key.text))))
        }
        _ => Err(expected(source, &options[0], "`)`")),
    }
}

/// Takes one term off the front of `tokens`, which end in an unmatched `)`.
fn term(
    source: &Source,
    tokens: &mut &[Token],
    signature: &Signature,
    scope: &mut Scope,
) -> Result<TermBuf, Diagnostic> {
    let mut builder = Builder::default();
    // Each open application: its name, the arguments it takes, and those it has so far.
    let mut open: Vec<(Token, usize, usize)> = Vec::new();
    let mismatch = |name: Token, takes, has| {
        let (name, at, takes) = (cite(name.text), name.start, count_arguments(takes));
        source.input_error(at, format!("{name} takes {takes}, but has {has} here"))
    };
    loop {
        let applied = tokens[0].is("(");
        let token = tokens[usize::from(applied)];
        *tokens = &tokens[usize::from(applied) + 1..];
        if !token.is_name() {
            let (name, takes, has) = (open.pop().filter(|_| !applied)).ok_or_else(|| {
                expected(source, &token, if applied { "a symbol" } else { "a term" })
            })?;
            if takes != has {
                return Err(mismatch(name, takes, has));
            }
            builder.close();
        } else if let Some(&symbol) = signature.named(token.text).first() {
            builder.open(symbol);
            if applied {
                open.push((token, signature.arity(symbol), 0));
                if open.len() > MAX_TERM_DEPTH {
                    return Err(term_too_deep(source, token.start));
                }
                continue;
            } else if signature.arity(symbol) > 0 {
                return Err(mismatch(token, signature.arity(symbol), 0));
            }
            builder.close();
        } else if applied {
            let message = format!("{} is not declared, so it takes no arguments", cite(token.text));
            return Err(source
                .input_error(token.start, message)
                .with_help("add `(fun NAME ARITY)`"));
        } else if source.text()[token.start..].starts_with([':', '"']) {
            return Err(expected(source, &token, "a term"));
        } else if !token.quoted && token.text.starts_with(|c: char| c.is_ascii_digit()) {
            let message = format!("{} is not declared, and is no variable", cite(token.text));
            return Err(source.input_error(token.start, message).with_help("add `(fun NAME 0)`"));
        } else {
            builder.var(variable(scope, token.text));
        }
        match open.last_mut() {
            Some((_, _, has)) => *has += 1,
            None => return Ok(builder.finish()),
        }
    }
}

struct Lexer<'a> {
    source: &'a Source,
    at: usize,
}

impl<'a> Lexer<'a> {
    fn token(&mut self) -> Result<Option<Token<'a>>, Diagnostic> {
        let text = self.source.text();
        let mut rest = text[self.at..].trim_start_matches(is_blank);
        while rest.starts_with(';') {
            rest =
                rest.split_once('\n').map_or("", |(_, after)| after).trim_start_matches(is_blank);
        }
        let start = text.len() - rest.len();
        let (length, quoted) = match rest.chars().next() {
            None => return Ok(None),
            Some('(' | ')') => (1, false),
            Some(quote @ ('|' | '"')) => match rest[1..].find(quote) {
                Some(0) if quote == '|' => {
                    return Err(self.source.syntax_error(start, "an empty name"));
                }
                Some(inner) if quote == '"' || !rest[..=inner].contains('\n') => (inner + 2, true),
                _ => {
                    return Err(self
                        .source
                        .syntax_error(start, format!("this `{quote}` is never closed")));
                }
            },
            _ => (rest.find(|c| is_blank(c) || "();|".contains(c)).unwrap_or(rest.len()), false),
        };
        self.at = start + length;
        let name = if rest.starts_with('|') { &rest[1..length - 1] } else { &rest[..length] };
        let token = Token { text: name, start, quoted };
        if !rest.starts_with('"') {
            check_name(self.source, &token)?;
        }
        Ok(Some(token))
    }

    /// The next name, or balanced list.
    fn expression(&mut self) -> Result<Option<Vec<Token<'a>>>, Diagnostic> {
        let (mut tokens, mut depth) = (Vec::new(), 0);
        while let Some(token) = self.token()? {
            depth += isize::from(token.is("(")) - isize::from(token.is(")"));
            tokens.push(token);
            if depth <= 0 {
                return Ok(Some(tokens));
            }
        }
        match tokens.first() {
            Some(first) => Err(self.source.syntax_error(first.start, "this `(` is never closed")),
            None => Ok(None),
        }
    }
}

/// The text of a system. A name that ARI cannot hold, or that two symbols share, is changed.
pub fn write(system: &RewriteSystem) -> String {
    let mut spelling = Spelling::new(system, |name| match name {
        "" => "_".to_owned(),
        _ => name.replace(|c: char| "|\\".contains(c) || c.is_control(), "_"),
    });
    for name in &mut spelling.symbols {
        let simple = |c: char| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c);
        let reserved =
            ["format", "fun", "rule", "sort", "theory", "define-fun"].contains(&&name[..]);
        if reserved || name.starts_with(|c: char| c.is_ascii_digit()) || !name.chars().all(simple) {
            *name = format!("|{name}|");
        }
    }
    let mut out = format!("(format {})\n", if system.theories.is_empty() { "TRS" } else { "ETRS" });
    for (f, name) in system.signature.symbols().zip(&spelling.symbols) {
        let theory = system.theories.get(&f).map(|theory| format!(" :theory {}", theory.name()));
        let _ = writeln!(
            out,
            "(fun {name} {}{})",
            system.signature.arity(f),
            theory.unwrap_or_default()
        );
    }
    let side = |term: &Term| {
        let open = |name: &str, out: &mut String| out.extend(["(", name, " "]);
        prefix(
            term,
            " ",
            |f| &spelling.symbols[f.index()],
            |x| &spelling.variables[x.index()],
            open,
        )
    };
    for rule in &system.rules {
        let _ = writeln!(out, "(rule {} {})", side(&rule.lhs), side(&rule.rhs));
    }
    out
}
