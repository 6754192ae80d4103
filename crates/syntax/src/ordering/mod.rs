//! An ordering as its user states it.

mod parameters;
mod polynomial;

use std::collections::BTreeMap;

use unfail_order::{
    Interpretation, MultisetExtension, OrderingKind as Kind, PartialKbo, Polynomial, Rpo,
    StatedOrder, Status,
};
use unfail_term::{Signature, Symbol, Theories, Theory};

pub use parameters::{Parameters, parse_precedence, parse_weights};

use crate::{Diagnostic, DiagnosticKind, Source};

/// The texts of the options of these names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OrderingSpec {
    pub kind: Option<Kind>,
    pub precedence: Option<String>,
    pub status: Option<String>,
    pub weights: Option<String>,
    pub interpretation: Option<String>,
    pub least: Option<u32>,
    pub theory: Option<String>,
    pub multisets: Option<MultisetExtension>,
}

/// Why well-formed parameters give no reduction ordering.
pub fn invalid(cause: impl ToString) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::InputError, cause.to_string())
}

/// `mul`, `lex`, or `lex(2 1)`.
pub fn parse_status(text: &str) -> Option<Status> {
    match text {
        "mul" | "mult" | "multiset" => Some(Status::Multiset),
        "lex" => Some(Status::LeftToRight),
        _ => {
            let list =
                text.strip_prefix("lex")?.trim_start().strip_prefix('(')?.strip_suffix(')')?;
            let numbers = list.split([' ', ',']).filter(|number| !number.is_empty());
            numbers
                .map(|n| n.parse::<usize>().ok()?.checked_sub(1))
                .collect::<Option<_>>()
                .map(Status::Permuted)
        }
    }
}

/// A checked interpretation. Its carrier starts at `least`, or else at 2 or a smaller constant.
pub fn polynomial_order(
    (signature, theories, symbols): (&Signature, &Theories, &[Symbol]),
    polynomials: BTreeMap<Symbol, Polynomial>,
    least: Option<u32>,
) -> Result<StatedOrder, Diagnostic> {
    let constants = polynomials.iter().filter(|(f, _)| signature.arity(**f) == 0);
    let smallest =
        constants.filter_map(|(_, value)| u32::try_from(value.constant_part()).ok()).min();
    let least = least.unwrap_or(smallest.map_or(2, |value| value.min(2)));
    let interpretation = Interpretation::new(signature, polynomials, least).map_err(invalid)?;
    interpretation.check(signature, theories, symbols).map_err(invalid)?;
    Ok(StatedOrder::Polynomial(interpretation))
}

impl OrderingSpec {
    /// Whether any option gives symbols their parameters.
    pub fn has_parameters(&self) -> bool {
        [&self.precedence, &self.status, &self.weights, &self.interpretation]
            .iter()
            .any(|option| option.is_some())
    }

    /// The kind that is named, or else the one that the options fit. All of them must fit it.
    pub fn kind(&self) -> Result<Option<Kind>, Diagnostic> {
        let options: [(&str, bool, &[Kind]); 5] = [
            ("--interpretation", self.interpretation.is_some(), &[Kind::Poly]),
            ("--least", self.least.is_some(), &[Kind::Poly]),
            ("--weights", self.weights.is_some(), &[Kind::Kbo]),
            ("--status", self.status.is_some(), &[Kind::Rpo, Kind::Lpo]),
            (
                "--precedence",
                self.precedence.is_some(),
                &[Kind::Lpo, Kind::Mpo, Kind::Rpo, Kind::Kbo],
            ),
        ];
        let mut given = options.into_iter().filter(|(_, is_given, _)| *is_given).peekable();
        let kind = self.kind.or(given.peek().map(|(_, _, kinds)| kinds[0]));
        if let Some((option, ..)) =
            given.find(|(_, _, kinds)| kind.is_some_and(|kind| !kinds.contains(&kind)))
        {
            let kind = kind.map(|kind| format!("{kind:?}").to_lowercase()).unwrap_or_default();
            return Err(invalid(format!("{option} does not go with the ordering `{kind}`")));
        }
        Ok(kind)
    }

    /// Adds the theories of `--theory`.
    pub fn add_theories(
        &self,
        parameters: &mut Parameters,
        theories: &mut Theories,
    ) -> Result<(), Diagnostic> {
        let parse = |name: &str| Theory::from_name(&name.to_uppercase());
        let option = ("--theory", self.theory.as_deref());
        let stated = parameters.values(option, ("`A`, `C` or `AC`", "+=AC, eq=C"), parse)?;
        let signature = parameters.signature;
        for &(f, theory) in &stated {
            // A name such as `-` may have several arities, of which one is meant.
            let name = signature.name(f);
            if signature.arity(f) == 2 {
                theory.add_to(theories, f);
            } else if !stated
                .iter()
                .any(|&(g, _)| signature.name(g) == name && signature.arity(g) == 2)
            {
                return Err(invalid(format!("`{name}` has a theory, so it needs 2 arguments")));
            }
        }
        Ok(())
    }

    /// The ordering of this kind that the options give, for terms over `symbols`.
    pub fn build(
        &self,
        kind: Kind,
        parameters: &mut Parameters,
        theories: &Theories,
        symbols: &[Symbol],
    ) -> Result<StatedOrder, Diagnostic> {
        let (signature, precedence) = (parameters.signature, self.precedence.as_deref());
        match (kind, symbols.iter().find(|f| theories.contains_key(f))) {
            (Kind::Kbo | Kind::Embedding, Some(&f)) => Err(invalid(format!(
                "`{}` has a theory, and only the path orderings and polynomials are compatible with one",
                signature.name(f)
            ))),
            (Kind::Embedding, _) => Ok(StatedOrder::Embedding),
            (Kind::Kbo, _) => {
                let weights = BTreeMap::from_iter(parameters.weights(self.weights.as_deref())?);
                let weight = |f| weights.get(&f).copied().unwrap_or(1);
                let kbo = PartialKbo::new(signature, parameters.precedence(precedence)?, weight);
                kbo.map(StatedOrder::Kbo).map_err(invalid)
            }
            (Kind::Poly, _) => {
                let missing = || invalid("a polynomial ordering needs --interpretation");
                let text = self.interpretation.as_ref().ok_or_else(missing)?;
                let (source, mut polynomials) =
                    (Source::new("--interpretation", text), BTreeMap::new());
                for value in parameters.assignments(&source, "f(x,y) = x*y + 2x; a = 2")? {
                    let arity = signature.arity(value.symbol);
                    polynomials.insert(value.symbol, polynomial::parse(&source, &value, arity)?);
                }
                polynomial_order((signature, theories, symbols), polynomials, self.least)
            }
            (Kind::Lpo | Kind::Mpo | Kind::Rpo, _) => {
                let (option, form) =
                    (("--status", self.status.as_deref()), ("a status", "f=mul, g=lex(2 1)"));
                let statuses =
                    BTreeMap::from_iter(parameters.values(option, form, parse_status)?);
                if kind == Kind::Lpo && statuses.values().any(|status| *status == Status::Multiset)
                {
                    return Err(invalid("multiset status needs `--ordering rpo`"));
                }
                let default =
                    if kind == Kind::Mpo { Status::Multiset } else { Status::LeftToRight };
                let status = |f| statuses.get(&f).unwrap_or(&default).clone();
                let rpo = Rpo::new(signature, theories, parameters.precedence(precedence)?, status);
                rpo.map(StatedOrder::Path).map_err(invalid)
            }
            _ => Err(invalid("`--ordering auto` is for `terminate` alone")),
        }
    }
}
