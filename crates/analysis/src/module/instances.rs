//! Equations replaced by instances that together allow the same steps.

use std::collections::BTreeSet;

use unfail_module::{Condition, Module, Statement};
use unfail_term::{Cell, Renaming, Sort, Term, TermBuf, TermExt, Var, app, instantiate, replace};

use crate::rewriting::arg_positions;

/// For one equation.
const MAX_VARIANTS: usize = 1_000;
const MAX_CASES: usize = 32;

fn terms(statement: &mut Statement) -> impl Iterator<Item = &mut TermBuf> {
    let conditions = statement.conditions.iter_mut().flat_map(|c| [&mut c.left, &mut c.right]);
    [&mut statement.rule.lhs, &mut statement.rule.rhs].into_iter().chain(conditions)
}

/// The terms of `statement` that are matched against others.
fn patterns(statement: &Statement) -> impl Iterator<Item = &TermBuf> {
    let matches = statement.conditions.iter().filter(|condition| condition.is_match);
    [&statement.rule.lhs].into_iter().chain(matches.map(|Condition { left, .. }| left))
}

/// `statement` with `value` for `var`, and without the identities that this lets vanish.
fn substitute(module: &Module, statement: &Statement, var: Var, value: &Term) -> Statement {
    let mut new = statement.clone();
    for term in terms(&mut new) {
        *term = instantiate(term, |x| (x == var).then_some(value));
    }
    tidy(module, new)
}

/// Removes the identities, and numbers the variables afresh.
fn tidy(module: &Module, mut statement: Statement) -> Statement {
    let mut renaming = Renaming::default();
    for term in terms(&mut statement) {
        for position in (0..term.len()).rev() {
            let vanishing =
                identity_arguments(module, term, position).find(|&(at, e, _)| term[at] == e);
            if let Some((_, _, other)) = vanishing {
                *term = replace(term, position, term.at(other));
            }
        }
        renaming.apply(term);
    }
    let old = || renaming.originals().iter().map(|var| var.index());
    statement.sorts = old().map(|at| statement.sorts[at]).collect();
    statement.rule.names = old().map(|at| statement.rule.names[at].clone()).collect();
    statement
}

/// Each argument of the subterm at `position` where an identity vanishes: its position, the
/// identity, and the position of the other argument.
fn identity_arguments(
    module: &Module,
    term: &Term,
    position: usize,
) -> impl Iterator<Item = (usize, Cell, usize)> + use<> {
    let identity = term[position].as_symbol().map_or([None; 2], |f| module.operator(f).identity);
    let args: Vec<usize> = arg_positions(term, position).take(2).collect();
    (0..2).filter_map(move |side| {
        Some((identity[side]?, side))
            .map(|(e, side)| (args[side], Cell::constant(e), args[1 - side]))
    })
}

/// The identity axioms as rules, and every variant of every equation. A pattern matches modulo an
/// identity when one of its variables is that identity, which the rules alone would miss:
/// `f(X ; Y) = f(X) ; f(Y)` then loops. `None` if there are too many variants.
pub fn without_identities(module: &Module) -> Option<Vec<Statement>> {
    let mut all = Vec::new();
    for statement in &module.statements {
        let mut variants = vec![tidy(module, statement.clone())];
        let mut next = 0;
        while let Some(variant) = variants.get(next).cloned() {
            for pattern in patterns(&variant) {
                for (at, e, _) in
                    (0..pattern.len()).flat_map(|p| identity_arguments(module, pattern, p))
                {
                    let fits = |var: &Var| {
                        module.sorts_of(&[e], &[]).contains(&variant.sorts[var.index()])
                    };
                    if let Some(var) = pattern[at].as_var().filter(fits) {
                        let new = substitute(module, &variant, var, &[e]);
                        if !variants.contains(&new) {
                            variants.push(new);
                        }
                    }
                }
                if variants.len() > MAX_VARIANTS {
                    return None;
                }
            }
            next += 1;
        }
        all.extend(variants);
    }
    all.extend(module.identity_laws());
    Some(all)
}

/// The sorts that have no ground term.
pub fn empty_sorts(module: &Module) -> Vec<Sort> {
    let mut inhabited = BTreeSet::from([Sort::INDIVIDUAL, Sort::BOOLEAN]);
    loop {
        let before = inhabited.len();
        for (args, result) in module.operators.iter().flat_map(|operator| &operator.declarations) {
            if args.iter().all(|sort| inhabited.contains(sort)) {
                inhabited.extend(&module.supersorts[result.index()]);
            }
        }
        if inhabited.len() == before {
            return module
                .signature
                .sorts()
                .filter(|s| !inhabited.contains(s) && !module.is_kind(*s))
                .collect();
        }
    }
}

/// Whether every term has a ground instance, so that ground terms decide termination.
pub fn is_inhabited(module: &Module) -> bool {
    empty_sorts(module).is_empty()
}

/// Whose sorts a transformation keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variables {
    /// Those whose sort is not the only greatest one of its kind.
    OfSubsorts,
    All,
}

impl Variables {
    pub fn include(self, module: &Module, sort: Sort) -> bool {
        let mut others = module
            .signature
            .sorts()
            .filter(|&s| !module.is_kind(s) && module.kind(s) == module.kind(sort));
        !module.is_kind(sort)
            && (self == Variables::All || others.any(|other| !module.is_subsort(other, sort)))
    }
}

/// Instances of `statement` that cover its ground ones: a variable that the right side uses gives
/// way to each operator of its sort, as long as the cases stay few.
pub fn split(module: &Module, statement: &Statement, which: Variables) -> Vec<Statement> {
    let mut cases = vec![statement.clone()];
    for (name, &sort) in statement.rule.names.iter().zip(&statement.sorts) {
        let declarations = module.signature.symbols().flat_map(|f| {
            let fitting = module
                .operator(f)
                .declarations
                .iter()
                .filter(|(_, result)| module.is_subsort(*result, sort));
            fitting.map(move |(args, _)| (f, args))
        });
        let declarations: Vec<_> = declarations.collect();
        if !which.include(module, sort) || cases.len() * declarations.len() > MAX_CASES {
            continue;
        }
        let expand = |case: Statement| {
            let var =
                case.rule.names.iter().position(|other| other == name).map(|at| Var(at as u32));
            let matters =
                |&var: &Var| case.rule.rhs.has_var(var) || case.rule.lhs.as_var() == Some(var);
            let Some(var) = var.filter(matters) else { return vec![case] };
            let instance = |&(f, args): &(_, &Vec<Sort>)| {
                let mut wider = case.clone();
                let first = wider.sorts.len() as u32;
                for (number, &sort) in (1..).zip(args) {
                    let mut fresh = format!("{name}{number}");
                    while wider.rule.names.contains(&fresh) || statement.rule.names.contains(&fresh)
                    {
                        fresh.push('\'');
                    }
                    wider.rule.names.push(fresh);
                    wider.sorts.push(sort);
                }
                let value = app(f, (first..first + args.len() as u32).map(|x| [Cell::var(Var(x))]));
                substitute(module, &wider, var, &value)
            };
            declarations.iter().map(instance).collect()
        };
        cases = cases.into_iter().flat_map(expand).collect();
    }
    cases
}
