//! Critical pairs.

use unfail_term::{Renaming, Shifted, TermBuf, TermExt, Unifier, replace};

use crate::Meter;
use crate::report::{Writer, place};
use crate::rewriting::{Index, Path, clash, path_to, shifted};

/// All pairs together may have this many cells.
const MAX_CELLS: usize = 10_000_000;

/// The two results of rewriting `peak` with rules that overlap in it.
pub(crate) struct CriticalPair {
    pub peak: TermBuf,
    /// By the rule `inner` at `path`, and by the rule `outer` at the root.
    pub ends: [TermBuf; 2],
    pub inner: usize,
    pub outer: usize,
    pub path: Path,
}

impl CriticalPair {
    /// The ends with the inner one first. An overlap at the root counts both ways.
    pub fn directions(&self) -> impl Iterator<Item = [&TermBuf; 2]> {
        let [s, t] = &self.ends;
        [[s, t], [t, s]].into_iter().take(if self.path.is_empty() { 2 } else { 1 })
    }

    pub fn write(&self, out: &mut Writer, number: usize) {
        let (inner, outer, at) = (self.inner + 1, self.outer + 1, place(&self.path));
        let [s, t] = self.ends.each_ref().map(|end| out.term(end));
        out.line(1, format!("C{number}: {s}  <-  {}  ->  {t}", out.term(&self.peak)));
        out.line(3, format!("rule {inner} at {at} overlaps rule {outer}"));
    }
}

/// Every critical pair, with each overlap at the root once. `None` if time or room runs out.
pub(crate) fn critical_pairs(index: &Index, meter: &Meter) -> Option<Vec<CriticalPair>> {
    let (mut pairs, mut room) = (Vec::new(), MAX_CELLS);
    for &outer in index.members() {
        let (rule, shift) = (&index.rules[outer], index.rules[outer].var_bound());
        for (position, subterm) in rule.lhs.subterms().filter(|(_, t)| t.root().is_some()) {
            if meter.expires_after(index.with_root(subterm.root()).len()) {
                return None;
            }
            for &inner in index.with_root(subterm.root()) {
                let other = &index.rules[inner];
                if (position == 0 && inner >= outer && other.lhs.root().is_some())
                    || clash(subterm, &other.lhs)
                {
                    continue;
                }
                let rewritten = replace(&rule.lhs, position, &shifted(&other.rhs, shift));
                let mut unifier = Unifier::default();
                if !unifier.unify(subterm, Shifted::new(&other.lhs, shift)) {
                    continue;
                }
                let mut renaming = Renaming::default();
                let mut instance = |term| {
                    let mut out = TermBuf::new();
                    unifier.apply_into(term, &mut out, room).then(|| {
                        room -= out.len();
                        renaming.apply(&mut out);
                        out
                    })
                };
                let (peak, ends) =
                    (instance(&rule.lhs)?, [instance(&rewritten)?, instance(&rule.rhs)?]);
                pairs.push(CriticalPair {
                    peak,
                    ends,
                    inner,
                    outer,
                    path: path_to(&rule.lhs, position),
                });
            }
        }
    }
    Some(pairs)
}
