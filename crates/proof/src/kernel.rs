//! The kernel: replays every step of a proof from the input clauses.
//!
//! It knows nothing of orderings, indexes or search, and has its own matching, so that a fault in
//! the engine's cannot vouch for itself.

use std::collections::{BTreeMap, BTreeSet};

use unfail_term::{Clause, Equation, Signature, Symbol, SymbolKind, Term, TermExt, Var};

use crate::sorts::Scope;
use crate::{Chain, Definition, Fault, Place, Proof, Refutation, Rejection, Source, Step};

/// Checks that every lemma follows from `clauses` and the definitions, and, if there is a
/// refutation, that `clauses` have no model.
pub fn check(signature: &Signature, clauses: &[Clause], proof: &Proof) -> Result<(), Rejection> {
    check_definitions(signature, clauses, &proof.definitions)?;
    let mut kernel = Kernel { signature, clauses, proof, proved: 0 };
    for (index, lemma) in proof.lemmas.iter().enumerate() {
        (kernel.chain(lemma, &mut Scope::new(signature), Nesting::Outer))
            .map_err(|(step, fault)| Rejection { place: Place::Lemma(index), step, fault })?;
        kernel.proved += 1;
    }
    let Some(refutation) = &proof.refutation else { return Ok(()) };
    (kernel.refutation(refutation)).map_err(|(step, fault)| Rejection {
        place: Place::Refutation,
        step,
        fault,
    })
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
    /// How many lemmas have passed.
    proved: usize,
}

impl<'a> Kernel<'a> {
    fn refutation(&self, refutation: &'a Refutation) -> Result<(), Located> {
        let goal = self.clause(refutation.clause).map_err(|fault| (None, fault))?;
        require(goal.is_goal(), (None, Fault::NotAGoal))?;
        let mut scope = Scope::new(self.signature);
        for chain in &refutation.conditions {
            self.chain(chain, &mut scope, Nesting::Outer)?;
        }
        (Substitution::default().discharge(&goal.conditions, &refutation.conditions))
            .map_err(|fault| (None, fault))
    }

    fn chain(&self, chain: &'a Chain, scope: &mut Scope, nesting: Nesting) -> Result<(), Located> {
        scope.admit(&chain.start, chain.sort).map_err(|fault| (None, fault))?;
        let mut before = &chain.start;
        for (index, step) in chain.steps.iter().enumerate() {
            require(
                nesting == Nesting::Outer || step.conditions.is_empty(),
                Fault::WrongConditions,
            )
            .and_then(|()| scope.admit(&step.result, chain.sort))
            .and_then(|()| self.step(before, step, scope))
            .map_err(|fault| (Some(index), fault))?;
            before = &step.result;
        }
        Ok(())
    }

    fn step(&self, before: &'a Term, step: &'a Step, scope: &mut Scope) -> Result<(), Fault> {
        let (old, new) = difference(before, &step.result, step.position)?;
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
        require(scope.sort_of(old) == Some(sort), Fault::IllSorted)?;
        let (from, to) = if step.reversed { (rhs, lhs) } else { (lhs, rhs) };
        let mut substitution = Substitution::default();
        let is_instance = substitution.extend(from, old) && substitution.extend(to, new);
        require(is_instance, Fault::NotAnInstance)?;
        for chain in &step.conditions {
            self.chain(chain, scope, Nesting::Inner).map_err(|(_, fault)| fault)?;
        }
        substitution.discharge(conditions, &step.conditions)
    }

    /// An input clause, which must be well sorted for its instances to mean anything.
    fn clause(&self, index: usize) -> Result<&'a Clause, Fault> {
        let clause = self.clauses.get(index).ok_or(Fault::UnknownSource)?;
        let mut scope = Scope::new(self.signature);
        clause.equations().try_for_each(|equation| scope.admit_equation(equation))?;
        Ok(clause)
    }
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

#[derive(Default)]
struct Substitution<'a>(BTreeMap<Var, &'a Term>);

impl<'a> Substitution<'a> {
    /// Extends the substitution to map `pattern` to `subject`. Both are well formed.
    fn extend(&mut self, pattern: &Term, subject: &'a Term) -> bool {
        let mut at = 0;
        pattern.iter().all(|cell| {
            let value = subject.at(at);
            if let Some(var) = cell.as_var() {
                at += value.len();
                *self.0.entry(var).or_insert(value) == value
            } else {
                at += 1;
                cell.head() == value[0].head()
            }
        })
    }

    /// Extends the substitution to map each condition to the ends of its chain, which has passed.
    fn discharge(&mut self, conditions: &[Equation], chains: &'a [Chain]) -> Result<(), Fault> {
        let is_discharged = conditions.len() == chains.len()
            && conditions.iter().zip(chains).all(|(condition, chain)| {
                condition.sort == chain.sort
                    && self.extend(&condition.lhs, &chain.start)
                    && self.extend(&condition.rhs, chain.end())
            });
        require(is_discharged, Fault::WrongConditions)
    }
}

fn require<E>(holds: bool, otherwise: E) -> Result<(), E> {
    if holds { Ok(()) } else { Err(otherwise) }
}
