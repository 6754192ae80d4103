//! The propositional clauses for one size, added a turn's worth at a time.

use batsat::Lit;
use unfail_term::{Sort, Symbol};

use super::flatten::{Flat, FlatClause};
use super::solver::Solver;
use super::symmetry::Symmetry;
use crate::finder::Turn;
use crate::tuples::{count, rank};
use crate::{Element, Tuples};

pub(super) enum Answer {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

pub(super) struct Cost {
    pub bytes: u64,
    pub work: u64,
}

const WORK_PER_LITERAL: u64 = 4;
const WORK_PER_VARIABLE: u64 = 15;

/// The literals that say `f(args) = value`, for one symbol.
#[derive(Clone, Default)]
pub(super) struct Literals {
    /// The sizes of the arguments and of the result.
    sizes: Vec<u32>,
    lits: Vec<Lit>,
}

impl Literals {
    /// The literal of each value at `args`.
    pub fn entry(&self, args: &[Element]) -> &[Lit] {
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

pub(super) struct Encoding {
    solver: Solver,
    size: u32,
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
    pub fn new(flat: &Flat, size: u32, sizes: Vec<u32>) -> Encoding {
        let mut solver = Solver::new();
        Encoding {
            selector: solver.new_lit(),
            solver,
            size,
            sizes,
            old_sizes: None,
            tables: vec![Literals::default(); flat.encoded.len()],
            symmetry: Symmetry::default(),
            stage: None,
        }
    }

    pub fn cost(flat: &Flat, sizes: &[u32]) -> Cost {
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

    pub fn size(&self) -> u32 {
        self.size
    }

    pub fn can_grow(&self) -> bool {
        matches!(self.stage, Some(Stage::Complete))
    }

    pub fn grow(&mut self, size: u32, sizes: Vec<u32>) {
        self.solver.add([!self.selector]);
        self.selector = self.solver.new_lit();
        self.old_sizes = Some(std::mem::replace(&mut self.sizes, sizes));
        (self.size, self.stage) = (size, None);
    }

    pub fn advance(&mut self, flat: &Flat, turn: &mut Turn) -> Answer {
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
                    return match self.solver.solve(self.selector, turn) {
                        Some(true) => Answer::Satisfiable,
                        Some(false) => Answer::Unsatisfiable,
                        None => Answer::Unknown,
                    };
                }
            }
        }
        self.stage = Some(stage);
        Answer::Unknown
    }

    /// The value of `symbol` in the model that the solver has found.
    pub fn value(&self, flat: &Flat, symbol: Symbol, args: &[Element]) -> Element {
        flat.pinned[symbol.index()].unwrap_or_else(|| {
            let lits = self.tables[symbol.index()].entry(args);
            lits.iter().position(|&lit| self.solver.is_true(lit)).unwrap_or(0) as Element
        })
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
        turn.work += self.symmetry.extend(flat, &self.sizes, &self.tables, &mut self.solver);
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
