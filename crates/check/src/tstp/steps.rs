//! Turning the equational steps of a TSTP refutation back into a proof for the kernel.
//!
//! This finds the positions and directions that the file leaves out. It need not be trusted.

use hashbrown::HashMap;
use unfail_logic::Formula;
use unfail_proof::{Chain, Proof, Refutation, Source, Split, Step};
use unfail_term::{Cell, Clause, Equation, Signature, Sort, Term, TermExt, Var};

use super::cases::Cases;
use super::{Justification, Line, Rewrite};
use crate::Place;
use crate::substitution::{Match, is_instance};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Definition,
    /// `t = t`.
    Reflexivity,
    /// From `l = r`, the equation `u[lσ] = u[rσ]`.
    Congruence,
    /// From `s = u[lσ]` and `l = r`, the equation `s = u[rσ]`.
    Rewrite,
    /// An instance of a clause of the problem.
    Instantiate,
    /// A clause without its conditions, each trivial or an instance of another parent.
    Resolve,
    /// What a case assumes, from its definition.
    Assume,
    /// `$false`, from a clause, the equations that prove some of its conditions, and for each of its
    /// other parts the definition of a case and `$false` in that case.
    Cases,
}

impl Rule {
    pub fn from_name(name: &str) -> Option<Rule> {
        Some(match name {
            "reflexivity" => Rule::Reflexivity,
            "congruence" => Rule::Congruence,
            "rewrite" => Rule::Rewrite,
            "instantiate" => Rule::Instantiate,
            "resolve" => Rule::Resolve,
            "assume" => Rule::Assume,
            "cases" => Rule::Cases,
            _ => return None,
        })
    }
}

/// A line that later ones can use: `clause` is an instance of what `source` states.
struct Fact {
    source: Source,
    clause: Clause,
}

pub struct Replay {
    signature: Signature,
    /// The problem and its clauses use the symbols below this one.
    first_new_symbol: usize,
    /// A name means the same variable on every line, which ties a chain's lines together.
    variables: HashMap<String, Var>,
    facts: HashMap<String, Fact>,
    clauses: Vec<Clause>,
    proof: Proof,
    cases: Cases,
    /// The line of each definition, of each lemma and of the contradiction.
    definition_lines: Vec<usize>,
    lemma_lines: Vec<usize>,
    last_line: usize,
}

const DOES_NOT_FOLLOW: &str = "it does not follow from its parents by the rule that it names";

impl Replay {
    pub fn new(signature: Signature, first_new_symbol: usize) -> Replay {
        Replay {
            signature,
            first_new_symbol,
            variables: HashMap::new(),
            facts: HashMap::new(),
            clauses: Vec::new(),
            proof: Proof::default(),
            cases: Cases::default(),
            definition_lines: Vec::new(),
            lemma_lines: Vec::new(),
            last_line: 0,
        }
    }

    /// Takes a line that is known to come from the problem.
    pub fn assume(&mut self, line: &Line) {
        if let Some(clause) = self.clause(&line.formula, line).filter(|_| !line.is_conjecture()) {
            let source = Source::Clause(self.clauses.len());
            self.clauses.push(clause.clone());
            self.facts.insert(line.name.clone(), Fact { source, clause });
        }
    }

    pub fn derive(&mut self, index: usize, line: &Line, rule: Rule) -> Result<(), String> {
        if self.proof.refutation.is_some() {
            return Err("it comes after the contradiction".to_owned());
        }
        self.last_line = index;
        if let (Rule::Definition, Some((name, body))) = (rule, Cases::definition(&line.formula))
            && name.index() >= self.first_new_symbol
        {
            let assumption = self.clause(body, line).ok_or("it defines no case")?;
            return self.cases.define(index, &line.name, name, assumption);
        }
        let mut claim = self.clause(&line.formula, line).ok_or("it is not a clause")?;
        let (parents, rewrites) = match &line.source {
            Justification::Inference(step) => (&step.parents[..], &step.rewrites[..]),
            _ => Default::default(),
        };
        let (parents, closed) = match rule {
            Rule::Cases => self.cases.close(parents)?,
            _ => (parents, Vec::new()),
        };
        self.cases.take_literals(&line.name, &mut claim, parents, &closed)?;
        if let (Rule::Assume, [definition]) = (rule, parents) {
            let case = self.cases.assumed_by(definition, &claim).ok_or(DOES_NOT_FOLLOW)?;
            let source = Source::Clause(self.clauses.len() + case);
            self.facts.insert(line.name.clone(), Fact { source, clause: claim });
            return Ok(());
        }
        let fact = |name: &String| {
            self.facts.get(name).ok_or_else(|| format!("its parent `{name}` is no assumed clause"))
        };
        let names = parents;
        let parents: Vec<&Fact> = names.iter().map(fact).collect::<Result<_, _>>()?;
        let fact = match (rule, &parents[..]) {
            (Rule::Definition, []) => self.define(claim)?,
            (Rule::Instantiate, &[&Fact { source, ref clause }]) if is_instance(&claim, clause) => {
                Fact { source, clause: claim }
            }
            (Rule::Resolve | Rule::Cases, [goal, facts @ ..]) if claim == Clause::default() => {
                let refutation = match rule {
                    Rule::Cases => split(goal, facts, closed),
                    _ => refute(goal, facts),
                };
                let refutation = refutation.ok_or(DOES_NOT_FOLLOW)?;
                self.proof.refutation = self.cases.refute(index, &line.name, refutation);
                return Ok(());
            }
            _ => {
                let lemma = claim.as_unit().and_then(|claim| match rewrites {
                    [] => self.lemma(claim, rule, &parents),
                    _ => many_rewrites(claim, rule, names, &parents, rewrites),
                });
                let lemma = lemma.ok_or(DOES_NOT_FOLLOW)?;
                let source = Source::Lemma(self.proof.lemmas.len());
                let clause = Clause::unit(lemma.equation());
                self.proof.lemmas.push(lemma);
                self.lemma_lines.push(index);
                Fact { source, clause }
            }
        };
        self.facts.insert(line.name.clone(), fact);
        Ok(())
    }

    /// Asks the kernel, after the line `last`. The error has the number of the line at fault.
    pub fn submit(mut self, last: usize) -> Result<(), (usize, String)> {
        if self.proof.refutation.is_none() {
            return Err((last, "the proof ends here, without deriving `$false`".to_owned()));
        }
        let case_lines;
        (self.proof.cases, case_lines) = self.cases.finish()?;
        crate::proof(&self.signature, &self.clauses, &self.proof).map_err(|rejection| {
            let line = match rejection.place {
                Place::Definition(index) => self.definition_lines[index],
                Place::Lemma(index) => self.lemma_lines[index],
                Place::Case(index) => case_lines[index],
                Place::Refutation => self.last_line,
            };
            (line, rejection.fault.to_string())
        })
    }

    /// `formula` is that of the line, or a part of it.
    fn clause(&mut self, formula: &Formula, line: &Line) -> Option<Clause> {
        if *formula.matrix() == Formula::Constant(true) {
            let truth = vec![Cell::constant(self.signature.truth())];
            return Some(Clause::unit(Equation {
                lhs: truth.clone(),
                rhs: truth,
                sort: Sort::BOOLEAN,
            }));
        }
        let mut clause = formula.as_clause()?;
        for equation in clause.conditions.iter_mut().chain(&mut clause.conclusions) {
            for cell in equation.lhs.iter_mut().chain(&mut equation.rhs) {
                if let Some(var) = cell.as_var() {
                    let next = Var(self.variables.len() as u32);
                    let name = line.variables[var.index()].as_str();
                    *cell = Cell::var(*self.variables.entry_ref(name).or_insert(next));
                }
            }
        }
        Some(clause)
    }

    fn define(&mut self, claim: Clause) -> Result<Fact, String> {
        let definition = claim.as_unit().ok_or("it is not a definition")?;
        if let Some(symbol) = definition.lhs.root().filter(|s| s.index() < self.first_new_symbol) {
            return Err(format!(
                "it defines `{}`, which is not fresh",
                self.signature.name(symbol)
            ));
        }
        self.definition_lines.push(self.last_line);
        self.proof.definitions.push(definition.clone());
        Ok(Fact { source: Source::Definition(self.proof.definitions.len() - 1), clause: claim })
    }

    /// A chain between the sides of `claim`. An atom does not show which way round it is.
    fn lemma(&self, claim: &Equation, rule: Rule, parents: &[&Fact]) -> Option<Chain> {
        let start = |term: &Term| Chain::new(claim.sort, term.to_vec());
        match (rule, parents) {
            (Rule::Reflexivity, []) => (claim.lhs == claim.rhs).then(|| start(&claim.lhs)),
            (Rule::Congruence, [equation]) => self.extend(start(&claim.lhs), &claim.rhs, equation),
            (Rule::Rewrite, [earlier, equation]) => {
                let known = earlier.clause.as_unit()?;
                let mut ways = both_ways(claim).flat_map(|a| both_ways(known).map(move |b| (a, b)));
                ways.find_map(|((_, first, last), (reversed, from, to))| {
                    let steps = vec![step(earlier.source, reversed, 0, to)];
                    (first == from)
                        .then(|| self.extend(Chain { steps, ..start(first) }, last, equation))?
                })
            }
            (Rule::Resolve, [rule, facts @ ..]) => {
                let [conclusion] = &rule.clause.conclusions[..] else { return None };
                let conditions = prove_conditions(&rule.clause, facts)?;
                let steps = vec![Step { conditions, ..step(rule.source, false, 0, &claim.rhs) }];
                (conclusion == claim).then(|| Chain { steps, ..start(&claim.lhs) })
            }
            _ => None,
        }
    }

    /// Takes the chain on to `after`, by one use of a unit equation.
    fn extend(&self, mut chain: Chain, after: &Term, by: &Fact) -> Option<Chain> {
        let (before, equation) = (chain.end(), by.clause.as_unit()?);
        let Some(differs) = before.iter().zip(after).position(|(a, b)| a.head() != b.head()) else {
            return Some(chain);
        };
        let same_tail =
            before.iter().rev().zip(after.iter().rev()).take_while(|(a, b)| a == b).count();
        // The rewritten subterm is on the way from the root to the first difference.
        let (mut position, mut sort) = (0, chain.sort);
        loop {
            let (old, new) = (before.at(position), after.at(position));
            let tail = before.len() - position - old.len();
            if tail > same_tail || tail != after.len() - position - new.len() {
                return None;
            }
            if let Some(reversed) = direction(equation, old, new).filter(|_| sort == equation.sort)
            {
                chain.steps.push(step(by.source, reversed, position, after));
                return Some(chain);
            }
            let sorts = &self.signature.info(old.root().filter(|_| position < differs)?).args;
            position += 1;
            for &next in sorts {
                sort = next;
                if differs < position + before[position].size() {
                    break;
                }
                position += before[position].size();
            }
        }
    }
}

/// The chain of a line that lists its rewrites. With `rewrite`, they start from the right side of
/// its first parent.
fn many_rewrites(
    claim: &Equation,
    rule: Rule,
    names: &[String],
    parents: &[&Fact],
    rewrites: &[Rewrite],
) -> Option<Chain> {
    let mut chain = Chain::new(claim.sort, claim.lhs.clone());
    match (rule, parents) {
        (Rule::Congruence, _) => {}
        (Rule::Rewrite, [earlier, ..]) => {
            chain.steps.push(step(earlier.source, false, 0, &earlier.clause.as_unit()?.rhs));
        }
        _ => return None,
    }
    let sources: HashMap<&String, Source> =
        names.iter().zip(parents.iter().map(|parent| parent.source)).collect();
    for rewrite in rewrites {
        chain.steps.push(step(
            *sources.get(&rewrite.parent)?,
            rewrite.reversed,
            rewrite.position,
            &[],
        ));
    }
    chain.steps.last_mut()?.result.clone_from(&claim.rhs);
    Some(chain)
}

fn step(by: Source, reversed: bool, position: usize, result: &Term) -> Step {
    Step { by, reversed, position, result: result.to_vec(), conditions: Vec::new() }
}

fn both_ways(equation: &Equation) -> impl Iterator<Item = (bool, &Term, &Term)> {
    let [lhs, rhs] = equation.sides();
    [(false, lhs, rhs), (true, rhs, lhs)].into_iter()
}

/// Whether `equation` must be reversed to have `old = new` as an instance, if it can have it.
fn direction(equation: &Equation, old: &Term, new: &Term) -> Option<bool> {
    both_ways(equation).find_map(|(reversed, from, to)| {
        let mut matcher = Match::default();
        (matcher.extend(from, old) && matcher.extend(to, new)).then_some(reversed)
    })
}

fn prove_condition(condition: &Equation, facts: &[&Fact]) -> Option<Chain> {
    let mut chain = Chain::new(condition.sort, condition.lhs.clone());
    if condition.lhs != condition.rhs {
        chain.steps.push(facts.iter().find_map(|fact| {
            let equation = fact.clause.as_unit().filter(|e| e.sort == condition.sort)?;
            let reversed = direction(equation, &condition.lhs, &condition.rhs)?;
            Some(step(fact.source, reversed, 0, &condition.rhs))
        })?);
    }
    Some(chain)
}

fn prove_conditions(clause: &Clause, facts: &[&Fact]) -> Option<Vec<Chain>> {
    clause.conditions.iter().map(|condition| prove_condition(condition, facts)).collect()
}

fn refute(goal: &Fact, facts: &[&Fact]) -> Option<Refutation> {
    let Source::Clause(clause) = goal.source else { return None };
    Some(Refutation { clause, conditions: prove_conditions(&goal.clause, facts)?, split: None })
}

fn split(of: &Fact, facts: &[&Fact], cases: Vec<usize>) -> Option<Refutation> {
    let Source::Clause(clause) = of.source else { return None };
    let conditions = of.clause.conditions.iter().filter_map(|each| prove_condition(each, facts));
    let split = Some(Split { instance: of.clause.clone(), cases });
    Some(Refutation { clause, conditions: conditions.collect(), split })
}
