//! Normal forms in a completed system.

use unfail_completion::Rewriter;
use unfail_order::{Order, OrderKind};
use unfail_term::{
    Cell, Deadline, Matcher, Signature, Symbol, SymbolInfo, SymbolKind, Term, TermBuf, TermExt,
    Var, replace,
};

use super::Completed;
use super::graph::Rules;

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

/// Rewrites with one system.
#[derive(Clone, Debug)]
pub struct NormalForms {
    rules: Rules,
    /// The ordered rewriting for the last term, and the new symbols that it covers.
    ordered: Option<(Vec<SymbolInfo>, Rewriter)>,
}

/// A term to normalise, over an extension of the system's signature. Its variables count as new
/// constants, which keeps normal forms unique in a system that is only ground convergent.
pub struct Grounded {
    signature: Signature,
    term: TermBuf,
    first_variable: u32,
}

impl Grounded {
    /// Variable `i` is called `names[i]`, and no two alike.
    pub fn new(signature: &Signature, term: &Term, names: &[String]) -> Grounded {
        let (mut signature, first_variable) = (signature.clone(), signature.len() as u32);
        for name in names {
            signature
                .intern(SymbolInfo { kind: SymbolKind::Defined, ..SymbolInfo::function(name, 0) });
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

    /// `None` if time runs out or the term grows too large.
    pub fn normalize(
        &mut self,
        system: &Completed,
        ground: &Grounded,
        deadline: &Deadline,
    ) -> Option<TermBuf> {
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
        ground: &Grounded,
        deadline: &Deadline,
        mut observe: impl FnMut(Rewrite),
    ) -> Option<TermBuf> {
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
        let new = signature.symbols().skip(system.signature.len());
        let new: Vec<SymbolInfo> = new.map(|symbol| signature.info(symbol).clone()).collect();
        self.ordered.take_if(|(known, _)| *known != new);
        let make = || {
            let members = system.rules.iter().chain(&system.equations);
            let order = extended(system, signature);
            let mut rewriter = Rewriter::new(signature, order.clone());
            members.for_each(|e| rewriter.add(e, order.greater(&e.lhs, &e.rhs)));
            (new, rewriter)
        };
        &mut self.ordered.get_or_insert_with(make).1
    }
}

/// The system's ordering with new symbols near the top, so that its least constant stays least.
/// They go by name, since two equal terms need not mention them in the same order.
fn extended(system: &Completed, signature: &Signature) -> Order {
    let (order, known) = (&system.order, system.signature.len());
    let mut precedence = order.precedence();
    let at = usize::from(order.weight(precedence[0]) == 0 && signature.arity(precedence[0]) == 1);
    let mut new: Vec<Symbol> = signature.symbols().skip(known).collect();
    new.sort_by_key(|&symbol| {
        let info = signature.info(symbol);
        std::cmp::Reverse((&info.name, info.args.len(), info.kind == SymbolKind::Defined))
    });
    precedence.splice(at..at, new);
    let weight = |f: Symbol| if f.index() < known { order.weight(f) } else { order.var_weight() };
    let extended = match order.kind() {
        OrderKind::Kbo => Order::kbo(signature, &precedence, weight),
        OrderKind::Lpo => Order::lpo(signature, &precedence),
    };
    extended.expect("new symbols keep an ordering admissible")
}
