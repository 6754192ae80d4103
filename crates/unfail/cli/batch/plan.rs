//! Which problems a batch has still to do.

use std::collections::HashSet;
use std::str::FromStr;

/// A fingerprint of a problem's name that is the same on every machine and in every release.
pub fn key(name: &str) -> u128 {
    xxhash_rust::xxh3::xxh3_128(name.as_bytes())
}

/// One of several parts of a batch. A problem's name alone decides its part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    fn holds(self, key: u128) -> bool {
        key % u128::from(self.count) == u128::from(self.index)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    /// `N/N` is `0/N`, so that schedulers may count from 0 or from 1.
    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let numbers =
            text.split_once('/').and_then(|(i, n)| i.parse::<u32>().ok().zip(n.parse().ok()));
        match numbers {
            Some((index, count @ 1..)) if index <= count => {
                Ok(Shard { index: index % count, count })
            }
            _ => Err("expected I/N with I from 1 to N (or from 0 to N-1), such as 3/8"),
        }
    }
}

/// Collects the problems of a shard, each once, but for those that are done.
pub struct Planner {
    shard: Shard,
    known: HashSet<u128>,
    plan: Plan,
}

impl Planner {
    pub fn new(shard: Shard) -> Planner {
        Planner { shard, known: HashSet::new(), plan: Plan::default() }
    }

    pub fn mark_done(&mut self, name: &str) {
        self.known.insert(key(name));
    }

    pub fn add(&mut self, name: &str, expected: Option<bool>) {
        let key = key(name);
        if self.shard.holds(key) && self.known.insert(key) {
            self.plan.names.push_str(name);
            self.plan.entries.push((self.plan.names.len(), expected));
        }
    }

    pub fn finish(self) -> Plan {
        self.plan
    }
}

/// The names lie end to end, so that millions of them take little room.
#[derive(Default)]
pub struct Plan {
    names: String,
    /// Where each name ends, and whether the problem is known to be a theorem.
    entries: Vec<(usize, Option<bool>)>,
}

impl Plan {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, index: usize) -> Option<(&str, Option<bool>)> {
        let (end, expected) = *self.entries.get(index)?;
        let start = index.checked_sub(1).map_or(0, |before| self.entries[before].0);
        Some((&self.names[start..end], expected))
    }
}
