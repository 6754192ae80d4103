//! Imports, and the part of Maude's `BOOL` that is plain equations.

use std::collections::BTreeSet;

use super::file::{File, IMPORTS, ModuleText};
use super::lexer::{Token, pieces};
use super::unsupported;
use crate::diagnostic::cite;
use crate::{Diagnostic, Source};

/// Each part knows all that it can see, which is quadratic.
const MAX_MODULES: usize = 200;

/// The Boolean ring, with Maude's precedences.
const BOOLEANS: &str = "
fmod TRUTH-VALUE is sort Bool . ops true false : -> Bool . endfm
fmod BOOL-OPS is
  op not_ : Bool -> Bool [prec 53] .
  op _and_ : Bool Bool -> Bool [assoc comm prec 55] .
  op _xor_ : Bool Bool -> Bool [assoc comm prec 57] .
  op _or_ : Bool Bool -> Bool [assoc comm prec 59] .
  op _implies_ : Bool Bool -> Bool [prec 61 gather (e E)] .
  vars P Q R : Bool .
  eq P xor false = P .
  eq P xor P = false .
  eq P and true = P .
  eq P and false = false .
  eq P and P = P .
  eq P and (Q xor R) = (P and Q) xor (P and R) .
  eq not P = P xor true .
  eq P or Q = (P and Q) xor P xor Q .
  eq P implies Q = not (P xor (P and Q)) .
endfm";

const BOOLEAN_MODULES: [&str; 4] = ["BOOL", "BOOL-OPS", "TRUTH", "TRUTH-VALUE"];

pub fn source() -> Source {
    Source::new("<BOOL>", BOOLEANS)
}

/// One of the modules that make up the one asked for.
pub struct Part<'a> {
    pub text: &'a ModuleText<'a>,
    pub is_builtin: bool,
    /// The parts whose declarations it can use, itself among them.
    pub visible: BTreeSet<usize>,
}

/// The module `main` after all that it imports, each once.
pub fn with_imports<'a>(
    file: &'a File<'a>,
    main: usize,
    builtins: &'a File<'a>,
) -> Result<Vec<Part<'a>>, Diagnostic> {
    let mut imports: Vec<Option<Vec<usize>>> = vec![None; main + 1];
    let (mut pending, mut has_bool) = (vec![main], false);
    while let Some(at) = pending.pop() {
        let module = &file.modules[at];
        if imports[at].is_some() {
            continue;
        } else if let Some(fault) = &module.fault {
            return Err(fault.clone());
        }
        has_bool |= module.includes_bool;
        let mut found = Vec::new();
        for name in imported_names(module)? {
            match file.find(name.text, at) {
                Some(earlier) => found.push(earlier),
                None if BOOLEAN_MODULES.contains(&name.text) => has_bool = true,
                None => {
                    let message =
                        format!("{} is not a module earlier in this file", cite(name.text));
                    return Err(module.source.inappropriate(name.start, message).with_help(
                        "built-in modules other than BOOL, and modules of other files, are not supported",
                    ));
                }
            }
        }
        pending.extend(&found);
        imports[at] = Some(found);
    }
    let used: Vec<usize> = (0..=main).filter(|&at| imports[at].is_some()).collect();
    let last = &file.modules[main];
    if used.len() > MAX_MODULES {
        return Err(last
            .source
            .input_error(last.name.start, format!("the limit is {MAX_MODULES} imported modules")));
    }
    let texts: Vec<&ModuleText> = used.iter().map(|&at| &file.modules[at]).collect();
    let count = if has_bool { booleans_needed(&texts) } else { 0 };
    let builtin =
        |at| Part { text: &builtins.modules[at], is_builtin: true, visible: (0..=at).collect() };
    let mut parts: Vec<Part> = (0..count).map(builtin).collect();
    for (&at, text) in used.iter().zip(texts) {
        let mut visible: BTreeSet<usize> = (0..count).chain([parts.len()]).collect();
        for &imported in imports[at].iter().flatten() {
            visible.extend(&parts[count + used.partition_point(|&other| other < imported)].visible);
        }
        parts.push(Part { text, is_builtin: false, visible });
    }
    Ok(parts)
}

fn imported_names<'a>(module: &ModuleText<'a>) -> Result<Vec<Token<'a>>, Diagnostic> {
    let mut names = Vec::new();
    for statement in module.statements.iter().filter(|s| IMPORTS.contains(&s[0].text)) {
        for pair in statement[1..].chunks(2) {
            let source = module.source;
            match *pair {
                [name, next] if next.text == "+" || next.text == "." => names.push(name),
                [_, next] if next.text == "*" => {
                    return Err(unsupported(source, next.start, "renaming is"));
                }
                [_, next] if next.text == "{" => {
                    return Err(unsupported(source, next.start, "parameterised modules are"));
                }
                _ => return Err(pair[0].expected(source, "the name of a module, and ` .`")),
            }
        }
    }
    Ok(names)
}

/// How many of the built-in modules these use: none, the truth values, or the connectives too.
fn booleans_needed(modules: &[&ModuleText]) -> usize {
    let words = |keywords: &'static [&str]| {
        let statements = modules.iter().flat_map(|module| &module.statements);
        statements.filter(|s| keywords.contains(&s[0].text)).flatten().map(|token| token.text)
    };
    let declares_bool = words(&["sort", "sorts"]).any(|word| word == "Bool");
    if declares_bool
        || !words(&["op", "ops", "var", "vars", "subsort", "subsorts"]).any(|word| word == "Bool")
    {
        return 0;
    }
    let own: BTreeSet<&str> = words(&["op", "ops"]).flat_map(pieces).collect();
    let is_connective =
        |word: &str| ["not", "and", "xor", "or", "implies"].contains(&word) && !own.contains(word);
    1 + usize::from(words(&["eq", "ceq", "cq"]).flat_map(pieces).any(is_connective))
}
