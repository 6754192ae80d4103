//! `unfail normalize`.

use std::io::BufRead;

use anyhow::{Context, ensure};
use unfail::{Normalizer, Prover, SystemKind};

use crate::complete::Job;
use crate::output::{self, Exit};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    job: Job,

    /// The terms; write -- before one that begins with - [default: one a line on standard input]
    terms: Vec<String>,

    /// Show each step on standard error
    #[arg(long)]
    trace: bool,
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    ensure!(
        args.job.file.as_os_str() != "-" || !args.terms.is_empty(),
        "the equations come from standard input, so the terms must be arguments"
    );
    let mut equations = args.job.read()?;
    if let Some(ordering) = args.job.ordering.ordering() {
        equations = equations.with_constants_of(&ordering);
    }
    let system = args.job.complete(&equations, &args.job.limits.deadline(), &mut ())?;
    let mut exit = Exit::Decided;
    if system.kind() == SystemKind::Incomplete {
        output::note(format_args!("warning: {}", system.summary()));
        exit = Exit::Undecided;
    }
    let mut normalizer = Prover::new().time_limit(args.job.limits.time()).normalizer(&system);
    for (number, term) in (1..).zip(&args.terms) {
        exit = exit.max(answer(&mut normalizer, term, &format!("term {number}"), args.trace));
    }
    if args.terms.is_empty() {
        for (number, line) in (1..).zip(std::io::stdin().lock().lines()) {
            let place = format!("line {number} of standard input");
            let line = line.with_context(|| format!("cannot read {place}"))?;
            match line.trim_start_matches('\u{feff}').trim() {
                "" => output::print("\n"),
                term => exit = exit.max(answer(&mut normalizer, term, &place, args.trace)),
            }
        }
    }
    Ok(exit)
}

/// Prints exactly one line, which is empty on failure, so that answers stay beside their terms.
fn answer(normalizer: &mut Normalizer, term: &str, place: &str, trace: bool) -> Exit {
    let show = |line: &str| {
        if !output::note(line) {
            Exit::ClosedPipe.now();
        }
    };
    let result = if trace { normalizer.trace(term, show) } else { normalizer.normalize(term) };
    normalizer.take_warnings().iter().for_each(|warning| _ = output::note(warning));
    let (line, exit) = match result {
        Ok(Some(normal)) => (normal, Exit::Decided),
        Ok(None) => {
            output::error(format_args!(
                "{place}: no normal form within the limits of time and size"
            ));
            (String::new(), Exit::Undecided)
        }
        Err(error) => {
            output::error(format_args!("{place}: {error}"));
            (String::new(), Exit::BadInput)
        }
    };
    output::print(&(line + "\n"));
    exit
}
