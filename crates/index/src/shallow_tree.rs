//! A discrimination tree over the tops of terms, with a fingerprint of what lies below.

use hashbrown::HashMap;
use unfail_term::{Term, TermExt};

/// The root and the roots of this many arguments choose a leaf.
const ARGS: usize = 3;
const ANY: u32 = u32::MAX;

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
    size: u32,
    value: V,
}

#[derive(Clone, Debug)]
struct Node<V> {
    children: Vec<u32>,
    entries: Vec<Entry<V>>,
}

/// A multimap from terms that are not variables to values. A search reports every related term,
/// and some others.
#[derive(Clone, Debug)]
pub struct ShallowTree<V> {
    nodes: Vec<Node<V>>,
    edges: HashMap<(u32, u32), u32>,
    len: usize,
}

impl<V> Default for ShallowTree<V> {
    fn default() -> Self {
        let root = Node { children: Vec::new(), entries: Vec::new() };
        ShallowTree { nodes: vec![root], edges: HashMap::new(), len: 0 }
    }
}

fn key(term: &Term) -> [u32; ARGS + 1] {
    let mut key = [ANY; ARGS + 1];
    for (label, term) in key.iter_mut().zip(std::iter::once(term).chain(term.args())) {
        *label = term.root().map_or(ANY, |root| root.0);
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

    pub fn insert(&mut self, term: &Term, value: V) {
        let mut node = 0;
        for label in key(term) {
            node = *self.edges.entry((node, label)).or_insert_with(|| {
                let child = self.nodes.len() as u32;
                self.nodes.push(Node { children: Vec::new(), entries: Vec::new() });
                self.nodes[node as usize].children.push(child);
                child
            });
        }
        let entry = Entry { print: Fingerprint::of(term), size: term.len() as u32, value };
        self.nodes[node as usize].entries.push(entry);
        self.len += 1;
    }

    pub fn retain(&mut self, keep: impl Fn(V) -> bool) {
        self.nodes.iter_mut().for_each(|node| node.entries.retain(|entry| keep(entry.value)));
        self.len = self.nodes.iter().map(|node| node.entries.len()).sum();
    }

    /// Reports candidates in a fixed order, and returns how many entries it looked at.
    pub fn search(&self, query: &Term, relation: Relation, mut report: impl FnMut(V)) -> u64 {
        let (key, print) = (key(query), Fingerprint::of(query));
        let (required, size) = match relation {
            Relation::Instance => (print.present, query.len() as u32),
            Relation::Unifiable => (0, 0),
        };
        let (mut todo, mut looked) = (vec![(0, 0)], 0);
        while let Some((node, level)) = todo.pop() {
            let Node { children, entries } = &self.nodes[node as usize];
            looked += entries.len() as u64 + 8;
            match key.get(level) {
                Some(&ANY) => todo.extend(children.iter().map(|&child| (child, level + 1))),
                Some(&label) => {
                    let labels = &[label, ANY][..1 + usize::from(relation == Relation::Unifiable)];
                    let children =
                        labels.iter().filter_map(|&label| self.edges.get(&(node, label)));
                    todo.extend(children.map(|&child| (child, level + 1)));
                }
                None => {
                    for entry in entries {
                        let clash = (entry.print.symbols ^ print.symbols)
                            & entry.print.present
                            & print.present;
                        if (clash | required & !entry.print.present == 0) & (entry.size >= size) {
                            report(entry.value);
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
        terms.iter().enumerate().for_each(|(id, term)| tree.insert(term, id));
        tree.retain(|id| id % 7 != 0);
        for relation in [Relation::Unifiable, Relation::Instance] {
            let (mut reported, mut related) = (0, 0);
            for _ in 0..300 {
                let query = random_term(&mut rng, &signature, 3, 3);
                let mut found = vec![false; terms.len()];
                tree.search(&query, relation, |id| found[id] = true);
                for (id, term) in terms.iter().enumerate() {
                    let holds = match relation {
                        Relation::Unifiable => {
                            Unifier::default().unify(&query, Shifted::new(term, 3))
                        }
                        Relation::Instance => is_instance(term, &query),
                    };
                    assert!(if id % 7 == 0 { !found[id] } else { found[id] || !holds });
                    reported += usize::from(found[id]);
                    related += usize::from(found[id] && holds);
                }
            }
            assert!(reported < 2 * related);
        }
    }
}
