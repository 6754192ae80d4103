//! Finding a functional program in equations that may face either way.
//!
//! A rule defines the root of its left side, and the other symbols there are constructors. No
//! symbol should be both, and no two left sides should overlap. These are constraints on pairs of
//! rules, so trying one direction and following what it forces settles them, as in 2-SAT.

use fastrand::Rng;
use unfail_term::{Shifted, Symbol, SymbolKind, TermExt, Unifier, is_instance};

use super::bank::{Citation, Rule};
use crate::preprocess::Prepared;

/// Equations are no program if more than one in so many does not fit.
const MISFITS: usize = 4;
/// So many ways to settle the free choices are tried.
const READINGS: u64 = 4;

/// The rules of each symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Program(Vec<Vec<Rule>>);

impl Program {
    /// The ways to read the problem's equations as a program, the likeliest first.
    pub fn readings(prepared: &Prepared, work: &mut u64) -> Vec<Program> {
        let Some(choices) = Choices::new(prepared, work) else { return Vec::new() };
        let mut readings = Vec::new();
        for seed in 0..READINGS {
            *work += choices.cost;
            match choices.settle(seed) {
                Some(program) if !readings.contains(&program) => readings.push(program),
                None if seed == 0 => break,
                _ => {}
            }
        }
        readings
    }

    pub fn rules(&self, symbol: Option<Symbol>) -> &[Rule] {
        symbol.map_or(&[], |symbol| &self.0[symbol.index()])
    }
}

/// The directions of equation `n` are numbered `2n` and `2n + 1`.
struct Choices {
    rules: Vec<Option<Rule>>,
    /// For each direction, those that it excludes, each with whether it only overlaps it.
    conflicts: Vec<Vec<(usize, bool)>>,
    symbols: usize,
    cost: u64,
}

fn root(rule: &Rule) -> usize {
    rule.lhs[0].head() as usize
}

impl Choices {
    fn new(prepared: &Prepared, work: &mut u64) -> Option<Choices> {
        let (signature, mut rules) = (&prepared.signature, Vec::new());
        for (equation, citation) in super::axioms(prepared) {
            *work += 10 + equation.size() as u64;
            rules.extend([false, true].map(|turned| {
                let [lhs, rhs] = [turned, !turned].map(|side| equation.sides()[usize::from(side)]);
                let root = lhs.root()?;
                let fits =
                    !matches!(signature.info(root).kind, SymbolKind::True | SymbolKind::Distinct)
                        && rhs.vars().all(|var| lhs.has_var(var))
                        && lhs[1..].iter().all(|cell| cell.as_symbol() != Some(root))
                        && !is_instance(rhs, lhs);
                let citation = Citation { reversed: citation.reversed != turned, ..citation };
                fits.then(|| Rule { lhs: lhs.to_vec(), rhs: rhs.to_vec(), citation })
            }));
        }
        let unfit = rules.chunks(2).filter(|pair| pair.iter().all(Option::is_none)).count();
        if rules.is_empty() || unfit * MISFITS > rules.len() / 2 {
            return None;
        }
        let present =
            || rules.iter().enumerate().filter_map(|(at, rule)| Some((at, rule.as_ref()?)));
        let mut defining = vec![Vec::new(); signature.len()];
        present().for_each(|(at, rule)| defining[root(rule)].push((at, rule)));
        // Thousands of rules for one symbol are a table of facts.
        let pairs = defining.iter().map(|rules| rules.len() * rules.len()).sum::<usize>();
        let (most, mut found) = (100_000 + 20 * rules.len(), 0);
        (pairs <= most).then_some(())?;
        let (mut conflicts, mut unifier) = (vec![Vec::new(); rules.len()], Unifier::default());
        for (at, rule) in present() {
            let mut constructors: Vec<Symbol> = rule.lhs[1..].symbols().collect();
            constructors.sort();
            constructors.dedup();
            let clashing = constructors.iter().flat_map(|symbol| &defining[symbol.index()]);
            let overlapping = defining[root(rule)].iter().filter(|(other, earlier)| {
                unifier.clear();
                *other < at
                    && unifier.unify(&rule.lhs, Shifted::new(&earlier.lhs, rule.lhs.var_bound()))
            });
            let all = clashing.map(|it| (it.0, false)).chain(overlapping.map(|it| (it.0, true)));
            for (other, is_overlap) in all.filter(|(other, _)| other / 2 != at / 2) {
                conflicts[at].push((other, is_overlap));
                conflicts[other].push((at, is_overlap));
                found += 1;
            }
            (found <= most).then_some(())?;
        }
        *work += (2 * pairs + found) as u64;
        let cost = (10 * rules.len() + found) as u64;
        Some(Choices { rules, conflicts, symbols: signature.len(), cost })
    }

    /// Seed 0 goes by what programs usually look like, and the others by chance.
    fn settle(&self, seed: u64) -> Option<Program> {
        let equations = self.rules.len() / 2;
        let (mut chosen, mut rng) = (vec![None; equations], Rng::with_seed(seed));
        let ways = |n: usize| [2 * n, 2 * n + 1].into_iter().filter(|&at| self.rules[at].is_some());
        let (forced, free): (Vec<usize>, Vec<usize>) =
            (0..equations).partition(|&n| ways(n).count() < 2);
        let mut is_defined = vec![false; self.symbols];
        for &n in &forced {
            chosen[n] = ways(n).next();
        }
        for &at in &chosen.iter().copied().flatten().collect::<Vec<_>>() {
            self.choose(at, &mut chosen, false);
        }
        for rule in chosen.iter().filter_map(|at| self.rules[(*at)?].as_ref()) {
            is_defined[root(rule)] = true;
        }
        for n in free {
            let mut order = [2 * n, 2 * n + 1];
            order.sort_by_key(|&at| {
                let rule = self.rules[at].as_ref();
                rule.map(|rule| {
                    (!is_defined[root(rule)], rule.lhs.len() == 1, rule.lhs.symbols().count())
                })
            });
            if seed > 0 {
                rng.shuffle(&mut order);
            }
            if chosen[n].is_none() && !order.iter().any(|&at| self.choose(at, &mut chosen, true)) {
                self.choose(order[0], &mut chosen, false);
            }
        }
        let (mut program, mut misfits) = (Program(vec![Vec::new(); self.symbols]), 0);
        for at in &chosen {
            let clashes = |&(other, is_overlap): &(usize, bool)| {
                !is_overlap && chosen[other / 2] == Some(other)
            };
            misfits += usize::from(at.is_none_or(|at| self.conflicts[at].iter().any(clashes)));
            if let Some(rule) = at.and_then(|at| self.rules[at].clone()) {
                program.0[root(&rule)].push(rule);
            }
        }
        (misfits * MISFITS <= equations).then_some(program)
    }

    /// Takes a direction and all that it forces. If `strict`, a conflict undoes that and fails.
    fn choose(&self, first: usize, chosen: &mut [Option<usize>], strict: bool) -> bool {
        chosen[first / 2] = Some(first);
        let (mut taken, mut next) = (vec![first], 0);
        while let Some(&at) = taken.get(next) {
            next += 1;
            for &(other, _) in &self.conflicts[at] {
                if chosen[other / 2].is_none() {
                    chosen[other / 2] = Some(other ^ 1);
                    taken.push(other ^ 1);
                } else if strict && chosen[other / 2] == Some(other) {
                    taken.iter().for_each(|at| chosen[at / 2] = None);
                    return false;
                }
            }
        }
        true
    }
}
