//! The lemmas, cases and conclusion of a proof, as `have`s with `calc` chains.

use std::collections::BTreeSet;
use std::fmt::Write;

use hashbrown::HashMap;
use unfail_logic::{Binder, Formula, with_stack};
use unfail_proof::{Chain, Proof, Refutation, Source, Step};
use unfail_term::{Cell, Clause, Equation, Matcher, Sort, Term, TermExt, Var, replace};

use super::congruence::Congruence;
use super::terms::{Scope, Speller, apply, bare};

/// A hypothesis that states a clause. It takes values for some variables and proofs of the
/// conditions. With several conclusions it then takes their denials, and gives `False`.
#[derive(Clone)]
pub struct Fact {
    pub name: String,
    /// A variable that the clause lacks may have any value.
    pub binders: Vec<Binder>,
}

pub struct Body<'a> {
    pub speller: &'a Speller<'a>,
    pub proof: &'a Proof,
    /// The input clauses, and then the assumptions of the cases.
    pub premises: &'a [Clause],
    pub facts: HashMap<Source, Fact>,
    pub out: String,
    /// Whether chains leave out the terms between their ends.
    is_terse: bool,
}

/// Lean needs some 15 s for `calc` chains of so many symbols.
const MAX_CALCULATED: usize = 30_000;
/// In a terse chain, Lean finds a larger value of a variable for itself.
const MAX_VALUE: usize = 8;

/// The variable that stands for the place of a step.
const HOLE: Var = Var(1 << 30);

impl Speller<'_> {
    pub fn variables(&self, clause: &Clause) -> Vec<Binder> {
        Formula::from_clause(self.signature, clause).binders().collect()
    }

    pub fn usual_scope(&self, binders: &[Binder]) -> Scope {
        let name = |Var(n): Var| match ["x", "y", "z", "u", "v", "w"].get(n as usize) {
            Some(letter) => self.local(letter),
            None => self.local(&format!("x{n}")),
        };
        binders.iter().map(|binder| (binder.var, name(binder.var))).collect()
    }

    /// What a [`Fact`] for the clause says, without its quantifier.
    pub fn implication(&self, clause: &Clause, scope: &Scope) -> String {
        let mut parts: Vec<String> =
            clause.equations().map(|it| self.equation(it, scope)).collect();
        if clause.conclusions.len() != 1 {
            parts[clause.conditions.len()..].iter_mut().for_each(|part| part.insert_str(0, "¬ "));
            parts.push("False".to_owned());
        }
        parts.join(" → ")
    }

    /// The statement of a clause, and its variables.
    pub fn clause(&self, clause: &Clause) -> (String, Vec<Binder>) {
        let binders = self.variables(clause);
        let scope = self.usual_scope(&binders);
        let all = if binders.is_empty() {
            String::new()
        } else {
            format!("∀{}, ", self.binders(&binders, &scope))
        };
        (all + &self.implication(clause, &scope), binders)
    }
}

impl<'a> Body<'a> {
    pub fn new(
        speller: &'a Speller<'a>,
        proof: &'a Proof,
        premises: &'a [Clause],
        facts: HashMap<Source, Fact>,
    ) -> Body<'a> {
        let cells = |chain: &Chain| -> usize {
            let stated = |term: &Term| if term.is_empty() { chain.start.len() } else { term.len() };
            chain.terms().map(stated).sum()
        };
        let is_terse = proof.chains().map(cells).sum::<usize>() > MAX_CALCULATED;
        Body { speller, proof, premises, facts, out: String::new(), is_terse }
    }

    /// Writes each line of `text` at `indent`.
    pub fn line(&mut self, indent: usize, text: &str) {
        text.lines().for_each(|line| _ = writeln!(self.out, "{:indent$}{line}", ""));
    }

    pub fn definitions(&mut self, indent: usize) {
        for (at, definition) in self.proof.definitions.iter().enumerate() {
            let (speller, Some(symbol)) = (self.speller, definition.lhs.root()) else { continue };
            let (claim, binders) = speller.clause(&Clause::unit(definition.clone()));
            let scope = speller.usual_scope(&binders);
            let parameters =
                Vec::from_iter(definition.lhs.vars().map(|var| &scope[&var][..])).join(" ");
            let fun =
                if binders.is_empty() { String::new() } else { format!("fun {parameters} => ") };
            let (function, name) =
                (speller.symbol(symbol), speller.local(&format!("definition_{}", at + 1)));
            let (kind, value) =
                (speller.type_of(symbol), speller.term(&definition.rhs, definition.sort, &scope));
            self.line(indent, &format!("obtain ⟨{function}, {name}⟩ : ∃ {function} : {kind}, {claim} := ⟨{fun}{value}, {fun}rfl⟩"));
            self.facts.insert(Source::Definition(at), Fact { name, binders });
        }
    }

    pub fn lemma(&mut self, at: usize, indent: usize) {
        let (speller, chain) = (self.speller, &self.proof.lemmas[at]);
        let (name, equation) = (speller.local(&format!("lemma_{}", at + 1)), chain.equation());
        let binders = speller.variables(&Clause::unit(equation.clone()));
        let scope = speller.usual_scope(&binders);
        let (list, claim) =
            (speller.binders(&binders, &scope), speller.equation(&equation, &scope));
        self.line(indent, &format!("have {name}{list} : {claim} :="));
        self.line(indent + 2, &self.calculation(chain, &scope));
        self.facts.insert(Source::Lemma(at), Fact { name, binders });
    }

    pub fn calculation(&self, chain: &Chain, scope: &Scope) -> String {
        if chain.steps.is_empty() {
            return "rfl".to_owned();
        }
        let mut before = chain.start.clone();
        if self.is_terse {
            let mut congruence = Congruence::new();
            for step in &chain.steps {
                let after = self.proof.result(self.premises, &before, step);
                let reason = self.reason([&before, &after], step, scope, MAX_VALUE);
                congruence.push(&before, step.position, reason);
                before = after;
            }
            return congruence.text(self.speller);
        }
        let term = |term: &Term| bare(&self.speller.term(term, chain.sort, scope)).to_owned();
        let mut out = format!("calc {}", term(&chain.start));
        for step in &chain.steps {
            let after = self.proof.result(self.premises, &before, step);
            let reason = self.step([&before, &after], step, chain.sort, scope);
            let _ = write!(out, "\n  _ = {} := {reason}", term(&after));
            before = after;
        }
        out
    }

    /// The proof of a condition, which stays on one line.
    fn argument(&self, chain: &Chain, scope: &Scope) -> String {
        let terms: Vec<&Term> = chain.terms().collect();
        let steps = terms
            .windows(2)
            .zip(&chain.steps)
            .map(|(ends, step)| self.step([ends[0], ends[1]], step, chain.sort, scope));
        let whole = steps.reduce(|first, next| format!("Eq.trans ({first}) ({next})"));
        whole.map_or_else(|| "rfl".to_owned(), |text| format!("({text})"))
    }

    /// `fact` at the values of `matcher`, applied to `proofs`. Lean is to find those of `open`.
    fn instance(
        &self,
        fact: &Fact,
        (matcher, open): (&Matcher, &[Var]),
        scope: &Scope,
        proofs: Vec<String>,
    ) -> String {
        let value = |binder: &Binder| match matcher.get(binder.var) {
            Some(_) if open.contains(&binder.var) => "_".to_owned(),
            Some(value) => self.speller.term(value, binder.sort, scope),
            None => self.speller.element(binder.sort),
        };
        apply(&fact.name, fact.binders.iter().map(value).chain(proofs))
    }

    /// Equates the subterms that a step exchanges. A value of more than `most` symbols is left out
    /// if the first of them shows it.
    fn reason(&self, terms: [&Term; 2], step: &Step, scope: &Scope, most: usize) -> String {
        let (mut parts, mut matcher) =
            (terms.map(|term| term.at(step.position)), Matcher::default());
        if step.reversed {
            parts.reverse();
        }
        let conditions =
            if let Source::Clause(at) = step.by { &self.premises[at].conditions[..] } else { &[] };
        let sides = self.proof.sides(self.premises, step.by);
        let patterns = conditions.iter().flat_map(Equation::sides).chain(sides);
        let ends = step.conditions.iter().flat_map(|chain| [&chain.start[..], chain.end()]);
        patterns
            .zip(ends.chain(parts))
            .for_each(|(pattern, term)| _ = matcher.extend(pattern, term));
        let proofs = step.conditions.iter().map(|chain| self.argument(chain, scope)).collect();
        let is_large = |var: &Var| matcher.get(*var).is_some_and(|value| value.len() > most);
        let open = Vec::from_iter(sides[usize::from(step.reversed)].vars().filter(is_large));
        let text = self.instance(&self.facts[&step.by], (&matcher, &open), scope, proofs);
        if step.reversed { format!("(Eq.symm {text})") } else { text }
    }

    fn step(&self, terms: [&Term; 2], step: &Step, sort: Sort, scope: &Scope) -> String {
        let text = self.reason(terms, step, scope, usize::MAX);
        if step.position == 0 {
            return bare(&text).to_owned();
        }
        let (mut scope, hole) = (scope.clone(), self.speller.local("t"));
        scope.insert(HOLE, hole.clone());
        let context =
            self.speller.term(&replace(terms[0], step.position, &[Cell::var(HOLE)]), sort, &scope);
        format!("congrArg (fun {hole} => {}) {text}", bare(&context))
    }

    /// Writes the lemmas of a case, or those of none, and refutes each case within it. `cases` has
    /// the case of each lemma.
    pub fn prepare(
        &mut self,
        end: &Refutation,
        case: Option<usize>,
        cases: &[Option<usize>],
        indent: usize,
    ) {
        (0..cases.len()).filter(|&at| cases[at] == case).for_each(|at| self.lemma(at, indent));
        for &inner in end.cases() {
            let (speller, unfail_proof::Case { assumption, refutation }) =
                (self.speller, &self.proof.cases[inner]);
            let [name, refuted] =
                ["case", "not_case"].map(|stem| speller.local(&format!("{stem}_{}", inner + 1)));
            let (claim, binders) = speller.clause(assumption);
            self.line(indent, &format!("have {refuted} ({name} : {claim}) : False := by"));
            let first = self.premises.len() - self.proof.cases.len();
            self.facts.insert(Source::Clause(first + inner), Fact { name, binders });
            with_stack(|| {
                self.prepare(refutation, Some(inner), cases, indent + 2);
                self.contradiction(refutation, indent + 2);
            });
        }
    }

    /// Proves each condition of the end under a name, which it returns with the condition.
    pub fn conclusions(&mut self, end: &Refutation, indent: usize) -> Vec<(Equation, String)> {
        let conclude = |(chain, number): (&Chain, usize)| {
            let (name, scope) = (self.speller.local(&format!("conclusion_{number}")), Scope::new());
            self.line(
                indent,
                &format!("have {name} : {} :=", self.speller.equation(&chain.equation(), &scope)),
            );
            self.line(indent + 2, &self.calculation(chain, &scope));
            (chain.equation(), name)
        };
        end.conditions.iter().zip(1..).map(conclude).collect()
    }

    /// The instance of a fact without conclusions, for the conditions that are proved.
    pub fn discharge(&self, clause: usize, proved: &[(Equation, String)]) -> String {
        let mut matcher = Matcher::default();
        let pairs = self.premises[clause].terms().zip(proved.iter().flat_map(|it| it.0.sides()));
        pairs.for_each(|(pattern, term)| _ = matcher.extend(pattern, term));
        let proofs = proved.iter().map(|it| it.1.clone()).collect();
        let Some(fact) = self.facts.get(&Source::Clause(clause)) else {
            // Its one condition is the goal as it stands.
            return proved[0].1.clone();
        };
        self.instance(fact, (&matcher, &[]), &Scope::new(), proofs)
    }

    /// Closes a goal of `False`. Each case that is refuted lets its literals be denied.
    pub fn contradiction(&mut self, end: &Refutation, indent: usize) {
        let (speller, mut held) = (self.speller, self.conclusions(end, indent));
        let Some(split) = &end.split else {
            return self
                .line(indent, &format!("exact {}", bare(&self.discharge(end.clause, &held))));
        };
        let (mut denied, mut scope, mut count) = (Vec::new(), Scope::new(), 0);
        for &inner in &split.cases {
            let assumption = &self.proof.cases[inner].assumption;
            let own = speller.usual_scope(&speller.variables(assumption));
            let mut names: Vec<String> = own.values().cloned().collect();
            for (at, equation) in assumption.equations().enumerate() {
                count += 1;
                names.push(speller.local(&format!("h{count}")));
                let list = if at < assumption.conditions.len() { &mut held } else { &mut denied };
                list.push((equation.clone(), names[names.len() - 1].clone()));
            }
            let last = names.pop_if(|_| assumption.conclusions.len() == 1);
            let fun = if names.is_empty() {
                String::new()
            } else {
                format!("fun {} => ", names.join(" "))
            };
            let last = last
                .map_or(String::new(), |name| format!("Classical.byContradiction fun {name} => "));
            self.line(
                indent,
                &format!(
                    "refine {} ({fun}{last}?_)",
                    speller.local(&format!("not_case_{}", inner + 1))
                ),
            );
            scope.extend(own);
        }
        let (clause, mut matcher) = (&self.premises[end.clause], Matcher::default());
        clause
            .terms()
            .zip(split.instance.terms())
            .for_each(|(pattern, term)| _ = matcher.extend(pattern, term));
        let find = |list: &[(Equation, String)], wanted: &Equation| {
            list.iter().find(|it| it.0 == *wanted).map_or_else(String::new, |it| it.1.clone())
        };
        let mut proofs: Vec<String> =
            split.instance.conditions.iter().map(|it| find(&held, it)).collect();
        proofs.extend(split.instance.conclusions.iter().map(|it| find(&denied, it)));
        let denial = proofs.pop_if(|_| clause.conclusions.len() == 1);
        let whole = self.instance(
            &self.facts[&Source::Clause(end.clause)],
            (&matcher, &[]),
            &scope,
            proofs,
        );
        self.line(
            indent,
            &format!(
                "exact {}",
                denial.map_or(bare(&whole).to_owned(), |it| format!("{it} {whole}"))
            ),
        );
    }

    /// The symbols that the proof defines.
    pub fn defined(&self) -> BTreeSet<unfail_term::Symbol> {
        self.proof.definitions.iter().filter_map(|definition| definition.lhs.root()).collect()
    }
}
