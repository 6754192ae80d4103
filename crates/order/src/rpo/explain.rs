//! The derivation of a comparison, case by case.

use std::cmp::Ordering::{Equal, Greater};

use hashbrown::HashSet;
use unfail_term::{Builder, Signature, Term};

use super::Status;
use super::decide::{Case, Id, Table};
use crate::derivation::deeper;
use crate::{Derivation, ShowTerm, TooLarge};

type Done = Result<(), TooLarge>;

pub(super) fn explain(
    mut table: Table,
    signature: &Signature,
    show: ShowTerm,
    s: &Term,
    t: &Term,
) -> Result<Derivation, TooLarge> {
    let (s, t) = (table.intern(s), table.intern(t));
    let (out, seen) = Default::default();
    let mut explainer = Explainer { table, signature, show, out, seen };
    explainer.claim(0, s, t)?;
    Ok(explainer.out)
}

struct Explainer<'a> {
    table: Table<'a>,
    signature: &'a Signature,
    show: ShowTerm<'a>,
    out: Derivation,
    seen: HashSet<(Id, Id)>,
}

impl Explainer<'_> {
    /// Writes a term with the arguments of associative symbols grouped to the left again.
    fn build(&self, term: Id, builder: &mut Builder) {
        let node = &self.table.nodes[term];
        let Some(root) = node.head.as_symbol() else { return builder.term(&[node.head]) };
        let nested = if self.table.rpo.associative[root.index()] { node.args.len() - 2 } else { 0 };
        (0..=nested).for_each(|_| builder.open(root));
        for (at, &arg) in node.args.iter().enumerate() {
            deeper(|| self.build(arg, builder));
            if (1..=nested).contains(&at) {
                builder.close();
            }
        }
        builder.close();
    }

    fn text(&self, term: Id) -> String {
        let mut builder = Builder::default();
        self.build(term, &mut builder);
        (self.show)(&builder.finish())
    }

    fn list(&self, terms: &[Id]) -> String {
        terms.iter().map(|&term| self.text(term)).collect::<Vec<_>>().join(", ")
    }

    fn claim(&mut self, depth: usize, s: Id, t: Id) -> Done {
        if self.out.is_full() {
            return Ok(());
        }
        let case = self.table.case(s, t)?;
        let verdict = if case.is_some() { "" } else { " fails" };
        let claim = format!("{} > {}{verdict}", self.text(s), self.text(t));
        let simple = self.table.root(s).is_none() || self.table.root(t).is_none();
        if !simple && !self.seen.insert((s, t)) {
            self.out.push(depth, format!("{claim}, as above"));
            return Ok(());
        }
        deeper(|| match case {
            Some(case) => self.success(depth, &claim, s, t, case),
            None => self.failure(depth, &claim, s, t),
        })
    }

    fn success(&mut self, depth: usize, claim: &str, s: Id, t: Id, case: Case) -> Done {
        let (Some(f), Some(g)) = (self.table.root(s), self.table.root(t)) else {
            self.out.push(depth, format!("{claim} by (1): the variable occurs on the left"));
            return Ok(());
        };
        let roots = self.table.rpo.precedence.relate(self.signature, f, g);
        let (left, right) = (self.table.args(s), self.table.args(t));
        match case {
            Case::Argument(term) | Case::Embedded(term) => {
                let which = match case {
                    Case::Argument(_) => "(2a): the argument",
                    _ => "(AC1): the embedded term",
                };
                let equal = self.table.equivalent(term, t);
                let how = if equal { "equals" } else { "is greater than" };
                let line = format!("{claim} by {which} {} {how} the right side", self.text(term));
                self.out.push(depth, line);
                if equal { Ok(()) } else { self.claim(depth + 1, term, t) }
            }
            Case::Precedence => {
                let rest = if right.is_empty() { "" } else { ", and each argument is smaller" };
                self.out.push(depth, format!("{claim} by (2b): {roots}{rest}"));
                right.iter().try_for_each(|&arg| self.claim(depth + 1, s, arg))
            }
            Case::Lexicographic => {
                let reason = "each argument is smaller, and they decrease lexicographically";
                self.out.push(depth, format!("{claim} by (2c): {roots}, {reason}"));
                right.iter().try_for_each(|&arg| self.claim(depth + 1, s, arg))?;
                self.lexicographic(depth + 1, s, t)
            }
            Case::Multiset => {
                let reason = "and the arguments decrease as a multiset";
                self.out.push(depth, format!("{claim} by (2c): {roots}, {reason}"));
                self.multiset(depth + 1, "", &left, &right)
            }
            Case::BigArguments | Case::Count | Case::CountAndArguments => {
                let reason = "each embedded term is smaller, and the flattened arguments decrease";
                self.out.push(depth, format!("{claim} by (AC2): {roots}, {reason}"));
                for embedded in self.table.embeddings(t)? {
                    self.claim(depth + 1, s, embedded)?;
                }
                self.ac_arguments(depth + 1, s, t)
            }
        }
    }

    fn failure(&mut self, depth: usize, claim: &str, s: Id, t: Id) -> Done {
        let equivalent = self.table.equivalent(s, t);
        let (Some(f), Some(g), false) = (self.table.root(s), self.table.root(t), equivalent) else {
            let reason = match self.table.root(s) {
                _ if equivalent => "the two are equal in this ordering",
                None => "a variable is greater than nothing",
                Some(_) => "the variable does not occur on the left",
            };
            self.out.push(depth, format!("{claim}: {reason}"));
            return Ok(());
        };
        let rpo = self.table.rpo;
        let roots = rpo.precedence.relate(self.signature, f, g);
        let (left, right) = (self.table.args(s), self.table.args(t));
        let subterm = if left.is_empty() { "" } else { "no argument reaches the right side, and " };
        self.out.push(depth, format!("{claim}: {subterm}{roots}"));
        for &arg in &left {
            if self.table.root(arg).is_some() {
                self.claim(depth + 1, arg, t)?;
            }
        }
        let relation = rpo.precedence.compare(f, g);
        if !matches!(relation, Some(Greater | Equal)) {
            return Ok(());
        }
        if let Some(arg) = self.table.first_not_below(s, &right)? {
            return self.claim(depth + 1, s, arg);
        }
        let is_ac = relation == Some(Equal) && rpo.associative[f.index()];
        if is_ac {
            for embedded in self.table.embeddings(s)? {
                self.claim(depth + 1, embedded, t)?;
            }
        }
        let below = if is_ac { self.table.embeddings(t)? } else { Vec::new() };
        match self.table.first_not_below(s, &below)? {
            Some(term) => self.claim(depth + 1, s, term),
            None if is_ac => self.ac_arguments(depth + 1, s, t),
            None if rpo.statuses[f.index()] == Status::Multiset => {
                self.multiset(depth + 1, "", &left, &right)
            }
            None => self.lexicographic(depth + 1, s, t),
        }
    }

    fn lexicographic(&mut self, depth: usize, s: Id, t: Id) -> Done {
        let [left, right] = [s, t].map(|term| self.list(&self.table.in_status_order(term)));
        let Some((a, b)) = self.table.first_difference(s, t) else {
            self.out.push(depth, format!("({left}) and ({right}) differ only in length"));
            return Ok(());
        };
        self.out.push(depth, format!("({left}) against ({right}): the first difference decides"));
        self.claim(depth + 1, a, b)
    }

    fn multiset(&mut self, depth: usize, label: &str, m: &[Id], n: &[Id]) -> Done {
        let verdict = match self.table.multiset(m, n)? {
            Some(Greater) => format!("{{{}}} > {{{}}}", self.list(m), self.list(n)),
            Some(_) => format!("{{{}}} = {{{}}}", self.list(m), self.list(n)),
            None => format!("{{{}}} >= {{{}}} fails", self.list(m), self.list(n)),
        };
        self.out.push(depth, format!("{label}{verdict}"));
        let (left, right) = self.table.cancel(m, n);
        for t in right {
            let Some(s) = self.table.first_above(&left, t)? else {
                let line = format!("nothing left over is greater than {}", self.text(t));
                self.out.push(depth + 1, line);
                return left.iter().try_for_each(|&s| self.claim(depth + 2, s, t));
            };
            self.claim(depth + 1, s, t)?;
        }
        Ok(())
    }

    fn ac_arguments(&mut self, depth: usize, s: Id, t: Id) -> Done {
        let case = self.table.compare_ac_arguments(s, t)?;
        let not_small = (self.table.not_small(s), self.table.not_small(t));
        self.multiset(depth, "NotSmall: ", &not_small.0, &not_small.1)?;
        if self.table.multiset(&not_small.0, &not_small.1)?.is_none() {
            return Ok(());
        }
        if matches!(case, None | Some(Case::BigArguments)) {
            self.multiset(depth, "Big: ", &self.table.big(s), &self.table.big(t))?;
            if case.is_some() {
                return Ok(());
            }
        }
        let [left, right] = [s, t].map(|term| {
            let count =
                |&arg: &Id| self.table.root(arg).map_or_else(|| self.text(arg), |_| "1".into());
            self.table.args(term).iter().map(count).collect::<Vec<_>>().join(" + ")
        });
        match self.table.compare_counts(s, t) {
            Some(Greater) => self.out.push(depth, format!("#: {left} > {right}")),
            None => self.out.push(depth, format!("#: {left} >= {right} fails")),
            Some(_) => {
                self.out.push(depth, format!("#: {left} >= {right}"));
                self.multiset(depth, "arguments: ", &self.table.args(s), &self.table.args(t))?;
            }
        }
        Ok(())
    }
}
