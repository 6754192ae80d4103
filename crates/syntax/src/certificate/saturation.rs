//! Writing a saturated system, which shows that a goal does not follow.

use std::fmt::Write;

use unfail_logic::Notation;
use unfail_term::{Clause, Equation, Symbol};

use super::clauses;
use super::preamble::introduction;
use crate::Printer;

/// A ground-convergent rewrite system.
pub struct SaturatedSystem<'a> {
    /// In the user's notation.
    pub printer: Printer<'a>,
    /// The ordering, in words.
    pub ordering: String,
    pub definitions: &'a [Equation],
    pub rules: &'a [Equation],
    pub equations: &'a [Equation],
    /// Each ground goal, and the two distinct normal forms of one of its conditions.
    pub goals: Vec<(&'a Clause, &'a Equation)>,
}

impl SaturatedSystem<'_> {
    pub fn human(&self) -> String {
        let printer = &self.printer;
        let mut out = format!("Ordering: {}\n", self.ordering());
        let mut section = |title: &str, lines: Vec<String>| {
            if !lines.is_empty() {
                let _ = writeln!(out, "\n{title}\n  {}", lines.join("\n  "));
            }
        };
        let equations = |list: &[Equation]| list.iter().map(|e| printer.equation(e)).collect();
        section("Definitions", equations(self.definitions));
        section("Rules", self.rules.iter().map(|rule| printer.rule(rule)).collect());
        section(
            "Equations, used in whichever direction makes a term smaller",
            equations(self.equations),
        );
        for (goal, normal) in &self.goals {
            let title = format!("{} holds, as these normal forms differ", printer.clause(goal));
            section(&title, normal.sides().map(|side| printer.term(side)).into());
        }
        out
    }

    /// The statements that stand between `SZS output start` and `SZS output end`.
    pub fn tstp(&self) -> String {
        let printer = Printer::new(self.printer.signature(), Notation::Tptp);
        let mut out = format!("% Ordering: {}\n{}", self.ordering(), printer.declarations());
        let mut line = |kind: &str, index: usize, role: &str, clause: Clause, source: &str| {
            let (keyword, body) = clauses::body(&printer, &clause);
            let _ = writeln!(out, "{keyword}({kind}_{}, {role}, {body}{source}).", index + 1);
        };
        for (index, definition) in self.definitions.iter().enumerate() {
            let source = format!(", {}", introduction(&printer, Symbol(definition.lhs[0].head())));
            line("definition", index, "definition", Clause::unit(definition.clone()), &source);
        }
        for (kind, list) in [("rule", self.rules), ("equation", self.equations)] {
            for (index, equation) in list.iter().enumerate() {
                line(kind, index, "plain", Clause::unit(equation.clone()), "");
            }
        }
        for (index, &(_, normal)) in self.goals.iter().enumerate() {
            line("normal_forms", index, "plain", Clause::goal(normal.clone()), "");
        }
        out
    }

    fn ordering(&self) -> String {
        self.ordering.replace(char::is_control, " ")
    }
}
