//! Deciding the ordering, on shared and flattened terms, with each pair compared once.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use hashbrown::HashMap;
use unfail_term::{Cell, Symbol, Term};

use super::{Rpo, Status};
use crate::TooLarge;
use crate::derivation::deeper;
use crate::multiset::cancel;

/// Bounds time and memory: the table is quadratic, and exponential below AC symbols.
const MAX_WORK: usize = 4_000_000;

pub(super) type Id = usize;

pub(super) struct Node {
    /// A variable, or a symbol as a constant.
    pub head: Cell,
    pub args: Vec<Id>,
    /// Shared by exactly the equivalent terms.
    class: usize,
}

/// The case of the definition by which `s > t` holds.
#[derive(Clone, Copy, Debug)]
pub(super) enum Case {
    /// This argument of `s` is at least `t`.
    Argument(Id),
    Precedence,
    Lexicographic,
    Multiset,
    /// This member of Emb(s) is at least `t`.
    Embedded(Id),
    BigArguments,
    Count,
    CountAndArguments,
}

pub(super) struct Table<'a> {
    pub rpo: &'a Rpo,
    pub nodes: Vec<Node>,
    ids: HashMap<(Cell, Vec<Id>), Id>,
    classes: HashMap<(Cell, Vec<usize>), usize>,
    cases: HashMap<(Id, Id), Option<Case>>,
    work: usize,
}

impl<'a> Table<'a> {
    pub fn new(rpo: &'a Rpo) -> Table<'a> {
        let (ids, classes, cases) = Default::default();
        Table { rpo, nodes: Vec::new(), ids, classes, cases, work: 0 }
    }

    pub fn intern(&mut self, term: &Term) -> Id {
        // An application directly below the same associative symbol leaves its arguments to it.
        let mut merged = vec![false; term.len()];
        for (at, cell) in term.iter().enumerate() {
            if cell.as_symbol().is_some_and(|f| self.rpo.associative[f.index()]) {
                let mut arg = at + 1;
                while arg < at + cell.size() {
                    merged[arg] = term[arg].head() == cell.head();
                    arg += term[arg].size();
                }
            }
        }
        let mut done: Vec<(usize, Id)> = Vec::new();
        for (at, cell) in term.iter().enumerate().rev().filter(|&(at, _)| !merged[at]) {
            let mut args = Vec::new();
            while let Some((_, arg)) = done.pop_if(|(start, _)| *start < at + cell.size()) {
                args.push(arg);
            }
            done.push((at, self.node(cell.as_symbol().map_or(*cell, Cell::constant), args)));
        }
        done[0].1
    }

    fn node(&mut self, head: Cell, args: Vec<Id>) -> Id {
        self.work += args.len();
        let key = (head, args);
        if let Some(&id) = self.ids.get(&key) {
            return id;
        }
        let id = self.nodes.len();
        self.nodes.push(Node { head, args: key.1.clone(), class: 0 });
        self.ids.insert(key, id);
        let mut classes: Vec<usize> =
            self.in_status_order(id).iter().map(|&arg| self.nodes[arg].class).collect();
        if head.as_symbol().is_some_and(|f| self.rpo.statuses[f.index()] == Status::Multiset) {
            classes.sort_unstable();
        }
        let head = head.as_symbol().map_or(head, |f| Cell::constant(self.rpo.precedence.class(f)));
        self.nodes[id].class = *self.classes.entry((head, classes)).or_insert(id);
        id
    }

    pub fn root(&self, term: Id) -> Option<Symbol> {
        self.nodes[term].head.as_symbol()
    }

    pub fn args(&self, term: Id) -> Vec<Id> {
        self.nodes[term].args.clone()
    }

    pub fn in_status_order(&self, term: Id) -> Vec<Id> {
        let args = &self.nodes[term].args;
        match self.root(term).map(|f| &self.rpo.statuses[f.index()]) {
            Some(Status::Permuted(order)) => order.iter().map(|&at| args[at]).collect(),
            _ => args.clone(),
        }
    }

    pub fn equivalent(&self, s: Id, t: Id) -> bool {
        self.nodes[s].class == self.nodes[t].class
    }

    pub fn greater(&mut self, s: Id, t: Id) -> Result<bool, TooLarge> {
        Ok(self.case(s, t)?.is_some())
    }

    pub fn case(&mut self, s: Id, t: Id) -> Result<Option<Case>, TooLarge> {
        self.work += 1;
        if self.work > MAX_WORK {
            return Err(TooLarge);
        }
        if let Some(&known) = self.cases.get(&(s, t)) {
            return Ok(known);
        }
        let case = deeper(|| self.find_case(s, t))?;
        self.cases.insert((s, t), case);
        Ok(case)
    }

    fn find_case(&mut self, s: Id, t: Id) -> Result<Option<Case>, TooLarge> {
        let Some(f) = self.root(s).filter(|_| !self.equivalent(s, t)) else { return Ok(None) };
        if let Some(arg) = self.first_reaching(&self.args(s), t)? {
            return Ok(Some(Case::Argument(arg)));
        }
        let Some(g) = self.root(t) else { return Ok(None) };
        let (holds, case) = match self.rpo.precedence.compare(f, g) {
            Some(Greater) => (self.first_not_below(s, &self.args(t))?.is_none(), Case::Precedence),
            Some(Equal) if self.rpo.associative[f.index()] => return self.find_ac_case(s, t),
            Some(Equal) if self.rpo.statuses[f.index()] == Status::Multiset => {
                (self.multiset(&self.args(s), &self.args(t))? == Some(Greater), Case::Multiset)
            }
            Some(Equal) => {
                let decreases = match self.first_difference(s, t) {
                    Some((a, b)) => self.greater(a, b)?,
                    None => self.nodes[s].args.len() > self.nodes[t].args.len(),
                };
                let holds = decreases && self.first_not_below(s, &self.args(t))?.is_none();
                (holds, Case::Lexicographic)
            }
            Some(Less) | None => return Ok(None),
        };
        Ok(holds.then_some(case))
    }

    fn find_ac_case(&mut self, s: Id, t: Id) -> Result<Option<Case>, TooLarge> {
        // Both cases imply this, and it spares most of the exponential search through Emb.
        if self.first_not_below(s, &self.args(t))?.is_some() {
            return Ok(None);
        }
        if let Some(case) = self.compare_ac_arguments(s, t)? {
            let embedded = self.embeddings(t)?;
            if self.first_not_below(s, &embedded)?.is_none() {
                return Ok(Some(case));
            }
        }
        let embedded = self.embeddings(s)?;
        Ok(self.first_reaching(&embedded, t)?.map(Case::Embedded))
    }

    /// The conditions of Rubio's last case that speak of the arguments alone.
    pub fn compare_ac_arguments(&mut self, s: Id, t: Id) -> Result<Option<Case>, TooLarge> {
        if self.multiset(&self.not_small(s), &self.not_small(t))?.is_none() {
            return Ok(None);
        }
        if self.multiset(&self.big(s), &self.big(t))? == Some(Greater) {
            return Ok(Some(Case::BigArguments));
        }
        Ok(match self.compare_counts(s, t) {
            Some(Greater) => Some(Case::Count),
            Some(_) => (self.multiset(&self.args(s), &self.args(t))? == Some(Greater))
                .then_some(Case::CountAndArguments),
            None => None,
        })
    }

    /// The first of `terms` that is at least `t`.
    fn first_reaching(&mut self, terms: &[Id], t: Id) -> Result<Option<Id>, TooLarge> {
        if let Some(&same) = terms.iter().find(|&&term| self.equivalent(term, t)) {
            return Ok(Some(same));
        }
        for &term in terms {
            if self.greater(term, t)? {
                return Ok(Some(term));
            }
        }
        Ok(None)
    }

    pub fn first_not_below(&mut self, s: Id, terms: &[Id]) -> Result<Option<Id>, TooLarge> {
        for &term in terms {
            if !self.greater(s, term)? {
                return Ok(Some(term));
            }
        }
        Ok(None)
    }

    pub fn first_difference(&self, s: Id, t: Id) -> Option<(Id, Id)> {
        let mut pairs = self.in_status_order(s).into_iter().zip(self.in_status_order(t));
        pairs.find(|&(a, b)| !self.equivalent(a, b))
    }

    pub fn cancel(&self, m: &[Id], n: &[Id]) -> (Vec<Id>, Vec<Id>) {
        cancel(m, n, |&a, &b| self.equivalent(a, b))
    }

    /// The first of `terms` that is greater than `t`.
    pub fn first_above(&mut self, terms: &[Id], t: Id) -> Result<Option<Id>, TooLarge> {
        for &term in terms {
            if self.greater(term, t)? {
                return Ok(Some(term));
            }
        }
        Ok(None)
    }

    /// `Greater`, `Equal`, or `None` for anything else.
    pub fn multiset(&mut self, m: &[Id], n: &[Id]) -> Result<Option<Ordering>, TooLarge> {
        self.work += m.len() * n.len() / 16;
        if self.work > MAX_WORK {
            return Err(TooLarge);
        }
        let (left, right) = self.cancel(m, n);
        for t in right {
            if self.first_above(&left, t)?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(if left.is_empty() { Equal } else { Greater }))
    }

    /// How the root of `arg` compares with that of `term`, unless `arg` is a variable.
    fn height(&self, term: Id, arg: Id) -> Option<Ordering> {
        Some(self.rpo.precedence.compare_totally(self.root(arg)?, self.root(term)?))
    }

    pub fn big(&self, term: Id) -> Vec<Id> {
        self.args(term).into_iter().filter(|&arg| self.height(term, arg) == Some(Greater)).collect()
    }

    pub fn not_small(&self, term: Id) -> Vec<Id> {
        self.args(term).into_iter().filter(|&arg| self.height(term, arg) != Some(Less)).collect()
    }

    /// Emb(term): an argument with a small root gives way to one of its own arguments.
    pub fn embeddings(&mut self, term: Id) -> Result<Vec<Id>, TooLarge> {
        let (head, args) = (self.nodes[term].head, self.args(term));
        let mut embedded = Vec::new();
        for (at, &arg) in args.iter().enumerate() {
            if self.height(term, arg) != Some(Less) {
                continue;
            }
            for inner in self.args(arg) {
                if self.work > MAX_WORK {
                    return Err(TooLarge);
                }
                let new =
                    if self.nodes[inner].head == head { self.args(inner) } else { vec![inner] };
                embedded.push(self.node(head, [&args[..at], &new, &args[at + 1..]].concat()));
            }
        }
        Ok(embedded)
    }

    /// Whether #s > #t, or #s ≥ #t (`Equal`), for all values of at least 1 for the variables.
    pub fn compare_counts(&self, s: Id, t: Id) -> Option<Ordering> {
        let (s, t) = (self.args(s), self.args(t));
        let covered = self.cancel(&s, &t).1.iter().all(|&arg| self.root(arg).is_some());
        (covered && s.len() >= t.len()).then(|| s.len().cmp(&t.len()))
    }
}
