//! Many problems on many threads, answered in their order.

use std::collections::VecDeque;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex};

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyIterator};
use unfail::Prover;

use crate::answers::{Solved, solve};
use crate::errors::guard;
use crate::settings::{Reader, Settings, Source};
use crate::waiting::{Inbox, Leash, spawn};

/// For each thread: so many problems are in hand, and so many answers may wait behind a slow one.
const IN_HAND: usize = 4;
const WAITING: usize = 2048;

enum Slot {
    Open(Source),
    Done(PyResult<Solved>),
}

/// The threads, which end when this is dropped.
struct Crew {
    jobs: Sender<(usize, Source)>,
    answers: Inbox<(usize, PyResult<Solved>)>,
    _leash: Leash,
}

impl Crew {
    fn hire(threads: usize, prover: &Prover, reader: &Reader) -> PyResult<Crew> {
        let (leash, (jobs, queue), (sender, answers)) = (Leash::default(), channel(), channel());
        let queue = Arc::new(Mutex::new(queue));
        for _ in 0..threads {
            let (prover, reader) = (prover.clone().canceller(leash.0.clone()), reader.clone());
            let (queue, sender) = (queue.clone(), sender.clone());
            spawn(move || {
                let mut jobs = std::iter::from_fn(|| queue.lock().ok()?.recv().ok());
                _ = jobs.try_for_each(|(number, source)| {
                    sender.send((number, guard(|| solve(&prover, &reader, &source)))).ok()
                });
            })?;
        }
        Ok(Crew { jobs, answers: Inbox::new(answers), _leash: leash })
    }
}

#[pyclass(module = "unfail._native")]
pub struct Many {
    /// Until they have ended.
    problems: Option<Py<PyIterator>>,
    prover: Prover,
    reader: Reader,
    threads: usize,
    /// What has been read and not handed on, the number of the first, and how many are open.
    slots: VecDeque<Slot>,
    first: usize,
    open: usize,
    crew: Option<Crew>,
}

#[pymethods]
impl Many {
    #[new]
    fn new(problems: &Bound<PyAny>, settings: Bound<PyDict>) -> PyResult<Many> {
        let settings = Settings(settings);
        let (prover, threads) = (settings.prover()?.threads(1), settings.threads()?);
        let share = settings.memory()?.map(|bytes| bytes / threads);
        Ok(Many {
            problems: Some(problems.try_iter()?.unbind()),
            prover: share.into_iter().fold(prover, Prover::memory_limit),
            reader: settings.reader()?,
            threads,
            slots: VecDeque::new(),
            first: 0,
            open: 0,
            crew: None,
        })
    }

    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__(&mut self, py: Python) -> PyResult<Option<Solved>> {
        // A signal drops the crew, and the next call gives the open problems to a new one.
        let mut crew = self.crew.take().map_or_else(|| self.hire(), Ok)?;
        loop {
            py.check_signals()?;
            while let Some(answer) = crew.answers.take() {
                self.fill(answer);
            }
            self.read(py, &crew)?;
            if !matches!(self.slots.front(), Some(Slot::Open(_))) {
                break;
            }
            self.fill(crew.answers.wait(py)?.expect("the threads stay"));
        }
        let Some(Slot::Done(result)) = self.slots.pop_front() else { return Ok(None) };
        (self.first, self.crew) = (self.first + 1, Some(crew));
        result.map(Some)
    }
}

impl Many {
    fn hire(&self) -> PyResult<Crew> {
        let crew = Crew::hire(self.threads, &self.prover, &self.reader)?;
        for (number, slot) in (self.first..).zip(&self.slots) {
            if let Slot::Open(source) = slot {
                _ = crew.jobs.send((number, source.clone()));
            }
        }
        Ok(crew)
    }

    fn fill(&mut self, (number, result): (usize, PyResult<Solved>)) {
        self.slots[number - self.first] = Slot::Done(result);
        self.open -= 1;
    }

    /// Takes problems while the threads are short of work. An exception waits for its turn.
    fn read(&mut self, py: Python, crew: &Crew) -> PyResult<()> {
        // Behind an answer that is ready, there is no need to go far.
        let is_stuck = matches!(self.slots.front(), Some(Slot::Open(_)));
        let most = self.threads * if is_stuck { WAITING } else { WAITING / 16 };
        while self.open < IN_HAND * self.threads
            && self.slots.len() < most
            && let Some(problems) = &self.problems
        {
            match problems.bind(py).clone().next().map(|it| Source::new(&it?)) {
                None => self.problems = None,
                Some(Err(error)) if !error.is_instance_of::<PyException>(py) => return Err(error),
                Some(Err(error)) => {
                    self.slots.push_back(Slot::Done(Err(error)));
                    break;
                }
                Some(Ok(source)) => {
                    _ = crew.jobs.send((self.first + self.slots.len(), source.clone()));
                    self.slots.push_back(Slot::Open(source));
                    self.open += 1;
                }
            }
        }
        Ok(())
    }
}
