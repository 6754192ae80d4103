//! Deletion: an equation whose sides are the same goes, and so does any other redundant one.

use crate::active::Active;
use crate::config::{Config, Joinability};
use crate::fact::sides;
use crate::laws::Laws;
use crate::pending::Candidate;
use crate::redundancy::{Joinable, Tester};
use crate::scratch::Scratch;
use crate::trace::Redundancy;

/// Whether a simplified equation is redundant.
pub(crate) fn deletion(
    candidate: &Candidate,
    active: &mut Active,
    joinable: &mut Joinable,
    laws: &Laws,
    config: &Config,
    scratch: &mut Scratch,
) -> bool {
    let mut tester = Tester::new(active, scratch, candidate.fact.sort);
    // An equation that was kept before may be what made a recorded one joinable.
    if candidate.peak.is_some() && !candidate.demanded {
        tester = tester.remembering(joinable);
    }
    let reason = redundancy(candidate, tester, laws, config);
    reason.inspect(|&reason| active.facts.note_deletion(&candidate.fact, reason)).is_some()
}

/// The cheapest test comes first.
pub(super) fn redundancy(
    Candidate { fact, peak, demanded, .. }: &Candidate,
    mut tester: Tester,
    laws: &Laws,
    config: &Config,
) -> Option<Redundancy> {
    let ((lhs, rhs), active) = (sides(&fact.cells), tester.active);
    let is_ac = !demanded && laws.ac.proves(lhs, rhs, &mut tester.scratch.hashes);
    let tests_joins = !demanded && !active.system().unorientable.is_empty();
    let tests_ground = || match config.joinability {
        Joinability::None => false,
        Joinability::Unorientable => active.order().compare(lhs, rhs).is_none(),
        Joinability::All => true,
    };
    let reason = if lhs == rhs {
        Redundancy::Trivial
    } else if fact.sort.is_some_and(|sort| laws.is_collapsed(sort)) {
        Redundancy::Subsumed
    } else if is_ac || tester.is_subsumed(&fact.cells) {
        tester.scratch.meter.counters.subsumed += 1;
        if is_ac { Redundancy::EqualModuloAc } else { Redundancy::Subsumed }
    } else if tests_joins
        && config.connectedness
        && peak.as_ref().is_some_and(|peak| tester.is_connected(&fact.cells, peak))
    {
        tester.scratch.meter.counters.connected += 1;
        Redundancy::Connected
    } else if tests_joins && tests_ground() && tester.is_ground_joinable(&fact.cells) {
        tester.scratch.meter.counters.ground_joined += 1;
        Redundancy::GroundJoinable
    } else {
        return None;
    };
    Some(reason)
}
