//! A file of rules in any format, and the notation that answers go back in.

use std::path::Path;

use unfail_logic::{Language, Problem, Role};
use unfail_syntax::maude::{self, Check};
use unfail_syntax::{
    Diagnostic, DiagnosticKind, Format, Printer, ReadOptions, Source, ari, read_problem, wst,
};
use unfail_term::{
    Deadline, Module, Renaming, RewriteSystem, Rule, Signature, Sort, Symbol, Term, TermExt, Theory,
};

use crate::output;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum RuleFormat {
    Ari,
    Wst,
    Plain,
    Maude,
    Tptp,
}

pub enum Input {
    /// With the problem that it was read as, if it is in the plain notation or TPTP.
    System(RewriteSystem, Option<Problem>),
    Module(Module, Source, Option<Check>),
}

impl Input {
    pub fn read(
        path: &Path,
        format: Option<RuleFormat>,
        module: Option<&str>,
        deadline: &Deadline,
    ) -> Result<Input, Diagnostic> {
        let source = match path == Path::new("-") {
            true => Source::from_reader("stdin", std::io::stdin().lock(), deadline)?,
            false => Source::from_file(path, deadline)?,
        };
        let formats = [Format::Ari, Format::Wst, Format::Plain, Format::Maude, Format::Tptp];
        let format = format
            .map_or_else(|| Format::recognize(source.text()), |format| formats[format as usize]);
        match format {
            Format::Maude => {
                let (module, check) = maude::read(&source, module, deadline)?;
                Ok(Input::Module(module, source, check))
            }
            _ if module.is_some() => {
                let message = format!(
                    "--module is for Maude, and {} is in the {format} format",
                    source.name()
                );
                Err(Diagnostic::new(DiagnosticKind::InputError, message))
            }
            Format::Ari => Ok(Input::System(ari::read(&source, deadline)?, None)),
            Format::Wst => Ok(Input::System(wst::read(&source, deadline)?, None)),
            Format::Plain | Format::Tptp => {
                let options = ReadOptions {
                    format: Some(format),
                    deadline: deadline.clone(),
                    ..ReadOptions::default()
                };
                let reading = read_problem(&source, &options)?;
                reading.warnings.iter().for_each(|warning| _ = output::note(warning));
                Ok(Input::System(rules_of(&reading.problem)?, Some(reading.problem)))
            }
        }
    }

    /// Writes a term as the file does. `signature` may extend the file's.
    pub fn show(&self, signature: &Signature, term: &Term, names: &[String]) -> String {
        match self {
            Input::System(_, None) => wst::show_term(signature, term, names),
            Input::System(_, Some(problem)) => {
                Printer::for_problem(problem, signature).named(names).term(term)
            }
            Input::Module(module, ..) => maude::show_term(module, signature, term, names),
        }
    }
}

/// The rules of a problem. Beside `->` rules, an equation must be an associative or commutative
/// law, and gives a theory. Without any, each equation is read from left to right.
fn rules_of(problem: &Problem) -> Result<RewriteSystem, Diagnostic> {
    let mut system =
        RewriteSystem { signature: problem.signature.clone(), ..RewriteSystem::default() };
    let has_arrows = problem.formulas.iter().any(|input| input.language == Language::Rule);
    for input in &problem.formulas {
        let place = format!("`{}` at {}:{}", input.name, input.file, input.line);
        if input.role.is_conjecture() || input.role == Role::NegatedConjecture {
            output::note(format_args!("warning: {place} is a goal, and is left out"));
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
        let (symbol, theory) =
            as_law(&rule).ok_or_else(|| refuse("is an equation among rules", help))?;
        system
            .theories
            .entry(symbol)
            .and_modify(|known| *known = known.union(theory))
            .or_insert(theory);
    }
    Ok(system)
}

fn as_law(equation: &Rule) -> Option<(Symbol, Theory)> {
    let f = equation.lhs.root()?;
    let is_variant = |law: &Rule, [s, t]: [&Term; 2]| {
        let mut cells = [s, t].concat();
        Renaming::default().apply(&mut cells);
        cells == [&law.lhs[..], &law.rhs].concat()
    };
    let (lhs, rhs) = (&equation.lhs[..], &equation.rhs[..]);
    let states = |theory: &Theory| {
        theory
            .laws(f, f)
            .iter()
            .any(|law| is_variant(law, [lhs, rhs]) || is_variant(law, [rhs, lhs]))
    };
    Some((f, [Theory::A, Theory::C].into_iter().find(states)?))
}
