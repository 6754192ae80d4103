//! Reading result files and tables into runs.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Context, ensure};
use unfail::TextFile;

use crate::batch::sources::tptp_domain;
use crate::output;
use crate::results::{self, Outcome, Record};

/// A table says that a problem was solved, but not which way.
const SOLVED: &str = "Success";

/// One prover's results.
#[derive(Default)]
pub struct Run {
    pub name: String,
    pub is_table: bool,
    /// By the name under which runs are compared.
    pub records: BTreeMap<String, Record>,
}

impl Run {
    /// The seconds that it took to solve a problem, if it was solved.
    pub fn seconds(&self, key: &str) -> Option<f64> {
        self.records.get(key).and_then(solved_in)
    }

    /// The seconds of every solved problem, least first.
    pub fn times(&self) -> Vec<f64> {
        let mut times: Vec<f64> = self.records.values().filter_map(solved_in).collect();
        times.sort_by(f64::total_cmp);
        times
    }

    fn add(&mut self, record: Record) {
        match self.records.entry(key(&record.problem).to_owned()) {
            Entry::Occupied(mut known) if is_better(&record, known.get()) => {
                drop(known.insert(record))
            }
            entry => drop(entry.or_insert(record)),
        }
    }
}

fn solved_in(record: &Record) -> Option<f64> {
    (record.outcome().is_decided() || record.status == SOLVED).then_some(record.seconds)
}

/// An answer beats none, a search beats a failure, and then the quicker wins.
pub fn is_better(new: &Record, old: &Record) -> bool {
    let rank = |record: &Record| {
        (solved_in(record).unwrap_or(f64::INFINITY), record.outcome() == Outcome::Failed)
    };
    rank(new) < rank(old)
}

/// A TPTP problem goes by its name wherever the library lies, any other by its path.
fn key(problem: &str) -> &str {
    let name = problem.rsplit(['/', '\\']).next().unwrap_or(problem);
    match tptp_domain(name) {
        Some(_) => name.strip_suffix(".p").unwrap_or(name),
        None => problem,
    }
}

/// The parts of `NAME=FILE`, unless a file is called so.
pub fn name_and_path(argument: &str) -> (Option<&str>, &Path) {
    match argument.split_once('=') {
        Some((name, path)) if !Path::new(argument).exists() => (Some(name), Path::new(path)),
        _ => (None, Path::new(argument)),
    }
}

/// The runs, and a sentence for each answer that contradicts another or the expected one.
pub fn read(arguments: &[String]) -> anyhow::Result<(Vec<Run>, BTreeSet<String>)> {
    let mut runs: Vec<Run> = Vec::new();
    let mut referee = Referee::default();
    // The run that a file without a name may continue.
    let mut open: Option<usize> = None;
    for argument in arguments {
        let (name, path) = name_and_path(argument);
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tsv")) {
            runs.extend(read_table(path)?);
            continue;
        }
        let records = read_results(path)?;
        records.iter().for_each(|record| referee.hear(record));
        let is_new = |run: &Run| !records.iter().any(|r| run.records.contains_key(key(&r.problem)));
        let continued = match name {
            Some(name) => runs.iter().position(|run| run.name == name && !run.is_table),
            None => open.filter(|&index| is_new(&runs[index])),
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let index = continued.unwrap_or_else(|| {
            let is_taken = runs.iter().any(|run| run.name == stem);
            let name = name.unwrap_or(if is_taken { argument } else { &stem }).to_owned();
            runs.push(Run { name, ..Run::default() });
            runs.len() - 1
        });
        if name.is_none() && continued.is_some() {
            runs[index].name = common_start(&runs[index].name, &stem);
        }
        open = name.is_none().then_some(index);
        records.into_iter().for_each(|record| runs[index].add(record));
    }
    Ok((runs, referee.contradictions))
}

/// `run` for `run-1` and `run-2`.
fn common_start(a: &str, b: &str) -> String {
    let common: String =
        a.chars().zip(b.chars()).map_while(|(a, b)| (a == b).then_some(a)).collect();
    match common.trim_end_matches(|c: char| !c.is_alphabetic()) {
        "" => "merged".to_owned(),
        name => name.to_owned(),
    }
}

fn read_results(path: &Path) -> anyhow::Result<Vec<Record>> {
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut records = Vec::new();
    if results::read(path, BufReader::new(&file), |r| records.push(r))? < file.metadata()?.len() {
        output::note(format_args!("warning: the last line of {} is cut short", path.display()));
    }
    Ok(records)
}

fn read_table(path: &Path) -> anyhow::Result<Vec<Run>> {
    let file = TextFile::read(path)?;
    let mut rows = (1..).zip(file.text().lines()).filter(|(_, line)| !line.trim().is_empty());
    let names = rows.next().map_or("", |(_, header)| header).split('\t').skip(1);
    let mut runs: Vec<Run> = names
        .map(|name| Run { name: name.trim().to_owned(), is_table: true, ..Run::default() })
        .collect();
    ensure!(!runs.is_empty(), "{}: expected a header with tabs between provers", path.display());
    for (number, line) in rows {
        let place = || format!("{}:{number}", path.display());
        let cells: Vec<&str> = line.split('\t').map(str::trim).collect();
        ensure!(cells.len() == runs.len() + 1, "{}: expected {} columns", place(), runs.len() + 1);
        for (run, &cell) in runs.iter_mut().zip(&cells[1..]) {
            run.add(match cell {
                "-" | "" => Record::new(cells[0], "Unknown", 0.0),
                _ => {
                    let seconds = (crate::limits::seconds(cell).ok()).with_context(|| {
                        format!("{}: expected seconds or -, not `{cell}`", place())
                    })?;
                    Record::new(cells[0], SOLVED, seconds.as_secs_f64())
                }
            });
        }
    }
    Ok(runs)
}

#[derive(Default)]
struct Referee {
    answers: HashMap<String, Outcome>,
    contradictions: BTreeSet<String>,
}

impl Referee {
    fn hear(&mut self, record: &Record) {
        let (problem, outcome) = (key(&record.problem), record.outcome());
        if record.contradicts_expected {
            self.contradictions.insert(format!("{problem} contradicts its expected status"));
        }
        if outcome.is_decided()
            && *self.answers.entry(problem.to_owned()).or_insert(outcome) != outcome
        {
            self.contradictions.insert(format!("{problem} is both proved and disproved"));
        }
    }
}
