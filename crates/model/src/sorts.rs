//! Sort inference.
//!
//! Argument places that never exchange a term can be given sorts of their own. The elements of
//! each such sort can be renamed separately, so more symmetry can be broken.

use hashbrown::HashMap;
use unfail_term::{Sort, SymbolKind, Term, TermExt};

use crate::theory::Theory;

/// Gives `theory` the finest sorts that its clauses allow, and returns the sort that each came
/// from. The sorts marked `whole` are not divided.
pub(crate) fn infer(theory: &mut Theory, whole: &[bool]) -> Vec<Sort> {
    // Place `i` stands for the old sort `i`, where that is needed.
    let mut places = Places::default();
    for sort in theory.sorts() {
        places.add(sort, false);
    }
    let add = |places: &mut Places, sort: Sort| {
        places.add(sort, sort == Sort::BOOLEAN || whole[sort.index()])
    };
    // The place of each symbol's result. Those of its arguments follow.
    let mut results = Vec::new();
    for operation in &theory.operations {
        let result = add(&mut places, operation.result);
        if operation.kind == SymbolKind::Distinct {
            places.join(result, operation.result.index());
        }
        for &sort in &operation.args {
            add(&mut places, sort);
        }
        results.push(result);
    }
    let mut equation_places = Vec::new();
    for clause in &theory.clauses {
        let sorts = theory.var_sorts(clause).into_iter();
        let vars: Vec<usize> = sorts.map(|sort| sort.map_or(0, |s| add(&mut places, s))).collect();
        let place = |term: &Term| match term.as_var() {
            Some(var) => vars[var.index()],
            None => results[term[0].head() as usize],
        };
        for equation in clause.equations() {
            places.join(place(&equation.lhs), place(&equation.rhs));
            equation_places.push(place(&equation.lhs));
        }
        for (_, subterm) in clause.terms().flat_map(TermExt::subterms) {
            for (index, arg) in subterm.args().enumerate() {
                places.join(place(subterm) + 1 + index, place(arg));
            }
        }
    }

    let mut origins: Vec<Sort> = theory.sorts().collect();
    let mut new_sorts: HashMap<usize, Sort> =
        theory.sorts().map(|sort| (places.find(sort.index()), sort)).collect();
    let mut sort_at = |place: usize| {
        *new_sorts.entry(places.find(place)).or_insert_with(|| {
            origins.push(places.sorts[place]);
            Sort(origins.len() as u32 - 1)
        })
    };
    for (operation, result) in theory.operations.iter_mut().zip(results) {
        operation.result = sort_at(result);
        for (index, sort) in operation.args.iter_mut().enumerate() {
            *sort = sort_at(result + 1 + index);
        }
    }
    let equations = (theory.clauses.iter_mut())
        .flat_map(|clause| clause.conditions.iter_mut().chain(&mut clause.conclusions));
    for (equation, place) in equations.zip(equation_places) {
        equation.sort = sort_at(place);
    }
    theory.sort_count = origins.len();
    origins
}

/// A union-find structure over the places at which terms occur.
#[derive(Default)]
struct Places {
    parents: Vec<usize>,
    sorts: Vec<Sort>,
}

impl Places {
    fn add(&mut self, sort: Sort, keeps_sort: bool) -> usize {
        let place = self.parents.len();
        self.parents.push(if keeps_sort { sort.index() } else { place });
        self.sorts.push(sort);
        place
    }

    fn find(&mut self, mut place: usize) -> usize {
        while self.parents[place] != place {
            self.parents[place] = self.parents[self.parents[place]];
            place = self.parents[place];
        }
        place
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b)] = a.min(b);
    }
}
