//! Precedences and weights, generated from a strategy and the roles of the symbols.

use hashbrown::{HashMap, HashSet};
use unfail_order::{Order, OrderError, OrderKind};
use unfail_term::{Signature, Symbol, SymbolKind, TermExt};

use crate::options::UserOrdering;
use crate::preprocess::{Role, definition_levels, mix};
use crate::strategy::{Family, Place, Precedence, Strategy, Weights};

pub(crate) struct Generator<'a> {
    pub signature: &'a Signature,
    pub strategy: &'a Strategy,
    pub roles: &'a [Role],
    /// For the symbols of the problem. Those beyond name subterms.
    pub colours: &'a [u64],
}

impl Generator<'_> {
    fn random(&self, symbol: Symbol) -> u64 {
        self.colours
            .get(symbol.index())
            .map_or(u64::from(symbol.0), |&colour| mix(colour, u64::from(self.strategy.seed)) >> 1)
    }

    /// In a ring: product > minus > plus. In a lattice-ordered group: product > the lattice operations.
    fn algebraic_rank(&self, symbol: Symbol) -> i64 {
        let operation = |f: Symbol| {
            let role = &self.roles[f.index()];
            8 * role.distributes.len() as i64
                - 2 * i64::from(role.is_commutative)
                - 2 * i64::from(role.is_associative)
        };
        match self.roles[symbol.index()].inverts {
            Some(f) if self.strategy.precedence == Precedence::Algebra => operation(f) + 1,
            Some(_) => -4,
            None if self.signature.arity(symbol) == 1 => 1,
            None => operation(symbol),
        }
    }

    /// Functions stand above constants, so a constant that names a term is below that term.
    fn sort_key(&self, symbol: Symbol, levels: &[u32]) -> [i64; 5] {
        let (role, strategy, arity) =
            (&self.roles[symbol.index()], self.strategy, self.signature.arity(symbol) as i64);
        let (count, random) = (role.occurrences as i64, self.random(symbol) as i64);
        let sign = |place| match place {
            Place::Low => -1,
            Place::Any => 0,
            Place::High => 1,
        };
        let by_count = match strategy.precedence {
            Precedence::Frequent => count,
            Precedence::Random => 0,
            _ => -count,
        };
        if self.signature.info(symbol).kind == SymbolKind::True {
            return [0; 5];
        } else if symbol.index() >= self.colours.len() {
            return [
                1,
                if strategy.names == Place::Low { -3 } else { 2 },
                0,
                0,
                if strategy.names == Place::Any { -random } else { random },
            ];
        } else if arity == 0 {
            let is_truth = 2 * role.as_side >= role.occurrences && role.as_side > 4;
            let place = if is_truth {
                -4
            } else if role.in_law {
                0
            } else {
                sign(strategy.skolems)
            };
            return [1, place, 0, by_count, random];
        }
        let scheme = match strategy.precedence {
            Precedence::Unary if arity == 1 => i64::MAX,
            Precedence::Unary | Precedence::Arity => arity,
            Precedence::Algebra | Precedence::Inverse => self.algebraic_rank(symbol),
            Precedence::Frequent | Precedence::Rare | Precedence::Random => 0,
        };
        [2, sign(strategy.defined) * i64::from(levels[symbol.index()]), scheme, by_count, random]
    }

    /// Greatest first.
    fn precedence(&self, levels: &[u32]) -> Vec<Symbol> {
        let mut symbols: Vec<Symbol> = self.signature.symbols().collect();
        symbols.sort_by_cached_key(|&symbol| std::cmp::Reverse(self.sort_key(symbol, levels)));
        symbols
    }

    /// Every constant weighs 1, as a variable does. A unary symbol of weight 0 moves to the top.
    fn weights(&self, precedence: &mut [Symbol], levels: &[u32]) -> Vec<u32> {
        let count = |symbol: Symbol| self.roles[symbol.index()].occurrences;
        let arity = |symbol| self.signature.arity(symbol) as u32;
        let mut counts: Vec<usize> =
            self.signature.symbols().filter(|&f| arity(f) > 0).map(count).collect();
        counts.sort_unstable();
        counts.dedup();
        let weight = |f: Symbol| match self.strategy.weights {
            _ if arity(f) == 0 => 1,
            Weights::Unit | Weights::Zero => 1,
            Weights::Arity => 1 + arity(f),
            Weights::Rare => {
                (counts.len() - counts.partition_point(|&other| other < count(f))) as u32
            }
            Weights::Frequent => 1 + counts.partition_point(|&other| other < count(f)) as u32,
            Weights::Leaves => u32::from(arity(f) == 1),
            Weights::Random => 1 << ((self.random(f) >> 8) % 4),
        };
        let mut weights: Vec<u32> = self.signature.symbols().map(weight).collect();
        let unfolds = |f: Symbol| self.strategy.defined == Place::High && levels[f.index()] > 0;
        let unary = (0..precedence.len())
            .filter(|&at| arity(precedence[at]) == 1 && !unfolds(precedence[at]));
        if let Some(at) = unary
            .max_by_key(|&at| count(precedence[at]))
            .filter(|_| self.strategy.weights == Weights::Zero)
        {
            weights[precedence[at].index()] = 0;
            precedence[..=at].rotate_right(1);
        }
        for &f in precedence.iter().rev().filter(|&&f| unfolds(f)) {
            let body = self.roles[f.index()].definition.iter().flat_map(|body| body.symbols());
            weights[f.index()] =
                body.fold(1, |sum: u32, g| sum.saturating_add(weights[g.index()])).min(1 << 16);
        }
        weights
    }

    pub fn order(&self) -> Order {
        let levels = definition_levels(self.roles);
        let mut precedence = self.precedence(&levels);
        let order = match self.strategy.order {
            Family::Lpo => Order::lpo(self.signature, &precedence),
            Family::Kbo => {
                let weights = self.weights(&mut precedence, &levels);
                Order::kbo(self.signature, &precedence, |symbol| weights[symbol.index()])
            }
        };
        order.expect("generated parameters are admissible")
    }

    /// The user's choices, completed. A symbol that the user did not place and gave weight 0 goes on top.
    pub fn complete(&self, user: &UserOrdering) -> Result<Order, OrderError> {
        let weights: HashMap<Symbol, u32> = user.weights.iter().copied().collect();
        let weight = |symbol: Symbol| weights.get(&symbol).copied();
        let placed: HashSet<&Symbol> = user.precedence.iter().collect();
        let mut rest = self.precedence(&definition_levels(self.roles));
        rest.retain(|symbol| !placed.contains(symbol));
        let is_top = |symbol: &Symbol| {
            user.kind == OrderKind::Kbo
                && weight(*symbol) == Some(0)
                && self.signature.arity(*symbol) == 1
        };
        let (mut precedence, below): (Vec<_>, Vec<_>) = rest.into_iter().partition(is_top);
        precedence.extend(user.precedence.iter().chain(&below));
        match user.kind {
            OrderKind::Lpo => Order::lpo(self.signature, &precedence),
            OrderKind::Kbo => {
                Order::kbo(self.signature, &precedence, |symbol| weight(symbol).unwrap_or(1))
            }
        }
    }
}
