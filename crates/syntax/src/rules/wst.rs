//! WST: `(VAR x y) (THEORY (AC f)) (RULES f(x,y) -> x …)`.

use std::fmt::Write;

use hashbrown::HashSet;
use unfail_term::{Cell, Deadline, RewriteSystem, Rule, Signature, Symbol, Term, TermBuf, Theory};

use super::ari::MAX_ARITY;
use super::spelling::{Spelling, prefix};
use super::{Token, add_theory, check_name, expected, no_rules, unsupported, variable};
use crate::decode::is_blank;
use crate::diagnostic::{cite, count_arguments};
use crate::read::term_too_deep;
use crate::scope::Scope;
use crate::system::FORMAT_HEADING;
use crate::{Diagnostic, MAX_TERM_DEPTH, Source};

const RESERVED: [&str; 5] = ["->", "->=", "==", "|", "→"];
/// The sections that only document a system, in small letters or capitals.
const REMARKS: [&str; 9] =
    ["comment", "comments", "from", "author", "source", "origin", "note", "title", "name"];

pub fn read(source: &Source, deadline: &Deadline) -> Result<RewriteSystem, Diagnostic> {
    let (mut variables, mut rules, mut theories) = (HashSet::new(), Vec::new(), Vec::new());
    let mut signatures = Vec::new();
    let mut lexer = Lexer { source, at: 0 };
    while let Some(open) = lexer.token() {
        if !open.is("(") {
            return Err(expected(source, &open, "a section, such as `(RULES …)`"));
        }
        let tokens = lexer.rest_of_list(open)?;
        let Some((keyword, body)) = tokens.split_first().filter(|(first, _)| first.is_name())
        else {
            return Err(expected(source, &tokens[0], "the name of a section"));
        };
        match keyword.text {
            "VAR" => {
                for token in body[..body.len() - 1].iter().filter(|token| !token.is(",")) {
                    variables.insert(name(source, token, "the name of a variable")?);
                }
            }
            // The variables may be listed last.
            "RULES" => rules.push(body.to_vec()),
            "THEORY" => theories.push(body.to_vec()),
            "SIG" => signatures.push(body.to_vec()),
            "STRATEGY" if body.len() == 2 && body[0].is("FULL") => {}
            "STRATEGY" => {
                let what = format!("the strategy {} is", cite(body[0].text));
                return Err(unsupported(source, body[0].start, &what));
            }
            other if REMARKS.contains(&&other.to_lowercase()[..]) => {}
            other if is_misspelt(other) => {
                let error = expected(source, keyword, "`VAR`, `THEORY`, `RULES` or `COMMENT`");
                return Err(error.with_help("the names of sections are in capitals"));
            }
            // To skip it might change the system without a word.
            other => {
                let error =
                    unsupported(source, keyword.start, &format!("the section {} is", cite(other)));
                return Err(error.with_help("if it is only a remark, write `(COMMENT …)`"));
            }
        }
    }
    if rules.is_empty() {
        return Err(no_rules(source, "`(RULES …)`"));
    }
    let mut system = RewriteSystem::default();
    for tokens in &signatures {
        declare(source, tokens, &variables, &mut system.signature)?;
    }
    let (is_declared, is_saved) = (!signatures.is_empty(), source.text().contains(FORMAT_HEADING));
    for tokens in &mut rules {
        let (variables, signature) = (&variables, &mut system.signature);
        let mut parser =
            Parser { source, tokens, at: 0, variables, signature, is_declared, is_saved };
        while parser.at + 1 < parser.tokens.len() {
            if deadline.expired() {
                return Err(Diagnostic::interrupted());
            }
            system.rules.push(parser.rule()?);
        }
    }
    for tokens in theories {
        read_theories(source, &tokens, &variables, &mut system)?;
    }
    Ok(system)
}

fn is_misspelt(section: &str) -> bool {
    let known = ["VAR", "VARS", "VARIABLES", "RULE", "RULES", "THEORY", "THEORIES", "STRATEGY"];
    known.iter().any(|name| name.eq_ignore_ascii_case(section))
}

fn name<'a>(source: &Source, token: &Token<'a>, wanted: &str) -> Result<&'a str, Diagnostic> {
    if !token.is_name() || token.quoted || token.is(",") || RESERVED.contains(&token.text) {
        return Err(expected(source, token, wanted));
    }
    check_name(source, token).map(|()| token.text)
}

/// Whether a reader could take `name` for several tokens, as in `a|x->b`. Signs alone, such as
/// `||` and `<->`, are usual names.
fn hides_sign(name: &str) -> bool {
    name.contains(char::is_alphanumeric) && ["->", "|", "→"].iter().any(|sign| name.contains(sign))
}

/// `(f 2) (a 0)`.
fn declare(
    source: &Source,
    mut tokens: &[Token],
    variables: &HashSet<&str>,
    signature: &mut Signature,
) -> Result<(), Diagnostic> {
    while let [open, symbol, rest @ ..] = tokens {
        if !open.is("(") {
            return Err(expected(source, open, "a symbol with its arity, such as `(f 2)`"));
        }
        let name = name(source, symbol, "a symbol")?;
        let inside = &rest[..rest.iter().take_while(|token| !token.is(")")).count()];
        if let Some(arrow) = inside.iter().find(|token| token.text.contains("->")) {
            return Err(unsupported(source, arrow.start, "a signature with sorts is"));
        }
        let arity = rest[0].text.parse().ok().filter(|&n| n <= MAX_ARITY && inside.len() == 1);
        let wanted = format!("an arity up to {MAX_ARITY}, and `)`");
        let arity = arity.ok_or_else(|| expected(source, &rest[0], &wanted))?;
        if variables.contains(name) || !signature.named(name).is_empty() {
            return Err(
                source.input_error(symbol.start, format!("{} is declared twice", cite(name)))
            );
        }
        signature.function(name, arity);
        tokens = &rest[2..];
    }
    Ok(())
}

fn read_theories(
    source: &Source,
    mut tokens: &[Token],
    variables: &HashSet<&str>,
    system: &mut RewriteSystem,
) -> Result<(), Diagnostic> {
    while let [open, kind, rest @ ..] = tokens {
        if !open.is("(") || !kind.is_name() {
            return Err(expected(source, open, "a theory, such as `(AC f)`"));
        }
        let theory = Theory::from_name(kind.text).ok_or_else(|| {
            unsupported(source, kind.start, &format!("the theory {} is", cite(kind.text)))
        })?;
        let count = rest.iter().take_while(|token| !token.is(")")).count();
        for token in rest[..count].iter().filter(|token| !token.is(",")) {
            let name = name(source, token, "a symbol")?;
            if variables.contains(name) {
                return Err(
                    source.input_error(token.start, format!("{} is a variable", cite(name)))
                );
            }
            let known = system.signature.named(name).first().copied();
            let symbol = known.unwrap_or_else(|| system.signature.function(name, 2));
            add_theory(
                source,
                (&system.signature, &mut system.theories),
                symbol,
                theory,
                token.start,
            )?;
        }
        tokens = &rest[count + 1..];
    }
    Ok(())
}

struct Parser<'a, 'b> {
    source: &'a Source,
    /// Balanced, and then one `)`.
    tokens: &'b mut [Token<'a>],
    at: usize,
    variables: &'b HashSet<&'a str>,
    signature: &'b mut Signature,
    /// Whether `SIG` has listed all the symbols.
    is_declared: bool,
    /// Whether `complete` wrote the file, with spaces around every sign.
    is_saved: bool,
}

impl<'a> Parser<'a, '_> {
    fn eat(&mut self, text: &str) -> bool {
        let found = self.tokens[self.at].is(text);
        self.at += usize::from(found);
        found
    }

    fn rule(&mut self) -> Result<Rule, Diagnostic> {
        let mut scope = Scope::default();
        let lhs = self.term(&mut scope)?;
        let arrow = &mut self.tokens[self.at];
        match arrow.text.strip_prefix("->").or(arrow.text.strip_prefix('→')) {
            Some(rest) if rest.starts_with('=') => {
                return Err(unsupported(self.source, arrow.start, "relative rules (`->=`) are"));
            }
            Some("") => self.at += 1,
            // In `f(x)->x` the arrow and the next name are one token.
            Some(rest) => {
                (arrow.start, arrow.text) = (arrow.start + arrow.text.len() - rest.len(), rest)
            }
            None => {
                let error = expected(self.source, arrow, "`->`");
                return Err(
                    error.with_help("a rule is `LEFT -> RIGHT`, with a space before the arrow")
                );
            }
        }
        let rhs = self.term(&mut scope)?;
        // A name such as `||` may begin the next rule, but only on a line of its own.
        let (last, next) = (self.tokens[self.at - 1], self.tokens[self.at]);
        let goes_on = !self.source.text()[last.start..next.start].contains('\n');
        if next.is("|") || (goes_on && next.text.starts_with('|')) {
            return Err(unsupported(self.source, next.start, "conditional rules are"));
        }
        self.eat(",");
        Ok(Rule { lhs, rhs, names: scope.names })
    }

    /// A symbol is known only with its arity, so its cell is filled in at its last argument.
    fn term(&mut self, scope: &mut Scope) -> Result<TermBuf, Diagnostic> {
        let mut cells = TermBuf::new();
        let mut open: Vec<(Token, usize, usize)> = Vec::new();
        loop {
            let token = self.tokens[self.at];
            let name = name(self.source, &token, "a term")?;
            if hides_sign(name) && !self.is_saved {
                let message = format!("{} holds an arrow or the bar of a condition", cite(name));
                let error = self.source.syntax_error(token.start, message);
                return Err(error.with_help("put spaces around `->` and `|`, or rename the symbol"));
            }
            self.at += 1;
            let applied = self.eat("(");
            if self.variables.contains(name) {
                if applied {
                    let message = format!("the variable {} takes no arguments", cite(name));
                    return Err(self.source.input_error(token.start, message));
                }
                cells.push(Cell::var(variable(scope, name)));
            } else if applied && !self.eat(")") {
                if open.len() == MAX_TERM_DEPTH {
                    return Err(term_too_deep(self.source, token.start));
                }
                open.push((token, cells.len(), 1));
                cells.push(Cell::constant(Symbol(0)));
                continue;
            } else {
                cells.push(Cell::constant(self.symbol(token, 0)?));
            }
            loop {
                let Some((token, start, count)) = open.pop() else { return Ok(cells) };
                if self.eat(",") {
                    open.push((token, start, count + 1));
                    break;
                } else if !self.eat(")") {
                    return Err(expected(self.source, &self.tokens[self.at], "`,` or `)`"));
                }
                cells[start] = Cell::app(self.symbol(token, count)?, cells.len() - start);
            }
        }
    }

    fn symbol(&mut self, token: Token, arity: usize) -> Result<Symbol, Diagnostic> {
        match self.signature.named(token.text).first() {
            Some(&known) if self.signature.arity(known) != arity => {
                let (here, before) = (count_arguments(arity), self.signature.arity(known));
                let message =
                    format!("{} has {here} here, and {before} elsewhere", cite(token.text));
                Err(self.source.input_error(token.start, message))
            }
            Some(&known) => Ok(known),
            None if self.is_declared => {
                let message = format!("{} is in neither `SIG` nor `VAR`", cite(token.text));
                Err(self.source.input_error(token.start, message))
            }
            None => Ok(self.signature.function(token.text, arity)),
        }
    }
}

struct Lexer<'a> {
    source: &'a Source,
    at: usize,
}

impl<'a> Lexer<'a> {
    fn token(&mut self) -> Option<Token<'a>> {
        let text = self.source.text();
        let rest = text[self.at..].trim_start_matches(is_blank);
        let start = text.len() - rest.len();
        let first = rest.chars().next()?;
        let length = match first {
            '(' | ')' | ',' => 1,
            // A string hides its parentheses, but a lone quote in a comment opens none.
            '"' => rest[1..]
                .find(['"', '\n'])
                .filter(|&end| rest[1 + end..].starts_with('"'))
                .map_or(1, |end| end + 2),
            _ => rest.find(|c| is_blank(c) || "(),\"".contains(c)).unwrap_or(rest.len()),
        };
        self.at = start + length;
        Some(Token { text: &rest[..length], start, quoted: first == '"' })
    }

    /// The tokens after `open`, up to and with its `)`.
    fn rest_of_list(&mut self, open: Token) -> Result<Vec<Token<'a>>, Diagnostic> {
        let (mut tokens, mut depth) = (Vec::new(), 1);
        while depth > 0 {
            let Some(token) = self.token() else {
                return Err(self.source.syntax_error(open.start, "this `(` is never closed"));
            };
            depth += isize::from(token.is("(")) - isize::from(token.is(")"));
            tokens.push(token);
        }
        Ok(tokens)
    }
}

/// `f(x, g(a))`, with the names as they are.
pub fn show_term(signature: &Signature, term: &Term, variables: &[String]) -> String {
    prefix(term, ", ", |f| signature.name(f), |x| &variables[x.index()], open)
}

fn open(name: &str, out: &mut String) {
    out.extend([name, "("]);
}

/// The text of a system. A name that WST cannot hold, or that two symbols share, is changed.
pub fn write(system: &RewriteSystem) -> String {
    let spelling = Spelling::new(system, |name| {
        let name =
            name.replace(|c: char| is_blank(c) || c.is_control() || "(),\"".contains(c), "_");
        if hides_sign(&name) {
            name.replace("->", "_").replace(['|', '→'], "_")
        } else if name.is_empty() || RESERVED.contains(&&name[..]) {
            format!("_{name}")
        } else {
            name
        }
    });
    let mut out =
        format!("({})\n", [&["VAR".to_owned()], &spelling.variables[..]].concat().join(" "));
    if !system.theories.is_empty() {
        out.push_str("(THEORY");
        for (f, theory) in &system.theories {
            let _ = write!(out, " ({} {})", theory.name(), spelling.symbols[f.index()]);
        }
        out.push_str(")\n");
    }
    let side = |term: &Term| {
        prefix(
            term,
            ", ",
            |f| &spelling.symbols[f.index()],
            |x| &spelling.variables[x.index()],
            open,
        )
    };
    out.push_str("(RULES\n");
    for rule in &system.rules {
        let _ = writeln!(out, "  {} -> {}", side(&rule.lhs), side(&rule.rhs));
    }
    out + ")\n"
}
