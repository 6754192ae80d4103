//! The clauses that have been kept, and the indexes over them.

use hashbrown::HashMap;
use unfail_index::{MatchTree, ShallowTree};
use unfail_order::Order;
use unfail_term::{Signature, Sort, Term, TermExt};

use crate::fact::{Fact, FactId};
use crate::redundancy::Subsumers;
use crate::replay::ancestors;
use crate::rewriting::{Orientation, RewriteSystem, Rule};

/// The identity of a kept clause. It outlasts Composition, so the pairs of a rule stay valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Waiting,
    Active,
    /// Found redundant after it was kept: it rewrites, and no longer overlaps.
    Retired,
    Dead,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub fact: FactId,
    /// Of the equation, or of the first condition.
    pub orientation: Orientation,
    pub stage: Stage,
    pub score: u32,
    pub vars: u32,
    /// How unlikely the network finds the clause, in thousandths.
    pub doubt: u32,
    /// How many clauses had been given, this one included; 0 while it waits.
    pub given_at: u32,
    /// Two clauses are overlapped when the search reaches the sum of their delays.
    pub delay: u32,
}

/// An instance is at least as large as its pattern, so subterms are ranked by size.
pub(crate) fn size_rank(term: &Term) -> u8 {
    (term.len() / 2).min(12) as u8
}

#[derive(Clone, Debug)]
pub(crate) struct Kept {
    pub facts: Vec<Fact>,
    pub entries: Vec<Entry>,
    pub system: RewriteSystem,
    /// The unorientable equations.
    pub equations: Subsumers,
    /// The clauses with conditions, by the number of conditions and the sort of the conclusion.
    pub conditionals: HashMap<(u32, Option<Sort>), MatchTree<FactId>>,
    /// Every subterm of every kept clause.
    pub subterms: ShallowTree<(FactId, u32)>,
    /// The subterms of active clauses that an equation may overlap.
    pub into: ShallowTree<(Slot, u32)>,
    /// The sides of active equations that may overlap a subterm.
    pub from: ShallowTree<(Slot, bool)>,
    /// The slot that each fact fills or has filled, and whether it still does.
    owners: Vec<Option<(Slot, bool)>>,
    /// The cells of all facts, of the kept ones, and of those removed but still indexed.
    recorded_cells: usize,
    live_cells: usize,
    stale_cells: usize,
}

impl Kept {
    pub fn new(order: Order, signature: &Signature) -> Kept {
        let (facts, entries, equations, conditionals, subterms, into, from, owners) =
            Default::default();
        let system = RewriteSystem::new(order, signature);
        let (recorded_cells, live_cells, stale_cells) = (0, 0, 0);
        Kept {
            facts,
            entries,
            system,
            equations,
            conditionals,
            subterms,
            into,
            from,
            owners,
            recorded_cells,
            live_cells,
            stale_cells,
        }
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> usize {
        let per_fact = 2 * size_of::<Fact>() + 2 * size_of::<Entry>();
        self.facts.len() * per_fact
            + 12 * self.recorded_cells
            + 90 * self.live_cells
            + 45 * self.stale_cells
    }

    #[inline]
    pub fn entry(&self, slot: Slot) -> &Entry {
        &self.entries[slot.0 as usize]
    }

    pub fn entry_mut(&mut self, slot: Slot) -> &mut Entry {
        &mut self.entries[slot.0 as usize]
    }

    #[inline]
    pub fn fact(&self, slot: Slot) -> &Fact {
        &self.facts[self.entry(slot).fact.index()]
    }

    #[inline]
    pub fn owner(&self, fact: FactId) -> Option<Slot> {
        self.owners[fact.index()].filter(|&(_, is_current)| is_current).map(|(slot, _)| slot)
    }

    pub fn slot_of(&self, fact: FactId) -> Option<Slot> {
        self.owners[fact.index()].map(|(slot, _)| slot)
    }

    #[inline]
    pub fn overlaps(&self, slot: Slot) -> bool {
        self.entry(slot).stage == Stage::Active
    }

    pub fn living(&self) -> impl Iterator<Item = Slot> {
        (0..self.entries.len() as u32)
            .map(Slot)
            .filter(|&slot| self.entry(slot).stage != Stage::Dead)
    }

    pub fn record(&mut self, fact: Fact) -> FactId {
        self.recorded_cells += fact.cells.capacity() + 2 * fact.edits.capacity();
        self.facts.push(fact);
        self.owners.push(None);
        FactId(self.facts.len() as u32 - 1)
    }

    /// Empties the facts that no proof can cite any more.
    pub fn forget_all_but(&mut self, roots: &[FactId]) {
        let needed = ancestors(&|id| &self.facts[id.index()], roots);
        let mut needed = needed.into_iter().peekable();
        for (index, fact) in self.facts.iter_mut().enumerate() {
            if needed.next_if(|id| id.index() == index).is_none() {
                self.recorded_cells -= fact.cells.capacity() + 2 * fact.edits.capacity();
                (fact.cells, fact.edits) = (Vec::new(), Vec::new());
            }
        }
    }

    /// Keeps a fact whose variables are numbered in order. It waits.
    pub fn insert(&mut self, fact: FactId, orientation: Orientation, score: u32) -> Slot {
        let vars = self.facts[fact.index()].cells.var_bound();
        self.entries.push(Entry {
            fact,
            orientation,
            stage: Stage::Waiting,
            score,
            vars,
            doubt: 0,
            given_at: 0,
            delay: 0,
        });
        let slot = Slot(self.entries.len() as u32 - 1);
        self.index(slot);
        slot
    }

    /// Puts a rule with the same left side into a slot.
    pub fn replace(&mut self, slot: Slot, fact: FactId) {
        self.unindex(slot);
        if self.entry(slot).stage == Stage::Retired {
            self.system.retired.insert(fact);
        }
        self.entry_mut(slot).fact = fact;
        self.index(slot);
    }

    pub fn retire(&mut self, slot: Slot) {
        self.entry_mut(slot).stage = Stage::Retired;
        self.system.retired.insert(self.entry(slot).fact);
    }

    pub fn remove(&mut self, slot: Slot) {
        self.entry_mut(slot).stage = Stage::Dead;
        self.unindex(slot);
    }

    /// The rules that a slot stands for.
    pub fn rules(&self, slot: Slot) -> Vec<Rule> {
        let (Entry { fact: id, orientation, .. }, fact) = (*self.entry(slot), self.fact(slot));
        let directions = orientation.directions().iter().filter(|_| fact.is_unit());
        let mut rules: Vec<Rule> = directions
            .map(|&reversed| Rule::new(id, fact, reversed, orientation, &self.system.order))
            .collect();
        rules.dedup_by(|a, b| a.lhs == b.lhs && a.rhs == b.rhs);
        rules
    }

    fn index(&mut self, slot: Slot) {
        let Entry { fact: id, orientation, .. } = *self.entry(slot);
        self.rules(slot).into_iter().for_each(|rule| self.system.insert(rule));
        let fact = &self.facts[id.index()];
        if !fact.is_unit() {
            self.conditionals
                .entry((fact.conditions, fact.sort))
                .or_default()
                .insert(&fact.cells, id);
        } else if orientation == Orientation::None {
            self.equations.insert(&fact.cells, fact.sort, Some(id));
        }
        for (position, subterm) in fact.cells.subterms().filter(|(_, term)| !term[0].is_var()) {
            self.subterms.insert(subterm, size_rank(subterm), (id, position as u32));
        }
        self.owners[id.index()] = Some((slot, true));
        self.live_cells += fact.cells.len();
    }

    fn unindex(&mut self, slot: Slot) {
        let Entry { fact: id, orientation, .. } = *self.entry(slot);
        let fact = &self.facts[id.index()];
        if fact.is_unit() {
            self.system.remove(id, fact, orientation);
            if orientation == Orientation::None {
                self.equations.remove(&fact.cells, id);
            }
        } else if let Some(tree) = self.conditionals.get_mut(&(fact.conditions, fact.sort)) {
            tree.remove(&fact.cells, |&other| other == id);
        }
        self.owners[id.index()] = Some((slot, false));
        self.live_cells -= fact.cells.len();
        self.stale_cells += fact.cells.len();
        // Searches skip stale entries, which are swept out once they are a good share.
        if self.stale_cells > 1000 + self.live_cells / 3 {
            let overlaps = |slot: Slot| self.entries[slot.0 as usize].stage == Stage::Active;
            self.subterms.retain(|(fact, _)| matches!(self.owners[fact.index()], Some((_, true))));
            self.into.retain(|(slot, _)| overlaps(slot));
            self.from.retain(|(slot, _)| overlaps(slot));
            self.stale_cells = 0;
        }
    }
}
