//! The check of a candidate against the clauses as they were given.

use hashbrown::HashSet;
use unfail_check::model::Evaluator;
use unfail_term::{Clause, Sort, SymbolKind};

use crate::theory::Theory;
use crate::{Element, Model};

/// It can be suspended, since a clause with many variables may take longer than the search did.
pub(crate) struct Check {
    pub model: Model,
    evaluator: Evaluator,
    /// How many clauses have been started.
    started: usize,
    /// The clause in hand, and the size of each variable's domain.
    current: Option<(Clause, Vec<u32>)>,
    /// The first `depth` variables have a value.
    assignment: Vec<Option<Element>>,
    depth: usize,
}

impl Check {
    pub fn new(model: Model) -> Check {
        let evaluator = Evaluator::default();
        Check { model, evaluator, started: 0, current: None, assignment: Vec::new(), depth: 0 }
    }

    /// Whether the candidate is a model, if that is settled before `work` reaches `quantum`.
    pub fn advance(&mut self, theory: &Theory, quantum: u64, work: &mut u64) -> Option<bool> {
        if self.started == 0 && !is_interpretation(&self.model, theory) {
            return Some(false);
        }
        while *work < quantum {
            let Some((clause, sizes)) = &self.current else {
                let Some(mut clause) = theory.clauses.get(self.started).cloned() else {
                    return Some(true);
                };
                clause.canonicalize();
                let sorts = theory.var_sorts(&clause).into_iter().flatten();
                let sizes: Vec<u32> = sorts.map(|sort| self.model.size(sort)).collect();
                self.assignment = vec![None; sizes.len()];
                self.current = Some((clause, sizes));
                self.started += 1;
                continue;
            };
            let mut holds =
                |equation| self.evaluator.holds(&self.model, equation, &self.assignment);
            let is_true = clause.conditions.iter().any(|equation| holds(equation) == Some(false))
                || clause.conclusions.iter().any(|equation| holds(equation) == Some(true));
            *work += 2 + std::mem::take(&mut self.evaluator.reads);
            if !is_true && self.depth == sizes.len() {
                return Some(false);
            } else if !is_true {
                self.assignment[self.depth] = Some(0);
                self.depth += 1;
                continue;
            }
            // On to the next value of the last variable that has one left.
            while let Some(last) = self.depth.checked_sub(1) {
                let value = &mut self.assignment[last];
                *value = value.map(|value| value + 1).filter(|&value| value < sizes[last]);
                if value.is_some() {
                    break;
                }
                self.depth = last;
            }
            if self.depth == 0 {
                self.current = None;
            }
        }
        None
    }
}

fn is_interpretation(model: &Model, theory: &Theory) -> bool {
    let mut objects = HashSet::new();
    model.sizes.len() == theory.sort_count
        && model.tables.len() == theory.operations.len()
        && model.size(Sort::BOOLEAN) == 2
        && model.sizes.iter().all(|&size| size > 0)
        && theory.symbols().all(|symbol| {
            let (operation, table) = (theory.operation(symbol), model.table(symbol));
            table.sizes() == theory.arg_sizes(symbol, &model.sizes)
                && table.values().iter().all(|&value| value < model.size(operation.result))
                && match operation.kind {
                    SymbolKind::True => table.values() == [1],
                    SymbolKind::Distinct => objects.insert((operation.result, table.values())),
                    _ => true,
                }
        })
}
