//! The statement of a theorem, which gathers what its proof needs, and the frame of that proof.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use hashbrown::{HashMap, HashSet};
use unfail_logic::{Formula, InputFormula, Premise, Role};
use unfail_proof::{Proof, Source};
use unfail_term::{Clause, Equation, Signature, Sort, Symbol, TermExt};

use super::chains::{Body, Fact};
use super::facts::{Supplier, Supply};
use super::names::{Named, Names};
use super::terms::{Scope, Speller, bare};
use super::{comment, declaration};
use crate::certificate::Derivation;

/// Of a problem with more formulas, only those that the proof cites are stated.
const ALL_STATED: usize = 50;

/// The parameters of a theorem: types, symbols, and hypotheses.
#[derive(Default)]
struct Statement {
    parameters: [Vec<String>; 4],
    names: HashSet<String>,
    /// The earlier goals that have been proved within the theorem.
    proved: HashSet<String>,
    notes: BTreeSet<String>,
}

impl Statement {
    fn add(&mut self, rank: usize, name: &str, text: String) {
        if self.names.insert(name.to_owned()) {
            self.parameters[rank].push(text);
        }
    }

    fn declare_sort(&mut self, speller: &Speller, sort: Sort) {
        let name = speller.sort(sort);
        if sort != Sort::BOOLEAN {
            self.add(0, &name, format!("{{{name} : Type _}}"));
        }
    }

    /// Declares all that `formula` mentions.
    fn declare(&mut self, speller: &Speller, formula: &Formula) {
        formula.binders().for_each(|binder| self.declare_sort(speller, binder.sort));
        let symbols = formula.atoms().flat_map(Equation::sides).flat_map(TermExt::symbols);
        for symbol in symbols.collect::<BTreeSet<_>>() {
            speller.sorts_of(symbol).for_each(|sort| self.declare_sort(speller, sort));
            let name = speller.symbol(symbol);
            if name != "True" {
                self.add(2, &name, format!("({name} : {})", speller.type_of(symbol)));
            }
        }
    }

    fn assume(&mut self, speller: &Speller, label: &str, claim: String) -> String {
        let name =
            speller.names.borrow_mut().get(Named::Hypothesis(label.to_owned(), claim.clone()));
        self.add(3, &name, format!("({name} : {claim})"));
        name
    }

    fn assume_clause(&mut self, speller: &Speller, label: &str, clause: &Clause) -> Fact {
        self.declare(speller, &Formula::from_clause(speller.signature, clause));
        let (claim, binders) = speller.clause(clause);
        Fact { name: self.assume(speller, label, claim), binders }
    }

    /// Gives a value to each symbol that only the proof mentions, and an element to each sort that
    /// needs one. `known` are bound before these lines, and `later` after them.
    fn leftovers(
        &mut self,
        speller: &Speller,
        known: &BTreeSet<Symbol>,
        later: &BTreeSet<Symbol>,
    ) -> Vec<String> {
        let is_bound = |symbol: &Symbol| {
            known.contains(symbol) || self.names.contains(&speller.symbol(*symbol))
        };
        let (bound, unbound): (Vec<Symbol>, Vec<Symbol>) =
            speller.mentioned().into_iter().partition(is_bound);
        let mut lines = Vec::new();
        for symbol in unbound.into_iter().filter(|symbol| !later.contains(symbol)) {
            let info = speller.signature.info(symbol);
            speller.sorts_of(symbol).for_each(|sort| self.declare_sort(speller, sort));
            let value = "fun _ => ".repeat(info.args.len()) + &speller.element(info.result);
            lines.push(format!(
                "have {} : {} := {value}",
                speller.symbol(symbol),
                speller.type_of(symbol)
            ));
        }
        for sort in speller.inhabited.take() {
            let (name, mut sorts) = (
                speller.sort(sort),
                bound.iter().map(|&it| (it, Vec::from_iter(speller.sorts_of(it)))),
            );
            let value = sorts
                .find(|it| it.1 == [sort])
                .map(|it| speller.symbol(it.0))
                .unwrap_or_else(|| {
                    self.declare_sort(speller, sort);
                    self.add(1, &format!("[{name}]"), format!("[Inhabited {name}]"));
                    "default".to_owned()
                });
            lines.insert(0, format!("have {} : {name} := {value}", speller.element(sort)));
        }
        lines
    }

    fn theorem(&self, name: &str, claim: &str, proof: &str) -> String {
        let [sorts, instances, symbols, hypotheses] = &self.parameters;
        let head: String =
            [sorts, instances, symbols].into_iter().flatten().map(|it| format!(" {it}")).collect();
        let hypotheses: String = hypotheses.iter().map(|it| format!("\n    {it}")).collect();
        let notes: String = self.notes.iter().map(|note| comment(note)).collect();
        notes + &declaration(name, "", &format!("{head}{hypotheses} :\n    {claim} := by\n{proof}"))
    }
}

/// One refutation within a theorem.
struct Part<'a> {
    derivation: Derivation<'a>,
    speller: &'a Speller<'a>,
    statement: &'a mut Statement,
}

impl Part<'_> {
    /// The conjunction of the goals, and the names of its variables.
    fn goal(&self) -> Option<(&InputFormula, Formula, Scope)> {
        let Derivation { problem, clausification, .. } = self.derivation;
        let first = *clausification.conjectures.first()?;
        let denial = clausification
            .derivation
            .iter()
            .find(|it| it.parents.first() == Some(&Premise::Input(first)))?;
        Some((
            &problem.formulas[first],
            denial.formula.parts().next()?.clone(),
            self.speller.scope(&denial.variables),
        ))
    }

    /// States the clauses of a formula in its place.
    fn fall_back(&mut self, name: &str, clauses: &[usize]) -> Supply {
        let all = &self.derivation.clausification.clauses;
        let state = |&at: &usize| {
            (Source::Clause(at), self.statement.assume_clause(self.speller, name, &all[at]))
        };
        Supply { facts: clauses.iter().map(state).collect(), ..Supply::default() }
    }

    fn assumptions(&mut self, cited: &BTreeMap<Option<usize>, Vec<usize>>) -> Vec<Supply> {
        let (derivation, speller, mut supplies) = (self.derivation, self.speller, Vec::new());
        let formulas = &derivation.problem.formulas;
        for (at, input) in
            formulas.iter().enumerate().filter(|(_, input)| !input.role.is_conjecture())
        {
            let (clauses, is_goal) = (cited.get(&Some(at)), derivation.problem.is_proved_goal(at));
            if clauses.is_none() && (is_goal || formulas.len() > ALL_STATED) {
                continue;
            }
            let scope = speller.scope(&input.variables);
            let claim = speller.formula(&input.formula, &scope);
            let name = match is_goal && self.statement.proved.contains(&input.name) {
                true => speller.local(&format!("goal_{}", input.name)),
                false => {
                    self.statement.declare(speller, &input.formula);
                    self.statement.assume(speller, &input.name, claim)
                }
            };
            let Some(cited) = clauses else { continue };
            let supplier =
                Supplier { derivation, speller, cited, label: &input.name.replace(' ', "_") };
            supplies.push(supplier.assumption(&input.formula, scope, &name).unwrap_or_else(|| {
                let note = format!(
                    "The clauses of `{}` are assumed too: no simple way leads to them.",
                    input.name
                );
                self.statement.notes.insert(note);
                self.fall_back(&input.name, cited)
            }));
        }
        supplies.extend(cited.get(&None).map(|clauses| self.fall_back("distinct", clauses)));
        supplies
    }

    /// The goal's name, what is proved, and the tactics. Only the last part may state clauses in
    /// place of its goal, and another one is then left out.
    fn write(&mut self, is_last: bool, indent: usize) -> Option<(String, String, String)> {
        let (derivation, speller, mut cited) =
            (self.derivation, self.speller, BTreeMap::<_, Vec<_>>::new());
        let Derivation { problem, clausification, proof, .. } = derivation;
        for clause in derivation.cited_clauses() {
            cited.entry(clausification.origins[clause].input).or_default().push(clause);
        }
        // The user's symbols have the first choice of names.
        problem
            .signature
            .symbols()
            .filter(|_| problem.formulas.len() <= ALL_STATED)
            .for_each(|it| speller.reserve(it));
        let (mut supplies, mut claim) = (self.assumptions(&cited), "False".to_owned());
        let denied = cited
            .keys()
            .flatten()
            .map(|&at| &problem.formulas[at])
            .rfind(|it| it.role == Role::NegatedConjecture);
        let mut name = denied.map_or("contradiction", |input| &input.name).to_owned();
        if let Some((input, goal, scope)) = self.goal() {
            name = input.name.clone();
            let cited = cited
                .get(&clausification.conjectures.first().copied())
                .map_or(&[][..], Vec::as_slice);
            let (text, supplier) = (
                speller.formula(&goal, &scope),
                Supplier { derivation, speller, cited, label: "goal" },
            );
            if let Some(supply) = supplier.goal(&goal, scope) {
                self.statement.declare(speller, &goal);
                supplies.insert(0, supply);
                claim = text;
            } else if is_last {
                let note = "No simple way leads from clauses back to this goal, so the theorem refutes the clauses of its denial.";
                self.statement.notes.insert(note.to_owned());
                supplies.push(self.fall_back("denial", cited));
            } else {
                return None;
            }
        }
        let (premises, facts) = (
            &proof.premises(&clausification.clauses),
            supplies.iter().flat_map(|it| it.facts.clone()),
        );
        let mut body = Body::new(speller, proof, premises, facts.collect());
        supplies.iter().flat_map(|it| &it.lines).for_each(|line| body.line(indent, line));
        body.definitions(indent);
        let end = derivation.refutation();
        body.prepare(end, None, &proof.innermost_cases(derivation.first_case()), indent);
        body.contradiction(end, indent);
        let skolems = |is_open: bool| {
            supplies
                .iter()
                .flat_map(|it| &it.skolems)
                .filter(move |it| it.1 == is_open)
                .map(|it| it.0)
        };
        let later = skolems(false).chain(body.defined()).collect();
        let leftovers = self.statement.leftovers(speller, &skolems(true).collect(), &later);
        let rest = std::mem::take(&mut body.out);
        supplies
            .iter()
            .flat_map(|it| &it.opening)
            .chain(&leftovers)
            .for_each(|line| body.line(indent, line));
        Some((name, claim, body.out + &rest))
    }
}

/// The theorem that the last of `derivations` proves. The others prove the earlier goals that it cites.
pub fn theorem(derivations: &[Derivation], rename: impl FnOnce(String) -> String) -> String {
    let (names, mut statement, mut proof) =
        (RefCell::<Names>::default(), Statement::default(), String::new());
    let (last, earlier) = derivations.split_last().expect("a theorem has a proof");
    for &derivation in earlier {
        let speller = &Speller::new(derivation.signature, &names);
        if let Some((name, claim, text)) =
            (Part { derivation, speller, statement: &mut statement }).write(false, 4)
        {
            proof += &format!(
                "  have {} : {claim} := by\n{text}",
                speller.local(&format!("goal_{name}"))
            );
            statement.proved.insert(name);
        }
    }
    let speller = &Speller::new(last.signature, &names);
    let (name, claim, text) = Part { derivation: *last, speller, statement: &mut statement }
        .write(true, 2)
        .unwrap_or_default();
    statement.theorem(&rename(name), &claim, &(proof + &text))
}

/// The theorem that the lemmas `results` of `proof` follow from the `axioms`, which have names.
pub fn system(
    signature: &Signature,
    axioms: &[(&str, &Equation)],
    proof: &Proof,
    results: &[usize],
) -> String {
    let (names, mut statement) = (RefCell::<Names>::default(), Statement::default());
    let speller = &Speller::new(signature, &names);
    signature.symbols().for_each(|symbol| speller.reserve(symbol));
    let premises: Vec<Clause> = axioms.iter().map(|axiom| Clause::unit(axiom.1.clone())).collect();
    let state =
        |(at, clause)| (Source::Clause(at), statement.assume_clause(speller, axioms[at].0, clause));
    let facts: HashMap<_, _> = premises.iter().enumerate().map(state).collect();
    let mut body = Body::new(speller, proof, &premises, facts);
    (0..proof.lemmas.len()).for_each(|at| body.lemma(at, 2));
    let (mut claims, mut proofs) = (Vec::new(), Vec::new());
    for &at in results {
        let clause = Clause::unit(proof.lemmas[at].equation());
        statement.declare(speller, &Formula::from_clause(signature, &clause));
        claims.push(format!("({})", speller.clause(&clause).0));
        proofs.push(body.facts[&Source::Lemma(at)].name.clone());
    }
    let (claim, last) = match &claims[..] {
        [] => ("True".to_owned(), "trivial".to_owned()),
        [only] => (bare(only).to_owned(), proofs.concat()),
        _ => (claims.join(" ∧\n    "), format!("⟨{}⟩", proofs.join(", "))),
    };
    let rest = std::mem::take(&mut body.out);
    statement
        .leftovers(speller, &BTreeSet::new(), &BTreeSet::new())
        .iter()
        .for_each(|line| body.line(2, line));
    statement.theorem("rules", &claim, &format!("{}{rest}  exact {last}\n", body.out))
}
