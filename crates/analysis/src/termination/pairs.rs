//! Dependency pairs, and the subterm criterion.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use unfail_term::{Cell, RewriteSystem, Rule, Signature, Symbol, Term, TermBuf, TermExt, Var, app};

use super::Frozen;
use crate::rewriting::Index;

/// The dependency pairs of some rules. Refinement adds more, so a pair is known by its index.
#[derive(Default)]
pub(crate) struct Pairs {
    /// The system's signature with the marked symbols.
    pub signature: Signature,
    pub list: Vec<Rule>,
    /// The rule that a pair comes from, and the position in its right side.
    /// The pair of an extended rule has none, and nor has a refined one.
    pub origins: Vec<Option<(usize, usize)>>,
    /// The marked form of each defined symbol.
    pub marks: BTreeMap<Symbol, Symbol>,
    /// The frozen arguments, those of the marked symbols included.
    pub frozen: Frozen,
}

impl Pairs {
    /// No pairs yet, and a marked form of each symbol that the `active` rules define.
    pub(super) fn marked(system: &RewriteSystem, active: &[usize]) -> Pairs {
        let index = Index::new(&system.rules, active.iter().copied());
        let mut pairs = Pairs { signature: system.signature.clone(), ..Pairs::default() };
        for f in system.signature.symbols().filter(|&f| index.defines(f)) {
            let marked = pairs.fresh(system.signature.name(f), system.signature.arity(f));
            pairs.marks.insert(f, marked);
        }
        pairs
    }

    pub(super) fn fresh(&mut self, name: &str, arity: usize) -> Symbol {
        let mut name = format!("{name}#");
        while !self.signature.named(&name).is_empty() {
            name.push('#');
        }
        self.signature.function(&name, arity)
    }

    /// The pairs of the `active` rules, which must be proper.
    pub fn new(system: &RewriteSystem, active: &[usize]) -> Pairs {
        let mut pairs = Pairs::marked(system, active);
        let mut seen = HashSet::new();
        for &at in active {
            let rule = &system.rules[at];
            // Modulo a theory, a subterm of the left side may have to be called all the same.
            let own: HashSet<&Term> = match system.theories.is_empty() {
                true => rule.lhs.subterms().skip(1).map(|(_, subterm)| subterm).collect(),
                false => HashSet::new(),
            };
            let extended = extension(system, rule);
            for (rule, origin) in
                [(rule, Some(at))].into_iter().chain(extended.iter().map(|r| (r, None)))
            {
                for (position, call) in rule.rhs.subterms().filter(|(_, call)| !own.contains(call))
                {
                    if let Some(sides) = pairs.mark(&rule.lhs).zip(pairs.mark(call))
                        && seen.insert(sides.clone())
                    {
                        pairs.list.push(rule.with_sides(sides.0, sides.1));
                        pairs.origins.push(origin.map(|at| (at, position)));
                    }
                }
            }
        }
        pairs
    }

    pub(super) fn mark(&self, term: &Term) -> Option<TermBuf> {
        Some(app(*self.marks.get(&term.root()?)?, term.args()))
    }

    /// The laws that an ordering must respect for the pairs in `component`: those of the system,
    /// and the same with a marked root. An associative symbol is treated as AC.
    pub fn laws(&self, system: &RewriteSystem, component: &[usize]) -> Vec<Rule> {
        let mut laws = system.laws();
        for (&f, theory) in &system.theories {
            if let Some(&marked) = self.marks.get(&f)
                && component.iter().any(|&at| self.list[at].lhs.root() == Some(marked))
            {
                laws.extend(theory.laws(marked, f));
            }
        }
        laws
    }
}

/// `f(l, z) -> f(r, z)`, if the root `f` of the left side is associative.
fn extension(system: &RewriteSystem, rule: &Rule) -> Option<Rule> {
    let f =
        rule.lhs.root().filter(|f| system.theories.get(f).is_some_and(|t| t.is_associative()))?;
    let z = [Cell::var(Var(rule.var_bound()))];
    Some(rule.with_sides(app(f, [&rule.lhs[..], &z]), app(f, [&rule.rhs[..], &z])))
}

/// The subterm criterion. It looks either at active arguments and their active subterms, which
/// terminate, or at frozen arguments, which no step changes.
#[derive(Clone, Copy)]
pub(crate) struct SubtermCriterion<'a> {
    pub frozen: &'a Frozen,
    pub on_frozen: bool,
}

impl SubtermCriterion<'_> {
    pub fn allows(&self, f: Symbol, arg: usize) -> bool {
        self.frozen.has(f, arg) == self.on_frozen
    }

    /// Whether `t` is a proper subterm of `s`, provided that it is a subterm that counts.
    pub fn is_proper(&self, s: &Term, t: &Term) -> Option<bool> {
        let active = self.frozen.active(s);
        let mut found =
            s.subterms().filter(|&(at, subterm)| subterm == t && (self.on_frozen || active[at]));
        found.next().map(|(position, _)| position > 0)
    }

    /// The places in `pairs` of those whose projected right side is a proper subterm of the left
    /// one, provided that there are some and that the sides of the others are equal.
    pub fn check(
        &self,
        pairs: &[&Rule],
        projection: &BTreeMap<Symbol, usize>,
    ) -> Option<Vec<usize>> {
        let mut strict = Vec::new();
        for (at, pair) in pairs.iter().enumerate() {
            let [s, t] = [&pair.lhs, &pair.rhs].map(|side| {
                let (&f, &arg) = projection.get_key_value(&side.root()?)?;
                side.args().nth(arg).filter(|_| self.allows(f, arg))
            });
            if self.is_proper(s?, t?)? {
                strict.push(at);
            }
        }
        (!strict.is_empty()).then_some(strict)
    }
}
