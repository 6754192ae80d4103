//! Scoring the overlaps that have come due, on one thread or many.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::active::{Active, Overlap, Slot};
use crate::config::Config;
use crate::cost;
use crate::critical_pair::{Assessment, Overlapper};
use crate::hints::Hints;
use crate::laws::Laws;
use crate::passive::{Pair, Passive};
use crate::scratch::Scratch;

/// A thread takes this many overlaps at a time.
const PIECE: usize = 12;

/// How many overlaps that were put off are taken up at once, if there are so many.
const RESUMED: usize = 2048;

/// Overlaps that wait to be assessed, in batches of one given clause each.
struct Round<'a> {
    active: &'a Active,
    laws: &'a Laws,
    hints: &'a Hints,
    config: &'a Config,
    front: u32,
    ceilings: [u32; 2],
    overlaps: Vec<Overlap>,
    /// The given clause of each batch, and where its overlaps end.
    batches: Vec<(Slot, usize)>,
    /// How many overlaps the threads have taken.
    taken: AtomicUsize,
}

/// What came of one batch, or of one thread's part in it.
#[derive(Clone, Default)]
struct Scored {
    pairs: Vec<Pair>,
    deferred: Vec<Pair>,
}

/// Takes up the overlaps that were put off until `front`.
pub(crate) fn generate(
    front: u32,
    passive: &mut Passive,
    active: &Active,
    (laws, hints): (&Laws, &Hints),
    config: &Config,
    scratch: &mut Scratch,
    helpers: &mut Vec<Scratch>,
) {
    let (mut overlaps, mut batches) = (Vec::new(), Vec::new());
    while let start @ ..RESUMED = overlaps.len()
        && let Some(given) = passive.take_due(front, active, &mut overlaps, &mut scratch.meter)
    {
        scratch.meter.charge(cost::TAKE_BATCH, overlaps.len() - start);
        if overlaps.len() > start {
            batches.pop_if(|(last, _)| *last == given);
            batches.push((given, overlaps.len()));
        }
    }
    let (ceilings, taken) = (passive.ceilings(), AtomicUsize::new(0));
    let round = Round { active, laws, hints, config, front, ceilings, overlaps, batches, taken };
    let mut results = match config.parallel && round.overlaps.len() > 2 * PIECE {
        true => round.assess_in_parallel(scratch, helpers),
        false => round.assess(scratch),
    };
    if scratch.is_late() {
        results = round.put_off();
    }
    for ((given, _), Scored { pairs, deferred }) in round.batches.into_iter().zip(results) {
        scratch.meter.charge(cost::STORE_BATCH, pairs.len() + deferred.len());
        passive.add(given, pairs, deferred);
    }
}

impl Round<'_> {
    /// A round that the deadline has cut short is done again if the run goes on.
    fn put_off(&self) -> Vec<Scored> {
        let mut start = 0;
        let batch = |&(given, end): &(Slot, usize)| {
            let overlaps = &self.overlaps[std::mem::replace(&mut start, end)..end];
            let mut deferred: Vec<_> = overlaps.iter().map(|&it| Pair::new(0, given, it)).collect();
            deferred.sort_unstable_by_key(Pair::rank);
            Scored { pairs: Vec::new(), deferred }
        };
        self.batches.iter().map(batch).collect()
    }

    /// Takes pieces of the round until none is left. Returns a sorted result for each batch.
    fn assess(&self, scratch: &mut Scratch) -> Vec<Scored> {
        let ([ceiling, deferred_ceiling], deadline) =
            (self.ceilings, scratch.normalizer.deadline.clone());
        let mut overlapper = Overlapper::new(self.active, self.config, scratch);
        let (mut results, mut batch) = (vec![Scored::default(); self.batches.len()], 0);
        for pieces in 1usize.. {
            let start = self.taken.fetch_add(PIECE, Ordering::Relaxed);
            if start >= self.overlaps.len() || pieces % 16 == 0 && deadline.expired() {
                break;
            }
            for (at, &overlap) in (start..).zip(&self.overlaps[start..]).take(PIECE) {
                while at >= self.batches[batch].1 {
                    batch += 1;
                }
                let (given, Scored { pairs, deferred }) =
                    (self.batches[batch].0, &mut results[batch]);
                match overlapper.assess(overlap, self.front, self.laws, self.hints) {
                    Assessment::Scored(score) if score < ceiling => {
                        pairs.push(Pair::new(score, given, overlap))
                    }
                    Assessment::Deferred(score) if score < deferred_ceiling => {
                        deferred.push(Pair::new(score, given, overlap))
                    }
                    _ => {}
                }
            }
        }
        for Scored { pairs, deferred } in &mut results {
            pairs.sort_unstable_by_key(Pair::rank);
            deferred.sort_unstable_by_key(Pair::rank);
        }
        results
    }

    /// The workers share nothing that changes, so the result and the work are those of one thread.
    fn assess_in_parallel(&self, own: &mut Scratch, helpers: &mut Vec<Scratch>) -> Vec<Scored> {
        let threads = rayon::current_num_threads();
        helpers.resize_with(threads, Scratch::default);
        let busy = &mut helpers[..threads.min(self.overlaps.len() / PIECE)];
        let assess = |scratch: &mut Scratch| {
            scratch.normalizer.deadline = own.normalizer.deadline.clone();
            self.assess(scratch)
        };
        let merge = |mut results: Vec<Scored>, others: Vec<Scored>| {
            for (result, other) in results.iter_mut().zip(others) {
                for (own, more) in
                    [(&mut result.pairs, other.pairs), (&mut result.deferred, other.deferred)]
                {
                    // The stable sort merges two sorted runs in one pass.
                    own.extend(more);
                    own.sort_by_key(Pair::rank);
                }
            }
            results
        };
        let results = busy.par_iter_mut().map(assess).reduce_with(merge);
        for scratch in busy {
            scratch.charge_rewriting();
            own.meter.absorb(&mut scratch.meter);
        }
        results.expect("some thread is busy")
    }
}
