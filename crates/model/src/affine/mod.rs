//! Candidates in which every operation is affine: `f(x, y) = ax + by + c` in a small module.
//!
//! There are few of these at each size, and a law is tested at a handful of points, so they reach
//! sizes that no search through tables does. Laws that force a quasigroup often have no other
//! small models.

mod module;

use unfail_term::{Clause, Sort, Symbol, SymbolKind, Term, TermExt};

use crate::finder::{Finder, Outcome, Turn};
use crate::theory::Theory;
use crate::tuples::count;
use crate::{Element, Model, Table, Tuples};
use module::{Module, Shape};

/// The most work that one module gets.
const WORK_PER_MODULE: u64 = 1_500_000;
/// No size is tried at which a clause has more instances than this, for the check has to visit them.
const MAX_INSTANCES: u64 = 20_000_000;
/// The same for a clause that is no equation, and so is not settled by a few points.
const MAX_OTHER_INSTANCES: u64 = 5_000;

pub(crate) struct Affine {
    shapes: std::vec::IntoIter<Shape>,
    stages: Vec<Stage>,
    attempt: Option<Attempt>,
}

/// A symbol, and the clauses that can be tested once it and those before it have been chosen.
struct Stage {
    symbol: Symbol,
    clauses: Vec<Clause>,
    /// Whether the symbol occurs in ground goals only, where the points of a frame will do.
    is_witness: bool,
}

struct Attempt {
    module: Module,
    /// The choices left at each stage that has been reached.
    choices: Vec<Tuples>,
    /// For each symbol, its constant term and then its coefficients.
    chosen: Vec<Vec<u32>>,
    stack: Vec<Element>,
    work: u64,
}

impl Affine {
    /// `None` unless the theory is a small algebra of one sort.
    pub fn new(theory: &Theory) -> Option<Affine> {
        let is_plain = |symbol| {
            let operation = theory.operation(symbol);
            operation.kind != SymbolKind::Distinct
                && operation.args.len() <= 3
                && operation.args.iter().chain([&operation.result]).all(|&s| s == Sort::INDIVIDUAL)
        };
        if theory.sort_count > 2 || theory.size() > 2000 || !theory.symbols().all(is_plain) {
            return None;
        }
        let symbols = |clause: &Clause| -> Vec<Symbol> {
            clause.terms().flat_map(TermExt::symbols).collect()
        };
        let is_ground_goal = |clause: &Clause| clause.is_goal() && clause.var_bound() == 0;
        let mut open: Vec<Clause> = theory.clauses.clone();
        open.iter_mut().for_each(Clause::canonicalize);
        open.sort_by_cached_key(|clause| {
            let mut symbols = symbols(clause);
            symbols.sort_unstable();
            symbols.dedup();
            (is_ground_goal(clause), symbols.len(), clause.var_bound())
        });
        let mut stages: Vec<Stage> = Vec::new();
        for clause in open {
            let mut last = None;
            for symbol in symbols(&clause) {
                let known = stages.iter().position(|stage| stage.symbol == symbol);
                last = last.max(known.or_else(|| {
                    let is_constant = theory.operation(symbol).args.is_empty();
                    let is_witness = is_constant && is_ground_goal(&clause);
                    stages.push(Stage { symbol, clauses: Vec::new(), is_witness });
                    Some(stages.len() - 1)
                }));
            }
            stages[last?].clauses.push(clause);
        }
        let shapes = Shape::all().into_iter();
        (!stages.is_empty()).then_some(Affine { shapes, stages, attempt: None })
    }

    fn next_attempt(&mut self, turn: &mut Turn) -> Option<Attempt> {
        let is_affordable = |size: u32, clause: &Clause| {
            let limit =
                if clause.as_unit().is_some() { MAX_INSTANCES } else { MAX_OTHER_INSTANCES };
            count((0..clause.var_bound()).map(|_| size)) <= limit
        };
        let shape = self.shapes.find(|shape| {
            let mut clauses = self.stages.iter().flat_map(|stage| &stage.clauses);
            turn.prepared.sizes.contains(&shape.size())
                && !turn.refuted.contains(shape.size())
                && clauses.all(|clause| is_affordable(shape.size(), clause))
        })?;
        let module = shape.module();
        turn.work += u64::from(module.size * (module.size + module.coefficients()));
        let chosen = turn.original.operations.iter().map(|op| vec![0; op.args.len() + 1]).collect();
        Some(Attempt { module, choices: Vec::new(), chosen, stack: Vec::new(), work: 0 })
    }
}

impl Finder for Affine {
    fn advance(&mut self, turn: &mut Turn) -> Outcome {
        let Some(mut attempt) = self.attempt.take().or_else(|| self.next_attempt(turn)) else {
            return Outcome::Finished;
        };
        if attempt.choices.is_empty() {
            attempt.open(&self.stages[0]);
        }
        while !attempt.choices.is_empty() && attempt.work < WORK_PER_MODULE {
            if turn.is_over() {
                self.attempt = Some(attempt);
                break;
            }
            let before = attempt.work;
            let passed = attempt.try_next(&self.stages[attempt.choices.len() - 1]);
            turn.work += attempt.work - before;
            match self.stages.get(attempt.choices.len()) {
                Some(stage) if passed => attempt.open(stage),
                None if passed => return Outcome::Found(attempt.model(turn.original)),
                _ => {}
            }
        }
        Outcome::Unfinished
    }
}

impl Attempt {
    fn open(&mut self, stage: &Stage) {
        let mut ranges = vec![self.module.coefficients(); self.chosen[stage.symbol.index()].len()];
        ranges[0] =
            if stage.is_witness { self.module.frame.len() as u32 } else { self.module.size };
        self.choices.push(Tuples::new(&ranges));
        self.work += 15;
    }

    /// Takes the next choice at the last stage, and returns whether its clauses hold.
    fn try_next(&mut self, stage: &Stage) -> bool {
        self.work += 2;
        let Some(choice) = self.choices.last_mut().and_then(Tuples::advance) else {
            self.choices.pop();
            return false;
        };
        let chosen = &mut self.chosen[stage.symbol.index()];
        chosen.copy_from_slice(choice);
        if stage.is_witness {
            chosen[0] = self.module.frame[choice[0] as usize];
        }
        stage.clauses.iter().all(|clause| self.holds(clause))
    }

    fn holds(&mut self, clause: &Clause) -> bool {
        let vars = clause.var_bound() as usize;
        if clause.as_unit().is_none() {
            let mut assignments = Tuples::new(&vec![self.module.size; vars]);
            while let Some(assignment) = assignments.advance() {
                if !self.holds_at(clause, |var| assignment[var]) {
                    return false;
                }
            }
            return true;
        }
        (0..vars).all(|special| {
            (1..self.module.frame.len()).all(|at| {
                let unit = self.module.frame[at];
                self.holds_at(clause, |var| if var == special { unit } else { 0 })
            })
        }) && self.holds_at(clause, |_| 0)
    }

    fn holds_at(&mut self, clause: &Clause, assignment: impl Fn(usize) -> Element) -> bool {
        let mut are_equal =
            |[lhs, rhs]: [&Term; 2]| self.value(lhs, &assignment) == self.value(rhs, &assignment);
        clause.conditions.iter().any(|equation| !are_equal(equation.sides()))
            || clause.conclusions.iter().any(|equation| are_equal(equation.sides()))
    }

    fn value(&mut self, term: &Term, assignment: impl Fn(usize) -> Element) -> Element {
        self.work += 1 + 2 * term.len() as u64 / 3;
        self.stack.clear();
        for cell in term.iter().rev() {
            let value = match cell.as_var() {
                Some(var) => assignment(var.index()),
                None => {
                    let args = std::iter::from_fn(|| self.stack.pop());
                    apply(&self.module, &self.chosen[cell.head() as usize], args)
                }
            };
            self.stack.push(value);
        }
        self.stack[0]
    }

    fn model(&self, theory: &Theory) -> Model {
        let sizes = theory.uniform(self.module.size);
        let table = |symbol: Symbol| {
            Table::from_fn(theory.arg_sizes(symbol, &sizes), |args| {
                apply(&self.module, &self.chosen[symbol.index()], args.iter().copied())
            })
        };
        Model { tables: theory.symbols().map(table).collect(), sizes }
    }
}

#[inline]
fn apply(module: &Module, chosen: &[u32], args: impl Iterator<Item = Element>) -> Element {
    let terms = chosen[1..].iter().zip(args).map(|(&factor, arg)| module.scale(factor, arg));
    terms.fold(chosen[0], |sum, term| module.add(sum, term))
}
