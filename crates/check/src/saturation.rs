//! Whether a set of Horn clauses is saturated, and its model satisfies the inputs.
//!
//! If all critical pairs are ground joinable, the normal forms make a model of the equations.
//! Suppose a clause with conditions were false there, and take the false ground instance with the
//! fewest conditions, and then the smallest. The sides of its first condition are the same or the
//! greater is reducible, so a resolvent or an innermost narrowing has a smaller false instance.
//! If that one is covered by a clause of the set, we have a smaller counterexample.
//! A sort without a constant can be given one, as no step of the check depends on its absence.

use unfail_proof::Ordering;
use unfail_term::{Clause, Deadline, Equation, Signature, Term, TermExt, replace, shifted};

use crate::ordering::Order;
use crate::rewriting::{Direction, System, Use};
use crate::sorts::Scope;
use crate::substitution::{Match, TooLarge, Unifier, clash};

/// After this many gaps a search has enough to do.
const MAX_GAPS: usize = 50;

/// Something that the clauses do not account for. They are counted as they were given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    Input(usize),
    /// `position` counts on from the left side of the outer clause's first literal to its right.
    Overlap {
        outer: usize,
        position: usize,
        inner: usize,
        reversed: bool,
    },
    Resolution(usize),
}

/// Why clauses show no model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("the ordering does not rank each symbol once, or its weights are not admissible")]
    Ordering,
    #[error("a clause is empty, ill sorted or not Horn")]
    Clause(usize),
    #[error("the clauses are not saturated")]
    Gap(Gap),
    #[error("a critical pair is too large")]
    TooLarge,
    #[error("the check was stopped")]
    Interrupted,
}

impl From<TooLarge> for Flaw {
    fn from(_: TooLarge) -> Flaw {
        Flaw::TooLarge
    }
}

/// Checks that the ground normal forms of `clauses` make a model of `inputs`.
pub fn saturation(
    signature: &Signature,
    ordering: &Ordering,
    clauses: &[Clause],
    inputs: &[Clause],
    deadline: &Deadline,
) -> Result<(), Flaw> {
    let gaps = find_gaps(signature, ordering, clauses, inputs, deadline).0?;
    gaps.first().map_or(Ok(()), |&gap| Err(Flaw::Gap(gap)))
}

/// The first few gaps, and the work that it took to find them.
pub fn find_gaps(
    signature: &Signature,
    ordering: &Ordering,
    clauses: &[Clause],
    inputs: &[Clause],
    deadline: &Deadline,
) -> (Result<Vec<Gap>, Flaw>, u64) {
    let order = admit(signature, clauses)
        .and_then(|()| Order::new(signature, ordering).ok_or(Flaw::Ordering));
    let order = match order {
        Ok(order) => order,
        Err(flaw) => return (Err(flaw), 0),
    };
    let units = clauses.iter().enumerate().filter_map(|(at, clause)| Some((at, clause.as_unit()?)));
    let system = System::new(signature, &order, units, deadline);
    let conditionals = clauses.iter().filter(|clause| clause.as_unit().is_none()).collect();
    let mut check = Check { system, conditionals, gaps: Vec::new() };
    let result = check.run(clauses, inputs);
    let result = if deadline.expired() { Err(Flaw::Interrupted) } else { result };
    (result.map(|()| check.gaps), check.system.ticks)
}

fn admit(signature: &Signature, clauses: &[Clause]) -> Result<(), Flaw> {
    let is_unfit = |clause: &Clause| {
        !clause.is_horn()
            || *clause == Clause::default()
            || Scope::new(signature).admit_clause(clause).is_err()
    };
    clauses.iter().position(is_unfit).map_or(Ok(()), |index| Err(Flaw::Clause(index)))
}

struct Check<'a> {
    system: System<'a>,
    conditionals: Vec<&'a Clause>,
    gaps: Vec<Gap>,
}

fn instance(unifier: &Unifier, clause: &Clause) -> Result<Clause, TooLarge> {
    let mut instance = clause.clone();
    for equation in instance.conditions.iter_mut().chain(&mut instance.conclusions) {
        (equation.lhs, equation.rhs) =
            (unifier.apply(&equation.lhs)?, unifier.apply(&equation.rhs)?);
    }
    Ok(instance)
}

/// The clause without one of its conditions, if the sides of that unify.
fn resolvent(clause: &Clause, index: usize) -> Result<Option<Clause>, TooLarge> {
    let Some(condition) = clause.conditions.get(index) else { return Ok(None) };
    let Some(unifier) = Unifier::of(&condition.lhs, &condition.rhs)? else { return Ok(None) };
    let mut resolvent = instance(&unifier, clause)?;
    resolvent.conditions.remove(index);
    Ok(Some(resolvent))
}

/// Whether one substitution maps the patterns to distinct members of `subjects`, in either direction.
fn embeds<'t>(
    patterns: &[Equation],
    subjects: &[&'t Equation],
    matched: &Match<'t>,
    tries: &mut u32,
) -> bool {
    let Some((pattern, rest)) = patterns.split_first() else { return true };
    (0..subjects.len()).any(|at| {
        let others = [&subjects[..at], &subjects[at + 1..]].concat();
        matches(pattern, subjects[at], matched).any(|matched| {
            *tries = tries.saturating_sub(1);
            *tries > 0 && embeds(rest, &others, &matched, tries)
        })
    })
}

fn matches<'t>(
    pattern: &Equation,
    subject: &'t Equation,
    matched: &Match<'t>,
) -> impl Iterator<Item = Match<'t>> {
    let [s, t] = subject.sides();
    [(s, t), (t, s)].into_iter().filter_map(move |(s, t)| {
        let mut matched = matched.clone();
        (pattern.sort == subject.sort
            && matched.extend(&pattern.lhs, s)
            && matched.extend(&pattern.rhs, t))
        .then_some(matched)
    })
}

fn subsumes(general: &Clause, clause: &Clause) -> bool {
    let conditions: Vec<&Equation> = clause.conditions.iter().collect();
    let rest = |matched: &Match| embeds(&general.conditions, &conditions, matched, &mut 2_000);
    match (general.conclusions.first(), clause.conclusions.first()) {
        (None, _) => rest(&Match::default()),
        (Some(pattern), Some(subject)) => {
            matches(pattern, subject, &Match::default()).any(|matched| rest(&matched))
        }
        (Some(_), None) => false,
    }
}

fn first_literal(clause: &mut Clause) -> &mut Equation {
    clause.conditions.iter_mut().chain(&mut clause.conclusions).next().expect("it is not empty")
}

impl Check<'_> {
    fn run(&mut self, clauses: &[Clause], inputs: &[Clause]) -> Result<(), Flaw> {
        for (index, input) in inputs.iter().enumerate() {
            self.require(input.clone(), Gap::Input(index))?;
        }
        for (index, clause) in clauses.iter().enumerate() {
            if self.gaps.len() >= MAX_GAPS {
                break;
            } else if self.system.deadline.expired() {
                return Err(Flaw::Interrupted);
            }
            if let Some(resolvent) = resolvent(clause, 0)? {
                self.require(resolvent, Gap::Resolution(index))?;
            }
            let [lhs, rhs] = clause.equations().next().ok_or(Flaw::Clause(index))?.sides();
            for (side, other, offset) in [(lhs, rhs, 0), (rhs, lhs, lhs.len())] {
                if !self.system.order.greater(other, side) {
                    self.check_overlaps(index, clause, side, offset)?;
                }
            }
        }
        Ok(())
    }

    /// The overlaps into one side of a clause's first literal, which starts at `offset`.
    fn check_overlaps(
        &mut self,
        outer: usize,
        clause: &Clause,
        side: &Term,
        offset: usize,
    ) -> Result<(), Flaw> {
        let (shift, order) = (clause.var_bound(), self.system.order);
        let not_below = |s: &Term, t: &Term| s == t || order.greater(s, t);
        for (position, subterm) in side.subterms().filter(|(_, subterm)| subterm.root().is_some()) {
            let candidates: Vec<Direction> = self.system.candidates(subterm).copied().collect();
            self.system.ticks += 20 * candidates.len() as u64;
            for Direction { clause: inner, reversed, l, r, when, .. } in
                candidates.into_iter().filter(|direction| !clash(subterm, direction.l))
            {
                let Some(unifier) = Unifier::of(subterm, &shifted(l, shift))? else { continue };
                let (redex, contractum) =
                    (unifier.apply(subterm)?, unifier.apply(&shifted(r, shift))?);
                let mut result = instance(&unifier, clause)?;
                let Equation { lhs, rhs, .. } = first_literal(&mut result);
                let (peak, other) = if offset == 0 { (lhs, rhs) } else { (rhs, lhs) };
                self.system.ticks += 400 + 10 * peak.len() as u64;
                if not_below(other, peak) || when != Use::Always && not_below(&contractum, &redex) {
                    continue;
                }
                let is_narrowing = !clause.conditions.is_empty();
                let mut below = redex.subterms().skip(1);
                if is_narrowing && below.any(|(_, term)| self.system.contract(term, true).is_some())
                {
                    continue;
                }
                *peak = unifier.apply(&replace(side, position, &shifted(r, shift)))?;
                let position = offset + position;
                self.require(result, Gap::Overlap { outer, position, inner, reversed })?;
            }
        }
        Ok(())
    }

    fn require(&mut self, clause: Clause, gap: Gap) -> Result<(), Flaw> {
        if self.system.deadline.expired() {
            return Err(Flaw::Interrupted);
        } else if self.gaps.len() < MAX_GAPS && !self.covers(clause)? {
            self.gaps.push(gap);
        }
        Ok(())
    }

    /// Whether each false ground instance of `clause` would give one of a kept clause that is no larger.
    fn covers(&mut self, mut clause: Clause) -> Result<bool, TooLarge> {
        loop {
            for equation in clause.conditions.iter_mut().chain(&mut clause.conclusions) {
                (equation.lhs, equation.rhs) =
                    (self.system.normalize(&equation.lhs), self.system.normalize(&equation.rhs));
            }
            clause.conditions.retain(|condition| condition.lhs != condition.rhs);
            let binds = |x: &Term, t: &Term| x.as_var().is_some_and(|x| !t.has_var(x));
            let is_binding = |c: &Equation| binds(&c.lhs, &c.rhs) || binds(&c.rhs, &c.lhs);
            let Some(index) = clause.conditions.iter().position(is_binding) else { break };
            clause = resolvent(&clause, index)?.expect("a variable unifies with a term without it");
        }
        if let Some(conclusion) = clause.conclusions.first() {
            let is_assumed =
                clause.conditions.iter().any(|c| c == conclusion || c.flipped() == *conclusion);
            if is_assumed || self.system.is_ground_joinable(conclusion) {
                return Ok(true);
            }
        }
        self.system.ticks += 30 * self.conditionals.len() as u64;
        Ok(self.conditionals.iter().any(|general| subsumes(general, &clause)))
    }
}
