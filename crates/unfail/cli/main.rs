//! The `unfail` command. Each subcommand has a file with its `Args` and its `run`.

#[allow(dead_code, reason = "until the first subcommand that searches")]
mod limits;
mod manual;
mod memory;
mod output;
#[allow(dead_code, reason = "until the first subcommand that searches")]
mod watchdog;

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
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Log to standard error; repeat for more (RUST_LOG works too)
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    /// Print a completion script for a shell
    Completions(manual::Args),
    /// Print the man page
    Man,
}

fn main() {
    limits::start_clock();
    let cli = Cli::parse();
    output::start_logging(cli.verbose);
    let result = match cli.command {
        Command::Completions(args) => manual::completions(&args),
        Command::Man => manual::man(),
    };
    let exit = result.unwrap_or_else(|error| {
        output::error(format_args!("{error:#}"));
        Exit::BadInput
    });
    exit.now()
}
