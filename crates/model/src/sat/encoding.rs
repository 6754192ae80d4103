//! The propositional clauses for one size, added a turn's worth at a time.

use batsat::Lit;
use unfail_term::{Sort, Symbol};

use super::flatten::{Flat, FlatClause};
use super::solver::Solver;
use crate::finder::Turn;
use crate::sizes::Cost;
use crate::symmetry::{Entry, Symmetry};
use crate::tuples::{count, rank};
use crate::{Element, Tuples};

const WORK_PER_LITERAL: u64 = 7;
const WORK_PER_VARIABLE: u64 = 25;

/// The literals that say `f(args) = value`, for one symbol.
#[derive(Clone, Default)]
struct Literals {
    /// The sizes of the arguments and of the result.
    sizes: Vec<u32>,
    lits: Vec<Lit>,
}

impl Literals {
    /// The literal of each value at `args`.
    fn entry(&self, args: &[Element]) -> &[Lit] {
        let values = self.sizes[args.len()] as usize;
        &self.lits[rank(&self.sizes, args.iter().copied()) * values..][..values]
    }
}

/// What is being added.
enum Stage {
    Table { symbol: usize, old: Literals, entries: Tuples },
    Instances { clause: usize, blocks: Vec<Tuples> },
    Complete,
}

pub(crate) struct Encoding {
    solver: Solver,
    sizes: Vec<u32>,
    /// The sizes that the solver held before it last grew.
    old_sizes: Option<Vec<u32>>,
    /// Assumed while this size is tried. Clauses that hold for no other size depend on it.
    selector: Lit,
    tables: Vec<Literals>,
    symmetry: Symmetry,
    stage: Option<Stage>,
}

impl Encoding {
    pub(super) fn new(flat: &Flat, sizes: Vec<u32>) -> Encoding {
        let mut solver = Solver::new();
        Encoding {
            selector: solver.new_lit(),
            solver,
            sizes,
            old_sizes: None,
            tables: vec![Literals::default(); flat.encoded.len()],
            symmetry: Symmetry::default(),
            stage: None,
        }
    }

    pub(super) fn cost(flat: &Flat, sizes: &[u32]) -> Cost {
        let tuples = |sorts: &[Sort]| count(sorts.iter().map(|sort| sizes[sort.index()])) as f64;
        let (mut vars, mut clauses, mut literals) = (0.0, 0.0, 0.0);
        for (operation, _) in flat.symbols.operations.iter().zip(&flat.encoded).filter(|x| *x.1) {
            let (entries, values) = (tuples(&operation.args), tuples(&[operation.result]));
            vars += entries * if operation.result == Sort::BOOLEAN { 1.0 } else { values };
            if operation.result != Sort::BOOLEAN {
                clauses += entries * values * values / 2.0;
                literals += entries * values * values;
            }
        }
        for clause in &flat.clauses {
            clauses += tuples(&clause.sorts);
            literals += tuples(&clause.sorts) * clause.literals.len() as f64;
        }
        Cost {
            bytes: (150.0 * vars + 40.0 * clauses + 6.0 * literals) as u64,
            work: (WORK_PER_VARIABLE as f64 * vars + WORK_PER_LITERAL as f64 * literals) as u64,
        }
    }

    pub(super) fn can_grow(&self) -> bool {
        matches!(self.stage, Some(Stage::Complete))
    }

    pub(super) fn grown(mut self, sizes: Vec<u32>) -> Encoding {
        self.solver.add([!self.selector]);
        self.selector = self.solver.new_lit();
        self.old_sizes = Some(std::mem::replace(&mut self.sizes, sizes));
        self.stage = None;
        self
    }

    pub(super) fn advance(&mut self, flat: &Flat, turn: &mut Turn) -> Option<bool> {
        let mut stage = self.stage.take().unwrap_or_else(|| self.start_table(flat, 0));
        while !turn.is_over() {
            match &mut stage {
                Stage::Table { symbol, old, entries } => match entries.advance() {
                    Some(args) => turn.work += self.add_entry(flat, *symbol, old, args),
                    None => stage = self.start_table(flat, *symbol + 1),
                },
                Stage::Instances { clause, blocks } => match blocks.last_mut() {
                    None => stage = self.start_clause(flat, *clause + 1, turn),
                    Some(block) => {
                        if self.add_instances(&flat.clauses[*clause], block, turn) {
                            blocks.pop();
                        }
                    }
                },
                Stage::Complete => {
                    self.stage = Some(stage);
                    return self.solver.solve(self.selector, turn);
                }
            }
        }
        self.stage = Some(stage);
        None
    }

    /// The value of `symbol` in the model that the solver has found.
    pub(super) fn value(&self, symbol: Symbol, args: &[Element]) -> Element {
        let lits = self.tables[symbol.index()].entry(args);
        lits.iter().position(|&lit| self.solver.is_true(lit)).unwrap_or(0) as Element
    }

    fn start_table(&mut self, flat: &Flat, from: usize) -> Stage {
        let Some(symbol) = (from..flat.encoded.len()).find(|&symbol| flat.encoded[symbol]) else {
            return match flat.clauses.first() {
                Some(clause) => Stage::Instances { clause: 0, blocks: self.blocks(clause) },
                None => Stage::Complete,
            };
        };
        let mut sizes = flat.symbols.arg_sizes(Symbol(symbol as u32), &self.sizes);
        let entries = Tuples::new(&sizes);
        sizes.push(self.sizes[flat.symbols.operations[symbol].result.index()]);
        let old = std::mem::replace(&mut self.tables[symbol], Literals { sizes, lits: Vec::new() });
        Stage::Table { symbol, old, entries }
    }

    /// Says that the entry has exactly one value, and returns the work.
    fn add_entry(&mut self, flat: &Flat, symbol: usize, old: &Literals, args: &[Element]) -> u64 {
        let table = &mut self.tables[symbol];
        let start = table.lits.len();
        if !old.lits.is_empty() && args.iter().zip(&old.sizes).all(|(arg, size)| arg < size) {
            table.lits.extend(old.entry(args));
        }
        if flat.symbols.operations[symbol].result == Sort::BOOLEAN {
            if table.lits.len() == start {
                let lit = self.solver.new_lit();
                table.lits.extend([!lit, lit]);
            }
            return WORK_PER_VARIABLE;
        }
        let values = table.sizes[args.len()] as usize;
        let mut work = WORK_PER_LITERAL * values as u64;
        while table.lits.len() < start + values {
            let lit = self.solver.new_lit();
            for &other in &table.lits[start..] {
                self.solver.add([!lit, !other]);
                work += 2 * WORK_PER_LITERAL;
            }
            table.lits.push(lit);
            work += WORK_PER_VARIABLE;
        }
        self.solver.add(table.lits[start..].iter().copied().chain([!self.selector]));
        work
    }

    fn start_clause(&mut self, flat: &Flat, index: usize, turn: &mut Turn) -> Stage {
        turn.work += 30;
        if let Some(clause) = flat.clauses.get(index) {
            return Stage::Instances { clause: index, blocks: self.blocks(clause) };
        }
        let symmetry = Symmetry::new(turn.prepared, &self.sizes);
        let lit = |entry: &Entry, value: Element| {
            self.tables[entry.symbol.index()].entry(&entry.args)[value as usize]
        };
        for constraint in symmetry.constraints(&self.symmetry) {
            let earlier = constraint.earlier.iter().map(|entry| lit(entry, constraint.value - 1));
            self.solver.add(earlier.chain([!lit(constraint.entry, constraint.value)]));
            turn.work += 10 + 2 * constraint.earlier.len() as u64;
        }
        self.symmetry = symmetry;
        Stage::Complete
    }

    /// The assignments whose instances of `clause` the solver does not hold yet.
    fn blocks(&self, clause: &FlatClause) -> Vec<Tuples> {
        let of = |sizes: &Vec<u32>| -> Vec<u32> {
            clause.sorts.iter().map(|sort| sizes[sort.index()]).collect()
        };
        Tuples::added(self.old_sizes.as_ref().map(of).as_deref(), &of(&self.sizes))
    }

    /// Returns whether the block is finished.
    fn add_instances(&mut self, clause: &FlatClause, block: &mut Tuples, turn: &mut Turn) -> bool {
        let mut lits = Vec::with_capacity(clause.literals.len());
        'instances: while !turn.is_over() {
            let Some(assignment) = block.advance() else { return true };
            turn.work += WORK_PER_LITERAL * clause.literals.len() as u64;
            lits.clear();
            for literal in &clause.literals {
                let mut values = literal.slots.iter().map(|slot| slot.value(assignment));
                if let Some(symbol) = literal.symbol {
                    let table = &self.tables[symbol.index()];
                    let lit = table.lits[rank(&table.sizes, values)];
                    lits.push(if literal.positive { lit } else { !lit });
                } else if (values.next() == values.next()) == literal.positive {
                    continue 'instances;
                }
            }
            self.solver.add(lits.iter().copied());
        }
        false
    }
}
