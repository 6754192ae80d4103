//! What a reader is told that a step uses.

use hashbrown::HashMap;
use unfail_logic::Role;
use unfail_proof::Source;
use unfail_term::Clause;

use super::Derivation;

/// A name for each source that a proof cites.
pub struct Labels {
    clauses: HashMap<usize, String>,
    /// The lemmas that get no number, in order.
    pub skipped: Vec<usize>,
}

impl Labels {
    /// Clause `i` is called `names[i]`.
    pub fn named(names: &[String]) -> Labels {
        let names = names.iter().map(|name| name.replace(char::is_control, " "));
        Labels { clauses: names.enumerate().collect(), skipped: Vec::new() }
    }

    pub fn number(&self, lemma: usize) -> usize {
        lemma + 1 - self.skipped.partition_point(|&skipped| skipped < lemma)
    }

    pub fn of(&self, source: Source) -> String {
        match source {
            Source::Clause(index) => self.clauses[&index].clone(),
            Source::Definition(index) => format!("definition {}", index + 1),
            Source::Lemma(index) => format!("lemma {}", self.number(index)),
        }
    }
}

impl Derivation<'_> {
    /// A clause has the name of its formula, and a number if the proof cites several of that name.
    pub(super) fn labels(&self) -> Labels {
        let cited = self.cited_clauses();
        let name = |clause: usize| match self.clausification.origins[clause].input {
            Some(input) => &self.problem.formulas[input].name[..],
            None => "distinct objects",
        };
        // How many have the name, and how many of those have their label.
        let mut counts: HashMap<&str, (usize, usize)> = HashMap::new();
        cited.iter().for_each(|&clause| counts.entry(name(clause)).or_default().0 += 1);
        let label = |&clause: &usize| {
            let (total, given) = counts.entry(name(clause)).or_default();
            *given += 1;
            let name = name(clause).replace(char::is_control, " ");
            // TPTP allows a bare number, which would be mistaken for a lemma's.
            let name = if name.parse::<u64>().is_ok() { format!("formula {name}") } else { name };
            (clause, if *total == 1 { name } else { format!("{name}.{given}") })
        };
        let cases = self.case_numbers().into_iter().map(|number| format!("case {number}"));
        let clauses = cited.iter().map(label).chain((self.first_case()..).zip(cases)).collect();
        Labels { clauses, skipped: Vec::new() }
    }

    /// For each case a number such as `2.1`, for the first case within the second.
    pub(super) fn case_numbers(&self) -> Vec<String> {
        let mut numbers = vec![String::new(); self.proof.cases.len()];
        for (at, refutation) in self.proof.refutations().enumerate() {
            let outer =
                at.checked_sub(1).map_or(String::new(), |case| format!("{}.", numbers[case]));
            for (number, &case) in (1..).zip(refutation.cases()) {
                numbers[case] = format!("{outer}{number}");
            }
        }
        numbers
    }

    /// A clause of the problem, or the assumption of a case.
    pub(super) fn clause(&self, clause: usize) -> &Clause {
        let assumption = || &self.proof.cases[clause - self.first_case()].assumption;
        self.clausification.clauses.get(clause).unwrap_or_else(assumption)
    }

    /// What the user calls its variables.
    pub(super) fn variables(&self, clause: usize) -> &[String] {
        self.clausification.origins.get(clause).map_or(&[], |origin| &origin.variables)
    }

    pub(super) fn role(&self, clause: usize) -> Role {
        let input = self.clausification.origins.get(clause).and_then(|origin| origin.input);
        input.map_or(Role::Axiom, |input| self.problem.formulas[input].role)
    }

    /// A clause in the user's notation and variables.
    pub(super) fn clause_text(&self, clause: usize) -> String {
        self.printer().named(self.variables(clause)).clause(self.clause(clause))
    }
}
