//! Lazy evaluation: an argument is evaluated only as far as the rules look into it, and no call
//! twice. The argument that most rules look at goes first, after Huet and Lévy's needed redexes.

use std::sync::Arc;

use hashbrown::HashMap;
use unfail_term::{Symbol, Term, TermExt, Var};

use super::bank::{Bank, Equality, Id, Memo, Rule};
use super::fuel::{Fuel, Fuelled, Tried};
use super::program::Program;

/// How many constructors deep a value is searched for calls that have been evaluated since.
const REFRESH_DEPTH: u32 = 3;

/// A value of a variable that would let the evaluation go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Demand {
    Constructor(Var, Symbol),
    Term(Var, Id),
}

/// A proof, or the demands that stand before one. Without any there is none to be had.
pub(super) type Comparison = Result<Equality, Vec<Demand>>;

pub(super) struct Machine {
    program: Arc<Program>,
    pub bank: Bank,
    pub fuel: Fuel,
    /// From a call to a term that no rule rewrites at the root.
    heads: Memo<Equality>,
    /// For such a term, if it waits for a variable.
    demands: HashMap<Id, Vec<Demand>>,
    equal: HashMap<[Id; 2], Equality>,
    /// The symbols that comparisons have found to agree, apart from those that rules make.
    pub agreed: usize,
}

impl Fuelled for Machine {
    fn parts(&mut self) -> (&mut Fuel, &mut Bank) {
        (&mut self.fuel, &mut self.bank)
    }
}

impl Machine {
    pub fn new(program: Arc<Program>) -> Machine {
        Machine {
            program,
            bank: Bank::default(),
            fuel: Fuel::none(),
            heads: Memo::default(),
            demands: HashMap::new(),
            equal: HashMap::new(),
            agreed: 0,
        }
    }

    /// Forgets every term.
    pub fn clear(&mut self) {
        let work = self.bank.work;
        *self = Machine::new(self.program.clone());
        self.bank.work = work;
    }

    /// Evaluates two terms from the root down, for as long as they agree.
    pub fn compare(&mut self, s: Id, t: Id) -> Tried<Comparison> {
        if let Some(known) =
            (s == t).then(|| Equality::same(s)).or_else(|| self.equal.get(&[s, t]).copied())
        {
            self.agreed = self.agreed.saturating_add(self.bank.size(s).min(self.bank.size(t)));
            return Ok(Ok(known));
        }
        let (left, right) = (self.head(s)?, self.head(t)?);
        let inner = match self.descend(|machine| machine.compare_heads(left.to, right.to))? {
            Ok(inner) => inner,
            open => return Ok(open),
        };
        let forward = self.bank.then(left, inner);
        let whole = self.bank.meet(forward, right);
        self.equal.insert([s, t], whole);
        Ok(Ok(whole))
    }

    fn compare_heads(&mut self, s: Id, t: Id) -> Tried<Comparison> {
        if s == t {
            return self.compare(s, t);
        }
        let bind = |x: Id, value: Id| Some(Demand::Term(self.bank.as_var(x)?, value));
        let mut demands = Vec::from_iter(bind(s, t).or(bind(t, s)));
        demands.extend(self.demands.get(&s).or(self.demands.get(&t)).into_iter().flatten());
        if !demands.is_empty() || self.bank.root(s) != self.bank.root(t) {
            return Ok(Err(demands));
        }
        self.agreed = self.agreed.saturating_add(1);
        let mut parts = Vec::new();
        // An argument that waits does not hide a later one that differs.
        for at in 0..self.bank.args(s).len() {
            match self.compare(self.bank.args(s)[at], self.bank.args(t)[at])? {
                Ok(part) => parts.push(part),
                Err(more) if more.is_empty() => return Ok(Err(more)),
                Err(more) if demands.is_empty() || more.len() < demands.len() => demands = more,
                Err(_) => {}
            }
        }
        Ok(if demands.is_empty() { Ok(self.bank.congruence(s, parts)) } else { Err(demands) })
    }

    fn known_head(&self, term: Id) -> Option<Equality> {
        let is_call = !self.program.rules(self.bank.root(term)).is_empty();
        if is_call { self.heads.get(term) } else { Some(Equality::same(term)) }
    }

    fn head(&mut self, term: Id) -> Tried<Equality> {
        let (mut steps, mut current) = (Vec::new(), term);
        let mut rest = loop {
            if let Some(known) = self.known_head(current) {
                break known;
            }
            match self.descend(|machine| machine.step(current))? {
                Ok(step) => {
                    steps.push(step);
                    current = step.to;
                }
                Err(demands) => {
                    self.heads.set(current, Some(Equality::same(current)));
                    if !demands.is_empty() {
                        self.demands.insert(current, demands);
                    }
                }
            }
        };
        for step in steps.into_iter().rev() {
            rest = self.bank.then(step, rest);
            self.heads.set(step.from, Some(rest));
        }
        Ok(rest)
    }

    /// Evaluates the arguments of `call` until a rule rewrites it.
    fn step(&mut self, call: Id) -> Tried<Comparison> {
        let program = self.program.clone();
        let mut living: Vec<&Rule> = program.rules(self.bank.root(call)).iter().collect();
        let (mut demands, mut wants) = (Vec::new(), Vec::new());
        loop {
            wants.clear();
            let mut at = 0;
            while let Some(&rule) = living.get(at) {
                let before = wants.len();
                let may_match =
                    self.inspect(&rule.lhs, call, |term, symbol| wants.push((term, symbol, at)));
                if may_match && wants.len() > before {
                    at += 1;
                    continue;
                } else if may_match {
                    match self.apply(rule, call)? {
                        Err(more) => demands.extend(more),
                        step => return Ok(step),
                    }
                }
                wants.truncate(before);
                living.remove(at);
            }
            let count = |term: Id| wants.iter().filter(|want| want.0 == term).count();
            let most =
                wants.iter().take(8).rev().map(|want| want.0).max_by_key(|&term| count(term));
            let Some(needed) = most else { return Ok(Err(demands)) };
            let Some(Equality { to: waiting, .. }) = self.known_head(needed) else {
                self.head(needed)?;
                continue;
            };
            wants.retain(|want| want.0 == needed);
            let more = match (self.bank.as_var(waiting), self.demands.get(&waiting)) {
                (Some(var), _) => wants.iter().map(|it| Demand::Constructor(var, it.1)).collect(),
                (_, Some(more)) => more.clone(),
                // A later rule has compared it with another argument, and so evaluated it.
                (None, None) => continue,
            };
            for demand in more {
                if !demands.contains(&demand) {
                    demands.push(demand);
                }
            }
            wants.dedup_by_key(|want| want.2);
            wants.iter().rev().for_each(|want| _ = living.remove(want.2));
        }
    }

    /// Whether `call` may yet match `pattern`. Reports each subterm whose root is still unknown,
    /// with the symbol that the pattern has there.
    fn inspect(&mut self, pattern: &Term, call: Id, mut want: impl FnMut(Id, Symbol)) -> bool {
        let mut pending: Vec<Id> = self.bank.args(call).iter().rev().copied().collect();
        let mut at = 1;
        while let Some(term) = pending.pop() {
            self.bank.work += 2;
            let cell = pattern[at];
            at += cell.size();
            let Some(symbol) = cell.as_symbol() else { continue };
            match self.known_head(term).map(|head| head.to) {
                Some(head) if self.bank.root(head) == Some(symbol) => {
                    at -= cell.size() - 1;
                    pending.extend(self.bank.args(head).iter().rev());
                }
                Some(head)
                    if self.bank.root(head).is_some() && !self.demands.contains_key(&head) =>
                {
                    return false;
                }
                _ => want(term, symbol),
            }
        }
        true
    }

    /// Rewrites a call whose arguments have been evaluated as far as the rule looks.
    fn apply(&mut self, rule: &Rule, call: Id) -> Tried<Comparison> {
        let (mut values, agreed) = (vec![None; rule.lhs.var_bound() as usize], self.agreed);
        let exposed = self.expose(&rule.lhs, call, &mut values)?;
        self.agreed = agreed;
        Ok(exposed.map(|exposed| {
            let result = self.bank.instantiate(&rule.rhs, &values);
            let step = self.bank.instance(exposed.to, result, rule.citation);
            self.bank.then(exposed, step)
        }))
    }

    /// From `term`, which has the root of `pattern`, to an instance of it.
    fn expose(&mut self, pattern: &Term, term: Id, values: &mut [Option<Id>]) -> Tried<Comparison> {
        let mut parts = Vec::new();
        for (at, pattern) in pattern.args().enumerate() {
            let arg = self.bank.args(term)[at];
            let part = match pattern.as_var().map(|var| &mut values[var.index()]) {
                Some(Some(value)) => self.compare(arg, *value)?,
                Some(value) => {
                    let part = self.refresh(arg, REFRESH_DEPTH)?;
                    *value = Some(part.to);
                    Ok(part)
                }
                None => {
                    let head = self.head(arg)?;
                    let inner = self.descend(|machine| machine.expose(pattern, head.to, values))?;
                    inner.map(|inner| self.bank.then(head, inner))
                }
            };
            match part {
                Ok(part) => parts.push(part),
                open => return Ok(open),
            }
        }
        Ok(Ok(self.bank.congruence(term, parts)))
    }

    /// Puts values in place of the calls that have been evaluated, so that terms stay small.
    fn refresh(&mut self, term: Id, depth: u32) -> Tried<Equality> {
        let head = self.known_head(term).filter(|head| head.reason.is_some() || depth > 0);
        let Some(head) = head.filter(|head| !self.bank.args(head.to).is_empty()) else {
            return Ok(head.unwrap_or(Equality::same(term)));
        };
        if !self.program.rules(self.bank.root(head.to)).is_empty() {
            return Ok(head);
        }
        let is_call = head.reason.is_some();
        if is_call {
            // The value of a stream may hold its own call.
            self.heads.set(term, None);
        }
        let (depth, mut parts) = (if is_call { REFRESH_DEPTH } else { depth - 1 }, Vec::new());
        for at in 0..self.bank.args(head.to).len() {
            let arg = self.bank.args(head.to)[at];
            parts.push(self.descend(|machine| machine.refresh(arg, depth))?);
        }
        let inner = self.bank.congruence(head.to, parts);
        let whole = self.bank.then(head, inner);
        if is_call {
            self.heads.set(term, Some(whole));
        }
        Ok(whole)
    }
}
