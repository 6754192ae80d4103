//! Finding the arguments for which a program gives a value. A variable gets a constructor only
//! when a rule demands one, as in the needed narrowing of Antoy, Echahed and Hanus.

use std::cmp::Reverse;
use std::sync::Arc;

use hashbrown::HashSet;
use unfail_proof::Proof;
use unfail_term::{Args, Cell, Deadline, Renaming, TermBuf, TermExt, Var, app, instantiate};

use super::fuel::{Fuel, Halt, Tried};
use super::lazy::{Demand, Machine};
use super::program::Program;
use super::{FIRST_TRY, Procedure, Queue, Setting, Turn};

const MAX_VALUE_CELLS: usize = 10_000;
/// What a symbol that agrees with the goal's value is worth in each queue, in quarters of the cost
/// of a symbol of the guess.
const REWARDS: [i64; 2] = [0, 6];

/// Values for the variables of a goal, one after another.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Guess {
    goal: usize,
    values: TermBuf,
}

struct Entry {
    guess: Arc<Guess>,
    /// How often its work has been doubled.
    doublings: u32,
    is_open: bool,
}

pub(super) struct Narrowing {
    machine: Option<Machine>,
    entries: Vec<Entry>,
    seen: HashSet<Arc<Guess>>,
    /// Each holds every entry, and they share the work equally.
    queues: [(u64, Queue<i64>); REWARDS.len()],
    bytes: usize,
    work: u64,
}

impl Narrowing {
    pub fn new(setting: &Setting) -> Narrowing {
        let (entries, seen, queues) = Default::default();
        let mut search = Narrowing { machine: None, entries, seen, queues, bytes: 0, work: 0 };
        for goal in setting.goals() {
            let variables = 0..setting.prepared.clauses[goal].var_bound();
            if !variables.is_empty() {
                search.offer(
                    Guess { goal, values: variables.map(|x| Cell::var(Var(x))).collect() },
                    0,
                );
            }
        }
        if !search.entries.is_empty() {
            let program = Program::readings(&setting.prepared, &mut search.work).into_iter().next();
            search.machine = program.map(Arc::new).map(Machine::new);
        }
        search
    }

    fn offer(&mut self, guess: Guess, agreed: usize) {
        self.work += 20 + guess.values.len() as u64;
        let guess = Arc::new(guess);
        if self.seen.insert(guess.clone()) {
            self.bytes += 140 + 8 * guess.values.len();
            self.enqueue(guess, 0, agreed);
        }
    }

    fn enqueue(&mut self, guess: Arc<Guess>, doublings: u32, agreed: usize) {
        let cost = 4 * (guess.values.len() as i64 + 2 * i64::from(doublings));
        for ((_, queue), reward) in self.queues.iter_mut().zip(REWARDS) {
            queue.push(Reverse((cost - reward * agreed.min(1 << 20) as i64, self.entries.len())));
        }
        self.entries.push(Entry { guess, doublings, is_open: true });
    }
}

/// Runs the goal on a guess. Gives a proof, or the more special guesses that the run demands.
fn try_out(
    machine: &mut Machine,
    guess: &Guess,
    setting: &Setting,
    deadline: &Deadline,
) -> Tried<Result<Proof, Vec<Guess>>> {
    let values: Vec<_> =
        Args(&guess.values).map(|value| Some(machine.bank.insert(value))).collect();
    let (mut proofs, mut demands) = (Vec::new(), Vec::new());
    for condition in &setting.prepared.clauses[guess.goal].conditions {
        let [s, t] = condition.sides().map(|side| machine.bank.instantiate(side, &values));
        match machine.compare(s, t)? {
            Ok(proof) => proofs.push(proof),
            Err(more) if more.is_empty() => return Ok(Err(Vec::new())),
            Err(more) if demands.is_empty() => demands = more,
            Err(_) => {}
        }
    }
    if demands.is_empty() {
        return setting
            .writer(&machine.bank, &[], deadline)
            .refutation(guess.goal, &proofs)
            .map(Ok);
    }
    let meet = |demand| {
        let (var, value) = match demand {
            Demand::Term(var, value) => (var, machine.bank.flatten(value, MAX_VALUE_CELLS)?),
            Demand::Constructor(var, symbol) => {
                let fresh = (guess.values.var_bound()..).map(|x| [Cell::var(Var(x))]);
                (var, app(symbol, fresh.take(setting.prepared.signature.arity(symbol))))
            }
        };
        let mut values = instantiate(&guess.values, |x| (x == var).then_some(&value[..]));
        Renaming::default().apply(&mut values);
        (!value.has_var(var) && values.len() <= MAX_VALUE_CELLS)
            .then_some(Guess { values, ..*guess })
    };
    Ok(Err(demands.into_iter().filter_map(meet).collect()))
}

impl Procedure for Narrowing {
    fn advance(&mut self, setting: &Setting, deadline: &Deadline) -> Turn {
        let before = self.work();
        let turn = (0..REWARDS.len()).min_by_key(|&at| self.queues[at].0).unwrap_or(0);
        let (Some(machine), Some(Reverse((_, at)))) =
            (&mut self.machine, self.queues[turn].1.pop())
        else {
            return Turn::Finished;
        };
        if self.bytes > setting.bytes / 2 {
            return Turn::Finished;
        } else if !std::mem::take(&mut self.entries[at].is_open) {
            return Turn::Unfinished;
        } else if machine.bank.bytes() > setting.bytes / 16 {
            machine.clear();
        }
        let (guess, doublings) = (self.entries[at].guess.clone(), self.entries[at].doublings);
        let end = machine.bank.work + (FIRST_TRY << doublings);
        (machine.fuel, machine.agreed) = (Fuel::new(end, setting.bytes / 2, deadline), 0);
        let (outcome, agreed) = (try_out(machine, &guess, setting, deadline), machine.agreed);
        match outcome {
            Ok(Ok(proof)) => return Turn::Refuted(proof),
            Ok(Err(guesses)) => guesses.into_iter().for_each(|guess| self.offer(guess, agreed)),
            Err(Halt::Work) => self.enqueue(guess, doublings + 1, 0),
            Err(Halt::Deadline) => self.enqueue(guess, doublings, agreed),
            Err(Halt::Space) => {}
        }
        self.queues[turn].0 += self.work() - before;
        Turn::Unfinished
    }

    fn work(&self) -> u64 {
        self.work + self.machine.as_ref().map_or(0, |machine| machine.bank.work)
    }
}
