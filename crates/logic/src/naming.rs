//! Names for the subformulas whose distribution would multiply the clauses.
//!
//! Only the directions of a definition that its polarity needs become clauses. The sign of a name
//! is chosen so that a formula whose plain clauses are Horn still has Horn clauses.

use std::sync::Arc;

use unfail_term::{Cell, Deadline, Sort, SymbolKind, app};

use crate::{
    Binder, Clausification, Connective, Formula, Interrupted, Premise, Quantifier, Rule, with_stack,
};

/// A disjunction or an equivalence may multiply out to this many clauses.
const MOST_CLAUSES: u64 = 32;

/// What distribution would make of a formula.
#[derive(Clone, Copy)]
struct Shape {
    clauses: u64,
    clauses_of_negation: u64,
    has_positive_literal: bool,
}

impl Shape {
    fn literal(positive: bool) -> Shape {
        Shape { clauses: 1, clauses_of_negation: 1, has_positive_literal: positive }
    }
}

pub struct Namer<'a> {
    pub out: &'a mut Clausification,
    /// The name and the sort of each variable.
    pub names: &'a Arc<[String]>,
    pub sorts: &'a [Sort],
    /// Ends the stem of each new symbol.
    pub suffix: &'a str,
    pub deadline: &'a Deadline,
    /// Each definition made, with the part of it that must become clauses.
    pub definitions: Vec<(Premise, Formula)>,
}

impl Namer<'_> {
    /// Replaces parts of a formula that is normal but for its equivalences.
    pub fn shrink(&mut self, formula: &mut Formula) -> Result<(), Interrupted> {
        self.visit(formula, false).map(drop)
    }

    /// `both` says that the formula stands under an equivalence, and so also occurs negated.
    fn visit(&mut self, formula: &mut Formula, both: bool) -> Result<Shape, Interrupted> {
        with_stack(|| match formula {
            Formula::Constant(_) | Formula::Atom(_) => Ok(Shape::literal(true)),
            Formula::Not(_) => Ok(Shape::literal(false)),
            Formula::Quantified(_, _, body) => self.visit(body, both),
            Formula::And(parts) => self.junction(parts, true, both),
            Formula::Or(parts) => self.junction(parts, false, both),
            Formula::Binary(_, left, right) => self.equivalence([left, right]),
        })
    }

    fn junction(
        &mut self,
        parts: &mut [Formula],
        conjunction: bool,
        both: bool,
    ) -> Result<Shape, Interrupted> {
        let counts = |shape: Shape| match conjunction {
            true => (shape.clauses, shape.clauses_of_negation),
            false => (shape.clauses_of_negation, shape.clauses),
        };
        let (mut sum, mut product, mut has_positive_literal) = (0u64, 1u64, false);
        for part in parts {
            let mut shape = self.visit(part, both)?;
            if (both || !conjunction) && product.saturating_mul(counts(shape).1) > MOST_CLAUSES {
                shape = self.name(part, shape, both)?;
            }
            sum = sum.saturating_add(counts(shape).0);
            product = product.saturating_mul(counts(shape).1);
            has_positive_literal |= shape.has_positive_literal;
        }
        let (clauses, clauses_of_negation) =
            if conjunction { (sum, product) } else { (product, sum) };
        Ok(Shape { clauses, clauses_of_negation, has_positive_literal })
    }

    fn equivalence(&mut self, sides: [&mut Formula; 2]) -> Result<Shape, Interrupted> {
        let mut shapes = [self.visit(sides[0], true)?, self.visit(sides[1], true)?];
        loop {
            let [(a, not_a), (b, not_b)] = shapes.map(|s| (s.clauses, s.clauses_of_negation));
            let clauses = not_a.saturating_mul(b).saturating_add(a.saturating_mul(not_b));
            let of_negation = a.saturating_mul(b).saturating_add(not_a.saturating_mul(not_b));
            if clauses.max(of_negation) <= MOST_CLAUSES {
                let has_positive_literal = true;
                return Ok(Shape {
                    clauses,
                    clauses_of_negation: of_negation,
                    has_positive_literal,
                });
            }
            let larger = usize::from(b.max(not_b) > a.max(not_a));
            shapes[larger] = self.name(sides[larger], shapes[larger], true)?;
        }
    }

    /// Puts a new literal in the place of `formula`.
    fn name(
        &mut self,
        formula: &mut Formula,
        shape: Shape,
        both: bool,
    ) -> Result<Shape, Interrupted> {
        if self.deadline.expired() {
            return Err(Interrupted);
        }
        let free = formula.free_variables();
        let binders: Vec<Binder> =
            free.iter().map(|&var| Binder { var, sort: self.sorts[var.index()] }).collect();
        let signature = &mut self.out.signature;
        let sorts = binders.iter().map(|binder| binder.sort).collect();
        let symbol = signature.fresh(
            &format!("def{}", self.suffix),
            sorts,
            Sort::BOOLEAN,
            SymbolKind::Defined,
        );
        let atom =
            Formula::predicate(signature, app(symbol, free.iter().map(|&var| [Cell::var(var)])));

        let positive = both || shape.has_positive_literal;
        let signed = |formula: Formula| if positive { formula } else { formula.negated() };
        let body = std::mem::replace(formula, signed(atom.clone()));
        let close = |connective, left, right| {
            let matrix = Formula::binary(connective, left, right);
            Formula::quantified(Quantifier::Forall, binders.clone(), matrix)
        };
        let definition = close(Connective::Iff, atom, signed(body.clone()));
        let needed = if both { Connective::Iff } else { Connective::Implies };
        let premise = self.out.derive(definition, self.names, Rule::Define(symbol), Vec::new());
        self.definitions.push((premise, close(needed, formula.clone(), body)));
        Ok(Shape::literal(positive))
    }
}
