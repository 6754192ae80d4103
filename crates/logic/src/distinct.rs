//! The clauses that keep distinct objects apart.

use unfail_term::{Cell, Clause, Equation, Sort, Symbol, SymbolKind, Var, app};

use crate::{Binder, Clausification, Connective, Formula, Origin, Quantifier, Rule};

/// Up to this many objects, each pair gets a disequation.
const MOST_PAIRED: usize = 64;

pub fn keep_apart(out: &mut Clausification) {
    let signature = &out.signature;
    let objects: Vec<Symbol> =
        signature.symbols().filter(|&s| signature.info(s).kind == SymbolKind::Distinct).collect();
    if objects.len() <= MOST_PAIRED { by_pairs(out, &objects) } else { by_bits(out, &objects) }
}

fn by_pairs(out: &mut Clausification, objects: &[Symbol]) {
    for (index, &first) in objects.iter().enumerate() {
        for &second in &objects[index + 1..] {
            let equation = Equation::new(vec![Cell::constant(first)], vec![Cell::constant(second)]);
            let origin = Origin { premise: None, input: None, variables: Vec::new() };
            out.add(Clause::goal(equation), origin);
        }
    }
}

/// Numbers the objects and defines a predicate for each bit of the numbers, so that any two objects
/// differ in one predicate. That takes n log n unit clauses.
fn by_bits(out: &mut Clausification, objects: &[Symbol]) {
    let truth = vec![Cell::constant(out.signature.truth())];
    let binder = Binder { var: Var(0), sort: Sort::INDIVIDUAL };
    let x = Cell::var(binder.var);
    for bit in 0..=(objects.len() - 1).ilog2() {
        let sorts = vec![binder.sort];
        let symbol = out.signature.fresh("bit", sorts, Sort::BOOLEAN, SymbolKind::Defined);
        let atom =
            |arg| Equation { lhs: app(symbol, [[arg]]), rhs: truth.clone(), sort: Sort::BOOLEAN };
        let members = (0usize..).zip(objects).map(|(n, &o)| (Cell::constant(o), n >> bit & 1 == 1));
        let cases = (members.clone().filter(|&(_, is_set)| is_set))
            .map(|(object, _)| Formula::Atom(Equation::new(vec![x], vec![object])));
        let matrix =
            Formula::binary(Connective::Iff, Formula::Atom(atom(x)), Formula::any(cases.collect()));
        let definition = Formula::quantified(Quantifier::Forall, vec![binder], matrix);
        let premise = Some(out.derive(definition, Rule::Define(symbol), Vec::new()));
        for (object, is_set) in members {
            let clause = if is_set { Clause::unit } else { Clause::goal }(atom(object));
            out.add(clause, Origin { premise, input: None, variables: Vec::new() });
        }
    }
}
