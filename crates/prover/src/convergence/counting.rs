//! Counting the words that no rule rewrites, as the paths of Aho and Corasick's automaton for the
//! left sides. See Sims, "Computation with Finitely Presented Groups", chapter 3.

use std::collections::VecDeque;

use hashbrown::HashMap;
use num_bigint::BigUint;
use unfail_term::{Equation, Symbol, TermExt};

/// A state is a prefix of a left side. State 0 is the empty word.
struct Automaton {
    longer: HashMap<(usize, Symbol), usize>,
    /// The longest proper suffix of each state that is a state.
    suffix: Vec<usize>,
    /// Whether it ends in a left side.
    is_reducible: Vec<bool>,
}

impl Automaton {
    fn new(rules: &[Equation]) -> Automaton {
        let (mut longer, mut is_reducible) = (HashMap::new(), vec![false]);
        let mut children = vec![Vec::new()];
        for rule in rules {
            let end = rule.lhs.symbols().fold(0, |state, letter| {
                *longer.entry((state, letter)).or_insert_with(|| {
                    children[state].push((letter, is_reducible.len()));
                    children.push(Vec::new());
                    is_reducible.push(false);
                    is_reducible.len() - 1
                })
            });
            is_reducible[end] = true;
        }
        let mut automaton = Automaton { longer, suffix: vec![0; children.len()], is_reducible };
        let mut queue: VecDeque<usize> = children[0].iter().map(|&(_, child)| child).collect();
        while let Some(state) = queue.pop_front() {
            for &(letter, child) in &children[state] {
                let suffix = automaton.next(automaton.suffix[state], letter);
                automaton.suffix[child] = suffix;
                automaton.is_reducible[child] |= automaton.is_reducible[suffix];
                queue.push_back(child);
            }
        }
        automaton
    }

    fn next(&self, mut state: usize, letter: Symbol) -> usize {
        loop {
            match self.longer.get(&(state, letter)) {
                Some(&next) => return next,
                None if state == 0 => return 0,
                None => state = self.suffix[state],
            }
        }
    }
}

/// How many words over `letters` hold no left side, the empty one included. `None` for infinitely
/// many. Each rule is between words: unary symbols over a variable.
pub fn irreducible_words(letters: &[Symbol], rules: &[Equation]) -> Option<BigUint> {
    let automaton = &Automaton::new(rules);
    let allows = |state, letter| !automaton.is_reducible[automaton.next(state, letter)];
    let letters: Vec<Symbol> =
        letters.iter().copied().filter(|&letter| allows(0, letter)).collect();
    // How many words lead on from each state. One that is entered and has no count is on the path.
    let mut counts: Vec<Option<BigUint>> = vec![None; automaton.suffix.len()];
    let mut is_entered = vec![false; counts.len()];
    let mut path = vec![(0, 0, BigUint::from(1u8))];
    while let Some((state, tried, mut sum)) = path.pop() {
        is_entered[state] = true;
        let Some(&letter) = letters.get(tried) else {
            counts[state] = Some(sum);
            continue;
        };
        let next = automaton.next(state, letter);
        if let Some(count) = &counts[next] {
            sum += count;
        } else if is_entered[next] {
            return None;
        } else if !automaton.is_reducible[next] {
            path.extend([(state, tried, sum), (next, 0, BigUint::from(1u8))]);
            continue;
        }
        path.push((state, tried + 1, sum));
    }
    counts.swap_remove(0)
}

#[cfg(test)]
mod tests {
    use unfail_term::{Cell, TermBuf, Var};

    use super::*;

    fn term(word: &[u32]) -> TermBuf {
        let cells =
            word.iter().enumerate().map(|(at, &f)| Cell::app(Symbol(f), word.len() + 1 - at));
        cells.chain([Cell::var(Var(0))]).collect()
    }

    #[test]
    fn the_count_is_that_of_listing_the_words() {
        let (mut rng, mut finite) = (fastrand::Rng::with_seed(3), 0);
        for _ in 0..300 {
            let sides: Vec<Vec<u32>> = (0..rng.usize(..9))
                .map(|_| (0..rng.usize(2..=4)).map(|_| rng.u32(..2)).collect())
                .collect();
            // A word of twelve letters has some three in a row twice, and so can be pumped.
            let (mut words, mut total) = (vec![Vec::new()], 0u32);
            for _ in 0..12 {
                total += words.len() as u32;
                let longer =
                    words.iter().flat_map(|word| [0, 1].map(|f| [word, &[f][..]].concat()));
                words =
                    longer.filter(|word| !sides.iter().any(|side| word.ends_with(side))).collect();
            }
            let rules: Vec<_> = sides.iter().map(|l| Equation::new(term(l), term(&[]))).collect();
            let expected = words.is_empty().then(|| total.into());
            assert_eq!(irreducible_words(&[Symbol(0), Symbol(1)], &rules), expected, "{sides:?}");
            finite += usize::from(words.is_empty());
        }
        assert!((20..280).contains(&finite));
    }
}
