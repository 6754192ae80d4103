//! Transposition: in an abelian group a summand changes sides, as in school algebra.
//! Solving for the maximal atom is the symmetrisation of Le Chenadec and of Marché.
//!
//! An equation between sums gives way to one equation for each of its maximal atoms, solved for
//! that atom. Those rewrite wherever the atom stands in a sum, so no matching modulo AC is needed.

use unfail_proof::{Chain, Step};
use unfail_term::{Cell, Renaming, Term, TermBuf, TermExt, Var, app, rewrite_at};

use crate::active::Active;
use crate::config::{Config, Sums};
use crate::cost;
use crate::fact::{self, Edit, Fact, Rewrite, sides};
use crate::laws::{Group, Laws, Summand, combine, key};
use crate::pending::{Candidate, Pending};
use crate::rewriting::Mode;
use crate::scratch::Scratch;
use crate::trace::{InferenceRule, Redundancy};

fn step(law: Rewrite, backwards: bool, position: usize, result: TermBuf) -> Step {
    fact::step(law.fact, law.reversed != backwards, position, result)
}

fn at_zero(group: &Group, term: &Term, var: Var) -> TermBuf {
    let zero = Cell::constant(group.zero);
    term.iter().map(|&cell| if cell == Cell::var(var) { zero } else { cell }).collect()
}

/// Where a summand starts, its sign included.
fn start(group: &Group, run: &Term, summand: Summand) -> usize {
    let before = summand.position.checked_sub(1);
    before.filter(|&at| run[at].as_symbol() == Some(group.minus)).unwrap_or(summand.position)
}

/// Returns the equation unless it is needless, or others are pending in its place.
pub(crate) fn transposition(
    mut candidate: Candidate,
    active: &mut Active,
    pending: &mut Pending,
    laws: &mut Laws,
    config: &Config,
    scratch: &mut Scratch,
) -> Option<Candidate> {
    let Some(&group) = laws.abelian.group().filter(|_| !candidate.demanded) else {
        return Some(candidate);
    };
    let (run, mut summands) = (&candidate.fact.cells, Vec::new());
    if !group.summands(run, &mut summands) {
        return Some(candidate);
    }
    let mut combination = summands.clone();
    combine(run, &mut combination);
    scratch.meter.charge(cost::READ_SUM, run.len() * combination.len());
    let is_new = laws.abelian.meet(key(run, &combination, &mut Renaming::default()));
    if combination.is_empty() || !is_new && (candidate.peak.is_some() || candidate.is_part) {
        scratch.meter.counters.subsumed += 1;
        active.facts.note_deletion(&candidate.fact, Redundancy::SameSum);
        return None;
    }
    let mut algebra = Algebra { group: &group, active, scratch };
    let (mut results, mut is_part) = (Vec::new(), false);
    if let Some(var) = is_new.then(|| algebra.separable(run, &combination)).flatten() {
        is_part = true;
        results.extend(algebra.separate(candidate.fact.clone(), var));
    } else if is_new && config.sums == Sums::Solve {
        for leader in algebra.leaders(run, &combination) {
            results.push(algebra.solve(&candidate.fact, leader));
        }
    }
    if results.is_empty() {
        results.extend(algebra.cancel_summand(&mut candidate.fact, &summands));
    }
    let max_score = candidate.max_score;
    let unchanged = results.is_empty().then_some(candidate);
    for mut fact in results {
        active.facts.note(InferenceRule::Transposition, &mut fact, None);
        pending.push_front(Candidate { is_part, ..Candidate::new(fact, max_score) });
    }
    unchanged
}

/// The moves of school algebra, each made of steps by the laws of the group.
struct Algebra<'a> {
    group: &'a Group,
    active: &'a mut Active,
    scratch: &'a mut Scratch,
}

impl Algebra<'_> {
    /// A variable that some atoms lack, and whose being zero makes all the others zero.
    fn separable(&mut self, run: &Term, combination: &[Summand]) -> Option<Var> {
        let atoms = || combination.iter().map(|summand| run.at(summand.position));
        let (normalizer, zero) = (&mut self.scratch.normalizer, [Cell::constant(self.group.zero)]);
        (0..run.var_bound()).map(Var).find(|&var| {
            let holders = || atoms().filter(|atom| atom.has_var(var));
            (1..combination.len()).contains(&holders().count())
                && holders().all(|atom| {
                    normalizer.normalize(
                        self.active.system(),
                        &at_zero(self.group, atom, var),
                        Mode::TEST,
                    ) && normalizer.out == zero
                })
        })
    }

    /// From `l = r` derives `l' = r'`, in which `var` is zero, and the difference `l + r' = r + l'`.
    fn separate(&mut self, fact: Fact, var: Var) -> [Fact; 2] {
        let (depth, penalty, sort) = (fact.depth, fact.penalty, fact.sort.expect("it is a unit"));
        let id = self.active.facts.record(fact, None);
        let (l, r) = sides(&self.active.facts[id].cells);
        let (l0, r0) = (at_zero(self.group, l, var), at_zero(self.group, r, var));
        let premise = Rewrite { fact: id, reversed: false, position: 0 };
        let add = |a: &Term, b: &Term| app(self.group.plus, [a, b]);
        let difference = vec![
            step(premise, false, 1, add(r, &r0)),
            step(premise, true, 1 + r.len(), add(r, &l0)),
        ];
        [(add(l, &r0), difference), (l0, vec![step(premise, false, 0, r0)])].map(
            |(start, steps)| Fact {
                penalty,
                ..Fact::from_chain(Chain { sort, start, steps }, depth)
            },
        )
    }

    /// The maximal atoms, if the equation can be solved for each.
    fn leaders(&mut self, run: &Term, combination: &[Summand]) -> Vec<Summand> {
        let (order, comparer) = (self.active.order(), self.scratch.comparer());
        let atom = |summand: &Summand| run.at(summand.position);
        let mut leaders = combination.to_vec();
        leaders.retain(|a| !combination.iter().any(|b| comparer.greater(order, atom(b), atom(a))));
        let is_solvable = |leader: &Summand| leader.factor.abs() == 1 && !atom(leader)[0].is_var();
        if !leaders.iter().all(is_solvable) {
            leaders.clear();
        }
        leaders
    }

    /// The equation with one of its atoms alone on the left.
    fn solve(&mut self, fact: &Fact, leader: Summand) -> Fact {
        let (mut fact, mut at) = (fact.clone(), start(self.group, &fact.cells, leader));
        if let Some(on_right) = at.checked_sub(fact.cells[0].size()) {
            fact.edit(Edit::Swap(0));
            at = on_right;
        }
        if at > 0 {
            self.pull(&mut fact, 0, at);
            self.apply(&mut fact, self.group.commutativity, 0);
            fact = self.transpose(fact);
        }
        if fact.cells.root() == Some(self.group.minus) { self.transpose(fact) } else { fact }
    }

    /// The equation with less of an atom that stands in it with both signs, if there is one.
    fn cancel_summand(&mut self, fact: &mut Fact, summands: &[Summand]) -> Option<Fact> {
        let (run, second) = (&fact.cells, fact.cells[0].size());
        let pairs = summands.iter().flat_map(|&a| summands.iter().map(move |&b| (a, b)));
        let mut opposite = pairs
            .filter(|(a, b)| a.factor != b.factor && run.at(a.position) == run.at(b.position))
            .map(|(a, b)| (start(self.group, run, a), start(self.group, run, b)));
        let is_within = |&(a, b): &(usize, usize)| {
            (a < second) == (b < second) && run[a].size() > run[b].size()
        };
        if let Some((negative, positive)) = opposite.clone().find(is_within) {
            let (side, mut fact) = (if negative < second { 0 } else { second }, fact.clone());
            let (atom, negated) = (run.at(positive), run.at(negative));
            if run[side].size() == 1 + atom.len() + negated.len() {
                return None;
            }
            self.pull(&mut fact, side, positive);
            let rest = side + 1 + atom.len();
            let at = summand_position(self.group, &fact.cells, rest, negated);
            self.pull(&mut fact, rest, at);
            self.apply(&mut fact, self.group.inverse, side);
            return Some(fact);
        }
        // The atom joins its opposite, and the next round cancels the two.
        let (at, _) =
            opposite.find(|&(a, b)| (a < second) != (b < second) && a != 0 && a != second)?;
        let mut fact = fact.clone();
        if at > second {
            fact.edit(Edit::Swap(0));
        }
        self.pull(&mut fact, 0, if at > second { at - second } else { at });
        Some(self.transpose(fact))
    }

    /// Makes the summand at `at` the first argument of the sum at `sum`.
    fn pull(&mut self, fact: &mut Fact, sum: usize, mut at: usize) {
        let first = fact.cells[sum + 1].size();
        if at > sum + first {
            self.apply(fact, self.group.commutativity, sum);
            at -= first;
        }
        if at > sum + 1 {
            self.pull(fact, sum + 1, at);
            self.apply(fact, self.group.associativity, sum);
        }
    }

    fn apply(&mut self, fact: &mut Fact, law: Rewrite, position: usize) {
        let sides = self.active.facts[law.fact].directed(law.reversed);
        fact.cells = rewrite_at(&fact.cells, position, sides).expect("the law applies");
        fact.edits.push(Edit::Rewrite(Rewrite { position: position as u32, ..law }));
        self.scratch.meter.charge(cost::APPLY_LAW, fact.cells.len());
    }

    /// From `s + t = r` derives `t = -s + r`, and from `-t = r` derives `t = -r`.
    fn transpose(&mut self, fact: Fact) -> Fact {
        let (depth, penalty, sort) = (fact.depth, fact.penalty, fact.sort.expect("it is a unit"));
        let id = self.active.facts.record(fact, Some(InferenceRule::Transposition));
        let (lhs, rhs) = sides(&self.active.facts[id].cells);
        let premise = Rewrite { fact: id, reversed: false, position: 0 };
        let (add, negate) = (
            |a: &Term, b: &Term| app(self.group.plus, [a, b]),
            |a: &Term| app(self.group.minus, [a]),
        );
        let t = lhs.args().last().expect("the side is a sum or a negation");
        let steps = if self.group.is_sum(lhs) {
            let negated = negate(lhs.at(1));
            let inner = 1 + negated.len();
            vec![
                step(self.group.inverse, true, 0, add(&negated, &add(&negate(&negated), t))),
                step(self.group.involution, false, inner + 1, add(&negated, lhs)),
                step(premise, false, inner, add(&negated, rhs)),
            ]
        } else {
            vec![
                step(self.group.involution, true, 0, negate(lhs)),
                step(premise, false, 1, negate(rhs)),
            ]
        };
        self.scratch.meter.charge(cost::TRANSPOSE, 0);
        Fact { penalty, ..Fact::from_chain(Chain { sort, start: t.to_vec(), steps }, depth) }
    }
}

/// Where `summand` first stands as a summand of the sum at `sum`.
fn summand_position(group: &Group, run: &Term, sum: usize, summand: &Term) -> usize {
    let next = |&at: &usize| Some(at + if group.is_sum(&run[at..]) { 1 } else { run[at].size() });
    let mut starts = std::iter::successors(Some(sum), next);
    starts.find(|&at| run.at(at) == summand).expect("the sum holds the summand")
}
