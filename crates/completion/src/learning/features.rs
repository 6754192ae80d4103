//! What the network sees of a clause. Nothing here depends on a name.

use unfail_order::OrderKind;
use unfail_term::{Cell, Term, TermExt};

use super::Impact;
use crate::active::Slot;
use crate::engine::Completion;
use crate::fact::{Edit, Fact, FactId, Origin, literals};
use crate::rewriting::{Orientation, match_at};

pub const FEATURES: usize = 66;
pub type Features = [f32; FEATURES];

/// Longer clauses and goals are judged by this many cells.
const MAX_CELLS: usize = 150;

/// About `log2(1 + x) / 2`, read off the bits, so that every machine gets the same value.
fn log(x: impl TryInto<u32>) -> f32 {
    let x = 1.0 + x.try_into().unwrap_or(u32::MAX) as f32;
    (x.to_bits() - 1f32.to_bits()) as f32 / (1 << 24) as f32
}

fn flag(holds: bool) -> f32 {
    f32::from(u8::from(holds))
}

/// How many different members there are, up to collisions among more than 64.
fn distinct(members: impl Iterator<Item = u32>) -> u32 {
    members.fold(0u64, |set, member| set | 1 << (member % 64)).count_ones()
}

fn height(term: &Term) -> usize {
    let mut ends = Vec::new();
    let depths = term.iter().enumerate().map(|(at, cell)| {
        while ends.pop_if(|end| *end <= at).is_some() {}
        ends.push(at + cell.size());
        ends.len()
    });
    depths.max().unwrap_or(0)
}

impl Completion {
    /// The cells covered by compound subterms that generalise a subterm of a goal, and the most in one.
    fn likeness_to_goal(&mut self, slot: Slot) -> (usize, usize) {
        let (run, bindings) = (&self.kept.fact(slot).cells, &mut self.scratch.bindings);
        let (mut at, mut covered, mut largest) = (0, 0, 0);
        while at < run.len().min(MAX_CELLS) {
            let pattern = run.at(at);
            let is_like = |&(_, goal): &(usize, &Term)| {
                goal[0].head() == pattern[0].head() && goal.len() >= pattern.len()
            };
            let goals =
                self.config.targets.iter().flat_map(|target| target.subterms().take(MAX_CELLS));
            let matched = pattern.len() > 3
                && goals.filter(is_like).any(|(_, goal)| {
                    self.ticks += 6;
                    bindings.clear();
                    match_at(pattern, goal, 0, bindings)
                });
            let size = if matched { pattern.len() } else { 0 };
            (at, covered, largest) = (at + size.max(1), covered + size, largest.max(size));
        }
        (covered, largest)
    }

    pub(super) fn features(&mut self, slot: Slot, impact: Impact) -> Features {
        let (covered, largest) = self.likeness_to_goal(slot);
        let (kept, hints) = (&self.kept, &self.config.hints);
        let (entry, fact) = (kept.entry(slot), kept.fact(slot));
        let (run, (lhs, rhs)) =
            (&fact.cells[..], literals(&fact.cells).last().expect("a kept clause has a literal"));
        let size = run.len();
        let share = |test: &dyn Fn(Cell) -> bool| {
            run.iter().filter(|&&cell| test(cell)).count() as f32 / size as f32
        };
        let hint = |cell: Cell| hints.get(cell.head() as usize).copied().unwrap_or_default();
        let var_count = |term: &Term| distinct(term.vars().map(|var| var.0));
        // A traced run records the stages of a clause one by one; they count as one derivation.
        let (mut first, mut rewrites) = (fact, 0);
        let origin = loop {
            rewrites += first.edits.iter().filter(|edit| matches!(edit, Edit::Rewrite(_))).count();
            match first.origin {
                Origin::Fact(earlier) if kept.slot_of(earlier).is_none() => {
                    first = &kept.facts[earlier.index()]
                }
                ref origin => break origin,
            }
        };
        let (parents, position): ([Option<FactId>; 2], _) = match *origin {
            Origin::Overlap { outer, inner } => {
                ([Some(outer), Some(inner.fact)], Some(inner.position))
            }
            Origin::Fact(parent) | Origin::Resolution(parent) => ([Some(parent), None], None),
            Origin::Input(_) | Origin::Chain(_) => ([None, None], None),
        };
        let [outer, inner] = parents.map(|parent| parent.map(|parent| &kept.facts[parent.index()]));
        let relative_size = |parent: Option<&Fact>| {
            parent.map_or(0.0, |parent| 2.0 * (log(parent.cells.len()) - log(size)))
        };
        let [outer_age, inner_age] = parents.map(|parent| {
            parent
                .and_then(|parent| kept.slot_of(parent))
                .map_or(0.0, |parent| (log(slot.0) - log(parent.0)) / 2.0)
        });
        let [outer_children, inner_children] = parents.map(|parent| {
            parent
                .and_then(|parent| kept.slot_of(parent))
                .map_or(0.0, |parent| log(self.history.add_child(parent)))
        });
        let label =
            |cell: Cell| cell.as_symbol().map_or(0, |symbol| kept.system.order.rank(symbol).into());
        let seen = self.history.meet(fact, label, |cell| self.laws.ac.contains(cell));
        let head = &run[..size.min(MAX_CELLS)];
        let compound = || (0..head.len()).map(|at| run.at(at)).filter(|term| term.len() > 1);
        let singles = head
            .iter()
            .filter(|&cell| {
                cell.is_var() && head.iter().filter(|&other| other == cell).count() == 1
            })
            .count();
        let is_shared = |part: &&Term| {
            lhs.subterms().take(MAX_CELLS).any(|(_, other)| other[0] == part[0] && other == *part)
        };
        let shared = rhs
            .subterms()
            .take(MAX_CELLS)
            .map(|(_, part)| part)
            .filter(is_shared)
            .map(<[_]>::len)
            .max()
            .unwrap_or(0);
        let in_goal = |cell: &Cell| self.history.goal_constants.contains(cell);
        let plain: u64 = run.len() as u64 * 13;
        let weight: u64 = literals(run)
            .map(|(s, t)| self.config.scoring.weight(s) + self.config.scoring.weight(t))
            .sum();
        [
            1.0,
            log(size) - 2.0,
            2.0 * (log(size) - log(self.waiting.usual_size())),
            log(lhs.len()) - 1.5,
            log(rhs.len()) - 1.0,
            log(height(lhs)) - 1.0,
            log(height(rhs)),
            flag(rhs[0].is_var()),
            flag(rhs.len() == 1),
            log(entry.vars),
            flag(entry.vars == 0),
            log(var_count(lhs).saturating_sub(var_count(rhs))),
            log(lhs.vars().count() as u32 - var_count(lhs)),
            2.0 * share(&|cell| cell.is_var()),
            2.0 * share(&|cell| !cell.is_var() && cell.size() == 1),
            2.0 * share(&|cell| hint(cell).is_name),
            2.0 * share(&|cell| hint(cell).is_goal_constant),
            2.0 * share(&|cell| !cell.is_var() && !hint(cell).in_goal),
            2.0 * share(&|cell| hint(cell).is_rare),
            2.0 * share(&|cell| self.laws.ac.contains(cell)),
            log(distinct(run.symbols().map(|symbol| symbol.0))),
            log(distinct(run.iter().filter(|&&cell| hint(cell).is_name).map(|cell| cell.head()))),
            log(distinct(
                run.iter().filter(|&&cell| hint(cell).is_goal_constant).map(|cell| cell.head()),
            )),
            2.0 * (1.0 - (weight as f32 / plain as f32).min(2.0)),
            2.0 * covered as f32 / size as f32,
            log(largest),
            flag(entry.orientation == Orientation::None),
            flag(entry.orientation == Orientation::Weak),
            flag(lhs[0].head() == rhs[0].head()),
            log(fact.conditions),
            flag(fact.sort.is_none()),
            log(fact.depth) - 1.0,
            2.0 * (log(fact.depth) - log(self.waiting.usual_depth())),
            log(impact.removed),
            log(impact.composed),
            log(rewrites),
            flag(matches!(origin, Origin::Fact(_))),
            flag(position == Some(0)),
            relative_size(outer),
            relative_size(inner),
            outer_age,
            inner_age,
            flag(outer.is_some_and(|parent| parent.depth == 0)),
            flag(inner.is_some_and(|parent| parent.depth == 0)),
            flag([outer, inner].iter().flatten().any(|parent| parent.cells.is_ground())),
            flag(kept.system.order.kind() == OrderKind::Lpo),
            flag(hints.last().is_some_and(|hint| hint.is_name)),
            flag(kept.conditionals.keys().any(|(_, sort)| sort.is_some())),
            outer_children,
            inner_children,
            log(seen.same_shape),
            log(seen.same_symbols) / 2.0,
            log(seen.new_subterms),
            seen.log_counts as f32 / (4 * seen.subterms + 1) as f32,
            log(slot.0) / 2.0 - 2.0,
            log(singles),
            2.0 * shared as f32 / rhs.len() as f32 - 1.0,
            log(shared),
            flag(
                lhs.len() > 1
                    && rhs.len() > 1
                    && lhs.last() == rhs.last()
                    && run[size - 1].is_var(),
            ),
            log(compound()
                .filter(|term| term[1..].iter().take(4).all(|cell| cell.is_var()))
                .count()),
            log(compound().filter(|term| term[1].size() + 1 == term.len()).count()),
            log(compound().filter(|term| term[1].head() == term[0].head()).count()),
            log(compound()
                .filter(|term| {
                    term.len() == 1 + 2 * term[1].size()
                        && term.at(1) == term.at(1 + term[1].size())
                })
                .count()),
            log(head.iter().filter(|cell| in_goal(cell)).count()),
            flag(in_goal(&rhs[0])),
            flag(self.laws.ac.contains(lhs[0])),
        ]
    }
}
