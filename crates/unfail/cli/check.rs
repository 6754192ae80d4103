//! `unfail check`.

use std::io::Read;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use unfail::ErrorKind;

use crate::input::{self, ProblemFormat};
use crate::output::{self, Exit};

#[derive(clap::Args)]
pub struct Args {
    /// The problem; - for standard input
    problem: PathBuf,

    /// What `unfail --proof tstp` printed for it; - for standard input
    proof: PathBuf,

    /// The problem's format [default: recognised from the content]
    #[arg(long)]
    format: Option<ProblemFormat>,
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let is_piped = args.proof.as_os_str() == "-";
    ensure!(!is_piped || args.problem != args.proof, "only one file can be standard input");
    let problem = input::read(&args.problem, args.format)?;
    let name = if is_piped { "stdin".into() } else { args.proof.to_string_lossy() };
    let mut certificate = Vec::new();
    match is_piped {
        true => std::io::stdin().read_to_end(&mut certificate),
        false => {
            std::fs::File::open(&args.proof).and_then(|mut file| file.read_to_end(&mut certificate))
        }
    }
    .with_context(|| format!("cannot read {name}"))?;

    match problem.check(&name, &certificate) {
        Ok(findings) => {
            for finding in findings {
                let (status, name) = (finding.status(), finding.name());
                output::print(&format!("Accepted: {status} for {name}. {}.\n", status.meaning()));
            }
            Ok(Exit::Decided)
        }
        Err(error) if error.kind() == ErrorKind::Rejected => {
            output::print(&format!("Rejected: {error}\n"));
            Ok(Exit::Undecided)
        }
        Err(error) => Err(error.into()),
    }
}
