//! Context-sensitive rewriting: some arguments are never rewritten.
//!
//! The dependency pairs are those of Alarcón, Emmes, Fuhs, Giesl, Gutiérrez, Lucas, Schneider-Kamp
//! and Thiemann, "Improving Context-Sensitive Dependency Pairs".

use std::collections::BTreeSet;

use hashbrown::HashSet;
use unfail_term::{Cell, RewriteSystem, Rule, Symbol, Term, TermExt, Var, app};

use super::pairs::Pairs;
use crate::rewriting::arg_positions;

/// Symbols, each with an argument below which no step happens.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Frozen(pub BTreeSet<(Symbol, usize)>);

impl Frozen {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, f: Symbol, arg: usize) -> bool {
        self.0.contains(&(f, arg))
    }

    /// For each position of `term`, whether a step may happen there.
    pub fn active(&self, term: &Term) -> Vec<bool> {
        let mut active = vec![true; term.len()];
        for (position, subterm) in term.subterms().filter(|_| !self.is_empty()) {
            for (arg, at) in arg_positions(term, position).enumerate() {
                active[at] = active[position] && subterm.root().is_none_or(|f| !self.has(f, arg));
            }
        }
        active
    }
}

impl Pairs {
    /// Besides the calls at active positions, there is a pair into `thaw#` for each variable that a
    /// rule makes active. From there, pairs lead to each call that some right side has frozen.
    pub fn context_sensitive(system: &RewriteSystem, active: &[usize], frozen: &Frozen) -> Pairs {
        let mut pairs = Pairs::marked(system, active);
        let thaw = pairs.fresh("thaw", 1);
        let marked = frozen.0.iter().filter_map(|(f, arg)| Some((*pairs.marks.get(f)?, *arg)));
        pairs.frozen = Frozen(frozen.0.iter().copied().chain(marked).chain([(thaw, 0)]).collect());
        let mut list = Vec::new();
        for rule in active.iter().map(|&at| &system.rules[at]) {
            let (left, right) = (frozen.active(&rule.lhs), frozen.active(&rule.rhs));
            let Some(caller) = pairs.mark(&rule.lhs) else { continue };
            for (position, subterm) in rule.rhs.subterms() {
                let source = if right[position] { caller.clone() } else { app(thaw, [subterm]) };
                list.extend(pairs.mark(subterm).map(|call| rule.with_sides(source, call)));
                let was_active = || rule.lhs.subterms().any(|(at, own)| left[at] && own == subterm);
                match subterm.root() {
                    None if right[position] && !was_active() => {
                        list.push(rule.with_sides(caller.clone(), app(thaw, [subterm])));
                    }
                    Some(f) if !right[position] => {
                        let args =
                            (0..system.signature.arity(f) as u32).map(|x| [Cell::var(Var(x))]);
                        let outer = app(thaw, [app(f, args.clone())]);
                        let inner = args.enumerate().filter(|&(arg, _)| !frozen.has(f, arg));
                        list.extend(inner.map(|(_, x)| Rule::new(outer.clone(), app(thaw, [x]))));
                    }
                    _ => {}
                }
            }
        }
        let mut seen = HashSet::new();
        list.retain(|pair| seen.insert((pair.lhs.clone(), pair.rhs.clone())));
        Pairs { origins: vec![None; list.len()], list, ..pairs }
    }
}
