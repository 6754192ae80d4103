//! Twee's dialect of TPTP, by Nick Smallbone: operators in terms, and any formula in `cnf`.
//!
//! The tokens of a formula are put into the order of standard TPTP, `X + Y` as `+(X, Y)`, and then
//! read as any others.

use std::collections::BTreeMap;

use unfail_logic::{Dialect, Fixity, Operator, with_stack};

use super::lexer::{Kind, Token, is_prefix_sign};
use super::statement::expected;
use crate::diagnostic::cite;
use crate::read::term_too_deep;
use crate::{Diagnostic, MAX_TERM_DEPTH, Source};

/// Operators that may as well be slips for a connective, and that connective.
const LOOKALIKES: [(&str, &str); 6] = [
    ("∧ && /\\", "&"),
    ("∨ || \\/", "|"),
    ("→ ⇒ ⟹ -> --> ==>", "=>"),
    ("← ⇐ ⟸ <- <==", "<="),
    ("↔ ⇔ ⟺ <-> <==>", "<=>"),
    ("==", "="),
];

fn lookalike(name: &str) -> Option<&'static str> {
    LOOKALIKES.iter().find(|(signs, _)| signs.split(' ').any(|sign| sign == name)).map(|e| e.1)
}

/// What the statements so far have shown of the file's operators.
#[derive(Default)]
pub struct Operators {
    pub dialect: Dialect,
    /// For each name, an error until one of its uses can be nothing but a function.
    doubts: BTreeMap<String, Option<Diagnostic>>,
}

impl Operators {
    /// Whether the file is in this dialect beyond doubt.
    pub fn are_certain(&self) -> bool {
        self.doubts.values().any(Option::is_none)
    }

    /// A slip in a standard file must not pass for an operator.
    pub fn finish(self) -> Result<Dialect, Diagnostic> {
        self.doubts.into_values().flatten().next().map_or(Ok(self.dialect), Err)
    }

    /// The standard order of a formula's tokens, or a term's, whose last one only marks the end.
    /// The sorts of variables are left out.
    pub fn rewrite<'a>(
        &mut self,
        source: &Source,
        tokens: &[Token<'a>],
        is_term: bool,
    ) -> Result<Vec<Token<'a>>, Diagnostic> {
        let mut terms = Terms { source, operators: self, tokens, at: 0, nodes: Vec::new() };
        let (holds_formula, mut out) = (formula_groups(tokens), Vec::new());
        let mut in_binders = false;
        while terms.at + 1 < tokens.len() {
            let token = tokens[terms.at];
            in_binders = (in_binders || token.sign() == "[") && token.sign() != "]";
            if in_binders || holds_formula[terms.at] || !begins_term(token) {
                let is_sort = in_binders && token.sign() == ":";
                out.extend((!is_sort).then_some(token));
                terms.at += 1 + usize::from(is_sort);
                continue;
            }
            let follows_equality = out.last().is_some_and(is_equality);
            let root = terms.chain(0)?;
            match (follows_equality, is_equality(&terms.peek(0))) {
                (false, false) if !is_term => terms.check_atom(root)?,
                (is_right, _) => terms.judge(root, is_term, is_right)?,
            }
            terms.write(root, &mut out);
            terms.nodes.clear();
        }
        out.extend(tokens.last());
        Ok(out)
    }
}

fn is_equality(token: &Token) -> bool {
    matches!(token.sign(), "=" | "!=")
}

fn begins_term(token: Token) -> bool {
    matches!(token.kind, Kind::Sign("(")) || token.sign().is_empty() || token.operator().is_some()
}

/// For each token, whether it is a parenthesis around a formula.
fn formula_groups(tokens: &[Token]) -> Vec<bool> {
    let (mut marks, mut open) = (vec![false; tokens.len()], Vec::new());
    for (index, &token) in tokens.iter().enumerate() {
        let is_of_formula = match token.sign() {
            "(" => {
                open.push(index);
                false
            }
            ")" => open.pop().is_some_and(|inner| marks[inner]),
            sign => sign != "," && !begins_term(token),
        };
        open.last().into_iter().for_each(|&outer| marks[outer] |= is_of_formula);
    }
    marks
}

struct Node<'a> {
    token: Token<'a>,
    args: Vec<usize>,
    /// Nothing for a name.
    fixity: Option<Fixity>,
    is_enclosed: bool,
}

/// Parses the terms of one formula. Operands come before their operator in `nodes`.
struct Terms<'a, 't> {
    source: &'t Source,
    operators: &'t mut Operators,
    tokens: &'t [Token<'a>],
    at: usize,
    nodes: Vec<Node<'a>>,
}

impl<'a> Terms<'a, '_> {
    /// The end is a full stop, whatever marks it.
    fn peek(&self, ahead: usize) -> Token<'a> {
        match self.tokens.get(self.at + ahead..) {
            Some([token, _, ..]) => *token,
            _ => Token { kind: Kind::Sign("."), ..self.tokens[self.tokens.len() - 1] },
        }
    }

    fn take_if(&mut self, is_wanted: impl FnOnce(&Self, Token) -> bool) -> Option<Token<'a>> {
        let token = Some(self.peek(0)).filter(|&token| is_wanted(self, token))?;
        self.at += 1;
        Some(token)
    }

    fn take(&mut self, sign: &str) -> bool {
        self.take_if(|_, token| token.sign() == sign).is_some()
    }

    fn add(&mut self, token: Token<'a>, args: Vec<usize>, fixity: Option<Fixity>) -> usize {
        let text = token.operator().unwrap_or(token.text);
        let token = fixity.map_or(token, |_| Token { kind: Kind::Operator, text, ..token });
        self.nodes.push(Node { token, args, fixity, is_enclosed: false });
        self.nodes.len() - 1
    }

    /// Whether the operator this far ahead is a prefix: a sign, or one that touches its operand.
    fn is_prefix(&self, ahead: usize) -> bool {
        let (token, next) = (self.peek(ahead), self.peek(ahead + 1));
        token.operator().is_some_and(|name| {
            !token.is_raised() && (name.chars().all(is_prefix_sign) || token.end() == next.start)
        })
    }

    /// Operands with infix operators between them. Mixes go by the plain notation's rule.
    fn chain(&mut self, nesting: usize) -> Result<usize, Diagnostic> {
        if nesting > 2 * MAX_TERM_DEPTH {
            return Err(term_too_deep(self.source, self.peek(0).start));
        }
        let is_sum = |token: Token| matches!(token.operator(), Some("+" | "-"));
        let is_product = |token: Token| matches!(token.operator(), Some("*" | "·" | "∗" | "⋅"));
        let (mut left, mut previous) = (self.operand(nesting)?, None);
        let mut sum: Option<(usize, Token)> = None;
        let infix = |this: &mut Self, sum: Option<(usize, Token<'a>)>, right| {
            sum.map_or(right, |(left, sign)| this.add(sign, vec![left, right], Some(Fixity::Infix)))
        };
        while let Some(sign) = self.take_if(|_, token| token.operator().is_some()) {
            if let Some(before) = previous.replace(sign)
                && before.operator() != sign.operator()
                && !(is_sum(before) && (is_sum(sign) || is_product(sign)))
                && !(is_product(before) && is_sum(sign))
            {
                return Err(self.ambiguous(before, sign));
            }
            if is_sum(sign) {
                sum = Some((infix(self, sum, left), sign));
                left = self.operand(nesting)?;
            } else {
                let right = self.operand(nesting)?;
                left = infix(self, Some((left, sign)), right);
            }
        }
        Ok(infix(self, sum, left))
    }

    /// Postfix operators bind tighter than prefix ones, and both tighter than infix ones.
    fn operand(&mut self, nesting: usize) -> Result<usize, Diagnostic> {
        let prefixes: Vec<_> = std::iter::from_fn(|| self.take_if(|s, _| s.is_prefix(0))).collect();
        let inner = |this: &mut Self| with_stack(|| this.chain(nesting + 1));
        let is_name = |token: Token| token.sign().is_empty() && token.operator().is_none();
        let mut node = if self.take("(") {
            let node = inner(self)?;
            self.nodes[node].is_enclosed = true;
            self.close().map(|()| node)?
        } else if let Some(name) = self.take_if(|_, token| is_name(token)) {
            let mut args = Vec::new();
            if self.take("(") {
                args.push(inner(self)?);
                while self.take(",") {
                    args.push(inner(self)?);
                }
                self.close()?;
            }
            self.add(name, args, None)
        } else {
            return Err(expected(self.source, self.peek(0), "a term").with_help(
                "an operator needs its operands; as a name it stands in quotes, as in `'+'(X, Y)`",
            ));
        };
        let is_postfix = |this: &Self, token: Token| {
            let next = this.peek(1);
            let has_operand = is_name(next) || next.sign() == "(" || this.is_prefix(1);
            let touches = this.tokens[this.at - 1].end() == token.start;
            token.is_raised() || token.operator().is_some() && touches && !has_operand
        };
        while let Some(sign) = self.take_if(is_postfix) {
            node = self.add(sign, vec![node], Some(Fixity::Postfix));
        }
        let prefix = |node, sign| self.add(sign, vec![node], Some(Fixity::Prefix));
        Ok(prefixes.into_iter().rev().fold(node, prefix))
    }

    fn close(&mut self) -> Result<(), Diagnostic> {
        self.take(")").then_some(()).ok_or_else(|| {
            expected(self.source, self.peek(0), "`)`")
                .with_help("a comma or an operator may be missing before this")
        })
    }

    fn ambiguous(&mut self, first: Token, second: Token) -> Diagnostic {
        let (f, g) = (first.text, second.text);
        if lookalike(f).is_none() && lookalike(g).is_none() {
            self.operators.doubts.insert(f.to_owned(), None);
        }
        let message = format!("{} and {} are mixed without parentheses", cite(f), cite(g));
        (self.source.syntax_error(second.start, message))
            .with_help(format!("write `(a {f} b) {g} c` or `a {f} (b {g} c)`"))
    }

    fn check_atom(&mut self, root: usize) -> Result<(), Diagnostic> {
        let Node { token, fixity: Some(_), .. } = self.nodes[root] else {
            return self.judge(root, true, false);
        };
        let message = format!("{} makes a term, and a formula is expected", cite(token.text));
        Err(self.source.syntax_error(token.start, message).with_help(
            "an operator is a function; the connectives are `~ & | => <=>`, and a relation is \
             written `less(X, Y)`",
        ))
    }

    /// Takes note of the operators in a term. Unless it `is_alone`, it is a side of an equation.
    fn judge(&mut self, root: usize, is_alone: bool, is_right: bool) -> Result<(), Diagnostic> {
        let could_be_atom = |index: usize| {
            let Node { token, args, fixity, .. } = &self.nodes[index];
            let is_negation = token.text == "¬" && self.nodes[args[0]].token.kind != Kind::Upper;
            matches!(token.kind, Kind::Lower | Kind::Quoted) || fixity.is_some() && is_negation
        };
        // The top operators of `p -> q -> a = b` are the candidates for connectives.
        let (mut is_on_top, mut top) = (vec![false; self.nodes.len()], Some(root));
        while let Some(node) = top.map(|index| &self.nodes[index]).filter(|_| !is_alone) {
            is_on_top[top.unwrap_or(root)] = !node.is_enclosed;
            let goes_on = !node.is_enclosed && node.fixity == Some(Fixity::Infix);
            top = goes_on.then(|| node.args[0]);
        }
        for (index, node) in self.nodes.iter().enumerate() {
            let (Node { token, args, .. }, Some(fixity)) = (node, node.fixity) else { continue };
            let is_word = |arg: usize| self.nodes[arg].token.kind == Kind::Lower;
            let doubt = match (&args[..], lookalike(token.text)) {
                (&[left, right], Some(connective))
                    if is_on_top[index]
                        && (could_be_atom(if is_right { right } else { left })
                            || is_on_top[left] && self.nodes[left].token.text == token.text) =>
                {
                    Some(("a connective", format!("write `{connective}`")))
                }
                (&[left, right], _) if token.text == "-" && is_word(left) && is_word(right) => {
                    let [left, right] = [left, right].map(|arg| self.nodes[arg].token);
                    (right.start == left.end() + 1 && left.text.len() + right.text.len() > 2)
                        .then(|| ("part of a name", "put the name in single quotes".to_owned()))
                }
                _ => None,
            };
            let explain = |(what, remedy)| {
                let message = format!("{} can be {what} or a function here", cite(token.text));
                self.source.syntax_error(token.start, message).with_help(format!(
                    "{remedy}; for a function, write `(a {} b)` with its parentheses and spaces",
                    token.text
                ))
            };
            match (self.operators.doubts.get_mut(token.text), doubt) {
                (Some(known), None) => *known = None,
                (Some(_), Some(_)) => {}
                (None, doubt) => {
                    self.operators.doubts.insert(token.text.to_owned(), doubt.map(explain));
                }
            }
            let dialect = &mut self.operators.dialect;
            if dialect.operator(token.text, args.len()).is_some_and(|old| old.fixity != fixity) {
                let message = format!("{} stands both before and after terms", cite(token.text));
                return Err((self.source.syntax_error(token.start, message))
                    .with_help("give each function a sign of its own"));
            }
            dialect.declare(token.text, Operator { precedence: args.len() as u16, fixity });
        }
        Ok(())
    }

    fn write(&self, root: usize, out: &mut Vec<Token<'a>>) {
        let mut pending = vec![Ok(root)];
        while let Some(next) = pending.pop() {
            let Node { token, args, .. } = match next {
                Ok(node) => &self.nodes[node],
                Err(punctuation) => {
                    out.push(punctuation);
                    continue;
                }
            };
            let sign = |text| Err(Token { kind: Kind::Sign(text), text, start: token.start });
            out.push(*token);
            pending.extend((!args.is_empty()).then(|| sign(")")));
            for (index, &arg) in args.iter().enumerate().rev() {
                pending.extend([Ok(arg), sign(if index == 0 { "(" } else { "," })]);
            }
        }
    }
}
