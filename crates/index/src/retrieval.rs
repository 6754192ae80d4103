//! Finding generalisations in a [`MatchTree`].

use unfail_term::Cell;

use crate::match_tree::{MatchTree, Node};

/// Scratch space for searches.
#[derive(Clone, Debug, Default)]
pub struct Cursor {
    /// Where in the subject the value of each variable of the key starts.
    pub bindings: Vec<u32>,
    /// How many nodes all searches have visited.
    pub visits: u64,
    choices: Vec<Choice>,
}

/// Variable edges that are still to be tried at a position of the subject.
#[derive(Clone, Copy, Debug, Default)]
struct Choice {
    next: u32,
    end: u32,
    position: u32,
}

impl<V> MatchTree<V> {
    /// The first value that `accept` takes among those whose keys match `subject`. `accept` sees
    /// the bindings, and the cursor holds them afterwards.
    #[inline]
    pub fn find<'t>(
        &'t self,
        subject: &[Cell],
        cursor: &mut Cursor,
        mut accept: impl FnMut(&V, &[u32]) -> bool,
    ) -> Option<&'t V> {
        if let Some(&root) = self.roots.get(subject[0].head() as usize)
            && subject.len() > root.shortest as usize
            && let found @ Some(_) = self.descend(root, 1, subject, cursor, &mut accept)
        {
            return found;
        }
        if self.var_root.is_empty() {
            return None;
        }
        self.descend(self.var_root, subject[0].size(), subject, cursor, &mut accept)
    }

    #[inline]
    fn descend<'t>(
        &'t self,
        mut node: Node,
        mut position: usize,
        subject: &[Cell],
        cursor: &mut Cursor,
        accept: &mut impl FnMut(&V, &[u32]) -> bool,
    ) -> Option<&'t V> {
        if cursor.choices.len() < self.max_cells || cursor.bindings.len() <= self.max_vars {
            cursor.choices.resize(cursor.choices.len().max(self.max_cells), Choice::default());
            cursor.bindings.resize(cursor.bindings.len().max(self.max_vars + 1), 0);
        }
        let (nodes, bindings, choices) =
            (&self.nodes[..], &mut cursor.bindings[..], &mut cursor.choices[..]);
        bindings[0] = 0;
        let (mut depth, mut visits) = (0, 0);
        let found = 'descend: loop {
            visits += 1;
            let (mut next, mut end) = (0, 0);
            if position == subject.len() {
                let values = self.values.get(node.first as usize).map_or(&[][..], Vec::as_slice);
                if let found @ Some(_) = values.iter().find(|value| accept(value, bindings)) {
                    break found;
                }
            } else if subject.len() - position >= node.shortest as usize {
                next = node.first + node.symbols;
                end = next + u32::from(node.vars);
                if let Some(child) = symbol_edge(nodes, node, subject[position].head()) {
                    choices[depth] = Choice { next, end, position: position as u32 };
                    depth += usize::from(next < end);
                    (node, position) = (child, position + 1);
                    continue;
                }
            }
            loop {
                if next == end {
                    if depth == 0 {
                        break 'descend None;
                    }
                    depth -= 1;
                    let choice = choices[depth];
                    (next, end, position) = (choice.next, choice.end, choice.position as usize);
                }
                let child = nodes[next as usize];
                next += 1;
                let binding = &mut bindings[child.label as usize >> 1];
                if child.label & 1 == 1 {
                    *binding = position as u32;
                } else if !same_subterm(subject, *binding as usize, position) {
                    continue;
                }
                choices[depth] = Choice { next, end, position: position as u32 };
                depth += usize::from(next < end);
                (node, position) = (child, position + subject[position].size());
                continue 'descend;
            }
        };
        cursor.visits += visits;
        found
    }
}

#[inline]
fn symbol_edge(nodes: &[Node], parent: Node, head: u32) -> Option<Node> {
    let edges = nodes.get(parent.first as usize..(parent.first + parent.symbols) as usize)?;
    if edges.len() > 8 {
        return edges.binary_search_by_key(&head, |edge| edge.label).ok().map(|at| edges[at]);
    }
    edges.iter().find(|edge| edge.label == head).copied()
}

#[inline]
fn same_subterm(subject: &[Cell], a: usize, b: usize) -> bool {
    subject[a] == subject[b] && (1..subject[a].size()).all(|at| subject[a + at] == subject[b + at])
}

#[cfg(test)]
mod tests {
    use unfail_term::testing::{random_term, small_signature};
    use unfail_term::{Args, Matcher, Renaming, TermExt, Var};

    use super::*;

    fn naive_match<'a>(key: &[Cell], subject: &'a [Cell]) -> Option<Matcher<'a>> {
        let mut matcher = Matcher::default();
        Args(key).zip(Args(subject)).all(|(l, s)| matcher.extend(l, s)).then_some(matcher)
    }

    #[test]
    fn finds_what_a_scan_finds() {
        let (mut signature, mut rng) = (small_signature(), fastrand::Rng::with_seed(1));
        let mut hits = 0;
        for terms in [1, 2, 1] {
            let (mut tree, mut cursor, mut keys) =
                (MatchTree::default(), Cursor::default(), Vec::new());
            for id in 0..1500 {
                let mut run = |depth| -> Vec<Cell> {
                    (0..terms).flat_map(|_| random_term(&mut rng, &signature, 3, depth)).collect()
                };
                let (mut key, subject) = (run(2), run(4));
                Renaming::default().apply(&mut key);
                tree.insert(&key, id);
                keys.push((id, key));
                if rng.u8(0..3) == 0 {
                    let (gone, key) = keys.swap_remove(rng.usize(0..keys.len()));
                    tree.remove(&key, |&id| id == gone);
                }
                let mut found = Vec::new();
                tree.find(&subject, &mut cursor, |&id, bindings| {
                    found.push((id, bindings.to_vec()));
                    false
                });
                let mut expected = 0;
                for (id, key) in &keys {
                    let Some(matcher) = naive_match(key, &subject) else { continue };
                    let (_, bindings) = found.iter().find(|(other, _)| other == id).unwrap();
                    for var in (0..key.var_bound()).map(Var) {
                        assert_eq!(
                            matcher.get(var),
                            Some(subject.at(bindings[var.index()] as usize))
                        );
                    }
                    expected += 1;
                }
                assert_eq!((found.len(), tree.len()), (expected, keys.len()));
                hits += expected;
            }
            // Enough constants for the binary search among symbol edges.
            (0..10).for_each(|n| _ = signature.function(&format!("c{n}"), 0));
        }
        assert!(hits > 1000);
    }
}
