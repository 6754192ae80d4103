//! All models of one size, up to isomorphism.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use unfail_model::enumeration::{Enumeration, Found, Limits, Stop};
use unfail_term::{Deadline, Signature, Sort};

use crate::{Error, ErrorKind, Model, Problem, Prover, Status};

/// The models of one size, one of each isomorphism class, from [`Prover::models`].
///
/// The search runs as models are asked for, and other threads stay only a little ahead. A limit
/// ends the list early, so ask [`is_complete`](Self::is_complete) before you trust a count. An
/// [`Error`] among the items is a bug in Unfail, and ends the list too.
///
/// ```
/// use unfail::{Problem, Prover};
///
/// let semigroups = Problem::parse("(x * y) * z = x * (y * z)")?;
/// let mut models = Prover::new().models(&semigroups, 3)?;
/// for model in &mut models {
///     assert!(model?.value("*", &[2, 2]).is_some());
/// }
/// assert_eq!((models.found(), models.is_complete()), (24, true));
/// # Ok::<(), unfail::Error>(())
/// ```
#[must_use = "the search runs only as models are asked for"]
pub struct Models {
    problem: Problem,
    signature: Arc<Signature>,
    deadline: Deadline,
    /// Until the list has ended.
    search: Option<Enumeration>,
    found: u64,
    stop: Option<Stop>,
}

impl Prover {
    /// The models of the axioms in which every sort has `size` elements, up to isomorphism. If
    /// the problem has goals, only those in which one of them fails.
    ///
    /// Each has been evaluated against every formula. The time limit counts from this call. It is
    /// an error if `size` is 0 or above [`Models::MAX_SIZE`], or if the tables would be too large.
    pub fn models(&self, problem: &Problem, size: usize) -> Result<Models, Error> {
        self.models_with_sorts(problem, size, &[])
    }

    /// Like [`models`](Self::models), but the named sorts have sizes of their own.
    pub fn models_with_sorts(
        &self,
        problem: &Problem,
        size: usize,
        sorts: &[(&str, usize)],
    ) -> Result<Models, Error> {
        let signature = &problem.stated.signature;
        let sizes = sizes(signature, size, sorts)?;
        let limits = Limits {
            threads: self.threads,
            memory: self.memory_limit,
            deadline: self.deadline_after(problem.time_limit()),
        };
        let search = Enumeration::new(problem.stated.clone(), &problem.question, &sizes, &limits);
        if matches!(search, Err(Stop::TooLarge)) {
            let most = Enumeration::MAX_ENTRIES;
            let message = format!("at size {size} the tables have more than {most} entries");
            return Err(Error::new(ErrorKind::Usage, message));
        }
        let lacks_numeral =
            problem.stated.settings.largest_numeral.is_some_and(|it| it >= sizes[0] as usize);
        Ok(Models {
            problem: problem.clone(),
            signature: Arc::new(signature.clone()),
            deadline: limits.deadline,
            stop: search.as_ref().err().copied(),
            search: search.ok().filter(|_| !lacks_numeral),
            found: 0,
        })
    }
}

/// The size of each sort.
fn sizes(signature: &Signature, size: usize, named: &[(&str, usize)]) -> Result<Vec<u32>, Error> {
    let usage = |message| Error::new(ErrorKind::Usage, message);
    let checked = |size| match size {
        1..=Models::MAX_SIZE => Ok(size as u32),
        _ => Err(usage(format!("a size must be from 1 to {}, not {size}", Models::MAX_SIZE))),
    };
    let mut sizes = vec![checked(size)?; signature.sorts().count()];
    sizes[Sort::BOOLEAN.index()] = 2;
    let sorts = || signature.sorts().filter(|&sort| sort != Sort::BOOLEAN);
    for (index, &(name, size)) in named.iter().enumerate() {
        let Some(sort) = sorts().find(|&sort| signature.sort_name(sort) == name) else {
            let known: Vec<&str> = sorts().map(|sort| signature.sort_name(sort)).collect();
            let known = known.join("`, `");
            return Err(usage(format!("the problem has no sort `{name}`, only `{known}`")));
        };
        if named[..index].iter().any(|&(other, _)| other == name) {
            return Err(usage(format!("the sort `{name}` is given two sizes")));
        }
        sizes[sort.index()] = checked(size)?;
    }
    Ok(sizes)
}

impl Models {
    /// The most elements that a sort may have.
    pub const MAX_SIZE: usize = Enumeration::MAX_SIZE as usize;

    /// The number of models so far.
    pub fn found(&self) -> u64 {
        self.found
    }

    /// Whether the list has ended, and held every model.
    pub fn is_complete(&self) -> bool {
        self.search.is_none() && self.stop.is_none()
    }

    /// What cut the list short, if anything has: [`Status::Timeout`], [`Status::MemoryOut`] or
    /// [`Status::User`].
    pub fn stopped(&self) -> Option<Status> {
        Some(match self.stop? {
            Stop::Interrupted if self.deadline.is_cancelled() => Status::User,
            Stop::Interrupted => Status::Timeout,
            Stop::OutOfMemory | Stop::TooLarge => Status::MemoryOut,
            Stop::Fault => return None,
        })
    }
}

impl Iterator for Models {
    type Item = Result<Model, Error>;

    fn next(&mut self) -> Option<Result<Model, Error>> {
        self.stop = match self.search.as_mut()?.next() {
            Some(Ok(Found { model, counterexample })) => {
                self.found += 1;
                let signature = self.signature.clone();
                let model = Model::new(&self.problem, signature, model, counterexample);
                return Some(Ok(model.with_numerals_in_place()));
            }
            end => end.and_then(Result::err),
        };
        self.search = None;
        let message = "the search for models has failed its own check";
        (self.stop == Some(Stop::Fault)).then(|| Err(Error::new(ErrorKind::Internal, message)))
    }
}

impl FusedIterator for Models {}

impl fmt::Debug for Models {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Models"))
            .field("found", &self.found)
            .field("is_complete", &self.is_complete())
            .finish_non_exhaustive()
    }
}
