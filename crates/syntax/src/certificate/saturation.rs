//! A saturated system, which shows that a goal does not follow.

use std::fmt::{self, Write};

use unfail_check::tstp::{Ranked, Ranking};
use unfail_logic::{Clausification, Notation, Problem};
use unfail_order::Order;
use unfail_proof::Saturation;
use unfail_term::{Clause, Equation, Signature, Sort, Symbol, SymbolInfo, SymbolKind};

use super::preamble::introduction;
use super::{clauses, write_heading};
use crate::{General, Printer, quote_word};

/// A saturation that the checker has accepted, with what it refers to.
#[derive(Clone, Copy)]
pub struct SaturatedSystem<'a> {
    pub problem: &'a Problem,
    pub clausification: &'a Clausification,
    /// Extends that of the clausification.
    pub signature: &'a Signature,
    pub system: &'a Saturation,
}

impl SaturatedSystem<'_> {
    pub fn human(&self, out: &mut dyn Write) -> fmt::Result {
        let (printer, system) = (Printer::for_problem(self.problem, self.signature), self.system);
        writeln!(out, "Ordering: {}", self.ordering())?;
        let mut section = |title: &str, lines: &mut dyn Iterator<Item = String>| {
            let mut lines = lines.peekable();
            if lines.peek().is_some() {
                writeln!(out, "\n{title}")?;
            }
            lines.try_for_each(|line| writeln!(out, "  {line}"))
        };
        section("Definitions", &mut system.definitions.iter().map(|e| printer.equation(e)))?;
        section("Rules", &mut system.rules.iter().map(|rule| printer.rule(rule)))?;
        section(
            "Equations, used in whichever direction makes a term smaller",
            &mut system.equations.iter().map(|equation| printer.equation(equation)),
        )?;
        let conditionals = &mut self.conditionals().map(|clause| printer.clause(clause));
        section("Clauses with conditions, from which nothing new follows", conditionals)?;
        for (goal, normal) in &system.goals {
            let goal = printer.clause(&self.clausification.clauses[*goal]);
            let title = format!("{goal} holds, as these normal forms differ");
            section(&title, &mut normal.sides().into_iter().map(|side| printer.term(side)))?;
        }
        Ok(())
    }

    /// The statements that stand between `SZS output start` and `SZS output end`.
    pub fn tstp(&self, out: &mut dyn Write) -> fmt::Result {
        let (printer, system) = (Printer::new(self.signature, Notation::Tptp), self.system);
        write_heading(self.problem, self.clausification.conjectures.first().copied(), out)?;
        write!(out, "% Ordering: {}\n{}", self.ordering(), printer.declarations())?;
        self.write_ranking(out)?;
        let mut line = |kind: &str, index: usize, role: &str, clause: &Clause, source: &str| {
            let (keyword, body) = clauses::body(&printer, clause);
            writeln!(out, "{keyword}({kind}_{}, {role}, {body}{source}).", index + 1)
        };
        for (index, definition) in system.definitions.iter().enumerate() {
            let source = format!(", {}", introduction(&printer, Symbol(definition.lhs[0].head())));
            line("definition", index, "definition", &Clause::unit(definition.clone()), &source)?;
        }
        for (kind, list) in [("rule", &system.rules), ("equation", &system.equations)] {
            for (index, equation) in list.iter().enumerate() {
                line(kind, index, "plain", &Clause::unit(equation.clone()), "")?;
            }
        }
        for (index, clause) in self.conditionals().enumerate() {
            line("clause", index, "plain", clause, "")?;
        }
        for (index, (_, normal)) in system.goals.iter().enumerate() {
            line("normal_forms", index, "plain", &Clause::goal(normal.clone()), "")?;
        }
        Ok(())
    }

    /// The clauses with conditions, but for those that the normal forms of the goals state.
    fn conditionals(&self) -> impl Iterator<Item = &Clause> {
        let stated = self.system.goals.iter().flat_map(|(_, nf)| [nf.clone(), nf.flipped()]);
        let stated: hashbrown::HashSet<Equation> = stated.collect();
        self.system.conditionals.iter().filter(move |clause| {
            !matches!(&clause.conditions[..], [only] if clause.is_goal() && stated.contains(only))
        })
    }

    fn ordering(&self) -> String {
        let (signature, ordering) = (self.signature, &self.system.ordering);
        let order = match &ordering.weights {
            Some(weights) => Order::kbo(signature, &ordering.precedence, |f| weights[f.index()]),
            None => Order::lpo(signature, &ordering.precedence),
        };
        let order = order.expect("the checker has accepted it");
        order.describe(signature).replace(char::is_control, " ")
    }

    /// `kbo([function(f, ARITY, WEIGHT), …])` or `lpo([function(f, ARITY), …])`, greatest first.
    fn write_ranking(&self, out: &mut dyn Write) -> fmt::Result {
        let ordering = &self.system.ordering;
        let entry = |&symbol: &Symbol| {
            let info = self.signature.info(symbol);
            let (name, arity) = (quote_word(&info.name), info.args.len());
            let weight = ordering.weights.as_ref().map(|all| format!(", {}", all[symbol.index()]));
            format!("{}({name}, {arity}{})", category(info), weight.unwrap_or_default())
        };
        let kind = if ordering.weights.is_some() { "kbo" } else { "lpo" };
        let entries = ordering.precedence.iter().map(entry).collect::<Vec<_>>().join(", ");
        writeln!(
            out,
            "fof(ordering, plain, $true, introduced(tautology, [{kind}([{entries}])], []))."
        )
    }
}

/// What tells symbols of one name and arity apart.
fn category(info: &SymbolInfo) -> &'static str {
    match info.kind {
        SymbolKind::True => "truth",
        SymbolKind::Distinct => "object",
        _ if info.result == Sort::BOOLEAN => "predicate",
        _ => "function",
    }
}

/// Reads what `write_ranking` wrote. A symbol that no clause has is added to the signature.
pub(super) fn read_ranking(information: &[General], signature: &mut Signature) -> Option<Ranking> {
    let [General::Term(kind, args)] = information else { return None };
    let ([General::List(entries)], "kbo" | "lpo") = (&args[..], &kind[..]) else { return None };
    let is_kbo = kind == "kbo";
    let ranked = |entry: &General| {
        let General::Term(wanted, args) = entry else { return None };
        let words: Vec<&str> = args.iter().map(General::as_word).collect::<Option<_>>()?;
        let (name, arity, weight) = match words[..] {
            [name, arity] if !is_kbo => (name, arity, 1),
            [name, arity, weight] if is_kbo => (name, arity, weight.parse().ok()?),
            _ => return None,
        };
        let arity = usize::try_from(arity.parse::<u32>().ok()?).ok()?;
        let fits = |&&symbol: &&Symbol| {
            signature.arity(symbol) == arity && category(signature.info(symbol)) == wanted
        };
        let symbol = match (signature.named(name).iter().find(fits).copied(), &wanted[..], arity) {
            (Some(symbol), ..) => symbol,
            (None, "truth", 0) => signature.truth(),
            (None, "function", 0) => signature.function(name, 0),
            (None, "function" | "predicate", _) => return Some(None),
            _ => return None,
        };
        Some(Some(Ranked { symbol, weight }))
    };
    let symbols: Vec<Option<Ranked>> = entries.iter().map(ranked).collect::<Option<_>>()?;
    Some(Ranking { is_kbo, symbols: symbols.into_iter().flatten().collect() })
}
