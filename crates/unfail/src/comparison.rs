//! Comparing terms in an ordering.

use std::cmp;

use unfail_logic::Notation;
use unfail_order::Explainer;
use unfail_syntax::{Parameters, Printer, TermReader};
use unfail_term::{Signature, Symbol, Theories};

use crate::{Error, ErrorKind, Format, MultisetExtension, Ordering, OrderingKind};

/// How two terms or multisets stand in an [`Ordering`], and why.
///
/// ```
/// use unfail::{Format, Ordering};
///
/// let lpo = Ordering::lpo().precedence("i > * > e");
/// let comparison = lpo.compare("i(x*y)", "i(y) * i(x)", Format::Plain)?;
/// assert_eq!(comparison.result, Some(std::cmp::Ordering::Greater));
/// assert_eq!(comparison.sides[0], "i(x * y)");
/// assert_eq!(comparison.unused_names, ["e"]);
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// How the first stands to the second, or `None` if they are incomparable.
    pub result: Option<cmp::Ordering>,
    /// The two, as they were read.
    pub sides: [String; 2],
    /// The ordering and the derivation, in lines.
    pub argument: String,
    /// The names in the ordering's parameters that neither side has.
    pub unused_names: Vec<String>,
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

impl Ordering {
    /// Compares two terms, or two multisets such as `{a, a, b}`. They are in the plain notation,
    /// unless `format` is TPTP. Without a kind or parameters, the ordering is an LPO.
    pub fn compare(&self, left: &str, right: &str, format: Format) -> Result<Comparison, Error> {
        let (spec, refuse) = (&self.0, |cause| Err(Error::new(ErrorKind::Usage, cause)));
        let (texts, extension) = match (elements(left), elements(right)) {
            (Some(left), Some(right)) => {
                ([left, right], spec.multisets.or(Some(MultisetExtension::DershowitzManna)))
            }
            (None, None) if spec.multisets.is_none() => ([vec![left], vec![right]], None),
            (None, None) => return refuse("--multisets needs multisets, such as '{a, a, b}'"),
            _ => return refuse("a multiset can only be compared with a multiset"),
        };
        let notation = if format == Format::Tptp { Notation::Tptp } else { Notation::Plain };
        let mut signature = Signature::default();
        let mut reader = TermReader::new(&mut signature, notation);
        let [left, right] = texts.map(|side| {
            side.iter()
                .map(|text| reader.term(text).map_err(Error::reading))
                .collect::<Result<Vec<_>, _>>()
        });
        let (left, right, names) = (left?, right?, reader.variables().to_vec());

        // One precedence serves many comparisons, so it may name symbols that these terms lack.
        let mut parameters = Parameters::lenient(&signature);
        let (mut theories, symbols) =
            (Theories::new(), signature.symbols().collect::<Vec<Symbol>>());
        spec.add_theories(&mut parameters, &mut theories).map_err(Error::usage)?;
        let kind = spec.kind().map_err(Error::usage)?.unwrap_or(OrderingKind::Lpo);
        let order = spec.build(kind, &mut parameters, &theories, &symbols).map_err(Error::usage)?;

        let printer = Printer::new(&signature, notation);
        let printer = printer.named(&names);
        let text = format!("The ordering is {}\n", order.describe(&signature, &symbols));
        let mut out = Explainer {
            signature: &signature,
            order: &order,
            show: &|term| printer.term(term),
            text,
        };
        let (result, sides) = match extension {
            Some(by) => {
                (out.multisets(&left, &right, by), [&left, &right].map(|side| out.braces(side)))
            }
            None => {
                (out.terms(&left[0], &right[0]), [&left, &right].map(|side| printer.term(&side[0])))
            }
        };
        let result = result.map_err(|cause| Error::new(ErrorKind::Input, cause.to_string()))?;
        Ok(Comparison { result, sides, argument: out.text, unused_names: parameters.unknown })
    }
}
