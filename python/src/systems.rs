//! Completion, normal forms, termination and confluence.

use std::sync::{Arc, Mutex};

use pyo3::exceptions::PyTimeoutError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use unfail::{Canceller, Equations, Normalizer, Prover, RuleFormat, Rules, SystemFormat, Term};

use crate::errors::{Slip, raise, slip};
use crate::settings::{Settings, Source, TEXT, choice};
use crate::waiting;

/// The first four can also be written.
const FORMATS: [(&str, (SystemFormat, RuleFormat)); 6] = [
    ("plain", (SystemFormat::Plain, RuleFormat::Plain)),
    ("tptp", (SystemFormat::Tptp, RuleFormat::Tptp)),
    ("ari", (SystemFormat::Ari, RuleFormat::Ari)),
    ("wst", (SystemFormat::Wst, RuleFormat::Wst)),
    ("prover9", (SystemFormat::Prover9, RuleFormat::Prover9)),
    ("maude", (SystemFormat::Maude, RuleFormat::Maude)),
];

self_cell::self_cell!(
    /// A normaliser with its system, so that its index serves many terms.
    struct Rewriter {
        owner: Arc<unfail::System>,
        #[covariant]
        dependent: Normalizer,
    }
);

#[pyclass(frozen, module = "unfail._native")]
pub struct System {
    system: Arc<unfail::System>,
    equations: Equations,
    prover: Prover,
    idle: Mutex<Vec<(Rewriter, Canceller)>>,
}

#[pymethods]
impl System {
    #[new]
    fn new(equations: &Bound<PyAny>, settings: Bound<PyDict>) -> PyResult<System> {
        let (source, settings) = (Source::new(equations)?, Settings(settings));
        let (prover, format) = (settings.prover()?, settings.choice("format", &FORMATS)?.unzip().0);
        waiting::run(equations.py(), move |canceller| {
            let equations = source.read(
                |text| Equations::from_reader(TEXT, text, format),
                |path| Equations::read(path, format),
            )?;
            let system = prover.clone().canceller(canceller).complete(&equations).map_err(raise)?;
            Ok(System { system: system.into(), equations, prover, idle: Mutex::default() })
        })
    }

    /// The kind, the summary, the number of elements, and the warnings.
    fn heading(&self) -> (String, String, Option<String>, Vec<Slip>) {
        let warnings = self.equations.warning_details().map(|it| slip(&it)).collect();
        let elements = self.system.elements().map(ToString::to_string);
        (self.system.kind().to_string(), self.system.summary(), elements, warnings)
    }

    /// The sides of the rules, and of the unorientable equations.
    fn members(&self, py: Python) -> PyResult<[Vec<(String, String)>; 2]> {
        let system = self.system.clone();
        waiting::run(py, move |_| {
            let show = |(lhs, rhs): (Term, Term)| (system.show(&lhs), system.show(&rhs));
            Ok([system.rules().map(show).collect(), system.unorientable().map(show).collect()])
        })
    }

    #[pyo3(signature = (to))]
    fn text(&self, py: Python, to: Option<&str>) -> PyResult<String> {
        let to = to.map(|name| choice("to", name, &FORMATS[..4])).transpose()?;
        let (system, to) = (self.system.clone(), to.map_or(self.equations.format(), |it| it.0));
        waiting::run(py, move |_| Ok(system.text(to)))
    }

    fn proofs(&self, py: Python, style: &str) -> PyResult<String> {
        let styles =
            [("human", unfail::System::proofs as fn(&_) -> _), ("lean", unfail::System::lean)];
        let (system, write) = (self.system.clone(), choice("the style", style, &styles)?);
        waiting::run(py, move |_| Ok(write(&system)))
    }

    fn normalize(&self, py: Python, term: String) -> PyResult<(String, Vec<Slip>)> {
        let idle = || self.idle.lock().expect("nothing panics while it is locked");
        let (kept, canceller) = idle().pop().map_or_else(Default::default, |it| (Some(it.0), it.1));
        let (system, prover) =
            (self.system.clone(), self.prover.clone().canceller(canceller.clone()));
        let work = move |_| {
            let mut rewriter =
                kept.unwrap_or_else(|| Rewriter::new(system, |it| prover.normalizer(it)));
            let found =
                rewriter.with_dependent_mut(|_, it| (it.normalize(&term), it.take_warnings()));
            Ok((rewriter, found))
        };
        let (rewriter, (normal, warnings)) =
            waiting::run(py, work).inspect_err(|_| canceller.cancel())?;
        idle().push((rewriter, canceller));
        let limit = || PyTimeoutError::new_err("no normal form within the limits of time and size");
        Ok((normal.map_err(raise)?.ok_or_else(limit)?, warnings.iter().map(slip).collect()))
    }
}

/// The verdict on termination or else confluence, its argument, whether a limit was reached, and
/// the warnings.
#[pyfunction]
pub fn analyse(
    rules: &Bound<PyAny>,
    termination: bool,
    settings: Bound<PyDict>,
) -> PyResult<(String, String, bool, Vec<Slip>)> {
    let (source, settings) = (Source::new(rules)?, Settings(settings));
    let (prover, format) = (settings.prover()?, settings.choice("format", &FORMATS)?.unzip().1);
    let module: Option<String> = settings.get("module")?;
    waiting::run(rules.py(), move |canceller| {
        let rules = source.read(
            |text| Rules::from_reader(TEXT, text, format, module.as_deref()),
            |path| Rules::read(path, format, module.as_deref()),
        )?;
        let analyse = if termination { Prover::terminate } else { Prover::confluence };
        let found = analyse(&prover.canceller(canceller), &rules).map_err(raise)?;
        let warnings = rules.warnings().iter().map(slip).collect();
        Ok((
            found.verdict().to_string(),
            found.argument().to_owned(),
            found.reached_limit(),
            warnings,
        ))
    })
}
