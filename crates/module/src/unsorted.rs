//! A module as plain rules, where that loses nothing.

use std::collections::BTreeSet;

use unfail_term::{Cell, RewriteSystem, Rule, Sort, TermExt, Var, app};

use crate::{Module, Statement};

impl Module {
    /// `rules` over the symbols of the module, modulo its theories.
    pub fn system(&self, rules: impl IntoIterator<Item = Rule>) -> RewriteSystem {
        let (signature, rules) = (self.signature.clone(), rules.into_iter().collect());
        RewriteSystem { signature, rules, theories: self.theories() }
    }

    /// The identity axioms, as equations that remove the identity.
    pub fn identity_laws(&self) -> Vec<Statement> {
        let mut laws = Vec::new();
        for f in self.signature.symbols() {
            let (operator, x) = (self.operator(f), [Cell::var(Var(0))]);
            let commutes = operator.theory.is_some_and(|theory| theory.is_commutative());
            for side in usize::from(commutes)..2 {
                let Some(e) = operator.identity[side].map(|e| [Cell::constant(e)]) else {
                    continue;
                };
                let lhs = app(f, if side == 0 { [&e, &x] } else { [&x, &e] });
                let rule = Rule { lhs, rhs: x.to_vec(), names: vec!["X".to_owned()] };
                let sorts = vec![self.signature.info(f).result];
                laws.push(Statement { rule, sorts, conditions: Vec::new(), otherwise: false });
            }
        }
        laws
    }

    /// What keeps an equation from applying wherever its left side matches, if anything does.
    pub fn restriction(&self) -> Option<String> {
        let (signature, total) = (&self.signature, self.total_sorts());
        for Statement { rule, sorts, conditions, otherwise } in &self.statements {
            let Some(root) = rule.lhs.root().map(|f| signature.name(f)) else {
                return Some("a variable as a left side".to_owned());
            };
            if !conditions.is_empty() {
                return Some(format!("conditions, as in an equation for `{root}`"));
            } else if *otherwise {
                return Some(format!("`owise` equations, as that for `{root}`"));
            } else if let Some(var) = sorts.iter().position(|sort| !total.contains(sort)) {
                let (name, sort) = (&rule.names[var], signature.sort_name(sorts[var]));
                return Some(format!(
                    "subsorts or partial operators that matter: in an equation for `{root}`, \
                     `{name}` matches only terms of sort {sort}"
                ));
            }
        }
        let is_lazy = |&f: &_| (0..signature.arity(f)).any(|arg| !self.operator(f).evaluates(arg));
        let lazy = signature.symbols().find(is_lazy)?;
        Some(format!("strategies, as that of `{}`", signature.name(lazy)))
    }

    /// The sorts that every term of their kind has.
    fn total_sorts(&self) -> BTreeSet<Sort> {
        let signature = &self.signature;
        let of_kind = |kind| signature.sorts().filter(move |&s| s != kind && self.kind(s) == kind);
        let is_top = |&top: &Sort| of_kind(self.kind(top)).all(|sort| self.is_subsort(sort, top));
        let mut total: BTreeSet<Sort> = signature.sorts().filter(is_top).collect();
        loop {
            let is_total = |(args, result): &(Vec<Sort>, Sort)| {
                !self.is_kind(*result) && args.iter().all(|sort| total.contains(sort))
            };
            let partial = signature
                .symbols()
                .filter(|&f| !self.operator(f).declarations.iter().any(is_total));
            let kinds: BTreeSet<Sort> = partial.map(|f| signature.info(f).result).collect();
            let before = total.len();
            total.retain(|&sort| self.is_kind(sort) || !kinds.contains(&self.kind(sort)));
            if total.len() == before {
                return total;
            }
        }
    }
}
