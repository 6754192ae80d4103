//! The options that state an ordering.

use std::collections::BTreeMap;

use anyhow::{Context, bail, ensure};
use unfail_order::{
    Cycle, Interpretation, PartialKbo, Polynomial, Precedence, Rpo, StatedOrder, Status,
};
use unfail_syntax::{Diagnostic, Parameters, Source};
use unfail_term::{Signature, Symbol, Theories, Theory};

use super::polynomial;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// The lexicographic path ordering
    Lpo,
    /// The multiset path ordering
    Mpo,
    /// The recursive path ordering with status, and AC-RPO where a symbol has a theory
    #[value(alias = "ac-rpo")]
    Rpo,
    /// The Knuth-Bendix ordering
    Kbo,
    /// A polynomial interpretation
    #[value(alias = "polynomial")]
    Poly,
    /// Homeomorphic embedding
    Embedding,
    /// For terminate: search freely, whatever a module's metadata says
    Auto,
}

#[derive(clap::Args)]
pub struct OrderingArgs {
    /// The kind of ordering [default: the one that the other options fit]
    #[arg(long)]
    pub ordering: Option<Kind>,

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
    pub least: Option<u32>,

    /// Symbols that are associative, commutative or both, such as '+=AC, eq=C'
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub theory: Option<String>,
}

/// The values that an option gives to symbols.
fn values<T>(
    parameters: &mut Parameters,
    (option, text): (&str, &Option<String>),
    example: &str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<BTreeMap<Symbol, T>, Diagnostic> {
    let Some(text) = text else { return Ok(BTreeMap::new()) };
    let source = Source::new(option, text);
    let assignments = parameters.assignments(&source, example)?.into_iter();
    let value = |range: std::ops::Range<usize>| {
        let fault = || source.syntax_error(range.start, format!("this is no value for {option}"));
        parse(&source.text()[range.clone()])
            .ok_or_else(|| fault().with_help(format!("write `{example}`")))
    };
    assignments.map(|assignment| Ok((assignment.symbol, value(assignment.value)?))).collect()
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
) -> anyhow::Result<StatedOrder> {
    let constants = polynomials.iter().filter(|(f, _)| signature.arity(**f) == 0);
    let smallest =
        constants.filter_map(|(_, value)| u32::try_from(value.constant_part()).ok()).min();
    let least = least.unwrap_or(smallest.map_or(2, |value| value.min(2)));
    let interpretation = Interpretation::new(signature, polynomials, least)?;
    interpretation.check(signature, theories, symbols)?;
    Ok(StatedOrder::Polynomial(interpretation))
}

impl OrderingArgs {
    /// Whether any option gives symbols their parameters.
    pub fn has_parameters(&self) -> bool {
        [&self.precedence, &self.status, &self.weights, &self.interpretation]
            .iter()
            .any(|option| option.is_some())
    }

    /// The kind that is named, or else the one that the options fit. All of them must fit it.
    pub fn kind(&self) -> anyhow::Result<Option<Kind>> {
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
        let kind = self.ordering.or(given.peek().map(|(_, _, kinds)| kinds[0]));
        if let Some((option, ..)) =
            given.find(|(_, _, kinds)| kind.is_some_and(|kind| !kinds.contains(&kind)))
        {
            let kind = kind.map(|kind| format!("{kind:?}").to_lowercase()).unwrap_or_default();
            bail!("{option} does not go with the ordering `{kind}`");
        }
        Ok(kind)
    }

    /// Adds the theories of `--theory`.
    pub fn add_theories(
        &self,
        parameters: &mut Parameters,
        theories: &mut Theories,
    ) -> anyhow::Result<()> {
        let parse = |name: &str| Theory::from_name(&name.to_uppercase());
        let stated = values(parameters, ("--theory", &self.theory), "+=AC, eq=C", parse)?;
        let signature = parameters.signature;
        for (&f, &theory) in &stated {
            // A name such as `-` may have several arities, of which one is meant.
            let mut namesakes = signature.named(signature.name(f)).iter();
            let binary = namesakes.any(|g| stated.contains_key(g) && signature.arity(*g) == 2);
            ensure!(binary, "`{}` has a theory, so it needs 2 arguments", signature.name(f));
            if signature.arity(f) == 2 {
                theories
                    .entry(f)
                    .and_modify(|known| *known = known.union(theory))
                    .or_insert(theory);
            }
        }
        Ok(())
    }

    fn precedence(&self, parameters: &mut Parameters) -> anyhow::Result<Precedence> {
        let source = self.precedence.as_ref().map(|text| Source::new("--precedence", text));
        let pairs =
            source.map(|source| parameters.precedence(&source)).transpose()?.unwrap_or_default();
        let (signature, unknown) = (parameters.signature, &parameters.unknown);
        Precedence::from_pairs(signature.len() + unknown.len(), &pairs.greater, &pairs.equivalent)
            .map_err(|Cycle(f)| {
                let name = f
                    .index()
                    .checked_sub(signature.len())
                    .map_or_else(|| signature.name(f), |at| &unknown[at]);
                anyhow::anyhow!("the precedence puts `{name}` above itself")
            })
    }

    /// The ordering of this kind that the options give, for terms over `symbols`.
    pub fn build(
        &self,
        kind: Kind,
        parameters: &mut Parameters,
        theories: &Theories,
        symbols: &[Symbol],
    ) -> anyhow::Result<StatedOrder> {
        let signature = parameters.signature;
        if let (Kind::Kbo | Kind::Embedding, Some(&f)) =
            (kind, symbols.iter().find(|f| theories.contains_key(f)))
        {
            bail!(
                "`{}` has a theory, and only the path orderings and polynomials are compatible with one",
                signature.name(f)
            );
        }
        Ok(match kind {
            Kind::Auto => bail!("`--ordering auto` is for `terminate` alone"),
            Kind::Embedding => StatedOrder::Embedding,
            Kind::Kbo => {
                let weights = values(parameters, ("--weights", &self.weights), "i=0,*=2", |n| {
                    n.parse().ok()
                })?;
                let weight = |f| weights.get(&f).copied().unwrap_or(1);
                StatedOrder::Kbo(PartialKbo::new(signature, self.precedence(parameters)?, weight)?)
            }
            Kind::Poly => {
                let text = self
                    .interpretation
                    .as_ref()
                    .context("a polynomial ordering needs --interpretation")?;
                let source = Source::new("--interpretation", text);
                let mut polynomials = BTreeMap::new();
                for assignment in parameters.assignments(&source, "f(x,y) = x*y + 2x; a = 2")? {
                    let arity = signature.arity(assignment.symbol);
                    polynomials
                        .insert(assignment.symbol, polynomial::parse(&source, &assignment, arity)?);
                }
                polynomial_order((signature, theories, symbols), polynomials, self.least)?
            }
            Kind::Lpo | Kind::Mpo | Kind::Rpo => {
                let statuses = values(
                    parameters,
                    ("--status", &self.status),
                    "f=mul, g=lex(2 1)",
                    parse_status,
                )?;
                let has_multiset = statuses.values().any(|status| *status == Status::Multiset);
                ensure!(
                    kind != Kind::Lpo || !has_multiset,
                    "multiset status needs `--ordering rpo`"
                );
                let default =
                    if kind == Kind::Mpo { Status::Multiset } else { Status::LeftToRight };
                let status = |f| statuses.get(&f).unwrap_or(&default).clone();
                StatedOrder::Path(Rpo::new(
                    signature,
                    theories,
                    self.precedence(parameters)?,
                    status,
                )?)
            }
        })
    }
}
