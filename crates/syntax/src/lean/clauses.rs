//! Lean's proof of a clause from the user's formula.
//!
//! This walks a formula as the clausifier does. Along with each clause it builds a term that, given
//! that the clause's literals fail, refutes the formula or, under a negation, proves it.

use std::collections::VecDeque;

use hashbrown::HashMap;
use unfail_logic::{Binder, Connective, Formula, Quantifier, Witness, with_stack};
use unfail_term::{Equation, Symbol, TermBuf, TermExt, Var, instantiate};

use super::terms::{Scope, Speller, apply};

/// Stands on both sides of a literal's number in a term. No name holds it.
pub const MARK: char = '\u{1}';
/// The clausifier multiplies out no more than a few dozen clauses.
const MAX_WAYS: usize = 1_000;

#[derive(Clone)]
pub struct Literal {
    pub number: usize,
    pub atom: Equation,
    /// For a conclusion, its proof.
    pub proof: Option<String>,
    /// Whether that proof can stand as the value of the whole term.
    pub is_last: bool,
}

/// A clause, and the term for it.
#[derive(Clone, Default)]
pub struct Way {
    pub literals: Vec<Literal>,
    /// The variables that the term mentions.
    pub binders: Vec<Binder>,
    pub text: String,
}

pub struct Walker<'a> {
    speller: &'a Speller<'a>,
    /// Here an existential variable is written as its Skolem term.
    scope: Scope,
    names: Scope,
    values: HashMap<Var, TermBuf>,
    witnesses: VecDeque<&'a Witness>,
    existentials: usize,
    count: usize,
    /// The Skolem symbols that have been met, each with the line that chooses it, if it needs one.
    pub chosen: Vec<(Symbol, String)>,
}

fn map(ways: Vec<Way>, text: impl Fn(&str) -> String) -> Vec<Way> {
    ways.into_iter().map(|way| Way { text: text(&way.text), ..way }).collect()
}

fn product(left: &[Way], right: &[Way], text: impl Fn(&str, &str) -> String) -> Option<Vec<Way>> {
    let join = |a: &Way, b: &Way| Way {
        literals: [&a.literals[..], &b.literals].concat(),
        binders: [&a.binders[..], &b.binders].concat(),
        text: text(&a.text, &b.text),
    };
    (left.len() * right.len() <= MAX_WAYS)
        .then(|| left.iter().flat_map(|a| right.iter().map(|b| join(a, b))).collect())
}

/// The same with only the connectives that Lean has, if it has others at its root.
fn plain(formula: &Formula) -> Option<Formula> {
    let Formula::Binary(connective, left, right) = formula else { return None };
    let sides = || vec![(**left).clone(), (**right).clone()];
    match connective {
        Connective::Xor => {
            Some(Formula::Binary(Connective::Iff, left.clone(), right.clone()).negated())
        }
        Connective::Nand => Some(Formula::And(sides()).negated()),
        Connective::Nor => Some(Formula::Or(sides()).negated()),
        _ => None,
    }
}

impl<'a> Walker<'a> {
    pub fn new(speller: &'a Speller<'a>, scope: Scope, witnesses: &'a [Witness]) -> Walker<'a> {
        let (values, chosen, names) = (HashMap::new(), Vec::new(), scope.clone());
        Walker {
            speller,
            scope,
            names,
            values,
            witnesses: witnesses.iter().collect(),
            existentials: 0,
            count: 0,
            chosen,
        }
    }

    pub fn names(&self) -> &Scope {
        &self.names
    }

    /// With Skolem terms for the variables that have been brought in.
    pub fn formula(&self, formula: &Formula) -> String {
        self.speller.formula(formula, &self.scope)
    }

    /// The Skolem term of the next existential variable. One that does not occur has none.
    fn witness(&mut self, binder: Binder) -> Option<&'a TermBuf> {
        self.existentials += 1;
        self.witnesses.front().filter(|next| next.binder + 1 == self.existentials)?;
        let term = &self.witnesses.pop_front()?.term;
        self.scope.insert(binder.var, self.speller.term(term, binder.sort, &self.scope));
        self.values.insert(binder.var, term.clone());
        Some(term)
    }

    /// The name under which a tactic is to bring in an outermost existential variable.
    pub fn introduce(&mut self, binder: Binder) -> String {
        let symbol = self.witness(binder).and_then(|term| term.root());
        self.chosen.extend(symbol.map(|symbol| (symbol, String::new())));
        self.scope[&binder.var].clone()
    }

    fn fresh(&mut self) -> String {
        self.count += 1;
        self.speller.local(&format!("h{}", self.count))
    }

    fn literal(&mut self, atom: &Equation, proof: Option<&str>, is_last: bool) -> Vec<Way> {
        self.count += 1;
        let [lhs, rhs] = atom
            .sides()
            .map(|side| instantiate(side, |var| self.values.get(&var).map(Vec::as_slice)));
        let (atom, proof) = (Equation { lhs, rhs, sort: atom.sort }, proof.map(str::to_owned));
        let literals = vec![Literal { number: self.count, atom, proof, is_last }];
        vec![Way { literals, binders: Vec::new(), text: format!("{MARK}{}{MARK}", self.count) }]
    }

    /// Terms of any type that use `h : formula`. They are the value of the whole if `is_last`.
    pub fn refute(&mut self, formula: &Formula, h: &str, is_last: bool) -> Option<Vec<Way>> {
        with_stack(|| match formula {
            Formula::Constant(true) => Some(Vec::new()),
            Formula::Constant(false) => {
                Some(vec![Way { text: format!("(False.elim {h})"), ..Way::default() }])
            }
            Formula::Atom(atom) => Some(self.literal(atom, Some(h), is_last)),
            Formula::Not(body) => self.contradict(body, h),
            Formula::And(parts) => self.conjuncts(parts, h, is_last),
            Formula::Or(parts) => {
                let inner = self.fresh();
                let all = parts.iter().map(|part| self.refute(part, &inner, is_last));
                let mut all = all.collect::<Option<Vec<_>>>()?;
                let mut ways = all.pop()?;
                while let Some(first) = all.pop() {
                    let h = if all.is_empty() { h } else { &inner };
                    ways = product(&first, &ways, |a, b| {
                        format!("(Or.elim {h} (fun {inner} => {a}) (fun {inner} => {b}))")
                    })?;
                }
                Some(ways)
            }
            Formula::Binary(Connective::Implies, left, right) => {
                self.follow([left, right], false, h, is_last)
            }
            Formula::Binary(Connective::ImpliedBy, left, right) => {
                self.follow([left, right], true, h, is_last)
            }
            Formula::Binary(Connective::Iff, left, right) => {
                let forwards = self.follow([left, right], false, &format!("{h}.mp"), is_last)?;
                Some(
                    [forwards, self.follow([left, right], true, &format!("{h}.mpr"), is_last)?]
                        .concat(),
                )
            }
            Formula::Binary(..) => self.refute(&plain(formula)?, h, is_last),
            Formula::Quantified(Quantifier::Forall, binders, body) => {
                let h = apply(h, binders.iter().map(|binder| self.names[&binder.var].clone()));
                let mut ways = self.refute(body, &h, is_last)?;
                ways.iter_mut().for_each(|way| way.binders.extend(binders));
                Some(ways)
            }
            Formula::Quantified(Quantifier::Exists, binders, body) => {
                self.choose(binders, body, Some((h, is_last)))
            }
        })
    }

    /// The same for the conjunction of `parts`.
    pub fn conjuncts(&mut self, parts: &[Formula], h: &str, is_last: bool) -> Option<Vec<Way>> {
        let (mut ways, mut rest) = (Vec::new(), h.to_owned());
        for (at, part) in parts.iter().enumerate() {
            let first = if at + 1 < parts.len() { ".1" } else { "" };
            ways.extend(self.refute(part, &format!("{rest}{first}"), is_last)?);
            rest.push_str(".2");
        }
        Some(ways)
    }

    /// Terms of any type that use `h : ¬ formula`.
    fn contradict(&mut self, formula: &Formula, h: &str) -> Option<Vec<Way>> {
        Some(map(self.prove(formula)?, |proof| format!("(False.elim ({h} {proof}))")))
    }

    /// Uses `h`, which leads from one side to the other.
    fn follow(
        &mut self,
        [left, right]: [&Formula; 2],
        is_backwards: bool,
        h: &str,
        is_last: bool,
    ) -> Option<Vec<Way>> {
        let inner = self.fresh();
        let text = |premise: &str, rest: &str| format!("(have {inner} := {h} {premise}; {rest})");
        match is_backwards {
            false => product(&self.prove(left)?, &self.refute(right, &inner, is_last)?, text),
            true => product(&self.refute(left, &inner, is_last)?, &self.prove(right)?, |a, b| {
                text(b, a)
            }),
        }
    }

    fn deny(&mut self, formula: &Formula) -> Option<Vec<Way>> {
        let h = self.fresh();
        Some(map(self.refute(formula, &h, false)?, |text| {
            format!("(fun {h} => False.elim {text})")
        }))
    }

    /// Terms of the type `formula`.
    pub fn prove(&mut self, formula: &Formula) -> Option<Vec<Way>> {
        let regardless = |ways| map(ways, |proof| format!("(fun _ => {proof})"));
        with_stack(|| match formula {
            Formula::Constant(false) => Some(Vec::new()),
            Formula::Constant(true) => {
                Some(vec![Way { text: "trivial".to_owned(), ..Way::default() }])
            }
            Formula::Atom(atom) => Some(self.literal(atom, None, false)),
            Formula::Not(body) => self.deny(body),
            Formula::And(parts) => {
                let mut ways = self.prove(&parts[0])?;
                for part in &parts[1..] {
                    ways = product(&ways, &self.prove(part)?, |a, b| format!("{a}, {b}"))?;
                }
                Some(map(ways, |proofs| format!("⟨{proofs}⟩")))
            }
            Formula::Or(parts) => {
                let mut ways = Vec::new();
                for (at, part) in parts.iter().enumerate() {
                    let mut sides = vec!["(Or.inr "; at];
                    sides.extend((at + 1 < parts.len()).then_some("(Or.inl "));
                    ways.extend(map(self.prove(part)?, |proof| {
                        sides.concat() + proof + &")".repeat(sides.len())
                    }));
                }
                Some(ways)
            }
            Formula::Binary(Connective::Implies, left, right) => {
                Some([self.deny(left)?, regardless(self.prove(right)?)].concat())
            }
            Formula::Binary(Connective::ImpliedBy, left, right) => {
                Some([regardless(self.prove(left)?), self.deny(right)?].concat())
            }
            Formula::Binary(Connective::Iff, left, right) => {
                let both = product(&self.prove(left)?, &self.prove(right)?, |a, b| {
                    format!("(iff_of_true {a} {b})")
                })?;
                let neither = product(&self.deny(left)?, &self.deny(right)?, |a, b| {
                    format!("(iff_of_false {a} {b})")
                })?;
                Some([both, neither].concat())
            }
            Formula::Binary(..) => self.prove(&plain(formula)?),
            Formula::Quantified(Quantifier::Exists, binders, body) => {
                let values: String =
                    binders.iter().map(|binder| format!("{}, ", self.names[&binder.var])).collect();
                let mut ways = map(self.prove(body)?, |proof| format!("⟨{values}{proof}⟩"));
                ways.iter_mut().for_each(|way| way.binders.extend(binders));
                Some(ways)
            }
            Formula::Quantified(Quantifier::Forall, binders, body) => {
                self.choose(binders, body, None)
            }
        })
    }

    /// Skolemises: a witness for `h : ∃ …`, or without `h` a counterexample to `∀ …` if there is one.
    fn choose(
        &mut self,
        binders: &[Binder],
        body: &Formula,
        h: Option<(&str, bool)>,
    ) -> Option<Vec<Way>> {
        let Some((&binder, others)) = binders.split_first() else {
            return match h {
                Some((h, is_last)) => self.refute(body, h, is_last),
                None => self.prove(body),
            };
        };
        let (speller, name) = (self.speller, self.names[&binder.var].clone());
        let quantifier = if h.is_some() { Quantifier::Exists } else { Quantifier::Forall };
        let rest = Formula::quantified(quantifier, others.to_vec(), body.clone());
        let (open, inner) = (speller.formula(&rest, &self.scope), self.fresh());
        let Some(term) = self.witness(binder) else {
            let ways = self.choose(others, body, h.map(|(_, is_last)| (&inner[..], is_last)))?;
            return Some(map(ways, |text| match h {
                Some((h, _)) => format!("(Exists.elim {h} fun _ {inner} => {text})"),
                None => format!("(fun _ => {text})"),
            }));
        };
        let (symbol, sort) = (term.root()?, speller.sort(binder.sort));
        let parameters =
            term.vars().zip(speller.sorts_of(symbol)).map(|(var, sort)| Binder { var, sort });
        let parameters: Vec<Binder> = parameters.collect();
        let (list, function) = (speller.binders(&parameters, &self.names), speller.symbol(symbol));
        let [all, fun] = [("∀", ","), ("fun", " =>")]
            .map(|(a, b)| if list.is_empty() { String::new() } else { format!("{a}{list}{b} ") });
        let (spec, closed) =
            (speller.local(&format!("{function}_spec")), speller.formula(&rest, &self.scope));
        let (claim, property) = match h {
            Some(_) => (format!("(∃ {name} : {sort}, {open}) → ({closed})"), open),
            None => (format!("({closed}) → ∀ {name} : {sort}, {open}"), format!("¬ ({open})")),
        };
        let (choice, kind) = (
            format!("⟨{}⟩ (fun {name} => {property})", speller.element(binder.sort)),
            speller.type_of(symbol),
        );
        let property = format!("@Classical.epsilon_spec_aux {sort} {choice}");
        let reason = match h {
            Some(_) => property,
            None => format!(
                "fun {inner} {name} => Classical.byContradiction fun {spec} => {property} ⟨{name}, {spec}⟩ {inner}"
            ),
        };
        let line = format!(
            "obtain ⟨{function}, {spec}⟩ : ∃ {function} : {kind}, {all}{claim} :=\n  ⟨{fun}@Classical.epsilon {sort} {choice},\n    {fun}{reason}⟩"
        );
        self.chosen.push((symbol, line));
        let spec = apply(&spec, parameters.iter().map(|binder| self.names[&binder.var].clone()));
        let used = h.map(|(h, is_last)| (format!("({spec} {h})"), is_last));
        let ways =
            self.choose(others, body, used.as_ref().map(|(h, is_last)| (&h[..], *is_last)))?;
        self.values.remove(&binder.var);
        self.scope.insert(binder.var, name);
        Some(if h.is_some() { ways } else { map(ways, |proof| format!("({spec} {proof})")) })
    }
}
