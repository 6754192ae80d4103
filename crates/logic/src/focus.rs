//! One goal of a file that has thousands, without the symbols of the others.

use hashbrown::HashMap;
use unfail_term::{Cell, Signature, Symbol, SymbolKind};

use crate::{Formula, Problem, with_stack};

/// Cuts the problems of single questions out of one problem, each in time that does not grow with
/// the number of the others.
pub struct Focus {
    /// The assumptions alone.
    base: Problem,
    symbols: HashMap<Symbol, Symbol>,
}

impl Focus {
    pub fn new(problem: &Problem) -> Focus {
        let mut signature = Signature::default();
        for sort in problem.signature.sorts().skip(signature.sorts().count()) {
            signature.add_sort(problem.signature.sort_name(sort));
        }
        let base = Problem { signature, formulas: Vec::new(), verbatim: None, ..problem.clone() };
        let mut focus = Focus { base, symbols: HashMap::new() };
        // These stay, so that the clausifier invents the names that it would for the whole.
        let stays = |&symbol: &Symbol| {
            let info = problem.signature.info(symbol);
            let stem = info.name.trim_end_matches(|c: char| c.is_ascii_digit());
            info.kind != SymbolKind::User
                || info.name.len() == 1
                || ["sk", "def", "bit"].contains(&stem)
        };
        for symbol in problem.signature.symbols().filter(stays) {
            focus.symbols.insert(
                symbol,
                focus.base.signature.intern(problem.signature.info(symbol).clone()),
            );
        }
        let assumptions =
            (0..problem.formulas.len()).filter(|&at| !problem.formulas[at].role.is_conjecture());
        assumptions.for_each(|index| focus.add(problem, index));
        focus
    }

    /// The problem with the conjectures of `question` alone, which are its last formulas.
    pub fn on(&self, problem: &Problem, question: &[usize]) -> Problem {
        let mut focus = Focus { base: self.base.clone(), symbols: self.symbols.clone() };
        question.iter().for_each(|&index| focus.add(problem, index));
        focus.base
    }

    fn add(&mut self, problem: &Problem, index: usize) {
        let mut input = problem.formulas[index].clone();
        self.translate(&problem.signature, &mut input.formula);
        self.base.formulas.push(input);
    }

    fn translate(&mut self, from: &Signature, formula: &mut Formula) {
        if let Formula::Atom(atom) = formula {
            for cell in atom.lhs.iter_mut().chain(&mut atom.rhs) {
                if let Some(symbol) = cell.as_symbol() {
                    let new = || self.base.signature.intern(from.info(symbol).clone());
                    *cell = Cell::app(*self.symbols.entry(symbol).or_insert_with(new), cell.size());
                }
            }
        }
        with_stack(|| formula.parts_mut().for_each(|part| self.translate(from, part)));
    }
}
