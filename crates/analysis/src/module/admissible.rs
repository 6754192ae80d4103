//! Whether a loop of the unsorted rules is one of the module.

use std::collections::BTreeSet;

use unfail_module::{Module, Statement};
use unfail_term::{Matcher, Sort, Symbol, Term, TermExt, Var};

use crate::rewriting::{arg_positions, path_to, unifiable};
use crate::termination::Loop;

/// How many choices of sorts for the variables are tried.
const MAX_CHOICES: usize = 2_000;

/// Sorts for the variables of the first term with which the loop is well sorted, provided that it
/// obeys the strategies. Its rules are those of `statements`.
pub fn sorts_for(module: &Module, statements: &[Statement], found: &Loop) -> Option<Vec<Sort>> {
    if !(Strategies { module, found }).are_obeyed() {
        return None;
    }
    let start = &found.terms[0];
    let mut kinds = vec![Sort::INDIVIDUAL; start.var_bound() as usize];
    if let Some(var) = start.as_var() {
        kinds[var.index()] = module.kind(statements[found.steps[0].1].sorts[0]);
    }
    for (position, subterm) in start.subterms() {
        let wanted = subterm.root().into_iter().flat_map(|f| &module.signature.info(f).args);
        for (at, &kind) in arg_positions(start, position).zip(wanted) {
            start[at].as_var().into_iter().for_each(|var| kinds[var.index()] = kind);
        }
    }
    let of_kind =
        |&kind: &Sort| module.signature.sorts().filter(|&sort| module.kind(sort) == kind).collect();
    let options: Vec<Vec<Sort>> = kinds.iter().map(of_kind).collect();
    let count = options.iter().fold(1, |count, sorts| MAX_CHOICES.min(count * sorts.len()));
    let choice = |mut number: usize| -> Vec<Sort> {
        let pick = |sorts: &Vec<Sort>| {
            let sort = sorts[number % sorts.len()];
            number /= sorts.len();
            sort
        };
        options.iter().map(pick).collect()
    };
    (0..count).map(choice).find(|sorts| is_well_sorted(module, statements, found, sorts))
}

/// Each match respects the sorts of its equation, and so does the substitution that closes the loop.
/// Then every later round is well sorted too.
fn is_well_sorted(module: &Module, statements: &[Statement], found: &Loop, sorts: &[Sort]) -> bool {
    let respects = |matcher: &Matcher, wanted: &[Sort]| {
        (0..).zip(wanted).all(|(var, sort)| {
            let fits = |value: &Term| module.sorts_of(value, sorts).contains(sort);
            matcher.get(Var(var)).is_none_or(fits)
        })
    };
    let step_is_sorted = |(term, &(position, rule)): (&Vec<_>, &(usize, usize))| {
        let (mut matcher, statement) = (Matcher::default(), &statements[rule]);
        matcher.extend(&statement.rule.lhs, term.at(position))
            && respects(&matcher, &statement.sorts)
    };
    !module.sorts_of(&found.terms[0], sorts).is_empty()
        && found.terms.iter().zip(&found.steps).all(step_is_sorted)
        && respects(&found.substitution(), sorts)
}

struct Strategies<'a> {
    module: &'a Module,
    found: &'a Loop,
}

impl Strategies<'_> {
    fn are_obeyed(&self) -> bool {
        let Loop { terms, steps, position } = self.found;
        let is_due = |(term, &(at, _)): (&Vec<_>, &(usize, usize))| {
            self.reaches(term, at) && self.comes_up(term.at(at), 0)
        };
        terms.iter().zip(steps).all(is_due) && self.reaches(&terms[steps.len()], *position)
    }

    /// Whether evaluation gets down to `position`.
    fn reaches(&self, mut term: &Term, position: usize) -> bool {
        path_to(term, position).into_iter().all(|arg| {
            let due = self.comes_up(term, arg + 1);
            term = term.args().nth(arg).expect("the path is one of this term");
            due
        })
    }

    /// Whether the strategy of the root gets to `entry`: an argument from 1, or 0 for the root.
    /// Without a stated strategy any step is allowed, as in the rewrite relation.
    fn comes_up(&self, term: &Term, entry: usize) -> bool {
        let Some(order) = term.root().and_then(|f| self.module.operator(f).strategy.as_ref())
        else {
            return true;
        };
        // Maude tries the root at the end, if the strategy does not say so itself.
        let Some(place) = order.iter().chain([&0]).position(|&other| other == entry) else {
            return false;
        };
        let args: Vec<&Term> = term.args().collect();
        match entry {
            0 => order[..place].iter().all(|&arg| self.stays_normal(args[arg - 1])),
            _ => !(order[..place].contains(&0) && self.may_be_redex(term)),
        }
    }

    fn may_be_redex(&self, term: &Term) -> bool {
        let has_axioms = |f: Symbol| self.module.operator(f).has_axioms();
        self.module.statements.iter().any(|Statement { rule, .. }| {
            let same_root = rule.lhs.root() == term.root();
            let collapses =
                rule.lhs.root().is_some_and(|f| self.module.operator(f).identity != [None; 2]);
            collapses
                || unifiable(term, &rule.lhs)
                || (same_root && rule.lhs.symbols().chain(term.symbols()).any(has_axioms))
        })
    }

    /// Whether nothing in `term` is evaluated further, in this round of the loop or any later one.
    fn stays_normal(&self, term: &Term) -> bool {
        let (substitution, mut seen) = (self.found.substitution(), BTreeSet::new());
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            match term.root() {
                None => pending.extend(
                    term.vars().filter(|&x| seen.insert(x)).filter_map(|x| substitution.get(x)),
                ),
                Some(_) if self.may_be_redex(term) => return false,
                Some(f) => {
                    let evaluated = term
                        .args()
                        .enumerate()
                        .filter(|&(at, _)| self.module.operator(f).evaluates(at));
                    pending.extend(evaluated.map(|(_, arg)| arg));
                }
            }
        }
        true
    }
}
