//! Goal flattening: a fresh constant names each ground compound subterm of the goal.
//!
//! Pairs that resemble the goal become light, and the definitions overlap with the axioms.

use std::sync::Arc;

use hashbrown::HashMap;
use unfail_term::{Cell, Equation, Signature, Sort, SymbolKind, Term, TermBuf, app};

use super::input::Input;
use crate::strategy::Flatten;

/// Past this many names, the definitions would crowd out the axioms.
const MAX_NAMES: usize = 400;

/// The definitions, those for the goal first.
#[derive(Debug)]
pub(super) struct Names {
    definitions: Vec<Equation>,
    goal_definitions: usize,
    goal_signature: Arc<Signature>,
    signature: Arc<Signature>,
}

struct Namer {
    signature: Signature,
    definitions: Vec<Equation>,
    known: HashMap<TermBuf, Cell>,
}

impl Namer {
    fn name_subterms(&mut self, term: &Term) {
        // For each subterm to the right, the constant that it is or that names it.
        let mut stack: Vec<Option<Cell>> = Vec::new();
        for cell in term.iter().rev() {
            let Some(symbol) = cell.as_symbol() else {
                stack.push(None);
                continue;
            };
            let first = stack.len() - self.signature.arity(symbol);
            let args: Option<Vec<[Cell; 1]>> =
                stack.drain(first..).rev().map(|arg| Some([arg?])).collect();
            let name = args.and_then(|args| self.name(app(symbol, args)));
            stack.push(name);
        }
    }

    fn name(&mut self, term: TermBuf) -> Option<Cell> {
        let sort = self.signature.sort_of(&term)?;
        if term.len() == 1 {
            return Some(term[0]);
        } else if let Some(&name) = self.known.get(&term) {
            return Some(name);
        } else if sort == Sort::BOOLEAN || self.definitions.len() >= MAX_NAMES {
            return None;
        }
        let name = Cell::constant(self.signature.fresh("t", Vec::new(), sort, SymbolKind::Defined));
        self.definitions.push(Equation { lhs: vec![name], rhs: term.clone(), sort });
        self.known.insert(term, name);
        Some(name)
    }
}

impl Names {
    pub fn new(signature: &Signature, inputs: &[Input]) -> Names {
        let mut namer =
            Namer { signature: signature.clone(), definitions: Vec::new(), known: HashMap::new() };
        let conditions = inputs.iter().flat_map(|input| &input.clause.conditions);
        for [s, t] in conditions.map(Equation::sides) {
            // The order of the names is part of the precedence, so it must not follow the file's.
            let shape = |term: &Term| term.iter().map(|cell| cell.size()).collect::<Vec<_>>();
            let sides = if shape(s) <= shape(t) { [s, t] } else { [t, s] };
            sides.into_iter().for_each(|side| namer.name_subterms(side));
        }
        let (goal_definitions, goal_signature) =
            (namer.definitions.len(), Arc::new(namer.signature.clone()));
        for side in
            inputs.iter().flat_map(|input| &input.clause.conclusions).flat_map(Equation::sides)
        {
            namer.name_subterms(side);
        }
        Names {
            definitions: namer.definitions,
            goal_definitions,
            goal_signature,
            signature: Arc::new(namer.signature),
        }
    }

    pub fn take(&self, flatten: Flatten) -> (Arc<Signature>, Vec<Equation>) {
        match flatten {
            Flatten::Ground => (self.signature.clone(), self.definitions.clone()),
            _ => (self.goal_signature.clone(), self.definitions[..self.goal_definitions].to_vec()),
        }
    }
}
