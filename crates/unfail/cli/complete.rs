//! `unfail complete`.

use std::path::PathBuf;

use anyhow::ensure;
use serde_json::json;
use unfail::{Equations, Observer, Prover, System, SystemFormat, SystemKind, Term};

use crate::limits::{self, Deadline, Limits};
use crate::ordering::OrderingOptions;
use crate::output::{self, Exit, Inputs};
use crate::reply::WarningRecord;
use crate::results::SCHEMA;
use crate::trace::Trace;
use crate::watchdog::Watchdog;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    job: Job,

    /// The format to write [default: that of the input]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Language>,

    /// Write the proof of each rule to this file
    #[arg(long, value_name = "FILE")]
    proofs: Option<PathBuf>,

    /// How to write the proofs. Without --proofs, they are printed in place of the system
    #[arg(long, value_name = "STYLE")]
    proof: Option<Style>,

    #[command(flatten)]
    trace: Trace,

    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Style {
    /// Chains of equalities
    Human,
    /// A Lean 4 file
    Lean,
}

/// What is to be completed, and how.
#[derive(clap::Args)]
pub struct Job {
    /// Equations or a saved system, in any format; - for standard input
    pub file: PathBuf,

    /// The file's format [default: recognised from the content]
    #[arg(long)]
    format: Option<Language>,

    #[command(flatten)]
    pub ordering: OrderingOptions,

    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    Plain,
    Tptp,
    Ari,
    Wst,
    /// For input only
    Prover9,
    /// For input only
    Maude,
}

impl From<Language> for SystemFormat {
    fn from(language: Language) -> SystemFormat {
        match language {
            Language::Plain => SystemFormat::Plain,
            Language::Tptp => SystemFormat::Tptp,
            Language::Ari => SystemFormat::Ari,
            Language::Wst => SystemFormat::Wst,
            Language::Prover9 => SystemFormat::Prover9,
            Language::Maude => SystemFormat::Maude,
        }
    }
}

impl Job {
    pub fn read(&self) -> Result<Equations, unfail::Error> {
        let format = self.format.map(SystemFormat::from);
        let equations = match self.file.as_os_str() == "-" {
            true => Equations::from_reader("stdin", std::io::stdin().lock(), format)?,
            false => Equations::read(&self.file, format)?,
        };
        equations.warnings().iter().for_each(|warning| _ = output::note(warning));
        Ok(equations)
    }

    pub fn complete(
        &self,
        equations: &Equations,
        deadline: &Deadline,
        observer: &mut dyn Observer,
    ) -> Result<System, unfail::Error> {
        let mut prover = Prover::new().threads(self.limits.threads());
        if let Some(ordering) = self.ordering.ordering() {
            prover = prover.ordering(ordering);
        }
        deadline.bind(prover, self.limits.memory()).complete_observed(equations, observer)
    }
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    ensure!(
        !matches!(args.to, Some(Language::Prover9 | Language::Maude)),
        "--to takes plain, tptp, ari or wst"
    );
    let deadline = args.job.limits.deadline();
    let last_words = |_| output::error("stopped before the equations were read");
    let watchdog = Watchdog::start(&deadline, args.job.limits.memory(), last_words);
    let equations = args.job.read();
    // Completion stops by itself, and then still has to prove and print what it has.
    watchdog.stand_down();
    let equations = equations?;
    if let Some(path) = &args.proofs {
        let inputs: Inputs = equations.includes().iter().chain([&args.job.file]).collect();
        inputs.protect_from("--proofs", path)?;
    }
    let system = args.job.complete(&equations, &deadline, &mut { args.trace })?;

    let text = system.text(args.to.map_or(equations.format(), SystemFormat::from));
    let proofs = || match args.proof {
        Some(Style::Lean) => format!("-- {}\n\n{}", system.summary(), system.lean()),
        _ => system.proofs(),
    };
    let prints_proofs = args.proof.is_some() && args.proofs.is_none();
    if args.json {
        let sides = |(lhs, rhs): (Term, Term)| [lhs.to_string(), rhs.to_string()];
        let mut object = json!({
            "schema": SCHEMA,
            "kind": system.kind().to_string(),
            "message": system.summary(),
            "rules": system.rules().map(sides).collect::<Vec<_>>(),
            "unorientable": system.unorientable().map(sides).collect::<Vec<_>>(),
            "system": text,
            "seconds": limits::elapsed().as_secs_f64(),
        });
        if let Some(elements) = system.elements() {
            // Readers of JSON round larger numbers.
            let exact = elements.to_string().parse::<u64>().ok().filter(|&count| count <= 1 << 53);
            object["elements"] =
                exact.map_or_else(|| json!(elements.to_string()), |count| json!(count));
        }
        if !equations.warnings().is_empty() {
            let warnings = equations.warning_details().map(|warning| WarningRecord::of(&warning));
            object["warnings"] = json!(warnings.collect::<Vec<_>>());
        }
        if prints_proofs {
            object["proof"] = json!(proofs());
        }
        output::print(&format!("{object}\n"));
    } else {
        output::print(&if prints_proofs { proofs() } else { text });
    }
    if let Some(path) = &args.proofs {
        output::write_file(path, &proofs())?;
    }
    Ok(if system.kind() == SystemKind::Incomplete { Exit::Undecided } else { Exit::Decided })
}
