//! Flattening: every literal becomes `f(x, y) = z`, its negation, or `x = y`.

use hashbrown::HashMap;
use unfail_term::{Clause, Sort, Symbol, Term};

use super::split::split;
use crate::Element;
use crate::preparation::Prepared;
use crate::theory::Theory;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Var(u32),
    Element(Element),
}

impl Slot {
    #[inline]
    pub fn value(self, assignment: &[Element]) -> Element {
        match self {
            Slot::Var(var) => assignment[var as usize],
            Slot::Element(element) => element,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Literal {
    pub positive: bool,
    /// Without a symbol, the literal compares two slots.
    pub symbol: Option<Symbol>,
    /// The arguments, then the result.
    pub slots: Vec<Slot>,
}

impl Literal {
    pub fn vars(&self) -> impl Iterator<Item = u32> {
        self.slots.iter().filter_map(|slot| match slot {
            Slot::Var(var) => Some(*var),
            Slot::Element(_) => None,
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct FlatClause {
    /// The sort of each variable.
    pub sorts: Vec<Sort>,
    pub literals: Vec<Literal>,
}

impl FlatClause {
    fn new_var(&mut self, sort: Sort) -> Slot {
        self.sorts.push(sort);
        Slot::Var(self.sorts.len() as u32 - 1)
    }

    fn push(&mut self, positive: bool, symbol: Symbol, mut slots: Vec<Slot>, result: Slot) {
        slots.push(result);
        self.literals.push(Literal { positive, symbol: Some(symbol), slots });
    }
}

/// The flat and split clauses of a theory.
pub(super) struct Flat {
    /// The prepared symbols, then the names of parts of clauses.
    pub symbols: Theory,
    /// Whether each symbol has variables in the solver.
    pub encoded: Vec<bool>,
    pub clauses: Vec<FlatClause>,
}

impl Flat {
    pub fn new(prepared: &Prepared, work: &mut u64) -> Flat {
        let theory = &prepared.theory;
        let (sort_count, operations) = (theory.sort_count, theory.operations.clone());
        let mut flattener = Flattener {
            symbols: Theory { sort_count, operations, clauses: Vec::new() },
            pinned: &prepared.pinned,
            clauses: Vec::new(),
            clause: FlatClause::default(),
            slots: HashMap::new(),
        };
        theory.clauses.iter().for_each(|clause| flattener.flatten(clause));
        *work += 40 * theory.size() as u64;
        let Flattener { mut symbols, clauses: whole, .. } = flattener;
        let mut clauses = Vec::new();
        for clause in whole {
            split(clause, &mut symbols, &mut clauses, work);
        }
        let mut encoded: Vec<bool> = theory.symbols().map(|s| prepared.is_open(s)).collect();
        encoded.resize(symbols.operations.len(), true);
        Flat { symbols, encoded, clauses }
    }
}

/// A term whose arguments have been flattened.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shallow {
    Slot(Slot),
    Apply(Symbol, Vec<Slot>),
}

struct Flattener<'a> {
    symbols: Theory,
    pinned: &'a [Option<Element>],
    clauses: Vec<FlatClause>,
    clause: FlatClause,
    /// The variable of `clause` that stands for each term.
    slots: HashMap<Shallow, Slot>,
}

impl Flattener<'_> {
    fn flatten(&mut self, clause: &Clause) {
        let sorts = self.symbols.var_sorts(clause).into_iter();
        self.clause.sorts = sorts.map(|sort| sort.unwrap_or(Sort::INDIVIDUAL)).collect();
        self.slots.clear();
        for (equations, positive) in [(&clause.conditions, false), (&clause.conclusions, true)] {
            for equation in equations {
                let mut sides = equation.sides().map(|side| self.shallow(side));
                // The side that already has a slot gives the result.
                if matches!(sides[0], Shallow::Slot(_)) || self.slots.contains_key(&sides[0]) {
                    sides.swap(0, 1);
                }
                let [lhs, rhs] = sides;
                let result = self.slot(rhs);
                match lhs {
                    Shallow::Slot(slot) => {
                        let slots = vec![slot, result];
                        self.clause.literals.push(Literal { positive, symbol: None, slots });
                    }
                    Shallow::Apply(symbol, args) => {
                        if !positive && self.symbols.operation(symbol).result != Sort::BOOLEAN {
                            self.slots.insert(Shallow::Apply(symbol, args.clone()), result);
                        }
                        self.clause.push(positive, symbol, args, result);
                    }
                }
            }
        }
        self.clauses.push(std::mem::take(&mut self.clause));
    }

    fn shallow(&mut self, term: &Term) -> Shallow {
        let mut stack: Vec<Shallow> = Vec::new();
        for cell in term.iter().rev() {
            stack.extend(cell.as_var().map(|var| Shallow::Slot(Slot::Var(var.0))));
            let Some(symbol) = cell.as_symbol() else { continue };
            let args = stack.split_off(stack.len() - self.symbols.operation(symbol).args.len());
            let args = args.into_iter().rev().map(|arg| self.slot(arg)).collect();
            stack.push(match self.pinned[symbol.index()] {
                Some(element) => Shallow::Slot(Slot::Element(element)),
                None => Shallow::Apply(symbol, args),
            });
        }
        stack.swap_remove(0)
    }

    fn slot(&mut self, term: Shallow) -> Slot {
        match &term {
            Shallow::Slot(slot) => *slot,
            Shallow::Apply(symbol, args) => self.slots.get(&term).copied().unwrap_or_else(|| {
                let slot = self.clause.new_var(self.symbols.operation(*symbol).result);
                self.clause.push(false, *symbol, args.clone(), slot);
                self.slots.insert(term.clone(), slot);
                slot
            }),
        }
    }
}
