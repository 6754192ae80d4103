//! The inferences of completion in words, and the sets E and R that they change.

use std::collections::BTreeMap;
use std::fmt::Write;

use unfail_prover::{InferenceRule, Redundancy};
use unfail_syntax::Printer;
use unfail_term::Clause;

use crate::Observer;

/// One step of completion, in the user's notation, for [`Observer::inference_parts`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inference {
    /// Its name, such as `Deduction` or `Collapse`.
    pub rule: &'static str,
    /// The number of its result. What is deleted gets none.
    pub number: Option<usize>,
    /// The numbers of what it uses.
    pub premises: Vec<usize>,
    /// The premise that is used up.
    pub replaces: Option<usize>,
    /// The term in which two rules overlap, in three pieces. The inner rule rewrites the second.
    pub overlap: Option<[String; 3]>,
    /// What is added, or deleted.
    pub result: String,
    /// Whether that is a member of R, and not of E.
    pub is_rule: bool,
    /// Why it is deleted, unless its sides are the same.
    pub redundancy: Option<&'static str>,
}

/// The text of each living clause by its number, and whether it is a rule.
#[derive(Default)]
pub(crate) struct Trace(BTreeMap<usize, (String, bool)>);

impl Trace {
    pub fn show(
        &mut self,
        printer: &Printer,
        inference: &unfail_prover::Inference,
        observer: &mut dyn Observer,
    ) {
        let rule = inference.result.as_unit().filter(|_| inference.oriented);
        let result =
            rule.map_or_else(|| printer.clause(&inference.result), |rule| printer.rule(rule));
        observer.inference(&describe(printer, inference, &result));
        if !observer.wants_sets() || inference.result == Clause::default() {
            return;
        }
        observer.inference_parts(&Inference {
            rule: inference.rule.name(),
            number: inference.number,
            premises: inference.premises.clone(),
            replaces: inference.replaces,
            overlap: inference.overlap.as_ref().map(|term| printer.around(term, inference.redex)),
            result: result.clone(),
            is_rule: rule.is_some(),
            redundancy: redundancy(inference),
        });
        inference.replaces.iter().for_each(|number| _ = self.0.remove(number));
        self.0.extend(inference.number.map(|number| (number, (result, rule.is_some()))));
        let [equations, rules] = [false, true].map(|wanted| {
            let members = self.0.iter().filter(|(_, (_, is_rule))| *is_rule == wanted);
            members.map(|(&number, (text, _))| (number, text.as_str())).collect::<Vec<_>>()
        });
        observer.sets(&equations, &rules);
    }
}

fn describe(printer: &Printer, inference: &unfail_prover::Inference, result: &str) -> String {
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
    let reason = redundancy(inference).map_or(String::new(), |reason| format!("   ({reason})"));
    format!("{line}:  {result}{reason}")
}

fn redundancy(inference: &unfail_prover::Inference) -> Option<&'static str> {
    Some(match inference.redundancy.filter(|_| inference.rule == InferenceRule::Deletion)? {
        Redundancy::Trivial => return None,
        Redundancy::Subsumed => "an instance of another",
        Redundancy::EqualModuloAc => "its sides are equal modulo AC",
        Redundancy::SameSum => "its sides are the same sum",
        Redundancy::Connected => "its sides are connected below their peak",
        Redundancy::GroundJoinable => "each ground instance is joinable",
    })
}
