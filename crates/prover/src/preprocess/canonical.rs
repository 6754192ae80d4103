//! An order of clauses and symbols that depends on neither names nor presentation.
//!
//! Each symbol gets a colour from the clauses that it occurs in, and each clause a hash from the
//! colours of its symbols. A few rounds tell apart all that are not symmetric.

use unfail_proof::Source;
use unfail_term::{Clause, Equation, Renaming, Signature, Term, TermExt};

use super::input::Input;

const ROUNDS: usize = 3;

pub(crate) fn mix(a: u64, b: u64) -> u64 {
    let hash = (a.rotate_left(23) ^ b).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    hash ^ hash >> 31
}

fn term_hash(term: &Term, colours: &[u64], renaming: &mut Renaming) -> u64 {
    term.iter().fold(0, |hash, cell| match cell.as_var() {
        Some(var) => mix(hash, u64::from(renaming.rename(var).0)),
        None => mix(hash, colours[cell.head() as usize]),
    })
}

/// A hash for each direction.
fn equation_hashes(equation: &Equation, colours: &[u64], renaming: &mut Renaming) -> [u64; 2] {
    let [lhs, rhs] = equation.sides();
    [[lhs, rhs], [rhs, lhs]].map(|sides| {
        renaming.clear();
        sides.into_iter().fold(0, |hash, side| mix(hash, term_hash(side, colours, renaming)))
    })
}

fn clause_hash(clause: &Clause, colours: &[u64], renaming: &mut Renaming) -> u64 {
    let mut sum = |equations: &[Equation]| {
        let hashes =
            equations.iter().flat_map(|equation| equation_hashes(equation, colours, renaming));
        hashes.fold(0, u64::wrapping_add)
    };
    mix(sum(&clause.conditions), sum(&clause.conclusions))
}

fn colour(signature: &Signature, clauses: &[&Clause], renaming: &mut Renaming) -> Vec<u64> {
    let mut colours: Vec<u64> =
        signature.symbols().map(|symbol| mix(1, signature.arity(symbol) as u64)).collect();
    for _ in 0..ROUNDS {
        let mut next = colours.clone();
        for clause in clauses {
            let context = clause_hash(clause, &colours, renaming);
            for term in clause.terms() {
                renaming.clear();
                let side = mix(context, term_hash(term, &colours, renaming));
                for (at, symbol) in
                    term.iter().enumerate().filter_map(|(at, cell)| Some((at, cell.as_symbol()?)))
                {
                    next[symbol.index()] = next[symbol.index()].wrapping_add(mix(side, at as u64));
                }
            }
        }
        colours = next;
    }
    colours
}

/// The colours, and the Horn clauses: small ones first, and goals last.
pub(super) fn arrange(signature: &Signature, clauses: &[Clause]) -> (Vec<u64>, Vec<Input>) {
    let renaming = &mut Renaming::default();
    let colours = colour(signature, &clauses.iter().collect::<Vec<_>>(), renaming);
    let mut inputs = Vec::new();
    for (index, clause) in clauses.iter().enumerate().filter(|(_, clause)| clause.is_horn()) {
        let mut input = Input::new(clause.clone(), Source::Clause(index));
        if let Some(conclusion) = input.clause.conclusions.first_mut() {
            let [forward, backward] = equation_hashes(conclusion, &colours, renaming);
            input.reversed = (conclusion.lhs.len(), forward) < (conclusion.rhs.len(), backward);
            if input.reversed {
                std::mem::swap(&mut conclusion.lhs, &mut conclusion.rhs);
            }
        }
        inputs.push(input);
    }
    inputs.sort_by_cached_key(|Input { clause, .. }| {
        (
            clause.is_goal(),
            clause.terms().map(<[_]>::len).sum::<usize>(),
            clause_hash(clause, &colours, renaming),
        )
    });
    (colours, inputs)
}

pub(super) fn family(signature: &Signature, clauses: &[Clause]) -> u64 {
    let is_law = |clause: &&Clause| !clause.is_goal() && !clause.terms().all(TermExt::is_ground);
    let (laws, renaming): (Vec<_>, _) =
        (clauses.iter().filter(is_law).collect(), &mut Renaming::default());
    let colours = colour(signature, &laws, renaming);
    laws.iter().map(|clause| clause_hash(clause, &colours, renaming)).fold(0, u64::wrapping_add)
}
