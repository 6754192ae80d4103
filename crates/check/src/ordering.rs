//! KBO and LPO, from their definitions.
//!
//! A comparison may assume that the values of some variables form a strictly increasing `chain`.

use hashbrown::HashMap;
use unfail_logic::with_stack;
use unfail_proof::Ordering;
use unfail_term::{Args, Cell, Signature, Sort, Symbol, Term, TermExt, Var};

/// A reduction ordering that is total on ground terms.
pub(crate) struct Order<'a> {
    signature: &'a Signature,
    /// Greater symbols have greater ranks.
    ranks: Vec<usize>,
    /// For KBO: the weight of each symbol, and that of a variable.
    weights: Option<(&'a [u32], u32)>,
}

impl<'a> Order<'a> {
    /// Fails unless the precedence has each symbol once, and the weights are admissible.
    pub fn new(signature: &'a Signature, ordering: &'a Ordering) -> Option<Order<'a>> {
        let mut ranks = vec![0; signature.len()];
        for (symbol, rank) in ordering.precedence.iter().rev().zip(1..) {
            *ranks.get_mut(symbol.index())? = rank;
        }
        if ordering.precedence.len() != ranks.len() || ranks.contains(&0) {
            return None;
        }
        let Some(weights) = ordering.weights.as_deref() else {
            return Some(Order { signature, ranks, weights: None });
        };
        let is_admissible = |symbol: Symbol| match signature.arity(symbol) {
            0 => weights[symbol.index()] > 0,
            1 => weights[symbol.index()] > 0 || symbol == ordering.precedence[0],
            _ => true,
        };
        if weights.len() != ranks.len() || !signature.symbols().all(is_admissible) {
            return None;
        }
        let constants = signature.symbols().filter(|&symbol| signature.arity(symbol) == 0);
        let lightest = constants.map(|constant| weights[constant.index()]).min().unwrap_or(1);
        Some(Order { signature, ranks, weights: Some((weights, lightest)) })
    }

    /// Whether every ground instance of `s` is greater than that of `t`.
    pub fn greater(&self, s: &Term, t: &Term) -> bool {
        self.greater_given(&[], s, t)
    }

    pub fn greater_given(&self, chain: &[Var], s: &Term, t: &Term) -> bool {
        match self.weights {
            Some(weights) => self.kbo(weights, chain, s, t),
            None => self.lpo(chain, s, t),
        }
    }

    /// The constant that is below every other ground term of `sort`, if one certainly is.
    pub fn least_constant(&self, sort: Sort) -> Option<Symbol> {
        let info = |symbol: Symbol| self.signature.info(symbol);
        let roots = self.signature.symbols().filter(|&symbol| info(symbol).result == sort);
        let rank = |symbol: &Symbol| self.ranks[symbol.index()];
        let is_constant = |&symbol: &Symbol| info(symbol).args.is_empty();
        match self.weights {
            // Any term that is no constant is heavier, or has the greatest symbol at its root.
            Some((weights, lightest)) => {
                roots.filter(|c| is_constant(c) && weights[c.index()] == lightest).min_by_key(rank)
            }
            // An innermost subterm of the sort has a root with no argument of that sort.
            None => {
                let innermost = roots.filter(|&root| !info(root).args.contains(&sort));
                innermost.min_by_key(rank).filter(is_constant)
            }
        }
    }

    fn precedes(&self, s: &Term, t: &Term) -> bool {
        self.ranks[s[0].head() as usize] > self.ranks[t[0].head() as usize]
    }

    fn kbo(&self, weights: (&[u32], u32), chain: &[Var], mut s: &Term, mut t: &Term) -> bool {
        let of = |cell: &Cell| cell.as_symbol().map_or(weights.1, |f| weights.0[f.index()]);
        let weight = |term: &Term| term.iter().map(|cell| u64::from(of(cell))).sum::<u64>();
        loop {
            let (left, right) = (weight(s), weight(t));
            if left < right || !has_enough_variables(chain, s, t) {
                return false;
            } else if left > right {
                return true;
            } else if s[0].is_var() || t[0].is_var() {
                // The left side is then a variable that is no less, under weightless symbols.
                return t[0].is_var() && s != t;
            } else if s[0].head() != t[0].head() {
                return self.precedes(s, t);
            }
            let Some(different) = s.args().zip(t.args()).find(|(a, b)| a != b) else {
                return false;
            };
            (s, t) = different;
        }
    }

    /// Of the definition's cases, this tries only those that can decide, which keeps it polynomial.
    fn lpo(&self, chain: &[Var], s: &Term, t: &Term) -> bool {
        if let Some(y) = t.as_var() {
            let above = chain.iter().position(|&x| x == y).map_or(&[][..], |at| &chain[at..]);
            return s != t && s.vars().any(|x| x == y || above.contains(&x));
        } else if s[0].is_var() {
            return false;
        }
        let above_all = |mut args: Args| args.all(|arg| self.lpo(chain, s, arg));
        let any_reaches = |mut args: Args| args.any(|arg| arg == t || self.lpo(chain, arg, t));
        with_stack(|| {
            let (mut left, mut right) = (s.args(), t.args());
            if s[0].head() != t[0].head() {
                return if self.precedes(s, t) { above_all(right) } else { any_reaches(left) };
            }
            match left.by_ref().zip(&mut right).find(|(a, b)| a != b) {
                Some((a, b)) if self.lpo(chain, a, b) => above_all(right),
                Some(_) => any_reaches(left),
                None => false,
            }
        })
    }
}

/// Whether, for each variable x, `s` has at least as many occurrences of variables ≥ x as `t`.
fn has_enough_variables(chain: &[Var], s: &Term, t: &Term) -> bool {
    let mut surplus: HashMap<Var, i64> = HashMap::new();
    s.vars().for_each(|var| *surplus.entry(var).or_default() += 1);
    t.vars().for_each(|var| *surplus.entry(var).or_default() -= 1);
    let mut above = 0;
    let in_chain = chain.iter().rev().all(|var| {
        above += surplus.remove(var).unwrap_or(0);
        above >= 0
    });
    in_chain && surplus.values().all(|&count| count >= 0)
}
