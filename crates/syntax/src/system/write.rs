//! Writing a completed system.

use std::fmt::Write;

use unfail_logic::{Notation, Problem};
use unfail_order::{Order, OrderKind};
use unfail_term::{Cell, Equation, RewriteSystem, Rule, Signature, Symbol, TermExt, Var};

use super::{Alphabet, EquationSet, FORMAT, FORMAT_HEADING, read_equations};
use crate::plain::paper::print::preamble;
use crate::tptp::print::in_quotes;
use crate::{Format, Printer, ReadOptions, Source, ari, wst};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SystemKind {
    Convergent,
    GroundConvergent,
    Incomplete,
}

impl SystemKind {
    pub fn name(self) -> &'static str {
        ["convergent", "ground-convergent", "incomplete"][self as usize]
    }
}

pub struct SystemText<'a> {
    /// What was completed.
    pub input: &'a EquationSet,
    /// Extends that of the input.
    pub signature: &'a Signature,
    pub order: &'a Order,
    pub kind: SystemKind,
    pub rules: &'a [Equation],
    pub equations: &'a [Equation],
    /// What the kind means, on one line.
    pub summary: &'a str,
    /// How many elements a presentation has, if that is known.
    pub elements: Option<String>,
}

impl SystemText<'_> {
    /// The text that [`read_equations`] reads back. Maude and Prover9 get the plain notation.
    pub fn write(&self, format: Format) -> String {
        let body = match format {
            Format::Tptp => self.tptp(),
            Format::Ari => ari::write(&self.as_rules()),
            Format::Wst => wst::write(&self.as_rules()),
            Format::Plain | Format::Maude | Format::Prover9 => self.plain(),
        };
        let mut lines = vec![
            format!("{FORMAT_HEADING}{FORMAT}"),
            format!("Kind: {}", self.kind.name()),
            match self.input.warnings.len() {
                0 => self.summary.to_owned(),
                1 => format!("{} The input got 1 warning.", self.summary),
                count => format!("{} The input got {count} warnings.", self.summary),
            },
        ];
        lines.extend(self.elements.iter().map(|count| format!("Elements: {count}")));
        lines.extend(match (&self.input.alphabet, format) {
            (Some(alphabet), Format::Plain) => self.ordering_of_words(alphabet),
            _ => self.ordering(&self.spellings(&body, format)),
        });
        lines.push(format!("Rules: {}", self.rules.len()));
        if !self.equations.is_empty() {
            let count = self.equations.len();
            lines.push(format!(
                "Unorientable: {count} at the end, used whichever way makes a term smaller"
            ));
        }
        let commented = |mark: &str| lines.iter().map(|line| format!("{mark} {line}\n")).collect();
        let heading: String = match format {
            Format::Tptp => commented("%"),
            Format::Ari => commented(";"),
            Format::Wst => format!("(COMMENT\n{})\n", commented(" ")),
            Format::Plain | Format::Maude | Format::Prover9 => commented("#"),
        };
        format!("{heading}\n{body}")
    }

    fn members(&self) -> impl Iterator<Item = &Equation> {
        self.rules.iter().chain(self.equations)
    }

    fn plain(&self) -> String {
        if let Some(alphabet) = &self.input.alphabet {
            return alphabet.write(self.members());
        }
        let declared_variables = self.input.context.declared_variables.clone();
        let paper = self.input.context.paper.clone();
        let context =
            Problem { notation: Notation::Plain, declared_variables, paper, ..Problem::default() };
        let (printer, mut out) = (Printer::for_problem(&context, self.signature), String::new());
        out.extend(context.paper.iter().map(|paper| preamble(paper, self.signature)));
        if !context.declared_variables.is_empty() {
            let used = self.members().map(Equation::var_bound).max().unwrap_or(0);
            let count = used.max(context.declared_variables.len() as u32);
            let names: Vec<_> = (0..count).map(|var| printer.variable(Var(var))).collect();
            let _ = writeln!(out, "vars: {}", names.join(" "));
        }
        self.rules.iter().for_each(|rule| _ = writeln!(out, "{}", printer.rule(rule)));
        self.equations.iter().for_each(|e| _ = writeln!(out, "{}", printer.equation(e)));
        out
    }

    fn tptp(&self) -> String {
        let (printer, mut out) = (Printer::new(self.signature, Notation::Tptp), String::new());
        for (stem, list) in [("rule", self.rules), ("unorientable", self.equations)] {
            for (number, equation) in (1..).zip(list) {
                let _ =
                    writeln!(out, "cnf({stem}_{number}, axiom, {}).", printer.equation(equation));
            }
        }
        out
    }

    /// Only the symbols that occur are declared.
    fn as_rules(&self) -> RewriteSystem {
        let mut system = RewriteSystem::default();
        for member in self.members() {
            let mut copy = |cell: &Cell| match cell.as_symbol() {
                Some(f) => {
                    Cell::app(system.signature.intern(self.signature.info(f).clone()), cell.size())
                }
                None => *cell,
            };
            let [lhs, rhs] = member.sides().map(|side| side.iter().map(&mut copy).collect());
            system.rules.push(Rule::new(lhs, rhs));
        }
        system
    }

    /// How a precedence names each symbol that occurs. A format may have had to rename it, so the
    /// names are taken from the body as its reader sees it.
    fn spellings(&self, body: &str, format: Format) -> Vec<Option<String>> {
        let options = ReadOptions { format: Some(format), ..ReadOptions::default() };
        let read = read_equations(&Source::new("<system>", body), &options).ok();
        let (signature, members): (_, Vec<&Equation>) = match &read {
            Some(set) => (&set.context.signature, set.equations.iter().collect()),
            None => (self.signature, self.members().collect()),
        };
        let mut spellings = vec![None; self.signature.len()];
        let own = self.members().flat_map(Equation::sides).flat_map(TermExt::symbols);
        let seen = members.into_iter().flat_map(Equation::sides).flat_map(TermExt::symbols);
        for (own, seen) in own.zip(seen) {
            spellings[own.index()].get_or_insert_with(|| spelling(signature, seen));
        }
        spellings
    }

    fn ordering_of_words(&self, alphabet: &Alphabet) -> Vec<String> {
        let mut spellings = vec![None; self.signature.len()];
        alphabet.letters().for_each(|a| spellings[a.index()] = Some(spelling(self.signature, a)));
        let is_light = |letter| self.order.weight(letter) == 1;
        if self.order.kind() != OrderKind::Kbo || !alphabet.letters().all(is_light) {
            return self.ordering(&spellings);
        }
        let ascending = self.order.precedence().into_iter().rev();
        let names: Vec<&str> = ascending.filter_map(|a| spellings[a.index()].as_deref()).collect();
        vec!["Ordering: shortlex".to_owned(), format!("Precedence: {}", names.join(" < "))]
    }

    fn ordering(&self, spellings: &[Option<String>]) -> Vec<String> {
        let precedence = self.order.precedence().into_iter();
        let symbols: Vec<(Symbol, &str)> =
            precedence.filter_map(|f| Some((f, spellings[f.index()].as_deref()?))).collect();
        let is_kbo = self.order.kind() == OrderKind::Kbo;
        let mut lines = vec![format!("Ordering: {}", if is_kbo { "KBO" } else { "LPO" })];
        if !symbols.is_empty() {
            let names: Vec<&str> = symbols.iter().map(|&(_, name)| name).collect();
            lines.push(format!("Precedence: {}", names.join(" > ")));
        }
        if !symbols.is_empty() && is_kbo {
            let weight = |&(f, name): &(Symbol, &str)| format!("{name}={}", self.order.weight(f));
            let weights: Vec<String> = symbols.iter().map(weight).collect();
            lines.push(format!("Weights: {}", weights.join(", ")));
        }
        lines
    }
}

fn spelling(signature: &Signature, symbol: Symbol) -> String {
    let name = signature.name(symbol);
    let is_awkward = |c: char| c.is_whitespace() || "<>=,'\"".contains(c);
    let is_bare = !name.is_empty() && !name.contains(is_awkward);
    let text = if is_bare { name.to_owned() } else { in_quotes(name, '"') };
    match signature.named(name).len() {
        1 => text,
        _ => format!("{text}/{}", signature.arity(symbol)),
    }
}
