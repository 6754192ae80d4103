//! Deciding a goal from ground equations, by congruence closure with the proof forest of
//! Nieuwenhuis and Oliveras.

use hashbrown::HashMap;
use unfail_term::{Deadline, Symbol};

use super::bank::{Bank, Equality, Id, Memo};
use super::fuel::{Fuel, Fuelled, Halt, Tried};
use super::{Procedure, Setting, Turn};

/// An edge of the forest. Without an axiom, the terms' arguments are equal.
#[derive(Clone, Copy)]
struct Edge {
    to: Id,
    axiom: Option<Equality>,
}

pub(super) struct Closure {
    bank: Bank,
    fuel: Fuel,
    /// The goals, with the sides of their conditions.
    goals: Vec<(usize, Vec<[Id; 2]>)>,
    pending: Vec<(Id, Edge)>,
    /// For each term its representative, and for that the class and the terms that use it.
    class: Vec<Id>,
    members: Vec<Vec<Id>>,
    users: Vec<Vec<Id>>,
    signatures: HashMap<(Option<Symbol>, Vec<Id>), Id>,
    forest: Memo<Edge>,
    /// The proofs of edges, by the terms that they leave.
    explained: Memo<Equality>,
}

impl Fuelled for Closure {
    fn parts(&mut self) -> (&mut Fuel, &mut Bank) {
        (&mut self.fuel, &mut self.bank)
    }
}

impl Closure {
    pub fn new(setting: &Setting) -> Closure {
        let (mut bank, mut pending) = (Bank::default(), Vec::new());
        for (equation, citation) in super::axioms(&setting.prepared).filter(|it| it.0.is_ground()) {
            let [from, to] = equation.sides().map(|side| bank.insert(side));
            pending.push((from, Edge { to, axiom: Some(bank.instance(from, to, citation)) }));
        }
        let sides = |goal: usize| {
            let conditions = setting.prepared.clauses[goal].conditions.iter();
            (goal, conditions.map(|it| it.sides().map(|side| bank.insert(side))).collect())
        };
        let goals = setting.goals().filter(|_| !pending.is_empty()).map(sides).collect();
        let class: Vec<Id> = (0..bank.len() as u32).map(Id).collect();
        let mut users = vec![Vec::new(); class.len()];
        for &term in &class {
            bank.args(term).iter().for_each(|arg| users[arg.index()].push(term));
        }
        users.iter_mut().for_each(Vec::dedup);
        let members = class.iter().map(|&term| vec![term]).collect();
        let signature = |&term: &Id| ((bank.root(term), bank.args(term).to_vec()), term);
        let signatures = class.iter().map(signature).collect();
        let (forest, explained, fuel) = (Memo::default(), Memo::default(), Fuel::none());
        Closure { bank, fuel, goals, pending, class, members, users, signatures, forest, explained }
    }

    fn merge(&mut self, mut from: Id, mut edge: Edge) {
        let size = |term: Id| self.members[self.class[term.index()].index()].len();
        if size(from) > size(edge.to) {
            std::mem::swap(&mut from, &mut edge.to);
        }
        let [small, large] = [from, edge.to].map(|term| self.class[term.index()]);
        if small == large {
            return;
        }
        // The path from `from` to its root is turned round, so that it can take the new edge.
        loop {
            let old = self.forest.get(from);
            self.forest.set(from, Some(edge));
            let Some(old) = old else { break };
            (from, edge) = (old.to, Edge { to: from, ..old });
        }
        let members = std::mem::take(&mut self.members[small.index()]);
        members.iter().for_each(|member| self.class[member.index()] = large);
        self.bank.work += 10 + members.len() as u64;
        self.members[large.index()].extend(members);
        for user in std::mem::take(&mut self.users[small.index()]) {
            let args = self.bank.args(user).iter().map(|arg| self.class[arg.index()]).collect();
            self.bank.work += 12 + self.bank.args(user).len() as u64;
            let twin = *self.signatures.entry((self.bank.root(user), args)).or_insert(user);
            if twin != user {
                self.pending.push((user, Edge { to: twin, axiom: None }));
            }
            self.users[large.index()].push(user);
        }
    }

    /// The proof that two terms of one class are equal.
    fn explain(&mut self, s: Id, t: Id) -> Tried<Equality> {
        let path =
            |term| std::iter::successors(Some(term), |&term| Some(self.forest.get(term)?.to));
        let mut paths = [s, t].map(|term| path(term).collect::<Vec<_>>());
        self.bank.work += (paths[0].len() + paths[1].len()) as u64;
        while !paths[0].is_empty() && paths[0].last() == paths[1].last() {
            paths.iter_mut().for_each(|path| _ = path.pop());
        }
        let mut halves = [s, t].map(Equality::same);
        for (half, path) in halves.iter_mut().zip(paths) {
            for term in path {
                let step = self.descend(|it| it.explain_edge(term))?;
                *half = self.bank.then(*half, step);
            }
        }
        Ok(self.bank.meet(halves[0], halves[1]))
    }

    fn explain_edge(&mut self, from: Id) -> Tried<Equality> {
        let proof = match (self.explained.get(from), self.forest.get(from)) {
            (Some(known), _) => known,
            (_, None) => Equality::same(from),
            (_, Some(Edge { axiom: Some(axiom), .. })) if axiom.from == from => axiom,
            (_, Some(Edge { axiom: Some(axiom), .. })) => self.bank.symmetry(axiom),
            (_, Some(Edge { to, .. })) => {
                let pairs: Vec<_> =
                    self.bank.args(from).iter().copied().zip(self.bank.args(to).to_vec()).collect();
                let parts =
                    pairs.into_iter().map(|(s, t)| self.explain(s, t)).collect::<Tried<_>>()?;
                self.bank.congruence(from, parts)
            }
        };
        self.explained.set(from, Some(proof));
        Ok(proof)
    }
}

impl Procedure for Closure {
    fn advance(&mut self, setting: &Setting, deadline: &Deadline) -> Turn {
        if let Some((from, edge)) = self.pending.pop() {
            self.merge(from, edge);
            return Turn::Unfinished;
        }
        let holds = |&[s, t]: &[Id; 2]| self.class[s.index()] == self.class[t.index()];
        let Some((goal, sides)) = self.goals.iter().find(|goal| goal.1.iter().all(holds)).cloned()
        else {
            return Turn::Finished;
        };
        self.fuel = Fuel::new(u64::MAX, setting.bytes, deadline);
        let proofs: Tried<Vec<_>> = sides.into_iter().map(|[s, t]| self.explain(s, t)).collect();
        match proofs.and_then(|it| setting.writer(&self.bank, &[], deadline).refutation(goal, &it))
        {
            Ok(proof) => Turn::Refuted(proof),
            Err(Halt::Deadline) => Turn::Unfinished,
            Err(_) => Turn::Finished,
        }
    }

    fn work(&self) -> u64 {
        self.bank.work
    }
}
