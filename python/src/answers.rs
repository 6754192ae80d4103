//! Proving and checking.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use unfail::{Answer, ProofFormat, Prover};

use crate::errors::{Slip, raise, slip};
use crate::models::Model;
use crate::proofs::{self, Proof};
use crate::settings::{Reader, Settings, Source, choice};
use crate::waiting;

const STYLES: [(&str, ProofFormat); 5] = [
    ("human", ProofFormat::Human),
    ("tstp", ProofFormat::Tstp),
    ("lean", ProofFormat::Lean),
    ("dot", ProofFormat::Dot),
    ("html", ProofFormat::Html),
];

/// The answer to one goal.
#[pyclass(frozen, module = "unfail._native")]
pub struct Goal {
    #[pyo3(get)]
    name: String,
    answer: Answer,
}

#[pymethods]
impl Goal {
    #[getter]
    fn status(&self) -> String {
        self.answer.status().to_string()
    }

    #[getter]
    fn summary(&self) -> String {
        self.answer.summary()
    }

    #[getter]
    fn strategy(&self) -> Option<&str> {
        self.answer.status().is_decided().then(|| self.answer.strategy())
    }

    #[getter]
    fn statistics(&self) -> Vec<(&'static str, u64)> {
        self.answer.statistics().counters().collect()
    }

    #[getter]
    fn model(&self) -> Option<Model> {
        self.answer.model().map(Model)
    }

    fn proof(&self, py: Python) -> PyResult<Option<Proof>> {
        let answer = self.answer.clone();
        waiting::run(py, move |_| Ok(proofs::export(&answer)))
    }

    fn certificate(&self, py: Python, style: &str) -> PyResult<String> {
        let (answer, style) = (self.answer.clone(), choice("the style", style, &STYLES)?);
        waiting::run(py, move |_| Ok(answer.certificate(style)))
    }
}

/// A problem's name, its warnings, and the answers to its goals in their order.
pub type Solved = (String, Vec<Slip>, Vec<Goal>);

pub fn solve(prover: &Prover, reader: &Reader, source: &Source) -> PyResult<Solved> {
    let problem = reader.problem(&source.file()?)?;
    let mut answers = prover.prove_each(&problem);
    let mut found = Vec::from_iter(&mut answers);
    found.sort_by_key(|it| it.0);
    let goal = |(at, answer): (usize, Result<_, _>)| {
        Ok(Goal { name: answers.parts()[at].name().to_owned(), answer: answer.map_err(raise)? })
    };
    let goals = found.into_iter().map(goal).collect::<PyResult<Vec<_>>>()?;
    let any_proved = goals.iter().any(|goal| goal.answer.status().is_proved());
    Ok((problem.name().to_owned(), problem.warnings_after(any_proved).map(slip).collect(), goals))
}

#[pyfunction]
pub fn prove(problem: &Bound<PyAny>, settings: Bound<PyDict>) -> PyResult<Solved> {
    let (source, settings) = (Source::new(problem)?, Settings(settings));
    let (prover, reader) = (settings.prover()?, settings.reader()?);
    waiting::run(problem.py(), move |it| solve(&prover.canceller(it), &reader, &source))
}

/// The name and the status of what each certificate settles.
#[pyfunction]
pub fn check(
    problem: &Bound<PyAny>,
    certificate: &Bound<PyAny>,
    settings: Bound<PyDict>,
) -> PyResult<Vec<(String, String)>> {
    let (source, certificate) = (Source::new(problem)?, Source::new(certificate)?);
    let reader = Settings(settings).reader()?;
    waiting::run(problem.py(), move |_| {
        let (problem, text) = (reader.problem(&source.file()?)?, certificate.file()?);
        let findings = problem.check("certificate", text.text().as_bytes()).map_err(raise)?;
        Ok(findings.iter().map(|it| (it.name().to_owned(), it.status().to_string())).collect())
    })
}
