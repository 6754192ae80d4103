//! `unfail compare`.

use std::cell::Cell;
use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::fmt::Write;

use anyhow::{bail, ensure};
use unfail_logic::Notation;
use unfail_order::multiset::{Partition, cancel, dershowitz_manna};
use unfail_order::{Derivation, ShowTerm, StatedOrder, TooLarge};
use unfail_syntax::{Parameters, Printer, TermReader};
use unfail_term::{Signature, Symbol, Term, TermBuf, Theories};

use super::ordering::{Kind, OrderingArgs};
use crate::output::{self, Exit};
use crate::prove::ProblemFormat;

#[derive(clap::Args)]
pub struct Args {
    /// A term, such as 'i(x * y)', or a multiset of terms, such as '{a, a, b}'
    #[arg(value_name = "S", allow_hyphen_values = true)]
    left: String,

    /// The term or multiset to compare it with
    #[arg(value_name = "T", allow_hyphen_values = true)]
    right: String,

    #[command(flatten)]
    ordering: OrderingArgs,

    /// How the ordering extends to multisets [default: dershowitz-manna]
    #[arg(long, value_name = "EXTENSION")]
    multisets: Option<Extension>,

    /// The notation of the terms: variables are u to z in one, and capitalised in the other
    #[arg(long, default_value = "plain")]
    format: ProblemFormat,

    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Extension {
    #[value(alias = "dm")]
    DershowitzManna,
    /// Layers that hold every copy of each maximal element, compared in turn
    MultisetPartition,
    /// Layers that hold one copy of each maximal element, compared in turn
    SetPartition,
}

/// The elements between braces, unless `text` is a term.
fn elements(text: &str) -> Option<Vec<&str>> {
    let inner = text.trim().strip_prefix('{')?.strip_suffix('}')?;
    let mut depth = 0;
    let parts = inner.split(|c| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        c == ',' && depth == 0
    });
    Some(if inner.trim().is_empty() { Vec::new() } else { parts.collect() })
}

fn sign(result: Option<Ordering>) -> &'static str {
    result.map_or("#", |result| ["<", "=", ">"][(result as i8 + 1) as usize])
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let (texts, are_multisets) = match (elements(&args.left), elements(&args.right)) {
        (Some(left), Some(right)) => ([left, right], true),
        (None, None) => ([vec![&args.left[..]], vec![&args.right[..]]], false),
        _ => bail!("a multiset can only be compared with a multiset"),
    };
    ensure!(
        are_multisets || args.multisets.is_none(),
        "--multisets needs multisets, such as '{{a, a, b}}'"
    );
    let notation =
        if matches!(args.format, ProblemFormat::Tptp) { Notation::Tptp } else { Notation::Plain };
    let mut signature = Signature::default();
    let mut reader = TermReader::new(&mut signature, notation);
    let [left, right] =
        texts.map(|side| side.iter().map(|text| reader.term(text)).collect::<Result<Vec<_>, _>>());
    let (left, right, names) = (left?, right?, reader.variables().to_vec());

    // One precedence serves many comparisons, so it may name symbols that these terms lack.
    let mut parameters = Parameters { signature: &signature, lenient: true, unknown: Vec::new() };
    let (mut theories, symbols) = (Theories::new(), signature.symbols().collect::<Vec<Symbol>>());
    args.ordering.add_theories(&mut parameters, &mut theories)?;
    let kind = args.ordering.kind()?.unwrap_or(Kind::Lpo);
    let order = args.ordering.build(kind, &mut parameters, &theories, &symbols)?;
    if !parameters.unknown.is_empty() {
        output::note(format_args!(
            "note: not among the symbols of the terms: {}",
            parameters.unknown.join(" ")
        ));
    }

    let printer = Printer::new(&signature, notation);
    let printer = printer.named(&names);
    let comparison = Comparison {
        signature: &signature,
        order: &order,
        show: &|term| printer.term(term),
        failed: Cell::new(false),
    };
    let mut text = format!("The ordering is {}\n", order.describe(&signature, &symbols));
    let (shown, result) = if are_multisets {
        let result = comparison.multisets(&left, &right, args.multisets, &mut text)?;
        ([&left, &right].map(|side| comparison.braces(side)), result)
    } else {
        (
            [&left, &right].map(|side| printer.term(&side[0])),
            comparison.terms(&left[0], &right[0], &mut text)?,
        )
    };
    ensure!(!comparison.failed.get(), TooLarge);
    if args.json {
        super::print_answer(sign(result), &text, true);
    } else if result.is_some() {
        super::print_answer(&format!("{} {} {}", shown[0], sign(result), shown[1]), &text, false);
    } else {
        super::print_answer(
            &format!("{} and {} are incomparable", shown[0], shown[1]),
            &text,
            false,
        );
    }
    Ok(Exit::Decided)
}

struct Comparison<'a> {
    signature: &'a Signature,
    order: &'a StatedOrder,
    show: ShowTerm<'a>,
    /// Whether two elements were too large to compare.
    failed: Cell<bool>,
}

impl Comparison<'_> {
    fn explain(&self, s: &Term, t: &Term) -> Result<Derivation, TooLarge> {
        self.order.explain(self.signature, self.show, s, t)
    }

    fn terms(&self, s: &Term, t: &Term, out: &mut String) -> anyhow::Result<Option<Ordering>> {
        let result = self.order.compare(s, t)?;
        match result {
            Some(Greater) => write!(out, "\n{}", self.explain(s, t)?)?,
            Some(Less) => write!(out, "\n{}", self.explain(t, s)?)?,
            Some(Equal) if s == t => writeln!(out, "\nThe two terms are the same.")?,
            Some(Equal) => write!(
                out,
                "\nThe ordering does not tell the two terms apart.\n{}",
                self.explain(s, t)?
            )?,
            None => write!(out, "\n{}\n{}", self.explain(s, t)?, self.explain(t, s)?)?,
        }
        Ok(result)
    }

    fn element(&self, s: &Term, t: &Term) -> Option<Ordering> {
        self.order.compare(s, t).inspect_err(|_| self.failed.set(true)).unwrap_or(None)
    }

    fn braces(&self, terms: &[impl AsRef<Term>]) -> String {
        format!(
            "{{{}}}",
            terms.iter().map(|term| (self.show)(term.as_ref())).collect::<Vec<_>>().join(", ")
        )
    }

    fn multisets(
        &self,
        m: &[TermBuf],
        n: &[TermBuf],
        extension: Option<Extension>,
        out: &mut String,
    ) -> anyhow::Result<Option<Ordering>> {
        let element = |s: &TermBuf, t: &TermBuf| self.element(s, t);
        let (partition, layers) = match extension.unwrap_or(Extension::DershowitzManna) {
            Extension::MultisetPartition => (Partition::Multisets, "multisets"),
            Extension::SetPartition => (Partition::Sets, "sets"),
            Extension::DershowitzManna => {
                writeln!(out, "It extends to multisets as Dershowitz and Manna define.\n")?;
                return self.dershowitz_manna(m, n, out);
            }
        };
        writeln!(out, "It extends to multisets by partition into {layers} of maximal elements.\n")?;
        let [left, right] = [m, n].map(|side| partition.layers(side, element));
        for (side, layers) in [(m, &left), (n, &right)] {
            let layers: Vec<String> = layers.iter().map(|layer| self.braces(layer)).collect();
            writeln!(out, "{} has the layers ({})", self.braces(side), layers.join(", "))?;
        }
        let layer = |layers: &[Vec<&TermBuf>], at: usize| -> Vec<TermBuf> {
            layers.get(at).into_iter().flatten().map(|&term| term.clone()).collect()
        };
        for at in 0..left.len().max(right.len()) {
            let (a, b) = (layer(&left, at), layer(&right, at));
            if dershowitz_manna(&a, &b, element) != Some(Equal) {
                writeln!(
                    out,
                    "Layer {} is the first that differs: {} against {}.",
                    at + 1,
                    self.braces(&a),
                    self.braces(&b)
                )?;
                self.dershowitz_manna(&a, &b, out)?;
                break;
            }
        }
        Ok(partition.compare(m, n, element))
    }

    fn dershowitz_manna(
        &self,
        m: &[TermBuf],
        n: &[TermBuf],
        out: &mut String,
    ) -> anyhow::Result<Option<Ordering>> {
        let result = dershowitz_manna(m, n, |s, t| self.element(s, t));
        let (m, n) = cancel(m, n, |s, t| self.element(s, t) == Some(Equal));
        writeln!(
            out,
            "Without their common elements, {} and {} are left.",
            self.braces(&m),
            self.braces(&n)
        )?;
        for (upper, lower, wanted) in [(&m, &n, Greater), (&n, &m, Less)] {
            let above = |t: &Term| upper.iter().find(|s| self.element(s, t) == Some(Greater));
            if result == Some(wanted) && !lower.is_empty() {
                writeln!(
                    out,
                    "Each element of {} is below one of {}:",
                    self.braces(lower),
                    self.braces(upper)
                )?;
                let mut lines = Derivation::default();
                for (s, t) in lower.iter().filter_map(|t| Some((above(t)?, t))) {
                    lines.append(1, self.explain(s, t)?);
                }
                write!(out, "{lines}")?;
            } else if let Some(t) = lower.iter().find(|t| result.is_none() && above(t).is_none()) {
                writeln!(
                    out,
                    "Nothing in {} is greater than {}.",
                    self.braces(upper),
                    (self.show)(t)
                )?;
            }
        }
        Ok(result)
    }
}
