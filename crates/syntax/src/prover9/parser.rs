//! From the tokens of one statement to a tree, by the precedences of its operators.

use std::borrow::Cow;

use unfail_logic::{Dialect, Fixity, Operator, with_stack};

use super::lexer::{Kind, Token, unexpected};
use super::table::{CONS, LOOSEST, Meaning, NIL, QUANTIFIER};
use crate::diagnostic::cite;
use crate::read::term_too_deep;
use crate::{Diagnostic, MAX_TERM_DEPTH, Source};

/// In characters. A run of signs is cut by trying each length up to this.
pub const LONGEST_SIGN: usize = 16;

type Parsed<T> = Result<T, Diagnostic>;

pub struct Node<'a> {
    pub name: Cow<'a, str>,
    pub start: usize,
    /// Indices of nodes.
    pub args: Vec<usize>,
    /// Then the arguments are the variable and the body.
    pub is_quantifier: bool,
}

/// The nodes of a statement's tree, with the root last. `tokens` end with a full stop.
pub fn parse<'a>(
    source: &'a Source,
    dialect: &Dialect,
    mut tokens: Vec<Token<'a>>,
) -> Parsed<Vec<Node<'a>>> {
    tokens.reverse();
    let mut parser = Parser { source, dialect, tokens, nodes: Vec::new(), nesting: 0 };
    parser.expression(LOOSEST)?;
    parser.close(Kind::Stop)?;
    Ok(parser.nodes)
}

struct Parser<'a, 'd> {
    source: &'a Source,
    dialect: &'d Dialect,
    /// Those still to be read, the next one last. The full stop is the last to be taken.
    tokens: Vec<Token<'a>>,
    nodes: Vec<Node<'a>>,
    nesting: usize,
}

/// A node, and its operator unless that is in parentheses.
struct Operand<'a> {
    node: usize,
    root: Option<(Token<'a>, Operator)>,
}

impl<'a> Parser<'a, '_> {
    fn peek(&self, ahead: usize) -> Token<'a> {
        self.tokens[self.tokens.len().saturating_sub(ahead + 1)]
    }

    fn take(&mut self, kind: Kind) -> bool {
        self.tokens.pop_if(|token| token.kind == kind).is_some()
    }

    fn add(&mut self, name: Cow<'a, str>, start: usize, args: Vec<usize>) -> usize {
        self.nodes.push(Node { name, start, args, is_quantifier: false });
        self.nodes.len() - 1
    }

    fn unary(&self, token: Token, is_wanted: fn(Fixity) -> bool) -> Option<Operator> {
        self.dialect.operator(&token.name(), 1).filter(|operator| is_wanted(operator.fixity))
    }

    /// The longest known symbol that a run of signs begins with, and the rest: `=-` in `x=-y`.
    fn cut(&self, token: Token<'a>) -> (Token<'a>, Option<Token<'a>>) {
        let ends = token.text.char_indices().map(|(at, c)| at + c.len_utf8());
        let heads = ends.take(if token.kind == Kind::Special { LONGEST_SIGN } else { 0 });
        let known = heads
            .map(|end| Token { text: &token.text[..end], ..token })
            .filter(|head| self.dialect.operators.contains_key(&*head.name()));
        let head = known.last().unwrap_or(token);
        let (start, text) = (token.start + head.text.len(), &token.text[head.text.len()..]);
        (head, (!text.is_empty()).then_some(Token { start, text, ..token }))
    }

    /// Takes the head of the next token.
    fn advance(&mut self, rest: Option<Token<'a>>) {
        self.tokens.pop();
        self.tokens.extend(rest);
    }

    /// Reads as far as operators of at most this precedence reach.
    fn expression(&mut self, room: u16) -> Parsed<Operand<'a>> {
        // Each level of a term can be printed with an operator and a pair of parentheses.
        if self.nesting > 3 * MAX_TERM_DEPTH {
            return Err(term_too_deep(self.source, self.peek(0).start));
        }
        self.nesting += 1;
        let mut left = with_stack(|| self.operand(room))?;
        while let Some((token, rest, operator)) = self.next_operator()
            && operator.precedence <= room
        {
            if let Some((inner, _)) = left.root.filter(|r| r.1.precedence > operator.left_room()) {
                return Err(self.ambiguous(inner, token, operator));
            }
            self.advance(rest);
            let mut args = vec![left.node];
            if operator.fixity.arity() == 2 {
                let right = with_stack(|| self.expression(operator.right_room()))?;
                // One that groups to the right before one that groups to the left.
                if let Some((next, inner)) = right.root
                    && (inner.precedence, inner.fixity) == (operator.precedence, Fixity::InfixLeft)
                {
                    return Err(self.ambiguous(token, next, inner));
                }
                args.push(right.node);
            }
            let node = self.add(token.name(), token.start, args);
            left = Operand { node, root: Some((token, operator)) };
        }
        self.nesting -= 1;
        Ok(left)
    }

    /// The infix or postfix operator that comes next, and what is left of its token.
    fn next_operator(&self) -> Option<(Token<'a>, Option<Token<'a>>, Operator)> {
        let (token, rest) = self.cut(self.peek(0));
        let next = self.cut(rest.unwrap_or(self.peek(1))).0;
        let is_prefix = self.unary(next, Fixity::is_prefix).is_some();
        let begins_operand = is_prefix
            || matches!(next.kind, Kind::Open | Kind::OpenList | Kind::Quoted)
            || next.kind == Kind::Word && !self.dialect.operators.contains_key(next.text);
        // `x ** (y)` is not `x * *(y)`.
        let infix = self.dialect.operator(&token.name(), 2).filter(|_| rest.is_none() || is_prefix);
        let postfix = self.unary(token, Fixity::is_postfix);
        let operator = if begins_operand { infix.or(postfix) } else { postfix.or(infix) };
        Some((token, rest, operator?))
    }

    fn is_at_quantifier(&self) -> bool {
        Meaning::of(self.dialect, &self.peek(0).name()).is_some_and(Meaning::is_quantifier)
            && self.peek(1).kind == Kind::Word
    }

    fn operand(&mut self, room: u16) -> Parsed<Operand<'a>> {
        let (token, next) = (self.peek(0), self.peek(1));
        let (head, rest) = self.cut(token);
        let is_alone = matches!(next.kind, Kind::Close | Kind::CloseList | Kind::Comma);
        let prefix = self.unary(head, Fixity::is_prefix);
        let prefix = prefix.filter(|_| rest.is_some() || !is_alone && !next.has_arguments());
        if self.is_at_quantifier() {
            let operator = Operator { precedence: QUANTIFIER, fixity: Fixity::Prefix };
            self.check_room(token, operator, room)?;
            self.tokens.truncate(self.tokens.len() - 2);
            let variable = self.add(next.name(), next.start, Vec::new());
            let args = vec![variable, self.expression(QUANTIFIER)?.node];
            let node = self.add(token.name(), token.start, args);
            self.nodes[node].is_quantifier = true;
            return Ok(Operand { node, root: Some((token, operator)) });
        }
        if let Some(operator) = prefix {
            self.check_room(head, operator, room)?;
            self.advance(rest);
            let least = if self.is_at_quantifier() { QUANTIFIER } else { 0 };
            let args = vec![self.expression(operator.right_room().max(least))?.node];
            let node = self.add(head.name(), head.start, args);
            return Ok(Operand { node, root: Some((head, operator)) });
        }
        let node = if self.take(Kind::Open) {
            let inner = self.expression(LOOSEST)?.node;
            self.close(Kind::Close).map(|()| inner)?
        } else if self.take(Kind::OpenList) {
            self.list(token)?
        } else if token.is_symbol()
            && (token.kind != Kind::Special || is_alone || next.kind == Kind::Open)
        {
            self.advance(None);
            let mut args = Vec::new();
            if self.take(Kind::Open) {
                args = self.arguments()?;
                self.close(Kind::Close)?;
            }
            self.add(token.name(), token.start, args)
        } else {
            return Err(self.missing_operand(token));
        };
        Ok(Operand { node, root: None })
    }

    fn arguments(&mut self) -> Parsed<Vec<usize>> {
        let mut args = vec![self.expression(LOOSEST)?.node];
        while self.take(Kind::Comma) {
            args.push(self.expression(LOOSEST)?.node);
        }
        Ok(args)
    }

    fn list(&mut self, open: Token) -> Parsed<usize> {
        let is_empty = self.peek(0).kind == Kind::CloseList;
        let members = if is_empty { Vec::new() } else { self.arguments()? };
        let tail = match self.take(Kind::Colon) {
            true => self.expression(LOOSEST)?.node,
            false => self.add(NIL.into(), open.start, Vec::new()),
        };
        self.close(Kind::CloseList)?;
        let cons = |tail, head| self.add(CONS.into(), open.start, vec![head, tail]);
        Ok(members.into_iter().rev().fold(tail, cons))
    }

    fn close(&mut self, kind: Kind) -> Parsed<()> {
        let token = self.peek(0);
        if self.take(kind) {
            return Ok(());
        }
        let name = token.name();
        let help = match (token.kind, &*name) {
            (_, "=>" | "==>") => "implication is written `->`".to_owned(),
            (_, "<=>") => "equivalence is written `<->`".to_owned(),
            (_, "&&" | "||") => "the connectives are `&` and `|`, not doubled".to_owned(),
            (_, "<>" | "/=" | "~=") => "a disequation is written with `!=`".to_owned(),
            (Kind::Special, _) if !self.begins_line(token) => {
                let declaration = cite(&format!("op(500, infix, \"{name}\")."));
                format!("if it is an operator, put {declaration} before the list")
            }
            (Kind::Comma, _) => "commas only separate arguments; join formulas with `&`".to_owned(),
            _ if self.begins_line(token) => "the line before may lack its full stop".to_owned(),
            _ => "an operator is missing before this, as in `x * y`; each variable of a \
                  quantifier needs its own `all` or `exists`"
                .to_owned(),
        };
        let message = format!("unexpected {} after a term", cite(token.text));
        Err(self.source.syntax_error(token.start, message).with_help(help))
    }

    fn begins_line(&self, token: Token) -> bool {
        self.source.text()[..token.start].trim_end_matches([' ', '\t']).ends_with('\n')
    }

    fn check_room(&self, token: Token, operator: Operator, room: u16) -> Parsed<()> {
        if operator.precedence <= room {
            return Ok(());
        }
        let message = format!("{} cannot follow the operator before it", cite(token.text));
        Err((self.source.syntax_error(token.start, message))
            .with_help("put it in parentheses with its operand"))
    }

    fn missing_operand(&self, token: Token) -> Diagnostic {
        let not = cite(Meaning::Not.symbol(self.dialect));
        unexpected(self.source, token, "a term").with_help(match token.text {
            "~" | "!" => format!("negation is written {not}"),
            "#" | "//" | "/*" | ";" => "a comment begins with `%`".to_owned(),
            ":" => "a quantifier is written `all x (…)`, without a colon".to_owned(),
            _ => "an operator needs its operands, and a constant no parentheses".to_owned(),
        })
    }

    fn ambiguous(&self, first: Token, second: Token, operator: Operator) -> Diagnostic {
        let (f, g) = (first.text, second.text);
        let is_infix = self.dialect.operator(&first.name(), 2).is_some();
        let help = match is_infix && operator.fixity.arity() == 2 {
            true => format!("write `(a {f} b) {g} c` or `a {f} (b {g} c)`"),
            false => "put one of them in parentheses with its operands".to_owned(),
        };
        let message = format!("{} follows {} without parentheses", cite(g), cite(f));
        self.source.syntax_error(second.start, message).with_help(help)
    }
}
