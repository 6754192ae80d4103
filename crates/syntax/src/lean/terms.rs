//! Terms and formulas in Lean's syntax. An atom is a proposition, and `$true` is `True`.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use unfail_logic::{Binder, Connective, Formula, Quantifier, with_stack};
use unfail_term::{Equation, Signature, Sort, Symbol, SymbolKind, Term, TermExt, Var};

use super::names::{Named, Names};

/// What each variable in scope is written as.
pub type Scope = BTreeMap<Var, String>;

/// Writes over one signature, and notes what it has mentioned.
pub struct Speller<'a> {
    pub signature: &'a Signature,
    pub names: &'a RefCell<Names>,
    symbols: RefCell<BTreeMap<Symbol, String>>,
    /// The sorts of which some element was wanted.
    pub inhabited: RefCell<BTreeSet<Sort>>,
}

/// `head` with its arguments, fit to be an argument itself.
pub fn apply(head: &str, args: impl IntoIterator<Item = String>) -> String {
    let args: String = args.into_iter().map(|arg| format!(" {arg}")).collect();
    if args.is_empty() { head.to_owned() } else { format!("({head}{args})") }
}

/// Without the parentheses that [`apply`] gives.
pub fn bare(text: &str) -> &str {
    text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or(text)
}

impl<'a> Speller<'a> {
    pub fn new(signature: &'a Signature, names: &'a RefCell<Names>) -> Speller<'a> {
        Speller { signature, names, symbols: RefCell::default(), inhabited: RefCell::default() }
    }

    pub fn local(&self, name: &str) -> String {
        self.names.borrow_mut().local(name)
    }

    pub fn sort(&self, sort: Sort) -> String {
        match sort {
            Sort::BOOLEAN => "Prop".to_owned(),
            _ => {
                self.names.borrow_mut().get(Named::Sort(self.signature.sort_name(sort).to_owned()))
            }
        }
    }

    pub fn sorts_of(&self, symbol: Symbol) -> impl Iterator<Item = Sort> + use<'a> {
        let info = self.signature.info(symbol);
        info.args.iter().copied().chain([info.result])
    }

    pub fn type_of(&self, symbol: Symbol) -> String {
        Vec::from_iter(self.sorts_of(symbol).map(|sort| self.sort(sort))).join(" → ")
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        let info = self.signature.info(symbol);
        if info.kind == SymbolKind::True {
            return "True".to_owned();
        }
        self.symbols.borrow_mut().entry(symbol).or_insert_with(|| self.name(symbol)).clone()
    }

    fn name(&self, symbol: Symbol) -> String {
        let kind = self.type_of(symbol);
        self.names.borrow_mut().symbol(self.signature.info(symbol), &kind)
    }

    /// Gives a symbol its name before a hypothesis or a variable can take it.
    pub fn reserve(&self, symbol: Symbol) {
        self.name(symbol);
    }

    pub fn mentioned(&self) -> Vec<Symbol> {
        self.symbols.borrow().keys().copied().collect()
    }

    /// For a variable whose value does not matter.
    pub fn element(&self, sort: Sort) -> String {
        if sort == Sort::BOOLEAN {
            return "True".to_owned();
        }
        self.inhabited.borrow_mut().insert(sort);
        self.local(&format!("some_{}", self.sort(sort)))
    }

    /// Fit to be an argument.
    pub fn term(&self, term: &Term, sort: Sort, scope: &Scope) -> String {
        let (mut out, mut sorts, mut ends) = (String::new(), vec![sort], Vec::new());
        for (at, cell) in term.iter().enumerate() {
            let sort = sorts.pop().unwrap_or(sort);
            out.push_str(if at > 0 { " " } else { "" });
            if cell.size() > 1 {
                out.push('(');
                ends.push(at + cell.size());
            }
            if let Some(symbol) = cell.as_symbol() {
                sorts.extend(self.signature.info(symbol).args.iter().rev());
                out.push_str(&self.symbol(symbol));
            } else {
                let name = cell.as_var().and_then(|var| scope.get(&var).cloned());
                out.push_str(&name.unwrap_or_else(|| self.element(sort)));
            }
            while ends.pop_if(|end| *end == at + 1).is_some() {
                out.push(')');
            }
        }
        out
    }

    pub fn equation(&self, equation: &Equation, scope: &Scope) -> String {
        let [lhs, rhs] = equation.sides().map(|side| self.term(side, equation.sort, scope));
        format!("{} = {}", bare(&lhs), bare(&rhs))
    }

    /// Whether it says that its left side is true.
    pub fn is_predicate(&self, atom: &Equation) -> bool {
        atom.rhs.root().is_some_and(|root| self.signature.info(root).kind == SymbolKind::True)
    }

    /// ` (x y : α) (n : nat)`
    pub fn binders(&self, binders: &[Binder], scope: &Scope) -> String {
        let group = |group: &[Binder]| {
            let names = Vec::from_iter(group.iter().map(|binder| &scope[&binder.var][..]));
            format!(" ({} : {})", names.join(" "), self.sort(group[0].sort))
        };
        binders.chunk_by(|a, b| a.sort == b.sort).map(group).collect()
    }

    /// A name for each variable, by its number.
    pub fn scope(&self, names: &[String]) -> Scope {
        let vars: Vec<Var> = (0..names.len() as u32).map(Var).collect();
        let names = unfail_logic::distinct_names(&vars, names);
        vars.into_iter().zip(names.iter().map(|name| self.local(name))).collect()
    }

    /// `scope` has the variables that the formula binds, too.
    pub fn formula(&self, formula: &Formula, scope: &Scope) -> String {
        let part = |part: &Formula| match part {
            Formula::Constant(_) | Formula::Atom(_) | Formula::Not(_) => self.formula(part, scope),
            _ => format!("({})", self.formula(part, scope)),
        };
        let joined = |sign| Vec::from_iter(formula.parts().map(part)).join(sign);
        with_stack(|| match formula {
            Formula::Constant(value) => if *value { "True" } else { "False" }.to_owned(),
            Formula::Atom(atom) if self.is_predicate(atom) => {
                bare(&self.term(&atom.lhs, atom.sort, scope)).to_owned()
            }
            Formula::Atom(atom) => self.equation(atom, scope),
            Formula::Not(body) => format!("¬ {}", part(body)),
            Formula::And(_) => joined(" ∧ "),
            Formula::Or(_) => joined(" ∨ "),
            Formula::Binary(Connective::Implies, ..) => joined(" → "),
            Formula::Binary(Connective::ImpliedBy, left, right) => {
                format!("{} → {}", part(right), part(left))
            }
            Formula::Binary(Connective::Iff, ..) => joined(" ↔ "),
            Formula::Binary(Connective::Xor, ..) => format!("¬ ({})", joined(" ↔ ")),
            Formula::Binary(Connective::Nand, ..) => format!("¬ ({})", joined(" ∧ ")),
            Formula::Binary(Connective::Nor, ..) => format!("¬ ({})", joined(" ∨ ")),
            Formula::Quantified(quantifier, binders, body) => {
                let sign = if *quantifier == Quantifier::Forall { '∀' } else { '∃' };
                let list = self.binders(binders, scope);
                let is_uniform = binders.iter().all(|binder| binder.sort == binders[0].sort);
                let list = if is_uniform { bare(&list[1..]) } else { &list[1..] };
                format!("{sign} {list}, {}", self.formula(body, scope))
            }
        })
    }
}
