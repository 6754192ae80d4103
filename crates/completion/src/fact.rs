//! Derived clauses, and the record of how each was derived.

use unfail_index::MatchTree;
use unfail_proof::{Chain, Source, Step};
use unfail_term::{
    Args, Cell, Clause, Equation, Renaming, Signature, Sort, Term, TermBuf, TermExt,
};

/// The number of a [`Fact`] in the order of derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FactId(pub(crate) u32);

impl FactId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A Horn clause that follows from the input. Once recorded it never changes, so proofs can cite it.
#[derive(Clone, Debug)]
pub(crate) struct Fact {
    /// Both sides of each condition, then both sides of the conclusion, in one run.
    /// Only the first condition is narrowed.
    pub cells: Vec<Cell>,
    pub conditions: u32,
    /// The sort of the conclusion; a goal has none.
    pub sort: Option<Sort>,
    /// The height of the derivation.
    pub depth: u32,
    /// What its score is raised by, for the surprisal of its parents.
    pub penalty: u32,
    pub origin: Origin,
    /// What turned the clause that the origin gives into this one.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Input(usize),
    /// The same clause, before its edits.
    Fact(FactId),
    /// A side of the unit `inner` was unified with a subterm of `outer`, and replaced by the other.
    Overlap {
        outer: FactId,
        inner: Rewrite,
    },
    /// The sides of the first condition were unified, and it was dropped.
    Resolution(FactId),
    /// Spelled-out steps, in which `Source::Lemma` holds the index of a fact.
    Chain(Box<Chain>),
}

/// One use of a unit fact at a position of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rewrite {
    pub fact: FactId,
    pub reversed: bool,
    pub position: u32,
}

/// A change to a clause. Literals are counted in their current order.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Edit {
    Rewrite(Rewrite),
    /// Exchanges the sides of a literal.
    Swap(u32),
    /// Moves a condition to the front.
    Select(u32),
    /// Drops a condition whose sides are the same.
    Drop(u32),
}

/// The sides of each literal of a run.
pub(crate) fn literals(run: &[Cell]) -> impl Iterator<Item = (&Term, &Term)> {
    let mut terms = Args(run);
    std::iter::from_fn(move || terms.next().zip(terms.next()))
}

/// The sides of the first literal of a run.
#[inline]
pub(crate) fn sides(run: &[Cell]) -> (&Term, &Term) {
    let (lhs, rest) = run.split_at(run[0].size());
    (lhs, rest.at(0))
}

/// The only argument in which two terms with one root differ: its number and its position in both.
#[inline]
pub(crate) fn sole_difference(s: &Term, t: &Term) -> Option<(usize, usize)> {
    if s[0].head() != t[0].head() {
        return None;
    }
    let mut at = 1;
    for (index, (a, b)) in s.args().zip(t.args()).enumerate() {
        if a != b {
            return (s[at + a.len()..] == t[at + b.len()..]).then_some((index, at));
        }
        at += a.len();
    }
    None
}

/// For each variable below `bound`, whether it occurs in `term`.
pub(crate) fn occurrences(term: &Term, bound: u32) -> Vec<bool> {
    let mut occurs = vec![false; bound as usize];
    term.vars().for_each(|var| occurs[var.index()] = true);
    occurs
}

/// A step of an [`Origin::Chain`].
pub(crate) fn step(by: FactId, reversed: bool, position: usize, result: TermBuf) -> Step {
    Step { by: Source::Lemma(by.index()), reversed, position, result, conditions: Vec::new() }
}

impl Fact {
    pub fn input(index: usize, clause: &Clause) -> Fact {
        Fact {
            cells: clause.terms().flatten().copied().collect(),
            conditions: clause.conditions.len() as u32,
            sort: clause.conclusions.first().map(|conclusion| conclusion.sort),
            depth: 0,
            penalty: 0,
            origin: Origin::Input(index),
            edits: Vec::new(),
        }
    }

    /// The unit fact that `chain` proves.
    pub fn from_chain(chain: Chain, depth: u32) -> Fact {
        Fact {
            cells: [&chain.start[..], chain.end()].concat(),
            conditions: 0,
            sort: Some(chain.sort),
            depth,
            penalty: 0,
            origin: Origin::Chain(Box::new(chain)),
            edits: Vec::new(),
        }
    }

    /// A clause of the same shape and depth.
    pub fn derive(&self, cells: Vec<Cell>, origin: Origin) -> Fact {
        Fact { cells, origin, edits: Vec::new(), ..*self }
    }

    #[inline]
    pub fn is_unit(&self) -> bool {
        self.conditions == 0 && self.sort.is_some()
    }

    /// The sides of a unit, or of the first condition, in the direction asked for.
    #[inline]
    pub fn directed(&self, reversed: bool) -> (&Term, &Term) {
        let (lhs, rhs) = sides(&self.cells);
        if reversed { (rhs, lhs) } else { (lhs, rhs) }
    }

    /// Whether some variable of a unit is on one side only.
    pub fn has_extra_vars(&self) -> bool {
        let ((lhs, rhs), bound) = (sides(&self.cells), self.cells.var_bound());
        occurrences(lhs, bound) != occurrences(rhs, bound)
    }

    /// Numbers the variables in order. Returns false if they are too many to index.
    pub fn canonicalize(&mut self) -> bool {
        let mut renaming = Renaming::default();
        renaming.apply(&mut self.cells);
        self.cells.shrink_to_fit();
        renaming.originals().len() <= MatchTree::<()>::MAX_VARS as usize
    }

    /// Where a literal lies in the run.
    pub fn span(&self, literal: u32) -> std::ops::Range<usize> {
        let mut sizes = literals(&self.cells).map(|(lhs, rhs)| lhs.len() + rhs.len());
        let start = sizes.by_ref().take(literal as usize).sum();
        start..start + sizes.next().expect("the literal exists")
    }

    /// Applies and records an edit other than a rewrite.
    pub fn edit(&mut self, edit: Edit) {
        match edit {
            Edit::Swap(literal) => {
                let span = self.span(literal);
                let lhs = self.cells[span.start].size();
                self.cells[span].rotate_left(lhs);
            }
            Edit::Select(literal) => {
                let span = self.span(literal);
                self.cells[..span.end].rotate_right(span.len());
            }
            Edit::Drop(literal) => {
                self.cells.drain(self.span(literal));
                self.conditions -= 1;
            }
            Edit::Rewrite(_) => unreachable!("rewrites come from the normaliser"),
        }
        self.edits.push(edit);
    }

    /// The facts that the derivation cites.
    pub fn parents(&self) -> Vec<FactId> {
        let mut parents = match &self.origin {
            Origin::Input(_) => Vec::new(),
            Origin::Fact(fact) | Origin::Resolution(fact) => vec![*fact],
            Origin::Overlap { outer, inner } => vec![*outer, inner.fact],
            Origin::Chain(chain) => (chain.steps.iter())
                .filter_map(|step| match step.by {
                    Source::Lemma(index) => Some(FactId(index as u32)),
                    _ => None,
                })
                .collect(),
        };
        parents.extend(self.edits.iter().filter_map(|edit| match edit {
            Edit::Rewrite(rewrite) => Some(rewrite.fact),
            _ => None,
        }));
        parents
    }

    /// A condition between two variables shows no sort, and gets the default one.
    pub fn to_clause(&self, signature: &Signature) -> Clause {
        let mut conditions: Vec<Equation> = literals(&self.cells)
            .map(|(lhs, rhs)| {
                let sort = signature.sort_of(lhs).or(signature.sort_of(rhs));
                Equation {
                    lhs: lhs.to_vec(),
                    rhs: rhs.to_vec(),
                    sort: sort.unwrap_or(Sort::INDIVIDUAL),
                }
            })
            .collect();
        let conclusion = self.sort.and_then(|sort| Some(Equation { sort, ..conditions.pop()? }));
        Clause { conditions, conclusions: conclusion.into_iter().collect() }
    }
}
