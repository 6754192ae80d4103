//! The parameters of the orderings that completion uses.

use unfail_term::{Signature, Sort, Symbol, SymbolKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OrderKind {
    /// The Knuth–Bendix ordering.
    Kbo,
    /// The lexicographic path ordering, with arguments from left to right.
    Lpo,
}

/// Why parameters define no reduction ordering.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OrderError {
    #[error("the precedence names `{0}` twice")]
    Repeated(String),
    #[error("the precedence leaves out `{0}`")]
    Missing(String),
    #[error("the constant `{0}` has weight 0; KBO needs each constant to weigh at least 1")]
    WeightlessConstant(String),
    #[error(
        "the unary symbol `{0}` has weight 0, so KBO needs it to be greatest in the precedence"
    )]
    WeightlessNotGreatest(String),
}

/// A KBO or LPO with a total precedence, and therefore total on ground terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    pub(crate) kind: OrderKind,
    pub(crate) ranks: Vec<u32>,
    pub(crate) weights: Vec<u32>,
    pub(crate) var_weight: u32,
}

impl Order {
    /// `precedence` lists every symbol, greatest first.
    pub fn lpo(signature: &Signature, precedence: &[Symbol]) -> Result<Order, OrderError> {
        let name = |symbol| signature.name(symbol).to_owned();
        let mut ranks = vec![0; signature.len()];
        for (&symbol, rank) in precedence.iter().rev().zip(1..) {
            if std::mem::replace(&mut ranks[symbol.index()], rank) != 0 {
                return Err(OrderError::Repeated(name(symbol)));
            }
        }
        if let Some(symbol) = signature.symbols().find(|symbol| ranks[symbol.index()] == 0) {
            return Err(OrderError::Missing(name(symbol)));
        }
        Ok(Order { kind: OrderKind::Lpo, ranks, weights: vec![1; signature.len()], var_weight: 1 })
    }

    /// `precedence` lists every symbol, greatest first. A variable weighs as much as the lightest
    /// constant, or 1 if there is none.
    pub fn kbo(
        signature: &Signature,
        precedence: &[Symbol],
        weight: impl Fn(Symbol) -> u32,
    ) -> Result<Order, OrderError> {
        let ranks = Order::lpo(signature, precedence)?.ranks;
        for symbol in signature.symbols().filter(|&symbol| weight(symbol) == 0) {
            let name = signature.name(symbol).to_owned();
            match signature.arity(symbol) {
                0 => return Err(OrderError::WeightlessConstant(name)),
                1 if symbol != precedence[0] => {
                    return Err(OrderError::WeightlessNotGreatest(name));
                }
                _ => {}
            }
        }
        let constants = signature.symbols().filter(|&symbol| signature.arity(symbol) == 0);
        Ok(Order {
            kind: OrderKind::Kbo,
            ranks,
            var_weight: constants.map(&weight).min().unwrap_or(1),
            weights: signature.symbols().map(weight).collect(),
        })
    }

    pub fn kind(&self) -> OrderKind {
        self.kind
    }

    /// The place of a symbol in the precedence: greater symbols have greater ranks.
    pub fn rank(&self, symbol: Symbol) -> u32 {
        self.ranks[symbol.index()]
    }

    pub fn weight(&self, symbol: Symbol) -> u32 {
        self.weights[symbol.index()]
    }

    pub fn var_weight(&self) -> u32 {
        self.var_weight
    }

    /// Every symbol, greatest first.
    pub fn precedence(&self) -> Vec<Symbol> {
        let mut symbols: Vec<Symbol> = (0..self.ranks.len() as u32).map(Symbol).collect();
        symbols.sort_by_key(|&symbol| std::cmp::Reverse(self.rank(symbol)));
        symbols
    }

    /// The constant that is below every other ground term of `sort`, if one certainly is.
    pub fn least_constant(&self, signature: &Signature, sort: Sort) -> Option<Symbol> {
        let of_sort = signature.symbols().filter(|&symbol| signature.info(symbol).result == sort);
        let is_constant = |&symbol: &Symbol| signature.arity(symbol) == 0;
        match self.kind {
            OrderKind::Kbo => of_sort
                .filter(|symbol| is_constant(symbol) && self.weight(*symbol) == self.var_weight)
                .min_by_key(|&symbol| self.rank(symbol)),
            OrderKind::Lpo => {
                // A term holds a constant. If that may be of another sort, only the root can help.
                let closed = |&f: &Symbol| signature.info(f).args.contains(&sort);
                of_sort.filter(|f| !closed(f)).min_by_key(|&f| self.rank(f)).filter(is_constant)
            }
        }
    }

    /// The ordering in words, such as `KBO with i > * > e and weights i=0`.
    pub fn describe(&self, signature: &Signature) -> String {
        let mut symbols = self.precedence();
        symbols.retain(|&symbol| signature.info(symbol).kind != SymbolKind::True);
        let names: Vec<&str> = symbols.iter().map(|&symbol| signature.name(symbol)).collect();
        let precedence = names.join(" > ");
        let weights: Vec<String> = (symbols.iter().filter(|&&symbol| self.weight(symbol) != 1))
            .map(|&symbol| format!("{}={}", signature.name(symbol), self.weight(symbol)))
            .collect();
        match self.kind {
            OrderKind::Lpo => format!("LPO with {precedence}"),
            OrderKind::Kbo if weights.is_empty() => {
                format!("KBO with {precedence} and all weights 1")
            }
            OrderKind::Kbo => {
                format!("KBO with {precedence} and weights {} (others 1)", weights.join(","))
            }
        }
    }
}
