//! Backward chaining that solves each condition once and shares its answers, as in Tamaki and
//! Sato's OLDT resolution. It suits a large base of facts with transitive relations.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use hashbrown::{HashMap, HashSet};
use unfail_proof::Proof;
use unfail_term::{Deadline, Equation, Renaming, Shifted, TermExt, Unifier};

use super::resolution::{Clauses, MAX_CELLS, Partner, cite, instance, renumber};
use super::{Procedure, Setting, Turn};
use crate::preprocess::mix;

/// What a call pays if none of its arguments is known, since it asks for a whole relation.
const OPEN_CALL: usize = 100;

/// A condition, up to the names of its variables.
struct Table {
    call: Equation,
    cost: usize,
    /// The items that have proved an instance.
    answers: Vec<usize>,
    /// The items that wait for one, each with the place of its condition.
    consumers: Vec<(usize, usize)>,
    /// Whether it has an answer as general as the call.
    is_complete: bool,
}

/// An instance of a clause, some of whose conditions are proved.
struct Item {
    /// There is none for reflexivity.
    clause: Option<usize>,
    /// The table that it is to answer, unless it is a goal.
    table: Option<usize>,
    /// The conditions, and then the answer.
    equations: Vec<Equation>,
    /// For each condition, the item that has proved it.
    proofs: Vec<Option<usize>>,
}

/// An item is made only when its turn comes, since most never have one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Continue { item: usize },
    Resume { item: usize, condition: usize, answer: usize },
    Resolve { table: usize, partner: Partner },
    Call { table: usize },
}

pub(super) struct Tabling {
    clauses: Clauses,
    tables: Vec<Table>,
    calls: HashMap<Equation, usize>,
    items: Vec<Item>,
    seen: HashSet<u64>,
    agenda: BinaryHeap<Reverse<(usize, Event)>>,
}

fn is_open(call: &Equation) -> bool {
    !call.is_ground() && call.sides().iter().all(|side| side[1..].symbols().next().is_none())
}

impl Tabling {
    pub fn new(setting: &Setting) -> Option<Tabling> {
        let (tables, calls, items, seen, agenda) = Default::default();
        let mut search =
            Tabling { clauses: Clauses::new(setting)?, tables, calls, items, seen, agenda };
        for goal in search.clauses.goals() {
            let equations = search.clauses.get(goal).conditions.clone();
            search.offer(Item {
                clause: Some(goal),
                table: None,
                proofs: vec![None; equations.len()],
                equations,
            });
        }
        Some(search)
    }

    fn cost(&self, item: usize) -> usize {
        let Item { table, equations, .. } = &self.items[item];
        let largest = equations.iter().map(Equation::size).max().unwrap_or(0);
        table.map_or(0, |table| self.tables[table].cost) + largest
    }

    fn schedule(&mut self, cost: usize, event: Event) {
        self.clauses.work += 8;
        self.clauses.bytes += 60;
        self.agenda.push(Reverse((cost, event)));
    }

    fn offer(&mut self, mut item: Item) {
        let cells: usize = item.equations.iter().map(Equation::size).sum();
        self.clauses.work += (30 + 15 * item.equations.len() + 2 * cells) as u64;
        let (mut renaming, is_proved) =
            (Renaming::default(), |at| matches!(item.proofs.get(at), Some(Some(_))));
        let (proved, open): (Vec<_>, Vec<_>) =
            item.equations.iter_mut().enumerate().partition(|it| is_proved(it.0));
        let hash = renumber(open.into_iter().map(|it| it.1), &mut renaming);
        renumber(proved.into_iter().map(|it| it.1), &mut renaming);
        if self.seen.insert(mix(hash, item.table.map_or(0, |table| 1 + table as u64))) {
            self.clauses.bytes += 240 + 160 * item.equations.len() + 8 * cells;
            self.items.push(item);
            let item = self.items.len() - 1;
            self.schedule(self.cost(item), Event::Continue { item });
        }
    }

    fn resolve(&self, table: usize, partner: Partner) -> Option<Item> {
        let (call, mut unifier) = (&self.tables[table].call, Unifier::default());
        let conditions = self.clauses.unify(&mut unifier, call, partner, call.var_bound())?;
        let all = conditions.iter().map(|it| (it, call.var_bound())).chain([(call, 0)]);
        let equations = all
            .map(|(it, shift)| instance(&mut unifier, it, shift, MAX_CELLS))
            .collect::<Option<_>>()?;
        let (clause, proofs) = (partner.map(|(at, _)| at as usize), vec![None; conditions.len()]);
        Some(Item { clause, table: Some(table), equations, proofs })
    }

    fn resume(&self, item: usize, condition: usize, answer: usize) -> Option<Item> {
        let (item, fact, mut unifier) =
            (&self.items[item], self.items[answer].equations.last()?, Unifier::default());
        let shift = item.equations.iter().map(Equation::var_bound).max()?;
        let mut sides = item.equations[condition].sides().into_iter().zip(fact.sides());
        sides.all(|(s, t)| unifier.unify(s, Shifted::new(t, shift))).then_some(())?;
        let instances = item.equations.iter().map(|it| instance(&mut unifier, it, 0, MAX_CELLS));
        let (equations, mut proofs) = (instances.collect::<Option<_>>()?, item.proofs.clone());
        proofs[condition] = Some(answer);
        Some(Item { equations, proofs, ..*item })
    }

    /// The later answers of a table cost more, so that one with very many holds nothing up.
    fn deliver(&mut self, (item, condition): (usize, usize), table: usize, rank: usize) {
        let answer = self.tables[table].answers[rank];
        self.schedule(self.cost(item) + rank, Event::Resume { item, condition, answer });
    }

    /// Calls the next condition of an item, or files its answer. Gives the proof if it refutes a goal.
    fn advance_item(&mut self, at: usize) -> Option<Proof> {
        let Item { table, equations, proofs, .. } = &self.items[at];
        let open = (0..proofs.len()).filter(|&at| proofs[at].is_none());
        let Some(condition) =
            open.min_by_key(|&at| (is_open(&equations[at]), self.clauses.rank(&equations[at])))
        else {
            let Some(number) = *table else { return self.proof(at) };
            let table = &mut self.tables[number];
            table.is_complete |= equations.last() == Some(&table.call);
            table.answers.push(at);
            let rank = table.answers.len() - 1;
            table.consumers.clone().into_iter().for_each(|it| self.deliver(it, number, rank));
            return None;
        };
        let mut call = equations[condition].clone();
        call.canonicalize();
        let table = *self.calls.entry(call.clone()).or_insert(self.tables.len());
        if table == self.tables.len() {
            let inherited = self.items[at].table.map_or(0, |table| self.tables[table].cost);
            let cost = inherited + 1 + OPEN_CALL * usize::from(is_open(&call));
            self.clauses.bytes += 500 + 16 * call.size();
            self.schedule(cost + call.size(), Event::Call { table });
            self.tables.push(Table {
                call,
                cost,
                answers: Vec::new(),
                consumers: Vec::new(),
                is_complete: false,
            });
        }
        self.tables[table].consumers.push((at, condition));
        (0..self.tables[table].answers.len())
            .for_each(|rank| self.deliver((at, condition), table, rank));
        None
    }

    fn proof(&self, last: usize) -> Option<Proof> {
        let (mut used, mut pending) = (BTreeSet::new(), vec![last]);
        while let Some(at) = pending.pop() {
            pending.extend(
                self.items[at].proofs.iter().flatten().filter(|&&answer| used.insert(answer)),
            );
        }
        let (mut lemmas, mut numbers) = (Vec::new(), HashMap::new());
        let chains = |numbers: &HashMap<usize, usize>, item: &Item| {
            let pairs = item.proofs.iter().zip(&item.equations);
            pairs
                .map(|(&answer, it)| cite(numbers.get(&answer?).copied(), it.clone()))
                .collect::<Option<_>>()
        };
        for at in used {
            let item @ &Item { clause: Some(clause), .. } = &self.items[at] else { continue };
            lemmas.push(self.clauses.conclude(
                clause,
                item.equations.last()?.clone(),
                chains(&numbers, item)?,
            ));
            numbers.insert(at, lemmas.len() - 1);
        }
        Some(self.clauses.refutation(
            self.items[last].clause?,
            chains(&numbers, &self.items[last])?,
            lemmas,
        ))
    }
}

impl Procedure for Tabling {
    fn advance(&mut self, setting: &Setting, _: &Deadline) -> Turn {
        let Some(Reverse((cost, event))) =
            self.agenda.pop().filter(|_| self.clauses.bytes <= setting.bytes)
        else {
            return Turn::Finished;
        };
        self.clauses.work += 10;
        let table = match event {
            Event::Continue { item } | Event::Resume { item, .. } => self.items[item].table,
            Event::Resolve { table, .. } | Event::Call { table } => Some(table),
        };
        match event {
            _ if table.is_some_and(|table| self.tables[table].is_complete) => {}
            Event::Continue { item } => {
                return self.advance_item(item).map_or(Turn::Unfinished, Turn::Refuted);
            }
            Event::Resume { item, condition, answer } => {
                self.resume(item, condition, answer).into_iter().for_each(|item| self.offer(item));
            }
            Event::Resolve { table, partner } => {
                self.resolve(table, partner).into_iter().for_each(|item| self.offer(item))
            }
            Event::Call { table } => {
                for (rank, partner) in
                    self.clauses.partners(&self.tables[table].call).into_iter().enumerate()
                {
                    self.schedule(cost + rank / 16, Event::Resolve { table, partner });
                }
            }
        }
        Turn::Unfinished
    }

    fn work(&self) -> u64 {
        self.clauses.work
    }
}
