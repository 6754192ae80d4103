//! Normal forms in a completed system.

use unfail_completion::Rewriter;
use unfail_order::{Order, OrderKind};
use unfail_term::{
    Cell, Deadline, Matcher, Signature, Sort, Symbol, SymbolKind, Term, TermBuf, TermExt, Var,
    replace,
};

use super::graph::Rules;
use super::{Completed, verify};

/// The graph is given up at this size. The engine's rewriting frees what it no longer needs.
const MAX_NODES: usize = 1 << 24;

/// One step on the way to a normal form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rewrite {
    /// An index of the rules followed by the equations.
    pub by: usize,
    pub reversed: bool,
    pub result: TermBuf,
}

/// Rewrites with one system. A term's variables count as new constants, which keeps normal forms
/// unique in a system that is only ground convergent.
#[derive(Clone, Debug)]
pub struct NormalForms {
    rules: Rules,
    /// The ordered rewriting for the last term, and the arities of the symbols that it covers.
    ordered: Option<(Vec<usize>, Rewriter)>,
}

/// A ground term over an extension of the system's signature.
struct Grounded {
    signature: Signature,
    term: TermBuf,
    first_variable: u32,
}

impl Grounded {
    fn new(signature: &Signature, term: &Term) -> Grounded {
        let (mut signature, first_variable) = (signature.clone(), signature.len() as u32);
        for _ in 0..term.var_bound() {
            signature.fresh("var", Vec::new(), Sort::INDIVIDUAL, SymbolKind::Skolem);
        }
        let ground = |cell: &Cell| match cell.as_var() {
            Some(var) => Cell::constant(Symbol(first_variable + var.0)),
            None => *cell,
        };
        Grounded { signature, term: term.iter().map(ground).collect(), first_variable }
    }

    fn restore(&self, term: &Term) -> TermBuf {
        let variable = |cell: &Cell| cell.head().checked_sub(self.first_variable).map(Var);
        term.iter().map(|cell| variable(cell).map_or(*cell, Cell::var)).collect()
    }
}

impl NormalForms {
    pub fn new(system: &Completed) -> NormalForms {
        NormalForms { rules: Rules::new(&system.rules), ordered: None }
    }

    /// `signature` extends the system's. `None` if time runs out or the term grows too large.
    pub fn normalize(
        &mut self,
        system: &Completed,
        signature: &Signature,
        term: &Term,
        deadline: &Deadline,
    ) -> Option<TermBuf> {
        let ground = Grounded::new(signature, term);
        let reduced = self.rules.normalize(&ground.signature, &ground.term, MAX_NODES, deadline);
        let normal = match reduced {
            Some(normal) if system.equations.is_empty() => normal,
            _ => {
                let start = reduced.as_ref().unwrap_or(&ground.term);
                self.ordered(system, &ground.signature).normalize(start, false, deadline)?
            }
        };
        Some(ground.restore(&normal))
    }

    /// Like [`normalize`](Self::normalize), but innermost, and each step is shown to `observe`.
    pub fn trace(
        &mut self,
        system: &Completed,
        signature: &Signature,
        term: &Term,
        deadline: &Deadline,
        mut observe: impl FnMut(Rewrite),
    ) -> Option<TermBuf> {
        let ground = Grounded::new(signature, term);
        let rewriter = self.ordered(system, &ground.signature);
        rewriter.normalize(&ground.term, true, deadline)?;
        let mut current = ground.term.clone();
        for step in rewriter.steps() {
            let equation = system.rules.iter().chain(&system.equations).nth(step.equation)?;
            let [lhs, rhs] = equation.sides();
            let (lhs, rhs) = if step.reversed { (rhs, lhs) } else { (lhs, rhs) };
            let mut matcher = Matcher::default();
            if !matcher.extend(lhs, current.at(step.position)) || deadline.expired() {
                return None;
            }
            current = replace(&current, step.position, &matcher.apply(rhs));
            let result = ground.restore(&current);
            observe(Rewrite { by: step.equation, reversed: step.reversed, result });
        }
        Some(ground.restore(&current))
    }

    fn ordered(&mut self, system: &Completed, signature: &Signature) -> &mut Rewriter {
        let arities: Vec<usize> = signature.symbols().map(|f| signature.arity(f)).collect();
        self.ordered.take_if(|(known, _)| *known != arities);
        let make = || {
            let members = system.rules.iter().chain(&system.equations);
            (arities, verify::rewriter(signature, &extended(system, signature), members))
        };
        &mut self.ordered.get_or_insert_with(make).1
    }
}

/// The system's ordering with new symbols near the top, so that its least constant stays least.
fn extended(system: &Completed, signature: &Signature) -> Order {
    let (order, known) = (&system.order, system.signature.len());
    let mut precedence = order.precedence();
    let at = usize::from(order.weight(precedence[0]) == 0 && signature.arity(precedence[0]) == 1);
    precedence.splice(at..at, signature.symbols().rev().take(signature.len() - known));
    let weight = |f: Symbol| if f.index() < known { order.weight(f) } else { order.var_weight() };
    let extended = match order.kind() {
        OrderKind::Kbo => Order::kbo(signature, &precedence, weight),
        OrderKind::Lpo => Order::lpo(signature, &precedence),
    };
    extended.expect("new symbols keep an ordering admissible")
}
