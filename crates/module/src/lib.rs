//! Internal to Unfail: order-sorted equational programs, which is what Maude's functional modules are.

mod unsorted;

use std::collections::BTreeSet;

use unfail_term::{Rule, Signature, Sort, Symbol, Term, TermBuf, TermExt, Theories, Theory};

/// A module with its imports. The signature gives each symbol its kinds: one symbol stands for
/// all the declarations that differ only within those kinds.
#[derive(Clone, Debug, Default)]
pub struct Module {
    pub name: String,
    pub signature: Signature,
    /// For each sort, those at or above it. A kind is a sort too: the top of its component.
    pub supersorts: Vec<BTreeSet<Sort>>,
    /// By symbol.
    pub operators: Vec<Operator>,
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug, Default)]
pub struct Operator {
    /// The argument sorts and the result sort of each declaration.
    pub declarations: Vec<(Vec<Sort>, Sort)>,
    pub theory: Option<Theory>,
    /// The constant that vanishes as the first argument, and as the second.
    pub identity: [Option<Symbol>; 2],
    /// The precedence of its mixfix form, if one is stated.
    pub precedence: Option<i32>,
    /// A stated order of evaluation: arguments from 1, and 0 for the operator's own equations.
    pub strategy: Option<Vec<usize>>,
    /// Each `metadata` string, with the offset of its declaration.
    pub metadata: Vec<(String, usize)>,
    /// The offset in the source of the first declaration. A built-in operator has none.
    pub offset: Option<usize>,
}

/// An equation, used from left to right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub rule: Rule,
    /// By variable, as are the rule's names.
    pub sorts: Vec<Sort>,
    pub conditions: Vec<Condition>,
    /// Whether it applies only where no other equation does.
    pub otherwise: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    /// Whether `left` is a pattern that must match the value of `right`, or must equal it.
    pub is_match: bool,
    pub left: TermBuf,
    pub right: TermBuf,
}

impl Operator {
    pub fn has_axioms(&self) -> bool {
        self.theory.is_some() || self.identity != [None; 2]
    }

    /// Whether this argument, counted from 0, is ever evaluated.
    pub fn evaluates(&self, arg: usize) -> bool {
        self.strategy.as_ref().is_none_or(|order| order.contains(&(arg + 1)))
    }
}

impl Module {
    pub fn operator(&self, symbol: Symbol) -> &Operator {
        &self.operators[symbol.index()]
    }

    pub fn theories(&self) -> Theories {
        self.signature.symbols().filter_map(|f| Some((f, self.operator(f).theory?))).collect()
    }

    pub fn is_subsort(&self, lower: Sort, upper: Sort) -> bool {
        self.supersorts[lower.index()].contains(&upper)
    }

    /// Kinds are numbered after all the sorts.
    pub fn kind(&self, sort: Sort) -> Sort {
        self.supersorts[sort.index()].last().copied().unwrap_or(sort)
    }

    pub fn is_kind(&self, sort: Sort) -> bool {
        self.kind(sort) == sort
    }

    /// The sorts that the declarations give `term`, when its variables have `sorts`.
    /// None for a term that is not well sorted.
    pub fn sorts_of(&self, term: &Term, sorts: &[Sort]) -> BTreeSet<Sort> {
        let mut values: Vec<BTreeSet<Sort>> = Vec::new();
        for (_, subterm) in term.subterms().rev() {
            let Some(f) = subterm.root() else {
                values
                    .push(self.supersorts[sorts[subterm.var_bound() as usize - 1].index()].clone());
                continue;
            };
            // The last argument comes first here.
            let args = values.split_off(values.len() - self.signature.arity(f));
            let operator = self.operator(f);
            let commutes = operator.theory.is_some_and(Theory::is_commutative);
            let fits = |wanted: &[Sort]| {
                let has = |(arg, sort): (&BTreeSet<Sort>, &Sort)| arg.contains(sort);
                args.iter().rev().zip(wanted).all(has)
                    || (commutes && args.iter().zip(wanted).all(has))
            };
            let results = operator.declarations.iter().filter(|(wanted, _)| fits(wanted));
            values.push(
                results.flat_map(|(_, result)| &self.supersorts[result.index()]).copied().collect(),
            );
        }
        values.swap_remove(0)
    }
}
