//! Which inputs and inferences a set of clauses does not account for.
//!
//! If all critical pairs are ground joinable, the normal forms make a model of the equations.
//! Suppose a clause with conditions were false there, and take the false ground instance with the
//! fewest conditions, and then the smallest. The sides of its first condition are the same or the
//! greater is reducible, so a resolvent or an innermost narrowing has a smaller false instance.
//! If that one is covered by a clause of the set, we have a smaller counterexample.

use std::cmp::Ordering::{Equal, Greater};

use unfail_order::Order;
use unfail_term::{
    Clause, Deadline, Equation, Matcher, Shifted, Signature, Term, TermBuf, TermExt, Unifier,
    replace,
};

use super::system::{System, Use};

/// After this many gaps the engine has enough to do.
const MAX_GAPS: usize = 50;
const MAX_CELLS: usize = 1 << 20;

/// Something that the engine must consider again. Clauses are counted as they were given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    Input(usize),
    Overlap { outer: usize, position: usize, inner: usize, reversed: bool },
    Resolution(usize),
}

/// The gaps, unless the check could not be finished, and the work that it took.
pub(crate) fn find_gaps(
    signature: &Signature,
    order: &Order,
    clauses: &[Clause],
    inputs: &[Clause],
    deadline: &Deadline,
) -> (Option<Vec<Gap>>, u64) {
    let Some(system) = System::new(signature, order, clauses, deadline) else { return (None, 0) };
    let conditionals = clauses.iter().filter(|clause| clause.as_unit().is_none()).collect();
    let mut check = Check { system, conditionals, gaps: Vec::new() };
    let finished = check.run(clauses, inputs).is_some() && !deadline.expired();
    (finished.then_some(check.gaps), check.system.ticks)
}

struct Check<'a> {
    system: System<'a>,
    conditionals: Vec<&'a Clause>,
    gaps: Vec<Gap>,
}

fn apply<'t>(unifier: &mut Unifier<'t>, term: impl Into<Shifted<'t>>) -> Option<TermBuf> {
    let mut out = Vec::new();
    unifier.apply_into(term, &mut out, MAX_CELLS).then_some(out)
}

fn instance<'t>(unifier: &mut Unifier<'t>, clause: &'t Clause) -> Option<Clause> {
    let mut list = |equations: &'t [Equation]| -> Option<Vec<Equation>> {
        let each = |e: &'t Equation| {
            Some(Equation {
                lhs: apply(unifier, &e.lhs)?,
                rhs: apply(unifier, &e.rhs)?,
                sort: e.sort,
            })
        };
        equations.iter().map(each).collect()
    };
    Some(Clause { conditions: list(&clause.conditions)?, conclusions: list(&clause.conclusions)? })
}

/// The clause without a condition whose sides unify, or `Some(None)` if they do not.
fn resolvent(clause: &Clause, index: usize) -> Option<Option<Clause>> {
    let mut unifier = Unifier::default();
    if !unifier.unify(&clause.conditions[index].lhs, &clause.conditions[index].rhs) {
        return Some(None);
    }
    let mut resolvent = instance(&mut unifier, clause)?;
    resolvent.conditions.remove(index);
    Some(Some(resolvent))
}

/// Whether one substitution maps the patterns to distinct members of `subjects`, in either direction.
fn embeds<'t>(
    patterns: &[Equation],
    subjects: &[&'t Equation],
    matcher: &Matcher<'t>,
    tries: &mut u32,
) -> bool {
    let Some((pattern, rest)) = patterns.split_first() else { return true };
    (0..subjects.len()).any(|at| {
        let others = [&subjects[..at], &subjects[at + 1..]].concat();
        matches(pattern, subjects[at], matcher).any(|matcher| {
            *tries = tries.saturating_sub(1);
            *tries > 0 && embeds(rest, &others, &matcher, tries)
        })
    })
}

fn matches<'t>(
    pattern: &Equation,
    subject: &'t Equation,
    matcher: &Matcher<'t>,
) -> impl Iterator<Item = Matcher<'t>> {
    let [s, t] = subject.sides();
    [(s, t), (t, s)].into_iter().filter_map(move |(s, t)| {
        let mut matcher = matcher.clone();
        (pattern.sort == subject.sort
            && matcher.extend(&pattern.lhs, s)
            && matcher.extend(&pattern.rhs, t))
        .then_some(matcher)
    })
}

fn subsumes(general: &Clause, clause: &Clause) -> bool {
    let conditions: Vec<&Equation> = clause.conditions.iter().collect();
    let rest = |matcher: &Matcher| embeds(&general.conditions, &conditions, matcher, &mut 2_000);
    match (general.conclusions.first(), clause.conclusions.first()) {
        (None, _) => rest(&Matcher::default()),
        (Some(pattern), Some(subject)) => {
            matches(pattern, subject, &Matcher::default()).any(|matcher| rest(&matcher))
        }
        (Some(_), None) => false,
    }
}

impl Check<'_> {
    fn run(&mut self, clauses: &[Clause], inputs: &[Clause]) -> Option<()> {
        for (index, input) in inputs.iter().enumerate() {
            self.require(input.clone(), Gap::Input(index))?;
        }
        for (index, clause) in clauses.iter().enumerate() {
            if self.gaps.len() >= MAX_GAPS || self.system.deadline.expired() {
                break;
            }
            if !clause.conditions.is_empty()
                && let Some(resolvent) = resolvent(clause, 0)?
            {
                self.require(resolvent, Gap::Resolution(index))?;
            }
            let [lhs, rhs] = clause.equations().next()?.sides();
            for (side, other, offset) in [(lhs, rhs, 0), (rhs, lhs, lhs.len())] {
                if !self.system.order.greater(other, side) {
                    self.check_overlaps(index, clause, side, offset)?;
                }
            }
        }
        Some(())
    }

    /// The overlaps into one side of a clause's first literal, which starts at `offset`.
    fn check_overlaps(
        &mut self,
        outer: usize,
        clause: &Clause,
        side: &Term,
        offset: usize,
    ) -> Option<()> {
        let (shift, order) = (clause.var_bound(), self.system.order);
        let not_below = |s: &Term, t: &Term| matches!(order.compare(s, t), Some(Greater | Equal));
        for (position, subterm) in side.subterms().filter(|(_, subterm)| subterm.root().is_some()) {
            let candidates =
                System::candidates(&self.system.directions, self.system.signature, subterm);
            let candidates: Vec<_> =
                candidates.map(|d| (d.clause, d.reversed, d.l, d.r, d.when)).collect();
            let mut unifier = Unifier::default();
            for (inner, reversed, l, r, when) in candidates {
                self.system.ticks += 20;
                unifier.clear();
                if !unifier.unify(subterm, Shifted::new(l, shift)) {
                    continue;
                }
                let mut result = instance(&mut unifier, clause)?;
                let (redex, contractum) =
                    (apply(&mut unifier, subterm)?, apply(&mut unifier, Shifted::new(r, shift))?);
                let literal = result.conditions.iter_mut().chain(&mut result.conclusions).next()?;
                let (peak, other) = if offset == 0 {
                    (&mut literal.lhs, &literal.rhs)
                } else {
                    (&mut literal.rhs, &literal.lhs)
                };
                self.system.ticks += 400 + 10 * peak.len() as u64;
                if not_below(other, peak) || when != Use::Always && not_below(&contractum, &redex) {
                    continue;
                }
                let is_narrowing = !clause.conditions.is_empty();
                if is_narrowing
                    && redex
                        .subterms()
                        .skip(1)
                        .any(|(_, below)| self.system.contract(below, true).is_some())
                {
                    continue;
                }
                let at = side[..position]
                    .iter()
                    .fold(0, |at, cell| at + if cell.is_var() { peak[at].size() } else { 1 });
                *peak = replace(peak, at, &contractum);
                self.require(
                    result,
                    Gap::Overlap { outer, position: offset + position, inner, reversed },
                )?;
            }
        }
        Some(())
    }

    fn require(&mut self, clause: Clause, gap: Gap) -> Option<()> {
        if self.gaps.len() < MAX_GAPS && !self.covers(clause)? {
            self.gaps.push(gap);
        }
        Some(())
    }

    /// Whether each false ground instance of `clause` would give one of a kept clause that is no larger.
    fn covers(&mut self, mut clause: Clause) -> Option<bool> {
        loop {
            for equation in clause.conditions.iter_mut().chain(&mut clause.conclusions) {
                (equation.lhs, equation.rhs) =
                    (self.system.normalize(&equation.lhs), self.system.normalize(&equation.rhs));
            }
            clause.conditions.retain(|condition| condition.lhs != condition.rhs);
            let binds = |x: &Term, t: &Term| x.as_var().is_some_and(|x| !t.has_var(x));
            match clause
                .conditions
                .iter()
                .position(|c| binds(&c.lhs, &c.rhs) || binds(&c.rhs, &c.lhs))
            {
                Some(index) => clause = resolvent(&clause, index)??,
                None => break,
            }
        }
        if let Some(conclusion) = clause.conclusions.first() {
            let is_assumed =
                clause.conditions.iter().any(|c| c == conclusion || c.flipped() == *conclusion);
            if is_assumed || self.system.is_ground_joinable(conclusion) {
                return Some(true);
            }
        }
        self.system.ticks += 30 * self.conditionals.len() as u64;
        Some(self.conditionals.iter().any(|general| subsumes(general, &clause)))
    }
}
