//! Critical pairs in order of score, at 12 bytes each. As in Hillenbrand and Löchner's Waldmeister
//! loop, a pair is stored as its overlap and built again when it is selected.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::active::{Overlap, Slot};

/// A scored overlap of a batch's given clause with another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    score: u32,
    other: Slot,
    /// The position, whether the inner equation is reversed, and whether `other` is the outer one.
    place: u32,
}

impl Pair {
    pub fn new(score: u32, given: Slot, overlap: Overlap) -> Pair {
        let other_is_outer = overlap.outer != given;
        Pair {
            score,
            other: if other_is_outer { overlap.outer } else { overlap.inner },
            place: overlap.position << 2
                | u32::from(overlap.reversed) << 1
                | u32::from(other_is_outer),
        }
    }

    /// A total order within a batch, with the best pair last.
    #[inline]
    pub fn rank(&self) -> impl Ord + use<> {
        Reverse((u64::from(self.score) << 32 | u64::from(self.other.0), self.place))
    }

    fn overlap(self, given: Slot) -> Overlap {
        let (outer, inner) =
            if self.place & 1 == 1 { (self.other, given) } else { (given, self.other) };
        Overlap { outer, position: self.place >> 2, inner, reversed: self.place & 2 != 0 }
    }
}

/// The pairs of one given clause, best last.
#[derive(Clone, Debug)]
struct Batch {
    given: Slot,
    pairs: Vec<Pair>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    batches: Vec<Batch>,
    /// One entry for each batch, whose score is at most that of the batch's best pair.
    heads: BinaryHeap<Reverse<(u32, u32)>>,
    oldest: usize,
    len: usize,
    /// Pairs that score this or more have been shed.
    ceiling: Option<u32>,
}

impl Queue {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> usize {
        self.len * size_of::<Pair>() + self.batches.len() * (size_of::<Batch>() + 24)
    }

    pub fn ceiling(&self) -> Option<u32> {
        self.ceiling
    }

    /// `pairs` are sorted by [`Pair::rank`].
    pub fn add(&mut self, given: Slot, mut pairs: Vec<Pair>) {
        debug_assert!(pairs.is_sorted_by_key(Pair::rank));
        let Some(best) = pairs.last() else { return };
        self.heads.push(Reverse((best.score, self.batches.len() as u32)));
        self.len += pairs.len();
        pairs.shrink_to_fit();
        self.batches.push(Batch { given, pairs });
    }

    /// Drops the orphans at the front of a batch, and returns its best score.
    fn front(&mut self, index: usize, overlaps: &impl Fn(Slot) -> bool) -> Option<u32> {
        let Batch { given, pairs } = &mut self.batches[index];
        let keep = match overlaps(*given) {
            true => pairs.iter().rposition(|pair| overlaps(pair.other)).map_or(0, |at| at + 1),
            false => 0,
        };
        self.len -= pairs.len() - keep;
        pairs.truncate(keep);
        if keep <= pairs.capacity() / 2 {
            pairs.shrink_to_fit();
        }
        pairs.last().map(|pair| pair.score)
    }

    /// The best score of a pair both of whose parents still overlap.
    pub fn best_score(&mut self, overlaps: impl Fn(Slot) -> bool) -> Option<u32> {
        loop {
            let Reverse((score, index)) = *self.heads.peek()?;
            match self.front(index as usize, &overlaps) {
                Some(front) if front == score => return Some(score),
                Some(front) => *self.heads.peek_mut()? = Reverse((front, index)),
                None => _ = self.heads.pop(),
            }
        }
    }

    fn pop(&mut self, index: usize) -> Option<Overlap> {
        let batch = &mut self.batches[index];
        let pair = batch.pairs.pop()?;
        self.len -= 1;
        Some(pair.overlap(batch.given))
    }

    pub fn pop_best(&mut self, overlaps: impl Fn(Slot) -> bool) -> Option<Overlap> {
        self.best_score(overlaps)?;
        self.pop(self.heads.peek()?.0.1 as usize)
    }

    /// Takes every pair up to `bound` from the batch that has the best pair.
    pub fn take_best(
        &mut self,
        bound: u32,
        overlaps: impl Fn(Slot) -> bool,
        taken: &mut Vec<Overlap>,
    ) -> Option<Slot> {
        self.best_score(&overlaps).filter(|&best| best <= bound)?;
        let Batch { given, pairs } = &mut self.batches[self.heads.peek()?.0.1 as usize];
        let first = pairs.partition_point(|pair| pair.score > bound);
        self.len -= pairs.len() - first;
        taken.extend(
            pairs
                .drain(first..)
                .filter(|pair| overlaps(pair.other))
                .map(|pair| pair.overlap(*given)),
        );
        Some(*given)
    }

    /// The best pair of the oldest batch.
    pub fn pop_oldest(&mut self, overlaps: impl Fn(Slot) -> bool) -> Option<Overlap> {
        while self.oldest < self.batches.len() && self.front(self.oldest, &overlaps).is_none() {
            self.oldest += 1;
        }
        (self.oldest < self.batches.len()).then(|| self.pop(self.oldest))?
    }

    /// Keeps at most `keep` pairs: drops the orphans, and then the worst.
    pub fn shed(&mut self, keep: usize, overlaps: impl Fn(Slot) -> bool) {
        for Batch { given, pairs } in &mut self.batches {
            pairs.retain(|pair| overlaps(*given) && overlaps(pair.other));
        }
        let worse =
            |batch: &Batch, ceiling: u32| batch.pairs.partition_point(|pair| pair.score >= ceiling);
        let below =
            |ceiling| self.batches.iter().map(|b| b.pairs.len() - worse(b, ceiling)).sum::<usize>();
        if below(u32::MAX) > keep {
            let raise = |ceiling: u32, bit: u32| {
                Some(ceiling | 1 << bit).filter(|&c| below(c) <= keep).unwrap_or(ceiling)
            };
            self.ceiling = Some((0..32).rev().fold(0, raise));
        }
        for batch in &mut self.batches {
            batch.pairs.drain(..self.ceiling.map_or(0, |ceiling| worse(batch, ceiling)));
            // A copy, because shrinking in place leaves holes too small for later batches.
            batch.pairs = batch.pairs.clone();
        }
        self.len = self.batches.iter().map(|batch| batch.pairs.len()).sum();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Batches in which an overlap's position is its score.
    fn filled() -> (Queue, Vec<Overlap>) {
        let (mut queue, mut all, mut rng) =
            (Queue::default(), Vec::new(), fastrand::Rng::with_seed(1));
        for given in (0..40).map(Slot) {
            let overlaps: Vec<Overlap> = (0..rng.u32(0..30))
                .map(|_| {
                    let other = Slot(rng.u32(0..=given.0));
                    let (outer, inner) = if rng.bool() { (given, other) } else { (other, given) };
                    Overlap { outer, inner, position: rng.u32(0..100), reversed: rng.bool() }
                })
                .collect();
            let mut pairs: Vec<_> =
                overlaps.iter().map(|&o| Pair::new(o.position, given, o)).collect();
            pairs.sort_by_key(Pair::rank);
            queue.add(given, pairs);
            all.extend(overlaps);
        }
        (queue, all)
    }

    #[test]
    fn yields_the_pairs_of_living_parents_best_first() {
        let (mut queue, mut expected) = filled();
        let alive = |slot: Slot| !slot.0.is_multiple_of(5);
        expected.retain(|overlap| alive(overlap.outer) && alive(overlap.inner));
        for round in 0..expected.len() {
            let age = |overlap: &Overlap| overlap.outer.0.max(overlap.inner.0);
            let overlap =
                if round % 4 == 0 { queue.pop_oldest(alive) } else { queue.pop_best(alive) }
                    .unwrap();
            match round % 4 {
                0 => assert_eq!(Some(age(&overlap)), expected.iter().map(age).min()),
                _ => assert_eq!(Some(overlap.position), expected.iter().map(|o| o.position).min()),
            }
            expected.swap_remove(expected.iter().position(|&o| o == overlap).unwrap());
        }
        assert_eq!((queue.pop_best(alive), queue.len()), (None, 0));
    }

    #[test]
    fn shedding_keeps_the_best_and_is_remembered() {
        let (mut queue, all) = filled();
        queue.shed(all.len(), |_| true);
        assert_eq!(queue.ceiling(), None);
        queue.shed(100, |_| true);
        let ceiling = queue.ceiling().unwrap();
        assert_eq!(queue.len(), all.iter().filter(|overlap| overlap.position < ceiling).count());
        assert!((80..=100).contains(&queue.len()));
    }
}
