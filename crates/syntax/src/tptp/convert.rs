//! From the `tptp` crate's trees to sorted formulas over a signature.

use hashbrown::HashMap;
use tptp::common::{self, NonassocConnective};
use tptp::fof::{
    self, AtomicFormula, BinaryAssoc, BinaryFormula, DefinedAtomicFormula, DefinedPlainTerm,
    DefinedTerm, FunctionTerm, LogicFormula, PlainTerm, UnaryFormula, UnitFormula, UnitaryFormula,
};
use unfail_logic::{Binder, Connective, Formula, MAX_FORMULA_DEPTH, Quantifier};
use unfail_term::{Cell, Equation, Signature, Sort, Symbol, SymbolInfo, SymbolKind, TermBuf};

use super::grammar::Masked;
use super::types::{Types, beyond, find_object, word};
use crate::diagnostic::{cite, count_arguments};
use crate::read::{formula_too_deep, term_too_deep};
use crate::scope::{Scope, find_symbol, is_predicate, symbols_named};
use crate::slips::Warnings;
use crate::{Diagnostic, MAX_TERM_DEPTH};

/// `$distinct` is written out as disequations, of at most this many symbols in all.
const MOST_DISTINCT_CELLS: usize = 1_000_000;

type Converted<T> = Result<T, Diagnostic>;

/// Converts one formula. It recurses no deeper than the crate did, on the same stack.
pub struct Converter<'c> {
    pub masked: &'c Masked<'c>,
    pub signature: &'c mut Signature,
    pub types: &'c Types,
    pub warnings: &'c mut Warnings,
    pub scope: &'c mut Scope,
    /// The sorts of bound variables, by their offset.
    pub sorts: HashMap<usize, Sort>,
    /// Whether variables need no quantifier.
    pub open: bool,
    pub depth: usize,
}

impl Converter<'_> {
    pub fn logic(&mut self, formula: &LogicFormula) -> Converted<Formula> {
        match formula {
            LogicFormula::Unary(unary) => self.unary(unary),
            LogicFormula::Unitary(unitary) => self.unitary(unitary),
            LogicFormula::Binary(BinaryFormula::Assoc(BinaryAssoc::And(parts))) => parts
                .0
                .iter()
                .map(|part| self.part(part))
                .collect::<Converted<_>>()
                .map(Formula::And),
            LogicFormula::Binary(BinaryFormula::Assoc(BinaryAssoc::Or(parts))) => parts
                .0
                .iter()
                .map(|part| self.part(part))
                .collect::<Converted<_>>()
                .map(Formula::Or),
            LogicFormula::Binary(BinaryFormula::Nonassoc(binary)) => {
                let connective = match binary.op {
                    NonassocConnective::LRImplies => Connective::Implies,
                    NonassocConnective::RLImplies => Connective::ImpliedBy,
                    NonassocConnective::Equivalent => Connective::Iff,
                    NonassocConnective::NotEquivalent => Connective::Xor,
                    NonassocConnective::NotOr => Connective::Nor,
                    NonassocConnective::NotAnd => Connective::Nand,
                };
                Ok(Formula::binary(connective, self.part(&binary.left)?, self.part(&binary.right)?))
            }
        }
    }

    /// What stands under a connective or a quantifier.
    fn part(&mut self, formula: &UnitFormula) -> Converted<Formula> {
        if self.depth == MAX_FORMULA_DEPTH {
            return Err(formula_too_deep(self.masked.source, self.masked.start));
        }
        self.depth += 1;
        let part = match formula {
            UnitFormula::Unary(unary) => self.unary(unary),
            UnitFormula::Unitary(unitary) => self.unitary(unitary),
        };
        self.depth -= 1;
        part
    }

    fn unary(&mut self, formula: &UnaryFormula) -> Converted<Formula> {
        let positive = match formula {
            UnaryFormula::Unary(_, body) => self.part(body)?,
            UnaryFormula::InfixUnary(infix) => self.equation(&infix.left, &infix.right)?,
        };
        Ok(positive.negated())
    }

    fn unitary(&mut self, formula: &UnitaryFormula) -> Converted<Formula> {
        match formula {
            UnitaryFormula::Parenthesised(inner) => self.logic(inner),
            UnitaryFormula::Atomic(atomic) => self.atomic(atomic),
            UnitaryFormula::Quantified(quantified) => {
                let bind = |variable: &common::Variable| {
                    let sort = self.sorts.get(&self.masked.offset(variable.0.0));
                    self.scope.bind(variable.0.0, sort.copied().unwrap_or(Sort::INDIVIDUAL))
                };
                let binders: Vec<Binder> = quantified.bound.0.iter().map(bind).collect();
                let body = self.part(&quantified.formula)?;
                self.scope.unbind(&binders);
                let quantifier = match quantified.quantifier {
                    fof::Quantifier::Forall => Quantifier::Forall,
                    fof::Quantifier::Exists => Quantifier::Exists,
                };
                Ok(Formula::quantified(quantifier, binders, body))
            }
        }
    }

    fn atomic(&mut self, formula: &AtomicFormula) -> Converted<Formula> {
        match formula {
            AtomicFormula::Plain(plain) => {
                let mut atom = Vec::new();
                self.application(&plain.0, true, 0, &mut atom)?;
                Ok(Formula::predicate(self.signature, atom))
            }
            AtomicFormula::Defined(DefinedAtomicFormula::Infix(infix)) => {
                self.equation(&infix.left, &infix.right)
            }
            AtomicFormula::Defined(DefinedAtomicFormula::Plain(plain)) => match defined(&plain.0) {
                ("true", []) => Ok(Formula::Constant(true)),
                ("false", []) => Ok(Formula::Constant(false)),
                (name @ "distinct", args @ [_, ..]) => self.distinct(name, args),
                (name, _) => Err(self.misplaced(name)),
            },
            AtomicFormula::System(_) => Err(self.unsupported()),
        }
    }

    fn distinct(&mut self, name: &str, args: &[fof::Term]) -> Converted<Formula> {
        let (mut parts, mut cells) = (Vec::new(), 0);
        for (index, left) in args.iter().enumerate() {
            for right in &args[index + 1..] {
                let equation = self.equation(left, right)?;
                cells += equation.atoms().map(Equation::size).sum::<usize>();
                if cells > MOST_DISTINCT_CELLS {
                    let message = "`$distinct` has more arguments than the limit of 1000 constants";
                    return Err((self
                        .masked
                        .source
                        .input_error(self.masked.offset(name), message))
                    .with_help("objects in double quotes are distinct, however many they are"));
                }
                parts.push(equation.negated());
            }
        }
        Ok(Formula::all(parts))
    }

    fn equation(&mut self, left: &fof::Term, right: &fof::Term) -> Converted<Formula> {
        let (mut lhs, mut rhs) = (Vec::new(), Vec::new());
        // A free variable on the left takes its sort from the right.
        let hint = match (left, right) {
            (fof::Term::Variable(_), fof::Term::Function(function)) => self.result_sort(function),
            _ => None,
        };
        let sort = self.term(left, hint.unwrap_or(Sort::INDIVIDUAL), 0, &mut lhs)?;
        self.argument(right, sort, 0, &mut rhs)?;
        Ok(Formula::Atom(Equation { lhs, rhs, sort }))
    }

    fn result_sort(&self, function: &FunctionTerm) -> Option<Sort> {
        let symbol = match function {
            FunctionTerm::Plain(plain) => {
                let (name, args) = split(plain);
                find_symbol(self.signature, &self.masked.name(name), args.len(), false)?
            }
            FunctionTerm::Defined(DefinedTerm::Defined(common::DefinedTerm::Distinct(object))) => {
                find_object(self.signature, &self.masked.name(object.0))?
            }
            _ => return None,
        };
        Some(self.signature.info(symbol).result)
    }

    /// Appends a term that must have this sort.
    fn argument(
        &mut self,
        term: &fof::Term,
        wanted: Sort,
        depth: usize,
        out: &mut TermBuf,
    ) -> Converted<()> {
        let sort = self.term(term, wanted, depth, out)?;
        if sort == wanted { Ok(()) } else { Err(self.ill_sorted(term, sort, wanted)) }
    }

    /// Appends a term and returns its sort, which is `hint` for a new free variable.
    pub fn term(
        &mut self,
        term: &fof::Term,
        hint: Sort,
        depth: usize,
        out: &mut TermBuf,
    ) -> Converted<Sort> {
        let function = match term {
            fof::Term::Function(function) => &**function,
            fof::Term::Variable(variable) => {
                let binder = self.variable(variable.0.0, hint)?;
                out.push(Cell::var(binder.var));
                return Ok(binder.sort);
            }
        };
        match function {
            FunctionTerm::Plain(plain) => self.application(plain, false, depth, out),
            FunctionTerm::Defined(DefinedTerm::Defined(common::DefinedTerm::Distinct(object))) => {
                let name = self.masked.name(object.0);
                let object = find_object(self.signature, &name).unwrap_or_else(|| {
                    let info = SymbolInfo::function(&name, 0);
                    self.signature.intern(SymbolInfo { kind: SymbolKind::Distinct, ..info })
                });
                out.push(Cell::constant(object));
                Ok(self.signature.info(object).result)
            }
            FunctionTerm::Defined(DefinedTerm::Atomic(atomic)) => {
                Err(self.misplaced(defined(&atomic.0).0))
            }
            _ => Err(self.unsupported()),
        }
    }

    fn variable(&mut self, name: &str, hint: Sort) -> Converted<Binder> {
        match self.scope.find(name) {
            Some(binder) => Ok(binder),
            None if self.open => Ok(self.scope.bind_free(name, hint)),
            None => {
                let help = match self.scope.names.iter().any(|known| known == name) {
                    true => "a quantifier covers only the next unit: write `![X]: (… => …)`".into(),
                    false => format!("begin the formula with {}", cite(&format!("![{name}]:"))),
                };
                let message = format!("no quantifier binds the variable {}", cite(name));
                Err(self
                    .masked
                    .source
                    .input_error(self.masked.offset(name), message)
                    .with_help(help))
            }
        }
    }

    fn application(
        &mut self,
        term: &PlainTerm,
        predicate: bool,
        depth: usize,
        out: &mut TermBuf,
    ) -> Converted<Sort> {
        let (name, args) = split(term);
        if depth + usize::from(!args.is_empty()) > MAX_TERM_DEPTH {
            return Err(term_too_deep(self.masked.source, self.masked.offset(name)));
        }
        let symbol = self.symbol(name, args.len(), predicate)?;
        let start = out.len();
        out.push(Cell::constant(symbol));
        for (index, arg) in args.iter().enumerate() {
            self.argument(arg, self.signature.info(symbol).args[index], depth + 1, out)?;
        }
        out[start] = Cell::app(symbol, out.len() - start);
        Ok(self.signature.info(symbol).result)
    }

    /// A symbol that is not declared works on individuals.
    fn symbol(&mut self, part: &str, arity: usize, predicate: bool) -> Converted<Symbol> {
        let (source, at, name) =
            (self.masked.source, self.masked.offset(part), self.masked.name(part));
        if let Some(symbol) = find_symbol(self.signature, &name, arity, predicate) {
            return Ok(symbol);
        }
        let other = symbols_named(self.signature, &name).next();
        if let Some(other) = other.filter(|_| self.types.declared.contains(&*name)) {
            let (name, declared) = (cite(&name), self.signature.arity(other));
            let message = match is_predicate(self.signature, other) {
                true if declared == arity => return Err(beyond(source, at, "a formula as a term")),
                false if declared == arity => format!("{name} is a function, not a predicate"),
                _ => format!("{name} takes {}, not {arity}", count_arguments(declared)),
            };
            return Err(source.input_error(at, message).with_help("compare with its declaration"));
        }
        let result = if predicate { Sort::BOOLEAN } else { Sort::INDIVIDUAL };
        let symbol =
            self.signature.intern(SymbolInfo { result, ..SymbolInfo::function(&name, arity) });
        self.warnings.check_arity(source, at, self.signature, symbol);
        self.warnings.check_encoding(source, at, &name);
        Ok(symbol)
    }

    fn ill_sorted(&self, term: &fof::Term, found: Sort, wanted: Sort) -> Diagnostic {
        let head = match term {
            fof::Term::Variable(variable) => variable.0.0,
            fof::Term::Function(function) => match &**function {
                FunctionTerm::Plain(plain) => split(plain).0,
                FunctionTerm::Defined(DefinedTerm::Defined(common::DefinedTerm::Distinct(o))) => {
                    o.0
                }
                _ => return self.unsupported(),
            },
        };
        let [found, wanted] = [found, wanted].map(|sort| cite(self.signature.sort_name(sort)));
        let name = cite(&self.masked.name(head));
        let message = format!("{name} has the sort {found}, where {wanted} is needed");
        (self.masked.source.input_error(self.masked.offset(head), message))
            .with_help("a variable without a sort and a symbol without a declaration work on `$i`")
    }

    fn misplaced(&self, name: &str) -> Diagnostic {
        let what = format!("this use of `${name}`");
        beyond(self.masked.source, self.masked.offset(name) - 1, &what)
            .with_help("`$true`, `$false` and `$distinct(a, b)` are formulas, and not terms")
    }

    fn unsupported(&self) -> Diagnostic {
        beyond(self.masked.source, self.masked.start, "an interpreted symbol")
    }
}

fn split<'t, 'm>(term: &'t PlainTerm<'m>) -> (&'m str, &'t [fof::Term<'m>]) {
    match term {
        PlainTerm::Constant(constant) => (word(&constant.0.0), &[]),
        PlainTerm::Function(functor, args) => (word(&functor.0), &args.0),
    }
}

/// The name without its `$`, and the arguments.
fn defined<'t, 'm>(term: &'t DefinedPlainTerm<'m>) -> (&'m str, &'t [fof::Term<'m>]) {
    match term {
        DefinedPlainTerm::Constant(constant) => (constant.0.0.0.0.0, &[]),
        DefinedPlainTerm::Function(functor, args) => (functor.0.0.0.0, &args.0),
    }
}
