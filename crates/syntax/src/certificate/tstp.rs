//! Refutations in TSTP, in steps so small that any prover can redo each from its parents.
//!
//! A chain `t0 = t1 = … = tn` becomes the lines `t0 = t1`, …, `t0 = tn`. A clause with conditions
//! is first instantiated, and then resolved with the equations that prove them.
//!
//! A prover that redoes a step by an unorientable equation overlaps it everywhere in the line
//! before, and gets lost if that is long. Such a step therefore gets a line `ti = ti+1` of its own.
//! Steps that leave their results out share a line, which lists them.
//!
//! Each case gets a name, as in AVATAR, and a line that holds only in that case has the literal
//! `~ name` as well.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt::{self, Write};

use hashbrown::HashMap;
use unfail_logic::{Connective, Formula, Notation};
use unfail_proof::{Case, Chain, Proof, Refutation, Source, Step};
use unfail_term::{Cell, Clause, Equation, Sort, Symbol, SymbolKind, Term, TermExt};

use super::preamble::{Preamble, inference, introduction};
use super::{Derivation, clauses, write_heading};
use crate::Printer;

/// A line with more symbols is long.
const LONG: usize = 20;

impl Derivation<'_> {
    /// The statements that stand between `SZS output start` and `SZS output end`, with `prefix`
    /// before each name.
    pub fn tstp(&self, prefix: &str, out: &mut dyn Write) -> fmt::Result {
        let printer = Printer::new(self.signature, Notation::Tptp);
        write_heading(self.problem, None, out)?;
        let preamble = Preamble { derivation: *self, printer: &printer, prefix, out };
        let clauses = preamble.write(&self.cited_clauses())?;
        let mut signature = Cow::Borrowed(self.signature);
        let name = |_| {
            let signature = signature.to_mut();
            let name = signature.fresh("case", Vec::new(), Sort::BOOLEAN, SymbolKind::Defined);
            let [lhs, rhs] = [name, signature.truth()].map(|symbol| vec![Cell::constant(symbol)]);
            Equation { lhs, rhs, sort: Sort::BOOLEAN }
        };
        let case_names = self.proof.cases.iter().map(name).collect();
        let mut writer = Writer {
            inputs: &self.proof.premises(&self.clausification.clauses),
            proof: self.proof,
            printer: Printer::new(&signature, Notation::Tptp),
            prefix,
            out,
            lines: 0,
            clauses,
            definitions: Vec::new(),
            lemmas: Vec::new(),
            case_names,
            within: HashMap::new(),
        };
        for definition in &self.proof.definitions {
            let source = introduction(&writer.printer, Symbol(definition.lhs[0].head()));
            let body = clauses::body(&writer.printer, &Clause::unit(definition.clone()));
            let name = writer.statement("definition", body, &source)?;
            writer.definitions.push(name);
        }
        let definitions = writer.assume_cases(self.first_case())?;
        for lemma in &self.proof.lemmas {
            let name = match writer.chain(lemma)? {
                Some(name) => name,
                None => writer.infer(Clause::unit(lemma.equation()), "reflexivity", &[])?,
            };
            writer.lemmas.push(name);
        }
        // For each case, the lines of its definition and of its contradiction.
        let mut closed: Vec<_> =
            definitions.into_iter().map(|line| [line, String::new()]).collect();
        for (index, case) in self.proof.cases.iter().enumerate().rev() {
            closed[index][1] = writer.refute(&case.refutation, Some(index), &closed)?;
        }
        writer.refute(self.refutation(), None, &closed).map(drop)
    }
}

/// The name of a line that has been written.
type Written = Result<String, fmt::Error>;

struct Writer<'a> {
    inputs: &'a [Clause],
    proof: &'a Proof,
    printer: Printer<'a>,
    prefix: &'a str,
    out: &'a mut dyn Write,
    lines: usize,
    /// The names of the lines that state each source.
    clauses: HashMap<usize, String>,
    definitions: Vec<String>,
    lemmas: Vec<String>,
    case_names: Vec<Equation>,
    /// The cases that each line rests on, if there are any.
    within: HashMap<String, BTreeSet<usize>>,
}

impl Writer<'_> {
    fn statement(&mut self, role: &str, (keyword, body): (&str, String), source: &str) -> Written {
        self.lines += 1;
        let name = format!("{}s{}", self.prefix, self.lines);
        writeln!(self.out, "{keyword}({name}, {role}, {body}, {source}).")?;
        Ok(name)
    }

    /// States that `clause` holds within the `cases`.
    fn line(&mut self, mut clause: Clause, cases: BTreeSet<usize>, source: &str) -> Written {
        clause.conditions.extend(cases.iter().map(|&case| self.case_names[case].clone()));
        let name = self.statement("plain", clauses::body(&self.printer, &clause), source)?;
        if !cases.is_empty() {
            self.within.insert(name.clone(), cases);
        }
        Ok(name)
    }

    fn cases_of<'n>(&self, lines: impl IntoIterator<Item = &'n String>) -> BTreeSet<usize> {
        lines.into_iter().filter_map(|line| self.within.get(line)).flatten().copied().collect()
    }

    fn infer(&mut self, clause: Clause, rule: &str, parents: &[String]) -> Written {
        self.line(clause, self.cases_of(parents), &inference(rule, "thm", parents))
    }

    /// Defines the name of each case and states its assumption. Returns the lines of the definitions.
    fn assume_cases(&mut self, first_case: usize) -> Result<Vec<String>, fmt::Error> {
        let mut definitions = Vec::new();
        for (index, Case { assumption, .. }) in self.proof.cases.iter().enumerate() {
            let (name, printer) = (self.case_names[index].clone(), &self.printer);
            let source = introduction(printer, Symbol(name.lhs[0].head()));
            let assumed = Formula::from_clause(printer.signature(), assumption);
            let formula = Formula::binary(Connective::Iff, Formula::Atom(name), assumed);
            let body = (clauses::formula_keyword(printer), printer.formula(&formula));
            definitions.push(self.statement("definition", body, &source)?);
            let source = inference("assume", "thm", &definitions[index..]);
            let line = self.line(assumption.clone(), [index].into(), &source)?;
            self.clauses.insert(first_case + index, line);
        }
        Ok(definitions)
    }

    /// Derives `$false`, within `case` if there is one.
    fn refute(&mut self, end: &Refutation, case: Option<usize>, closed: &[[String; 2]]) -> Written {
        let instance = match &end.split {
            Some(split) => split.instance.clone(),
            None => Clause {
                conditions: end.conditions.iter().map(Chain::equation).collect(),
                conclusions: Vec::new(),
            },
        };
        let mut parents = self.premises(end.clause, instance, &end.conditions)?;
        let mut cases = self.cases_of(&parents);
        for &inner in end.cases() {
            cases.extend(self.cases_of(&closed[inner]).into_iter().filter(|&other| other != inner));
            parents.extend_from_slice(&closed[inner]);
        }
        cases.extend(case);
        let rule = if end.split.is_some() { "cases" } else { "resolve" };
        self.line(Clause::default(), cases, &inference(rule, "thm", &parents))
    }

    fn name(&self, source: Source) -> &String {
        match source {
            Source::Clause(index) => &self.clauses[&index],
            Source::Definition(index) => &self.definitions[index],
            Source::Lemma(index) => &self.lemmas[index],
        }
    }

    fn sides(&self, source: Source) -> [&Term; 2] {
        self.proof.sides(self.inputs, source)
    }

    /// Returns the name of the line that equates the chain's ends, unless it has no steps.
    fn chain(&mut self, chain: &Chain) -> Result<Option<String>, fmt::Error> {
        let (mut last, mut before) = (None, &chain.start[..]);
        for run in chain.runs() {
            let step = &run[run.len() - 1];
            let from = |start: &Term| {
                let (lhs, rhs) = (start.to_vec(), step.result.clone());
                Clause::unit(Equation { lhs, rhs, sort: chain.sort })
            };
            let rule = if last.is_some() { "rewrite" } else { "congruence" };
            let line = if run.len() > 1 {
                let cases = self.cases_of(run.iter().map(|step| self.name(step.by)).chain(&last));
                self.line(from(&chain.start), cases, &self.many_rewrites(rule, last, run))?
            } else {
                let mut equation = self.equation(before, step)?;
                let is_long = chain.start.len() + before.len().max(step.result.len()) > LONG;
                if last.is_some() && is_long && !self.shrinks(step.by) {
                    equation = self.infer(from(before), "congruence", &[equation])?;
                }
                self.infer(
                    from(&chain.start),
                    rule,
                    &Vec::from_iter(last.into_iter().chain([equation])),
                )?
            };
            (last, before) = (Some(line), &step.result);
        }
        Ok(last)
    }

    /// The line that a step uses. For a clause with conditions, that is an instance without them.
    fn equation(&mut self, before: &Term, step: &Step) -> Written {
        let (Source::Clause(index), false) = (step.by, step.conditions.is_empty()) else {
            return Ok(self.name(step.by).clone());
        };
        let [old, new] = [before, &step.result].map(|term| term.at(step.position).to_vec());
        let (lhs, rhs) = if step.reversed { (new, old) } else { (old, new) };
        let sort = self.inputs[index].conclusions[0].sort;
        let conclusion = Clause::unit(Equation { lhs, rhs, sort });
        let conditions = step.conditions.iter().map(Chain::equation).collect();
        let instance = Clause { conditions, ..conclusion.clone() };
        let parents = self.premises(index, instance, &step.conditions)?;
        self.infer(conclusion, "resolve", &parents)
    }

    fn many_rewrites(&self, rule: &str, earlier: Option<String>, run: &[Step]) -> String {
        let mut rewrites = String::new();
        for step in run {
            // An atom is written alone, and read back with `$true` on its right.
            let [lhs, rhs] = self.sides(step.by).map(|side| self.printer.is_truth(side));
            let direction = if step.reversed != (lhs && !rhs) { "rl" } else { "lr" };
            let _ = write!(rewrites, ",{direction}({},{})", self.name(step.by), step.position);
        }
        let sources: BTreeSet<Source> = run.iter().map(|step| step.by).collect();
        let used = sources.into_iter().map(|source| self.name(source).clone());
        let parents = earlier.into_iter().chain(used).collect::<Vec<_>>().join(", ");
        format!("inference({rule}, [status(thm), rewrites([{}])], [{parents}])", &rewrites[1..])
    }

    /// Whether one side of an equation is the longer in every instance.
    fn shrinks(&self, source: Source) -> bool {
        let mut sides = self.sides(source);
        sides.sort_by_key(|side| side.len());
        let ([short, long], mut surplus) = (sides, HashMap::new());
        for (var, count) in long.vars().map(|var| (var, 1)).chain(short.vars().map(|var| (var, -1)))
        {
            *surplus.entry(var).or_insert(0) += count;
        }
        short.len() < long.len() && surplus.values().all(|&count| count >= 0)
    }

    /// The lines of an instance of a clause, and of the equations that prove its `conditions`.
    fn premises(
        &mut self,
        clause: usize,
        instance: Clause,
        conditions: &[Chain],
    ) -> Result<Vec<String>, fmt::Error> {
        let facts = conditions.iter().filter_map(|chain| self.chain(chain).transpose());
        let facts: Vec<String> = facts.collect::<Result<_, _>>()?;
        let mut parent = self.clauses[&clause].clone();
        if self.inputs[clause].var_bound() > 0 {
            parent = self.infer(instance, "instantiate", &[parent])?;
        }
        Ok([parent].into_iter().chain(facts).collect())
    }
}
