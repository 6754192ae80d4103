//! Deciding a goal by the normal forms of its algebra: unfold definitions, multiply out, cancel,
//! and sort each sum by merging its halves, which takes about n log n steps.

use std::collections::VecDeque;
use std::sync::Arc;

use unfail_term::{Deadline, Symbol};

use super::bank::{Bank, Citation, Equality, Id, Memo, Rule};
use super::fuel::{Fuel, Fuelled, Halt, Tried};
use super::laws::{Laws, Operation};
use super::{FIRST_TRY, Procedure, Setting, Turn};

/// A smaller term is merged as it is bracketed.
const BALANCED_SIZE: usize = 30;

pub(super) struct NormalForms {
    laws: Arc<Laws>,
    bank: Bank,
    fuel: Fuel,
    known: Memo<Equality>,
    /// A goal, and the work for the next try.
    tries: VecDeque<(usize, u64)>,
}

impl Fuelled for NormalForms {
    fn parts(&mut self) -> (&mut Fuel, &mut Bank) {
        (&mut self.fuel, &mut self.bank)
    }
}

impl NormalForms {
    pub fn new(setting: &Setting) -> NormalForms {
        let laws = Arc::new(Laws::new(&setting.prepared));
        let goals = setting.goals().filter(|_| !laws.operations.is_empty());
        let tries = goals.map(|goal| (goal, FIRST_TRY)).collect();
        NormalForms {
            laws,
            bank: Bank::default(),
            fuel: Fuel::none(),
            known: Memo::default(),
            tries,
        }
    }

    fn normalize(&mut self, term: Id) -> Tried<Equality> {
        if let Some(known) = self.known.get(term) {
            return Ok(known);
        }
        let mut proof = Equality::same(term);
        while let Some(rotation) = self.rotation(proof.to) {
            self.fuel.check(&mut self.bank)?;
            proof = self.bank.then(proof, rotation);
        }
        let mut parts = Vec::new();
        for arg in self.bank.args(proof.to).to_vec() {
            parts.push(self.descend(|it| it.normalize(arg))?);
        }
        let inner = self.bank.congruence(proof.to, parts);
        let last = self.reduce(inner.to)?;
        let proof =
            [inner, last].into_iter().fold(proof, |proof, next| self.bank.then(proof, next));
        self.known.set(term, Some(proof));
        Ok(proof)
    }

    /// The arguments of `term`, if it is an application of `symbol`.
    fn halves(&self, term: Id, symbol: Symbol) -> Option<[Id; 2]> {
        (self.bank.root(term) == Some(symbol)).then(|| self.bank.args(term).try_into().ok())?
    }

    /// Moves brackets to lift a part that outweighs its uncle, as in a weight-balanced tree.
    fn rotation(&mut self, term: Id) -> Option<Equality> {
        let root = self.bank.root(term).filter(|_| self.bank.size(term) > BALANCED_SIZE)?;
        let citation = self.laws.operations.get(&root)?.associate.as_ref()?.citation;
        let halves = self.halves(term, root)?;
        let heavy = usize::from(self.bank.size(halves[1]) > self.bank.size(halves[0]));
        let open = |term| self.halves(term, root).filter(|_| self.known.get(term).is_none());
        let outweighs = |part| self.bank.size(part) / 2 > self.bank.size(halves[1 - heavy]);
        let children = open(halves[heavy])?;
        if outweighs(children[heavy]) {
            return self.rotate(term, heavy, citation);
        }
        open(children[1 - heavy]).filter(|_| outweighs(children[1 - heavy]))?;
        let mut parts = halves.map(Equality::same);
        parts[heavy] = self.rotate(halves[heavy], 1 - heavy, citation)?;
        let first = self.bank.congruence(term, parts.into());
        let second = self.rotate(first.to, heavy, citation)?;
        Some(self.bank.then(first, second))
    }

    /// Opens the brackets around one argument, by associativity.
    fn rotate(&mut self, term: Id, side: usize, citation: Citation) -> Option<Equality> {
        let root = self.bank.root(term)?;
        let [left, right] = self.halves(term, root)?;
        let [first, second] = self.halves([left, right][side], root)?;
        let args = match side {
            0 => [first, self.bank.app(root, &[second, right])],
            _ => [self.bank.app(root, &[left, first]), second],
        };
        let (result, reversed) = (self.bank.app(root, &args), citation.reversed != (side == 1));
        Some(self.bank.instance(term, result, Citation { reversed, ..citation }))
    }

    /// Normalises a term whose arguments are normal.
    fn reduce(&mut self, term: Id) -> Tried<Equality> {
        if let Some(known) = self.known.get(term) {
            return Ok(known);
        }
        let (laws, root) = (self.laws.clone(), self.bank.root(term));
        let mut rules = root.and_then(|root| laws.rules.get(&root)).into_iter().flatten();
        let operation = root.and_then(|root| Some((root, laws.operations.get(&root)?)));
        let proof = if let Some(step) = rules.find_map(|rule| self.bank.rewrite(term, rule)) {
            let rest = self.descend(|it| it.normalize(step.to))?;
            self.bank.then(step, rest)
        } else if let Some(rule) =
            operation.and_then(|(root, it)| self.merging_rule(term, root, it))
            && let Some(step) = self.bank.rewrite(term, rule)
            && let &[least, others] = self.bank.args(step.to)
        {
            let parts = vec![Equality::same(least), self.descend(|it| it.reduce(others))?];
            let inner = self.bank.congruence(step.to, parts);
            let last = self.descend(|it| it.reduce(inner.to))?;
            [inner, last].into_iter().fold(step, |proof, next| self.bank.then(proof, next))
        } else {
            Equality::same(term)
        };
        self.known.set(term, Some(proof));
        Ok(proof)
    }

    /// The law that brings the least summand of two sorted sums to the front, if it is not there.
    fn merging_rule<'a>(&self, term: Id, root: Symbol, laws: &'a Operation) -> Option<&'a Rule> {
        let halves = self.halves(term, root)?;
        let sums = halves.map(|half| self.halves(half, root).filter(|_| laws.associate.is_some()));
        // A summand stands next to its inverse.
        let key = |side: usize| {
            let first = sums[side].map_or(halves[side], |[first, _]| first);
            let is_inverse = laws.inverse.is_some() && self.bank.root(first) == laws.inverse;
            (if is_inverse { self.bank.args(first)[0] } else { first }, is_inverse)
        };
        match laws.commute.is_some() && key(1) < key(0) {
            true if sums[1].is_some() => laws.exchange.as_ref(),
            true => laws.commute.as_ref(),
            false => sums[0].and(laws.associate.as_ref()),
        }
    }

    fn decide(&mut self, goal: usize, setting: &Setting, deadline: &Deadline) -> Tried<Turn> {
        let mut proofs = Vec::new();
        for condition in &setting.prepared.clauses[goal].conditions {
            let [s, t] = condition.sides().map(|side| self.bank.insert(side));
            let (left, right) = (self.normalize(s)?, self.normalize(t)?);
            if left.to != right.to {
                return Ok(Turn::Unfinished);
            }
            proofs.push(self.bank.meet(left, right));
        }
        let writer = setting.writer(&self.bank, &self.laws.lemmas, deadline);
        writer.refutation(goal, &proofs).map(Turn::Refuted)
    }
}

impl Procedure for NormalForms {
    fn advance(&mut self, setting: &Setting, deadline: &Deadline) -> Turn {
        let Some((goal, work)) = self.tries.pop_front() else { return Turn::Finished };
        self.fuel = Fuel::new(self.bank.work + work, setting.bytes, deadline);
        match self.decide(goal, setting, deadline) {
            Ok(turn) => return turn,
            Err(Halt::Space) => {}
            Err(Halt::Work) => self.tries.push_back((goal, 2 * work)),
            Err(Halt::Deadline) => self.tries.push_front((goal, work)),
        }
        Turn::Unfinished
    }

    fn work(&self) -> u64 {
        self.laws.work + self.bank.work
    }
}
