//! The result files of `batch`: one JSON object a line.

use std::io::BufRead;
use std::path::Path;

use anyhow::{Context, bail};
use serde::{Deserialize, Serialize};

use crate::reply::WarningRecord;

/// Goes up only when a field changes its meaning. Readers ignore fields that they do not know.
pub const SCHEMA: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub schema: u32,
    pub problem: String,
    /// An SZS status, or `Error` if the worker crashed.
    pub status: String,
    pub seconds: f64,
    pub strategy: Option<String>,
    /// The status of each goal, if there are several.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub goals: Vec<GoalRecord>,
    /// The status that the problem's header or the list of pairs gives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub contradicts_expected: bool,
    /// The file that holds the certificate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<WarningRecord>,
    /// Of the problem's text and what it includes. The first release wrote none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digest: Option<String>,
    /// If `--retry` put this line in the place of another, the options that it had.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retry: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GoalRecord {
    pub goal: String,
    pub status: String,
}

/// What a status comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Proved,
    Disproved,
    Undecided,
    Failed,
}

impl Outcome {
    pub fn of(status: &str) -> Outcome {
        match status {
            "Theorem" | "Unsatisfiable" | "ContradictoryAxioms" => Outcome::Proved,
            "CounterSatisfiable" | "Satisfiable" => Outcome::Disproved,
            "Error" | "SyntaxError" | "InputError" | "Inappropriate" => Outcome::Failed,
            _ => Outcome::Undecided,
        }
    }

    pub fn is_decided(self) -> bool {
        matches!(self, Outcome::Proved | Outcome::Disproved)
    }

    pub fn contradicts(self, other: Outcome) -> bool {
        self.is_decided() && other.is_decided() && self != other
    }
}

impl Record {
    pub fn new(problem: &str, status: &str, seconds: f64) -> Record {
        let seconds = (seconds * 1e6).round() / 1e6;
        let (problem, status) = (problem.to_owned(), status.to_owned());
        Record { schema: SCHEMA, problem, status, seconds, ..Record::default() }
    }

    pub fn outcome(&self) -> Outcome {
        Outcome::of(&self.status)
    }

    pub fn line(&self) -> String {
        serde_json::to_string(self).expect("a record has only string keys") + "\n"
    }
}

/// Visits each record, and returns the number of bytes before the line that a kill cut short, or
/// of all bytes if there is none.
pub fn read(
    path: &Path,
    mut file: impl BufRead,
    mut visit: impl FnMut(Record),
) -> anyhow::Result<u64> {
    let (mut line, mut whole) = (Vec::new(), 0);
    for number in 1.. {
        line.clear();
        file.read_until(b'\n', &mut line)
            .with_context(|| format!("cannot read {}", path.display()))?;
        let place = || format!("{}:{number}", path.display());
        if line.is_empty() {
            break;
        }
        // A file system may fill the end of a file with zeros when the power fails.
        let start = br#"{"schema":"#.iter().zip(&line).all(|(&a, &b)| a == b || b == 0);
        let text = bare(&line);
        match serde_json::from_slice::<Record>(text) {
            Ok(record) if record.schema <= SCHEMA => visit(record),
            Ok(_) => bail!("{}: a later version of Unfail wrote this result", place()),
            Err(_) if text.is_empty() => {}
            Err(_) if start && !line.ends_with(b"\n") => break,
            Err(error) => bail!("{}: not a result of `unfail batch` ({error})", place()),
        }
        whole += line.len() as u64;
    }
    Ok(whole)
}

/// A line without what an editor may put around a record.
pub fn bare(line: &[u8]) -> &[u8] {
    line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(text: &str) -> anyhow::Result<(usize, u64)> {
        let mut count = 0;
        let whole = read(Path::new("results"), text.as_bytes(), |_| count += 1)?;
        Ok((count, whole))
    }

    #[test]
    fn a_cut_anywhere_loses_only_the_cut_line() {
        let line = Record::new("a \"b\"\n.p", "Theorem", 0.5).line();
        for cut in 0..line.len() - 1 {
            assert_eq!(count(&(line.clone() + &line[..cut])).unwrap(), (1, line.len() as u64));
        }
    }

    #[test]
    fn the_first_schema_stays_readable() {
        let line =
            r#"{"schema":1,"problem":"p","status":"Timeout","seconds":1,"strategy":null,"new":0}"#;
        assert_eq!(count(line).unwrap().0, 1);
        assert!(
            count(&line.replace(":1,\"p", ":2,\"p")).unwrap_err().to_string().contains("later")
        );
        assert!(count("x * y = y * x").unwrap_err().to_string().starts_with("results:1:"));
    }
}
