//! The clauses that keep distinct objects apart.

use std::collections::BTreeMap;

use unfail_term::{Cell, Clause, Equation, Sort, Symbol, SymbolKind, Var, app};

use crate::{Binder, Clausification, Connective, Formula, Origin, Quantifier, Rule};

/// Up to this many objects, each pair gets a disequation.
const MOST_PAIRED: usize = 64;

pub fn keep_apart(out: &mut Clausification) {
    let signature = &out.signature;
    let mut by_sort: BTreeMap<Sort, Vec<Symbol>> = BTreeMap::new();
    for object in signature.symbols().filter(|&s| signature.info(s).kind == SymbolKind::Distinct) {
        by_sort.entry(signature.info(object).result).or_default().push(object);
    }
    for (sort, objects) in by_sort {
        let separate = if objects.len() <= MOST_PAIRED { by_pairs } else { by_bits };
        separate(out, sort, &objects);
    }
}

fn by_pairs(out: &mut Clausification, sort: Sort, objects: &[Symbol]) {
    for (index, &first) in objects.iter().enumerate() {
        for &second in &objects[index + 1..] {
            let [lhs, rhs] = [first, second].map(|object| vec![Cell::constant(object)]);
            let equation = Equation { lhs, rhs, sort };
            let origin = Origin { premise: None, input: None, variables: Vec::new() };
            out.add(Clause::goal(equation), origin);
        }
    }
}

/// Numbers the objects and defines a predicate for each bit of the numbers, so that any two objects
/// differ in one predicate. That takes n log n unit clauses.
fn by_bits(out: &mut Clausification, sort: Sort, objects: &[Symbol]) {
    let truth = vec![Cell::constant(out.signature.truth())];
    let binder = Binder { var: Var(0), sort };
    let x = Cell::var(binder.var);
    for bit in 0..=(objects.len() - 1).ilog2() {
        let sorts = vec![binder.sort];
        let symbol = out.signature.fresh("bit", sorts, Sort::BOOLEAN, SymbolKind::Defined);
        let atom =
            |arg| Equation { lhs: app(symbol, [[arg]]), rhs: truth.clone(), sort: Sort::BOOLEAN };
        let members = (0usize..).zip(objects).map(|(n, &o)| (Cell::constant(o), n >> bit & 1 == 1));
        let cases = (members.clone().filter(|&(_, is_set)| is_set))
            .map(|(object, _)| Formula::Atom(Equation { lhs: vec![x], rhs: vec![object], sort }));
        let matrix =
            Formula::binary(Connective::Iff, Formula::Atom(atom(x)), Formula::any(cases.collect()));
        let definition = Formula::quantified(Quantifier::Forall, vec![binder], matrix);
        let premise = Some(out.derive(
            definition,
            &["X".to_owned()].into(),
            Rule::Define(symbol),
            Vec::new(),
        ));
        for (object, is_set) in members {
            let clause = if is_set { Clause::unit } else { Clause::goal }(atom(object));
            out.add(clause, Origin { premise, input: None, variables: Vec::new() });
        }
    }
}
