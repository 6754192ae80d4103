//! The inferences of completion in words, and the sets E and R that they change.

use std::collections::BTreeMap;
use std::fmt::Write;

use unfail_prover::{Inference, InferenceRule, Redundancy};
use unfail_syntax::Printer;
use unfail_term::Clause;

use crate::Observer;

/// The text of each living clause by its number, and whether it is a rule.
#[derive(Default)]
pub(crate) struct Trace(BTreeMap<usize, (String, bool)>);

impl Trace {
    pub fn show(&mut self, printer: &Printer, inference: &Inference, observer: &mut dyn Observer) {
        let rule = inference.result.as_unit().filter(|_| inference.oriented);
        let result =
            rule.map_or_else(|| printer.clause(&inference.result), |rule| printer.rule(rule));
        observer.inference(&describe(printer, inference, &result));
        if !observer.wants_sets() || inference.result == Clause::default() {
            return;
        }
        inference.replaces.iter().for_each(|number| _ = self.0.remove(number));
        self.0.extend(inference.number.map(|number| (number, (result, rule.is_some()))));
        let [equations, rules] = [false, true].map(|wanted| {
            let members = self.0.iter().filter(|(_, (_, is_rule))| *is_rule == wanted);
            members.map(|(&number, (text, _))| (number, text.as_str())).collect::<Vec<_>>()
        });
        observer.sets(&equations, &rules);
    }
}

fn describe(printer: &Printer, inference: &Inference, result: &str) -> String {
    let premises: Vec<String> = inference.premises.iter().map(usize::to_string).collect();
    if let (true, Some(term)) = (inference.result == Clause::default(), &inference.overlap) {
        return format!(
            "      The goal's sides are joined ({}): both are {}",
            premises.join(", "),
            printer.term(term)
        );
    }
    let number = inference.number.map_or(String::new(), |number| format!("{number}."));
    let mut line = format!("{number:>5} {}", inference.rule.name());
    if !premises.is_empty() {
        let _ = write!(line, " ({})", premises.join(", "));
    }
    if let Some(overlap) = &inference.overlap {
        let _ = write!(line, " on {}", printer.term(overlap));
    }
    let reason = match inference.redundancy.filter(|_| inference.rule == InferenceRule::Deletion) {
        None | Some(Redundancy::Trivial) => "",
        Some(Redundancy::Subsumed) => "   (an instance of another)",
        Some(Redundancy::EqualModuloAc) => "   (its sides are equal modulo AC)",
        Some(Redundancy::SameSum) => "   (its sides are the same sum)",
        Some(Redundancy::Connected) => "   (its sides are connected below their peak)",
        Some(Redundancy::GroundJoinable) => "   (each ground instance is joinable)",
    };
    format!("{line}:  {result}{reason}")
}
