//! The declarations of one module, before any name is resolved.

use super::file::{IMPORTS, ModuleText};
use super::lexer::{Token, canonical_name, is_special, pieces};
use super::unsupported;
use crate::diagnostic::{cite, count_arguments};
use crate::{Diagnostic, Source};

pub const MAX_PRECEDENCE: i32 = 127;

/// A sort, or the kind `[sort]`.
#[derive(Clone, Copy)]
pub struct TypeName<'a> {
    pub sort: Token<'a>,
    pub is_kind: bool,
}

/// The attributes that all declarations of one symbol must share.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attributes<'a> {
    pub associative: bool,
    pub commutative: bool,
    pub identity: [Option<&'a str>; 2],
    pub strategy: Option<Vec<usize>>,
    pub precedence: Option<i32>,
    /// `e`, `E` or `&` for each argument.
    pub gather: Option<Vec<&'a str>>,
}

#[derive(Clone)]
pub struct OperatorText<'a> {
    pub name: String,
    pub start: usize,
    pub args: Vec<TypeName<'a>>,
    pub result: TypeName<'a>,
    /// `None` for `ditto`.
    pub attributes: Option<Attributes<'a>>,
    pub metadata: Option<&'a str>,
}

#[derive(Default)]
pub struct Declarations<'a> {
    pub sorts: Vec<Token<'a>>,
    /// The lower sort, and the upper one.
    pub subsorts: Vec<(Token<'a>, Token<'a>)>,
    pub operators: Vec<OperatorText<'a>>,
    pub variables: Vec<(Token<'a>, TypeName<'a>)>,
}

/// The rest of a statement. Its period is never passed.
struct Cursor<'a, 't> {
    source: &'t Source,
    rest: &'t [Token<'a>],
}

impl<'a> Declarations<'a> {
    pub fn read(module: &ModuleText<'a>) -> Result<Declarations<'a>, Diagnostic> {
        let mut all = Declarations::default();
        for statement in &module.statements {
            let (keyword, source) = (statement[0], module.source);
            let mut cursor = Cursor { source, rest: &statement[1..] };
            match keyword.text {
                "sort" | "sorts" => all.sorts.extend(cursor.sorts()?),
                "subsort" | "subsorts" => {
                    let mut lower = cursor.sorts()?;
                    cursor.expect("<")?;
                    loop {
                        let upper = cursor.sorts()?;
                        all.subsorts
                            .extend(lower.iter().flat_map(|&a| upper.iter().map(move |&b| (a, b))));
                        lower = upper;
                        if !cursor.eat("<") {
                            break;
                        }
                    }
                }
                "var" | "vars" => {
                    let names = cursor.before_colon()?;
                    if let Some(odd) = names.iter().find(|name| name.text.starts_with(is_special)) {
                        return Err(odd.expected(source, "the name of a variable"));
                    }
                    let sort = cursor.type_name()?;
                    all.variables.extend(names.iter().map(|&name| (name, sort)));
                }
                "op" | "ops" => all.operators.extend(cursor.operators(keyword.text == "ops")?),
                "eq" | "ceq" | "cq" => continue,
                import if IMPORTS.contains(&import) => continue,
                "mb" | "cmb" => {
                    return Err(unsupported(
                        source,
                        keyword.start,
                        "membership axioms (`mb`, `cmb`) are",
                    ));
                }
                other => {
                    return Err(unsupported(
                        source,
                        keyword.start,
                        &format!("the statement {} is", cite(other)),
                    ));
                }
            }
            if !cursor.at_end() {
                return Err(cursor.rest[0].expected(source, "` .`"));
            }
        }
        Ok(all)
    }
}

impl<'a, 't> Cursor<'a, 't> {
    fn at_end(&self) -> bool {
        self.rest.len() == 1
    }

    fn next(&mut self, wanted: &str) -> Result<Token<'a>, Diagnostic> {
        let token = self.rest[0];
        if self.at_end() {
            return Err(token.expected(self.source, wanted));
        }
        self.rest = &self.rest[1..];
        Ok(token)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest[0].text == text && self.next(text).is_ok()
    }

    fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.eat(text) { Ok(()) } else { Err(self.rest[0].expected(self.source, &cite(text))) }
    }

    fn sort(&mut self) -> Result<Token<'a>, Diagnostic> {
        let token = self.next("a sort")?;
        let reserved = [
            "<", "->", "~>", "op", "ops", "sort", "sorts", "subsort", "subsorts", "var", "vars",
            "eq",
        ];
        if token.text.starts_with(is_special)
            || token.text.contains([':', '.'])
            || reserved.contains(&token.text)
        {
            return Err(token.expected(self.source, "a sort"));
        } else if self.rest[0].text == "{" {
            return Err(unsupported(self.source, self.rest[0].start, "parameterised sorts are"));
        }
        Ok(token)
    }

    /// One or more, up to `<` or the end.
    fn sorts(&mut self) -> Result<Vec<Token<'a>>, Diagnostic> {
        let mut sorts = vec![self.sort()?];
        while !self.at_end() && self.rest[0].text != "<" {
            sorts.push(self.sort()?);
        }
        Ok(sorts)
    }

    fn type_name(&mut self) -> Result<TypeName<'a>, Diagnostic> {
        let is_kind = self.eat("[");
        let sort = self.sort()?;
        if is_kind {
            while self.eat(",") {
                self.sort()?;
            }
            self.expect("]")?;
        }
        Ok(TypeName { sort, is_kind })
    }

    /// The tokens before a colon that is outside parentheses, of which there is at least one.
    fn before_colon(&mut self) -> Result<&'t [Token<'a>], Diagnostic> {
        let mut depth = 0;
        let colon = self.rest.iter().position(|token| {
            depth += token.nesting();
            depth == 0 && token.text == ":"
        });
        let Some(colon @ 1..) = colon else {
            let error =
                self.source.syntax_error(self.rest[0].start, "expected a name, and then ` : `");
            return Err(error.with_help("the colon needs a space on each side"));
        };
        let names = &self.rest[..colon];
        self.rest = &self.rest[colon + 1..];
        Ok(names)
    }

    fn operators(&mut self, several: bool) -> Result<Vec<OperatorText<'a>>, Diagnostic> {
        let names = self.before_colon()?;
        let mut args = Vec::new();
        while !matches!(self.rest[0].text, "->" | "~>") && !self.at_end() {
            args.push(self.type_name()?);
        }
        let partial = self.next("`->`")?.text == "~>";
        let mut result = self.type_name()?;
        args.iter_mut().chain([&mut result]).for_each(|name| name.is_kind |= partial);
        let mut operator = OperatorText {
            name: String::new(),
            start: names[0].start,
            args,
            result,
            attributes: Some(Attributes::default()),
            metadata: None,
        };
        if self.eat("[") {
            self.attributes(&mut operator)?;
        }
        let mut depth = 0;
        let groups = names.chunk_by(|a, b| {
            depth += a.nesting();
            !several || depth > 0 || a.end() == b.start
        });
        groups.map(|group| self.named(&operator, group)).collect()
    }

    fn named(
        &self,
        operator: &OperatorText<'a>,
        tokens: &[Token],
    ) -> Result<OperatorText<'a>, Diagnostic> {
        let mut depth = 0;
        let first_close = tokens.iter().position(|token| {
            depth += token.nesting();
            depth == 0
        });
        let wrapped = tokens.len() > 2 && first_close == Some(tokens.len() - 1);
        let inner = if wrapped { &tokens[1..tokens.len() - 1] } else { tokens };
        let parts: Vec<&str> = inner.iter().flat_map(|token| pieces(token.text)).collect();
        let (name, start) = (canonical_name(&parts), tokens[0].start);
        let holes = parts.iter().filter(|&&part| part == "_").count();
        if parts.is_empty() || parts == ["_"] {
            return Err(self
                .source
                .input_error(start, "an operator needs a name, or two underscores"));
        } else if holes > 0 && holes != operator.args.len() {
            let has = count_arguments(operator.args.len());
            let message =
                format!("{} has {has}, so it needs as many underscores, or none", cite(&name));
            return Err(self.source.input_error(start, message));
        }
        Ok(OperatorText { name, start, ..operator.clone() })
    }

    /// The tokens between parentheses.
    fn list(&mut self) -> Result<Vec<Token<'a>>, Diagnostic> {
        self.expect("(")?;
        let mut tokens = Vec::new();
        while !self.eat(")") {
            tokens.push(self.next("`)`")?);
        }
        Ok(tokens)
    }

    fn number(&self, token: Token, most: usize) -> Result<usize, Diagnostic> {
        let number = token.text.parse().ok().filter(|&number| number <= most);
        number.ok_or_else(|| token.expected(self.source, &format!("a number from 0 to {most}")))
    }

    fn attributes(&mut self, operator: &mut OperatorText<'a>) -> Result<(), Diagnostic> {
        let (mut all, mut ditto, arity) = (Attributes::default(), false, operator.args.len());
        while !self.eat("]") {
            let word = self.next("`]`")?;
            let is_repeated = match word.text {
                "id:" | "identity:" | "left" | "right" => all.identity != [None; 2],
                "prec" | "precedence" => all.precedence.is_some(),
                "gather" => all.gather.is_some(),
                "strat" | "strategy" => all.strategy.is_some(),
                _ => false,
            };
            if is_repeated {
                let message = format!("{} repeats an attribute of this operator", cite(word.text));
                return Err(self.source.input_error(word.start, message));
            }
            match word.text {
                "ctor" | "constructor" | "memo" => {}
                "ditto" => ditto = true,
                // These govern printing and rewrite rules, not equations.
                "frozen" if self.rest[0].text != "(" => {}
                "frozen" | "format" => drop(self.list()?),
                "assoc" | "associative" => all.associative = true,
                "comm" | "commutative" => all.commutative = true,
                "id:" | "identity:" | "left" | "right" => {
                    if !word.text.ends_with(':') && !self.eat("identity:") {
                        self.expect("id:")?;
                    }
                    let constant = self.next("a constant")?;
                    if constant.text.starts_with(is_special) || self.rest[0].text == "(" {
                        return Err(unsupported(
                            self.source,
                            constant.start,
                            "an identity that is not a plain constant is",
                        ));
                    }
                    for side in (0..2).filter(|&side| word.text != ["right", "left"][side]) {
                        all.identity[side] = Some(constant.text);
                    }
                }
                "prec" | "precedence" => {
                    let token = self.next("a precedence")?;
                    all.precedence = Some(self.number(token, MAX_PRECEDENCE as usize)? as i32);
                }
                "gather" => {
                    let list = self.list()?;
                    if list.len() != arity
                        || list.iter().any(|t| !["e", "E", "&"].contains(&t.text))
                    {
                        let message = "`gather` needs one of `e`, `E` and `&` for each argument";
                        return Err(self.source.input_error(word.start, message));
                    }
                    all.gather = Some(list.iter().map(|token| token.text).collect());
                }
                "strat" | "strategy" => {
                    let order = self.list()?.into_iter().map(|token| self.number(token, arity));
                    all.strategy = Some(order.collect::<Result<_, _>>()?);
                }
                "metadata" => {
                    let string = self.next("a string")?;
                    let inner =
                        string.text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
                    operator.metadata =
                        Some(inner.ok_or_else(|| string.expected(self.source, "a string"))?);
                }
                "idem" | "idempotent" | "iter" | "iterated" | "special" | "poly"
                | "polymorphic" | "config" | "object" | "obj" | "msg" | "message" | "latex" => {
                    return Err(unsupported(
                        self.source,
                        word.start,
                        &format!("the attribute {} is", cite(word.text)),
                    ));
                }
                _ => return Err(word.expected(self.source, "an attribute, or `]`")),
            }
        }
        if ditto && all != Attributes::default() {
            return Err(self
                .source
                .input_error(operator.start, "`ditto` stands for the other attributes"));
        }
        operator.attributes = (!ditto).then_some(all);
        Ok(())
    }
}
