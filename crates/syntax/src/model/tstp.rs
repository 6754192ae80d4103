//! Models in TPTP's format for finite interpretations.

use std::fmt::Write;

use unfail_logic::Notation;
use unfail_proof::Tuples;
use unfail_term::{Sort, SymbolKind};

use super::Interpretation;
use crate::Printer;
use crate::certificate::write_heading_of;

impl Interpretation<'_> {
    /// The statements that stand between `SZS output start` and `SZS output end`.
    pub fn tstp(&self) -> String {
        let signature = &self.problem.signature;
        let printer = Printer::new(signature, Notation::Tptp);
        let (mut out, goal) = (String::new(), self.counterexample.map(|case| case.formula));
        let _ = write_heading_of(1, self.problem, goal, &mut out);
        out.push_str(&printer.declarations());
        let language = if self.problem.is_sorted() { "tff" } else { "fof" };
        let elements: Vec<Vec<String>> =
            signature.sorts().map(|sort| self.element_names(&printer, sort)).collect();

        for sort in signature.sorts().filter(|&sort| sort != Sort::BOOLEAN) {
            let (names, number, sort_name) = (&elements[sort.index()], sort.0, printer.sort(sort));
            let is_own = sort != Sort::INDIVIDUAL;
            for name in names.iter().filter(|name| is_own && !name.starts_with('"')) {
                let _ = writeln!(out, "tff(type_{name}, type, {name}: {sort_name}).");
            }
            let typing = if is_own { format!(": {sort_name}") } else { String::new() };
            let cases: Vec<String> = names.iter().map(|name| format!("X = {name}")).collect();
            let formula = format!("![X{typing}]: ({})", cases.join(" | "));
            let _ = writeln!(out, "{language}(domain_{number}, fi_domain, {formula}).");
            if is_own && names.len() > 1 {
                let formula = format!("$distinct({})", names.join(", "));
                let _ = writeln!(out, "tff(distinct_{number}, fi_domain, {formula}).");
            }
        }

        for symbol in self.symbols().filter(|&s| signature.info(s).kind != SymbolKind::Distinct) {
            let (info, table) = (signature.info(symbol), self.model.table(symbol));
            let role = if info.result == Sort::BOOLEAN { "fi_predicates" } else { "fi_functors" };
            let _ = write!(out, "{language}(table_{}, {role},", symbol.0);
            let (mut entries, mut separator) = (Tuples::new(table.sizes()), "( ");
            while let Some(args) = entries.advance() {
                let names = args.iter().zip(&info.args);
                let names: Vec<&str> =
                    names.map(|(&arg, sort)| &*elements[sort.index()][arg as usize]).collect();
                let term = match names[..] {
                    [] => printer.symbol(symbol).into_owned(),
                    _ => format!("{}({})", printer.symbol(symbol), names.join(",")),
                };
                let entry = match (info.result, table.get(args.iter().copied())) {
                    (Sort::BOOLEAN, 0) => format!("~{term}"),
                    (Sort::BOOLEAN, _) => term,
                    (sort, value) => format!("{term} = {}", elements[sort.index()][value as usize]),
                };
                let _ = write!(out, "\n    {separator}{entry}");
                separator = "& ";
            }
            out.push_str(" )).\n");
        }
        out
    }

    /// Individuals are distinct objects, the problem's own where it has them. The elements of
    /// other sorts are new constants, where the problem has no object for them.
    fn element_names(&self, printer: &Printer, sort: Sort) -> Vec<String> {
        let signature = printer.signature();
        let name = |element: u32| {
            let mut name = match sort {
                Sort::INDIVIDUAL => element.to_string(),
                _ => format!("d{}_{element}", sort.0),
            };
            let clashes = |name: &str| match sort {
                Sort::INDIVIDUAL => (signature.named(name).iter())
                    .any(|&symbol| signature.info(symbol).kind == SymbolKind::Distinct),
                _ => {
                    !signature.named(name).is_empty()
                        || signature.sorts().any(|sort| signature.sort_name(sort) == name)
                }
            };
            while clashes(&name) {
                name.push('_');
            }
            if sort == Sort::INDIVIDUAL { format!("\"{name}\"") } else { name }
        };
        let mut names: Vec<String> = (0..self.model.size(sort)).map(name).collect();
        for symbol in self.symbols() {
            let info = signature.info(symbol);
            if info.kind == SymbolKind::Distinct && info.result == sort {
                names[self.model.table(symbol).get([]) as usize] = printer.symbol(symbol).into();
            }
        }
        names
    }
}
