//! `unfail compare`, `unfail terminate` and `unfail confluence`.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use unfail::{
    Analysis, Format, MultisetExtension, Ordering, OrderingKind, Prover, RuleFormat, Rules, Verdict,
};

use crate::limits::{self, Limits};
use crate::output::{self, Exit};
use crate::results::SCHEMA;
use crate::watchdog::{Cause, Watchdog};

/// Each choice is its name and its aliases, its help, and its value.
type Choices<T> = &'static [(&'static str, &'static str, T)];

const KINDS: Choices<OrderingKind> = &[
    ("lpo", "The lexicographic path ordering", OrderingKind::Lpo),
    ("mpo", "The multiset path ordering", OrderingKind::Mpo),
    (
        "rpo ac-rpo",
        "The recursive path ordering with status, and AC-RPO where a symbol has a theory",
        OrderingKind::Rpo,
    ),
    ("kbo", "The Knuth-Bendix ordering", OrderingKind::Kbo),
    ("poly polynomial", "A polynomial interpretation", OrderingKind::Poly),
    ("embedding", "Homeomorphic embedding", OrderingKind::Embedding),
    ("auto", "For terminate: search freely, whatever a module's metadata says", OrderingKind::Auto),
];
const EXTENSIONS: Choices<MultisetExtension> = &[
    ("dershowitz-manna dm", "", MultisetExtension::DershowitzManna),
    (
        "multiset-partition",
        "Layers that hold every copy of each maximal element, compared in turn",
        MultisetExtension::MultisetPartition,
    ),
    (
        "set-partition",
        "Layers that hold one copy of each maximal element, compared in turn",
        MultisetExtension::SetPartition,
    ),
];
const FORMATS: Choices<RuleFormat> = &[
    ("ari", "", RuleFormat::Ari),
    ("wst", "", RuleFormat::Wst),
    ("plain", "", RuleFormat::Plain),
    ("maude", "", RuleFormat::Maude),
    ("tptp", "", RuleFormat::Tptp),
    ("prover9", "", RuleFormat::Prover9),
];
const NOTATIONS: Choices<Format> = &[("tptp", "", Format::Tptp), ("plain", "", Format::Plain)];

fn one_of<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    let values = choices.iter().map(|&(names, help, _)| {
        let (name, alias) = names.split_once(' ').unzip();
        let value = PossibleValue::new(name.unwrap_or(names)).aliases(alias);
        if help.is_empty() { value } else { value.help(help) }
    });
    PossibleValuesParser::new(values).map(move |given| {
        let found = choices.iter().find(|(names, ..)| names.split(' ').any(|name| name == given));
        found.expect("the parser takes only these names").2
    })
}

#[derive(clap::Args)]
struct OrderingArgs {
    /// The kind of ordering [default: the one that the other options fit]
    #[arg(long, value_parser = one_of(KINDS))]
    ordering: Option<OrderingKind>,

    /// A partial precedence, such as 'f > g ~ h, f > a'
    #[arg(long, value_name = "CHAINS", allow_hyphen_values = true)]
    precedence: Option<String>,

    /// The statuses of an RPO, such as 'f=mul, g=lex(2 1)' [default: left to right]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    status: Option<String>,

    /// The weights of a KBO, such as 'i=0,*=2' [default: 1]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    weights: Option<String>,

    /// A polynomial for each symbol, such as 'f(x,y) = x*y + 2x; a = 2'
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    interpretation: Option<String>,

    /// Polynomials range over the numbers from N [default: 2, or a constant's value below that]
    #[arg(long, value_name = "N")]
    least: Option<u32>,

    /// Symbols that are associative, commutative or both, such as '+=AC, eq=C'
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    theory: Option<String>,
}

impl OrderingArgs {
    fn ordering(&self) -> Ordering {
        let mut ordering = self.ordering.map(Ordering::new).unwrap_or_default();
        ordering = self.precedence.as_deref().into_iter().fold(ordering, Ordering::precedence);
        ordering = self.status.as_deref().into_iter().fold(ordering, Ordering::status);
        ordering = self.weights.as_deref().into_iter().fold(ordering, Ordering::weights);
        ordering =
            self.interpretation.as_deref().into_iter().fold(ordering, Ordering::interpretation);
        ordering = self.theory.as_deref().into_iter().fold(ordering, Ordering::theory);
        self.least.into_iter().fold(ordering, Ordering::least)
    }
}

#[derive(clap::Args)]
pub struct CompareArgs {
    /// A term, such as 'i(x * y)', or a multiset of terms, such as '{a, a, b}'
    #[arg(value_name = "S", allow_hyphen_values = true)]
    left: String,

    /// The term or multiset to compare it with
    #[arg(value_name = "T", allow_hyphen_values = true)]
    right: String,

    #[command(flatten)]
    ordering: OrderingArgs,

    /// How the ordering extends to multisets [default: dershowitz-manna]
    #[arg(long, value_name = "EXTENSION", value_parser = one_of(EXTENSIONS))]
    multisets: Option<MultisetExtension>,

    /// The notation of the terms: variables are u to z in one, and capitalised in the other
    #[arg(long, default_value = "plain", value_parser = one_of(NOTATIONS))]
    format: Format,

    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

/// What `terminate` and `confluence` both take.
#[derive(clap::Args)]
pub struct SystemArgs {
    /// The rules, in ARI, WST, the plain notation or Maude; - for standard input
    file: PathBuf,

    /// The file's format [default: recognised from the content]
    #[arg(long, value_parser = one_of(FORMATS))]
    format: Option<RuleFormat>,

    /// The Maude module to analyse [default: the last one]
    #[arg(long, value_name = "NAME")]
    module: Option<String>,

    #[command(flatten)]
    limits: Limits,

    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct TerminateArgs {
    #[command(flatten)]
    system: SystemArgs,

    #[command(flatten)]
    ordering: OrderingArgs,
}

pub fn compare(args: &CompareArgs) -> anyhow::Result<Exit> {
    let ordering = args.multisets.into_iter().fold(args.ordering.ordering(), Ordering::multisets);
    let comparison = ordering.compare(&args.left, &args.right, args.format)?;
    if !comparison.unused_names.is_empty() {
        let names = comparison.unused_names.join(" ");
        output::note(format_args!("note: not among the symbols of the terms: {names}"));
    }
    let sign = comparison.result.map(|result| ["<", "=", ">"][(result as i8 + 1) as usize]);
    let answer = match (sign, &comparison.sides) {
        _ if args.json => sign.unwrap_or("#").to_owned(),
        (Some(sign), [left, right]) => format!("{left} {sign} {right}"),
        (None, [left, right]) => format!("{left} and {right} are incomparable"),
    };
    print(answer, &comparison.argument, args.json);
    Ok(Exit::Decided)
}

pub fn terminate(args: &TerminateArgs) -> anyhow::Result<Exit> {
    answer(&args.system, |prover, rules| prover.ordering(args.ordering.ordering()).terminate(rules))
}

pub fn confluence(args: &SystemArgs) -> anyhow::Result<Exit> {
    answer(args, |prover, rules| prover.confluence(rules))
}

/// Reads the file and prints what `analyse` makes of it, or `MAYBE` if a limit strikes first.
fn answer(
    args: &SystemArgs,
    analyse: impl FnOnce(Prover, &Rules) -> Result<Analysis, unfail::Error>,
) -> anyhow::Result<Exit> {
    let (deadline, json, module) = (args.limits.deadline(), args.json, args.module.as_deref());
    let last_words = move |cause| print(Verdict::Maybe, stopped(cause), json);
    let watchdog = Watchdog::start(&deadline, args.limits.memory(), last_words);
    let rules = match args.file.as_os_str() == "-" {
        true => Rules::from_reader("stdin", std::io::stdin().lock(), args.format, module),
        false => Rules::read(&args.file, args.format, module),
    };
    let analysis = rules.and_then(|rules| {
        rules.warnings().iter().for_each(|warning| _ = output::note(warning));
        analyse(deadline.bind(Prover::new(), None), &rules)
    });
    watchdog.stand_down();
    let analysis = analysis?;
    let cause = analysis.reached_limit().then(|| watchdog.signal().unwrap_or(Cause::Timeout));
    print(analysis.verdict(), &[analysis.argument(), cause.map_or("", stopped)].concat(), json);
    Ok(if analysis.verdict() == Verdict::Maybe { Exit::Undecided } else { Exit::Decided })
}

fn stopped(cause: Cause) -> &'static str {
    match cause {
        Cause::Timeout => "The time limit was reached.\n",
        Cause::User => "The search was interrupted.\n",
        Cause::MemoryOut => "The memory limit was reached.\n",
    }
}

fn print(answer: impl ToString, argument: &str, json: bool) {
    let (answer, seconds) = (answer.to_string(), limits::elapsed().as_secs_f64());
    output::print(&match json {
        true => {
            let object = serde_json::json!({"schema": SCHEMA, "answer": answer, "argument": argument, "seconds": seconds});
            format!("{object}\n")
        }
        false => format!("{answer}\n{argument}"),
    });
}
