//! Proofs for people: numbered lemmas, each a chain of equalities, in the user's notation.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use unfail_logic::Role;
use unfail_proof::{Chain, Proof, Refutation, Source, Step};
use unfail_term::{Equation, TermExt, Var};
use unicode_width::UnicodeWidthStr;

use super::labels::Labels;
use super::{Derivation, clauses};
use crate::Printer;

/// The reasons of a chain stand in one column, unless a term is wider than this.
const WIDEST_ALIGNED: usize = 64;
/// Cases within more cases than this are indented no further.
const DEEPEST_INDENTED: usize = 12;

impl Derivation<'_> {
    pub fn human(&self, out: &mut dyn Write) -> fmt::Result {
        let mut page = Page { printer: self.printer(), labels: self.labels(), margin: 0, out };
        let cited = self.cited_clauses();
        let heading = |&clause: &usize| match self.role(clause) {
            role if role.is_conjecture() => "Goal",
            Role::NegatedConjecture => "Denial of the goal",
            Role::Lemma if self.problem.conjectures_are_apart() => "Earlier goals",
            _ => "Axioms",
        };
        for title in ["Axioms", "Earlier goals", "Denial of the goal", "Goal"] {
            let section: Vec<usize> =
                cited.iter().copied().filter(|c| heading(c) == title).collect();
            if !section.is_empty() {
                writeln!(page.out, "{title}")?;
                self.write_clauses(&section, &mut page)?;
                writeln!(page.out)?;
            }
        }
        for (number, definition) in (1..).zip(&self.proof.definitions) {
            writeln!(page.out, "Definition {number}: {}\n", page.printer.equation(definition))?;
        }
        self.write_cases(&mut page)
    }

    /// What holds in every case, and then each case with its own lemmas.
    fn write_cases(&self, page: &mut Page) -> fmt::Result {
        let mut lemmas = vec![Vec::new(); 1 + self.proof.cases.len()];
        for (index, case) in self.proof.innermost_cases(self.first_case()).into_iter().enumerate() {
            lemmas[case.map_or(0, |case| case + 1)].push((index, &self.proof.lemmas[index]));
        }
        let numbers = self.case_numbers();
        for (at, (refutation, lemmas)) in self.proof.refutations().zip(lemmas).enumerate() {
            if let Some(case) = at.checked_sub(1) {
                let margin = 2 * numbers[case].matches('.').count().min(DEEPEST_INDENTED);
                let assumption = &self.proof.cases[case].assumption;
                let variables: BTreeSet<Var> = assumption.terms().flat_map(TermExt::vars).collect();
                let names: Vec<_> =
                    variables.into_iter().map(|x| page.printer.variable(x)).collect();
                let all = if names.is_empty() { "" } else { ", for all " };
                let (number, text) = (&numbers[case], page.printer.clause(assumption));
                writeln!(
                    page.out,
                    "\n{:margin$}Case {number}: {text}{all}{}",
                    "",
                    names.join(", ")
                )?;
                page.margin = margin + 2;
            }
            page.lemmas(lemmas)?;
            self.write_refutation(refutation, page)?;
        }
        match self.proof.cases.is_empty() {
            true => Ok(()),
            false if self.cited_clauses().into_iter().any(|c| self.role(c).is_conjecture()) => {
                writeln!(page.out, "\nNo case is left, so the goal holds.")
            }
            false => writeln!(page.out, "\nNo case is left."),
        }
    }

    /// Each formula as the user wrote it, and under it the clauses that the proof takes from it.
    fn write_clauses(&self, clauses: &[usize], page: &mut Page) -> fmt::Result {
        let input = |clause: usize| self.clausification.origins[clause].input;
        for group in clauses.chunk_by(|&a, &b| input(a) == input(b)) {
            let mut indent = 2;
            if let Some(index) = input(group[0]) {
                if self.problem.formulas[index].role.is_conjecture() {
                    for &goal in &self.clausification.conjectures {
                        self.write_input(goal, page)?;
                    }
                    page.out.write_str("  Suppose that it fails. Then\n")?;
                    indent = 4;
                } else if !self.is_plainly(index, group[0]) {
                    self.write_input(index, page)?;
                    page.out.write_str("  which gives\n")?;
                    indent = 4;
                }
            }
            for &clause in group {
                let (label, text) =
                    (page.labels.of(Source::Clause(clause)), self.clause_text(clause));
                writeln!(page.out, "{:indent$}{label}: {text}", "")?;
            }
        }
        Ok(())
    }

    /// Whether a formula and a clause would tell the reader the same.
    fn is_plainly(&self, input: usize, clause: usize) -> bool {
        clauses::spells(&self.problem.formulas[input].formula, &self.clausification.clauses[clause])
            || self.input_text(input) == self.clause_text(clause)
    }

    fn input_text(&self, index: usize) -> String {
        let input = &self.problem.formulas[index];
        self.printer().named(&input.variables).formula(&input.formula)
    }

    fn write_input(&self, index: usize, page: &mut Page) -> fmt::Result {
        let name = self.problem.formulas[index].name.replace(char::is_control, " ");
        writeln!(page.out, "  {name}: {}", self.input_text(index))
    }

    fn write_refutation(&self, refutation: &Refutation, page: &mut Page) -> fmt::Result {
        let margin = page.margin;
        let title = if refutation.split.is_some() { "Condition" } else { "Conclusion" };
        for chain in &refutation.conditions {
            writeln!(
                page.out,
                "{:margin$}{title}: {}",
                "",
                page.printer.equation(&chain.equation())
            )?;
            page.chain(chain, margin + 2)?;
            writeln!(page.out)?;
        }
        let label = page.labels.of(Source::Clause(refutation.clause));
        let goal = self.clause(refutation.clause);
        let witnesses = clauses::witnesses(goal, refutation);
        let names = page.printer.named(self.variables(refutation.clause));
        let values: Vec<String> = (0..goal.var_bound())
            .filter_map(|var| Some((names.variable(Var(var)), witnesses.get(Var(var))?)))
            .filter(|(_, value)| refutation.split.is_none() || value.is_ground())
            .map(|(name, value)| format!("{name} := {}", page.printer.term(value)))
            .collect();
        let with =
            if values.is_empty() { String::new() } else { format!(", with {}", values.join(", ")) };
        write!(page.out, "{:margin$}", "")?;
        let is_goal = |role: Role| role.is_conjecture() && self.is_only_denial(refutation.clause);
        match self.role(refutation.clause) {
            _ if refutation.split.is_some() => {
                let comma = if with.is_empty() { "" } else { "," };
                match refutation.cases().len() {
                    1 => writeln!(page.out, "By {label}{with}{comma} there is one case."),
                    count => writeln!(page.out, "By {label}{with}{comma} there are {count} cases."),
                }
            }
            _ if goal.conditions.is_empty() => writeln!(page.out, "By itself, {label} is false."),
            role if is_goal(role) && self.proof.cases.is_empty() => {
                writeln!(page.out, "So the goal holds{with}.")
            }
            _ => writeln!(page.out, "This contradicts {label}{with}."),
        }
    }

    fn is_only_denial(&self, clause: usize) -> bool {
        let origins = &self.clausification.origins;
        origins.iter().filter(|origin| origin.input == origins[clause].input).count() == 1
    }
}

struct Page<'a> {
    printer: Printer<'a>,
    labels: Labels,
    /// The indentation of the present case.
    margin: usize,
    out: &'a mut dyn Write,
}

/// A proof without a refutation, from `axioms` that are called `names`.
pub fn write_lemmas(
    printer: &Printer,
    names: &[String],
    axioms: &[Equation],
    proof: &Proof,
) -> String {
    let (mut out, labels) = ("Axioms\n".to_owned(), Labels::named(names));
    for (index, axiom) in axioms.iter().enumerate() {
        let _ =
            writeln!(out, "  {}: {}", labels.of(Source::Clause(index)), printer.equation(axiom));
    }
    out.push('\n');
    let _ = Page { printer: printer.clone(), labels, margin: 0, out: &mut out }
        .lemmas(proof.lemmas.iter().enumerate());
    out
}

impl Page<'_> {
    /// Each comes with its index.
    fn lemmas<'c>(&mut self, lemmas: impl IntoIterator<Item = (usize, &'c Chain)>) -> fmt::Result {
        let margin = self.margin;
        for (index, lemma) in lemmas {
            let statement = self.printer.equation(&lemma.equation());
            writeln!(self.out, "{:margin$}Lemma {}: {statement}", "", index + 1)?;
            self.chain(lemma, margin + 2)?;
            writeln!(self.out)?;
        }
        Ok(())
    }

    fn chain(&mut self, chain: &Chain, indent: usize) -> fmt::Result {
        let stated = chain.steps.iter().filter(|step| step.states_result());
        let widths = stated.map(|step| self.printer.term(&step.result).width());
        let column = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
        writeln!(self.out, "{:indent$}  {}", "", self.printer.term(&chain.start))?;
        for run in chain.runs() {
            let step = &run[run.len() - 1];
            let (term, reasons) = (self.printer.term(&step.result), self.reasons(run));
            let padding = column.saturating_sub(term.width());
            let mut conditions =
                step.conditions.iter().filter(|chain| !chain.steps.is_empty()).peekable();
            let since = if conditions.peek().is_some() { ", since" } else { "" };
            writeln!(self.out, "{:indent$}= {term}{:padding$}   by {reasons}{since}", "", "")?;
            for (index, condition) in conditions.enumerate() {
                if index > 0 {
                    writeln!(self.out, "{:indent$}    and", "")?;
                }
                self.chain(condition, indent + 6)?;
            }
        }
        Ok(())
    }

    /// What a run of steps uses, and how often.
    fn reasons(&self, run: &[Step]) -> String {
        let mut counts = std::collections::BTreeMap::new();
        run.iter().for_each(|step| *counts.entry((step.by, step.reversed)).or_insert(0) += 1);
        let reason = |((source, reversed), count): ((Source, bool), usize)| {
            let direction = if reversed { ", reversed" } else { "" };
            let times = if count > 1 { format!(" ({count} times)") } else { String::new() };
            format!("{}{direction}{times}", self.labels.of(source))
        };
        counts.into_iter().map(reason).collect::<Vec<_>>().join("; ")
    }
}
