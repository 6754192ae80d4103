//! Cutting a TPTP file into statements.

use std::borrow::Cow;

use unfail_logic::Language;
use unfail_term::Deadline;

use super::lexer::{Kind, Lexer, Token};
use crate::diagnostic::cite;
use crate::{Diagnostic, Source};

pub enum Statement<'a, 't> {
    Include { file: Token<'a>, selection: Option<Vec<Token<'a>>> },
    Formula(FormulaStatement<'a, 't>),
}

/// `language(name, role, formula, annotations).` Each list of tokens has balanced brackets, and
/// has the comma or parenthesis that ends it as its last token.
pub struct FormulaStatement<'a, 't> {
    pub start: usize,
    pub language: Language,
    pub name: Cow<'a, str>,
    pub role: Token<'a>,
    pub formula: &'t [Token<'a>],
    pub annotations: &'t [Token<'a>],
}

impl FormulaStatement<'_, '_> {
    /// The keyword, and the formula as it was written, on one line and without comments.
    pub fn verbatim(&self, source: &Source) -> (&'static str, String) {
        let mut text = String::new();
        for pair in self.formula.windows(2) {
            text.push_str(&source.text()[pair[0].start..pair[0].end()]);
            text.push_str(if pair[0].end() < pair[1].start { " " } else { "" });
        }
        text.truncate(text.trim_end().len());
        let keyword = match self.language {
            Language::Cnf => "cnf",
            Language::Tcf => "tcf",
            Language::Tff => "tff",
            _ => "fof",
        };
        (keyword, text)
    }
}

const SHAPE: &str = "a statement is written `fof(name, role, formula).`";

/// Reads the next statement, with `tokens` as its storage.
pub fn next_statement<'a, 't>(
    lexer: &mut Lexer<'a>,
    tokens: &'t mut Vec<Token<'a>>,
    deadline: &Deadline,
) -> Result<Option<Statement<'a, 't>>, Diagnostic> {
    let source = lexer.source;
    let Some(keyword) = lexer.token()? else { return Ok(None) };
    let language = match keyword.text {
        "cnf" => Some(Language::Cnf),
        "fof" => Some(Language::Fof),
        "tff" => Some(Language::Tff),
        "tcf" => Some(Language::Tcf),
        "include" => None,
        "thf" | "tpi" => {
            let what = if keyword.text == "thf" { "higher-order logic" } else { "TPI commands" };
            return Err((source.inappropriate(keyword.start, format!("{what} cannot be read")))
                .with_help("state the problem in cnf, fof, tff or tcf"));
        }
        _ => {
            let help = match keyword.kind {
                Kind::Sign(")") => "the statement before has one `)` too many",
                Kind::Upper => "keywords are written in small letters",
                _ => "a comment begins with `%`",
            };
            let what = "`cnf`, `fof`, `tff`, `tcf` or `include`";
            return Err(expected(source, keyword, what).with_help(help));
        }
    };
    let commas = read_arguments(lexer, keyword, tokens, deadline)?;
    let Some(language) = language else { return include(source, tokens, &commas).map(Some) };

    let name = tokens[0];
    if !is_name(name) {
        let help = "a name begins with a small letter, is a whole number, or is in single quotes";
        return Err(expected(source, name, "the formula's name").with_help(help));
    }
    if tokens[1].sign() != "," {
        let help = format!("{SHAPE}; put an unusual name in single quotes");
        return Err(expected(source, tokens[1], "`,` after the name").with_help(help));
    }
    let role = tokens[2];
    if role.kind != Kind::Lower {
        return Err(expected(source, role, "a role such as `axiom`").with_help(SHAPE));
    }
    // A role may be refined, as in `axiom-local`.
    let Some(&before) = commas.get(1).filter(|&&at| at == 3 || tokens[3].sign() == "-") else {
        return Err(expected(source, tokens[3], "`,` after the role").with_help(SHAPE));
    };
    check_subrole(source, role, &tokens[3..=before])?;
    let end = commas.get(2).map_or(tokens.len(), |at| at + 1);
    let (formula, annotations) = (&tokens[before + 1..end], &tokens[end..]);
    let (start, name) = (keyword.start, name.value());
    Ok(Some(Statement::Formula(FormulaStatement {
        start,
        language,
        name,
        role,
        formula,
        annotations,
    })))
}

/// Lets only those subroles pass that mean nothing here. `tokens` end with the comma after the role.
fn check_subrole(source: &Source, role: Token, tokens: &[Token]) -> Result<(), Diagnostic> {
    let subrole = match tokens {
        [_] => return Ok(()),
        [_, comma] => return Err(expected(source, *comma, "a subrole").with_help(SHAPE)),
        _ => &source.text()[tokens[1].start..tokens[tokens.len() - 2].end()],
    };
    let help = match (role.text, subrole) {
        ("interpretation", "domains" | "mappings") => return Ok(()),
        ("type", _) => {
            "a datatype says that its constructors are free and give all its elements; \
             write `type`, and state as axioms what the problem needs"
        }
        // Classical logic has one world.
        (_, "local" | "global") => return Ok(()),
        _ => "a subrole can change what a formula says; if this one does not, delete it",
    };
    let message =
        format!("the subrole {} is not supported", cite(&format!("{}-{subrole}", role.text)));
    Err(source.inappropriate(tokens[1].start, message).with_help(help))
}

pub fn expected(source: &Source, found: Token, what: &str) -> Diagnostic {
    source.syntax_error(found.start, format!("expected {what}, found {}", cite(found.text)))
}

fn is_name(token: Token) -> bool {
    matches!(token.kind, Kind::Lower | Kind::Quoted | Kind::Number)
}

/// Reads `(…).`, keeps what follows the first parenthesis up to the last one, and finds the commas
/// that are in no inner bracket.
fn read_arguments<'a>(
    lexer: &mut Lexer<'a>,
    keyword: Token<'a>,
    tokens: &mut Vec<Token<'a>>,
    deadline: &Deadline,
) -> Result<Vec<usize>, Diagnostic> {
    let source = lexer.source;
    let cut_short = |at| {
        (source.syntax_error(at, "the file ends in the middle of this statement"))
            .with_help("end it with `).`; if it looks complete, a `)` is missing")
    };
    let first = lexer.token()?.ok_or_else(|| cut_short(keyword.start))?;
    if first.sign() != "(" {
        return Err(expected(source, first, "`(`").with_help(SHAPE));
    }
    tokens.clear();
    let (mut open, mut commas) = (vec![first], Vec::new());
    while let Some(&innermost) = open.last() {
        if tokens.len().is_multiple_of(4096) && deadline.expired() {
            return Err(Diagnostic::interrupted());
        }
        let token = lexer.token()?.ok_or_else(|| cut_short(keyword.start))?;
        let closer = match innermost.sign() {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };
        match token.sign() {
            "(" | "[" | "{" => open.push(token),
            sign if sign == closer => drop(open.pop()),
            "," if open.len() == 1 => commas.push(tokens.len()),
            ")" | "]" | "}" => {
                let help = format!("the last open bracket is `{}`", innermost.text);
                return Err(expected(source, token, &format!("`{closer}`")).with_help(help));
            }
            // Modal operators are written `[.]` and `<.>`.
            "." if tokens
                .last()
                .is_none_or(|last| !matches!(last.sign(), "[" | "<" | "{" | "(")) =>
            {
                let message = format!("the statement ends with {} unclosed", brackets(open.len()));
                return Err((source.syntax_error(token.start, message))
                    .with_help(format!("add the missing `{closer}`")));
            }
            _ => {}
        }
        tokens.push(token);
    }
    let end = tokens[tokens.len() - 1].end();
    match lexer.token()? {
        Some(token) if token.sign() == "." => Ok(commas),
        Some(token) if token.kind != Kind::Lower => Err(expected(source, token, "`.`")
            .with_help("the statement is closed before this; is there a `)` too many?")),
        _ => Err((source.syntax_error(end, "the statement lacks its full stop"))
            .with_help("end it with `).`")),
    }
}

fn brackets(count: usize) -> String {
    if count == 1 { "a bracket".to_owned() } else { format!("{count} brackets") }
}

fn include<'a, 't>(
    source: &Source,
    tokens: &[Token<'a>],
    commas: &[usize],
) -> Result<Statement<'a, 't>, Diagnostic> {
    let fault = |token, what| {
        let help = "write `include('file.ax').` or `include('file.ax', [name1, name2]).`";
        Err(expected(source, token, what).with_help(help))
    };
    let file = tokens[0];
    if !matches!(file.kind, Kind::Lower | Kind::Quoted) {
        return fault(file, "a file name in single quotes");
    }
    if let Some(space) = commas.get(1).map(|at| tokens[at + 1]).filter(|&space| is_name(space)) {
        let message =
            format!("including into the name space {} is not supported", cite(space.text));
        return Err(source.inappropriate(space.start, message).with_help(
            "it keeps the file's symbols apart from the others; if they are to be shared, delete it",
        ));
    }
    let selection = match &tokens[1..] {
        [_] => None,
        [comma, all, _] if comma.sign() == "," && all.sign() == "*" => None,
        [comma, open, list @ .., close, _]
            if [comma, open, close].map(Token::sign) == [",", "[", "]"] =>
        {
            for pair in list.chunks(2) {
                match *pair {
                    [name, ..] if !is_name(name) => return fault(name, "a formula's name"),
                    [_, comma] if comma.sign() != "," => return fault(comma, "`,`"),
                    _ => {}
                }
            }
            Some(list.iter().step_by(2).copied().collect())
        }
        rest => return fault(rest[0], "`)` or a list of names"),
    };
    Ok(Statement::Include { file, selection })
}
