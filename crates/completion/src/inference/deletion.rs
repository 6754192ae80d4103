//! Deletion: an equation whose sides are the same goes, and so does any other redundant one.

use crate::active::Active;
use crate::config::{Config, Joinability};
use crate::fact::sides;
use crate::laws::Laws;
use crate::pending::Candidate;
use crate::redundancy::{Joinable, Tester};
use crate::scratch::Scratch;
use crate::trace::Redundancy;

/// Whether a simplified equation is redundant. The cheapest test comes first.
pub(crate) fn deletion(
    Candidate { fact, peak, demanded, .. }: &Candidate,
    active: &mut Active,
    joinable: &mut Joinable,
    laws: &Laws,
    config: &Config,
    scratch: &mut Scratch,
) -> bool {
    let (lhs, rhs) = sides(&fact.cells);
    let is_ac = !demanded && laws.ac.proves(lhs, rhs, &mut scratch.hashes);
    let mut tester = Tester::new(active, scratch, fact.sort);
    // An equation that was kept before may be what made a recorded one joinable.
    if peak.is_some() && !demanded {
        tester = tester.remembering(joinable);
    }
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
        scratch.meter.counters.subsumed += 1;
        if is_ac { Redundancy::EqualModuloAc } else { Redundancy::Subsumed }
    } else if tests_joins
        && config.connectedness
        && peak.as_ref().is_some_and(|peak| tester.is_connected(&fact.cells, peak))
    {
        scratch.meter.counters.connected += 1;
        Redundancy::Connected
    } else if tests_joins && tests_ground() && tester.is_ground_joinable(&fact.cells) {
        scratch.meter.counters.ground_joined += 1;
        Redundancy::GroundJoinable
    } else {
        return false;
    };
    active.facts.note_deletion(fact, reason);
    true
}
