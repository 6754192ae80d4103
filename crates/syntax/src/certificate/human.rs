//! Proofs for people: numbered lemmas, each a chain of equalities, in the user's notation.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use unfail_logic::Role;
use unfail_proof::{Proof, Refutation, Source};
use unfail_term::{Equation, Sort, SymbolKind, TermExt, Var};

use super::labels::Labels;
use super::outline::Outline;
use super::page::Page;
use super::{Derivation, clauses};
use crate::{Medium, Printer, Sheet};

/// So many subterms of one chain may get a name.
const NAMES: usize = 9;
/// Cases within more cases than this are indented no further.
const DEEPEST_INDENTED: usize = 12;

impl Derivation<'_> {
    /// Where the medium can, the part that each step rewrites is marked.
    pub fn human(&self, out: &mut Sheet) -> fmt::Result {
        let (highlights, statements) = (out.medium != Medium::Text, Default::default());
        let (mut signature, outline, mut labels) =
            (self.signature.clone(), &Outline::new(self), self.labels());
        let mut fresh =
            |stem| signature.fresh(stem, Vec::new(), Sort::INDIVIDUAL, SymbolKind::Defined);
        let (spare, marker) = (&[(); NAMES].map(|()| fresh("t")), highlights.then(|| fresh("ǂ")));
        labels.skipped = (0..self.proof.lemmas.len()).filter(|&at| !outline.shows(at)).collect();
        let printer = Printer::for_problem(self.problem, &signature);
        let mut page = Page { printer, labels, outline, spare, marker, margin: 0, statements, out };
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
        if !outline.flat.is_empty() {
            writeln!(page.out, "Brackets that associativity makes idle are left out.\n")?;
        }
        for (number, definition) in (1..).zip(&self.proof.definitions) {
            page.remember(Source::Definition(number - 1), |it| it.printer.equation(definition));
            page.line(0, &format!("Definition {number}: {}", page.printer.equation(definition)))?;
            writeln!(page.out)?;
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
                let all = if names.is_empty() {
                    String::new()
                } else {
                    format!(", for all {}", names.join(", "))
                };
                let (number, text) = (&numbers[case], page.printer.clause(assumption));
                writeln!(page.out)?;
                page.remember(Source::Clause(self.first_case() + case), |_| text.clone());
                page.margin = margin;
                page.line(0, &format!("Case {number}: {text}{all}"))?;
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
                page.line(indent, &format!("{label}: {text}"))?;
                page.remember(Source::Clause(clause), |_| text);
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
        page.line(2, &format!("{name}: {}", self.input_text(index)))
    }

    fn write_refutation(&self, refutation: &Refutation, page: &mut Page) -> fmt::Result {
        let title = if refutation.split.is_some() { "Condition" } else { "Conclusion" };
        refutation.conditions.iter().try_for_each(|chain| page.claim(title, chain))?;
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
        let is_goal = |role: Role| role.is_conjecture() && self.is_only_denial(refutation.clause);
        let text = match self.role(refutation.clause) {
            _ if refutation.split.is_some() => {
                let comma = if with.is_empty() { "" } else { "," };
                match refutation.cases().len() {
                    1 => format!("By {label}{with}{comma} there is one case."),
                    count => format!("By {label}{with}{comma} there are {count} cases."),
                }
            }
            _ if goal.conditions.is_empty() => format!("By itself, {label} is false."),
            role if is_goal(role) && self.proof.cases.is_empty() => {
                format!("So the goal holds{with}.")
            }
            _ => format!("This contradicts {label}{with}."),
        };
        page.line(0, &text)
    }

    fn is_only_denial(&self, clause: usize) -> bool {
        let origins = &self.clausification.origins;
        origins.iter().filter(|origin| origin.input == origins[clause].input).count() == 1
    }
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
    let outline = &Outline::default();
    let _ = Page {
        printer: printer.clone(),
        labels,
        outline,
        spare: &[],
        marker: None,
        margin: 0,
        statements: Default::default(),
        out: &mut Sheet::new(Medium::Text, &mut out),
    }
    .lemmas(proof.lemmas.iter().enumerate());
    out
}
