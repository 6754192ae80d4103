//! What the network sees of a clause. Nothing here depends on a name.

use unfail_order::OrderKind;
use unfail_term::{Cell, Term, TermExt};

use super::history::History;
use crate::active::{Active, Slot};
use crate::config::Config;
use crate::cost;
use crate::fact::{Edit, Fact, Origin, literals};
use crate::laws::Laws;
use crate::network::Features;
use crate::rewriting::{Orientation, match_at};
use crate::scratch::Scratch;
use crate::waiting::Waiting;

/// What a new clause did to the kept ones.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Impact {
    pub removed: u32,
    pub composed: u32,
}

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

/// The cells covered by compound subterms that generalise a subterm of a goal, and the most in one.
pub(super) fn likeness_to_goal(
    run: &[Cell],
    config: &Config,
    scratch: &mut Scratch,
) -> (usize, usize) {
    let Scratch { bindings, meter, .. } = scratch;
    let (mut at, mut covered, mut largest) = (0, 0, 0);
    while at < run.len().min(MAX_CELLS) {
        let pattern = run.at(at);
        let is_like = |&(_, goal): &(usize, &Term)| {
            goal[0].head() == pattern[0].head() && goal.len() >= pattern.len()
        };
        let goals = config.targets.iter().flat_map(|target| target.subterms().take(MAX_CELLS));
        let matched = pattern.len() > 3
            && goals.filter(is_like).any(|(_, goal)| {
                meter.charge(cost::MATCH_GOAL, 0);
                bindings.clear();
                match_at(pattern, goal, 0, bindings)
            });
        let size = if matched { pattern.len() } else { 0 };
        (at, covered, largest) = (at + size.max(1), covered + size, largest.max(size));
    }
    (covered, largest)
}

pub(super) fn features(
    slot: Slot,
    (impact, (covered, largest)): (Impact, (usize, usize)),
    history: &mut History,
    active: &Active,
    waiting: &Waiting,
    laws: &Laws,
    config: &Config,
) -> Features {
    let (entry, fact) = (active.entry(slot), active.fact(slot));
    let (run, (lhs, rhs)) =
        (&fact.cells[..], literals(&fact.cells).last().expect("a kept clause has a literal"));
    let size = run.len();
    let share = |test: &dyn Fn(Cell) -> bool| {
        run.iter().filter(|&&cell| test(cell)).count() as f32 / size as f32
    };
    let traits = |cell: Cell| config.traits.get(cell.head() as usize).copied().unwrap_or_default();
    let var_count = |term: &Term| distinct(term.vars().map(|var| var.0));
    // A traced run records the stages of a clause one by one; they count as one derivation.
    let (mut first, mut rewrites) = (fact, 0);
    let origin = loop {
        rewrites += first.edits.iter().filter(|edit| matches!(edit, Edit::Rewrite(_))).count();
        match first.origin {
            Origin::Fact(earlier) if active.slot_of(earlier).is_none() => {
                first = &active.facts[earlier]
            }
            ref origin => break origin,
        }
    };
    let ([outer, inner], position) = match *origin {
        Origin::Overlap { outer, inner } => ([Some(outer), Some(inner.fact)], Some(inner.position)),
        Origin::Fact(parent) | Origin::Resolution(parent) => ([Some(parent), None], None),
        Origin::Input(_) | Origin::Chain(_) => ([None, None], None),
    };
    let parents = [outer, inner].map(|parent| active.slot_of(parent?));
    let [outer, inner] = [outer, inner].map(|parent| Some(&active.facts[parent?]));
    let relative_size = |parent: Option<&Fact>| {
        parent.map_or(0.0, |parent| 2.0 * (log(parent.cells.len()) - log(size)))
    };
    let ages = parents.map(|it| it.map_or(0.0, |parent| (log(slot.0) - log(parent.0)) / 2.0));
    let children = parents.map(|it| it.map_or(0.0, |parent| log(history.add_child(parent))));
    let label =
        |cell: Cell| cell.as_symbol().map_or(0, |symbol| active.order().rank(symbol).into());
    let seen = history.meet(fact, label, |cell| laws.ac.contains(cell));
    let head = &run[..size.min(MAX_CELLS)];
    let compound = |test: fn(&Term) -> bool| {
        log((0..head.len())
            .map(|at| run.at(at))
            .filter(|term| term.len() > 1 && test(term))
            .count())
    };
    let kinds = |test: &dyn Fn(Cell) -> bool| {
        log(distinct(run.iter().filter(|&&cell| test(cell)).map(|cell| cell.head())))
    };
    let is_single = |cell: &&Cell| head.iter().filter(|other| other == cell).count() == 1;
    let singles = head.iter().filter(|cell| cell.is_var()).filter(is_single).count();
    let is_shared = |part: &&Term| {
        lhs.subterms().take(MAX_CELLS).any(|(_, other)| other[0] == part[0] && other == *part)
    };
    let parts = rhs.subterms().take(MAX_CELLS).map(|(_, part)| part);
    let shared = parts.filter(is_shared).map(<[_]>::len).max().unwrap_or(0);
    let in_goal = |cell: &Cell| history.goal_constants.contains(cell);
    let plain: u64 = run.len() as u64 * 13;
    let weight: u64 =
        literals(run).map(|(s, t)| config.scoring.weight(s) + config.scoring.weight(t)).sum();
    let ends_alike = lhs.len() > 1 && rhs.len() > 1 && lhs.last() == rhs.last();
    let is_square = |t: &Term| t.len() == 1 + 2 * t[1].size() && t.at(1) == t.at(1 + t[1].size());
    let inputs = [
        ("bias", 1.0),
        ("size", log(size) - 2.0),
        ("size against the usual", 2.0 * (log(size) - log(waiting.usual_size()))),
        ("left size", log(lhs.len()) - 1.5),
        ("right size", log(rhs.len()) - 1.0),
        ("left height", log(height(lhs)) - 1.0),
        ("right height", log(height(rhs))),
        ("right is a variable", flag(rhs[0].is_var())),
        ("right is a leaf", flag(rhs.len() == 1)),
        ("variables", log(entry.vars)),
        ("is ground", flag(entry.vars == 0)),
        ("erased variables", log(var_count(lhs).saturating_sub(var_count(rhs)))),
        ("repeated variables", log(lhs.vars().count() as u32 - var_count(lhs))),
        ("share of variables", 2.0 * share(&|cell| cell.is_var())),
        ("share of constants", 2.0 * share(&|cell| !cell.is_var() && cell.size() == 1)),
        ("share of names", 2.0 * share(&|cell| traits(cell).is_name)),
        ("share of goal constants", 2.0 * share(&|cell| traits(cell).is_goal_constant)),
        ("share foreign to the goal", 2.0 * share(&|cell| !cell.is_var() && !traits(cell).in_goal)),
        ("share of rare symbols", 2.0 * share(&|cell| traits(cell).is_rare)),
        ("share of AC symbols", 2.0 * share(&|cell| laws.ac.contains(cell))),
        ("symbols", kinds(&|cell| !cell.is_var())),
        ("names", kinds(&|cell| traits(cell).is_name)),
        ("goal constants", kinds(&|cell| traits(cell).is_goal_constant)),
        ("lightness", 2.0 * (1.0 - (weight as f32 / plain as f32).min(2.0))),
        ("share like the goal", 2.0 * covered as f32 / size as f32),
        ("largest part like the goal", log(largest)),
        ("is unorientable", flag(entry.orientation == Orientation::None)),
        ("is a weak rule", flag(entry.orientation == Orientation::Weak)),
        ("has equal roots", flag(lhs[0].head() == rhs[0].head())),
        ("conditions", log(fact.conditions)),
        ("is a goal", flag(fact.sort.is_none())),
        ("depth", log(fact.depth) - 1.0),
        ("depth against the usual", 2.0 * (log(fact.depth) - log(waiting.usual_depth()))),
        ("clauses removed", log(impact.removed)),
        ("rules composed", log(impact.composed)),
        ("rewrites", log(rewrites)),
        ("was collapsed", flag(matches!(origin, Origin::Fact(_)))),
        ("overlaps at the root", flag(position == Some(0))),
        ("size of the outer parent", relative_size(outer)),
        ("size of the inner parent", relative_size(inner)),
        ("age of the outer parent", ages[0]),
        ("age of the inner parent", ages[1]),
        ("outer parent is an axiom", flag(outer.is_some_and(|parent| parent.depth == 0))),
        ("inner parent is an axiom", flag(inner.is_some_and(|parent| parent.depth == 0))),
        ("a parent is ground", flag(outer.iter().chain(&inner).any(|it| it.cells.is_ground()))),
        ("run uses LPO", flag(active.order().kind() == OrderKind::Lpo)),
        ("run uses names", flag(config.traits.last().is_some_and(|last| last.is_name))),
        ("run has conditions", flag(active.has_conditional_axioms())),
        ("children of the outer parent", children[0]),
        ("children of the inner parent", children[1]),
        ("clauses of its shape", log(seen.same_shape)),
        ("clauses of its symbols", log(seen.same_symbols) / 2.0),
        ("new subterms", log(seen.new_subterms)),
        ("familiarity of subterms", seen.log_counts as f32 / (4 * seen.subterms + 1) as f32),
        ("clauses before it", log(slot.0) / 2.0 - 2.0),
        ("singleton variables", log(singles)),
        ("share of right in left", 2.0 * shared as f32 / rhs.len() as f32 - 1.0),
        ("largest shared part", log(shared)),
        ("ends in one variable", flag(ends_alike && run[size - 1].is_var())),
        ("flat subterms", compound(|t| t[1..].iter().take(4).all(|cell| cell.is_var()))),
        ("unary subterms", compound(|t| t[1].size() + 1 == t.len())),
        ("left-nested subterms", compound(|t| t[1].head() == t[0].head())),
        ("squares", compound(is_square)),
        ("constants of the latest goal", log(head.iter().filter(|cell| in_goal(cell)).count())),
        ("right is such a constant", flag(in_goal(&rhs[0]))),
        ("left root is AC", flag(laws.ac.contains(lhs[0]))),
    ];
    inputs.map(|(_name, value)| value)
}
