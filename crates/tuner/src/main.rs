//! Internal to Unfail: measures strategies and makes the portfolio's schedule.

mod cover;
mod learn;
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
use std::time::{Duration, Instant};

use anyhow::Context;
use clap::{Parser, Subcommand, ValueEnum};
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
    /// A folder of networks to use in place of the built-in ones
    #[arg(long)]
    networks: Option<PathBuf>,
    /// Only the quarter of the families that is held out, or only the others
    #[arg(long)]
    families: Option<Families>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Families {
    HeldOut,
    Seen,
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
    /// Fit networks to the recorded proofs, and in rounds to those that they find
    Learn(learn::Course),
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    let mut problems = problems::load(&arguments.list, &arguments.tptp)?;
    if let Some(families) = arguments.families {
        problems.retain(|problem| problem.is_held_out() == (families == Families::HeldOut));
    }
    let networks = arguments.networks.as_deref().map(learn::read).transpose()?;
    problems.iter_mut().for_each(|problem| problem.networks.clone_from(&networks));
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
        Command::Learn(course) => {
            let folder = arguments.networks.context("`learn` needs `--networks`")?;
            learn::learn(&mut records, &mut problems, &course, &folder)
        }
        Command::Measure { work, verbose, strategies } => {
            measure::compare(&mut records, &problems, &strategies, work, verbose)
        }
    }
}
