//! Reading the equations of a file, whatever its format.

use hashbrown::HashSet;
use unfail_logic::{InputFormula, Notation, Problem, Role};
use unfail_module::Module;
use unfail_order::OrderKind;
use unfail_term::{Cell, Equation, RewriteSystem, Signature, Sort, Symbol, SymbolKind, Term};

use super::{Alphabet, FORMAT, FORMAT_HEADING, SystemKind};
use crate::diagnostic::cite;
use crate::plain::{is_infix, is_usual_variable};
use crate::{
    Diagnostic, DiagnosticKind, Format, Printer, ReadOptions, Source, ari, maude, parse_precedence,
    parse_weights, read_problem, wst,
};

/// Equations between individuals.
#[derive(Clone, Debug)]
pub struct EquationSet {
    /// Holds no formulas. It has the symbols of the equations, and says how terms are written.
    pub context: Problem,
    pub equations: Vec<Equation>,
    /// One for each equation.
    pub names: Vec<String>,
    /// How many of the equations stand in the file. The rest cancel the inverses of a presentation.
    pub stated: usize,
    /// For a presentation. The symbols of the equations are then its letters.
    pub alphabet: Option<Alphabet>,
    pub format: Format,
    /// Whether the terms had several sorts, which the equations have lost.
    pub has_sorts: bool,
    /// The ordering of a finished system that was saved.
    pub ordering: Option<SavedOrdering>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SavedOrdering {
    pub kind: OrderKind,
    /// Greatest first.
    pub precedence: Vec<Symbol>,
    pub weights: Vec<(Symbol, u32)>,
}

/// Reads rules as equations, and the theories of ARI and WST as their laws. Goals are left out.
pub fn read_equations(source: &Source, options: &ReadOptions) -> Result<EquationSet, Diagnostic> {
    let heading = Heading::find(source)?;
    let format = options.format.unwrap_or_else(|| Format::recognize(source.text()));
    let count = heading.as_ref().and_then(Heading::count);
    let mut set = match (read_body(source, format, options), count) {
        // Equations that say nothing give a system without rules, and no reader takes that.
        (Err(fault), Some(0)) if fault.place.is_none() => EquationSet::empty(format),
        (result, _) => result?,
    };
    let Some(heading) = heading else { return Ok(set) };
    // What Unfail wrote holds no slips of the pen.
    set.warnings.retain(|warning| warning.place.is_none() || count != Some(set.stated));
    let is_finished =
        heading.field("Kind").is_some_and(|kind| kind != SystemKind::Incomplete.name());
    if count != Some(set.stated) {
        set.warn(source, "the system has been changed since it was saved");
    } else if is_finished {
        match heading.ordering(&set.context.signature) {
            Ok(ordering) => set.ordering = Some(ordering),
            Err(cause) => set.warn(source, &format!("the saved ordering cannot be used: {cause}")),
        }
    }
    Ok(set)
}

fn read_body(
    source: &Source,
    format: Format,
    options: &ReadOptions,
) -> Result<EquationSet, Diagnostic> {
    match format {
        Format::Ari => Ok(EquationSet::of_rules(&ari::read(source, &options.deadline)?, format)),
        Format::Wst => Ok(EquationSet::of_rules(&wst::read(source, &options.deadline)?, format)),
        Format::Tptp | Format::Plain | Format::Prover9 => {
            let reading =
                read_problem(source, &ReadOptions { format: Some(format), ..options.clone() })?;
            let mut set = EquationSet::of_problem(&reading.problem)?;
            set.warnings.splice(..0, reading.warnings);
            Ok(set)
        }
        Format::Maude => EquationSet::of_module(&maude::read(source, None, &options.deadline)?.0),
    }
}

impl EquationSet {
    fn empty(format: Format) -> EquationSet {
        let notation = if format == Format::Tptp { Notation::Tptp } else { Notation::Plain };
        let (equations, names, warnings) = Default::default();
        let context = Problem { notation, ..Problem::default() };
        let (stated, alphabet, ordering) = (0, None, None);
        EquationSet {
            context,
            equations,
            names,
            stated,
            alphabet,
            format,
            has_sorts: false,
            ordering,
            warnings,
        }
    }

    /// The assumptions of a problem, if each is an equation between individuals.
    pub fn of_problem(problem: &Problem) -> Result<EquationSet, Diagnostic> {
        let is_tptp = problem.notation == Notation::Tptp;
        let mut set = EquationSet::empty(if is_tptp { Format::Tptp } else { Format::Plain });
        set.context.declared_variables = problem.declared_variables.clone();
        set.context.includes = problem.includes.clone();
        (set.context.notation, set.context.dialect) = (problem.notation, problem.dialect.clone());
        set.context.paper = problem.paper.clone();
        let is_individual = |symbol: Symbol| {
            let info = problem.signature.info(symbol);
            info.kind != SymbolKind::Distinct && info.args.iter().all(|&s| s == Sort::INDIVIDUAL)
        };
        let is_plain = |equation: &&Equation| {
            let mut symbols = equation.sides().into_iter().flatten().filter_map(|c| c.as_symbol());
            equation.sort == Sort::INDIVIDUAL && symbols.all(is_individual)
        };
        for InputFormula { name, role, formula, file, line, .. } in &problem.formulas {
            let place = format!("{} ({file}:{line})", cite(name));
            match formula.as_equations().filter(|all| all.iter().all(is_plain)) {
                _ if role.is_conjecture() => {
                    set.note(format!("the goal {place} is left out"));
                }
                Some(all) => {
                    all.iter().for_each(|it| set.add(&problem.signature, name, it.sides()))
                }
                None if *role == Role::NegatedConjecture => {
                    set.note(format!("the denied goal {place} is left out"));
                }
                None => {
                    let message = format!("{place} is no equation between unsorted terms");
                    return Err(Diagnostic::new(DiagnosticKind::Inappropriate, message).with_help(
                        "completion takes no conditions, predicates, sorts or distinct objects",
                    ));
                }
            }
        }
        Ok(set.as_words(problem).unwrap_or(set))
    }

    /// The relations of a presentation, if each is between words.
    fn as_words(&self, problem: &Problem) -> Option<EquationSet> {
        let (alphabet, paper) = (Alphabet::new(problem)?, problem.paper.as_ref()?);
        let mut set =
            EquationSet { warnings: self.warnings.clone(), ..EquationSet::empty(self.format) };
        set.context.signature = alphabet.signature();
        for (name, equation) in self.names.iter().zip(&self.equations) {
            if !paper.is_axiom(name) {
                let [lhs, rhs] =
                    equation.sides().map(|s| alphabet.word(&self.context.signature, s));
                set.equations.push(Equation::new(lhs?, rhs?));
                set.names.push(name.clone());
            }
        }
        set.stated = set.equations.len();
        set.equations.extend(alphabet.cancellations());
        set.names.resize(set.equations.len(), "inverse".to_owned());
        set.alphabet = Some(alphabet);
        Some(set)
    }

    /// `_+_` becomes the operator `+`, and `-_` the prefix `-`.
    fn of_module(module: &Module) -> Result<EquationSet, Diagnostic> {
        if let Some(what) = module.restriction() {
            let message =
                format!("completion is not supported for {}, which has {what}", module.name);
            return Err(Diagnostic::new(DiagnosticKind::Inappropriate, message));
        }
        let statements = module.statements.iter().cloned().chain(module.identity_laws());
        let mut system = module.system(statements.map(|statement| statement.rule));
        let sorted = std::mem::take(&mut system.signature);
        for info in sorted.symbols().map(|symbol| sorted.info(symbol)) {
            let (name, arity) = (&info.name[..], info.args.len());
            let infix = name.strip_prefix('_').and_then(|rest| rest.strip_suffix('_'));
            let name = infix
                .filter(|sign| arity == 2 && is_infix(sign))
                .unwrap_or(if name == "-_" { "-" } else { name });
            // Overloaded operators stay apart.
            let mut name = name.to_owned();
            while system
                .signature
                .named(&name)
                .iter()
                .any(|&known| system.signature.arity(known) == arity)
            {
                name.push('_');
            }
            system.signature.function(&name, arity);
        }
        let sides = system.rules.iter().flat_map(|rule| rule.lhs.iter().chain(&rule.rhs));
        let used = sides
            .filter_map(|cell| cell.as_symbol())
            .chain(system.theories.keys().copied())
            .map(|f| sorted.info(f));
        let sorts: HashSet<&Sort> =
            used.flat_map(|info| info.args.iter().chain([&info.result])).collect();
        Ok(EquationSet {
            has_sorts: sorts.len() > 1,
            ..EquationSet::of_rules(&system, Format::Maude)
        })
    }

    fn of_rules(system: &RewriteSystem, format: Format) -> EquationSet {
        let mut set = EquationSet::empty(format);
        for (stem, rules) in [("equation", &system.rules), ("law", &system.laws())] {
            for (number, rule) in (1..).zip(rules) {
                set.add(&system.signature, &format!("{stem} {number}"), [&rule.lhs, &rule.rhs]);
            }
        }
        // Terms are in the plain notation, where a symbol such as `x` must not turn into a variable.
        let signature = &set.context.signature;
        if signature.symbols().any(|symbol| is_usual_variable(signature.name(symbol))) {
            let names = ["x", "y", "z", "u", "v", "w"].map(str::to_owned).into_iter();
            let names = names.chain((1..).map(|number| format!("x{number}")));
            let free = names.filter(|name| signature.named(name).is_empty());
            set.context.declared_variables = free.take(6).collect();
        }
        set
    }

    fn add(&mut self, from: &Signature, name: &str, sides: [&Term; 2]) {
        let mut copy = |cell: &Cell| match cell.as_symbol() {
            Some(symbol) => {
                Cell::app(self.context.signature.intern(from.info(symbol).clone()), cell.size())
            }
            None => *cell,
        };
        let [lhs, rhs] = sides.map(|side| side.iter().map(&mut copy).collect());
        self.equations.push(Equation::new(lhs, rhs));
        self.names.push(name.to_owned());
        self.stated += 1;
    }

    fn warn(&mut self, source: &Source, message: &str) {
        self.note(format!("{}: {message}", source.name()));
    }

    fn note(&mut self, message: String) {
        self.warnings.push(Diagnostic::new(DiagnosticKind::Warning, message));
    }

    /// Writes terms over `signature`, which extends that of the equations.
    pub fn printer<'a>(&'a self, signature: &'a Signature) -> Printer<'a> {
        Printer::for_problem(&self.context, signature)
    }
}

/// The lines of comment after the format's version.
struct Heading<'a>(Vec<&'a str>);

impl<'a> Heading<'a> {
    fn find(source: &'a Source) -> Result<Option<Heading<'a>>, Diagnostic> {
        let lines =
            source.text().lines().map(|line| line.trim_start_matches(['#', '%', ';']).trim());
        let mut lines = lines.skip_while(|line| !line.starts_with(FORMAT_HEADING));
        let Some(first) = lines.next() else { return Ok(None) };
        match first[FORMAT_HEADING.len()..].parse::<u32>() {
            Ok(..=FORMAT) => Ok(Some(Heading(lines.take_while(|line| !line.is_empty()).collect()))),
            _ => {
                let message = format!("a later version of Unfail wrote {}", source.name());
                Err(Diagnostic::new(DiagnosticKind::Inappropriate, message))
            }
        }
    }

    fn field(&self, name: &str) -> Option<&'a str> {
        self.0.iter().find_map(|line| Some(line.strip_prefix(name)?.strip_prefix(':')?.trim()))
    }

    fn count(&self) -> Option<usize> {
        let number = |name| self.field(name)?.split_whitespace().next()?.parse::<usize>().ok();
        number("Rules")?.checked_add(number("Unorientable").unwrap_or(0))
    }

    fn ordering(&self, signature: &Signature) -> Result<SavedOrdering, String> {
        let kind = match self.field("Ordering") {
            Some("KBO" | "shortlex") => OrderKind::Kbo,
            Some("LPO") => OrderKind::Lpo,
            _ => return Err("it is neither KBO nor LPO".to_owned()),
        };
        let precedence = self.field("Precedence").map(|text| parse_precedence(text, signature));
        let weights = self.field("Weights").map(|text| parse_weights(text, signature));
        Ok(SavedOrdering {
            kind,
            precedence: precedence.transpose().map_err(|fault| fault.message)?.unwrap_or_default(),
            weights: weights.transpose().map_err(|fault| fault.message)?.unwrap_or_default(),
        })
    }
}
