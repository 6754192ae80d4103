//! Deduction: an overlap between two given clauses gives an ordered critical pair.

use crate::active::{Active, Overlap, Slot};
use crate::config::{Config, Sums};
use crate::cost;
use crate::critical_pair::{Overlapper, Verdict};
use crate::laws::Laws;
use crate::meter::Meter;
use crate::passive::{Passive, rank};
use crate::pending::{Candidate, Pending};
use crate::rewriting::{Mode, Orientation};
use crate::scratch::Scratch;
use crate::trace::InferenceRule;

/// The critical pair of an overlap, unless it has become needless.
pub(crate) fn deduction(
    overlap: Overlap,
    prime: bool,
    active: &mut Active,
    pending: &mut Pending,
    config: &Config,
    scratch: &mut Scratch,
) -> Option<Candidate> {
    let mut overlapper = Overlapper::new(active, config, scratch);
    let verdict = match overlapper.unify(overlap, Mode::FULL.max_cells) {
        Verdict::Critical => overlapper.examine(overlap, prime, Mode::FULL.max_cells),
        other => other,
    };
    let built = match verdict {
        Verdict::Needless => return None,
        Verdict::TooLarge => None,
        Verdict::Critical => overlapper.materialize(overlap),
    };
    let Some((mut fact, peak)) = built else {
        pending.lose();
        return None;
    };
    let rule = if fact.is_unit() { InferenceRule::Deduction } else { InferenceRule::Narrowing };
    active.facts.note(rule, &mut fact, Some(&peak));
    Some(Candidate { peak: fact.is_unit().then_some(peak), ..Candidate::new(fact, u32::MAX) })
}

/// Makes a waiting clause a given one, whose overlaps are passive from now on.
pub(crate) fn activate(
    given: Slot,
    active: &mut Active,
    passive: &mut Passive,
    laws: &Laws,
    config: &Config,
    meter: &mut Meter,
) {
    let (entry, fact) = (active.entry(given), active.fact(given));
    let by_score = u64::from(entry.score) * u64::from(config.apart) / 100;
    let by_surprisal = u64::from(entry.surprisal) * u64::from(config.inherit) / 1000;
    let delay = (by_score + by_surprisal).min(1 << 30) as u32;
    // If an equation is solved for an atom, each atom on its other side that could be the greatest
    // has an equation of its own.
    let ((lhs, rhs), group) = (fact.directed(false), laws.abelian.group());
    let is_solved = config.sums == Sums::Solve
        && fact.is_unit()
        && group.is_some_and(|group| !group.is_sum(lhs) && group.is_sum(rhs));
    // Commutativity is the same rule in both directions.
    let is_symmetric = || active.rules(given).len() == 1 && !fact.has_extra_vars();
    let both_sides = entry.orientation == Orientation::None && !is_symmetric() && !is_solved;
    let subterms = active.give(given, meter.counters.given as u32, rank(delay), both_sides);
    meter.charge(cost::GIVE, subterms);
    passive.open_stream(given, delay, both_sides);
}
