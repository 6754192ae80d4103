//! Axiom selection: the axioms in the order of their distance from the goal.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use unfail_term::{Signature, Symbol, TermExt};

use super::input::Input;
use crate::strategy::Relevance;

/// SInE lets a symbol trigger an axiom if it is at most this many times as common as the rarest there.
const TOLERANCE: usize = 2;

struct Graph {
    /// The distinct symbols of each input, and the inputs of each symbol.
    symbols: Vec<Vec<Symbol>>,
    inputs: Vec<Vec<usize>>,
    /// The goals, and the axioms without symbols, which speak of everything.
    seeds: Vec<usize>,
}

/// The goals and the `most` nearest axioms, in their original order.
pub(super) fn select(
    signature: &Signature,
    inputs: &[Input],
    relevance: Relevance,
    most: usize,
) -> Vec<Input> {
    let mut graph =
        Graph { symbols: Vec::new(), inputs: vec![Vec::new(); signature.len()], seeds: Vec::new() };
    for (index, input) in inputs.iter().enumerate() {
        let mut symbols: Vec<Symbol> = input.clause.terms().flat_map(TermExt::symbols).collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols.iter().for_each(|symbol| graph.inputs[symbol.index()].push(index));
        graph.seeds.extend(
            (input.clause.is_goal() && input.clause.var_bound() == 0 || symbols.is_empty())
                .then_some(index),
        );
        graph.symbols.push(symbols);
    }
    // Goals with variables are usually constraints of the theory, unless there is no other.
    if !graph.seeds.iter().any(|&seed| inputs[seed].clause.is_goal()) {
        graph.seeds.extend((0..inputs.len()).filter(|&index| inputs[index].clause.is_goal()));
    }
    let most = most + graph.seeds.len();
    let chosen = match relevance {
        Relevance::Sine => graph.by_triggers(most),
        Relevance::Near => graph.by_new_symbols(most),
    };
    inputs
        .iter()
        .zip(chosen)
        .filter(|&(_, chosen)| chosen)
        .map(|(input, _)| input.clone())
        .collect()
}

impl Graph {
    /// SInE, after Hoder and Voronkov: an axiom is about its rarest symbols.
    fn by_triggers(&self, most: usize) -> Vec<bool> {
        let count = |symbol: &Symbol| self.inputs[symbol.index()].len();
        let rarest: Vec<usize> = self
            .symbols
            .iter()
            .map(|symbols| symbols.iter().map(count).min().unwrap_or(0))
            .collect();
        let (mut chosen, mut known) =
            (vec![false; self.symbols.len()], vec![false; self.inputs.len()]);
        let (mut queue, mut taken) = (VecDeque::from(self.seeds.clone()), 0);
        while let Some(input) = queue.pop_front().filter(|_| taken < most) {
            if std::mem::replace(&mut chosen[input], true) {
                continue;
            }
            taken += 1;
            for symbol in self.symbols[input]
                .iter()
                .filter(|symbol| !std::mem::replace(&mut known[symbol.index()], true))
            {
                queue.extend(
                    self.inputs[symbol.index()]
                        .iter()
                        .filter(|&&other| count(symbol) <= TOLERANCE * rarest[other]),
                );
            }
        }
        chosen
    }

    /// Takes the axiom that brings the fewest new symbols for those it shares, and so on. This finds
    /// a small theory whose symbols are all common, which no symbol triggers.
    fn by_new_symbols(&self, most: usize) -> Vec<bool> {
        let (mut chosen, mut known) =
            (vec![false; self.symbols.len()], vec![false; self.inputs.len()]);
        let mut unknown: Vec<usize> = self.symbols.iter().map(Vec::len).collect();
        // How much it would bring to know each symbol: the axioms that lack nothing else.
        let mut gain = vec![0usize; self.inputs.len()];
        let mut queue: BinaryHeap<_> =
            self.seeds.iter().map(|&seed| (Reverse(0), usize::MAX, Reverse(seed))).collect();
        let mut taken = 0;
        while let Some((_, _, Reverse(input))) = queue.pop().filter(|_| taken < most) {
            if std::mem::replace(&mut chosen[input], true) {
                continue;
            }
            taken += 1;
            for symbol in &self.symbols[input] {
                if std::mem::replace(&mut known[symbol.index()], true) {
                    continue;
                }
                for &other in &self.inputs[symbol.index()] {
                    unknown[other] -= 1;
                    let last = (unknown[other] == 1)
                        .then(|| self.symbols[other].iter().find(|s| !known[s.index()]))
                        .flatten();
                    let gain = last.map_or(0, |last| {
                        gain[last.index()] += 1;
                        gain[last.index()]
                    });
                    queue.push((Reverse(unknown[other]), gain, Reverse(other)));
                }
            }
        }
        chosen
    }
}
