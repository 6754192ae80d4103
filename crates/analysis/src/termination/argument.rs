//! The outcome of a search in words.

use unfail_term::RewriteSystem;

use super::prover::{Outcome, Reason, Step};
use super::stated::rule_numbers;
use crate::report::{Verdict, Writer, numbers};

impl Outcome {
    /// `out` must be over a signature that has the marked symbols.
    pub fn write(&self, out: &mut Writer, system: &RewriteSystem) {
        if let Some(found) = &self.found_loop {
            return found.write(out, &system.rules);
        }
        write_system(out, system);
        self.write_steps(out, system);
    }

    /// The proof, or what there is of one, for a reader who has seen the rules.
    pub fn write_steps(&self, out: &mut Writer, system: &RewriteSystem) {
        for (solution, removed) in &self.removals {
            let which = rule_numbers(removed);
            out.paragraph(format!(
                "Remove {which} for a strict decrease. All the rules left so far decrease weakly in"
            ));
            out.line(1, solution.measure.describe(out, &solution.symbols));
        }
        let Some(components) = &self.first_components else {
            return match system.rules.iter().position(|rule| !rule.is_proper()) {
                Some(at) => out.paragraph(format!(
                    "Rule {} has a variable as its left side, or one that only its right side has.",
                    at + 1
                )),
                None => out.paragraph("The search stopped before the dependency graph was drawn."),
            };
        };
        if self.active.is_empty() {
            return out.paragraph("No rule is left, so the system terminates.");
        }
        let extended = match system.theories.values().any(|theory| theory.is_associative()) {
            true => ", and of their extensions modulo AC,",
            false => "",
        };
        let rules = rule_numbers(&self.active);
        if self.first_pairs == 0 {
            out.paragraph(format!("There are no dependency pairs for {rules}."));
        } else {
            out.paragraph(format!("The dependency pairs of {rules}{extended} are"));
            out.rules("P", &self.pairs.list, 0..self.first_pairs);
            if !self.pairs.frozen.is_empty() {
                out.line(0, "They are context-sensitive: thaw# holds a frozen term that a rule has made active.");
            }
            out.line(0, format!("Their graph has {}.", cycles(components)));
        }
        self.steps.iter().for_each(|step| self.write_step(out, step));
        if self.answer() == Verdict::Yes {
            return out.paragraph("No infinite chain of pairs is left, so the system terminates.");
        }
        out.paragraph(match self.unfinished {
            true => "The search stopped with neither a proof nor a loop for these pairs:",
            false => "Every method has failed, and no loop was found, for these pairs:",
        });
        out.rules("P", &self.pairs.list, self.open.concat());
    }

    fn write_step(&self, out: &mut Writer, step: &Step) {
        let (component, removed) = (numbers("P", &step.component), numbers("P", &step.removed));
        match &step.reason {
            Reason::Subterm(projection) => {
                let pick = |(&f, arg): (_, &usize)| {
                    format!("argument {} of {}", arg + 1, out.signature.name(f))
                };
                let picks = projection.iter().map(pick).collect::<Vec<_>>().join(", ");
                out.paragraph(format!(
                    "From {{{component}}} remove {removed} by the subterm criterion, on"
                ));
                out.line(1, picks);
            }
            Reason::Order(solution) => {
                let rules = match solution.rules.is_empty() {
                    true => "(no rule is usable)".to_owned(),
                    false => format!("and {}", rule_numbers(&solution.rules)),
                };
                out.paragraph(format!(
                    "From {{{component}}} remove {removed} for a strict decrease."
                ));
                out.line(0, format!("All these pairs {rules} decrease weakly in"));
                out.line(1, solution.measure.describe(out, &solution.symbols));
            }
            Reason::Refined(replacements) => {
                out.paragraph(format!("Refine {{{component}}}, one pair after another."));
                for (old, (kind, new)) in step.removed.iter().zip(replacements) {
                    out.line(0, format!("Replace P{} by {}.", old + 1, kind.reason()));
                    out.rules("P", &self.pairs.list, new.iter().copied());
                    if new.is_empty() {
                        out.line(1, "There are none.");
                    }
                }
            }
        }
        if step.removed.len() < step.component.len() || !step.rest.is_empty() {
            out.line(0, format!("The rest has {}.", cycles(&step.rest)));
        }
    }
}

/// Lists the rules with their numbers, and the theories.
pub(crate) fn write_system(out: &mut Writer, system: &RewriteSystem) {
    let theory = |(&f, theory): (_, &unfail_term::Theory)| {
        format!("{} is {}", system.signature.name(f), theory.name())
    };
    let theories = system.theories.iter().map(theory).collect::<Vec<_>>().join(", ");
    out.paragraph(match (system.rules.is_empty(), theories.is_empty()) {
        (true, _) => "The system has no rules.".to_owned(),
        (_, true) => "The rules are".to_owned(),
        _ => format!("The rules, where {theories}, are"),
    });
    out.rules("", &system.rules, 0..system.rules.len());
}

fn cycles(components: &[Vec<usize>]) -> String {
    let sets: Vec<String> =
        components.iter().map(|pairs| format!("{{{}}}", numbers("P", pairs))).collect();
    match &sets[..] {
        [] => "no cycle".to_owned(),
        [only] => format!("the strongly connected component {only}"),
        _ => format!("the strongly connected components {}", sets.join(", ")),
    }
}
