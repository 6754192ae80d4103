//! The problems of a batch, and which of them are still to do.

use std::collections::HashMap;
use std::collections::hash_map;
use std::str::FromStr;

use super::digest::Digest;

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

/// The problems of a shard, each once. The names lie end to end, so that millions take little room.
pub struct Plan {
    shard: Shard,
    names: String,
    entries: Vec<Entry>,
    by_key: HashMap<u128, usize>,
}

pub struct Entry {
    name_end: usize,
    /// Whether a list of pairs says that the problem is a theorem.
    pub expected: Option<bool>,
    /// Taken before the problem is read, so that a change in between is noticed the next time.
    pub digest: Digest,
    pub is_done: bool,
}

impl Plan {
    pub fn new(shard: Shard) -> Plan {
        Plan { shard, names: String::new(), entries: Vec::new(), by_key: HashMap::new() }
    }

    /// Returns the earlier entry if the problem has one, and then adds nothing.
    pub fn add(
        &mut self,
        name: &str,
        expected: Option<bool>,
        digest: impl FnOnce() -> Digest,
    ) -> Option<&mut Entry> {
        let key = Some(key(name)).filter(|&key| self.shard.holds(key))?;
        match self.by_key.entry(key) {
            hash_map::Entry::Occupied(known) => return Some(&mut self.entries[*known.get()]),
            hash_map::Entry::Vacant(place) => place.insert(self.entries.len()),
        };
        self.names.push_str(name);
        let name_end = self.names.len();
        self.entries.push(Entry { name_end, expected, digest: digest(), is_done: false });
        None
    }

    pub fn find(&mut self, name: &str) -> Option<&mut Entry> {
        self.by_key.get(&key(name)).map(|&index| &mut self.entries[index])
    }

    /// The problems that are not done, in the order in which they were added.
    pub fn pending(&self) -> impl Iterator<Item = (&str, &Entry)> {
        let starts = std::iter::once(0).chain(self.entries.iter().map(|entry| entry.name_end));
        let named = starts.zip(&self.entries).map(|(at, e)| (&self.names[at..e.name_end], e));
        named.filter(|(_, entry)| !entry.is_done)
    }
}
