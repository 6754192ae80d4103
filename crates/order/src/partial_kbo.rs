//! The Knuth–Bendix ordering as it is defined, for a partial precedence and with a derivation.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::BTreeMap;

use unfail_term::{Cell, Signature, Symbol, Term, TermExt, Var};

use crate::{Derivation, OrderError, Precedence, ShowTerm};

/// A KBO whose precedence may be partial. Equivalent symbols count as unrelated.
#[derive(Clone, Debug)]
pub struct PartialKbo {
    precedence: Precedence,
    weights: Vec<u32>,
    var_weight: u32,
}

/// What the definition says of one pair of terms.
enum Case<'t> {
    Equal,
    /// This variable occurs more often on the right.
    Variable(Var),
    Weight(u64, u64),
    /// The right side is a variable below a chain of weightless symbols.
    Chain,
    Roots(Symbol, Symbol),
    /// The left side is a variable.
    Least,
    Arguments(&'t Term, &'t Term),
}

impl PartialKbo {
    /// A variable weighs as much as the lightest constant, or 1 if there is none.
    pub fn new(
        signature: &Signature,
        precedence: Precedence,
        weight: impl Fn(Symbol) -> u32,
    ) -> Result<PartialKbo, OrderError> {
        for f in signature.symbols().filter(|&f| weight(f) == 0) {
            let name = signature.name(f).to_owned();
            let above = |g| g == f || precedence.compare(f, g) == Some(Greater);
            match signature.arity(f) {
                0 => return Err(OrderError::WeightlessConstant(name)),
                1 if !signature.symbols().all(above) => {
                    return Err(OrderError::WeightlessNotGreatest(name));
                }
                _ => {}
            }
        }
        let constants = signature.symbols().filter(|&f| signature.arity(f) == 0);
        let var_weight = constants.map(&weight).min().unwrap_or(1);
        Ok(PartialKbo {
            precedence,
            weights: signature.symbols().map(weight).collect(),
            var_weight,
        })
    }

    fn case<'t>(&self, s: &'t Term, t: &'t Term) -> Case<'t> {
        let mut surplus: BTreeMap<Var, i64> = BTreeMap::new();
        s.vars().for_each(|var| *surplus.entry(var).or_default() += 1);
        t.vars().for_each(|var| *surplus.entry(var).or_default() -= 1);
        if let Some((&var, _)) = surplus.iter().find(|&(_, &count)| count < 0) {
            return Case::Variable(var);
        }
        let of_cell =
            |cell: &Cell| cell.as_symbol().map_or(self.var_weight, |f| self.weights[f.index()]);
        let [left, right] = [s, t].map(|term| term.iter().map(of_cell).map(u64::from).sum::<u64>());
        match (s.root(), t.root()) {
            _ if left != right => Case::Weight(left, right),
            _ if s == t => Case::Equal,
            (None, _) => Case::Least,
            (_, None) => Case::Chain,
            (Some(f), Some(g)) => match s.args().zip(t.args()).find(|(a, b)| a != b) {
                Some((a, b)) if f == g => Case::Arguments(a, b),
                _ => Case::Roots(f, g),
            },
        }
    }

    pub fn greater<'t>(&self, mut s: &'t Term, mut t: &'t Term) -> bool {
        loop {
            return match self.case(s, t) {
                Case::Equal | Case::Variable(_) | Case::Least => false,
                Case::Weight(left, right) => left > right,
                Case::Chain => true,
                Case::Roots(f, g) => self.precedence.compare(f, g) == Some(Greater),
                Case::Arguments(a, b) => {
                    (s, t) = (a, b);
                    continue;
                }
            };
        }
    }

    pub fn compare(&self, s: &Term, t: &Term) -> Option<Ordering> {
        if s == t {
            Some(Equal)
        } else if self.greater(s, t) {
            Some(Greater)
        } else {
            self.greater(t, s).then_some(Less)
        }
    }

    /// Why `s > t` holds or fails.
    pub fn explain(&self, signature: &Signature, show: ShowTerm, s: &Term, t: &Term) -> Derivation {
        let holds = self.greater(s, t);
        let (mut out, mut depth, mut next) = (Derivation::default(), 0, Some((s, t)));
        while let Some((s, t)) = next.take().filter(|_| !out.is_full()) {
            let (number, reason) = match self.case(s, t) {
                Case::Equal => ("", "the two are equal".to_owned()),
                Case::Least => ("", "a variable is greater than nothing".to_owned()),
                Case::Variable(var) => {
                    ("", format!("{} occurs more often on the right", show(&[Cell::var(var)])))
                }
                Case::Weight(left, right) => ("1", format!("the weights are {left} and {right}")),
                Case::Chain => ("2a", "equal weights, and the variable occurs on the left".into()),
                Case::Roots(f, g) => (
                    "2b",
                    format!("equal weights, and {}", self.precedence.relate(signature, f, g)),
                ),
                Case::Arguments(a, b) => {
                    next = Some((a, b));
                    ("2c", "equal weights and roots; the first difference decides".to_owned())
                }
            };
            let verdict = if holds { format!("by ({number})") } else { "fails".to_owned() };
            out.push(depth, format!("{} > {} {verdict}: {reason}", show(s), show(t)));
            depth += 1;
        }
        out
    }

    pub fn describe(&self, signature: &Signature, symbols: &[Symbol]) -> String {
        let weight = |&f: &Symbol| format!("{}={}", signature.name(f), self.weights[f.index()]);
        format!(
            "KBO with precedence {} and weights {} (a variable weighs {})",
            self.precedence.describe(signature, symbols),
            symbols.iter().map(weight).collect::<Vec<_>>().join(", "),
            self.var_weight
        )
    }
}
