//! Plain rewriting with a set of rules, and the cap that bounds what it can reach.

use unfail_term::{
    Cell, Matcher, Rule, Shifted, Symbol, Term, TermBuf, TermExt, Unifier, Var, rewrite_within,
};

/// The arguments to descend into, counted from 0. Unlike a position, it survives instantiation.
pub(crate) type Path = Vec<usize>;

/// The position of each argument of the subterm at `position`.
pub(crate) fn arg_positions(term: &Term, position: usize) -> impl Iterator<Item = usize> {
    let args = term.at(position).args();
    args.scan(position + 1, |next, arg| Some(std::mem::replace(next, *next + arg.len())))
}

pub(crate) fn path_to(term: &Term, position: usize) -> Path {
    let (mut path, mut at) = (Vec::new(), 0);
    while at != position {
        let holds = |&(_, arg): &(usize, usize)| position < arg + term[arg].size();
        let (index, arg) = arg_positions(term, at).enumerate().find(holds).expect("a position");
        path.push(index);
        at = arg;
    }
    path
}

pub(crate) fn position_of(term: &Term, path: &[usize]) -> Option<usize> {
    path.iter().try_fold(0, |at, &arg| arg_positions(term, at).nth(arg))
}

pub(crate) fn is_linear(term: &Term) -> bool {
    let mut seen = vec![false; term.var_bound() as usize];
    term.vars().all(|var| !std::mem::replace(&mut seen[var.index()], true))
}

/// Whether `s` unifies with a renamed copy of `t`.
pub(crate) fn unifiable(s: &Term, t: &Term) -> bool {
    !clash(s, t) && Unifier::default().unify(s, Shifted::new(t, s.var_bound()))
}

/// Whether the terms have different symbols at some position.
pub(crate) fn clash(s: &Term, t: &Term) -> bool {
    first_clash(s, t).is_some()
}

/// The first position of `s` at which `t` has another symbol.
pub(crate) fn first_clash(s: &Term, t: &Term) -> Option<usize> {
    let (mut i, mut j) = (0, 0);
    while i < s.len() {
        if s[i].is_var() || t[j].is_var() {
            (i, j) = (i + s[i].size(), j + t[j].size());
        } else if s[i].head() == t[j].head() {
            (i, j) = (i + 1, j + 1);
        } else {
            return Some(i);
        }
    }
    None
}

/// `term` with `shift` added to each variable.
pub(crate) fn shifted(term: &Term, shift: u32) -> TermBuf {
    term.iter().map(|&cell| cell.as_var().map_or(cell, |x| Cell::var(Var(x.0 + shift)))).collect()
}

/// `term` after a step with `rule` at `position`, unless it would be longer than `limit`.
/// A variable that only the right side has becomes the redex.
pub(crate) fn step(term: &Term, position: usize, rule: &Rule, limit: usize) -> Option<TermBuf> {
    rewrite_within(term, position, (&rule.lhs, &rule.rhs), Some(term.at(position)), limit)
}

/// Some of a list of rules, found by the root of their left side.
pub(crate) struct Index<'a> {
    pub rules: &'a [Rule],
    members: Vec<usize>,
    by_root: Vec<Vec<usize>>,
    /// The rules whose left side is a variable. Each list of `by_root` has them too.
    anywhere: Vec<usize>,
}

impl<'a> Index<'a> {
    pub fn new(rules: &'a [Rule], which: impl IntoIterator<Item = usize>) -> Index<'a> {
        let (mut by_root, mut anywhere): (Vec<Vec<usize>>, _) = (Vec::new(), Vec::new());
        let members: Vec<usize> = which.into_iter().collect();
        for &at in &members {
            match rules[at].lhs.root() {
                Some(root) => {
                    by_root.resize(by_root.len().max(root.index() + 1), Vec::new());
                    by_root[root.index()].push(at);
                }
                None => anywhere.push(at),
            }
        }
        by_root.iter_mut().for_each(|list| list.extend(&anywhere));
        Index { rules, members, by_root, anywhere }
    }

    pub fn all(rules: &'a [Rule]) -> Index<'a> {
        Index::new(rules, 0..rules.len())
    }

    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// The rules that may match a term with this root.
    pub fn with_root(&self, root: Option<Symbol>) -> &[usize] {
        root.and_then(|root| self.by_root.get(root.index())).unwrap_or(&self.anywhere)
    }

    pub fn defines(&self, symbol: Symbol) -> bool {
        !self.with_root(Some(symbol)).is_empty()
    }

    /// Each position and rule at which `term` can be rewritten, in preorder.
    pub fn redexes(&self, term: &Term) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        term.subterms().flat_map(move |(position, subterm)| {
            let matches =
                move |&&at: &&usize| Matcher::default().extend(&self.rules[at].lhs, subterm);
            self.with_root(subterm.root()).iter().filter(matches).map(move |&at| (position, at))
        })
    }

    /// A linear term of which every reduct of every instance of `term` is an instance.
    pub fn cap(&self, term: &Term) -> TermBuf {
        self.cap_with(term, false, &mut |_, _| true)
    }

    /// The cap of `term` after its variables have become new constants, from `first_constant` on.
    pub fn ground_cap(&self, term: &Term, first_constant: usize) -> TermBuf {
        let constant = |var: Var| Cell::constant(Symbol((first_constant + var.index()) as u32));
        let ground: TermBuf =
            term.iter().map(|&cell| cell.as_var().map_or(cell, constant)).collect();
        self.cap(&ground)
    }

    /// Each position of `term` with a rule that may rewrite there, once the arguments of an
    /// instance have been rewritten.
    pub fn calls(&self, term: &Term) -> Vec<(usize, usize)> {
        let mut calls = Vec::new();
        self.cap_with(term, true, &mut |position, rule| {
            calls.push((position, rule));
            true
        });
        calls
    }

    /// The cap, in which only the rules that pass `applies` at a position count there.
    pub fn cap_with(
        &self,
        term: &Term,
        ask_all: bool,
        applies: &mut dyn FnMut(usize, usize) -> bool,
    ) -> TermBuf {
        let mut out: TermBuf = Vec::with_capacity(term.len());
        let mut open: Vec<(usize, usize)> = Vec::new();
        for (position, &cell) in term.iter().enumerate() {
            // A fresh variable is named by its place in the output.
            let fresh = Cell::var(Var(out.len() as u32));
            if !cell.is_var() {
                open.push((position, out.len()));
            }
            out.push(if cell.is_var() { fresh } else { cell });
            while let Some((at, start)) =
                open.pop_if(|(at, _)| *at + term[*at].size() == position + 1)
            {
                let size = out.len() - start;
                out[start].set_size(size);
                let mut rewrites = false;
                for &rule in self.with_root(term[at].as_symbol()) {
                    if (ask_all || !rewrites) && unifiable(&out[start..], &self.rules[rule].lhs) {
                        rewrites |= applies(at, rule);
                    }
                }
                if rewrites {
                    out.truncate(start);
                    out.push(Cell::var(Var(start as u32)));
                }
            }
        }
        out
    }
}
