//! `unfail show`.

use std::path::PathBuf;

use unfail::Format;

use crate::input::{self, ProblemFormat};
use crate::output::{self, Exit};

#[derive(clap::Args)]
pub struct Args {
    /// The problem; - for standard input
    file: PathBuf,

    /// The problem's format [default: recognised from the content]
    #[arg(long)]
    format: Option<ProblemFormat>,

    /// The format to write [default: plain, unless the problem is in TPTP or needs it]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Target>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Plain,
    Tptp,
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let problem = input::read(&args.file, args.format)?;
    problem.warnings_after(false).for_each(|warning| _ = output::note(warning));
    input::note_ignored_settings(&problem);
    output::print(&problem.text(args.to.map(|to| [Format::Plain, Format::Tptp][to as usize]))?);
    Ok(Exit::Decided)
}
