//! Keyword arguments, and the texts and paths that stand for problems.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use unfail::{Error, Format, Ordering, OrderingKind, Problem, Prover, TextFile};

use crate::errors::{raise, refuse};

pub const TEXT: &str = "<text>";

static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

const KINDS: [(&str, OrderingKind); 9] = [
    ("kbo", OrderingKind::Kbo),
    ("lpo", OrderingKind::Lpo),
    ("mpo", OrderingKind::Mpo),
    ("rpo", OrderingKind::Rpo),
    ("ac-rpo", OrderingKind::Rpo),
    ("poly", OrderingKind::Poly),
    ("polynomial", OrderingKind::Poly),
    ("embedding", OrderingKind::Embedding),
    ("auto", OrderingKind::Auto),
];
const FORMATS: [(&str, Format); 4] = [
    ("plain", Format::Plain),
    ("tptp", Format::Tptp),
    ("prover9", Format::Prover9),
    ("mace4", Format::Mace4),
];

#[derive(Clone)]
pub enum Source {
    Text(String),
    Path(PathBuf),
}

impl Source {
    pub fn new(value: &Bound<PyAny>) -> PyResult<Source> {
        if value.is_instance_of::<PyString>() {
            return value.extract().map(Source::Text);
        } else if value.hasattr("__fspath__")? {
            return value.extract().map(Source::Path);
        }
        let kind = value.get_type().name()?;
        Err(PyTypeError::new_err(format!("expected a text or a pathlib.Path, not {kind}")))
    }

    /// Reads it in one of two ways. A file's name is likely a slip, and may even parse.
    pub fn read<T>(
        &self,
        text: impl FnOnce(&[u8]) -> Result<T, Error>,
        path: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> PyResult<T> {
        match self {
            Source::Text(name) if !name.contains(['=', '\n']) && Path::new(name).is_file() => {
                Err(refuse(format!("a str is the text itself; for the file, pass Path({name:?})")))
            }
            Source::Text(own) => text(own.as_bytes()).map_err(raise),
            Source::Path(own) => path(own).map_err(raise),
        }
    }

    pub fn file(&self) -> PyResult<TextFile> {
        self.read(|text| TextFile::from_reader(TEXT, text), |path| TextFile::read(path))
    }
}

pub fn choice<T: Copy>(key: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|it| it.0 == name).map(|it| it.1).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|it| it.0)).join(", ");
        refuse(format!("{key} is one of {names}, not {name:?}"))
    })
}

/// The keyword arguments of a call. One that is absent or `None` has its default.
pub struct Settings<'py>(pub Bound<'py, PyDict>);

impl<'py> Settings<'py> {
    pub fn get<T: FromPyObjectOwned<'py>>(&self, key: &str) -> PyResult<Option<T>> {
        let Some(value) = self.0.get_item(key)?.filter(|it| !it.is_none()) else { return Ok(None) };
        value.extract::<T>().map(Some).map_err(|cause| {
            PyTypeError::new_err(format!("{key}: {}", cause.into().value(self.0.py())))
        })
    }

    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> PyResult<Option<T>> {
        self.get::<String>(key)?.map(|name| choice(key, &name, choices)).transpose()
    }

    pub fn count(&self, key: &str, most: usize) -> PyResult<Option<usize>> {
        let Some(count) = self.get::<i64>(key)? else { return Ok(None) };
        let fits = usize::try_from(count).ok().filter(|count| (1..=most).contains(count));
        fits.map(Some).ok_or_else(|| refuse(format!("{key} is from 1 to {most}, not {count}")))
    }

    pub fn threads(&self) -> PyResult<usize> {
        Ok(self.count("threads", 4096)?.unwrap_or(*CORES))
    }

    pub fn memory(&self) -> PyResult<Option<usize>> {
        Ok(self.count("memory_limit", usize::MAX >> 20)?.map(|megabytes| megabytes << 20))
    }

    fn ordering(&self) -> PyResult<Option<Ordering>> {
        let mut ordering = self.choice("ordering", &KINDS)?.map(Ordering::new);
        for (key, set) in [
            ("precedence", Ordering::precedence as fn(_, &str) -> _),
            ("weights", Ordering::weights),
            ("status", Ordering::status),
            ("interpretation", Ordering::interpretation),
            ("theory", Ordering::theory),
        ] {
            if let Some(text) = self.get::<String>(key)? {
                ordering = Some(set(ordering.unwrap_or_default(), &text));
            }
        }
        let least = self.get("least")?;
        Ok(least.map(|least| ordering.clone().unwrap_or_default().least(least)).or(ordering))
    }

    pub fn prover(&self) -> PyResult<Prover> {
        let mut prover =
            Prover::new().threads(self.threads()?).shorten(self.get("shorten")? == Some(true));
        prover = self.memory()?.into_iter().fold(prover, Prover::memory_limit);
        prover = match self.get::<f64>("time_limit")? {
            None => prover,
            Some(0.0) => prover.time_limit(None),
            Some(seconds @ 0.0..) => prover.time_limit(Duration::try_from_secs_f64(seconds).ok()),
            Some(other) => return Err(refuse(format!("time_limit cannot be {other} seconds"))),
        };
        let size = self.count("model_size", u32::MAX as usize)?;
        match (self.ordering()?, self.get::<String>("strategy")?, size) {
            (None, None, None) => Ok(prover),
            (Some(ordering), None, None) => Ok(prover.ordering(ordering)),
            (None, Some(spec), None) => prover.strategy(&spec).map_err(raise),
            (None, None, Some(size)) => Ok(prover.model_size(size)),
            _ => Err(refuse("give only one of a strategy, an ordering and a model_size".into())),
        }
    }

    pub fn reader(&self) -> PyResult<Reader> {
        let hints = self.get::<Vec<Bound<PyAny>>>("hints")?.unwrap_or_default();
        let hints = hints.iter().map(|it| Source::new(it)?.file()).collect::<PyResult<_>>()?;
        Ok(Reader { format: self.choice("format", &FORMATS)?, hints })
    }
}

#[derive(Clone)]
pub struct Reader {
    pub format: Option<Format>,
    hints: Vec<TextFile>,
}

impl Reader {
    pub fn problem(&self, file: &TextFile) -> PyResult<Problem> {
        let problem = Problem::from_file(file, self.format).map_err(raise)?;
        self.hints.iter().try_fold(problem, |it, hints| it.with_hints(hints)).map_err(raise)
    }
}
