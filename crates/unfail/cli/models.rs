//! `unfail models`.

use std::io::IsTerminal;
use std::num::NonZeroU64;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::ensure;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};
use unfail::{Format, Model, Models, Problem, Prover, Status};

use crate::input::{self, ProblemFormat};
use crate::limits::Limits;
use crate::output::{self, Exit};
use crate::reply::{self, WarningRecord};
use crate::results::SCHEMA;
use crate::watchdog::Watchdog;

#[derive(clap::Args)]
pub struct Args {
    /// The axioms, and perhaps a goal that is to fail; - for standard input
    file: PathBuf,

    /// The number of elements, or a range with both ends included [default: Mace4's settings]
    #[arg(long, value_name = "N|A..B", value_parser = sizes)]
    size: Option<Sizes>,

    /// Give a sort a size of its own; may be repeated
    #[arg(long = "sort", value_name = "NAME=N", value_parser = sort_size)]
    sorts: Vec<(String, usize)>,

    /// Print only how many there are
    #[arg(long)]
    count: bool,

    /// Stop after K models in all
    #[arg(long, value_name = "K")]
    limit: Option<NonZeroU64>,

    /// Print one JSON object a line instead of text
    #[arg(long)]
    json: bool,

    /// The problem's format [default: recognised from the content]
    #[arg(long)]
    format: Option<ProblemFormat>,

    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone)]
struct Sizes {
    range: RangeInclusive<usize>,
    /// A range prints each count beside its size, even if it holds only one.
    is_range: bool,
}

impl Sizes {
    /// Those that the file asks for. As in Mace4, they begin at 2 and have no end unless it says so.
    fn of(problem: &Problem) -> anyhow::Result<Sizes> {
        let (first, last) = problem.model_sizes();
        ensure!(first.or(last).is_some(), "say how many elements, as in --size 4 or --size 1..6");
        let range =
            first.or(last.filter(|&last| last < 2)).unwrap_or(2)..=last.unwrap_or(Models::MAX_SIZE);
        ensure!(
            !range.is_empty(),
            "the file's start_size is above its end_size or {}",
            Models::MAX_SIZE
        );
        Ok(Sizes { is_range: first != last, range })
    }
}

fn size(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(size @ 1..=Models::MAX_SIZE) => Ok(size),
        _ => Err(format!("expected a size from 1 to {}, found `{text}`", Models::MAX_SIZE)),
    }
}

fn sizes(text: &str) -> Result<Sizes, String> {
    let ends = text.split_once("..");
    let (first, last) = ends.unwrap_or((text, text));
    let range = size(first)?..=size(last)?;
    match range.is_empty() {
        true => Err(format!("the lesser size comes first, as in {last}..{first}")),
        false => Ok(Sizes { range, is_range: ends.is_some() }),
    }
}

fn sort_size(text: &str) -> Result<(String, usize), String> {
    let (name, number) =
        text.rsplit_once('=').ok_or("expected a sort and a size, as in scalar=2")?;
    Ok((name.to_owned(), size(number)?))
}

/// Why the models of a size were not all listed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cut {
    Limit,
    Stopped(Status),
}

impl Cut {
    fn cause(self) -> &'static str {
        match self {
            Cut::Limit => "--limit was reached",
            Cut::Stopped(Status::Timeout) => "the time ran out",
            Cut::Stopped(Status::MemoryOut) => "the memory ran out",
            Cut::Stopped(_) => "the search was stopped",
        }
    }
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let (deadline, memory) = (args.limits.deadline(), args.limits.memory());
    let last_words = |_| output::error("stopped before the problem was read");
    let watchdog = Watchdog::start(&deadline, memory, last_words);
    let problem = input::text(&args.file).and_then(|file| {
        let as_mace4 = (file.format() == Some(Format::Prover9)).then_some(Format::Mace4);
        Problem::from_file(&file, args.format.map(Format::from).or(as_mace4))
    });
    // The search stops by itself, and then still has to say how far it came.
    watchdog.stand_down();
    let problem = problem?;
    problem.warnings_after(false).for_each(|warning| _ = output::note(warning));
    input::note_ignored_settings(&problem);

    let sizes = args.size.clone().map_or_else(|| Sizes::of(&problem), Ok)?;
    let deadline = args.limits.deadline_for(&problem, deadline);
    let prover = Prover::new().threads(args.limits.threads());
    let sorts: Vec<(&str, usize)> = args.sorts.iter().map(|(name, n)| (&name[..], *n)).collect();
    let page = Page::new(args, &problem, &sizes);
    let mut wanted = args.limit.map_or(u64::MAX, NonZeroU64::get);
    for size in sizes.range.clone() {
        let prover = deadline.bind(prover.clone(), memory);
        let mut models = prover.models_with_sorts(&problem, size, &sorts)?;
        page.begin(size);
        while wanted > 0
            && let Some(model) = models.next()
        {
            page.model(size, models.found(), &model?);
            wanted -= 1;
        }
        let cut =
            (!models.is_complete()).then(|| models.stopped().map_or(Cut::Limit, Cut::Stopped));
        page.total(size, models.found(), cut);
        match cut {
            None => {}
            // All that was asked for has been listed.
            Some(Cut::Limit) if !args.count => break,
            Some(_) => return Ok(Exit::Undecided),
        }
    }
    Ok(Exit::Decided)
}

/// Standard output, and the line of progress on standard error.
struct Page<'a> {
    args: &'a Args,
    sizes: &'a Sizes,
    noun: &'static str,
    warnings: Vec<WarningRecord>,
    /// This draws nothing unless standard error is a terminal.
    progress: ProgressBar,
    is_terminal: bool,
}

impl Page<'_> {
    fn new<'a>(args: &'a Args, problem: &Problem, sizes: &'a Sizes) -> Page<'a> {
        let style = ProgressStyle::with_template("{spinner} {elapsed}: {human_pos} of size {msg}");
        let progress = ProgressBar::new_spinner()
            .with_style(style.expect("the template is well formed"))
            .with_finish(indicatif::ProgressFinish::AndClear);
        if !progress.is_hidden() && !log::log_enabled!(log::Level::Info) {
            progress.enable_steady_tick(Duration::from_millis(100));
        }
        Page {
            args,
            sizes,
            noun: if problem.goals().next().is_some() { "counterexample" } else { "model" },
            warnings: problem.warnings_after(false).map(WarningRecord::of).collect(),
            progress,
            is_terminal: std::io::stdout().is_terminal(),
        }
    }

    fn begin(&self, size: usize) {
        self.progress.set_position(0);
        self.progress.set_message(format!("{size} so far"));
    }

    fn print(&self, text: &str) {
        match self.is_terminal {
            true => self.progress.suspend(|| output::print(text)),
            false => output::print(text),
        }
    }

    fn print_json(&self, size: usize, fields: Value) {
        let mut object = json!({ "schema": SCHEMA, "size": size });
        if let (Value::Object(object), Value::Object(fields)) = (&mut object, fields) {
            object.extend(fields);
        }
        if !self.warnings.is_empty() {
            object["warnings"] = json!(self.warnings);
        }
        self.print(&format!("{object}\n"));
    }

    fn model(&self, size: usize, number: u64, model: &Model) {
        self.progress.set_position(number);
        if self.args.count {
        } else if self.args.json {
            let mut fields = reply::model_json(model);
            if let Some(goal) = model.refuted_goal() {
                fields["goal"] = json!(goal);
            }
            self.print_json(size, fields);
        } else {
            self.print(&format!("% Size {size}, {} {number}\n{model}\n", self.noun));
        }
    }

    fn total(&self, size: usize, count: u64, cut: Option<Cut>) {
        let (bound, plural) = (cut.map_or("", |_| "at least "), if count == 1 { "" } else { "s" });
        let cause = cut.map_or(String::new(), |cut| format!("; {}", cut.cause()));
        let sentence = format!(
            "Size {size} has {bound}{count} {}{plural} up to isomorphism{cause}.",
            self.noun
        );
        match (self.args.count, self.args.json) {
            (false, false) => {
                let warnings = reply::warning_count(self.warnings.len());
                let is_last = cut.is_some() || self.is_last(size);
                let (warnings, gap) = if is_last { (&warnings[..], "") } else { ("", "\n") };
                return self.print(&format!("% {sentence}{warnings}\n{gap}"));
            }
            (false, true) if cut == Some(Cut::Limit) => return,
            (false, true) => {}
            (true, false) if self.sizes.is_range => self.print(&format!("{size} {bound}{count}\n")),
            (true, false) => self.print(&format!("{bound}{count}\n")),
            (true, true) if cut.is_some() => self.print_json(size, json!({ "at_least": count })),
            (true, true) => self.print_json(size, json!({ "count": count })),
        }
        if cut.is_some() {
            self.progress.suspend(|| output::note(sentence));
        }
    }

    fn is_last(&self, size: usize) -> bool {
        size == *self.sizes.range.end()
    }
}
