//! The shape of a perfect discrimination tree, and changes to it.

use unfail_term::Cell;

/// An edge together with the node that it leads to.
///
/// The children of a node lie side by side, symbols first and then variables, each group sorted.
/// Their block has room for the next power of two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// A symbol, or twice a variable plus one if this is its first occurrence.
    pub label: u32,
    /// The first child, or in a leaf the index of its values.
    pub first: u32,
    pub symbols: u32,
    pub vars: u16,
    /// No key below has fewer cells left, so a shorter subject need not descend.
    pub shortest: u16,
}

impl Node {
    const EMPTY: Node =
        Node { label: 0, first: NO_VALUES, symbols: 0, vars: 0, shortest: u16::MAX };

    fn children(&self) -> usize {
        self.symbols as usize + self.vars as usize
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.first == NO_VALUES
    }
}

const NO_VALUES: u32 = u32::MAX;

/// Where a node is stored.
#[derive(Clone, Copy)]
enum Place {
    Root(usize),
    VarRoot,
    Inner(usize),
}

/// A map from keys to values that finds the keys of which a subject is an instance.
///
/// A key is a term, or a run of terms; all keys and subjects of one tree have equally many.
/// The variables of a key are numbered from 0 in order of occurrence.
#[derive(Clone, Debug)]
pub struct MatchTree<V> {
    /// Indexed by the first symbol.
    pub(crate) roots: Vec<Node>,
    pub(crate) var_root: Node,
    pub(crate) nodes: Vec<Node>,
    pub(crate) values: Vec<Vec<V>>,
    /// The most variables, and the most cells, in any key so far.
    pub(crate) max_vars: usize,
    pub(crate) max_cells: usize,
    free_values: Vec<u32>,
    len: usize,
    /// The length of `nodes` when they were last laid out.
    compacted: usize,
}

impl<V> Default for MatchTree<V> {
    fn default() -> Self {
        MatchTree {
            roots: Vec::new(),
            var_root: Node::EMPTY,
            nodes: Vec::new(),
            values: Vec::new(),
            max_vars: 0,
            max_cells: 0,
            free_values: Vec::new(),
            len: 0,
            compacted: 0,
        }
    }
}

/// Whether each cell is a variable, and its label.
fn labels(key: &[Cell]) -> impl Iterator<Item = (bool, u32)> {
    let mut seen = 0;
    key.iter().map(move |cell| match cell.as_var() {
        None => (false, cell.head()),
        Some(var) => {
            assert!(var.0 <= seen, "the variables of a key are numbered in order");
            let new = u32::from(var.0 == seen);
            seen += new;
            (true, 2 * var.0 + new)
        }
    })
}

impl<V> MatchTree<V> {
    /// The most variables that a key may have.
    pub const MAX_VARS: u32 = u16::MAX as u32 - 1;

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    fn node(&mut self, place: Place) -> &mut Node {
        match place {
            Place::Root(symbol) => &mut self.roots[symbol],
            Place::VarRoot => &mut self.var_root,
            Place::Inner(index) => &mut self.nodes[index],
        }
    }

    fn root(&mut self, first: Cell) -> Place {
        let Some(symbol) = first.as_symbol() else { return Place::VarRoot };
        if symbol.index() >= self.roots.len() {
            self.roots.resize(symbol.index() + 1, Node::EMPTY);
        }
        Place::Root(symbol.index())
    }

    /// The offset of a child in its block, or the offset where it belongs.
    fn search(&self, parent: Node, (is_var, label): (bool, u32)) -> Result<usize, usize> {
        if parent.is_empty() {
            return Err(0);
        }
        let block = &self.nodes[parent.first as usize..][..parent.children()];
        let (symbols, vars) = block.split_at(parent.symbols as usize);
        let (group, skipped) = if is_var { (vars, symbols.len()) } else { (symbols, 0) };
        let found = group.binary_search_by_key(&label, |node| node.label);
        found.map(|at| at + skipped).map_err(|at| at + skipped)
    }

    fn add_child(&mut self, place: Place, offset: usize, (is_var, label): (bool, u32)) {
        let mut parent = *self.node(place);
        let count = parent.children();
        if count == 0 || count.is_power_of_two() {
            let moved = self.nodes.len();
            if count > 0 {
                self.nodes.extend_from_within(parent.first as usize..parent.first as usize + count);
            }
            self.nodes.resize(moved + (count + 1).next_power_of_two(), Node::EMPTY);
            parent.first = moved as u32;
        }
        let block = &mut self.nodes[parent.first as usize..][..=count];
        block.copy_within(offset..count, offset + 1);
        block[offset] = Node { label, ..Node::EMPTY };
        parent.vars += u16::from(is_var);
        parent.symbols += u32::from(!is_var);
        *self.node(place) = parent;
    }

    pub fn insert(&mut self, key: &[Cell], value: V) {
        let vars = labels(key).filter(|&(is_var, label)| is_var && label & 1 == 1).count();
        assert!(vars <= Self::MAX_VARS as usize);
        self.max_vars = self.max_vars.max(vars);
        self.max_cells = self.max_cells.max(key.len());
        let mut place = self.root(key[0]);
        for (at, label) in labels(key).enumerate().skip(1) {
            let node = self.node(place);
            node.shortest = node.shortest.min(u16::try_from(key.len() - at).unwrap_or(u16::MAX));
            let parent = *node;
            let offset = self.search(parent, label).unwrap_or_else(|offset| {
                self.add_child(place, offset, label);
                offset
            });
            place = Place::Inner(self.node(place).first as usize + offset);
        }
        if self.node(place).is_empty() {
            let index = self.free_values.pop().unwrap_or_else(|| {
                self.values.push(Vec::with_capacity(1));
                self.values.len() as u32 - 1
            });
            let leaf = self.node(place);
            (leaf.first, leaf.shortest) = (index, 0);
        }
        let index = self.node(place).first as usize;
        self.values[index].push(value);
        self.len += 1;
        if self.nodes.len() > 256 + self.compacted + self.compacted / 2 {
            self.compact();
        }
    }

    /// Removes the values of `key` that `unwanted` picks.
    pub fn remove(&mut self, key: &[Cell], unwanted: impl Fn(&V) -> bool) {
        let mut place = self.root(key[0]);
        let mut path = Vec::with_capacity(key.len());
        for label in labels(key).skip(1) {
            let parent = *self.node(place);
            let Ok(offset) = self.search(parent, label) else { return };
            path.push((place, offset));
            place = Place::Inner(parent.first as usize + offset);
        }
        let leaf = *self.node(place);
        let Some(values) = self.values.get_mut(leaf.first as usize) else { return };
        self.len -= values.extract_if(.., |value| unwanted(value)).count();
        if !values.is_empty() {
            return;
        }
        self.free_values.push(leaf.first);
        while let Some((above, offset)) = path.pop() {
            let mut parent = *self.node(above);
            if parent.children() > 1 {
                self.nodes[parent.first as usize..][..parent.children()]
                    .copy_within(offset + 1.., offset);
                let is_var = offset >= parent.symbols as usize;
                parent.vars -= u16::from(is_var);
                parent.symbols -= u32::from(!is_var);
                *self.node(above) = parent;
                return;
            }
            place = above;
        }
        *self.node(place) = Node::EMPTY;
    }

    /// Lays the nodes out depth first, so that a path without branches is one run of memory.
    fn compact(&mut self) {
        let old = std::mem::take(&mut self.nodes);
        let roots = (0..self.roots.len()).map(Place::Root);
        let mut todo: Vec<Place> = roots.chain([Place::VarRoot]).collect();
        while let Some(place) = todo.pop() {
            let (node, moved) = (*self.node(place), self.nodes.len());
            if node.children() > 0 {
                self.nodes.extend_from_slice(&old[node.first as usize..][..node.children()]);
                todo.extend((moved..self.nodes.len()).rev().map(Place::Inner));
                self.nodes.resize(moved + node.children().next_power_of_two(), Node::EMPTY);
                self.node(place).first = moved as u32;
            }
        }
        self.compacted = self.nodes.len().max(self.roots.len());
    }
}
