//! Models for people: operation tables, and the assignment that breaks the goal.

use std::fmt::{self, Write};

use unfail_check::model::Evaluator;
use unfail_logic::{Formula, Role};
use unfail_proof::{Element, Tuples};
use unfail_term::{Cell, Equation, Sort, Symbol, Term, TermExt, Var, app};
use unicode_width::UnicodeWidthStr;

use super::failing::Entries;
use super::{Interpretation, on_one_line};
use crate::{Medium, Printer, Sheet};

/// A table with more entries is summed up, if it is constant or chooses between its arguments.
const LARGE: usize = 15;

struct Page<'a, 'o> {
    of: &'a Interpretation<'a>,
    printer: Printer<'a>,
    /// Stands before an element's number where the problem has numerals of its own.
    mark: &'static str,
    failing: Entries,
    out: &'a mut Sheet<'o>,
}

/// A text, and whether it is an entry that the failing goal reads.
type Entry = (String, bool);

impl Interpretation<'_> {
    pub fn human(&self, out: &mut Sheet) -> fmt::Result {
        let signature = &self.problem.signature;
        let is_numeral = |symbol| signature.name(symbol).parse::<u64>().is_ok();
        let mut page = Page {
            of: self,
            printer: Printer::for_problem(self.problem, signature),
            mark: if self.symbols().any(is_numeral) { "#" } else { "" },
            failing: if out.medium == Medium::Html { self.failing() } else { Entries::new() },
            out,
        };
        page.domains()?;
        let (constants, functions): (Vec<Symbol>, Vec<Symbol>) =
            self.symbols().partition(|&symbol| signature.arity(symbol) == 0);
        page.out.write_str(if constants.is_empty() { "" } else { "\n" })?;
        for constant in constants {
            let (name, value) = (page.printer.symbol(constant), page.entry(constant, &[]));
            writeln!(page.out, "  {name} = {value}")?;
        }
        functions.into_iter().try_for_each(|function| page.function(function))?;
        page.goals()
    }
}

impl Page<'_, '_> {
    fn element(&self, sort: Sort, element: Element) -> String {
        match sort {
            Sort::BOOLEAN => (element == 1).to_string(),
            _ => format!("{}{element}", self.mark),
        }
    }

    fn elements(&self, sort: Sort) -> impl Iterator<Item = String> {
        (0..self.of.model.size(sort)).map(move |element| self.element(sort, element))
    }

    fn entry(&self, symbol: Symbol, args: &[Element]) -> String {
        let value = self.of.model.table(symbol).get(args.iter().copied());
        self.element(self.printer.signature().info(symbol).result, value)
    }

    fn domains(&mut self) -> fmt::Result {
        for sort in self.printer.signature().sorts().filter(|&sort| sort != Sort::BOOLEAN) {
            let title = match self.of.problem.is_sorted() {
                true => format!("Elements of {}", self.printer.sort(sort)),
                false => "Elements".to_owned(),
            };
            let elements: Vec<String> = self.elements(sort).collect();
            writeln!(self.out, "{title}: {}", elements.join(", "))?;
        }
        Ok(())
    }

    /// Rows go by the last argument but one and columns by the last, with a table for each value
    /// of any others.
    fn function(&mut self, symbol: Symbol) -> fmt::Result {
        let sorts = &self.printer.signature().info(symbol).args;
        let vars = (0..sorts.len() as u32).map(|var| [Cell::var(Var(var))]);
        let call = self.printer.term(&app(symbol, vars));
        let names: Vec<String> =
            (0..sorts.len() as u32).map(|var| self.printer.variable(Var(var)).into()).collect();
        if let Some(value) = self.summary(symbol, &names) {
            return writeln!(self.out, "\n  {call} = {value}");
        }
        let (last, fixed) = (sorts.len() - 1, sorts.len().saturating_sub(2));
        let sizes = self.of.model.table(symbol).sizes();
        let mut slices = Tuples::new(&sizes[..fixed]);
        while let Some(slice) = slices.advance() {
            let corner = if last == 0 { &names[0] } else { &call };
            let heads = [corner.clone()].into_iter().chain(self.elements(sorts[last]));
            let mut rows = vec![heads.map(|head| (head, false)).collect()];
            let mut starts = Tuples::new(&sizes[fixed..last]);
            while let Some(start) = starts.advance() {
                let label =
                    start.first().map_or(call.clone(), |&at| self.element(sorts[fixed], at));
                let entry = |column| {
                    let args = [slice, start, &[column]].concat();
                    (self.entry(symbol, &args), self.failing.contains(&(symbol, args)))
                };
                rows.push(
                    [(label, false)].into_iter().chain((0..sizes[last]).map(entry)).collect(),
                );
            }
            writeln!(self.out)?;
            if fixed > 0 {
                let setting =
                    |at: usize| format!("{} = {}", names[at], self.element(sorts[at], slice[at]));
                let settings: Vec<String> = (0..fixed).map(setting).collect();
                writeln!(self.out, "  where {}", settings.join(", "))?;
            }
            if self.out.medium == Medium::Html { self.table(&rows)? } else { self.grid(&rows)? }
        }
        Ok(())
    }

    fn summary(&self, symbol: Symbol, names: &[String]) -> Option<String> {
        let table = self.of.model.table(symbol);
        if table.values().len() <= LARGE || names.len() < 3 {
            return None;
        } else if table.values().iter().all(|&value| value == table.values()[0]) {
            return Some(self.entry(symbol, &vec![0; names.len()]));
        }
        let info = self.printer.signature().info(symbol);
        let [x, y, z, u] = names else { return None };
        let mut entries = Tuples::new(table.sizes());
        while let Some(args) = entries.advance() {
            if table.get(args.iter().copied()) != args[if args[0] == args[1] { 2 } else { 3 }] {
                return None;
            }
        }
        (info.args[0] == info.args[1] && info.args[2..] == [info.result; 2])
            .then(|| format!("{z} if {x} = {y}, and otherwise {u}"))
    }

    fn grid(&mut self, rows: &[Vec<Entry>]) -> fmt::Result {
        let label_width = rows.iter().map(|row| row[0].0.width()).max().unwrap_or(0);
        let width = rows.iter().flat_map(|row| &row[1..]).map(|it| it.0.len()).max().unwrap_or(0);
        for (index, row) in rows.iter().enumerate() {
            write!(self.out, "  {}{} |", " ".repeat(label_width - row[0].0.width()), row[0].0)?;
            row[1..].iter().try_for_each(|(cell, _)| write!(self.out, " {cell:>width$}"))?;
            writeln!(self.out)?;
            if index == 0 {
                let right = "-".repeat((width + 1) * (row.len() - 1));
                writeln!(self.out, "  {}+{right}", "-".repeat(label_width + 1))?;
            }
        }
        Ok(())
    }

    fn table(&mut self, rows: &[Vec<Entry>]) -> fmt::Result {
        self.out.open("table", &[])?;
        for (index, row) in rows.iter().enumerate() {
            self.out.open("tr", &[])?;
            for (column, (text, fails)) in row.iter().enumerate() {
                let name = if index == 0 || column == 0 { "th" } else { "td" };
                self.out.open(name, &[])?;
                if *fails {
                    self.out.mark(text)?
                } else {
                    self.out.write_str(text)?
                }
                self.out.close(name)?;
            }
            self.out.close("tr")?;
        }
        self.out.close("table")
    }

    fn goals(&mut self) -> fmt::Result {
        let problem = self.of.problem;
        for input in problem.formulas.iter().filter(|input| input.role == Role::NegatedConjecture) {
            if let Formula::Not(denied) = &input.formula
                && let Formula::Atom(equation) = &**denied
            {
                let (name, text) = (on_one_line(&input.name), self.printer.formula(&input.formula));
                writeln!(self.out, "\n{name}: {text}")?;
                let lines = self.sides(&self.printer, equation, &[]);
                self.out.write_str(&lines)?;
            }
        }
        let Some(counterexample) = self.of.counterexample else { return Ok(()) };
        let input = &problem.formulas[counterexample.formula];
        let printer = self.printer.named(&input.variables);
        let (assignment, mut settings) = (self.of.assignment(counterexample), Vec::new());
        for &(binder, value) in &counterexample.assignment {
            let (name, value) = (printer.variable(binder.var), self.element(binder.sort, value));
            settings.push(format!("{name} = {value}"));
        }
        let text = format!(
            "\n{}: {}\n  fails{}{}\n{}",
            on_one_line(&input.name),
            printer.formula(&input.formula),
            if settings.is_empty() { "" } else { " for " },
            settings.join(", "),
            input.formula.as_equation().map_or(String::new(), |e| self.sides(
                &printer,
                e,
                &assignment
            )),
        );
        self.out.write_str(&text)
    }

    /// A line with the value of each side that is no variable.
    fn sides(&self, printer: &Printer, equation: &Equation, at: &[Option<Element>]) -> String {
        let line = |side: &Term| {
            side.root().filter(|_| equation.sort != Sort::BOOLEAN)?;
            let value = Evaluator::default().value(self.of.model, side, at)?;
            Some(format!("  {} is {}\n", printer.term(side), self.element(equation.sort, value)))
        };
        equation.sides().into_iter().filter_map(line).collect()
    }
}
