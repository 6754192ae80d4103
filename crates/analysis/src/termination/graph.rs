//! The estimated dependency graph.

use hashbrown::HashMap;
use unfail_term::{Rule, Symbol, TermBuf, TermExt};

use super::pairs::Pairs;
use crate::Meter;
use crate::rewriting::{Index, unifiable};

/// What decides whether one pair may follow another.
pub(crate) struct Estimate<'a> {
    pub forwards: &'a Index<'a>,
    /// The same rules from right to left.
    pub backwards: &'a Index<'a>,
    /// Modulo a theory only the root symbols count.
    pub roots_only: bool,
}

impl Estimate<'_> {
    /// The cap of a pair's left side under the reversed rules. None of them rewrites a marked root.
    pub fn backward_cap(&self, pair: &Rule) -> TermBuf {
        self.backwards.cap_with(&pair.lhs, false, &mut |position, _| position > 0)
    }

    /// The strongly connected components of the graph on `which` that hold a cycle.
    /// `None` if the meter expires.
    pub fn components(
        &self,
        pairs: &Pairs,
        which: &[usize],
        meter: &Meter,
    ) -> Option<Vec<Vec<usize>>> {
        let (frozen, pairs) = (&pairs.frozen, &pairs.list);
        let mut by_root: HashMap<Option<Symbol>, Vec<usize>> = HashMap::new();
        for (node, &at) in which.iter().enumerate() {
            by_root.entry(pairs[at].lhs.root()).or_default().push(node);
        }
        let mut sources: Vec<Option<TermBuf>> = vec![None; which.len()];
        let mut edges = Vec::new();
        for &at in which {
            let rhs = &pairs[at].rhs;
            let mut next = by_root.get(&rhs.root()).cloned().unwrap_or_default();
            if meter.expires_after(rhs.len() + next.len()) {
                return None;
            }
            if !self.roots_only && !next.is_empty() {
                let active = frozen.active(rhs);
                let cap = self.forwards.cap_with(rhs, false, &mut |position, _| active[position]);
                next.retain(|&node| {
                    let pair = &pairs[which[node]];
                    unifiable(&cap, &pair.lhs)
                        && unifiable(
                            rhs,
                            sources[node].get_or_insert_with(|| self.backward_cap(pair)),
                        )
                });
            }
            edges.push(next);
        }
        let mut components = strongly_connected(&edges);
        components.retain(|nodes| nodes.len() > 1 || edges[nodes[0]].contains(&nodes[0]));
        for nodes in &mut components {
            nodes.iter_mut().for_each(|node| *node = which[*node]);
            nodes.sort_unstable();
        }
        components.sort();
        Some(components)
    }
}

/// Gabow's path-based algorithm.
fn strongly_connected(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    // The place of a node on `open`, while it is there.
    let mut places: Vec<Option<usize>> = vec![None; edges.len()];
    let (mut components, mut open, mut starts) = (Vec::new(), Vec::new(), Vec::new());
    let mut path: Vec<(usize, usize)> = (0..edges.len()).map(|root| (root, 0)).collect();
    while let Some((node, followed)) = path.pop() {
        if followed == 0 {
            if let Some(place) = places[node] {
                while starts.pop_if(|start| *start > place).is_some() {}
                continue;
            }
            places[node] = Some(open.len());
            starts.push(open.len());
            open.push(node);
        }
        if let Some(&next) = edges[node].get(followed) {
            path.extend([(node, followed + 1), (next, 0)]);
        } else if let Some(start) = starts.pop_if(|start| Some(*start) == places[node]) {
            open[start..].iter().for_each(|&member| places[member] = Some(DONE));
            components.push(open.split_off(start));
        }
    }
    components
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_are_the_classes_of_mutual_reachability() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let n = rng.usize(1..9);
            let edges: Vec<Vec<usize>> =
                (0..n).map(|_| (0..n).filter(|_| rng.u8(0..5) == 0).collect()).collect();
            let mut reaches: Vec<Vec<bool>> =
                (0..n).map(|a| (0..n).map(|b| a == b || edges[a].contains(&b)).collect()).collect();
            for (k, a, b) in (0..n * n * n).map(|i| (i / n / n, i / n % n, i % n)) {
                reaches[a][b] |= reaches[a][k] && reaches[k][b];
            }
            let components = strongly_connected(&edges);
            assert_eq!(components.concat().len(), n);
            for (a, b) in (0..n * n).map(|i| (i / n, i % n)) {
                let together = components.iter().any(|c| c.contains(&a) && c.contains(&b));
                assert_eq!(together, reaches[a][b] && reaches[b][a]);
            }
        }
    }
}
