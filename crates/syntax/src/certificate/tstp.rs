//! Refutations in TSTP, in steps so small that any prover can redo each from its parents.
//!
//! A chain `t0 = t1 = … = tn` becomes the lines `t0 = t1`, …, `t0 = tn`. A clause with conditions
//! is first instantiated, and then resolved with the equations that prove them.
//!
//! A prover that redoes a step by an unorientable equation overlaps it everywhere in the line
//! before, and gets lost if that is long. Such a step therefore gets a line `ti = ti+1` of its own.

use std::fmt::Write;

use hashbrown::HashMap;
use unfail_logic::Notation;
use unfail_proof::{Chain, Proof, Source};
use unfail_term::{Clause, Equation, Symbol, Term, TermExt};

use super::preamble::{self, inference, introduction};
use super::{Derivation, FORMAT, FORMAT_HEADING, clauses};
use crate::Printer;

/// A line with more symbols is long.
const LONG: usize = 20;

impl Derivation<'_> {
    /// The statements that stand between `SZS output start` and `SZS output end`.
    pub fn tstp(&self) -> String {
        let printer = Printer::new(self.signature, Notation::Tptp);
        let mut out = format!("{FORMAT_HEADING}{FORMAT}\n{}", printer.declarations());
        let cited = self.proof.cited_clauses();
        let clauses =
            preamble::write(self.problem, self.clausification, &printer, &cited, &mut out);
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
            let name = writer.line("definition", &Clause::unit(definition.clone()), &source);
            writer.definitions.push(name);
        }
        for lemma in &self.proof.lemmas {
            let name = writer.chain(lemma);
            let name = name.unwrap_or_else(|| {
                writer.infer(&Clause::unit(lemma.equation()), "reflexivity", &[])
            });
            writer.lemmas.push(name);
        }
        writer.discharge(self.refutation().clause, &self.refutation().conditions, None);
        writer.out
    }
}

struct Writer<'a> {
    inputs: &'a [Clause],
    proof: &'a Proof,
    printer: Printer<'a>,
    out: String,
    lines: usize,
    /// The names of the lines that state each source.
    clauses: HashMap<usize, String>,
    definitions: Vec<String>,
    lemmas: Vec<String>,
}

impl Writer<'_> {
    fn line(&mut self, role: &str, clause: &Clause, source: &str) -> String {
        self.lines += 1;
        let name = format!("s{}", self.lines);
        let (keyword, body) = clauses::body(&self.printer, clause);
        let _ = writeln!(self.out, "{keyword}({name}, {role}, {body}, {source}).");
        name
    }

    fn infer(&mut self, clause: &Clause, rule: &str, parents: &[String]) -> String {
        self.line("plain", clause, &inference(rule, "thm", parents))
    }

    /// Returns the name of the line that equates the chain's ends, unless it has no steps.
    fn chain(&mut self, chain: &Chain) -> Option<String> {
        let mut last = None;
        for (before, step) in chain.terms().zip(&chain.steps) {
            let mut equation = match step.by {
                Source::Clause(index) if step.conditions.is_empty() => self.clauses[&index].clone(),
                Source::Clause(index) => {
                    let sides = [before, &step.result].map(|term| term.at(step.position).to_vec());
                    let [old, new] = sides;
                    let (lhs, rhs) = if step.reversed { (new, old) } else { (old, new) };
                    let sort = self.inputs[index].conclusions[0].sort;
                    self.discharge(index, &step.conditions, Some(Equation { lhs, rhs, sort }))
                }
                Source::Definition(index) => self.definitions[index].clone(),
                Source::Lemma(index) => self.lemmas[index].clone(),
            };
            let from = |start: &Term| {
                let (lhs, rhs) = (start.to_vec(), step.result.clone());
                Clause::unit(Equation { lhs, rhs, sort: chain.sort })
            };
            let is_long = chain.start.len() + before.len().max(step.result.len()) > LONG;
            if last.is_some() && is_long && !self.shrinks(step.by) {
                equation = self.infer(&from(before), "congruence", &[equation]);
            }
            let rule = if last.is_some() { "rewrite" } else { "congruence" };
            let parents: Vec<String> = last.into_iter().chain([equation]).collect();
            last = Some(self.infer(&from(&chain.start), rule, &parents));
        }
        last
    }

    /// Whether one side of an equation is the longer in every instance.
    fn shrinks(&self, source: Source) -> bool {
        let mut sides = match source {
            Source::Clause(index) => self.inputs[index].conclusions[0].sides(),
            Source::Definition(index) => self.proof.definitions[index].sides(),
            Source::Lemma(index) => {
                let lemma = &self.proof.lemmas[index];
                [&lemma.start, lemma.end()]
            }
        };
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
    ) -> String {
        let facts: Vec<String> = conditions.iter().filter_map(|chain| self.chain(chain)).collect();
        let conclusions = Vec::from_iter(conclusion);
        let instance =
            Clause { conditions: conditions.iter().map(Chain::equation).collect(), conclusions };
        let mut parent = self.clauses[&clause].clone();
        if self.inputs[clause].var_bound() > 0 {
            parent = self.infer(&instance, "instantiate", &[parent]);
        }
        let parents: Vec<String> = [parent].into_iter().chain(facts).collect();
        self.infer(&Clause { conditions: Vec::new(), ..instance }, "resolve", &parents)
    }
}
