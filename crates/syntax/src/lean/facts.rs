//! From the formulas that a proof cites to hypotheses that state their clauses.

use hashbrown::HashMap;
use unfail_logic::{Binder, Formula, Premise, Quantifier, Rule, Witness, clause_of};
use unfail_proof::Source;
use unfail_term::{Clause, Equation, Renaming, Symbol, Var};

use super::chains::Fact;
use super::clauses::{MARK, Walker, Way};
use super::terms::{Scope, Speller, apply, bare};
use crate::certificate::Derivation;

/// A longer conjunction is cut into runs of so many parts. Each projection from the whole would
/// make Lean copy all the rest.
const RUN: usize = 16;

/// What brings the clauses of one formula into a proof.
#[derive(Default)]
pub struct Supply {
    /// The tactics that name its outermost witnesses, which come before all others.
    pub opening: Vec<String>,
    pub lines: Vec<String>,
    /// A clause that only denies the goal has none.
    pub facts: Vec<(Source, Fact)>,
    /// Its Skolem symbols, each with whether the opening names it.
    pub skolems: Vec<(Symbol, bool)>,
}

/// One formula, or the conjunction of the goals.
pub struct Supplier<'a> {
    pub derivation: Derivation<'a>,
    pub speller: &'a Speller<'a>,
    /// Its clauses that the proof cites.
    pub cited: &'a [usize],
    pub label: &'a str,
}

impl<'a> Supplier<'a> {
    /// There are none if the clausifier gave names to parts of the formula.
    fn witnesses(&self) -> Option<&'a [Witness]> {
        let (clausification, mut found) = (self.derivation.clausification, &[][..]);
        for premise in clausification.ancestors(self.cited.iter().copied()) {
            let Premise::Derived(at) = premise else { continue };
            match &clausification.derivation[at].rule {
                Rule::Define(_) => return None,
                Rule::Skolemize(witnesses) => found = witnesses,
                _ => {}
            }
        }
        Some(found)
    }

    pub fn assumption(&self, mut formula: &Formula, scope: Scope, name: &str) -> Option<Supply> {
        let (mut walker, mut supply) =
            (Walker::new(self.speller, scope, self.witnesses()?), Supply::default());
        let (mut names, mut h) = (Vec::new(), name.to_owned());
        while let Formula::Quantified(Quantifier::Exists, binders, body) = formula {
            names.extend(binders.iter().map(|&binder| walker.introduce(binder)));
            formula = body;
        }
        if !names.is_empty() {
            h = self.speller.local(&format!("{}_holds", self.label));
            supply.opening.push(format!("have ⟨{}, {h}⟩ := {name}", names.join(", ")));
        }
        let ways = match formula {
            Formula::And(parts) if parts.len() > RUN => {
                let mut ways = Vec::new();
                for (run, end) in parts.chunks(RUN).zip((1..).map(|it| it * RUN)) {
                    let mut first = h.clone();
                    if end < parts.len() {
                        let part = |at: usize| format!("{first}{}.1", ".2".repeat(at));
                        let pair = |rest, at| format!("(And.intro {} {rest})", part(at));
                        let value = (0..RUN - 1).rfold(part(RUN - 1), pair);
                        h = self.speller.local(&format!("{}_from_{}", self.label, end + 1));
                        supply.lines.push(format!("have {h} := {first}{}", ".2".repeat(RUN)));
                        first = self.speller.local(&format!("{}_to_{end}", self.label));
                        supply.lines.push(format!("have {first} := {}", bare(&value)));
                    }
                    ways.extend(walker.conjuncts(run, &first, true)?);
                }
                ways
            }
            _ => walker.refute(formula, &h, true)?,
        };
        self.finish(supply, walker, &ways, None)
    }

    pub fn goal(&self, mut formula: &Formula, scope: Scope) -> Option<Supply> {
        let (mut walker, mut supply) =
            (Walker::new(self.speller, scope, self.witnesses()?), Supply::default());
        let (mut names, mut ways) = (Vec::new(), Vec::new());
        loop {
            formula = match formula {
                Formula::Quantified(Quantifier::Forall, binders, body) => {
                    names.extend(binders.iter().map(|&binder| walker.introduce(binder)));
                    body
                }
                Formula::Binary(unfail_logic::Connective::Implies, premise, rest) => {
                    names.push(self.speller.local(&format!("premise_{}", names.len() + 1)));
                    ways.extend(walker.refute(premise, &names[names.len() - 1], true)?);
                    rest
                }
                _ => break,
            };
        }
        supply.opening.extend((!names.is_empty()).then(|| format!("intro {}", names.join(" "))));
        let (end, claim) = (self.derivation.refutation(), walker.formula(formula));
        let mut proofs = walker.prove(formula)?;
        let is_cited = |way: &Way| {
            self.cited
                .iter()
                .any(|&at| self.matches(way).is_some_and(|it| it.0 == *self.clause(at)))
        };
        proofs.retain(is_cited);
        let is_last =
            |way: &Way| self.matches(way).is_some_and(|it| it.0 == *self.clause(end.clause));
        if let [way] = &proofs[..]
            && end.split.is_none()
            && self.cited.contains(&end.clause)
            && is_last(way)
        {
            // The conditions of the last clause prove the goal as it stands.
            ways.insert(0, way.clone());
            return self.finish(supply, walker, &ways, Some((end.clause, &claim)));
        }
        let denial = self.speller.local("denial");
        supply.lines.push(format!("refine Classical.byContradiction fun {denial} => ?_"));
        ways.extend(
            proofs
                .into_iter()
                .map(|way| Way { text: format!("(False.elim ({denial} {}))", way.text), ..way }),
        );
        self.finish(supply, walker, &ways, None)
    }

    fn clause(&self, at: usize) -> &'a Clause {
        &self.derivation.clausification.clauses[at]
    }

    /// The clause of a way as the clausifier numbers its variables, and what they were.
    fn matches(&self, way: &Way) -> Option<(Clause, Vec<Var>)> {
        let literals: Vec<_> =
            way.literals.iter().map(|it| (&it.atom, it.proof.is_some())).collect();
        let (mut clause, mut renaming) = (clause_of(&literals)?, Renaming::default());
        for Equation { lhs, rhs, .. } in clause.conditions.iter_mut().chain(&mut clause.conclusions)
        {
            [lhs, rhs].into_iter().for_each(|side| renaming.apply(side));
        }
        Some((clause, renaming.originals().to_vec()))
    }

    /// `direct` is a clause whose way proves the goal, with the text of that.
    fn finish(
        &self,
        mut supply: Supply,
        walker: Walker,
        ways: &[Way],
        direct: Option<(usize, &str)>,
    ) -> Option<Supply> {
        let found = ways
            .iter()
            .rev()
            .filter_map(|way| self.matches(way).map(|(clause, vars)| (clause, (way, vars))));
        let found: HashMap<Clause, _> = found.collect();
        for (symbol, line) in &walker.chosen {
            supply.skolems.push((*symbol, line.is_empty()));
            supply.lines.extend((!line.is_empty()).then(|| line.clone()));
        }
        for (&at, number) in self.cited.iter().zip(1..) {
            let (way, originals) = found.get(self.clause(at))?;
            let claim = direct.filter(|it| it.0 == at).map(|it| it.1);
            self.state(way, originals, walker.names(), (at, number), claim, &mut supply)?;
        }
        Some(supply)
    }

    fn state(
        &self,
        way: &Way,
        originals: &[Var],
        names: &Scope,
        (at, number): (usize, usize),
        claim: Option<&str>,
        supply: &mut Supply,
    ) -> Option<()> {
        let (speller, clause, mut binders) = (self.speller, self.clause(at), way.binders.clone());
        binders.sort_by_key(|binder| binder.var);
        binders.dedup();
        let renamed =
            |var| Var(originals.iter().position(|&it| it == var).unwrap_or(originals.len()) as u32);
        let (list, parameters) = (
            speller.binders(&binders, names),
            Vec::from_iter(binders.iter().map(|it| names[&it.var].clone())),
        );
        let binders: Vec<Binder> =
            binders.iter().map(|it| Binder { var: renamed(it.var), ..*it }).collect();
        let scope: Scope =
            (0..).map(Var).zip(originals.iter().map(|var| names[var].clone())).collect();
        let is_direct = clause.conclusions.len() == 1
            && way.literals.iter().all(|it| it.is_last || it.proof.is_none());
        let hypotheses: Vec<String> =
            (1..).zip(clause.equations()).map(|(n, _)| speller.local(&format!("c{n}"))).collect();
        let mut text = way.text.clone();
        for literal in &way.literals {
            let [lhs, rhs] = [&literal.atom.lhs, &literal.atom.rhs].map(|side| {
                Vec::from_iter(side.iter().map(|&cell| {
                    cell.as_var().map_or(cell, |var| unfail_term::Cell::var(renamed(var)))
                }))
            });
            let skipped = if literal.proof.is_some() { clause.conditions.len() } else { 0 };
            let is_it = |it: &&Equation| [[&lhs, &rhs], [&rhs, &lhs]].contains(&[&it.lhs, &it.rhs]);
            let (place, equation) =
                clause.equations().enumerate().skip(skipped).find(|it| is_it(&it.1))?;
            let turn = |proof: String| {
                if equation.lhs == lhs { proof } else { format!("(Eq.symm {proof})") }
            };
            let convert = |by, proof: String| {
                if speller.is_predicate(&literal.atom) { apply(by, [proof]) } else { proof }
            };
            let term = match literal.proof.clone().map(|proof| turn(convert("eq_true", proof))) {
                Some(proof) if is_direct => proof,
                Some(proof) => apply(&hypotheses[place], [proof]),
                None => convert("of_eq_true", turn(hypotheses[place].clone())),
            };
            text = text.replace(&format!("{MARK}{}{MARK}", literal.number), &term);
        }
        let suffix: String = parameters.iter().map(|name| format!(" {name}")).collect();
        if let Some(name) = bare(&text)
            .strip_suffix(&suffix)
            .filter(|name| clause.as_unit().is_some() && !name.contains([' ', '(']))
            .filter(|name| !name.contains(".2.2"))
        {
            supply.facts.push((Source::Clause(at), Fact { name: name.to_owned(), binders }));
            return Some(());
        }
        if claim.is_some() && binders.is_empty() && hypotheses == [&text[..]] {
            return Some(());
        }
        let (given, last) = match (clause.conclusions.len(), hypotheses.split_last()) {
            (1, Some((last, given))) if !is_direct => {
                (given, format!("Classical.byContradiction fun {last} => "))
            }
            (1, Some((_, given))) => (given, String::new()),
            _ => (&hypotheses[..], String::new()),
        };
        let fun =
            if given.is_empty() { String::new() } else { format!("fun {} => ", given.join(" ")) };
        let mut statement = speller.implication(clause, &scope);
        if let Some(claim) = claim {
            statement = format!("{}({claim})", statement.strip_suffix("False")?);
        }
        let name = speller.local(&format!("{}_{number}", self.label));
        supply.lines.push(format!("have {name}{list} : {statement} :=\n  {fun}{last}{text}"));
        supply.facts.push((Source::Clause(at), Fact { name, binders }));
        Some(())
    }
}
