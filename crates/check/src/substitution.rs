//! Matching and unification of well-formed terms.

use hashbrown::HashMap;
use unfail_term::{Cell, Clause, Term, TermBuf, TermExt, Var, instantiate};

/// The checker builds no larger term.
pub(crate) const MAX_CELLS: usize = 1 << 22;

/// A substitution that grows by matching. The variables of a subject count as constants.
#[derive(Clone, Default)]
pub(crate) struct Match<'a>(HashMap<Var, &'a Term>);

impl<'a> Match<'a> {
    /// Starts afresh, and maps `pattern` to `subject` if it can.
    pub fn restart(&mut self, pattern: &Term, subject: &'a Term) -> bool {
        self.0.clear();
        self.extend(pattern, subject)
    }

    pub fn extend(&mut self, pattern: &Term, subject: &'a Term) -> bool {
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

    pub fn get(&self, var: Var) -> Option<&'a Term> {
        self.0.get(&var).copied()
    }

    /// The instance of `term`, unless a variable has no value or it would be too large.
    pub fn apply(&self, term: &Term) -> Option<TermBuf> {
        let width = |cell: &Cell| cell.as_var().map_or(Some(1), |x| Some(self.get(x)?.len()));
        let size: usize = term.iter().map(width).sum::<Option<_>>()?;
        (size <= MAX_CELLS).then(|| instantiate(term, |var| self.get(var)))
    }
}

/// Whether one substitution takes each literal of `clause` to that of `instance` in its place.
pub(crate) fn is_instance(instance: &Clause, clause: &Clause) -> bool {
    let mut matched = Match::default();
    instance.conditions.len() == clause.conditions.len()
        && instance.conclusions.len() == clause.conclusions.len()
        && clause.equations().zip(instance.equations()).all(|(a, b)| a.sort == b.sort)
        && clause.terms().zip(instance.terms()).all(|(pattern, term)| matched.extend(pattern, term))
}

/// A term would have more than [`MAX_CELLS`].
pub(crate) struct TooLarge;

/// A most general unifier: bindings that are applied one after another.
pub(crate) struct Unifier(Vec<(Var, TermBuf)>);

impl Unifier {
    /// Robinson's algorithm: binds a variable at the first disagreement, until there is none.
    pub fn of(s: &Term, t: &Term) -> Result<Option<Unifier>, TooLarge> {
        let (mut s, mut t, mut bindings) = (s.to_vec(), t.to_vec(), Vec::new());
        while let Some(at) = s.iter().zip(&t).position(|(a, b)| a.head() != b.head()) {
            let (var, value) = match (s[at].as_var(), t[at].as_var()) {
                (_, Some(var)) => (var, s.at(at).to_vec()),
                (Some(var), None) => (var, t.at(at).to_vec()),
                (None, None) => return Ok(None),
            };
            if value.has_var(var) {
                return Ok(None);
            }
            (s, t) = (bind(s, var, &value)?, bind(t, var, &value)?);
            bindings.push((var, value));
        }
        Ok(Some(Unifier(bindings)))
    }

    pub fn apply(&self, term: &Term) -> Result<TermBuf, TooLarge> {
        self.0.iter().try_fold(term.to_vec(), |term, (var, value)| bind(term, *var, value))
    }
}

fn bind(term: TermBuf, var: Var, value: &Term) -> Result<TermBuf, TooLarge> {
    match term.vars().filter(|&other| other == var).count() {
        0 => Ok(term),
        count if term.len() + count * (value.len() - 1) > MAX_CELLS => Err(TooLarge),
        _ => Ok(instantiate(&term, |other| (other == var).then_some(value))),
    }
}

/// Whether different symbols stand at one position, which rules out a unifier cheaply.
pub(crate) fn clash(s: &Term, t: &Term) -> bool {
    let (mut i, mut j) = (0, 0);
    while i < s.len() {
        if s[i].is_var() || t[j].is_var() {
            (i, j) = (i + s[i].size(), j + t[j].size());
        } else if s[i].head() == t[j].head() {
            (i, j) = (i + 1, j + 1);
        } else {
            return true;
        }
    }
    false
}

/// Puts `new` in place of the subterm at `position`.
pub(crate) fn splice(term: &mut TermBuf, position: usize, new: &Term) {
    let old = term[position].size();
    if old != new.len() {
        for (at, cell) in term[..position].iter_mut().enumerate() {
            if at + cell.size() > position {
                cell.set_size(cell.size() + new.len() - old);
            }
        }
    }
    term.splice(position..position + old, new.iter().copied());
}
