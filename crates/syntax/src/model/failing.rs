//! The entries of a model's tables that make a goal fail.

use hashbrown::HashSet;
use unfail_check::model::Counterexample;
use unfail_logic::Role;
use unfail_proof::Element;
use unfail_term::{Equation, Symbol};

use super::Interpretation;

pub type Entries = HashSet<(Symbol, Vec<Element>)>;

impl Interpretation<'_> {
    pub(super) fn assignment(&self, at: &Counterexample) -> Vec<Option<Element>> {
        let mut values = vec![None; self.problem.formulas[at.formula].variables.len()];
        at.assignment.iter().for_each(|&(x, value)| values[x.var.index()] = Some(value));
        values
    }

    /// Those that are read where the goal fails, as far as its variables have values there.
    pub(super) fn failing(&self) -> Entries {
        let (formulas, mut entries) = (&self.problem.formulas, Entries::new());
        let denials = formulas.iter().filter(|input| input.role == Role::NegatedConjecture);
        let goal = self.counterexample.map(|it| (&formulas[it.formula], self.assignment(it)));
        for (input, at) in denials.map(|it| (it, vec![None; it.variables.len()])).chain(goal) {
            let mut values: Vec<Option<Element>> = Vec::new();
            let sides = input.formula.atoms().flat_map(Equation::sides);
            for cell in sides.flat_map(|side| side.iter().rev()) {
                let Some(symbol) = cell.as_symbol() else {
                    values.extend(cell.as_var().map(|x| at[x.index()]));
                    continue;
                };
                let rest = values.len() - self.problem.signature.arity(symbol);
                let args: Option<Vec<Element>> = values.split_off(rest).into_iter().rev().collect();
                values
                    .push(args.as_ref().map(|it| self.model.table(symbol).get(it.iter().copied())));
                entries.extend(args.map(|args| (symbol, args)));
            }
        }
        entries
    }
}
