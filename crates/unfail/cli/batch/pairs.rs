//! Implications between laws, given as pairs of line numbers.

use std::path::Path;

use anyhow::{Context, bail, ensure};

use super::sources::read_text;
use super::worker::Job;

/// Law `n` is line `n` of its file, in the plain notation.
pub struct Laws(Vec<String>);

impl Laws {
    pub fn read(path: &Path) -> anyhow::Result<Laws> {
        Ok(Laws(read_text(path)?.lines().map(str::to_owned).collect()))
    }

    /// Visits the name of each pair in a table, and the answer in its third column, if any.
    pub fn visit(
        &self,
        path: &Path,
        each: &mut dyn FnMut(&str, Option<bool>),
    ) -> anyhow::Result<()> {
        let text = read_text(path)?;
        let rows = (1..).zip(text.lines()).map(|(number, line)| (number, fields(line)));
        let rows = rows.filter(|(_, row)| row.first().is_some_and(|first| !first.starts_with('#')));
        for (index, (number, row)) in rows.enumerate() {
            if index == 0 && row.iter().all(|field| field.parse::<usize>().is_err()) {
                continue;
            }
            let (name, expected) =
                self.pair(&row).with_context(|| format!("{}:{number}", path.display()))?;
            each(&name, expected);
        }
        Ok(())
    }

    fn pair(&self, row: &[&str]) -> anyhow::Result<(String, Option<bool>)> {
        let [hypothesis, conclusion, rest @ ..] = row else { bail!("expected two law numbers") };
        let expected = match rest.first().map(|field| field.to_ascii_lowercase()).as_deref() {
            None | Some("unknown" | "?" | "-") => None,
            Some("true") => Some(true),
            Some("false") => Some(false),
            Some(other) => bail!("expected true, false or unknown, not `{other}`"),
        };
        Ok((format!("{}=>{}", self.law(hypothesis)?.0, self.law(conclusion)?.0), expected))
    }

    fn law(&self, field: &str) -> anyhow::Result<(usize, &str)> {
        let number: usize =
            field.parse().ok().with_context(|| format!("`{field}` is no number"))?;
        let law = number.checked_sub(1).and_then(|index| self.0.get(index)).with_context(|| {
            format!("there is no law {number}; the laws are numbered 1 to {}", self.0.len())
        })?;
        ensure!(law.contains('=') && !law.trim().starts_with('#'), "law {number} is no equation");
        Ok((number, law))
    }

    /// The problem that a name from [`visit`](Self::visit) stands for.
    pub fn job(&self, name: &str, expected: Option<bool>) -> anyhow::Result<Job> {
        let (hypothesis, conclusion) = name.split_once("=>").context("not the name of a pair")?;
        let status = |holds| if holds { "Theorem" } else { "CounterSatisfiable" };
        Ok(Job {
            problem: name.to_owned(),
            text: Some(format!("{}\ngoal: {}\n", self.law(hypothesis)?.1, self.law(conclusion)?.1)),
            expected: expected.map(|holds| status(holds).to_owned()),
        })
    }
}

fn fields(line: &str) -> Vec<&str> {
    let fields = line.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
    fields.map(|field| field.trim_matches('"')).filter(|field| !field.is_empty()).collect()
}
