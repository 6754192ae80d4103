//! Skolemisation one symbol at a time, as TPTP's verifier wants to see it.

use hashbrown::{HashMap, HashSet};
use unfail_term::{Cell, TermBuf, TermExt, Var, instantiate};

use crate::{Formula, Quantifier, Witness, with_stack};

/// The steps repeat their formula, so beyond this many cells in all they stay one.
const MAX_CELLS: usize = 2_000_000;

/// A formula in which each binder has a variable and a name of its own.
pub struct Rectified {
    pub formula: Formula,
    pub names: Vec<String>,
    /// The existential variables and their terms, outermost first.
    witnesses: Vec<(Var, TermBuf)>,
}

impl Rectified {
    /// `names` are those of the formula's variables, and `witnesses` those that Skolemise it.
    pub fn new(formula: &Formula, names: &[String], witnesses: &[Witness]) -> Rectified {
        let mut rectifier = Rectifier {
            pending: witnesses,
            existentials: 0,
            scope: HashMap::new(),
            originals: Vec::new(),
            witnesses: Vec::new(),
        };
        let mut formula = formula.clone();
        rectifier.visit(&mut formula);
        let names = distinct_names(&rectifier.originals, names);
        Rectified { formula, names, witnesses: rectifier.witnesses }
    }

    /// Each existential variable, its term, and the formula once that stands for it. There are no
    /// steps if they would be too large.
    pub fn skolem_steps(&self) -> impl Iterator<Item = (Var, &TermBuf, Formula)> {
        let cells: usize = self.formula.atoms().map(|atom| atom.size() + 1).sum();
        let fits = cells.saturating_mul(self.witnesses.len()) <= MAX_CELLS;
        let steps = if fits { &self.witnesses[..] } else { &[] };
        let mut formula = self.formula.clone();
        let has_witness: HashSet<Var> = steps.iter().map(|&(var, _)| var).collect();
        steps.iter().map(move |(var, term)| {
            eliminate(&mut formula, *var, term, &has_witness);
            (*var, term, formula.clone())
        })
    }
}

struct Rectifier<'a> {
    pending: &'a [Witness],
    existentials: usize,
    scope: HashMap<Var, Var>,
    /// What each new variable was.
    originals: Vec<Var>,
    witnesses: Vec<(Var, TermBuf)>,
}

impl Rectifier<'_> {
    fn visit(&mut self, formula: &mut Formula) {
        match formula {
            Formula::Atom(atom) => [&mut atom.lhs, &mut atom.rhs].map(|side| self.rename(side))[0],
            Formula::Quantified(quantifier, binders, _) => {
                for binder in binders {
                    let var = Var(self.originals.len() as u32);
                    self.originals.push(binder.var);
                    self.scope.insert(std::mem::replace(&mut binder.var, var), var);
                    if *quantifier == Quantifier::Exists {
                        self.take_witness(var);
                    }
                }
            }
            _ => {}
        }
        with_stack(|| formula.parts_mut().for_each(|part| self.visit(part)));
    }

    fn take_witness(&mut self, var: Var) {
        if let Some((next, rest)) = self.pending.split_first()
            && next.binder == self.existentials
        {
            let mut term = next.term.clone();
            self.rename(&mut term);
            self.witnesses.push((var, term));
            self.pending = rest;
        }
        self.existentials += 1;
    }

    fn rename(&self, term: &mut TermBuf) {
        for cell in term {
            if let Some(var) = cell.as_var() {
                *cell = Cell::var(self.scope[&var]);
            }
        }
    }
}

/// Puts `term` for `var`. Existential variables without a witness do not occur, and go as well.
fn eliminate(formula: &mut Formula, var: Var, term: &TermBuf, has_witness: &HashSet<Var>) {
    with_stack(|| formula.parts_mut().for_each(|part| eliminate(part, var, term, has_witness)));
    match formula {
        Formula::Atom(atom) => {
            for side in [&mut atom.lhs, &mut atom.rhs].into_iter().filter(|s| s.has_var(var)) {
                *side = instantiate(side, |other| (other == var).then_some(&term[..]));
            }
        }
        Formula::Quantified(Quantifier::Exists, binders, body) => {
            binders.retain(|binder| binder.var != var && has_witness.contains(&binder.var));
            if binders.is_empty() {
                *formula = std::mem::replace(body, Formula::Constant(true));
            }
        }
        _ => {}
    }
}

/// The names of `vars`, with a number added where two quantifiers bound the same name.
pub fn distinct_names(vars: &[Var], names: &[String]) -> Vec<String> {
    let wanted = vars.iter().map(|var| names[var.index()].as_str());
    let mut given: HashMap<&str, bool> = wanted.clone().map(|name| (name, false)).collect();
    let (mut invented, mut number) = (HashSet::new(), 0);
    let name = |name| {
        if given.insert(name, true) == Some(false) {
            return name.to_owned();
        }
        loop {
            number += 1;
            let other = format!("{name}{number}");
            if !given.contains_key(other.as_str()) && invented.insert(other.clone()) {
                return other;
            }
        }
    };
    wanted.map(name).collect()
}
