//! Termination and confluence.

use unfail_analysis::{Meter, Notation, Report, confluence, module, termination};
use unfail_order::OrderingKind as Kind;
use unfail_syntax::maude::Metadata;
use unfail_syntax::{Diagnostic, OrderingSpec, Parameters, RuleFile};
use unfail_term::{RewriteSystem, Symbol};

use crate::{Error, ErrorKind, Prover, Rules, Verdict};

/// Whether some rules terminate, or are confluent, and why.
///
/// ```
/// use unfail::{Ordering, Prover, Rules, Verdict};
///
/// let rules = Rules::parse("x + 0 -> x \n x + s(y) -> s(x + y)")?;
/// assert_eq!(Prover::new().terminate(&rules)?.verdict(), Verdict::Yes);
/// assert_eq!(Prover::new().confluence(&rules)?.verdict(), Verdict::Yes);
///
/// let judged = Prover::new().ordering(Ordering::lpo().precedence("s > +")).terminate(&rules)?;
/// assert_eq!(judged.verdict(), Verdict::Maybe);
/// assert!(judged.argument().contains("Rule 2 fails"));
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis(Report, bool);

impl Analysis {
    /// The answer.
    pub fn verdict(&self) -> Verdict {
        self.0.answer
    }

    /// The proof, the counterexample or what was tried, as lines in the notation of the rules.
    pub fn argument(&self) -> &str {
        &self.0.argument
    }

    /// Whether a limit is why the verdict is [`Verdict::Maybe`].
    pub fn reached_limit(&self) -> bool {
        self.1
    }
}

impl Prover {
    /// Whether every sequence of rewrite steps ends.
    ///
    /// An [`ordering`](Self::ordering) with parameters is the only judge, and so is one in the
    /// `metadata` of a module. Given only a kind, it looks for one ordering of that kind.
    /// The search uses one thread, and does not watch its memory.
    pub fn terminate(&self, rules: &Rules) -> Result<Analysis, Error> {
        let spec = self.stated_ordering().cloned().unwrap_or_default().0;
        self.analyse(rules, |notation, meter| match &*rules.0 {
            RuleFile::System(system, _) => {
                of_system(system.clone(), &spec, notation, meter).map_err(Error::usage)
            }
            RuleFile::Module(..) if spec.theory.is_some() => Err(Error::new(
                ErrorKind::Usage,
                "a module states its theories by `assoc` and `comm`, not --theory",
            )),
            RuleFile::Module(module, source, asked) => {
                of_module(&Metadata { module, source }, &spec, *asked, notation, meter)
                    .map_err(Error::usage)
            }
        })
    }

    /// Whether any two ways to rewrite a term can be brought together again. A module whose
    /// sorts, conditions, strategies or identities matter is [`ErrorKind::Inappropriate`].
    pub fn confluence(&self, rules: &Rules) -> Result<Analysis, Error> {
        self.analyse(rules, |notation, meter| match &*rules.0 {
            RuleFile::System(system, _) => Ok(confluence::analyse(system, notation, meter)),
            RuleFile::Module(module, ..) => {
                module::confluence(module, notation, meter).map_err(|what| {
                    let message = format!(
                        "confluence is not supported for {}, which has {what}",
                        module.name
                    );
                    Error::new(ErrorKind::Inappropriate, message)
                })
            }
        })
    }

    fn analyse(
        &self,
        rules: &Rules,
        analyse: impl FnOnce(Notation, &Meter) -> Result<Report, Error>,
    ) -> Result<Analysis, Error> {
        let deadline = self.deadline();
        let meter = Meter::new(deadline.clone(), self.work_limit);
        let report =
            analyse(&|signature, term, names| rules.0.show(signature, term, names), &meter)?;
        let reached =
            report.answer == Verdict::Maybe && (meter.is_out_of_work() || deadline.expired());
        Ok(Analysis(report, reached))
    }
}

/// Whether an ordering of this kind is to be looked for, since it is named without its parameters.
fn is_sought(kind: Kind, spec: &OrderingSpec) -> bool {
    kind != Kind::Embedding && !spec.has_parameters() && spec.least.is_none()
}

fn of_system(
    mut system: RewriteSystem,
    spec: &OrderingSpec,
    notation: Notation,
    meter: &Meter,
) -> Result<Report, Diagnostic> {
    let mut parameters = Parameters::strict(&system.signature);
    spec.add_theories(&mut parameters, &mut system.theories)?;
    Ok(match spec.kind()? {
        None | Some(Kind::Auto) => termination::analyse(&system, notation, meter),
        Some(kind) if is_sought(kind, spec) => {
            termination::search_in(&system, kind, notation, meter)
        }
        Some(kind) => {
            let symbols = termination::symbols(&system);
            let order = spec.build(kind, &mut parameters, &system.theories, &symbols)?;
            termination::judge(&system, &order, notation)
        }
    })
}

fn of_module(
    metadata: &Metadata,
    spec: &OrderingSpec,
    asked: Option<Kind>,
    notation: Notation,
    meter: &Meter,
) -> Result<Report, Diagnostic> {
    let module = metadata.module;
    let order = match spec.kind()?.or(asked).or(metadata.kind()) {
        None | Some(Kind::Auto) => return Ok(module::analyse(module, notation, meter)),
        Some(kind @ (Kind::Lpo | Kind::Mpo | Kind::Rpo | Kind::Poly))
            if metadata.kind().is_some() && !spec.has_parameters() =>
        {
            metadata.order(kind, spec.least)?
        }
        Some(kind) if is_sought(kind, spec) => {
            return Ok(module::search_in(module, kind, notation, meter));
        }
        Some(kind) => {
            let symbols: Vec<Symbol> = module.signature.symbols().collect();
            spec.build(
                kind,
                &mut Parameters::strict(&module.signature),
                &module.theories(),
                &symbols,
            )?
        }
    };
    Ok(module::judge(module, &order, notation))
}
