//! Terms, the steps between them, and shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use hashbrown::HashMap;
use unfail_term::Term;

use super::bridges::Bridge;

#[derive(Clone, Copy)]
pub(super) enum Reason {
    /// This step of the old chain.
    Old(usize),
    New(Bridge),
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub to: usize,
    pub reason: Reason,
    pub reversed: bool,
    pub position: usize,
    pub cost: u64,
}

#[derive(Default)]
pub(super) struct Graph {
    numbers: HashMap<Rc<Term>, usize>,
    pub terms: Vec<Rc<Term>>,
    /// Each edge with the one before it from the same term, and for each term its last.
    edges: Vec<(Edge, Option<usize>)>,
    last: Vec<Option<usize>>,
}

impl Graph {
    pub fn number(&mut self, term: &Term) -> usize {
        self.numbers.get(term).copied().unwrap_or_else(|| {
            let term = Rc::<Term>::from(term);
            self.numbers.insert(term.clone(), self.terms.len());
            self.terms.push(term);
            self.last.push(None);
            self.terms.len() - 1
        })
    }

    pub fn connect(&mut self, from: usize, edge: Edge) {
        let back = Edge { to: from, reversed: !edge.reversed, ..edge };
        for (from, edge) in [(from, edge), (edge.to, back)] {
            let before = self.last[from].replace(self.edges.len());
            self.edges.push((edge, before));
        }
    }

    pub fn edges(&self) -> usize {
        self.edges.len()
    }

    /// A cheapest path, by Dijkstra's algorithm. Each term on it costs its size.
    pub fn path(&self, from: usize, to: usize, mut cost: impl FnMut(&Edge) -> u64) -> Vec<Edge> {
        let (mut best, mut queue) =
            (vec![(u64::MAX, from, 0); self.terms.len()], BinaryHeap::from([Reverse((0, from))]));
        best[from].0 = 0;
        while let Some(Reverse((distance, at))) = queue.pop().filter(|it| it.0.1 != to) {
            let first = self.last[at].filter(|_| distance == best[at].0);
            for number in std::iter::successors(first, |&it| self.edges[it].1) {
                let edge = &self.edges[number].0;
                let is_dead_end = self.last[edge.to].is_some_and(|it| self.edges[it].1.is_none());
                if is_dead_end && edge.to != to {
                    continue;
                }
                let distance = distance + cost(edge) + self.terms[edge.to].len() as u64;
                if distance < best[edge.to].0 {
                    best[edge.to] = (distance, at, number);
                    queue.push(Reverse((distance, edge.to)));
                }
            }
        }
        let back = std::iter::successors(Some(to), |&at| Some(best[at].1));
        let mut path =
            Vec::from_iter(back.take_while(|&at| at != from).map(|at| self.edges[best[at].2].0));
        path.reverse();
        path
    }
}
