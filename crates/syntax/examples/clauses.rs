//! Prints the clauses of each problem named on the command line, and the time that each took.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use unfail_logic::clausify;
use unfail_syntax::{Printer, ReadOptions, Source, read_problem};

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args_os().skip(1).map(PathBuf::from) {
        if let Err(fault) = show(&path) {
            eprintln!("{fault}");
            status = ExitCode::from(2);
        }
    }
    status
}

fn show(path: &std::path::Path) -> Result<(), Box<dyn std::error::Error>> {
    let (options, start) = (ReadOptions::default(), Instant::now());
    let reading = read_problem(&Source::from_file(path, &options.deadline)?, &options)?;
    let problem = reading.problem;
    let mut results = Vec::new();
    for question in problem.questions() {
        results.push(clausify(&problem, &question, &options.deadline)?);
    }
    eprintln!("{}: {:.3} ms", path.display(), start.elapsed().as_secs_f64() * 1e3);
    reading.warnings.iter().for_each(|warning| eprintln!("{warning}"));
    for result in results {
        let printer = Printer::for_problem(&problem, &result.signature);
        for (clause, origin) in result.clauses.iter().zip(&result.origins) {
            let name = origin.input.map_or("", |input| &problem.formulas[input].name);
            println!("{name}: {}", printer.named(&origin.variables).clause(clause));
        }
    }
    Ok(())
}
