//! The TSTP steps from the user's formulas to their clauses.

use std::fmt::{self, Write};

use hashbrown::HashMap;
use unfail_logic::{Derived, Formula, Premise, Rectified, Rule, Witness};
use unfail_term::{Symbol, Var};

use super::{Derivation, clauses};
use crate::tptp::print::in_quotes;
use crate::{Printer, quote_name};

pub struct Preamble<'a> {
    pub derivation: Derivation<'a>,
    pub printer: &'a Printer<'a>,
    pub prefix: &'a str,
    pub out: &'a mut dyn Write,
}

impl Preamble<'_> {
    /// Writes how `clauses` were derived, and returns the name under which each can be cited.
    pub fn write(mut self, clauses: &[usize]) -> Result<HashMap<usize, String>, fmt::Error> {
        let Derivation { problem, clausification, .. } = self.derivation;
        self.declarations()?;
        for premise in clausification.ancestors(clauses.iter().copied()) {
            match premise {
                Premise::Input(index) => self.leaf(index)?,
                Premise::Derived(index) => {
                    self.derived(&self.name(premise), &clausification.derivation[index])?
                }
            }
        }
        let mut names = HashMap::new();
        for &index in clauses {
            let (clause, premise) =
                (&clausification.clauses[index], clausification.origins[index].premise);
            let is_spelled = |&premise: &Premise| {
                clauses::spells(clausification.formula(problem, premise), clause)
            };
            if let Some(premise) = premise.filter(is_spelled) {
                names.insert(index, self.name(premise));
                continue;
            }
            let (keyword, body) = clauses::body(self.printer, clause);
            let source = match premise {
                Some(premise) => inference("clausify", "thm", &[self.name(premise)]),
                None => inference("distinct_objects", "thm", &[]),
            };
            let name = format!("{}c{}", self.prefix, index + 1);
            writeln!(self.out, "{keyword}({name}, plain, {body}, {source}).")?;
            names.insert(index, name);
        }
        Ok(names)
    }

    /// The problem's own, as leaves, and then those of the new symbols.
    fn declarations(&mut self) -> fmt::Result {
        let problem = self.derivation.problem;
        let Some(verbatim) = &problem.verbatim else {
            return self.out.write_str(&self.printer.declarations());
        };
        for (number, declaration) in (1..).zip(&verbatim.declarations) {
            let source = file(&declaration.file, &declaration.name);
            writeln!(
                self.out,
                "{}(t{number}, type, {}, {source}).",
                declaration.keyword, declaration.text
            )?;
        }
        self.out.write_str(&self.printer.declarations_from(problem.signature.len()))
    }

    fn leaf(&mut self, index: usize) -> fmt::Result {
        let problem = self.derivation.problem;
        let input = &problem.formulas[index];
        let (keyword, body) = self.printer.tptp_body(input);
        let (keyword, body) = match &problem.verbatim {
            Some(verbatim) => (verbatim.formulas[index].0, &verbatim.formulas[index].1[..]),
            None => (keyword, &body[..]),
        };
        let (role, source) = (input.role.in_proofs().name(), file(&input.file, &input.name));
        let name = self.name(Premise::Input(index));
        writeln!(self.out, "{keyword}({name}, {role}, {body}, {source}).")
    }

    fn derived(&mut self, name: &str, step: &Derived) -> fmt::Result {
        let parents: Vec<String> = step.parents.iter().map(|&parent| self.name(parent)).collect();
        let (role, source) = match &step.rule {
            Rule::NegateConjecture => {
                ("negated_conjecture", inference("negate_conjecture", "cth", &parents))
            }
            Rule::Define(symbol) => ("definition", introduction(self.printer, *symbol)),
            Rule::Normalize => ("plain", inference("normalize", "thm", &parents)),
            Rule::Skolemize(witnesses) => return self.skolemize(name, step, witnesses),
        };
        let Rectified { formula, names, .. } = Rectified::new(&step.formula, &step.variables, &[]);
        self.line(name, role, &formula, &names, &source)
    }

    /// One step for each new symbol. It names a variable of its parent, so no two may share a name.
    fn skolemize(&mut self, name: &str, step: &Derived, witnesses: &[Witness]) -> fmt::Result {
        let Derivation { problem, clausification, .. } = self.derivation;
        let formula = clausification.formula(problem, step.parents[0]);
        let rectified = Rectified::new(formula, &step.variables, witnesses);
        let (names, mut parent) = (&rectified.names, self.name(step.parents[0]));
        let (printer, mut steps) = (self.printer.named(names), rectified.skolem_steps().peekable());
        let source = |symbols: &str, choice: &str, parent: &str| {
            format!(
                "inference(skolemize, [status(esa), new_symbols(skolem, [{symbols}]){choice}], [{parent}])"
            )
        };
        let symbol = |term: &[unfail_term::Cell]| printer.symbol(Symbol(term[0].head()));
        if steps.peek().is_none() {
            let symbols: Vec<_> = witnesses.iter().map(|witness| symbol(&witness.term)).collect();
            let Rectified { formula, names, .. } =
                Rectified::new(&step.formula, &step.variables, &[]);
            return self.line(
                name,
                "plain",
                &formula,
                &names,
                &source(&symbols.join(", "), "", &parent),
            );
        }
        let is_kept =
            |(var, old): (u32, &String)| printer.variable(Var(var)).eq_ignore_ascii_case(old);
        let is_rectified =
            rectified.formula == *formula && (0..).zip(step.variables.iter()).all(is_kept);
        if matches!(step.parents[0], Premise::Input(_)) && !is_rectified {
            let source = inference("variable_rename", "thm", &[parent]);
            parent = format!("{name}_0");
            self.line(&parent, "plain", &rectified.formula, names, &source)?;
        }
        for (number, (var, term, formula)) in (1..).zip(steps) {
            let choice = format!(", skolemize({}, {})", printer.variable(var), printer.term(term));
            let source = source(&symbol(term), &choice, &parent);
            parent = if number == witnesses.len() {
                name.to_owned()
            } else {
                format!("{name}_{number}")
            };
            self.line(&parent, "plain", &formula, names, &source)?;
        }
        Ok(())
    }

    fn line(
        &mut self,
        name: &str,
        role: &str,
        formula: &Formula,
        names: &[String],
        source: &str,
    ) -> fmt::Result {
        let (keyword, body) =
            (clauses::formula_keyword(self.printer), self.printer.named(names).formula(formula));
        writeln!(self.out, "{keyword}({name}, {role}, {body}, {source}).")
    }

    fn name(&self, premise: Premise) -> String {
        match premise {
            Premise::Input(index) => format!("{}a{}", self.prefix, index + 1),
            Premise::Derived(index) => format!("{}f{}", self.prefix, index + 1),
        }
    }
}

fn file(path: &str, name: &str) -> String {
    format!("file({}, {})", in_quotes(path, '\''), quote_name(name))
}

pub fn inference(rule: &str, status: &str, parents: &[String]) -> String {
    format!("inference({rule}, [status({status})], [{}])", parents.join(", "))
}

pub fn introduction(printer: &Printer, symbol: Symbol) -> String {
    format!("introduced(definition, [new_symbols(definition, [{}])], [])", printer.symbol(symbol))
}
