//! Syntactic unification with the occurs check.

use crate::{Cell, Term, TermBuf, TermExt, Var};

/// A term read with `shift` added to each variable: renaming apart without a copy.
#[derive(Clone, Copy, Debug)]
pub struct Shifted<'a> {
    pub term: &'a Term,
    pub shift: u32,
}

impl<'a> Shifted<'a> {
    #[inline]
    pub fn new(term: &'a Term, shift: u32) -> Shifted<'a> {
        Shifted { term, shift }
    }
}

impl<'a> From<&'a Term> for Shifted<'a> {
    #[inline]
    fn from(term: &'a Term) -> Shifted<'a> {
        Shifted { term, shift: 0 }
    }
}

impl<'a> From<&'a TermBuf> for Shifted<'a> {
    #[inline]
    fn from(term: &'a TermBuf) -> Shifted<'a> {
        Shifted { term, shift: 0 }
    }
}

/// A most general unifier in triangular form: a binding may hold bound variables.
#[derive(Clone, Debug, Default)]
pub struct Unifier<'a> {
    bindings: Vec<Option<Shifted<'a>>>,
    bound: Vec<Var>,
    /// Runs of terms that remain to be unified pairwise.
    pending: Vec<(Shifted<'a>, Shifted<'a>)>,
    /// Runs of cells that remain to be visited.
    visit: Vec<Shifted<'a>>,
    /// The occurs check that last entered each variable, which keeps the check linear.
    entered: Vec<u64>,
    checks: u64,
    /// Unfinished applications in the output, each with the run that follows it.
    open: Vec<(usize, Shifted<'a>)>,
}

impl<'a> Unifier<'a> {
    #[inline]
    pub fn clear(&mut self) {
        for var in self.bound.drain(..) {
            self.bindings[var.index()] = None;
        }
    }

    /// The variables that have a binding, oldest first.
    #[inline]
    pub fn bound(&self) -> &[Var] {
        &self.bound
    }

    #[inline]
    pub fn get(&self, var: Var) -> Option<Shifted<'a>> {
        self.bindings.get(var.index()).copied().flatten()
    }

    /// Follows bindings to an application, or to a free variable, which is also returned.
    #[inline]
    fn resolve(&self, mut term: Shifted<'a>) -> (Shifted<'a>, Option<Var>) {
        while let Some(var) = term.term.as_var() {
            let var = Var(var.0 + term.shift);
            match self.get(var) {
                Some(value) => term = value,
                None => return (term, Some(var)),
            }
        }
        (term, None)
    }

    /// Extends the unifier so that it makes `s` and `t` equal.
    /// After a failure it holds stray bindings until it is cleared.
    #[inline]
    pub fn unify(&mut self, s: impl Into<Shifted<'a>>, t: impl Into<Shifted<'a>>) -> bool {
        self.unify_runs(s.into(), t.into())
    }

    fn unify_runs(&mut self, mut s: Shifted<'a>, mut t: Shifted<'a>) -> bool {
        self.pending.clear();
        loop {
            while let (Some(&a), Some(&b)) = (s.term.first(), t.term.first()) {
                if !a.is_var() && !b.is_var() {
                    if a.head() != b.head() {
                        return false;
                    }
                    (s.term, t.term) = (&s.term[1..], &t.term[1..]);
                    continue;
                }
                let (left, x) = self.resolve(Shifted::new(&s.term[..a.size()], s.shift));
                let (right, y) = self.resolve(Shifted::new(&t.term[..b.size()], t.shift));
                (s.term, t.term) = (&s.term[a.size()..], &t.term[b.size()..]);
                match (x, y) {
                    (Some(x), Some(y)) if x == y => {}
                    (Some(_), Some(y)) => self.bind(y, left),
                    (Some(x), None) if !self.occurs(x, right) => self.bind(x, right),
                    (None, Some(y)) if !self.occurs(y, left) => self.bind(y, left),
                    (None, None) if left.term[0].head() == right.term[0].head() => {
                        if !std::ptr::eq(left.term, right.term) || left.shift != right.shift {
                            self.pending.push((left, right));
                        }
                    }
                    _ => return false,
                }
            }
            match self.pending.pop() {
                Some(pair) => (s, t) = pair,
                None => return true,
            }
        }
    }

    #[inline]
    fn bind(&mut self, var: Var, value: Shifted<'a>) {
        if var.index() >= self.bindings.len() {
            self.bindings.resize(var.index() + 8, None);
            self.entered.resize(var.index() + 8, 0);
        }
        self.bindings[var.index()] = Some(value);
        self.bound.push(var);
    }

    #[inline]
    fn occurs(&mut self, var: Var, mut term: Shifted<'a>) -> bool {
        self.checks += 1;
        self.visit.clear();
        loop {
            for other in term.term.vars() {
                let other = Var(other.0 + term.shift);
                if other == var {
                    return true;
                }
                if let Some(value) = self.get(other)
                    && self.entered[other.index()] != self.checks
                {
                    self.entered[other.index()] = self.checks;
                    self.visit.push(value);
                }
            }
            match self.visit.pop() {
                Some(next) => term = next,
                None => return false,
            }
        }
    }

    /// Appends the instance of `term` to `out`, unless `out` would grow past `limit` cells:
    /// an instance can be exponentially larger than the unifier.
    pub fn apply_into(
        &mut self,
        term: impl Into<Shifted<'a>>,
        out: &mut TermBuf,
        limit: usize,
    ) -> bool {
        self.open.clear();
        let mut run = term.into();
        loop {
            while let Some(first) = run.term.first() {
                let (term, rest) = run.term.split_at(first.size());
                let (value, var) = self.resolve(Shifted::new(term, run.shift));
                run.term = rest;
                if out.len() >= limit {
                    return false;
                }
                out.push(var.map_or(value.term[0], Cell::var));
                if value.term.len() > 1 {
                    self.open.push((out.len() - 1, run));
                    run = Shifted::new(&value.term[1..], value.shift);
                }
            }
            let Some((start, rest)) = self.open.pop() else { return true };
            let size = out.len() - start;
            out[start].set_size(size);
            run = rest;
        }
    }

    /// The instance of `term`, whatever its size.
    pub fn apply(&mut self, term: impl Into<Shifted<'a>>) -> TermBuf {
        let mut out = Vec::new();
        self.apply_into(term, &mut out, usize::MAX);
        out
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{parse, random_term, small_signature};
    use crate::{Renaming, Signature, instantiate, is_instance};

    /// Robinson's algorithm: remove the first disagreement until none is left.
    fn common_instance(mut s: TermBuf, mut t: TermBuf) -> Option<TermBuf> {
        while let Some(at) = s.iter().zip(&t).position(|(a, b)| a.head() != b.head()) {
            let (var, value) = match (s[at].as_var(), t[at].as_var()) {
                (Some(var), _) => (var, t.at(at).to_vec()),
                (_, Some(var)) => (var, s.at(at).to_vec()),
                _ => return None,
            };
            if value.has_var(var) {
                return None;
            }
            s = instantiate(&s, |x| (x == var).then_some(&value[..]));
            t = instantiate(&t, |x| (x == var).then_some(&value[..]));
        }
        Some(s)
    }

    fn canonical(mut term: TermBuf) -> TermBuf {
        Renaming::default().apply(&mut term);
        term
    }

    #[test]
    fn agrees_with_robinson() {
        let (signature, mut rng) = (small_signature(), fastrand::Rng::with_seed(1));
        let mut unified = 0;
        for _ in 0..30_000 {
            let [s, t] = [(); 2].map(|()| random_term(&mut rng, &signature, 4, 3));
            let shift = rng.u32(0..5);
            let shifted: TermBuf =
                t.iter().map(|&c| c.as_var().map_or(c, |x| Cell::var(Var(x.0 + shift)))).collect();
            let mut unifier = Unifier::default();
            let found = unifier.unify(&s, Shifted::new(&t, shift)).then(|| unifier.apply(&s));
            if let Some(instance) = &found {
                assert_eq!(*instance, unifier.apply(&shifted));
                assert!(is_instance(instance, &s) && is_instance(instance, &t));
                unified += 1;
            }
            assert_eq!(
                found.map(canonical),
                common_instance(s.clone(), shifted.clone()).map(canonical)
            );
        }
        assert!(unified > 3000);
    }

    #[test]
    fn an_exponential_instance_is_refused() {
        let mut signature = Signature::default();
        let s = parse(&mut signature, "h(x1, x2, x3, x4)");
        let t = parse(&mut signature, "h(f(x0,x0), f(x1,x1), f(x2,x2), f(x3,x3))");
        let mut unifier = Unifier::default();
        assert!(unifier.unify(&s, &t));
        assert!(!unifier.apply_into(&s, &mut Vec::new(), 56));
        assert!(unifier.apply_into(&s, &mut Vec::new(), 57));
    }
}
