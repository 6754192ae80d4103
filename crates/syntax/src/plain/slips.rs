//! The likely slips that only the whole of a plain file shows.

use hashbrown::HashSet;
use unfail_logic::{Formula, InputFormula, Problem};
use unfail_term::{Symbol, Term, TermExt};

use super::label::goal_name;
use super::lexer::Statement;
use super::names::Names;
use super::paper::letters::singles;
use super::term::Usage;
use super::token::{PRODUCT_SIGNS, is_numeral};
use crate::diagnostic::cite;
use crate::slips::Warnings;
use crate::{Diagnostic, DiagnosticKind, Source};

/// Signs that look alike, or that usually mean the same.
const LOOKALIKES: [&[&str]; 5] =
    [&["*", "·", "∗", "⋅", "×"], &["'", "⁻¹"], &["∧", "/\\"], &["∨", "\\/"], &["¬", "~"]];
const THEORY: &str =
    "add a line such as `theory: group` or `theory: ring`, or write each product with `*`";
const VARIABLES: &str = "variables are u to z, or the names on a line `vars: …`; a line `constants: …` says that constants are meant";

/// A file that has been read.
pub struct Review<'a> {
    pub source: &'a Source,
    pub problem: &'a Problem,
    /// Those that the file states itself, and their statements.
    pub formulas: &'a [InputFormula],
    pub statements: &'a [Statement<'a>],
    /// The symbols below this number are the theory's.
    pub own_symbols: usize,
    pub names: &'a Names,
    pub usage: &'a Usage,
}

fn terms(input: &InputFormula) -> impl Iterator<Item = &Term> {
    let atoms = input
        .formula
        .subformulas()
        .filter_map(|part| if let Formula::Atom(atom) = part { Some(atom) } else { None });
    atoms.flat_map(|atom| atom.sides())
}

impl Review<'_> {
    pub fn warn(&self, warnings: &mut Warnings) {
        self.labels(warnings);
        let is_on_paper = self.problem.paper.is_none() && self.paper_notation(warnings);
        self.lookalikes(warnings);
        self.foreign_operation(warnings);
        self.symbols_of_goals(warnings);
        let is_told = warnings.list.iter().any(|it| it.message.ends_with("is read as a constant"));
        if !is_on_paper && !is_told && !self.names.are_sorted_out() {
            self.constants_for_variables(warnings);
        }
    }

    fn name(&self, symbol: Symbol) -> &str {
        self.problem.signature.name(symbol)
    }

    /// The file's own symbols whose number of arguments passes a test.
    fn symbols(&self, is_wanted: fn(usize) -> bool) -> impl Iterator<Item = Symbol> {
        let signature = &self.problem.signature;
        signature.symbols().skip(self.own_symbols).filter(move |&f| is_wanted(signature.arity(f)))
    }

    /// `what` goes on from the symbol's name.
    fn about(&self, symbol: Symbol, what: &str, help: &str) -> Diagnostic {
        let message = format!("{} {what}", cite(self.name(symbol)));
        self.source.warning(self.usage.first(symbol).unwrap_or(0), message).with_help(help)
    }

    fn labels(&self, warnings: &mut Warnings) {
        let has_goal = self.formulas.iter().any(|input| input.role.is_conjecture());
        // Whether the last statement was a goal whose label had a line to itself.
        let mut after_heading = false;
        for Statement { start, label, tokens, .. } in self.statements {
            let (label, warning) =
                (label.as_deref().unwrap_or_default(), |text| self.source.warning(*start, text));
            if after_heading && label.is_empty() {
                let message = "this is an axiom, and not part of the goal above".to_owned();
                warnings.add(|| warning(message).with_help("begin each goal with its own `goal:`"));
            }
            let gap = tokens.first().and_then(|first| self.source.text().get(*start..first.start));
            after_heading = goal_name(label).is_some() && gap.is_some_and(|gap| gap.contains('\n'));
            let word = label
                .trim_end_matches(|c: char| c.is_ascii_digit() || " ._-".contains(c))
                .to_lowercase();
            if ["lemma", "hint", "claim", "theorem", "conjecture"].contains(&&*word)
                || !has_goal && ["prove", "show", "goals"].contains(&&*word)
            {
                let message =
                    format!("{} is the name of an axiom here, so this is assumed", cite(label));
                let help = format!(
                    "what is to be proved follows `goal:` or `goal {word}:`, and serves the goals after it"
                );
                warnings.add(|| warning(message).with_help(help));
            }
        }
    }

    /// Whether the file seems to be in the paper notation, though it names no theory.
    fn paper_notation(&self, warnings: &mut Warnings) -> bool {
        let signature = &self.problem.signature;
        let is_number = |term: &Term| {
            term.iter().all(|cell| {
                cell.as_symbol().is_some_and(|f| is_numeral(self.name(f)) || self.name(f) == "-")
            })
        };
        // For each symbol: how often it occurs, and how often as on paper.
        let mut counts = vec![[0usize; 2]; signature.len()];
        for (_, term) in self.formulas.iter().flat_map(terms).flat_map(TermExt::subterms) {
            let Some(root) = term.root() else { continue };
            counts[root.index()][0] += 1;
            let mut args = term.args();
            let (Some(left), Some(right)) = (args.next(), args.next()) else { continue };
            let factor = left
                .root()
                .filter(|&f| is_numeral(self.name(f)) && !matches!(self.name(f), "0" | "1"));
            match (self.name(root), factor) {
                ("^" | "**", _) if is_number(right) => counts[root.index()][1] += 1,
                (sign, Some(factor)) if PRODUCT_SIGNS.contains(&sign) => {
                    counts[factor.index()][1] += 1
                }
                _ => {}
            }
        }
        let is_letter = |name: &str| {
            self.names.is_variable(name)
                || signature.named(name).iter().any(|&f| signature.arity(f) == 0)
        };
        let mut slips = self.symbols(|_| true).filter_map(|symbol| {
            let (name, [all, on_paper]) = (self.name(symbol), counts[symbol.index()]);
            let is_word = singles(name).nth(1).is_some()
                && singles(name).all(is_letter)
                && self.names.kind(name).is_none();
            match signature.arity(symbol) {
                0 if all == on_paper => Some((symbol, "a constant, and not a multiple")),
                0 if is_word && !is_numeral(name) => {
                    Some((symbol, "one constant, and not a product"))
                }
                2 if all == on_paper => Some((symbol, "an unknown operator, and not a power")),
                _ => None,
            }
        });
        let Some((symbol, what)) = slips.next() else { return false };
        warnings.add(|| {
            self.about(
                symbol,
                &format!("is read as {what}, as the file has no `theory:` line"),
                THEORY,
            )
        });
        true
    }

    fn lookalikes(&self, warnings: &mut Warnings) {
        let signature = &self.problem.signature;
        for group in LOOKALIKES {
            let mut symbols: Vec<Symbol> =
                group.iter().flat_map(|sign| signature.named(sign)).copied().collect();
            symbols.sort_unstable();
            if let [first, second, ..] = symbols[..]
                && signature.arity(first) == signature.arity(second)
            {
                let what = format!("and {} are read as two operations", cite(self.name(first)));
                warnings
                    .add(|| self.about(second, &what, "if they are one, write it with one sign"));
            }
        }
    }

    fn foreign_operation(&self, warnings: &mut Warnings) {
        let (signature, Some(paper)) = (&self.problem.signature, &self.problem.paper) else {
            return;
        };
        let given =
            || signature.symbols().take(self.own_symbols).filter(|&f| signature.arity(f) == 2);
        if let (Some(own), Some(usual)) = (self.symbols(|arity| arity == 2).next(), given().next())
            && given().all(|f| self.usage.first(f).is_none())
        {
            let what = format!(
                "is no operation of the theory `{}`, whose axioms say nothing of it",
                paper.theory
            );
            warnings.add(|| {
                self.about(own, &what, &format!("the theory's sign is {}", cite(self.name(usual))))
            });
        }
    }

    fn symbols_of_goals(&self, warnings: &mut Warnings) {
        let axioms = self.formulas.iter().filter(|input| !input.role.is_conjecture());
        let known: HashSet<Symbol> = axioms.flat_map(terms).flat_map(TermExt::symbols).collect();
        let is_warned = |warnings: &Warnings, symbol| {
            warnings.list.iter().any(|it| it.message.starts_with(&cite(self.name(symbol))))
        };
        for symbol in self.symbols(|arity| arity > 0).filter(|symbol| !known.contains(symbol)) {
            let help = match (self.name(symbol), self.problem.signature.arity(symbol)) {
                ("-", 2) => {
                    "define it, as in `x - y = x + -y`, or add a line such as `theory: ring`"
                }
                _ => {
                    "check its spelling, or define it; a line `functions: …` says that it is meant"
                }
            };
            let has_axioms = !known.is_empty() || self.problem.paper.is_some();
            if has_axioms
                && self.names.kind(self.name(symbol)).is_none()
                && !is_warned(warnings, symbol)
            {
                warnings.add(|| {
                    self.about(symbol, "stands only in a goal, so no axiom says what it is", help)
                });
            }
        }
    }

    fn constants_for_variables(&self, warnings: &mut Warnings) {
        let is_plural =
            |symbol: &Symbol| matches!(self.name(*symbol).as_bytes(), [b'u'..=b'z', b's']);
        if let Some(symbol) = self.symbols(|arity| arity == 0).find(is_plural) {
            return warnings.add(|| self.about(symbol, "is read as a constant", VARIABLES));
        }
        let axioms = || self.formulas.iter().filter(|input| !input.role.is_conjecture());
        let is_letter = |&symbol: &Symbol| {
            symbol.index() >= self.own_symbols
                && self.problem.signature.arity(symbol) == 0
                && !is_numeral(self.name(symbol))
        };
        if axioms().all(|input| input.variables.is_empty())
            && let Some(symbol) =
                axioms().flat_map(terms).flat_map(TermExt::symbols).find(is_letter)
        {
            let warning =
                self.about(symbol, "is read as a constant, and no axiom has a variable", VARIABLES);
            warnings.add(|| Diagnostic { kind: DiagnosticKind::WarningUnlessProved, ..warning });
        }
    }
}
