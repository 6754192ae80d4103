//! Cutting a file into modules, their statements, and commands.

use unfail_order::OrderingKind;

use super::lexer::Token;
use super::unsupported;
use crate::diagnostic::cite;
use crate::{Diagnostic, DiagnosticKind, Source};

const UNITS: [(&str, &str); 9] = [
    ("fmod", "endfm"),
    ("fth", "endfth"),
    ("mod", "endm"),
    ("th", "endth"),
    ("omod", "endom"),
    ("oth", "endoth"),
    ("smod", "endsm"),
    ("sth", "endsth"),
    ("view", "endv"),
];

pub const IMPORTS: [&str; 9] =
    ["protecting", "pr", "extending", "ex", "including", "inc", "us", "using", "generated-by"];

const STATEMENTS: [&str; 19] = [
    "sort", "sorts", "subsort", "subsorts", "op", "ops", "var", "vars", "eq", "ceq", "cq", "mb",
    "cmb", "rl", "crl", "msg", "msgs", "class", "subclass",
];

/// Commands that end at a period, and say nothing about what a module means.
const COMMANDS: [&str; 24] = [
    "set", "select", "red", "reduce", "rew", "rewrite", "frew", "frewrite", "parse", "show",
    "search", "match", "xmatch", "unify", "variant", "get", "trace", "break", "print", "do",
    "debug", "loop", "cont", "continue",
];

/// A statement with its keyword. The last token is its period.
pub type StatementText<'a> = Vec<Token<'a>>;

pub struct ModuleText<'a> {
    pub source: &'a Source,
    pub keyword: Token<'a>,
    pub name: Token<'a>,
    pub statements: Vec<StatementText<'a>>,
    /// What Maude imports into it unasked: `BOOL`, unless `set include` says otherwise.
    pub implicit_imports: Vec<Token<'a>>,
    /// Why it cannot be read. That matters only if it is needed.
    pub fault: Option<Diagnostic>,
}

pub struct File<'a> {
    pub modules: Vec<ModuleText<'a>>,
    /// The module that a command has named since the last module ended.
    selected: Option<Token<'a>>,
    /// The ordering that a command of the Maude Termination Assistant names.
    check: Option<OrderingKind>,
}

impl<'a> File<'a> {
    pub fn read(source: &'a Source, mut tokens: &[Token<'a>]) -> Result<File<'a>, Diagnostic> {
        let mut file = File { modules: Vec::new(), selected: None, check: None };
        let mut implicit = vec![Token { text: "BOOL", start: 0 }];
        while !tokens.is_empty() {
            // Full Maude wraps each module and command in parentheses.
            let wrapped = tokens[0].text == "(" && tokens.len() > 1;
            let (open, rest) = (tokens[0], &tokens[usize::from(wrapped)..]);
            let keyword = rest[0];
            let unended = |wanted: &str| {
                let message = format!("this {} has no `{wanted}`", cite(keyword.text));
                source.syntax_error(keyword.start, message)
            };
            let last = if let Some((_, end)) =
                UNITS.iter().find(|(start, _)| *start == keyword.text)
            {
                let last =
                    rest.iter().position(|token| token.text == *end).ok_or_else(|| unended(end))?;
                file.modules.push(ModuleText::read(source, &rest[..=last], implicit.clone())?);
                (file.selected, file.check) = (None, None);
                last
            } else if matches!(keyword.text, "load" | "sload" | "in" | "cd" | "pwd" | "ls") {
                let line = source.text()[keyword.start..]
                    .find('\n')
                    .map_or(usize::MAX, |n| keyword.start + n);
                rest.iter().take_while(|token| token.start < line).count() - 1
            } else if matches!(keyword.text, "quit" | "q" | "eof") {
                break;
            } else if COMMANDS.contains(&keyword.text) || keyword.text.starts_with("check-") {
                let last = (0..rest.len()).find(|&at| ends_command(source, &rest[at..]));
                let last = last.ok_or_else(|| unended("."))?;
                let words: Vec<&str> =
                    rest[..=last].iter().map(|t| t.text.trim_end_matches('.')).collect();
                match words[..] {
                    ["set", "include" | "protect" | "extend" | "generate-by", name, switch, ..] => {
                        implicit.retain(|token| token.text != name);
                        implicit.extend((switch == "on").then_some(rest[2]));
                    }
                    [command @ ("select" | "check-AvCrpo" | "check-poly"), name, ..] => {
                        file.selected = Some(Token { text: name, ..rest[1] });
                        file.check = match command {
                            "check-AvCrpo" => Some(OrderingKind::Rpo),
                            "check-poly" => Some(OrderingKind::Poly),
                            _ => None,
                        };
                    }
                    _ => {}
                }
                last
            } else {
                return Err(
                    keyword.expected(source, "a module (`fmod NAME is … endfm`) or a command")
                );
            };
            tokens = match &rest[last + 1..] {
                [close, after @ ..] if wrapped && close.text == ")" => after,
                _ if wrapped => {
                    return Err(source.syntax_error(open.start, "this `(` is never closed"));
                }
                after => after,
            };
        }
        Ok(file)
    }

    /// The last module of this name among the first `count`.
    pub fn find(&self, name: &str, count: usize) -> Option<usize> {
        self.modules[..count].iter().rposition(|module| module.name.text == name)
    }

    pub fn select(
        &self,
        source: &Source,
        name: Option<&str>,
    ) -> Result<(usize, Option<OrderingKind>), Diagnostic> {
        let selected = self.selected.map(|token| token.text);
        let found = match name.or(selected) {
            Some(name) => self.find(name, self.modules.len()),
            None => self.modules.iter().rposition(|module| module.keyword.text != "view"),
        };
        let check = self.check.filter(|_| name.is_none() || name == selected);
        found.map(|at| (at, check)).ok_or_else(|| {
            let wanted =
                name.or(selected).map(|name| format!(" {}", cite(name))).unwrap_or_default();
            let message = format!("{} holds no module{wanted}", source.name());
            let names: Vec<&str> =
                self.modules.iter().map(|module| module.name.text).take(20).collect();
            Diagnostic::new(DiagnosticKind::InputError, message).with_help(match names.is_empty() {
                true => "a module is `fmod NAME is … endfm`".to_owned(),
                false => format!("its modules are {}", names.join(", ")),
            })
        })
    }
}

/// An operator may be written with a period too, so that of a command comes before the end of a
/// line, a comment, a parenthesis or a keyword.
fn ends_command(source: &Source, tokens: &[Token]) -> bool {
    let after = source.text()[tokens[0].end()..].trim_start_matches([' ', '\t']);
    let is_keyword = |next: &Token| {
        COMMANDS.contains(&next.text) || UNITS.iter().any(|(start, _)| *start == next.text)
    };
    tokens[0].text.ends_with('.')
        && (tokens.get(1).is_none_or(is_keyword)
            || ["\n", ")", "***", "---", "("].iter().any(|next| after.starts_with(next)))
}

impl<'a> ModuleText<'a> {
    /// `tokens` run from the keyword to its closing one.
    fn read(
        source: &'a Source,
        tokens: &[Token<'a>],
        implicit_imports: Vec<Token<'a>>,
    ) -> Result<Self, Diagnostic> {
        let [keyword, name, is, body @ ..] = tokens else {
            return Err(tokens[1].expected(source, "the name of the module"));
        };
        let statements = if !matches!(keyword.text, "fmod" | "fth") {
            Err(unsupported(
                source,
                keyword.start,
                &format!("modules of the kind {} are", cite(keyword.text)),
            ))
        } else if is.text == "{" || is.text == "(" {
            Err(unsupported(source, is.start, "parameterised modules are"))
        } else if is.text != "is" {
            Err(is.expected(source, "`is`"))
        } else {
            statements(source, body)
        };
        let (fault, statements) =
            (statements.as_ref().err().cloned(), statements.unwrap_or_default());
        Ok(ModuleText {
            source,
            keyword: *keyword,
            name: *name,
            statements,
            implicit_imports,
            fault,
        })
    }
}

/// `body` ends in the module's closing keyword.
fn statements<'a>(
    source: &Source,
    mut body: &[Token<'a>],
) -> Result<Vec<StatementText<'a>>, Diagnostic> {
    let is_keyword =
        |token: &Token| STATEMENTS.contains(&token.text) || IMPORTS.contains(&token.text);
    let mut statements = Vec::new();
    while body.len() > 1 {
        if !is_keyword(&body[0]) {
            return Err(
                body[0].expected(source, "a statement, such as `sort`, `op`, `var` or `eq`")
            );
        }
        // In a term a period may be an operator, so there it ends a statement only before another.
        let has_terms = matches!(body[0].text, "eq" | "ceq" | "cq" | "mb" | "cmb" | "rl" | "crl");
        let mut depth = 0;
        let last = (1..body.len() - 1).find(|&at| {
            depth += body[at].nesting();
            let before_statement = at + 2 == body.len() || is_keyword(&body[at + 1]);
            let alone = body[at].text == "." && !has_terms && body[at + 1].text != "_";
            depth <= 0 && (alone || (body[at].text.ends_with('.') && before_statement))
        });
        let Some(last) = last else {
            let cause = if depth > 0 { "has an unclosed `(`" } else { "does not end in ` .`" };
            return Err(source.syntax_error(body[0].start, format!("this statement {cause}")));
        };
        let mut statement = body[..last].to_vec();
        let (word, period) = body[last].text.split_at(body[last].text.len() - 1);
        statement.extend((!word.is_empty()).then_some(Token { text: word, ..body[last] }));
        statement.push(Token { text: period, start: body[last].end() - 1 });
        statements.push(statement);
        body = &body[last + 1..];
    }
    Ok(statements)
}
