//! One-sided unification.

use crate::{Term, TermBuf, TermExt, Var, instantiate, replace};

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

/// `term` after a step by `lhs → rhs` at `position`, if `lhs` matches there. A variable that only
/// `rhs` has stays.
pub fn rewrite_at(term: &Term, position: usize, sides: (&Term, &Term)) -> Option<TermBuf> {
    rewrite_within(term, position, sides, None, usize::MAX)
}

/// As [`rewrite_at`], unless the result would have more than `max_cells`. A variable that only
/// `rhs` has becomes `extra`, if there is one.
pub fn rewrite_within(
    term: &Term,
    position: usize,
    (lhs, rhs): (&Term, &Term),
    extra: Option<&Term>,
    max_cells: usize,
) -> Option<TermBuf> {
    let (mut matcher, redex) = (Matcher::default(), term.at(position));
    if !matcher.extend(lhs, redex) {
        return None;
    }
    let value = |var| matcher.get(var).or(extra);
    let size: usize =
        rhs.iter().map(|cell| cell.as_var().and_then(value).map_or(1, <[_]>::len)).sum();
    (term.len() - redex.len() + size <= max_cells)
        .then(|| replace(term, position, &instantiate(rhs, value)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{parse, small_signature};

    #[test]
    fn a_step_needs_a_match_and_room() {
        let [term, lhs, rhs, extra, open, closed] =
            ["g(f(i(a),b))", "f(x,b)", "h(x,x,y)", "b", "g(h(i(a),i(a),y))", "g(h(i(a),i(a),b))"]
                .map(|text| parse(&mut small_signature(), text));
        assert_eq!(rewrite_at(&term, 1, (&lhs, &rhs)), Some(open));
        assert_eq!(rewrite_at(&term, 0, (&lhs, &rhs)), None);
        assert_eq!(rewrite_within(&term, 1, (&lhs, &rhs), Some(&extra), 7), Some(closed));
        assert_eq!(rewrite_within(&term, 1, (&lhs, &rhs), Some(&extra), 6), None);
    }
}
