//! Every way to read each stretch of a statement as a term.
//!
//! The chart is filled from the last token to the first, so when a production begins at a token,
//! the terms for all its later holes are known.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use unfail_module::Module;
use unfail_term::{Deadline, Sort, Symbol, Theory};

use super::grammar::{Element, Grammar};
use super::lexer::Token;
use crate::Diagnostic;

/// A long chain of one infix operator takes cubic work.
const MAX_WORK: usize = 5_000_000;

pub type Id = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    Variable(&'a str, Sort),
    /// The arguments of an associative symbol are flattened, so that groupings do not differ.
    Application(Symbol, Vec<Id>),
}

/// A term that ends before the token `end`.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub end: usize,
    pub kind: Sort,
    pub precedence: i32,
    pub node: Id,
    /// Another term with the same tokens, kind and precedence.
    pub rival: Option<Id>,
}

pub struct Chart<'a> {
    module: &'a Module,
    grammar: &'a Grammar<'a>,
    tokens: &'a [Token<'a>],
    /// By first token.
    pub items: Vec<Vec<Item>>,
    pub nodes: Vec<Node<'a>>,
    ids: HashMap<Node<'a>, Id>,
    /// The readings at the token in hand, by end, kind and precedence.
    agenda: BTreeMap<(usize, Sort, i32), Item>,
    /// For each first token, the furthest token at which a production has failed.
    pub stuck: Vec<usize>,
    work: usize,
}

impl<'a> Chart<'a> {
    pub fn new(
        module: &'a Module,
        grammar: &'a Grammar<'a>,
        tokens: &'a [Token<'a>],
        deadline: &Deadline,
    ) -> Result<Chart<'a>, Diagnostic> {
        let (nodes, ids, agenda) = Default::default();
        let (items, stuck) = (vec![Vec::new(); tokens.len() + 1], (0..=tokens.len()).collect());
        let mut chart =
            Chart { module, grammar, tokens, items, nodes, ids, agenda, stuck, work: 0 };
        for start in (0..tokens.len()).rev() {
            chart.add_variables(start);
            chart.add_parenthesised(start);
            for &production in grammar.after_token(tokens[start].text) {
                chart.complete(start, production, start + 1, None);
            }
            while let Some((_, item)) = chart.agenda.pop_first() {
                chart.items[start].push(item);
                for &at in grammar.after_kind(item.kind) {
                    if matches!(grammar.productions[at].elements[0], Element::Hole(_, most) if item.precedence <= most)
                    {
                        chart.complete(start, at, item.end, Some(item));
                    }
                }
            }
            if chart.work > MAX_WORK {
                let error = grammar
                    .source
                    .input_error(tokens[0].start, "this statement is too long to parse");
                return Err(
                    error.with_help("parentheses around long chains of operators make it easier")
                );
            } else if deadline.expired() {
                return Err(Diagnostic::interrupted());
            }
        }
        Ok(chart)
    }

    pub fn text(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| token.text)
    }

    pub fn node(&mut self, node: Node<'a>) -> Id {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    fn add(&mut self, new: Item) {
        let known = self.agenda.entry((new.end, new.kind, new.precedence)).or_insert(new);
        let readings = [Some(new.node), new.rival].into_iter().flatten();
        known.rival = known.rival.into_iter().chain(readings).find(|&node| node != known.node);
    }

    /// A declared variable, `X:Sort` or `X:[Sort]`.
    fn add_variables(&mut self, start: usize) {
        let (text, grammar) = (self.text(start), self.grammar);
        let declared = grammar.variables.get(text).map(|&sort| (text, sort, 1));
        let on_the_fly =
            text.rsplit_once(':').filter(|(name, _)| !name.is_empty()).and_then(|(name, sort)| {
                match (sort, self.text(start + 1), self.text(start + 3)) {
                    ("", "[", "]") => {
                        Some((name, self.module.kind(grammar.sort(self.text(start + 2))?), 4))
                    }
                    _ => Some((name, grammar.sort(sort)?, 1)),
                }
            });
        for (name, sort, length) in declared.into_iter().chain(on_the_fly) {
            let (node, kind) = (self.node(Node::Variable(name, sort)), self.module.kind(sort));
            self.add(Item { end: start + length, kind, precedence: 0, node, rival: None });
        }
    }

    /// `(t)`, and `(t).Sort`, which picks the kind.
    fn add_parenthesised(&mut self, start: usize) {
        if self.text(start) != "(" {
            return;
        }
        self.stuck[start] = self.reach(start + 1);
        for inner in self.items[start + 1].clone() {
            if self.text(inner.end) == ")" {
                self.add(Item { end: inner.end + 1, precedence: 0, ..inner });
                let sort = self
                    .text(inner.end + 1)
                    .strip_prefix('.')
                    .and_then(|name| self.grammar.sort(name));
                if sort.is_some_and(|sort| self.module.kind(sort) == inner.kind) {
                    self.add(Item { end: inner.end + 2, precedence: 0, ..inner });
                }
            }
        }
    }

    /// The furthest token that any attempt at a term from `start` has got to.
    pub fn reach(&self, start: usize) -> usize {
        self.items[start].last().map_or(start, |item| item.end).max(self.stuck[start])
    }

    /// Reads the rest of a production from the token `at`, after its first element.
    fn complete(&mut self, start: usize, production: usize, at: usize, first: Option<Item>) {
        let production = &self.grammar.productions[production];
        let mut pending = vec![(1, at, Vec::from_iter(first))];
        while let Some((next, at, args)) = pending.pop().filter(|_| self.work <= MAX_WORK) {
            self.work += 1 + args.len() / 4;
            self.stuck[start] = self.stuck[start].max(at);
            let (from, kind, most) = match production.elements.get(next) {
                Some(&Element::Hole(kind, most)) => (at, kind, most),
                Some(&Element::More(kind, most)) if self.text(at) == "," => (at + 1, kind, most),
                Some(Element::Token(token)) if token == self.text(at) => {
                    pending.push((next + 1, at + 1, args));
                    continue;
                }
                Some(_) => continue,
                None => {
                    self.finish(production.symbol, production.precedence, at, &args);
                    continue;
                }
            };
            self.work += self.items[from].len() / 8;
            self.stuck[start] = self.stuck[start].max(self.stuck[from]);
            for item in
                self.items[from].iter().filter(|item| item.kind == kind && item.precedence <= most)
            {
                let args = [&args[..], &[*item]].concat();
                if from > at {
                    pending.push((next, item.end, args.clone()));
                }
                pending.push((next + 1, item.end, args));
            }
        }
    }

    fn finish(&mut self, symbol: Symbol, precedence: i32, end: usize, args: &[Item]) {
        let node = self.apply(symbol, args.iter().map(|arg| arg.node));
        let ambiguous = args.iter().any(|arg| arg.rival.is_some());
        let rival = ambiguous
            .then(|| self.apply(symbol, args.iter().map(|arg| arg.rival.unwrap_or(arg.node))));
        let kind = self.module.signature.info(symbol).result;
        self.add(Item { end, kind, precedence, node, rival: rival.filter(|&rival| rival != node) });
    }

    fn apply(&mut self, symbol: Symbol, args: impl Iterator<Item = Id>) -> Id {
        let associative = self.module.operator(symbol).theory.is_some_and(Theory::is_associative);
        let mut flat = Vec::new();
        for arg in args {
            match &self.nodes[arg] {
                Node::Application(inner, more) if associative && *inner == symbol => {
                    flat.extend(more)
                }
                _ => flat.push(arg),
            }
        }
        self.work += flat.len() / 4;
        self.node(Node::Application(symbol, flat))
    }
}
