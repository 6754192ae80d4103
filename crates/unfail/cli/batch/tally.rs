//! The counts that sum up a result file.

use std::fmt;
use std::path::Path;

use crate::output::{self, Exit};
use crate::results::{Outcome, Record};

#[derive(Default)]
pub struct Tally {
    /// By [`Outcome`].
    outcomes: [usize; 4],
    contradictions: usize,
    first_contradiction: Option<String>,
    warned: usize,
    first_warning: Option<String>,
}

/// What a line adds to the counts, for as long as a retry may take it back.
#[derive(Clone, Copy)]
pub struct Share {
    outcome: Outcome,
    is_warned: bool,
}

impl Tally {
    pub fn count(&mut self, record: &Record) -> Share {
        self.outcomes[record.outcome() as usize] += 1;
        if record.contradicts_expected {
            self.contradictions += 1;
            self.first_contradiction.get_or_insert_with(|| record.problem.clone());
        }
        if let Some(warning) = record.warnings.first() {
            self.warned += 1;
            let first = || format!("{}: {}", record.problem, warning.message);
            self.first_warning.get_or_insert_with(first);
        }
        Share { outcome: record.outcome(), is_warned: !record.warnings.is_empty() }
    }

    pub fn take_back(&mut self, share: Share) {
        self.outcomes[share.outcome as usize] -= 1;
        self.warned -= usize::from(share.is_warned);
    }

    pub fn total(&self) -> usize {
        self.outcomes.iter().sum()
    }

    /// Prints the summary of a finished batch.
    pub fn announce(&self, path: &Path) -> Exit {
        output::note(format_args!("{} problems in {}: {self}.", self.total(), path.display()));
        if let Some(first) = self.first_warning.as_ref().filter(|_| self.warned > 0) {
            let count = self.warned;
            output::note(format_args!(
                "{count} of them with `warnings` in their line, first {first}"
            ));
        }
        let Some(first) = &self.first_contradiction else { return Exit::Decided };
        let count = self.contradictions;
        output::error(format_args!(
            "{count} answers contradict the expected status, first {first}"
        ));
        Exit::Undecided
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [proved, disproved, undecided, failed] =
            [Outcome::Proved, Outcome::Disproved, Outcome::Undecided, Outcome::Failed]
                .map(|outcome| self.outcomes[outcome as usize]);
        write!(f, "{proved} proved, {disproved} disproved, {undecided} undecided, {failed} failed")
    }
}
