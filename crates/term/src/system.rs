//! Rewrite systems, as the readers produce them and the analyses take them.

use std::collections::BTreeMap;

use crate::{Cell, Signature, Symbol, TermBuf, TermExt, Var, app};

/// The laws of a binary symbol that rewriting works modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Theory {
    A,
    C,
    AC,
}

/// The symbols that have a theory.
pub type Theories = BTreeMap<Symbol, Theory>;

impl Theory {
    pub fn from_name(name: &str) -> Option<Theory> {
        [Theory::A, Theory::C, Theory::AC].into_iter().find(|theory| theory.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Theory::A => "A",
            Theory::C => "C",
            Theory::AC => "AC",
        }
    }

    pub fn is_associative(self) -> bool {
        self != Theory::C
    }

    pub fn is_commutative(self) -> bool {
        self != Theory::A
    }

    /// The laws of both theories.
    pub fn union(self, other: Theory) -> Theory {
        if self == other { self } else { Theory::AC }
    }

    /// Gives `symbol` these laws, besides those that it has.
    pub fn add_to(self, theories: &mut Theories, symbol: Symbol) {
        theories.entry(symbol).and_modify(|known| *known = known.union(self)).or_insert(self);
    }

    /// The laws for `symbol`, with `root` in its place at the top of each side.
    pub fn laws(self, root: Symbol, symbol: Symbol) -> Vec<Rule> {
        let [x, y, z] = [0, 1, 2].map(|number| vec![Cell::var(Var(number))]);
        let mut laws = Vec::new();
        if self.is_commutative() {
            laws.push(Rule::new(app(root, [&x, &y]), app(root, [&y, &x])));
        }
        if self.is_associative() {
            let (left, right) = (app(symbol, [&x, &y]), app(symbol, [&y, &z]));
            laws.push(Rule::new(app(root, [&left, &z]), app(root, [&x, &right])));
        }
        laws
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub lhs: TermBuf,
    pub rhs: TermBuf,
    /// What the input calls each variable, by number. Empty for a derived rule.
    pub names: Vec<String>,
}

impl Rule {
    pub fn new(lhs: TermBuf, rhs: TermBuf) -> Rule {
        Rule { lhs, rhs, names: Vec::new() }
    }

    /// A rule over the same variables as this one.
    pub fn with_sides(&self, lhs: TermBuf, rhs: TermBuf) -> Rule {
        Rule { lhs, rhs, names: self.names.clone() }
    }

    pub fn var_bound(&self) -> u32 {
        self.lhs.var_bound().max(self.rhs.var_bound())
    }

    /// The position in the right side of a variable that the left side lacks.
    pub fn extra_variable(&self) -> Option<usize> {
        let mut bound = vec![false; self.var_bound() as usize];
        self.lhs.vars().for_each(|var| bound[var.index()] = true);
        self.rhs.iter().position(|cell| cell.as_var().is_some_and(|var| !bound[var.index()]))
    }

    /// Whether the left side is no variable and holds every variable of the right side.
    pub fn is_proper(&self) -> bool {
        self.lhs.root().is_some() && self.extra_variable().is_none()
    }
}

/// Unsorted, unconditional rules, modulo the theories of some symbols.
#[derive(Clone, Debug, Default)]
pub struct RewriteSystem {
    pub signature: Signature,
    pub rules: Vec<Rule>,
    pub theories: Theories,
}

impl RewriteSystem {
    /// The equations that the theories stand for.
    pub fn laws(&self) -> Vec<Rule> {
        self.theories.iter().flat_map(|(&symbol, theory)| theory.laws(symbol, symbol)).collect()
    }
}
