//! The goals of one problem, which share its time and build on each other.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::fmt;

use unfail_logic::clausify;
use unfail_prover::Options;
use unfail_term::platform::Instant;
use unfail_term::{Clause, Deadline};

use crate::search::interruption;
use crate::{Answer, Error, Observer, Problem, Prover, Search, Status};

/// The work of a goal's first turn, and of the longest turn of a search that is kept.
const FIRST_TURN: u64 = 200_000;
const LONGEST_TURN: u64 = 50_000_000;
/// With more open goals, a search is dropped after its turn, and starts afresh in the next.
const MOST_KEPT: usize = 8;
/// A goal gets so many lemmas at most, the nearest ones.
const MOST_LEMMAS: usize = 100;

/// The answer to each of a problem's [parts](Problem::split) with its index, as they are found.
/// [`Prover::prove_each`] makes it.
///
/// The open goals take turns that grow, so that no easy one waits for a hard one. A goal that is
/// proved is a lemma for those after it. The certificate of a later goal holds the proofs of the
/// lemmas that it cites, and so can be checked alone.
///
/// ```
/// use unfail::{Problem, Prover, Status};
///
/// let problem = Problem::parse("theory: ring \n x^2 = x \n goal two: 2x = 0 \n goal: x = 0")?;
/// let mut statuses = [None; 2];
/// for (index, answer) in Prover::new().prove_each(&problem) {
///     statuses[index] = Some(answer?.status());
/// }
/// assert_eq!(statuses, [Some(Status::Theorem), Some(Status::CounterSatisfiable)]);
/// # Ok::<(), unfail::Error>(())
/// ```
#[must_use = "the search runs only as answers are asked for"]
pub struct Answers {
    prover: Prover,
    limits: Options,
    parts: Vec<Problem>,
    open: VecDeque<Goal>,
    /// The proofs that later goals may cite, by their parts.
    proved: BTreeMap<usize, Answer>,
    /// The part of each goal that no other shares its name with.
    by_name: HashMap<String, Option<usize>>,
}

struct Goal {
    index: usize,
    turn: u64,
    spent: u64,
    /// With the formulas that it has as lemmas.
    search: Option<(Search, Vec<usize>)>,
}

impl Prover {
    /// Answers each goal apart, if the problem [asks for that](Problem::split). The time limit is for
    /// all of them and counts from this call; the limit of work is for each.
    pub fn prove_each(&self, problem: &Problem) -> Answers {
        let (limits, parts, mut by_name) = (self.limits(problem), problem.split(), HashMap::new());
        for (index, name) in
            parts.iter().enumerate().filter_map(|(at, part)| Some((at, part.goals().next()?)))
        {
            by_name.entry(name.to_owned()).and_modify(|only| *only = None).or_insert(Some(index));
        }
        let goal = |index| Goal { index, turn: FIRST_TURN, spent: 0, search: None };
        let open = (0..parts.len()).map(goal).collect();
        Answers { prover: self.clone(), limits, parts, open, proved: BTreeMap::new(), by_name }
    }
}

impl Answers {
    /// The questions that the indices stand for.
    pub fn parts(&self) -> &[Problem] {
        &self.parts
    }

    /// Like [`next`](Iterator::next), and tells `observer` how it goes. With a trace, the goals take
    /// one turn each, in order.
    pub fn next_observed(
        &mut self,
        observer: &mut dyn Observer,
    ) -> Option<(usize, Result<Answer, Error>)> {
        loop {
            let mut goal = self.open.pop_front()?;
            observer.turn_to_goal(goal.index);
            let mut result = self.take_turn(&mut goal, observer);
            let has_work = self.limits.work.is_none_or(|limit| goal.spent < limit);
            match &mut result {
                Ok(answer) if answer.status() == Status::ResourceOut && has_work => {
                    self.open.push_back(goal);
                    continue;
                }
                Ok(answer) if answer.status().is_proved() => {
                    if self.prover.shortens {
                        answer.shorten(&self.share_of_time(1 + self.open.len()), &self.limits);
                    }
                    self.record(goal.index, answer);
                }
                _ => {}
            }
            return Some((goal.index, result));
        }
    }

    /// The deadline for one of so many goals that have the rest of the time, one after another.
    fn share_of_time(&self, goals: usize) -> Deadline {
        let (deadline, now) = (&self.limits.deadline, Instant::now());
        let at = deadline.at.map(|at| now + at.saturating_duration_since(now) / goals as u32);
        Deadline { at, ..deadline.clone() }
    }

    fn take_turn(&self, goal: &mut Goal, observer: &mut dyn Observer) -> Result<Answer, Error> {
        let (part, mut limits, open) =
            (&self.parts[goal.index], self.limits.clone(), 1 + self.open.len());
        if goal.search.is_none() && limits.deadline.expired() {
            return Ok(Answer::stopped(part, interruption(&limits.deadline)));
        }
        let left = limits.work.map(|limit| limit - goal.spent);
        let is_kept = open <= MOST_KEPT;
        limits.work = left;
        if observer.wants_inferences() {
            limits.deadline = self.share_of_time(open);
        } else if open > 1 {
            limits.work = Some(left.map_or(goal.turn, |left| left.min(goal.turn)));
            limits.memory_limit =
                limits.memory_limit.map(|bytes| if is_kept { bytes / open } else { bytes });
        }
        // Among very many goals, most take less work than their lemmas would.
        let most = if part.has_many_siblings() && goal.spent == 0 { 0 } else { MOST_LEMMAS };
        let earlier = self.proved.range(..goal.index).rev().take(most);
        let lemmas: Vec<usize> = earlier.map(|(&index, _)| self.parts[index].question[0]).collect();
        let (mut search, lemmas) = (goal.search.take().filter(|(_, known)| *known == lemmas))
            .unwrap_or_else(|| {
                // An ordering may name the symbols of any goal.
                let part =
                    if self.prover.stated_ordering().is_some() { &part.unfocused() } else { part };
                (self.prover.start(&part.assuming(&lemmas)), lemmas)
            });
        let result = search.run(&limits, observer);
        goal.spent = goal.spent.saturating_add(limits.work.unwrap_or(0));
        goal.turn =
            if is_kept { LONGEST_TURN.min(2 * goal.turn) } else { goal.turn.saturating_mul(4) };
        goal.search = is_kept.then_some((search, lemmas));
        result
    }

    /// Gives a proof the lemmas that it cites, and keeps it if it can serve as one.
    fn record(&mut self, index: usize, answer: &mut Answer) {
        let cited = answer.cited_goals().filter_map(|name| *self.by_name.get(name)?);
        let mut lemmas = BTreeMap::new();
        for (index, lemma) in cited.filter_map(|index| self.proved.get_key_value(&index)) {
            lemmas.extend(lemma.lemmas.clone());
            lemmas.insert(*index, Answer { lemmas: BTreeMap::new(), ..lemma.clone() });
        }
        answer.lemmas = lemmas;
        let part = &self.parts[index];
        let is_named = part.goals().next().is_some_and(|name| self.by_name[name].is_some());
        if self.open.iter().any(|goal| goal.index > index)
            && is_named
            && answer.denies_goal()
            && self.adds_no_cases(part, answer)
        {
            self.proved.insert(index, answer.clone());
        }
    }

    /// A lemma that is not Horn would keep a Horn problem from saturating.
    fn adds_no_cases(&self, part: &Problem, answer: &Answer) -> bool {
        let are_horn = |clauses: &[Clause]| clauses.iter().all(Clause::is_horn);
        if part.stated.formulas[part.question[0]].formula.as_equation().is_some()
            || !are_horn(answer.clauses())
        {
            return true;
        }
        let assumed = self.parts[self.parts.len() - 1].assuming(&part.question);
        clausify(&assumed.stated, &[], &Deadline::never()).is_ok_and(|all| are_horn(&all.clauses))
    }
}

impl Iterator for Answers {
    type Item = (usize, Result<Answer, Error>);

    fn next(&mut self) -> Option<Self::Item> {
        self.next_observed(&mut ())
    }
}

impl fmt::Debug for Answers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Answers").field("open", &self.open.len()).finish_non_exhaustive()
    }
}
