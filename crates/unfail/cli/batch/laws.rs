//! Implications between laws, given as pairs of line numbers.

use std::path::Path;

use anyhow::ensure;
use unfail::TextFile;

use super::digest::Digest;
use super::pairs;
use super::plan::Plan;
use crate::output;

/// Law `n` is line `n` of its file, in the plain notation.
pub struct Laws(Vec<String>);

/// The status of an implication that holds, or does not.
pub fn status(holds: bool) -> &'static str {
    if holds { "Theorem" } else { "CounterSatisfiable" }
}

impl Laws {
    pub fn read(path: &Path) -> anyhow::Result<Laws> {
        let laws: Vec<_> = TextFile::read(path)?.text().lines().map(str::to_owned).collect();
        ensure!(!laws.is_empty(), "{} holds no law", path.display());
        Ok(Laws(laws))
    }

    /// Adds the pairs in a list to the plan.
    pub fn plan(&self, list: &Path, plan: &mut Plan) -> anyhow::Result<()> {
        let (file, list) = (TextFile::read(list)?, list.to_string_lossy());
        let (mut repeats, mut first_repeat) = (0, None);
        let notes = pairs::read(&list, file.text(), self.0.len(), &mut |pair| {
            for number in pair.laws {
                let law = self.0[number - 1].trim();
                ensure!(
                    law.contains(['=', '≈']) && !law.starts_with('#'),
                    "law {number} is no equation"
                );
            }
            let name = format!("{}=>{}", pair.laws[0], pair.laws[1]);
            let digest = || Digest::of_text(&self.text(pair.laws));
            if let Some(earlier) = plan.add(&name, pair.expected, digest) {
                if earlier.expected.zip(pair.expected).is_some_and(|(old, new)| old != new) {
                    let line = pair.line;
                    output::note(format_args!(
                        "warning: {list}:{line}: an earlier row expects the opposite of {name}, and stands"
                    ));
                }
                earlier.expected = earlier.expected.or(pair.expected);
                repeats += 1;
                first_repeat.get_or_insert(pair.line);
            }
            Ok(())
        })?;
        notes.iter().for_each(|note| _ = output::note(format_args!("note: {note}")));
        if let Some(line) = first_repeat {
            output::note(format_args!(
                "note: {repeats} rows repeat an earlier pair, first {list}:{line}"
            ));
        }
        Ok(())
    }

    /// The problem that a name in the plan stands for.
    pub fn problem(&self, name: &str) -> String {
        let numbers = name.split_once("=>").and_then(|(m, n)| m.parse().ok().zip(n.parse().ok()));
        self.text(numbers.expect("the plan holds only pairs").into())
    }

    fn text(&self, [hypothesis, conclusion]: [usize; 2]) -> String {
        format!("{}\ngoal: {}\n", self.0[hypothesis - 1], self.0[conclusion - 1])
    }
}
