//! What the searches from the goal share: the clauses that conclude a condition, and the proof.

use std::cmp::Reverse;

use hashbrown::HashMap;
use unfail_index::{Relation, ShallowTree};
use unfail_proof::{Chain, Proof, Refutation, Source, Step};
use unfail_term::{Clause, Equation, Matcher, Renaming, Shifted, Term, Unifier};

use super::Setting;
use crate::preprocess::{Lifter, Selection, mix};
use crate::strategy::Strategy;

/// No side of a derived condition has more symbols.
pub(super) const MAX_CELLS: usize = 400;

/// What a condition is resolved with: a clause and whether it is turned, or else reflexivity.
pub(super) type Partner = Option<(u32, bool)>;

pub(super) struct Clauses {
    selection: Selection,
    /// Both sides of each conclusion.
    conclusions: ShallowTree<(u32, bool)>,
    /// How many partners a condition has.
    branching: HashMap<Equation, usize>,
    pub bytes: usize,
    pub work: u64,
}

/// The sides of a condition, the larger first.
fn sides(condition: &Equation) -> [&Term; 2] {
    let [lhs, rhs] = condition.sides();
    let key = |side: &Term| (side.len(), !side[0].is_var());
    if key(rhs) > key(lhs) { [rhs, lhs] } else { [lhs, rhs] }
}

pub(super) fn instance<'a>(
    unifier: &mut Unifier<'a>,
    equation: &'a Equation,
    shift: u32,
    most: usize,
) -> Option<Equation> {
    let [lhs, rhs] = equation.sides().map(|side| {
        let mut out = Vec::with_capacity(side.len());
        unifier.apply_into(Shifted::new(side, shift), &mut out, most).then_some(out)
    });
    Some(Equation { lhs: lhs?, rhs: rhs?, sort: equation.sort })
}

/// Numbers the variables from 0, and returns a hash that variants share.
pub(super) fn renumber<'a>(
    equations: impl IntoIterator<Item = &'a mut Equation>,
    renaming: &mut Renaming,
) -> u64 {
    let sides = equations.into_iter().flat_map(|it| [&mut it.lhs, &mut it.rhs]);
    sides.fold(0, |hash, side| {
        renaming.apply(side);
        side.iter().fold(hash, |hash, cell| mix(hash, cell.head().into()))
    })
}

impl Clauses {
    /// There are none unless some axiom has conditions, openly or encoded.
    pub fn new(setting: &Setting) -> Option<Clauses> {
        let mut inputs = setting.prepared.inputs(true).iter();
        inputs.find(|input| !input.clause.is_goal() && !input.clause.conditions.is_empty())?;
        let (selection, mut conclusions) =
            (setting.prepared.select(&Strategy::PLAIN), ShallowTree::default());
        for (at, input) in (0..).zip(selection.inputs.iter()) {
            for Equation { lhs, rhs, .. } in &input.clause.conclusions {
                conclusions.insert(lhs, 0, (at, false));
                conclusions.insert(rhs, 0, (at, true));
            }
        }
        let work = 40 * selection.inputs.len() as u64;
        Some(Clauses { selection, conclusions, branching: HashMap::new(), bytes: 0, work })
    }

    pub fn get(&self, at: usize) -> &Clause {
        &self.selection.inputs[at].clause
    }

    pub fn goals(&self) -> Vec<usize> {
        (0..self.selection.inputs.len()).filter(|&at| self.get(at).is_goal()).collect()
    }

    /// The conditions of a partner, if it unifies with `condition` when its variables are shifted.
    pub fn unify<'a>(
        &'a self,
        unifier: &mut Unifier<'a>,
        condition: &'a Equation,
        partner: Partner,
        shift: u32,
    ) -> Option<&'a [Equation]> {
        let [s, t] = sides(condition);
        let Some((at, turned)) = partner else { return unifier.unify(s, t).then_some(&[]) };
        let Clause { conditions, conclusions } = self.get(at as usize);
        let [u, v] = [turned, !turned]
            .map(|side| Shifted::new(conclusions[0].sides()[usize::from(side)], shift));
        let fits =
            conclusions[0].sort == condition.sort && unifier.unify(t, v) && unifier.unify(s, u);
        fits.then_some(conditions)
    }

    pub fn partners(&mut self, condition: &Equation) -> Vec<Partner> {
        let mut partners = vec![None];
        let report = |partner| partners.push(Some(partner));
        self.work +=
            self.conclusions.search(sides(condition)[0], Relation::Unifiable, 0..=0, report) / 8;
        self.work += 3 * partners.len() as u64;
        let (mut unifier, shift) = (Unifier::default(), condition.var_bound());
        partners.retain(|&partner| {
            unifier.clear();
            self.unify(&mut unifier, condition, partner, shift).is_some()
        });
        partners
    }

    /// How early a condition should be resolved: the fewer its partners and variables, the earlier.
    pub fn rank(&mut self, condition: &Equation) -> (usize, u32, Reverse<usize>) {
        let mut variant = condition.clone();
        variant.canonicalize();
        self.work += 20;
        let (free, size) = (variant.var_bound(), variant.size());
        let ways = self.branching.get(&variant).copied().unwrap_or_else(|| {
            let ways = self.partners(&variant).len();
            self.bytes += 160 + 8 * size;
            *self.branching.entry(variant).or_insert(ways)
        });
        (ways, free, Reverse(size))
    }

    /// The proof of an instance of a clause's conclusion, either way round.
    pub fn conclude(&self, at: usize, conclusion: Equation, conditions: Vec<Chain>) -> Chain {
        let mut matcher = Matcher::default();
        let ends = conditions.iter().flat_map(|chain| [&chain.start[..], chain.end()]);
        let mut pairs = self.get(at).terms().zip(ends.chain(conclusion.sides()));
        let reversed = !pairs.all(|(pattern, term)| matcher.extend(pattern, term));
        drop(pairs);
        step(Source::Clause(at), reversed, conclusion, conditions)
    }

    /// In terms of the problem's own clauses.
    pub fn refutation(&self, goal: usize, conditions: Vec<Chain>, lemmas: Vec<Chain>) -> Proof {
        let refutation = Some(Refutation { clause: goal, conditions, split: None });
        let proof = Proof { lemmas, refutation, ..Proof::default() };
        Lifter::new(Vec::new()).refutation(&self.selection, proof, Vec::new())
    }
}

fn step(
    by: Source,
    reversed: bool,
    Equation { lhs, rhs, sort }: Equation,
    conditions: Vec<Chain>,
) -> Chain {
    Chain {
        sort,
        start: lhs,
        steps: vec![Step { by, reversed, position: 0, result: rhs, conditions }],
    }
}

/// The proof of an instance of a lemma, or of an equation between the same terms.
pub(super) fn cite(lemma: Option<usize>, equation: Equation) -> Option<Chain> {
    match equation.lhs == equation.rhs {
        true => Some(Chain::new(equation.sort, equation.lhs)),
        false => Some(step(Source::Lemma(lemma?), false, equation, Vec::new())),
    }
}
