//! Refutations in TSTP, in steps so small that any prover can redo each from its parents.
//!
//! A chain `t0 = t1 = … = tn` becomes the lines `t0 = t1`, …, `t0 = tn`. A clause with conditions
//! is first instantiated, and then resolved with the equations that prove them.
//!
//! A prover that redoes a step by an unorientable equation overlaps it everywhere in the line
//! before, and gets lost if that is long. Such a step therefore gets a line `ti = ti+1` of its own.
//! Steps that leave their results out share a line, which lists them.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use hashbrown::HashMap;
use unfail_logic::Notation;
use unfail_proof::{Chain, Proof, Source, Step};
use unfail_term::{Clause, Equation, Symbol, Term, TermExt};

use super::preamble::{Preamble, inference, introduction};
use super::{Derivation, clauses, write_heading};
use crate::Printer;

/// A line with more symbols is long.
const LONG: usize = 20;

impl Derivation<'_> {
    /// The statements that stand between `SZS output start` and `SZS output end`.
    pub fn tstp(&self, out: &mut dyn Write) -> fmt::Result {
        let printer = Printer::new(self.signature, Notation::Tptp);
        write_heading(self.problem, None, out)?;
        let preamble = Preamble { derivation: *self, printer: &printer, out };
        let clauses = preamble.write(&self.proof.cited_clauses())?;
        let mut writer = Writer {
            inputs: &self.clausification.clauses,
            proof: self.proof,
            printer,
            out,
            lines: 0,
            clauses,
            definitions: Vec::new(),
            lemmas: Vec::new(),
        };
        for definition in &self.proof.definitions {
            let source = introduction(&writer.printer, Symbol(definition.lhs[0].head()));
            let name = writer.line("definition", &Clause::unit(definition.clone()), &source)?;
            writer.definitions.push(name);
        }
        for lemma in &self.proof.lemmas {
            let name = match writer.chain(lemma)? {
                Some(name) => name,
                None => writer.infer(&Clause::unit(lemma.equation()), "reflexivity", &[])?,
            };
            writer.lemmas.push(name);
        }
        writer.discharge(self.refutation().clause, &self.refutation().conditions, None).map(drop)
    }
}

/// The name of a line that has been written.
type Written = Result<String, fmt::Error>;

struct Writer<'a> {
    inputs: &'a [Clause],
    proof: &'a Proof,
    printer: Printer<'a>,
    out: &'a mut dyn Write,
    lines: usize,
    /// The names of the lines that state each source.
    clauses: HashMap<usize, String>,
    definitions: Vec<String>,
    lemmas: Vec<String>,
}

impl Writer<'_> {
    fn line(&mut self, role: &str, clause: &Clause, source: &str) -> Written {
        self.lines += 1;
        let name = format!("s{}", self.lines);
        let (keyword, body) = clauses::body(&self.printer, clause);
        writeln!(self.out, "{keyword}({name}, {role}, {body}, {source}).")?;
        Ok(name)
    }

    fn infer(&mut self, clause: &Clause, rule: &str, parents: &[String]) -> Written {
        self.line("plain", clause, &inference(rule, "thm", parents))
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
            let source = if run.len() > 1 {
                self.many_rewrites(rule, last, run)
            } else {
                let mut equation = self.equation(before, step)?;
                let is_long = chain.start.len() + before.len().max(step.result.len()) > LONG;
                if last.is_some() && is_long && !self.shrinks(step.by) {
                    equation = self.infer(&from(before), "congruence", &[equation])?;
                }
                inference(rule, "thm", &last.into_iter().chain([equation]).collect::<Vec<_>>())
            };
            (last, before) =
                (Some(self.line("plain", &from(&chain.start), &source)?), &step.result);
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
        self.discharge(index, &step.conditions, Some(Equation { lhs, rhs, sort }))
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

    /// Derives an instance of the conclusion of a clause, or `$false` if it has none.
    fn discharge(
        &mut self,
        clause: usize,
        conditions: &[Chain],
        conclusion: Option<Equation>,
    ) -> Written {
        let facts = conditions.iter().filter_map(|chain| self.chain(chain).transpose());
        let facts: Vec<String> = facts.collect::<Result<_, _>>()?;
        let conclusions = Vec::from_iter(conclusion);
        let instance =
            Clause { conditions: conditions.iter().map(Chain::equation).collect(), conclusions };
        let mut parent = self.clauses[&clause].clone();
        if self.inputs[clause].var_bound() > 0 {
            parent = self.infer(&instance, "instantiate", &[parent])?;
        }
        let parents: Vec<String> = [parent].into_iter().chain(facts).collect();
        self.infer(&Clause { conditions: Vec::new(), ..instance }, "resolve", &parents)
    }
}
