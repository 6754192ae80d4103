//! Imports, and the part of Maude's `BOOL` that is plain equations.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use unfail_module::Module;
use unfail_term::Symbol;

use super::file::{File, IMPORTS, ModuleText};
use super::lexer::Token;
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

const CONNECTIVES: [&str; 5] = ["not_", "_and_", "_xor_", "_or_", "_implies_"];

/// How much of `BOOL` a module is read with. The number is that of the modules above.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Booleans {
    None = 0,
    Values = 1,
    Connectives = 2,
}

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

/// A module and all that it imports.
pub struct Closure<'a> {
    /// Each module of the file after its imports, with their places in this list.
    modules: Vec<(&'a ModuleText<'a>, Vec<usize>)>,
    imported: Booleans,
}

impl<'a> Closure<'a> {
    pub fn new(file: &'a File<'a>, main: usize) -> Result<Closure<'a>, Diagnostic> {
        let mut imports: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        let (mut pending, mut imported) = (vec![main], Booleans::None);
        while let Some(at) = pending.pop() {
            let module = &file.modules[at];
            if imports.contains_key(&at) {
                continue;
            } else if let Some(fault) = &module.fault {
                return Err(fault.clone());
            }
            let mut found = Vec::new();
            for name in [module.implicit_imports.clone(), imported_names(module)?].concat() {
                let refuse = |cause: &str| {
                    module.source.inappropriate(name.start, format!("{} {cause}", cite(name.text)))
                };
                let latest = file.find(name.text, file.modules.len());
                match (file.find(name.text, at), name.text) {
                    // Maude would read the importing module again, with the new one.
                    (Some(earlier), _) if latest != Some(earlier) => {
                        return Err(refuse("is defined again after it has been imported"));
                    }
                    (Some(earlier), _) => found.push(earlier),
                    (None, "BOOL" | "BOOL-OPS") => imported = Booleans::Connectives,
                    (None, "TRUTH" | "TRUTH-VALUE") => imported = imported.max(Booleans::Values),
                    (None, _) => {
                        return Err(refuse("is not a module earlier in this file").with_help(
                            "built-in modules other than BOOL, and modules of other files, are not supported",
                        ));
                    }
                }
            }
            pending.extend(&found);
            imports.insert(at, found);
        }
        if imports.len() > MAX_MODULES {
            let ModuleText { source, name, .. } = &file.modules[main];
            let message = format!("the limit is {MAX_MODULES} imported modules");
            return Err(source.input_error(name.start, message));
        }
        let place = |at: &usize| imports.range(..at).count();
        let placed = imports
            .iter()
            .map(|(&at, found)| (&file.modules[at], found.iter().map(place).collect()));
        Ok(Closure { modules: placed.collect(), imported })
    }

    fn mentions(&self, keywords: &[&str], word: &str) -> bool {
        let statements = self.modules.iter().flat_map(|(module, _)| &module.statements);
        statements.filter(|s| keywords.contains(&s[0].text)).flatten().any(|t| t.text == word)
    }

    pub fn declares_bool(&self) -> bool {
        self.mentions(&["sort", "sorts"], "Bool")
    }

    /// The least and the most of `BOOL` that the module may need.
    pub fn booleans(&self) -> RangeInclusive<Booleans> {
        let declarations = ["op", "ops", "var", "vars", "subsort", "subsorts"];
        if !self.declares_bool() && self.mentions(&declarations, "Bool") {
            self.imported.min(Booleans::Values)..=self.imported
        } else if self.declares_bool() && self.mentions(&["op", "ops"], "true") {
            // Maude takes such a module only with `BOOL` off, so that is what its author means.
            Booleans::None..=Booleans::None
        } else {
            Booleans::None..=self.imported
        }
    }

    pub fn parts(&self, builtins: &'a File<'a>, booleans: Booleans) -> Vec<Part<'a>> {
        let count = booleans as usize;
        let builtin = |at| Part {
            text: &builtins.modules[at],
            is_builtin: true,
            visible: (0..=at).collect(),
        };
        let mut parts: Vec<Part> = (0..count).map(builtin).collect();
        for (text, imports) in &self.modules {
            let mut visible: BTreeSet<usize> = (0..count).chain([parts.len()]).collect();
            visible.extend(imports.iter().flat_map(|at| &parts[count + at].visible));
            parts.push(Part { text, is_builtin: false, visible });
        }
        parts
    }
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

/// Whether the module declares a connective in the kind of `Bool`. That is the built-in symbol,
/// and has the built-in equations.
pub fn has_connective(module: &Module) -> bool {
    let signature = &module.signature;
    let mut sorts = signature.sorts().filter(|&sort| signature.sort_name(sort) == "Bool");
    let is_on = |kind, &f: &Symbol| signature.info(f).args.iter().all(|&arg| arg == kind);
    let connectives = CONNECTIVES.iter().flat_map(|name| signature.named(name));
    sorts.any(|sort| connectives.clone().any(|f| is_on(module.kind(sort), f)))
}
