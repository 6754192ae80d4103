//! Finite models, and lists of them.

use std::collections::BTreeMap;
use std::sync::mpsc::sync_channel;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use unfail::{Format, Status};

use crate::errors::{Slip, guard, raise, slip};
use crate::settings::{Settings, Source};
use crate::waiting::{self, Inbox, Leash};

/// The search stays so many models ahead of their reader.
const AHEAD: usize = 256;

#[pyclass(frozen, module = "unfail._native")]
pub struct Model(pub unfail::Model);

#[pymethods]
impl Model {
    #[getter]
    fn sizes(&self) -> Vec<(&str, usize)> {
        self.0.sorts().collect()
    }

    #[getter]
    fn operations(&self) -> Vec<(String, Vec<usize>, Vec<usize>)> {
        self.0.operations().map(|it| (it.name, it.argument_sizes, it.values)).collect()
    }

    #[getter]
    fn assignment(&self) -> Vec<(&str, usize)> {
        self.0.assignment().collect()
    }

    #[getter]
    fn goal(&self) -> Option<&str> {
        self.0.refuted_goal()
    }

    #[getter]
    fn text(&self) -> String {
        self.0.to_string()
    }

    #[getter]
    fn html(&self) -> String {
        self.0.html()
    }
}

enum Item {
    Model(unfail::Model),
    /// With what cut the list short.
    End(PyResult<Option<Status>>),
}

#[pyclass(module = "unfail._native")]
pub struct Models {
    /// Until the list has ended.
    search: Option<(Inbox<Item>, Leash)>,
    #[pyo3(get)]
    warnings: Vec<Slip>,
    #[pyo3(get)]
    stopped: Option<String>,
}

#[pymethods]
impl Models {
    #[new]
    fn new(problem: &Bound<PyAny>, settings: Bound<PyDict>) -> PyResult<Models> {
        let (source, settings, leash) =
            (Source::new(problem)?, Settings(settings), Leash::default());
        let (prover, mut reader) =
            (settings.prover()?.canceller(leash.0.clone()), settings.reader()?);
        let size = settings.count("size", unfail::Models::MAX_SIZE)?.unwrap_or(0);
        let sorts: BTreeMap<String, usize> = settings.get("sort")?.unwrap_or_default();
        let (mut models, warnings) = waiting::run(problem.py(), move |_| {
            let file = source.file()?;
            let as_mace4 = (file.format() == Some(Format::Prover9)).then_some(Format::Mace4);
            reader.format = reader.format.or(as_mace4);
            let problem = reader.problem(&file)?;
            let sorts = Vec::from_iter(sorts.iter().map(|(name, &size)| (&name[..], size)));
            let models = prover.models_with_sorts(&problem, size, &sorts).map_err(raise)?;
            Ok((models, problem.warnings_after(false).map(slip).collect()))
        })?;
        let (sender, receiver) = sync_channel(AHEAD);
        waiting::spawn(move || {
            let end = guard(|| {
                for model in &mut models {
                    if sender.send(Item::Model(model.map_err(raise)?)).is_err() {
                        break;
                    }
                }
                Ok(models.stopped())
            });
            _ = sender.send(Item::End(end));
        })?;
        Ok(Models { search: Some((Inbox::new(receiver), leash)), warnings, stopped: None })
    }

    fn next(&mut self, py: Python) -> PyResult<Option<Model>> {
        let Some((mut inbox, leash)) = self.search.take() else { return Ok(None) };
        let item = inbox.wait(py).inspect_err(|_| self.stopped = Some(Status::User.to_string()))?;
        match item.expect("the list has an end") {
            Item::Model(model) => {
                self.search = Some((inbox, leash));
                Ok(Some(Model(model)))
            }
            Item::End(end) => {
                let stopped = end.inspect_err(|_| self.stopped = Some("Error".to_owned()))?;
                self.stopped = stopped.map(|status| status.to_string());
                Ok(None)
            }
        }
    }
}
