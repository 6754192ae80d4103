//! Internal to Unfail: measures strategies and makes the portfolio's schedule.

mod measure;
mod problems;
mod records;

use std::path::PathBuf;

use clap::{Parser, Subcommand};
use unfail_prover::Strategy;

use records::Records;

/// Work is given in thousands of units, of which 100 take about a millisecond.
#[derive(Parser)]
struct Arguments {
    /// A file that names one problem a line; may be repeated
    #[arg(long, required = true)]
    list: Vec<PathBuf>,
    /// The root of the TPTP library
    #[arg(long)]
    tptp: PathBuf,
    /// Where runs are recorded and looked up
    #[arg(long)]
    records: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run strategies on every problem, and compare each with the first
    Measure {
        #[arg(long)]
        work: u64,
        /// Print the counters of each run
        #[arg(short, long)]
        verbose: bool,
        strategies: Vec<Strategy>,
    },
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    let problems = problems::load(&arguments.list, &arguments.tptp)?;
    let mut records = Records::open(arguments.records.as_deref())?;
    match arguments.command {
        Command::Measure { work, verbose, strategies } => measure::compare(&mut records, &problems, &strategies, work, verbose),
    }
}
