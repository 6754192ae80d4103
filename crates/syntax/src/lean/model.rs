//! A finite model as the theorem that such a structure exists, which Lean's kernel evaluates.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use unfail_proof::Table;
use unfail_term::{Sort, Symbol, SymbolKind};

use super::terms::{Speller, apply};
use super::{comment, declaration};
use crate::model::Interpretation;

/// With more entries, the tables are not repeated in a comment.
const SHOWN_ENTRIES: usize = 600;
const OPTIONS: &str =
    "set_option maxRecDepth 1000000 in\nset_option synthInstance.maxSize 100000 in\n";
const DECIDE: &str = "by decide +kernel";

/// A table is a hexadecimal number, which the kernel reads far faster than a list.
fn function(table: &Table, size: Option<u32>) -> String {
    let digits = format!("{:x}", size.unwrap_or(2) - 1).len();
    let entries: String = table.values().iter().map(|value| format!("{value:0digits$x}")).collect();
    let names: Vec<String> = (1..=table.sizes().len()).map(|n| format!("i{n}")).collect();
    let parts = names.iter().zip(table.sizes());
    let place = parts.fold(String::new(), |place, (name, size)| match place.is_empty() {
        true => format!("{name}.val"),
        false => format!("({place} * {size} + {name}.val)"),
    });
    let (bits, last) = (4 * digits, table.values().len() - 1);
    let entry = format!("(0x{entries} : Nat) >>> ({bits} * ({last} - {place})) % {}", 1u64 << bits);
    match (size, names.is_empty()) {
        (Some(_), true) => table.values()[0].to_string(),
        (None, true) => if table.values() == [1] { "True" } else { "False" }.to_owned(),
        (Some(size), false) => {
            format!("fun {} => ⟨{entry} % {size}, Nat.mod_lt _ (by decide)⟩", names.join(" "))
        }
        (None, false) => format!("fun {} => {entry} = 1", names.join(" ")),
    }
}

impl Interpretation<'_> {
    /// `rename` gets the name that the theorem would have.
    pub fn lean(&self, rename: impl FnOnce(String) -> String) -> String {
        let (names, signature) = (RefCell::default(), &self.problem.signature);
        let (speller, symbols) = (Speller::new(signature, &names), Vec::from_iter(self.symbols()));
        symbols.iter().for_each(|&symbol| speller.reserve(symbol));
        let goal =
            self.counterexample.map(|it| (&self.problem.formulas[it.formula], &it.assignment));
        let axioms = Vec::from_iter(
            self.problem.formulas.iter().filter(|input| !input.role.is_conjecture()),
        );
        let bound = axioms
            .iter()
            .copied()
            .chain(goal.map(|it| it.0))
            .flat_map(|input| input.formula.binders());
        let sorts = symbols
            .iter()
            .flat_map(|&symbol| speller.sorts_of(symbol))
            .chain(bound.map(|it| it.sort));
        let sorts: BTreeSet<Sort> = sorts.filter(|&sort| sort != Sort::BOOLEAN).collect();
        let (mut parameters, mut claims, mut values) = (String::new(), Vec::new(), Vec::new());
        for &sort in &sorts {
            parameters += &format!(" ({0} : Type) (_ : Inhabited {0})", speller.sort(sort));
            values.push(format!("Fin {}, ⟨0⟩", self.model.size(sort)));
        }
        let mut objects = BTreeMap::<Sort, Vec<Symbol>>::new();
        for &symbol in &symbols {
            let info = signature.info(symbol);
            parameters += &format!(" ({} : {})", speller.symbol(symbol), speller.type_of(symbol));
            values.push(function(
                self.model.table(symbol),
                (info.result != Sort::BOOLEAN).then(|| self.model.size(info.result)),
            ));
            objects
                .entry(info.result)
                .or_default()
                .extend((info.kind == SymbolKind::Distinct).then_some(symbol));
        }
        for objects in objects.values().filter(|objects| objects.len() > 1) {
            claims.push(format!(
                "List.Nodup [{}]",
                Vec::from_iter(objects.iter().map(|&it| speller.symbol(it))).join(", ")
            ));
        }
        claims.extend(axioms.iter().map(|it| {
            format!("({})", speller.formula(&it.formula, &speller.scope(&it.variables)))
        }));
        values.extend(claims.iter().map(|_| DECIDE.to_owned()));
        if let Some((input, assignment)) = goal {
            claims.push(format!(
                "¬ ({})",
                speller.formula(&input.formula, &speller.scope(&input.variables))
            ));
            let instance = apply("h", assignment.iter().map(|(_, value)| value.to_string()));
            values.push(format!("fun h => absurd {instance} ({DECIDE})"));
        } else if claims.is_empty() {
            claims.push("True".to_owned());
            values.push("trivial".to_owned());
        }
        let exists =
            if parameters.is_empty() { String::new() } else { format!("∃{parameters},\n    ") };
        let [open, close] = if values.len() > 1 { ["⟨", "⟩"] } else { ["", ""] };
        let rest = format!(
            " :\n    {exists}{} :=\n  {open}{}{close}\n",
            claims.join(" ∧\n    "),
            values.join(",\n    ")
        );
        let entries: usize =
            symbols.iter().map(|&symbol| self.model.table(symbol).values().len()).sum();
        let tables = if entries <= SHOWN_ENTRIES {
            comment(&crate::Sheet::text(crate::Medium::Text, |out| self.human(out)))
        } else {
            String::new()
        };
        let name = goal.map_or("satisfiable".to_owned(), |goal| goal.0.name.clone());
        let suffix = if goal.is_some() { "_counterexample" } else { "" };
        tables + &declaration(&(rename(name) + suffix), OPTIONS, &rest)
    }
}
