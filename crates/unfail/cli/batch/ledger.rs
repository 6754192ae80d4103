//! Which lines of a result file still stand.
//!
//! The line of a problem that has changed is wrong, and goes before anything runs. A line that is
//! retried stays until the batch ends, so that a kill loses nothing, and so that a problem with
//! both lines is known to have had its retry.

use std::collections::HashMap;
use std::path::Path;

use super::digest::Change;
use super::journal::Journal;
use super::laws;
use super::plan::{Entry, Plan, key};
use super::tally::{Share, Tally};
use crate::output;
use crate::results::Record;

pub struct Ledger {
    journal: Journal,
    lines: Lines,
    /// With `--retry`, its options.
    retry: Option<String>,
}

#[derive(Default)]
struct Lines {
    count: usize,
    tally: Tally,
    /// For each problem that is undecided or failed, the number of its line.
    open: HashMap<u128, (usize, Share)>,
    replaced: Vec<usize>,
}

impl Lines {
    /// Tells whether the line replaces an earlier one.
    fn enter(&mut self, record: &Record) -> bool {
        let key = key(&record.problem);
        let earlier = record.retry.as_ref().and_then(|_| self.open.remove(&key));
        if let Some((number, share)) = earlier {
            self.replaced.push(number);
            self.tally.take_back(share);
        }
        let share = self.tally.count(record);
        if !record.outcome().is_decided() {
            self.open.insert(key, (self.count, share));
        }
        self.count += 1;
        earlier.is_some()
    }
}

impl Ledger {
    /// Opens the results, and marks in `plan` the problems that need not run again.
    pub fn resume(path: &Path, plan: &mut Plan, retry: Option<String>) -> anyhow::Result<Ledger> {
        let (mut lines, mut stale) = (Lines::default(), Vec::new());
        let (mut unreadable, mut first_unreadable) = (0, None);
        let mut journal = Journal::open(path, |record| {
            let Some(entry) = plan.find(&record.problem) else {
                lines.enter(&record);
                return;
            };
            match change(entry, &record) {
                Change::Changed => return stale.push(lines.count + stale.len()),
                Change::Unreadable => {
                    unreadable += 1;
                    first_unreadable.get_or_insert_with(|| record.problem.clone());
                }
                Change::Same => {}
            }
            let has_had_this_retry = lines.enter(&record) && record.retry == retry;
            entry.is_done |= retry.is_none() || record.outcome().is_decided() || has_had_this_retry;
        })?;
        journal.remove(&mut stale)?;
        if !stale.is_empty() {
            output::note(format_args!("{} problems have changed, and run again.", stale.len()));
        }
        if let Some(first) = first_unreadable {
            output::note(format_args!(
                "warning: {unreadable} problems, or files that they include, can no longer be read, \
                 first {first}; their lines stay"
            ));
        }
        Ok(Ledger { journal, lines, retry })
    }

    pub fn append(&mut self, mut record: Record) -> anyhow::Result<()> {
        if self.lines.open.contains_key(&key(&record.problem)) {
            record.retry = self.retry.clone();
        }
        self.journal.append(&record)?;
        self.lines.enter(&record);
        Ok(())
    }

    pub fn tally(&self) -> &Tally {
        &self.lines.tally
    }

    /// Removes the lines that have been replaced.
    pub fn close(mut self) -> anyhow::Result<Tally> {
        self.journal.remove(&mut self.lines.replaced)?;
        Ok(self.lines.tally)
    }
}

fn change(entry: &Entry, record: &Record) -> Change {
    let Some(recorded) = &record.digest else { return Change::Same };
    // A file's expected status is part of its text, and a pair's is not.
    match entry.expected.map(laws::status) {
        Some(expected) if record.expected.as_deref() != Some(expected) => Change::Changed,
        _ => entry.digest.since(recorded),
    }
}
