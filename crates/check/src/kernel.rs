//! The kernel: replays every step of a proof from the input clauses.
//!
//! It knows nothing of orderings, indexes or search.

use std::collections::BTreeSet;

use unfail_proof::{Chain, Definition, Proof, Refutation, Source, Step};
use unfail_term::{Clause, Deadline, Equation, Signature, Sort, Symbol, SymbolKind};
use unfail_term::{Term, TermBuf, TermExt, Var};

use crate::cases::{check_discharged, check_split};
use crate::sorts::Scope;
use crate::substitution::{MAX_CELLS, Match, splice};
use crate::{Fault, Place, Rejection};

/// Checks that every lemma follows from `clauses` and the definitions, and, if there is a
/// refutation, that `clauses` have no model.
pub fn proof(signature: &Signature, clauses: &[Clause], proof: &Proof) -> Result<(), Rejection> {
    proof_within(signature, clauses, proof, &Deadline::never())
}

/// Like [`proof`], but ends with [`Fault::Interrupted`] at the deadline.
pub fn proof_within(
    signature: &Signature,
    clauses: &[Clause],
    proof: &Proof,
    deadline: &Deadline,
) -> Result<(), Rejection> {
    check_definitions(signature, clauses, &proof.definitions)?;
    let mut kernel = Kernel { signature, clauses, proof, deadline, proved: 0 };
    for (index, lemma) in proof.lemmas.iter().enumerate() {
        (kernel.chain(lemma, &mut Scope::new(signature), Nesting::Outer))
            .map_err(|(step, fault)| Rejection { place: Place::Lemma(index), step, fault })?;
        kernel.proved += 1;
    }
    let cases =
        proof.cases.iter().enumerate().map(|(at, case)| (Place::Case(at), &case.refutation));
    for (place, refutation) in
        cases.chain(proof.refutation.iter().map(|end| (Place::Refutation, end)))
    {
        kernel.refutation(refutation).map_err(|(step, fault)| Rejection { place, step, fault })?;
    }
    check_discharged(proof, clauses.len())
}

fn check_definitions(
    signature: &Signature,
    clauses: &[Clause],
    definitions: &[Definition],
) -> Result<(), Rejection> {
    if definitions.is_empty() {
        return Ok(());
    }
    let mut used = clauses.iter().flat_map(Clause::terms).flat_map(TermExt::symbols).collect();
    definitions.iter().enumerate().try_for_each(|(index, definition)| {
        check_definition(signature, definition, &mut used).map_err(|fault| Rejection {
            place: Place::Definition(index),
            step: None,
            fault,
        })
    })
}

fn check_definition(
    signature: &Signature,
    definition: &Definition,
    used: &mut BTreeSet<Symbol>,
) -> Result<(), Fault> {
    Scope::new(signature).admit_equation(definition)?;
    let symbol = definition.lhs.root().ok_or(Fault::NotADefinition)?;
    let parameters: BTreeSet<Var> = definition.lhs.vars().collect();
    let is_flat = parameters.len() + 1 == definition.lhs.len();
    require(is_flat, Fault::NotADefinition)?;
    require(definition.rhs.vars().all(|var| parameters.contains(&var)), Fault::NotADefinition)?;
    used.extend(definition.rhs.symbols());
    // These kinds have a meaning even where no clause mentions them.
    let is_interpreted =
        matches!(signature.info(symbol).kind, SymbolKind::Distinct | SymbolKind::True);
    require(!is_interpreted && used.insert(symbol), Fault::NotFresh)
}

/// Whether a chain proves a condition of a step, and so may have no conditions of its own.
#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    Outer,
    Inner,
}

/// A fault, and the step that has it.
type Located = (Option<usize>, Fault);

struct Kernel<'a> {
    signature: &'a Signature,
    clauses: &'a [Clause],
    proof: &'a Proof,
    deadline: &'a Deadline,
    /// How many lemmas have passed.
    proved: usize,
}

impl<'a> Kernel<'a> {
    fn refutation(&self, refutation: &'a Refutation) -> Result<(), Located> {
        let goal = self.clause(refutation.clause).map_err(|fault| (None, fault))?;
        require(goal.is_goal() || refutation.split.is_some(), (None, Fault::NotAGoal))?;
        let mut scope = Scope::new(self.signature);
        for chain in &refutation.conditions {
            self.chain(chain, &mut scope, Nesting::Outer)?;
        }
        let chains = &refutation.conditions;
        let result = match &refutation.split {
            Some(split) => check_split(self.signature, self.proof, goal, split, chains),
            None => discharge(Match::default(), &goal.conditions, chains),
        };
        result.map_err(|fault| (None, fault))
    }

    fn chain(&self, chain: &'a Chain, scope: &mut Scope, nesting: Nesting) -> Result<(), Located> {
        scope.admit(&chain.start, chain.sort).map_err(|fault| (None, fault))?;
        let mut current = chain.start.clone();
        for (index, step) in chain.steps.iter().enumerate() {
            let result = if self.deadline.expired() {
                Err(Fault::Interrupted)
            } else if nesting == Nesting::Inner && !step.conditions.is_empty() {
                Err(Fault::WrongConditions)
            } else if step.states_result() {
                (scope.admit(&step.result, chain.sort))
                    .and_then(|()| self.step(&current, step, scope))
                    .map(|()| current.clone_from(&step.result))
            } else if index + 1 == chain.steps.len() {
                Err(Fault::Malformed)
            } else {
                self.rewrite(&mut current, step, scope)
            };
            result.map_err(|fault| (Some(index), fault))?;
        }
        Ok(())
    }

    fn step(&self, before: &Term, step: &'a Step, scope: &mut Scope) -> Result<(), Fault> {
        let (old, new) = difference(before, &step.result, step.position)?;
        let Cited { conditions, from, to, sort } = self.cited(step)?;
        require(scope.sort_of(old) == Some(sort), Fault::IllSorted)?;
        let mut matched = Match::default();
        require(matched.extend(from, old) && matched.extend(to, new), Fault::NotAnInstance)?;
        for chain in &step.conditions {
            self.chain(chain, scope, Nesting::Inner).map_err(|(_, fault)| fault)?;
        }
        discharge(matched, conditions, &step.conditions)
    }

    /// Takes a step that leaves its result out. Rewriting keeps a term well sorted.
    fn rewrite(&self, term: &mut TermBuf, step: &Step, scope: &Scope) -> Result<(), Fault> {
        require(step.position < term.len(), Fault::Malformed)?;
        let (old, Cited { conditions, from, to, sort }) =
            (term.at(step.position), self.cited(step)?);
        require(conditions.is_empty() && step.conditions.is_empty(), Fault::WrongConditions)?;
        require(scope.sort_of(old) == Some(sort), Fault::IllSorted)?;
        let mut matched = Match::default();
        require(matched.extend(from, old), Fault::NotAnInstance)?;
        let new = matched.apply(to).ok_or(Fault::Undetermined)?;
        drop(matched);
        splice(term, step.position, &new);
        require(term.len() <= 2 * MAX_CELLS, Fault::Undetermined)
    }

    fn cited(&self, step: &Step) -> Result<Cited<'a>, Fault> {
        let (conditions, [lhs, rhs], sort) = match step.by {
            Source::Clause(index) => {
                let clause = self.clause(index)?;
                let [equation] = &clause.conclusions[..] else { return Err(Fault::NotAnEquation) };
                (&clause.conditions[..], equation.sides(), equation.sort)
            }
            Source::Definition(index) => {
                let definition = self.proof.definitions.get(index).ok_or(Fault::UnknownSource)?;
                (&[][..], definition.sides(), definition.sort)
            }
            Source::Lemma(index) => {
                require(index < self.proved, Fault::UnknownSource)?;
                let lemma = &self.proof.lemmas[index];
                (&[][..], [&lemma.start[..], lemma.end()], lemma.sort)
            }
        };
        let (from, to) = if step.reversed { (rhs, lhs) } else { (lhs, rhs) };
        Ok(Cited { conditions, from, to, sort })
    }

    /// An input clause or an assumption, which must be well sorted for its instances to mean anything.
    fn clause(&self, index: usize) -> Result<&'a Clause, Fault> {
        let assumption = || Some(&self.proof.cases.get(index - self.clauses.len())?.assumption);
        let clause = self.clauses.get(index).or_else(assumption).ok_or(Fault::UnknownSource)?;
        Scope::new(self.signature).admit_clause(clause).map(|()| clause)
    }
}

/// What a step cites, in the direction in which it uses it.
struct Cited<'a> {
    conditions: &'a [Equation],
    from: &'a Term,
    to: &'a Term,
    sort: Sort,
}

/// The subterms at `position` of two well-formed terms that agree everywhere else.
fn difference<'t>(
    before: &'t Term,
    after: &'t Term,
    position: usize,
) -> Result<(&'t Term, &'t Term), Fault> {
    require(position < before.len() && position < after.len(), Fault::Malformed)?;
    let (old, new) = (before.at(position), after.at(position));
    // Sizes on the way down may differ, but heads and arities determine a term.
    let same_prefix = before[..position].iter().zip(after).all(|(a, b)| a.head() == b.head());
    let same_suffix = before[position + old.len()..] == after[position + new.len()..];
    require(same_prefix && same_suffix, Fault::ContextChanged)?;
    Ok((old, new))
}

/// Extends a match to map each condition to the ends of its chain, which has passed.
fn discharge<'t>(
    mut matched: Match<'t>,
    conditions: &[Equation],
    chains: &'t [Chain],
) -> Result<(), Fault> {
    let is_discharged = conditions.len() == chains.len()
        && conditions.iter().zip(chains).all(|(condition, chain)| {
            condition.sort == chain.sort
                && matched.extend(&condition.lhs, &chain.start)
                && matched.extend(&condition.rhs, chain.end())
        });
    require(is_discharged, Fault::WrongConditions)
}

fn require<E>(holds: bool, otherwise: E) -> Result<(), E> {
    if holds { Ok(()) } else { Err(otherwise) }
}
