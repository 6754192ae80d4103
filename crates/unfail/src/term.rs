//! Terms as a program builds and inspects them.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use unfail_syntax::Printer;
use unfail_term::{Cell, Signature, Symbol, Var};

/// A variable, or a symbol applied to terms. Cloning one and taking its arguments are cheap.
///
/// ```
/// use unfail::Term;
///
/// let term = Term::apply("*", [Term::variable("x"), Term::constant("e")]);
/// assert_eq!(term.name(), "*");
/// assert!(term.arguments().next().unwrap().is_variable());
/// assert_eq!(term.to_string(), "*(x, e)");
/// ```
#[derive(Clone)]
pub struct Term {
    /// In preorder, so that no operation recurses.
    nodes: Arc<[Node]>,
    root: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    name: Arc<str>,
    is_variable: bool,
    size: usize,
}

impl Term {
    /// The variable of this name.
    pub fn variable(name: &str) -> Term {
        Term { nodes: [Node { name: name.into(), is_variable: true, size: 1 }].into(), root: 0 }
    }

    /// The symbol of this name, without arguments.
    pub fn constant(name: &str) -> Term {
        Term::apply(name, [])
    }

    /// The symbol of this name, applied to arguments. An operator is a symbol like any other.
    pub fn apply(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
        let mut nodes = vec![Node { name: name.into(), is_variable: false, size: 1 }];
        arguments.into_iter().for_each(|argument| nodes.extend_from_slice(argument.nodes()));
        nodes[0].size = nodes.len();
        Term { nodes: nodes.into(), root: 0 }
    }

    /// The name of the variable, or of the symbol at the root.
    pub fn name(&self) -> &str {
        &self.nodes[self.root].name
    }

    /// Whether the term is a variable.
    pub fn is_variable(&self) -> bool {
        self.nodes[self.root].is_variable
    }

    /// The arguments, from left to right.
    pub fn arguments(&self) -> impl Iterator<Item = Term> + '_ {
        self.argument_roots(self.root).map(|root| Term { nodes: self.nodes.clone(), root })
    }

    fn nodes(&self) -> &[Node] {
        &self.nodes[self.root..self.root + self.nodes[self.root].size]
    }

    fn argument_roots(&self, root: usize) -> impl Iterator<Item = usize> + '_ {
        let inside = move |at: usize| (at < root + self.nodes[root].size).then_some(at);
        std::iter::successors(inside(root + 1), move |&at| inside(at + self.nodes[at].size))
    }

    pub(crate) fn from_cells(
        signature: &Signature,
        cells: &[Cell],
        variable: impl Fn(Var) -> String,
    ) -> Term {
        let node = |cell: &Cell| {
            let name = match cell.as_var() {
                Some(var) => variable(var).into(),
                None => signature.name(Symbol(cell.head())).into(),
            };
            Node { name, is_variable: cell.is_var(), size: cell.size() }
        };
        Term { nodes: cells.iter().map(node).collect(), root: 0 }
    }

    /// In the printer's notation, unless that lacks one of the symbols.
    pub(crate) fn written(&self, printer: &Printer) -> String {
        let (signature, mut variables) = (printer.signature(), Vec::new());
        let cells = self.cells(&mut variables, |name, arity| {
            signature.named(name).iter().copied().find(|&symbol| signature.arity(symbol) == arity)
        });
        cells.map_or_else(|| self.to_string(), |cells| printer.named(&variables).term(&cells))
    }

    /// Adds the symbols to `signature`, and new variables to `variables`.
    pub(crate) fn to_cells(
        &self,
        signature: &mut Signature,
        variables: &mut Vec<String>,
    ) -> Vec<Cell> {
        let cells = self.cells(variables, |name, arity| Some(signature.function(name, arity)));
        cells.expect("every name has a symbol")
    }

    fn cells(
        &self,
        variables: &mut Vec<String>,
        mut symbol: impl FnMut(&str, usize) -> Option<Symbol>,
    ) -> Option<Vec<Cell>> {
        let cell = |(at, node): (usize, &Node)| {
            if !node.is_variable {
                let arity = self.argument_roots(at).count();
                return Some(Cell::app(symbol(&node.name, arity)?, node.size));
            }
            let known = variables.iter().position(|name| **name == *node.name);
            Some(Cell::var(Var(known.unwrap_or_else(|| {
                variables.push(node.name.to_string());
                variables.len() - 1
            }) as u32)))
        };
        (self.root..).zip(self.nodes()).map(cell).collect()
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.nodes() == other.nodes()
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nodes().hash(state);
    }
}

/// Prefix notation, with names as they are.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut ends = Vec::new();
        for (at, node) in self.nodes().iter().enumerate() {
            f.write_str(&node.name)?;
            if node.size > 1 {
                ends.push(at + node.size);
                f.write_str("(")?;
                continue;
            }
            while ends.pop_if(|end| *end == at + 1).is_some() {
                f.write_str(")")?;
            }
            if !ends.is_empty() {
                f.write_str(", ")?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
