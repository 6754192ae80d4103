//! Warnings about what is well formed and yet likely not meant.

use unfail_logic::{InputFormula, Role};
use unfail_term::{Equation, Signature, Sort, Symbol, TermExt};

use crate::diagnostic::{cite, count_arguments};
use crate::scope::{is_predicate, symbols_named};
use crate::{Diagnostic, Source};

/// More would hide the answer, and each takes a pass over the file to place.
const MOST_WARNINGS: usize = 10;

#[derive(Default)]
pub struct Warnings {
    pub list: Vec<Diagnostic>,
    has_guessed: bool,
}

impl Warnings {
    pub fn add(&mut self, warning: impl FnOnce() -> Diagnostic) {
        if self.list.len() < MOST_WARNINGS {
            self.list.push(warning());
        }
    }

    /// Looks at the first use of a symbol.
    pub fn check_arity(&mut self, source: &Source, at: usize, signature: &Signature, new: Symbol) {
        let name = signature.name(new);
        let Some(old) = symbols_named(signature, name).find(|&old| old != new) else { return };
        let describe = |symbol| {
            let kind = if is_predicate(signature, symbol) { "predicate" } else { "function" };
            format!("a {kind} of {}", count_arguments(signature.arity(symbol)))
        };
        self.add(|| {
            let (name, here, before) = (cite(name), describe(new), describe(old));
            (source.warning(at, format!("{name} is {here} here, and {before} elsewhere")))
                .with_help("these are two unrelated symbols; check the arguments, or rename one")
        });
    }

    pub fn check_collapse(&mut self, source: &Source, at: usize, input: &InputFormula) {
        let is_assumed = !input.role.is_conjecture() && input.role != Role::NegatedConjecture;
        // That a sort of the user's own has one element may well be meant.
        let equation = input.formula.as_equation().filter(|e| e.sort == Sort::INDIVIDUAL);
        if is_assumed && equation.is_some_and(collapses) {
            self.add(|| {
                let message = format!("{} makes all elements equal", cite(&input.name));
                source.warning(at, message).with_help(
                    "one side is a variable that the other lacks, so every equation follows; \
                     was a constant meant?",
                )
            });
        }
    }

    /// Looks at text outside comments, where a wrong guess at the encoding would show.
    pub fn check_encoding(&mut self, source: &Source, at: usize, text: &str) {
        if source.guessed && !self.has_guessed && !text.is_ascii() {
            self.has_guessed = true;
            self.add(|| {
                let message = format!("the file is not UTF-8; Windows-1252 gives {}", cite(text));
                source.warning(at, message).with_help("if that is wrong, save the file as UTF-8")
            });
        }
    }
}

/// Whether the equation says at once that all elements of its sort are equal.
pub fn collapses(equation: &Equation) -> bool {
    let [lhs, rhs] = equation.sides();
    [(lhs, rhs), (rhs, lhs)].iter().any(|(s, t)| s.as_var().is_some_and(|var| !t.has_var(var)))
}
