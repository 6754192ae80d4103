//! Watching a search.

use unfail_syntax::Printer;
use unfail_term::{Signature, TermExt};

use crate::trace::{Inference, Trace};

/// Hears of a search as it goes, on the thread that started it.
///
/// ```
/// use unfail::{Observer, Problem, Prover};
///
/// struct Trace(Vec<String>);
///
/// impl Observer for Trace {
///     fn wants_inferences(&self) -> bool {
///         true
///     }
///
///     fn inference(&mut self, line: &str) {
///         self.0.push(line.to_owned());
///     }
/// }
///
/// let mut trace = Trace(Vec::new());
/// Prover::new().prove_observed(&Problem::parse("f(f(x)) = g(x) \n goal: f(g(x)) = g(f(x))")?, &mut trace)?;
/// assert!(trace.0.iter().any(|line| line.contains("Orientation")));
/// # Ok::<(), unfail::Error>(())
/// ```
pub trait Observer {
    /// Whether to call [`inference`](Self::inference). One strategy then replaces the portfolio.
    fn wants_inferences(&self) -> bool {
        false
    }

    /// One inference in words: its number, rule, premises, overlapped term and result.
    fn inference(&mut self, _line: &str) {}

    /// Whether to call [`sets`](Self::sets) after each inference.
    fn wants_sets(&self) -> bool {
        false
    }

    /// The equations E, with any conditional ones and denied goals, and the rules R. Each has its
    /// number.
    fn sets(&mut self, _equations: &[(usize, &str)], _rules: &[(usize, &str)]) {}

    /// The same inference by its parts. It comes just before [`sets`](Self::sets), if those are wanted.
    fn inference_parts(&mut self, _inference: &Inference) {}

    /// What follows is about this one of the [parts](crate::Answers::parts).
    fn turn_to_goal(&mut self, _index: usize) {}

    /// Called a few times a second.
    fn progress(&mut self, _statistics: &Statistics) {}

    /// A proof is found. It will be checked and returned whatever the time limit says.
    fn proof_found(&mut self) {}
}

impl Observer for () {}

/// Counters of the work that a search has done. Their names may change between releases.
///
/// ```
/// use unfail::{Problem, Prover};
///
/// let answer = Prover::new().prove(&Problem::parse("a = b \n goal: f(a) = f(b)")?)?;
/// for (name, count) in answer.statistics().counters() {
///     println!("{name}: {count}");
/// }
/// # Ok::<(), unfail::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Statistics(pub(crate) unfail_prover::Statistics);

impl Statistics {
    /// Each counter with its name.
    pub fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> + '_ {
        self.0.counters()
    }
}

/// Passes the engine's reports on, in the user's notation.
pub(crate) struct Relay<'a> {
    problem: &'a unfail_logic::Problem,
    observer: &'a mut dyn Observer,
    trace: Trace,
    /// For a presentation, whose terms are words.
    pub alphabet: Option<&'a unfail_syntax::system::Alphabet>,
}

impl<'a> Relay<'a> {
    pub fn new(problem: &'a unfail_logic::Problem, observer: &'a mut dyn Observer) -> Relay<'a> {
        Relay { problem, observer, trace: Trace::default(), alphabet: None }
    }
}

impl unfail_prover::Observer for Relay<'_> {
    fn traces(&self) -> bool {
        self.observer.wants_inferences()
    }

    fn inference(&mut self, signature: &Signature, inference: &unfail_prover::Inference) {
        let Some(alphabet) = self.alphabet else {
            return self.trace.show(
                &Printer::for_problem(self.problem, signature),
                inference,
                self.observer,
            );
        };
        let mut inference = inference.clone();
        if let Some(word) = &mut inference.overlap {
            let [whole, end] = [0, inference.redex].map(|at| alphabet.product(word.at(at)));
            (inference.redex, *word) = (whole.len() - end.len(), whole);
        }
        inference.result.conclusions.iter_mut().for_each(|words| *words = alphabet.products(words));
        self.trace.show(&alphabet.printer(), &inference, self.observer);
    }

    fn progress(&mut self, statistics: &unfail_prover::Statistics) {
        self.observer.progress(&Statistics(*statistics));
    }

    fn refuted(&mut self) {
        self.observer.proof_found();
    }
}
