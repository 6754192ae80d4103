//! Deleting redundant pairs ahead of their turn, many at a time, on one thread or many.
//!
//! Most selected pairs turn out to be redundant. They are tested against the clauses as they stand,
//! which no thread changes, so the result and the work are those of one thread.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::deduction::critical_pair;
use super::deletion::redundancy;
use super::simplification::normalize_from;
use crate::active::{Active, Overlap};
use crate::config::Config;
use crate::laws::Laws;
use crate::pending::{Candidate, Pending};
use crate::redundancy::{Joinable, Tester};
use crate::scratch::Scratch;
use crate::trace::Redundancy;

enum Finding {
    Survivor(Candidate),
    GroundJoinable(Candidate),
    TooLarge,
}

/// Passes on the pairs that are not redundant. Each overlap comes with the most that it may score.
pub(crate) fn screen(
    overlaps: &[(Overlap, u32)],
    (active, laws, config): (&Active, &Laws, &Config),
    joinable: &mut Joinable,
    pending: &mut Pending,
    scratch: &mut Scratch,
    helpers: &mut Vec<Scratch>,
) {
    let (taken, known) = (AtomicUsize::new(0), &*joinable);
    let examine = |(overlap, max_score), scratch: &mut Scratch| {
        let Some(pair) = critical_pair(overlap, config.prime, active, config, scratch)? else {
            return Some(Finding::TooLarge);
        };
        let mut pair = Candidate { max_score, ..pair };
        pair.peak.take_if(|_| !pair.fact.is_unit());
        if pair.peak.is_none() || !normalize_from(&mut pair.fact, 0, active, scratch) {
            return Some(Finding::Survivor(pair));
        }
        let tester = Tester::new(active, scratch, pair.fact.sort).consulting(known);
        match redundancy(&pair, tester, laws, config) {
            None => Some(Finding::Survivor(pair)),
            Some(Redundancy::GroundJoinable) => Some(Finding::GroundJoinable(pair)),
            Some(_) => None,
        }
    };
    let work = |scratch: &mut Scratch| {
        let mut findings = Vec::new();
        while let at = taken.fetch_add(1, Ordering::Relaxed)
            && let Some(&overlap) = overlaps.get(at)
        {
            findings.extend(examine(overlap, scratch).map(|finding| (at, finding)));
        }
        findings
    };
    let mut findings = match config.parallel && overlaps.len() > 3 {
        true => scratch.share(helpers, overlaps.len() / 2, work).into_iter().flatten().collect(),
        false => work(scratch),
    };
    findings.sort_unstable_by_key(|&(at, _)| at);
    for (_, finding) in findings {
        match finding {
            Finding::Survivor(pair) => pending.push_back(pair),
            Finding::GroundJoinable(pair) => joinable.record(&pair.fact, &mut scratch.meter),
            Finding::TooLarge => pending.lose(),
        }
    }
}
