//! From a statement's tree to a formula over a signature.

use unfail_logic::{Connective, Dialect, Formula, MAX_FORMULA_DEPTH, Quantifier, with_stack};
use unfail_term::{
    Cell, Deadline, Equation, Signature, Sort, Symbol, SymbolInfo, SymbolKind, TermBuf,
};

use super::lexer::{Lexer, is_special, unexpected};
use super::parser::{Node, parse};
use super::table::{CONS, Meaning, NIL, is_variable};
use crate::diagnostic::{cite, count_arguments};
use crate::read::{formula_too_deep, term_too_deep};
use crate::scope::{Scope, find_symbol};
use crate::slips::Warnings;
use crate::{Diagnostic, MAX_TERM_DEPTH, Source};

/// A list of distinct terms is written out as disequations, of at most this many symbols in all.
const MOST_DISTINCT_CELLS: usize = 1_000_000;

/// Beside `label`. They are for the search, or for printing.
const ATTRIBUTES: [&str; 5] = ["answer", "action", "action2", "bsub_hint_wt", "props"];

type Converted<T> = Result<T, Diagnostic>;

/// Converts one statement.
pub struct Converter<'c> {
    pub source: &'c Source,
    pub dialect: &'c Dialect,
    pub nodes: &'c [Node<'c>],
    pub signature: &'c mut Signature,
    pub scope: &'c mut Scope,
    pub warnings: &'c mut Warnings,
    /// As Mace4 has it.
    pub numerals_are_elements: bool,
}

impl<'c> Converter<'c> {
    fn root(&self) -> &'c Node<'c> {
        &self.nodes[self.nodes.len() - 1]
    }

    fn arg(&self, node: &Node, index: usize) -> &'c Node<'c> {
        &self.nodes[node.args[index]]
    }

    fn meaning(&self, node: &Node) -> Option<Meaning> {
        let meaning = Meaning::of(self.dialect, &node.name)?;
        let fits = !meaning.is_quantifier() && meaning.arity() == node.args.len();
        (fits || node.is_quantifier).then_some(meaning)
    }

    /// The operands of a chain of one connective, however it is grouped.
    fn chain(&self, node: &'c Node<'c>, meaning: Meaning) -> Vec<&'c Node<'c>> {
        let (mut pending, mut operands) = (vec![node], Vec::new());
        while let Some(node) = pending.pop() {
            match self.meaning(node) == Some(meaning) {
                true => pending.extend([self.arg(node, 1), self.arg(node, 0)]),
                false => operands.push(node),
            }
        }
        operands
    }

    /// The formula, with its variables left free, and its first label.
    pub fn statement(&mut self) -> Converted<(Formula, Option<String>)> {
        let (parts, mut label) = (self.chain(self.root(), Meaning::Attribute), None);
        let formula = self.formula(parts[0], 0)?;
        for &attribute in &parts[1..] {
            match (&*attribute.name, &attribute.args[..]) {
                ("label", &[text]) if self.nodes[text].args.is_empty() => {
                    let text = self.nodes[text].name.trim_matches('"');
                    label = label.or((!text.is_empty()).then(|| text.to_owned()));
                }
                ("label", [_]) => {}
                (name, [_]) if ATTRIBUTES.contains(&name) => {}
                (name, _) => {
                    let message = format!("{} is no attribute that Unfail knows", cite(name));
                    return Err((self.source.inappropriate(attribute.start, message)).with_help(
                        "write `# label(name)` or `# answer(term)`; a comment begins with `%`",
                    ));
                }
            }
        }
        Ok((formula, label))
    }

    /// The disequations that a member of `list(distinct)` stands for.
    pub fn distinct(&mut self) -> Converted<Formula> {
        let (mut node, mut terms) = (self.root(), Vec::new());
        while node.name == CONS && node.args.len() == 2 {
            let member = self.arg(node, 0);
            terms.push(self.whole_term(member)?);
            if let Some(name) = self.scope.names.first() {
                let message = format!("{} is a variable, and cannot be kept distinct", cite(name));
                return Err((self.source.input_error(member.start, message))
                    .with_help("begin the name of a constant with another letter"));
            }
            node = self.arg(node, 1);
        }
        if node.name != NIL || !node.args.is_empty() {
            return Err((self.source.syntax_error(node.start, "expected a list of terms"))
                .with_help("write `[a, b, c].`"));
        }
        if terms.iter().map(Vec::len).sum::<usize>() * terms.len() > MOST_DISTINCT_CELLS {
            let message = "the list is longer than the limit of 1000 constants";
            return Err((self.source.input_error(node.start, message))
                .with_help("in TPTP, objects in double quotes are distinct, however many"));
        }
        let pairs = (0..terms.len()).flat_map(|i| (i + 1..terms.len()).map(move |j| (i, j)));
        let apart = |(i, j): (usize, usize)| {
            Formula::Atom(Equation::new(terms[i].clone(), terms[j].clone())).negated()
        };
        Ok(Formula::all(pairs.map(apart).collect()))
    }

    fn formula(&mut self, node: &'c Node<'c>, depth: usize) -> Converted<Formula> {
        if depth > MAX_FORMULA_DEPTH {
            return Err(formula_too_deep(self.source, node.start));
        }
        let Some(meaning) = self.meaning(node) else { return self.atom(node) };
        let part = |this: &mut Self, part| with_stack(|| this.formula(part, depth + 1));
        let connective = match meaning {
            Meaning::True | Meaning::False => {
                return Ok(Formula::Constant(meaning == Meaning::True));
            }
            Meaning::Not => return Ok(part(self, self.arg(node, 0))?.negated()),
            Meaning::And | Meaning::Or => {
                let parts = self.chain(node, meaning).into_iter().map(|node| part(self, node));
                let join = if meaning == Meaning::And { Formula::And } else { Formula::Or };
                return parts.collect::<Converted<_>>().map(join);
            }
            Meaning::All | Meaning::Exists => {
                let (mut binders, mut body) = (Vec::new(), node);
                while self.meaning(body) == Some(meaning) {
                    binders.push(self.scope.bind(&self.arg(body, 0).name, Sort::INDIVIDUAL));
                    body = self.arg(body, 1);
                }
                let body = part(self, body)?;
                self.scope.unbind(&binders);
                let is_all = meaning == Meaning::All;
                let quantifier = if is_all { Quantifier::Forall } else { Quantifier::Exists };
                return Ok(Formula::quantified(quantifier, binders, body));
            }
            Meaning::Equal | Meaning::Unequal => {
                let lhs = self.whole_term(self.arg(node, 0))?;
                let atom = Formula::Atom(Equation::new(lhs, self.whole_term(self.arg(node, 1))?));
                return Ok(if meaning == Meaning::Equal { atom } else { atom.negated() });
            }
            Meaning::Attribute => return Err(self.inner_attribute(node)),
            Meaning::Implies => Connective::Implies,
            Meaning::ImpliedBy => Connective::ImpliedBy,
            Meaning::Iff => Connective::Iff,
        };
        let left = part(self, self.arg(node, 0))?;
        Ok(Formula::binary(connective, left, part(self, self.arg(node, 1))?))
    }

    fn atom(&mut self, node: &'c Node<'c>) -> Converted<Formula> {
        let (name, fault) = (cite(&node.name), |text| self.source.syntax_error(node.start, text));
        if self.is_variable(node) {
            return Err(fault(format!("{name} is a variable, and not a formula")).with_help(
                "rename a proposition that begins like a variable; a connective that is meant \
                 as a function needs parentheses, as in `(x | y) = z`",
            ));
        }
        if let Some(meaning) = Meaning::of(self.dialect, &node.name) {
            let help = match meaning.is_quantifier() {
                true => format!("write `{} x (…)`", node.name),
                false => format!("it takes {}", count_arguments(meaning.arity())),
            };
            return Err(fault(format!("{name} is no predicate")).with_help(help));
        }
        let mut atom = Vec::new();
        let symbol = self.symbol(node, Sort::BOOLEAN)?;
        self.application(symbol, node, 0, &mut atom)?;
        Ok(Formula::predicate(self.signature, atom))
    }

    fn is_variable(&self, node: &Node) -> bool {
        node.args.is_empty()
            && (is_variable(self.dialect, &node.name) || self.scope.find(&node.name).is_some())
    }

    fn whole_term(&mut self, node: &'c Node<'c>) -> Converted<TermBuf> {
        let mut term = Vec::new();
        self.term(node, 0, &mut term).map(|()| term)
    }

    fn term(&mut self, node: &'c Node<'c>, depth: usize, out: &mut TermBuf) -> Converted<()> {
        if node.is_quantifier {
            return Err((self.source.inappropriate(node.start, "a quantifier stands in a term"))
                .with_help("it belongs before the formula, as in `all x (f(x) = a)`"));
        }
        if self.meaning(node) == Some(Meaning::Attribute) {
            return Err(self.inner_attribute(node));
        }
        if !self.is_variable(node) {
            let symbol = self.symbol(node, Sort::INDIVIDUAL)?;
            return self.application(symbol, node, depth, out);
        }
        let binder = self.scope.find(&node.name).unwrap_or_else(|| {
            self.check_variable(node);
            self.scope.bind_free(&node.name, Sort::INDIVIDUAL)
        });
        out.push(Cell::var(binder.var));
        Ok(())
    }

    fn application(
        &mut self,
        symbol: Symbol,
        node: &'c Node<'c>,
        depth: usize,
        out: &mut TermBuf,
    ) -> Converted<()> {
        if depth + usize::from(!node.args.is_empty()) > MAX_TERM_DEPTH {
            return Err(term_too_deep(self.source, node.start));
        }
        let start = out.len();
        out.push(Cell::constant(symbol));
        for index in 0..node.args.len() {
            with_stack(|| self.term(self.arg(node, index), depth + 1, out))?;
        }
        out[start] = Cell::app(symbol, out.len() - start);
        Ok(())
    }

    fn symbol(&mut self, node: &Node, result: Sort) -> Converted<Symbol> {
        let (name, arity, is_predicate) = (&*node.name, node.args.len(), result == Sort::BOOLEAN);
        if name.starts_with(|c: char| c.is_ascii_digit()) && name.contains('.') {
            return Err((self.source.syntax_error(node.start, "a fraction is no symbol"))
                .with_help("put it in double quotes"));
        }
        let is_element = self.numerals_are_elements && arity == 0 && !is_predicate;
        if is_element && name.bytes().all(|byte| byte.is_ascii_digit()) {
            let number: u16 = name.parse().map_err(|_| {
                (self.source.input_error(node.start, "no domain has so many elements"))
                    .with_help("a numeral is that element; a constant begins with a letter")
            })?;
            let info = SymbolInfo::function(&number.to_string(), 0);
            return Ok(self.signature.intern(SymbolInfo { kind: SymbolKind::Distinct, ..info }));
        }
        if let Some(symbol) = find_symbol(self.signature, name, arity, is_predicate) {
            return Ok(symbol);
        }
        let info = SymbolInfo { result, ..SymbolInfo::function(name, arity) };
        let symbol = self.signature.intern(info);
        // Minus is rightly both unary and binary.
        if !is_special(name) || is_predicate {
            self.warnings.check_arity(self.source, node.start, self.signature, symbol);
        }
        self.warnings.check_encoding(self.source, node.start, name);
        if is_predicate && ["==", "=", "!="].contains(&name) {
            let equal = cite(Meaning::Equal.symbol(self.dialect));
            self.warn(node, "a relation like any other", format!("equality is written {equal}"));
        } else if self.dialect.has_prolog_variables && arity == 0 && name.starts_with('_') {
            self.warn(node, "a constant", "a variable begins with A to Z".to_owned());
        }
        Ok(symbol)
    }

    /// `zero` and `unit` begin like variables.
    fn check_variable(&mut self, node: &Node) {
        let is_word = node.name.len() > 2 && node.name.bytes().all(|b| b.is_ascii_lowercase());
        if is_word && node.name.contains(|c| c < 'u') {
            let help = "a free name that begins with u to z is one; rename it if it is a constant";
            self.warn(node, "a variable", help.to_owned());
        }
    }

    fn warn(&mut self, node: &Node, what: &str, help: String) {
        let message = format!("{} is read as {what}", cite(&node.name));
        if !self.warnings.list.iter().any(|earlier| earlier.message == message) {
            self.warnings.add(|| self.source.warning(node.start, message).with_help(help));
        }
    }

    fn inner_attribute(&self, node: &Node) -> Diagnostic {
        (self.source.syntax_error(node.start, "an attribute stands inside a formula"))
            .with_help("put it after the whole formula, just before the full stop")
    }
}

/// Reads a source that is one term.
pub fn read_term(
    source: &Source,
    dialect: &Dialect,
    signature: &mut Signature,
    scope: &mut Scope,
) -> Converted<TermBuf> {
    read_alone(source, dialect, signature, scope, |this| this.whole_term(this.root()))
}

/// Reads a source that is one formula, and leaves its variables free.
pub fn read_formula(
    source: &Source,
    dialect: &Dialect,
    signature: &mut Signature,
    scope: &mut Scope,
) -> Converted<Formula> {
    read_alone(source, dialect, signature, scope, |this| Ok(this.statement()?.0))
}

fn read_alone<T>(
    source: &Source,
    dialect: &Dialect,
    signature: &mut Signature,
    scope: &mut Scope,
    convert: impl FnOnce(&mut Converter) -> Converted<T>,
) -> Converted<T> {
    let mut lexer = Lexer::new(source);
    let nodes = &parse(source, dialect, lexer.up_to_stop(&Deadline::never())?)?;
    let next = lexer.up_to_stop(&Deadline::never())?[0];
    if !next.text.is_empty() {
        return Err(unexpected(source, next, "the end").with_help("give one at a time"));
    }
    let (warnings, numerals_are_elements) = (&mut Warnings::default(), false);
    convert(&mut Converter {
        source,
        dialect,
        nodes,
        signature,
        scope,
        warnings,
        numerals_are_elements,
    })
}
