//! A saved saturation: an ordering, and the clauses that are saturated under it.

use hashbrown::HashSet;
use unfail_logic::{Clausification, Problem};
use unfail_proof::Ordering;
use unfail_term::{Deadline, Signature, Symbol};

use super::{Justification, Line, Objection};
use crate::{Flaw, Gap, saturation};

/// An ordering as a file states it.
#[derive(Clone, Debug)]
pub struct Ranking {
    pub is_kbo: bool,
    /// Greatest first.
    pub symbols: Vec<Ranked>,
}

#[derive(Clone, Copy, Debug)]
pub struct Ranked {
    pub symbol: Symbol,
    pub weight: u32,
}

impl Ranking {
    /// Any admissible ordering would do, so symbols that are left out go where they disturb least:
    /// at the top, but for a weightless symbol.
    fn ordering(&self, signature: &Signature) -> Ordering {
        let heaviest = self.symbols.iter().map(|ranked| ranked.weight).fold(1, u32::max);
        let mut weights = vec![heaviest; signature.len()];
        self.symbols.iter().for_each(|ranked| weights[ranked.symbol.index()] = ranked.weight);
        let mut precedence: Vec<Symbol> = self.symbols.iter().map(|ranked| ranked.symbol).collect();
        let stated: HashSet<Symbol> = precedence.iter().copied().collect();
        let top = usize::from(self.symbols.first().is_some_and(|first| first.weight == 0));
        precedence.splice(top..top, signature.symbols().filter(|symbol| !stated.contains(symbol)));
        Ordering { precedence, weights: self.is_kbo.then_some(weights) }
    }
}

/// Definitions must hold in the model like the problem's clauses. All other lines make the model.
pub fn check(
    problem: &Problem,
    clausification: &Clausification,
    signature: &Signature,
    lines: &[Line],
) -> Result<(), Objection> {
    let (mut ordering, mut clauses, mut inputs) =
        (None, Vec::new(), clausification.clauses.clone());
    let (mut clause_lines, mut definition_lines) = (Vec::new(), Vec::new());
    let objection = |index: usize, cause: &str| Objection {
        line: Some(index),
        cause: format!("`{}` {cause}", lines[index].name),
    };
    for (index, line) in lines.iter().enumerate() {
        if let (Justification::Ordering(ranking), None) = (&line.source, &ordering) {
            ordering = Some(ranking.ordering(signature));
            continue;
        }
        let clause = line.formula.as_clause().ok_or_else(|| objection(index, "is no clause"))?;
        let (list, places) = match line.role == "definition" {
            true => (&mut inputs, &mut definition_lines),
            false => (&mut clauses, &mut clause_lines),
        };
        list.push(clause);
        places.push(index);
    }
    let ordering = ordering.ok_or(Objection::new("it states no ordering"))?;
    const UNTRUE: &str = "is not shown to hold in the model of the system";
    saturation(signature, &ordering, &clauses, &inputs, &Deadline::never()).map_err(|flaw| {
        match flaw {
            Flaw::Gap(Gap::Input(index)) => match clausification.origins.get(index) {
                None => objection(definition_lines[index - clausification.clauses.len()], UNTRUE),
                Some(origin) => {
                    Objection::new(match origin.input.map(|input| &problem.formulas[input]) {
                        Some(goal) if goal.role.is_conjecture() => {
                            format!("the denial of `{}` {UNTRUE}", goal.name)
                        }
                        Some(input) => format!("`{}` {UNTRUE}", input.name),
                        None => format!("that distinct objects differ {UNTRUE}"),
                    })
                }
            },
            Flaw::Gap(Gap::Overlap { outer, inner, .. }) => {
                let inner = &lines[clause_lines[inner]].name;
                objection(
                    clause_lines[outer],
                    &format!("and `{inner}` have an overlap that is left open"),
                )
            }
            Flaw::Gap(Gap::Resolution(index)) => objection(
                clause_lines[index],
                "has a condition whose sides unify, which is left open",
            ),
            Flaw::Clause(index) => {
                objection(clause_lines[index], "is empty, ill sorted or not Horn")
            }
            _ => Objection::new(flaw.to_string()),
        }
    })
}
