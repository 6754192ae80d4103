//! Outermost rewriting on a shared graph, for long terms.
//!
//! The engine rewrites innermost on flat terms, which is best for the small terms of a search. But
//! innermost rewriting brackets a long product afresh for each factor, and so takes quadratic time.
//! Outermost it takes linear time, and sharing keeps a duplicated argument from being reduced twice.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use unfail_term::{Cell, Deadline, Equation, Signature, Symbol, Term, TermBuf, TermExt};

type Id = u32;

#[derive(Clone, Copy)]
struct Node {
    symbol: Symbol,
    /// Where its arguments begin.
    args: u32,
    /// What it has been rewritten to or merged with, or else itself.
    forward: Id,
    /// Normal nodes are unique, so they are equal only if they are the same.
    is_normal: bool,
}

/// A discrimination tree over the left sides, in which variables are numbered as they occur.
#[derive(Clone, Debug, Default)]
struct Branch {
    /// Sorted by the head of the cell, which puts variables last.
    edges: Vec<(Cell, usize)>,
    rhs: Option<TermBuf>,
}

#[derive(Clone, Debug)]
pub(super) struct Rules {
    branches: Vec<Branch>,
    /// How far below a redex's root a left side looks.
    reach: usize,
}

impl Rules {
    /// The rules terminate, and their variables are canonical.
    pub fn new(rules: &[Equation]) -> Rules {
        let (mut branches, mut reach) = (vec![Branch::default()], 0);
        for rule in rules {
            let (mut at, mut ends) = (0, Vec::new());
            for (position, &cell) in rule.lhs.iter().enumerate() {
                ends.truncate(ends.partition_point(|&end| end > position));
                reach = reach.max(ends.len());
                ends.push(position + cell.size());
                let next = branches.len();
                let edges = &mut branches[at].edges;
                at = match edges.binary_search_by_key(&cell.head(), |edge| edge.0.head()) {
                    Ok(known) => edges[known].1,
                    Err(place) => {
                        edges.insert(place, (cell, next));
                        branches.push(Branch::default());
                        next
                    }
                };
            }
            branches[at].rhs = Some(rule.rhs.clone());
        }
        Rules { branches, reach }
    }

    /// The normal form of a ground term, unless time or room runs out.
    pub fn normalize(
        &self,
        signature: &Signature,
        term: &Term,
        max_nodes: usize,
        deadline: &Deadline,
    ) -> Option<TermBuf> {
        let arities = signature.symbols().map(|symbol| signature.arity(symbol)).collect();
        let mut graph = Graph { arities, ..Graph::default() };
        let root = graph.build(term);
        // Each node on the way down, and how many of its arguments have been entered.
        let mut path = vec![(root, 0)];
        let mut turns = 0u64;
        while let Some((id, entered)) = path.pop() {
            turns += 1;
            if turns.is_multiple_of(4096) && deadline.expired() || graph.nodes.len() > max_nodes {
                return None;
            }
            let id = graph.find(id);
            if graph.nodes[id as usize].is_normal {
                continue;
            }
            let next = graph.args(id).get(entered).copied();
            if entered == 0 || next.is_none() {
                graph.pending.clear();
                graph.pending.push(id);
                graph.bindings.clear();
                if let Some(rhs) = self.find_match(0, &mut graph) {
                    graph.nodes[id as usize].forward = graph.build(rhs);
                    // The step may have made a redex of one of the nearest ancestors.
                    path.push((id, 0));
                    path.truncate(path.len().saturating_sub(self.reach).max(1));
                    path.last_mut().into_iter().for_each(|(_, entered)| *entered = 0);
                    continue;
                }
            }
            match next {
                Some(arg) => path.extend([(id, entered + 1), (arg, 0)]),
                None => graph.mark_normal(id),
            }
        }
        graph.flatten(root, max_nodes)
    }

    /// Matches the pending subterms from `branch` on. They are put back if that fails.
    fn find_match(&self, branch: usize, graph: &mut Graph) -> Option<&Term> {
        let Branch { edges, rhs } = &self.branches[branch];
        let Some(id) = graph.pending.pop() else { return rhs.as_deref() };
        let id = graph.find(id);
        let (head, rest) = (graph.nodes[id as usize].symbol.0, graph.pending.len());
        let descend = |next, graph: &mut Graph| {
            unfail_term::platform::maybe_grow(32 << 10, 1 << 20, || self.find_match(next, graph))
        };
        for &(cell, next) in edges.iter().rev().take_while(|edge| edge.0.is_var()) {
            let (var, bound) = (cell.as_var()?.index(), graph.bindings.len());
            if var == bound {
                graph.bindings.push(id);
            }
            if graph.bindings[var] == id
                && let Some(rhs) = descend(next, graph)
            {
                return Some(rhs);
            }
            graph.bindings.truncate(bound);
        }
        if let Ok(edge) = edges.binary_search_by_key(&head, |edge| edge.0.head()) {
            let args = graph.range(id);
            graph.pending.extend(graph.arguments[args].iter().rev());
            if let Some(rhs) = descend(edges[edge].1, graph) {
                return Some(rhs);
            }
            graph.pending.truncate(rest);
        }
        graph.pending.push(id);
        None
    }
}

#[derive(Default)]
struct Graph {
    arities: Vec<usize>,
    nodes: Vec<Node>,
    arguments: Vec<Id>,
    normal: HashTable<(u64, Id)>,
    hasher: DefaultHashBuilder,
    pending: Vec<Id>,
    bindings: Vec<Id>,
}

impl Graph {
    fn range(&self, id: Id) -> std::ops::Range<usize> {
        let node = self.nodes[id as usize];
        node.args as usize..node.args as usize + self.arities[node.symbol.index()]
    }

    fn args(&self, id: Id) -> &[Id] {
        &self.arguments[self.range(id)]
    }

    fn find(&mut self, mut id: Id) -> Id {
        loop {
            let next = self.nodes[id as usize].forward;
            if next == id {
                return id;
            }
            self.nodes[id as usize].forward = self.nodes[next as usize].forward;
            id = next;
        }
    }

    /// Adds the instance of `term` under the bindings.
    fn build(&mut self, term: &Term) -> Id {
        self.pending.clear();
        for cell in term.iter().rev() {
            let Some(symbol) = cell.as_symbol() else {
                self.pending.extend(cell.as_var().map(|var| self.bindings[var.index()]));
                continue;
            };
            let (id, args) = (self.nodes.len() as Id, self.arguments.len() as u32);
            let rest = self.pending.len() - self.arities[symbol.index()];
            self.arguments.extend(self.pending.drain(rest..).rev());
            self.nodes.push(Node { symbol, args, forward: id, is_normal: false });
            self.pending.push(id);
        }
        self.pending[0]
    }

    /// For a node that is no redex and has normal arguments.
    fn mark_normal(&mut self, id: Id) {
        for at in self.range(id) {
            self.arguments[at] = self.find(self.arguments[at]);
        }
        let key = |id: Id| (self.nodes[id as usize].symbol, self.args(id));
        let hash = self.hasher.hash_one(key(id));
        match self.normal.find(hash, |&(_, other)| key(other) == key(id)) {
            Some(&(_, twin)) => self.nodes[id as usize].forward = twin,
            None => {
                self.nodes[id as usize].is_normal = true;
                self.normal.insert_unique(hash, (hash, id), |&(hash, _)| hash);
            }
        }
    }

    fn flatten(&mut self, root: Id, max_cells: usize) -> Option<TermBuf> {
        let (mut cells, mut pending) = (TermBuf::new(), vec![self.find(root)]);
        while let Some(id) = pending.pop() {
            if cells.len() == max_cells {
                return None;
            }
            cells.push(Cell::constant(self.nodes[id as usize].symbol));
            pending.extend(self.args(id).iter().rev());
        }
        for at in (0..cells.len()).rev() {
            let arity = self.arities[cells[at].head() as usize];
            let end = (0..arity).fold(at + 1, |end, _| end + cells[end].size());
            cells[at].set_size(end - at);
        }
        debug_assert!(cells.is_ground());
        Some(cells)
    }
}
