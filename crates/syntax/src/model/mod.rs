//! Writing finite models, and reading back those that were written as TPTP.

mod read;
mod tables;
mod tstp;

use unfail_logic::Problem;
use unfail_model::{Counterexample, Model};
use unfail_term::{Symbol, SymbolKind};

pub use read::check_model;

/// Names the goal that a saved model refutes, where a problem asks about several.
const GOAL_HEADING: &str = "% Refuted goal: ";

/// A model that has been evaluated against `problem`. It may interpret more symbols than the
/// problem has; those are not shown.
#[derive(Clone, Copy)]
pub struct Interpretation<'a> {
    pub problem: &'a Problem,
    pub model: &'a Model,
    /// The goal that fails, if there was one.
    pub counterexample: Option<&'a Counterexample>,
}

impl Interpretation<'_> {
    fn symbols(&self) -> impl Iterator<Item = Symbol> {
        let signature = &self.problem.signature;
        signature.symbols().filter(|&symbol| signature.info(symbol).kind != SymbolKind::True)
    }
}

fn on_one_line(name: &str) -> String {
    name.replace(char::is_control, " ")
}
