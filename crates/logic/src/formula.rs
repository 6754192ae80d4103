//! Many-sorted first-order formulas with equality.

use std::collections::BTreeSet;

use unfail_term::{Clause, Equation, Signature, Sort, TermBuf, TermExt, Var};

/// Readers refuse connectives and quantifiers nested deeper than this, so that a formula can be
/// cloned and dropped on any thread. Other recursion goes through [`with_stack`].
pub const MAX_FORMULA_DEPTH: usize = 2_000;

/// Runs one level of a recursion over a formula, on more stack if little is left.
#[inline]
pub fn with_stack<R>(level: impl FnOnce() -> R) -> R {
    unfail_term::platform::maybe_grow(128 << 10, 2 << 20, level)
}

/// A variable where it is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    pub var: Var,
    pub sort: Sort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Forall,
    Exists,
}

/// The connectives that take exactly two formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    Implies,
    ImpliedBy,
    Iff,
    Xor,
    Nand,
    Nor,
}

impl Connective {
    /// The truth table.
    pub fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Connective::Implies => !left || right,
            Connective::ImpliedBy => left || !right,
            Connective::Iff => left == right,
            Connective::Xor => left != right,
            Connective::Nand => !(left && right),
            Connective::Nor => !(left || right),
        }
    }
}

/// A formula. No quantifier binds a variable that one around it has bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    Constant(bool),
    /// An equation, or the atom `p(t)` as `p(t) = true` of sort [`Sort::BOOLEAN`].
    Atom(Equation),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Binary(Connective, Box<Formula>, Box<Formula>),
    Quantified(Quantifier, Vec<Binder>, Box<Formula>),
}

impl Formula {
    /// The atom that says `term` is true.
    pub fn predicate(signature: &mut Signature, term: TermBuf) -> Formula {
        let truth = vec![unfail_term::Cell::constant(signature.truth())];
        Formula::Atom(Equation { lhs: term, rhs: truth, sort: Sort::BOOLEAN })
    }

    pub fn negated(self) -> Formula {
        Formula::Not(Box::new(self))
    }

    pub fn binary(connective: Connective, left: Formula, right: Formula) -> Formula {
        Formula::Binary(connective, Box::new(left), Box::new(right))
    }

    /// The conjunction, without a connective if there are fewer than two parts.
    pub fn all(parts: Vec<Formula>) -> Formula {
        match <[Formula; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) if parts.is_empty() => Formula::Constant(true),
            Err(parts) => Formula::And(parts),
        }
    }

    /// The disjunction, without a connective if there are fewer than two parts.
    pub fn any(parts: Vec<Formula>) -> Formula {
        match <[Formula; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) if parts.is_empty() => Formula::Constant(false),
            Err(parts) => Formula::Or(parts),
        }
    }

    /// `body` under a quantifier, or alone if there is nothing to bind.
    pub fn quantified(quantifier: Quantifier, binders: Vec<Binder>, body: Formula) -> Formula {
        match binders.is_empty() {
            true => body,
            false => Formula::Quantified(quantifier, binders, Box::new(body)),
        }
    }

    /// The closed formula that a clause stands for.
    pub fn from_clause(signature: &Signature, clause: &Clause) -> Formula {
        let mut sorts = vec![None; clause.var_bound() as usize];
        for equation in clause.equations() {
            for side in equation.sides() {
                if let Some(var) = side.as_var() {
                    sorts[var.index()] = Some(equation.sort);
                }
                for (_, term) in side.subterms() {
                    let Some(root) = term.root() else { continue };
                    for (arg, &sort) in term.args().zip(&signature.info(root).args) {
                        if let Some(var) = arg.as_var() {
                            sorts[var.index()] = Some(sort);
                        }
                    }
                }
            }
        }
        let binders =
            (0..).zip(sorts).filter_map(|(n, sort)| Some(Binder { var: Var(n), sort: sort? }));
        let conditions = clause.conditions.iter().map(|e| Formula::Atom(e.clone()).negated());
        let literals = conditions.chain(clause.conclusions.iter().cloned().map(Formula::Atom));
        Formula::quantified(Quantifier::Forall, binders.collect(), Formula::any(literals.collect()))
    }

    /// The immediate subformulas.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Formula> {
        let (first, rest): (Option<&Formula>, &[Formula]) = match self {
            Formula::Constant(_) | Formula::Atom(_) => (None, &[]),
            Formula::Not(body) | Formula::Quantified(_, _, body) => (Some(body), &[]),
            Formula::And(parts) | Formula::Or(parts) => (None, parts),
            Formula::Binary(_, left, right) => (Some(left), std::slice::from_ref(&**right)),
        };
        first.into_iter().chain(rest)
    }

    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Formula> {
        let (first, rest): (Option<&mut Formula>, &mut [Formula]) = match self {
            Formula::Constant(_) | Formula::Atom(_) => (None, &mut []),
            Formula::Not(body) | Formula::Quantified(_, _, body) => (Some(body), &mut []),
            Formula::And(parts) | Formula::Or(parts) => (None, parts),
            Formula::Binary(_, left, right) => (Some(left), std::slice::from_mut(&mut **right)),
        };
        first.into_iter().chain(rest)
    }

    /// Every subformula in preorder, the formula itself first.
    pub fn subformulas(&self) -> impl Iterator<Item = &Formula> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().rev());
            Some(next)
        })
    }

    /// Every atom, from left to right.
    pub fn atoms(&self) -> impl Iterator<Item = &Equation> {
        self.subformulas().filter_map(|formula| match formula {
            Formula::Atom(equation) => Some(equation),
            _ => None,
        })
    }

    /// Every binder, from left to right.
    pub fn binders(&self) -> impl Iterator<Item = Binder> {
        self.subformulas().flat_map(|formula| match formula {
            Formula::Quantified(_, binders, _) => binders.iter().copied(),
            _ => [].iter().copied(),
        })
    }

    /// The variables that occur in the formula and are not bound in it, in ascending order.
    pub fn free_variables(&self) -> Vec<Var> {
        let mut free: BTreeSet<Var> =
            self.atoms().flat_map(Equation::sides).flat_map(TermExt::vars).collect();
        for binder in self.binders() {
            free.remove(&binder.var);
        }
        free.into_iter().collect()
    }

    /// What stands under the leading universal quantifiers.
    pub fn matrix(&self) -> &Formula {
        let mut formula = self;
        while let Formula::Quantified(Quantifier::Forall, _, body) = formula {
            formula = body;
        }
        formula
    }

    /// The clause that a closed formula spells out, if it is a disjunction of literals.
    pub fn as_clause(&self) -> Option<Clause> {
        let mut clause = Clause::default();
        let literals = match self.matrix() {
            Formula::Constant(false) => &[],
            Formula::Or(literals) => &literals[..],
            literal => std::slice::from_ref(literal),
        };
        for literal in literals {
            match literal {
                Formula::Not(body) => clause.conditions.push(body.as_atom()?),
                _ => clause.conclusions.push(literal.as_atom()?),
            }
        }
        Some(clause)
    }

    /// An equivalence of two predicates counts as an equation.
    fn as_atom(&self) -> Option<Equation> {
        let predicate = |formula: &Formula| match formula {
            Formula::Atom(atom) if atom.sort == Sort::BOOLEAN => Some(atom.lhs.clone()),
            _ => None,
        };
        match self {
            Formula::Atom(equation) => Some(equation.clone()),
            Formula::Binary(Connective::Iff, left, right) => Some(Equation {
                lhs: predicate(left)?,
                rhs: predicate(right)?,
                sort: Sort::BOOLEAN,
            }),
            _ => None,
        }
    }

    /// The equations, if the formula is one or a conjunction of them, for all its variables.
    pub fn as_equations(&self) -> Option<Vec<&Equation>> {
        match self.matrix() {
            Formula::And(parts) => {
                Some(parts.iter().map(Formula::as_equation).collect::<Option<_>>()?)
            }
            _ => Some(vec![self.as_equation()?]),
        }
    }

    /// The equation, if the formula is one universally quantified atom.
    pub fn as_equation(&self) -> Option<&Equation> {
        match self.matrix() {
            Formula::Atom(equation) => Some(equation),
            _ => None,
        }
    }
}
