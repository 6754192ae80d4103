//! The ordering that a Maude module states in its `metadata`, as for the Maude Termination
//! Assistant: a rank with an optional `lex(2 1)`, or the coefficients of a linear polynomial.

use std::collections::BTreeMap;

use unfail_module::Module;
use unfail_order::{OrderingKind as Kind, Polynomial, Precedence, Rpo, StatedOrder, Status};
use unfail_term::Symbol;

use crate::ordering::{invalid, parse_status, polynomial_order};
use crate::{Diagnostic, Source};

pub struct Metadata<'a> {
    pub module: &'a Module,
    pub source: &'a Source,
}

fn as_rank(text: &str) -> Option<(u64, Option<Status>)> {
    let (rank, rest) = text.split_once(' ').unwrap_or((text, ""));
    Some((rank.parse().ok()?, if rest.is_empty() { None } else { Some(parse_status(rest)?) }))
}

/// `a1 … an c` stands for `a1*x1 + … + an*xn + c`.
fn as_polynomial(text: &str, arity: usize) -> Option<Polynomial> {
    let numbers: Vec<Polynomial> =
        text.split(' ').map(Polynomial::from_digits).collect::<Option<_>>()?;
    let (constant, coefficients) =
        numbers.split_last().filter(|(_, others)| others.len() == arity)?;
    let terms = (0..).zip(coefficients).map(|(x, a)| Polynomial::monomial(a.constant_part(), &[x]));
    Some(terms.fold(constant.clone(), |sum, term| sum.plus(&term)))
}

impl Metadata<'_> {
    /// The strings of `f` that begin with a digit, with their offsets. Others are documentation.
    fn strings(&self, f: Symbol) -> impl Iterator<Item = (String, usize)> {
        let all = self.module.operator(f).metadata.iter();
        let tidied =
            all.map(|(text, at)| (text.split_whitespace().collect::<Vec<_>>().join(" "), *at));
        tidied.filter(|(text, _)| text.starts_with(|c: char| c.is_ascii_digit()))
    }

    /// The kind that the metadata suggests, if there is any. An operator with arguments tells the two
    /// apart, and on constants alone they agree.
    pub fn kind(&self) -> Option<Kind> {
        let signature = &self.module.signature;
        let all =
            || signature.symbols().flat_map(|f| self.strings(f).map(move |(text, _)| (f, text)));
        let (_, text) = all().find(|&(f, _)| signature.arity(f) > 0).or_else(|| all().next())?;
        let several_numbers =
            text.split(' ').nth(1).is_some_and(|second| second.parse::<f64>().is_ok());
        Some(if several_numbers { Kind::Poly } else { Kind::Rpo })
    }

    /// What the metadata of `f` means. A built-in constant has none, and takes `builtin`.
    fn value<T: PartialEq>(
        &self,
        f: Symbol,
        wanted: &str,
        builtin: T,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<T, Diagnostic> {
        let name = self.module.signature.name(f);
        let fault = |at, cause: String| {
            (self.source.input_error(at, format!("`{name}` {cause}"))).with_help(
                "`--ordering rpo` or `poly` says which is meant, and `auto` ignores the metadata",
            )
        };
        let mut value = None;
        for (text, at) in self.strings(f) {
            let new =
                parse(&text).ok_or_else(|| fault(at, format!("needs {wanted} as its metadata")))?;
            if value.as_ref().is_some_and(|old| *old != new) {
                return Err(fault(at, "is overloaded with different metadata".to_owned()));
            }
            value = Some(new);
        }
        match (value, self.module.operator(f).offset) {
            (Some(value), _) => Ok(value),
            (None, Some(at)) => Err(fault(at, format!("has no metadata, and needs {wanted}"))),
            (None, None) if self.module.signature.arity(f) == 0 => Ok(builtin),
            (None, None) => Err(fault(
                0,
                "is built in and has no metadata; declare the Booleans in the file".to_owned(),
            )),
        }
    }

    pub fn order(&self, kind: Kind, least: Option<u32>) -> Result<StatedOrder, Diagnostic> {
        let (signature, theories) = (&self.module.signature, self.module.theories());
        let symbols: Vec<Symbol> = signature.symbols().collect();
        if kind == Kind::Poly {
            let mut polynomials = BTreeMap::new();
            for &f in &symbols {
                let (arity, builtin) =
                    (signature.arity(f), Polynomial::constant(least.unwrap_or(2)));
                let wanted = if arity == 0 {
                    "a number".to_owned()
                } else {
                    format!("{} coefficients", arity + 1)
                };
                polynomials
                    .insert(f, self.value(f, &wanted, builtin, |text| as_polynomial(text, arity))?);
            }
            return polynomial_order((signature, &theories, &symbols), polynomials, least);
        }
        let rank = |&f: &Symbol| self.value(f, "a rank, and perhaps `lex(…)`,", (0, None), as_rank);
        let ranks: Vec<(u64, Option<Status>)> =
            symbols.iter().map(rank).collect::<Result<_, _>>()?;
        let precedence = Precedence::from_ranks(ranks.iter().map(|(rank, _)| *rank).collect());
        let status = |f: Symbol| match kind {
            Kind::Mpo => Status::Multiset,
            _ => ranks[f.index()].1.clone().unwrap_or(Status::LeftToRight),
        };
        Rpo::new(signature, &theories, precedence, status).map(StatedOrder::Path).map_err(invalid)
    }
}
