//! One-sided unification.

use crate::{Term, TermBuf, TermExt, Var, instantiate};

/// A substitution that grows by matching. The variables of a subject count as constants.
#[derive(Clone, Debug, Default)]
pub struct Matcher<'a> {
    bindings: Vec<Option<&'a Term>>,
}

impl<'a> Matcher<'a> {
    #[inline]
    pub fn clear(&mut self) {
        self.bindings.clear();
    }

    #[inline]
    pub fn get(&self, var: Var) -> Option<&'a Term> {
        self.bindings.get(var.index()).copied().flatten()
    }

    /// Extends the substitution so that it maps `pattern` to `subject`.
    /// After a failure it holds stray bindings until it is cleared.
    #[inline]
    pub fn extend(&mut self, pattern: &Term, subject: &'a Term) -> bool {
        if pattern.len() > subject.len() {
            return false;
        }
        let mut at = 0;
        for cell in pattern {
            let Some(var) = cell.as_var() else {
                if cell.head() != subject[at].head() {
                    return false;
                }
                at += 1;
                continue;
            };
            let value = subject.at(at);
            at += value.len();
            if var.index() >= self.bindings.len() {
                self.bindings.resize(var.index() + 1, None);
            }
            if *self.bindings[var.index()].get_or_insert(value) != value {
                return false;
            }
        }
        true
    }

    /// `term` under the substitution. Unbound variables stay.
    pub fn apply(&self, term: &Term) -> TermBuf {
        instantiate(term, |var| self.get(var))
    }
}

/// Whether some substitution maps `pattern` to `subject`.
pub fn is_instance(subject: &Term, pattern: &Term) -> bool {
    Matcher::default().extend(pattern, subject)
}
