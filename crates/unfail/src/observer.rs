//! Watching a search.

use std::fmt::Write;

use unfail_prover::Inference;
use unfail_syntax::Printer;
use unfail_term::Signature;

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
    pub problem: &'a unfail_logic::Problem,
    pub observer: &'a mut dyn Observer,
}

impl unfail_prover::Observer for Relay<'_> {
    fn traces(&self) -> bool {
        self.observer.wants_inferences()
    }

    fn inference(&mut self, signature: &Signature, inference: &Inference) {
        self.observer
            .inference(&describe(&Printer::for_problem(self.problem, signature), inference));
    }

    fn progress(&mut self, statistics: &unfail_prover::Statistics) {
        self.observer.progress(&Statistics(*statistics));
    }

    fn refuted(&mut self) {
        self.observer.proof_found();
    }
}

fn describe(printer: &Printer, inference: &Inference) -> String {
    let number = inference.number.map_or(String::new(), |number| format!("{number}."));
    let mut line = format!("{number:>5} {}", inference.rule.name());
    if !inference.premises.is_empty() {
        let premises: Vec<String> = inference.premises.iter().map(usize::to_string).collect();
        let _ = write!(line, " ({})", premises.join(", "));
    }
    if let Some(overlap) = &inference.overlap {
        let _ = write!(line, " on {}", printer.term(overlap));
    }
    let result = match inference.result.as_unit() {
        Some(rule) if inference.oriented => printer.rule(rule),
        _ => printer.clause(&inference.result),
    };
    format!("{line}:  {result}")
}
