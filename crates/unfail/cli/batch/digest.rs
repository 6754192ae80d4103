//! Fingerprints of what a problem is made of, by which a resumed batch tells that it has changed.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::{Path, PathBuf};

use unfail::TextFile;
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

/// The same for the same texts, in any encoding, on every machine and in every release.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digest {
    own: u64,
    includes: Option<u64>,
}

/// Stands for a text that cannot be had.
const UNREADABLE: u64 = 0;

/// How a problem compares with what it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Same,
    Changed,
    /// A file has gone. That is more often a wrong folder or `$TPTP` than a new problem.
    Unreadable,
}

impl Digest {
    pub fn of_text(text: &str) -> Digest {
        Digest { own: xxh3_64(text.as_bytes()), includes: None }
    }

    pub fn since(self, recorded: &str) -> Change {
        let own = Digest { includes: None, ..self }.to_string();
        if self.to_string() == recorded {
            Change::Same
        } else if self.own == UNREADABLE
            || self.includes == Some(UNREADABLE) && recorded.starts_with(&own)
        {
            Change::Unreadable
        } else {
            Change::Changed
        }
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.own)?;
        self.includes.map_or(Ok(()), |includes| write!(f, "-{includes:016x}"))
    }
}

/// Reads each included file once, however many problems share it.
#[derive(Default)]
pub struct Digester {
    included: HashMap<PathBuf, Summary>,
}

struct Summary {
    hash: u64,
    /// Nothing if one of them cannot be found.
    includes: Option<Vec<PathBuf>>,
}

impl Summary {
    fn of(path: &Path) -> Summary {
        // A pipe can be read only once, and that is for the worker.
        match path.is_file().then(|| TextFile::read(path)) {
            Some(Ok(file)) => {
                Summary { hash: xxh3_64(file.text().as_bytes()), includes: file.includes().ok() }
            }
            _ => Summary { hash: UNREADABLE, includes: None },
        }
    }
}

impl Digester {
    pub fn of_file(&mut self, path: &Path) -> Digest {
        let Summary { hash: own, includes } = Summary::of(path);
        let includes = match includes {
            Some(paths) if paths.is_empty() => None,
            paths => Some(paths.and_then(|paths| self.of_includes(paths)).unwrap_or(UNREADABLE)),
        };
        Digest { own, includes }
    }

    fn of_includes(&mut self, mut pending: Vec<PathBuf>) -> Option<u64> {
        let (mut hasher, mut seen) = (Xxh3::new(), HashSet::new());
        while let Some(path) = pending.pop() {
            let summary = self.included.entry(path.clone()).or_insert_with(|| Summary::of(&path));
            hasher.update(&summary.hash.to_le_bytes());
            // A cycle can spell one file in ever longer ways.
            if seen.insert(path.canonicalize().ok()?) {
                pending.extend_from_slice(summary.includes.as_ref()?);
            }
        }
        Some(hasher.digest())
    }

    /// Every file that a problem so far includes.
    pub fn included(&self) -> impl Iterator<Item = &Path> {
        self.included.keys().map(PathBuf::as_path)
    }
}
