//! The active set: the clauses that have been kept, and the indexes over them.

use std::ops::RangeInclusive;

use hashbrown::HashMap;
use unfail_index::{Cursor, MatchTree, Relation, ShallowTree};
use unfail_order::Order;
use unfail_term::{Signature, Sort, Term, TermExt};

use crate::derivations::Derivations;
use crate::fact::{Fact, FactId, Origin};
use crate::rewriting::{Orientation, RewriteSystem, Rule};
use crate::subsumption::Subsumers;
use crate::trace::Redundancy;

/// The identity of a kept clause. It outlasts Composition, so the pairs of a rule stay valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot(pub u32);

/// A side of `inner` unified with the subterm of `outer` at `position`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Overlap {
    pub outer: Slot,
    pub position: u32,
    pub inner: Slot,
    pub reversed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Waiting,
    Given,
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
    pub surprisal: u32,
    /// How many clauses had been given, this one included; 0 while it waits.
    pub given_at: u32,
}

/// An instance is at least as large as its pattern, so subterms are ranked by size.
pub(crate) fn size_rank(term: &Term) -> u8 {
    (term.len() / 2).min(12) as u8
}

/// The subterms that an equation may overlap, with their positions.
fn targets(fact: &Fact, both_sides: bool) -> impl Iterator<Item = (usize, &Term)> {
    let (lhs, rhs) = fact.directed(false);
    let end = lhs.len() + if both_sides { rhs.len() } else { 0 };
    fact.cells[..end].subterms().filter(|(_, subterm)| !subterm[0].is_var())
}

/// The sides that may overlap a subterm. A variable as a left side has rewritten every term of its
/// sort, and overlaps nothing.
fn sources(fact: &Fact, both_sides: bool) -> impl Iterator<Item = (bool, &Term)> {
    let directions = [false, true]
        .into_iter()
        .filter(move |&reversed| fact.is_unit() && (both_sides || !reversed));
    directions
        .map(|reversed| (reversed, fact.directed(reversed).0))
        .filter(|(_, side)| !side[0].is_var())
}

#[derive(Clone, Debug)]
pub(crate) struct Active {
    pub facts: Derivations,
    entries: Vec<Entry>,
    system: RewriteSystem,
    /// The unorientable equations.
    equations: Subsumers,
    /// The clauses with conditions, by the number of conditions and the sort of the conclusion.
    conditionals: HashMap<(u32, Option<Sort>), MatchTree<FactId>>,
    /// Every subterm of every kept clause.
    subterms: ShallowTree<(FactId, u32)>,
    /// The subterms of given clauses that an equation may overlap.
    into: ShallowTree<(Slot, u32)>,
    /// The sides of given equations that may overlap a subterm.
    from: ShallowTree<(Slot, bool)>,
    /// The slot that each fact fills or has filled, and whether it still does.
    owners: Vec<Option<(Slot, bool)>>,
    /// The cells of the kept facts, and of those removed but still indexed.
    live_cells: usize,
    stale_cells: usize,
}

impl Active {
    pub fn new(order: Order, signature: &Signature, facts: Derivations) -> Active {
        Active {
            facts,
            entries: Vec::new(),
            system: RewriteSystem::new(order, signature),
            equations: Subsumers::default(),
            conditionals: HashMap::new(),
            subterms: ShallowTree::default(),
            into: ShallowTree::default(),
            from: ShallowTree::default(),
            owners: Vec::new(),
            live_cells: 0,
            stale_cells: 0,
        }
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> usize {
        self.facts.bytes()
            + 2 * size_of::<Entry>() * self.facts.len()
            + 90 * self.live_cells
            + 45 * self.stale_cells
    }

    #[inline]
    pub fn system(&self) -> &RewriteSystem {
        &self.system
    }

    #[inline]
    pub fn order(&self) -> &Order {
        &self.system.order
    }

    #[inline]
    pub fn equations(&self) -> &Subsumers {
        &self.equations
    }

    #[inline]
    pub fn entry(&self, slot: Slot) -> &Entry {
        &self.entries[slot.0 as usize]
    }

    fn entry_mut(&mut self, slot: Slot) -> &mut Entry {
        &mut self.entries[slot.0 as usize]
    }

    #[inline]
    pub fn fact(&self, slot: Slot) -> &Fact {
        &self.facts[self.entry(slot).fact]
    }

    #[inline]
    pub fn owner(&self, fact: FactId) -> Option<Slot> {
        self.owners[fact.index()].filter(|&(_, is_current)| is_current).map(|(slot, _)| slot)
    }

    pub fn slot_of(&self, fact: FactId) -> Option<Slot> {
        self.owners.get(fact.index())?.map(|(slot, _)| slot)
    }

    #[inline]
    pub fn is_given(&self, slot: Slot) -> bool {
        self.entry(slot).stage == Stage::Given
    }

    /// Every slot that was ever filled, oldest first.
    pub fn slots(&self) -> impl DoubleEndedIterator<Item = Slot> + ExactSizeIterator + use<> {
        (0..self.entries.len() as u32).map(Slot)
    }

    pub fn living(&self) -> impl Iterator<Item = Slot> {
        self.slots().filter(|&slot| self.entry(slot).stage != Stage::Dead)
    }

    /// The clause of a slot, to be edited.
    pub fn copy(&self, slot: Slot) -> Fact {
        self.fact(slot).derive(self.fact(slot).cells.clone(), Origin::Fact(self.entry(slot).fact))
    }

    /// Whether an axiom with conditions was ever kept.
    pub fn has_conditional_axioms(&self) -> bool {
        self.conditionals.keys().any(|(_, sort)| sort.is_some())
    }

    /// Whether a clause with conditions is an instance of a kept one, literal for literal.
    pub fn subsumes_conditional(&self, fact: &Fact, cursor: &mut Cursor) -> bool {
        let same_shape = self.conditionals.get(&(fact.conditions, fact.sort));
        same_shape.is_some_and(|tree| tree.find(&fact.cells, cursor, |_, _| true).is_some())
    }

    /// Reports each place outside `except` that may hold an instance of `pattern`. Returns how many
    /// entries of the index it looked at.
    pub fn possible_instances(
        &self,
        pattern: &Term,
        except: Slot,
        mut report: impl FnMut(Slot, &Fact, usize),
    ) -> u64 {
        self.subterms.search(
            pattern,
            Relation::Instance,
            size_rank(pattern)..=u8::MAX,
            |(id, at)| {
                if let Some(slot) = self.owner(id).filter(|&slot| slot != except) {
                    report(slot, &self.facts[id], at as usize);
                }
            },
        )
    }

    /// Lists where `given` may overlap with itself and with the clauses of these ranks that were
    /// given before it. Returns how many entries of the indexes it looked at.
    pub fn list_overlaps(
        &self,
        given: Slot,
        both_sides: bool,
        ranks: RangeInclusive<u8>,
        overlaps: &mut Vec<Overlap>,
    ) -> u64 {
        let (given_at, mut looked) = (self.entry(given).given_at, 0);
        let is_partner = |slot| self.is_given(slot) && self.entry(slot).given_at <= given_at;
        for (reversed, side) in sources(self.fact(given), both_sides) {
            let report = |(outer, position)| {
                let overlap = Overlap { outer, position, inner: given, reversed };
                overlaps.extend((outer != given && is_partner(outer)).then_some(overlap));
            };
            looked += self.into.search(side, Relation::Unifiable, ranks.clone(), report);
        }
        for (position, subterm) in targets(self.fact(given), both_sides) {
            let report = |(inner, reversed)| {
                let overlap = Overlap { outer: given, position: position as u32, inner, reversed };
                overlaps.extend(is_partner(inner).then_some(overlap));
            };
            looked += self.from.search(subterm, Relation::Unifiable, ranks.clone(), report);
        }
        looked
    }

    /// Indexes a waiting clause for overlaps, and returns how many subterms it has for them.
    pub fn give(&mut self, given: Slot, given_at: u32, rank: u8, both_sides: bool) -> usize {
        let entry = &mut self.entries[given.0 as usize];
        (entry.stage, entry.given_at) = (Stage::Given, given_at);
        let fact = &self.facts[entry.fact];
        for (reversed, side) in sources(fact, both_sides) {
            self.from.insert(side, rank, (given, reversed));
        }
        for (position, subterm) in targets(fact, both_sides) {
            // Two equations that overlap at their roots are found once, from the later one.
            if !fact.is_unit() || position != 0 && position != fact.cells[0].size() {
                self.into.insert(subterm, rank, (given, position as u32));
            }
        }
        targets(fact, both_sides).count()
    }

    pub fn lower_score(&mut self, slot: Slot, score: u32) {
        self.entry_mut(slot).score = self.entry(slot).score.min(score);
    }

    pub fn set_surprisal(&mut self, slot: Slot, surprisal: u32) {
        self.entry_mut(slot).surprisal = surprisal;
    }

    /// Keeps a fact whose variables are numbered in order. It waits.
    pub fn insert(&mut self, fact: FactId, orientation: Orientation, score: u32) -> Slot {
        let vars = self.facts[fact].cells.var_bound();
        self.entries.push(Entry {
            fact,
            orientation,
            stage: Stage::Waiting,
            score,
            vars,
            surprisal: 0,
            given_at: 0,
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

    pub fn delete(&mut self, slot: Slot, reason: Redundancy) {
        self.facts.note_deletion(&self.copy(slot), reason);
        self.remove(slot);
    }

    pub fn remove(&mut self, slot: Slot) {
        self.entry_mut(slot).stage = Stage::Dead;
        self.unindex(slot);
    }

    /// The rules that a slot stands for. None leads to a variable that it has not matched.
    pub fn rules(&self, slot: Slot) -> Vec<Rule> {
        let (Entry { fact: id, orientation, .. }, fact) = (*self.entry(slot), self.fact(slot));
        let directions = orientation.directions().iter().filter(|_| fact.is_unit());
        let mut rules: Vec<Rule> = directions
            .map(|&reversed| Rule::new(id, fact, reversed, orientation, &self.system.order))
            .collect();
        rules.retain(|rule| rule.rhs.var_bound() <= rule.lhs.var_bound());
        rules.dedup_by(|a, b| a.lhs == b.lhs && a.rhs == b.rhs);
        rules
    }

    fn index(&mut self, slot: Slot) {
        let Entry { fact: id, orientation, .. } = *self.entry(slot);
        self.rules(slot).into_iter().for_each(|rule| self.system.insert(rule));
        let fact = &self.facts[id];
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
        self.owners.resize(self.facts.len(), None);
        self.owners[id.index()] = Some((slot, true));
        self.live_cells += fact.cells.len();
    }

    fn unindex(&mut self, slot: Slot) {
        let Entry { fact: id, orientation, .. } = *self.entry(slot);
        let fact = &self.facts[id];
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
            let overlaps = |slot: Slot| self.entries[slot.0 as usize].stage == Stage::Given;
            self.subterms.retain(|(fact, _)| matches!(self.owners[fact.index()], Some((_, true))));
            self.into.retain(|(slot, _)| overlaps(slot));
            self.from.retain(|(slot, _)| overlaps(slot));
            self.stale_cells = 0;
        }
    }
}
