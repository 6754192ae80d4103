//! A file of rules in any format, and the notation that answers go back in.

use unfail_logic::{Language, Problem, Role};
use unfail_module::Module;
use unfail_order::OrderingKind;
use unfail_term::{RewriteSystem, Rule, Signature, Sort, Term, Theory};

use crate::{
    Diagnostic, DiagnosticKind, Format, Printer, ReadOptions, Source, ari, maude, read_problem, wst,
};

#[expect(clippy::large_enum_variant, reason = "a run reads one")]
pub enum RuleFile {
    /// With the problem that it was read as, unless it is in ARI or WST.
    System(RewriteSystem, Option<Problem>),
    /// With the ordering that a command in the file asks for.
    Module(Module, Source, Option<OrderingKind>),
}

impl RuleFile {
    /// The file and its warnings. `module` names one of a Maude file.
    pub fn read(
        source: Source,
        module: Option<&str>,
        options: ReadOptions,
    ) -> Result<(RuleFile, Vec<Diagnostic>), Diagnostic> {
        let (deadline, mut warnings) = (&options.deadline, Vec::new());
        let file = match options.format.unwrap_or_else(|| Format::recognize(source.text())) {
            Format::Maude => {
                let (module, check) = maude::read(&source, module, deadline)?;
                RuleFile::Module(module, source, check)
            }
            format if module.is_some() => {
                let name = source.name();
                let message =
                    format!("--module is for Maude, and {name} is in the {format} format");
                return Err(Diagnostic::new(DiagnosticKind::InputError, message));
            }
            Format::Ari => RuleFile::System(ari::read(&source, deadline)?, None),
            Format::Wst => RuleFile::System(wst::read(&source, deadline)?, None),
            _ => {
                let reading = read_problem(&source, &options)?;
                warnings = reading.warnings;
                RuleFile::System(rules_of(&reading.problem, &mut warnings)?, Some(reading.problem))
            }
        };
        Ok((file, warnings))
    }

    /// Writes a term as the file does. `signature` may extend the file's.
    pub fn show(&self, signature: &Signature, term: &Term, names: &[String]) -> String {
        match self {
            RuleFile::System(_, None) => wst::show_term(signature, term, names),
            RuleFile::System(_, Some(problem)) => {
                Printer::for_problem(problem, signature).named(names).term(term)
            }
            RuleFile::Module(module, ..) => maude::show_term(module, signature, term, names),
        }
    }
}

/// The rules of a problem. Beside `->` rules, an equation must be an associative or commutative
/// law, and gives a theory. Without any, each equation is read from left to right.
fn rules_of(
    problem: &Problem,
    warnings: &mut Vec<Diagnostic>,
) -> Result<RewriteSystem, Diagnostic> {
    let mut system =
        RewriteSystem { signature: problem.signature.clone(), ..RewriteSystem::default() };
    let has_arrows = problem.formulas.iter().any(|input| input.language == Language::Rule);
    for input in &problem.formulas {
        let place = format!("`{}` at {}:{}", input.name, input.file, input.line);
        if input.role.is_conjecture() || input.role == Role::NegatedConjecture {
            let message = format!("{place} is a goal, and is left out");
            warnings.push(Diagnostic::new(DiagnosticKind::Warning, message));
            continue;
        }
        let refuse = |cause: &str, help: &str| {
            Diagnostic::new(DiagnosticKind::Inappropriate, format!("{place} {cause}"))
                .with_help(help)
        };
        let equation = input
            .formula
            .as_equation()
            .filter(|e| e.sort == Sort::INDIVIDUAL && !problem.is_sorted());
        let equation = equation.ok_or_else(|| {
            refuse("is not an unsorted rule or equation", "write `LEFT -> RIGHT`")
        })?;
        let rule = Rule {
            lhs: equation.lhs.clone(),
            rhs: equation.rhs.clone(),
            names: input.variables.clone(),
        };
        if input.language == Language::Rule || !has_arrows {
            system.rules.push(rule);
            continue;
        }
        let help = "orient it with `->`; only associativity and commutativity may stay equations";
        let law = Theory::stated_by(&rule.lhs, &rule.rhs);
        let (symbol, theory) = law.ok_or_else(|| refuse("is an equation among rules", help))?;
        theory.add_to(&mut system.theories, symbol);
    }
    Ok(system)
}
