//! The grammar of a module's terms, with Maude's default precedences and gathering patterns.

use hashbrown::HashMap;
use unfail_module::Module;
use unfail_term::{Sort, Symbol};

use super::builtin::Part;
use super::declaration::{Declarations, MAX_PRECEDENCE};
use super::lexer::{canonical_name, pieces};
use super::signature::Tables;
use crate::diagnostic::cite;
use crate::{Diagnostic, Source};

/// The greatest precedence of an argument in prefix form.
pub const ARGUMENT_PRECEDENCE: i32 = 95;

#[derive(Clone, Debug)]
pub enum Element {
    Token(String),
    /// A term of this kind, whose precedence is at most this.
    Hole(Sort, i32),
    /// One or more such terms, each after a comma.
    More(Sort, i32),
}

pub struct Production {
    pub symbol: Symbol,
    pub precedence: i32,
    pub elements: Vec<Element>,
}

pub struct Grammar<'a> {
    pub source: &'a Source,
    tables: &'a Tables<'a>,
    part: &'a Part<'a>,
    pub productions: Vec<Production>,
    /// The productions by their first token, and those that begin with a hole by its kind.
    by_token: HashMap<String, Vec<usize>>,
    by_kind: HashMap<Sort, Vec<usize>>,
    pub variables: HashMap<&'a str, Sort>,
}

impl<'a> Grammar<'a> {
    pub fn new(
        module: &Module,
        tables: &'a Tables<'a>,
        part: &'a Part<'a>,
        declarations: &Declarations<'a>,
    ) -> Result<Grammar<'a>, Diagnostic> {
        let (productions, by_token, by_kind, variables) = Default::default();
        let source = part.text.source;
        let mut grammar =
            Grammar { source, tables, part, productions, by_token, by_kind, variables };
        for &(name, sort) in &declarations.variables {
            let sort = tables.resolve(module, part, sort)?;
            if grammar.variables.insert(name.text, sort).is_some_and(|before| before != sort) {
                let message =
                    format!("the variable {} is declared with two sorts", cite(name.text));
                return Err(source.input_error(name.start, message));
            }
        }
        for symbol in module.signature.symbols() {
            if tables.parts[symbol.index()].iter().any(|at| part.visible.contains(at)) {
                grammar.add_symbol(module, symbol);
            }
        }
        Ok(grammar)
    }

    pub fn sort(&self, name: &str) -> Option<Sort> {
        self.tables.find_sort(self.part, name)
    }

    /// The productions that can begin with this token, which may be the name of a mixfix operator.
    pub fn after_token(&self, token: &str) -> &[usize] {
        let found = match token.contains('`') {
            true => self.by_token.get(&canonical_name(&pieces(token))),
            false => self.by_token.get(token),
        };
        found.map_or(&[], Vec::as_slice)
    }

    pub fn after_kind(&self, kind: Sort) -> &[usize] {
        self.by_kind.get(&kind).map_or(&[], Vec::as_slice)
    }

    pub fn uses_token(&self, token: &str) -> bool {
        let mut elements = self.productions.iter().flat_map(|production| &production.elements);
        elements.any(|element| matches!(element, Element::Token(known) if known == token))
    }

    fn add(&mut self, symbol: Symbol, precedence: i32, elements: Vec<Element>) {
        match &elements[0] {
            Element::Token(token) => self.by_token.entry_ref(token.as_str()).or_default(),
            Element::Hole(kind, _) | Element::More(kind, _) => {
                self.by_kind.entry(*kind).or_default()
            }
        }
        .push(self.productions.len());
        self.productions.push(Production { symbol, precedence, elements });
    }

    fn add_symbol(&mut self, module: &Module, symbol: Symbol) {
        let info = module.signature.info(symbol);
        let token = |text: &str| Element::Token(text.to_owned());
        let mut arguments = Vec::new();
        let limit = ARGUMENT_PRECEDENCE;
        if self.tables.attributes[symbol.index()].associative {
            arguments.extend([
                token("("),
                Element::Hole(info.args[0], limit),
                Element::More(info.args[0], limit),
            ]);
        } else {
            for (at, &kind) in info.args.iter().enumerate() {
                arguments
                    .extend([token(if at == 0 { "(" } else { "," }), Element::Hole(kind, limit)]);
            }
        }
        arguments.extend((!info.args.is_empty()).then(|| token(")")));
        self.add(symbol, 0, [&[token(&info.name)], &arguments[..]].concat());

        let parts = pieces(&info.name);
        if parts.contains(&"_") {
            let (precedence, limits) = self.gathering(module, symbol, &parts);
            let mut holes =
                info.args.iter().zip(limits).map(|(&kind, limit)| Element::Hole(kind, limit));
            let element = |&part: &&str| if part == "_" { holes.next() } else { Some(token(part)) };
            self.add(symbol, precedence, parts.iter().filter_map(element).collect());
        } else if parts.len() > 1 {
            self.add(symbol, 0, parts.into_iter().map(token).chain(arguments).collect());
        }
    }

    /// The precedence of a mixfix operator, and the greatest one that each argument may have.
    fn gathering(&self, module: &Module, symbol: Symbol, parts: &[&str]) -> (i32, Vec<i32>) {
        let (attributes, info) =
            (&self.tables.attributes[symbol.index()], module.signature.info(symbol));
        let bare = [parts[0], parts[parts.len() - 1]].map(|part| part == "_");
        let precedence = attributes.precedence.unwrap_or(match info.args.len() {
            _ if bare == [false; 2] => 0,
            1 => 15,
            _ => 41,
        });
        if let Some(gather) = &attributes.gather {
            let limit = |&letter: &&str| match letter {
                "e" => (precedence - 1).max(0),
                "E" => precedence,
                _ => MAX_PRECEDENCE,
            };
            return (precedence, gather.iter().map(limit).collect());
        }
        let enclosed = |at: usize| {
            at > 0 && parts[at - 1] != "_" && parts.get(at + 1).is_some_and(|&p| p != "_")
        };
        let holes = (0..parts.len()).filter(|&at| parts[at] == "_");
        let mut limits: Vec<i32> =
            holes.map(|at| if enclosed(at) { MAX_PRECEDENCE } else { precedence }).collect();
        let last = limits.len() - 1;
        if bare == [true; 2] && precedence > 0 {
            // The sorts may let the operator nest on one side only.
            let declarations =
                module.operator(symbol).declarations.iter().zip(&self.tables.parts[symbol.index()]);
            let visible =
                declarations.filter(|(_, at)| self.part.visible.contains(*at)).map(|(d, _)| d);
            let nests = |arg: usize| {
                let fits =
                    |result| visible.clone().any(|(args, _)| module.is_subsort(result, args[arg]));
                visible.clone().any(|&(_, result)| fits(result))
            };
            let one_kind = info.args[0] == info.result && info.args[last] == info.result;
            if attributes.associative || (one_kind && !nests(0) && nests(last)) {
                limits[0] -= 1;
            } else if one_kind && nests(0) && !nests(last) {
                limits[last] -= 1;
            }
        }
        (precedence, limits)
    }
}
