//! `unfail report`: merges, tabulates, compares and plots the results of batches.

mod plot;
mod runs;
mod tables;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::ensure;

use self::runs::Run;
use crate::output::{self, Draft, Exit, Inputs};
use crate::results::Record;

const EXAMPLES: &str = "\
Examples:
  unfail report results.jsonl
  unfail report shard-*.jsonl --out results.jsonl
  unfail report old=before.jsonl new=after.jsonl peers.tsv --plot cactus.svg";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Result files, or tables (.tsv) with a column of seconds for each prover and - for unsolved
    ///
    /// NAME=FILE puts a file into the run of that name. A file without a name continues the run
    /// before it if they have no problem in common, as shards do, and otherwise starts a run.
    #[arg(value_name = "RESULTS", required = true)]
    results: Vec<String>,

    /// Merge the result files into one, with the best line for each problem
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Draw a cactus plot, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    check_outputs(args)?;
    let (runs, contradictions) = runs::read(&args.results)?;
    if let Some(path) = &args.out {
        output::write_file(path, &merge(&runs))?;
    }
    if let Some(path) = &args.plot {
        output::write_file(path, &plot::cactus(&runs)?)?;
    }
    output::print(&tables::report(&runs));
    contradictions.iter().for_each(output::error);
    Ok(if contradictions.is_empty() { Exit::Decided } else { Exit::Undecided })
}

fn check_outputs(args: &Args) -> anyhow::Result<()> {
    let inputs: Inputs = args.results.iter().map(|word| runs::name_and_path(word).1).collect();
    if let Some(out) = &args.out {
        inputs.protect_from("--out", out)?;
    }
    let Some(plot) = &args.plot else { return Ok(()) };
    inputs.protect_from("--plot", plot)?;
    if let Some(out) = args.out.as_ref().and_then(|out| Draft::target(out).ok()) {
        let is_same = Draft::target(plot).is_ok_and(|plot| plot == out);
        let is_stream = out.exists() && !out.is_file();
        ensure!(!is_same || is_stream, "--out and --plot both name {}", plot.display());
    }
    plot::check_name(plot)
}

fn merge(runs: &[Run]) -> String {
    let mut best: BTreeMap<&str, &Record> = BTreeMap::new();
    for (key, record) in runs.iter().filter(|run| !run.is_table).flat_map(|run| &run.records) {
        let known = best.entry(key).or_insert(record);
        if runs::is_better(record, known) {
            *known = record;
        }
    }
    best.values().map(|record| record.line()).collect()
}
