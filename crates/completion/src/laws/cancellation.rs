//! Cancellation: `f(s, t) = f(s, u)` gives way to `t = u`, where a derived rule justifies it.
//! The rule is Hsiang, Rusinowitch and Sakai's.
//!
//! The justification is a rule `C[f(x, y)] → y` whose context has no `y` and no other variable
//! than `x`, such as `i(x) * (x * y) → y`, `(y * x) / x → y` or `i(i(y)) → y`.
//! Then `t = C[f(s, t)] = C[f(s, u)] = u`.

use unfail_proof::Chain;
use unfail_term::{Matcher, Symbol, Term, TermExt, replace};

use crate::derivations::Derivations;
use crate::fact::{FactId, sides, sole_difference, step};

#[derive(Clone, Copy, Debug)]
struct Witness {
    symbol: Symbol,
    argument: usize,
    rule: FactId,
    /// Where `f(x, y)` stands in the rule's left side.
    position: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cancellation {
    witnesses: Vec<Witness>,
}

impl Cancellation {
    /// Notes a rule that makes a symbol injective in one argument.
    pub fn observe(&mut self, rule: FactId, lhs: &Term, rhs: &Term) {
        let is_once = |y| lhs.len() < 16 && lhs.vars().filter(|&x| x == y).count() == 1;
        let Some(y) = rhs.as_var().filter(|&y| is_once(y)) else { return };
        for (position, inner) in lhs.subterms().skip(1) {
            let args = &inner[1..];
            let is_flat =
                args.iter().enumerate().all(|(at, arg)| arg.is_var() && !args[..at].contains(arg));
            if let (Some(symbol), Some(argument)) =
                (inner.root(), inner.vars().position(|x| x == y))
                && is_flat
                && lhs.vars().all(|x| inner.has_var(x))
                && self.witness(symbol, argument).is_none()
            {
                self.witnesses.push(Witness { symbol, argument, rule, position });
            }
        }
    }

    pub fn rules(&self) -> impl Iterator<Item = FactId> {
        self.witnesses.iter().map(|witness| witness.rule)
    }

    fn witness(&self, symbol: Symbol, argument: usize) -> Option<Witness> {
        self.witnesses.iter().copied().find(|w| w.symbol == symbol && w.argument == argument)
    }

    #[inline]
    fn cancel<'t>(&self, s: &'t Term, t: &'t Term) -> Option<(Witness, &'t Term, &'t Term)> {
        if self.witnesses.is_empty() {
            return None;
        }
        let (argument, at) = sole_difference(s, t)?;
        Some((self.witness(s.root()?, argument)?, s.at(at), t.at(at)))
    }

    /// The sides after all cancellations, if there is one.
    #[inline]
    pub fn cancel_all<'t>(&self, s: &'t Term, t: &'t Term) -> Option<(&'t Term, &'t Term)> {
        let once = |&(s, t): &(&'t Term, &'t Term)| self.cancel(s, t).map(|(_, s, t)| (s, t));
        std::iter::successors(once(&(s, t)), once).last()
    }

    /// The steps of one cancellation in the fact `id`.
    pub fn derive(&self, facts: &Derivations, id: FactId) -> Option<Chain> {
        let (s, t) = sides(&facts[id].cells);
        let (witness, from, to) = self.cancel(s, t)?;
        let rule = &facts[witness.rule];
        let context = rule.directed(false).0;
        let mut matcher = Matcher::default();
        matcher.extend(context.at(witness.position), s);
        let before = matcher.apply(context);
        let grown = context[..witness.position]
            .vars()
            .filter_map(|x| matcher.get(x))
            .map(|value| value.len() - 1);
        let position = witness.position + grown.sum::<usize>();
        let after = step(id, false, position, replace(&before, position, t));
        let steps = vec![
            step(witness.rule, true, 0, before),
            after,
            step(witness.rule, false, 0, to.to_vec()),
        ];
        Some(Chain { sort: rule.sort?, start: from.to_vec(), steps })
    }
}
