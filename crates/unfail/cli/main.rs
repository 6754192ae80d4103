//! The `unfail` command. Each subcommand has a file with its `Args` and its `run`.

mod allowance;
mod analysis;
mod batch;
mod check;
mod complete;
mod goals;
mod input;
mod limits;
mod manual;
mod memory;
mod models;
mod normalize;
mod ordering;
mod output;
mod prove;
mod reply;
mod report;
mod results;
mod show;
mod trace;
mod watchdog;

use std::ffi::OsString;
use std::sync::OnceLock;

use clap::{Parser, Subcommand};

use crate::output::Exit;

const EXAMPLES: &str = "\
Examples:
  unfail problems/group.eq
  unfail problems/group.p --proof tstp > group.proof
  unfail check problems/group.p group.proof
  unfail problems/group.eq --ordering lpo --precedence 'i > * > e > a > b' --trace
  unfail batch problems --time-limit 10 --out results.jsonl";

/// An equational theorem prover based on unfailing completion, with checked proofs.
///
/// Exit status: 0 if the question is decided either way, 1 if it is not or a proof is rejected,
/// 2 for bad input or usage.
#[derive(Parser)]
#[command(name = "unfail", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    prove: prove::Args,

    /// Log to standard error; repeat for more (RUST_LOG works too)
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    /// Prove or disprove the goal of a problem (the default)
    Prove(prove::Args),
    /// Check a TSTP proof, model or saturation that Unfail wrote
    Check(check::Args),
    /// Print a problem as it was read, or convert it
    Show(show::Args),
    /// List or count the models of each size up to isomorphism, or the counterexamples to a goal
    Models(models::Args),
    /// Turn equations into a convergent rewrite system
    Complete(complete::Args),
    /// Rewrite terms to their normal forms in the completed theory
    Normalize(normalize::Args),
    /// Compare two terms or multisets in an ordering, and say why
    Compare(analysis::CompareArgs),
    /// Whether a rewrite system terminates: YES, NO or MAYBE, then the argument
    Terminate(analysis::TerminateArgs),
    /// Whether a rewrite system is confluent: YES, NO or MAYBE, then the argument
    Confluence(analysis::SystemArgs),
    /// Solve many problems, with one line of JSON for each
    Batch(batch::Args),
    #[command(hide = true)]
    BatchWorker(batch::worker::Args),
    /// Merge, tabulate, compare and plot the results of batches
    Report(report::Args),
    /// Print a completion script for a shell
    Completions(manual::Args),
    /// Print the man page
    Man,
}

/// The words that start this program again, if it is not a file of its own.
static LAUNCHER: OnceLock<Vec<OsString>> = OnceLock::new();

pub fn main() {
    run(std::env::args_os())
}

/// Runs the command inside another program, such as Python, and ends the process.
pub fn run_within(launcher: Vec<OsString>, arguments: Vec<OsString>) -> ! {
    LAUNCHER.get_or_init(|| launcher);
    run(["unfail".into()].into_iter().chain(arguments))
}

fn run(arguments: impl Iterator<Item = OsString>) -> ! {
    limits::start_clock();
    let cli = Cli::parse_from(arguments);
    output::start_logging(cli.verbose);
    let result = match cli.command.unwrap_or(Command::Prove(cli.prove)) {
        Command::Prove(args) => prove::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Show(args) => show::run(&args),
        Command::Models(args) => models::run(&args),
        Command::Complete(args) => complete::run(&args),
        Command::Normalize(args) => normalize::run(&args),
        Command::Compare(args) => analysis::compare(&args),
        Command::Terminate(args) => analysis::terminate(&args),
        Command::Confluence(args) => analysis::confluence(&args),
        Command::Batch(args) => batch::run(&args),
        Command::BatchWorker(args) => batch::worker::run(&args),
        Command::Report(args) => report::run(&args),
        Command::Completions(args) => manual::completions(&args),
        Command::Man => manual::man(),
    };
    let exit = result.unwrap_or_else(|error| {
        output::error(format_args!("{error:#}"));
        Exit::BadInput
    });
    exit.now()
}
