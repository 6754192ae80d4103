//! The variables of one formula, and its symbols.

use hashbrown::HashMap;
use unfail_logic::Binder;
use unfail_term::{Signature, Sort, Symbol, SymbolKind, Var};

/// Gives each binder a variable of its own.
#[derive(Default)]
pub struct Scope {
    /// The name of each variable.
    pub names: Vec<String>,
    /// The variables that were used without a quantifier.
    pub free: Vec<Binder>,
    /// For each name, its binders from the outermost to the innermost.
    visible: HashMap<String, Vec<Binder>>,
}

impl Scope {
    pub fn find(&self, name: &str) -> Option<Binder> {
        self.visible.get(name)?.last().copied()
    }

    pub fn bind(&mut self, name: &str, sort: Sort) -> Binder {
        let binder = Binder { var: Var(self.names.len() as u32), sort };
        self.names.push(name.to_owned());
        self.visible.entry_ref(name).or_default().push(binder);
        binder
    }

    /// Binds a name that [`find`](Self::find) does not know, for the rest of the formula.
    pub fn bind_free(&mut self, name: &str, sort: Sort) -> Binder {
        let binder = self.bind(name, sort);
        self.free.push(binder);
        binder
    }

    pub fn unbind(&mut self, binders: &[Binder]) {
        for binder in binders {
            self.visible.get_mut(&self.names[binder.var.index()]).and_then(Vec::pop);
        }
    }
}

/// The functions and predicates that a name stands for.
pub fn symbols_named<'a>(
    signature: &'a Signature,
    name: &str,
) -> impl Iterator<Item = Symbol> + use<'a> {
    signature.named(name).iter().copied().filter(|&symbol| {
        !matches!(signature.info(symbol).kind, SymbolKind::Distinct | SymbolKind::True)
    })
}

pub fn is_predicate(signature: &Signature, symbol: Symbol) -> bool {
    signature.info(symbol).result == Sort::BOOLEAN
}

pub fn find_symbol(
    signature: &Signature,
    name: &str,
    arity: usize,
    predicate: bool,
) -> Option<Symbol> {
    symbols_named(signature, name)
        .find(|&s| signature.arity(s) == arity && is_predicate(signature, s) == predicate)
}
