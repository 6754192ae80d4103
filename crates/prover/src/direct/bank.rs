//! Terms that are stored once each, and proofs of equalities between them that share their parts.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use unfail_proof::Source;
use unfail_term::{Cell, Symbol, Term, TermBuf, Var};

/// The work of looking a term up.
const LOOKUP: u64 = 5;

/// Equal terms have equal numbers, and a term has a greater one than its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Id(pub u32);

impl Id {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

struct Node {
    /// Its size is that of the term written out, as far as it fits.
    cell: Cell,
    first_arg: u32,
    arity: u32,
}

/// A proof of `from = to`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Equality {
    pub from: Id,
    pub to: Id,
    /// Its place in [`Bank::reasons`], unless the terms are the same.
    pub reason: Option<u32>,
}

impl Equality {
    pub fn same(term: Id) -> Equality {
        Equality { from: term, to: term, reason: None }
    }
}

/// An equation, and the direction in which it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Citation {
    pub by: Source,
    pub reversed: bool,
}

pub(super) enum Reason {
    Instance(Citation),
    Symmetry(Equality),
    Transitivity([Equality; 2]),
    /// One for each argument.
    Congruence(Box<[Equality]>),
}

impl Reason {
    pub fn parts(&self) -> &[Equality] {
        match self {
            Reason::Instance(_) => &[],
            Reason::Symmetry(part) => std::slice::from_ref(part),
            Reason::Transitivity(parts) => parts,
            Reason::Congruence(parts) => parts,
        }
    }
}

/// An equation that is used in one direction, in which it brings no new variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Rule {
    pub lhs: TermBuf,
    pub rhs: TermBuf,
    pub citation: Citation,
}

#[derive(Default)]
pub(super) struct Bank {
    nodes: Vec<Node>,
    args: Vec<Id>,
    table: HashTable<(Id, u32)>,
    hasher: DefaultHashBuilder,
    /// Each after its parts.
    pub reasons: Vec<Reason>,
    pub work: u64,
}

impl Bank {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// With what its users note about each term.
    pub fn bytes(&self) -> usize {
        96 * self.nodes.len() + 4 * self.args.len() + 64 * self.reasons.len()
    }

    pub fn root(&self, term: Id) -> Option<Symbol> {
        self.nodes[term.index()].cell.as_symbol()
    }

    pub fn as_var(&self, term: Id) -> Option<Var> {
        self.nodes[term.index()].cell.as_var()
    }

    pub fn size(&self, term: Id) -> usize {
        self.nodes[term.index()].cell.size()
    }

    pub fn args(&self, term: Id) -> &[Id] {
        let node = &self.nodes[term.index()];
        &self.args[node.first_arg as usize..][..node.arity as usize]
    }

    pub fn app(&mut self, symbol: Symbol, args: &[Id]) -> Id {
        let size = args.iter().map(|&arg| self.size(arg)).fold(1, usize::saturating_add);
        self.intern(Cell::app(symbol, size.min(u32::MAX as usize)), args)
    }

    fn intern(&mut self, cell: Cell, args: &[Id]) -> Id {
        self.work += LOOKUP + args.len() as u64;
        let short = self.hasher.hash_one((cell.head(), args)) as u32;
        let hash = |short: u32| u64::from(short) << 32 | u64::from(short);
        let is_it = |&(id, other): &(Id, u32)| {
            other == short && self.nodes[id.index()].cell == cell && self.args(id) == args
        };
        if let Some(&(known, _)) = self.table.find(hash(short), is_it) {
            return known;
        }
        let id = Id(self.nodes.len() as u32);
        self.nodes.push(Node { cell, first_arg: self.args.len() as u32, arity: args.len() as u32 });
        self.args.extend_from_slice(args);
        self.table.insert_unique(hash(short), (id, short), |entry| hash(entry.1));
        id
    }

    pub fn insert(&mut self, term: &Term) -> Id {
        self.instantiate(term, &[])
    }

    /// A variable without a value stays.
    pub fn instantiate(&mut self, term: &Term, values: &[Option<Id>]) -> Id {
        // The finished subterms with their places, the leftmost last.
        let (mut done, mut args) = (Vec::<(usize, Id)>::new(), Vec::new());
        for (at, &cell) in term.iter().enumerate().rev() {
            args.clear();
            while let Some((_, arg)) = done.pop_if(|(start, _)| *start < at + cell.size()) {
                args.push(arg);
            }
            let value = cell.as_var().and_then(|var| *values.get(var.index())?);
            let id = value.unwrap_or_else(|| match cell.as_symbol() {
                Some(symbol) => self.app(symbol, &args),
                None => self.intern(cell, &[]),
            });
            done.push((at, id));
        }
        done[0].1
    }

    /// The term written out, unless that takes more than `max_cells`.
    pub fn flatten(&self, term: Id, max_cells: usize) -> Option<TermBuf> {
        let size = Some(self.size(term)).filter(|&size| size <= max_cells)?;
        let (mut out, mut pending) = (Vec::with_capacity(size), vec![term]);
        while let Some(term) = pending.pop() {
            out.push(self.nodes[term.index()].cell);
            pending.extend(self.args(term).iter().rev());
        }
        Some(out)
    }

    /// The step by `rule` at the root of `term`, if it matches there.
    pub fn rewrite(&mut self, term: Id, rule: &Rule) -> Option<Equality> {
        let (mut values, mut pending) = (Vec::new(), vec![term]);
        self.work += LOOKUP;
        for cell in &rule.lhs {
            let subject = pending.pop()?;
            if let Some(var) = cell.as_var() {
                values.resize(values.len().max(var.index() + 1), None);
                (*values[var.index()].get_or_insert(subject) == subject).then_some(())?;
            } else {
                (cell.as_symbol() == self.root(subject)).then_some(())?;
                pending.extend(self.args(subject).iter().rev());
            }
        }
        let result = self.instantiate(&rule.rhs, &values);
        Some(self.instance(term, result, rule.citation))
    }

    fn prove(&mut self, from: Id, to: Id, reason: Reason) -> Equality {
        if from == to {
            return Equality::same(from);
        }
        self.work += 2;
        self.reasons.push(reason);
        Equality { from, to, reason: Some(self.reasons.len() as u32 - 1) }
    }

    pub fn instance(&mut self, from: Id, to: Id, citation: Citation) -> Equality {
        self.prove(from, to, Reason::Instance(citation))
    }

    pub fn symmetry(&mut self, equality: Equality) -> Equality {
        self.prove(equality.to, equality.from, Reason::Symmetry(equality))
    }

    pub fn then(&mut self, first: Equality, second: Equality) -> Equality {
        debug_assert_eq!(first.to, second.from);
        match (first.reason, second.reason) {
            (None, _) => second,
            (_, None) => first,
            _ => self.prove(first.from, second.to, Reason::Transitivity([first, second])),
        }
    }

    /// `first`, and then `second` backwards.
    pub fn meet(&mut self, first: Equality, second: Equality) -> Equality {
        let back = self.symmetry(second);
        self.then(first, back)
    }

    /// From an equality for each argument of `term`.
    pub fn congruence(&mut self, term: Id, parts: Vec<Equality>) -> Equality {
        match self.root(term) {
            Some(root) if parts.iter().any(|part| part.reason.is_some()) => {
                let to = self.app(root, &parts.iter().map(|part| part.to).collect::<Vec<_>>());
                self.prove(term, to, Reason::Congruence(parts.into()))
            }
            _ => Equality::same(term),
        }
    }
}

/// What is known of some terms of a bank.
pub(super) struct Memo<T>(Vec<Option<T>>);

impl<T> Default for Memo<T> {
    fn default() -> Memo<T> {
        Memo(Vec::new())
    }
}

impl<T: Copy> Memo<T> {
    pub fn get(&self, term: Id) -> Option<T> {
        *self.0.get(term.index())?
    }

    pub fn set(&mut self, term: Id, value: Option<T>) {
        self.0.resize(self.0.len().max(term.index() + 1), None);
        self.0[term.index()] = value;
    }
}
