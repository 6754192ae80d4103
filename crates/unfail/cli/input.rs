//! Reading a problem and its hints.

use std::path::{Path, PathBuf};

use unfail::{Error, Format, Problem, TextFile};

use crate::output;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum ProblemFormat {
    Tptp,
    Plain,
    Prover9,
    /// As prover9, but a numeral is that element of the domain
    Mace4,
}

impl From<ProblemFormat> for Format {
    fn from(format: ProblemFormat) -> Format {
        [Format::Tptp, Format::Plain, Format::Prover9, Format::Mace4][format as usize]
    }
}

/// Decodes a file, or standard input for `-`.
pub fn text(path: &Path) -> Result<TextFile, Error> {
    match path == "-" {
        true => TextFile::from_reader("stdin", std::io::stdin().lock()),
        false => TextFile::read(path),
    }
}

pub fn read(path: &Path, format: Option<ProblemFormat>) -> Result<Problem, Error> {
    Problem::from_file(&text(path)?, format.map(Format::from))
}

pub fn add_hints(problem: Problem, paths: &[PathBuf]) -> Result<Problem, Error> {
    paths.iter().try_fold(problem, |problem, path| problem.with_hints(&text(path)?))
}

pub fn note_ignored_settings(problem: &Problem) {
    if let names @ [_, ..] = problem.ignored_settings() {
        output::note(format_args!(
            "note: these only guide another program's search, and are ignored: {}",
            names.join(", ")
        ));
    }
}
