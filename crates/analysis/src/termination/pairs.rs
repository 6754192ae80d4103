//! Dependency pairs, and the subterm criterion.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use unfail_term::{Cell, RewriteSystem, Rule, Signature, Symbol, Term, TermBuf, TermExt, Var, app};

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
}

impl Pairs {
    /// The pairs of the `active` rules, which must be proper.
    pub fn new(system: &RewriteSystem, active: &[usize]) -> Pairs {
        let index = Index::new(&system.rules, active.iter().copied());
        let mut pairs = Pairs { signature: system.signature.clone(), ..Pairs::default() };
        for f in system.signature.symbols().filter(|&f| index.defines(f)) {
            let mut name = format!("{}#", system.signature.name(f));
            while !pairs.signature.named(&name).is_empty() {
                name.push('#');
            }
            pairs.marks.insert(f, pairs.signature.function(&name, system.signature.arity(f)));
        }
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

    fn mark(&self, term: &Term) -> Option<TermBuf> {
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

/// The places in `pairs` of those whose projected right side is a proper subterm of the left one,
/// provided that there are some and that the sides of the others are equal.
pub(crate) fn check_projection(
    pairs: &[&Rule],
    projection: &BTreeMap<Symbol, usize>,
) -> Option<Vec<usize>> {
    let mut strict = Vec::new();
    for (at, pair) in pairs.iter().enumerate() {
        let [s, t] =
            [&pair.lhs, &pair.rhs].map(|side| side.args().nth(*projection.get(&side.root()?)?));
        let (position, _) = s?.subterms().find(|&(_, subterm)| Some(subterm) == t)?;
        if position > 0 {
            strict.push(at);
        }
    }
    (!strict.is_empty()).then_some(strict)
}
