//! Peaks whose two ends provably never meet.

use fastrand::Rng;
use unfail_term::{Cell, RewriteSystem, Term, TermBuf, TermExt, Var, instantiate};

use super::critical::CriticalPair;
use super::reducts::Reducts;
use crate::Meter;
use crate::report::Writer;
use crate::rewriting::{Index, clash};

/// How many reducts of a peak are listed in full, to see whether their sets are finite.
const MAX_CLOSURES: usize = 12;

/// Two reducts of one term that have no common reduct.
pub(crate) struct Divergence {
    reducts: Reducts,
    ends: [usize; 2],
    reason: Reason,
}

enum Reason {
    /// The caps do not unify.
    Caps,
    /// Each end has finitely many reducts, and none is shared.
    Finite([Vec<TermBuf>; 2]),
}

pub(crate) struct DivergenceSearch<'a> {
    pub system: &'a RewriteSystem,
    pub index: &'a Index<'a>,
    pub meter: &'a Meter,
}

impl DivergenceSearch<'_> {
    /// Looks at `most` reducts of each critical peak and side of a rule, and of `guesses` other terms.
    pub fn run(&self, pairs: &[CriticalPair], most: usize, guesses: usize) -> Option<Divergence> {
        let sides = self.system.rules.iter().flat_map(|rule| [&rule.lhs, &rule.rhs]);
        let known: Vec<&TermBuf> = pairs.iter().map(|pair| &pair.peak).chain(sides).collect();
        let pieces: Vec<&Term> = (known.iter().flat_map(|term| term.subterms()))
            .map(|(_, subterm)| subterm)
            .filter(|subterm| subterm.len() <= 6)
            .collect();
        let mut rng = Rng::with_seed(guesses as u64);
        let guessed = (0..guesses).map_while(|_| {
            let pattern = rng.choice(&known)?;
            Some(guess(&mut rng, pattern, &pieces))
        });
        let starts = known.iter().map(|&term| term.clone()).chain(guessed);
        let mut starts = starts.take_while(|start| !self.meter.expires_after(start.len()));
        starts.find_map(|start| self.at(&start, most))
    }

    fn at(&self, start: &Term, most: usize) -> Option<Divergence> {
        let reducts = Reducts::new(self.index, start, most, start.var_bound());
        self.meter.count(reducts.built as u64);
        let mut caps: Vec<(usize, TermBuf)> = Vec::new();
        for (at, term) in reducts.terms.iter().enumerate() {
            let cap = self.index.ground_cap(term, self.system.signature.len());
            self.meter.count((term.len() + caps.len()) as u64);
            // Caps are linear, so only a clash keeps them from unifying.
            if let Some(&(other, _)) = caps.iter().find(|(_, other)| clash(&cap, other)) {
                return Some(Divergence { reducts, ends: [other, at], reason: Reason::Caps });
            } else if caps.iter().all(|(_, other)| *other != cap) {
                caps.push((at, cap));
            }
        }
        let mut finite: Vec<(usize, Reducts)> = Vec::new();
        for (at, term) in reducts.terms.iter().enumerate().take(MAX_CLOSURES).skip(1) {
            let closure = Reducts::new(self.index, term, most, start.var_bound());
            if self.meter.expires_after(closure.built) {
                return None;
            } else if !closure.complete {
                continue;
            }
            if let Some((other, apart)) = finite.iter().find(|(_, o)| o.common(&closure).is_none())
            {
                let reason = Reason::Finite([apart.terms.clone(), closure.terms]);
                return Some(Divergence { reducts, ends: [*other, at], reason });
            }
            finite.push((at, closure));
        }
        None
    }
}

/// `pattern` with some of `pieces` for its variables, and now and then for a subterm. A system that
/// is not left-linear can diverge without any critical pair.
fn guess(rng: &mut Rng, pattern: &Term, pieces: &[&Term]) -> TermBuf {
    let piece = |rng: &mut Rng| rng.choice(pieces).copied();
    let values: Vec<Option<&Term>> = (0..pattern.var_bound()).map(|_| piece(rng)).collect();
    let mut term = instantiate(pattern, |var| values[var.index()]);
    for _ in 0..rng.usize(0..3) {
        if let (position @ 1.., Some(new)) = (rng.usize(0..term.len()), piece(rng)) {
            term = unfail_term::replace(&term, position, new);
        }
    }
    term
}

impl Divergence {
    pub fn write(&self, out: &mut Writer, index: &Index) {
        out.paragraph("This term rewrites in two ways:");
        self.reducts.write_steps(out, self.ends[0]);
        out.line(0, "and");
        self.reducts.write_steps(out, self.ends[1]);
        let ends = self.ends.map(|at| &self.reducts.terms[at]);
        match &self.reason {
            _ if ends.iter().all(|end| index.redexes(end).next().is_none()) => {
                out.line(0, "The two ends are different normal forms, so they never meet.");
            }
            Reason::Caps => {
                out.line(0, "Whatever the two ends rewrite to has the shapes");
                for end in ends {
                    out.line(1, show_cap(out, index, end));
                }
                out.line(
                    0,
                    "where ANY stands for any term. No term has both shapes, so the ends never meet.",
                );
            }
            Reason::Finite(sets) => {
                out.line(0, "All that the two ends rewrite to is");
                for set in sets {
                    let terms: Vec<String> = set.iter().map(|term| out.term(term)).collect();
                    out.line(1, format!("{{{}}}", terms.join(", ")));
                }
                out.line(0, "The two sets share no term, so the ends never meet.");
            }
        }
    }
}

/// The cap of `term` with its own variables back in their places, and `ANY` for the new ones.
fn show_cap(out: &Writer, index: &Index, term: &Term) -> String {
    let (first, hole) = (out.signature.len() as u32, term.var_bound());
    let restore = |cell: Cell| match cell.as_symbol() {
        Some(symbol) if symbol.0 < first => cell,
        Some(symbol) => Cell::var(Var(symbol.0 - first)),
        None => Cell::var(Var(hole)),
    };
    let cap: TermBuf = index.ground_cap(term, first as usize).into_iter().map(restore).collect();
    let mut names = out.names(&[], hole as usize);
    names.push("ANY".to_owned());
    out.named(&cap, &names)
}
