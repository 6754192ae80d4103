//! Equations and their conditions.

use unfail_module::{Condition, Module, Statement};
use unfail_term::{Builder, Deadline, Rule, Sort, TermBuf, TermExt, Var};

use super::chart::{Chart, Id, Item, Node};
use super::grammar::Grammar;
use super::lexer::Token;
use super::{attributes, print, unsupported};
use crate::diagnostic::cite;
use crate::{Diagnostic, MAX_TERM_DEPTH};

/// The sides, then the conditions: the left and right term, and whether they must match.
type Reading = Vec<(Id, Id, bool)>;

pub fn is_equation(statement: &[Token]) -> bool {
    matches!(statement[0].text, "eq" | "ceq" | "cq")
}

/// `None` for an equation that Maude does not execute.
pub fn read(
    module: &Module,
    grammar: &Grammar,
    statement: &[Token],
    deadline: &Deadline,
) -> Result<Option<Statement>, Diagnostic> {
    let (source, keyword) = (grammar.source, statement[0]);
    let (tokens, attributes) = attributes::strip(grammar, &statement[1..statement.len() - 1])?;
    // A term is no deeper than it is long.
    if tokens.len() > MAX_TERM_DEPTH {
        return Err(source.input_error(
            keyword.start,
            format!("the limit is {MAX_TERM_DEPTH} tokens in a statement"),
        ));
    }
    let chart = Chart::new(module, grammar, tokens, deadline)?;
    let mut parser = Parser { module, grammar, chart, tokens, furthest: 0, other_kinds: None };
    let readings = parser.readings(keyword.text != "eq");
    let mut built = readings.iter().map(|reading| parser.build(reading));
    let equation = match (built.next(), built.next()) {
        (None, _) => return Err(parser.no_parse(statement)),
        (Some(only), None) => only,
        (Some(first), Some(second)) => {
            let [first, second] = [first, second].map(|reading| print::statement(module, &reading));
            let help = match first == second {
                true => "its symbols fit two kinds; pick one, as in `(nil).List`".to_owned(),
                false => format!("it can be `{first}` or `{second}`; add parentheses"),
            };
            return Err(source
                .input_error(keyword.start, "this equation is ambiguous")
                .with_help(help));
        }
    };
    if attributes.nonexec {
        return Ok(None);
    }
    if let Some(var) = unbound(&equation) {
        let name = &equation.rule.names[var.index()];
        let at = tokens
            .iter()
            .find(|token| token.text.split(':').next() == Some(name))
            .unwrap_or(&keyword);
        let error = source.input_error(
            at.start,
            format!("the variable {} is used before it is bound", cite(name)),
        );
        return Err(error.with_help(
            "Maude would not execute this equation; mark it `[nonexec]` to leave it out",
        ));
    }
    Ok(Some(Statement { otherwise: attributes.otherwise, ..equation }))
}

/// A variable whose value is needed before the left side or a pattern has given it one.
fn unbound(statement: &Statement) -> Option<Var> {
    let mut bound = vec![false; statement.sorts.len()];
    statement.rule.lhs.vars().for_each(|var| bound[var.index()] = true);
    for Condition { is_match, left, right } in &statement.conditions {
        let mut used = right.vars().chain(left.vars().filter(|_| !is_match));
        if let Some(var) = used.find(|var| !bound[var.index()]) {
            return Some(var);
        }
        left.vars().for_each(|var| bound[var.index()] = true);
    }
    statement.rule.rhs.vars().find(|var| !bound[var.index()])
}

struct Parser<'a> {
    module: &'a Module,
    grammar: &'a Grammar<'a>,
    chart: Chart<'a>,
    tokens: &'a [Token<'a>],
    /// The furthest token that any reading has got to.
    furthest: usize,
    /// A `=` or `:=` between complete terms of different kinds.
    other_kinds: Option<(usize, Sort, Sort)>,
}

impl Parser<'_> {
    /// At most two different readings of the whole statement.
    fn readings(&mut self, conditional: bool) -> Vec<Reading> {
        // For each token, how the statement up to it can be read when a fragment begins there.
        let mut before: Vec<Vec<Reading>> = vec![Vec::new(); self.tokens.len() + 2];
        before[0].push(Reading::new());
        for start in 0..=self.tokens.len() {
            let heads = std::mem::take(&mut before[start]);
            if heads.is_empty() {
                continue;
            }
            for (end, fragment) in self.fragments(start) {
                let wants_more = start == 0 && conditional;
                let goes_on = match self.chart.text(end) {
                    "" => !wants_more,
                    "if" => wants_more,
                    next => next == "/\\" && start > 0,
                };
                for head in heads.iter().filter(|_| goes_on) {
                    let reading = [&head[..], &[fragment]].concat();
                    if before[end + 1].len() < 2 && !before[end + 1].contains(&reading) {
                        before[end + 1].push(reading);
                    }
                }
            }
        }
        before.pop().unwrap_or_default()
    }

    /// Each equation or condition that begins at `start`, with its end.
    fn fragments(&mut self, start: usize) -> Vec<(usize, (Id, Id, bool))> {
        let nodes = |item: Item| [Some(item.node), item.rival].into_iter().flatten();
        let mut found = Vec::new();
        self.furthest = self.furthest.max(self.chart.reach(start));
        for left in self.chart.items[start].clone() {
            let (sign, next) = (self.chart.text(left.end), left.end + 1);
            if sign == "=" || (sign == ":=" && start > 0) {
                self.furthest = self.furthest.max(self.chart.reach(next));
                for &right in &self.chart.items[next] {
                    if right.kind == left.kind {
                        let pairs = nodes(left).flat_map(|a| nodes(right).map(move |b| (a, b)));
                        found.extend(pairs.map(|(a, b)| (right.end, (a, b, sign == ":="))));
                    } else if ["", "if", "/\\"].contains(&self.chart.text(right.end)) {
                        self.other_kinds = Some((left.end, left.kind, right.kind));
                    }
                }
            }
            let sort =
                self.grammar.sort(self.chart.text(next)).filter(|_| start > 0 && sign == ":");
            if let Some(sort) = sort.filter(|&sort| self.module.kind(sort) == left.kind) {
                // A sort test is a match with a variable of its own.
                let pattern = self.chart.node(Node::Variable("", sort));
                self.furthest = self.furthest.max(next + 1);
                found.extend(nodes(left).map(|term| (next + 1, (pattern, term, true))));
            }
            let signature = &self.module.signature;
            let is_bool =
                self.grammar.sort("Bool").is_some_and(|sort| self.module.kind(sort) == left.kind);
            let is_true =
                |&&f: &&_| signature.arity(f) == 0 && signature.info(f).result == left.kind;
            if let Some(&truth) =
                signature.named("true").iter().find(is_true).filter(|_| start > 0 && is_bool)
            {
                let truth = self.chart.node(Node::Application(truth, Vec::new()));
                found.extend(nodes(left).map(|term| (left.end, (term, truth, false))));
            }
        }
        found
    }

    fn build(&self, reading: &Reading) -> Statement {
        let mut variables = Variables::default();
        let mut pairs = reading.iter().map(|&(left, right, is_match)| Condition {
            is_match,
            left: self.term(left, &mut variables),
            right: self.term(right, &mut variables),
        });
        let (sides, conditions) = (pairs.next().expect("a reading has its sides"), pairs.collect());
        let mut names: Vec<String> = Vec::new();
        for (name, sort) in variables.names.iter().zip(&variables.sorts) {
            let mut unique = match name.is_empty() || names.contains(name) {
                true => format!(
                    "{}:{}",
                    if name.is_empty() { "S" } else { name },
                    self.module.signature.sort_name(*sort)
                ),
                false => name.clone(),
            };
            while names.contains(&unique) {
                unique.push('\'');
            }
            names.push(unique);
        }
        let rule = Rule { lhs: sides.left, rhs: sides.right, names };
        Statement { rule, sorts: variables.sorts, conditions, otherwise: false }
    }

    /// The term of a node, with flattened arguments grouped to the right.
    fn term(&self, root: Id, variables: &mut Variables) -> TermBuf {
        enum Step {
            Node(Id),
            Open(unfail_term::Symbol),
            Close,
        }
        let (mut builder, mut steps) = (Builder::default(), vec![Step::Node(root)]);
        while let Some(step) = steps.pop() {
            match step {
                Step::Open(symbol) => builder.open(symbol),
                Step::Close => builder.close(),
                Step::Node(id) => match &self.chart.nodes[id] {
                    Node::Variable(name, sort) => builder.var(variables.number(id, name, *sort)),
                    Node::Application(symbol, args) => {
                        builder.open(*symbol);
                        let nested = args.len() - self.module.signature.arity(*symbol);
                        steps.extend((0..=nested).map(|_| Step::Close));
                        for (at, &arg) in args.iter().enumerate().rev() {
                            steps.push(Step::Node(arg));
                            steps.extend((1..=nested).contains(&at).then_some(Step::Open(*symbol)));
                        }
                    }
                },
            }
        }
        builder.finish()
    }

    fn no_parse(&self, statement: &[Token]) -> Diagnostic {
        let (source, signature) = (self.grammar.source, &self.module.signature);
        let Some(token) = self.tokens.get(self.furthest) else {
            return match self.other_kinds {
                Some((at, left, right)) => {
                    let [left, right] = [left, right].map(|kind| signature.sort_name(kind));
                    source.input_error(
                        self.tokens[at].start,
                        format!("the two sides have the kinds {left} and {right}"),
                    )
                }
                None => source
                    .syntax_error(
                        statement[statement.len() - 1].start,
                        "the equation ends too early",
                    )
                    .with_help("write `eq LEFT = RIGHT .` or `ceq LEFT = RIGHT if CONDITION .`"),
            };
        };
        let is_known = self.grammar.uses_token(token.text)
            || !self.chart.items[self.furthest].is_empty()
            || ["=", ":=", ":", "/\\", "(", ")", ",", "."].contains(&token.text);
        let has_then = self.tokens[self.furthest..].iter().any(|later| later.text == "then");
        match token.text {
            "==" | "=/=" if !is_known => {
                unsupported(source, token.start, &format!("the built-in `_{}_` is", token.text))
            }
            "if" if !is_known && has_then => {
                unsupported(source, token.start, "the built-in `if_then_else_fi` is")
            }
            "if" if statement[0].text == "eq" => {
                source.syntax_error(token.start, "an equation with a condition begins with `ceq`")
            }
            text if !is_known && text != "if" => (source.syntax_error(
                token.start,
                format!("{} is not a declared operator or variable", cite(text)),
            ))
            .with_help("operators need spaces around them, and a statement ends in ` .`"),
            text => (source.syntax_error(token.start, format!("{} does not fit here", cite(text))))
                .with_help("check the number, the sorts and the precedences of the arguments"),
        }
    }
}

/// The variables of one statement, in order of occurrence. That of a sort test has no name.
#[derive(Default)]
struct Variables {
    ids: Vec<Id>,
    names: Vec<String>,
    sorts: Vec<Sort>,
}

impl Variables {
    fn number(&mut self, id: Id, name: &str, sort: Sort) -> Var {
        let known = self.ids.iter().position(|&other| other == id).filter(|_| !name.is_empty());
        Var(known.unwrap_or_else(|| {
            self.ids.push(id);
            self.names.push(name.to_owned());
            self.sorts.push(sort);
            self.ids.len() - 1
        }) as u32)
    }
}
