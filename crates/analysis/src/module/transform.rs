//! From a module to unsorted, unconditional rules that can do all that the module does.

use std::collections::{BTreeMap, BTreeSet};

use unfail_module::{Condition, Module, Operator, Statement};
use unfail_term::{
    Builder, Cell, RewriteSystem, Rule, Sort, Symbol, SymbolInfo, Term, TermBuf, TermExt, Var, app,
};

use super::instances::{Variables, empty_sorts, split};
use crate::termination::Frozen;

/// What becomes of the sorts of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sorts {
    Ignored,
    Cases(Variables),
    Predicates(Variables),
}

impl Sorts {
    pub const ALL: [Sorts; 5] = [
        Sorts::Ignored,
        Sorts::Cases(Variables::OfSubsorts),
        Sorts::Cases(Variables::All),
        Sorts::Predicates(Variables::OfSubsorts),
        Sorts::Predicates(Variables::All),
    ];
}

/// What becomes of the arguments that are not evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategies {
    Ignored,
    /// They are left to the prover. This needs a module without axioms.
    Frozen,
    Marked,
}

pub struct Transformed {
    pub system: RewriteSystem,
    pub frozen: Frozen,
    /// What was done, in sentences.
    pub description: String,
}

impl Transformed {
    /// Predicates are of no use if `strategies` are ignored, since they must not evaluate what they test.
    pub fn new(
        module: &Module,
        statements: &[Statement],
        sorts: Sorts,
        strategies: Strategies,
    ) -> Transformed {
        let mut work =
            Transformer { module: module.clone(), rules: Vec::new(), predicates: BTreeMap::new() };
        let mut lines = Vec::new();
        // The arguments below are about ground terms, and a new constant can stand for a variable.
        if strategies == Strategies::Marked || sorts != Sorts::Ignored {
            for sort in empty_sorts(module) {
                let constant =
                    work.fresh(&format!("some{}", module.signature.sort_name(sort)), 0, 0);
                work.module.operators[constant.index()].declarations.push((Vec::new(), sort));
            }
        }
        let statements: Vec<Statement> = match sorts {
            Sorts::Ignored => {
                lines.push("Sorts are ignored.");
                statements.to_vec()
            }
            Sorts::Cases(which) => {
                lines.push("Variables give way to the operators of their sorts, case by case; then sorts are ignored.");
                statements
                    .iter()
                    .flat_map(|statement| split(&work.module, statement, which))
                    .collect()
            }
            Sorts::Predicates(which) => {
                lines.push("A predicate `is…` for each sort, made from the declarations, guards the variables.");
                work.guard(statements, which)
            }
        };
        if statements.iter().any(|statement| !statement.conditions.is_empty()) {
            lines.push("Conditions are unravelled: a new symbol `U…` holds each one while it is evaluated.");
        }
        let defined =
            statements.iter().map(|s| s.rule.lhs.root()).collect::<Option<BTreeSet<Symbol>>>();
        statements.iter().for_each(|statement| work.unravel(statement, defined.as_ref()));
        let mut frozen = Frozen::default();
        let listing;
        if strategies == Strategies::Frozen {
            let signature = &work.module.signature;
            let arguments =
                signature.symbols().flat_map(|f| (0..signature.arity(f)).map(move |arg| (f, arg)));
            frozen.0.extend(arguments.filter(|&(f, arg)| !work.module.operator(f).evaluates(arg)));
            let named =
                frozen.0.iter().map(|&(f, arg)| format!("{} of {}", arg + 1, signature.name(f)));
            listing = format!(
                "Strategies are kept: these arguments are frozen: {}.",
                named.collect::<Vec<_>>().join(", ")
            );
            lines.push(&listing);
        } else if strategies == Strategies::Marked && defined.is_some() {
            lines.push("Strategies are kept: `mark` passes down the arguments that are evaluated, and turns each");
            lines.push("defined symbol f there into f!, which alone is rewritten.");
            work.keep_strategies();
        } else if module.operators.iter().any(|operator| operator.strategy.is_some()) {
            lines.push("Strategies are ignored.");
        }
        let theories = work.module.theories();
        let system =
            RewriteSystem { signature: work.module.signature, rules: work.rules, theories };
        Transformed { system, frozen, description: lines.join("\n") }
    }
}

struct Transformer {
    /// The module, with an operator for each new symbol.
    module: Module,
    rules: Vec<Rule>,
    predicates: BTreeMap<Sort, Symbol>,
}

fn variables(numbers: impl IntoIterator<Item = u32>) -> impl Iterator<Item = TermBuf> {
    numbers.into_iter().map(|number| vec![Cell::var(Var(number))])
}

impl Transformer {
    /// A new symbol that evaluates its first `evaluated` arguments.
    fn fresh(&mut self, name: &str, arity: usize, evaluated: usize) -> Symbol {
        let mut name = name.to_owned();
        while !self.module.signature.named(&name).is_empty() {
            name.push('\'');
        }
        let strategy = Some((1..=evaluated).collect());
        self.module.operators.push(Operator { strategy, ..Operator::default() });
        self.module.signature.intern(SymbolInfo::function(&name, arity))
    }

    /// Puts a test of its sort on each variable, as soon as a pattern has bound it.
    fn guard(&mut self, statements: &[Statement], which: Variables) -> Vec<Statement> {
        let own: Vec<Symbol> = self.module.signature.symbols().collect();
        let truth = vec![Cell::constant(self.fresh("tt", 0, 0))];
        let and = self.fresh("and", 2, 1);
        let mut pending = Vec::new();
        let test = |work: &mut Self, pending: &mut Vec<Sort>, vars: Vec<(u32, Sort)>| {
            let tests = vars.into_iter().rev().map(|(var, sort)| {
                if !work.predicates.contains_key(&sort) {
                    let symbol =
                        work.fresh(&format!("is{}", work.module.signature.sort_name(sort)), 1, 0);
                    work.predicates.insert(sort, symbol);
                    pending.push(sort);
                }
                app(work.predicates[&sort], variables([var]))
            });
            tests.reduce(|rest, first| app(and, [first, rest]))
        };
        let mut guarded = Vec::new();
        for statement in statements {
            let mut seen = BTreeSet::new();
            let mut guard = |work: &mut Self, pattern: &Term| {
                let new = pattern
                    .vars()
                    .filter(|&var| seen.insert(var))
                    .map(|var| (var.0, statement.sorts[var.index()]));
                let vars = new.filter(|&(_, sort)| which.include(&work.module, sort)).collect();
                test(work, &mut pending, vars).map(|right| Condition {
                    is_match: true,
                    left: truth.clone(),
                    right,
                })
            };
            let mut conditions = Vec::from_iter(guard(self, &statement.rule.lhs));
            for condition in &statement.conditions {
                conditions.push(condition.clone());
                conditions.extend(guard(self, &condition.left));
            }
            guarded.push(Statement { conditions, ..statement.clone() });
        }
        while let Some(sort) = pending.pop() {
            for &f in &own {
                for (args, result) in self.module.operator(f).declarations.clone() {
                    if self.module.is_subsort(result, sort) {
                        let lhs =
                            app(self.predicates[&sort], [app(f, variables(0..args.len() as u32))]);
                        let vars = (0..)
                            .zip(args)
                            .filter(|&(_, arg)| which.include(&self.module, arg))
                            .collect();
                        let rhs = test(self, &mut pending, vars).unwrap_or_else(|| truth.clone());
                        self.rules.push(Rule::new(lhs, rhs));
                    }
                }
            }
        }
        let x = vec![Cell::var(Var(0))];
        self.rules.push(Rule::new(app(and, [&truth, &x]), x));
        guarded
    }

    /// `defined` is absent if a variable is a left side, so that any term may be rewritten.
    fn unravel(&mut self, statement: &Statement, defined: Option<&BTreeSet<Symbol>>) {
        let rule = &statement.rule;
        let mut lhs = rule.lhs.clone();
        for (at, Condition { is_match, left, right }) in statement.conditions.iter().enumerate() {
            let is_value = |term: &Term| {
                term.is_ground() && defined.is_some_and(|d| term.symbols().all(|f| !d.contains(&f)))
            };
            // Each condition has a value of its own, which the next one must not be held to.
            let same = vec![Cell::var(Var((statement.sorts.len() + at) as u32))];
            let (tested, wanted) = match () {
                () if *is_match || is_value(left) => (vec![right.clone()], vec![left.clone()]),
                () if is_value(right) => (vec![left.clone()], vec![right.clone()]),
                () => (vec![left.clone(), right.clone()], vec![same.clone(), same]),
            };
            let later = statement.conditions[at + 1..].iter().flat_map(|c| [&c.left, &c.right]);
            let needed: BTreeSet<Var> =
                later.chain([&rule.rhs]).chain(&wanted).flat_map(|term| term.vars()).collect();
            let kept: Vec<TermBuf> =
                variables(needed.into_iter().filter(|&var| lhs.has_var(var)).map(|var| var.0))
                    .collect();
            let number = (1..).find(|n| self.module.signature.named(&format!("U{n}")).is_empty());
            let holder = self.fresh(
                &format!("U{}", number.unwrap_or(0)),
                tested.len() + kept.len(),
                tested.len(),
            );
            let next = app(holder, wanted.iter().chain(&kept));
            self.rules.push(rule.with_sides(
                std::mem::replace(&mut lhs, next),
                app(holder, tested.iter().chain(&kept)),
            ));
        }
        self.rules.push(rule.with_sides(lhs, rule.rhs.clone()));
    }

    /// Giesl and Middeldorp's transformation, in the form with an active copy of each defined
    /// symbol. Unlike one `active` around the term, a copy can keep the symbol's theory.
    fn keep_strategies(&mut self) {
        let symbols: Vec<Symbol> = self.module.signature.symbols().collect();
        let mut active = BTreeMap::new();
        for f in self.rules.iter().filter_map(|rule| rule.lhs.root()).collect::<BTreeSet<_>>() {
            let (name, arity) =
                (format!("{}!", self.module.signature.name(f)), self.module.signature.arity(f));
            let copy = self.fresh(&name, arity, arity);
            self.module.operators[copy.index()].theory = self.module.operator(f).theory;
            active.insert(f, copy);
        }
        let marker = Marker { mark: self.fresh("mark", 1, 1), active, module: &self.module };
        let activate = |term: &Term| app(marker.active[&Symbol(term[0].head())], term.args());
        let mut rules: Vec<Rule> = self
            .rules
            .iter()
            .map(|r| r.with_sides(activate(&r.lhs), marker.marked(&r.rhs)))
            .collect();
        for f in symbols {
            let pattern = app(f, variables(0..self.module.signature.arity(f) as u32));
            rules.push(Rule::new(app(marker.mark, [&pattern]), marker.marked(&pattern)));
            if marker.active.contains_key(&f) {
                rules.push(Rule::new(activate(&pattern), pattern));
            }
            // An identity vanishes even where nothing is evaluated.
            for (side, identity) in self.module.operator(f).identity.into_iter().enumerate() {
                let mut args = [[Cell::var(Var(0))]; 2];
                let Some(e) = identity else { continue };
                args[side] = [Cell::constant(e)];
                rules.push(Rule::new(app(f, args), args[1 - side].to_vec()));
            }
        }
        self.rules = rules;
    }
}

struct Marker<'a> {
    module: &'a Module,
    mark: Symbol,
    active: BTreeMap<Symbol, Symbol>,
}

impl Marker<'_> {
    /// What `mark(term)` becomes when the mark is pushed down to the variables.
    fn marked(&self, term: &Term) -> TermBuf {
        let mut builder = Builder::default();
        self.build(term, &mut builder);
        builder.finish()
    }

    fn build(&self, term: &Term, builder: &mut Builder) {
        let Some(f) = term.root() else { return builder.term(&app(self.mark, [term])) };
        let operator = self.module.operator(f);
        // An axiom can move a term from one argument to another, so all of them count.
        let has_axioms = operator.has_axioms();
        builder.open(*self.active.get(&f).unwrap_or(&f));
        for (at, arg) in term.args().enumerate() {
            if has_axioms || operator.evaluates(at) {
                self.build(arg, builder)
            } else {
                builder.term(arg)
            }
        }
        builder.close();
    }
}
