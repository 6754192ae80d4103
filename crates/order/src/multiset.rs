//! The multiset extensions of Jouannaud and Lescanne, "On Multiset Orderings".
//!
//! Each takes the order on elements as a function that returns `None` for incomparable ones.

use std::cmp::Ordering::{self, Equal, Greater, Less};

/// A multiset as the graph of the order on its distinct elements.
struct Graph<'a, T> {
    nodes: Vec<Node<'a, T>>,
}

struct Node<'a, T> {
    element: &'a T,
    count: usize,
    below: Vec<usize>,
    /// How many remaining elements are above this one.
    antecedents: usize,
    removed: bool,
}

impl<'a, T> Graph<'a, T> {
    fn new(elements: &'a [T], order: &mut impl FnMut(&T, &T) -> Option<Ordering>) -> Self {
        let mut nodes: Vec<Node<T>> = Vec::new();
        for element in elements {
            let results: Vec<_> = nodes.iter().map(|node| order(element, node.element)).collect();
            if let Some(same) = results.iter().position(|&result| result == Some(Equal)) {
                nodes[same].count += 1;
                continue;
            }
            let mut new = Node { element, count: 1, below: vec![], antecedents: 0, removed: false };
            for (old, result) in results.iter().enumerate() {
                if *result == Some(Greater) {
                    new.below.push(old);
                    nodes[old].antecedents += 1;
                } else if *result == Some(Less) {
                    nodes[old].below.push(results.len());
                    new.antecedents += 1;
                }
            }
            nodes.push(new);
        }
        Graph { nodes }
    }

    fn maximal(&self) -> Vec<usize> {
        let is_maximal = |&at: &usize| !self.nodes[at].removed && self.nodes[at].antecedents == 0;
        (0..self.nodes.len()).filter(is_maximal).collect()
    }

    /// Removes a maximal element, and returns those that become maximal.
    fn remove(&mut self, node: usize) -> Vec<usize> {
        self.nodes[node].removed = true;
        let mut below = std::mem::take(&mut self.nodes[node].below);
        below.retain(|&lower| {
            self.nodes[lower].antecedents -= 1;
            self.nodes[lower].antecedents == 0 && !self.nodes[lower].removed
        });
        below
    }

    fn remove_with_all_below(&mut self, node: usize) {
        for lower in std::mem::take(&mut self.nodes[node].below).into_iter().chain([node]) {
            self.nodes[lower].removed = true;
        }
    }
}

/// The Dershowitz–Manna ordering, by the algorithm of section 5: only maximal elements of the two
/// multisets meet, each pair at most once, and the loser takes everything below it along.
pub fn dershowitz_manna<T>(
    m: &[T],
    n: &[T],
    mut order: impl FnMut(&T, &T) -> Option<Ordering>,
) -> Option<Ordering> {
    fn product(left: &[usize], right: &[usize]) -> Vec<(usize, usize)> {
        left.iter().flat_map(|&a| right.iter().map(move |&b| (a, b))).collect()
    }
    let (mut m, mut n) = (Graph::new(m, &mut order), Graph::new(n, &mut order));
    let mut pairs = product(&m.maximal(), &n.maximal());
    while let Some((a, b)) = pairs.pop() {
        let (left, right) = (&m.nodes[a], &n.nodes[b]);
        if left.removed || right.removed {
            continue;
        }
        match order(left.element, right.element).map(|by| by.then(left.count.cmp(&right.count))) {
            Some(Greater) => n.remove_with_all_below(b),
            Some(Less) => m.remove_with_all_below(a),
            Some(Equal) => {
                let exposed = m.remove(a);
                pairs.extend(product(&exposed, &n.maximal()));
                pairs.extend(product(&m.maximal(), &n.remove(b)));
            }
            None => {}
        }
    }
    match (m.maximal().is_empty(), n.maximal().is_empty()) {
        (true, true) => Some(Equal),
        (false, true) => Some(Greater),
        (true, false) => Some(Less),
        (false, false) => None,
    }
}

/// How a partition ordering cuts a multiset into layers of maximal elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Partition {
    /// A layer takes every copy of each maximal element (section 3.1).
    Multisets,
    /// A layer takes one copy of each (section 3.2).
    Sets,
}

impl Partition {
    /// The layers, greatest first.
    pub fn layers<T>(
        self,
        elements: &[T],
        mut order: impl FnMut(&T, &T) -> Option<Ordering>,
    ) -> Vec<Vec<&T>> {
        let mut graph = Graph::new(elements, &mut order);
        let mut layers = Vec::new();
        loop {
            let mut layer = Vec::new();
            for at in graph.maximal() {
                let node = &mut graph.nodes[at];
                let copies = if self == Partition::Sets { 1 } else { node.count };
                layer.extend(std::iter::repeat_n(node.element, copies));
                node.count -= copies;
                if node.count == 0 {
                    graph.remove(at);
                }
            }
            if layer.is_empty() {
                return layers;
            }
            layers.push(layer);
        }
    }

    /// Compares the layers lexicographically. Either ordering contains [`dershowitz_manna`], but
    /// a result may be reversed when the order on elements grows, so neither serves in an RPO.
    pub fn compare<T>(
        self,
        m: &[T],
        n: &[T],
        mut order: impl FnMut(&T, &T) -> Option<Ordering>,
    ) -> Option<Ordering> {
        let (m, n) = (self.layers(m, &mut order), self.layers(n, &mut order));
        (m.iter().zip(&n))
            .map(|(left, right)| dershowitz_manna(left, right, |a, b| order(a, b)))
            .find(|&result| result != Some(Equal))
            .unwrap_or(Some(m.len().cmp(&n.len())))
    }
}

/// What is left of each multiset when equal elements are cancelled in pairs.
pub fn cancel<T: Clone>(
    m: &[T],
    n: &[T],
    mut equal: impl FnMut(&T, &T) -> bool,
) -> (Vec<T>, Vec<T>) {
    let (mut left, mut right) = (Vec::new(), n.to_vec());
    for a in m {
        match right.iter().position(|b| equal(a, b)) {
            Some(at) => drop(right.remove(at)),
            None => left.push(a.clone()),
        }
    }
    (left, right)
}
