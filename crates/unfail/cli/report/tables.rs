//! The tables of a report, in Markdown that also reads well in a terminal.

use std::collections::{BTreeMap, BTreeSet};

use super::runs::Run;
use crate::batch::sources::tptp_domain;
use crate::results::Outcome;

/// Times below this are mostly start-up and rounding.
pub const RESOLUTION: f64 = 0.001;

pub fn report(runs: &[Run]) -> String {
    let problems: BTreeSet<&str> =
        runs.iter().flat_map(|run| run.records.keys()).map(String::as_str).collect();
    let mut tables = vec![by_domain(runs, &problems), by_run(runs)];
    if runs.len() > 1 {
        tables.push(comparison(runs, &problems));
    }
    tables.join("\n")
}

/// TPTP's domain, or else the folder.
fn domain(problem: &str) -> &str {
    tptp_domain(problem).or_else(|| problem.rsplit(['/', '\\']).nth(1)).unwrap_or("other")
}

fn by_domain(runs: &[Run], problems: &BTreeSet<&str>) -> String {
    let mut domains: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for &problem in problems {
        domains.entry(domain(problem)).or_default().push(problem);
    }
    let all = ("all", problems.iter().copied().collect());
    let rows = domains.into_iter().chain([all]).map(|(domain, problems)| {
        let solved = |run: &Run| problems.iter().filter_map(|problem| run.seconds(problem)).count();
        let counts = std::iter::once(problems.len()).chain(runs.iter().map(solved));
        std::iter::once(domain.to_owned()).chain(counts.map(|count| count.to_string())).collect()
    });
    let header = ["domain", "problems"].into_iter().chain(runs.iter().map(|run| &run.name[..]));
    table(header, rows)
}

fn by_run(runs: &[Run]) -> String {
    let rows = runs.iter().map(|run| {
        let count = |outcome| match run.is_table {
            true => "-".to_owned(),
            false => run.records.values().filter(|r| r.outcome() == outcome).count().to_string(),
        };
        let times = run.times();
        vec![
            run.name.clone(),
            run.records.len().to_string(),
            times.len().to_string(),
            count(Outcome::Proved),
            count(Outcome::Disproved),
            count(Outcome::Failed),
            times.get(times.len() / 2).map_or("-".to_owned(), |median| format!("{median:.3}")),
        ]
    });
    table(["run", "tried", "solved", "proved", "disproved", "failed", "median s"], rows)
}

/// Each run against the first, on the problems that both tried.
fn comparison(runs: &[Run], problems: &BTreeSet<&str>) -> String {
    let base = &runs[0];
    let rows = runs.iter().map(|run| {
        let (mut gained, mut lost, mut alone, mut logs) = (0, 0, 0, Vec::new());
        for &problem in problems {
            let solvers = runs.iter().filter_map(|run| run.seconds(problem)).count();
            alone += usize::from(solvers == 1 && run.seconds(problem).is_some());
            match (base.seconds(problem), run.seconds(problem)) {
                (Some(old), Some(new)) => {
                    logs.push((new.max(RESOLUTION) / old.max(RESOLUTION)).ln())
                }
                (None, Some(_)) => gained += usize::from(base.records.contains_key(problem)),
                (Some(_), None) => lost += usize::from(run.records.contains_key(problem)),
                (None, None) => {}
            }
        }
        let ratio = match logs.len() {
            0 => "-".to_owned(),
            count => format!("{:.2}", (logs.iter().sum::<f64>() / count as f64).exp()),
        };
        vec![run.name.clone(), gained.to_string(), lost.to_string(), ratio, alone.to_string()]
    });
    table([&format!("against {}", base.name), "gained", "lost", "time ratio", "solved alone"], rows)
}

fn table<'a>(
    header: impl IntoIterator<Item = &'a str>,
    rows: impl Iterator<Item = Vec<String>>,
) -> String {
    let header: Vec<String> = header.into_iter().map(str::to_owned).collect();
    let mut rows: Vec<Vec<String>> = std::iter::once(header).chain(rows).collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let rule = |(column, &width)| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" };
    rows.insert(1, widths.iter().enumerate().map(rule).collect());
    let mut text = String::new();
    for row in rows {
        text += &format!("| {:<1$} |", row[0], widths[0]);
        for (cell, width) in row.iter().zip(&widths).skip(1) {
            text += &format!(" {cell:>width$} |");
        }
        text.push('\n');
    }
    text
}
