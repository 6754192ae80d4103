//! A discrimination tree over the tops of terms, with a fingerprint of what lies below.

use std::ops::RangeInclusive;

use hashbrown::HashMap;
use unfail_term::{Term, TermExt};

/// The root and the roots of this many arguments choose a leaf.
const ARGS: usize = 3;
const ANY: u32 = u32::MAX;
/// In a small signature the constants share one edge, or a variable in a query would have to visit
/// a leaf for each. The fingerprint still tells most of them apart.
const CONSTANT: u32 = ANY - 1;
const FEW_SYMBOLS: u32 = 48;

/// What is asked of the stored terms. Their variables are apart from the query's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Unifiable,
    Instance,
}

/// Four bits of the symbol at each of 14 positions: two arguments, three levels down.
#[derive(Clone, Copy, Debug, Default)]
struct Fingerprint {
    symbols: u64,
    present: u64,
}

impl Fingerprint {
    fn of(term: &Term) -> Fingerprint {
        let mut print = Fingerprint::default();
        print.add_args(term, 1);
        print
    }

    /// Positions are numbered as in a binary heap.
    fn add_args(&mut self, term: &Term, number: u32) {
        for (arg, number) in term.args().zip([2 * number, 2 * number + 1]) {
            let Some(root) = arg.root() else { continue };
            self.symbols |= u64::from(root.0 & 15) << (4 * number);
            self.present |= 15 << (4 * number);
            if number < 8 {
                self.add_args(arg, number);
            }
        }
    }
}

#[derive(Clone, Debug)]
struct Entry<V> {
    print: Fingerprint,
    value: V,
}

#[derive(Clone, Debug)]
struct Node<V> {
    children: Vec<u32>,
    /// In a leaf, the entries of each rank, lowest first.
    ranks: Vec<(u8, Vec<Entry<V>>)>,
}

/// A multimap from terms that are not variables to values. A search reports every related term,
/// and some others. Each entry has a rank, and a search looks only at the ranks that it asks for.
#[derive(Clone, Debug)]
pub struct ShallowTree<V> {
    nodes: Vec<Node<V>>,
    edges: HashMap<(u32, u32), u32>,
    len: usize,
}

impl<V> Default for ShallowTree<V> {
    fn default() -> Self {
        let root = Node { children: Vec::new(), ranks: Vec::new() };
        ShallowTree { nodes: vec![root], edges: HashMap::new(), len: 0 }
    }
}

fn key(root: &Term) -> [u32; ARGS + 1] {
    let mut key = [ANY; ARGS + 1];
    for (label, term) in key.iter_mut().zip(std::iter::once(root).chain(root.args())) {
        *label = term.root().map_or(ANY, |root| root.0);
        if term.len() == 1 && *label < FEW_SYMBOLS && root.len() > 1 {
            *label = CONSTANT;
        }
    }
    key
}

impl<V: Copy> ShallowTree<V> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn insert(&mut self, term: &Term, rank: u8, value: V) {
        let mut node = 0;
        for label in key(term) {
            node = *self.edges.entry((node, label)).or_insert_with(|| {
                let child = self.nodes.len() as u32;
                self.nodes.push(Node { children: Vec::new(), ranks: Vec::new() });
                self.nodes[node as usize].children.push(child);
                child
            });
        }
        let ranks = &mut self.nodes[node as usize].ranks;
        let at = ranks.binary_search_by_key(&rank, |(rank, _)| *rank).unwrap_or_else(|at| {
            ranks.insert(at, (rank, Vec::new()));
            at
        });
        ranks[at].1.push(Entry { print: Fingerprint::of(term), value });
        self.len += 1;
    }

    pub fn retain(&mut self, keep: impl Fn(V) -> bool) {
        self.len = 0;
        for node in &mut self.nodes {
            node.ranks.retain_mut(|(_, entries)| {
                entries.retain(|entry| keep(entry.value));
                self.len += entries.len();
                !entries.is_empty()
            });
        }
    }

    /// Reports candidates in a fixed order, and returns a measure of the work, in entries looked at.
    pub fn search(
        &self,
        query: &Term,
        relation: Relation,
        wanted: RangeInclusive<u8>,
        mut report: impl FnMut(V),
    ) -> u64 {
        let (key, print) = (key(query), Fingerprint::of(query));
        let required = if relation == Relation::Instance { print.present } else { 0 };
        let (mut todo, mut looked) = (Vec::with_capacity(32), 40);
        todo.push((0, 0));
        while let Some((node, level)) = todo.pop() {
            let Node { children, ranks } = &self.nodes[node as usize];
            looked += 10;
            match key.get(level) {
                Some(&ANY) => todo.extend(children.iter().map(|&child| (child, level + 1))),
                Some(&label) => {
                    let labels = &[label, ANY][..1 + usize::from(relation == Relation::Unifiable)];
                    let children =
                        labels.iter().filter_map(|&label| self.edges.get(&(node, label)));
                    todo.extend(children.map(|&child| (child, level + 1)));
                }
                None => {
                    let from = ranks.iter().skip_while(|(rank, _)| rank < wanted.start());
                    for (_, entries) in from.take_while(|(rank, _)| rank <= wanted.end()) {
                        looked += 10 + entries.len() as u64;
                        for Entry { print: other, value } in entries {
                            let clash =
                                (other.symbols ^ print.symbols) & other.present & print.present;
                            if clash | required & !other.present == 0 {
                                report(*value);
                            }
                        }
                    }
                }
            }
        }
        looked
    }
}

#[cfg(test)]
mod tests {
    use unfail_term::testing::{random_term, small_signature};
    use unfail_term::{Shifted, Unifier, is_instance};

    use super::*;

    #[test]
    fn misses_nothing_and_filters_most() {
        let (signature, mut rng) = (small_signature(), fastrand::Rng::with_seed(2));
        let mut terms: Vec<_> = (0..600).map(|_| random_term(&mut rng, &signature, 3, 4)).collect();
        terms.retain(|term| term.root().is_some());
        let mut tree = ShallowTree::default();
        terms.iter().enumerate().for_each(|(id, term)| tree.insert(term, (id % 5) as u8, id));
        tree.retain(|id| id % 7 != 0);
        for relation in [Relation::Unifiable, Relation::Instance] {
            let (mut reported, mut related) = (0, 0);
            for _ in 0..300 {
                let query = random_term(&mut rng, &signature, 3, 3);
                let mut found = vec![false; terms.len()];
                tree.search(&query, relation, 1..=3, |id| found[id] = true);
                for (id, term) in terms.iter().enumerate() {
                    let holds = match relation {
                        Relation::Unifiable => {
                            Unifier::default().unify(&query, Shifted::new(term, 3))
                        }
                        Relation::Instance => is_instance(term, &query),
                    };
                    assert!(if id % 7 == 0 || !(1..=3).contains(&(id % 5)) {
                        !found[id]
                    } else {
                        found[id] || !holds
                    });
                    reported += usize::from(found[id]);
                    related += usize::from(found[id] && holds);
                }
            }
            assert!(reported < 3 * related);
        }
    }
}
