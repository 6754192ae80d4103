//! Horn clauses that were encoded as equations.
//!
//! Given `w(X, X, Y, Z) = Y`, the equation `w(s, t, u, v) = v` says that `s = t` implies `u = v`.
//! The decoded clauses follow from the encoded ones, so proofs carry over. Saturations do not.

use unfail_term::{Clause, Equation, Symbol, Term, TermExt};

use super::input::{Input, Layer, Wrapper};

fn wrapper(input: &Input) -> Option<Wrapper> {
    let Equation { lhs, rhs, .. } = input.clause.as_unit()?;
    let [root, x, again, y, z] = lhs[..] else { return None };
    let is_wrapper = lhs[1..].iter().all(|cell| cell.is_var())
        && x == again
        && x != y
        && x != z
        && y != z
        && rhs[..] == [y];
    is_wrapper.then_some(Wrapper {
        symbol: root.as_symbol()?,
        source: input.source,
        reversed: input.reversed,
    })
}

/// The inputs with every encoded clause decoded, if there is one.
pub(super) fn decode(inputs: &[Input]) -> Option<Vec<Input>> {
    let wrappers: Vec<Wrapper> = inputs.iter().filter_map(wrapper).collect();
    if wrappers.is_empty() {
        return None;
    }
    let occurrences = occurrences(inputs);
    let decoded = |input: &Input| {
        decode_clause(input, &wrappers, &occurrences).unwrap_or_else(|| input.clone())
    };
    let mut inputs: Vec<Input> = inputs.iter().map(decoded).collect();
    // A wrapper that occurs in its own axiom alone has no more use.
    let occurrences = self::occurrences(&inputs);
    inputs.retain(|input| wrapper(input).is_none_or(|wrapper| occurrences[&wrapper.symbol] > 1));
    inputs.iter().any(|input| input.decoding.is_some()).then_some(inputs)
}

fn occurrences(inputs: &[Input]) -> hashbrown::HashMap<Symbol, usize> {
    let mut counts = hashbrown::HashMap::new();
    for symbol in inputs.iter().flat_map(|input| input.clause.terms()).flat_map(TermExt::symbols) {
        *counts.entry(symbol).or_default() += 1;
    }
    counts
}

fn decode_clause(
    input: &Input,
    wrappers: &[Wrapper],
    occurrences: &hashbrown::HashMap<Symbol, usize>,
) -> Option<Input> {
    let Equation { lhs, rhs, sort } = input.clause.as_unit()?;
    let (mut term, mut conditions, mut layers) = (&lhs[..], Vec::new(), Vec::new());
    while let Some(&wrapper) = wrappers.iter().find(|wrapper| Some(wrapper.symbol) == term.root()) {
        let [s, t, inner, otherwise] = term.args().collect::<Vec<&Term>>()[..] else { break };
        if otherwise != rhs {
            break;
        }
        // A symbol that occurs nowhere else is free, so the terms are equal only if their parts are.
        let tuple = s
            .root()
            .filter(|root| t.root() == Some(*root) && occurrences[root] == 2 && s.len() > 1);
        let parts: Vec<_> =
            if tuple.is_some() { s.args().zip(t.args()).collect() } else { vec![(s, t)] };
        layers.push(Layer { wrapper, tuple: tuple.map(|symbol| (symbol, parts.len())) });
        conditions.extend(parts.into_iter().map(|(s, t)| Equation {
            lhs: s.to_vec(),
            rhs: t.to_vec(),
            sort: *sort,
        }));
        term = inner;
    }
    let conclusions = vec![Equation { lhs: term.to_vec(), rhs: rhs.clone(), sort: *sort }];
    (!layers.is_empty()).then_some(Input {
        clause: Clause { conditions, conclusions },
        decoding: Some(layers),
        ..*input
    })
}
