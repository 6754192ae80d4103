//! Veroff's hints: a clause that is like one of the user's, or makes one trivial, goes to the front.
//!
//! Hints only change scores, and each promotes only a few clauses, so selection stays fair.
//! A run rewrites the hints along with its clauses, as many as a share of its work allows. It knows
//! the rest as they were stated, from a table that all runs share.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hashbrown::HashMap;
use unfail_index::{Relation, ShallowTree};
use unfail_term::{Cell, Clause, Term, TermBuf, TermExt, rewrite_at};

use crate::active::{Active, Slot, size_rank};
use crate::cost;
use crate::fact::{Fact, literals, sides, sole_difference};
use crate::laws::{AcSymbols, Laws};
use crate::rewriting::{Mode, Orientation, match_at};
use crate::scratch::Scratch;

/// The scores of promoted clauses are at most this, and those of others seldom are.
const PROMOTED: u32 = 16;
/// How many clauses one form of a hint promotes.
const FORCE: u8 = 2;
/// More hints are rewritten while that has taken less than these ticks and one part in so many.
const FREE_TICKS: u64 = 1_000_000;
const SHARE: u64 = 10;
const ADMITTED_AT_ONCE: usize = 32;

/// A hint, or what it has been rewritten to. One that is done with has no cells.
#[derive(Clone, Debug, Default)]
struct Form {
    cells: TermBuf,
    conditions: u32,
    hint: u32,
}

/// The hints of a problem.
#[derive(Debug, Default)]
pub struct HintSet {
    stated: Vec<Form>,
    keys: HashMap<u64, u32>,
    /// For the statistics only: no run reads it.
    matched: Vec<AtomicBool>,
    counted: usize,
}

impl HintSet {
    /// The clauses are Horn, and none is empty. Those in `uncounted` stay out of the statistics.
    pub fn new(counted: Vec<Clause>, uncounted: impl Iterator<Item = Clause>) -> HintSet {
        let (mut set, mut stack) =
            (HintSet { counted: counted.len(), ..HintSet::default() }, Vec::new());
        for (hint, mut clause) in (0..).zip(counted.into_iter().chain(uncounted)) {
            clause.canonicalize();
            let Fact { cells, conditions, .. } = Fact::input(0, &clause);
            set.keys.insert(key(&cells, conditions, &AcSymbols::default(), &mut stack), hint);
            set.stated.push(Form { cells, conditions, hint });
            set.matched.push(AtomicBool::new(false));
        }
        set
    }

    /// How many hints some run has matched.
    pub fn matched(&self) -> usize {
        self.matched[..self.counted].iter().filter(|is_matched| is_matched.load(Relaxed)).count()
    }
}

/// A hash that ignores the order of sides, of conditions and of AC arguments. It knows a variable
/// by how often it occurs.
fn key(run: &[Cell], conditions: u32, ac: &AcSymbols, stack: &mut Vec<u64>) -> u64 {
    let mut counts = [0u8; 64];
    run.vars().for_each(|var| counts[var.index() % 64] = counts[var.index() % 64].wrapping_add(1));
    let label = |cell: Cell| match cell.as_var() {
        Some(var) => 1 << 32 | u64::from(counts[var.index() % 64]),
        None => cell.head().into(),
    };
    let literal = |(index, (s, t)): (u32, (&Term, &Term))| {
        let [s, t] = [s, t].map(|side| ac.hash(side, label, stack));
        (s.min(t) ^ s.max(t).rotate_left(17)).rotate_left(u32::from(index < conditions))
    };
    (0..).zip(literals(run)).map(literal).fold(0, u64::wrapping_add)
}

/// What one run knows of the hints.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    set: Arc<HintSet>,
    admitted: usize,
    forms: Vec<Form>,
    /// Every subterm of every form, and how many of those belong to forms that are done with.
    subterms: ShallowTree<(u32, u32)>,
    stale: usize,
    /// The hint that each key stands for, and how many clauses it has promoted.
    keys: HashMap<u64, (u32, u8)>,
    /// How many AC symbols were known when the keys were made.
    ac_symbols: usize,
    ticks: u64,
}

impl Hints {
    pub fn new(set: Arc<HintSet>) -> Hints {
        Hints { set, ..Hints::default() }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.set.stated.is_empty()
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> usize {
        60 * self.subterms.len() + 40 * (self.forms.len() + self.keys.len())
    }

    /// The score of a clause that a hint promotes. Small clauses still come first.
    pub fn promote(score: u32) -> u32 {
        (1 + score / 256).min(PROMOTED).min(score)
    }

    /// Whether a clause of this score is an axiom or was promoted, in a run that has hints.
    #[inline]
    pub fn favours(&self, score: u32) -> bool {
        !self.is_empty() && score <= PROMOTED
    }

    /// The key by which a hint that still has force is like the clause, and that hint.
    pub fn find(
        &self,
        run: &[Cell],
        conditions: u32,
        laws: &Laws,
        stack: &mut Vec<u64>,
    ) -> Option<(u64, u32)> {
        let own = key(run, conditions, &laws.ac, stack);
        let stated = || {
            let is_plain = laws.ac.len() == 0;
            let plain =
                if is_plain { own } else { key(run, conditions, &AcSymbols::default(), stack) };
            self.set.keys.get(&plain).map(|&hint| (hint, 0))
        };
        let is_whole = self.admitted == self.set.stated.len();
        let found = self.keys.get(&own).copied().or_else(|| (!is_whole).then(stated)?);
        found.filter(|&(_, uses)| uses < FORCE).map(|(hint, _)| (own, hint))
    }

    /// Promotes a clause that has just been kept, if it is like a hint or makes one trivial.
    pub fn judge(&mut self, new: Slot, active: &mut Active, laws: &Laws, scratch: &mut Scratch) {
        if self.is_empty() {
            return;
        }
        if self.meet(active.fact(new), laws, scratch) | self.rewrite(new, active, laws, scratch) {
            active.lower_score(new, Hints::promote(active.entry(new).score));
        }
        if self.favours(active.entry(new).score) {
            active.set_surprisal(new, 0);
        }
    }

    /// Whether a clause is like a hint, which then loses force.
    fn meet(&mut self, fact: &Fact, laws: &Laws, scratch: &mut Scratch) -> bool {
        scratch.meter.charge(cost::FIND_HINT, fact.cells.len());
        let found = self.find(&fact.cells, fact.conditions, laws, &mut scratch.hashes);
        let Some((key, hint)) = found else { return false };
        self.keys.entry(key).or_insert((hint, 0)).1 += 1;
        self.set.matched[hint as usize].store(true, Relaxed);
        true
    }

    pub fn is_admission_due(&self, ticks: u64) -> bool {
        self.admitted < self.set.stated.len() && self.ticks < FREE_TICKS + ticks / SHARE
    }

    /// Starts to rewrite some more hints.
    pub fn admit(&mut self, active: &Active, laws: &Laws, scratch: &mut Scratch) {
        let (start, set) = (scratch.meter.ticks(), self.set.clone());
        for form in set.stated[self.admitted..].iter().take(ADMITTED_AT_ONCE) {
            self.add_key(form, laws, scratch);
            self.add(form.clone(), active, laws, scratch);
            self.admitted += 1;
        }
        self.ticks += scratch.meter.ticks() - start;
    }

    /// Rewrites the hints with a new clause. Returns whether that makes one trivial.
    fn rewrite(&mut self, new: Slot, active: &Active, laws: &Laws, scratch: &mut Scratch) -> bool {
        let (start, mut affected, mut is_useful) = (scratch.meter.ticks(), Vec::new(), false);
        let Scratch { normalizer, bindings, meter, .. } = scratch;
        for rule in active.rules(new) {
            let report = |(index, position): (u32, u32)| {
                let (run, position) = (&self.forms[index as usize].cells, position as usize);
                meter.charge(cost::TRY_INSTANCE, 0);
                bindings.clear();
                if run.is_empty() || !match_at(&rule.lhs, run.at(position), 0, bindings) {
                } else if rule.applies(
                    active.system(),
                    run.at(position),
                    bindings,
                    &mut normalizer.guards,
                ) {
                    affected.push((index, false));
                } else if rule.orientation == Orientation::None {
                    meter.charge(cost::TRY_SUBSUMING, 0);
                    let result = rewrite_at(run, position, (&rule.lhs, &rule.rhs));
                    affected.extend(
                        result.is_some_and(|run| is_trivial(&run)).then_some((index, true)),
                    );
                }
            };
            let ranks = size_rank(&rule.lhs)..=u8::MAX;
            let looked = self.subterms.search(&rule.lhs, Relation::Instance, ranks, report);
            meter.charge(cost::FIND_INSTANCES, looked as usize / 2);
        }
        affected.sort_unstable_by_key(|&(index, is_subsumed)| (index, !is_subsumed));
        affected.dedup_by_key(|(index, _)| *index);
        for (index, is_subsumed) in affected {
            let form = std::mem::take(&mut self.forms[index as usize]);
            self.stale += form.cells.symbols().count();
            self.set.matched[form.hint as usize].fetch_or(is_subsumed, Relaxed);
            is_useful |= is_subsumed || !self.add(form, active, laws, scratch);
        }
        if self.stale > 1000 + self.subterms.len() / 3 {
            self.subterms.retain(|(index, _)| !self.forms[index as usize].cells.is_empty());
            self.stale = 0;
        }
        if std::mem::replace(&mut self.ac_symbols, laws.ac.len()) != laws.ac.len() {
            let forms = std::mem::take(&mut self.forms);
            let living = forms.iter().filter(|form| !form.cells.is_empty());
            living.for_each(|form| self.add_key(form, laws, scratch));
            self.forms = forms;
        }
        self.ticks += scratch.meter.ticks() - start;
        is_useful
    }

    fn add_key(&mut self, form: &Form, laws: &Laws, scratch: &mut Scratch) {
        let mut add = |run: &[Cell]| {
            scratch.meter.charge(cost::FIND_HINT, run.len());
            let key = key(run, form.conditions, &laws.ac, &mut scratch.hashes);
            self.keys.entry(key).or_insert((form.hint, 0));
        };
        add(&form.cells);
        // A line of a proof often holds its lemma within a context.
        let mut core = sides(&form.cells);
        while let Some((_, at)) = sole_difference(core.0, core.1).filter(|_| form.conditions == 0) {
            core = (core.0.at(at), core.1.at(at));
        }
        if core.0.len() < form.cells[0].size() {
            add(&[core.0, core.1].concat());
        }
    }

    /// Indexes the normal form of a hint. Returns false if that is trivial.
    fn add(&mut self, mut form: Form, active: &Active, laws: &Laws, scratch: &mut Scratch) -> bool {
        scratch.meter.charge(cost::SIMPLIFY, form.cells.len());
        let finished = scratch.normalizer.normalize(active.system(), &form.cells, Mode::TEST);
        scratch.charge_rewriting();
        if !finished {
            return true;
        }
        form.cells.clone_from(&scratch.normalizer.out);
        if is_trivial(&form.cells) {
            self.set.matched[form.hint as usize].store(true, Relaxed);
            return false;
        }
        self.add_key(&form, laws, scratch);
        scratch.meter.charge(cost::INDEX_HINT, form.cells.len());
        for (position, subterm) in form.cells.subterms().filter(|(_, term)| !term[0].is_var()) {
            let place = (self.forms.len() as u32, position as u32);
            self.subterms.insert(subterm, size_rank(subterm), place);
        }
        self.forms.push(form);
        true
    }
}

fn is_trivial(run: &[Cell]) -> bool {
    literals(run).last().is_some_and(|(lhs, rhs)| lhs == rhs)
}
