//! Symbols and sorts.

use hashbrown::{HashMap, HashSet};

use crate::{Symbol, Term, TermExt};

/// A sort: an index into a [`Signature`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sort(pub u32);

impl Sort {
    /// The only sort of terms in an unsorted problem.
    pub const INDIVIDUAL: Sort = Sort(0);
    /// The sort of atoms. `p(t)` is stored as `p(t) = true`, and no variable has this sort.
    pub const BOOLEAN: Sort = Sort(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a symbol comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    User,
    /// A constant that differs from every other constant of this kind.
    Distinct,
    /// The right side of every atom.
    True,
    Skolem,
    /// A name for a term or a formula.
    Defined,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolInfo {
    /// The name as text, without the quotes or escapes of any format.
    pub name: String,
    pub args: Vec<Sort>,
    pub result: Sort,
    pub kind: SymbolKind,
}

impl SymbolInfo {
    /// A user's function on individuals.
    pub fn function(name: &str, arity: usize) -> SymbolInfo {
        SymbolInfo {
            name: name.to_owned(),
            args: vec![Sort::INDIVIDUAL; arity],
            result: Sort::INDIVIDUAL,
            kind: SymbolKind::User,
        }
    }
}

/// The symbols and sorts of a problem. It only grows, so terms stay valid in an extension.
#[derive(Clone, Debug)]
pub struct Signature {
    symbols: Vec<SymbolInfo>,
    by_name: HashMap<String, Vec<Symbol>>,
    sorts: Vec<String>,
    sort_names: HashSet<String>,
    /// The next number to try after each prefix of a fresh name.
    fresh: HashMap<String, u32>,
}

impl Default for Signature {
    fn default() -> Signature {
        let sorts = vec!["$i".to_owned(), "$o".to_owned()];
        Signature {
            symbols: Vec::new(),
            by_name: HashMap::new(),
            sort_names: sorts.iter().cloned().collect(),
            sorts,
            fresh: HashMap::new(),
        }
    }
}

impl Signature {
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + use<> {
        (0..self.symbols.len() as u32).map(Symbol)
    }

    pub fn info(&self, symbol: Symbol) -> &SymbolInfo {
        &self.symbols[symbol.index()]
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.info(symbol).name
    }

    pub fn arity(&self, symbol: Symbol) -> usize {
        self.info(symbol).args.len()
    }

    /// The sort of a term, unless it is a variable.
    pub fn sort_of(&self, term: &Term) -> Option<Sort> {
        term.root().map(|root| self.info(root).result)
    }

    /// Every symbol of this name. They differ in arity, sorts or kind.
    pub fn named(&self, name: &str) -> &[Symbol] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The symbol with exactly this description, added if it is new.
    pub fn intern(&mut self, info: SymbolInfo) -> Symbol {
        if let Some(&known) = self.named(&info.name).iter().find(|&&s| *self.info(s) == info) {
            return known;
        }
        let symbol = Symbol(self.symbols.len() as u32);
        self.by_name.entry_ref(info.name.as_str()).or_default().push(symbol);
        self.symbols.push(info);
        symbol
    }

    /// Interns [`SymbolInfo::function`].
    pub fn function(&mut self, name: &str, arity: usize) -> Symbol {
        self.intern(SymbolInfo::function(name, arity))
    }

    /// Interns the constant that true atoms equal.
    pub fn truth(&mut self) -> Symbol {
        self.intern(SymbolInfo {
            name: "$true".to_owned(),
            args: Vec::new(),
            result: Sort::BOOLEAN,
            kind: SymbolKind::True,
        })
    }

    /// A new symbol named by `prefix` and a number, unlike every name so far.
    pub fn fresh(
        &mut self,
        prefix: &str,
        args: Vec<Sort>,
        result: Sort,
        kind: SymbolKind,
    ) -> Symbol {
        let counter = self.fresh.entry_ref(prefix).or_insert(0);
        let name = loop {
            *counter += 1;
            let name = format!("{prefix}{counter}");
            if !self.by_name.contains_key(&name) && !self.sort_names.contains(&name) {
                break name;
            }
        };
        self.intern(SymbolInfo { name, args, result, kind })
    }

    pub fn sorts(&self) -> impl Iterator<Item = Sort> + use<> {
        (0..self.sorts.len() as u32).map(Sort)
    }

    pub fn sort_name(&self, sort: Sort) -> &str {
        &self.sorts[sort.index()]
    }

    /// A new sort. The caller keeps sorts of one name apart.
    pub fn add_sort(&mut self, name: &str) -> Sort {
        self.sorts.push(name.to_owned());
        self.sort_names.insert(name.to_owned());
        Sort(self.sorts.len() as u32 - 1)
    }
}
