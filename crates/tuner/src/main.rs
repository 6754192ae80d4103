//! Internal to Unfail: measures strategies and makes the portfolio's schedule.

mod cover;
mod measure;
mod mutation;
mod problems;
mod records;
mod schedule;
mod search;
#[cfg(test)]
mod tests;
mod train;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Context;
use clap::{Parser, Subcommand};
use unfail_completion::Network;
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
    /// A network to use in place of the built-in one
    #[arg(long)]
    network: Option<PathBuf>,
    /// Only the third of the families that `train` holds out
    #[arg(long)]
    held_out: bool,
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
    /// Look for strategies that solve what the recorded ones do not, or solve it sooner
    Search {
        #[arg(long)]
        work: u64,
        #[arg(long)]
        seconds: u64,
        #[arg(long, default_value_t = 0)]
        seed: u64,
    },
    /// Make the schedule from the records, after running what they leave open
    Schedule {
        /// The schedule is settled up to this much work
        #[arg(long)]
        work: u64,
        #[arg(long)]
        seconds: u64,
        #[arg(long)]
        out: PathBuf,
    },
    /// Run a whole schedule on every problem, with the exchange of lemmas
    Rehearse {
        #[arg(long)]
        work: u64,
        schedule: PathBuf,
    },
    /// Fit the network to the recorded proofs
    Train {
        /// Runs that take more are left out
        #[arg(long)]
        work: u64,
        /// How many runs of one problem are used at most
        #[arg(long, default_value_t = 3)]
        runs: usize,
        #[arg(long)]
        out: PathBuf,
        /// Where to write a second network, which has not seen the held-out families
        #[arg(long)]
        partial: Option<PathBuf>,
    },
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    let mut problems = problems::load(&arguments.list, &arguments.tptp)?;
    problems.retain(|problem| !arguments.held_out || train::is_held_out(problem.family));
    if let Some(path) = &arguments.network {
        let network = Arc::new(
            Network::parse(&std::fs::read_to_string(path)?).context("the file holds no network")?,
        );
        problems.iter_mut().for_each(|problem| problem.network = Some(network.clone()));
    }
    let mut records = Records::open(arguments.records.as_deref())?;
    match arguments.command {
        Command::Rehearse { work, schedule } => {
            measure::rehearse(&problems, &std::fs::read_to_string(schedule)?, work);
            Ok(())
        }
        Command::Schedule { work, seconds, out } => Ok(std::fs::write(
            out,
            schedule::build(
                &mut records,
                &problems,
                work,
                Instant::now() + Duration::from_secs(seconds),
            )?,
        )?),
        Command::Search { work, seconds, seed } => search::search(
            &mut records,
            &problems,
            work,
            Instant::now() + Duration::from_secs(seconds),
            seed,
        ),
        Command::Train { work, runs, out, partial } => {
            let networks = train::train(&train::lessons(&records, &problems, work, runs)?);
            partial.map(|path| std::fs::write(path, networks.partial.to_string())).transpose()?;
            Ok(std::fs::write(out, networks.full.to_string())?)
        }
        Command::Measure { work, verbose, strategies } => {
            measure::compare(&mut records, &problems, &strategies, work, verbose)
        }
    }
}
