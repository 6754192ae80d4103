//! Clauses with the little that model search needs to know of their signature.

use unfail_term::{Clause, Signature, Sort, Symbol, SymbolKind, TermExt};

use crate::tuples::count;
use crate::{Element, Table};

#[derive(Clone, Debug)]
pub(crate) struct Operation {
    pub args: Vec<Sort>,
    pub result: Sort,
    pub kind: SymbolKind,
}

#[derive(Clone, Debug)]
pub(crate) struct Theory {
    pub sort_count: usize,
    pub operations: Vec<Operation>,
    pub clauses: Vec<Clause>,
}

impl Theory {
    pub fn new(signature: &Signature, clauses: &[Clause]) -> Theory {
        let operation = |symbol| {
            let info = signature.info(symbol);
            Operation { args: info.args.clone(), result: info.result, kind: info.kind }
        };
        Theory {
            sort_count: signature.sorts().count(),
            operations: signature.symbols().map(operation).collect(),
            clauses: clauses.to_vec(),
        }
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.operations.len() as u32).map(Symbol)
    }

    pub fn sorts(&self) -> impl Iterator<Item = Sort> + use<> {
        (0..self.sort_count as u32).map(Sort)
    }

    pub fn operation(&self, symbol: Symbol) -> &Operation {
        &self.operations[symbol.index()]
    }

    pub fn add_operation(&mut self, args: Vec<Sort>, result: Sort, kind: SymbolKind) -> Symbol {
        self.operations.push(Operation { args, result, kind });
        Symbol(self.operations.len() as u32 - 1)
    }

    /// The number of cells in the clauses.
    pub fn size(&self) -> usize {
        self.clauses.iter().flat_map(Clause::terms).map(<[_]>::len).sum()
    }

    /// How often each symbol occurs in the clauses.
    pub fn occurrences(&self) -> Vec<usize> {
        let mut counts = vec![0; self.operations.len()];
        for symbol in self.clauses.iter().flat_map(Clause::terms).flat_map(TermExt::symbols) {
            counts[symbol.index()] += 1;
        }
        counts
    }

    /// The sort of each variable of `clause`, or `None` for a number that it skips.
    pub fn var_sorts(&self, clause: &Clause) -> Vec<Option<Sort>> {
        let mut sorts = vec![None; clause.var_bound() as usize];
        for equation in clause.equations() {
            for side in equation.sides() {
                if let Some(var) = side.as_var() {
                    sorts[var.index()] = Some(equation.sort);
                }
                for (_, subterm) in side.subterms() {
                    let Some(root) = subterm.root() else { continue };
                    for (arg, &sort) in subterm.args().zip(&self.operation(root).args) {
                        if let Some(var) = arg.as_var() {
                            sorts[var.index()] = Some(sort);
                        }
                    }
                }
            }
        }
        sorts
    }

    /// The size of each argument's domain, given the size of each sort.
    pub fn arg_sizes(&self, symbol: Symbol, sizes: &[u32]) -> Vec<u32> {
        self.operation(symbol).args.iter().map(|sort| sizes[sort.index()]).collect()
    }

    /// The number of entries in all tables.
    pub fn entries(&self, sizes: &[u32]) -> u64 {
        let entries = |op: &Operation| count(op.args.iter().map(|sort| sizes[sort.index()]));
        self.operations.iter().map(entries).fold(0, u64::saturating_add)
    }

    /// Whether a model with these sizes can be written down.
    pub fn fits(&self, sizes: &[u32]) -> bool {
        self.entries(sizes) <= Table::MAX_ENTRIES
    }

    /// The sizes with which every sort but that of atoms has `size` elements.
    pub fn uniform(&self, size: u32) -> Vec<u32> {
        self.sorts().map(|sort| if sort == Sort::BOOLEAN { 2 } else { size }).collect()
    }

    /// The constants whose values can be chosen in advance, since elements may be renamed: the
    /// distinct objects of a sort, or else its commonest constant.
    pub fn pinned(&self) -> Vec<Option<Element>> {
        let mut pinned = vec![None; self.operations.len()];
        let mut taken = vec![0; self.sort_count];
        let mut constants = Vec::new();
        for (index, operation) in self.operations.iter().enumerate() {
            let taken = &mut taken[operation.result.index()];
            if operation.kind == SymbolKind::True {
                pinned[index] = Some(1);
            } else if operation.kind == SymbolKind::Distinct {
                pinned[index] = Some(*taken);
                *taken += 1;
            } else if operation.args.is_empty() && operation.result != Sort::BOOLEAN {
                constants.push(index);
            }
        }
        let occurrences = self.occurrences();
        constants.sort_by_key(|&index| std::cmp::Reverse(occurrences[index]));
        for index in constants {
            let taken = &mut taken[self.operations[index].result.index()];
            if *taken == 0 {
                (pinned[index], *taken) = (Some(0), 1);
            }
        }
        pinned
    }
}
