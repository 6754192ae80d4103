//! Transposition: in an abelian group a summand changes sides, as in school algebra.
//!
//! An equation between sums gives way to one equation for each of its maximal atoms, solved for
//! that atom. Those rewrite wherever the atom stands in a sum, so no matching modulo AC is needed.

use unfail_proof::{Chain, Source, Step};
use unfail_term::{Cell, Matcher, Renaming, Term, TermBuf, TermExt, Var, app, replace};

use crate::config::Sums;
use crate::engine::{Candidate, Completion};
use crate::fact::{Edit, Fact, Rewrite, sides};
use crate::redundancy::abelian::{Group, Summand, combine, key};
use crate::rewriting::Mode;
use crate::trace::InferenceRule;

fn step(law: Rewrite, backwards: bool, position: usize, result: TermBuf) -> Step {
    let (by, reversed) = (Source::Lemma(law.fact.index()), law.reversed != backwards);
    Step { by, reversed, position, result, conditions: Vec::new() }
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

impl Completion {
    /// Returns the equation unless it is needless, or others are pending in its place.
    pub(crate) fn transposition(&mut self, mut candidate: Candidate) -> Option<Candidate> {
        let Some(group) = self.laws.abelian.group.filter(|_| !candidate.demanded) else {
            return Some(candidate);
        };
        let (run, mut summands) = (&candidate.fact.cells, Vec::new());
        if !group.summands(run, &mut summands) {
            return Some(candidate);
        }
        let mut combination = summands.clone();
        combine(run, &mut combination);
        self.ticks += 200 + 6 * (run.len() * combination.len()) as u64;
        let is_new = self.laws.abelian.meet(key(run, &combination, &mut Renaming::default()));
        if combination.is_empty() || !is_new && (candidate.peak.is_some() || candidate.is_part) {
            self.counters.subsumed += 1;
            self.note_deletion(&candidate.fact);
            return None;
        }
        let (mut results, mut is_part) = (Vec::new(), false);
        if let Some(var) = is_new.then(|| self.separable(&group, run, &combination)).flatten() {
            is_part = true;
            results.extend(self.separate(&group, candidate.fact.clone(), var));
        } else if is_new {
            for leader in self.leaders(run, &combination) {
                results.push(self.solve(&group, &candidate.fact, leader));
            }
        }
        if results.is_empty() {
            results.extend(self.cancel_summand(&group, &mut candidate.fact, &summands));
        }
        let max_score = candidate.max_score;
        let unchanged = results.is_empty().then_some(candidate);
        for mut fact in results {
            self.note(InferenceRule::Transposition, &mut fact, None);
            self.pending.push_front(Candidate { is_part, ..Candidate::new(fact, max_score) });
        }
        unchanged
    }

    /// A variable that some atoms lack, and whose being zero makes all the others zero.
    fn separable(&mut self, group: &Group, run: &Term, combination: &[Summand]) -> Option<Var> {
        let atoms = || combination.iter().map(|summand| run.at(summand.position));
        let (normalizer, zero) = (&mut self.scratch.normalizer, [Cell::constant(group.zero)]);
        (0..run.var_bound()).map(Var).find(|&var| {
            let holders = || atoms().filter(|atom| atom.has_var(var));
            (1..combination.len()).contains(&holders().count())
                && holders().all(|atom| {
                    normalizer.normalize(&self.kept.system, &at_zero(group, atom, var), Mode::TEST)
                        && normalizer.out == zero
                })
        })
    }

    /// From `l = r` derives `l' = r'`, in which `var` is zero, and the difference `l + r' = r + l'`.
    fn separate(&mut self, group: &Group, fact: Fact, var: Var) -> [Fact; 2] {
        let (depth, penalty, sort) = (fact.depth, fact.penalty, fact.sort.expect("it is a unit"));
        let id = self.record(fact, None);
        let (l, r) = sides(&self.kept.facts[id.index()].cells);
        let (l0, r0) = (at_zero(group, l, var), at_zero(group, r, var));
        let premise = Rewrite { fact: id, reversed: false, position: 0 };
        let add = |a: &Term, b: &Term| app(group.plus, [a, b]);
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
        let (order, comparer) =
            (&self.kept.system.order, &mut self.scratch.normalizer.guards.comparer);
        let atom = |summand: &Summand| run.at(summand.position);
        let mut leaders = combination.to_vec();
        leaders.retain(|a| !combination.iter().any(|b| comparer.greater(order, atom(b), atom(a))));
        let is_solvable = |leader: &Summand| leader.factor.abs() == 1 && !atom(leader)[0].is_var();
        if self.config.sums != Sums::Solve || !leaders.iter().all(is_solvable) {
            leaders.clear();
        }
        leaders
    }

    /// The equation with one of its atoms alone on the left.
    fn solve(&mut self, group: &Group, fact: &Fact, leader: Summand) -> Fact {
        let (mut fact, mut at) = (fact.clone(), start(group, &fact.cells, leader));
        if let Some(on_right) = at.checked_sub(fact.cells[0].size()) {
            fact.edit(Edit::Swap(0));
            at = on_right;
        }
        if at > 0 {
            self.pull(group, &mut fact, 0, at);
            self.apply(&mut fact, group.commutativity, 0);
            fact = self.transpose(group, fact);
        }
        if fact.cells.root() == Some(group.minus) { self.transpose(group, fact) } else { fact }
    }

    /// The equation with less of an atom that stands in it with both signs, if there is one.
    fn cancel_summand(
        &mut self,
        group: &Group,
        fact: &mut Fact,
        summands: &[Summand],
    ) -> Option<Fact> {
        let (run, second) = (&fact.cells, fact.cells[0].size());
        let pairs = summands.iter().flat_map(|&a| summands.iter().map(move |&b| (a, b)));
        let mut opposite = pairs
            .filter(|(a, b)| a.factor != b.factor && run.at(a.position) == run.at(b.position))
            .map(|(a, b)| (start(group, run, a), start(group, run, b)));
        let is_within = |&(a, b): &(usize, usize)| {
            (a < second) == (b < second) && run[a].size() > run[b].size()
        };
        if let Some((negative, positive)) = opposite.clone().find(is_within) {
            let (side, mut fact) = (if negative < second { 0 } else { second }, fact.clone());
            let (atom, negated) = (run.at(positive), run.at(negative));
            if run[side].size() == 1 + atom.len() + negated.len() {
                return None;
            }
            self.pull(group, &mut fact, side, positive);
            let rest = side + 1 + atom.len();
            let at = summand_position(group, &fact.cells, rest, negated);
            self.pull(group, &mut fact, rest, at);
            self.apply(&mut fact, group.inverse, side);
            return Some(fact);
        }
        // The atom joins its opposite, and the next round cancels the two.
        let (at, _) =
            opposite.find(|&(a, b)| (a < second) != (b < second) && a != 0 && a != second)?;
        let mut fact = fact.clone();
        if at > second {
            fact.edit(Edit::Swap(0));
        }
        self.pull(group, &mut fact, 0, if at > second { at - second } else { at });
        Some(self.transpose(group, fact))
    }

    /// Makes the summand at `at` the first argument of the sum at `sum`.
    fn pull(&mut self, group: &Group, fact: &mut Fact, sum: usize, mut at: usize) {
        let first = fact.cells[sum + 1].size();
        if at > sum + first {
            self.apply(fact, group.commutativity, sum);
            at -= first;
        }
        if at > sum + 1 {
            self.pull(group, fact, sum + 1, at);
            self.apply(fact, group.associativity, sum);
        }
    }

    fn apply(&mut self, fact: &mut Fact, law: Rewrite, position: usize) {
        let ((l, r), mut matcher) =
            (self.kept.facts[law.fact.index()].directed(law.reversed), Matcher::default());
        assert!(matcher.extend(l, fact.cells.at(position)), "the law applies");
        fact.cells = replace(&fact.cells, position, &matcher.apply(r));
        fact.edits.push(Edit::Rewrite(Rewrite { position: position as u32, ..law }));
        self.ticks += 60 + 2 * fact.cells.len() as u64;
    }

    /// From `s + t = r` derives `t = -s + r`, and from `-t = r` derives `t = -r`.
    fn transpose(&mut self, group: &Group, fact: Fact) -> Fact {
        let (depth, penalty, sort) = (fact.depth, fact.penalty, fact.sort.expect("it is a unit"));
        let id = self.record(fact, Some(InferenceRule::Transposition));
        let (lhs, rhs) = sides(&self.kept.facts[id.index()].cells);
        let premise = Rewrite { fact: id, reversed: false, position: 0 };
        let (add, negate) =
            (|a: &Term, b: &Term| app(group.plus, [a, b]), |a: &Term| app(group.minus, [a]));
        let t = lhs.args().last().expect("the side is a sum or a negation");
        let steps = if group.is_sum(lhs) {
            let negated = negate(lhs.at(1));
            let inner = 1 + negated.len();
            vec![
                step(group.inverse, true, 0, add(&negated, &add(&negate(&negated), t))),
                step(group.involution, false, inner + 1, add(&negated, lhs)),
                step(premise, false, inner, add(&negated, rhs)),
            ]
        } else {
            vec![step(group.involution, true, 0, negate(lhs)), step(premise, false, 1, negate(rhs))]
        };
        self.ticks += 400;
        Fact { penalty, ..Fact::from_chain(Chain { sort, start: t.to_vec(), steps }, depth) }
    }

    /// Whether an equation is solved for an atom. Its other side need not overlap, because each
    /// atom there that could be the greatest has an equation of its own.
    pub(super) fn is_solved(&self, fact: &Fact) -> bool {
        let (lhs, rhs) = sides(&fact.cells);
        let group = self.laws.abelian.group.filter(|_| self.config.sums == Sums::Solve);
        fact.is_unit() && group.is_some_and(|group| !group.is_sum(lhs) && group.is_sum(rhs))
    }
}

/// Where `summand` first stands as a summand of the sum at `sum`.
fn summand_position(group: &Group, run: &Term, sum: usize, summand: &Term) -> usize {
    let next = |&at: &usize| Some(at + if group.is_sum(&run[at..]) { 1 } else { run[at].size() });
    let mut starts = std::iter::successors(Some(sum), next);
    starts.find(|&at| run.at(at) == summand).expect("the sum holds the summand")
}
