//! Writing finite models.

mod failing;
mod tables;
mod tstp;

use unfail_check::model::Counterexample;
use unfail_logic::Problem;
use unfail_proof::Model;
use unfail_term::{Symbol, SymbolKind};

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
    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> {
        let signature = &self.problem.signature;
        signature.symbols().filter(|&symbol| signature.info(symbol).kind != SymbolKind::True)
    }
}

fn on_one_line(name: &str) -> String {
    name.replace(char::is_control, " ")
}
